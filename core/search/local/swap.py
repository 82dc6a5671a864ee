"""Swap search with tables of gains that are brought up to date only where a swap changed them.

After Resende and Werneck, with a row of each table for each open center.
"""

from __future__ import annotations

import numpy as np
from scipy.sparse import coo_matrix, csr_matrix
from scipy.sparse.csgraph import connected_components

from ...stop import Stop
from ..terms import Median

#: Places are handled in blocks of about this many costs, which stay in the processor's cache.
_BLOCK = 200_000


class Swapper:
    def __init__(self, median: Median, stop: Stop) -> None:
        self.median, self.stop = median, stop
        # Single precision only ranks the swaps. Each is checked in double before it is made.
        self._by_place = np.ascontiguousarray((median.costs - median.floor).T, dtype=np.float32)

    def descend(self, start: np.ndarray, jitter: np.ndarray | float = 0.0) -> np.ndarray:
        """A plan of the same size that no swap improves, with `jitter` added to opening costs."""
        median, k = self.median, len(start)
        if not 0 < k < len(median.costs):
            return start
        self._open = rows = np.array(start)
        # (places, k + 2): the open centers' costs, then the fallback twice so that two always
        # exist.
        self._near = np.vstack([median.costs[rows], median.fallback, median.fallback]).T.copy()
        self._owner = np.zeros(len(self._near), int)
        self._first, self._second = np.zeros((2, len(self._near)))
        self._stale = np.ones(k + 1, dtype=bool)
        self._settle(np.arange(len(self._near)))
        gain, extra = np.zeros((2, k + 1, len(median.costs)), np.float32)
        self._opening = median.opening + jitter
        opening = self._opening.astype(np.float32)
        while not self.stop():
            self._tabulate(gain, extra)
            entering = gain.sum(axis=0) + opening
            entering[rows] = np.inf
            change = extra[:k] + entering
            best = change.argmin(axis=1)
            promise = change[np.arange(k), best] - opening[rows]
            slots = np.argsort(promise)[: np.count_nonzero(promise < 0)]
            if not sum(self._try(slot, best[slot]) for slot in slots.tolist()):
                break
        return rows

    def _settle(self, places: np.ndarray) -> None:
        """Find the two nearest centers of some places again."""
        near, at = self._near[places], np.arange(len(places))
        owner = near.argmin(axis=1)
        self._stale[self._owner[places]] = self._stale[owner] = True
        self._owner[places], self._first[places] = owner, near[at, owner]
        near[at, owner] = np.inf
        self._second[places] = near.min(axis=1)

    def _tabulate(self, gain: np.ndarray, extra: np.ndarray) -> None:
        """By center: what its places gain from each candidate, and lose if it closes."""
        places = np.flatnonzero(self._stale[self._owner])
        places = places[np.argsort(self._owner[places], kind="stable")]
        gain[self._stale] = extra[self._stale] = 0
        self._stale[:] = False
        floor, step = self.median.floor, max(1, _BLOCK // gain.shape[1])
        for start in range(0, len(places), step):
            some = places[start : start + step]
            first, second = (
                (x[some] - floor[some]).astype(np.float32)[:, None]
                for x in (self._first, self._second)
            )
            slots, starts = np.unique(self._owner[some], return_index=True)
            sums = _summing(starts, len(some))
            costs = self._by_place[some]
            costs -= first
            gain[slots] += sums @ np.minimum(costs, 0)
            extra[slots] += sums @ np.maximum(
                np.minimum(costs, second - first, out=costs), 0, out=costs
            )

    def _try(self, slot: int, row: int) -> bool:
        median = self.median
        costs = median.costs[row]
        without = np.where(self._owner == slot, self._second, self._first)
        change = (np.minimum(without, costs) - self._first).sum()
        if (
            change + self._opening[row] - self._opening[self._open[slot]] >= -median.noise
            or row in self._open
        ):
            return False
        touched = (self._near[:, slot] <= self._second) & (self._near[:, slot] < median.fallback)
        touched |= (costs < self._second) | (self._owner == slot)
        self._open[slot], self._near[:, slot] = row, costs
        self._stale[slot] = True
        self._settle(np.flatnonzero(touched))
        return True


def _summing(starts: np.ndarray, count: int) -> csr_matrix:
    """The matrix that adds up runs of rows. Not BLAS, whose last digits depend on its threads."""
    pointers = np.append(starts, count).astype(np.int32)
    columns = np.arange(count, dtype=np.int32)
    return csr_matrix((np.ones(count, np.float32), columns, pointers), (len(starts), count))


def resized(median: Median, rows: np.ndarray, size: int, rng: np.random.Generator) -> np.ndarray:
    """A plan with its least useful centers dropped, or with centers added where service is poor."""
    rows = np.array(rows, dtype=int)
    while len(rows) > size:
        costs = np.vstack([median.costs[rows], median.fallback])
        first, second = np.partition(costs, 1, axis=0)[:2]
        loss = np.bincount(costs.argmin(axis=0), second - first, len(costs))[:-1]
        rows = np.delete(rows, (loss - median.opening[rows]).argmin())
    served = np.vstack([median.costs[rows], median.fallback]).min(axis=0)
    while len(rows) < size:
        need = (served - median.floor).cumsum()
        place = np.searchsorted(need, rng.random() * need[-1])
        costs = median.costs[:, place].copy()
        costs[rows] = np.inf
        rows = np.append(rows, rng.choice(np.flatnonzero(costs == costs.min())))
        np.minimum(served, median.costs[rows[-1]], out=served)
    return rows


def recombined(median: Median, own: np.ndarray, other: np.ndarray) -> np.ndarray:
    """`own`, with the other plan's centers in each region where they are better.

    Two good plans differ in regions that do not touch, so each region can be decided by itself.
    """
    differing = np.setxor1d(own, other)
    if not len(differing):
        return own
    sides = []
    for rows in (own, other):
        costs = median.costs[rows]
        node = np.where(np.isin(rows, differing), np.searchsorted(differing, rows), -1)
        sides.append((node[costs.argmin(axis=0)], costs.min(axis=0)))
    (a, old), (b, new) = sides
    linked = (a >= 0) & (b >= 0)
    links = coo_matrix((np.ones(linked.sum(), bool), (a[linked], b[linked])), (len(differing),) * 2)
    count, region = connected_components(links, directed=False)
    sign, node = np.where(np.isin(differing, other), 1, -1), np.maximum(a, b)
    change = np.bincount(region, sign * median.opening[differing], count)
    change += np.bincount(region[node[node >= 0]], (new - old)[node >= 0], count)
    growth = np.bincount(region, sign, count)
    taken = (growth == 0) & (change <= 0)
    order = np.argsort(change)
    for more, fewer in zip(order[growth[order] == 1], order[growth[order] == -1]):
        taken[[more, fewer]] = change[more] + change[fewer] <= 0
    return np.setxor1d(own, differing[taken[region]])
