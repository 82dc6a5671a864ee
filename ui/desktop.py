"""The dock's place in QGIS: the menu, the toolbar, finished runs and the project."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProject
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, Qt
from qgis.PyQt.QtWidgets import QAction
from qgis.PyQt.QtXml import QDomDocument

from ..algorithms.framework.algorithm import Algorithm, plugin_icon
from ..algorithms.framework.events import events
from ..core.messages import tr
from ..layers.write.attachments import drop_unused_attachments
from .commands import is_temporary
from .dialog import algorithm_dialog
from .dock import Dock

_MENU = "&Pareto Siting"

#: The project file's element for the open study; and across a reload, a property of the project.
_KEY = "ParetoSiting"


class Desktop(QObject):
    def __init__(self, iface: Any) -> None:
        super().__init__()
        self._iface, project = iface, QgsProject.instance()
        self.dock = Dock(iface.mapCanvas(), iface.mainWindow())
        iface.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.dock)
        self.dock.hide()
        self.action = QAction(plugin_icon(), tr("New study and plans"), self)
        self.action.setObjectName("ParetoSitingBrowse")
        self.dock.setToggleVisibilityAction(self.action)
        iface.addToolBarIcon(self.action)
        iface.addPluginToMenu(_MENU, self.action)
        Algorithm.make_dialog = algorithm_dialog
        self._links = [
            (events.study_written, self._show),
            (project.readProject, self._recall),
            (project.writeProject, self._remember),
            (project.cleared, self._forget),
        ]
        for signal, slot in self._links:
            signal.connect(slot)
        if left := project.property(_KEY):
            self._reopen(*left)

    def unload(self) -> None:
        browser = self.dock.browser
        left = [str(browser.path), browser.plan.id if browser.plan else 0] if browser.path else None
        QgsProject.instance().setProperty(_KEY, left)
        Algorithm.make_dialog = None
        for signal, slot in self._links:
            signal.disconnect(slot)
        self.dock.shut_down()
        self._iface.removeToolBarIcon(self.action)
        self._iface.removePluginMenu(_MENU, self.action)
        self._iface.removeDockWidget(self.dock)
        # At once: a reload builds the next dock right away.
        sip.delete(self.dock)
        sip.delete(self.action)

    def _show(self, path: str) -> None:
        self.dock.setUserVisible(True)
        self.dock.commands.open(Path(path))

    def _reopen(self, path: str, plan_id: int) -> None:
        self.dock.setUserVisible(True)
        self.dock.commands.open(Path(path), plan_id, zoom=False)

    def _remember(self, document: QDomDocument) -> None:
        """Written as the project is saved: an entry made any earlier would make it dirty."""
        browser = self.dock.browser
        if not self.dock.worker.pending:
            drop_unused_attachments()
        if browser.path is None:
            return
        element = document.createElement(_KEY)
        element.setAttribute("study", QgsProject.instance().writePath(str(browser.path)))
        element.setAttribute("plan", str(browser.plan.id if browser.plan else 0))
        document.documentElement().appendChild(element)
        if is_temporary(browser.path):
            self.dock.say(
                tr("This study is temporary. Save it too, or it is lost when QGIS closes.")
            )

    def _recall(self, document: QDomDocument) -> None:
        element = document.documentElement().firstChildElement(_KEY)
        if not element.isNull():
            plan = element.attribute("plan")
            path = QgsProject.instance().readPath(element.attribute("study"))
            self._reopen(path, int(plan) if plan.isdigit() else 0)

    def _forget(self) -> None:
        self.dock.worker.drop("study")
        self.dock.browser.show(None)
