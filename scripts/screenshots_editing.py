"""The pictures of editing: scripts/desktop.sh scripts/screenshots_editing.py docs/images"""

from __future__ import annotations

from pathlib import Path
from typing import Any

import processing
from qgis.core import QgsPointXY
from qgis.PyQt.QtCore import QEvent, QPoint, QPointF, Qt
from qgis.PyQt.QtGui import QMouseEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QDockWidget
from qgis.utils import iface

from paretositing.scripts.onscreen import play, settle, snap, wait_for
from paretositing.ui.start.sample import add_sample

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def idle(dock: Any) -> None:
    workers = dock.worker, dock.decisions.questions.jobs, dock.decisions.tool.shader
    wait_for(lambda: not any(each.pending for each in workers))


def pixel_of(dock: Any, center: int) -> QPoint:
    canvas, study = iface.mapCanvas(), dock.browser.study
    at = canvas.getCoordinateTransform().transform(QgsPointXY(*study.candidates.xy[center]))
    return QPoint(round(at.x()), round(at.y()))


def steps(folder: str) -> None:
    window, view, out = iface.mainWindow(), iface.mapCanvas().viewport(), Path(folder)
    for other in window.findChildren(QDockWidget):
        other.setVisible(other.objectName() == "ParetoSitingDock")
    dock = window.findChild(QDockWidget, "ParetoSitingDock")
    blocks, clinics, streets = add_sample()[:3]
    given = {"INPUT": blocks, "WEIGHT_FIELD": "population", "EXISTING": clinics, "NEW_CENTERS": 6}
    processing.run("paretositing:locatefacilities", {**given, "NETWORK": streets, "TRAVEL_MODE": 3})
    wait_for(lambda: dock.browser.study)
    window.resizeDocks([dock], [470], Qt.Orientation.Horizontal)
    iface.messageBar().clearWidgets()
    panel, study = dock.decisions, dock.browser.study
    plan = next(each for each in study.front if len(study.new_centers(each)) == 4)
    dock.browser.choose(plan.id)
    dock.tools.setCurrentWidget(panel)
    settle()
    dock.preview.zoom()
    panel.edit.click()
    settle()

    first, second, *_ = study.new_centers(plan)
    start = pixel_of(dock, first)
    end = QPointF(start + (view.rect().center() - start) * 0.45)
    QTest.mousePress(view, LEFT, PLAIN, start)
    move = QMouseEvent(QEvent.Type.MouseMove, end, Qt.MouseButton.NoButton, LEFT, PLAIN)
    QApplication.sendEvent(view, move)
    idle(dock)
    snap(window, out / "editing.png")
    QTest.mouseRelease(view, LEFT, PLAIN, end.toPoint())
    idle(dock)

    panel.editor.mark(list({*dock.browser.plan.centers} - {*plan.centers}), "keep")
    panel.editor.mark([second], "forbid")
    panel.edit.click()
    for button in (panel.search, panel.order):
        button.click()
        idle(dock)
    panel.slider.setValue(2)
    idle(dock)
    snap(window, out / "stages.png")


play(steps)
