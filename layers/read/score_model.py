"""A scoring model from the rows of a table: criterion, weight, field, weight, factor."""

from __future__ import annotations

import csv
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ...core.errors import InputError
from ...core.messages import tr
from ...core.scoring import Criterion
from .cells.values import folded, is_blank, read_plain
from .table import Table

COLUMNS = "criterion", "criterion_weight", "field", "field_weight", "factor"
Rows = Sequence[Sequence[Any]]


def rows_of_file(path: Path) -> Rows:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))[1:]


def rows_of_table(table: Table) -> Rows:
    """Columns are found by name, or else taken in order. That of factors may be missing."""
    names = [table.find(name) for name in COLUMNS]
    if None in names[:4]:
        names = [each.name() for each in table.fields if each.name().lower() != "fid"]
        if len(names) not in (4, 5):
            problem = tr("Layer “{layer}” is not a scoring model. It needs the columns {names}.")
            raise InputError(problem.format(layer=table.name, names=", ".join(COLUMNS)))
    columns = [table.column(name) if name else [None] * len(table) for name in [*names, None][:5]]
    return list(zip(*columns))


def read_criteria(rows: Rows, source: str) -> list[Criterion]:
    """A row without a criterion continues the one above. A repeated factor counts once."""
    groups: dict[str, list[_Row]] = {}
    key = ""
    for number, cells in enumerate(rows, 1):
        row = _Row(source, number, cells)
        key = folded(row.criterion) or key
        if not key:
            raise row.error(tr("the criterion has no name. Fill it in."))
        groups.setdefault(key, []).append(row)
    return [_criterion(group) for group in groups.values()]


class _Row:
    def __init__(self, source: str, number: int, cells: Sequence[Any]) -> None:
        self._source, self._number = source, number
        texts = ["" if is_blank(cell) else str(cell).strip() for cell in cells]
        self.criterion, self.weight, self.field, self.field_weight, self.factor = texts

    def error(self, problem: str) -> InputError:
        text = tr("{source}, row {number}: {problem}")
        return InputError(text.format(source=self._source, number=self._number, problem=problem))

    def number(self, text: str) -> float:
        value = read_plain(text.rstrip("%"))
        if value is None or not 0 <= value < math.inf:
            problem = tr("“{text}” is no weight or factor. Give a number of 0 or more.")
            raise self.error(problem.format(text=text))
        return value / 100 if text.endswith("%") else value


def _criterion(rows: list[_Row]) -> Criterion:
    name, weighted = rows[0].criterion, [row for row in rows if row.weight]
    if not weighted:
        raise rows[0].error(tr("“{name}” has no weight. Fill it in.").format(name=name))
    weight = weighted[0].number(weighted[0].weight)
    attributes: dict[str, float] = {}
    factors: list[str | float] = []
    for row in rows:
        if row.weight and row.number(row.weight) != weight:
            raise row.error(tr("“{name}” has two weights. Keep one.").format(name=name))
        if row.field in attributes:
            problem = tr("“{name}” has the field “{field}” twice. Keep one.")
            raise row.error(problem.format(name=name, field=row.field))
        if row.field:
            attributes[row.field] = row.number(row.field_weight)
        elif row.field_weight:
            raise row.error(tr("there is a weight, but no field. Name the field."))
        if row.factor:
            constant = read_plain(row.factor.rstrip("%")) is not None
            factors.append(row.number(row.factor) if constant else row.factor)
    if not attributes:
        raise rows[0].error(tr("“{name}” has no field. Name one.").format(name=name))
    return Criterion(name, weight, attributes, tuple(dict.fromkeys(factors)))
