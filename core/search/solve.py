"""The one entry point of the search."""

from __future__ import annotations

from ..front import Front, Plan
from ..pareto import distinct
from ..plans import unpack
from ..problem import Problem
from ..stop import Progress, Stop, never, silent
from .automatic import evolve
from .enumeration import enumerate_plans, is_small
from .feasibility import check_reach, infeasible
from .fitness import thin
from .run import Run
from .settings import Settings
from .spea2 import as_published


def solve(
    problem: Problem,
    *,
    seed: int = 1,
    stop: Stop = never,
    settings: Settings | None = None,
    progress: Progress = silent,
) -> Front:
    """Find the front of a problem. The same seed gives the same plans, unless `stop` cuts in.

    Raises `InputError` if no feasible plan is found.
    """
    run = Run(problem, settings or Settings(), seed, stop, progress)
    check_reach(problem, stop)
    exact = _search(run)
    return _front(run, exact)


def _search(run: Run) -> bool:
    """Fill the elite, and return whether it is proved to be the whole front."""
    settings = run.settings
    if not run.problem.max_new or (settings.automatic and settings.exact and is_small(run.problem)):
        return enumerate_plans(run)
    if settings.automatic:
        evolve(run)
    else:
        as_published(run)
    return False


def _front(run: Run, exact: bool) -> Front:
    problem, found = run.problem, run.elite.members
    if found.violation[0]:
        raise infeasible(problem, unpack(found.plans[0]))
    found = found[distinct(found.costs)]
    shown = found[thin(found.costs, run.settings.archive)]
    names = [objective.name for objective in problem.objectives]
    plans = tuple(
        Plan(tuple(unpack(centers).tolist()), dict(zip(names, values)), 0.0 if exact else None)
        for centers, values in zip(
            problem.with_existing(shown.plans), (shown.costs * problem.signs).tolist()
        )
    )
    constant = tuple(name for name, same in zip(names, run.lowest == run.highest) if same)
    return Front(problem.objectives, plans, exact, len(found), constant)
