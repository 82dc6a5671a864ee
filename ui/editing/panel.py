"""The dock's tab for changing a plan and questioning it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import QgsApplication
from qgis.gui import QgsMapCanvas
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QProgressBar,
    QSizePolicy,
    QSlider,
    QTextBrowser,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ...core.messages import tr
from ...layers.study.decisions.analysis import remembered
from ...layers.study.findings import BuildOrder
from ...layers.study.study import SKETCH
from ..browser import Browser
from ..worker import Worker
from .answers import answers
from .editor import Editor
from .overlay import FORBIDDEN, KEPT, TO_COME, Overlay
from .questions import Questions
from .session import FORBID, KEEP
from .tool import EditTool


class DecisionPanel(QWidget):
    def __init__(self, canvas: QgsMapCanvas, browser: Browser, worker: Worker) -> None:
        super().__init__()
        self._canvas, self._browser = canvas, browser
        self.editor = editor = Editor(browser, worker)
        self.questions = questions = Questions(editor, worker)
        self.overlay = Overlay(canvas)
        self.tool = EditTool(canvas, editor, self.overlay)
        self.edit = _button(tr("Edit on the map"), self._toggle_tool, "mActionToggleEditing")
        self.undo = _button(tr("Undo"), editor.undo, "mActionUndo", with_text=False)
        self.redo = _button(tr("Redo"), editor.redo, "mActionRedo", with_text=False)
        self.name = QLineEdit()
        self.keep = _button(tr("Keep in the study"), self._keep)
        self.search = _button(tr("Search again"), questions.search_again)
        self.order = _button(tr("Order"), questions.order)
        self.importance = _button(tr("Importance"), questions.importance)
        self.prove = _button(tr("Prove this plan"), questions.prove)
        self.stop = _button(tr("Stop"), questions.jobs.stop)
        self.progress, self.text = QProgressBar(), QTextBrowser()
        self.slider, self._stage = QSlider(Qt.Orientation.Horizontal), QLabel()
        self._lay_out()
        self.name.returnPressed.connect(self._keep)
        self.slider.valueChanged.connect(questions.show_stage)
        questions.jobs.progressed.connect(self.progress.setValue)
        questions.jobs.told.connect(self.progress.setFormat)
        for signal in (browser.plan_changed, editor.changed, questions.answered):
            signal.connect(self.refresh)
        for signal in (questions.jobs.busy, canvas.mapToolSet, canvas.destinationCrsChanged):
            signal.connect(self.refresh)
        self.refresh()

    def _lay_out(self) -> None:
        self.edit.setCheckable(True)
        self.name.setPlaceholderText(tr("Name of this plan"))
        self.search.setToolTip(tr("A new front, with the sites that are kept and forbidden"))
        self.order.setToolTip(tr("What to build first"))
        self.importance.setToolTip(tr("Which sites matter"))
        self.slider.setTickPosition(QSlider.TickPosition.TicksBelow)
        self.slider.setPageStep(1)
        self.text.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self._naming = _row(self.name, self.keep)
        self._asking = _row(self.search, self.order, self.importance)
        self._running = _row(self.progress, self.stop)
        self._staging = _row(self._stage, self.slider)
        for button in (self.edit, self.prove, self.search, self.order, self.importance):
            button.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(3, 3, 3, 3)
        layout.setSpacing(3)
        editing = _row(self.edit, self.undo, self.redo, self.prove)
        for row in (editing, self._asking, self._running, self._naming, self._staging):
            layout.addWidget(row)
        layout.addWidget(self.text, 1)

    def _toggle_tool(self) -> None:
        if self._canvas.mapTool() is self.tool:
            self._canvas.unsetMapTool(self.tool)
        else:
            self._canvas.setMapTool(self.tool)
        self.refresh()

    def _keep(self) -> None:
        self.editor.keep_as(self.name.text())
        self.name.clear()

    def refresh(self, *_: object) -> None:
        editor, study = self.editor, self._browser.study
        session, (plan, stage) = editor.session, self.questions.subject
        can_edit = bool(session and plan and study and study.candidates.located.any())
        if session is None and self._canvas.mapTool() is self.tool:
            self._canvas.unsetMapTool(self.tool)
        is_editing, is_running = (
            self._canvas.mapTool() is self.tool,
            self.questions.jobs.pending > 0,
        )
        self.edit.setEnabled(can_edit or is_editing)
        self.edit.setChecked(is_editing)
        self.undo.setEnabled(bool(editor.done))
        self.redo.setEnabled(bool(editor.undone))
        self._running.setVisible(is_running)
        self._asking.setVisible(not is_running)
        self._asking.setEnabled(bool(session and plan))
        self.order.setEnabled(bool(study and plan and study.new_centers(plan)))
        self.prove.setEnabled(
            bool(session and plan and plan.gap_pct != 0 and not (plan.broken or is_running))
        )
        shown, (judged, verdict) = self._browser.plan, self.questions.verdict
        self._naming.setVisible(shown is not None and shown.role == SKETCH and shown is plan)
        order = remembered(study, BuildOrder, plan) if study and plan and session else None
        self._set_slider(order, stage)
        if self.isVisible():
            self.text.setHtml(
                answers(study, session, plan, stage, is_editing, verdict * (judged is plan))
            )
        self._mark_sites(order, stage, is_editing or self.isVisible())

    def _set_slider(self, order: BuildOrder | None, stage: int | None) -> None:
        self._staging.setVisible(order is not None)
        if order is None:
            return
        count = len(order.stages)
        stage = count if stage is None else stage
        self._stage.setText(tr("Stage {number} of {count}").format(number=stage, count=count))
        if not self.slider.isSliderDown():
            self.slider.blockSignals(True)
            self.slider.setRange(0 if order.built_by(0) else 1, count)
            self.slider.setValue(stage)
            self.slider.blockSignals(False)

    def _mark_sites(self, order: BuildOrder | None, stage: int | None, shown: bool) -> None:
        session = self.editor.session
        if session is None or not shown:
            self.overlay.clear(*(() if session is None else (KEPT, FORBIDDEN, TO_COME)))
            return
        stages = order.stage_of() if order else {}
        later = [center for center, own in stages.items() if stage is not None and own > stage]
        marked = {KEPT: session.ruled(KEEP), FORBIDDEN: session.ruled(FORBID), TO_COME: later}
        for kind, sites in marked.items():
            self.overlay.points(kind, session.study, session.study.candidates.xy[sites])

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        self.refresh()

    def hideEvent(self, event: Any) -> None:
        super().hideEvent(event)
        if not sip.isdeleted(self._canvas) and not sip.isdeleted(self.tool):
            self.refresh()

    def put_tool_away(self) -> None:
        self._canvas.unsetMapTool(self.tool)

    def shut_down(self) -> None:
        self.put_tool_away()
        self.overlay.clear()
        self.questions.jobs.close()
        self.tool.shader.close()
        for signal in (self._canvas.mapToolSet, self._canvas.destinationCrsChanged):
            signal.disconnect(self.refresh)
        if self.tool.menu is not None:
            sip.delete(self.tool.menu)
        sip.delete(self.tool)


def _button(
    text: str, act: Callable[[], None], icon: str = "", with_text: bool = True
) -> QToolButton:
    button = QToolButton()
    button.setText(text)
    if icon:
        button.setIcon(QgsApplication.getThemeIcon(f"/{icon}.svg"))
    if icon and with_text:
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    elif icon:
        button.setToolTip(text)
    button.clicked.connect(lambda _: act())
    return button


def _row(*widgets: QWidget) -> QWidget:
    row = QWidget()
    layout = QHBoxLayout(row)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(3)
    for widget in widgets:
        layout.addWidget(widget)
    return row
