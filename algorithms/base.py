"""What all the algorithms share."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, ClassVar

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
    _after: Callable[[Any], None] | None = None
    #: Set by the desktop interface, which this package must not import.
    make_dialog: ClassVar[Callable[[Algorithm, Any], Any] | None] = None

    def paragraphs(self) -> list[str]:
        """The help, in a planner's words."""
        raise NotImplementedError

    def definitions(self) -> list[Parameter]:
        raise NotImplementedError

    def perform(self, job: Job, outputs: Outputs) -> None:
        raise NotImplementedError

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
            if definition.type() == "source" and sources.whole_file(None, value):
                checked[definition.name()] = stand_in
        return super().checkParameterValues(checked, context)

    def postProcessAlgorithm(
        self, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        if self._after is not None:
            self._after(context.project())
        self._after = None
        return {}

    def processAlgorithm(
        self,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> dict[str, Any]:
        job = Job(self, parameters, context, feedback or QgsProcessingFeedback())
        try:
            with Outputs(job) as outputs:
                outputs.prepare()
                self.perform(job, outputs)
                results = outputs.commit()
                self._after = partial(reload_layers, outputs.files(), job.layers())
                return results
        except Canceled:
            context.setLayersToLoadOnCompletion({})
            return {}
        except InputError as error:
            message = str(error)
        except MemoryError:
            message = tr("There is not enough memory. Use fewer places, or larger cells.")
        raise QgsProcessingException(message)
