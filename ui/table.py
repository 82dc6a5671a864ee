"""The plans as a sortable table."""

from __future__ import annotations

import textwrap

from qgis.PyQt.QtCore import QModelIndex, QSortFilterProxyModel, Qt
from qgis.PyQt.QtGui import QStandardItem, QStandardItemModel
from qgis.PyQt.QtWidgets import QAbstractItemView, QTableView

from ..core.messages import figure, tr
from ..layers.findings.picking import signed, steps
from ..layers.study import summary
from ..layers.study.study import FRONT, Study, StudyPlan
from .browser import Browser

_VALUE = Qt.ItemDataRole.UserRole


class _Shown(QSortFilterProxyModel):
    def __init__(self, browser: Browser) -> None:
        super().__init__(browser)
        self._browser = browser
        self.setSortRole(_VALUE)

    def filterAcceptsRow(self, row: int, parent: QModelIndex) -> bool:
        return self.sourceModel().index(row, 0).data(_VALUE) in self._browser.shown


class PlanTable(QTableView):
    def __init__(self, browser: Browser) -> None:
        super().__init__()
        self._browser, self._plans, self._shown = browser, QStandardItemModel(self), _Shown(browser)
        # While the table catches up with the browser, its moving cursor is no choice of the user's.
        self._following = False
        self._shown.setSourceModel(self._plans)
        self.setModel(self._shown)
        self.setSortingEnabled(True)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setResizeContentsPrecision(100)
        self.selectionModel().currentRowChanged.connect(self._chosen)
        browser.study_changed.connect(self._fill)
        browser.shown_changed.connect(self._filter)
        browser.plan_changed.connect(self._follow)

    def plan_ids(self) -> list[int]:
        """From top to bottom."""
        return [self._shown.index(row, 0).data(_VALUE) for row in range(self._shown.rowCount())]

    def _fill(self) -> None:
        study, self._following = self._browser.study, True
        self._plans.clear()
        if study is not None:
            gaps = any(plan.gap_pct is not None for plan in study.plans)
            changes = {plan.id: change for plan, change in steps(study)}
            labels = [each.label for each in study.measures]
            labels.insert(_step_column(study), tr("Change"))
            labels = [tr("Plan"), *labels, *[tr("Proven gap (%)")] * gaps]
            wrapped = [textwrap.fill(label, 12, break_long_words=False) for label in labels]
            self._plans.setHorizontalHeaderLabels(wrapped)
            for plan in study.plans:
                self._plans.appendRow(_cells(study, plan, changes.get(plan.id))[: len(labels)])
            self.sortByColumn(0, Qt.SortOrder.AscendingOrder)
            self.resizeColumnsToContents()
        self._following = False

    def _filter(self) -> None:
        self._following = True
        self._shown.invalidate()
        self._follow()

    def _follow(self) -> None:
        plan, ids, self._following = self._browser.plan, self.plan_ids(), True
        if plan is not None and plan.id in ids:
            column = max(self.currentIndex().column(), 0)
            self.setCurrentIndex(self._shown.index(ids.index(plan.id), column))
        else:
            self.selectionModel().clear()
        self._following = False

    def _chosen(self, current: QModelIndex) -> None:
        if current.isValid() and not self._following:
            self._browser.choose(current.sibling(current.row(), 0).data(_VALUE))


def _step_column(study: Study) -> int:
    """What each further center buys stands beside the measure that it is in."""
    return 1 + [each.name for each in study.measures].index(study.restated(study.leading.name).name)


def _cells(study: Study, plan: StudyPlan, change: float | None) -> list[QStandardItem]:
    name = str(plan.id) if plan.role == FRONT else f"◆ {plan.name[:16]}"
    items = [QStandardItem(f"□ {name}" if study.is_existing(plan) else name)]
    items[0].setData(plan.id, _VALUE)
    cells: list[tuple[float | None, str]] = [
        (plan.value(o), figure(plan.value(o))) for o in study.measures
    ]
    cells.insert(_step_column(study), (change, signed(change)))
    for value, text in (*cells, (summary.gap(plan), figure(summary.gap(plan)))):
        items.append(item := QStandardItem(text))
        item.setData(float("inf" if value is None else value), _VALUE)
        item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
    return items
