"""Going on until the plans are proved: branch and bound on each weighted sum, or every plan."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...capacity.location.search import LocationSearch
from ...capacity.meter import SECOND, Meter
from ..run import Run
from ..terms import Mix
from .exhaustive import Exhaustive, can_exhaust
from .screening import Screen, plans_are_few
from .search import is_large
from .sums import WeightedSum
from .sweep import Sweep
from .working import capacities_in, rescore


@dataclass(frozen=True)
class ProvingTuning:
    #: The steps of the first ascent.
    steps: int = 300
    #: The work of a turn of branching, and the share of that for solving parts anew.
    turn_work: float = 1 * SECOND
    improving_share: float = 0.3
    #: The parts end once each place was in so many in vain.
    patience: int = 30
    #: How many times the usual number of plans are all tried: at once, and as the last resort.
    enumeration_factor: int = 30
    last_factor: int = 3_000
    #: The most places for trying every allocation too: at once, and as the last resort.
    few_places: int = 60
    most_places: int = 200


TUNING = ProvingTuning()


def prove_with_capacities(run: Run, done: Callable[[], bool]) -> None:
    """Until the stop, until nothing more can be proved, or until `done`, which is asked often."""
    problem = run.problem
    if is_large(problem):
        return
    meter = Meter(run.stop)
    screen = Screen(run, meter)
    summable = len(problem.free) and not capacities_in(problem).serve_most
    sweep = Sweep(run, meter, 1.0) if summable else None
    by_rule = screen.in_step and problem.must_serve
    few = plans_are_few(problem, TUNING.enumeration_factor)
    if sweep and (not few or (sweep.decides if by_rule else problem.n_places > TUNING.few_places)):
        _close_sums(sweep, done)
        rescore(problem, run.found)
        if run.stop() or done():
            return
    exhaustible = can_exhaust(problem) and problem.n_places <= TUNING.most_places
    if exhaustible and not by_rule and plans_are_few(problem, TUNING.last_factor):
        run.found.exact = Exhaustive(run, meter).search()
    elif not capacities_in(problem).serve_most and (
        few or (by_rule and plans_are_few(problem, TUNING.last_factor))
    ):
        run.found.exact = screen.try_all(np.inf, proving=True)
        rescore(problem, run.found)


def _close_sums(sweep: Sweep, done: Callable[[], bool]) -> None:
    """Each objective alone, and then the mixes along the front's convex hull."""
    sums = [(mix, size) for mix, each, _ in sweep.stages() for size in sweep.sizes(each)]
    _close(sweep, sums, done)
    tried: set[float] = set()
    while mixes := [mix for mix in _hull_mixes(sweep) if mix[1][1] not in tried]:
        if sweep.run.stop():
            return
        tried.update(mix[1][1] for mix in mixes)
        _close(sweep, [(mix, None) for mix in mixes], done)


def _close(sweep: Sweep, sums: list[tuple[Mix, int | None]], done: Callable[[], bool]) -> None:
    """The sums take turns, so that all gaps narrow together."""
    run, meter = sweep.run, sweep.meter
    totals: dict[int, WeightedSum | None] = {}
    waiting: list[tuple[WeightedSum, int | None, LocationSearch]] = []
    for mix, size in sums:
        if id(mix) not in totals:
            totals[id(mix)] = WeightedSum.of(run, mix, meter)
        total = totals[id(mix)]
        if run.stop() or done():
            return
        wanted = total and total.bounds_anything and not total.is_proved(size)
        if total and wanted and (search := sweep.begin(total, size, np.empty(0, int))):
            search.relax(TUNING.steps)
            waiting.append((total, size, search))
    while waiting and not run.stop() and not done():
        total, size, search = waiting.pop(0)
        search.branch(meter.work + TUNING.turn_work)
        search.improve(meter.work + TUNING.improving_share * TUNING.turn_work, TUNING.patience, 0)
        total.submit(search.best)
        total.bound(search.bound, size)
        if search.gap:
            waiting.append((total, size, search))


def _hull_mixes(sweep: Sweep) -> list[Mix]:
    """For a sum against an opening cost: the weights of each edge of their front's convex hull."""
    if len(sweep.leaders) != 2 or sweep.leaders[1].rate.any():
        return []
    lead, other = sweep.leaders
    points = np.unique(sweep.run.elite.members.costs[:, [lead.index, other.index]], axis=0)
    mixes: list[Mix] = []
    left = points[0]
    while len(rest := points[(points[:, 0] > left[0]) & (points[:, 1] < left[1])]):
        weights = (rest[:, 0] - left[0]) / (left[1] - rest[:, 1])
        mixes.append([(lead, 1.0), (other, float(weights.min()))])
        left = rest[weights.argmin()]
    return mixes
