"""The copy of a problem that a search works on, and the way back from it.

The copy has its own memory of allocations, so that a seed repeats. Each size of a site is a
candidate of its own in it, so that a plan is still just a set of candidates.
"""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from ...capacity.allocation.task import QUICK
from ...capacity.instance import ROUNDING
from ...capacity.rules import Capacities, learn
from ...capacity.sizes import useful
from ...front import Plan
from ...grouping import Grouping
from ...models.capacities import SizedCost
from ...objectives import Objective, Regret, Spacing
from ...plans import pack, unpack
from ...problem import DENSE_PAIRS, Problem, checked_centers
from ...service import Service
from ...stop import Stop
from ...travel.base import CostMatrix, Travel
from ..quota import Quota
from ..run import Findings
from ..scored import Scored, score

#: With more places than this, shares of the demand served count as equal within a step. Else a plan
#: that happens to pack in one more person would win, whatever its travel.
_EXACT_PLACES = 24
_UNSERVED_STEP = 0.001

Spare = Callable[[Sequence[Plan]], Iterable[int]]


class Repeated(Travel):
    """Travel from candidates that each stand at one of another travel's."""

    def __init__(self, travel: Travel, origin: np.ndarray) -> None:
        self.travel = travel
        self.origin = origin
        self.shape = len(origin), travel.shape[1]
        self.connected = travel.connected
        self.block = travel.block
        self.sampling = travel.sampling
        self.points = travel.points and (travel.points[0][origin], travel.points[1])

    def costs(self, centers: np.ndarray, places: np.ndarray | None = None) -> np.ndarray:
        origins, position = np.unique(self.origin[centers], return_inverse=True)
        return self.travel.costs(origins, places)[position]


