"""Turn restrictions, from the relations of an OpenStreetMap file to the roads of a network.

GDAL gives a relation's members without their roles, and their order means nothing. Unless the file
is XML, which way is "from" follows from the one-way streets, or else from the side that the turn is
named for, or else from which of them would be kept from turning across the traffic. If nothing
tells, the restriction binds both ways, so that no route breaks it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, permutations, product
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from .....core.messages import figure, tr
from .....core.travel.streets.network import BACKWARD, FORWARD, Network
from .....core.travel.streets.turns import Restriction, turn_rows
from ....geo.geometry import vertices
from ....geo.plane import Plane
from ...table import Table
from ..request import TravelMode
from .file import Relation

#: The keys that bind each traveler, the most specific first. A cyclist can walk a turn that is
#: closed to all traffic.
_KEYS: dict[int, tuple[str, ...]] = {
    TravelMode.CAR: (
        *("restriction:motorcar", "restriction:motor_vehicle", "restriction:vehicle"),
        "restriction",
    ),
    TravelMode.BICYCLE: ("restriction:bicycle",),
}

#: These may have several ways to come from, and several to go to.
_NO_ENTRY = "no_entry"
_NO_EXIT = "no_exit"

#: The most ways in one restriction whose order is worked out.
_MOST_WAYS = 6

#: A vertex that was moved onto another line is still within this many meters of its node.
_SAME_NODE = 1.5


class Leg(NamedTuple):
    """A way of a restriction, in degrees (n, 2), in the direction in which it is traveled."""

    feature: int
    points: np.ndarray
    direction: int


class Route(NamedTuple):
    """One reading of a restriction."""

    number: int
    kind: str
    legs: list[Leg]


def read_turns(
    relations: Sequence[Relation],
    mode: int,
    table: Table,
    direction: np.ndarray,
    network: Network,
    plane: Plane,
) -> np.ndarray:
    """As `turn_rows` gives them. `direction` has a value for each feature."""
    binding = [(kind, each) for each in relations if (kind := _kind(each, _KEYS.get(mode, ())))]
    if not binding:
        return turn_rows([])
    feature_of = {
        _key(vertices(each)): row
        for row, each in enumerate(table.geometries)
        if each is not None and not each.isMultipart()
    }
    routes = []
    for number, (kind, relation) in enumerate(binding):
        features = [feature_of.get(_key(each), -1) for each in relation.lines]
        ways = [Leg(row, line, direction[row]) for row, line in zip(features, relation.lines)]
        is_fan = kind in (_NO_ENTRY, _NO_EXIT) and len(ways) > 2 and relation.points
        turns = (_fans if is_fan else _routes)(kind, ways, relation)
        routes += [Route(number, kind, each) for each in turns]
    placed = _on_network(routes, table, network, plane)
    side = _side_across_traffic([kind for kind, _ in binding])
    found = [
        (number, each)
        for number, readings in groupby(placed, itemgetter(0))
        for each in _against_crossing([each for _, each in readings], network, side)
    ]
    hubs = {(k, each.features[-1 if binding[k][0] == _NO_ENTRY else 0]) for k, each in found}
    readings = Counter(number for number, _ in hubs)
    note = tr("{count} of {total} turn restrictions apply.")
    if len(readings) < len(binding):
        note += " " + tr(
            "The others have a way that is closed or missing, ways that cannot be driven end to "
            "end or, in a .pbf file, over {most} ways."
        )
    counts = {"count": figure(len(readings)), "total": figure(len(binding)), "most": _MOST_WAYS}
    table.reading.log.info(note.format(**counts))
    if doubtful := sum(count > 1 for count in readings.values()):
        note = tr(
            "{count} of them bind in both directions, since GDAL does not say which is meant. "
            "From an .osm file they are read exactly."
        )
        table.reading.log.info(note.format(count=figure(doubtful)))
    return turn_rows([each for _, each in found])


def _key(points: np.ndarray) -> bytes:
    return points.round(7).tobytes()


def _kind(relation: Relation, keys: Sequence[str]) -> str:
    """Such as `no_left_turn`; empty if it does not bind at all times by one of the `keys`."""
    tags = relation.tags
    exempt = {f"restriction:{each.strip()}" for each in tags.get("except", "").split(";")}
    if exempt.intersection(keys) or {"hour_on", "day_on", "time"} & tags.keys():
        return ""
    kind = next((tags[key] for key in keys if key in tags), "")
    if tags["type"] in keys:
        kind = kind or tags.get("restriction", "")
    elif tags["type"] != "restriction":
        return ""
    return kind if kind.startswith(("no_", "only_")) and not kind.endswith("_on_red") else ""


def _routes(kind: str, ways: Sequence[Leg], relation: Relation) -> list[list[Leg]]:
    """The turns that a restriction may be about."""
    if len(ways) < 2 or any(each.feature < 0 for each in ways):
        return []
    orders = list(permutations(ways)) if len(ways) <= _MOST_WAYS else []
    if not relation.roles:
        readings = _likeliest(kind, list(_readings(orders, relation.points)))
    elif (relation.roles[0], relation.roles[-1]) == ("from", "to"):
        orders = [each for each in orders if each[0] is ways[0] and each[-1] is ways[-1]]
        readings = list(_readings(orders or [tuple(ways)], relation.points))
    else:
        return []
    return list({tuple(leg.feature for leg in each): each for each in readings}.values())


def _fans(kind: str, ways: Sequence[Leg], relation: Relation) -> list[list[Leg]]:
    """The turns from several ways into one, or from one into several."""

    def turns(pairs: Iterable[Sequence[Leg]]) -> list[list[Leg]]:
        on_roads = [pair for pair in pairs if min(each.feature for each in pair) >= 0]
        return list(_readings(on_roads, relation.points))

    if relation.roles:
        sides = ([w for w, own in zip(ways, relation.roles) if own == r] for r in ("from", "to"))
        return turns(product(*sides))
    order = -1 if kind == _NO_ENTRY else 1
    fans = [turns([hub, each][::order] for each in ways if each is not hub) for hub in ways]
    widest = max(map(len, fans))
    return [turn for fan in fans if len(fan) == widest for turn in fan]


def _readings(orders: Iterable[Sequence[Leg]], via: Sequence[np.ndarray]) -> Iterator[list[Leg]]:
    """Each way of driving some ways end to end, in one of the `orders`."""

    def extended(route: list[Leg], rest: Sequence[Leg]) -> Iterator[list[Leg]]:
        if not rest:
            yield route
            return
        backward = rest[0]._replace(points=rest[0].points[::-1])
        for leg, against in ((rest[0], BACKWARD), (backward, FORWARD)):
            meets = not route or (route[-1].points[-1] == leg.points[0]).all()
            if leg.direction != against and meets:
                yield from extended([*route, leg], rest[1:])

    for order in orders:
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


def _side_across_traffic(kinds: Sequence[str]) -> int:
    """1 for left, -1 for right: the side to which turning is forbidden more often."""
    count = Counter(kinds)
    left = count["no_left_turn"] + count["only_right_turn"]
    return 1 if left >= count["no_right_turn"] + count["only_left_turn"] else -1


def _against_crossing(
    readings: list[Restriction], network: Network, side: int
) -> list[Restriction]:
    """Of the readings of "straight on only", those that forbid a turn to one side, if any does."""
    if len(readings) < 2 or not readings[0].only or len(readings[0].nodes) > 1:
        return readings
    here = np.flatnonzero(network.node == readings[0].nodes[0]).repeat(2)
    way = np.tile([FORWARD, BACKWARD], len(here) // 2)
    beyond = (here + way) % len(network.line)
    line = network.line[here]
    is_arm = network.line[beyond] == line
    feature = network.feature[line]
    heading = (network.points[beyond] - network.points[here]) @ [1, 1j]
    is_exit = is_arm & (network.direction[line] != -way)

    def forbids_crossing(reading: Restriction) -> bool:
        arriving = -heading[is_arm & (feature == reading.features[0])][0]
        others = heading[is_exit & ~np.isin(feature, reading.features)]
        return bool((side * (others / arriving).imag > 0).any())

    return list(filter(forbids_crossing, readings)) or readings


def _on_network(
    routes: Sequence[Route], table: Table, network: Network, plane: Plane
) -> Iterator[tuple[int, Restriction]]:
    joints = np.array([leg.points[-1] for route in routes for leg in route.legs[:-1]])
    placed = iter(plane.points_in(joints.reshape(-1, 2), table.crs))
    ends = network.ends[np.argsort(network.feature[network.line[network.ends]], kind="stable")]
    features = network.feature[network.line[ends]]

    def ends_of(feature: int) -> np.ndarray:
        return ends[slice(*np.searchsorted(features, [feature, feature + 1]))]

    def node_at(feature: int, point: np.ndarray) -> int:
        own = ends_of(feature)
        apart = np.hypot(*(network.points[own] - point).T)
        return network.node[own[apart.argmin()]] if (apart <= _SAME_NODE).any() else -1

    for number, kind, legs in routes:
        nodes = [node_at(leg.feature, next(placed)) for leg in legs[:-1]]
        if -1 not in nodes and len(ends_of(legs[-1].feature)):
            yield (
                number,
                Restriction([leg.feature for leg in legs], nodes, kind.startswith("only_")),
            )
