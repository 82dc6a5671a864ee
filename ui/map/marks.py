"""What is drawn of a plan: shapes, names and a legend, in the study's CRS."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from qgis.core import QgsGeometry

from ...core.stop import Progress
from ...layers.findings.impact import impact_if_known
from ...layers.geo import geometry
from ...layers.show.labels import Label
from ...layers.show.palette import BLUE, RED
from ...layers.show.styles import MOST_NAMED
from ...layers.show.views import Classes, View, class_areas, classes_of
from ...layers.study.loads import names_with_use
from ...layers.study.study import Study, StudyPlan
from ..comparison import changes

#: With more places than this, only some lines and dots are shown.
_MOST_LINES = 600

#: From the bottom up.
AREA, SHADE, LINES, PLACES, CLOSED, EXISTING, OPENED, CENTER = range(8)


@dataclass(frozen=True)
class Mark:
    role: int
    color: str
    geometry: QgsGeometry


@dataclass(frozen=True)
class Drawing:
    marks: list[Mark] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    legend: Classes | None = None


def drawing_of(
    study: Study, plan: StudyPlan, other: StudyPlan | None, view: View, progress: Progress
) -> Drawing:
    """`other` is the plan that it is compared with."""
    existing, names = set(study.metadata.existing), names_with_use(study, plan)
    if view is View.AREAS:
        classes, colors = None, study.center_colors(plan.centers)
        marks = _by_center(study, plan, colors, progress)
    else:
        classes = classes_of(study, impact_if_known(study, plan), view)
        colors = {center: "white" if center in existing else BLUE for center in plan.centers}
        marks = _by_class(study, classes, progress)
    labels = []
    _, opened, closed = changes(other or plan, plan)
    for center in sorted([*plan.centers, *closed], key=lambda each: each in existing):
        x, y = xy = study.candidates.xy[center]
        if (spot := geometry.point(xy)) is None:
            continue
        role = EXISTING if center in existing else CENTER
        role = CLOSED if center in closed else OPENED if center in opened else role
        marks.append(Mark(role, colors.get(center, RED), spot))
        if center in names and not (center in existing and len(existing) > MOST_NAMED):
            labels.append(Label(names[center], x, y, bold=center not in existing))
    return Drawing(marks, labels, classes)


def _by_center(
    study: Study, plan: StudyPlan, colors: dict[int, str], progress: Progress
) -> list[Mark]:
    areas = study.areas(plan, progress)
    in_plane = [(AREA, colors[c], geometry.from_wkb(area.wkb)) for c, area in areas.items()]
    if study.demand.are_cells:
        return _from_plane(study, in_plane)
    served_by = plan.allocation().center
    places = np.flatnonzero((served_by >= 0) & study.demand.located)
    if len(places) > _MOST_LINES:
        places = np.random.default_rng(0).choice(places, _MOST_LINES, replace=False)
    dots = []
    for center in plan.centers:
        own = places[served_by[places] == center]
        if len(own) and study.candidates.located[center]:
            in_plane.append((LINES, colors[center], geometry.multiline(study.paths(center, own))))
            dots.append(Mark(PLACES, colors[center], geometry.multipoint(study.demand.xy[own])))
    return _from_plane(study, in_plane) + dots


def _by_class(study: Study, classes: Classes, progress: Progress) -> list[Mark]:
    if study.demand.are_cells:
        areas = class_areas(study, classes, progress)
        return _from_plane(study, [(SHADE, c, geometry.from_wkb(area.wkb)) for c, area in areas])
    dots = ((x.color, geometry.multipoint(study.demand.xy[x.members])) for x in classes.classes)
    return [Mark(PLACES, color, points) for color, points in dots if points is not None]


def _from_plane(study: Study, marks: list[tuple[int, str, QgsGeometry]]) -> list[Mark]:
    shapes = study.plane.geometries_out(shape for _, _, shape in marks)
    return [Mark(role, color, shape) for (role, color, _), shape in zip(marks, shapes)]