class Working:
    """Without capacities, `problem` is the one given, and plans pass through unchanged."""

    def __init__(self, given: Problem, stop: Stop) -> None:
        self.given = self.problem = given
        self._stop = stop
        #: (candidates of the copy,): the given candidate of each.
        self.origin = np.arange(given.travel.shape[0])
        if given.capacities is None:
            return
        most = serves_most(given)
        some = not (given.must_serve or most) and bool(given.capacities.weight.any())
        own = replace(given.capacities, private=True, effort=QUICK, stop=stop)
        own = replace(own, serve_most=most, serve_some=some)
        if own.serve_most and given.n_places > _EXACT_PLACES:
            short = max(1 - room_by_size(given)[-1] / (own.load.sum() or 1), 0)
            own = replace(own, unserved_steps=(short, _UNSERVED_STEP))
        if own.sizes is not None:
            self.problem = self._with_sizes(own, useful(own.sizes, own.min_load))
        else:
            self.problem = with_capacities(given, own if _can_bind(given, own) else None)

    def start(self, plan: Plan | Sequence[int]) -> Sequence[int]:
        """The centers in the copy of a plan to begin from. Its allocation goes along."""
        centers = plan.centers if isinstance(plan, Plan) else plan
        capacities = self.problem.capacities
        if capacities is None or not len(centers):
            return centers
        opened = checked_centers(self.given, centers)
        assignment = plan.assignment if isinstance(plan, Plan) else None
        largest = self.origin.searchsorted(opened, side="right") - 1
        if assignment is None and self._stop():
            return largest.tolist()
        service = self.given.service_of(opened.tolist(), assignment)
        own = shrunk(self.problem, largest, service.slot[0])
        remember(self.problem, own, service.slot[0], service.distance[0])
        return own.tolist()

    def reported(self, plans: Sequence[Plan]) -> tuple[Plan, ...]:
        """Plans of the copy as plans of the given problem, which learns their allocations."""
        if self.given.capacities is None:
            return tuple(plans)
        result = []
        for plan in plans:
            slot, trips = self._allocation(plan)
            centers = self.origin[list(plan.centers)]
            remember(self.given, centers, slot, trips, sole=self.given.capacities.sizes is None)
            assignment = np.where(slot < 0, -1, centers[slot]).astype(np.int32)
            result.append(replace(plan, centers=tuple(centers.tolist()), assignment=assignment))
        return tuple(result)

    def frozen(self) -> Working:
        """With the allocations known now, which no later search betters."""
        other = copy.copy(self)
        other.problem = for_one_run(self.problem)
        return other

    def sparing(self, spare: Spare | None) -> Spare | None:
        """A choice among plans of the given problem, as one among those of the copy."""
        return spare and (lambda plans: spare(self.reported(plans)))

    def _allocation(self, plan: Plan) -> tuple[np.ndarray, np.ndarray]:
        """(places,) twice, for a plan of the copy: each one's slot, or -1; and its travel."""
        variants = self.problem.capacities.variants if self.problem.capacities else {}
        slot = variants.get((plan.centers, tuple(plan.values.values())))
        service = Service(self.problem, pack([plan.centers]), slot=slot)
        served = True if service.served is None else service.served[0]
        return np.where(served, service.slot[0], -1), service.distance[0]

    def _with_sizes(self, capacities: Capacities, sizes: np.ndarray) -> Problem:
        given = self.given
        chooses = np.isin(self.origin, given.free) & ~given.is_existing
        self.origin = origin = np.repeat(self.origin, np.where(chooses, len(sizes), 1))
        chooses = chooses[origin]
        size = sizes[np.arange(len(origin)) - origin.searchsorted(origin)]
        everywhere = np.arange(given.n_places)
        objectives = [
            each.coarsened(Grouping(everywhere, everywhere, origin)) for each in given.objectives
        ]
        for index, each in enumerate(objectives):
            if isinstance(each, SizedCost):
                objectives[index] = replace(each, per_center=each.per_center + chooses * size[:, 1])
        travel: Travel = Repeated(given.travel, origin)
        small = len(origin) * given.n_places <= DENSE_PAIRS or not travel.points
        if small and given.matrix is not None:
            travel = CostMatrix(given.matrix[origin])
        return replace(
            given,
            travel=travel,
            objectives=tuple(objectives),
            max_centers=min(given.max_centers, len(given.fixed) + len(given.free)),
            existing=origin.searchsorted(given.existing).tolist(),
            kept=origin.searchsorted(given.kept).tolist(),
            allowed=chooses,
            closing_saves=None if given.closing_saves is None else given.closing_saves[origin],
            first_plan=None,
            capacities=replace(
                capacities,
                capacity=np.where(chooses, size[:, 0], capacities.capacity[origin]),
                site=np.where(chooses, origin, -1),
            ),
        )


def _can_bind(problem: Problem, capacities: Capacities) -> bool:
    least = capacities.capacity[np.append(problem.fixed, problem.free)].min()
    return bool(
        capacities.min_load or capacities.sizes is not None or least < capacities.load.sum()
    )


def rewards_service(objective: Objective) -> bool:
    """Whether a place that goes unserved counts against a plan."""
    return isinstance(objective, Regret) or (
        objective.maximize and not isinstance(objective, Spacing)
    )


def served_alike(n_places: int) -> float:
    """The share of the demand by which two plans may differ, and still serve as much."""
    return _UNSERVED_STEP if n_places > _EXACT_PLACES else ROUNDING


def serves_most(problem: Problem) -> bool:
    """Where places may go unserved and no objective minds, serving few would look best."""
    minded = any(map(rewards_service, problem.objectives))
    limited = problem.capacities is not None and _can_bind(problem, problem.capacities)
    return limited and not problem.must_serve and not minded


def with_capacities(problem: Problem, capacities: Capacities | None) -> Problem:
    """As `replace`, but the travel costs that the problem has computed are shared."""
    if capacities is problem.capacities:
        return problem
    if problem.matrix is None:
        return replace(problem, capacities=capacities)
    other = copy.copy(problem)
    object.__setattr__(other, "capacities", capacities)
    return other


def for_one_run(problem: Problem) -> Problem:
    """With a memory that no other run writes to."""
    if problem.capacities is None:
        return problem
    own = replace(problem.capacities)
    learn(own.known, problem.capacities.known)
    return with_capacities(problem, own)


