"""Two plans side by side."""

from __future__ import annotations

from html import escape

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QHBoxLayout, QPushButton, QTextBrowser, QVBoxLayout, QWidget

from ..core.messages import examples, figure, tr
from ..layers.show.palette import RED
from ..layers.study import summary
from ..layers.study.study import Study, StudyPlan
from .browser import Browser
from .plots import narrow_box

#: Lighter than the palette's blue, to read on a dark theme too.
_BETTER = "#2b93cf"


class Comparison(QWidget):
    def __init__(self, browser: Browser) -> None:
        super().__init__()
        self._browser, self.other, self.text = browser, narrow_box(), QTextBrowser()
        self.pin = QPushButton(tr("Pin this plan"))
        self.pin.setToolTip(tr("Compare the plans that you choose next with this one"))
        self.text.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        row = QHBoxLayout()
        row.addWidget(self.other, 1)
        row.addWidget(self.pin)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(3, 3, 3, 3)
        layout.addLayout(row)
        layout.addWidget(self.text)
        self.other.activated.connect(lambda _: browser.compare_with(self.other.currentData()))
        self.pin.clicked.connect(
            lambda: browser.compare_with(browser.plan.id if browser.plan else 0)
        )
        browser.study_changed.connect(self._fill)
        browser.plan_changed.connect(self._describe)

    def _fill(self) -> None:
        study = self._browser.study
        self.other.clear()
        self.other.addItem(tr("No comparison"), 0)
        for plan in [*study.references, *study.front] if study else []:
            self.other.addItem(plan.title, plan.id)

    def _describe(self) -> None:
        study, plan, other = self._browser.study, self._browser.plan, self._browser.other
        self.other.setCurrentIndex(self.other.findData(other.id if other else 0))
        if study and plan and other:
            self.text.setHtml(_differences(study, other, plan))
        else:
            self.text.setPlainText(
                tr(
                    "Pin a plan, or Shift-click one in a chart. Then choose another, to "
                    "see what changes."
                )
            )


def changes(old: StudyPlan, new: StudyPlan) -> tuple[list[int], list[int], list[int]]:
    """The centers kept, opened and closed."""
    before, after = set(old.centers), set(new.centers)
    return sorted(before & after), sorted(after - before), sorted(before - after)


def _differences(study: Study, old: StudyPlan, new: StudyPlan) -> str:
    heads = "".join(
        f"<th align=right>{escape(x)}</th>"
        for x in (old.name or old.title, new.name or new.title, tr("Change"))
    )
    rows = [f"<tr><th></th>{heads}</tr>"]
    for measure in study.measures:
        a, b = old.value(measure), new.value(measure)
        change = summary.change(a, b)
        if a != b:
            change = (
                f'<b style="color: {_BETTER if measure.sign * (b - a) < 0 else RED}">{change}</b>'
            )
        cells = "".join(
            f"<td align=right><nobr>{x}</nobr></td>" for x in (figure(a), figure(b), change)
        )
        rows.append(f"<tr><td>{escape(measure.label)}</td>{cells}</tr>")
    names = f"● {tr('Kept')}", f"◆ {tr('Opened')}", f"✕ {tr('Closed')}"
    lists = "<br>".join(
        f"<b>{name} ({len(centers)})</b> {escape(examples(map(study.center_name, centers), 20))}"
        for name, centers in zip(names, changes(old, new))
    )
    return (
        f'<table width="100%" cellspacing="0" cellpadding="3">{"".join(rows)}</table><p>{lists}</p>'
    )
