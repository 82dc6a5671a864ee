"""Layers that are saved inside the project. A memory layer would come back empty."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path

from qgis.core import QgsLayerTreeLayer, QgsProject, QgsVectorLayer

from ...core.stop import Progress
from .files import write_table
from .output_table import OutputTable
from .publishing import replacing

_ATTACHMENT = "paretositing.gpkg"


def new_attachment() -> Path:
    return Path(QgsProject.instance().createAttachedFile(_ATTACHMENT))


def drop_unused_attachments() -> None:
    project = QgsProject.instance()
    used = {Path(layer.source().partition("|")[0]) for layer in project.mapLayers().values()}
    for file in project.attachedFiles():
        if file.endswith(_ATTACHMENT) and Path(file) not in used:
            project.removeAttachedFile(file)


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


def add_layers(layers: Sequence[QgsVectorLayer], group: str = "", shown: int | None = None) -> None:
    """Put layers at the top of the project, in a group if it is named. So many are `shown`."""
    project = QgsProject.instance()
    parent = project.layerTreeRoot().insertGroup(0, group) if group else project.layerTreeRoot()
    for position, layer in enumerate(layers):
        project.addMapLayer(layer, False)
        node = QgsLayerTreeLayer(layer)
        node.setExpanded(False)
        node.setItemVisibilityChecked(shown is None or position < shown)
        parent.insertChildNode(position, node)
