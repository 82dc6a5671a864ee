"""What a raster holds in the cells of a lattice."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ....core.errors import InputError
from ....core.geometry.grid import Grid, covered
from ....core.geometry.ground import clipped_cells
from ....core.geometry.lattice import Lattice
from ....core.geometry.pixels import Outlines
from ....core.geometry.shapes import Shape
from ....core.messages import figure, tr
from ....core.stop import Progress
from ...geo.plane import Plane
from .band import Raster, Window
from .markers import MarkerWatch

#: How many cells are taken to the raster's CRS at once.
_BATCH = 50_000

#: Less of a cell than this, or of a pixel, is rounding error.
_SLIVER = 1e-8

#: A raster is read whole, to learn its total, if it is at most this many times what is needed.
_WORTH_READING = 4

#: A study area with this much of a raster's count is the raster's own.
_SAME_AREA = 0.9

#: Less of a count than this from outside the study area, or of that area past the raster's edge,
#: is what any two outlines differ by.
_MUCH_FROM_OUTSIDE = 0.001
_MUCH_PAST_THE_EDGE = 0.01

#: A country's raster has data at a few points of its edge. With more than this share, it was cut.
_CUT = 0.02


class RasterKind(IntEnum):
    COUNT = 0
    DENSITY = 1
    RATE = 2


class CellValues(NamedTuple):
    """Each array is (cells,)."""

    #: A count; for a rate its mean, or NaN.
    value: np.ndarray
    #: How much of each has data.
    share: np.ndarray
    #: The count in all of the raster; NaN if only a part was read.
    total: float
    #: (2, cells), in pixels: the area of each, and about how much of it the raster's extent holds.
    areas: np.ndarray
    #: Whether its data runs on to its edge, as a tile's does.
    is_cut: bool


def in_cells(
    raster: Raster,
    kind: RasterKind,
    lattice: Lattice,
    keys: np.ndarray,
    plane: Plane,
    progress: Progress,
    more: Sequence[tuple[int, np.ndarray]] = (),
) -> CellValues:
    """`more` are rings in the plane, each with the number of a further polygon after the cells."""
    outlines = _outlines(raster, lattice, keys, more, plane, progress)
    window = raster.window_around(outlines.points)
    if raster.whole.pixels <= _WORTH_READING * window.pixels:
        window = raster.whole
    sums = np.zeros((3, outlines.polygons))
    total = 0.0
    watch = MarkerWatch(raster)
    on_edge = [np.empty(0, bool)]
    for strip, values in raster.strips(window, progress):
        has_data = ~np.isnan(values)
        on_edge += _along_the_edge(raster, strip, has_data)
        if has_data.any():
            watch.see(values := np.where(has_data, values, 0))
            values = _amounts(raster, kind, strip, values)
            outlines.add_sums(sums, (values, has_data, values != 0), strip.left, strip.top)
            total += values.sum()
    watch.check()
    areas = outlines.areas()
    amount, known, filled = sums * np.sign(areas)
    least = _SLIVER * np.abs(areas).clip(1e-3)
    amount[filled <= least] = 0  # exactly, where the edges' sums only nearly cancel
    known[known <= least] = 0
    value = (
        amount / np.where(known > 0, known, np.nan) if kind == RasterKind.RATE else amount.clip(0)
    )
    share = known / np.abs(areas).clip(1e-30)
    sizes = np.abs([areas, _within_extent(raster, outlines).areas()])
    edge = np.concatenate(on_edge)
    is_cut = bool(edge.sum() > _CUT * len(edge))
    return CellValues(value, share, total if window == raster.whole else np.nan, sizes, is_cut)


def _along_the_edge(raster: Raster, strip: Window, values: np.ndarray) -> list[np.ndarray]:
    """Those sides of a strip that are the raster's own."""
    sides = (
        (strip.top == 0, values[0]),
        (strip.left == 0, values[:, 0]),
        (strip.top + strip.height == raster.whole.height, values[-1]),
        (strip.left + strip.width == raster.whole.width, values[:, -1]),
    )
    return [side.copy() for is_outer, side in sides if is_outer]


def _within_extent(raster: Raster, outlines: Outlines) -> Outlines:
    points = outlines.points.clip(0, raster.whole[2:])
    if raster.is_world:
        points[:, 0] = outlines.points[:, 0]
    return replace(outlines, points=points)


