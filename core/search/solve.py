"""The one entry point of the search."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import Executor

import numpy as np

from ..front import Front, Plan
from ..limits import check_size
from ..pareto import distinct
from ..plans import unpack
from ..problem import Problem
from ..stop import Progress, Stop, never, part, silent
from .automatic import search
from .evolution.fitness import thin
from .evolution.spea2 import as_published
from .feasibility import check_capacity, check_reach, infeasible
from .large.search import coarse_to_fine
from .proof import dynamic
from .proof.enumeration import enumerate_plans, is_small
from .run import Findings, Run
from .settings import Settings


def solve(
    problem: Problem,
    *,
    seed: int = 1,
    stop: Stop = never,
    settings: Settings | None = None,
    progress: Progress = silent,
    executor: Executor | None = None,
) -> Front:
    """Find the front of a problem.

    Small problems are solved exactly. Others get the local searches and bounds that suit their
    form, and then SPEA2 [1]_.

    Parameters
    ----------
    problem : Problem
    seed : int
        The same seed gives the same plans, unless `stop` cuts in. Several runs have the seeds
        `seed`, `seed + 1` and so on.
    stop : callable, optional
        Asked often, with no arguments. Once it is true, the best plans so far are returned.
    settings : Settings, optional
    progress : callable, optional
        Told the share that is done, from 0 to 1.
    executor : concurrent.futures.Executor, optional
        Takes the runs, with the same result. `stop` must then be able to travel with them, as
        that of `after_seconds` can.

    Returns
    -------
    Front
        With at least one plan, and at most `settings.archive`.

    Raises
    ------
    InputError
        If no feasible plan is found, or a plan may have too many centers for this many places.

    References
    ----------
    .. [1] E. Zitzler, M. Laumanns and L. Thiele, "SPEA2: Improving the Strength Pareto Evolutionary
       Algorithm", TIK Report 103, ETH Zurich, 2001.

    Examples
    --------
    >>> from paretositing import core
    >>> points = [[0, 0], [1, 0], [2, 0], [10, 0], [11, 0], [12, 0]]
    >>> travel = core.straight_line(points, points)
    >>> for plan in core.solve(core.facility_location(travel, max_centers=2)):
    ...     print(plan.values)
    {'n_centers': 1.0, 'travel': 30.0}
    {'n_centers': 2.0, 'travel': 4.0}
    """
    settings = settings or Settings()
    check_size(problem.n_places, problem.max_new, 1)
    check_capacity(problem)
    check_reach(problem, stop)
    total = Findings(problem)
    for findings in _runs(problem, settings, seed, stop, progress, executor):
        total.absorb(findings)
    return _front(problem, total, settings.archive)


def _runs(
    problem: Problem,
    settings: Settings,
    seed: int,
    stop: Stop,
    progress: Progress,
    executor: Executor | None,
) -> Iterator[Findings]:
    count = settings.runs
    if executor is not None:
        futures = [executor.submit(_run, problem, settings, seed + n, stop) for n in range(count)]
        for done, future in enumerate(futures, 1):
            yield future.result()
            progress(done / count)
        return
    for n in range(count):
        own_progress = part(progress, n / count, (n + 1) / count)
        findings = _run(problem, settings, seed + n, stop, own_progress)
        yield findings
        if findings.exact or stop():
            return


def _run(
    problem: Problem, settings: Settings, seed: int, stop: Stop, progress: Progress = silent
) -> Findings:
    run = Run(problem, settings, seed, stop, progress)
    shortcuts = settings.automatic and settings.exact
    if problem.max_new and shortcuts and dynamic.applies(problem):
        run.found.exact = dynamic.solve_exactly(run)
    elif not problem.max_new or (shortcuts and is_small(problem)):
        # With capacities every plan is tried, but its allocation is not proved the best.
        run.found.exact = enumerate_plans(run) and problem.capacities is None
    elif settings.automatic and problem.matrix is None and problem.travel.points:
        coarse_to_fine(run, problem.travel.points)
    elif settings.automatic:
        search(run)
    else:
        as_published(run)
    return run.found


def _front(problem: Problem, findings: Findings, size: int) -> Front:
    found = findings.elite.members
    if found.violation[0]:
        raise infeasible(problem, unpack(found.plans[0]))
    found = found[distinct(found.costs)]
    names = [objective.name for objective in problem.objectives]
    picked = (int(found.costs[:, names.index(problem.pick)].argmin()),) if problem.pick else ()
    shown = found[thin(found.costs[:, : len(problem.primary)], size, picked)]
    gaps = [0.0] * len(shown) if findings.exact else findings.bounds.gaps(shown)
    centers = problem.with_existing(shown.plans)
    values = (shown.costs * problem.signs + 0).tolist()  # adding 0 turns -0.0 into 0.0
    plans = tuple(
        Plan(tuple(unpack(plan).tolist()), dict(zip(names, row)), gap)
        for plan, row, gap in zip(centers, values, gaps)
    )
    constant = tuple(name for name, same in zip(names, findings.lowest == findings.highest) if same)
    profile = {
        int(size) + len(problem.fixed): float(findings.best_by_size[size])
        for size in np.flatnonzero(findings.best_by_size < np.inf)
    }
    exact = all(gap == 0 for gap in gaps)
    return Front(problem.objectives, plans, exact, len(found), constant, profile)
