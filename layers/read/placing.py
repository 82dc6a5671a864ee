"""Choosing the plane in which some layers are measured, and checking their CRS."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import QgsCoordinateTransformContext

from ...core.errors import InputError
from ...core.messages import tr
from ..geo.crs import WGS84, Projection, definition_from_proj, definition_of, meters_per_unit
from ..geo.datums import agree, failed_check, on_ellipsoid
from ..geo.plane import Plane, far_off
from .table import Table

#: The most by which a length in the plane may differ from that on the ground.
_TOLERANCE = 0.002


def choose_plane(tables: Sequence[Table], context: QgsCoordinateTransformContext) -> Plane:
    """The first located table's CRS if it is accurate over all the tables, or else one that is."""
    crs = next((table for table in tables if any(table.geometries)), tables[0]).crs
    samples = [(table, _sample(table)) for table in tables]
    for table, points in samples:
        _check_crs(table, points, crs)
    if not crs.isValid() or not any(len(points) for _, points in samples):
        return Plane(crs, definition_of(crs), context=context)
    degrees = np.vstack([_degrees(points, table.crs, crs) for table, points in samples])
    definition, accurate = _best_projection(crs, degrees)
    plane = Plane(crs, definition, accurate, context)
    placed = np.vstack([plane.points_in(points, table.crs) for table, points in samples])
    returned = _degrees(plane.points_out(placed), crs, crs)
    if not (agree(plane.degrees(placed), degrees) and agree(returned, degrees)):
        raise failed_check(crs)
    return plane


def _degrees(points: np.ndarray, crs: Crs, main: Crs) -> np.ndarray:
    own = crs if crs.isValid() else main
    degrees = Projection(definition_of(own), WGS84).forward(points)
    if not np.isfinite(degrees).all():
        raise far_off(own)
    return degrees


def _best_projection(crs: Crs, degrees: np.ndarray) -> tuple[str, bool]:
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

    for definition in planes():
        if _scale_error(definition, degrees) <= _TOLERANCE:
            return definition, True
    # This one only holds positions, and is true to scale at its middle alone.
    definition = definition_from_proj(f"+proj=aeqd {center}")
    if not _scale_error(definition, np.array([[longitude, latitude]])) <= _TOLERANCE:
        raise failed_check(crs)
    return definition, False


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
        text = tr(
            "Layer “{layer}” has a CRS, but INPUT has none. Assign its CRS; for a table, "
            "add it as a Delimited Text layer with its CRS."
        )
    elif table.crs.isValid():
        return
    elif fits_degrees:
        text = tr(
            "Layer “{layer}” has no CRS, and its coordinates could be longitude and latitude. "
            "If they are, assign it EPSG:4326; in a table, call the columns lon and lat, or add it "
            "as a Delimited Text layer with that CRS."
        )
    elif main.isValid() and (main.isGeographic() or meters_per_unit(definition_of(main)) != 1):
        text = tr(
            "Layer “{layer}” has no CRS, so it cannot be placed. Assign its CRS; for a table, "
            "add it as a Delimited Text layer with its CRS."
        )
    else:
        note = tr("Layer “{layer}” has no CRS. Its coordinates are taken as meters.")
        table.reading.log.warn(note.format(layer=table.name))
        return
    raise InputError(text.format(layer=table.name))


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


def _scale_error(definition: str, degrees: np.ndarray) -> float:
    """The most that a short step in any direction differs between plane and ground."""
    # Steps toward the middle of the globe's map never fall off its edge.
    steps = [np.where(degrees > 0, -1e-4, 1e-4) * axis for axis in np.eye(2)]
    ends = [Projection(WGS84, definition).forward(degrees + step) for step in (0, *steps)]
    if not np.isfinite(ends).all():
        return np.inf
    stretch = []
    for step, end in zip(steps, ends[1:]):
        true_km = np.linalg.norm(on_ellipsoid(degrees + step) - on_ellipsoid(degrees), axis=1)
        stretch.append(
            (end - ends[0]) * meters_per_unit(definition) / (1000 * true_km[:, None] + 1e-12)
        )
    return float(np.abs(np.linalg.svd(np.stack(stretch, axis=2), compute_uv=False) - 1).max())
