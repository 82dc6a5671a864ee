"""The dock: its pages, and the wiring of its parts."""

from __future__ import annotations

from html import escape
from typing import Any

from qgis.gui import QgsDockWidget, QgsMapCanvas
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QFormLayout,
    QProgressBar,
    QScrollArea,
    QSplitter,
    QTabWidget,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from ..core.messages import tr
from ..layers.findings.picking import why_picked
from ..layers.findings.sentences import caveats, finding
from ..layers.show.views import View
from ..layers.study import summary
from ..layers.study.study import REFERENCE, Study, StudyPlan
from .browser import Browser
from .commands import Commands
from .comparison import Comparison
from .editing.panel import DecisionPanel
from .impact import ImpactPage
from .map.preview import Preview, is_large
from .plots import Plot, ScatterPanel, narrow_box
from .preferences import Limits, Weights
from .start.page import NewStudy
from .table import PlanTable
from .worker import Worker

#: The least lines of the finding, and the most of the notice.
_FINDING_LINES, _NOTICE_LINES = 3, 4
#: The most of the dock's height that the finding takes.
_FINDING_SHARE = 0.25
_LEAST_WIDTH = 350


class Dock(QgsDockWidget):
    def __init__(self, canvas: QgsMapCanvas, parent: QWidget | None = None) -> None:
        super().__init__("Pareto Siting", parent)
        self.setObjectName("ParetoSitingDock")
        self.browser, self.worker = browser, worker = Browser(self), Worker(self)
        self.preview = Preview(canvas, browser, worker)
        self.new_study, self.impact = NewStudy(), ImpactPage(browser, worker)
        self.commands = Commands(browser, worker, self.preview, self.impact)
        self.scatter, self.parallel = ScatterPanel(browser), Plot(browser)
        self.table, self.comparison = PlanTable(browser), Comparison(browser)
        self.limits, self.weights = Limits(browser), Weights(browser)
        self.finding, self.caption = _text_box(_FINDING_LINES), _text_box(2)
        self.notice, self.view = _text_box(_NOTICE_LINES), narrow_box()
        self.decisions = DecisionPanel(canvas, browser, worker)
        self.pages, self._spinner = QTabWidget(), QProgressBar()
        self._lay_out()
        self.say("")
        self._turn_to_study()
        worker.busy.connect(self._spinner.setVisible)
        for signal in (worker.failed, self.commands.said, self.new_study.said):
            signal.connect(self.say)
        self.commands.saved.connect(self.decisions.editor.note_saved)
        self.decisions.editor.said.connect(self._say_too)
        switch = self.commands.by_name["preview"]
        switch.toggled.connect(self.preview.enable)
        self.openedStateChanged.connect(
            lambda is_open: self.preview.enable(is_open and switch.isChecked())
        )
        self.closed.connect(self.decisions.put_tool_away)
        self.view.currentIndexChanged.connect(lambda position: browser.color_by(View(position)))
        self.pages.currentChanged.connect(lambda page: self.finding.setVisible(page > 0))
        self.finding.document().documentLayout().documentSizeChanged.connect(self._fit_finding)
        browser.study_changed.connect(self._turn_to_study)
        browser.plan_changed.connect(self._describe)
        browser.shown_changed.connect(self._describe)

    def _lay_out(self) -> None:
        self.pages.addTab(self.new_study, tr("New study"))
        self.pages.addTab(self._study_page(), tr("Plans"))
        self.pages.addTab(self.impact, tr("Impact"))
        self.view.addItems([each.label for each in View])
        self.view.setMinimumContentsLength(11)
        self._coloring = QWidget()
        row = QFormLayout(self._coloring)
        row.setContentsMargins(3, 0, 0, 0)
        row.addRow(tr("Color by"), self.view)
        self._spinner.setRange(0, 0)
        self._spinner.setFixedHeight(4)
        self._spinner.hide()
        self.finding.hide()
        self.notice.setStyleSheet("background: #fff3cd; color: #222")
        parts = self.commands, self.notice, self.finding, self.pages, self._coloring, self._spinner
        self.setWidget(_column(*parts, grows=3))
        self.setMinimumWidth(_LEAST_WIDTH)

    def _study_page(self) -> QWidget:
        self.charts, self.tools = QTabWidget(), QTabWidget()
        self.charts.addTab(self.scatter, tr("Two objectives"))
        self.charts.addTab(self.parallel, tr("All objectives"))
        self.tools.addTab(self.table, tr("Table"))
        self.tools.addTab(self.limits, tr("Targets"))
        self.tools.addTab(self.weights, tr("Weights"))
        self.tools.addTab(self.comparison, tr("Compare"))
        self.tools.insertTab(1, self.decisions, tr("Decide"))
        splitter = QSplitter(Qt.Orientation.Vertical)
        splitter.addWidget(self.charts)
        splitter.addWidget(self.tools)
        splitter.setSizes([1100, 900])
        page = _Scrolling()
        page.setWidget(_column(splitter, self.caption, grows=0))
        page.setWidgetResizable(True)
        page.setFrameShape(QScrollArea.Shape.NoFrame)
        return page

    def say(self, text: str) -> None:
        self.notice.setPlainText(text)
        lines = sum(1 + len(line) // 50 for line in text.splitlines())
        _set_lines(self.notice, min(lines, _NOTICE_LINES))
        self.notice.setVisible(bool(text))

    def _say_too(self, text: str) -> None:
        self.say(f"{text}\n{self.notice.toPlainText()}".strip())

    def _turn_to_study(self) -> None:
        has_study = self.browser.study is not None
        for page in range(1, self.pages.count()):
            self.pages.setTabEnabled(page, has_study)
        self._coloring.setVisible(has_study)
        if not has_study or not self.pages.currentIndex():
            self.pages.setCurrentIndex(int(has_study))
        self._said_of: Study | None = None
        self._fitted_width = 0

    def _fit_finding(self) -> None:
        """At one width it only grows, so that the charts do not jump from plan to plan."""
        box = self.finding
        least = box.height() if box.width() == self._fitted_width else _height(box, _FINDING_LINES)
        wanted = min(box.document().size().height() + 2, _FINDING_SHARE * self.height())
        self._fitted_width = box.width()
        box.setFixedHeight(max(least, int(wanted)))

    def _describe(self) -> None:
        study, plan = self.browser.study, self.browser.plan
        # The warnings of a run stay while its study opens, and go once the user moves on.
        if self._said_of is study:
            self.say("")
        self._said_of = study
        if study is None or plan is None:
            self.worker.drop("finding")
            self.finding.setPlainText(tr("No plan is within these limits. Loosen one."))
            self.caption.clear()
            return

        def show(sentence: str) -> None:
            self.finding.setHtml(
                f"<b>{escape(plan.title)}.</b> {escape(sentence)}".replace(" %", "&nbsp;%")
            )

        self.worker.run(lambda _: finding(study, plan), show, is_large(study), "finding")
        self.caption.setPlainText(_caption(study, plan, len(self.browser.shown_front)))

    def keyPressEvent(self, event: Any) -> None:
        """The arrow keys step through the table from the charts too."""
        ids, plan = self.table.plan_ids(), self.browser.plan
        keys = Qt.Key
        steps = {keys.Key_Up: -1, keys.Key_Left: -1, keys.Key_Down: 1, keys.Key_Right: 1}
        if event.key() in steps and plan is not None and plan.id in ids:
            self.browser.choose(
                ids[min(max(ids.index(plan.id) + steps[event.key()], 0), len(ids) - 1)]
            )
        else:
            super().keyPressEvent(event)

    def shut_down(self) -> None:
        """Leave nothing running, and nothing on the map."""
        self.new_study.runner.shut_down()
        self.browser.show(None)
        self.decisions.shut_down()
        self.worker.close()


class _Scrolling(QScrollArea):
    """On a low screen it scrolls, and does not push the window taller."""

    def keyPressEvent(self, event: Any) -> None:
        event.ignore()  # the arrow keys are the dock's


def _caption(study: Study, plan: StudyPlan, shown: int) -> str:
    """What a reader must know first, and then the rest."""
    count = tr("{title}: {shown} of {count} plans")
    notes = [summary.verdict(study, plan)] if plan.role == REFERENCE else []
    notes += [*caveats(study), why_picked(study) if plan.id == study.picked else ""]
    notes += [summary.proof(study, plan)]
    notes += [count.format(title=study.metadata.title, shown=shown, count=len(study.front)) + "."]
    return " ".join(filter(None, notes))


def _text_box(lines: int) -> QTextBrowser:
    box = QTextBrowser()
    box.setFrameShape(QTextBrowser.Shape.NoFrame)
    box.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    box.viewport().setAutoFillBackground(False)
    box.document().setDocumentMargin(2)
    _set_lines(box, lines)
    return box


def _set_lines(box: QTextBrowser, lines: int) -> None:
    box.setFixedHeight(_height(box, lines))


def _height(box: QTextBrowser, lines: int) -> int:
    return lines * (box.fontMetrics().lineSpacing() + 1) + 6


def _column(*widgets: QWidget, grows: int, margin: int = 2) -> QWidget:
    column = QWidget()
    layout = QVBoxLayout(column)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(margin + 1)
    for index, widget in enumerate(widgets):
        layout.addWidget(widget, int(index == grows))
    return column
