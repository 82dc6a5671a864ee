"""Output layers arriving in the project: named, styled, and stacked so that none hides another."""

from __future__ import annotations

from collections.abc import Callable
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

#: Processing does not keep the Python half of a post-processor alive.
_waiting: set[_StylingPostProcessor] = set()


def load_on_completion(
    context: QgsProcessingContext,
    name: str,
    source: str,
    title: str,
    apply_style: Callable[[QgsVectorLayer], None],
    definition: QgsProcessingOutputLayerDefinition,
    run: str,
) -> None:
    """`run` is the same for all the layers of one run."""
    project, height = definition.destinationProject, _STACK.index(name) if name in _STACK else 0
    details = QgsProcessingContext.LayerDetails(definition.destinationName or title, project, name)
    details.forceName = True
    details.layerSortKey = height  # heeded from QGIS 3.32
    _waiting.add(styling := _StylingPostProcessor(apply_style, project, height, run))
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
        height: int,
        run: str,
    ) -> None:
        super().__init__()
        self._apply_style, self._project, self._height, self._run = (
            apply_style,
            project,
            height,
            run,
        )

    def postProcessLayer(
        self, layer: QgsVectorLayer, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> None:
        self._apply_style(layer)
        layer.setProperty("paretositing", [self._run, self._height])
        if (node := self._project.layerTreeRoot().findLayer(layer)) is not None:
            self._lower(node)
        layer.triggerRepaint()
        _waiting.discard(self)

    def _lower(self, node: QgsLayerTreeLayer) -> None:
        """Move a layer under those of its run that belong above it."""
        node.setExpanded(False)
        siblings = node.parent().children()
        start = end = siblings.index(node) + 1
        for sibling in siblings[start:]:
            layer = sibling.layer() if isinstance(sibling, QgsLayerTreeLayer) else None
            run, height = (layer is not None and layer.property("paretositing")) or (None, 0)
            if run != self._run or height <= self._height:
                break
            end += 1
        if end > start:
            node.parent().insertChildNode(end, node.clone())
            node.parent().removeChildNode(node)
