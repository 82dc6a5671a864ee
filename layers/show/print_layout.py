"""A plan as a QGIS print layout. Sizes are millimeters. Layouts belong to the main thread."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import (
    QgsLayoutExporter,
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemScaleBar,
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsLegendStyle,
    QgsMapLayer,
    QgsMapLayerLegendUtils,
    QgsPrintLayout,
    QgsProject,
    QgsRectangle,
    QgsTextFormat,
    QgsUnitTypes,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QColor, QFont, QPainter

from ...core.errors import InputError
from ...core.messages import tr
from ...core.stop import silent
from ..findings.impact import rounded
from ..findings.sentences import finding
from ..geo import geometry
from ..geo.crs import definition_of, lasting_crs, meters_per_unit
from ..geo.repair import POLYGON
from ..study.study import Study, StudyPlan
from ..write import attachments
from ..write.files import as_layer
from ..write.impact_tables import view_tables
from ..write.output_table import Column, OutputTable, Type, free_name
from . import styles
from .palette import GRAY, INK
from .views import View

#: The positions are those of the PAGE parameter: A4, A3 and Letter, each wide and then upright.
PAGES = (297, 210), (210, 297), (420, 297), (297, 420), (279.4, 215.9), (215.9, 279.4)
FORMATS = ".pdf", ".png"

_MARGIN, _GAP, _LEGEND_WIDTH, _FOOT = 10, 4, 52, 8
_LEGEND_HEIGHT = 62
_DPI = 200
#: Millimeters in a point, and the width of a letter and the height of a line in font sizes.
_POINT, _LETTER, _LINE = 0.3528, 0.62, 1.3
_MOST_IN_LEGEND = 24


def page_names() -> list[str]:
    sizes = "A4", "A3", tr("Letter")
    return [f"{size}, {way}" for size in sizes for way in (tr("landscape"), tr("portrait"))]


@dataclass(frozen=True, eq=False)
class MapSheet:
    study: Study
    plan: StudyPlan
    view: View = View.TRAVEL
    #: By default the finding.
    title: str = ""
    page: int = 0
    credits: str = ""
    beneath: Sequence[QgsMapLayer] = ()

    def tables(self) -> dict[str, OutputTable]:
        if not self.study.demand.located.any():
            raise InputError(tr("The study's places have no geometry, so there is no map."))
        centers, places = view_tables(self.study, self.plan, self.view, silent).values()
        roads = _roads(self.study)
        return {"centers": centers, **({"roads": roads} if roads else {}), "places": places}


def export(sheet: MapSheet, path: Path) -> None:
    """From a project of its own, so that the user's is as it was if this fails."""
    if path.suffix.lower() not in FORMATS:
        raise InputError(tr("A map's name must end in .pdf or .png."))
    project, layers = QgsProject(), list(map(as_layer, sheet.tables().values()))
    layout = _layout(sheet, layers, project)
    exporter = QgsLayoutExporter(layout)
    if path.suffix.lower() == ".png":
        done = exporter.renderPageToImage(0, dpi=_DPI).save(str(path), "PNG")
    else:
        settings = QgsLayoutExporter.PdfExportSettings()
        settings.dpi, settings.appendGeoreference, settings.exportMetadata = _DPI, False, False
        done = exporter.exportToPdf(str(path), settings) == QgsLayoutExporter.ExportResult.Success
        done = done and b"%%EOF" in path.read_bytes()[-32:]  # Qt does not tell of a full disk
    del exporter, layout  # before the layers and the project that they point to
    if not done:
        raise OSError(tr("the map could not be exported."))


def add_to_project(sheet: MapSheet) -> str:
    """The layout with its layers, which are switched off on the canvas. Returns its name."""
    project = QgsProject.instance()
    manager = project.layoutManager()
    name = f"{sheet.study.metadata.title} · {sheet.plan.title}"
    if manager.layoutByName(name) is not None:
        name = free_name(name, {each.name().lower() for each in manager.layouts()})
    written = attachments.write_layers(sheet.tables(), attachments.new_attachment(), silent)
    layers = [open_layer() for open_layer in written]
    attachments.add_layers(layers, tr("Layout: {name}").format(name=name), shown=0)
    layout = _layout(sheet, layers, project)
    layout.setName(name)
    manager.addLayout(layout)
    return name


