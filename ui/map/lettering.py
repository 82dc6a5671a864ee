"""The names of the centers, and the legend, over the canvas."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import QgsPointXY
from qgis.gui import QgsMapCanvas, QgsMapCanvasItem
from qgis.PyQt.QtCore import QPointF, QRectF
from qgis.PyQt.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QPen

from ...layers.show.labels import Box, Label, placed
from ...layers.show.palette import GRAY, INK
from ...layers.show.views import Classes

#: Of 255: faint enough for the roads beneath to show.
SHADE_OPACITY = 175

_ON_TOP, _PADDING = 100, 8


class Lettering(QgsMapCanvasItem):
    """`labels` are in the canvas's CRS."""

    def __init__(
        self, canvas: QgsMapCanvas, labels: Sequence[Label], legend: Classes | None
    ) -> None:
        super().__init__(canvas)
        self._canvas, self.labels, self.legend = canvas, labels, legend
        self._frame = QRectF()
        self.setZValue(_ON_TOP)
        self.updatePosition()

    def boundingRect(self) -> QRectF:
        return self._frame

    def updatePosition(self) -> None:
        self.prepareGeometryChange()
        self._frame = QRectF(0, 0, self._canvas.width(), self._canvas.height())
        self.update()

    def paint(self, painter: QPainter, *_: Any) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        fonts = {bold: QFont(self._canvas.font()) for bold in (False, True)}
        fonts[True].setBold(True)
        metrics = {bold: QFontMetricsF(font) for bold, font in fonts.items()}
        spots = (self.toCanvasCoordinates(QgsPointXY(each.x, each.y)) for each in self.labels)
        labels = [each._replace(x=at.x(), y=at.y()) for each, at in zip(self.labels, spots)]
        frame = Box(0, 0, self._frame.width(), self._frame.height())

        def width_of(label: Label) -> float:
            return metrics[label.bold].horizontalAdvance(label.text)

        for label, box in placed(labels, frame, width_of, metrics[True].height() + 2):
            letters = QPainterPath()
            letters.addText(
                box.left, box.top + metrics[True].ascent(), fonts[label.bold], label.text
            )
            painter.strokePath(letters, QPen(QColor(255, 255, 255, 220), 3))
            painter.fillPath(letters, QColor(INK))
        if self.legend is not None:
            painter.setFont(fonts[False])
            self._paint_legend(painter, self.legend, metrics[False])

    def _paint_legend(self, painter: QPainter, legend: Classes, metrics: QFontMetricsF) -> None:
        line = metrics.height() + 2
        texts = [legend.title, *(each.label for each in legend.classes)]
        width = max(map(metrics.horizontalAdvance, texts)) + line + 2 * _PADDING
        height = line * len(texts) + _PADDING
        left, top = 2 * _PADDING, self._frame.height() - height - _PADDING
        painter.setPen(QColor(GRAY))
        painter.setBrush(QColor(255, 255, 255, 235))
        painter.drawRect(QRectF(_PADDING, top, width, height))
        for row, each in enumerate(legend.classes, 1):
            painter.setBrush(QColor(*QColor(each.color).getRgb()[:3], SHADE_OPACITY))
            painter.drawRect(QRectF(left, top + row * line + 6, line - 6, line - 6))
        painter.setPen(QColor(INK))
        for row, text in enumerate(texts):
            painter.drawText(QPointF(left + line * (row > 0), top + (row + 1) * line - 2), text)
