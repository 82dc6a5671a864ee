"""From a friction raster and some places to travel over it."""

from __future__ import annotations

import math

import numpy as np

from ....core.errors import InputError
from ....core.limits import MAX_FRICTION_PIXELS, MAX_FRICTION_WINDOW
from ....core.messages import figure, tr
from ....core.stop import Progress
from ....core.travel.friction import Friction, Surface
from ...geo.plane import Plane
from ..places import Places
from ..rasters.band import Raster, RasterSource, Window, opened_raster
from ..reader import LayerReader
from .reach import both_sides, check_reach

#: Of a raster too large to read whole: the margin around the places, as a share of their extent,
#: and at least in pixels.
_MARGIN = 0.25
_LEAST_MARGIN = 50

#: Minutes for each meter, from 600 km/h to 60 m an hour. A median outside is in another unit.
_PLAUSIBLE = 1e-4, 1.0


def read_friction(
    source: RasterSource,
    max_snap: float,
    centers: Places,
    demand: Places,
    plane: Plane,
    reader: LayerReader,
    progress: Progress,
) -> Friction:
    points, ids, sides = both_sides(centers, demand)
    with opened_raster(source, 1, reader) as raster:
        raster.check_crs(plane.crs)
        window = _window(raster, raster.pixels_at(points, plane))
        surface = _surface(raster, window, plane, progress)
        corners = np.array([[0, 0], [1, 1], [1, 0], [0, 1]]) + [surface.column[0], surface.row[0]]
        corners = raster.in_plane(corners + [window.left, window.top], plane)
    farthest = max_snap + np.hypot(*(corners[::2] - corners[1::2]).T).max() / 2
    attached = surface.attach(points, farthest)
    nowhere = tr(
        "No place is within MAX_SNAP of a pixel of FRICTION with data: the nearest is {meters} m "
        "away. Check the CRS of the layers."
    )
    too_far = tr(
        "Unreachable, being farther than MAX_SNAP from any pixel of FRICTION with data: {ids}. "
        "{snap} m would reach them."
    )
    check_reach(attached, ids, nowhere, too_far, reader.log)
    return Friction(surface, attached.taken(sides[0]), attached.taken(sides[1]), farthest)


def _window(raster: Raster, pixels: np.ndarray) -> Window:
    """All of the raster if that surely fits, or else the part around the places."""
    if raster.whole.pixels <= MAX_FRICTION_PIXELS:
        return raster.whole
    pixels = pixels[np.isfinite(pixels).all(axis=1)]
    margin = max(_LEAST_MARGIN, _MARGIN * np.ptp(pixels, axis=0).max()) if len(pixels) else 0
    window = raster.window_around(pixels, margin)
    if window.pixels > MAX_FRICTION_WINDOW:
        raise _too_fine(window.pixels, window.pixels / MAX_FRICTION_PIXELS)
    if window != raster.whole:
        note = tr("FRICTION is read up to {count} pixels around the places. No way leads beyond.")
        raster.log.info(note.format(count=figure(round(margin))))
    return window


def _too_fine(pixels: int, excess: float) -> InputError:
    problem = tr(
        "FRICTION has {count} pixels around the places, and {most} with data fit. Resample it to "
        "pixels {times} times as wide."
    )
    times = math.ceil(math.sqrt(excess))
    most = figure(MAX_FRICTION_PIXELS)
    return InputError(problem.format(count=figure(pixels), most=most, times=times))


def _surface(raster: Raster, window: Window, plane: Plane, progress: Progress) -> Surface:
    found = [(np.empty(0, int), np.empty(0, int), np.empty(0))]
    count = 0
    for strip, values in raster.strips(window, progress):
        rows, columns = np.nonzero(~np.isnan(values))
        count += len(rows)
        if count <= MAX_FRICTION_PIXELS:
            found.append((rows + strip.top - window.top, columns, values[rows, columns]))
    if count > MAX_FRICTION_PIXELS:
        raise _too_fine(count, count / MAX_FRICTION_PIXELS)
    if not count:
        raise InputError(tr("FRICTION has no data around the places. Check its CRS."))
    rows, columns, minutes = map(np.concatenate, zip(*found))
    if minutes.min() <= 0:
        problem = tr(
            "FRICTION has the value {value:g}, but crossing a pixel must take time. If that stands "
            "for ground that cannot be crossed, make it the raster's no-data value."
        )
        raise InputError(problem.format(value=minutes.min()))
    if not _PLAUSIBLE[0] <= (median := np.median(minutes)) < _PLAUSIBLE[1]:
        note = tr(
            "FRICTION must hold minutes for each meter, such as 0.012 for 5 km/h. Its median, "
            "{value:g}, means {speed} km/h."
        )
        raster.log.warn(note.format(value=median, speed=figure(0.06 / median)))
    centers = np.column_stack([columns + window.left, rows + window.top]) + 0.5
    return Surface(rows, columns, minutes, raster.in_plane(centers, plane))
