"""The questions that take a search: a new front, the order, the sites that matter, a proof."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from threading import Event

from qgis.core import QgsProcessingUtils
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...algorithms.decide.shared import effort_of_run, search_again
from ...core.decisions.alternatives import Effort
from ...core.front import ProofStatus
from ...core.messages import figure, tr
from ...core.stop import Progress, part
from ...layers.log import Log
from ...layers.study import summary
from ...layers.study.decisions.analysis import (
    build_order,
    remember,
    remembered,
    site_importance,
    staged,
)
from ...layers.study.decisions.proving import proved
from ...layers.study.decisions.wording import best_of
from ...layers.study.decisions.workbench import Workbench
from ...layers.study.file import save_study
from ...layers.study.findings import BuildOrder, Finding
from ...layers.study.study import Study, StudyPlan
from ..worker import Worker
from .editor import Editor, State
from .jobs import Jobs, stop_of
from .session import Session


class Questions(QObject):
    """They call the same code as the Processing algorithms do."""

    answered = pyqtSignal()

    def __init__(self, editor: Editor, worker: Worker) -> None:
        super().__init__(editor)
        self._editor, self._worker = editor, worker
        self.jobs = Jobs(self)
        self.jobs.failed.connect(worker.failed)
        #: While a stage is shown: that stage, its number, and the plan that it is of.
        self._staged: tuple[StudyPlan, int, StudyPlan] | None = None
        #: What the last proof came to, and the plan that it is to be shown with.
        self.verdict: tuple[StudyPlan | None, str] = None, ""
        editor.browser.study_changed.connect(self.jobs.cancel)

    @property
    def subject(self) -> tuple[StudyPlan | None, int | None]:
        """The plan that is asked about, and which of its stages is shown, if one is."""
        shown = self._editor.browser.plan
        if self._staged is not None and self._staged[0] is shown:
            return self._staged[2], self._staged[1]
        return shown, None

    def search_again(self) -> None:
        """The result is a new study, so the file of this one stays as it is."""
        if (state := self._editor.state) is None:
            return
        session, conditions = state.session, state.session.conditions()
        size = len(state.plan.centers)
        path = Path(QgsProcessingUtils.generateTempFilename("study.gpkg"))

        def work(progress: Progress) -> Study:
            effort = replace(effort_of_run(session.study), stop=stop_of(progress))
            study = search_again(session.bench, conditions, effort, Log(), part(progress, 0, 0.9))
            save_study(study, path, part(progress, 0.9, 1))
            return study

        def show(study: Study) -> None:
            plan = best_of(study, study.front, size) or study.plan(study.picked)
            self._arrive(State(Session(study, path), plan), state)

        self.jobs.start(work, show)

    def order(self) -> None:
        self._ask(
            lambda bench, plan, *rest: build_order(bench, plan, bench.study.leading, (), *rest)
        )

    def importance(self) -> None:
        self._ask(
            lambda bench, plan, *rest: site_importance(bench, plan, bench.study.leading, *rest)
        )

    def _ask(self, question: Callable[[Workbench, StudyPlan, Effort, Progress], Finding]) -> None:
        session, (plan, _) = self._editor.session, self.subject
        if session is None or plan is None or self._editor.waiting:
            return

        def work(progress: Progress) -> Finding:
            return question(session.bench, plan, Effort(stop=stop_of(progress)), progress)

        def keep(finding: Finding) -> None:
            remember(session.study, finding)
            self.answered.emit()

        self.jobs.start(work, keep)

    def prove(self) -> None:
        """Once it is stopped, what has been proved so far is shown."""
        state, (plan, _), stopped = self._editor.state, self.subject, Event()
        if state is None or plan is None:
            return
        session = state.session

        def tell(status: ProofStatus) -> None:
            if status.worst_gap_pct is not None:
                self.jobs.told.emit(f"{tr('Proven gap (%)')}: {figure(status.worst_gap_pct)}")

        def show(result: tuple[Study, StudyPlan, StudyPlan | None]) -> None:
            study, own, better = result
            following = Session(study, self._editor.browser.path)
            following.marks = {k: v for k, v in session.marks.items() if k < len(study.candidates)}
            text = summary.proof(study, own) or tr("Nothing could be proved of this plan so far.")
            if better is not None:
                text = tr("{plan} is not optimal: the plan now shown beats it. Name it to keep it.")
            self.verdict = better or own, text.format(plan=plan.title) if better else text
            self._arrive(State(following, better or own), state)

        self.jobs.start(
            lambda go: proved(session.bench, plan, stopped.is_set, go, tell), show, stopped
        )

    def _arrive(self, state: State, asked_in: State) -> None:
        """Undo leads back to what was shown meanwhile."""
        self._editor.go_to(state, self._editor.state or asked_in)

    def show_stage(self, number: int) -> None:
        session, (plan, _), browser = self._editor.session, self.subject, self._editor.browser
        order = session and plan and remembered(session.study, BuildOrder, plan)
        if session is None or plan is None or not order or self._editor.waiting:
            return

        def show(stage: StudyPlan) -> None:
            if self._editor.session is session and self.subject[0] is plan:
                self._staged = stage, number, plan
                browser.revise(session.study, stage)

        def work(_: Progress) -> StudyPlan:
            return (
                plan if number == len(order.stages) else staged(session.bench, plan, order, number)
            )

        self._worker.run(work, show, session.is_slow, "stage")