def _roads(study: Study) -> OutputTable | None:
    network = getattr(study.roads, "network", None)
    if network is None:
        return None
    paths = np.split(network.points, network.breaks)
    lines = study.plane.geometries_out([geometry.multiline(paths)])
    columns = [Column("id", "", int, [1])]
    return OutputTable(
        tr("Roads"), Type.MultiLineString, study.plane.crs, columns, lines, style=styles.roads
    )


def _layout(
    sheet: MapSheet, layers: Sequence[QgsVectorLayer], project: QgsProject
) -> QgsPrintLayout:
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    width, height = PAGES[sheet.page]
    layout.pageCollection().page(0).setPageSize(QgsLayoutSize(width, height))
    inner, top = width - 2 * _MARGIN, float(_MARGIN)
    sentence = finding(sheet.study, sheet.plan)
    heading = sheet.title or f"{sheet.study.metadata.title} · {sheet.plan.title}"
    sizes = (17, 11) if sheet.title else (10, 14)
    for key, text, size in zip(("title", "finding"), (heading, sentence), sizes):
        top += _label(layout, key, text, size, top, inner) + 1
    bottom = height - _MARGIN - _FOOT
    frame = _map(layout, sheet, layers)
    legend_corner, room = (width - _MARGIN - _LEGEND_WIDTH, top), inner - _LEGEND_WIDTH - _GAP
    foot = bottom
    if height > width:  # the legend goes under the map
        bottom -= _LEGEND_HEIGHT
        legend_corner, room = (_MARGIN, bottom), inner
    _place(frame, _MARGIN, top + 1, room, bottom - top - 2)
    frame.setExtent(_extent(sheet, np.array([room, bottom - top - 2])))
    legend = _legend(layout, frame, sheet, layers)
    legend.setColumnCount(3 if height > width else 1)
    legend.setSplitLayer(sheet.view is View.AREAS)
    _place(legend, *legend_corner)
    if sheet.study.plane.accurate:
        _place(_scale_bar(layout, frame), _MARGIN + 2, bottom - 13)
    _label(layout, "credits", _credits(sheet), 7, foot + 1, inner)
    return layout


def _place(item: Any, left: float, top: float, *size: float) -> None:
    item.attemptMove(QgsLayoutPoint(left, top))
    if size:
        item.attemptResize(QgsLayoutSize(*size))


def _font(size: int, bold: bool = False) -> QFont:
    return QFont(QFont().family(), size, QFont.Weight.Bold if bold else QFont.Weight.Normal)


def _label(
    layout: QgsPrintLayout, key: str, text: str, size: int, top: float, width: float
) -> float:
    """Returns its height."""
    label = QgsLayoutItemLabel(layout)
    label.setId(key)
    label.setText(text.replace("[%", "[\u200b%"))  # or QGIS would run it as an expression
    label.setFont(_font(size, bold=size > 12))
    label.setFontColor(QColor(INK))
    layout.addLayoutItem(label)
    lines = len(textwrap.wrap(text, int(width / (size * _POINT * _LETTER)))) or 1
    height = lines * size * _POINT * _LINE + 1
    _place(label, _MARGIN, top, width, height)
    return height


def _map(
    layout: QgsPrintLayout, sheet: MapSheet, layers: Sequence[QgsVectorLayer]
) -> QgsLayoutItemMap:
    """In the measuring plane, so that the scale bar is true."""
    frame, plane = QgsLayoutItemMap(layout), sheet.study.plane
    frame.setId("map")
    layout.addLayoutItem(frame)
    frame.setCrs(lasting_crs(plane.definition))
    if any(getattr(each, "geometryType", lambda: POLYGON)() == POLYGON for each in sheet.beneath):
        # Their colors would change those that the legend shows.
        layers[-1].setBlendMode(QPainter.CompositionMode.CompositionMode_SourceOver)
    frame.setLayers([*layers, *sheet.beneath])
    frame.setKeepLayerSet(True)
    frame.setFrameEnabled(True)
    frame.setFrameStrokeColor(QColor(GRAY))
    return frame


