"""A table whose features stand on the ground: demand, candidates, sights."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from qgis.core import QgsGeometry, QgsSpatialIndex
from scipy.spatial import cKDTree

from ...core.errors import InputError
from ...core.geometry.shapes import Shape
from ...core.messages import tr
from ..geo.antimeridian import short_way_round
from ..geo.geometry import point, points_of
from ..geo.plane import Plane
from ..geo.repair import LINE, POINT, POLYGON
from .placing import check_crs
from .table import Table

#: Points this near, in meters, are at the same spot.
COINCIDE = 0.5


@dataclass(frozen=True, eq=False)
class Places:
    table: Table
    #: (places, 2) in the measuring plane; NaN where a feature has no geometry.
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

    def at(self, points: np.ndarray, plane: Plane) -> np.ndarray:
        """The place that coincides with or contains each point (n, 2) of the plane, or -1."""
        nearest, apart = self.nearest(points)
        found = np.where(apart <= COINCIDE, nearest, -1)
        if self.are_cells and (found < 0).any():
            cells, index = [], QgsSpatialIndex()
            for row, cell in enumerate(plane.geometries_in(self.table.geometries, self.table.crs)):
                self.table.reading.progress(1)
                cells.append(cell)
                index.addFeature(row, cell.boundingBox())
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


def locate(table: Table, plane: Plane) -> Places:
    """Each feature as a point: a line's middle, or one inside a polygon's main part."""
    if (own := points_of(table.geometries)) is not None:
        return Places(table, plane.points_in(own, table.crs), plane.in_output_crs(own, table.crs))
    own = np.full((len(table), 2), np.nan)  # points, in the layer's CRS
    middles = own.copy()  # everything else, in the plane
    extended = {}
    if scattered := sum(map(_is_scattered, table.geometries)):
        note = tr("Layer “{layer}”: {count} multipoint(s) placed at their center.")
        table.reading.log.warn(note.format(layer=table.name, count=scattered))
    for row, geometry in enumerate(table.geometries):
        if not row % 256:
            table.reading.progress(1)
        if geometry is not None and geometry.type() in (POLYGON, LINE):
            extended[row] = geometry
        elif geometry is not None:
            spot = (geometry.centroid() if geometry.isMultipart() else geometry).asPoint()
            own[row] = spot.x(), spot.y()
    for row, geometry in zip(extended, plane.geometries_in(extended.values(), table.crs)):
        if not row % 256:
            table.reading.progress(1)
        middle = _middle(geometry).asPoint()
        middles[row] = middle.x(), middle.y()
    is_point = ~np.isnan(own)
    points = np.where(is_point, plane.points_in(own, table.crs), middles.round(6))
    xy = np.where(is_point, plane.in_output_crs(own, table.crs), plane.points_out(middles))
    return Places(table, points, xy)


def _is_scattered(geometry: QgsGeometry | None) -> bool:
    if geometry is None or not geometry.isMultipart():
        return False
    return geometry.type() == POINT and geometry.constGet().partCount() > 1


def point_by_point(table: Table | None) -> Table | None:
    """The table with a row for each point of a multipoint, since each is a center of its own."""
    if table is None:
        return None
    parts = [g.asGeometryCollection() if g and _is_scattered(g) else [g] for g in table.geometries]
    rows = [row for row, each in enumerate(parts) for _ in each]
    return replace(table.taken(rows), geometries=[part for each in parts for part in each])


def _middle(geometry: QgsGeometry) -> QgsGeometry:
    if geometry.type() == LINE:
        return geometry.interpolate(geometry.length() / 2)
    if geometry.isMultipart():  # an islet must not draw the point out to sea
        geometry = max(geometry.asGeometryCollection(), key=QgsGeometry.area)
    centroid = geometry.centroid()
    return centroid if geometry.contains(centroid) else geometry.pointOnSurface()


def polygons_of(table: Table, plane: Plane) -> list[Shape]:
    """A polygon layer's features in the plane."""
    _need_polygons(table)
    shapes: list[Shape] = []
    for shape in plane.shapes_in(table.geometries, table.crs, _step(table)):
        table.reading.progress(len(shapes) / len(table))
        shapes.append(shape)
    return shapes


def area_of(table: Table, plane: Plane) -> Shape:
    """All the ground that a polygon layer covers, counted once, in the plane."""
    check_crs(table, plane.crs)
    _need_polygons(table)
    whole = QgsGeometry.unaryUnion(list(short_way_round(table.geometries, table.crs)))
    return next(plane.shapes_in([whole], table.crs, _step(table)))


def _step(table: Table) -> float:
    """About 200 m: an edge this short stays within a millimeter of its course in another CRS."""
    return 0.002 if table.crs.isGeographic() else 200.0


def _need_polygons(table: Table) -> None:
    if not all(each is not None and each.type() == POLYGON for each in table.geometries):
        raise InputError(
            tr("Layer “{layer}” must hold polygons. Choose another layer.").format(layer=table.name)
        )
