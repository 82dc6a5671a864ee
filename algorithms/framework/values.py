"""The values of a run's parameters, read once, and the frozen request that is made of them.

A request is a dataclass whose fields are named after parameters, in lower case:

    layer → Source or None        number → float, int or None     choice → int, or a tuple of them
    field, text → str             several fields → a tuple        table → a tuple of rows
    numbers in a text → a tuple   file → Path                     point → GivenPoint or None
    date → datetime.date or None  raster → RasterSource or None   ids in a text → a tuple

A field marked with `section` is another such dataclass, filled from the same parameters.
"""

from __future__ import annotations

import datetime
import math
import re
from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import (
    QgsExpressionContext,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingParameters,
)
from qgis.PyQt.QtCore import QDate, Qt

from ...core.errors import InputError
from ...core.messages import tr
from ...layers.geo.crs import lasting_crs
from ...layers.geo.repair import LINE, POINT, POLYGON
from ...layers.read.cells.values import read_plain
from ...layers.read.files.sublayers import Wanted
from ...layers.read.source import Source
from ...layers.read.table import native
from ...layers.storage import Origin, layers_named_in, origins_of
from . import names as n
from . import parameters as p
from .rasters import is_raster, open_raster
from .sources import is_file, open_source, plain_value

Request = TypeVar("Request")

_LAYERS = "source", "raster", "multilayer"


class GivenPoint(NamedTuple):
    #: (2,); NaN if the value is no point.
    xy: np.ndarray
    #: Not valid if none came with it.
    crs: Crs


def section(kind: type) -> dict[str, type]:
    """The metadata of a request's field that groups some of its parameters."""
    return {"section": kind}


