"""The 180th meridian, where x jumps from one side of the world to the other."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import QgsGeometry, QgsWkbTypes

from .crs import WGS84, Projection, definition_of
from .geometry import mapped, to_shape

#: An edge that spans this share of the world's width is the rim of a world map, and is meant.
_WHOLE_WIDTH = 1 - 1e-6


def world_width(crs: Crs) -> float:
    """How far x jumps at the 180th meridian; 0 for a CRS that has no seam there."""
    if crs.isGeographic():
        return 360.0
    sides = np.array([[-179.9999999, 0], [179.9999999, 0]])
    west, east = Projection(WGS84, definition_of(crs)).forward(sides)[:, 0].tolist()
    return east - west if 1e7 < east - west < np.inf else 0.0


def short_way_round(geometries: Iterable[QgsGeometry], crs: Crs) -> Iterator[QgsGeometry]:
    """The geometries, with each polygon that is drawn across the meridian carried on past it.

    So one from 179.9° to -179.9° ends at 180.1°, and does not circle the Earth.
    """
    width = world_width(crs) if crs.isValid() else 0.0
    for geometry in geometries:
        is_wide = 0 < width / 2 < geometry.boundingBox().width()
        if is_wide and geometry.type() == QgsWkbTypes.GeometryType.PolygonGeometry:
            parts = [_carried_on(part, width) for part in geometry.asGeometryCollection()]
            yield QgsGeometry.collectGeometry(parts) if geometry.isMultipart() else parts[0]
        else:
            yield geometry


def _carried_on(polygon: QgsGeometry, width: float) -> QgsGeometry:
    steps = np.diff(np.asarray(to_shape(polygon).exterior.coords)[:, 0])
    jumps = steps[np.abs(steps) > width / 2]
    circles_a_pole = np.sign(jumps).sum() != 0
    if circles_a_pole or not (np.abs(jumps) < _WHOLE_WIDTH * width).any():
        return polygon
    return next(mapped([polygon], lambda points: points + (points[:, :1] < 0) * [width, 0]))
