"""One run of an algorithm: its parameters as plain values, its log and its progress bar."""

from __future__ import annotations

import math
import re
import time
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeedback,
)

from ..core.errors import Canceled, InputError
from ..core.limits import MAX_FEATURES, MAX_TABLE_ROWS
from ..core.messages import figure, tr
from ..core.stop import Progress, Stop, part
from ..layers.crs import lasting_crs
from ..layers.reading import read_table
from ..layers.source import Source
from ..layers.table import Reading, Table, native
from ..layers.values import NumberFormat, read_plain
from . import sources


class Job:
    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> None:
        self.algorithm, self.context, self.feedback = algorithm, context, feedback
        self.parameters = dict(zip(parameters, native(list(parameters.values()))))
        self._started = time.monotonic()
        self._shown = 0.0
        self._warned: set[str] = set()
        self.readings: dict[str, Reading] = {}
        self.sources: dict[str, Source] = {}
        self._fids: dict[str, list[int]] = {}
        #: Where on the progress bar the reading of layers is.
        self.reading_progress = self.stage(0, 0.05)

    def open_sources(self) -> None:
        """Take a snapshot of each input layer. This belongs in the layers' own thread."""
        variables = self.algorithm.createExpressionContext(self.parameters, self.context)
        for definition in self.algorithm.parameterDefinitions():
            name = definition.name()
            if definition.type() == "source" and self.given(name):
                value = self.parameters[name]
                self.sources[name] = sources.open_source(name, value, self.context, variables)

    def info(self, message: str) -> None:
        self.feedback.pushInfo(message)

    def warn(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            self.feedback.pushWarning(message)

    def progress(self, share: float) -> None:
        """Move the bar, never back; and end the run if the user has canceled it."""
        if self.feedback.isCanceled():
            raise Canceled
        if share >= self._shown + 0.005:
            self._shown = share
            self.feedback.setProgress(100 * share)

    def stage(self, start: float, end: float) -> Progress:
        return part(self.progress, start, end)

    def stop(self) -> Stop:
        """True once the user cancels or TIME_LIMIT, counted from the run's start, is used up."""
        deadline = self._started + (self.optional("TIME_LIMIT") or math.inf)
        return lambda: self.feedback.isCanceled() or time.monotonic() >= deadline

    def given(self, name: str) -> bool:
        value = self.parameters.get(name)
        return value is not None and not (isinstance(value, (str, list)) and not value)

    def changed(self, name: str) -> bool:
        """Whether a parameter has a value other than its default, which dialogs always pass."""
        definition = self.algorithm.parameterDefinition(name)
        if definition is None or not self.given(name):
            return False
        if (default := definition.defaultValue()) is None:
            return True
        # As texts, since a dialog's table gives its numbers as texts.
        now, usual = (np.ravel(each).tolist() for each in (self._plain(definition), default))
        return [str(_as_recorded(cell)) for cell in now] != [str(_as_recorded(c)) for c in usual]

    def _read(self, kind: str, name: str) -> Any:
        return getattr(self.algorithm, f"parameterAs{kind}")(self.parameters, name, self.context)

    def number(self, name: str) -> float:
        value, definition = self._read("Double", name), self.algorithm.parameterDefinition(name)
        # A model's steps and data-defined values bypass Processing's own check.
        if not definition.minimum() <= value <= definition.maximum():
            raise InputError(
                tr("{name} is {value:g}, but must be between {low:g} and {high:g}.").format(
                    name=name, value=value, low=definition.minimum(), high=definition.maximum()
                )
            )
        return value

    def optional(self, name: str) -> float | None:
        return self.number(name) if self.given(name) else None

    def integer(self, name: str) -> int:
        return round(self.number(name))

    def choice(self, name: str) -> int:
        return self._read("Enum", name)

    def choices(self, name: str) -> list[int]:
        return self._read("Enums", name)

    def switch(self, name: str) -> bool:
        return self._read("Boolean", name)

    def text(self, name: str) -> str:
        """A text, field name or expression; empty if not given."""
        return self._read("String", name) or ""

    def fields(self, name: str) -> list[str]:
        kind = "Strings" if hasattr(self.algorithm, "parameterAsStrings") else "Fields"
        return [each for each in self._read(kind, name) if each] if self.given(name) else []

    def files(self, name: str) -> list[str]:
        """Several files, given as a list or as one text with semicolons."""
        listed = self._read("FileList", name)
        return [
            file
            for each in listed
            for file in ([each] if Path(each).exists() else each.split(";"))
            if file
        ]

    def studies(self) -> list[Path]:
        """The study files that the run reads."""
        paths = []
        for each in self.algorithm.parameterDefinitions():
            if each.type() == "file" and self.given(each.name()):
                paths.append(self.text(each.name()))
            elif each.type() == "multilayer":
                paths += self.files(each.name())
        return [Path(each) for each in paths]

    def matrix(self, name: str, width: int) -> list[list[Any]]:
        """The filled rows of an editable table."""
        cells = native(self._read("Matrix", name))
        if not any(cells):
            return []
        if len(cells) % width:
            raise InputError(
                tr("{name} needs {width} values in each row.").format(name=name, width=width)
            )
        rows = [cells[start : start + width] for start in range(0, len(cells), width)]
        return [row for row in rows if any(cell not in (None, "") for cell in row)]

    def numbers(self, name: str) -> list[float] | None:
        """A list such as `2,1,1`, or `0,5; 1,5` with decimal commas."""
        value = self.parameters.get(name)
        text = ";".join(map(str, value)) if isinstance(value, list) else self.text(name)
        pieces = re.split(";" if ";" in text else r"[,\s]+", text.strip("[]() "))
        numbers = [read_plain(piece) for piece in pieces if piece.strip()]
        if not all(number is not None and math.isfinite(number) for number in numbers):
            problem = tr("{name} must be numbers separated by commas, not “{text}”.")
            raise InputError(problem.format(name=name, text=text))
        return [number for number in numbers if number is not None] or None

    def point(self, name: str) -> tuple[np.ndarray, QgsCoordinateReferenceSystem]:
        """(2,), NaN if it is no point; and the CRS that came with it, if any."""
        value = sources.plain_value(self.parameters[name], self.context)
        crs = value.crs() if hasattr(value, "crs") else QgsCoordinateReferenceSystem()
        if isinstance(value, str) and (named := re.search(r"\[(.+)\]\s*$", value)):
            value, crs = value[: named.start()], lasting_crs(named[1])
        spot = self.algorithm.parameterAsPoint({name: value}, name, self.context)
        return np.full(2, np.nan) if spot.isEmpty() else np.array([spot.x(), spot.y()]), crs

    def count(self, name: str) -> int:
        """How many features a source has; negative if that is not known."""
        return self.sources[name].count if name in self.sources else -1

    def table(
        self, name: str, id_parameter: str = "", located: bool = True, may_be_empty: bool = False
    ) -> Table:
        if name not in self.sources:
            raise InputError(tr("{name} is needed. Choose a layer.").format(name=name))
        most = MAX_TABLE_ROWS if name == "MATRIX" else MAX_FEATURES
        if (count := self.count(name)) > most:
            problem = tr(
                "{name} has {count} features, and at most {most} fit. Use larger cells, or a part "
                "of the layer."
            )
            raise InputError(problem.format(name=name, count=figure(count), most=figure(most)))
        has_format = self.algorithm.parameterDefinition("NUMBER_FORMAT") is not None
        number_format = NumberFormat(self.choice("NUMBER_FORMAT") if has_format else 0)
        reading = self.readings[name] = Reading(number_format, self.warn, self.reading_progress)
        table = read_table(self.sources[name], reading, located)
        self._fids[name] = table.fids
        if not len(table) and not may_be_empty:
            problem = tr(
                "Layer “{layer}” has no features to use. Check its filter and selection, "
                "or choose another layer."
            )
            raise InputError(problem.format(layer=table.name))
        return table.with_ids(self.text(id_parameter) if id_parameter else None)

    def optional_table(
        self, name: str, id_parameter: str = "", located: bool = True
    ) -> Table | None:
        """A layer that adds to a run. One that is empty adds nothing, with a warning."""
        if not self.given(name):
            return None
        table = self.table(name, id_parameter, located, may_be_empty=True)
        if not len(table):
            note = tr("{name} is ignored: layer “{layer}” has no features.")
            self.warn(note.format(name=name, layer=table.name))
        return table if len(table) else None

    def recorded(self) -> dict[str, Any]:
        """The inputs as plain values, with defaults filled in: what repeats this run."""
        return {
            each.name(): self._plain(each)
            for each in self.algorithm.parameterDefinitions()
            if not each.isDestination()
            and (self.given(each.name()) or each.defaultValue() is not None)
        }

    def _plain(self, definition: Any) -> Any:
        name, kind = definition.name(), definition.type()
        if kind == "source":
            return self.sources[name].recorded(self._fids.get(name, []))
        if kind == "number":
            return _as_recorded(self.number(name))
        if kind == "enum":
            return self.choices(name) if definition.allowMultiple() else self.choice(name)
        if kind == "field" and definition.allowMultiple():
            return self.fields(name)
        if kind == "matrix":
            return [cell for row in self.matrix(name, 1) for cell in row]
        return self.switch(name) if kind == "boolean" else self.text(name)


def _as_recorded(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value
