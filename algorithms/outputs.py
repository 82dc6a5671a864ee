"""A run's outputs. Files are drafted first and put in place together, once all are whole."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsDataSourceUri,
    QgsProcessing,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsProperty,
)

from ..core.errors import InputError
from ..core.messages import tr
from ..core.stop import Progress
from ..layers import writing
from ..layers.sheet import Sheet, unwritable
from . import sources
from .events import events
from .job import Job
from .loading import load_on_completion


@dataclass
class _Target:
    path: Path
    draft: Path
    #: The table, where the output is one of several in a GeoPackage.
    table: str | None = None

    @property
    def source(self) -> str:
        return f"{self.path}|layername={self.table}" if self.table else str(self.path)


class Outputs(ExitStack):
    """Opened before the work starts, so that a destination that cannot work fails at once."""

    def __init__(self, job: Job) -> None:
        super().__init__()
        self._job = job
        self._targets: dict[str, _Target] = {}
        self.results: dict[str, Any] = {}

    def prepare(self) -> None:
        job = self._job
        for definition in job.algorithm.destinationParameterDefinitions():
            name = definition.name()
            path, table = self._file_of(name, definition)
            if path is not None:
                draft = self.enter_context(writing.draft_of(path))
                self._targets[name] = _Target(path, draft, table)
        inputs = _input_files(job)
        for name, target in self._targets.items():
            self._share_file(name, target, inputs)

    def _destination(self, name: str) -> str:
        value = self._job.parameters.get(name)
        if isinstance(value, QgsProcessingOutputLayerDefinition):
            value = value.sink
        if isinstance(value, QgsProperty):
            value = value.valueAsString(self._job.context.expressionContext())[0]
        return str(value or "")

    def _file_of(self, name: str, definition: Any) -> tuple[Path | None, str | None]:
        """The file and table of a destination; no file where Processing must do the writing."""
        text, is_layer = self._destination(name), definition.type() == "sink"
        value = self._job.parameters.get(name)
        if not is_layer and (
            text == QgsProcessing.TEMPORARY_OUTPUT or (not text and name == "STUDY")
        ):
            text = QgsProcessingUtils.generateTempFilename(name.lower())
        appends = isinstance(value, QgsProcessingOutputLayerDefinition) and value.useRemapping()
        table = None
        if text.startswith("ogr:dbname"):
            uri = QgsDataSourceUri(text[len("ogr:") :])
            text, table = uri.database(), uri.table()
        elif "|layername=" in text:
            text, table = text.split("|layername=", 1)
        scheme = text.partition(":")[0] if ":" in text else ""
        elsewhere = len(scheme) > 1 and scheme.isalnum()  # memory:, postgres: and the like
        if not text or text == QgsProcessing.TEMPORARY_OUTPUT or appends or elsewhere:
            return None, None
        path = Path(text).absolute()
        if not path.suffix:
            path = path.with_suffix(f".{definition.defaultFileExtension()}")
        if name == "STUDY" and path.suffix.lower() != ".gpkg":
            raise unwritable(str(path), tr("a study's name must end in .gpkg."))
        if is_layer:
            writing.driver_for(path)
        return (None, None) if table and path.suffix.lower() != ".gpkg" else (path, table)

    def _share_file(self, name: str, target: _Target, inputs: set[tuple[Path, str]]) -> None:
        """Give an output a table of its own if its GeoPackage holds anything else of this run."""
        others = [key for key, each in self._targets.items() if each.path == target.path]
        others.remove(name)
        read = {table for path, table in inputs if path == target.path.resolve()}
        is_layer = self._job.algorithm.parameterDefinition(name).type() == "sink"
        if (others or read) and is_layer and target.path.suffix.lower() == ".gpkg":
            target.table = target.table or name.lower() + ("_layer" if "STUDY" in others else "")
            others = [key for key in others if self._targets[key].table == target.table]
            read &= {target.table.lower(), ""}
        elif name == "STUDY":
            others = [key for key in others if key == "REPORT"]
        if read:
            problem = tr(
                "{name} would overwrite an input of this run: {file}. Choose another file."
            )
            raise InputError(problem.format(name=name, file=target.source))
        if others:
            problem = tr("{name} and {other} both go to {file}. Give each a file of its own.")
            raise InputError(problem.format(name=name, other=others[0], file=target.source))

    def wanted(self, name: str) -> bool:
        return name in self._targets or bool(self._destination(name))

    def layer(self, name: str, sheet: Sheet, progress: Progress) -> None:
        job, target = self._job, self._targets.get(name)
        value = job.parameters.get(name)
        if target is None:
            sink, source = job.algorithm.parameterAsSink(
                job.parameters, name, job.context, sheet.fields(), sheet.kind, sheet.crs
            )
            if sink is None:
                raise unwritable(name, self._destination(name))
            sheet.write(sink, progress)
        else:
            writing.write_sheet(sheet, target.draft, target.table or target.path.stem, progress)
            source = target.source
        self.results[name] = source
        if (
            isinstance(value, QgsProcessingOutputLayerDefinition)
            and value.destinationProject
            and not value.useRemapping()
        ):
            load_on_completion(job.context, name, source, sheet, value)

    def file(self, name: str, write: Callable[[Path], None]) -> None:
        target = self._targets[name]
        write(target.draft)
        self.results[name] = str(target.path)

    def files(self) -> set[Path]:
        return {target.path.resolve() for target in self._targets.values()}

    def commit(self) -> dict[str, Any]:
        self._job.progress(1)
        written = [target for name, target in self._targets.items() if name in self.results]
        for target in sorted(written, key=lambda each: each.table is not None):
            if target.table and target.path.exists():
                writing.copy_table(target.draft, target.path, target.table)
            else:
                writing.publish(target.draft, target.path)
        if "STUDY" in self.results:
            events.study_written.emit(self.results["STUDY"])
        return self.results


def _input_files(job: Job) -> set[tuple[Path, str]]:
    """The files that a run reads, each with its table's name in lower case if it has one."""
    found = set()
    for definition in job.algorithm.parameterDefinitions():
        if definition.type() == "file" and job.given(definition.name()):
            found.add((Path(job.text(definition.name())).resolve(), "plans"))
    for layer in job.layers():
        if path := sources.file_of(layer):
            found.add((path.resolve(), (sources.table_of(layer) or path.stem).lower()))
    return found
