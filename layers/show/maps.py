"""Maps for reports, drawn in the measuring plane so that they are true to scale."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke

from ...core.geometry.shapes import Shape, parts, rings
from ...core.messages import figure as number
from ...core.stop import Progress
from ..study.study import Study, StudyPlan
from .charts import literal
from .palette import GRAY, INK, center_colors

#: With more places than this, lines hide the map; with more centers, labels do.
_MOST_LINES, _MOST_LABELS = 400, 40


def plan_map(study: Study, plan: StudyPlan, progress: Progress) -> Figure:
    figure, axes = blank_map()
    colors, served_by = center_colors(plan.centers), plan.allocation().center
    if study.boundary is not None:
        _polygon(axes, study.boundary, fc="#f2f2f2", ec=GRAY, lw=0.8)
    for center, area in study.areas(plan, progress).items():
        _polygon(axes, area, fc=to_rgba(colors[center], 0.35), ec=colors[center], lw=1)
    dots, size = study.demand.points, min(4, 120 / math.sqrt(len(study.demand)))
    if not study.demand.are_cells:
        for center, color in colors.items():
            own = np.flatnonzero(served_by == center)
            if len(dots) <= _MOST_LINES:
                axes.add_collection(
                    LineCollection(list(study.paths(center, own)), colors=color, lw=0.8)
                )
            axes.plot(*dots[own].T, "o", color=color, ms=size, mec="w", mew=size / 10)
    axes.plot(*dots[served_by < 0].T, "x", color=GRAY, ms=size)
    for center, name in zip(plan.centers, study.center_ids(plan.centers)):
        spot, shape = study.candidates.points[center], "os"[center in study.metadata.existing]
        axes.plot(*spot, shape, color=colors[center], ms=10, mec=INK, mew=1.3)
        if len(plan.centers) <= _MOST_LABELS:
            label(axes, name, spot)
    return finished(figure, axes, study.plane.accurate)


def blank_map() -> tuple[Figure, Any]:
    figure = Figure((7, 6))
    axes = figure.add_axes((0, 0, 1, 1), aspect="equal")
    axes.set_axis_off()
    return figure, axes


def label(axes: Any, text: object, spot: Sequence[float]) -> None:
    if np.isfinite(spot).all():
        halo = [withStroke(linewidth=2.5, foreground="white")]
        placing = {"xytext": (7, 6), "textcoords": "offset points"}
        axes.annotate(literal(text), spot, size=9, color=INK, path_effects=halo, **placing)


def finished(figure: Figure, axes: Any, to_scale: bool) -> Figure:
    """Frame what is drawn, and put a scale bar under it."""
    (left, bottom), (right, top) = axes.dataLim.get_points()
    side = max(right - left, top - bottom, 100)
    if to_scale:
        power = 10 ** math.floor(math.log10(side / 5))
        length = power * max(step for step in (1, 2, 5) if step * power <= side / 5 + 1e-9)
        bottom -= side / 25
        axes.plot([left, left + length], [bottom] * 2, color=INK, lw=2, solid_capstyle="butt")
        text = f"  {number(length / 1000)} km" if length >= 1000 else f"  {number(length)} m"
        axes.text(left + length, bottom, text, size=9, va="center", color=INK)
        right = max(right, left + length)
    margin = side / 30
    axes.set(xlim=(left - margin, right + margin), ylim=(bottom - margin, top + margin))
    return figure


def _polygon(axes: Any, shape: Shape, **style: Any) -> None:
    outlines = [Path(ring, closed=True) for polygon in parts(shape) for ring in rings(polygon)]
    axes.add_artist(PathPatch(Path.make_compound_path(*outlines), **style))
    axes.update_datalim(np.reshape(shape.bounds, (2, 2)))
