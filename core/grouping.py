"""How a large problem maps onto a small one: places in groups, and some of the candidates."""

from __future__ import annotations

import heapq
from dataclasses import dataclass

import numpy as np

from .stop import Stop, never


@dataclass(frozen=True, eq=False)
class Grouping:
    group: np.ndarray  # (places,)
    places: np.ndarray  # (groups,): the place that stands for each
    centers: np.ndarray  # the candidates kept, sorted

    def summed(self, values: np.ndarray) -> np.ndarray:
        return np.bincount(self.group, values, len(self.places))


def grouped(points: np.ndarray, weight: np.ndarray, count: int, stop: Stop = never) -> np.ndarray:
    """(points,): at most `count` compact groups, smallest where there is most weight.

    The group that would err most, as one point, is halved across its longest side again and again.
    """

    def entry(rows: np.ndarray) -> tuple[float, int, np.ndarray, np.ndarray]:
        offsets = points[rows] - weight[rows] @ points[rows] / weight[rows].sum()
        spread = weight[rows] @ np.abs(offsets)
        side = offsets[:, spread.argmax()] > 0
        return -spread.sum() if 0 < side.sum() < len(rows) else 0.0, rows[0], rows, side

    heap = [entry(np.arange(len(points)))]
    while len(heap) < count and heap[0][0] < 0 and not stop():
        _, _, rows, side = heapq.heappop(heap)
        for half in (rows[side], rows[~side]):
            heapq.heappush(heap, entry(half))
    group = np.empty(len(points), dtype=int)
    for number, (_, _, rows, _) in enumerate(heap):
        group[rows] = number
    return group
