"""The whole front, where objectives want different allocations: every plan, in every way.

For each plan, each box between the plans found is shown to hold none of its allocations, or gives
one up. So the same centers may be on the front several times.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from ...capacity.allocation.limited import LimitedAllocation
from ...capacity.instance import ROUNDING
from ...capacity.meter import Meter
from ...capacity.sizes import useful
from ...models.capacities import SizedCost
from ...objectives import Additive, Spacing, WorstTravel, settled
from ...pareto import covers, nondominated, scaled
from ...plans import pack, unpack
from ...problem import Problem
from ...service import Service
from ..proof.boxes import Unexplored
from ..run import Run
from ..scored import Scored, score
from .screening import every_plan
from .working import capacities_in, shrunk, with_capacities

#: The plans that are compared with the boxes at a time.
_BLOCK = 500
#: Shares of the demand served that differ by less count as equal.
_MORE_SERVED = 1e-11


def can_exhaust(problem: Problem) -> bool:
    """Whether it is known how each objective depends on the allocation."""
    return all(isinstance(each, (Additive, WorstTravel, Spacing)) for each in problem.primary)


class Exhaustive:
    """Afterwards the elite must not be scored again, since a plan is more than its centers."""

    def __init__(self, run: Run, meter: Meter) -> None:
        self.run = run
        self.meter = meter
        self.problem = problem = run.problem
        self.capacities = capacities_in(problem)
        self._unlimited = with_capacities(problem, None)
        primary = list(enumerate(problem.primary))
        self._worst = [index for index, each in primary if isinstance(each, WorstTravel)]
        self._sums = {index: each for index, each in primary if isinstance(each, Additive)}
        self._boxes = Unexplored(run.found.bounds, len(problem.objectives))
        #: That of the plans in the elite; only where the most is to be served can it be above 0.
        self._violation = np.inf

    def search(self) -> bool:
        """Return whether the elite is proved to be the front."""
        problem, elite = self.problem, self.run.elite
        earlier = [np.union1d(unpack(plan), problem.fixed) for plan in elite.members.plans]
        slots = [self.capacities.assign(centers, problem).slot for centers in earlier]
        plans = itertools.chain([elite.members.plans], every_plan(problem))
        elite.members = elite.members[:0]
        if problem.must_serve:  # otherwise they may not serve all that they can
            for centers, slot in zip(earlier, slots):
                self._offer(centers, slot)
        for plan in self._hopeful(plans):
            centers = np.union1d(unpack(plan), problem.fixed)
            for capacity, base in self._sizings(centers):
                self._search_allocations(centers, capacity, base)
        finished = not self.run.stop()
        for centers, slot in () if finished else zip(earlier, slots):
            self._offer(centers, slot)
        elite.members = replace(elite.members, violation=0 * elite.members.violation)
        return finished

    def _hopeful(self, batches: Iterable[np.ndarray]) -> Iterator[np.ndarray]:
        """Until the stop: the plans that lie in a box if each place goes to its nearest center."""
        for plans in batches:
            hopes = np.full((len(plans), len(self.problem.objectives)), -np.inf)
            if self.problem.must_serve and len(plans):
                scored = score(self._unlimited, plans)
                scored = scored[scaled(scored.costs).sum(axis=1).argsort()]
                plans, hopes = (x[scored.violation == 0] for x in (scored.plans, scored.costs))
            for start in range(0, max(len(plans), 1), _BLOCK):
                block = slice(start, start + _BLOCK)
                if self.run.stop():
                    return
                hopeful = plans[block][self._lie_in(hopes[block]).any(axis=1)]
                yield from itertools.takewhile(lambda _: not self.run.stop(), hopeful)

    def _lie_in(self, costs: np.ndarray) -> np.ndarray:
        """(plans, boxes)"""
        primary = len(self.problem.primary)
        return covers(costs[:, :primary], self._boxes.upper[:, :primary])

    def _sizings(self, centers: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """For each choice of the kept centers' sizes: the capacities (centers,), and what the
        objectives (primary,) cost whatever the allocation."""
        problem, capacities = self.problem, self.capacities
        service = Service(self._unlimited, pack([centers]))
        base = np.zeros(len(problem.primary))
        for index, each in enumerate(problem.primary):
            if index not in self._worst:
                alone = replace(each, flat=None, rate=None) if isinstance(each, Additive) else each
                base[index] = each.sign * alone.evaluate(service)[0]
        capacity = capacities.limits(centers, problem.is_existing)[1]
        if capacities.sizes is None:
            yield capacity, base
            return
        sized = capacities.sized(centers, problem.is_existing)
        charged = np.array([isinstance(each, SizedCost) for each in problem.primary])
        table = useful(capacities.sizes, capacities.min_load)
        for choice in itertools.product(range(len(table)), repeat=sized.sum()):
            rooms, costs = table[list(choice)].T
            capacity[sized] = rooms * (1 + ROUNDING)
            yield capacity.copy(), base + charged * costs.sum()

    def _search_allocations(
        self, centers: np.ndarray, capacity: np.ndarray, base: np.ndarray
    ) -> None:
        problem = self.problem
        travel = problem.costs(centers)
        usable = travel <= problem.reach
        travel[~usable] = 0
        task = self._task(centers, travel, capacity)
        if not problem.must_serve:
            usable = np.vstack([usable, np.ones(problem.n_places, dtype=bool)])
            travel = np.vstack([travel, np.zeros(problem.n_places)])
        # A plan that serves more counts whatever it costs, so that is settled first.
        first = self.capacities.serve_most
        unserved = self._serve_most(centers, task, usable) if first else np.empty(0)
        if unserved is None or (hope := self._hope(task, usable, base)) is None:
            return
        if not first and (unserved := self._serve_most(centers, task, usable)) is None:
            return
        sums = list(self._sums)
        done = np.empty((0, len(problem.objectives)))
        while not self.run.stop():
            boxes = self._boxes.upper[self._lie_in(hope[None])[0]]
            boxes = boxes[~covers(boxes, done).any(axis=1)]
            if not len(boxes):
                return
            box = boxes[0]
            limits = np.append(np.minimum(box[sums], 1e300) - base[sums], unserved)
            slots = task.within(limits, usable & (travel <= box[self._worst].min(initial=np.inf)))
            for slot in slots[nondominated(task.sums(slots))]:
                self._offer(centers, slot)
            if (self._boxes.upper == box).all(axis=1).any():
                done = np.vstack([done, box])

    def _hope(
        self, task: LimitedAllocation, usable: np.ndarray, base: np.ndarray
    ) -> np.ndarray | None:
        """(primary,): the least that a plan can cost; None if that lies in no box."""
        hope = base.copy()
        hope[list(self._sums)] = -np.inf
        for row, index in enumerate(self._sums):
            hope[index] = base[index] + task.least(row, usable)
            if not self._lie_in(hope[None]).any():
                return None
        return hope

    def _task(
        self, centers: np.ndarray, travel: np.ndarray, capacity: np.ndarray
    ) -> LimitedAllocation:
        """Unless all must be served, a last center stands for none, and two more sums count who
        goes there: the demand, and the places that have none."""
        problem, capacities = self.problem, self.capacities
        costs = np.zeros((len(self._sums), *travel.shape))
        for own, each in zip(costs, self._sums.values()):
            if each.flat is not None:
                own += each.sign * each.flat
            if each.rate is not None:
                own += each.sign * each.rate * each.shaped(travel)
        min_load = capacities.limits(centers, problem.is_existing)[0]
        if not problem.must_serve:
            costs = np.pad(costs, [(0, 2), (0, 1), (0, 0)])
            costs[-2:, -1] = capacities.weight, capacities.weight == 0
            capacity = np.append(capacity, 2 * capacities.load.sum())
            min_load = np.append(min_load, 0)
        elif not len(costs):
            costs = np.zeros((1, *travel.shape))
        return LimitedAllocation(costs, capacities.load, min_load, capacity, self.meter)

    def _serve_most(
        self, centers: np.ndarray, task: LimitedAllocation, usable: np.ndarray
    ) -> np.ndarray | None:
        """The least limits of the task's sums that are no objectives; None if it cannot count."""
        count = len(self._sums)
        limits = np.full(len(task.costs), np.inf)
        if self.problem.must_serve:
            return limits[count:]
        limits[count] = self.capacities.most_unserved(self._violation)
        best = None
        for row, step in ((count, _MORE_SERVED * self.capacities.weight.sum()), (count + 1, 0.5)):
            while True:
                if best is not None:
                    limits[row] = task.sums(best[None])[0, row] - (step or 1)
                if not len(slots := task.within(limits, usable)):
                    break
                best = slots[task.sums(slots)[:, row].argmin()]
            if best is None or self.run.stop():
                return None
            limits[row] = task.sums(best[None])[0, row] + step / 4
        self._offer(centers, best)
        return limits[count:]

    def _offer(self, centers: np.ndarray, slot: np.ndarray) -> None:
        problem, elite = self.problem, self.run.elite
        slot = np.where(slot < len(centers), slot, -1)
        centers = shrunk(problem, centers, slot)
        service = Service(problem, pack([centers]), slot=slot)
        values = settled(np.array([each.evaluate(service)[0] for each in problem.objectives]))
        violation = service.violation[0]
        broken = violation >= 1 if self.capacities.serve_most else violation > 0
        if broken or violation > self._violation:
            return
        if violation < self._violation:
            self._violation = violation
            self._boxes = Unexplored(self.run.found.bounds, len(values))
        plan = pack([np.setdiff1d(centers, problem.fixed)], problem.max_new)
        scored = Scored(plan, (values * problem.signs)[None], service.violation)
        self.capacities.variants[tuple(centers.tolist()), tuple(values.tolist())] = slot
        self.run.found.note(replace(scored, violation=np.zeros(1)))
        elite.offer(scored)
        self._boxes.exclude(scored.costs[0])
        self._boxes.compact()
