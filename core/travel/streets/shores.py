"""Coastlines, which say what land a point is on: the way from a place to its road is walked."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from .network import groups

#: The most meters between two dots of a shore.
SPACING = 50

#: An extract cuts a continent's coast into open pieces, which are all taken for one land.
_MAINLAND = -1


@dataclass(frozen=True, eq=False)
class Shores:
    """Dots along the coasts. A point is on the land of the nearest, even if it is just offshore."""

    points: np.ndarray = field(default_factory=lambda: np.empty((0, 2)))
    land: np.ndarray = field(default_factory=lambda: np.empty(0, int))

    def __len__(self) -> int:
        return len(self.land)

    def as_array(self) -> np.ndarray:
        return np.column_stack([self.points, self.land])

    @classmethod
    def of_array(cls, values: np.ndarray) -> Shores:
        rows = values.reshape(-1, 3)
        return cls(rows[:, :2], rows[:, 2].astype(int))

    @cached_property
    def _tree(self) -> cKDTree:
        return cKDTree(self.points, balanced_tree=False)

    def land_of(self, points: np.ndarray) -> np.ndarray:
        return self.land[self._tree.query(points)[1]]

    def lie_between(self, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """(pairs,): whether two points are on different lands."""
        reach = np.hypot(*(ends - starts).T) + SPACING
        apart, dot = self._tree.query(starts, distance_upper_bound=reach.max(initial=0))
        rows = np.flatnonzero(apart <= reach)
        result = np.zeros(len(starts), bool)
        result[rows] = self.land[dot[rows]] != self.land_of(ends[rows])
        return result

    def meters_to(self, points: np.ndarray, lands: np.ndarray) -> np.ndarray:
        """From each point to the shore of one land each."""
        meters = np.empty(len(points))
        for land in np.unique(lands):
            own = cKDTree(self.points[self.land == land], balanced_tree=False)
            meters[lands == land] = own.query(points[lands == land])[0]
        return meters


def shores_of(coastlines: Sequence[np.ndarray]) -> Shores:
    """From lines (n, 2) that join end to end around each island."""
    if not coastlines:
        return Shores()
    ends = np.array([each[[0, -1]] for each in coastlines]).round(3) @ [1, 1j]
    node = np.unique(ends.ravel(), return_inverse=True)[1].reshape(-1, 2)
    ring = groups(node[:, 0], node[:, 1], node.max() + 1)
    is_open = np.bincount(ring, np.bincount(node.ravel()) % 2) > 0
    land = np.where(is_open[ring], _MAINLAND, ring)[node[:, 0]]
    dots = list(map(_dotted, coastlines))
    return Shores(np.vstack(dots), np.repeat(land, list(map(len, dots))))


def _dotted(line: np.ndarray) -> np.ndarray:
    along = np.append(0, np.hypot(*np.diff(line, axis=0).T).cumsum())
    at = np.linspace(0, along[-1], 2 + int(along[-1] / SPACING))
    return np.column_stack([np.interp(at, along, each) for each in line.T])
