"""How the output layers look."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsClassificationPrettyBreaks,
    QgsExpression,
    QgsFeatureRequest,
    QgsFillSymbol,
    QgsGradientColorRamp,
    QgsGradientStop,
    QgsGraduatedSymbolRenderer,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsProperty,
    QgsRendererCategory,
    QgsRuleBasedRenderer,
    QgsSimpleMarkerSymbolLayerBase,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtGui import QColor, QPainter

from ...core.messages import tr
from ..geo.repair import LINE, POINT, POLYGON
from .palette import BLUE, GRAY, INK
from .views import Classes

Style = Callable[[QgsVectorLayer], None]

#: On a layer that shows a plan, the list of its centers' ids; and on one of an itinerary, this.
PLAN_PROPERTY = "paretositing/plan"
ITINERARY = "itinerary"

#: With more existing centers than this, they are one class of a legend, small and unlabeled.
MOST_NAMED = 12


class Center(NamedTuple):
    known_as: Any
    name: str
    color: str
    exists: bool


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
    if column == "day":
        layer.setCustomProperty(PLAN_PROPERTY, ITINERARY)


def plan_key(ids: Iterable[Any]) -> str:
    return repr(sorted(ids))


def _by_center(
    layer: QgsVectorLayer,
    centers: Sequence[Center],
    symbol: Callable[[Center], QgsSymbol],
    rest: QgsRendererCategory | None = None,
) -> None:
    if layer.isSpatial():
        classes = [QgsRendererCategory(each.known_as, symbol(each), each.name) for each in centers]
        layer.setRenderer(QgsCategorizedSymbolRenderer("center_id", classes + [rest] * bool(rest)))
        layer.setCustomProperty(PLAN_PROPERTY, plan_key(each.known_as for each in centers))
        _let_roads_through(layer)


def _let_roads_through(layer: QgsVectorLayer) -> None:
    if layer.geometryType() == POLYGON:
        layer.setBlendMode(QPainter.CompositionMode.CompositionMode_Multiply)


def label(
    layer: QgsVectorLayer, column: str, distance: float = 2.5, only: str = "", percent: str = ""
) -> None:
    """`only` is an expression for the features that get one. `percent` is a column to add."""
    text = QgsTextFormat()
    text.setSize(9)
    text.setColor(QColor(INK))
    text.buffer().setEnabled(True)
    settings = QgsPalLayerSettings()
    settings.fieldName, settings.dist = column, distance
    if only or percent:
        shown = QgsExpression.quotedColumnRef(column)
        if percent:
            share = QgsExpression.quotedColumnRef(percent)
            shown = f"concat({shown}, ' · ' || round({share}) || ' %')"
        settings.fieldName = f"if({only}, {shown}, NULL)" if only else shown
        settings.isExpression = True
    settings.setFormat(text)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)


def center_marker(color: str, exists: bool, size: float = 1) -> QgsSymbol:
    """New centers are circles, and existing ones smaller squares."""
    result = marker(color, size * (3.2 if exists else 4.6), INK, size * (0.4 if exists else 0.7))
    if exists:
        result.symbolLayer(0).setShape(QgsSimpleMarkerSymbolLayerBase.Shape.Square)
    return result


def centers(legend: Sequence[Center], column: str, used: str) -> Style:
    """Labeled by a column, and by that of the percent `used` if there is one."""
    crowded = sum(each.exists for each in legend) > MOST_NAMED

    def symbol(center: Center) -> QgsSymbol:
        return center_marker(center.color, center.exists, 0.7 if crowded and center.exists else 1)

    def style(layer: QgsVectorLayer) -> None:
        _by_center(layer, legend, symbol)
        label(layer, column, only='NOT "existing"' if crowded else "", percent=used)

    return style


def plain_centers(layer: QgsVectorLayer, crowded: bool) -> None:
    """For a map whose colors mean something else than the centers."""
    if not layer.isSpatial():
        return
    new = QgsRendererCategory(0, center_marker(BLUE, False), tr("New center"))
    old = center_marker("white", True, 0.7 if crowded else 1)
    classes = [QgsRendererCategory(1, old, tr("Existing center")), new]
    present = layer.uniqueValues(layer.fields().lookupField("existing"))
    classes = [each for each in classes if each.value() in present]
    layer.setRenderer(QgsCategorizedSymbolRenderer("existing", classes))
    layer.renderer().setOrderByEnabled(True)
    last = QgsFeatureRequest.OrderByClause("existing", False)
    layer.renderer().setOrderBy(QgsFeatureRequest.OrderBy([last]))


def areas(legend: Sequence[Center]) -> Style:
    return lambda layer: _by_center(layer, legend, lambda c: fill(c.color, 0.3, c.color, 0.5))


def lines(legend: Sequence[Center]) -> Style:
    return lambda layer: _by_center(layer, legend, lambda center: stroke(center.color, 0.3))


def _place_symbol(layer: QgsVectorLayer, color: str, opacity: float) -> QgsSymbol:
    if layer.geometryType() == POINT:
        return marker(color, 2.2, "#555555", 0.1)
    if layer.geometryType() == LINE:
        return stroke(color, 0.5)
    return fill(color, opacity, _faded(color, 0), 0)


def allocation(legend: Sequence[Center], any_unserved: bool) -> Style:
    def style(layer: QgsVectorLayer) -> None:
        rest = QgsRendererCategory("", _place_symbol(layer, GRAY, 0.3), tr("Unserved"))
        _by_center(
            layer,
            legend,
            lambda c: _place_symbol(layer, c.color, 0.3),
            rest if any_unserved else None,
        )

    return style


def classified(classes: Classes, before: str, after: str) -> Style:
    """`before` and `after` are the columns of travel."""
    columns = {"before": before, "after": after}
    columns = {key: QgsExpression.quotedColumnRef(name) for key, name in columns.items()}
    rules = [(each.label, each.color, each.rule.format(**columns)) for each in classes.classes]

    def style(layer: QgsVectorLayer) -> None:
        if not layer.isSpatial():
            return
        root = QgsRuleBasedRenderer.Rule(None)
        for text, color, rule in rules:
            symbol = _place_symbol(layer, color, 0.9)
            root.appendChild(QgsRuleBasedRenderer.Rule(symbol, 0, 0, rule, text))
        layer.setRenderer(QgsRuleBasedRenderer(root))
        layer.setCustomProperty(PLAN_PROPERTY, classes.title)
        _let_roads_through(layer)

    return style


def roads(layer: QgsVectorLayer) -> None:
    layer.setRenderer(QgsSingleSymbolRenderer(stroke(_faded(INK, 0.45), 0.1)))


def outlines(layer: QgsVectorLayer) -> None:
    if layer.isSpatial():
        layer.setRenderer(QgsSingleSymbolRenderer(fill(GRAY, 0, INK, 0.3)))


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
    """About five classes with round limits, from dark to light."""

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
        renderer.setClassificationMethod(_round_classes())
        renderer.updateClasses(layer, 5)
        layer.setRenderer(renderer)

    return style


def _round_classes() -> QgsClassificationPrettyBreaks:
    method = QgsClassificationPrettyBreaks()
    method.setLabelPrecision(2)
    method.setLabelTrimTrailingZeroes(True)
    return method


def _viridis() -> QgsGradientColorRamp:
    stops = [QgsGradientStop(0.5, QColor("#21918c"))]
    return QgsGradientColorRamp(QColor("#3b528b"), QColor("#fde725"), False, stops)


def grid(layer: QgsVectorLayer) -> None:
    layer.setRenderer(QgsSingleSymbolRenderer(fill(BLUE, 0.12, _faded(BLUE, 0.7), 0.15)))
