"""The plane in which a run measures: true to the ground within 0.2 %, in meters."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import QgsCoordinateTransformContext, QgsGeometry, QgsRectangle

from ...core.errors import InputError
from ...core.geometry.shapes import Shape, polygonal, repaired
from ...core.messages import tr
from .antimeridian import short_way_round, world_width
from .crs import WGS84, Projection, definition_of, meters_per_unit
from .datums import on_ellipsoid, reprojected
from .geometry import from_wkb, line, mapped, to_shape


@dataclass(eq=False)
class Plane:
    """Every layer goes to INPUT's CRS first, and from there to the plane."""

    #: INPUT's CRS, and so that of the outputs.
    crs: Crs
    #: The definition of the plane's CRS.
    definition: str
    #: False for data so widely spread that no plane fits it.
    accurate: bool = True
    context: QgsCoordinateTransformContext = field(default_factory=QgsCoordinateTransformContext)

    def __post_init__(self) -> None:
        self._meters = meters_per_unit(self.definition)
        self._projection = Projection(definition_of(self.crs), self.definition)
        self._is_own = self._projection.source == self.definition
        self._width = 0.0 if self._is_own else world_width(self.crs)

    def in_output_crs(self, points: np.ndarray, crs: Crs) -> np.ndarray:
        return reprojected(points, crs, self.crs, self.context)

    def points_in(self, points: np.ndarray, crs: Crs) -> np.ndarray:
        """Points (n, 2) in the plane, to the micrometer, so that equal distances come out equal."""
        return self._inward(points, crs).round(6)

    def _inward(self, points: np.ndarray, crs: Crs) -> np.ndarray:
        result = self._projection.forward(self.in_output_crs(points, crs)) * self._meters
        if np.isinf(result).any():
            raise far_off(crs)
        return result

    def points_out(self, points: np.ndarray) -> np.ndarray:
        return self._projection.back(points / self._meters)

    def is_plane(self, crs: Crs) -> bool:
        return self._is_own and (crs == self.crs or not crs.isValid())

    def geometries_in(self, geometries: Iterable[QgsGeometry], crs: Crs) -> Iterator[QgsGeometry]:
        geometries = short_way_round(geometries, crs)
        if self.is_plane(crs) and self._meters == 1:
            return iter(geometries)
        return mapped(geometries, lambda points: self._inward(points, crs))

    def shapes_in(self, polygons: Iterable[QgsGeometry], crs: Crs, step: float) -> Iterator[Shape]:
        """Polygons in the plane. Edges longer than `step`, in their units, keep their course."""
        if not self.is_plane(crs):
            polygons = (each.densifyByDistance(step) for each in short_way_round(polygons, crs))
        return (repaired(to_shape(each)) for each in self.geometries_in(polygons, crs))

    def shape_out(self, shape: Shape, step: float = 0) -> QgsGeometry:
        """A valid polygon in the outputs' CRS; `step` as above, in meters."""
        geometry = from_wkb(shape.wkb)
        if step and not self._is_own:
            geometry = geometry.densifyByDistance(step)
        (geometry,) = self.geometries_out([geometry])
        if geometry.isGeosValid():
            return geometry
        return from_wkb(polygonal(repaired(to_shape(geometry))).wkb)

    def geometries_out(self, geometries: Iterable[QgsGeometry]) -> Iterator[QgsGeometry]:
        """Lines or polygons of the plane in the outputs' CRS."""
        if self._is_own and self._meters == 1:
            return iter(geometries)
        return map(self.unwrapped, mapped(geometries, self.points_out))

    def lines_out(self, paths: Iterable[np.ndarray]) -> Iterator[QgsGeometry | None]:
        """Paths (n, 2) of the plane as lines in the outputs' CRS; None for one with a NaN.

        A path that goes nowhere becomes a millimeter long, since a line of no length is invalid.
        """
        paths = iter(paths)
        while some := list(islice(paths, 256)):
            some = [p[[0, 0]] + [[0, 0], [0.001, 0]] if (p == p[0]).all() else p for p in some]
            ends = np.cumsum([len(path) for path in some])
            for path in np.split(self.points_out(np.vstack(some)), ends[:-1]):
                yield None if np.isnan(path).any() else self.unwrapped(line(path))

    def wraps(self, points: np.ndarray) -> bool:
        """Whether points (n, 2) in the outputs' CRS lie on both sides of the 180th meridian."""
        return 0 < self._width / 2 < np.ptp(points[:, 0])

    def unwrapped(self, geometry: QgsGeometry) -> QgsGeometry:
        """A line or polygon in the outputs' CRS, cut in two if it crosses the 180th meridian."""
        width = self._width
        if not 0 < width / 2 < geometry.boundingBox().width():
            return geometry
        geometry = QgsGeometry(geometry)
        for index, vertex in enumerate(list(geometry.vertices())):
            if vertex.x() < 0:
                geometry.moveVertex(vertex.x() + width, vertex.y(), index)
        geometry = geometry.makeValid()
        west = geometry.clipped(QgsRectangle(0, -width, width / 2, width))
        east = geometry.clipped(QgsRectangle(width / 2, -width, width, width))
        east.translate(-width, 0)
        return QgsGeometry.collectGeometry([part for part in (west, east) if not part.isEmpty()])

    def degrees(self, points: np.ndarray) -> np.ndarray:
        """Points of the plane (n, 2) as longitude and latitude."""
        return Projection(WGS84, self.definition).back(points / self._meters)

    def from_earth_center(self, points: np.ndarray) -> np.ndarray:
        """Points of the plane (n, 2) as kilometers (n, 3) from the Earth's center."""
        return on_ellipsoid(self.degrees(points))


def far_off(crs: Crs) -> InputError:
    return InputError(
        tr(
            "Some features in {crs} cannot be placed near the others. "
            "Check that every layer has its true CRS."
        ).format(crs=crs.authid() or crs.description())
    )
