"""A run's outputs. Files are drafted first and put in place together, once all are whole."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsDataSourceUri,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
)

from ...core.messages import tr
from ...core.stop import Progress, silent
from ...layers.geo.crs import keep_for_scratch_layers
from ...layers.log import Log
from ...layers.write import targets
from ...layers.write.files import is_package, unwritable, write_table
from ...layers.write.formats import format_warnings
from ...layers.write.output_table import OutputTable, set_aliases
from ...layers.write.publishing import Publication, blaming
from ...layers.write.targets import Destination, Inputs, Target
from . import names as n
from .loading import LayerGroup, load_on_completion
from .sources import plain_value
from .values import ParameterValues

_SCRATCH = QgsProcessing.TEMPORARY_OUTPUT, "memory:"
#: GDAL takes a column so called for the table's key, and QGIS 3.44 then shifts the rest by one.
_DATABASE_KEYS = ("ogc_fid",)


class Outputs(Publication):
    """Opened before the work starts, so that a destination that cannot work fails at once."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        values: ParameterValues,
        context: QgsProcessingContext,
        log: Log,
    ) -> None:
        super().__init__()
        self._algorithm = algorithm
        self._values = values
        self._context = context
        self._log = log
        self._group = LayerGroup(algorithm.displayName())
        self.targets: dict[str, Target] = {}
        #: Writes to databases, which cannot be taken back and so wait for all the rest.
        self._postponed: list[Callable[[], None]] = []
        self._to_load: list[Callable[[], None]] = []
        self.results: dict[str, Any] = {}

    def prepare(self) -> None:
        destinations = []
        inputs = Inputs(self._values.origins(), self._values.files())
        for definition in self._algorithm.destinationParameterDefinitions():
            destination = self._destination(definition)
            if destination is None:
                self._check_server_table(definition.name(), inputs)
            elif destination.table and not is_package(destination.path):
                targets.check_database_table(destination, inputs)
            else:
                destinations.append(destination)
        self.targets = targets.choose_targets(destinations, inputs, self)

    def _text_of(self, name: str) -> str:
        return str(plain_value(self._values.raw.get(name), self._context) or "")

    def _appends(self, name: str) -> bool:
        value = self._values.raw.get(name)
        return isinstance(value, QgsProcessingOutputLayerDefinition) and value.useRemapping()

    def _destination(self, definition: Any) -> Destination | None:
        """None where an output is not wanted, or is no file."""
        name = definition.name()
        text, table = self._text_of(name), ""
        kind = targets.STUDY if name in (n.STUDY, n.NEW_STUDY) else targets.PAGE
        kind = targets.LAYER if definition.type() == "sink" else kind
        always = kind == targets.STUDY and definition.createByDefault()
        temporary = text == QgsProcessing.TEMPORARY_OUTPUT or (always and not text)
        if temporary and kind != targets.LAYER:
            text = QgsProcessingUtils.generateTempFilename(name.lower())
        if text.startswith(("ogr:", "spatialite:")) and "dbname=" in text:
            uri = QgsDataSourceUri(text[text.index("dbname=") :])
            text, table = uri.database(), uri.table()
        elif "|layername=" in text:
            text, table = text.split("|layername=", 1)
        if not text or text.startswith(_SCRATCH) or self._appends(name) or _has_scheme(text):
            return None
        path = Path(text).absolute()
        if not path.suffix:
            path = path.with_suffix(f".{definition.defaultFileExtension()}")
        maker = self._algorithm.name() if name == n.OUTPUT else name
        return Destination(name, kind, path, table, maker)

    def _check_server_table(self, name: str, inputs: Inputs) -> None:
        text = self._text_of(name)
        if _has_scheme(text) and not self._appends(name):
            wanted = _server_table(text.partition(":")[2].lstrip("/"))
            if wanted[-1] and any(_server_table(each.uri) == wanted for each in inputs.origins):
                raise targets.overwrites_input(name, wanted[-1])

    def wanted(self, name: str) -> bool:
        return name in self.targets or bool(self._text_of(name))

    def layer(self, name: str, output: OutputTable, progress: Progress) -> None:
        if (target := self.targets.get(name)) is not None:
            with blaming(target.path):
                write_table(output, target.draft.path, target.table, progress)
            for note in format_warnings(output, target.path):
                self._log.warn(note)
            if target.shared:
                note = tr("{name} is the table “{table}” of {file}.")
                self._log.info(note.format(name=name, table=target.table, file=target.path.name))
            self.results[name] = target.source
        elif self._text_of(name).startswith(_SCRATCH):
            self._through_processing(name, output, progress)
        else:
            self._postponed.append(partial(self._through_processing, name, output, silent))
        value: Any = self._values.raw.get(name)
        is_definition = isinstance(value, QgsProcessingOutputLayerDefinition)
        if is_definition and value.destinationProject and not self._appends(name):
            title, apply_style = output.title, output.styler()
            self._to_load.append(
                lambda: load_on_completion(
                    self._context, name, self.results[name], title, apply_style, value, self._group
                )
            )

    def _through_processing(self, name: str, output: OutputTable, progress: Progress) -> None:
        scratch = self._text_of(name).startswith(_SCRATCH)
        keep_for_scratch_layers(output.crs)
        sink, self.results[name] = self._algorithm.parameterAsSink(
            self._values.raw,
            name,
            self._context,
            output.fields(described=False, reserved=() if scratch else _DATABASE_KEYS),
            output.kind,
            output.crs,
        )
        if sink is None:
            raise unwritable(name, tr("its destination cannot be opened."))
        with blaming(name):
            output.write(sink, progress)
        if scratch and (layer := self._context.getMapLayer(self.results[name])) is not None:
            set_aliases(layer, output.fields())

    def file(self, name: str, write: Callable[[Path], None]) -> None:
        target = self.targets[name]
        with blaming(target.path):
            write(target.draft.path)
        self.results[name] = str(target.path)

    def commit(self, progress: Progress) -> dict[str, Any]:
        def write_databases() -> None:
            for write in self._postponed:
                write()

        self.publish(progress, write_databases)
        for load in self._to_load:
            load()
        return self.results


def _has_scheme(text: str) -> bool:
    """As `postgres:` has, and a Windows drive has not."""
    scheme, colon, _ = text.partition(":")
    return bool(colon) and len(scheme) > 1 and scheme.isalnum()


def _server_table(text: str) -> tuple[str, ...]:
    uri = QgsDataSourceUri(text)
    return uri.service(), uri.host(), uri.database(), uri.schema() or "public", uri.table()
