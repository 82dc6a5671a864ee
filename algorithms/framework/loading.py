"""Output layers arriving in the project: named, styled, and stacked so that none hides another."""

from __future__ import annotations

import uuid
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from qgis.core import (
    QgsLayerTreeLayer,
    QgsMapLayerStore,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QThread

from ...layers.storage import decoded, same_file
from . import names as n

#: From the bottom of the map up.
_STACK = n.SERVICE_AREAS, n.ROUTES, n.LINES, n.ALLOCATION, n.UNVISITED, n.PLANS, n.CENTERS, n.STOPS
#: Each is switched off if the run also loads the other, which shows the same more clearly.
_GIVES_WAY_TO = {n.PLANS: n.CENTERS, n.ALLOCATION: n.SERVICE_AREAS}

_HEIGHT = "paretositing/height"
_RUN = "paretositing/run"

#: Processing does not keep the Python half of a post-processor alive.
_waiting: set[_StylingPostProcessor] = set()


@dataclass(frozen=True)
class LayerGroup:
    """The layers that one run loads. Several go into a group of the project."""

    title: str
    outputs: set[str] = field(default_factory=set)
    key: str = field(default_factory=lambda: uuid.uuid4().hex)


def load_on_completion(
    context: QgsProcessingContext,
    name: str,
    source: str,
    title: str,
    apply_style: Callable[[QgsVectorLayer], None],
    definition: QgsProcessingOutputLayerDefinition,
    group: LayerGroup,
) -> None:
    project = definition.destinationProject
    details = QgsProcessingContext.LayerDetails(definition.destinationName or title, project, name)
    details.forceName = True
    group.outputs.add(name)
    _waiting.add(styling := _StylingPostProcessor(apply_style, project, name, group))
    details.setPostProcessor(styling)
    context.addLayerToLoadOnCompletion(source, details)


def reload_layers(files: list[Path], stores: list[QgsMapLayerStore]) -> None:
    """While a layer holds a changed file open, QGIS sees neither new rows nor new tables in it."""
    for store in stores:
        if store.thread() == QThread.currentThread():
            for layer in store.mapLayers().values():
                path = decoded(layer.providerType(), layer.source()).path
                if path and any(same_file(path, file) for file in files):
                    layer.reload()
                    layer.triggerRepaint()


class _StylingPostProcessor(QgsProcessingLayerPostProcessorInterface):
    def __init__(
        self,
        apply_style: Callable[[QgsVectorLayer], None],
        project: QgsProject,
        name: str,
        group: LayerGroup,
    ) -> None:
        super().__init__()
        self._apply_style = apply_style
        self._project = project
        self._name = name
        self._group = group

    def postProcessLayer(
        self, layer: QgsVectorLayer, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> None:
        self._apply_style(layer)
        node = self._project.layerTreeRoot().findLayer(layer)
        if node is not None and len(self._group.outputs) > 1:
            self._move_into_group(node)
        layer.triggerRepaint()
        _waiting.discard(self)

    def _move_into_group(self, node: QgsLayerTreeLayer) -> None:
        root = self._project.layerTreeRoot()
        group = next((x for x in root.children() if x.property(_RUN) == self._group.key), None)
        if group is None:
            group = root.insertGroup(0, self._group.title)
            group.setProperty(_RUN, self._group.key)
        moved, height = node.clone(), _STACK.index(self._name) if self._name in _STACK else 0
        moved.setProperty(_HEIGHT, height)
        moved.setExpanded(False)
        moved.setItemVisibilityChecked(_GIVES_WAY_TO.get(self._name) not in self._group.outputs)
        above = [
            k for k, x in enumerate(group.children(), 1) if (x.property(_HEIGHT) or 0) > height
        ]
        group.insertChildNode(max(above, default=0), moved)
        node.parent().removeChildNode(node)
