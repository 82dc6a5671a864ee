"""Every non-dominated plan found so far."""

from __future__ import annotations

import numpy as np

from ..pareto import covers, nondominated
from .scored import Scored, join

_BLOCK = 64


class Elite:
    """The non-dominated plans among those of least violation, one for each set of values."""

    def __init__(self, width: int, n_objectives: int, n_primary: int) -> None:
        self.members = Scored(np.empty((0, width), int), np.empty((0, n_objectives)), np.empty(0))
        self._primary = np.s_[:, :n_primary]

    def would_take(self, costs: np.ndarray) -> np.ndarray:
        """(plans,): whether no member matches or dominates each of some feasible plans."""
        own, offered = self.members.costs[self._primary], costs[self._primary]
        if own.shape[1] <= 2:  # the members are then in order
            before = np.searchsorted(own[:, 0], offered[:, 0], side="right")
            return (before == 0) | (own[before - 1, -1] > offered[:, -1])
        taken = np.zeros(len(costs), dtype=bool)
        taken[_uncovered(own, offered, np.arange(len(costs)))] = True
        return taken

    def offer(self, batch: Scored) -> None:
        """Take in the plans that belong."""
        if not len(batch):
            return
        least = batch.violation.min()
        if len(self.members) and least != self.members.violation[0]:
            if least > self.members.violation[0]:
                return
            self.members = self.members[:0]
        rest = np.flatnonzero(batch.violation == least)
        own = self.members.costs[self._primary]
        offered = batch.costs[self._primary]
        if own.shape[1] <= 2:
            pool = join(self.members, batch[rest])
            kept = nondominated(pool.costs[self._primary])
            self.members = pool[kept]
            return
        rest = _uncovered(own, offered, rest)
        if not len(rest):
            return
        rest = rest[nondominated(offered[rest])]
        self.members = join(self.members[~covers(offered[rest], own).any(axis=0)], batch[rest])


def _uncovered(own: np.ndarray, offered: np.ndarray, rest: np.ndarray) -> np.ndarray:
    """Members from all along the front come first, and weed out most of a batch at once."""
    stride = len(own) // _BLOCK + 1
    for start in range(stride):
        if len(rest) * len(own) < _BLOCK**3 // 8:
            return rest[~covers(own, offered[rest]).any(axis=0)]
        rest = rest[~covers(own[start::stride], offered[rest]).any(axis=0)]
    return rest
