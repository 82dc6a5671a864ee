"""Travel along the shortest or quickest roads."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import astuple, dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .paths.graph import Graph, Terminals, Tree
from .paths.links import TICKS, Links, least_of_each, matches
from .routed import Attached, Routed, without_repeats
from .streets.arcs import RoadGraph, Stations


@dataclass(frozen=True)
class Access:
    """The straight way between a place and its road."""

    speed: float  # km/h
    farthest: float  # meters
    #: Whether it may lead over the sea, from an island that has no road.
    crosses_sea: bool = False


class Stretches(NamedTuple):
    """Parts of arcs, between two shares of their length."""

    arc: np.ndarray
    start: np.ndarray
    end: np.ndarray


class Trips(NamedTuple):
    """The shortest paths from one center to some places."""

    tree: Tree
    #: (vertices,): the stretch by which each is reached.
    steps: Stretches
    #: (places,): the last vertex on the way, or -1 if none is passed, and the stretch after it.
    vertex: np.ndarray
    last: Stretches
    reached: np.ndarray


class Roads(Routed):
    """Costs include the straight way to and from the road."""

    def __init__(
        self, streets: RoadGraph, centers: Attached, places: Attached, access: Access
    ) -> None:
        super().__init__(centers, places)
        self.streets = streets
        self.network = streets.network
        self.by_time = streets.by_time
        self.access = access

    @property
    def speed(self) -> float:
        """Between a place and its road, in km/h."""
        return self.access.speed

    @property
    def graph(self) -> Graph:
        return self.streets.graph

    def attach(self, points: np.ndarray) -> Attached:
        found = self.streets.landings.attach(points, self.access.farthest)
        if not self.access.crosses_sea:
            found.part[self.streets.landings.marooned(found)] = -1
        return found

    def between(self, centers: Attached, places: Attached) -> Roads:
        result = Roads(self.streets, centers, places, self.access)
        if places is self.places:
            result._ends = self._ends
        return result

    def arrays(self) -> dict[str, np.ndarray]:
        settings = self.by_time, self.streets.inbound, *astuple(self.access)
        return {
            **self.network.arrays(),
            "turns": self.streets.turns,
            "shores": self.streets.shores.as_array(),
            "settings": np.array(settings, dtype=float),
            "centers": self.centers.as_array(),
            "places": self.places.as_array(),
        }

    @cached_property
    def _starts(self) -> Stations:
        return self.streets.stations(self.centers, leaving=True)

    @cached_property
    def _ends(self) -> Stations:
        return self.streets.stations(self.places, leaving=False)

    def _walk(self, meters: np.ndarray) -> np.ndarray:
        return (meters / 1000 * (60 / self.speed if self.by_time else 1) * TICKS).round()

    def _departures(self, centers: np.ndarray) -> Terminals:
        return self._with_walks(self._starts.terminals.taken(centers), self.centers.meters[centers])

    def _arrivals(self, places: np.ndarray) -> Terminals:
        return self._with_walks(self._ends.terminals.taken(places), self.places.meters[places])

    def _with_walks(self, terminals: Terminals, meters: np.ndarray) -> Terminals:
        links = terminals.links
        walked = links._replace(cost=links.cost + self._walk(meters)[links.tail])
        return Terminals(walked, terminals.number)

    def _nearby(self, centers: np.ndarray, places: np.ndarray) -> Links:
        links, _ = self._along_one_arc(centers, places)
        walks = self._walk(self.centers.meters[centers])[links.tail]
        walks += self._walk(self.places.meters[places])[links.head]
        return links._replace(cost=links.cost + walks)

    def _along_one_arc(self, centers: np.ndarray, places: np.ndarray) -> tuple[Links, Stretches]:
        """The trips that stay on one arc or at one junction, without the walks."""
        center, start = self._starts.on_arcs.rows_of(centers)
        place, end = self._ends.on_arcs.rows_of(places)
        starts = self._starts.on_arcs.links.taken(start)
        ends = self._ends.on_arcs.links.taken(end)
        first, second = matches(starts.head, ends.head)
        onward = starts.cost[first] <= ends.cost[second]
        first = first[onward]
        second = second[onward]
        nodes = self._starts.node[centers]
        at_node = np.flatnonzero(nodes >= 0)
        here, there = matches(nodes[at_node], self._ends.node[places])
        nowhere = np.zeros(len(here), int)
        links = Links(
            np.append(center[first], at_node[here]),
            np.append(place[second], there),
            np.append(ends.cost[second] - starts.cost[first], nowhere),
        )
        return links, Stretches(
            np.append(starts.head[first], nowhere),
            np.append(self._starts.share[start[first]], nowhere),
            np.append(self._ends.share[end[second]], nowhere),
        )

    def _trips(self, center: int, places: np.ndarray) -> Trips:
        chosen = np.array([center])
        source = self._starts.terminals.taken(chosen)
        tree = self.graph.tree(source)
        size = len(tree.before)
        steps = Stretches(self.streets.arcs_into(tree), np.zeros(size), 1.0 * (tree.before >= 0))
        used = source.links.cheapest()
        used = used[tree.before[source.links.head[used]] < 0]
        roots = source.links.head[used]
        station = self._starts.station[self._starts.terminals.rows_of(chosen)[1][used]]
        steps.arc[roots] = self._starts.on_arcs.links.head[station]
        steps.start[roots] = self._starts.share[station]
        steps.end[roots] = 1

        costs, best = tree.arrivals(self._ends.terminals.taken(places))
        found = best >= 0
        link = self._ends.terminals.rows_of(places)[1][best[found]]
        vertex = np.full(len(places), -1)
        vertex[found] = self._ends.terminals.links.head[link]
        last = Stretches(np.zeros(len(places), int), np.zeros(len(places)), np.zeros(len(places)))
        last.arc[found] = self._ends.on_arcs.links.head[self._ends.station[link]]
        last.end[found] = self._ends.share[self._ends.station[link]]

        links, stretches = self._along_one_arc(chosen, places)
        direct = least_of_each(links.head, links.cost)
        direct = direct[links.cost[direct] <= costs[links.head[direct]]]
        found[links.head[direct]] = True
        vertex[links.head[direct]] = -1
        for own, values in zip(last, stretches):
            own[links.head[direct]] = values[direct]
        return Trips(tree, steps, vertex, last, found)

    def paths(self, center: int, places: np.ndarray) -> Iterator[np.ndarray]:
        trips = self._trips(center, places)
        points = self.network.points
        start = self.centers.taken(np.array([center]))
        (start_foot,) = self.network.points_at(start.part, start.share)
        feet = self.network.points_at(self.places.part[places], self.places.share[places])
        for row, place in enumerate(places):
            end = self.places.points[place]
            if start.spots[0] == self.places.spots[place] or not trips.reached[row]:
                yield np.vstack([start.points, end])
                continue
            way = trips.tree.path(trips.vertex[row])
            stretches = (np.append(a[way], b[row]) for a, b in zip(trips.steps, trips.last))
            passed = points[self.streets.vertices_on(*stretches)]
            yield without_repeats(np.vstack([start.points, start_foot, passed, feet[row], end]))

    def sums_along(self, center: int, rates: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Over the roads from a center, kilometers times `rates` (features, n): (places, n).

        Also whether each place is reached at all: (places,).
        The straight ways to the road, `centers.meters` and `places.meters`, are not included.
        """
        arcs = self.streets.arcs

        def amounts(stretches: Stretches) -> np.ndarray:
            km = arcs.meters[stretches.arc] * (stretches.end - stretches.start) / 1000
            return km[:, None] * rates[arcs.feature[stretches.arc]]

        trips = self._trips(center, np.arange(self.shape[1]))
        total = trips.tree.sums(amounts(trips.steps))[trips.vertex] * (trips.vertex >= 0)[:, None]
        elsewhere = self.centers.spots[center] != self.places.spots
        return (total + amounts(trips.last)) * elsewhere[:, None], trips.reached | ~elsewhere
