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

#: A raster that is more meters across would not lie in the places' plane.
_WIDEST = 3e6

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
        pixels = raster.pixels_at(points, plane)
        pixels = pixels[np.isfinite(pixels).all(axis=1)]
        if not len(pixels):
            raise _no_data()
        side = 1000 * np.linalg.norm(raster.sides_km(pixels[:1]), axis=2).max()
        surface = _surface(raster, _windows(raster, pixels, side), plane, progress)
    farthest = max_snap + side / math.sqrt(2)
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


def _windows(raster: Raster, pixels: np.ndarray, side: float) -> list[Window]:
    """All of the raster if that surely fits, or else the part around the places, west to east.

    That is in two pieces where they lie across the edge of a map of the world.
    """
    whole = raster.whole
    if whole.pixels <= MAX_FRICTION_PIXELS and max(whole[2:]) * side <= _WIDEST:
        return [whole]
    shifts = [0]
    if abs(raster.world_columns - whole.width) < 1:
        shifts = [-whole.width, 0, whole.width]
        if np.ptp(pixels[:, 0]) > whole.width / 2:
            pixels = pixels + np.outer(pixels[:, 0] < whole.width / 2, [whole.width, 0])
    least = min(_LEAST_MARGIN, _WIDEST / 10 / side)
    margin = max(least, _MARGIN * np.ptp(pixels, axis=0).max())
    windows = [raster.window_around(pixels - [shift, 0], margin) for shift in shifts]
    if (count := sum(each.pixels for each in windows)) > MAX_FRICTION_WINDOW:
        raise _too_fine(count, count / MAX_FRICTION_PIXELS)
    if count < whole.pixels:
        note = tr("FRICTION is read up to {count} pixels around the places. No way leads beyond.")
        raster.log.info(note.format(count=figure(round(margin))))
    return windows


def _no_data() -> InputError:
    return InputError(tr("FRICTION has no data around the places. Check its CRS."))


def _too_fine(pixels: int, excess: float) -> InputError:
    problem = tr(
        "FRICTION has {count} pixels around the places, and {most} with data fit. Resample it to "
        "pixels {times} times as wide."
    )
    times = math.ceil(math.sqrt(excess))
    most = figure(MAX_FRICTION_PIXELS)
    return InputError(problem.format(count=figure(pixels), most=most, times=times))


def _surface(raster: Raster, windows: list[Window], plane: Plane, progress: Progress) -> Surface:
    found = []
    count = 0
    for turn, window in enumerate(windows):
        for strip, values in raster.strips(window, progress):
            rows, columns = np.nonzero(~np.isnan(values))
            count += len(rows)
            if count <= MAX_FRICTION_PIXELS:
                left = strip.left + turn * raster.whole.width
                found.append((rows + strip.top, columns + left, values[rows, columns]))
    if count > MAX_FRICTION_PIXELS:
        raise _too_fine(count, count / MAX_FRICTION_PIXELS)
    if not count:
        raise _no_data()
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
    centers = raster.in_plane(np.column_stack([columns % raster.whole.width, rows]) + 0.5, plane)
    return Surface(rows - rows.min(), columns - columns.min(), minutes, centers)
