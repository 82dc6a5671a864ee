"""What editing draws over the plan: the shading, the marked sites and the center in hand."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from qgis.core import QgsCoordinateTransform, QgsCsException, QgsGeometry, QgsProject
from qgis.gui import QgsMapCanvas, QgsRubberBand
from qgis.PyQt import sip
from qgis.PyQt.QtGui import QColor
from scipy.spatial import cKDTree

from ...core.stop import Progress
from ...layers.geo import geometry
from ...layers.show.palette import INK, RED
from ...layers.study.decisions.promise import TUNING, promising
from ...layers.study.decisions.workbench import Workbench
from ...layers.study.study import Study
from ..map.marks import CENTER, PLACES

SHADING, KEPT, FORBIDDEN, TO_COME, IN_HAND = "shading", "kept", "forbidden", "to come", "in hand"

_Icon = QgsRubberBand.IconType
#: The icon, its size, its color and the width of its line.
_LOOKS = {
    KEPT: (_Icon.ICON_BOX, 26, INK, 2),
    FORBIDDEN: (_Icon.ICON_X, 22, RED, 4),
    TO_COME: (_Icon.ICON_CIRCLE, 15, "#666666", 2),
    IN_HAND: (_Icon.ICON_CROSS, 24, INK, 2),
}
#: From the best grade down: the shading's opacity of 255, and the size of its dots.
_SHADE_COLOR, _OPACITIES, _DOTS = "#3b0f70", (235, 175, 115, 60), (16, 13, 10, 8)
_VEIL = 150
#: With more cells than this, the shading is dots.
_MOST_CELLS = 20_000


def shading_of(bench: Workbench, others: Sequence[int], progress: Progress) -> list[QgsGeometry]:
    """A shape for each grade, in the study's CRS: the candidates' cells, or else their points."""
    study, (sites, grades) = bench.study, promising(bench, others, progress)
    each_grade = range(len(TUNING.shares))
    demand, candidates = study.demand, study.candidates
    by_cell = bench.unpacked.siting["are_demand"] and demand.are_cells
    if not (by_cell and len(sites) and len(demand) <= _MOST_CELLS):
        points = (geometry.multipoint(candidates.xy[sites[grades == x]]) for x in each_grade)
        return [each or QgsGeometry() for each in points]
    nearest = grades[cKDTree(candidates.points[sites]).query(demand.points)[1]]
    nearest[~bench.allowed[: len(demand)]] = -1
    cells = demand.table.geometries
    return [
        QgsGeometry.unaryUnion([cells[row] for row in np.flatnonzero(nearest == grade)])
        for grade in each_grade
    ]


class Overlay:
    def __init__(self, canvas: QgsMapCanvas) -> None:
        self._canvas = canvas
        self.bands: dict[str, list[QgsRubberBand]] = {}

    def clear(self, *kinds: str) -> None:
        """All of them by default."""
        for kind in kinds or list(self.bands):
            for band in self.bands.pop(kind, []):
                if not sip.isdeleted(band):
                    self._canvas.scene().removeItem(band)
                    sip.delete(band)

    def points(self, kind: str, study: Study, xy: np.ndarray) -> None:
        """`xy` (n, 2) is in the study's CRS."""
        self.clear(kind)
        if (shape := geometry.multipoint(xy)) is not None:
            icon, size, color, width = _LOOKS[kind]
            band = self._band(kind, self._moved(shape, study), CENTER + 1)
            band.setIcon(icon)
            band.setIconSize(size)
            band.setStrokeColor(QColor(color))
            band.setFillColor(QColor(255, 255, 255, 170 * (kind == TO_COME)))
            band.setWidth(width)

    def shade(self, study: Study, shapes: Sequence[QgsGeometry]) -> None:
        self.clear(SHADING)
        if not all(shape.isEmpty() for shape in shapes):  # or the areas' colors would mix with it
            veil = self._band(SHADING, QgsGeometry.fromRect(self._canvas.extent()), PLACES + 0.2)
            veil.setColor(QColor(255, 255, 255, _VEIL))
        for shape, opacity, size in reversed(list(zip(shapes, _OPACITIES, _DOTS))):
            if not shape.isEmpty():
                color = QColor(_SHADE_COLOR)
                color.setAlpha(opacity)
                band = self._band(SHADING, self._moved(shape, study), PLACES + 0.5)
                band.setFillColor(color)
                band.setStrokeColor(QColor(0, 0, 0, 0))
                band.setIconSize(size)

    def _moved(self, shape: QgsGeometry, study: Study) -> QgsGeometry:
        target = self._canvas.mapSettings().destinationCrs()
        shape = QgsGeometry(shape)
        try:
            shape.transform(QgsCoordinateTransform(study.plane.crs, target, QgsProject.instance()))
        except QgsCsException:
            return QgsGeometry()
        return shape

    def _band(self, kind: str, shape: QgsGeometry, height: float) -> QgsRubberBand:
        band = QgsRubberBand(self._canvas)
        band.setToGeometry(shape)
        band.setZValue(height)
        self.bands.setdefault(kind, []).append(band)
        return band
