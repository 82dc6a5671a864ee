"""From one layer's CRS to another's, by the datum transformation that the project has chosen."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import QgsCoordinateTransform, QgsCoordinateTransformContext, QgsCsException

from ...core.errors import InputError
from ...core.messages import tr
from .crs import WGS84, Projection, definition_of, lasting_crs, share_datum
from .geometry import line, vertices

#: No two transformations between the same datums differ by this much.
DATUM_SLACK_KM = 3.0

_EQUATOR_KM = 6378.137
_ECCENTRICITY_SQUARED = 0.00669437999014


def reprojected(
    points: np.ndarray, source: Crs, target: Crs, context: QgsCoordinateTransformContext
) -> np.ndarray:
    """Points (n, 2) in another CRS. A layer with no CRS is taken to have the other's."""
    if not (source.isValid() and target.isValid()) or source == target:
        return np.array(points, dtype=float)
    between = _stopover(source, target, context)
    if between is None:
        return _step(points, source, target, context)
    return _step(_step(points, source, between, context), between, target, context)


def _stopover(source: Crs, target: Crs, context: QgsCoordinateTransformContext) -> Crs | None:
    """A third CRS, as a rule the map's, for which the project has chosen a way from either one."""
    named = sorted({name for pair in context.coordinateOperations() for name in pair if name})
    if not named or context.hasTransform(source, target):
        return None
    if share_datum(definition_of(source), definition_of(target)):
        return None
    for third in map(lasting_crs, named):
        if context.hasTransform(source, third) or context.hasTransform(target, third):
            return third
    return None


def _step(
    points: np.ndarray, source: Crs, target: Crs, context: QgsCoordinateTransformContext
) -> np.ndarray:
    usual = Projection(definition_of(source), definition_of(target)).forward(points)
    known = np.isfinite(usual).all(axis=1)
    if not (context.hasTransform(source, target) and known.any()):
        return usual
    # Through QGIS, which knows where the user has installed the transformation's grids.
    path, chosen = line(points[known]), usual.copy()
    try:
        path.transform(QgsCoordinateTransform(source, target, context))
    except QgsCsException as error:
        raise failed_check(source, target) from error
    chosen[known] = vertices(path)
    to_degrees = Projection(definition_of(target), WGS84).forward
    if not agree(to_degrees(chosen[known]), to_degrees(usual[known])):
        raise failed_check(source, target)
    return chosen


def agree(first: np.ndarray, second: np.ndarray) -> bool:
    """Whether two lists (n, 2) of longitude and latitude are the same places, on some datum."""
    if not (np.isfinite(first).all() and np.isfinite(second).all()):
        return False
    apart = np.linalg.norm(on_ellipsoid(first) - on_ellipsoid(second), axis=1)
    return bool((apart <= DATUM_SLACK_KM).all())


def on_ellipsoid(degrees: np.ndarray) -> np.ndarray:
    """Longitude and latitude (n, 2) as kilometers (n, 3) from the Earth's center."""
    longitude, latitude = np.radians(degrees).T
    radius = _EQUATOR_KM / np.sqrt(1 - _ECCENTRICITY_SQUARED * np.sin(latitude) ** 2)
    ring = radius * np.cos(latitude)
    height = radius * (1 - _ECCENTRICITY_SQUARED) * np.sin(latitude)
    return np.column_stack([ring * np.cos(longitude), ring * np.sin(longitude), height])


def failed_check(*systems: Crs) -> InputError:
    problem = tr(
        "Coordinates in {crs} come out in the wrong place when they are transformed, so nothing "
        "can be measured. Check the layers' CRS and the project's datum transformations."
    )
    names = (each.authid() or each.description() for each in systems)
    return InputError(problem.format(crs=" → ".join(names)))
