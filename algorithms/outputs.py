"""A run's outputs. Files are drafted first and put in place together, once all are whole."""

from __future__ import annotations

import uuid
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsDataSourceUri,
    QgsProcessing,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
)

from ..core.messages import tr
from ..core.stop import Progress, silent
from ..layers import targets
from ..layers.crs import keep_for_scratch_layers
from ..layers.formats import format_warnings
from ..layers.publishing import Publication, blaming
from ..layers.sheet import Sheet, set_aliases
from ..layers.targets import Inputs, Target, Wish
from ..layers.writing import is_package, unwritable, write_sheet
from . import sources
from .job import Job
from .loading import load_on_completion

_SCRATCH = QgsProcessing.TEMPORARY_OUTPUT, "memory:"


class Outputs(Publication):
    """Opened before the work starts, so that a destination that cannot work fails at once."""

    def __init__(self, job: Job) -> None:
        super().__init__()
        self._job = job
        self._run = uuid.uuid4().hex
        self.targets: dict[str, Target] = {}
        #: Writes to databases, which cannot be taken back and so wait for all the rest.
        self._postponed: list[Callable[[], None]] = []
        self._to_load: list[Callable[[], None]] = []
        self.results: dict[str, Any] = {}

    def prepare(self) -> None:
        job, wishes = self._job, []
        origins = [origin for source in job.sources.values() for origin in source.origins]
        inputs = Inputs(origins, job.studies())
        for definition in job.algorithm.destinationParameterDefinitions():
            wish = self._wish(definition)
            if wish is None:
                self._check_server_table(definition.name(), inputs)
            elif wish.table and not is_package(wish.path):
                targets.check_database_table(wish, inputs)
            else:
                wishes.append(wish)
        self.targets = targets.choose_targets(wishes, inputs, self)

    def _destination(self, name: str) -> str:
        return str(sources.plain_value(self._job.parameters.get(name), self._job.context) or "")

    def _appends(self, name: str) -> bool:
        value = self._job.parameters.get(name)
        return isinstance(value, QgsProcessingOutputLayerDefinition) and value.useRemapping()

    def _wish(self, definition: Any) -> Wish | None:
        """None where an output is not wanted, or is no file."""
        name = definition.name()
        text, table = self._destination(name), ""
        kind = {"STUDY": targets.STUDY, "REPORT": targets.PAGE}.get(name, targets.LAYER)
        temporary = text == QgsProcessing.TEMPORARY_OUTPUT or (not text and kind == targets.STUDY)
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
        maker = self._job.algorithm.name() if name == "OUTPUT" else name
        return Wish(name, kind, path, table, maker)

    def _check_server_table(self, name: str, inputs: Inputs) -> None:
        text = self._destination(name)
        if _has_scheme(text) and not self._appends(name):
            wanted = _server_table(text.partition(":")[2].lstrip("/"))
            if wanted[-1] and any(_server_table(each.uri) == wanted for each in inputs.origins):
                raise targets.overwrites_input(name, wanted[-1])

    def wanted(self, name: str) -> bool:
        return name in self.targets or bool(self._destination(name))

    def layer(self, name: str, sheet: Sheet, progress: Progress) -> None:
        job = self._job
        if (target := self.targets.get(name)) is not None:
            with blaming(target.path):
                write_sheet(sheet, target.draft.path, target.table, progress)
            for note in format_warnings(sheet, target.path):
                job.warn(note)
            if target.shared:
                note = tr("{name} is the table “{table}” of {file}.")
                job.info(note.format(name=name, table=target.table, file=target.path.name))
            self.results[name] = target.source
        elif self._destination(name).startswith(_SCRATCH):
            self._through_processing(name, sheet, progress)
        else:
            self._postponed.append(partial(self._through_processing, name, sheet, silent))
        value: Any = job.parameters.get(name)
        is_wish = isinstance(value, QgsProcessingOutputLayerDefinition)
        if is_wish and value.destinationProject and not self._appends(name):
            title, dress = sheet.title, sheet.look()
            self._to_load.append(
                lambda: load_on_completion(
                    job.context, name, self.results[name], title, dress, value, self._run
                )
            )

    def _through_processing(self, name: str, sheet: Sheet, progress: Progress) -> None:
        job, scratch = self._job, self._destination(name).startswith(_SCRATCH)
        keep_for_scratch_layers(sheet.crs)
        sink, self.results[name] = job.algorithm.parameterAsSink(
            job.parameters, name, job.context, sheet.fields(described=False), sheet.kind, sheet.crs
        )
        if sink is None:
            raise unwritable(name, tr("its destination cannot be opened."))
        with blaming(name):
            sheet.write(sink, progress)
        if scratch and (layer := job.context.getMapLayer(self.results[name])) is not None:
            set_aliases(layer, sheet.fields())

    def file(self, name: str, write: Callable[[Path], None]) -> None:
        target = self.targets[name]
        with blaming(target.path):
            write(target.draft.path)
        self.results[name] = str(target.path)

    def commit(self) -> dict[str, Any]:
        def write_databases() -> None:
            for write in self._postponed:
                write()

        self._job.progress(1)
        self.publish(self._job.stage(1, 1), write_databases)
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
