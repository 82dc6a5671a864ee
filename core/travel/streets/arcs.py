"""A network as a graph. Its arcs run from junction to junction: a bend needs no vertex."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..paths.graph import Graph, Terminals, Tree
from ..paths.links import TICKS, Links, matches, spread
from ..routed import Attached
from .landings import Landings
from .network import BACKWARD, COINCIDE, FORWARD, Network
from .shores import Shores
from .turns import NO_TURNS, Arcs, Moves, free_moves, restricted_moves


class Stations(NamedTuple):
    """Where places get on or off the arcs: on both arcs of a street, or on all at a junction."""

    #: From each place to its arcs, with the cost from the arc's start. Each link is a station.
    on_arcs: Terminals
    share: np.ndarray  # (stations,) of the way along the arc
    node: np.ndarray  # (places,): the junction that each stands at, or -1
    #: From each place to the vertices of the graph, and the station that each link passes.
    terminals: Terminals
    station: np.ndarray


@dataclass(frozen=True, eq=False)
class RoadGraph:
    """Travel is from the center. If it is `inbound`, every arc is turned around."""

    network: Network
    by_time: bool = False
    inbound: bool = False
    #: As `turns.turn_rows` gives them.
    turns: np.ndarray = field(default_factory=NO_TURNS.copy)
    shores: Shores = field(default_factory=Shores)

    @cached_property
    def landings(self) -> Landings:
        return Landings(self.network, self.shores)

    @cached_property
    def _runs(self) -> np.ndarray:
        """(runs, 2): the first and last vertex of each stretch of a line between junctions."""
        network = self.network
        is_stop = np.bincount(network.node)[network.node] > 1
        is_stop[network.ends] = True
        stops = np.flatnonzero(is_stop)
        return np.column_stack([stops[:-1], stops[1:]])[np.diff(network.line[stops]) == 0]

    @cached_property
    def _junction(self) -> np.ndarray:
        """(nodes,): the junctions, numbered from 0."""
        used = np.zeros(self.network.node.max() + 1, bool)
        used[self.network.node[self._runs]] = True
        return np.where(used, used.cumsum() - 1, -1)

    @cached_property
    def arcs(self) -> Arcs:
        network = self.network
        way = network.direction[network.line[self._runs[:, 0]]]
        forward = np.flatnonzero(way != BACKWARD)
        backward = np.flatnonzero(way != FORWARD)
        start, end = np.vstack([self._runs[forward], self._runs[backward, ::-1]]).T
        if self.inbound:
            start, end = end, start
        line = network.line[start]
        meters = np.abs(network.along[end] - network.along[start])
        per_km = 60 / network.speed[line] if self.by_time else 1
        return Arcs(
            run=np.append(forward, backward),
            start=start,
            end=end,
            tail=self.junction_at(start),
            head=self.junction_at(end),
            feature=network.feature[line],
            meters=meters,
            cost=(meters / 1000 * per_km * TICKS).round().clip(1),
        )

    @cached_property
    def _moves(self) -> Moves:
        if not len(self.turns):
            return free_moves(self.arcs)
        turns = self.turns.copy()
        turns[:, -1] = self._junction[turns[:, -1]]
        return restricted_moves(self.arcs, turns, self.inbound)

    @cached_property
    def graph(self) -> Graph:
        moves = self._moves
        return Graph(moves.links.as_matrix(moves.size, moves.size))

    def run_ends(self, segments: np.ndarray) -> np.ndarray:
        """(segments, 2): the vertices at the junctions before and after each."""
        return self._runs[self._run_of(segments)]

    def _run_of(self, segments: np.ndarray) -> np.ndarray:
        return np.searchsorted(self._runs[:, 0], segments, "right") - 1

    def junction_at(self, vertices: np.ndarray) -> np.ndarray:
        return self._junction[self.network.node[vertices]]

    def arcs_into(self, tree: Tree) -> np.ndarray:
        """(vertices,): the arc by which a tree reaches each from the one before; else 0."""
        reached = np.flatnonzero(tree.before >= 0)
        keys = Links(tree.before[reached], reached, tree.cost[reached]).keys()
        arcs = np.zeros(len(tree.before), int)
        arcs[reached] = self._moves.arc[np.searchsorted(self._moves.links.keys(), keys)]
        return arcs

    def stations(self, places: Attached, leaving: bool) -> Stations:
        network = self.network
        arcs = self.arcs
        joined = np.flatnonzero(places.part >= 0)
        segment = places.part[joined]
        along = network.along[segment]
        along = along + places.share[joined] * (network.along[segment + 1] - along)
        run = self._run_of(segment)
        node = np.full(len(places), -1)
        for end in self._runs[run].T:
            is_there = np.abs(along - network.along[end]) <= COINCIDE
            node[joined[is_there]] = self.junction_at(end[is_there])

        inner = np.flatnonzero(node[joined] < 0)
        rows, street_arcs = matches(run[inner], arcs.run)
        meters = np.abs(along[inner[rows]] - network.along[arcs.start[street_arcs]])
        at_junction, junction_arcs = matches(node, arcs.tail if leaving else arcs.head)
        owner = np.append(joined[inner[rows]], at_junction)
        order = np.argsort(owner, kind="stable")
        owner = owner[order]
        arc = np.append(street_arcs, junction_arcs)[order]
        at_junctions = np.full(len(at_junction), 0.0 if leaving else 1.0)
        share = np.append(meters / arcs.meters[street_arcs], at_junctions)[order]
        # Measured from the same end on both arcs of a street, so that they round alike.
        is_forward = arcs.start[arc] < arcs.end[arc]
        from_first = (np.where(is_forward, share, 1 - share) * arcs.cost[arc]).round()
        offset = np.where(is_forward, from_first, arcs.cost[arc] - from_first)

        gates = self._moves.after if leaving else self._moves.before
        station, gate = matches(arc, gates[0])
        cost = arcs.cost[arc] - offset if leaving else offset
        return Stations(
            Terminals(Links(owner, arc, offset), len(places)),
            share,
            node,
            Terminals(Links(owner[station], gates[1][gate], cost[station]), len(places)),
            station,
        )

    def vertices_on(self, arc: np.ndarray, start: np.ndarray, end: np.ndarray) -> np.ndarray:
        """The network's vertices along some arcs in turn, between two shares of each."""
        arcs = self.arcs
        moving = end > start
        arc = arc[moving]
        steps = arcs.end[arc] - arcs.start[arc]
        rows, copy = spread(np.abs(steps) + 1)
        first = arcs.start[arc[rows]]
        vertices = first + copy * np.sign(steps)[rows]
        meters = np.abs(self.network.along[vertices] - self.network.along[first])
        length = arcs.meters[arc[rows]]
        is_past = meters >= start[moving][rows] * length
        return vertices[is_past & (meters <= end[moving][rows] * length)]
