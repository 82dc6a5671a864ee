"""A table whose features stand on the ground: demand, candidates, sights."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from qgis.core import QgsCoordinateTransform, QgsGeometry, QgsSpatialIndex
from scipy.spatial import cKDTree

from ..core.errors import InputError
from ..core.geometry.shapes import Shape
from ..core.messages import tr
from .geometry import point, transformed
from .ground import Ground, check_crs, far_off
from .reading import LINE, POLYGON
from .table import Table

#: Points this near, in meters, are at the same spot.
_COINCIDE = 0.5


@dataclass(frozen=True, eq=False)
class Places:
    table: Table
    #: (places, 2) in the ground's plane; NaN where a feature has no geometry.
    points: np.ndarray
    #: (places, 2): the same points in the outputs' CRS.
    xy: np.ndarray

    def __len__(self) -> int:
        return len(self.table)

    @property
    def located(self) -> np.ndarray:
        return ~np.isnan(self.points[:, 0])

    @cached_property
    def are_cells(self) -> bool:
        return all(each is not None and each.type() == POLYGON for each in self.table.geometries)

    def at(self, points: np.ndarray, ground: Ground) -> np.ndarray:
        """The place that coincides with or contains each point (n, 2) of the plane, or -1."""
        nearest, apart = self.nearest(points)
        found = np.where(apart <= _COINCIDE, nearest, -1)
        if self.are_cells and (found < 0).any():
            cells, index = [], QgsSpatialIndex()
            for row, each in enumerate(self.table.geometries):
                self.table.reading.progress(1)
                cells.append(ground.geometry_in(each, self.table.crs))
                index.addFeature(row, cells[row].boundingBox())
            for row in np.flatnonzero(found < 0):
                spot = QgsGeometry(point(points[row]))
                near = sorted(index.intersects(spot.boundingBox().buffered(1e-3)))
                found[row] = next((each for each in near if cells[each].distance(spot) < 1e-3), -1)
        return found

    def nearest(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The place nearest to each point (n, 2), and how far it is. Of twins, the first."""
        rows = np.flatnonzero(self.located)
        if not len(rows):
            return np.zeros(len(points), int), np.full(len(points), np.inf)
        rows = rows[np.unique(self.points[rows] @ [1, 1j], return_index=True)[1]]
        apart, nearest = cKDTree(self.points[rows]).query(points)
        return rows[nearest], apart


def locate(table: Table, ground: Ground) -> Places:
    """Each feature as a point: a polygon's centroid if that is inside it, a line's middle."""
    own = np.full((len(table), 2), np.nan)  # points, in the layer's CRS
    middles = own.copy()  # everything else, in the plane
    for row, geometry in enumerate(table.geometries):
        if not row % 256:
            table.reading.progress(1)
        if geometry is None:
            continue
        if geometry.type() in (POLYGON, LINE):
            middle = _middle(ground.geometry_in(geometry, table.crs)).asPoint()
            middles[row] = middle.x(), middle.y()
        else:
            spot = (geometry.centroid() if geometry.isMultipart() else geometry).asPoint()
            own[row] = spot.x(), spot.y()
    is_point = ~np.isnan(own)
    points = np.where(is_point, ground.points_in(own, table.crs), middles.round(6))
    if np.isinf(points).any():
        raise far_off(table.crs)
    direct = transformed(own, QgsCoordinateTransform(table.crs, ground.crs, ground.context))
    return Places(table, points, np.where(is_point, direct, ground.points_out(middles)))


def _middle(geometry: QgsGeometry) -> QgsGeometry:
    if geometry.type() == LINE:
        return geometry.interpolate(geometry.length() / 2)
    centroid = geometry.centroid()
    return centroid if geometry.contains(centroid) else geometry.pointOnSurface()


def polygons_of(table: Table, ground: Ground) -> list[Shape]:
    """A polygon layer's features in the plane."""
    _need_polygons(table)
    shapes, step = [], _step(table)
    for row, geometry in enumerate(table.geometries):
        table.reading.progress(row / len(table))
        shapes.append(ground.shape_in(geometry, table.crs, step))
    return shapes


def area_of(table: Table, ground: Ground) -> Shape:
    """All the ground that a polygon layer covers, counted once, in the plane."""
    check_crs(table, ground.crs)
    _need_polygons(table)
    return ground.shape_in(QgsGeometry.unaryUnion(table.geometries), table.crs, _step(table))


def _step(table: Table) -> float:
    """About 200 m: an edge this short stays within a millimeter of its course in another CRS."""
    return 0.002 if table.crs.isGeographic() else 200.0


def _need_polygons(table: Table) -> None:
    if not all(each is not None and each.type() == POLYGON for each in table.geometries):
        raise InputError(
            tr("Layer “{layer}” must hold polygons. Choose another layer.").format(layer=table.name)
        )
