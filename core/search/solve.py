"""The one entry point of the search."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..front import Front, Plan
from ..limits import check_size
from ..objectives import Regret
from ..pareto import distinct
from ..plans import unpack
from ..problem import Problem
from ..stop import Progress, Stop, never, part, silent
from . import scenarios
from .automatic import search
from .evolution.spea2 import as_published
from .feasibility import check_capacity, check_reach, infeasible
from .large.search import coarse_to_fine
from .proof import dynamic
from .proof.enumeration import enumerate_plans, is_small
from .run import Findings, Run
from .scored import Scored, score
from .settings import Settings
from .starts import repaired
from .thinning import thinned


def solve(
    problem: Problem,
    *,
    seed: int = 1,
    stop: Stop = never,
    settings: Settings | None = None,
    progress: Progress = silent,
    executor: Executor | None = None,
    start: Iterable[Sequence[int] | Plan] = (),
    spare: Callable[[Sequence[Plan]], Iterable[int]] | None = None,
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
    start : iterable of plans, optional
        Whole plans to begin from, each a `Plan` or its centers. They are repaired to the problem's
        rules. For each that is feasible the front has a plan that is no worse, if the archive has
        room for them all.
    spare : callable, optional
        Given all the non-dominated plans, it returns the positions of those that thinning must
        keep.

    Returns
    -------
    Front
        With at least one plan, and at most `settings.archive` unless more are spared.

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
    plans = [plan.centers if isinstance(plan, Plan) else plan for plan in start]
    request = _Request(settings, seed, stop, executor, plans)
    regret = scenarios.regret_of(problem)
    if regret is None or scenarios.known_sizes(regret) > problem.max_centers:
        findings = _search(problem, request, progress)
    else:
        problem, findings = _search_with_benchmarks(problem, regret, request, progress)
    return _front(problem, findings, request, spare)


@dataclass(frozen=True)
class _Request:
    """How `solve` was asked to search."""

    settings: Settings
    seed: int
    stop: Stop
    executor: Executor | None
    start: list[Sequence[int]]


def _search(problem: Problem, request: _Request, progress: Progress) -> Findings:
    starts = repaired(problem, request.start, request.seed)
    total = Findings(problem)
    for findings in _runs(problem, request, starts, progress):
        total.absorb(findings)
    total.elite.offer(starts)  # a long elite is thinned on the way
    return total


def _search_with_benchmarks(
    problem: Problem, regret: Regret, request: _Request, progress: Progress
) -> tuple[Problem, Findings]:
    """Search each scenario and then the problem, which comes back with its benchmarks."""
    known = scenarios.known_sizes(regret)
    steps = len(regret.weights) + 1
    plain = replace(request, settings=Settings())
    start = list(request.start)
    table = np.empty((len(regret.weights), problem.max_centers + 1))
    for row, weight in enumerate(regret.weights):
        scenario = scenarios.scenario_problem(problem, weight, known)
        findings = _search(scenario, plain, part(progress, row / steps, (row + 1) / steps))
        table[row] = scenarios.least_travel(scenario, findings)
        best = findings.plan_by_size.values()
        start += [[*plan, *problem.fixed] for plan in best if len(plan) >= problem.min_new]
    if regret.benchmarks is not None:
        table[:, :known] = regret.benchmarks
    if request.settings.automatic:
        request = replace(request, start=start)
    problem = scenarios.with_benchmarks(problem, table)
    findings = _search(problem, request, part(progress, 1 - 1 / steps, 1))
    lowered = scenarios.lowered(problem, regret, table, findings.elite.members)
    lowered[:, :known] = table[:, :known]
    if (lowered < table).any():  # what was proved of regret no longer holds
        problem = scenarios.with_benchmarks(problem, lowered)
        rescored = score(problem, findings.elite.members.plans)
        findings.elite.members = rescored[:0]
        findings.elite.offer(rescored)
        findings.exact = False
    return problem, findings


def _runs(
    problem: Problem, request: _Request, starts: Scored, progress: Progress
) -> Iterator[Findings]:
    count = request.settings.runs
    one_run = partial(_run, problem, request.settings, request.stop, starts)
    if request.executor is not None:
        futures = [request.executor.submit(one_run, request.seed + n) for n in range(count)]
        for done, future in enumerate(futures, 1):
            yield future.result()
            progress(done / count)
        return
    for n in range(count):
        findings = one_run(request.seed + n, part(progress, n / count, (n + 1) / count))
        yield findings
        if findings.exact or request.stop():
            return


def _run(
    problem: Problem,
    settings: Settings,
    stop: Stop,
    starts: Scored,
    seed: int,
    progress: Progress = silent,
) -> Findings:
    run = Run(problem, settings, seed, stop, progress, starts)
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


def _front(
    problem: Problem,
    findings: Findings,
    request: _Request,
    spare: Callable[[Sequence[Plan]], Iterable[int]] | None,
) -> Front:
    found = findings.elite.members
    if found.violation[0]:
        raise infeasible(problem, unpack(found.plans[0]))
    found = found[distinct(found.costs)]
    spared = [] if spare is None else list(spare(_plans(problem, findings, found)))
    spared = np.arange(len(found))[spared].tolist()
    starts = repaired(problem, request.start, request.seed)
    shown = found[thinned(problem, found, request.settings.archive, spared, starts)]
    plans = _plans(problem, findings, shown)
    names = [objective.name for objective in problem.objectives]
    constant = tuple(name for name, same in zip(names, findings.lowest == findings.highest) if same)
    profile = {
        int(size) + len(problem.fixed): float(findings.best_by_size[size])
        for size in np.flatnonzero(findings.best_by_size < np.inf)
    }
    exact = all(plan.gap_pct == 0 for plan in plans)
    regret = scenarios.regret_of(problem)
    benchmarks = None if regret is None else regret.benchmarks
    return Front(problem.objectives, plans, exact, len(found), constant, profile, benchmarks)


def _plans(problem: Problem, findings: Findings, scored: Scored) -> tuple[Plan, ...]:
    names = [objective.name for objective in problem.objectives]
    gaps = [0.0] * len(scored) if findings.exact else findings.bounds.gaps(scored)
    centers = problem.with_existing(scored.plans)
    values = (scored.costs * problem.signs + 0).tolist()  # adding 0 turns -0.0 into 0.0
    return tuple(
        Plan(tuple(unpack(plan).tolist()), dict(zip(names, row)), gap)
        for plan, row, gap in zip(centers, values, gaps)
    )
