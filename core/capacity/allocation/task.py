"""Allocating the places of one plan: exactly where they are few, and else by annealing.

No seed is taken, so a plan always gets the same allocation.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from ..instance import ROUNDING, Instance, Solution, assignment_instance, misfit
from ..location.search import LocationSearch
from ..meter import SECOND, Meter
from .annealing import Annealer
from .beam import beam_search
from .prices import capacity_prices
from .refilling import every_unit_counts, refilled
from .repair import first_fit, least_rows, tidied
from .subsets import best_by_subsets


@dataclass(frozen=True)
class Effort:
    #: Cycles of annealing.
    cycles: int
    #: The work of a branch and bound, where there are at most so many places.
    proof_work: float = 0
    proof_places: float = 0


#: For the many plans of a search; for one plan; and for a proof.
QUICK = Effort(2)
THOROUGH = Effort(10, 2 * SECOND, 60)
EXACT = Effort(4, np.inf, np.inf)


@dataclass(frozen=True)
class AllocationTuning:
    #: Up to this many places get a beam search of each of these widths.
    beam_places: int = 24
    beam_widths: tuple[int, int] = (100, 1_500)
    #: Where places may go unserved, up to this many are allocated over their subsets.
    subset_places: int = 14
    #: The steps of the prices: for a beam, and for annealing; and more for each tenfold of places.
    beam_price_steps: int = 12
    price_steps: int = 40
    more_price_steps: int = 25
    #: Travel settles ties. Its weight, and that of a place left unserved, as shares of the range of
    #: the costs: in each stage of annealing, which cannot take extremes, and in truth.
    stages: tuple[tuple[float, float], ...] = ((0.02, 2), (0.002, 60))
    strict: tuple[float, float] = (1e-9, 1e6)
    #: The radii tried for the worst travel, unless a proof is wanted.
    radii: int = 6
    proof_steps: int = 100
    #: With this many pairs, one pass over them takes so long that a stop leaves only a first fit.
    heavy_pairs: int = 4_000_000
    #: Costs are made in blocks of about this many.
    block: int = 200_000


TUNING = AllocationTuning()


@dataclass(frozen=True, eq=False)
class Aim:
    """What an allocation makes least: the sum over places of `rate` times `curve` of travel."""

    rate: np.ndarray  # (places,); negative where the curve falls
    curve: Callable[[np.ndarray], np.ndarray] | None = None
    #: Whether the worst travel comes before that.
    worst_first: bool = False


@dataclass(frozen=True, eq=False)
class Assignment:
    slot: np.ndarray  # (places,): the position of each one's center in the plan; -1 if unserved
    #: The load above capacities and below least loads. 0 is feasible.
    violation: float
    #: Of two allocations of one plan, the one with less of this is better.
    rank: tuple[float, ...]
    #: Whether none is better; or, if this one is infeasible, that all are.
    proved: bool = False
    #: (places,): the travel of each; 0 if unserved. It is kept only where it is slow to compute.
    trips: np.ndarray | None = None
    #: Whether it is only a first fit, which is a poor one to search on from.
    hurried: bool = False


@dataclass(frozen=True, eq=False)
class Task:
    """Unless every place must be served, as much `weight` as possible is, before all else."""

    travel: np.ndarray  # (centers, places)
    reach: float
    must_serve: bool
    capacity: np.ndarray  # (centers,), finite
    min_load: np.ndarray  # (centers,)
    load: np.ndarray  # (places,)
    weight: np.ndarray  # (places,)
    aim: Aim

    def assignment(self, slot: np.ndarray, proved: bool = False) -> Assignment:
        served = slot >= 0
        trips = np.where(served, self.travel[slot, np.arange(len(slot))], 0)
        used = np.bincount(slot[served], self.load[served], len(self.capacity))
        violation = float(misfit(used, self.min_load, self.capacity).sum())
        shaped = trips if self.aim.curve is None else self.aim.curve(trips) * served
        rank = (
            self.must_serve * float((~served).sum()),
            violation,
            float(self.weight[~served].sum()),
            self.aim.worst_first * float(trips.max()),
            float((self.aim.rate * shaped).sum()),
            float((self.weight * trips).sum()),
        )
        return Assignment(slot.astype(np.int16), violation, rank, proved, trips)

    def solve(self, effort: Effort, meter: Meter, start: np.ndarray | None = None) -> Assignment:
        """One that is no worse than the slots of `start`."""
        nearest = self.assignment(np.where(self._reached, self._nearest[0], -1), True)
        if not nearest.violation or self._is_hopeless():
            return nearest
        best = None if self._must_hurry(meter) else self._least_sum(effort, meter, start)
        if best is None:
            best = self._hurried(start)
        if start is not None and self.assignment(start).rank < best.rank:
            best = self.assignment(start, best.proved)
        if self.aim.worst_first and not best.violation and not self._must_hurry(meter):
            best = self._least_worst(best, effort, meter)
        return best

    def least_extra(self, meter: Meter) -> float:
        """The least by which the aim's sum exceeds that of the nearest centers, serving all."""
        instance = self._instance(0, 0)
        prices = capacity_prices(instance, TUNING.price_steps // 2, meter)
        charged = prices * np.where(prices > 0, self.capacity, self.min_load)
        least = (instance.costs + prices[:, None] * instance.load).min(axis=0)
        rounding = ROUNDING * (np.abs(least).sum() + np.abs(charged).sum())
        return max(float((least - instance.floor).sum() - charged.sum() - rounding), 0)

    @cached_property
    def _nearest(self) -> tuple[np.ndarray, np.ndarray]:
        """(places,) twice: the slot of the nearest center, and the travel from it."""
        if self.travel.size < TUNING.block:
            return self.travel.argmin(axis=0), self.travel.min(axis=0)
        unlimited = np.full(len(self.travel), np.inf)
        return least_rows(self.travel, np.arange(len(self.load)), self.load, unlimited)

    @cached_property
    def _reached(self) -> np.ndarray:
        return self._nearest[1] <= self.reach

    def _must_hurry(self, meter: Meter) -> bool:
        return self.travel.size >= TUNING.heavy_pairs and meter.stop()

    def _hurried(self, start: np.ndarray | None) -> Assignment:
        """With no search. Places that fit nowhere, yet must be served, go to the nearest center."""
        if start is not None and not (given := self.assignment(start)).violation:
            return given
        slot = first_fit(self.travel, self.reach, self.load, self.capacity)
        slot = np.where((slot < 0) & self._reached & self.must_serve, self._nearest[0], slot)
        return replace(self.assignment(slot), hurried=True)

    def _is_hopeless(self) -> bool:
        load = self.load[self._reached]
        short = load.sum() > self.capacity.sum() or load.max(initial=0) > self.capacity.max()
        unmet = load.sum() < self.min_load.sum() or (self.min_load > self.capacity).any()
        return bool(unmet or (short and self.must_serve))

    def _instance(self, tie: float, unserved: float) -> Instance:
        """Of the places within reach. Unless all must be served, a last row stands for none."""
        places, aim = self._reached, self.aim
        some = slice(None) if places.all() else places
        rate = aim.rate[places]
        costs = np.empty((len(self.travel) + (not self.must_serve), len(rate)))
        step = 1 + TUNING.block // len(self.load)
        blocks = [
            slice(at, min(at + step, len(self.travel))) for at in range(0, len(self.travel), step)
        ]
        dearest, longest = np.full(len(rate), -np.inf), 0.0
        for rows in blocks:
            travel = self.travel[rows, some]
            trips = np.where(travel > self.reach, 0, travel)
            shaped = trips if aim.curve is None else aim.curve(trips) - aim.curve(np.zeros(1))
            np.multiply(shaped, rate, out=costs[rows])
            dearest, longest = (
                np.maximum(dearest, costs[rows].max(axis=0)),
                max(longest, trips.max()),
            )
        # A place of no weight still counts a little.
        weight = np.maximum(self.weight[places] / (self.weight.mean() or 1), 1e-14)
        span = (dearest / np.maximum(weight, 1)).max() or 1
        tied = (
            tie * span / (longest or 1) * (weight if aim.curve is not None else (rate == 0) * 1e-3)
        )
        for rows in blocks:
            travel = self.travel[rows, some]
            if tied.any():
                costs[rows] += np.minimum(travel, longest) * tied
            costs[rows][travel > self.reach] = np.inf
        load, capacity, min_load = self.load[places], self.capacity, self.min_load
        if not self.must_serve:
            costs[-1] = unserved * span * weight
            capacity, min_load = np.append(capacity, 2 * load.sum()), np.append(min_load, 0)
        return assignment_instance(costs, load, capacity, min_load)

    def _least_sum(
        self, effort: Effort, meter: Meter, start: np.ndarray | None
    ) -> Assignment | None:
        """None if it must hurry before it has any."""
        instance = self._instance(*TUNING.strict)
        hurry = partial(self._must_hurry, meter)
        rows = np.arange(len(instance.costs))
        best = None if start is None else instance.solution(rows, start[self._reached] % len(rows))
        proved = False
        if len(instance.load) <= TUNING.beam_places:
            by = _by_beam if self.must_serve else self._by_beam_or_subsets
            best, proved = by(instance, best, meter)
        refilling = not self.must_serve and every_unit_counts(self.load)
        if refilling and best is not None and not (proved or best.violation):
            best = instance.solution(rows, refilled(instance, best.slot, meter))
        if best is None or not proved:
            annealed = self._annealed(best, 1 if proved else effort.cycles, meter)
            if annealed is None:
                return None
            if refilling:
                annealed = refilled(instance, annealed, meter)
            found = instance.solution(rows, tidied(instance, annealed, hurry))
            best = found if best is None or found.beats(best) else best
        if not proved and len(instance.load) <= effort.proof_places and not meter.stop():
            until = meter.work + effort.proof_work
            search = LocationSearch(instance, best, np.random.default_rng(0), meter)
            search.ascend(TUNING.proof_steps)
            search.branch(until)
            best, proved = search.best, not search.gap
            best = instance.solution(rows, best.rows[best.slot])
        slot = np.full(len(self.load), -1)
        slot[self._reached] = tidied(instance, best.slot, hurry)
        slot[slot == len(self.capacity)] = -1
        slot[self.travel[slot, np.arange(len(slot))] > self.reach] = -1
        return self.assignment(slot, proved)

    def _by_beam_or_subsets(
        self, instance: Instance, best: Solution | None, meter: Meter
    ) -> tuple[Solution | None, bool]:
        """As `_by_beam`, where the last row stands for no service and its costs drown travel."""
        rows = np.arange(len(instance.costs))
        best, proved = _by_beam(instance, best, meter, TUNING.beam_widths[:1])
        if proved or meter.stop():
            return best, proved
        few = len(instance.load) <= TUNING.subset_places
        if (full := self._filled(instance)) is not None:
            found, proved = _by_beam(full, None, meter, TUNING.beam_widths[: 1 if few else None])
            if found is not None and not found.violation and (proved or not few):
                found = instance.solution(rows, found.slot)
                return found if found.beats(best) else best, proved
        if few:
            slot = best_by_subsets(instance, meter)
            return best if slot is None else instance.solution(rows, slot), True
        return _by_beam(instance, best, meter, TUNING.beam_widths[1:])

    def _filled(self, instance: Instance) -> Instance | None:
        """With only the allocations that serve everyone, or else that fill every center.

        If there is any, the best is among them, and they differ in travel alone.
        """
        load, costs = instance.load, instance.costs
        room = instance.capacity[:-1]
        if (load == np.rint(load)).all():
            room = np.floor(room)
        over = load.sum() - room.sum()
        weight = self.weight[self._reached]
        in_step = np.allclose(weight * load.sum(), load * weight.sum(), ROUNDING, 0)
        if not weight[load > 0].all() or (over > 0 and not in_step):
            return None  # the most load need not be the most demand, for the least travel
        costs = np.where(costs < instance.far, costs, np.inf)
        costs[-1] = np.where(load > 0, 0, costs[-1]) if over > 0 else np.inf
        capacity = np.append(room, max(over, 0)) * (1 + ROUNDING)
        return assignment_instance(
            costs, load, np.minimum(capacity, instance.capacity), instance.min_load
        )

    def _annealed(self, start: Solution | None, cycles: int, meter: Meter) -> np.ndarray | None:
        rng = np.random.default_rng(0)
        slot = None if start is None else start.slot
        plain = self.must_serve and self.aim.curve is None
        tenfolds = max(np.log10(len(self.load)) - 2, 0) + (not self.must_serve)
        steps = TUNING.price_steps + int(TUNING.more_price_steps * tenfolds)
        for stage in TUNING.stages[: 1 if plain else None]:
            if self._must_hurry(meter):
                break
            instance = self._instance(*stage)
            prices = None if self._must_hurry(meter) else capacity_prices(instance, steps, meter)
            if prices is None or self._must_hurry(meter):
                break
            annealer = Annealer(instance, prices, rng, meter)
            slot = annealer.improve(annealer.priced if slot is None else slot, cycles)
        return slot

    def _least_worst(self, best: Assignment, effort: Effort, meter: Meter) -> Assignment:
        """Halve the radii between the worst travel of the nearest centers and that of `best`."""
        served = best.slot >= 0
        lowest = self.travel.min(axis=0)[served].max(initial=0) * self.must_serve
        radii = np.unique(self.travel[(self.travel >= lowest) & (self.travel < best.rank[3])])
        small = len(self.load) <= max(effort.proof_places, TUNING.beam_places)
        proved = best.proved
        for _ in range(len(radii) if small else TUNING.radii):
            if not len(radii) or meter.stop():
                break
            middle = len(radii) // 2
            narrower = replace(self, reach=radii[middle], aim=replace(self.aim, worst_first=False))
            found = narrower.solve(effort, meter)
            found = self.assignment(found.slot, found.proved)
            if found.rank < best.rank:
                best, radii = found, radii[radii < found.rank[3]]
            else:
                proved, radii = proved and found.proved, radii[middle + 1 :]
        return replace(best, proved=proved and not len(radii))


def _by_beam(
    instance: Instance,
    best: Solution | None,
    meter: Meter,
    widths: tuple[int, ...] = TUNING.beam_widths,
) -> tuple[Solution | None, bool]:
    """The best solution found, and whether it is proved that no feasible one is better."""
    rows = np.arange(len(instance.costs))
    prices = capacity_prices(instance, TUNING.beam_price_steps, meter)
    for width in widths:
        cutoff = np.inf if best is None else best.cutoff
        slot, complete = beam_search(instance, prices, cutoff, width, meter)
        if slot is not None and instance.solution(rows, slot).beats(best):
            best = instance.solution(rows, slot)
        if complete or meter.stop():
            break
    return best, complete
