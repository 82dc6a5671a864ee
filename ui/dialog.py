"""Processing's own dialog, with field lists that follow an optional layer.

Processing ties a field to one layer. A candidate's field is one of CANDIDATES if that is given and
of INPUT if not, so its list is pointed at the right one whenever either changes.
"""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingAlgorithm
from qgis.gui import QgsProcessingGui, QgsProcessingHiddenWidgetWrapper
from qgis.PyQt.QtWidgets import QWidget


def algorithm_dialog(algorithm: QgsProcessingAlgorithm, parent: QWidget | None) -> QWidget | None:
    """None leaves Processing to make its usual dialog."""
    followers: dict[str, list[str]] = {}
    for definition in algorithm.parameterDefinitions():
        if layer := definition.metadata().get("of_layer"):
            followers.setdefault(layer, []).append(definition.name())
    try:
        from processing.gui.AlgorithmDialog import AlgorithmDialog
    except ImportError:
        return None
    if not followers:
        return None
    dialog = AlgorithmDialog(algorithm, parent=parent)
    for layer, names in followers.items():
        _follow(dialog, layer, names)
    return dialog


def _follow(dialog: Any, layer: str, names: list[str]) -> None:
    """Give the fields a second, unseen INPUT, whose value is the layer that they belong to."""
    wrappers = dialog.mainWidget().wrappers
    definition = wrappers["INPUT"].parameterDefinition()
    stand_in = QgsProcessingHiddenWidgetWrapper(
        definition, QgsProcessingGui.WidgetType.Standard, dialog
    )
    context = dialog.mainWidget().processing_context

    def update() -> None:
        chosen = wrappers[layer].parameterValue() or wrappers["INPUT"].parameterValue()
        stand_in.setParameterValue(None, context)
        stand_in.setParameterValue(chosen, context)

    update()
    for name in names:
        wrappers[name].postInitialize([stand_in])
    for name in ("INPUT", layer):
        wrappers[name].widgetValueHasChanged.connect(update)
