"""How a batch of plans serves the demand: the figures that objectives are made of."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np
from scipy.sparse import csc_matrix

from .capacity.rules import Capacities
from .plans import PAD
from .travel.base import Travel

#: The most costs that a sum over the centers holds at once.
_BLOCK = 2_000_000


class ServiceRules(Protocol):
    """The part of a `Problem` that decides who is served from where. It describes each member.

    A problem holds objectives, and they read a service, so a service cannot import the problem.
    """

    @property
    def travel(self) -> Travel: ...
    @property
    def capacities(self) -> Capacities | None: ...
    @property
    def is_existing(self) -> np.ndarray: ...
    @property
    def closing_saves(self) -> np.ndarray | None: ...
    @property
    def radius(self) -> float: ...
    @property
    def reach(self) -> float: ...
    @property
    def serves_all(self) -> bool: ...
    @property
    def must_serve(self) -> bool: ...
    @property
    def matrix(self) -> np.ndarray | None: ...
    def costs(self, centers: np.ndarray) -> np.ndarray: ...


@dataclass(frozen=True, eq=False)
class Allocation:
    """Who serves each place in one plan."""

    center: np.ndarray  # (places,) candidate index, or -1 where unserved
    distance: np.ndarray  # (places,) to that center, else to the nearest; inf if unreachable


class Service:
    """Each figure is computed when an objective first asks for it.

    `plans` is a batch that includes the existing centers. A caller that already knows each
    place's cost to the nearest center passes it as `nearest`. With capacities, a batch of one plan
    may be given each place's `slot`, or -1.
    """

    def __init__(
        self,
        problem: ServiceRules,
        plans: np.ndarray,
        nearest: np.ndarray | None = None,
        slot: np.ndarray | None = None,
    ) -> None:
        self.problem = problem
        self.open = plans != PAD  # (plans, width)
        self.count = self.open.sum(axis=1)
        #: (plans, width); an empty slot repeats the first center, so that it can index arrays.
        self.centers = np.where(self.open, plans, np.where(self.open[:, :1], plans[:, :1], 0))
        self._nearest = nearest
        self._slot = slot

    def slot_costs(self, slot: int) -> np.ndarray:
        """(plans, places): travel from the center in one slot of each plan."""
        return self.problem.costs(self.centers[:, slot])

    @property
    def nearest(self) -> np.ndarray:
        """(plans, places): travel from the nearest center."""
        if self._nearest is None:
            self._nearest = self.slot_costs(0)
            for slot in range(1, int(self.count.max())):
                np.minimum(self._nearest, self.slot_costs(slot), out=self._nearest)
        return self._nearest

    @cached_property
    def _assigned(self) -> tuple[np.ndarray, np.ndarray, np.ndarray] | None:
        """With capacities: each place's slot (-1 if unserved) and travel; each plan's violation."""
        problem = self.problem
        parts = []
        if problem.capacities is None:
            return None
        for row, count in zip(self.centers, self.count):
            centers = row[:count]
            if self._slot is None:
                found = problem.capacities.assign(centers, problem)
                trips = problem.capacities.trips(centers, problem)
            else:
                travel = problem.costs(centers)
                found = problem.capacities.task(centers, travel, problem).assignment(self._slot)
                trips = travel[found.slot, np.arange(len(found.slot))]
            parts.append((found.slot, trips, problem.capacities.violation(centers, found)))
        slots, trips, violations = map(np.array, zip(*parts))
        return slots, trips, violations

    @cached_property
    def slot(self) -> np.ndarray:
        """(plans, places): the slot of the serving center. Ties go to the first candidate."""
        if self._assigned is not None:
            return self._assigned[0]
        result = np.zeros(self.nearest.shape, dtype=np.intp)
        for slot in reversed(range(int(self.count.max()))):
            result[self.slot_costs(slot) == self.nearest] = slot
        return result

    @cached_property
    def served(self) -> np.ndarray | None:
        """(plans, places), or None where the problem serves every place in every plan."""
        if self.problem.serves_all and self.count.all():
            return None
        return self.nearest <= self.problem.reach if self._assigned is None else self.slot >= 0

    @cached_property
    def distance(self) -> np.ndarray:
        """(plans, places): travel from the serving center; 0 where unserved."""
        trips = self.nearest if self._assigned is None else self._assigned[1]
        return trips if self.served is None else np.where(self.served, trips, 0)

    @property
    def violation(self) -> np.ndarray:
        """(plans,): how far each plan is from feasible, counted in places; 0 if it is."""
        result = np.zeros(len(self.count)) if self._assigned is None else self._assigned[2]
        if self.problem.must_serve and self.served is not None:
            return result + (~self.served).sum(axis=1)
        return result

    def over_open(self, value: Callable[[np.ndarray, np.ndarray], np.ndarray]) -> np.ndarray:
        """(plans, places): the sum over open centers of a `value` of some centers and their
        travel (centers, places)."""
        total = np.zeros(self.nearest.shape)
        centers, position = np.unique(self.centers[self.open], return_inverse=True)
        plans = np.nonzero(self.open)[0]
        has = csc_matrix((np.ones(len(plans)), (plans, position)), (len(total), len(centers)))
        step = max(_BLOCK // total.shape[1], 1)
        for start in range(0, len(centers), step):
            some = centers[start : start + step]
            total += has[:, start : start + step] @ value(some, self.problem.costs(some))
        return total

    def over_new_centers(self, values: np.ndarray) -> np.ndarray:
        """(plans,): the sum of `values` (candidates,) over the centers that are not existing."""
        new = self.open & ~self.problem.is_existing[self.centers]
        return np.where(new, values[self.centers], 0).sum(axis=1)

    def over_existing(self, values: np.ndarray) -> np.ndarray:
        """(plans,): the sum of `values` (candidates,) over the existing centers that are open."""
        staying = self.open & self.problem.is_existing[self.centers]
        return np.where(staying, values[self.centers], 0).sum(axis=1)

    def over_closed(self, values: np.ndarray) -> np.ndarray:
        """(plans,): the sum of `values` (candidates,) over the existing centers that are not."""
        existing = np.flatnonzero(self.problem.is_existing)
        plans, slots = np.nonzero(self.open & self.problem.is_existing[self.centers])
        closed = np.tile(values[existing], (len(self.count), 1))
        closed[plans, np.searchsorted(existing, self.centers[plans, slots])] = 0
        return closed.sum(axis=1)

    def over_served(self, weights: np.ndarray, values: np.ndarray | None = None) -> np.ndarray:
        """(plans,): the sum over served places of `weights` times `values` (plans, places)."""
        if self.served is not None:
            values = self.served * (1.0 if values is None else values)
        if values is None:
            return np.full(len(self.count), weights.sum())
        # Not BLAS: its last digits depend on a row's position and on the number of threads.
        return np.einsum("pt,t->p", values, weights)

    def allocation(self, plan: int = 0) -> Allocation:
        center = self.centers[plan, self.slot[plan]]
        if self.served is not None:
            center = np.where(self.served[plan], center, -1)
        return Allocation(center, np.where(center >= 0, self.distance[plan], self.nearest[plan]))
