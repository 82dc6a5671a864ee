"""Which fields of a table are the two ids and the cost; and a square table as a long one."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem as Crs

from .....core.errors import InputError
from .....core.messages import examples, tr
from ....fields import new_field
from ...cells.values import loose_id_key
from ...table import Reading, Table

#: The fields of the two ends, as written by this plugin, r5r, r5py and ORS Tools; QGIS's Distance
#: matrix; QNEAT3; ArcGIS; and by people.
_ENDS = (
    ("from_id", "to_id"),
    ("InputID", "TargetID"),
    ("origin_id", "destination_id"),
    ("OriginOID", "DestinationOID"),
    ("OriginID", "DestinationID"),
    ("OriginName", "DestinationName"),
    ("fromId", "toId"),
    ("from", "to"),
    ("origin", "destination"),
    ("source", "destination"),
    ("source", "target"),
    ("src", "dst"),
    ("origen", "destino"),
    ("desde", "hasta"),
)
_ANY_COST = "cost", "total_cost", "costo"
_DISTANCES = (
    *("Distance", "DIST_KM", "Total_Kilometers", "Total_Miles", "Total_Meters", "Total_Distance"),
    *("Total_Length", "distance_km", "distance_m", "km", "distancia", "distances"),
)
_TIMES = (
    *("minutes", "travel_time", "travel_time_p50", "Total_Minutes", "Total_Time"),
    *("Total_TravelTime", "Total_WalkTime", "DURATION_H", "duration", "duration_s"),
    *("duration_min", "seconds", "time", "minutos", "tiempo", "durations"),
)

_FROM, _TO = _ENDS[0]


def end_fields(table: Table, start: str, end: str) -> list[tuple[str, str]]:
    """The pairs of fields that may be the two ends. `start` and `end` are the user's choice."""
    starts, ends = zip(*_ENDS)
    pairs = [(start or table.find(a), end or table.find(b)) for a, b in _ENDS]
    pairs.append((start or table.find(*starts), end or table.find(*ends)))
    return list(dict.fromkeys((a, b) for a, b in pairs if a and b and a != b))


def cost_field(table: Table, chosen: str, prefers_time: bool) -> str:
    usual = (*_TIMES, *_DISTANCES) if prefers_time else (*_DISTANCES, *_TIMES)
    found = chosen or table.find(*_ANY_COST, *usual)
    if found is None:
        raise no_such_field(table, "MATRIX_COST")
    return found


def no_such_field(table: Table, parameter: str) -> InputError:
    problem = tr("Set {parameter} to one of the fields of “{layer}”: {fields}.")
    names = examples((each.name() for each in table.fields), 12)
    return InputError(problem.format(parameter=parameter, layer=table.name, fields=names))


def melted(table: Table, layers: Sequence[Table]) -> Table | None:
    """A square table with a row for each cell; None unless its header is ids of these layers."""
    own = [position for position, each in enumerate(table.fields) if each.name() != "fid"]
    if len(own) < 2:
        return None
    names = [table.fields[position].name() for position in own[1:]]
    if all(re.fullmatch(r"X\d.*", name) for name in names):  # as R writes ids that are numbers
        names = [name[1:] for name in names]
    keys = {loose_id_key(name) for name in names}
    columns = (column for each in layers for column in (each.ids, *zip(*each.rows)))
    if not any(2 * len(keys & set(map(loose_id_key, column))) > len(keys) for column in columns):
        return None
    rows = [[row[own[0]], name, row[at]] for row in table.rows for name, at in zip(names, own[1:])]
    return _long_table(table.name, ["cost"], rows, table.reading, table.true_numbers)


def osrm_table(path: Path, centers: Table, places: Table, reading: Reading) -> Table:
    """The answer of OSRM's table service, whose rows and columns are in the layers' order."""
    try:
        answer = json.loads(path.read_bytes())
        costs = {
            name: np.array(answer[key], dtype=float)
            for key, name in (("durations", "duration_s"), ("distances", "distance_m"))
            if key in answer
        }
        ((height, width),) = {each.shape for each in costs.values()}
    except (ValueError, TypeError, RecursionError) as error:
        problem = tr("{file} is neither a layer nor an answer of OSRM's table service.")
        raise InputError(problem.format(file=path.name)) from error
    if (height, width) != (len(centers), len(places)):
        if (width, height) != (len(centers), len(places)):
            problem = tr(
                "{file} has {rows} × {columns} costs, but there are {centers} candidates and "
                "{places} places. Ask OSRM for the layers' features, in their order."
            )
            sizes = {"centers": len(centers), "places": len(places)}
            raise InputError(problem.format(file=path.name, rows=height, columns=width, **sizes))
        costs = {name: each.T for name, each in costs.items()}
    values = zip(*(each.ravel().tolist() for each in costs.values()))
    rows = [[*pair, *own] for pair, own in zip(product(centers.ids, places.ids), values)]
    return _long_table(path.stem, list(costs), rows, reading, frozenset())


def _long_table(
    name: str, costs: list[str], rows: list[list[Any]], reading: Reading, numbers: frozenset[str]
) -> Table:
    columns = [new_field(each) for each in (_FROM, _TO, *costs)]
    ids = [f"{row[0]} → {row[1]}" for row in rows]
    fids = list(range(1, len(rows) + 1))
    return Table(
        name, columns, rows, ids, [None] * len(rows), Crs(), fids, reading, true_numbers=numbers
    )
