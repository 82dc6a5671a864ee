"""Where a raster has data, as the study area of a grid."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ....core.errors import InputError
from ....core.geometry.grid import too_many_cells
from ....core.geometry.lattice import Lattice
from ....core.limits import MAX_FEATURES
from ....core.messages import tr
from ....core.stop import Progress
from ...geo.plane import Plane
from ..table import Table
from .band import Raster

#: Dots this share of a cell apart leave no ground beyond the neighbors of the cells with a dot.
_SPACING = 0.8

#: How many positions show which plane fits, and how large a pixel is.
_SAMPLE = 400

#: Larger cells take in more ground that has no data, so the size that is advised leaves room.
_ROOM = 1.2


@dataclass(frozen=True, eq=False)
class Footprint:
    raster: Raster
    #: (blocks, 2), row by row: the corners of the squares of pixels that have any data.
    blocks: np.ndarray
    #: In pixels.
    side: int

    def _sample(self) -> np.ndarray:
        outermost = [*self.blocks.argmin(axis=0), *self.blocks.argmax(axis=0)]
        some = np.vstack([self.blocks[:: 1 + len(self.blocks) // _SAMPLE], self.blocks[outermost]])
        return some + 0.5

    def as_table(self) -> Table:
        """Some of its points, to choose a plane by."""
        return self.raster.as_table(self._sample())

    def cells(
        self, size: float, hexagons: bool, plane: Plane, progress: Progress
    ) -> tuple[Lattice, np.ndarray]:
        """A lattice that begins at the data's corner, and all its cells that may have some."""
        raster = self.raster
        meters = 1000 * np.nanmax(np.linalg.norm(raster.sides_km(self._sample()), axis=2))
        dots = math.ceil(self.side * meters / (_SPACING * size))
        lattice = Lattice.over(self._bounds(plane), size, hexagons)
        found = np.empty(0, np.int64)
        offsets = (np.argwhere(np.ones((dots, dots))) + 0.5) * self.side / dots
        for blocks in np.array_split(self.blocks, 1 + len(self.blocks) * dots**2 // 250_000):
            progress(0)
            points = raster.in_plane((blocks[:, None] + offsets).reshape(-1, 2), plane)
            found = np.union1d(found, lattice.containing(points))
        keys = found
        for others in lattice.beside(found):
            keys = np.union1d(keys, others)
        return lattice, keys

    def _bounds(self, plane: Plane) -> list[float]:
        rows = self.blocks[:, 1]
        on_side = (np.diff(rows, prepend=-1) != 0) | (np.diff(rows, append=-1) != 0)
        outer = self.blocks[on_side | (rows == rows[0]) | (rows == rows[-1])]
        corners = (outer[:, None] + self.side * np.argwhere(np.ones((2, 2)))).reshape(-1, 2)
        points = self.raster.in_plane(corners.clip(0, self.raster.whole[2:]), plane)
        return [*points.min(axis=0), *points.max(axis=0)]


def footprint_of(raster: Raster, size: float, hexagons: bool, progress: Progress) -> Footprint:
    """In blocks somewhat smaller than cells of `size` meters, or else in single pixels."""
    middle = np.array([raster.whole[2:]]) / 2
    raster.check_crs(raster.crs)
    sides = 1000 * raster.sides_km(middle)[:, 0]
    side = max(1, int(np.nan_to_num(_SPACING * size / np.linalg.norm(sides, axis=1).max())))
    cell_area = Lattice(0, 0, size, hexagons).cell_area
    cells_in_block = side**2 * np.linalg.norm(np.cross(*sides)) / cell_area
    found = [np.empty(0, np.int64)]
    count = 0.0
    for strip, values in raster.strips(raster.whole, progress):
        rows = (strip.top + np.arange(strip.height)) // side
        first = np.flatnonzero(np.diff(rows, prepend=-1))
        has_data = np.logical_or.reduceat(~np.isnan(values), first, axis=0)
        has_data = np.logical_or.reduceat(has_data, np.arange(0, strip.width, side), axis=1)
        count += has_data.sum(axis=1) @ np.diff(first, append=strip.height) / side * cells_in_block
        if count <= MAX_FEATURES:
            row, column = np.nonzero(has_data)
            found.append((rows[0] + row) * raster.whole.width + column)
    if count > MAX_FEATURES:
        raise too_many_cells(size, count, _ROOM * count / MAX_FEATURES)
    row, column = np.divmod(np.unique(np.concatenate(found)), raster.whole.width)
    if not len(row):
        raise InputError(tr("{name} has no pixel with data.").format(name=raster.source.role))
    return Footprint(raster, side * np.column_stack([column, row]), side)
