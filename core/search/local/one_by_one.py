"""Greedy building and swap descent for objectives with no search of their own.

One center changes at a time. What the others give is worked out once for all the candidates, so a
move costs one pass over the places, however many centers there are.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...objectives import Objective, Spacing, WorstTravel
from ...pareto import scaled
from ...plans import sizes, unpack
from ...problem import CHUNK, Problem
from ...service import Service
from ..quota import Quota
from ..run import Run
from ..terms import terms_of


@dataclass(frozen=True)
class OneByOneTuning:
    #: The pairs of a candidate and a place that may be looked at: in building, in each descent,
    #: for the mixes with other objectives, for the other sizes, and on the full data.
    building_pairs: int = 16_000_000
    descent_pairs: int = 16_000_000
    mix_pairs: int = 16_000_000
    sizes_pairs: int = 16_000_000
    full_pairs: int = 120_000_000
    #: What a slot's turn counts for, besides its pairs.
    per_slot: int = 10_000
    #: A descent tries so few candidates a slot that it has this many passes, but at least some.
    passes: int = 16
    least_sample: int = 12
    #: This share of a sample is near the center that leaves, and the rest is drawn at random.
    nearby_share: float = 0.6
    #: The weights of the objective against all the others, each scaled to its range.
    leans: tuple[float, ...] = (3.0, 1.0, 0.3)
    #: The centers that move at random when a descent ends with pairs to spare.
    kicked: int = 2
    #: The most times that each swap is tried, which is what ends a small problem.
    most_per_swap: int = 100
    #: The least relative gain of a move.
    least_gain: float = 1e-9


TUNING = OneByOneTuning()

#: (plans,): what a descent lowers.
Measure = Callable[[Service], np.ndarray]


class _Staying:
    """Some centers in rising order, with their travel (centers, places)."""

    def __init__(self, centers: np.ndarray, travel: np.ndarray) -> None:
        order = np.argsort(centers)
        self.centers = centers[order]
        self._order = order
        self._travel = travel
        self.nearest = travel.min(axis=0, initial=np.inf)
        self._sums: dict[object, np.ndarray] = {}

    @cached_property
    def slot(self) -> np.ndarray:
        slot = np.zeros(len(self.nearest), int)
        for position, row in reversed(list(enumerate(self._order))):
            slot[self._travel[row] == self.nearest] = position
        return slot

    def summed(self, value: Callable[[np.ndarray, np.ndarray], np.ndarray]) -> np.ndarray:
        """Each objective makes its function anew, but from the same code."""
        if value.__code__ not in self._sums:
            centers = self.centers[np.argsort(self._order)]
            self._sums[value.__code__] = value(centers, self._travel).sum(axis=0, dtype=float)
        return self._sums[value.__code__]


class _OneMore(Service):
    """Plans that are the staying centers and one more, which has the last slot."""

    def __init__(self, problem: Problem, staying: _Staying, entering: np.ndarray) -> None:
        self._staying = staying
        self._entering = entering
        self._travel = problem.costs(entering)
        plans = np.column_stack([np.tile(staying.centers, (len(entering), 1)), entering])
        super().__init__(problem, plans, np.minimum(self._travel, staying.nearest))

    @cached_property
    def slot(self) -> np.ndarray:
        staying = self._staying
        first = self._entering[:, None] < np.append(staying.centers, -1)[staying.slot]
        won = (self._travel < staying.nearest) | (first & (self._travel == staying.nearest))
        return np.where(won, len(staying.centers), staying.slot)

    def over_open(self, value: Callable[[np.ndarray, np.ndarray], np.ndarray]) -> np.ndarray:
        return self._staying.summed(value) + value(self._entering, self._travel)


class _Plan:
    """The new centers in their slots and then the fixed, with their travel (centers, places)."""

    def __init__(self, problem: Problem, new: np.ndarray) -> None:
        self._problem = problem
        self._size = len(new)
        self._quota = Quota.of(problem)
        self.centers = np.append(new, problem.fixed)
        self.travel = problem.costs(self.centers)

    @property
    def new(self) -> np.ndarray:
        return self.centers[: self._size].copy()

    def allowed(self, slot: int, options: np.ndarray) -> np.ndarray:
        if self._quota.needed(np.searchsorted(self._problem.free, self.new))[slot]:
            options = options[self._problem.is_existing[options]]
        return np.setdiff1d(options, self.centers)

    def without(self, slot: int) -> _Staying:
        return _Staying(np.delete(self.centers, slot), np.delete(self.travel, slot, axis=0))

    def move(self, slot: int, center: int) -> None:
        self.centers[slot] = center
        self.travel[slot] = self._problem.costs(self.centers[[slot]])[0]


def _own(problem: Problem) -> list[tuple[int, Objective]]:
    """With capacities a move changes more than one center's places."""
    summed = {term.index for term in terms_of(problem) if term.exact}
    pairs = enumerate(problem.primary if problem.capacities is None else ())
    return [
        (index, each)
        for index, each in pairs
        if index not in summed and not isinstance(each, (WorstTravel, Spacing))
    ]


