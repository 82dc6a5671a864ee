"""An endless pattern of squares or hexagons, and how much of each cell a polygon covers."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from shapely.geometry import Polygon

from .shapes import rings

#: A cell's key is its row times this, plus its column, so keys sort row by row.
_ROW = 1 << 31

#: Less of a cell than this is rounding error.
_SLIVER = 1e-9


@dataclass(frozen=True)
class Lattice:
    """Cells `size` across, in rows down from `top`. Hexagons point up, odd rows set to the right.

    Positions are measured as `across`, in vertical strips (a square wide, or half a hexagon),
    and `down`, in rows. Within a strip, the line above each row is straight.
    """

    left: float
    top: float
    size: float
    hexagons: bool

    @classmethod
    def over(cls, bounds: Sequence[float], size: float, hexagons: bool) -> Lattice:
        # A round origin keeps cell centers round, so that equal distances stay equal.
        left, top = round(bounds[0], 5), round(bounds[3], 5)
        if hexagons:
            left, top = left - size / 2, top + size * math.sqrt(3) / 12
        return cls(left, top, size, hexagons)

    @property
    def _steps(self) -> np.ndarray:
        """The width of a strip, and minus the height of a row."""
        return self.size * np.array([0.5, -math.sqrt(3) / 2] if self.hexagons else [1, -1])

    @property
    def cell_area(self) -> float:
        return -self.size * self._steps[1]

    def _position(self, points: np.ndarray) -> np.ndarray:
        return (points - [self.left, self.top]) / self._steps

    def _line(self, row: np.ndarray, strip: np.ndarray, across: np.ndarray) -> np.ndarray:
        """How far down the line above `row` is."""
        return row + self._slope(row, strip) * (across - strip - 0.5)

    def _slope(self, row: np.ndarray, strip: np.ndarray) -> np.ndarray:
        return ((row + strip) % 2 * 2 - 1) * (self.hexagons / 3)

    def _key(self, row: np.ndarray, strip: np.ndarray) -> np.ndarray:
        column = (strip - row % 2) // 2 if self.hexagons else strip
        return row * _ROW + column + _ROW // 2

    def rows_and_columns(self, keys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return keys // _ROW, keys % _ROW - _ROW // 2

    def corners(self, keys: np.ndarray) -> np.ndarray:
        """(cells, corners + 1, 2): closed rings whose shared corners are equal to the last bit."""
        row, strip = self.rows_and_columns(keys)
        sixths = [(0, 0), (0, 6), (1, 6), (1, 0), (0, 0)]
        if self.hexagons:
            strip = 2 * strip + row % 2
            sixths = [(0, 1), (0, 5), (1, 7), (2, 5), (2, 1), (1, -1), (0, 1)]
        whole = np.column_stack([strip, 6 * row])[:, None] + sixths
        return whole / [1, 6] * self._steps + [self.left, self.top]

    def centers(self, keys: np.ndarray) -> np.ndarray:
        row, column = self.rows_and_columns(keys)
        across = 2 * column + row % 2 + 1 if self.hexagons else column + 0.5
        return np.column_stack([across, row + 0.5]) * self._steps + [self.left, self.top]

    def containing(self, points: np.ndarray) -> np.ndarray:
        """The key of the cell of each point (n, 2)."""
        across, down = self._position(points).T
        strip, row = np.floor(across).astype(np.int64), np.floor(down).astype(np.int64)
        above = down < self._line(row, strip, across)
        below = down >= self._line(row + 1, strip, across)
        return self._key(row - above + below, strip)

    def beside(self, keys: np.ndarray) -> Iterator[np.ndarray]:
        """For each direction in turn, the keys of the cells that touch these."""
        centers = self.centers(keys)
        turns = np.exp(2j * np.pi * np.linspace(0, 1, 6 if self.hexagons else 8, endpoint=False))
        for turn in turns:
            yield self.containing(centers + self.size * np.array([turn.real, turn.imag]))

    def covered(self, polygon: Polygon) -> tuple[np.ndarray, np.ndarray]:
        """The keys of the cells that a polygon overlaps, and the exact share of each.

        A hexagon may be listed twice, once for each half. By Green's theorem the area in a cell is
        a sum over the polygon's edges: each piece of an edge adds what lies above it in its strip,
        with the sign of its direction. So the work grows with the outline and needs no overlay.
        """
        outline = [self._position(ring) for ring in rings(polygon)]
        start, end = (np.vstack([r[part] for r in outline]) for part in (np.s_[:-1], np.s_[1:]))
        for axis in (0, 1):
            _, start, end = cut(start, end, axis)
        middle = (start + end) / 2
        width = end[:, 0] - start[:, 0]
        strip, row = np.floor(middle).astype(np.int64).T
        first_row, first_strip = row.min() - 2, strip.min()
        shape = row.max() - first_row + 2, strip.max() - first_strip + 1

        def tally(rows: np.ndarray, values: np.ndarray) -> np.ndarray:
            cells = (rows - first_row) * shape[1] + strip - first_strip
            return np.bincount(cells, values * width, shape[0] * shape[1]).reshape(shape)

        def upward(values: np.ndarray) -> np.ndarray:
            return np.cumsum(tally(row - 2, values)[::-1], axis=0)[::-1]

        def depth(line: np.ndarray) -> np.ndarray:
            """The mean depth of each piece below a line, counting nothing where it is above."""
            a, b = (point[:, 1] - self._line(line, strip, point[:, 0]) for point in (start, end))
            low, high = np.minimum(a, b), np.maximum(a, b)
            crossing = high**2 / (2 * np.where(high > low, high - low, 1))
            return np.where(low >= 0, (a + b) / 2, np.where(high > 0, crossing, 0))

        share = upward(np.ones(len(row)))
        if self.hexagons:
            rows, strips = np.ogrid[: shape[0], : shape[1]]
            slopes = self._slope(rows + first_row, strips + first_strip)
            share -= 2 * slopes * upward(middle[:, 0] - strip - 0.5)
        for offset in (-1, 0, 1):
            share += tally(row + offset, depth(row + offset) - depth(row + offset + 1))
        rows, strips = np.nonzero(share > _SLIVER)
        keys = self._key(rows + first_row, strips + first_strip)
        return keys, share[rows, strips] / (1 + self.hexagons)


def cut(start: np.ndarray, end: np.ndarray, axis: int) -> tuple[np.ndarray, ...]:
    """Segments (n, 2), cut wherever one coordinate passes a whole number, after the row of each."""
    a, b = start[:, axis], end[:, axis]
    first = np.floor(np.minimum(a, b))
    counts = np.maximum(np.ceil(np.maximum(a, b)) - first, 1).astype(int)
    of = np.repeat(np.arange(len(a)), counts)
    low = first[of] + np.arange(len(of)) - (counts.cumsum() - counts)[of]
    run = (b - a)[of]
    is_level = run == 0
    run[is_level] = 1
    near, far = (((low + k - a[of]) / run).clip(0, 1) for k in (0, 1))
    before = np.where(is_level, 0, np.minimum(near, far))
    after = np.where(is_level, 1, np.maximum(near, far))
    origin = start[of]
    step = (end - start)[of]
    return of, origin + before[:, None] * step, origin + after[:, None] * step
