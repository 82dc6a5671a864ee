"""The best allocation of a few places, by trying all that could still win, place by place.

It is a breadth-first branch and bound with the bound of the capacity prices. Where too many partial
allocations remain, it keeps the most promising, and is a beam search.
"""

from __future__ import annotations

import numpy as np

from ..instance import ROUNDING, Instance
from ..meter import Meter

#: What the overhead of one place counts for.
_PLACE_WORK = 8_000


def beam_search(
    instance: Instance, prices: np.ndarray, cutoff: float, width: int, meter: Meter
) -> tuple[np.ndarray | None, bool]:
    """The best slots (places,) found with a total under `cutoff`; and whether all were tried."""
    load, capacity, min_load = instance.load, instance.capacity, instance.min_load
    order = np.argsort(-load, kind="stable")
    remaining = np.append(load[order][::-1].cumsum()[-2::-1], 0) * (1 + ROUNDING)
    smallest = load.min(initial=np.inf, where=load > 0)
    reduced = instance.costs + prices[:, None] * load
    least = reduced.min(axis=0)
    regret = np.where(instance.costs < instance.far, reduced - least, np.inf)
    charged = prices * np.where(prices > 0, capacity, min_load)
    rounding = ROUNDING * (np.abs(least).sum() + np.abs(charged).sum())
    allowance = min(cutoff, instance.far) - least.sum() + charged.sum() + rounding
    used = np.zeros((1, len(prices)))
    spent = np.zeros(1)
    steps = []
    complete = True
    for place, rest in zip(order, remaining):
        fits = (used + load[place] <= capacity) & (spent[:, None] + regret[:, place] <= allowance)
        parent, center = np.nonzero(fits)
        spent = spent[parent] + regret[center, place]
        used = used[parent]
        used[np.arange(len(center)), center] += load[place]
        spare = capacity - used
        usable = np.where(spare >= smallest, np.minimum(spare, rest), 0)
        # A priced center that cannot be filled to its limit any more pays for the difference.
        bound = spent + (spare - usable) @ np.maximum(prices, 0)
        bound += np.maximum(used - min_load, 0) @ np.maximum(-prices, 0)
        alive = (bound <= allowance) & (usable.sum(axis=1) >= rest * (1 - 4 * ROUNDING))
        alive = np.flatnonzero(alive & (np.maximum(min_load - used, 0).sum(axis=1) <= rest))
        if len(alive) > width:
            alive = alive[np.lexsort((spent[alive], *used[alive].T))]
            alive = alive[np.append(True, np.diff(used[alive], axis=0).any(axis=1))]
            complete &= len(alive) <= width
            alive = alive[bound[alive].argsort(kind="stable")[:width]]
        meter.work += _PLACE_WORK + 4 * used.size
        if not len(alive):
            return None, complete
        used, spent = used[alive], spent[alive]
        steps.append((parent[alive], center[alive]))
    state = int((spent - used @ prices).argmin())
    slot = np.empty(len(load), int)
    for place, (parent, center) in zip(order[::-1], steps[::-1]):
        slot[place] = center[state]
        state = parent[state]
    return slot, complete
