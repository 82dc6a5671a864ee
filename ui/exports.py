"""What leaves the dock: layers for the project, and files."""

from __future__ import annotations

import csv
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path

from qgis.core import QgsProject, QgsVectorLayer

from ..core.stop import Progress
from ..layers.study.study import Study, StudyPlan
from ..layers.write.files import write_table
from ..layers.write.output_table import OutputTable
from ..layers.write.plan_tables import PLAN_TABLES, plans_table
from ..layers.write.publishing import replacing

_ATTACHMENT = "paretositing.gpkg"


def new_attachment() -> Path:
    """A GeoPackage that is saved inside the project. A memory layer would come back empty."""
    return Path(QgsProject.instance().createAttachedFile(_ATTACHMENT))


def drop_unused_attachments() -> None:
    project = QgsProject.instance()
    used = {Path(layer.source().partition("|")[0]) for layer in project.mapLayers().values()}
    for file in project.attachedFiles():
        if file.endswith(_ATTACHMENT) and Path(file) not in used:
            project.removeAttachedFile(file)


def plan_tables(study: Study, plan: StudyPlan, progress: Progress) -> dict[str, OutputTable]:
    return {name.lower(): make(study, plan, progress) for name, make in PLAN_TABLES.items()}


def write_layers(
    outputs: Mapping[str, OutputTable], file: Path, progress: Progress
) -> list[Callable[[], QgsVectorLayer]]:
    """Write sheets by table name, and return what opens each as a layer in the main thread."""
    with replacing(file) as draft:
        for table, output in outputs.items():
            write_table(output, draft, table, progress)
    return [
        partial(_opened, f"{file}|layername={table}", output.title, output.styler())
        for table, output in outputs.items()
    ]


def _opened(
    source: str, title: str, apply_style: Callable[[QgsVectorLayer], None]
) -> QgsVectorLayer:
    layer = QgsVectorLayer(source, title, "ogr")
    apply_style(layer)
    return layer


def save_report(study: Study, plan: StudyPlan, path: Path, progress: Progress) -> None:
    from ..layers.show.study_page import write_report  # which brings matplotlib

    with replacing(path) as draft:
        write_report(study, plan, draft, progress)


def add_layers(layers: Sequence[QgsVectorLayer], group: str = "") -> None:
    """Put layers at the top of the project, in a group if it is named."""
    project = QgsProject.instance()
    parent = project.layerTreeRoot().insertGroup(0, group) if group else project.layerTreeRoot()
    for layer in reversed(layers):
        project.addMapLayer(layer, False)
        parent.insertLayer(0, layer).setExpanded(False)


def export_plans(study: Study, plans: Sequence[StudyPlan], path: Path) -> None:
    """CSV that a spreadsheet opens with its accents, and with no text taken for a formula."""
    columns = plans_table(study, plans).columns
    with replacing(path) as draft, draft.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(column.name for column in columns)
        for row in zip(*(column.plain() for column in columns)):
            writer.writerow(_inert(cell) if isinstance(cell, str) else cell for cell in row)


def _inert(text: str) -> str:
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
