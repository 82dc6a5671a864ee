"""The dock: its pages, and the wiring of its parts."""

from __future__ import annotations

from html import escape
from typing import Any

from qgis.gui import QgsDockWidget, QgsMapCanvas
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QLabel,
    QProgressBar,
    QPushButton,
    QSplitter,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from ..core.messages import figure, tr
from ..layers.show.palette import center_colors
from ..layers.study import summary
from ..layers.study.study import REFERENCE, Study, StudyPlan
from .browser import Browser
from .commands import Commands
from .comparison import Comparison
from .plots import Plot, ScatterPanel
from .preferences import Limits, Weights, plain_label
from .preview import Preview
from .sample import SampleRun
from .table import PlanTable
from .worker import Worker

#: How many of a plan's centers the caption names.
_NAMED = 5


class Dock(QgsDockWidget):
    def __init__(self, canvas: QgsMapCanvas, parent: QWidget | None = None) -> None:
        super().__init__("Pareto Siting", parent)
        self.setObjectName("ParetoSitingDock")
        self.browser, self.worker = browser, worker = Browser(self), Worker(self)
        self.preview = Preview(canvas, browser, worker)
        self.commands = Commands(browser, worker, self.preview)
        self.scatter, self.parallel = ScatterPanel(browser), Plot(browser)
        self.table, self.comparison = PlanTable(browser), Comparison(browser)
        self.limits, self.weights = Limits(browser), Weights(browser)
        self.heading, self.notice, self.caption = plain_label(), plain_label(), QLabel()
        self.sample_button = QPushButton(tr("Run the sample"))
        self._sample: SampleRun | None = None
        self._pages, self._spinner = QStackedWidget(), QProgressBar()
        self._pages.addWidget(self._empty_page())
        self._pages.addWidget(self._study_page())
        self._spinner.setRange(0, 0)
        self._spinner.setFixedHeight(4)
        self._spinner.hide()
        self.notice.setStyleSheet("background: #fff3cd; color: #222; padding: 4px")
        self.setWidget(_column(self.commands, self.notice, self._pages, self._spinner, grows=2))
        self.say("")
        worker.busy.connect(self._spinner.setVisible)
        worker.failed.connect(self.say)
        self.commands.said.connect(self.say)
        switch = self.commands.by_name["preview"]
        switch.toggled.connect(self.preview.enable)
        self.openedStateChanged.connect(
            lambda is_open: self.preview.enable(is_open and switch.isChecked())
        )
        self.sample_button.clicked.connect(self._run_sample)
        browser.plan_changed.connect(self._describe)
        browser.shown_changed.connect(self._describe)

    def _empty_page(self) -> QWidget:
        advice = plain_label(
            tr(
                "No study is open.\n\nRun an algorithm under Pareto Siting ▸ Locate in the "
                "Processing toolbox, and its plans appear here to browse and compare. Or try the "
                "sample: tourist centers among 52 synthetic sites."
            )
        )
        opener = QPushButton(tr("Open a study…"))
        opener.clicked.connect(self.commands.ask_open)
        return _column(advice, self.sample_button, opener, QWidget(), grows=3, margin=12)

    def _study_page(self) -> QWidget:
        self.charts, self.tools = QTabWidget(), QTabWidget()
        self.charts.addTab(self.scatter, tr("Two objectives"))
        self.charts.addTab(self.parallel, tr("All objectives"))
        self.tools.addTab(self.table, tr("Plans"))
        self.tools.addTab(self.limits, tr("Limits"))
        self.tools.addTab(self.weights, tr("Weights"))
        self.tools.addTab(self.comparison, tr("Compare"))
        self.caption.setWordWrap(True)
        self.caption.setTextFormat(Qt.TextFormat.RichText)
        self.caption.setAlignment(Qt.AlignmentFlag.AlignTop)
        # Of a fixed height, or the table would jump under the pointer as the text changes.
        self.caption.setFixedHeight(3 * self.fontMetrics().lineSpacing() + 6)
        splitter = QSplitter(Qt.Orientation.Vertical)
        splitter.addWidget(self.charts)
        splitter.addWidget(self.tools)
        splitter.setSizes([1100, 900])
        return _column(self.heading, splitter, self.caption, grows=1)

    def say(self, text: str) -> None:
        self.notice.setText(text)
        self.notice.setVisible(bool(text))

    def _describe(self) -> None:
        study, plan = self.browser.study, self.browser.plan
        self.say("")
        self._pages.setCurrentIndex(study is not None)
        if study is None:
            return
        text = tr("{title}: {shown} of {count} plans")
        shown, count = len(self.browser.shown_front), len(study.front)
        self.heading.setText(text.format(title=study.metadata.title, shown=shown, count=count))
        self.heading.setToolTip(escape(f"{summary.headline(study)} {summary.constant_note(study)}"))
        text = _caption(study, plan) if plan else tr("No plan is within these limits. Loosen one.")
        self.caption.setText(text)
        proof = summary.proof(study, plan) if plan else ""
        self.caption.setToolTip(f"<p>{text}</p>{escape(proof)}")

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

    def _run_sample(self) -> None:
        self.sample_button.setEnabled(False)
        self._spinner.show()
        self._sample = SampleRun()
        self._sample.task.executed.connect(self._sample_ended)
        self._sample.start()

    def _sample_ended(self, succeeded: bool) -> None:
        self.sample_button.setEnabled(True)
        self._spinner.hide()
        if not succeeded:
            self.say(tr("The sample did not finish."))

    def shut_down(self) -> None:
        """Leave nothing running, and nothing on the map."""
        if (
            not self.sample_button.isEnabled()
            and self._sample
            and not sip.isdeleted(self._sample.task)
        ):
            self._sample.task.cancel()
            self._sample.task.waitForFinished()
        self.browser.show(None)
        self.worker.close()


def _caption(study: Study, plan: StudyPlan) -> str:
    names = " ".join(
        f'<nobr><span style="color: {color}">●</span> {escape(str(name)[:24])}</nobr>'
        for name, color in zip(
            study.center_ids(plan.centers[:_NAMED]), center_colors(plan.centers).values()
        )
    )
    notes = [summary.verdict(study, plan)] if plan.role == REFERENCE else []
    if plan.gap_pct is not None:
        notes.append(f"{tr('Proven gap (%)')}: {figure(summary.gap(plan))}")
    if plan.unserved:
        notes.insert(0, summary.unserved_note(plan))
    more = " …" * (len(plan.centers) > _NAMED)
    return f"<b>{escape(plan.title)}</b> &nbsp;{names}{more}<br>{escape(' '.join(notes))}"


def _column(*widgets: QWidget, grows: int, margin: int = 2) -> QWidget:
    column = QWidget()
    layout = QVBoxLayout(column)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(margin + 1)
    for index, widget in enumerate(widgets):
        layout.addWidget(widget, int(index == grows))
    return column
