"""A queue of the plans that just miss a front of two objectives, the nearest first.

Many plans of a front are two or three moves from any other, and are reached only through these.
"""

from __future__ import annotations

import heapq
from dataclasses import dataclass

import numpy as np

from ..elite import Elite


@dataclass(frozen=True)
class NearnessTuning:
    #: The greatest lag that is queued, and the most neighbors of one plan that are.
    most_lag: float = 8.0
    most_neighbors: int = 12


TUNING = NearnessTuning()


class NearFront:
    """A plan's *lag* is about the number of the front's plans that dominate it. Unlike a distance,
    that means the same where the front is steep and where it is flat."""

    def __init__(self, elite: Elite, rows: int) -> None:
        self._elite = elite
        self._rows = rows
        self._queue: list[tuple[float, bytes]] = []
        self._seen: set[bytes] = set()

    def __len__(self) -> int:
        return len(self._queue)

    def lags(self, costs: np.ndarray) -> np.ndarray:
        """(plans,); at most 0 for those of the front, and those that would join it."""
        front = self._elite.members.costs  # in order of the first cost
        last = len(front) - 1
        return _rank(costs[:, 0], front[:, 0]) + _rank(costs[:, 1], front[::-1, 1]) - last

    def nearest(self, costs: np.ndarray) -> np.ndarray:
        """The positions of those among some plans' costs that are worth queuing."""
        lags = self.lags(costs)
        near = np.flatnonzero(lags <= TUNING.most_lag)
        return near[np.argsort(lags[near], kind="stable")[: TUNING.most_neighbors]]

    def add(self, plans: np.ndarray, costs: np.ndarray) -> None:
        """Queue those of the plans (plans, rows) that are near and were not queued before."""
        lags = self.lags(costs)
        near = lags <= TUNING.most_lag
        for packed, lag in zip(np.packbits(plans[near], axis=1), lags[near].tolist()):
            if (key := packed.tobytes()) not in self._seen:
                self._seen.add(key)
                heapq.heappush(self._queue, (lag, key))

    def take(self) -> np.ndarray:
        """(rows,): the plan of least lag."""
        packed = np.frombuffer(heapq.heappop(self._queue)[1], np.uint8)
        return np.unpackbits(packed, count=self._rows).astype(bool)


def _rank(values: np.ndarray, rising: np.ndarray) -> np.ndarray:
    """Positions among some rising values, going on past the last at their mean spacing."""
    beyond = np.maximum(values - rising[-1], 0) * len(rising) / (np.ptp(rising) or 1)
    return np.interp(values, rising, np.arange(len(rising))) + beyond
