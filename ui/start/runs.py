"""The page's algorithms, one after another in the background."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from qgis.core import (
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...core.messages import tr


class Fallback(NamedTuple):
    """A value to run again with, as soon as a warning or an error names its parameter."""

    parameter: str
    value: Any


class _Notes(QgsProcessingFeedback):
    def __init__(self, fallback: Fallback | None) -> None:
        super().__init__()
        self._fallback = fallback
        self.falls_back = False
        self.warnings: list[str] = []
        self.errors: list[str] = []

    def pushWarning(self, text: str) -> None:
        self.warnings.append(text)
        self._watch(text)

    def reportError(self, text: str, fatalError: bool = False) -> None:
        self.errors.append(text)
        self._watch(text)

    def _watch(self, text: str) -> None:
        if self._fallback is not None and f"({self._fallback.parameter})" in text:
            self.falls_back = True
            self.cancel()


class Runner(QObject):
    progressed = pyqtSignal(float)
    #: With the warnings, or the error.
    ended = pyqtSignal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._task: QgsProcessingAlgRunnerTask | None = None
        #: A task only points to its context and feedback.
        self._held: list[Any] = []
        self._warnings: list[str] = []

    @property
    def running(self) -> bool:
        return self._task is not None

    def start(
        self,
        name: str,
        parameters: dict[str, Any],
        then: Callable[[dict[str, Any]], None] | None = None,
        fallback: Fallback | None = None,
    ) -> None:
        """`then` gets the results, and may start the next run."""
        algorithm = QgsApplication.processingRegistry().algorithmById(f"paretositing:{name}")
        context, notes = QgsProcessingContext(), _Notes(fallback)
        context.setProject(QgsProject.instance())
        notes.progressChanged.connect(self.progressed)

        def executed(succeeded: bool, results: dict[str, Any]) -> None:
            self._task = None
            if fallback is not None and notes.falls_back:
                self.start(name, {**parameters, fallback.parameter: fallback.value}, then)
                return
            self._warnings += notes.warnings
            if notes.isCanceled():
                self._warnings = [tr("The run was canceled.")]
            elif not succeeded:
                self._warnings += notes.errors[:1] or [tr("The run did not finish.")]
            elif then is not None:
                then(results)
            if not self.running:
                said, self._warnings = self._warnings, []
                self.ended.emit("\n".join(dict.fromkeys(said)))

        self._task = QgsProcessingAlgRunnerTask(algorithm, parameters, context, notes)
        self._task.executed.connect(executed)
        self._held = [*self._held[-2:], context, notes]
        QgsApplication.taskManager().addTask(self._task)

    def cancel(self) -> None:
        if self._task is not None and not sip.isdeleted(self._task):
            self._task.cancel()

    def shut_down(self) -> None:
        task = self._task
        if task is not None and not sip.isdeleted(task):
            task.executed.disconnect()
            task.cancel()
            task.waitForFinished()
