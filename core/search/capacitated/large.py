"""Coarse to fine with capacities: each coarse plan is allocated and moved on the full data."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import cKDTree

from ...capacity.allocation.task import TUNING as ALLOCATION
from ...capacity.allocation.task import Effort
from ...capacity.location.search import LocationSearch
from ...capacity.meter import SECOND, Meter
from ...plans import unpack
from ...problem import Problem
from ...stop import part
from ...travel.direct import Direct
from ..large.coarse import coarsened
from ..large.refine import Refiner
from ..run import Run
from ..terms import Mix, weighted_costs
from ..thinning import thinned
from .sums import guiding_terms, instance_of, submit, travel_term
from .sweep import Sweep
from .working import capacities_in, roomiest


@dataclass(frozen=True)
class FineTuning:
    #: Groups of places pack worse than the places, so the coarse limits are eased by this share of
    #: a mean group's load. No group weighs more than this share of the largest capacity.
    easing: float = 0.25
    heaviest_group: float = 0.9
    #: The most plans carried over from the coarse front, besides those of the weighted sums.
    most_plans: int = 30
    #: The turns of moving and allocating, which end at this relative gain; and their effort.
    turns: int = 4
    least_gain: float = 2e-4
    effort: Effort = Effort(2)  # noqa: RUF009 - it is frozen
    #: Which of a center's nearest candidates are tried.
    ranks: tuple[int, ...] = (*range(1, 11), 14, 18, 25, 34, 47, 63, 86, 117)
    #: Where this many places have at least so many centers, parts of that size are solved anew,
    #: with so many rows for each center, ascent steps, and work for each place of the problem.
    part_places: int = 700
    part_centers: int = 5
    rows_per_center: int = 15
    part_steps: int = 80
    place_work: float = 0.002 * SECOND
    #: Travel is computed in blocks of about this many costs, with a look at the stop rule for each.
    block: int = 4_000_000
    #: A plan is put by again once the work done has grown by this factor.
    reserve_growth: float = 2


TUNING = FineTuning()


def coarse_to_fine(run: Run, meter: Meter, search: Callable[[Run], Sweep]) -> None:
    """`search` fills the elite of a run on the coarse problem."""
    problem = run.problem
    points = problem.travel.points
    reserve = _Reserve(run, meter)
    made = points and coarsened(problem, points, run.stop, part(run.progress, 0, 0.1))
    if not points or not made:
        return
    small, grouping = made
    limits = capacities_in(small)
    largest = limits.limits(np.append(small.free, small.fixed), small.is_existing)[1].max()
    small = replace(
        small,
        capacities=replace(
            limits,
            load=np.minimum(limits.load, TUNING.heaviest_group * largest),
            capacity=limits.capacity
            + TUNING.easing * limits.load.mean() * _is_lumpy(small, largest),
        ),
    )

    def progress(share: float) -> None:
        part(run.progress, 0.1, 0.5)(share)
        reserve.renew(rough, grouping.centers)

    rough = Run(small, run.settings, run.seed, run.stop, progress)
    sweep = search(rough)
    if run.stop() and reserve.is_there:
        return
    front = rough.elite.members
    front = front[thinned(small, front, min(run.settings.archive, TUNING.most_plans))]
    terms = {term.index: term for term in [*guiding_terms(problem), travel_term(problem)]}
    tasks: dict[bytes, tuple[np.ndarray, Mix | None]]
    tasks = {plan.tobytes(): (plan, None) for plan in map(unpack, front.plans)}
    for plan, mix in sweep.plans:
        tasks[plan.tobytes()] = plan, [(terms[term.index], weight) for term, weight in mix]
    finer = _Finer(run, meter, points[0])
    # The plan with the most room first, since a stop may leave time for no other.
    ordered = sorted(tasks.values(), key=lambda task: -limits.capacity[task[0]].sum())
    for done, (plan, guide) in enumerate(ordered):
        if run.stop() and (reserve.is_there or (done and len(run.elite.members))):
            return
        run.progress(0.5 + 0.5 * done / len(ordered))
        finer.refine(np.union1d(grouping.centers[plan], problem.fixed), guide, 1 / len(ordered))


def _is_lumpy(small: Problem, largest: float) -> bool:
    """Whether the groups may fail to fit into the most centers there can be."""
    load = capacities_in(small).load
    return bool(small.max_centers * (largest - load.mean()) < load.sum())


def _travel(run: Run, centers: np.ndarray) -> np.ndarray | None:
    """(centers, places); None if the run must stop first, and has a feasible plan."""
    travel = np.empty((len(centers), run.problem.n_places))
    step = 1 + TUNING.block // run.problem.n_places
    for start in range(0, len(centers), step):
        if run.stop() and start and _has_a_plan(run):
            return None
        travel[start : start + step] = run.problem.costs(centers[start : start + step])
    return travel


def _has_a_plan(run: Run) -> bool:
    members = run.elite.members
    least = members.violation.min(initial=np.inf)
    return bool(least < 1 if capacities_in(run.problem).serve_most else least == 0)


class _Reserve:
    """Where even one plan takes too long to allocate after a stop, one is put by beforehand."""

    def __init__(self, run: Run, meter: Meter) -> None:
        self.run = run
        self.meter = meter
        problem = run.problem
        self._needed = (
            len(problem.fixed) + problem.max_new
        ) * problem.n_places >= ALLOCATION.heavy_pairs
        self._due = 0.0
        self._last = np.empty(0, int)
        if self._needed and not _has_a_plan(run):
            self._put_by(roomiest(problem))

    @property
    def is_there(self) -> bool:
        return self._needed and _has_a_plan(self.run)

    def renew(self, rough: Run, candidates: np.ndarray) -> None:
        """Now and then, from the coarse plan with most room. `candidates` are the coarse ones."""
        if not self._needed or self.meter.work < self._due or not len(rough.elite.members):
            return
        capacity = capacities_in(rough.problem).capacity
        plan = max(map(unpack, rough.elite.members.plans), key=lambda each: capacity[each].sum())
        if not np.array_equal(plan, self._last):
            self._last = plan
            self._due = TUNING.reserve_growth * self.meter.work
            self._put_by(roomiest(self.run.problem, candidates[plan]))

    def _put_by(self, plan: np.ndarray) -> None:
        problem = self.run.problem
        centers = np.union1d(plan, problem.fixed)
        travel = _travel(self.run, centers)
        if travel is not None and not (self.run.stop() and self.is_there):
            capacities_in(problem).improve(centers, travel, problem, Effort(0), Meter(lambda: True))
            self.run.submit([plan])


class _Finer:
    def __init__(self, run: Run, meter: Meter, candidates: np.ndarray) -> None:
        self.run = run
        self.meter = meter
        self.problem = problem = run.problem
        self.capacities = capacities_in(problem)
        self.points = candidates
        site = self.capacities.site
        everyone = np.arange(len(candidates))
        self._site = everyone if site is None else np.where(site < 0, -1 - everyone, site)
        self._tree = cKDTree(candidates[problem.free]) if len(problem.free) else None
        ranks = [rank for rank in TUNING.ranks if rank <= len(problem.free)]
        self._ranks = ranks[:: problem.travel.sampling]

    def refine(self, centers: np.ndarray, mix: Mix | None, share: float) -> None:
        """Offer a plan, and what moving its centers for a weighted sum makes of it."""
        problem = self.problem
        slot = self._allocated(centers, None)
        if slot is not None and problem.must_serve and slot.min() < 0:
            # Places at the rim of a group are out of reach.
            guide = mix or [(travel_term(problem), 1.0)]
            refiner = Refiner(problem, self.points, self.run.stop)
            new = refiner.refine(np.setdiff1d(centers, problem.fixed), guide)
            centers = np.union1d(new, problem.fixed)
            slot = self._allocated(centers, None)
        for _ in range(TUNING.turns if mix else 0):
            if slot is None:
                break
            moved, gain = self._moved(centers, slot, mix or ())
            if self.run.stop() or not gain:
                break
            centers = np.sort(moved)
            slot = self._allocated(
                centers, None if gain > TUNING.least_gain else _resorted(moved, slot)
            )
            if gain <= TUNING.least_gain:
                break
        if mix and slot is not None and isinstance(problem.travel, Direct) and problem.must_serve:
            until = self.meter.work + share * TUNING.place_work * len(slot)
            self._solve_parts(centers, slot, mix, until)

    def _allocated(self, centers: np.ndarray, start: np.ndarray | None) -> np.ndarray | None:
        """The slots (places,); None if the run must stop first."""
        problem = self.problem
        travel = _travel(self.run, centers)
        if travel is None:
            return None
        found = self.capacities.improve(centers, travel, problem, TUNING.effort, self.meter, start)
        self.run.submit([np.setdiff1d(centers, problem.fixed)])
        return found.slot.astype(int)

    def _moved(self, centers: np.ndarray, slot: np.ndarray, mix: Mix) -> tuple[np.ndarray, float]:
        """Each new center at the nearby candidate best for its places; and the relative gain."""
        problem, capacities = self.problem, self.capacities
        centers = centers.copy()
        site = self._site
        gain = whole = 0.0
        for position in np.flatnonzero(
            np.isin(centers, problem.free) & ~problem.is_existing[centers]
        ):
            places = np.flatnonzero(slot == position)
            if self.run.stop() or self._tree is None or not len(places):
                continue
            options = problem.free[self._tree.query(self.points[centers[position]], self._ranks)[1]]
            holds = (
                capacities.limits(options, problem.is_existing)[1] >= capacities.load[places].sum()
            )
            options = options[holds & ~np.isin(site[options], site[centers])]
            options = np.append(centers[position], options[~problem.is_existing[options]])
            costs, beyond = weighted_costs(problem, mix, options, places)
            sums = costs.sum(axis=1)
            sums += sum(w * term.opening[problem.free.searchsorted(options)] for term, w in mix)
            if beyond is not None:
                sums[1:][beyond[1:].any(axis=1)] = np.inf
            centers[position] = options[sums.argmin()]
            gain += sums[0] - sums.min()
            whole += abs(sums[0])
        return centers, gain / (whole or 1)

    def _solve_parts(self, centers: np.ndarray, slot: np.ndarray, mix: Mix, until: float) -> None:
        """Where centers have few places each, single moves soon get stuck."""
        problem, rng = self.problem, self.run.rng
        count = min(TUNING.part_places * len(centers) // len(slot), len(centers))
        if count < TUNING.part_centers or slot.min() < 0 or problem.max_closed or self.run.stop():
            return
        serving = centers[slot]
        centers = centers.copy()
        visits = np.zeros(len(centers))
        places_at = problem.travel.points[1] if problem.travel.points else self.points
        while not self.meter.spent(until):
            middle = self.points[centers[(visits + rng.random(len(visits))).argmin()]]
            slots = np.linalg.norm(self.points[centers] - middle, axis=1).argsort()[:count]
            visits[slots] += 1
            places = np.flatnonzero(np.isin(serving, centers[slots]))
            self.meter.work += len(serving)
            if self._tree is None or not len(places):
                continue
            near = rng.permutation(np.unique(self._tree.query(places_at[places])[1]))
            others = problem.free[near[: TUNING.rows_per_center * count]]
            others = others[~np.isin(self._site[others], self._site[centers])]
            rows = np.union1d(others, centers[slots])
            made = instance_of(problem, mix, rows, places, self.run.stop)
            if made is None:
                break
            instance = replace(made[0], by_count=np.append(np.full(count, np.inf), 0))
            opened = np.sort(rows.searchsorted(centers[slots]))
            now = instance.solution(opened, rows[opened].searchsorted(serving[places]))
            search = LocationSearch(instance, now, rng, self.meter)
            search.relax(TUNING.part_steps)
            serving[places] = rows[search.best.rows[search.best.slot]]
            found = rows[search.best.rows]
            centers[slots[~np.isin(centers[slots], found)]] = np.setdiff1d(found, centers)
        centers.sort()
        submit(self.run, centers, centers.searchsorted(serving), self.meter)


def _resorted(centers: np.ndarray, slot: np.ndarray) -> np.ndarray:
    """The slots (places,) once the centers are sorted."""
    return np.where(slot < 0, -1, centers.argsort().argsort()[slot])
