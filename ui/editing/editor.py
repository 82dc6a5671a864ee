"""Edits of the chosen plan, with their history. The browser shows each result."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...core.errors import InputError
from ...core.messages import tr
from ...core.stop import Progress
from ...layers.study.decisions.editing import Site, Sketch, edited, named, on_bench
from ...layers.study.file import save_study
from ...layers.study.study import SKETCH, Study, StudyPlan
from ..browser import Browser
from ..worker import Worker
from .session import Session


class State(NamedTuple):
    session: Session
    plan: StudyPlan


class Step(NamedTuple):
    """What undo or redo leads to."""

    state: State
    marks: dict[int, str]

    @classmethod
    def of(cls, state: State) -> Step:
        return cls(state, dict(state.session.marks))

    @property
    def is_unsaved(self) -> bool:
        return self.state.plan.role == SKETCH or bool(self.marks)


class Editor(QObject):
    #: The history or the marks are other than they were.
    changed = pyqtSignal()
    #: Something for the user to read.
    said = pyqtSignal(str)

    def __init__(self, browser: Browser, worker: Worker) -> None:
        super().__init__(browser)
        self.browser, self._worker = browser, worker
        self.session: Session | None = None
        self.done: list[Step] = []
        self.undone: list[Step] = []
        #: The plan in hand. The browser may be showing a stage of it, or a drag on its way.
        self._held: State | None = None
        #: Whether an edit is being scored, so that the next would start from a stale plan.
        self.waiting = False
        #: While a center is dragged: the plan that it is from, and the center.
        self.lifted: tuple[StudyPlan, int] | None = None
        self._trying = False
        self._next_try: Site | None = None
        self._is_showing = False
        browser.study_changed.connect(self._start_afresh)
        browser.plan_changed.connect(self._follow)

    def _start_afresh(self) -> None:
        """The history outlasts its study for as long as it has work that is in no file."""
        if self._is_showing:
            return
        study, path, plan = self.browser.study, self.browser.path, self.browser.plan
        steps = [*self.done, *([Step.of(self._held)] if self._held else [])]
        unsaved = [step.state.session for step in steps if step.is_unsaved and study]
        if self.session in unsaved:
            text = tr(
                "An earlier study has an edit, or sites kept or forbidden, that are in no file. "
                "Undo, in the Decide tab, leads back to them."
            )
            self.said.emit(text)
        self.done, self.undone = steps if unsaved else [], []
        for step in self.done:
            if step.state.session.path == path:  # a new run may have replaced that file
                step.state.session.path = None
        self.session = Session(study, path) if study and study.problem else None
        self._held = State(self.session, plan) if self.session and plan else None
        self._forget_work()
        self.changed.emit()

    def _follow(self) -> None:
        """When another plan is chosen, undo leads back to an edit that it takes the place of."""
        held, plan = self._held, self.browser.plan
        if self._is_showing or held is None or plan is None or plan.role == SKETCH:
            return
        self._held = State(held.session, plan)
        if held.plan.role == SKETCH:
            self.done.append(Step.of(held))
            self.changed.emit()

    def note_saved(self) -> None:
        """Say what the study's new file lacks."""
        if self._held is None:
            return
        session, plan = self._held
        session.path = self.browser.path
        if session.marks:
            self.said.emit(
                tr(
                    "The sites that you have just kept or forbidden are not in the file. Search "
                    "again, and save that study."
                )
            )
        if plan.role == SKETCH:
            self.said.emit(
                tr("Your edit is not in the file yet. Name it, and choose “Keep in the study”.")
            )

    def _forget_work(self) -> None:
        self._worker.drop("edit")
        self.waiting, self._trying, self._next_try, self.lifted = False, False, None, None

    @property
    def state(self) -> State | None:
        """None unless there is a plan that can be edited now."""
        return self._held if self.browser.plan and not self.waiting else None

    def edit(
        self, opened: Sequence[Site], closed: Sequence[int], plan: StudyPlan | None = None
    ) -> None:
        """Of the plan in hand, by default."""
        if (shown := self.state) is None:
            return
        state = State(shown.session, plan or shown.plan)

        def adopt(sketch: Sketch | InputError) -> None:
            self.waiting = False
            if isinstance(sketch, Sketch) and sketch.plan.centers != state.plan.centers:
                state.session.grown = sketch.bench
                self.go_to(State(state.session, sketch.plan), state)
            else:
                self._show(state)
            if isinstance(sketch, InputError):
                self._worker.failed.emit(str(sketch))

        self.waiting = True
        self._score(state, opened, closed, adopt)

    def _score(
        self,
        state: State,
        opened: Sequence[Site],
        closed: Sequence[int],
        then: Callable[[Sketch | InputError], None],
    ) -> None:
        session, plan = state

        def work(progress: Progress) -> list[Sketch | InputError]:
            try:
                start = Sketch(session.bench, plan)
                sketch = edited(start, session.ground, opened, closed, progress=progress)
            except InputError as error:
                return [error]  # in a list, or the worker would take it for its own to tell
            for center in set(sketch.plan.centers) - set(plan.centers):
                sketch.bench.study.hand_color(center, closed[0] if closed else None, plan.centers)
            return [sketch]

        self._worker.run(work, lambda result: then(*result), session.is_slow, "edit")

    def lift(self, center: int) -> None:
        if (state := self.state) is not None:
            self.lifted = state.plan, center

    def try_at(self, site: Site) -> None:
        """Show the lifted center there. Of the sites that come meanwhile, the last is tried."""
        if self.session is None or self.lifted is None:
            return
        if self._trying:
            self._next_try = site
            return

        def show(sketch: Sketch | InputError) -> None:
            waiting, self._trying, self._next_try = self._next_try, False, None
            if isinstance(sketch, Sketch):
                self.browser.revise(sketch.bench.study, sketch.plan)
            if waiting is not None:
                self.try_at(waiting)

        self._trying = True
        self._score(State(self.session, self.lifted[0]), [site], [self.lifted[1]], show)

    def drop_at(self, site: Site | None) -> None:
        """With None, the lifted center goes back."""
        if self.session is None or self.lifted is None:
            return
        plan, center = self.lifted
        self._forget_work()
        if site is None:
            self._show(State(self.session, plan))
        else:
            self.edit([site], [center], plan)

    def go_to(self, state: State, last: State) -> None:
        self.done.append(Step.of(last))
        self.undone.clear()
        self._show(state)

    def undo(self) -> None:
        self._step(self.done, self.undone)

    def redo(self) -> None:
        self._step(self.undone, self.done)

    def _step(self, source: list[Step], target: list[Step]) -> None:
        if source and self.lifted is None and not self.waiting:
            target += [Step.of(self._held)] if self._held else []
            state, marks = source.pop()
            state.session.marks = marks
            self._show(state)

    def _show(self, state: State) -> None:
        session, plan = self._held = state
        if session is not self.session:
            self._forget_work()
            self.session, self._is_showing = session, True
            self.browser.show(session.study, session.path, plan.id)
            self._is_showing = False
        self.browser.revise(session.study, plan)
        self.changed.emit()

    def mark(self, sites: Sequence[int], mark: str) -> None:
        if self._held is not None:
            self.done.append(Step.of(self._held))
            self.undone.clear()
            self._held.session.marks.update(dict.fromkeys(sites, mark))
            self.changed.emit()

    def keep_as(self, name: str) -> None:
        """Add the plan to the study, and to its file."""
        if (state := self.state) is None:
            return
        (session, plan), path = state, self.browser.path

        def work(progress: Progress) -> Study:
            sketch, known = Sketch(session.bench, plan), len(session.opened.candidates)
            if any(site >= known for site in session.marks):
                study = named(sketch, name)
            else:  # the added sites get other numbers, so what was found about them is dropped
                study = named(on_bench(sketch, session.base, session.ground), name)
                study.findings = [each for each in study.findings if max(each.centers) < known]
            if path is not None:
                save_study(study, path, progress)
            return study

        def show(study: Study) -> None:
            if self.session is session:
                self._held, self.done = None, []
                self.browser.show(study, path)
            if self.session is not None and self.session.opened is study:
                self.session.marks = session.marks
                self.changed.emit()

        self._worker.run(work, show, session.is_slow, "keep")
