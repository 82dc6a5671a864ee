"""Swap search with tables of gains that are brought up to date only where a swap changed them.

After Resende and Werneck (2007), "A fast swap-based local search procedure for location problems",
Annals of Operations Research 150, with a row of each table for each open center.
"""

from __future__ import annotations

import numpy as np
from scipy.sparse import coo_matrix, csr_matrix
from scipy.sparse.csgraph import connected_components

from ...stop import Stop
from ..median import MedianProblem

#: Places are handled in blocks of about this many costs, which stay in the processor's cache.
_BLOCK = 200_000


class SwapSearch:
    def __init__(self, median: MedianProblem, stop: Stop) -> None:
        self.median = median
        self.stop = stop
        # Single precision only ranks the swaps. Each is checked in double before it is made.
        self._by_place = np.ascontiguousarray((median.costs - median.floor).T, dtype=np.float32)

    def descend(self, start: np.ndarray, jitter: np.ndarray | float = 0.0) -> np.ndarray:
        """A plan of the same size that no swap improves, with `jitter` added to opening costs."""
        k = len(start)
        if not 0 < k < len(self.median.costs):
            return start
        rows = self.begin(start, jitter)
        while not self.stop():
            change = self.changes()
            entering = change.argmin(axis=1)
            estimate = change[np.arange(k), entering]
            slots = np.argsort(estimate)[: np.count_nonzero(estimate < 0)]
            # One table serves several swaps, since most are far apart and each is checked.
            if not sum(self._swap_if_better(slot, entering[slot]) for slot in slots.tolist()):
                break
        return rows

    def begin(self, start: np.ndarray, jitter: np.ndarray | float = 0.0) -> np.ndarray:
        """Returns the open rows, which `swap` changes in place."""
        median = self.median
        k = len(start)
        self._open = rows = np.array(start)
        # (places, k + 2): the open centers' costs, and the fallback twice so that there are two.
        self._near = np.vstack([median.costs[rows], median.fallback, median.fallback]).T.copy()
        self._owner = np.zeros(len(self._near), int)
        self._first, self._second = np.zeros((2, len(self._near)))
        self._stale = np.ones(k + 1, dtype=bool)
        self._reassign(np.arange(len(self._near)))
        self._gain, self._loss = np.zeros((2, k + 1, len(median.costs)), np.float32)
        self._opening = median.opening + jitter
        self._rough_opening = self._opening.astype(np.float32)
        return rows

    @property
    def total(self) -> float:
        return float(self._first.sum() + self._opening[self._open].sum())

    def changes(self) -> np.ndarray:
        """(slots, rows): about what each swap adds to the total; infinite if it is not allowed."""
        quota, rows = self.median.quota, self._open
        self._tabulate(self._gain, self._loss)
        change_if_added = self._gain.sum(axis=0) + self._rough_opening
        change_if_added[rows] = np.inf
        change = self._loss[:-1] + change_if_added
        if quota.least:
            change[np.ix_(quota.needed(rows), ~quota.marked)] = np.inf
        change -= self._rough_opening[rows, None]
        return change

    def _reassign(self, places: np.ndarray) -> None:
        """Find the two nearest centers of some places again."""
        near = self._near[places]
        at = np.arange(len(places))
        owner = near.argmin(axis=1)
        self._stale[self._owner[places]] = self._stale[owner] = True
        self._owner[places] = owner
        self._first[places] = near[at, owner]
        near[at, owner] = np.inf
        self._second[places] = near.min(axis=1)

    def _tabulate(self, gain: np.ndarray, loss: np.ndarray) -> None:
        """Update the stale rows of two tables (slots + 1, candidates); the last is the fallback's.

        `gain` is the change for a slot's places if a candidate opens, never above 0. `loss` is what
        they then pay more if the slot's own center closes.
        """
        places = np.flatnonzero(self._stale[self._owner])
        places = places[np.argsort(self._owner[places], kind="stable")]
        gain[self._stale] = loss[self._stale] = 0
        self._stale[:] = False
        floor = self.median.floor
        step = max(1, _BLOCK // gain.shape[1])
        for start in range(0, len(places), step):
            some = places[start : start + step]
            first = (self._first[some] - floor[some]).astype(np.float32)[:, None]
            second = (self._second[some] - floor[some]).astype(np.float32)[:, None]
            slots, starts = np.unique(self._owner[some], return_index=True)
            sums = _summing(starts, len(some))
            costs = self._by_place[some]
            costs -= first
            gain[slots] += sums @ np.minimum(costs, 0)
            np.minimum(costs, second - first, out=costs)
            loss[slots] += sums @ np.maximum(costs, 0, out=costs)

    def _swap_if_better(self, slot: int, row: int) -> bool:
        median = self.median
        costs = median.costs[row]
        without = np.where(self._owner == slot, self._second, self._first)
        change = (np.minimum(without, costs) - self._first).sum()
        change = change + self._opening[row] - self._opening[self._open[slot]]
        if change >= -median.tolerance or row in self._open:
            return False
        if median.quota.least and median.quota.lacking(np.append(np.delete(self._open, slot), row)):
            return False
        self.swap(slot, row)
        return True

    def swap(self, slot: int, row: int) -> None:
        median = self.median
        costs = median.costs[row]
        touched = (self._near[:, slot] <= self._second) & (self._near[:, slot] < median.fallback)
        touched |= (costs < self._second) | (self._owner == slot)
        self._open[slot] = row
        self._near[:, slot] = costs
        self._stale[slot] = True
        self._reassign(np.flatnonzero(touched))


def _summing(starts: np.ndarray, count: int) -> csr_matrix:
    """The matrix that adds up runs of rows. Not BLAS, whose last digits depend on its threads."""
    pointers = np.append(starts, count).astype(np.int32)
    columns = np.arange(count, dtype=np.int32)
    return csr_matrix((np.ones(count, np.float32), columns, pointers), (len(starts), count))


def resized(
    median: MedianProblem, rows: np.ndarray, size: int, rng: np.random.Generator
) -> np.ndarray:
    """A plan with its least useful centers dropped, or with centers added where service is poor."""
    rows = np.array(rows, dtype=int)
    if median.quota.lacking(rows):
        rows = np.union1d(rows, np.flatnonzero(median.quota.marked))
    while len(rows) > size:
        costs = np.vstack([median.costs[rows], median.fallback])
        first, second = np.partition(costs, 1, axis=0)[:2]
        loss = np.bincount(costs.argmin(axis=0), second - first, len(costs))[:-1]
        loss[median.quota.needed(rows)] = np.inf
        rows = np.delete(rows, (loss - median.opening[rows]).argmin())
    served = median.served(rows)
    while len(rows) < size:
        need = (served - median.floor).cumsum()
        place = np.searchsorted(need, rng.random() * need[-1])
        costs = median.costs[:, place].copy()
        costs[rows] = np.inf
        rows = np.append(rows, rng.choice(np.flatnonzero(costs == costs.min())))
        np.minimum(served, median.costs[rows[-1]], out=served)
    return rows


def recombined(median: MedianProblem, own: np.ndarray, other: np.ndarray) -> np.ndarray:
    """`own`, with the other plan's centers in each region where they are better.

    Two good plans differ in regions that do not touch, so each region can be decided by itself.
    """
    differing = np.setxor1d(own, other)
    if not len(differing):
        return own
    own_node, own_cost = _serving(median, own, differing)
    other_node, other_cost = _serving(median, other, differing)
    count, region = _regions(own_node, other_node, len(differing))
    sign = np.where(np.isin(differing, other), 1, -1)
    node = np.maximum(own_node, other_node)
    affected = node >= 0
    change = np.bincount(region, sign * median.opening[differing], count)
    change += np.bincount(region[node[affected]], (other_cost - own_cost)[affected], count)
    growth = np.bincount(region, sign, count)
    taken = (growth == 0) & (change <= 0)
    # A region that gains a center is paired with one that loses one, to keep the size.
    order = np.argsort(change)
    for more, fewer in zip(order[growth[order] == 1], order[growth[order] == -1]):
        taken[[more, fewer]] = change[more] + change[fewer] <= 0
    return np.setxor1d(own, differing[taken[region]])


def _serving(
    median: MedianProblem, rows: np.ndarray, differing: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """(places,) twice: the position of each one's center in `differing`, or -1; and its cost."""
    costs = median.costs[rows]
    node = np.where(np.isin(rows, differing), np.searchsorted(differing, rows), -1)
    return node[costs.argmin(axis=0)], costs.min(axis=0)


def _regions(first: np.ndarray, second: np.ndarray, nodes: int) -> tuple[int, np.ndarray]:
    """The number of regions, and each node's. A place links its centers in the two plans."""
    linked = (first >= 0) & (second >= 0)
    links = np.ones(linked.sum(), bool), (first[linked], second[linked])
    return connected_components(coo_matrix(links, (nodes, nodes)), directed=False)
