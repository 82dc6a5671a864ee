"""Exact sums of a raster's pixels over polygons, whether those are larger than a pixel or smaller.

By Green's theorem the sum inside a ring is one over its edges: each piece of an edge adds all that
lies to its left in its row of pixels, with the sign of its direction. Two cells that share an edge
cancel along it, so a total is kept, and the work grows only with the length of the outlines.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .lattice import cut

#: About the most pieces of edges that are held at once.
_BATCH = 200_000


@dataclass(frozen=True, eq=False)
class Outlines:
    """Closed rings end to end, in columns and rows. A hole runs against its shell."""

    points: np.ndarray  # (points, 2)
    lengths: np.ndarray  # (rings,)
    owner: np.ndarray  # (rings,): the polygon that each belongs to
    polygons: int
    #: So many rings at the end are repeats of others, a world away.
    copies: int = 0

    @cached_property
    def _first(self) -> np.ndarray:
        return self.lengths.cumsum() - self.lengths

    @cached_property
    def _box(self) -> tuple[np.ndarray, np.ndarray]:
        """(rings, 2) each: the least and the greatest position."""
        low = np.minimum.reduceat(self.points, self._first)
        return low, np.maximum.reduceat(self.points, self._first)

    def _vertices(self, rings: np.ndarray, less: int = 0) -> tuple[np.ndarray, np.ndarray]:
        """The ring and the row of each point of some rings, but for the last `less` of each."""
        counts = self.lengths[rings] - less
        offset = np.repeat(self._first[rings] - counts.cumsum() + counts, counts)
        return np.repeat(rings, counts), offset + np.arange(counts.sum())

    def wrapped(self, world: float) -> Outlines:
        """With each ring that spans the edge of a map `world` columns wide drawn at both edges."""
        low, high = self._box
        rings = np.flatnonzero(high[:, 0] - low[:, 0] > world / 2)
        if not world or not len(rings):
            return self
        ring, rows = self._vertices(rings)
        points = self.points.copy()
        points[rows, 0] -= world * (points[rows, 0] > low[ring, 0] + world / 2)
        return Outlines(
            np.vstack([points, points[rows] + [world, 0]]),
            np.append(self.lengths, self.lengths[rings]),
            np.append(self.owner, self.owner[rings]),
            self.polygons,
            len(rings),
        )

    def areas(self) -> np.ndarray:
        """(polygons,) in pixels, with the sign that `add_sums` gives to what is inside."""
        areas = np.zeros(len(self.owner) - self.copies)
        for rings in np.array_split(np.arange(len(areas)), 1 + len(self.points) // _BATCH):
            ring, rows = self._vertices(rings, 1)
            start, end = (self.points[rows + k] - self.points[self._first[ring]] for k in (0, 1))
            np.add.at(areas, ring, (start[:, 0] + end[:, 0]) * (end[:, 1] - start[:, 1]) / 2)
        return np.bincount(self.owner[: len(areas)], areas, self.polygons)

    def add_sums(self, sums: np.ndarray, bands: Sequence[np.ndarray], left: int, top: int) -> None:
        """Add to `sums` (bands, polygons) what lies in a strip (rows, columns) of each band."""
        height, width = bands[0].shape
        leftward = [np.cumsum(band, axis=1, dtype=float).ravel() for band in bands]
        for rings in self._batches(left, top, width, height):
            ring, rows = self._vertices(rings, 1)
            start, end = (self.points[rows + k] - [left, top] for k in (0, 1))
            edge, start, end = _pieces(*_within_rows(start, end, height))
            across, down = ((start + end) / 2).T
            column = np.floor(across).clip(0, width - 1)
            pixel = (np.floor(down).clip(0, height - 1) * width + column).astype(int)
            beyond = 1 - (across - column).clip(0, 1)
            rise = end[:, 1] - start[:, 1]
            for total, band, before in zip(sums, bands, leftward):
                amounts = (before[pixel] - band.ravel()[pixel] * beyond) * rise
                total += np.bincount(self.owner[ring[edge]], amounts, self.polygons)

    def _batches(self, left: int, top: int, width: int, height: int) -> Iterator[np.ndarray]:
        low, high = self._box
        rings = np.flatnonzero((high[:, 1] > top) & (low[:, 1] < top + height))
        rings = rings[(high[rings, 0] > left) & (low[rings, 0] < left + width)]
        pieces = (self.lengths[rings] + 2 * (high[rings] - low[rings]).sum(axis=1)).cumsum()
        yield from filter(len, np.split(rings, np.flatnonzero(np.diff(pieces // _BATCH)) + 1))


def _within_rows(start: np.ndarray, end: np.ndarray, height: int) -> tuple[np.ndarray, ...]:
    """The edges that rise or fall within a strip: the row of each, and its part in the strip."""
    first, last = (each[:, 1].clip(0, height) for each in (start, end))
    rows = np.flatnonzero(first != last)
    step = end[rows] - start[rows]
    across = (
        start[rows, 0] + step[:, 0] * (down[rows] - start[rows, 1]) / step[:, 1]
        for down in (first, last)
    )
    return rows, *(np.column_stack([x, y[rows]]) for x, y in zip(across, (first, last)))


def _pieces(edge: np.ndarray, start: np.ndarray, end: np.ndarray) -> tuple[np.ndarray, ...]:
    """The edges cut at every pixel's border."""
    for axis in (0, 1):
        of, start, end = cut(start, end, axis)
        edge = edge[of]
    return edge, start, end
