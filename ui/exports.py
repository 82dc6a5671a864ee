"""What leaves the dock: layers for the project, and files."""

from __future__ import annotations

import csv
from collections.abc import Sequence
from pathlib import Path

from qgis.core import QgsApplication, QgsProject, QgsVectorLayer

from ..core.stop import Progress
from ..layers.plan_sheets import PLAN_SHEETS, frequency_sheet, plans_sheet
from ..layers.sheet import Sheet
from ..layers.study import Study, StudyPlan
from ..layers.writing import as_layer


def plan_layers(study: Study, plan: StudyPlan, progress: Progress) -> list[QgsVectorLayer]:
    return [_layer(make(study, plan, progress)) for make in PLAN_SHEETS.values()]


def frequency_layers(study: Study, plans: Sequence[StudyPlan]) -> list[QgsVectorLayer]:
    return [_layer(frequency_sheet(study, plans))]


def _layer(sheet: Sheet) -> QgsVectorLayer:
    layer = as_layer(sheet)
    layer.moveToThread(QgsApplication.instance().thread())
    return layer


def add_layers(layers: Sequence[QgsVectorLayer], group: str = "") -> None:
    """Put layers at the top of the project, in a group if it is named."""
    project = QgsProject.instance()
    parent = project.layerTreeRoot().insertGroup(0, group) if group else project.layerTreeRoot()
    for layer in reversed(layers):
        project.addMapLayer(layer, False)
        parent.insertLayer(0, layer).setExpanded(False)


def write_table(study: Study, plans: Sequence[StudyPlan], path: Path) -> None:
    """CSV that a spreadsheet opens with its accents, and with no text taken for a formula."""
    columns = plans_sheet(study, plans).columns
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(column.name for column in columns)
        for row in zip(*(column.plain() for column in columns)):
            writer.writerow(_inert(cell) if isinstance(cell, str) else cell for cell in row)


def _inert(text: str) -> str:
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
