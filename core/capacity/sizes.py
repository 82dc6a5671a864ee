"""Tables of sizes: arrays (sizes, 2) of a capacity and its cost."""

from __future__ import annotations

import numpy as np

from .instance import ROUNDING


def size_for(sizes: np.ndarray, load: np.ndarray) -> np.ndarray:
    """The row of the cheapest size that holds each load; of the largest where none does."""
    order = np.lexsort((sizes[:, 0], sizes[:, 1]))
    holds = np.asarray(load)[:, None] <= sizes[order, 0] * (1 + 2 * ROUNDING)
    return order[np.where(holds.any(axis=1), holds.argmax(axis=1), sizes[order, 0].argmax())]


def useful(sizes: np.ndarray, min_load: float) -> np.ndarray:
    """The sizes that can be the cheapest for some allowed load, the smallest first."""
    order = np.lexsort((sizes[:, 1], -sizes[:, 0]))
    cheapest = np.minimum.accumulate(sizes[order, 1])
    kept = (np.diff(cheapest, prepend=np.inf) < 0) & (sizes[order, 0] >= min_load)
    kept[0] = True
    return sizes[order[kept][::-1]]
