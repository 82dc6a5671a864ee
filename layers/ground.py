"""The plane in which a run measures: true to the ground within 0.2 %, in meters."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import (
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsGeometry,
    QgsRectangle,
    QgsUnitTypes,
)
from qgis.PyQt.QtGui import QTransform

from ..core.errors import InputError
from ..core.geometry.shapes import Shape, polygonal, repaired
from ..core.messages import tr
from .geometry import from_wkb, line, to_shape, transformed
from .reading import WGS84
from .table import Table

_TOLERANCE = 0.002
_EQUATOR_KM, _ECCENTRICITY_SQUARED = 6378.137, 0.00669437999014


@dataclass(eq=False)
class Ground:
    #: INPUT's CRS, and so that of the outputs.
    crs: Crs
    plane: Crs
    #: False for data so widely spread that no plane fits it.
    accurate: bool = True
    context: QgsCoordinateTransformContext = field(default_factory=QgsCoordinateTransformContext)

    def __post_init__(self) -> None:
        self._meters = _meters_per_unit(self.plane)
        self._transforms: dict[int, tuple[Crs, QgsCoordinateTransform]] = {}
        self._outward = QgsCoordinateTransform(self.plane, self.crs, self.context)
        self._width = 0.0 if self._outward.isShortCircuited() else _world_width(self.crs)

    def _inward(self, crs: Crs) -> QgsCoordinateTransform:
        if id(crs) not in self._transforms:  # the CRS is kept so that its id stays its own
            source = crs if crs.isValid() else self.crs
            self._transforms[id(crs)] = (
                crs,
                QgsCoordinateTransform(source, self.plane, self.context),
            )
        return self._transforms[id(crs)][1]

    def points_in(self, points: np.ndarray, crs: Crs) -> np.ndarray:
        """Points (n, 2) in the plane, to the micrometer, so that equal distances come out equal."""
        return (transformed(points, self._inward(crs)) * self._meters).round(6)

    def points_out(self, points: np.ndarray) -> np.ndarray:
        return transformed(points / self._meters, self._outward)

    def geometry_in(self, geometry: QgsGeometry, crs: Crs) -> QgsGeometry:
        geometry = QgsGeometry(geometry)
        try:
            geometry.transform(self._inward(crs))
        except QgsCsException as error:
            raise far_off(crs) from error
        if self._meters != 1:
            geometry.transform(QTransform.fromScale(self._meters, self._meters))
        return geometry

    def shape_in(self, geometry: QgsGeometry, crs: Crs, step: float = 0) -> Shape:
        """A polygon in the plane. Edges longer than `step`, in its units, keep their course."""
        if step and not self._inward(crs).isShortCircuited():
            geometry = geometry.densifyByDistance(step)
        return repaired(to_shape(self.geometry_in(geometry, crs)))

    def shape_out(self, shape: Shape, step: float = 0) -> QgsGeometry:
        """A valid polygon in the outputs' CRS; `step` as above, in meters."""
        geometry = from_wkb(shape.wkb)
        if step and not self._outward.isShortCircuited():
            geometry = geometry.densifyByDistance(step)
        geometry = self.geometry_out(geometry)
        if geometry.isGeosValid():
            return geometry
        return from_wkb(polygonal(repaired(to_shape(geometry))).wkb)

    def geometry_out(self, geometry: QgsGeometry) -> QgsGeometry:
        """A line or polygon of the plane in the outputs' CRS. The one given is changed."""
        if self._meters != 1:
            geometry.transform(QTransform.fromScale(1 / self._meters, 1 / self._meters))
        geometry.transform(self._outward)
        return self.unwrapped(geometry)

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

    def from_earth_center(self, points: np.ndarray) -> np.ndarray:
        """Points of the plane (n, 2) as kilometers (n, 3) from the Earth's center."""
        outward = QgsCoordinateTransform(self.plane, Crs(WGS84), self.context)
        return _on_ellipsoid(transformed(points / self._meters, outward))


