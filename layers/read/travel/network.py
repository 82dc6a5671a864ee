"""A line layer as a road network, with its one-way streets and speeds."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import Any

import numpy as np

from ....core.errors import InputError
from ....core.messages import examples, tr
from ....core.travel.network import BACKWARD, BOTH, FORWARD, Network, network_of
from ...geo.geometry import vertices
from ...geo.plane import Plane
from ...geo.repair import LINE
from ..cells.values import folded, id_key, is_blank
from ..placing import check_crs
from ..table import Table

_TWO_WAY = {"no", "false", "0", "n", "b", "both", "reversible", "alternating"}
_KMH_PER = {"": 1, "km/h": 1, "kmh": 1, "kph": 1, "mph": 1.609344, "knots": 1.852, "m/s": 3.6}


def read_network(table: Table, plane: Plane, direction: np.ndarray, speed: np.ndarray) -> Network:
    """`direction` and `speed` have a value for each feature."""
    check_crs(table, plane.crs)
    lines, feature = [], []
    for row, geometry in enumerate(table.geometries):
        if not row % 512:
            table.reading.progress(0)
        if geometry is not None and geometry.type() == LINE:
            parts = geometry.asGeometryCollection() if geometry.isMultipart() else [geometry]
            drawn = [each for each in map(vertices, parts) if (each != each[:1]).any()]
            lines += drawn
            feature += [row] * len(drawn)
    if not lines:
        problem = tr("Layer “{layer}” must hold lines. Choose another layer.")
        raise InputError(problem.format(layer=table.name))
    points = plane.points_in(np.vstack(lines), table.crs)
    return network_of(
        points,
        np.repeat(np.arange(len(lines)), [len(each) for each in lines]),
        direction[feature],
        speed[feature],
        np.array(feature),
        None if plane.accurate else 1000 * plane.from_earth_center(points),
    )


def directions(
    table: Table, name: str, forward: Collection[str], backward: Collection[str]
) -> np.ndarray:
    """As in OpenStreetMap, a roundabout is one-way unless it says otherwise."""
    known = dict.fromkeys(_TWO_WAY, BOTH)
    known.update({folded(word): FORWARD for word in forward})
    known.update({folded(word): BACKWARD for word in backward})
    values, junction = table.column(name), table.find("junction")
    ways = {each: known.get(folded(id_key(each))) for each in set(values) if not is_blank(each)}
    if strange := [each for each in values if ways.get(each, BOTH) is None]:
        note = tr(
            "{count} road(s) are taken as two-way, since these values are not known: {values}."
        )
        table.warn(name, note.format(count=len(strange), values=examples(dict.fromkeys(strange))))
    kinds = table.column(junction) if junction else [None] * len(table)
    implied = [FORWARD if kind in ("roundabout", "circular") else BOTH for kind in kinds]
    return np.array([ways.get(each, way) or BOTH for each, way in zip(values, implied)])


def speeds(table: Table, name: str, default: float) -> np.ndarray:
    """In km/h."""
    values = table.column(name)
    known = {each: _speed(each) for each in set(values)}
    if unknown := sum(known[each] is None for each in values):
        note = tr("{count} road(s) have no usable speed, and get SPEED ({speed:g} km/h).")
        table.warn(name, note.format(count=unknown, speed=default))
    return np.array([known[each] or default for each in values])


def _speed(value: Any) -> float | None:
    match = re.fullmatch(r"(\d+(?:[.,]\d+)?) ?(\D*)", folded(value))
    if match is None or match[2] not in _KMH_PER:
        return None
    return float(match[1].replace(",", ".")) * _KMH_PER[match[2]] or None
