"""A table of travel costs as a matrix, checked against the map where there is one."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice

import numpy as np

from .....core.errors import InputError
from .....core.limits import MAX_TABLE_PAIRS, MAX_TABLE_ROWS
from .....core.messages import examples, figure, tr
from ....geo.plane import Plane
from ...cells.clock import is_no_time, read_duration
from ...places import Places
from ...reader import LayerReader
from ...source import Source
from ...table import Table
from ...times import duration_column
from .layout import cost_field, end_fields, melted, no_such_field, osrm_table
from .matching import Matching, adopt, agreement, match_rows, straight_km, tell_unlisted
from .units import UNIT_COLUMN, Unit, UnitNeed, choose_unit

#: What routers and spreadsheets write where there is no route, besides NULL.
_NO_ROUTE = {"nan", "inf", "+inf", "infinity", "none", "no route", "unreachable", "#value!", "∞"}
#: The same as numbers, if they are this many times any other cost.
_SENTINELS = (*(10.0**digits - 1 for digits in range(4, 13)), 2.0**31 - 1, 2.0**32 - 1)
_SENTINEL_FACTOR = 10
_NEGATIVE_SENTINELS = {form(each) for each in (-1, -999, -9999, -99999) for form in (int, str)}
_ASTRONOMIC = 1e30

#: Pairs nearer than this say little of the unit, and may well cost 0.
_APART_KM = 0.2
#: A whole minute or kilometer may be rounded down to 0 up to this far.
_ROUNDED_KM = 2.0
#: With this many pairs, costs that rank no better than this against distance are suspect.
_LEAST_PAIRS = 20
_LEAST_AGREEMENT = 0.3
_SAMPLE = 20_000


@dataclass(frozen=True)
class CostTableRequest:
    """Each field but the last is the parameter of that name."""

    matrix_from: str = ""
    matrix_to: str = ""
    matrix_cost: str = ""
    matrix_unit: int | None = None
    matrix_symmetric: bool = False
    need: UnitNeed = UnitNeed.ANY


@dataclass(frozen=True, eq=False)
class CostTable:
    """A table's rows, matched to centers and places."""

    table: Table
    rows: np.ndarray  # those that match on both sides; one that serves both ways is there twice
    pairs: np.ndarray  # (rows,): the position of each in the flat matrix
    costs: np.ndarray  # (centers, places)
    #: "km", "min", or empty for the table's own.
    unit: str = ""

    def matrix(self, name: str) -> np.ndarray:
        """(centers, places) from a further column, which every leg that can be traveled needs."""
        origins, destinations = np.divmod(self.pairs, self.costs.shape[1])
        used = np.isfinite(self.costs.flat[self.pairs]) & (origins != destinations)
        needed = np.isin(np.arange(len(self.table)), self.rows[used])
        values = self.table.numbers(name, needed=needed)
        return _spread(
            self.table, name, values, self.rows[used], self.pairs[used], self.costs.shape, 0
        )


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
    table, ends = _long_table(request, source, centers.table, demand.table, reader)
    stated = Unit(request.matrix_unit or 0)
    prefers_time = stated.standard == "min" if stated else request.need is UnitNeed.TIME
    name = cost_field(table, request.matrix_cost, prefers_time)
    note = tr("Travel costs are field “{field}” of “{layer}”.")
    reader.log.info(note.format(field=name, layer=table.name))
    values, spelled = _costs(table, name)
    matching = match_rows(table, ends, values, centers, demand, plane)
    _settle_direction(table, matching, chosen=bool(request.matrix_from and request.matrix_to))
    adopt(table, matching.centers)
    adopt(table, matching.places)

    itself = _itself(centers, demand)
    shape = len(centers), len(demand)
    rows, pairs = _both_ways(table, matching, values, itself, shape, request.matrix_symmetric)
    for side, listed in zip((matching.centers, matching.places), np.divmod(pairs, shape[1])):
        tell_unlisted(table, side, np.isin(np.arange(len(side.layer)), listed))
    costs = _spread(table, name, values, rows, pairs, shape, np.inf)
    costs[itself] = np.where(np.isinf(costs[itself]), 0, costs[itself])

    def km_of(flat: np.ndarray) -> np.ndarray:
        return straight_km(centers, demand, plane, *np.divmod(flat, shape[1]))

    sample = pairs[:: 1 + len(pairs) // _SAMPLE]
    per_km = _checked_against_map(table, name, costs.flat[sample], km_of(sample))
    _mend_zeros(table, name, costs, itself, km_of, per_km, (centers.table, demand.table))
    _tell_free_trips(table, name, costs, km_of, (centers.table, demand.table))
    unit = choose_unit(table, name, Unit.MINUTES if spelled else stated, request.need, per_km)
    return CostTable(table, rows, pairs, costs * unit.factor, unit.standard)


def _long_table(
    request: CostTableRequest, source: Source, centers: Table, places: Table, reader: LayerReader
) -> tuple[Table, list[tuple[str, str]]]:
    """The table with a row for each pair, and the fields that may be its two ends."""
    if source.snapshot is None and source.file and source.file.suffix.lower() == ".json":
        table = osrm_table(source.file, centers, places, reader.reading_of(source))
    else:
        table = reader.table(source, located=False, placed=False, most=MAX_TABLE_ROWS)
    if ends := end_fields(table, request.matrix_from, request.matrix_to):
        return table, ends
    if (square := melted(table, [places, centers])) is None:
        raise no_such_field(table, "MATRIX_TO" if request.matrix_from else "MATRIX_FROM")
    return square, end_fields(square, "", "")


def _costs(table: Table, name: str) -> tuple[np.ndarray, bool]:
    """(rows,), infinite for no route; and whether they were written as times, now minutes."""
    position = table.position(name)
    cells = [row[position] for row in table.rows]
    odd = {
        cell for cell in set(cells) if not isinstance(cell, (int, float)) or not cell < _ASTRONOMIC
    }
    none = {
        c
        for c in odd
        if isinstance(c, float) or is_no_time(c) or str(c).strip().lower() in _NO_ROUTE
    }
    none |= set(cells) & _NEGATIVE_SENTINELS
    routed = np.array([cell == cell and cell not in none for cell in cells], dtype=bool)
    if any(read_duration(cell) is not None for cell in islice(odd - none, 20)):
        return np.where(routed, 60 * duration_column(table, name, routed), np.inf), True
    values = np.where(routed, table.numbers(name, needed=routed), np.inf)
    suspect = np.isin(values, _SENTINELS) | ((values >= _ASTRONOMIC) & routed)
    others = values[routed & ~suspect].max(initial=0)
    suspect &= values > _SENTINEL_FACTOR * others
    if others and suspect.any():
        note = tr("In “{layer}”, a cost of {value} is taken to mean that there is no route.")
        table.reading.log.info(note.format(layer=table.name, value=figure(values[suspect].min())))
        values[suspect] = np.inf
    return values, False


def _settle_direction(table: Table, matching: Matching, chosen: bool) -> None:
    names = {"start": matching.centers.column, "end": matching.places.column}
    if matching.swapped and chosen:
        problem = tr(
            "MATRIX_FROM and MATRIX_TO look swapped: “{start}” has the ids of the centers, and "
            "“{end}” those of the places. Choose them so."
        )
        raise InputError(problem.format(**names))
    if matching.swapped:
        note = tr("“{layer}” runs from the places to the centers, so its ends are read swapped.")
        table.reading.log.info(note.format(layer=table.name))


def _both_ways(
    table: Table,
    matching: Matching,
    values: np.ndarray,
    itself: tuple[np.ndarray, np.ndarray],
    shape: tuple[int, int],
    symmetric: bool,
) -> tuple[np.ndarray, np.ndarray]:
    """The rows and their pairs, with the way back of those that are listed one way only."""
    rows = matching.rows
    a, b = matching.centers.found[rows], matching.places.found[rows]
    pairs = a * shape[1] + b
    as_place, as_center = np.full(shape[0], -1), np.full(shape[1], -1)
    as_place[itself[0]], as_center[itself[1]] = itself[1], itself[0]
    back = as_center[b] * shape[1] + as_place[a]
    reversible = (as_center[b] >= 0) & (as_place[a] >= 0) & (back != pairs)
    # The other half of a triangle may be left out, left empty or filled with zeros.
    is_given = np.isfinite(values[rows]) & (values[rows] > 0)
    lacking = reversible & is_given & ~np.isin(back, pairs[is_given])
    count, shared = len(np.unique(pairs[lacking])), len(itself[0])
    is_ours = table.find(UNIT_COLUMN) is not None  # where a NULL says that there is no way back
    if not (symmetric or is_ours) and count == len(np.unique(pairs[reversible & is_given])) >= 3:
        symmetric = count == shared * (shared - 1) // 2
        whole = tr(
            "“{layer}” lists each pair one way only, so it serves both. "
            "Set MATRIX_SYMMETRIC to say so."
        )
        partly = tr(
            "“{layer}” lists no pair both ways, so there is no way back. If a pair serves both "
            "ways, set MATRIX_SYMMETRIC."
        )
        table.reading.log.warn((whole if symmetric else partly).format(layer=table.name))
    if not symmetric:
        return rows, pairs
    kept = ~np.isin(pairs, back[lacking])
    return np.append(rows[kept], rows[lacking]), np.append(pairs[kept], back[lacking])


def _spread(
    table: Table,
    name: str,
    values: np.ndarray,
    rows: np.ndarray,
    pairs: np.ndarray,
    shape: tuple[int, ...],
    missing: float,
) -> np.ndarray:
    result = np.full(shape, float(missing))
    result.flat[pairs] = values[rows]
    if (differs := result.flat[pairs] != values[rows]).any():
        problem = tr("some pairs are listed twice, with different values. Keep one row of each.")
        raise table.error(name, problem, np.unique(rows[np.isin(pairs, pairs[differs])]))
    return result


def _checked_against_map(table: Table, name: str, costs: np.ndarray, km: np.ndarray) -> np.ndarray:
    """What a straight kilometer costs for each of these pairs that can tell."""
    telling = np.isfinite(costs) & (costs > 0) & (km > _APART_KM)
    if telling.sum() >= _LEAST_PAIRS and agreement(costs, km) < _LEAST_AGREEMENT:
        note = tr(
            "the costs do not grow with the distance on the map. Check that the table's ids are "
            "those of the layers, and that this field is the cost."
        )
        table.warn(name, note)
    return costs[telling] / km[telling]


def _mend_zeros(
    table: Table,
    name: str,
    costs: np.ndarray,
    itself: tuple[np.ndarray, np.ndarray],
    km_of: Callable[[np.ndarray], np.ndarray],
    per_km: np.ndarray,
    layers: tuple[Table, Table],
) -> None:
    """A router may give 0 for every pair with a place that it could not find."""
    others = np.isfinite(costs)
    others[itself] = False
    zero = others & (costs == 0)
    for axis, layer in zip((1, 0), layers):
        lost = (zero.sum(axis) == others.sum(axis)) & (others.sum(axis) > 1)
        flat = np.flatnonzero(zero & np.expand_dims(lost, axis))
        km = km_of(flat)
        if not lost.any() or km.max() <= _ROUNDED_KM:
            continue
        note = tr("every trip of these costs 0, as when a router cannot find a place: {ids}.")
        note = note.format(ids=examples(layer.ids[row] for row in np.flatnonzero(lost)))
        if len(per_km) and np.isfinite(km).all():
            costs.flat[flat] = km * np.median(per_km)
            note = f"{note} {tr('Their costs are estimated from the straight line.')}"
        table.warn(name, note)


def _tell_free_trips(
    table: Table,
    name: str,
    costs: np.ndarray,
    km_of: Callable[[np.ndarray], np.ndarray],
    layers: tuple[Table, Table],
) -> None:
    zeros = np.flatnonzero(costs == 0)
    far = zeros[km_of(zeros) > _ROUNDED_KM]
    if len(far):
        ends = zip(*np.divmod(far[:5], costs.shape[1]))
        pairs = examples(f"{layers[0].ids[a]} → {layers[1].ids[b]}" for a, b in ends)
        note = tr(
            "{count} trip(s) of several kilometers cost 0, such as {pairs}. If they have no route, "
            "leave their cost empty."
        )
        table.warn(name, note.format(count=figure(len(far)), pairs=pairs))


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