def _outlines(
    raster: Raster,
    lattice: Lattice,
    keys: np.ndarray,
    more: Sequence[tuple[int, np.ndarray]],
    plane: Plane,
    progress: Progress,
) -> Outlines:
    corners = lattice.corners(keys[:1]).shape[1]
    lengths = np.append(np.full(len(keys), corners), [len(ring) for _, ring in more]).astype(int)
    owner = np.append(np.arange(len(keys)), [len(keys) + row for row, _ in more]).astype(int)
    points = np.empty((lengths.sum(), 2))
    for start in range(0, len(keys), _BATCH):
        progress(0)
        some = lattice.corners(keys[start : start + _BATCH]).reshape(-1, 2)
        points[start * corners : start * corners + len(some)] = raster.pixels_at(some, plane)
    if more:
        points[len(keys) * corners :] = raster.pixels_at(np.vstack([r for _, r in more]), plane)
    if not np.isfinite(points).all():
        raise _no_data(raster)
    return Outlines(points, lengths, owner, owner.max() + 1).wrapped(raster.world_columns)


def _amounts(raster: Raster, kind: RasterKind, strip: Window, values: np.ndarray) -> np.ndarray:
    if kind != RasterKind.RATE and values.min() < 0:
        problem = tr(
            "{name} has the value {value:g}, but a count cannot be negative. If that stands for "
            "no data, make it the raster's no-data value. For a rate, set RASTER_KIND."
        )
        raise InputError(problem.format(name=raster.source.role, value=values.min()))
    return values * raster.areas_km2(strip) if kind == RasterKind.DENSITY else values


def _no_data(raster: Raster) -> InputError:
    problem = tr("{name} has no data in the study area. Check the CRS of both.")
    return InputError(problem.format(name=raster.source.role))


def in_area(
    raster: Raster, kind: RasterKind, grid: Grid, area: Shape, plane: Plane, progress: Progress
) -> np.ndarray:
    """(touched,): the values of a grid's cells. A count is only of what lies in the study area."""
    raster.check_crs(plane.crs)
    lattice = grid.lattice
    keys, share = covered(lattice, area)
    is_whole = np.isin(grid.touched, keys[share >= 1 - _SLIVER]) | (kind == RasterKind.RATE)
    rim = np.flatnonzero(~is_whole)
    parts = list(clipped_cells(lattice, grid.touched[rim], area, progress))
    found = in_cells(raster, kind, lattice, grid.touched, plane, progress, parts)
    if not found.share.any():
        raise _no_data(raster)
    whole, clipped = np.split(found.value, [len(grid.touched)])
    if kind == RasterKind.RATE:
        return whole
    own, reached = np.delete(found.areas, rim, axis=1).sum(axis=1)
    if (missed := 1 - reached / own) > _MUCH_PAST_THE_EDGE:
        note = tr(
            "About {share} % of the study area lies past the edge of {name}, and counts as 0. "
            "Check that no tile of it is missing."
        )
        tell = raster.log.warn if found.is_cut else raster.log.info
        tell(note.format(share=round(100 * missed), name=raster.source.role))
    inside = whole.copy()
    inside[rim] = np.pad(clipped, (0, len(rim) - len(clipped)))
    # If the raster is of this very area, the outlines merely differ, as along a coast.
    is_same_area = inside.sum() >= _SAME_AREA * found.total
    counted = whole if is_same_area else inside
    if (lost := found.total - counted.sum()) > 1e-6 * found.total:
        note = tr("{lost} of {total} lie outside the study area, and are left out.")
        note = note.format(lost=figure(lost), total=figure(found.total))
        (raster.log.warn if is_same_area else raster.log.info)(f"{raster.source.role}: {note}")
    if (extra := counted.sum() - inside.sum()) > 1e-6 * found.total:
        note = tr(
            "{extra} of {total} lie outside the study area but in its cells, and are counted, "
            "since it holds nearly all of the raster's count. To leave them out, clip the raster."
        )
        note = note.format(extra=figure(extra), total=figure(counted.sum()))
        is_much = extra > _MUCH_FROM_OUTSIDE * counted.sum()
        (raster.log.warn if is_much else raster.log.info)(f"{raster.source.role}: {note}")
    return counted
