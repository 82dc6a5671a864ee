"""The nearest point of a road: for attaching places, and for closing gaps."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.spatial import cKDTree

from ...stop import Progress, silent
from ..paths.links import spread
from .network import Network

#: How many points are looked up at once.
_BATCH = 2048


class SegmentIndex:
    """Some segments of a network, found through points dotted along them."""

    def __init__(self, network: Network, segments: np.ndarray) -> None:
        self._points = network.points
        steps = self._points[segments + 1] - self._points[segments]
        lengths = np.hypot(*steps.T)
        spacing = max(lengths.mean(), 1e-6)
        counts = np.ceil(lengths / spacing).astype(int).clip(1)
        of, copy = spread(counts)
        shares = (copy + 0.5) / counts[of]
        self._segment = segments[of]
        self._tree = _tree(self._points[self._segment] + shares[:, None] * steps[of])
        #: No point of a segment is farther than this from one of its dots.
        self._slack = spacing / 2

    def _project(self, points: np.ndarray, segments: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """How far along each segment its nearest point is, and how far away."""
        step = self._points[segments + 1] - self._points[segments]
        to = points - self._points[segments]
        shares = ((to * step).sum(axis=-1) / (step**2).sum(axis=-1).clip(1e-18)).clip(0, 1)
        return shares, np.linalg.norm(to - shares[..., None] * step, axis=-1)

    def nearest(self, points: np.ndarray, progress: Progress = silent) -> list[np.ndarray]:
        """For each point (n, 2): the segment, the share of the way along it, and the distance."""
        found = [np.zeros(len(points), int), np.zeros(len(points)), np.zeros(len(points))]
        unsure = np.arange(len(points))
        count = 8
        while len(unsure):
            count = min(count, self._tree.n)
            again = []
            for rows in np.array_split(unsure, 1 + len(unsure) * count // 500_000):
                progress(0)
                apart, dots = (
                    np.reshape(x, (len(rows), count)) for x in self._tree.query(points[rows], count)
                )
                segments = self._segment[dots]
                shares, distances = self._project(points[rows, None], segments)
                best = np.arange(len(rows)), distances.argmin(axis=1)
                for result, values in zip(found, (segments, shares, distances)):
                    result[rows] = values[best]
                again.append(rows[apart[:, -1] ** 2 <= distances[best] ** 2 + self._slack**2])
            unsure = np.concatenate(again) if count < self._tree.n else unsure[:0]
            count = 4 * count
        return found

    def within(self, points: np.ndarray, reach: float) -> Iterator[tuple[np.ndarray, ...]]:
        """In batches, each point's row with the segments in reach, as `nearest` gives them."""
        for rows, dots in self._dots_near(points, reach + self._slack):
            segments = self._segment[dots]
            shares, distances = self._project(points[rows], segments)
            yield tuple(each[distances <= reach] for each in (rows, segments, shares, distances))

    def neighbors(self) -> Iterator[np.ndarray]:
        """In batches, pairs (2, n) of segments that may cross. A pair may come several times."""
        for rows, dots in self._dots_near(self._tree.data, 2 * self._slack * (1 + 1e-9)):
            pairs = self._segment[np.array([rows, dots])]
            yield pairs[:, pairs[0] < pairs[1]]

    def _dots_near(self, points: np.ndarray, reach: float) -> Iterator[tuple[np.ndarray, ...]]:
        for start in range(0, len(points), _BATCH):
            batch = _tree(points[start : start + _BATCH])
            pairs = batch.sparse_distance_matrix(self._tree, reach, output_type="ndarray")
            pairs = pairs[np.argsort(pairs["i"] * self._tree.n + pairs["j"])]
            yield start + pairs["i"], pairs["j"]

    def near_box(self, bounds: Sequence[float]) -> np.ndarray:
        """The segments that may enter a box."""
        middle = np.add(bounds[:2], bounds[2:]) / 2
        reach = np.subtract(bounds[2:], bounds[:2]) / 2 + self._slack
        dots = np.array(self._tree.query_ball_point(middle, reach.max(), p=np.inf), dtype=int)
        inside = (np.abs(self._tree.data[dots] - middle) <= reach).all(axis=1)
        return np.unique(self._segment[dots[inside]])

    def comes_within(self, segments: np.ndarray, reach: np.ndarray) -> np.ndarray:
        """Whether the ends or the middle of other segments are each within their `reach`."""
        start = self._points[segments]
        end = self._points[segments + 1]
        points = np.vstack([start, end, (start + end) / 2])
        reach = np.tile(reach, 3)
        outside = np.maximum(self._tree.mins - points, points - self._tree.maxes).max(axis=1)
        rows = np.flatnonzero(outside <= reach + self._slack)
        near = np.zeros(len(points), bool)
        near[rows] = self.nearest(points[rows])[2] <= reach[rows]
        return near.reshape(3, -1).any(axis=0)


def _tree(points: np.ndarray) -> cKDTree:
    return cKDTree(points, balanced_tree=False)
