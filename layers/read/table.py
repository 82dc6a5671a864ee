"""A layer held in memory, and its columns read with every check that input needs."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsExpressionContext,
    QgsField,
    QgsGeometry,
)
from qgis.PyQt.QtCore import QVariant

from ...core.errors import InputError
from ...core.messages import examples, tr
from ...core.stop import Progress, silent
from ..log import Log
from .cells.values import (
    NumberFormat,
    folded,
    id_key,
    is_blank,
    loose_id_key,
    read_flag,
    read_number,
)


class Blank(Enum):
    """What an empty cell means in a column of numbers."""

    ERROR = "a price, rating or capacity"
    ZERO = "a count or weight"
    NAN = "an optional value"


@dataclass(frozen=True)
class Reading:
    """How one run reads its layers, and whom it tells."""

    number_format: NumberFormat = NumberFormat.DETECT
    log: Log = field(default_factory=Log)
    progress: Progress = silent
    #: Takes in every geometry and value that is read, to tell later whether two runs read the same.
    digest: Any = field(default_factory=hashlib.sha256)


@dataclass(eq=False)
class Table:
    name: str
    fields: list[QgsField]
    rows: list[list[Any]]  # None is NULL
    ids: list[Any]
    #: Flat, straight-edged and valid. None where a feature has no geometry.
    geometries: list[QgsGeometry | None]
    crs: QgsCoordinateReferenceSystem
    fids: list[int]
    reading: Reading = field(default_factory=Reading)
    #: What an expression on this layer can refer to, besides its fields.
    variables: QgsExpressionContext = field(default_factory=QgsExpressionContext)
    #: Texts that a workbook holds as numbers, and which so have one reading only.
    true_numbers: frozenset[str] = frozenset()
    #: Whether the ids are those of a field.
    has_own_ids: bool = False

    def __len__(self) -> int:
        return len(self.rows)

    def error(self, name: str, problem: str, rows: Iterable[int] = ()) -> InputError:
        """An error that names the layer, the field and the first few features."""
        text = self._about(name, problem)
        ids = examples(self.ids[row] for row in rows)
        return InputError(f"{text} {tr('Features: {ids}.').format(ids=ids)}" if ids else text)

    def warn(self, name: str, problem: str) -> None:
        self.reading.log.warn(self._about(name, problem))

    def _about(self, name: str, problem: str) -> str:
        text = tr("Layer “{layer}”, field “{field}”: {problem}")
        return text.format(layer=self.name, field=name, problem=problem)

    def find(self, *names: str) -> str | None:
        """The first of these fields that the layer has, in any case and with any accents."""
        own = [each.name() for each in self.fields]
        loose = {folded(name): name for name in reversed(own)}
        matches = (name if name in own else loose.get(folded(name)) for name in names)
        return next((name for name in matches if name is not None), None)

    def position(self, name: str) -> int:
        found = self.find(name)
        if found is None:
            raise self.no_field(name)
        return [each.name() for each in self.fields].index(found)

    def no_field(self, name: str) -> InputError:
        own = examples((each.name() for each in self.fields), 20)
        problem = tr("Layer “{layer}” has no field “{field}”. Choose one of: {fields}.")
        return InputError(problem.format(layer=self.name, field=name, fields=own))

    def column(self, name: str) -> list[Any]:
        position = self.position(name)
        values = [row[position] for row in self.rows]
        self.reading.digest.update(repr(values).encode())
        return values

    def numbers(
        self,
        name: str,
        blank: Blank = Blank.ERROR,
        needed: np.ndarray | None = None,
        signed: bool = False,
    ) -> np.ndarray:
        """A column as finite numbers. Rows that are not `needed` are not read, and give 0."""
        values = self.column(name)
        if needed is not None:
            values = [value if used else 0 for value, used in zip(values, needed)]
        empty = np.array([is_blank(value) for value in values], dtype=bool)
        numbers = self._parsed(name, [0 if gap else value for value, gap in zip(values, empty)])
        wrong = ~np.isfinite(numbers) | ((numbers < 0) & (not signed))
        if wrong.any():
            problem = tr("some values are negative, infinite or NaN. Correct them.")
            raise self.error(name, problem, np.flatnonzero(wrong))
        if empty.any() and blank == Blank.ERROR:
            problem = tr("some values are NULL. Fill them in, or filter those features out.")
            raise self.error(name, problem, np.flatnonzero(empty))
        if empty.any() and blank == Blank.ZERO:
            self.warn(name, tr("NULL counts as 0 in {count} feature(s).").format(count=empty.sum()))
        return np.where(empty & (blank == Blank.NAN), np.nan, numbers)

    def readable_numbers(self, name: str) -> np.ndarray:
        """A column that the run does not depend on: NaN wherever `numbers` would object."""
        position = self.position(name)
        values = [np.nan if is_blank(row[position]) else row[position] for row in self.rows]
        try:
            numbers = self._parsed(name, values)
        except InputError:
            numbers = np.array(
                [x if isinstance(x, (int, float)) else np.nan for x in values], float
            )
        return np.where((numbers >= 0) & (numbers < np.inf), numbers, np.nan)

    def _parsed(self, name: str, values: list[Any]) -> np.ndarray:
        """Numbers from a column, whose texts must all be written in one format."""
        if self.true_numbers:
            values = [float(each) if each in self.true_numbers else each for each in values]
        texts = {value for value in values if not isinstance(value, (int, float))}
        chosen = self.reading.number_format
        styles = [chosen] if chosen else [NumberFormat.POINT, NumberFormat.COMMA]
        readings = [{text: read_number(str(text), style) for text in texts} for style in styles]
        readings.sort(key=lambda each: sum(number is None for number in each.values()))
        best, other = readings[0], readings[-1]
        if None in best.values():
            rows = [row for row, value in enumerate(values) if best.get(value, 0) is None]
            problem = tr(
                "“{text}” is not a number in the format of this column. "
                "Correct it, or check NUMBER_FORMAT."
            )
            raise self.error(name, problem.format(text=values[rows[0]]), rows)
        if None not in other.values() and best != other:
            rows = [row for row, value in enumerate(values) if best.get(value) != other.get(value)]
            problem = tr(
                "“{text}” reads differently with a decimal point and with a decimal comma. "
                "Set NUMBER_FORMAT to say which is meant."
            )
            raise self.error(name, problem.format(text=values[rows[0]]), rows)
        return np.array([best.get(value, value) for value in values], dtype=float)

    def flags(self, name: str) -> np.ndarray:
        values = self.column(name)
        flags = [False if is_blank(value) else read_flag(value) for value in values]
        if wrong := [row for row, flag in enumerate(flags) if flag is None]:
            problem = tr("“{text}” is neither yes nor no. Use 1 and 0, or yes and no.")
            raise self.error(name, problem.format(text=values[wrong[0]]), wrong)
        if empty := sum(map(is_blank, values)):
            self.warn(name, tr("NULL counts as no in {count} feature(s).").format(count=empty))
        return np.array(flags, dtype=bool)

    def with_ids(self, name: str | None) -> Table:
        """The table with its features known by a field, rather than by feature id."""
        if not name:
            return self
        ids = self.column(name)
        if empty := [row for row, value in enumerate(ids) if value is None or id_key(value) == ""]:
            raise self.error(name, tr("some ids are empty. Fill them in."), empty)
        if repeated := [key for key, count in Counter(map(id_key, ids)).items() if count > 1]:
            problem = tr("these ids are repeated: {ids}. Choose a field with unique values.")
            raise self.error(name, problem.format(ids=examples(repeated)))
        kinds = set(map(type, ids))
        plain = len(kinds) == 1 and kinds <= {int, float, str}
        return replace(self, ids=ids if plain else list(map(_as_text, ids)), has_own_ids=True)

    def taken(self, rows: Sequence[int]) -> Table:
        return replace(
            self,
            rows=[self.rows[row] for row in rows],
            ids=[self.ids[row] for row in rows],
            geometries=[self.geometries[row] for row in rows],
            fids=[self.fids[row] for row in rows],
        )

    def with_place(self, known_as: Any, geometry: QgsGeometry | None) -> Table:
        """The table with one more feature, which has no attributes."""
        return replace(
            self,
            rows=[*self.rows, [None] * len(self.fields)],
            ids=[*self.ids, known_as],
            geometries=[*self.geometries, geometry],
            fids=[*self.fids, -1],
        )

    def rows_of(self, ids: Sequence[Any]) -> np.ndarray:
        """The row that has each of these ids, or -1. "007" matches 7 if nothing else does."""
        exact = {id_key(value): row for row, value in enumerate(self.ids)}
        loose: dict[str, int] = {}
        for key, row in exact.items():
            loose[loose_id_key(key)] = -1 if loose_id_key(key) in loose else row
        found = {v: exact.get(id_key(v), loose.get(loose_id_key(v), -1)) for v in set(ids)}
        return np.array([found[value] for value in ids], dtype=int)


def native(values: list[Any]) -> list[Any]:
    """Attributes with None for NULL, which Qt 5 gives as a QVariant."""
    return [None if isinstance(value, QVariant) else value for value in values]


def _as_text(value: Any) -> str:
    return value.toString("yyyy-MM-dd") if hasattr(value, "toString") else str(value)
