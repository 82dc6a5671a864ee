"""How prepared roads and their gaps look."""

from __future__ import annotations

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsRendererCategory,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)

from ...core.messages import tr
from .palette import BLUE
from .styles import marker, stroke

_OTHER_PIECE = "#e69f00"
_GAP = "#d7191c"


def pieces(layer: QgsVectorLayer) -> None:
    classes = [
        QgsRendererCategory(1, stroke(BLUE, 0.3), tr("Largest piece")),
        QgsRendererCategory("", stroke(_OTHER_PIECE, 0.5), tr("Other pieces")),
    ]
    layer.setRenderer(QgsCategorizedSymbolRenderer("piece", classes))


def gaps(layer: QgsVectorLayer) -> None:
    layer.setRenderer(QgsSingleSymbolRenderer(marker(_GAP, 2.6)))
