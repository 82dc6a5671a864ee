"""The page's algorithms, one after another in the background."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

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


class _Notes(QgsProcessingFeedback):
    def __init__(self) -> None:
        super().__init__()
        self.warnings: list[str] = []
        self.errors: list[str] = []

    def pushWarning(self, text: str) -> None:
        self.warnings.append(text)

    def reportError(self, text: str, fatalError: bool = False) -> None:
        self.errors.append(text)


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
        otherwise: Callable[[str], None] | None = None,
    ) -> None:
        """`then` gets the results, and `otherwise` the error. Either may start another run."""
        algorithm = QgsApplication.processingRegistry().algorithmById(f"paretositing:{name}")
        context, notes = QgsProcessingContext(), _Notes()
        context.setProject(QgsProject.instance())
        notes.progressChanged.connect(self.progressed)

        def executed(succeeded: bool, results: dict[str, Any]) -> None:
            self._task = None
            self._warnings += notes.warnings
            if notes.isCanceled():
                self._warnings = [tr("The run was canceled.")]
            elif not succeeded:
                error = next(iter(notes.errors), tr("The run did not finish."))
                if otherwise is not None:
                    otherwise(error)
                if not self.running:
                    self._warnings = [error]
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
