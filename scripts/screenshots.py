"""The manual's pictures: scripts/desktop.sh scripts/screenshots.py docs/images"""

from __future__ import annotations

from pathlib import Path

from qgis.PyQt.QtCore import QRect, Qt
from qgis.PyQt.QtWidgets import QDockWidget
from qgis.utils import iface

from paretositing.layers.show.views import View
from paretositing.scripts.onscreen import play, settle, snap, wait_for


def steps(folder: str) -> None:
    window, out = iface.mainWindow(), Path(folder)
    for other in window.findChildren(QDockWidget):
        other.setVisible(other.objectName() in ("Layers", "ParetoSitingDock"))
    dock = window.findChild(QDockWidget, "ParetoSitingDock")
    window.resizeDocks([dock], [520], Qt.Orientation.Horizontal)
    dock.new_study.sample_button.click()
    wait_for(lambda: dock.browser.study)
    iface.messageBar().clearWidgets()
    dock.view.setCurrentIndex(View.GAIN)
    settle()
    dock.preview.zoom()
    snap(window, out / "dock.png")

    dock.view.setCurrentIndex(View.TRAVEL)
    dock.pages.setCurrentWidget(dock.impact)
    snap(window, out / "impact.png")

    dock.pages.setCurrentWidget(dock.new_study)
    settle()
    dock.grab(QRect(0, 0, dock.width(), 420)).save(str(out / "start.png"))


play(steps)
