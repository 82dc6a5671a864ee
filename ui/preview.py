"""The chosen plan on the map. It is drawn over the canvas, so the project never changes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from qgis.core import QgsCoordinateTransform, QgsCsException, QgsGeometry, QgsProject, QgsRectangle
from qgis.gui import QgsMapCanvas, QgsRubberBand
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject
from qgis.PyQt.QtGui import QColor

from ..core.stop import Progress
from ..layers.geo import geometry
from ..layers.show.palette import INK, RED, center_colors
from ..layers.show.styles import PLAN_PROPERTY
from ..layers.study.study import Study, StudyPlan
from .browser import Browser
from .comparison import changes
from .worker import Worker

#: With more places than this, a plan is drawn in the background and only some lines are shown.
LARGE, _MOST_LINES = 3_000, 600

AREA, LINES, PLACES, CLOSED, OPENED, EXISTING, CENTER = range(7)
_ICONS = {
    PLACES: QgsRubberBand.IconType.ICON_CIRCLE,
    CLOSED: QgsRubberBand.IconType.ICON_X,
    OPENED: QgsRubberBand.IconType.ICON_FULL_DIAMOND,
    EXISTING: QgsRubberBand.IconType.ICON_FULL_BOX,
    CENTER: QgsRubberBand.IconType.ICON_CIRCLE,
}


@dataclass(frozen=True)
class Mark:
    role: int
    color: str
    geometry: QgsGeometry


class Preview(QObject):
    def __init__(self, canvas: QgsMapCanvas, browser: Browser, worker: Worker) -> None:
        super().__init__(browser)
        self._canvas, self._browser, self._worker = canvas, browser, worker
        self._enabled = True
        self.marks: list[Mark] = []
        self.bands: list[QgsRubberBand] = []
        browser.plan_changed.connect(self.refresh)
        canvas.destinationCrsChanged.connect(self._repaint)
        canvas.layersChanged.connect(self._repaint)

    def enable(self, enabled: bool) -> None:
        self._enabled = enabled
        self.refresh()

    def refresh(self) -> None:
        study, plan, other = self._browser.study, self._browser.plan, self._browser.other
        if study is None or plan is None or not self._enabled:
            self._worker.drop("preview")
            self._paint([])
        else:
            slow = is_large(study)
            self._worker.run(
                lambda go: _marks(study, plan, other, go), self._paint, slow, "preview"
            )

    def zoom(self, only_if_unseen: bool = False) -> None:
        study = self._browser.study
        if study is None or not study.demand.located.any():
            return
        xy = study.demand.xy[study.demand.located]
        extent = QgsRectangle(*xy.min(axis=0), *xy.max(axis=0))
        if study.boundary is not None:
            extent.combineExtentWith(study.plane.shape_out(study.boundary.envelope).boundingBox())
        target = self._canvas.mapSettings().destinationCrs()
        try:
            transform = QgsCoordinateTransform(study.plane.crs, target, QgsProject.instance())
            extent = transform.transformBoundingBox(extent)
        except QgsCsException:
            return
        if not (
            only_if_unseen and self._canvas.layers() and self._canvas.extent().intersects(extent)
        ):
            extent.scale(1.15)
            self._canvas.setExtent(extent)
            self._canvas.refresh()

    def _repaint(self) -> None:
        self._paint(self.marks)

    def _paint(self, marks: list[Mark]) -> None:
        self.marks, study, plan = marks, self._browser.study, self._browser.plan
        self.bands = [band for band in self.bands if not sip.isdeleted(band)]
        while len(self.bands) > len(marks):
            self._canvas.scene().removeItem(band := self.bands.pop())
            sip.delete(band)
        if study is None or plan is None:
            return
        self.bands += [QgsRubberBand(self._canvas) for _ in marks[len(self.bands) :]]
        # Another plan that is on the map as layers would show through, and mix with this one.
        harmless = None, repr(study.center_ids(plan.centers))
        veil = any(x.customProperty(PLAN_PROPERTY) not in harmless for x in self._canvas.layers())
        target = self._canvas.mapSettings().destinationCrs()
        transform = QgsCoordinateTransform(study.plane.crs, target, QgsProject.instance())
        for band, mark in zip(self.bands, marks):
            shape = QgsGeometry(mark.geometry)
            try:
                shape.transform(transform)
            except QgsCsException:
                shape = QgsGeometry()
            band.setToGeometry(shape)
            _style(band, mark, veil)


def is_large(study: Study) -> bool:
    return len(study.demand) > LARGE or (study.roads is not None and study.roads.size > 5 * LARGE)


def _style(band: QgsRubberBand, mark: Mark, veil: bool) -> None:
    color = QColor(mark.color)
    band.setZValue(mark.role)
    band.setStrokeColor(color if mark.role <= CLOSED else QColor(INK))
    band.setWidth({LINES: 1, PLACES: 1, CLOSED: 4}.get(mark.role, 2))
    if mark.role == AREA and veil:
        color = QColor(*(round(0.3 * value + 0.7 * 255) for value in color.getRgb()[:3]), 235)
    elif mark.role == AREA:
        color.setAlpha(60)
    elif mark.role != LINES:
        band.setIcon(_ICONS[mark.role])
        band.setIconSize({PLACES: 5, OPENED: 22}.get(mark.role, 15))
    band.setFillColor(color)


def _marks(
    study: Study, plan: StudyPlan, other: StudyPlan | None, progress: Progress
) -> list[Mark]:
    colors, plane = center_colors(plan.centers), study.plane
    areas = study.areas(plan, progress)
    in_plane = [(AREA, center, geometry.from_wkb(area.wkb)) for center, area in areas.items()]
    marks = []
    served_by = plan.allocation().center
    places = np.flatnonzero((served_by >= 0) & study.demand.located)
    if len(places) > _MOST_LINES:  # scattered, since every n-th cell of a grid makes stripes
        places = np.random.default_rng(0).choice(places, _MOST_LINES, replace=False)
    _, opened, closed = changes(other or plan, plan)
    for center in (*plan.centers, *closed):
        if (spot := geometry.point(study.candidates.xy[center])) is None:
            continue
        own = places[served_by[places] == center]
        if len(own):
            in_plane.append((LINES, center, geometry.multiline(study.paths(center, own))))
        if len(own) and not study.demand.are_cells:
            marks.append(Mark(PLACES, colors[center], geometry.multipoint(study.demand.xy[own])))
        role = EXISTING if center in study.metadata.existing else CENTER
        role = CLOSED if center in closed else OPENED if center in opened else role
        marks.append(Mark(role, colors.get(center, RED), spot))
    shapes = plane.geometries_out(shape for _, _, shape in in_plane)
    return [
        Mark(role, colors[center], shape) for (role, center, _), shape in zip(in_plane, shapes)
    ] + marks