def remember(
    problem: Problem, centers: np.ndarray, slot: np.ndarray, trips: np.ndarray, sole: bool = False
) -> None:
    """Let a problem learn a plan's allocation; if `sole`, even in place of a better one."""
    if (capacities := problem.capacities) is not None:
        if sole:
            capacities.known.pop(capacities.key(centers, problem), None)
        travel = np.broadcast_to(trips, (len(centers), len(trips)))  # only these are looked at
        capacities.remember(
            centers, capacities.task(centers, travel, problem).assignment(slot), problem
        )


def shrunk(problem: Problem, centers: np.ndarray, slot: np.ndarray) -> np.ndarray:
    """The centers, each in the smallest of its sizes that holds its load."""
    capacities = problem.capacities
    if capacities is None or capacities.site is None:
        return centers
    used = np.bincount(slot + 1, capacities.load, len(centers) + 1)[1:]
    site = capacities.site
    while True:
        smaller = np.maximum(centers - 1, 0)
        fits = used <= capacities.limits(smaller, problem.is_existing)[1]
        fits &= (smaller < centers) & (site[centers] >= 0) & (site[smaller] == site[centers])
        if not fits.any():
            return centers
        centers = centers - fits


def rescore(problem: Problem, findings: Findings) -> None:
    """Bring the elite up to date with the best allocations known, and with the sizes they need."""
    capacities = problem.capacities
    if capacities is None:
        return
    learn(capacities.known, findings.allocations)
    plans = findings.elite.members.plans.copy()
    findings.allocations = {}
    for plan, whole in zip(plans, problem.with_existing(plans.copy())):
        centers = unpack(whole)
        slot = capacities.assign(centers, problem).slot
        if capacities.site is not None and not capacities.repeats(centers):
            trips = capacities.trips(centers, problem)  # the sizes of a site share their travel
            centers = shrunk(problem, centers, slot)
            remember(problem, centers, slot, trips)
            plan[: len(unpack(plan))] = np.setdiff1d(centers, problem.fixed)
        key = capacities.key(centers, problem)
        findings.allocations[key] = capacities.known[key]
    scored = score(problem, plans)
    findings.elite.members = scored[:0]
    findings.elite.offer(scored)
    findings.note(scored)


def conclude(problem: Problem, findings: Findings) -> None:
    """After all runs. Demand left unserved has ranked the plans, but makes none infeasible."""
    rescore(problem, findings)
    members = findings.elite.members
    if problem.capacities and problem.capacities.serve_most and members.violation[0] < 1:
        findings.elite.members = Scored(members.plans, members.costs, 0 * members.violation)


def capacities_in(problem: Problem) -> Capacities:
    if problem.capacities is None:
        raise ValueError("The problem has no capacities.")
    return problem.capacities


def room_by_size(problem: Problem) -> np.ndarray:
    """(max_new + 1,): the most capacity that a plan can have with so many free centers."""
    capacities = capacities_in(problem)
    fixed, free = (
        capacities.limits(x, problem.is_existing)[1] for x in (problem.fixed, problem.free)
    )
    return fixed.sum() + np.append(0, -np.sort(-free)[: problem.max_new].cumsum())


def roomiest(problem: Problem, start: Sequence[int] | np.ndarray = ()) -> np.ndarray:
    """The free centers of the plan with the most capacity, for when there is no other.

    It has those of `start` in any case.
    """
    capacities = capacities_in(problem)
    free = problem.free
    spread = 1 + 1e-9 * np.random.default_rng(0).random(len(free))
    merit = spread * capacities.limits(free, problem.is_existing)[1]
    order = Quota.of(problem).ranked(-merit - 2 * merit.max(initial=0) * np.isin(free, start))
    if capacities.site is not None:
        site = np.where(capacities.site[free] < 0, -1 - free, capacities.site[free])
        order = order[np.sort(np.unique(site[order], return_index=True)[1])]
    return free[order[: problem.max_new]]
