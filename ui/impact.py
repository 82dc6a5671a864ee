"""The dock's page on what the chosen plan changes, for whom."""

from __future__ import annotations

from functools import partial
from typing import Any

from qgis.core import (
    QgsExpressionContext,
    QgsMapLayerProxyModel,
)
from qgis.gui import QgsCheckableComboBox, QgsMapLayerComboBox
from qgis.PyQt.QtGui import QTextOption
from qgis.PyQt.QtWidgets import QFormLayout, QTextBrowser, QWidget

from ..core.messages import tr
from ..core.stop import Progress
from ..layers.findings.impact import impact_if_known
from ..layers.findings.sentences import trip_finding
from ..layers.findings.zones import Breakdown, own_zones, zones_of
from ..layers.read.reader import LayerReader
from ..layers.read.source import Source, Subset, source_of
from ..layers.read.table import Blank
from ..layers.study.study import Study, StudyPlan
from .browser import Browser
from .map.preview import is_large
from .worker import Worker

_STYLE = "th, td { padding: 1px 5px } th { text-align: left }"
_NO_COUNTS = "fid", "id", "cell_id", "row", "col", "share"


class ImpactPage(QWidget):
    """Against the existing centers, or the plan that is pinned under Compare."""

    def __init__(self, browser: Browser, worker: Worker) -> None:
        super().__init__()
        self._browser, self._worker = browser, worker
        self.zones, self.groups, self.text = (
            QgsMapLayerComboBox(),
            QgsCheckableComboBox(),
            QTextBrowser(),
        )
        #: The zones and groups, which the report takes over.
        self.breakdown = Breakdown()
        self._is_stale = True
        self.zones.setFilters(QgsMapLayerProxyModel.Filter.PolygonLayer)
        self.zones.setAllowEmptyLayer(True)
        self.zones.setLayer(None)
        self.zones.setMinimumWidth(90)
        self.text.setWordWrapMode(QTextOption.WrapMode.WordWrap)
        self.text.document().setDefaultStyleSheet(_STYLE)
        form = QFormLayout(self)
        form.setContentsMargins(3, 3, 3, 3)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.addRow(tr("Zones"), self.zones)
        form.addRow(tr("Groups"), self.groups)
        form.addRow(self.text)
        self.zones.activated.connect(self._divide)
        self.groups.checkedItemsChanged.connect(self._divide)
        browser.study_changed.connect(self._fill)
        browser.plan_changed.connect(self._describe)

    def _fill(self) -> None:
        study = self._browser.study
        self.groups.clear()
        self.zones.setLayer(None)
        self._worker.drop("breakdown")
        self.breakdown = Breakdown(zones=own_zones(study)) if study else Breakdown()
        if study is not None:
            counts = [each.name() for each in study.demand.table.fields if each.isNumeric()]
            self.groups.addItems([name for name in counts if name not in _NO_COUNTS])

    def _divide(self) -> None:
        if (study := self._browser.study) is None:
            return
        layer, names = self.zones.currentLayer(), self.groups.checkedItems()
        source = layer and source_of("ZONES", layer, Subset(), QgsExpressionContext())

        def done(breakdown: Breakdown) -> None:
            self.breakdown = breakdown
            self._describe()

        work = partial(_breakdown, study, source or None, names)
        self._worker.run(work, done, is_large(study) or layer is not None, "breakdown")

    def _describe(self) -> None:
        study, plan = self._browser.study, self._browser.plan
        self._is_stale = not self.isVisible()
        if study is None or plan is None:
            self._worker.drop("impact")
            self.text.clear()
        elif self.isVisible():
            other = None if self._browser.other is plan else self._browser.other
            work = partial(_impact_text, study, plan, self.breakdown._replace(baseline=other))
            self._worker.run(work, self.text.setHtml, is_large(study), "impact")

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        if self._is_stale:
            self._describe()


def _breakdown(
    study: Study, source: Source | None, groups: list[str], progress: Progress
) -> Breakdown:
    zones = (
        zones_of(study, LayerReader().table(source), "", progress) if source else own_zones(study)
    )
    counts = {name: study.demand.table.numbers(name, Blank.ZERO) for name in groups}
    return Breakdown(zones=zones, groups=counts)


def _impact_text(study: Study, plan: StudyPlan, breakdown: Breakdown, progress: Progress) -> str:
    from ..layers.show import impact_sections, page  # which bring matplotlib

    impact, other = impact_if_known(study, plan, breakdown.baseline), breakdown.baseline
    parts = [page.tag("p", trip_finding(study, plan, impact, other.title))] if other else []
    parts += [impact_sections.bands(study, impact), *impact_sections.who(study, impact, breakdown)]
    # Qt's rich text knows no classes, and its headings are too large for a dock.
    return "".join(parts).replace('class="number"', 'align="right"').replace("h2>", "h4>")
