"""What all the algorithms share."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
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

from ...core.errors import Canceled, InputError
from ...core.messages import tr
from ...core.stop import part
from ...layers.read.cells.values import NumberFormat
from ...layers.read.reader import LayerReader
from . import names as n
from . import parameters as p
from .events import events
from .idle import Idle, tell_idle
from .labels import labeler
from .loading import reload_layers
from .outputs import Outputs
from .run import READING, Run, log_to, progress_to, stop_at
from .sources import is_file
from .tags import tags_of
from .values import ParameterValues

RESOURCES = Path(__file__).parents[2] / "resources"


def plugin_icon() -> QIcon:
    return QIcon(str(RESOURCES / "icons" / "paretositing.svg"))


def _section_of(definition: p.Parameter) -> tuple[bool, bool]:
    return definition.isDestination(), bool(definition.flags() & definition.Flag.FlagAdvanced)


class Algorithm(QgsProcessingAlgorithm):
    """A subclass's name, in lower case, is its id. It also gives `displayName`."""

    group_id = ""
    #: The frozen dataclass that `perform` is given: see `values.py`.
    request_type: ClassVar[type]
    #: From `prepareAlgorithm`: the values, or what is wrong with them.
    _prepared: ParameterValues | str | None = None
    _written: Sequence[Path] = ()
    _study = ""
    #: Set by the desktop interface, which this package must not import.
    make_dialog: ClassVar[Callable[[Algorithm, Any], Any] | None] = None

    def paragraphs(self) -> list[str]:
        """The help, in a planner's words."""
        raise NotImplementedError

    def definitions(self) -> list[p.Parameter]:
        raise NotImplementedError

    def perform(self, request: Any, run: Run) -> None:
        raise NotImplementedError

    def idle(self, values: ParameterValues) -> Iterator[Idle]:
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

    def tags(self) -> list[str]:
        return tags_of(self.name(), self.group_id)

    def helpUrl(self) -> str:
        return f"{(RESOURCES.parent / 'docs' / 'reference.md').absolute().as_uri()}#{self.name()}"

    def createInstance(self) -> Algorithm:
        return type(self)()

    def createCustomParametersWidget(self, parent: Any = None) -> Any:
        return Algorithm.make_dialog(self, parent) if Algorithm.make_dialog else None

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        # In the dialog's order, in which it also restores values: a layer before its fields.
        for definition in sorted(self.definitions(), key=_section_of):
            self.addParameter(definition)

    def checkParameterValues(
        self, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> tuple[bool, str]:
        """As Processing's own check, but some files that QGIS cannot open can be read here."""
        checked, stand_in = dict(parameters), QgsVectorLayer("Point", "", "memory")
        for definition in self.parameterDefinitions():
            value = parameters.get(definition.name())
            if definition.type() == "source" and is_file(value):
                checked[definition.name()] = stand_in
        return super().checkParameterValues(checked, context)

    def prepareAlgorithm(
        self,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> bool:
        """This runs in the layers' own thread. An error raised here would not reach a script."""
        try:
            self._prepared = ParameterValues(self, parameters, context)
        except InputError as error:
            self._prepared = str(error)
        return True

    def processAlgorithm(
        self,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> dict[str, Any]:
        if self._prepared is None:
            self.prepareAlgorithm(parameters, context, feedback)
        values, self._prepared = self._prepared, None  # nothing of a run may outlive it
        feedback = feedback or QgsProcessingFeedback()
        label = labeler(self.parameterDefinitions())
        if not isinstance(values, ParameterValues):
            raise QgsProcessingException(label(str(values)))
        try:
            return self._run(values, context, feedback)
        except (InputError, Canceled) as error:
            message = str(error)
        except MemoryError:
            message = tr("There is not enough memory. Use fewer places, or larger cells.")
        del values  # QGIS keeps an error's frames for good, and these hold files open
        context.setLayersToLoadOnCompletion({})
        if feedback.isCanceled():  # a search that is cut short may fail for that alone
            feedback.pushWarning(tr("The run was canceled. No output was written or changed."))
            return {}
        raise QgsProcessingException(label(message))

    def _run(
        self,
        values: ParameterValues,
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> dict[str, Any]:
        log = log_to(feedback, labeler(self.parameterDefinitions()))
        progress = progress_to(feedback)
        stop = stop_at(feedback, values.get(n.TIME_LIMIT))
        number_format = NumberFormat(values.get(n.NUMBER_FORMAT) or 0)
        reading = part(progress, 0, READING)
        reader = LayerReader(number_format, log, reading, context.transformContext())
        with Outputs(self, values, context, log) as outputs:
            outputs.prepare()
            tell_idle(values, self.idle(values), log)
            recorded = partial(values.recorded, reader.fids)
            changed = frozenset(filter(values.changed, values.raw))
            run = Run(log, reader, outputs, progress, stop, recorded, changed)
            self.perform(values.request(self.request_type), run)
            progress(1)
            results = outputs.commit(part(progress, 1, 1))
        self._written = [target.path for target in outputs.targets.values()]
        self._study = results.get(n.STUDY) or results.get(n.NEW_STUDY, "")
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
