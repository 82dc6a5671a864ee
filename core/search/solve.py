"""The one entry point of the search."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..errors import InputError
from ..front import Front, Plan, ProofStatus
from ..limits import check_size
from ..messages import tr
from ..objectives import Regret
from ..plans import unpack
from ..problem import Problem, checked_centers
from ..stop import Progress, Stop, never, part, silent
from . import scenarios
from .automatic import search
from .capacitated.search import search_with_capacities
from .capacitated.working import Working, conclude, for_one_run, serves_most, with_capacities
from .evolution.spea2 import as_published
from .feasibility import check_capacity, check_reach, infeasible
from .large.search import coarse_to_fine, suits
from .proof import dynamic
from .proof.enumeration import enumerate_plans, is_small
from .proof.stages import Stages
from .report import Report, best_rival, plans_of
from .run import Findings, Run
from .scored import Scored, join, score
from .settings import Settings
from .starts import repaired

#: The share of the progress that the search takes, without `prove` and with it.
_SEARCH_SHARE = {False: 0.8, True: 0.2}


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
    status: Callable[[ProofStatus], None] | None = None,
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
        room for them all. With capacities, that holds for one allocation of each set of centers.
    spare : callable, optional
        Given all the non-dominated plans, it returns the positions of those that thinning must
        keep. It may be asked several times.
    status : callable, optional
        Given a `ProofStatus` after the search, and now and then while gaps are being closed.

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
    working = Working(problem, stop)
    plans = [working.start(plan) for plan in start]
    request = _Request(settings, seed, stop, executor, plans)
    searching = _SEARCH_SHARE[settings.prove]
    problem, findings = _checked_search(working, request, part(progress, 0, searching))
    report = Report(
        problem, findings, settings.archive, repaired(problem, plans, seed), working.sparing(spare)
    )
    if settings.prove or (settings.automatic and settings.exact):
        run = Run(problem, settings, seed, stop, part(progress, searching, 1), found=findings)
        Stages(run, report.shown, status, whole=True).prove()
    front = report.front()
    objectives = tuple(
        found if isinstance(found, Regret) else given
        for found, given in zip(front.objectives, working.given.objectives)
    )
    return replace(front, objectives=objectives, plans=working.reported(front.plans))


def prove_plan(
    problem: Problem,
    plan: Plan | Sequence[int],
    *,
    seed: int = 1,
    stop: Stop = never,
    progress: Progress = silent,
    status: Callable[[ProofStatus], None] | None = None,
) -> tuple[Plan, Plan | None]:
    """Prove that one plan is Pareto-optimal, or find one that dominates it.

    Parameters
    ----------
    problem : Problem
    plan : Plan or sequence of int
        All its open centers, the existing included.
    seed, stop, progress, status
        As for `solve`. A proof can take very long, so give a stop.

    Returns
    -------
    Plan
        The plan, with the gap that was proved by the time of the stop: 0 if it is optimal.
    Plan or None
        A plan that dominates it, if any was found: the best in the `bounded` objective.

    Raises
    ------
    InputError
        If the plan breaks a rule of the problem; and as `solve` does.

    Examples
    --------
    >>> from paretositing import core
    >>> points = [[0, 0], [1, 0], [2, 0], [10, 0], [11, 0], [12, 0]]
    >>> problem = core.facility_location(core.straight_line(points, points), max_centers=3)
    >>> plan, better = core.prove_plan(problem, [1, 4])
    >>> plan.gap_pct, better
    (0.0, None)
    >>> plan, better = core.prove_plan(problem, [0, 4])
    >>> round(plan.gap_pct), better.centers
    (20, (1, 4))
    """
    working = Working(problem, stop)
    centers = checked_centers(working.problem, working.start(plan)).tolist()
    before = working.frozen()  # a better allocation of the same centers is another plan
    request = _Request(Settings(prove=True), seed, stop, None, [centers])
    searching = _SEARCH_SHARE[True]
    problem, findings = _checked_search(working, request, part(progress, 0, searching))
    own = repaired(with_capacities(problem, before.problem.capacities), [centers], seed)
    if serves_most(problem) and 0 < own.violation[0] < 1:  # it only leaves some unserved
        (unproved,) = before.reported(plans_of(problem, findings, own))
        return replace(unproved, gap_pct=None), None
    if own.violation[0] or unpack(problem.with_existing(own.plans)[0]).tolist() != centers:
        raise InputError(tr("This plan breaks a rule of the problem, so it cannot be proved."))

    def shown() -> Scored:
        return join(own, best_rival(problem, findings, own))

    run = Run(problem, request.settings, seed, stop, part(progress, searching, 1), found=findings)
    Stages(run, shown, status, whole=False).prove()
    proved, *better = plans_of(problem, findings, shown())
    return before.reported([proved])[0], working.reported(better)[0] if better else None


@dataclass(frozen=True)
class _Request:
    """How `solve` was asked to search."""

    settings: Settings
    seed: int
    stop: Stop
    executor: Executor | None
    start: list[Sequence[int]]


def _checked_search(
    working: Working, request: _Request, progress: Progress
) -> tuple[Problem, Findings]:
    """The findings, which have a feasible plan; and the problem, with regret's benchmarks."""
    problem = working.problem
    check_size(problem.n_places, problem.max_new, 1)
    check_capacity(working.given)
    check_reach(problem, request.stop)
    regret = scenarios.regret_of(problem)
    if regret is None or scenarios.known_sizes(regret) > problem.max_centers:
        findings = _search(problem, request, progress)
    else:
        problem, findings = _search_with_benchmarks(problem, regret, request, progress)
    if findings.elite.members.violation[0]:
        raise infeasible(problem, unpack(findings.elite.members.plans[0]))
    return problem, findings


def _search(problem: Problem, request: _Request, progress: Progress) -> Findings:
    starts = repaired(problem, request.start, request.seed)
    total = Findings(problem)
    for findings in _runs(problem, request, starts, progress):
        total.absorb(findings)
    total.elite.offer(starts)  # a long elite is thinned on the way
    conclude(problem, total)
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
    run = Run(for_one_run(problem), settings, seed, stop, progress, starts)
    shortcuts = settings.automatic and settings.exact
    if problem.capacities is not None:
        search_with_capacities(run)
    elif problem.max_new and shortcuts and dynamic.applies(problem):
        run.found.exact = dynamic.solve_exactly(run)
    elif not problem.max_new or (shortcuts and is_small(problem)):
        run.found.exact = enumerate_plans(run)
    elif settings.automatic and problem.travel.points and suits(problem):
        coarse_to_fine(run, problem.travel.points)
    elif settings.automatic:
        search(run)
    else:
        as_published(run)
    return run.found
