"""Which arc may follow which. With turn restrictions, the vertices of the graph are the arcs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..paths.links import Links, matches

#: A row for each step from one road to the next: the restriction's number, whether it is the only
#: way on, the feature that is left, the one that is entered, and the node where they meet.
NO_TURNS = np.empty((0, 5), int)

Route = tuple[int, ...]


class Restriction(NamedTuple):
    #: The rows of the road that it comes from, any that it leads along, and the one that it enters.
    features: Sequence[int]
    #: Where each meets the next.
    nodes: Sequence[int]
    #: Whether this is the only way on, rather than a forbidden one.
    only: bool


class Arcs(NamedTuple):
    """Each array is (arcs,)."""

    run: np.ndarray  # shared by the two arcs of a two-way street
    start: np.ndarray  # vertices of the network
    end: np.ndarray
    tail: np.ndarray  # junctions
    head: np.ndarray
    feature: np.ndarray
    meters: np.ndarray
    cost: np.ndarray


class Moves(NamedTuple):
    """A graph, and how it stands to the arcs."""

    size: int
    #: Sorted, with none repeated.
    links: Links
    #: (links,): the arc that each travels.
    arc: np.ndarray
    #: Pairs of an arc and a vertex: those from which it may be entered, and those that it leads to.
    before: tuple[np.ndarray, np.ndarray]
    after: tuple[np.ndarray, np.ndarray]


def turn_rows(restrictions: Sequence[Restriction]) -> np.ndarray:
    rows = [
        (number, each.only, *step)
        for number, each in enumerate(restrictions)
        for step in zip(each.features, each.features[1:], each.nodes)
    ]
    return np.array(rows, dtype=int).reshape(-1, NO_TURNS.shape[1])


def free_moves(arcs: Arcs) -> Moves:
    """Any turn is allowed, so the vertices are the junctions."""
    links = Links(arcs.tail, arcs.head, arcs.cost)
    used = links.cheapest()
    every = np.arange(len(arcs.cost))
    size = max(arcs.tail.max(), arcs.head.max()) + 1
    return Moves(size, links.taken(used), used, (every, arcs.tail), (every, arcs.head))


def restricted_moves(arcs: Arcs, turns: np.ndarray, inbound: bool) -> Moves:
    """A vertex is an arc about to be entered, or a route that a longer restriction begins with.

    A car turns back only at a dead end: otherwise it would evade each restriction a meter past it.
    """
    driven = arcs._replace(tail=arcs.head, head=arcs.tail) if inbound else arcs
    forbidden = set(_forbidden(driven, turns))
    if inbound:
        forbidden = {route[::-1] for route in forbidden}
    first, second = _successions(arcs)
    begun = sorted({route[:length] for route in forbidden for length in range(1, len(route))})
    longer = [route for route in begun if len(route) > 1]
    vertex = {route: len(arcs.cost) + number for number, route in enumerate(longer)}
    pairs = []
    for route in begun:
        for arc in _following(route[-1], first, second):
            endings = [(*route[start:], arc) for start in range(len(route))]
            if forbidden.isdisjoint(endings):
                reached = next((vertex[each] for each in endings if each in vertex), arc)
                pairs.append((vertex.get(route, route[0]), reached))
    free = ~np.isin(first, [route[0] for route in begun])
    tail, head = np.vstack(
        [np.column_stack([first, second])[free], np.array(pairs, int).reshape(-1, 2)]
    ).T
    arc_of = np.append(np.arange(len(arcs.cost)), np.array([route[-1] for route in longer], int))
    links = Links(tail, head, arcs.cost[arc_of[tail]])
    links = links.taken(links.cheapest())
    plain = links.taken(links.tail < len(arcs.cost))
    before = arc_of, np.arange(len(arc_of))
    return Moves(len(arc_of), links, arc_of[links.tail], before, (plain.tail, plain.head))


def _successions(arcs: Arcs) -> tuple[np.ndarray, np.ndarray]:
    """The pairs of arcs of which the second may follow the first, sorted by the first."""
    first, second = matches(arcs.head, arcs.tail)
    one_each = np.unique(arcs.run, return_index=True)[1]
    streets = np.bincount(np.append(arcs.tail[one_each], arcs.head[one_each]))
    turns_back = (arcs.run[first] == arcs.run[second]) & (first != second)
    allowed = ~turns_back | (streets[arcs.head[first]] == 1)
    return first[allowed], second[allowed]


def _following(arc: int, first: np.ndarray, second: np.ndarray) -> list[int]:
    low, high = np.searchsorted(first, [arc, arc + 1])
    return second[low:high].tolist()


def _forbidden(arcs: Arcs, turns: np.ndarray) -> Iterator[Route]:
    first, second = _successions(arcs)
    entering: dict[tuple[int, int], list[int]] = defaultdict(list)
    for arc in np.flatnonzero(np.isin(arcs.feature, turns[:, 2])).tolist():
        entering[arcs.feature[arc], arcs.head[arc]].append(arc)

    def onward(route: Route, feature: int) -> list[Route]:
        following = _following(route[-1], first, second)
        return [(*route, arc) for arc in following if arcs.feature[arc] == feature]

    def carried_to(route: Route, node: int) -> Iterator[Route]:
        """A route continued along its last road, as far as a node."""
        while arcs.head[route[-1]] != node:
            ahead = [
                each for each in onward(route, arcs.feature[route[-1]]) if each[-1] not in route
            ]
            if not ahead:
                return
            route = ahead[0]
        yield route

    for steps in np.split(turns, np.flatnonzero(np.diff(turns[:, 0])) + 1):
        _, only, feature, _, node = steps[0].tolist()
        routes: list[Route] = [(arc,) for arc in entering[feature, node]]
        for _, _, _, entered, node in steps.tolist():
            arrived = [each for route in routes for each in carried_to(route, node)]
            routes = [each for route in arrived for each in onward(route, entered)]
        if not only:
            yield from routes
            continue
        allowed = {route[:length] for route in routes for length in range(1, len(route) + 1)}
        for route in allowed.difference(routes):
            yield from {(*route, arc) for arc in _following(route[-1], first, second)} - allowed