def _extent(sheet: MapSheet, size: np.ndarray) -> QgsRectangle:
    """Of the places and the centers, in the map's units and with its proportions."""
    study = sheet.study
    points = np.vstack([study.demand.points, study.candidates.points[list(sheet.plan.centers)]])
    corners = [np.nanmin(points, axis=0), np.nanmax(points, axis=0)]
    corners += [np.reshape(area.bounds, (2, 2)) for area in study.areas(sheet.plan).values()]
    points = np.vstack(corners) / meters_per_unit(study.plane.definition)
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    half = 0.55 * size * (np.maximum(np.ptp(points, axis=0), 100) / size).max()
    return QgsRectangle(*(middle - half), *(middle + half))


def _legend(
    layout: QgsPrintLayout,
    frame: QgsLayoutItemMap,
    sheet: MapSheet,
    layers: Sequence[QgsVectorLayer],
) -> QgsLayoutItemLegend:
    legend = QgsLayoutItemLegend(layout)
    legend.setId("legend")
    layout.addLayoutItem(legend)
    legend.setLinkedMap(frame)
    legend.setAutoUpdateModel(False)
    for style in (QgsLegendStyle.Style.Subgroup, QgsLegendStyle.Style.SymbolLabel):
        legend.setStyleFont(style, _font(8, bold=style == QgsLegendStyle.Style.Subgroup))
    root = legend.model().rootGroup()
    root.removeAllChildren()
    # A service area has the color of its center.
    for layer in layers[:-1] if sheet.view is View.AREAS else layers:
        node = root.addLayer(layer)
        node.setCustomProperty("legend/title-label", layer.name().partition(" · ")[0])
        entries = legend.model().layerLegendNodes(node)[:_MOST_IN_LEGEND]
        if len(entries) > 1:
            QgsMapLayerLegendUtils.setLegendNodeOrder(node, list(range(len(entries))))
            for position, entry in enumerate(entries):
                text = textwrap.shorten(entry.data(0), 27, placeholder="…").replace("[%", "[ %")
                QgsMapLayerLegendUtils.setLegendNodeUserLabel(node, position, text)
        legend.model().refreshLayerLegend(node)
    return legend


def _scale_bar(layout: QgsPrintLayout, frame: QgsLayoutItemMap) -> QgsLayoutItemScaleBar:
    bar = QgsLayoutItemScaleBar(layout)
    bar.setId("scale")
    layout.addLayoutItem(bar)
    bar.setLinkedMap(frame)
    bar.applyDefaultSettings()
    text = QgsTextFormat()
    text.setSize(8)
    text.buffer().setEnabled(True)
    bar.setTextFormat(text)
    km = 1000 / meters_per_unit(definition_of(frame.crs()))  # in map units, which may have no CRS
    bar.setUnits(QgsUnitTypes.DistanceUnit.DistanceUnknownUnit)
    bar.setMapUnitsPerScaleBarUnit(km)
    bar.setUnitLabel("km")
    bar.setNumberOfSegments(2)
    bar.setNumberOfSegmentsLeft(0)
    bar.setHeight(1.5)
    bar.setLabelBarSpace(1)
    bar.setUnitsPerSegment(km * rounded(frame.extent().width() / km / 10))
    bar.resizeToMinimumWidth()
    return bar


def _credits(sheet: MapSheet) -> str:
    """The user's, and those that the layers carry."""
    study, notes = sheet.study, [sheet.credits]
    for layer in sheet.beneath:
        notes += [*layer.metadata().rights(), layer.attribution()]
    if any(mark in str(study.metadata.parameters.get("NETWORK")) for mark in (".osm", ".pbf")):
        notes.append(tr("Roads © OpenStreetMap contributors"))
    if not any(notes):
        notes.append(tr("Places: {layer}").format(layer=study.demand.table.name))
    notes.append(tr("Made with Pareto Siting and QGIS"))
    return " · ".join(dict.fromkeys(filter(None, notes)))
