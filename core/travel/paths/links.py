"""Lists of weighted links, and the joins that are made between them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_matrix

#: Costs are whole numbers of this many to the kilometer or minute. They then add up exactly, so
#: that a cost does not depend on the order of the search, and ties are ties.
TICKS = 1e9


class Links(NamedTuple):
    """Each array is (links,)."""

    tail: np.ndarray
    head: np.ndarray
    cost: np.ndarray

    def taken(self, rows: np.ndarray) -> Links:
        return Links(self.tail[rows], self.head[rows], self.cost[rows])

    def reversed(self) -> Links:
        return Links(self.head, self.tail, self.cost)

    def keys(self) -> np.ndarray:
        return (self.tail.astype(np.int64) << 32) + self.head

    def cheapest(self) -> np.ndarray:
        """The row of the cheapest link between each two vertices, by tail and then head."""
        return least_of_each(self.keys(), self.cost)

    def as_matrix(self, rows: int, columns: int) -> csr_matrix:
        """The links must be sorted by tail, with none repeated."""
        starts = np.append(0, np.bincount(self.tail, minlength=rows).cumsum()).astype(np.int32)
        return csr_matrix((self.cost, self.head.astype(np.int32), starts), (rows, columns))


def chained(some: Iterable[Links]) -> Links:
    nothing = Links(np.empty(0, int), np.empty(0, int), np.empty(0))
    return Links(*map(np.concatenate, zip(nothing, *some)))


def least_of_each(keys: np.ndarray, values: np.ndarray) -> np.ndarray:
    """For each distinct key, in rising order, the first row that has its least value."""
    if not len(keys):
        return np.empty(0, int)
    order = np.argsort(keys, kind="stable")
    is_first = np.append(True, np.diff(keys[order]) != 0)
    group = is_first.cumsum() - 1
    ordered = values[order]
    least = np.flatnonzero(ordered == np.minimum.reduceat(ordered, np.flatnonzero(is_first))[group])
    return order[least[np.diff(group[least], prepend=-1) != 0]]


def spread(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each row as often as its count, with the number of each copy from 0."""
    rows = np.repeat(np.arange(len(counts)), counts)
    return rows, np.arange(len(rows)) - (counts.cumsum() - counts)[rows]


def matches(wanted: np.ndarray, keys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """All pairs of equal rows of `wanted` and of `keys`, in the order of `wanted`."""
    order = np.argsort(keys, kind="stable")
    ordered = keys[order]
    first = np.searchsorted(ordered, wanted)
    rows, copy = spread(np.searchsorted(ordered, wanted, "right") - first)
    return rows, order[first[rows] + copy]
