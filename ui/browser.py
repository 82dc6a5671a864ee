"""What the user is looking at. The widgets change it, and follow its signals."""

from __future__ import annotations

from pathlib import Path

from qgis.PyQt.QtCore import QObject, pyqtSignal

from ..layers.findings.picking import best_within_limits
from ..layers.show.views import View
from ..layers.study.study import Study, StudyPlan


class Browser(QObject):
    study_changed = pyqtSignal()
    #: The limits let other plans through.
    shown_changed = pyqtSignal()
    #: The chosen plan, or the one it is compared with, is another.
    plan_changed = pyqtSignal()
    view_changed = pyqtSignal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.study: Study | None = None
        self.path: Path | None = None
        self.plan: StudyPlan | None = None
        self.other: StudyPlan | None = None
        #: The ids of the plans within the limits, and of all reference plans.
        self.shown: set[int] = set()
        self.view = View.AREAS
        self._weights: list[float] | None = None
        self._limited: set[str] = set()

    def show(self, study: Study | None, path: Path | None = None, plan_id: int = 0) -> None:
        self.study, self.path, self.other, self._weights = study, path, None, None
        self._limited = set()
        self.shown = {plan.id for plan in study.plans} if study else set()
        self.plan = (
            study.plan(plan_id if plan_id in self.shown else study.picked) if study else None
        )
        self.study_changed.emit()
        self.plan_changed.emit()

    @property
    def shown_front(self) -> list[StudyPlan]:
        return [plan for plan in self.study.front if plan.id in self.shown] if self.study else []

    def choose(self, plan_id: int | None) -> None:
        plan = self._plan(plan_id)
        if plan is not self.plan:
            self.plan = plan
            self.plan_changed.emit()

    def revise(self, study: Study, plan: StudyPlan) -> None:
        """Show any plan, of a study that has the same plans as this one but may have more sites."""
        self.study, self.plan = study, plan
        self.plan_changed.emit()

    def compare_with(self, plan_id: int | None) -> None:
        self.other = self._plan(plan_id)
        self.plan_changed.emit()

    def _plan(self, plan_id: int | None) -> StudyPlan | None:
        if self.plan is not None and plan_id == self.plan.id:  # which may be a sketch
            return self.plan
        return self.study.plan(plan_id) if self.study and plan_id else None

    def color_by(self, view: View) -> None:
        self.view = view
        self.view_changed.emit()

    def limit(self, limits: dict[str, float], one_for_each_count: bool = False) -> None:
        """Show only the plans that are no worse than these values, given by measure."""
        if (study := self.study) is None:
            return
        bounds = [(each, limits[each.name]) for each in study.measures if each.name in limits]
        front = [p for p in study.front if all(o.sign * (p.value(o) - v) <= 0 for o, v in bounds)]
        front = study.best_of_each_count(front) if one_for_each_count else front
        self.shown = {plan.id for plan in (*front, *study.references)}
        self._limited = set(limits)
        self.shown_changed.emit()
        if limits or self.plan is None or self.plan.id not in self.shown:
            self._pick()

    def weigh(self, weights: list[float]) -> None:
        self._weights = weights if any(weights) else None
        self._pick()

    def _pick(self) -> None:
        study, among = self.study, self.shown_front
        if study is None or not among:
            self.choose(None)
        elif self._limited and self._weights is None:
            self.choose(best_within_limits(study, among, self._limited).id)
        else:
            self.choose(study.pick(self._weights, among).id)
