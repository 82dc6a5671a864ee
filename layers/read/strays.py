"""Points that lie far from the rest because of a slip: a failed geocode, a swap, a lost minus.

A far place that no slip explains is taken to be real, as an island is.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...core.errors import InputError
from ...core.messages import examples, figure, tr
from ...core.travel.direct import EARTH_RADIUS_KM
from ..geo.crs import WGS84, Projection, definition_of
from ..geo.datums import on_ellipsoid
from ..geo.geometry import point, points_of
from .table import Table

#: A point is far if it is this many times the usual distance from the middle, and this many km.
_FAR_FACTOR = 15.0
_FAR_KM = 100.0
#: A slip explains a far point if undoing it lands within this many usual distances, or these km.
_NEAR_FACTOR = 3.0
_NEAR_KM = 15.0
#: Nothing real is at 0, 0 unless other places are this near.
_NULL_ISLAND_KM = 300.0
#: A whole layer that no slip explains is refused when it is this far from the first.
_ANOTHER_WORLD_KM = 2000.0

#: Places that all lie this near one another are more likely in degrees.
_FEW_METERS = 10

_SAMPLE = 2_000
_UTM_ZONE_DEGREES = 6


@dataclass(frozen=True, eq=False)
class Neighborhood:
    """Where most features of a layer are. Positions are km from the Earth's center."""

    name: str
    middle: np.ndarray
    usual_km: float

    def km_from(self, degrees: np.ndarray) -> np.ndarray:
        with np.errstate(invalid="ignore"):
            chord = np.linalg.norm(on_ellipsoid(degrees) - self.middle, axis=1)
        arc = 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chord / (2 * EARTH_RADIUS_KM), 1))
        return np.where(np.abs(degrees[:, 1]) <= 90, arc, np.inf)

    def is_far(self, degrees: np.ndarray) -> np.ndarray:
        return self.km_from(degrees) > max(_FAR_FACTOR * self.usual_km, _FAR_KM)

    def is_near(self, degrees: np.ndarray) -> np.ndarray:
        return self.km_from(degrees) <= max(_NEAR_FACTOR * self.usual_km, _NEAR_KM)


