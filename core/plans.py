"""Batches of plans as arrays.

A batch has shape (plans, width). Each row holds candidate indices in rising order, without
repeats, and is filled up with PAD, which sorts last.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

PAD = np.iinfo(np.int32).max


def pack(plans: Iterable[Sequence[int] | np.ndarray], width: int = 0) -> np.ndarray:
    """A batch of at least `width` columns from plans of any sizes."""
    listed = list(plans)
    batch = np.full((len(listed), max([width, *map(len, listed)])), PAD)
    for row, plan in zip(batch, listed):
        row[: len(plan)] = plan
    return tidy(batch)


def unpack(plan: np.ndarray) -> np.ndarray:
    """The centers of one row."""
    return plan[plan != PAD]


def sizes(batch: np.ndarray) -> np.ndarray:
    return (batch != PAD).sum(axis=1)


def tidy(batch: np.ndarray) -> np.ndarray:
    """The batch with every row sorted and its repeats dropped."""
    batch = np.sort(batch, axis=1)
    batch[:, 1:][batch[:, 1:] == batch[:, :-1]] = PAD
    batch.sort(axis=1)
    return batch


def every_subset(count: int) -> np.ndarray:
    """(2 ** count, count): whether each has each item. Item i is bit i of the row's number."""
    return (np.arange(2**count)[:, None] >> np.arange(count) & 1).astype(bool)
