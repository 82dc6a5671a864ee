"""How the output layers look."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsClassificationQuantile,
    QgsExpression,
    QgsFillSymbol,
    QgsGradientColorRamp,
    QgsGradientStop,
    QgsGraduatedSymbolRenderer,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsProperty,
    QgsRendererCategory,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsSymbolLayer,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtGui import QColor

from ...core.messages import tr
from ..geo.repair import LINE, POINT
from .palette import BLUE, GRAY, INK

Style = Callable[[QgsVectorLayer], None]

#: On a layer that is colored by a plan's centers, the list of their ids.
PLAN_PROPERTY = "paretositing/plan"


def _faded(color: str, opacity: float) -> str:
    return "{},{},{},{}".format(*QColor(color).getRgb()[:3], round(255 * opacity))


def marker(color: str, size: float, outline: str = "white", width: float = 0.2) -> QgsSymbol:
    return QgsMarkerSymbol.createSimple(
        {"color": color, "size": str(size), "outline_color": outline, "outline_width": str(width)}
    )


def stroke(color: str, width: float) -> QgsSymbol:
    return QgsLineSymbol.createSimple(
        {"color": color, "width": str(width), "capstyle": "round", "joinstyle": "round"}
    )


def fill(color: str, opacity: float, outline: str, width: float) -> QgsSymbol:
    return QgsFillSymbol.createSimple(
        {"color": _faded(color, opacity), "outline_color": outline, "outline_width": str(width)}
    )


def categorize(
    layer: QgsVectorLayer,
    column: str,
    colors: dict[Any, str],
    symbol: Callable[[str], QgsSymbol],
    rest: str | None = None,
) -> None:
    """One color for each value of a column; `rest` names the gray class of all other values."""
    if not layer.isSpatial():
        return
    classes = [QgsRendererCategory(key, symbol(color), str(key)) for key, color in colors.items()]
    if rest:
        classes.append(QgsRendererCategory("", symbol(GRAY), rest))
    layer.setRenderer(QgsCategorizedSymbolRenderer(column, classes))
    if column == "center_id":
        layer.setCustomProperty(PLAN_PROPERTY, repr(list(colors)))


def label(layer: QgsVectorLayer, column: str, distance: float = 2.5) -> None:
    text = QgsTextFormat()
    text.setSize(9)
    text.setColor(QColor(INK))
    text.buffer().setEnabled(True)
    settings = QgsPalLayerSettings()
    settings.fieldName, settings.dist = column, distance
    settings.setFormat(text)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)


def centers(colors: dict[Any, str]) -> Style:
    """New centers are circles, and existing ones squares."""

    def symbol(color: str) -> QgsSymbol:
        result = marker(color, 4.6, INK, 0.6)
        shape = QgsProperty.fromExpression("if(\"existing\", 'square', 'circle')")
        result.symbolLayer(0).setDataDefinedProperty(QgsSymbolLayer.Property.PropertyName, shape)
        return result

    def style(layer: QgsVectorLayer) -> None:
        categorize(layer, "center_id", colors, symbol)
        label(layer, "center_id")

    return style


def areas(colors: dict[Any, str]) -> Style:
    return lambda layer: categorize(layer, "center_id", colors, lambda c: fill(c, 0.25, c, 0.5))


def lines(colors: dict[Any, str]) -> Style:
    return lambda layer: categorize(layer, "center_id", colors, lambda c: stroke(c, 0.3))


def allocation(colors: dict[Any, str], any_unserved: bool) -> Style:
    def style(layer: QgsVectorLayer) -> None:
        def symbol(color: str) -> QgsSymbol:
            if layer.geometryType() == POINT:
                return marker(color, 2.2)
            if layer.geometryType() == LINE:
                return stroke(color, 0.5)
            return fill(color, 0.25, _faded("white", 0.5), 0.1)

        categorize(layer, "center_id", colors, symbol, tr("Unserved") if any_unserved else None)

    return style


def plans(layer: QgsVectorLayer) -> None:
    """Faint rings, which darken where many plans have a center."""
    if layer.isSpatial():
        ring = marker(_faded(INK, 0), 3.2, _faded(INK, 0.2), 0.25)
        layer.setRenderer(QgsSingleSymbolRenderer(ring))


def frequency(layer: QgsVectorLayer) -> None:
    """Markers whose area is the share of plans that have the candidate."""
    if layer.isSpatial():
        symbol = marker(_faded(BLUE, 0.75), 4)
        symbol.setDataDefinedSize(QgsProperty.fromExpression('1.5 + 0.75 * sqrt("plans_pct")'))
        layer.setRenderer(QgsSingleSymbolRenderer(symbol))


def graded(column: str) -> Style:
    """Five classes of equal count, from dark to light."""

    def style(layer: QgsVectorLayer) -> None:
        if not layer.isSpatial():
            return
        symbols = {POINT: marker(GRAY, 2.6), LINE: stroke(GRAY, 0.6)}
        # By its alias, if a shapefile has cut its name short.
        written = layer.fields().at(layer.fields().lookupField(column)).name()
        renderer = QgsGraduatedSymbolRenderer(QgsExpression.quotedColumnRef(written))
        renderer.setSourceSymbol(
            symbols.get(layer.geometryType()) or fill(GRAY, 1, _faded("white", 0.4), 0.1)
        )
        renderer.setSourceColorRamp(_viridis())
        renderer.setClassificationMethod(QgsClassificationQuantile())
        renderer.updateClasses(layer, 5)
        layer.setRenderer(renderer)

    return style


def _viridis() -> QgsGradientColorRamp:
    stops = [QgsGradientStop(0.5, QColor("#21918c"))]
    return QgsGradientColorRamp(QColor("#3b528b"), QColor("#fde725"), False, stops)


def grid(layer: QgsVectorLayer) -> None:
    layer.setRenderer(QgsSingleSymbolRenderer(fill(BLUE, 0.12, _faded(BLUE, 0.7), 0.15)))