def neighborhood_of(table: Table) -> Neighborhood | None:
    """None for a layer that is not placed on the Earth."""
    boxes = [each.boundingBox() for each in table.geometries[:: 1 + len(table) // _SAMPLE] if each]
    corners = {
        corner
        for box in boxes
        for corner in ((box.xMinimum(), box.yMinimum()), (box.xMaximum(), box.yMaximum()))
    }
    xy = np.array(sorted(corners - {(0, 0)})).reshape(-1, 2)
    degrees = _degrees(xy, table)
    degrees = degrees[np.abs(degrees[:, 1]) <= 90]
    if not len(degrees):
        return None
    positions = on_ellipsoid(degrees)
    middle = positions[np.linalg.norm(positions - np.median(positions, axis=0), axis=1).argmin()]
    apart = np.sort(np.linalg.norm(positions - middle, axis=1))
    # Two thirds of the way out, so that up to a third may be strays.
    usual = apart[min(max((2 * len(apart) - 1) // 3, 1), len(apart) - 1)]
    return Neighborhood(table.name, middle, float(usual))


def without_strays(table: Table, home: Neighborhood, located: bool) -> Table:
    """A point layer with its slips undone. A failed geocode is skipped if it must be `located`."""
    xy = points_of(table.geometries)
    if xy is None:
        return table
    _tell_if_degrees(table, xy)
    degrees = _degrees(xy, table)
    known = ~np.isnan(degrees[:, 0])
    km = home.km_from(degrees)
    at_zero = (xy == 0).all(axis=1) & known
    others = known & ~at_zero
    if (
        at_zero.any()
        and (home.usual_km or not others.any())
        and not _has_company(degrees[at_zero][0], degrees[others], home)
    ):
        _warn(
            table,
            at_zero,
            km,
            tr("They are at 0, 0, as after a failed geocode, so their position is not used."),
        )
    else:
        at_zero[:] = False
    far = others & home.is_far(degrees)
    geometries = [None if gone else each for each, gone in zip(table.geometries, at_zero)]
    if far.any() and far.sum() < others.sum():
        for cause, mended in _slips(xy, table):
            undone = far & home.is_near(_degrees(mended, table))
            if undone.any():
                _warn(table, undone, km, tr("{cause}, so that is undone.").format(cause=cause))
            for row in np.flatnonzero(undone):
                geometries[row] = point(mended[row])
            far &= ~undone
        if (halved := far & (xy == 0).any(axis=1)).any():
            _warn(table, halved, km, tr("One coordinate is 0, as if it were missing. Check them."))
        elif far.any():
            table.reading.log.info(_about(table, far, km, tr("They are taken to be real.")))
    result = replace(table, geometries=geometries)
    return result.taken(np.flatnonzero(~at_zero).tolist()) if located and at_zero.any() else result


def _tell_if_degrees(table: Table, xy: np.ndarray) -> None:
    xy = xy[~np.isnan(xy[:, 0])]
    fit = len(xy) > 1 and (np.abs(xy) <= [180, 90]).all() and (xy % 1).any()
    if (
        fit
        and table.crs.isValid()
        and not table.crs.isGeographic()
        and np.ptp(xy, axis=0).max() < _FEW_METERS
    ):
        note = tr(
            "All of layer “{layer}” lies within a few meters. If its coordinates are longitude and "
            "latitude, assign it EPSG:4326."
        )
        table.reading.log.warn(note.format(layer=table.name))


def check_near(table: Table, home: Neighborhood, may_be_far: bool) -> None:
    """Refuse a whole layer that lies far from the first, as with a wrong CRS."""
    boxes = (each.boundingBox() for each in table.geometries[:: 1 + len(table) // _SAMPLE] if each)
    extents = [(box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()) for box in boxes]
    # A corner, since the middle of a shape across the 180th meridian is on the far side.
    xy = np.array(extents).reshape(-1, 4)[:, :2]
    degrees = _degrees(xy, table)
    if not len(xy) or np.isnan(degrees).any() or not home.is_far(degrees).all():
        return
    corners = _degrees(np.array(extents).reshape(-1, 2), table)
    across = np.ptp(on_ellipsoid(corners), axis=0).max() if np.isfinite(corners).all() else 0
    km = home.km_from(degrees).min()
    if km < across:  # a large polygon, which may well reach there
        return
    causes = (
        why
        for why, moved in _slips(xy, table)
        if home.is_near(_degrees(moved, table)).mean() >= 0.5
    )
    cause = next(causes, "")
    text = tr("All of layer “{layer}” lies {km} km or more from “{other}”.")
    text = text.format(layer=table.name, km=figure(float(np.round(km))), other=home.name)
    advice = tr("Check the coordinates and the CRS of both.")
    if cause or (km > _ANOTHER_WORLD_KM and not may_be_far):
        raise InputError(f"{text} {cause}. {advice}" if cause else f"{text} {advice}")
    if not may_be_far:
        table.reading.log.warn(f"{text} {advice}")


def _has_company(spot: np.ndarray, others: np.ndarray, home: Neighborhood) -> bool:
    here = Neighborhood("", on_ellipsoid(spot[None])[0], 0)
    return (
        min(here.km_from(others).min(initial=np.inf), home.km_from(spot[None])[0])
        <= _NULL_ISLAND_KM
    )


def _slips(xy: np.ndarray, table: Table) -> Iterator[tuple[str, np.ndarray]]:
    """Each likely slip, and the points (n, 2) with it undone."""
    yield tr("The two coordinates look swapped"), xy[:, ::-1]
    for signs in ([-1, 1], [1, -1], [-1, -1]):
        yield tr("A minus sign looks lost"), xy * signs
    for factors in ([10, 1], [1, 10], [0.1, 1], [1, 0.1]):
        yield tr("A decimal point looks misplaced"), xy * factors
    if not table.crs.isGeographic():
        projection = Projection(definition_of(table.crs), WGS84)
        degrees = projection.forward(xy)
        cause = tr("The coordinates look like those of another UTM zone")
        for zones in (-1, 1, -2, 2):
            yield cause, projection.back(degrees + [zones * _UTM_ZONE_DEGREES, 0])
        for false_northing in (-1e7, 1e7):  # the other hemisphere's
            yield cause, xy + [0, false_northing]


def _degrees(xy: np.ndarray, table: Table) -> np.ndarray:
    """NaN where the layer has no CRS."""
    if not table.crs.isValid():
        return np.full(xy.shape, np.nan)
    return Projection(definition_of(table.crs), WGS84).forward(xy)


def _about(table: Table, rows: np.ndarray, km: np.ndarray, sequel: str) -> str:
    text = tr(
        "Layer “{layer}”: {count} point(s) lie {km} km or more from the rest: {ids}. {sequel}"
    )
    ids = examples(table.ids[row] for row in np.flatnonzero(rows))
    nearest = figure(float(np.round(km[rows].min())))
    return text.format(layer=table.name, count=rows.sum(), km=nearest, ids=ids, sequel=sequel)


def _warn(table: Table, rows: np.ndarray, km: np.ndarray, sequel: str) -> None:
    table.reading.log.warn(_about(table, rows, km, sequel))
