"""The chosen plan on the map. It is drawn over the canvas, so the project never changes."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateTransform,
    QgsCsException,
    QgsGeometry,
    QgsMapLayer,
    QgsPoint,
    QgsProject,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.gui import QgsMapCanvas, QgsRubberBand
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject
from qgis.PyQt.QtGui import QColor

from ...layers.geo.repair import LINE
from ...layers.show.palette import INK
from ...layers.show.styles import PLAN_PROPERTY, plan_key
from ...layers.study.study import Study
from ..browser import Browser
from ..worker import Worker
from .lettering import SHADE_OPACITY, Lettering
from .marks import (
    AREA,
    CENTER,
    CLOSED,
    EXISTING,
    LINES,
    OPENED,
    PLACES,
    SHADE,
    Drawing,
    Mark,
    drawing_of,
)

#: With more places than this, a plan is drawn in the background.
LARGE = 3_000

#: The least ratio of an extent's sides; and the margin of a lone point, in map units or degrees.
_THINNEST, _AROUND_A_POINT = 0.1, (500, 0.005)

_ICONS = {
    PLACES: (QgsRubberBand.IconType.ICON_CIRCLE, 7),
    CLOSED: (QgsRubberBand.IconType.ICON_X, 15),
    OPENED: (QgsRubberBand.IconType.ICON_FULL_DIAMOND, 22),
    EXISTING: (QgsRubberBand.IconType.ICON_FULL_BOX, 10),
    CENTER: (QgsRubberBand.IconType.ICON_CIRCLE, 15),
}
_OPACITY = {AREA: 70, SHADE: SHADE_OPACITY, PLACES: 220}


class Preview(QObject):
    """While it shows, the canvas leaves out the layers of plans, which would mix with it.

    It gives way when an itinerary or another plan's layer is switched on, until a plan is chosen.
    """

    def __init__(self, canvas: QgsMapCanvas, browser: Browser, worker: Worker) -> None:
        super().__init__(browser)
        self._canvas, self._browser, self._worker = canvas, browser, worker
        self._enabled = True
        self._gives_way = False
        #: The ids of the layers that the project wants on the canvas.
        self._wanted = [layer.id() for layer in canvas.layers()]
        self._setting_layers = False
        self.drawing = Drawing()
        self.bands: list[QgsRubberBand] = []
        self.lettering: Lettering | None = None
        browser.plan_changed.connect(self.refresh)
        browser.view_changed.connect(self.refresh)
        canvas.destinationCrsChanged.connect(self._repaint)
        canvas.layersChanged.connect(self._layers_changed)

    def enable(self, enabled: bool) -> None:
        self._enabled = enabled
        self.refresh()

    def refresh(self) -> None:
        browser, self._gives_way = self._browser, False
        study, plan, other, view = browser.study, browser.plan, browser.other, browser.view
        if study is None or plan is None or not self._enabled:
            self._worker.drop("preview")
            self._show(Drawing())
        else:
            work = partial(drawing_of, study, plan, other, view)
            self._worker.run(work, self._show, is_large(study), "preview")

    def backdrop(self) -> list[QgsMapLayer]:
        """The map's lines and base maps. Its points and polygons would compete with a plan's."""
        layers = [each for each in self._canvas.layers() if not each.customProperty(PLAN_PROPERTY)]
        return [
            each
            for each in layers
            if (
                each.geometryType() == LINE
                if isinstance(each, QgsVectorLayer)
                else each.providerType() != "gdal"
            )
        ]

    def zoom(self, only_if_unseen: bool = False) -> None:
        study = self._browser.study
        if study is None or not study.demand.located.any():
            return
        extent = _extent_of(study)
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

    def _layers_changed(self) -> None:
        if self._setting_layers:
            return
        layers, study, plan = self._canvas.layers(), self._browser.study, self._browser.plan
        arrived = {x.customProperty(PLAN_PROPERTY) for x in layers if x.id() not in self._wanted}
        self._wanted = [layer.id() for layer in layers]
        own = plan_key(study.center_ids(plan.centers)) if study and plan else None
        self._gives_way |= bool(arrived - {None, own})
        self._repaint()

    def _show(self, drawing: Drawing) -> None:
        self.drawing = drawing
        self._repaint()

    def _repaint(self) -> None:
        study = self._browser.study
        drawing = Drawing() if self._gives_way or study is None else self.drawing
        self._leave_out_plans(bool(drawing.marks))
        self.bands = [band for band in self.bands if not sip.isdeleted(band)]
        while len(self.bands) > len(drawing.marks):
            self._remove(self.bands.pop())
        if self.lettering is not None and not sip.isdeleted(self.lettering):
            self._remove(self.lettering)
        self.lettering = None
        if study is None or not drawing.marks:
            return
        target = self._canvas.mapSettings().destinationCrs()
        transform = QgsCoordinateTransform(study.plane.crs, target, QgsProject.instance())
        self.bands += [QgsRubberBand(self._canvas) for _ in drawing.marks[len(self.bands) :]]
        for band, mark in zip(self.bands, drawing.marks):
            band.setToGeometry(_moved(mark.geometry, transform))
            _style(band, mark)
        labels = []
        for label in drawing.labels:
            spot = _moved(QgsGeometry(QgsPoint(label.x, label.y)), transform).constGet()
            labels += [label._replace(x=spot.x(), y=spot.y())] if spot else []
        self.lettering = Lettering(self._canvas, labels, drawing.legend)

    def _remove(self, item: Any) -> None:
        self._canvas.scene().removeItem(item)
        sip.delete(item)

    def _leave_out_plans(self, drawing: bool) -> None:
        layers = [x for x in map(QgsProject.instance().mapLayer, self._wanted) if x is not None]
        if any(each.customProperty(PLAN_PROPERTY) for each in layers):
            self._setting_layers = True
            self._canvas.setLayers(
                [x for x in layers if not (drawing and x.customProperty(PLAN_PROPERTY))]
            )
            self._setting_layers = False


def is_large(study: Study) -> bool:
    return len(study.demand) > LARGE or (study.roads is not None and study.roads.size > 5 * LARGE)


def _extent_of(study: Study) -> QgsRectangle:
    """Of its places and its plans' centers. It is never a mere line or point."""
    centers = sorted({center for plan in study.plans for center in plan.centers})
    xy = np.vstack([study.demand.xy, study.candidates.xy[centers]])
    extent = QgsRectangle(*np.nanmin(xy, axis=0), *np.nanmax(xy, axis=0))
    if study.boundary is not None:
        extent.combineExtentWith(study.plane.shape_out(study.boundary.envelope).boundingBox())
    for cell in study.demand.table.geometries if study.demand.are_cells else ():
        if cell is not None:
            extent.combineExtentWith(cell.boundingBox())
    sides = extent.width(), extent.height()
    around_a_point = _AROUND_A_POINT[study.plane.crs.isGeographic()]
    extent.grow(max(_THINNEST * max(sides) - min(sides), 0) / 2 if any(sides) else around_a_point)
    return extent


def _moved(geometry: QgsGeometry, transform: QgsCoordinateTransform) -> QgsGeometry:
    result = QgsGeometry(geometry)
    try:
        result.transform(transform)
    except QgsCsException:
        return QgsGeometry()
    return result


def _style(band: QgsRubberBand, mark: Mark) -> None:
    color = QColor(mark.color)
    band.setZValue(mark.role)
    outline = QColor(0, 0, 0, 0) if mark.role == SHADE else QColor(INK)
    band.setStrokeColor(color if mark.role in (AREA, LINES, CLOSED) else outline)
    band.setWidth({LINES: 1, PLACES: 1, CLOSED: 4}.get(mark.role, 2))
    color.setAlpha(_OPACITY.get(mark.role, 255))
    if mark.role in _ICONS:
        icon, size = _ICONS[mark.role]
        band.setIcon(icon)
        band.setIconSize(size)
    band.setFillColor(color)
