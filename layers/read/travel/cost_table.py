"""A long table of travel costs as a matrix."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from ....core.errors import InputError
from ....core.limits import MAX_TABLE_PAIRS, MAX_TABLE_ROWS
from ....core.messages import examples, figure, tr
from ...geo.plane import Plane
from ..places import Places
from ..reader import LayerReader
from ..source import Source
from ..table import Blank, Table

#: As written by this plugin, QGIS's Distance matrix, QNEAT3 and ORS Tools.
_FROM = "from_id", "InputID", "origin_id"
_TO = "to_id", "TargetID", "destination_id"
_COST = "cost", "total_cost", "Distance", "DIST_KM", "minutes"


@dataclass(frozen=True)
class CostTableRequest:
    """Each field is the parameter of that name."""

    matrix_from: str = ""
    matrix_to: str = ""
    matrix_cost: str = ""


@dataclass(frozen=True, eq=False)
class CostTable:
    """A table's rows, matched to centers and places."""

    table: Table
    shape: tuple[int, int]
    rows: np.ndarray  # those that match on both sides
    pairs: np.ndarray  # (rows,): the position of each in the flat matrix
    #: (centers, places), and their unit: "km", "min", or empty for the table's own.
    costs: np.ndarray = field(default_factory=lambda: np.empty((0, 0)))
    unit: str = ""

    def matrix(self, name: str, missing: float = np.inf) -> np.ndarray:
        """(centers, places) from one column. NULL is a missing pair."""
        needed = np.zeros(len(self.table), dtype=bool)
        needed[self.rows] = True
        values = self.table.numbers(name, Blank.NAN, needed)[self.rows]
        values[np.isnan(values)] = missing
        result = np.full(self.shape, missing)
        result.flat[self.pairs] = values
        if (result.flat[self.pairs] != values).any():
            twice = np.isin(self.pairs, self.pairs[result.flat[self.pairs] != values])
            problem = tr(
                "some pairs are listed twice, with different values. Keep one row of each."
            )
            raise self.table.error(name, problem, self.rows[twice])
        return result


def read_cost_table(
    request: CostTableRequest,
    source: Source,
    centers: Places,
    demand: Places,
    plane: Plane,
    reader: LayerReader,
) -> CostTable:
    if len(centers) * len(demand) > MAX_TABLE_PAIRS:
        problem = tr("A cost table can serve {places} places from at most {count} candidates.")
        count = figure(MAX_TABLE_PAIRS // len(demand))
        raise InputError(problem.format(places=figure(len(demand)), count=count))
    table = reader.table(source, located=False, most=MAX_TABLE_ROWS)
    costs = match_costs(table, centers.table, demand.table, request.matrix_from, request.matrix_to)
    name = cost_field(table, request.matrix_cost)
    note = tr("Travel costs are field “{field}” of “{layer}”.")
    reader.log.info(note.format(field=name, layer=table.name))
    matrix = costs.matrix(name)
    itself = _itself(centers, demand)
    matrix[itself] = np.where(np.isinf(matrix[itself]), 0, matrix[itself])
    return replace(costs, costs=matrix)


def _itself(centers: Places, demand: Places) -> tuple[np.ndarray, np.ndarray]:
    """The pairs that are one place. Between two layers, an id alone does not show that."""
    a, b = centers.table, demand.table
    if a.reading is b.reading:
        return np.arange(len(b)), np.arange(len(b))
    columns = b.rows_of(a.ids)
    same = np.hypot(*(centers.points - demand.points[columns]).T) < 0.5
    same |= (
        [row == b.rows[column] for row, column in zip(a.rows, columns)]
        if a.name == b.name
        else False
    )
    rows = np.flatnonzero(same & (columns >= 0))
    return rows, columns[rows]


def cost_field(table: Table, name: str) -> str:
    return _field(table, name, "MATRIX_COST", _COST)


def match_costs(table: Table, centers: Table, places: Table, start: str, end: str) -> CostTable:
    """`start` and `end` are the id fields; empty to recognize them."""
    rows = _matched(table, _field(table, start, "MATRIX_FROM", _FROM), centers)
    columns = _matched(table, _field(table, end, "MATRIX_TO", _TO), places)
    both = np.flatnonzero((rows >= 0) & (columns >= 0))
    return CostTable(
        table, (len(centers), len(places)), both, rows[both] * len(places) + columns[both]
    )


def _field(table: Table, name: str, parameter: str, usual: tuple[str, ...]) -> str:
    found = name or table.find(*usual)
    if found is None:
        problem = tr("Set {parameter} to one of the fields of “{layer}”: {fields}.")
        fields = examples((each.name() for each in table.fields), 12)
        raise InputError(problem.format(parameter=parameter, layer=table.name, fields=fields))
    return found


def _matched(table: Table, name: str, other: Table) -> np.ndarray:
    ids = table.column(name)
    found = other.rows_of(ids)
    strays = examples(dict.fromkeys(ids[row] for row in np.flatnonzero(found < 0)))
    absent = examples(other.ids[row] for row in np.setdiff1d(np.arange(len(other)), found))
    matched = len(np.unique(found[found >= 0]))
    if not matched or (strays and 2 * matched <= len(other)):
        problem = tr(
            "ids such as {strays} match nothing in “{layer}”, whose ids are {own}. "
            "Check the id fields, and that MATRIX_FROM and MATRIX_TO are not swapped."
        )
        raise table.error(name, problem.format(strays=strays, layer=other.name, own=absent))
    if strays:
        note = tr("these ids are not in “{layer}”, so their rows are ignored: {ids}.")
        table.warn(name, note.format(layer=other.name, ids=strays))
    if absent:
        note = tr("these features of “{layer}” are never listed, and so are unreachable: {ids}.")
        table.warn(name, note.format(layer=other.name, ids=absent))
    return found
