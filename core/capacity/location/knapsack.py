"""Many knapsacks at once, each with a least and a most load, and any real weights.

Dantzig's greedy solution is corrected by trying changes to the most doubtful items, a few more at a
time, as in Pisinger (1995), "An expanding-core algorithm for the exact 0-1 knapsack problem",
European Journal of Operational Research 87. A change to any later item loses at least its reduced
profit, which ends the search, or keeps the bound true where it is cut short.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...plans import every_subset

#: The core grows by this many items at a time.
_CHUNK = 5
_MOST_CHUNKS = 6
#: A loss that stands for infinity, which a product of matrices cannot take.
_NEVER = 1e150
#: (items, subsets): which items of a chunk each subset has.
_SUBSETS = every_subset(_CHUNK).T.astype(float, order="C")


class Packing(NamedTuple):
    #: (knapsacks,): no packing has more profit.
    bound: np.ndarray
    #: (knapsacks, items): how much of each item goes in. It is whole where the core settles it.
    taken: np.ndarray
    #: (knapsacks,): the profit of a unit of load at the margin; negative if the least load binds.
    price: np.ndarray
    #: How many states were looked at.
    states: int


def pack(
    profit: np.ndarray,
    weight: np.ndarray,
    least: np.ndarray,
    most: np.ndarray,
    states: int,
    tolerance: float = 0.0,
) -> Packing:
    """`profit` and `weight` are (knapsacks, items). Each goes on with at most so many `states`.

    With none, items may be split. One ends once its packing is within `tolerance` of its bound.
    """
    count, width = profit.shape
    each = np.arange(count)
    starts = each[:, None] * width
    ratio = profit / np.maximum(weight, 1e-100)
    order = (-ratio).argsort(axis=1) + starts
    filled = weight.take(order).cumsum(axis=1)
    wanted = np.einsum("ki,ki->k", weight, profit > 0)
    target = np.minimum(np.maximum(wanted, least), most)
    position = np.minimum((filled < target[:, None]).sum(axis=1), width - 1)
    critical = order[each, position]
    critical_weight = weight.take(critical)
    # Any price gives a true bound, so the odd cases may take 0.
    price = np.where((wanted != target) & (critical_weight > 0), ratio.take(critical), 0)
    reduced = profit - price[:, None] * weight
    reduced.put(critical[price != 0], 0)
    taken = (reduced > 0).astype(float)
    bound = np.einsum("ki,ki->k", reduced, taken) + price * np.where(price > 0, most, least)
    used = np.einsum("ki,ki->k", weight, taken)
    loss, whole, seen = np.zeros(count), np.zeros(count, dtype=bool), 0
    if states:
        room = least - used, most - used
        loss, whole, seen = _expand_core(reduced, weight, taken, room, price, states, tolerance)
    split = ~whole & (price != 0)
    share = (target - used)[split] / critical_weight[split]
    taken.put(critical[split], np.minimum(np.maximum(share, 0), 1))
    return Packing(bound - loss, taken, price, seen)


def _expand_core(
    reduced: np.ndarray,
    weight: np.ndarray,
    taken: np.ndarray,
    room: tuple[np.ndarray, np.ndarray],
    price: np.ndarray,
    states: int,
    tolerance: float,
) -> tuple[np.ndarray, np.ndarray, int]:
    """The least that each must lose against the greedy bound; where `taken` was made whole; and
    how many states were looked at.

    `room` is the least and the most load that may be added to `taken`.
    """
    count, width = reduced.shape
    size = min(-(-width // _CHUNK), _MOST_CHUNKS) * _CHUNK
    items, doubt, rate, least_doubt = _by_doubt(reduced, weight, size)
    inside = taken.take(items)
    swing = np.zeros((count, size))
    swing[:, : items.shape[1]] = weight.take(items) * (1 - 2 * inside)
    limit = np.where(price > 0, room[1], room[0])
    least_loss = np.full(count, _NEVER)
    unseen = np.full(count, _NEVER)
    best_changes = np.zeros(count, np.int64)
    # A state is a set of changed items, as bits, with the profit that they lose and their load.
    owner = np.arange(count)
    changes = np.zeros(count, np.int64)
    spent = added = np.zeros(count)
    seen = 0
    for first in range(0, size, _CHUNK):
        seen += len(owner)
        chunk = slice(first, first + _CHUNK)
        spent = spent[:, None] + (doubt[:, chunk] @ _SUBSETS)[owner]
        added = added[:, None] + (swing[:, chunk] @ _SUBSETS)[owner]
        slack = np.abs(limit[owner, None] - added)
        off = np.maximum(added - room[1][owner, None], room[0][owner, None] - added)
        loss = np.where(off > 0, np.inf, spent + np.abs(price[owner, None]) * slack)
        # To do better, later items must mend the misfit or take up the slack.
        mending = np.where(off > 0, off, slack * (price != 0)[owner, None])
        mending *= rate[owner, chunk.stop, None]
        hope = spent + np.maximum(mending, least_doubt[owner, chunk.stop, None])
        subset = loss.argmin(axis=1)
        loss = loss[np.arange(len(owner)), subset]
        better = np.flatnonzero(loss < least_loss[owner])
        better = better[(-loss[better]).argsort()]  # of an owner's states, the last written stays
        least_loss[owner[better]] = loss[better]
        best_changes[owner[better]] = changes[better] | subset[better] << first
        state, subset = np.nonzero(hope < least_loss[owner, None] - tolerance)
        cut = np.bincount(owner[state], minlength=count) > (states if chunk.stop < size else 0)
        dropped = cut[owner, None] | (hope >= least_loss[owner, None] - tolerance)
        starts = np.flatnonzero(np.diff(owner, prepend=-1))
        lowest = np.minimum.reduceat(np.where(dropped, hope, _NEVER).ravel(), starts << _CHUNK)
        unseen[owner[starts]] = np.minimum(unseen[owner[starts]], lowest)
        going = ~cut[owner[state]]
        state, subset = state[going], subset[going]
        if not len(state):
            break
        spent, added = spent[state, subset], added[state, subset]
        changes = changes[state] | subset << first
        owner = owner[state]
    changed = (best_changes[:, None] >> np.arange(items.shape[1]) & 1) > 0
    taken.put(items[changed], 1 - inside[changed])
    return np.minimum(least_loss, unseen), least_loss < _NEVER, seen


def _by_doubt(reduced: np.ndarray, weight: np.ndarray, size: int) -> list[np.ndarray]:
    """The `size` items whose change loses least for a unit of weight, as flat indices.

    Then (knapsacks, size + 1) three times: what each loses, what it loses for a unit of weight, and
    the least that it or any later one loses.
    """
    count, width = reduced.shape
    doubt = np.where(weight > 0, np.abs(reduced), _NEVER)  # changing the others cannot help
    rate = np.minimum(doubt / np.maximum(weight, 1e-100), _NEVER)
    items = rate.argsort(axis=1) + np.arange(count)[:, None] * width
    padded = np.full((3, count, max(width, size + 1)), _NEVER)
    padded[0, :, :width] = doubt.take(items)
    padded[1, :, :width] = rate.take(items)
    padded[2] = np.minimum.accumulate(padded[0, :, ::-1], axis=1)[:, ::-1]
    return [items[:, :size], *padded[:, :, : size + 1]]
