"""The plane in which a run measures: true to the ground within 0.2 %, in meters."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import QgsCoordinateTransformContext, QgsGeometry, QgsRectangle

from ..core.errors import InputError
from ..core.geometry.shapes import Shape, polygonal, repaired
from ..core.messages import tr
from .crs import WGS84, Projection, definition_from_proj, definition_of, meters_per_unit
from .datums import agree, failed_check, on_ellipsoid, reprojected
from .geometry import from_wkb, line, mapped, to_shape
from .table import Table

#: The most by which a length in the plane may differ from that on the ground.
_TOLERANCE = 0.002


@dataclass(eq=False)
class Ground:
    """Every layer goes to INPUT's CRS first, and from there to the plane."""

    #: INPUT's CRS, and so that of the outputs.
    crs: Crs
    #: The definition of the plane's CRS.
    plane: str
    #: False for data so widely spread that no plane fits it.
    accurate: bool = True
    context: QgsCoordinateTransformContext = field(default_factory=QgsCoordinateTransformContext)

    def __post_init__(self) -> None:
        self._meters = meters_per_unit(self.plane)
        self._projection = Projection(definition_of(self.crs), self.plane)
        self._is_own = self._projection.source == self.plane
        self._width = 0.0 if self._is_own else _world_width(self.crs)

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

    def _is_plane(self, crs: Crs) -> bool:
        return self._is_own and (crs == self.crs or not crs.isValid())

    def geometries_in(self, geometries: Iterable[QgsGeometry], crs: Crs) -> Iterator[QgsGeometry]:
        if self._is_plane(crs) and self._meters == 1:
            return iter(geometries)
        return mapped(geometries, lambda points: self._inward(points, crs))

    def shapes_in(self, polygons: Iterable[QgsGeometry], crs: Crs, step: float) -> Iterator[Shape]:
        """Polygons in the plane. Edges longer than `step`, in their units, keep their course."""
        if not self._is_plane(crs):
            polygons = (each.densifyByDistance(step) for each in polygons)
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
        return Projection(WGS84, self.plane).back(points / self._meters)

    def from_earth_center(self, points: np.ndarray) -> np.ndarray:
        """Points of the plane (n, 2) as kilometers (n, 3) from the Earth's center."""
        return on_ellipsoid(self.degrees(points))


def choose_ground(tables: Sequence[Table], context: QgsCoordinateTransformContext) -> Ground:
    """The first located table's CRS if it is accurate over all the tables, or else one that is."""
    crs = next((table for table in tables if any(table.geometries)), tables[0]).crs
    samples = [(table, _sample(table)) for table in tables]
    for table, points in samples:
        _check_crs(table, points, crs)
    if not crs.isValid() or not any(len(points) for _, points in samples):
        return Ground(crs, definition_of(crs), context=context)
    degrees = np.vstack([_degrees(points, table.crs, crs) for table, points in samples])
    plane, accurate = _choose_plane(crs, degrees)
    ground = Ground(crs, plane, accurate, context)
    placed = np.vstack([ground.points_in(points, table.crs) for table, points in samples])
    returned = _degrees(ground.points_out(placed), crs, crs)
    if not (agree(ground.degrees(placed), degrees) and agree(returned, degrees)):
        raise failed_check(crs)
    return ground


def _degrees(points: np.ndarray, crs: Crs, main: Crs) -> np.ndarray:
    own = crs if crs.isValid() else main
    degrees = Projection(definition_of(own), WGS84).forward(points)
    if not np.isfinite(degrees).all():
        raise far_off(own)
    return degrees


def _choose_plane(crs: Crs, degrees: np.ndarray) -> tuple[str, bool]:
    """The first plane that passes its check, and whether lengths can be measured in it."""
    longitude, latitude = (round(float(each), 2) for each in _middle(degrees))
    zone = int((longitude + 180) // 6) % 60 + (32601 if latitude >= 0 else 32701)
    center = f"+lon_0={longitude} +lat_0={latitude} +datum=WGS84 +units=m"

    def planes() -> Iterator[str]:
        if not crs.isGeographic():
            yield definition_of(crs)
        yield f"EPSG:{zone}"
        yield definition_from_proj(f"+proj=tmerc +k=0.9982 {center}")
        yield definition_from_proj(f"+proj=stere +k=0.9982 {center}")

    for plane in planes():
        if _scale_error(plane, degrees) <= _TOLERANCE:
            return plane, True
    # This one only holds positions, and is true to scale at its middle alone.
    plane = definition_from_proj(f"+proj=aeqd {center}")
    if not _scale_error(plane, np.array([[longitude, latitude]])) <= _TOLERANCE:
        raise failed_check(crs)
    return plane, False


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
    elif main.isValid() and (main.isGeographic() or meters_per_unit(definition_of(main)) != 1):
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


def _scale_error(plane: str, degrees: np.ndarray) -> float:
    """The most that a short step in any direction differs between plane and ground."""
    # Steps toward the middle of the globe's map never fall off its edge.
    steps = [np.where(degrees > 0, -1e-4, 1e-4) * axis for axis in np.eye(2)]
    ends = [Projection(WGS84, plane).forward(degrees + step) for step in (0, *steps)]
    if not np.isfinite(ends).all():
        return np.inf
    stretch = []
    for step, end in zip(steps, ends[1:]):
        true_km = np.linalg.norm(on_ellipsoid(degrees + step) - on_ellipsoid(degrees), axis=1)
        stretch.append((end - ends[0]) * meters_per_unit(plane) / (1000 * true_km[:, None] + 1e-12))
    return float(np.abs(np.linalg.svd(np.stack(stretch, axis=2), compute_uv=False) - 1).max())


def _world_width(crs: Crs) -> float:
    """How far x jumps at the 180th meridian; 0 for a CRS that has no seam there."""
    if crs.isGeographic():
        return 360.0
    sides = np.array([[-179.9999999, 0], [179.9999999, 0]])
    west, east = Projection(WGS84, definition_of(crs)).forward(sides)[:, 0].tolist()
    return east - west if 1e7 < east - west < np.inf else 0.0
