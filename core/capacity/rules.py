"""The limits on what centers serve, and the best allocation known for each plan."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Optional, Protocol

import numpy as np

from ..grouping import Grouping
from ..stop import Stop, never
from ..travel.base import Travel
from .allocation.task import THOROUGH, Aim, Assignment, Effort, Task
from .instance import ROUNDING
from .meter import Meter
from .sizes import size_for

#: Allocations, by the `key` of their plans.
Key = tuple[bytes, float, bool, Optional[Travel]]
Known = dict[Key, Assignment]

#: No more allocations than this keep their trips.
_MOST_TRIPS = 500


class AllocationRules(Protocol):
    """The part of a `Problem` that an allocation depends on."""

    @property
    def is_existing(self) -> np.ndarray: ...
    @property
    def reach(self) -> float: ...
    @property
    def must_serve(self) -> bool: ...
    @property
    def travel(self) -> Travel: ...
    @property
    def matrix(self) -> np.ndarray | None: ...
    def costs(self, centers: np.ndarray) -> np.ndarray: ...


@dataclass(frozen=True, eq=False)
class Capacities:
    capacity: np.ndarray  # (candidates,); infinite for no limit
    load: np.ndarray  # (places,)
    weight: np.ndarray  # (places,): the demand of each
    #: Of a new center.
    min_load: float = 0.0
    #: (sizes, 2): a capacity and its cost. A new center takes the cheapest that holds its load.
    sizes: np.ndarray | None = None
    #: By default, the least travel by `weight`.
    aim: Aim | None = None

    # The rest is set only on the copy that a search works on.
    private: bool = False
    effort: Effort = THOROUGH
    stop: Stop = never
    #: (candidates,): where each size of a site is a candidate of its own, that site; else -1.
    site: np.ndarray | None = None
    #: Whether a plan that serves more demand beats any that serves less.
    serve_most: bool = False
    #: Shares of demand unserved are then rounded up to the first of these, plus whole steps.
    unserved_steps: tuple[float, float] = (0.0, 1e-12)
    #: Whether a plan must serve some demand, where any may go unserved.
    serve_some: bool = False

    known: Known = field(default_factory=dict, init=False)
    #: Slots (places,) that a proof chose in place of those known, by the plan's centers and values.
    variants: dict[tuple[tuple[int, ...], tuple[float, ...]], np.ndarray] = field(
        default_factory=dict, init=False
    )

    def limits(self, centers: np.ndarray, is_existing: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """(centers,) twice: the least and the most load, finite and with room for rounding."""
        capacity = self.capacity[centers]
        if self.sizes is not None:
            capacity = np.where(self.sized(centers, is_existing), self.sizes[:, 0].max(), capacity)
        capacity = np.minimum(capacity, max(self.load.sum(), self.min_load))
        return self.min_load * (1 - ROUNDING) * ~is_existing[centers], capacity * (1 + ROUNDING)

    def sized(self, centers: np.ndarray, is_existing: np.ndarray) -> np.ndarray:
        """Whether each of some centers has a size that follows from its load."""
        open_ended = True if self.site is None else self.site[centers] < 0
        return ~is_existing[centers] & open_ended & (self.sizes is not None)

    def size_costs(self, centers: np.ndarray, slot: np.ndarray, is_existing: np.ndarray) -> float:
        """What the sizes cost that an allocation needs."""
        if self.sizes is None:
            return 0.0
        used = np.bincount(slot + 1, self.load, len(centers) + 1)[1:]
        rows = size_for(self.sizes, used[self.sized(centers, is_existing)])
        return float(self.sizes[rows, 1].sum())

    def repeats(self, centers: np.ndarray) -> int:
        """How many of some centers are a further size of a site that is among them already."""
        if self.site is None:
            return 0
        sites = self.site[centers]
        return int((sites >= 0).sum() - len(np.unique(sites[sites >= 0])))

    def violation(self, centers: np.ndarray, found: Assignment) -> float:
        """How far an allocation is from its limits, counted in places; 0 if it keeps them.

        With `serve_most` it is at least 1 if it does not; and demand unserved adds less than that.
        """
        broken = found.violation / (self.load.mean() or 1) + self.repeats(centers)
        broken += self.serve_some and not self.weight[found.slot >= 0].any()
        if not self.serve_most:
            return broken
        unserved = self.weight[found.slot < 0].sum() / (self.weight.sum() or 1)
        start, step = self.unserved_steps
        rounded = start + step * np.ceil((unserved - start) / step - 0.001)
        return broken + (broken > 0) + max(float(rounded), 0) / 2

    def most_unserved(self, violation: float) -> float:
        """The demand that a plan may leave unserved, and have no more than some `violation`."""
        share = 2 * violation + 0.002 * self.unserved_steps[1] if self.serve_most else 1
        return min(share + ROUNDING, 1 + ROUNDING) * float(self.weight.sum())

    def task(self, centers: np.ndarray, travel: np.ndarray, rules: AllocationRules) -> Task:
        min_load, capacity = self.limits(centers, rules.is_existing)
        aim = self.aim or Aim(self.weight)
        return Task(
            travel, rules.reach, rules.must_serve, capacity, min_load, self.load, self.weight, aim
        )

    def key(self, centers: np.ndarray, rules: AllocationRules) -> Key:
        """What an allocation is known by. Problems that differ in travel or rules may share limits,
        unless those are `private`."""
        marked = np.where(rules.is_existing[centers], -1 - centers, centers).astype(np.int32)
        travel = None if self.private else rules.travel
        return marked.tobytes(), rules.reach, rules.must_serve, travel

    def assign(self, centers: np.ndarray, rules: AllocationRules) -> Assignment:
        """The allocation of a plan. It stays until bettered."""
        known = self.known.get(self.key(centers, rules))
        return known or self.improve(
            centers, rules.costs(centers), rules, self.effort, Meter(self.stop)
        )

    def trips(self, centers: np.ndarray, rules: AllocationRules) -> np.ndarray:
        """(places,): the travel of each in that allocation; 0 if unserved."""
        found = self.assign(centers, rules)
        if found.trips is not None:
            return found.trips
        places = np.arange(len(self.load))
        matrix = rules.matrix
        if matrix is None:
            return np.where(found.slot < 0, 0, rules.costs(centers)[found.slot, places])
        return np.where(found.slot < 0, 0, matrix[centers[found.slot], places])

    def remember(self, centers: np.ndarray, found: Assignment, rules: AllocationRules) -> None:
        """Keep an allocation of a plan, unless a better one is known."""
        if rules.matrix is not None or len(self.known) >= _MOST_TRIPS:
            found = replace(found, trips=None)
        learn(self.known, {self.key(centers, rules): found})

    def improve(
        self,
        centers: np.ndarray,
        travel: np.ndarray,
        rules: AllocationRules,
        effort: Effort,
        meter: Meter,
        start: np.ndarray | None = None,
    ) -> Assignment:
        """With travel (centers, places), search on from what is known, or the slots of `start`."""
        key = self.key(centers, rules)
        task = self.task(centers, travel, rules)
        if start is not None:
            self.remember(centers, task.assignment(start), rules)
        known = self.known.get(key)
        if self.repeats(centers):
            self.remember(centers, task.solve(Effort(0), Meter(lambda: True)), rules)
        elif known is None or not known.proved:
            start = None if known is None or known.hurried else known.slot
            self.remember(centers, task.solve(effort, meter, start), rules)
        return self.known[key]

    def coarsened(self, grouping: Grouping) -> Capacities:
        """For grouped places and fewer candidates."""
        return replace(
            self,
            capacity=self.capacity[grouping.centers],
            load=grouping.summed(self.load),
            weight=grouping.summed(self.weight),
            aim=self.aim and replace(self.aim, rate=grouping.summed(self.aim.rate)),
            site=None if self.site is None else self.site[grouping.centers],
        )


def learn(known: Known, found: Known) -> None:
    """Keep the better allocation of each plan."""
    for key, assignment in found.items():
        before = known.get(key, assignment)
        best = assignment if assignment.rank < before.rank else before
        known[key] = replace(best, proved=before.proved or assignment.proved)
