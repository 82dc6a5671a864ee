"""What all the algorithms share."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, ClassVar, cast

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QIcon

from ..core.errors import Canceled, InputError
from ..core.messages import tr
from . import sources
from .events import events
from .idle import Idle, tell_idle
from .job import Job
from .loading import reload_layers
from .outputs import Outputs
from .parameters import Parameter

RESOURCES = Path(__file__).parents[1] / "resources"


def plugin_icon() -> QIcon:
    return QIcon(str(RESOURCES / "icons" / "paretositing.svg"))


class Algorithm(QgsProcessingAlgorithm):
    """A subclass's name, in lower case, is its id. It also gives `displayName`."""

    group_id = ""
    _job: Job | None = None
    _problem: InputError | None = None
    _written: Sequence[Path] = ()
    _study = ""
    #: Set by the desktop interface, which this package must not import.
    make_dialog: ClassVar[Callable[[Algorithm, Any], Any] | None] = None

    def paragraphs(self) -> list[str]:
        """The help, in a planner's words."""
        raise NotImplementedError

    def definitions(self) -> list[Parameter]:
        raise NotImplementedError

    def perform(self, job: Job, outputs: Outputs) -> None:
        raise NotImplementedError

    def idle(self, job: Job) -> Iterator[Idle]:
        """The parameters that have no effect, given the values of the others."""
        return iter(())

    def name(self) -> str:
        return type(self).__name__.lower()

    def groupId(self) -> str:
        return self.group_id

    def group(self) -> str:
        return {
            "prepare": tr("1. Prepare"),
            "locate": tr("2. Locate"),
            "decide": tr("3. Decide"),
            "visit": tr("4. Visit"),
        }[self.group_id]

    def icon(self) -> QIcon:
        return plugin_icon()

    def shortHelpString(self) -> str:
        return "\n".join(self.paragraphs())

    def createInstance(self) -> Algorithm:
        return type(self)()

    def createCustomParametersWidget(self, parent: Any = None) -> Any:
        return Algorithm.make_dialog(self, parent) if Algorithm.make_dialog else None

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        for definition in self.definitions():
            self.addParameter(definition)

    def checkParameterValues(
        self, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> tuple[bool, str]:
        """As Processing's own check, but some files that QGIS cannot open can be read here."""
        checked, stand_in = dict(parameters), QgsVectorLayer("Point", "", "memory")
        for definition in self.parameterDefinitions():
            value = parameters.get(definition.name())
            if definition.type() == "source" and sources.is_file(value):
                checked[definition.name()] = stand_in
        return super().checkParameterValues(checked, context)

    def prepareAlgorithm(
        self,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> bool:
        """This runs in the layers' own thread. An error raised here would not reach a script."""
        self._job = Job(self, parameters, context, feedback or QgsProcessingFeedback())
        self._problem = None
        try:
            self._job.open_sources()
        except InputError as error:
            self._problem = error
        return True

    def processAlgorithm(
        self,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> dict[str, Any]:
        if self._job is None:
            self.prepareAlgorithm(parameters, context, feedback)
        job, self._job = cast(Job, self._job), None  # nothing of a run may outlive it
        job.context = context  # in a task, this thread has its own
        try:
            return self._run(job)
        except (InputError, Canceled) as error:
            message = str(error)
        except MemoryError:
            message = tr("There is not enough memory. Use fewer places, or larger cells.")
        context.setLayersToLoadOnCompletion({})
        if job.feedback.isCanceled():  # a search that is cut short may fail for that alone
            job.warn(tr("The run was canceled. No output was written or changed."))
            return {}
        raise QgsProcessingException(message)

    def _run(self, job: Job) -> dict[str, Any]:
        if self._problem is not None:
            raise InputError(str(self._problem))
        with Outputs(job) as outputs:
            outputs.prepare()
            tell_idle(job, self.idle(job))
            self.perform(job, outputs)
            results = outputs.commit()
        self._written = [target.path for target in outputs.targets.values()]
        self._study = results.get("STUDY", "")
        return results

    def postProcessAlgorithm(
        self, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        project = context.project()
        stores = [context.temporaryLayerStore(), *([project.layerStore()] if project else [])]
        reload_layers(list(self._written), stores)
        if self._study:
            events.study_written.emit(self._study)
        return {}
