"""Every non-dominated plan found so far."""

from __future__ import annotations

import numpy as np

from ..pareto import covers, nondominated
from .fitness import thin
from .scored import Scored, join

_BLOCK = 64


class Elite:
    """The non-dominated plans among those of least violation, one for each set of values."""

    def __init__(self, width: int, n_objectives: int) -> None:
        self.members = Scored(np.empty((0, width), int), np.empty((0, n_objectives)), np.empty(0))

    def offer(self, batch: Scored) -> int:
        """Take in the plans that belong, and return how many did."""
        if not len(batch):
            return 0
        least = batch.violation.min()
        if len(self.members) and least != self.members.violation[0]:
            if least > self.members.violation[0]:
                return 0
            self.members = self.members[:0]
        rest = np.flatnonzero(batch.violation == least)
        # Members from all along the front come first, and weed out most of a batch at once.
        stride = len(self.members) // _BLOCK + 1
        for start in range(stride):
            rest = rest[~covers(self.members.costs[start::stride], batch.costs[rest]).any(axis=0)]
            if not len(rest):
                return 0
        entrants = batch[rest[nondominated(batch.costs[rest])]]
        beaten = covers(entrants.costs, self.members.costs).any(axis=0)
        self.members = join(self.members[~beaten], entrants)
        return len(entrants)

    def cap(self, size: int) -> None:
        """Thin the members out once there are more than twice `size`."""
        if len(self.members) > 2 * size:
            self.members = self.members[thin(self.members.costs, size)]
