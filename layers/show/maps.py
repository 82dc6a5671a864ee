"""Maps for reports, drawn in the measuring plane so that they are true to scale."""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from ...core.geometry.shapes import Shape, parts, rings
from ...core.messages import figure as number
from ...core.stop import Progress
from ..study.loads import names_with_use
from ..study.study import Study, StudyPlan
from .labels import Label
from .palette import BLUE, GRAY, INK
from .styles import MOST_NAMED
from .views import Classes, class_areas

#: With more places than this, lines hide the map.
_MOST_LINES = 400
_ROAD = "#3a3a3a"
#: More lines than this are drawn as hairs, or they would hide the colors.
_FEW_ROADS = 3000
#: A map is no more than this many times as high as it is wide, nor as wide as it is high.
_TALLEST, _WIDEST = 1.15, 1.7


@dataclass(eq=False)
class Map:
    """Names are kept apart from the drawing: a browser draws them, since it has every script."""

    figure: Figure
    axes: Any
    #: In the plane, from the most important down.
    labels: list[Label] = field(default_factory=list)


def area_map(study: Study, plan: StudyPlan, progress: Progress) -> Map:
    """Who is served from where."""
    result = _base_map(study, 6.5)
    axes, colors, served_by = (
        result.axes,
        study.center_colors(plan.centers),
        plan.allocation().center,
    )
    for center, area in study.areas(plan, progress).items():
        _polygon(axes, area, fc=to_rgba(colors[center], 0.35), ec=colors[center], lw=1)
    dots = study.demand.points
    if not study.demand.are_cells:
        for center, color in colors.items():
            own = np.flatnonzero(served_by == center)
            if len(dots) <= _MOST_LINES:
                paths = list(study.paths(center, own))
                axes.add_collection(LineCollection(paths, colors=color, lw=0.8))
            _dots(axes, study, own, color)
    axes.plot(*dots[served_by < 0].T, "x", color=GRAY, ms=_dot_size(study))
    return _with_centers(result, study, names_with_use(study, plan), colors)


def class_map(
    study: Study, classes: Classes, names: dict[int, str], inches: float, progress: Progress
) -> Map:
    """The places by travel or gain, under the centers that `names` has."""
    result = _base_map(study, inches)
    if study.demand.are_cells:
        for color, area in class_areas(study, classes, progress):
            _polygon(result.axes, area, fc=color, lw=0)
    else:
        for each in classes.classes:
            _dots(result.axes, study, np.flatnonzero(each.members), each.color)
    existing = set(study.metadata.existing)
    colors = {center: "white" if center in existing else BLUE for center in names}
    return _with_centers(result, study, names, colors)


def _base_map(study: Study, inches: float) -> Map:
    """Framed by all the plans, so that two maps of one study match."""
    result = blank_map(inches)
    used = sorted({center for plan in study.plans for center in plan.centers})
    points = np.vstack([study.demand.points, study.candidates.points[used]])
    result.axes.update_datalim(points[~np.isnan(points[:, 0])])
    if study.boundary is not None:
        _polygon(result.axes, study.boundary, fc="#f2f2f2", ec=GRAY, lw=0.8)
    draw_roads(result.axes, study.roads)
    return result


def _with_centers(drawn: Map, study: Study, names: dict[int, str], colors: dict[int, str]) -> Map:
    existing: Collection[int] = set(study.metadata.existing)
    crowded = len(existing) > MOST_NAMED
    for center in sorted(names, key=lambda each: each in existing):
        spot, exists = study.candidates.points[center], center in existing
        style = {"marker": "o", "ms": 8, "mew": 1.2, "zorder": 6}
        if exists:
            style = {"marker": "s", "ms": 3.5 if crowded else 6, "mew": 0.8, "zorder": 5}
        drawn.axes.plot(*spot, color=colors[center], mec=INK, **style)
        if np.isfinite(spot).all() and not (exists and crowded):
            drawn.labels.append(Label(names[center], spot[0], spot[1], bold=not exists))
    return finished(drawn, study.plane.accurate)


def _dot_size(study: Study) -> float:
    return min(5, 120 / math.sqrt(len(study.demand)))


def _dots(axes: Any, study: Study, places: np.ndarray, color: str) -> None:
    size = _dot_size(study)
    axes.plot(*study.demand.points[places].T, "o", color=color, ms=size, mec=_ROAD, mew=size / 20)


def draw_roads(axes: Any, roads: Any) -> None:
    """Thin, over the colors, and without widening the frame. A friction raster has no lines."""
    network = getattr(roads, "network", None)
    if network is not None:
        points = np.insert(network.points, network.breaks, np.nan, axis=0)
        width = 0.6 if len(network.breaks) < _FEW_ROADS else 0.2
        axes.add_artist(Line2D(*points.T, color=_ROAD, lw=width, alpha=0.45, zorder=1.5))


def blank_map(inches: float) -> Map:
    figure = Figure((inches, inches))
    axes = figure.add_axes((0, 0, 1, 1))
    axes.set_axis_off()
    return Map(figure, axes)


def finished(drawn: Map, to_scale: bool) -> Map:
    """Frame what is drawn, and put a scale bar under it."""
    low, high = drawn.axes.dataLim.get_points()
    width, height = high - low + max(*(high - low), 100) / 7
    width, height = max(width, height / _TALLEST), max(height, width / _WIDEST)
    left, bottom = (low + high - [width, 1.03 * height]) / 2
    drawn.figure.set_figheight(drawn.figure.get_figwidth() * height / width)
    if to_scale:
        power = 10 ** math.floor(math.log10(width / 5))
        length = power * max(step for step in (1, 2, 5) if step * power <= width / 5 + 1e-9)
        x, y = left + width / 40, bottom + height / 30
        drawn.axes.plot([x, x + length], [y, y], color=INK, lw=2, solid_capstyle="butt")
        text = f"  {number(length / 1000)} km" if length >= 1000 else f"  {number(length)} m"
        drawn.axes.text(x + length, y, text, size=8, va="center", color=INK)
    drawn.axes.set(xlim=(left, left + width), ylim=(bottom, bottom + height))
    return drawn


def _polygon(axes: Any, shape: Shape, **style: Any) -> None:
    outlines = [Path(ring, closed=True) for polygon in parts(shape) for ring in rings(polygon)]
    axes.add_artist(PathPatch(Path.make_compound_path(*outlines), **style))
    axes.update_datalim(np.reshape(shape.bounds, (2, 2)))