class ParameterValues:
    """Make it in the layers' own thread: it takes a snapshot of each."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        opens_layers: bool = True,
    ) -> None:
        #: As Processing gave them, but with None for NULL.
        self.raw = dict(zip(parameters, native(list(parameters.values()))))
        self._definitions = {each.name(): each for each in algorithm.parameterDefinitions()}
        self._values: dict[str, Any] = {}
        #: Numbers and texts, as a command would have them.
        self._plain: dict[str, Any] = {}
        self._named: list[Origin] = []
        variables = algorithm.createExpressionContext(self.raw, context)
        for name, definition in self._definitions.items():
            if definition.isDestination():
                continue
            if definition.type() in _LAYERS and not opens_layers:
                self._values[name] = None
                continue
            if definition.metadata().get("drawn"):
                self._plain[name] = self.raw.get(name)
                self._values[name] = tuple(algorithm.parameterAsLayerList(self.raw, name, context))
                self._named += [each for layer in self[name] for each in origins_of(layer)]
            elif self.given(name) and is_raster(definition, self.raw[name], context):
                self._values[name] = open_raster(name, self.raw[name], context)
                self._plain[name] = self[name].origin.uri
                self._named.append(self[name].origin)
            elif definition.type() in ("source", "raster"):
                self._values[name] = self._source(definition, context, variables)
            else:
                self._plain[name] = self._read(definition, algorithm, context)
                self._values[name] = self._typed(definition, algorithm, context)
            if definition.type() == "expression":
                self._named += [o for each in layers_named_in(self[name]) for o in origins_of(each)]

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def get(self, name: str) -> Any:
        return self._values.get(name)

    def given(self, name: str) -> bool:
        value = self.raw.get(name)
        cells = native(value) if isinstance(value, list) else [value]  # an empty table is [NULL]
        return any(each is not None and not (isinstance(each, str) and not each) for each in cells)

    def changed(self, name: str) -> bool:
        """Whether a parameter has a value other than its default, which dialogs always pass."""
        if name not in self._definitions or not self.given(name):
            return False
        default = self._definitions[name].defaultValue()
        return default is None or _as_texts(self._plain[name]) != _as_texts(default)

    def unknown(self) -> list[str]:
        return [name for name in self.raw if name not in self._definitions and self.given(name)]

    def origins(self) -> list[Origin]:
        """Where all the layers are that the run reads, those of its filters included."""
        sources = [value for value in self._values.values() if isinstance(value, Source)]
        return [*self._named, *(origin for source in sources for origin in source.origins)]

    def files(self) -> list[Path]:
        listed = (each if isinstance(each, tuple) else [each] for each in self._values.values())
        return [each for some in listed for each in some if isinstance(each, Path)]

    def request(self, kind: type[Request]) -> Request:
        """A field that the algorithm has no parameter for keeps its default."""
        found = {}
        for each in fields(cast(Any, kind)):
            if "section" in each.metadata:
                found[each.name] = self.request(each.metadata["section"])
            elif each.name.upper() in self._values:
                found[each.name] = self[each.name.upper()]
        return kind(**found)

    def recorded(self, fids: Mapping[str, list[int]]) -> dict[str, Any]:
        """What repeats this run, with defaults filled in. `fids` are those read from each layer."""
        result = {}
        for name, value in self._values.items():
            if isinstance(value, Source):
                result[name] = value.recorded(fids.get(name, []))
            elif self.given(name) or self._definitions[name].defaultValue() is not None:
                result[name] = self._plain[name]
        return result

    def _source(
        self, definition: Any, context: QgsProcessingContext, variables: QgsExpressionContext
    ) -> Source | None:
        name = definition.name()
        if self.given(name):
            return open_source(name, self.raw[name], context, variables, self._wanted(definition))
        if not definition.flags() & definition.Flag.FlagOptional:
            raise InputError(tr("{name} is needed. Choose a layer.").format(name=name))
        return None

    def _wanted(self, source: Any) -> Wanted:
        """What tells a layer from the others of its file."""
        kinds = {p.POINTS: POINT, p.LINES: LINE, p.POLYGONS: POLYGON}
        geometry = tuple(kind for key, kind in kinds.items() if key in source.dataTypes())
        names: list[str] = []
        for name, each in self._definitions.items():
            if each.type() == "field" and self.given(name):
                own = each.metadata().get("of_layer", "")
                layer = own if self.given(own) else each.parentLayerParameterName()
                value = self.raw[name]
                listed = value if isinstance(value, list) else str(value).split(";")
                names += listed if layer == source.name() else []
        return Wanted(geometry, source.name() in (n.MATRIX, n.MODEL_TABLE), tuple(names))

    def _read(self, definition: Any, algorithm: Any, context: QgsProcessingContext) -> Any:
        """A value as Processing reads it."""
        name, kind = definition.name(), definition.type()

        def read(as_what: str) -> Any:
            return getattr(algorithm, f"parameterAs{as_what}")(self.raw, name, context)

        unset = not self.given(name) and definition.defaultValue() is None
        if kind == "number":
            return None if unset else _whole_if_it_is(_within_range(read("Double"), definition))
        if kind == "enum":
            return read("Enums") if definition.allowMultiple() else None if unset else read("Enum")
        if kind == "field" and definition.allowMultiple():
            as_what = "Strings" if hasattr(algorithm, "parameterAsStrings") else "Fields"
            return [] if unset else [each for each in read(as_what) if each]
        if kind == "matrix":
            return native(read("Matrix"))
        if kind == "multilayer":
            return read("FileList")
        if kind == "datetime":
            day = (
                None
                if unset
                else QgsProcessingParameters.parameterAsDate(definition, self.raw, context)
            )
            return "" if day is None else _date_text(name, day)
        if isinstance(self.raw.get(name), list) and kind == "string":
            return ";".join(map(str, self.raw[name]))
        return read("Boolean") if kind == "boolean" else read("String") or ""

    def _typed(self, definition: Any, algorithm: Any, context: QgsProcessingContext) -> Any:
        """A value as a request holds it."""
        name, kind = definition.name(), definition.type()
        value = self._plain[name]
        if kind == "number" and value is not None:
            return (
                round(value) if definition.dataType() == definition.Type.Integer else float(value)
            )
        if kind == "matrix":
            return _rows(name, value, len(definition.headers()))
        if kind == "datetime":
            return datetime.date.fromisoformat(value) if value else None
        if kind == "file":
            return Path(value)
        if kind == "multilayer":  # a list, or one text with semicolons
            names = (x for each in value for x in ([each] if is_file(each) else each.split(";")))
            return tuple(Path(each) for each in names if each)
        if kind == "point":
            return _point(name, self.raw[name], algorithm, context) if self.given(name) else None
        if definition.metadata().get("numbers"):
            return numbers_in(name, value)
        if definition.metadata().get("ids"):
            return tuple(each.strip() for each in value.split(";") if each.strip())
        return tuple(value) if isinstance(value, list) else value


def _within_range(value: float, definition: Any) -> float:
    """A model's steps and data-defined values bypass Processing's own check."""
    low, high = definition.minimum(), definition.maximum()
    if not low <= value <= high:
        problem = tr("{name} is {value:g}, but must be between {low:g} and {high:g}.")
        raise InputError(problem.format(name=definition.name(), value=value, low=low, high=high))
    return value


def _date_text(name: str, day: QDate) -> str:
    if not day.isValid():
        raise InputError(tr("{name} must be a date such as 2025-06-30.").format(name=name))
    return day.toString(Qt.DateFormat.ISODate)


def _whole_if_it_is(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _as_texts(value: Any) -> list[str]:
    """For comparing, since a dialog's table gives its numbers as texts."""
    return [str(_whole_if_it_is(each)) for each in (value if isinstance(value, list) else [value])]


def _rows(name: str, cells: list[Any], width: int) -> tuple[tuple[Any, ...], ...]:
    """The filled rows of an editable table."""
    if any(cells) and len(cells) % width:
        raise InputError(
            tr("{name} needs {width} values in each row.").format(name=name, width=width)
        )
    rows = (tuple(cells[start : start + width]) for start in range(0, len(cells), width))
    return tuple(row for row in rows if any(cells) and any(each not in (None, "") for each in row))


def numbers_in(name: str, text: str) -> tuple[float, ...]:
    """A list such as `2,1,1`, or `0,5; 1,5` with decimal commas."""
    pieces = re.split(";" if ";" in text else r"[,\s]+", text.strip("[]() "))
    numbers = [read_plain(piece) for piece in pieces if piece.strip()]
    if not all(number is not None and math.isfinite(number) for number in numbers):
        problem = tr("{name} must be numbers separated by commas, not “{text}”.")
        raise InputError(problem.format(name=name, text=text))
    return tuple(number for number in numbers if number is not None)


def _point(name: str, value: Any, algorithm: Any, context: QgsProcessingContext) -> GivenPoint:
    value = plain_value(value, context)
    crs = value.crs() if hasattr(value, "crs") else Crs()
    if isinstance(value, str) and (named := re.search(r"\[(.+)\]\s*$", value)):
        value, crs = value[: named.start()], lasting_crs(named[1])
    spot = algorithm.parameterAsPoint({name: value}, name, context)
    return GivenPoint(np.array([np.nan] * 2 if spot.isEmpty() else [spot.x(), spot.y()]), crs)