def _cost(objective: Objective) -> Measure:
    return lambda service: objective.sign * objective.evaluate(service)


def _measures(objective: Objective) -> list[Measure]:
    guided = type(objective).guide is not Objective.guide
    return [objective.guide] * guided + [_cost(objective)]


def descend_each(run: Run, effort: float) -> None:
    """For each such objective: the greedy plans, descents from them, and descents for mixes."""
    problem = run.problem
    effort /= max(len(_own(problem)), 1)
    for index, objective in _own(problem):
        measures = _measures(objective)
        starts = [_built(run, measure, effort * TUNING.building_pairs) for measure in measures]
        if not len(run.elite.members):  # the stop came before the first plan
            return
        for plan in (starts[0], _best(run, index)):
            _descended(run, plan, measures[0], effort * TUNING.descent_pairs, None)
        _descended(run, _best(run, index), measures[-1], effort * TUNING.descent_pairs / 2, None)
        for lean in TUNING.leans if len(problem.primary) > 1 else ():
            pairs = effort * TUNING.mix_pairs / len(TUNING.leans)
            _descended(run, *_mix(run, index, lean), pairs, None)
        others = _best_of_other_sizes(run, index)
        for plan in others:
            _descended(run, plan, measures[-1], effort * TUNING.sizes_pairs / len(others), None)


def refine_each(run: Run, nearby: Callable[[int], np.ndarray]) -> None:
    """On the full data of a large problem, each one's best plan moves to candidates `nearby`."""
    for index, objective in _own(run.problem):
        plan, measures = _best(run, index), _measures(objective)
        for measure in measures:
            plan = _descended(run, plan, measure, TUNING.full_pairs / len(measures), nearby)


def _best(run: Run, index: int) -> np.ndarray:
    members = run.elite.members
    return unpack(members.plans[members.costs[:, index].argmin()])


def _best_of_other_sizes(run: Run, index: int) -> list[np.ndarray]:
    members = run.elite.members
    ranked = members.plans[members.costs[:, index].argsort(kind="stable")]
    return [unpack(ranked[row]) for row in np.unique(sizes(ranked), return_index=True)[1] if row]


def _mix(run: Run, index: int, lean: float) -> tuple[np.ndarray, Measure]:
    """A weighted sum of the objectives, with the plan that is best in it."""
    members, objectives = run.elite.members, run.problem.primary
    costs = members.costs[:, : len(objectives)]
    finite = np.where(np.isfinite(costs), costs, 0)
    spans = np.where(np.ptp(finite, axis=0) > 0, np.ptp(finite, axis=0), np.abs(finite[0]) + 1e-12)
    leans = np.where(np.arange(len(objectives)) == index, lean, 1)

    def measure(service: Service) -> np.ndarray:
        return np.sum([w * _cost(each)(service) for each, w in zip(objectives, leans / spans)], 0)

    return unpack(members.plans[(scaled(costs) * leans).sum(axis=1).argmin()]), measure


