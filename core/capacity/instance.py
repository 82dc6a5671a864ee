"""Single-source capacitated location as bare arrays, and its solutions."""

from __future__ import annotations

import itertools
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

#: A load may pass its limit by this share, so that rounding does not spoil an exact fit.
ROUNDING = 1e-12

_BLOCK = 50_000


@dataclass(frozen=True, eq=False)
class Solution:
    rows: np.ndarray  # the open rows
    slot: np.ndarray  # (places,): the position in `rows` of the one that serves each
    total: float
    #: The load above capacities, below least loads, and out of reach. 0 is feasible.
    violation: float

    def beats(self, other: Solution | None) -> bool:
        if other is None or self.violation != other.violation:
            return other is None or self.violation < other.violation
        return self.total < other.total - ROUNDING * abs(other.total)

    @property
    def cutoff(self) -> float:
        """The total that a better feasible solution must be under."""
        return np.inf if self.violation else self.total


@dataclass(frozen=True, eq=False)
class Instance:
    """Open some rows and give each place wholly to one, at the least total cost.

    With every row forced open, it is the generalized assignment problem. No cost is negative.
    """

    costs: np.ndarray  # (rows, places); `far` where a row cannot serve a place
    load: np.ndarray  # (places,)
    capacity: np.ndarray  # (rows,)
    min_load: np.ndarray  # (rows,), of an open row
    opening: np.ndarray  # (rows,)
    forced: np.ndarray  # (rows,): open in every solution
    #: (rows,), never falling. Rows of one site are its sizes, of which one at most is open.
    site: np.ndarray
    #: What each number of open rows adds, from 0 to the most; infinite for too few.
    by_count: np.ndarray
    #: More than the total of any feasible solution.
    far: float
    #: (rows,): at least `quota` of these are open. They have one size each.
    marked: np.ndarray
    quota: int = 0
    #: Whether the last row stands for no service. It is forced open, and holds any load.
    outlet: bool = False
    #: Only for relaxing, diving and placing: each row's kind (rows,), such as its size, and exactly
    #: how many rows of each kind (kinds,) are open.
    kind: np.ndarray | None = None
    counts: np.ndarray | None = None

    @cached_property
    def floor(self) -> np.ndarray:
        """(places,): the least that each can cost."""
        return self.costs.min(axis=0)

    @cached_property
    def unit(self) -> float:
        """A cost that is not negligible, for where there is no other scale."""
        return self.far / len(self.load) / 10

    @cached_property
    def has_sizes(self) -> bool:
        return bool((self.site[1:] == self.site[:-1]).any())

    @cached_property
    def integral(self) -> bool:
        """Whether every total is a whole number, so that a bound may be rounded up."""
        blocks = (self.costs[rows] for rows in self.blocks(_BLOCK))
        parts = itertools.chain((self.opening, self.by_count), blocks)
        return all((each == np.rint(each)).all() for each in parts)

    def blocks(self, size: int) -> list[np.ndarray]:
        """The rows, in runs that have about `size` costs."""
        count = len(self.costs)
        return np.array_split(np.arange(count), min(1 + self.costs.size // size, count))

    def allows(self, rows: np.ndarray) -> bool:
        """Whether exactly these rows may be open, their loads apart."""
        counted = 0 < len(rows) < len(self.by_count) and self.by_count[len(rows)] < np.inf
        distinct = len(np.unique(self.site[rows])) == len(rows)
        composed = not self.lacking(rows).any()
        return bool(counted and distinct and composed and self.marked[rows].sum() >= self.quota)

    def lacking(self, rows: np.ndarray) -> np.ndarray:
        """(kinds,): how many more of each must be open than are among some rows."""
        if self.kind is None or self.counts is None:
            return np.empty(0, int)
        return self.counts - np.bincount(self.kind[rows], minlength=len(self.counts))

    def room(self, rows: np.ndarray) -> float:
        """The capacity of these rows, and of the largest others that may be open with them."""
        more = len(self.by_count) - 1 - len(rows)
        largest = np.zeros(self.site[-1] + 1)
        largest[self.site[self._by_capacity]] = self.capacity[self._by_capacity]
        largest[self.site[rows]] = 0
        room = self.capacity[rows].sum()
        if (wanted := min(self.quota - int(self.marked[rows].sum()), more)) > 0:
            marked = self.site[self.marked]
            first = marked[np.argsort(-largest[marked])[:wanted]]
            room += largest[first].sum()
            largest[first] = 0
            more -= wanted
        return float(room + np.sort(largest)[::-1][: max(more, 0)].sum())

    def can_grow(self, rows: np.ndarray) -> bool:
        """Whether these rows may be open with others that, as far as is plain, hold the load."""
        more = len(self.by_count) - 1 - len(rows)
        if more < max(self.quota - self.marked[rows].sum(), 0) or (self.lacking(rows) < 0).any():
            return False
        distinct = np.bincount(self.site[rows]).max(initial=0) <= 1
        return bool(distinct and self.room(rows) >= self.load.sum() * (1 - ROUNDING))

    @cached_property
    def _by_capacity(self) -> np.ndarray:
        return self.capacity.argsort()

    def opened(self, rows: np.ndarray) -> Instance:
        """The assignment problem of some rows, in any order."""
        count = len(rows)
        return replace(
            self.among(rows),
            opening=np.zeros(count),
            forced=np.ones(count, dtype=bool),
            site=np.arange(count),
            quota=0,
            outlet=False,
            kind=None,
            by_count=np.append(np.full(count, np.inf), 0),
        )

    def solution(self, rows: np.ndarray, slot: np.ndarray) -> Solution:
        paid = self.costs[rows[slot], np.arange(len(slot))]
        used = np.bincount(slot, self.load, len(rows))
        violation = misfit(used, self.min_load[rows], self.capacity[rows]).sum()
        violation += (paid >= self.far).sum() * (self.load.max(initial=0) or 1)
        total = paid[paid < self.far].sum() + self.opening[rows].sum() + self.by_count[len(rows)]
        return Solution(rows, slot, float(total), float(violation))

    def among(self, rows: np.ndarray, places: np.ndarray | None = None) -> Instance:
        """With only some rows, which must be sorted; and perhaps only some places."""
        return replace(
            self,
            costs=self.costs[rows] if places is None else self.costs[np.ix_(rows, places)],
            load=self.load if places is None else self.load[places],
            capacity=self.capacity[rows],
            min_load=self.min_load[rows],
            opening=self.opening[rows],
            forced=self.forced[rows],
            site=self.site[rows],
            marked=self.marked[rows],
            kind=None if self.kind is None else self.kind[rows],
        )


def assignment_instance(
    costs: np.ndarray, load: np.ndarray, capacity: np.ndarray, min_load: np.ndarray
) -> Instance:
    """For centers that are all open. `costs` are infinite where a center cannot serve a place."""
    count = len(costs)
    costs, far = made_finite(costs, 0.0)
    by_count = np.append(np.full(count, np.inf), 0)
    everyone = np.ones(count, dtype=bool)
    opening, site = np.zeros(count), np.arange(count)
    return Instance(
        costs, load, capacity, min_load, opening, everyone, site, by_count, far, ~everyone
    )


def made_finite(costs: np.ndarray, besides: float) -> tuple[np.ndarray, float]:
    """Replace infinite costs, in place, by more than any total, which has `besides` as well."""
    barred = np.isinf(costs)
    costs[barred] = 0
    far = float(np.ceil(2 * (costs.max(axis=0, initial=0).sum() + besides))) or 1.0
    costs[barred] = far
    return costs, far


def misfit(used: np.ndarray, min_load: np.ndarray, capacity: np.ndarray) -> np.ndarray:
    """By how much each load is above its capacity or below its least."""
    return np.maximum(np.maximum(used - capacity, min_load - used), 0)
