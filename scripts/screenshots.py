"""The manual's pictures: scripts/desktop.sh scripts/screenshots.py docs/images"""

from __future__ import annotations

from pathlib import Path

import processing
from qgis.core import QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QDockWidget
from qgis.utils import iface

from paretositing.scripts.onscreen import play, settle, snap, wait_for


def steps(folder: str) -> None:
    window, out = iface.mainWindow(), Path(folder)
    for other in window.findChildren(QDockWidget):
        other.setVisible(other.objectName() in ("Layers", "ParetoSitingDock"))
    dock = window.findChild(QDockWidget, "ParetoSitingDock")
    dock.sample_button.click()
    wait_for(lambda: dock.browser.study)
    window.resizeDocks([dock], [520], Qt.Orientation.Horizontal)
    iface.messageBar().clearWidgets()
    dock.browser.choose(next(p.id for p in dock.browser.study.front if len(p.centers) == 5))
    dock.commands.by_name["layers"].trigger()
    settle()
    dock.preview.zoom()
    snap(window, out / "dock.png")

    dock.comparison.pin.click()
    dock.browser.choose(dock.browser.study.picked)
    dock.charts.setCurrentWidget(dock.parallel)
    dock.tools.setCurrentWidget(dock.comparison)
    snap(window, out / "compare.png")

    (sites,) = QgsProject.instance().mapLayersByName("Sites (synthetic)")
    dialog = processing.createAlgorithmDialog("paretositing:touristcenters", {"INPUT": sites})
    dialog.resize(900, 860)
    dialog.show()
    snap(dialog, out / "dialog.png")


play(steps)