def _ranked(run: Run, staying: _Staying, options: np.ndarray, measure: Measure) -> np.ndarray:
    """(options, 2): the violation and the measure with each added."""
    parts = []
    for some in np.array_split(options, -(-len(options) // max(CHUNK // len(staying.nearest), 1))):
        service = _OneMore(run.problem, staying, some)
        parts.append(np.column_stack([service.violation, measure(service)]))
    return np.vstack(parts)


def _built(run: Run, measure: Measure, pairs: float) -> np.ndarray:
    """Add the best center again and again; the plan of each allowed size is submitted."""
    problem = run.problem
    count = max(int(pairs / problem.n_places / problem.max_new), TUNING.least_sample)
    quota = Quota.of(problem)
    plan = np.empty(0, int)
    while len(plan) < problem.max_new and not run.stop():
        wanted = quota.marked if len(plan) < quota.least else slice(None)
        options = np.setdiff1d(problem.free[wanted], plan)
        if len(options) > count:
            options = run.rng.choice(options, count, replace=False)
        centers = np.append(plan, problem.fixed)
        ranks = _ranked(run, _Staying(centers, problem.costs(centers)), options, measure)
        plan = np.append(plan, options[np.lexsort(ranks.T[::-1])[0]])
        if len(plan) >= problem.min_new:
            run.submit([plan])
    return plan


def _descended(
    run: Run,
    start: np.ndarray,
    measure: Measure,
    pairs: float,
    nearby: Callable[[int], np.ndarray] | None,
) -> np.ndarray:
    """Give each slot in turn its best candidate until none changes. Then, unless they are only
    those `nearby`, move a few at random and go on, until the `pairs` are used up."""
    problem = run.problem
    if not len(start) or run.stop():
        return start
    pairs = min(pairs, TUNING.most_per_swap * len(start) * len(problem.free) * problem.n_places)
    count = max(int(pairs / problem.n_places / len(start) / TUNING.passes), TUNING.least_sample)
    best, least = start, (np.inf, np.inf)
    plan = _Plan(problem, start)
    visited = [start]
    slot = idle = 0
    while pairs > 0 and not run.stop():
        options = nearby(plan.centers[slot]) if nearby else _sample(run, plan.travel[slot], count)
        options = np.append(plan.centers[slot], plan.allowed(slot, options))
        ranks = _ranked(run, plan.without(slot), options, measure)
        ranks[0, 1] -= TUNING.least_gain * min(abs(ranks[0, 1]), 1e300)
        if choice := np.lexsort(ranks.T[::-1])[0]:
            plan.move(slot, options[choice])
            visited.append(plan.new)
        if tuple(ranks[choice]) < least:
            best, least = plan.new, tuple(ranks[choice])
        pairs -= (len(options) + len(plan.centers) / 4) * problem.n_places + TUNING.per_slot
        idle = 0 if choice else idle + 1
        slot = (slot + 1) % len(start)
        if idle >= len(start):
            if nearby:
                break
            plan, idle = _Plan(problem, best), 0
            for each in run.rng.integers(len(start), size=TUNING.kicked):
                for center in run.rng.permutation(plan.allowed(each, problem.free))[:1]:
                    plan.move(each, center)
    run.submit([best] if nearby else [best, *visited])
    return best


def _sample(run: Run, travel: np.ndarray, count: int) -> np.ndarray:
    """Free candidates: some near the place nearest to a center, from its `travel`, and others."""
    free = run.problem.free
    if count >= len(free):
        return free
    near = int(count * TUNING.nearby_share)
    apart = run.problem.travel.costs(free, travel.argmin()[None])[:, 0]
    return np.append(free[np.argpartition(apart, near)[:near]], run.rng.choice(free, count - near))
