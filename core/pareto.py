"""Dominance, scaling and choice over `costs`: (plans, objectives), all to be minimized."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

_BLOCK = 128


def covers(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """(first, second): whether a row of `first` is nowhere worse than a row of `second`."""
    result = first[:, 0, None] <= np.ascontiguousarray(second[:, 0])
    for column in range(1, first.shape[1]):
        result &= first[:, column, None] <= np.ascontiguousarray(second[:, column])
    return result


def dominates(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """(first, second): nowhere worse, and better somewhere."""
    return covers(first, second) & ~covers(second, first).T


def distinct(costs: np.ndarray) -> np.ndarray:
    """Indices of the first of each set of equal rows, in lexicographic order of the rows."""
    order = np.lexsort(costs.T[::-1])
    ordered = costs[order]
    fresh = np.ones(len(costs), dtype=bool)
    fresh[1:] = (ordered[1:] != ordered[:-1]).any(axis=1)
    return order[fresh]


def nondominated(costs: np.ndarray) -> np.ndarray:
    """Indices of the distinct rows that no row dominates, in lexicographic order."""
    rest = distinct(costs)
    if costs.shape[1] <= 2:
        last = costs[rest, -1]
        keep = np.ones(len(rest), dtype=bool)
        keep[1:] = last[1:] < np.minimum.accumulate(last)[:-1]
        return rest[keep]
    kept = [rest[:0]]
    while len(rest):  # in this order, only an earlier row can dominate
        head, rest = rest[:_BLOCK], rest[_BLOCK:]
        head = head[covers(costs[head], costs[head]).sum(axis=0) == 1]
        kept.append(head)
        rest = rest[~covers(costs[head], costs[rest]).any(axis=0)]
    return np.concatenate(kept)


def scaled(costs: np.ndarray) -> np.ndarray:
    """Each objective from 0 (best) to 1 (worst). A constant one is 0; infinity is worst."""
    finite = np.isfinite(costs)
    if not finite.all():
        worst = np.where(finite, costs, 0).max(axis=0)
        costs = np.where(finite, costs, worst + np.maximum(0.1 * np.abs(worst), 1))
    low = costs.min(axis=0)
    span = costs.max(axis=0) - low
    return (costs - low) / np.where(span > 0, span, 1)


def nearest_ideal(costs: np.ndarray, weights: Sequence[float] | None = None) -> int:
    """The row with the least weighted sum of squared scaled costs."""
    squares = scaled(costs) ** 2
    weighted = squares if weights is None else squares * np.asarray(weights, dtype=float)
    return int(np.lexsort((squares.sum(axis=1), weighted.sum(axis=1)))[0])
