"""Targets and budgets that narrow the front, and weights that move the pick."""

from __future__ import annotations

import math
from html import escape

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QDoubleSpinBox,
    QFormLayout,
    QLabel,
    QScrollArea,
    QSlider,
    QWidget,
)

from ..core.messages import tr
from ..core.objectives import Objective
from ..layers.study.study import Study
from .browser import Browser


class _Form(QScrollArea):
    """A row for each objective, made anew for each study."""

    def __init__(self, browser: Browser) -> None:
        super().__init__()
        self.browser = browser
        self.setWidgetResizable(True)
        browser.study_changed.connect(self._rebuild)

    def fill(self, form: QFormLayout, study: Study) -> None:
        raise NotImplementedError

    def _rebuild(self) -> None:
        page = QWidget()
        form = QFormLayout(page)
        form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        if self.browser.study is not None:
            self.fill(form, self.browser.study)
        self.setWidget(page)


class Limits(_Form):
    def fill(self, form: QFormLayout, study: Study) -> None:
        self.rows: dict[str, tuple[QCheckBox, QDoubleSpinBox]] = {}
        form.addRow(
            plain_label(
                tr("A target picks the cheapest plan to meet it, and a budget the best it buys.")
            )
        )
        for measure in study.measures:
            switch, value = QCheckBox(measure.label), _limit_box(study, measure)
            switch.toggled.connect(self._changed)
            value.valueChanged.connect(lambda _, switch=switch: switch.setChecked(True))
            value.valueChanged.connect(self._changed)
            self.rows[measure.name] = switch, value
            form.addRow(switch, value)
        self.best_only = QCheckBox(tr("Only the best plan of each size"))
        self.best_only.setToolTip(escape(study.restated(study.leading.name).label))
        self.best_only.toggled.connect(self._changed)
        if len(study.best_of_each_count()) < len(study.front):
            form.insertRow(1, self.best_only)

    def _changed(self) -> None:
        limits = {name: box.value() for name, (on, box) in self.rows.items() if on.isChecked()}
        self.browser.limit(limits, self.best_only.isChecked())


def _limit_box(study: Study, measure: Objective) -> QDoubleSpinBox:
    """Set so that it lets every plan through, in steps of about a twentieth of the range."""
    values = [value for plan in study.front if math.isfinite(value := plan.value(measure))] or [0]
    low, high = min(values), max(values)
    power = math.floor(math.log10((high - low) / 10 or 1))
    decimals = 0 if all(value == round(value) for value in values) else min(max(2 - power, 0), 8)
    box, scale = QDoubleSpinBox(), 10**decimals
    box.setPrefix((tr("at least") if measure.maximize else tr("at most")) + " ")
    box.setDecimals(decimals)
    box.setRange(min(10 * low, 0), max(10 * high, 10))
    box.setSingleStep(max(10.0**power, 1 / scale))
    box.setValue((math.floor(low * scale) if measure.maximize else math.ceil(high * scale)) / scale)
    box.setGroupSeparatorShown(True)
    box.setKeyboardTracking(False)
    return box


class Weights(_Form):
    def fill(self, form: QFormLayout, study: Study) -> None:
        form.addRow(plain_label(tr("Slide right for what matters more. The pick follows.")))
        self.sliders: dict[str, QSlider] = {}
        for objective, weight in zip(study.objectives, study.default_weights()):
            slider = self.sliders[objective.name] = QSlider(Qt.Orientation.Horizontal)
            slider.setRange(0, 100)
            slider.setValue(round(50 * weight))
            slider.setMinimumWidth(90)
            slider.valueChanged.connect(self._changed)
            form.addRow(plain_label(objective.label, wrap=False), slider)

    def _changed(self) -> None:
        # The pick squares each shortfall; squared weights make it move evenly with the slider.
        self.browser.weigh([slider.value() ** 2 for slider in self.sliders.values()])


def plain_label(text: str = "", wrap: bool = True) -> QLabel:
    """A label that never takes its text for markup."""
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(wrap)
    return label
