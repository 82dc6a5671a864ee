"""Turn restrictions, from the relations of an OpenStreetMap file to the roads of a network.

GDAL gives a relation's members without their roles. Which way is "from" follows from the one-way
streets, or else from the side that the turn is named for, or else from the members' order.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

import numpy as np

from ....core.messages import figure, tr
from ....core.travel.streets.network import BACKWARD, FORWARD, Network
from ....core.travel.streets.turns import Restriction, turn_rows
from ...geo.geometry import vertices
from ...geo.plane import Plane
from ..table import Table
from .osm_file import Relation

#: The keys that bind a car, the most specific first.
_KEYS = "restriction:motorcar", "restriction:motor_vehicle", "restriction:vehicle", "restriction"
_CARS = {"motorcar", "motor_vehicle", "vehicle"}

#: The most ways in one restriction whose order is worked out.
_MOST_WAYS = 6

#: A vertex that was moved onto another line is still within this many meters of its node.
_SAME_NODE = 1.5


class Leg(NamedTuple):
    """A way of a restriction, in degrees (n, 2), in the direction in which it is traveled."""

    feature: int
    points: np.ndarray
    direction: int


def read_turns(
    relations: Sequence[Relation],
    table: Table,
    direction: np.ndarray,
    network: Network,
    plane: Plane,
) -> np.ndarray:
    """As `turn_rows` gives them. `direction` has a value for each feature."""
    binding = [(kind, each) for each in relations if (kind := _kind(each))]
    if not binding:
        return turn_rows([])
    feature_of = {
        _key(vertices(each)): row
        for row, each in enumerate(table.geometries)
        if each is not None and not each.isMultipart()
    }
    routes = []
    by_order = 0
    for kind, relation in binding:
        features = [feature_of.get(_key(each), -1) for each in relation.lines]
        if 2 <= len(features) <= _MOST_WAYS and -1 not in features:
            ways = [Leg(row, line, direction[row]) for row, line in zip(features, relation.lines)]
            if readings := _likeliest(kind, list(_readings(ways, relation.points))):
                routes.append((kind, readings[0]))
                by_order += len({tuple(leg.feature for leg in each) for each in readings}) > 1
    restrictions = list(_on_network(routes, table, network, plane))
    note = tr(
        "{count} of {total} turn restrictions apply; the others are incomplete or on closed "
        "roads. For {doubtful}, only the order of their ways says which one is left."
    )
    counts = {"count": len(restrictions), "total": len(binding), "doubtful": by_order}
    table.reading.log.info(note.format(**{k: figure(v) for k, v in counts.items()}))
    return turn_rows(restrictions)


def _key(points: np.ndarray) -> bytes:
    return points.round(7).tobytes()


def _kind(relation: Relation) -> str:
    """Such as `no_left_turn`; empty if it does not bind a car at all times."""
    tags = relation.tags
    exempt = {each.strip() for each in tags.get("except", "").split(";")}
    if tags["type"] not in _KEYS or exempt & _CARS or {"hour_on", "day_on", "time"} & tags.keys():
        return ""
    kind = next((tags[key] for key in _KEYS if key in tags), "")
    return kind if kind.startswith(("no_", "only_")) else ""


def _readings(ways: Sequence[Leg], via: Sequence[np.ndarray]) -> Iterator[list[Leg]]:
    """Each way of driving all the ways end to end, those in the members' order first."""

    def extended(route: list[Leg], rest: Sequence[Leg]) -> Iterator[list[Leg]]:
        if not rest:
            yield route
            return
        backward = rest[0]._replace(points=rest[0].points[::-1])
        for leg, against in ((rest[0], BACKWARD), (backward, FORWARD)):
            meets = not route or (route[-1].points[-1] == leg.points[0]).all()
            if leg.direction != against and meets:
                yield from extended([*route, leg], rest[1:])

    for order in permutations(ways):
        for route in extended([], order):
            if not via or (len(route) == 2 and (route[0].points[-1] == via[0]).all()):
                yield route


def _likeliest(kind: str, readings: list[list[Leg]]) -> list[list[Leg]]:
    """A left turn that is driven the other way round is a right turn."""
    side = 1 if "left" in kind else -1 if "right" in kind else 0
    return [each for each in readings if side * _leftward(each) > 0] or readings


def _leftward(route: Sequence[Leg]) -> float:
    """Above 0 if the last way heads to the left of the first."""
    arriving = route[0].points[-1] - route[0].points[-2]
    leaving = route[-1].points[1] - route[-1].points[0]
    return arriving[0] * leaving[1] - arriving[1] * leaving[0]


def _on_network(
    routes: Sequence[tuple[str, list[Leg]]], table: Table, network: Network, plane: Plane
) -> Iterator[Restriction]:
    joints = np.array([leg.points[-1] for _, route in routes for leg in route[:-1]])
    placed = iter(plane.points_in(joints.reshape(-1, 2), table.crs))
    ends = network.ends[np.argsort(network.feature[network.line[network.ends]], kind="stable")]
    features = network.feature[network.line[ends]]

    def node_at(feature: int, point: np.ndarray) -> int:
        own = ends[slice(*np.searchsorted(features, [feature, feature + 1]))]
        apart = np.hypot(*(network.points[own] - point).T)
        return network.node[own[apart.argmin()]] if (apart <= _SAME_NODE).any() else -1

    for kind, route in routes:
        nodes = [node_at(leg.feature, next(placed)) for leg in route[:-1]]
        if -1 not in nodes and route[-1].feature in features:
            yield Restriction([leg.feature for leg in route], nodes, kind.startswith("only_"))
