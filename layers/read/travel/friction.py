"""From a friction raster and some places to travel over it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....core.errors import InputError
from ....core.limits import MAX_FRICTION_PIXELS, MAX_FRICTION_WINDOW, MAX_FRICTION_WORK
from ....core.messages import examples, figure, tr
from ....core.stop import Progress
from ....core.travel.friction import Friction
from ....core.travel.surface import Surface
from ...geo.plane import Plane
from ..places import Places
from ..rasters.band import Raster, RasterSource, Window, opened_raster
from ..reader import LayerReader
from .reach import both_sides, check_reach

#: Of a raster too large to read whole: the first margin around the places, as a share of their
#: extent, and at least in pixels.
_MARGIN = 0.25
_LEAST_MARGIN = 50

#: How many times as wide each further margin is, at most and at least.
_GROWTH = 4.0
_LEAST_GROWTH = 1.1

#: The ground farther out may be so many times as quick.
_SPARE = 1.15

#: The pixels from which one move may leave a window.
_RIM = 2

#: A raster that is more meters across would not lie in the places' plane.
_WIDEST = 3e6

#: Minutes for each meter, from 600 km/h to 60 m an hour. A median outside is in another unit.
_PLAUSIBLE = 1e-4, 1.0


class Part(NamedTuple):
    """A raster as far as a `margin` of pixels around the places."""

    surface: Surface
    margin: float
    #: (pixels,): how many pixels each lies outside the places' extent.
    beyond: np.ndarray


@dataclass(frozen=True, eq=False)
class Surroundings:
    raster: Raster
    plane: Plane
    #: (2, 2): the least and the greatest column and row of the places.
    box: np.ndarray
    #: A pixel's longer side in meters.
    side: float
    progress: Progress

    def windows(self, margin: float) -> list[tuple[int, Window]]:
        """Each with the columns to add, as places may lie across the edge of a map of the world."""
        raster = self.raster
        width = raster.whole.width
        shifts = [-width, 0, width] if raster.is_world and margin < math.inf else [0]
        return [(each, raster.window_around(self.box - [each, 0], margin)) for each in shifts]

    def size(self, margin: float) -> int:
        return sum(window.pixels for _, window in self.windows(margin))

    def read(self, margin: float, most: float) -> tuple[Part | None, int]:
        """None if it has no pixels with data, or over `most`; and how many it has."""
        found = []
        count = 0
        for shift, window in self.windows(margin):
            for strip, values in self.raster.strips(window, self.progress):
                rows, columns = np.nonzero(~np.isnan(values))
                count += len(rows)
                if count <= most:
                    left = strip.left + shift
                    found.append((rows + strip.top, columns + left, values[rows, columns]))
        if not 0 < count <= most:
            return None, count
        rows, columns, minutes = map(np.concatenate, zip(*found))
        _check_positive(minutes)
        middles = np.column_stack([columns, rows]) + 0.5
        beyond = np.maximum(self.box[0] - middles, middles - self.box[1]).max(axis=1)
        middles[:, 0] %= self.raster.whole.width
        centers = self.raster.in_plane(middles, self.plane)
        surface = Surface(rows - rows.min(), columns - columns.min(), minutes, centers)
        return Part(surface, margin, beyond), count

    def wider(self, part: Part, minutes: float, most: float) -> Part | None:
        """By about so many `minutes` of travel, as far as `most` pixels with data allow."""
        more = _SPARE * minutes / (np.median(part.surface.minutes) * self.side) + 2 * _RIM
        margin = part.margin * np.clip(1 + more / part.margin, _LEAST_GROWTH, _GROWTH)
        density = len(part.beyond) / self.size(part.margin)
        margin = min(margin, (_WIDEST / self.side - np.ptp(self.box, 0).max()) / 2)
        while margin >= _LEAST_GROWTH * part.margin:
            if (size := self.size(margin)) <= min(MAX_FRICTION_WINDOW, most / density):
                found, count = self.read(margin, most)
                if found is not None:
                    return found
                density = count / size
            margin /= _LEAST_GROWTH
        return None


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
        around = _surroundings(raster, points, plane, progress)
        farthest = max_snap + around.side / math.sqrt(2)
        part = _first_part(around)
        _check_unit(part.surface.minutes, raster)
        surface = part.surface
        if part.margin < math.inf:
            searches = max(1, min(len(centers), len(demand)))
            most = min(MAX_FRICTION_PIXELS, MAX_FRICTION_WORK / searches)
            surface = _grown(around, part, most, points, ids, farthest)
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


def _surroundings(
    raster: Raster, points: np.ndarray, plane: Plane, progress: Progress
) -> Surroundings:
    raster.check_crs(plane.crs)
    pixels = raster.pixels_at(points, plane)
    pixels = pixels[np.isfinite(pixels).all(axis=1)]
    if not len(pixels):
        raise _no_data()
    side = 1000 * np.linalg.norm(raster.sides_km(pixels[:1]), axis=2).max()
    width = raster.whole.width
    if raster.is_world and np.ptp(pixels[:, 0]) > width / 2:
        pixels = pixels + np.outer(pixels[:, 0] < width / 2, [width, 0])
    box = np.array([pixels.min(axis=0), pixels.max(axis=0)])
    return Surroundings(raster, plane, box, side, progress)


def _first_part(around: Surroundings) -> Part:
    """All of the raster if that surely fits, or else the part around the places."""
    whole = around.raster.whole
    margin = math.inf
    if whole.pixels > MAX_FRICTION_PIXELS or max(whole[2:]) * around.side > _WIDEST:
        least = min(_LEAST_MARGIN, _WIDEST / 10 / around.side)
        margin = max(least, _MARGIN * np.ptp(around.box, axis=0).max())
    if (count := around.size(margin)) > MAX_FRICTION_WINDOW:
        raise _too_fine(count)
    part, count = around.read(margin, MAX_FRICTION_PIXELS)
    if part is None:
        raise _too_fine(count) if count else _no_data()
    return part


def _grown(
    around: Surroundings,
    part: Part,
    most: float,
    points: np.ndarray,
    ids: list[object],
    farthest: float,
) -> Surface:
    """Wide enough to hold every quickest way between the places, if that fits in `most` pixels.

    No way is slower than that through a hub. So it passes only pixels that one of its two ends
    reaches sooner than it does the hub.
    """
    least = part.margin
    log = around.raster.log
    while True:
        surface = part.surface
        pixels = surface.attach(points, farthest).part
        rows = np.flatnonzero(pixels >= 0)
        pixels = pixels[rows]
        if not len(rows):
            return surface
        rim = np.flatnonzero(part.beyond > part.margin - _RIM)
        hubs = surface.hubs(pixels)
        to_hub = surface.minutes_from(np.unique(hubs))[pixels]
        to_spare = -surface.minutes_from(pixels, to_hub)
        needed = part.beyond[to_spare >= 0].max()
        may_join = len(np.intersect1d(surface.lands[rim], surface.lands[pixels])) > 1
        if needed <= part.margin - _RIM and not may_join:
            kept = part.beyond <= max(least, needed + _RIM)
            log.info(tr("FRICTION is read around the places, as far as any quickest way leads."))
            return surface if kept.all() else surface.taken(kept)
        minutes = math.inf if may_join else to_spare[rim].max()
        if (wider := around.wider(part, minutes, most)) is None:
            break
        part = wider
    note = tr("FRICTION is read up to {count} pixels around the places, as no more fit.")
    note = note.format(count=figure(round(part.margin)))
    if len(hindered := rows[_hindered(surface, rim, pixels, hubs, to_hub)]):
        doubt = tr("A way beyond may be much quicker for: {ids}. Resample it to wider pixels.")
        listed = examples(dict.fromkeys(ids[row] for row in hindered))
        log.warn(f"{note} {doubt.format(ids=listed)}")
    else:
        log.info(note + " " + tr("A way beyond, if any is quicker, is not found."))
    return surface


def _hindered(
    surface: Surface, rim: np.ndarray, pixels: np.ndarray, hubs: np.ndarray, to_hub: np.ndarray
) -> np.ndarray:
    """Whether each place would reach the others sooner by the rim, if ordinary ground lay there."""
    to_rim = surface.minutes_from(rim)
    is_open = np.isfinite(to_rim[pixels])
    main = np.bincount(hubs, is_open).argmax()
    meters = np.hypot(*(surface.points[pixels] - surface.points[main]).T)
    by_the_rim = to_rim[pixels] + to_rim[main] + meters * np.median(surface.minutes)
    return by_the_rim < np.where(hubs == main, to_hub, np.inf)


def _no_data() -> InputError:
    return InputError(tr("FRICTION has no data around the places. Check its CRS."))


def _too_fine(pixels: int) -> InputError:
    problem = tr(
        "FRICTION has {count} pixels around the places, and {most} with data fit. Resample it to "
        "pixels {times} times as wide."
    )
    times = math.ceil(math.sqrt(pixels / MAX_FRICTION_PIXELS))
    most = figure(MAX_FRICTION_PIXELS)
    return InputError(problem.format(count=figure(pixels), most=most, times=times))


def _check_positive(minutes: np.ndarray) -> None:
    if minutes.min() <= 0:
        problem = tr(
            "FRICTION has the value {value:g}, but crossing a pixel must take time. If that stands "
            "for ground that cannot be crossed, make it the raster's no-data value."
        )
        raise InputError(problem.format(value=minutes.min()))


def _check_unit(minutes: np.ndarray, raster: Raster) -> None:
    if not _PLAUSIBLE[0] <= (median := np.median(minutes)) < _PLAUSIBLE[1]:
        note = tr(
            "FRICTION must hold minutes for each meter, such as 0.012 for 5 km/h. Its median, "
            "{value:g}, means {speed} km/h."
        )
        raster.log.warn(note.format(value=median, speed=figure(0.06 / median)))