def choose_ground(tables: Sequence[Table], context: QgsCoordinateTransformContext) -> Ground:
    """The first located table's CRS if it is accurate over all the tables, or else one that is."""
    crs = next((table for table in tables if any(table.geometries)), tables[0]).crs
    corners = [_sample(table) for table in tables]
    for table, points in zip(tables, corners):
        _check_crs(table, points, crs)
    if not crs.isValid() or not any(any(table.geometries) for table in tables):
        return Ground(crs, crs, context=context)
    samples = []
    for table, points in zip(tables, corners):
        own = table.crs if table.crs.isValid() else crs
        samples.append(transformed(points, QgsCoordinateTransform(own, Crs(WGS84), context)))
        if not np.isfinite(samples[-1]).all():
            raise far_off(own)
    degrees = np.vstack(samples)
    longitude, latitude = _middle(degrees)
    zone = int((longitude + 180) // 6) % 60 + (32601 if latitude >= 0 else 32701)
    center = f"+lon_0={longitude:.2f} +lat_0={latitude:.2f} +datum=WGS84 +units=m"
    for plane in (
        crs,
        Crs(f"EPSG:{zone}"),
        Crs.fromProj(f"+proj=tmerc +k=0.9982 {center}"),
        Crs.fromProj(f"+proj=stere +k=0.9982 {center}"),
    ):
        if not plane.isGeographic() and _scale_error(plane, degrees, context) <= _TOLERANCE:
            return Ground(crs, plane, context=context)
    return Ground(crs, Crs.fromProj(f"+proj=aeqd {center}"), False, context)


def check_crs(table: Table, main: Crs) -> None:
    """Refuse a layer whose place on Earth is in doubt. `main` is INPUT's CRS."""
    _check_crs(table, _sample(table), main)


def _check_crs(table: Table, points: np.ndarray, main: Crs) -> None:
    if not len(points):
        return
    fits_degrees = bool((np.abs(points) <= [360, 90.001]).all())
    if table.crs.isValid() and table.crs.isGeographic() and not fits_degrees:
        text = tr("Layer “{layer}” says it is in degrees, but is not. Assign its true CRS.")
    elif table.crs.isValid() and not main.isValid():
        text = tr("Layer “{layer}” has a CRS, but INPUT has none. Assign INPUT's CRS.")
    elif table.crs.isValid():
        return
    elif fits_degrees:
        text = tr(
            "Layer “{layer}” has no CRS, and its coordinates could be longitude and latitude. "
            "Assign its CRS (EPSG:4326 if they are)."
        )
    elif main.isValid() and (main.isGeographic() or _meters_per_unit(main) != 1):
        text = tr("Layer “{layer}” has no CRS, so it cannot be placed. Assign its CRS.")
    else:
        note = tr("Layer “{layer}” has no CRS. Its coordinates are taken as meters.")
        table.reading.warn(note.format(layer=table.name))
        return
    raise InputError(text.format(layer=table.name))


def far_off(crs: Crs) -> InputError:
    return InputError(
        tr(
            "Some features in {crs} cannot be placed near the others. "
            "Check that every layer has its true CRS."
        ).format(crs=crs.authid() or crs.description())
    )


def _sample(table: Table) -> np.ndarray:
    """Corners of some features' boxes, the outermost among them: (n, 2)."""
    boxes = []
    for index, geometry in enumerate(table.geometries):
        if not index % 4096:
            table.reading.progress(1)
        if geometry is not None:
            box = geometry.boundingBox()
            boxes.append((box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()))
    corners = np.array(boxes).reshape(-1, 2)
    if len(corners) <= 400:
        return corners
    outermost = [*corners.argmin(axis=0), *corners.argmax(axis=0)]
    return np.vstack([corners[:: len(corners) // 400], corners[outermost]])


def _middle(degrees: np.ndarray) -> tuple[float, float]:
    """The middle of the extent, which may span the 180th meridian."""
    around = np.degrees(np.angle(np.exp(1j * np.radians(degrees[:, 0])).mean()))
    offsets = (degrees[:, 0] - around + 180) % 360 - 180
    longitude = (around + (offsets.min() + offsets.max()) / 2 + 180) % 360 - 180
    return longitude, (degrees[:, 1].min() + degrees[:, 1].max()) / 2


def _scale_error(plane: Crs, degrees: np.ndarray, context: QgsCoordinateTransformContext) -> float:
    """The most that a short step in any direction differs between plane and ground."""
    inward = QgsCoordinateTransform(Crs(WGS84), plane, context)
    # Steps toward the middle of the globe's map never fall off its edge.
    steps = [np.where(degrees > 0, -1e-4, 1e-4) * axis for axis in np.eye(2)]
    ends = [transformed(degrees + step, inward) for step in (0, *steps)]
    if not np.isfinite(ends).all():
        return np.inf
    stretch = []
    for step, end in zip(steps, ends[1:]):
        true_km = np.linalg.norm(_on_ellipsoid(degrees + step) - _on_ellipsoid(degrees), axis=1)
        stretch.append(
            (end - ends[0]) * _meters_per_unit(plane) / (1000 * true_km[:, None] + 1e-12)
        )
    return float(np.abs(np.linalg.svd(np.stack(stretch, axis=2), compute_uv=False) - 1).max())


def _on_ellipsoid(degrees: np.ndarray) -> np.ndarray:
    longitude, latitude = np.radians(degrees).T
    radius = _EQUATOR_KM / np.sqrt(1 - _ECCENTRICITY_SQUARED * np.sin(latitude) ** 2)
    ring, height = (
        radius * np.cos(latitude),
        radius * (1 - _ECCENTRICITY_SQUARED) * np.sin(latitude),
    )
    return np.column_stack([ring * np.cos(longitude), ring * np.sin(longitude), height])


def _meters_per_unit(crs: Crs) -> float:
    if not crs.isValid():
        return 1.0
    factor = QgsUnitTypes.fromUnitToUnitFactor(crs.mapUnits(), Crs("EPSG:3857").mapUnits())
    # QGIS may call the US survey foot a foot, which would put a grid's cells 2 ppm out.
    return 1200 / 3937 if "+units=us-ft" in crs.toProj() else factor


def _world_width(crs: Crs) -> float:
    """How far x jumps at the 180th meridian; 0 for a CRS that has no seam there."""
    if crs.isGeographic():
        return 360.0
    inward = QgsCoordinateTransform(Crs(WGS84), crs, QgsCoordinateTransformContext())
    west, east = transformed(np.array([[-179.9999999, 0], [179.9999999, 0]]), inward)[:, 0].tolist()
    return east - west if 1e7 < east - west < np.inf else 0.0
