"""The nearest point of a road: for attaching places, and for closing gaps."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy.spatial import cKDTree

from ..stop import Progress, silent
from .network import Network

#: The tolerances, in meters, that a diagnosis tries.
_LADDER = 0.1, 0.5, 1, 2, 5, 10, 15, 25, 50, 100, 250, 500, 1000


class SegmentIndex:
    """Some segments of a network, found through points dotted along them."""

    def __init__(self, network: Network, segments: np.ndarray) -> None:
        self._points = network.points
        steps = self._points[segments + 1] - self._points[segments]
        lengths = np.hypot(*steps.T)
        spacing = max(lengths.mean(), 1e-6)
        counts = np.ceil(lengths / spacing).astype(int).clip(1)
        of = np.repeat(np.arange(len(segments)), counts)
        shares = (np.arange(len(of)) - (counts.cumsum() - counts)[of] + 0.5) / counts[of]
        self._segment = segments[of]
        self._tree = cKDTree(self._points[self._segment] + shares[:, None] * steps[of])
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
        for start in range(0, len(points), 256):
            near = self._tree.query_ball_point(points[start : start + 256], reach + self._slack)
            rows = start + np.repeat(np.arange(len(near)), [len(each) for each in near])
            segments = self._segment[np.concatenate(near).astype(int)]
            shares, distances = self._project(points[rows], segments)
            yield tuple(each[distances <= reach] for each in (rows, segments, shares, distances))


def close_gaps(network: Network, tolerance: float, progress: Progress = silent) -> Network:
    """Join the end of a line to each other line within `tolerance`.

    A dead end joins any line. An end that already meets a line joins only other pieces of the
    network, or the end of a bridge would drop to the road below. Inner vertices join nothing.
    """
    if tolerance <= 0:
        return network
    ends = network.ends
    line = network.line
    node = network.node
    pieces = network.pieces()
    segment_ends = node[np.append(network.segments, network.segments + 1)]
    degree = np.bincount(segment_ends, minlength=len(pieces))
    links = []
    index = SegmentIndex(network, network.segments)
    for rows, segments, shares, gaps in index.within(network.points[ends], tolerance):
        progress(0)
        end = ends[rows]
        around = np.abs(network.along[segments] - network.along[end])
        around = np.minimum(around, np.abs(network.along[segments + 1] - network.along[end]))
        elsewhere = (line[segments] != line[end]) | (around > 3 * tolerance)
        other_piece = pieces[node[segments]] != pieces[node[end]]
        dead_end = degree[node[end]] == 1
        wanted = other_piece | (dead_end & elsewhere)
        # Of each pair of an end and a line, only the shortest gap is closed.
        order = np.flatnonzero(wanted)[np.argsort(gaps[wanted], kind="stable")]
        pair = end[order] * len(line) + line[segments[order]]
        order = order[np.unique(pair, return_index=True)[1]]
        links.append((end[order], segments[order], shares[order]))
    end, segments, shares = map(np.concatenate, zip(*links))
    # Splitting moves every vertex, so the ends are passed through it too.
    is_last = ~np.isin(end, network.segments)
    network, vertices = network.split(
        np.append(end - is_last, segments), np.append(is_last, shares)
    )
    return network.linked(*np.split(vertices, 2))


def helpful_tolerance(
    network: Network, tried: float, progress: Progress
) -> tuple[float, float] | None:
    """The least tolerance that connects about as much as any, with the share that it connects."""
    shares = {tried: network.connected_share()}
    for tolerance in _LADDER:
        # Wide tolerances among many lines take long, and join streets that do not meet.
        if tolerance > tried and (tolerance <= 100 or len(network.ends) < 5000):
            shares[tolerance] = close_gaps(network, tolerance, progress).connected_share()
            if shares[tolerance] >= 0.995:
                break
    good = min(key for key, share in shares.items() if share >= max(shares.values()) - 0.005)
    return None if good == tried else (good, shares[good])
