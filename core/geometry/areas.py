"""Service areas that agree with the allocation."""

from __future__ import annotations

import copy
import math
from collections.abc import Sequence

import numpy as np
from scipy.spatial import ConvexHull
from shapely.geometry import MultiPoint, Polygon
from shapely.ops import unary_union
from shapely.prepared import prep

from . import mosaic
from .shapes import Shape, polygonal, repaired

_CIRCLE_SIDES = 180


class Areas:
    """Draws the areas of any plan of one problem, clipped to `boundary` if there is one."""

    def __init__(self, boundary: Shape | None) -> None:
        self.boundary = boundary
        self._inside = None if boundary is None else prep(boundary)

    def draw(self, centers: Sequence[int], served_by: np.ndarray) -> dict[int, Shape]:
        """The area of each center that has one. `served_by` (places,) is -1 where unserved."""
        result = {}
        for center, region in self._regions(centers, served_by).items():
            if self._inside is not None and not self._inside.contains(region):
                region = polygonal(region.intersection(self.boundary))
            if not region.is_empty:
                result[center] = region
        return result

    def _regions(self, centers: Sequence[int], served_by: np.ndarray) -> dict[int, Shape]:
        raise NotImplementedError


class CellAreas(Areas):
    """Demand is polygons: an area is the whole cells that its center serves."""

    def __init__(self, cells: mosaic.Cells, boundary: Shape | None) -> None:
        super().__init__(boundary)
        self._mosaic = mosaic.of_cells(cells)
        self._loose_cells = None if self._mosaic.is_clean() else list(map(repaired, cells.shapes()))

    def _regions(self, centers: Sequence[int], served_by: np.ndarray) -> dict[int, Shape]:
        if self._loose_cells is None:
            return {center: repaired(r) for center, r in self._mosaic.merge(served_by).items()}
        regions: dict[int, Shape] = {}
        for center in centers:  # ground that two cells claim goes to the first center
            own = np.flatnonzero(served_by == center)
            region = unary_union([self._loose_cells[cell] for cell in own])
            for earlier in regions.values():
                region = polygonal(region).difference(earlier)
            regions[center] = polygonal(region)
        return regions


class PointAreas(Areas):
    """Demand is points: an area is the ground nearest to its center, or to the places it serves.

    The first holds only where places go to the center nearest in a straight line; for any other
    travel pass the `places` (n, 2). `reach`, in meters, cuts the areas where service ends.
    """

    def __init__(
        self,
        candidates: np.ndarray,
        boundary: Shape,
        places: np.ndarray | None = None,
        reach: float = math.inf,
        manhattan: bool = False,
    ) -> None:
        super().__init__(boundary)
        self._candidates = candidates
        self._bounds = boundary.bounds
        self._mosaic = None if places is None else mosaic.of_points(places, self._bounds)
        self._outline = _outline(reach, manhattan) if reach < math.inf else None

    def among(self, candidates: np.ndarray) -> PointAreas:
        """The same ground and places, with other candidates."""
        result = copy.copy(self)
        result._candidates = candidates
        return result

    def _regions(self, centers: Sequence[int], served_by: np.ndarray) -> dict[int, Shape]:
        if self._mosaic is None:
            labels = np.array(centers)
            regions = mosaic.of_points(self._candidates[labels], self._bounds).merge(labels)
        else:
            regions = self._mosaic.merge(served_by)
        for center, region in regions.items():
            region = repaired(region)
            if self._outline is not None:
                disk = Polygon(self._candidates[center] + self._outline)
                region = polygonal(region.intersection(disk))
            regions[center] = region
        return regions


def _outline(reach: float, manhattan: bool) -> np.ndarray:
    """A polygon about the origin that holds everything within reach, its rim included."""
    sides = 4 if manhattan else _CIRCLE_SIDES
    radius = (reach if manhattan else reach / math.cos(math.pi / sides)) + 0.01
    angles = np.arange(sides) * 2 * math.pi / sides
    return radius * np.column_stack([np.cos(angles), np.sin(angles)])


def margin_around(points: np.ndarray) -> Shape:
    """The hull of points (n, 2), widened by a twentieth of their extent."""
    points = points[np.isfinite(points).all(axis=1)]
    if len(points) > 100 and np.ptp(points, axis=0).all():
        points = points[ConvexHull(points - points[0], qhull_options="QJ").vertices]
    margin = np.ptp(points, axis=0).max() / 20 or 500.0
    return MultiPoint(points.tolist()).convex_hull.buffer(margin)
