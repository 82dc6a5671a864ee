"""The best allocation of a very few places, by dynamic programming over their subsets.

It needs no bound. That suits short capacity, where the price of leaving a place unserved is so far
above its travel that no bound tells two equally full allocations apart.
"""

from __future__ import annotations

import numpy as np

from ...plans import every_subset
from ..instance import Instance, misfit
from ..meter import Meter

#: What the overhead of one subset of one row counts for.
_SUBSET_WORK = 1_000


def best_by_subsets(instance: Instance, meter: Meter) -> np.ndarray | None:
    """The best slots (places,); None if none are feasible. Place i is bit i of a subset."""
    subsets = np.arange(2 ** len(instance.load), dtype=np.int32)
    has = every_subset(len(instance.load)).astype(float)
    # (rows, subsets): what it costs each row to serve exactly those places.
    own = instance.costs @ has.T
    unfit = misfit(has @ instance.load, instance.min_load[:, None], instance.capacity[:, None])
    own[(unfit > 0) | (own >= instance.far)] = np.inf
    # For the first row, the first two and so on: the least cost of serving each subset.
    least = [own[0]]
    for costs in own[1:-1]:
        least.append(_jointly(least[-1], costs, meter))
    slot, left = np.zeros(len(instance.load), int), subsets[-1]
    for row in range(len(own) - 1, 0, -1):
        parts = subsets[subsets & left == subsets]
        totals = least[row - 1][left ^ parts] + own[row, parts]
        if totals.min() == np.inf:
            return None
        taken = parts[totals.argmin()]
        slot[has[taken] > 0] = row
        left ^= taken
    return slot if own[0, left] < np.inf else None


def _jointly(first: np.ndarray, second: np.ndarray, meter: Meter) -> np.ndarray:
    """(subsets,): the least cost of splitting each between two servers that have these costs."""
    few, many = sorted((first, second), key=lambda costs: np.isfinite(costs).sum())
    others = np.flatnonzero(many < np.inf)
    result = np.full(len(first), np.inf)
    for part in np.flatnonzero(few < np.inf):
        rest = others[others & part == 0]
        whole = rest | part
        result[whole] = np.minimum(result[whole], many[rest] + few[part])
        meter.work += _SUBSET_WORK + len(others) / 4
    return result
