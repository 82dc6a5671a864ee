"""Boxes in the space of the objectives: all the costs up to one corner.

A plan is Pareto-optimal if the boxes just below it are empty. A front is complete if those between
its plans are. For their corners see Klamroth, Lacour and Vanderpooten (2015), "On the
representation of the search region in multi-objective optimization", European Journal of
Operational Research 245.
"""

from __future__ import annotations

import numpy as np

from ...pareto import covers
from .bounds import Bounds


class Boxes:
    """Boxes that shrink, so that no plan found lies in any."""

    def __init__(self, bounds: Bounds, upper: np.ndarray) -> None:
        self.bounds = bounds
        #: (boxes, objectives)
        self.upper = upper
        #: (boxes,): those that have not given way to others.
        self.current = np.ones(len(upper), dtype=bool)

    def exclude(self, costs: np.ndarray) -> list[tuple[int, int]]:
        """Leave out a plan. Returns pairs of a box that gave way and a new one inside it."""
        raise NotImplementedError


class Rivals(Boxes):
    """Each holds the plans that better one plan in one objective, its `axis`, by more than an
    `allowance`, which is a share of the cost."""

    def __init__(
        self, bounds: Bounds, plans: np.ndarray, axis: np.ndarray, allowance: float
    ) -> None:
        super().__init__(bounds, plans.copy())
        self._axis = axis
        self._allowance = allowance
        each = np.arange(len(plans))
        self.upper[each, axis] = self._below(plans)[each, axis]

    def _below(self, costs: np.ndarray) -> np.ndarray:
        size = np.abs(np.where(np.isfinite(costs), costs, 0))
        return np.minimum(self.bounds.below(costs), costs - self._allowance * size)

    def exclude(self, costs: np.ndarray) -> list[tuple[int, int]]:
        hit = np.flatnonzero((costs <= self.upper).all(axis=1))
        self.upper[hit, self._axis[hit]] = self._below(costs)[self._axis[hit]]
        return []


class Unexplored(Boxes):
    """Together they hold every plan that no plan found matches or dominates."""

    def __init__(self, bounds: Bounds, objectives: int) -> None:
        super().__init__(bounds, np.full((1, objectives), np.inf))

    def exclude(self, costs: np.ndarray) -> list[tuple[int, int]]:
        hit = np.flatnonzero(covers(costs[None], self.upper)[0] & self.current)
        if not len(hit):
            return []
        self.current[hit] = False
        axes = np.tile(self.bounds.deciding, len(hit))
        parents = np.repeat(hit, len(self.bounds.deciding))
        parts = self.upper[parents]
        parts[np.arange(len(parts)), axes] = self.bounds.below(costs)[axes]
        within = covers(parts, parts)
        within &= ~within.T | np.tri(len(parts), k=-1, dtype=bool)  # of equals, the first stays
        near = self.current & covers(parts.min(axis=0)[None], self.upper)[0]
        needed = ~within.any(axis=1) & ~covers(parts, self.upper[near]).any(axis=1)
        first = len(self.upper)
        self.upper = np.vstack([self.upper, parts[needed]])
        self.current = np.append(self.current, np.ones(needed.sum(), dtype=bool))
        return list(zip(parents[needed].tolist(), range(first, len(self.upper))))

    def compact(self) -> None:
        """Forget the boxes that gave way, which changes the others' positions."""
        self.upper = self.upper[self.current]
        self.current = self.current[self.current]
