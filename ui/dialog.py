"""Processing's own dialog, which shows a parameter only while it matters.

Processing ties a field to one layer. A candidate's field is one of CANDIDATES if that is given and
of INPUT if not, so its list is pointed at the right one whenever either changes.
"""

from __future__ import annotations

from contextlib import suppress
from importlib import import_module
from typing import Any

from qgis.core import QgsProcessingAlgorithm
from qgis.gui import QgsCollapsibleGroupBoxBasic, QgsProcessingGui, QgsProcessingHiddenWidgetWrapper
from qgis.PyQt.QtCore import QCoreApplication, QTimer
from qgis.PyQt.QtWidgets import QWidget

from ..algorithms.framework.values import ParameterValues
from ..core.errors import InputError

#: Where Processing's dialog is from QGIS 4.2 on, and before.
_DIALOGS = (
    ("processing.gui.algorithm_widget", "AlgorithmWidget"),
    ("processing.gui.AlgorithmDialog", "AlgorithmDialog"),
)


def algorithm_dialog(algorithm: QgsProcessingAlgorithm, parent: QWidget | None) -> QWidget | None:
    """None leaves Processing to make its usual dialog."""
    followers: dict[str, list[str]] = {}
    for definition in algorithm.parameterDefinitions():
        if layer := definition.metadata().get("of_layer"):
            followers.setdefault(layer, []).append(definition.name())
    kind = _usual_dialog()
    if kind is None:
        return None
    dialog = kind(algorithm, parent=parent)
    _keep_until_destroyed(dialog)
    for layer, names in followers.items():
        _follow(dialog, layer, names)
    _hide_idle(dialog, algorithm.create())
    return dialog


def _usual_dialog() -> type | None:
    for module, name in _DIALOGS:
        with suppress(ImportError, AttributeError):
            return getattr(import_module(module), name)
    return None


def _keep_until_destroyed(dialog: Any) -> None:
    """Hold the dialog's Python objects for as long as its widgets exist.

    A closed dialog lives on until the event loop deletes it, and its widgets point to a context
    that only Python holds. If that is collected first, the next change of layers crashes QGIS.
    """
    kept = [dialog, dialog.mainWidget(), dict(vars(dialog.mainWidget()))]
    # A timer that Qt owns holds them through its slot, even across a reload of the plugin.
    keeper = QTimer(QCoreApplication.instance())
    keeper.timeout.connect(lambda: kept.clear())
    keeper.timeout.connect(keeper.deleteLater)
    dialog.destroyed.connect(keeper.start)


def _hide_idle(dialog: Any, algorithm: Any) -> None:
    """One that the user has set stays, so that the log's word on it can be acted on."""
    panel = dialog.mainWidget()
    wrappers = {k: v for k, v in panel.wrappers.items() if hasattr(v, "widgetValueHasChanged")}
    hidden: set[str] = set()

    def update() -> None:
        given = {name: wrapper.parameterValue() for name, wrapper in wrappers.items()}
        try:
            values = ParameterValues(algorithm, given, panel.processing_context, opens_layers=False)
        except InputError:  # half typed
            return
        idle = {name for each in algorithm.idle(values) for name in each.names}
        idle = {name for name in idle & wrappers.keys() if not values.changed(name)}
        for name in idle | hidden:
            for widget in (wrappers[name].wrappedLabel(), wrappers[name].wrappedWidget()):
                if widget is not None:
                    widget.setVisible(name not in idle)
        hidden.update(idle)

    soon = QTimer(dialog)
    soon.setSingleShot(True)
    soon.timeout.connect(update)
    for wrapper in wrappers.values():
        wrapper.widgetValueHasChanged.connect(lambda *_: soon.start())
    for box in dialog.findChildren(QgsCollapsibleGroupBoxBasic):  # opened, it shows all again
        box.collapsedStateChanged.connect(lambda *_: soon.start())
    update()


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
