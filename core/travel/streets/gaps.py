"""Where ends nearly meet, and what it costs that they do not."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import dijkstra

from ...stop import Progress, silent
from ..paths.links import TICKS, least_of_each
from .arcs import RoadGraph
from .junctions import Approaches, approaches, open_parts
from .network import BOTH, Network, groups

#: The tolerances, in meters, that are advised.
LADDER = 0.1, 0.5, 1, 2, 5, 10, 15, 25, 50, 100, 250, 500, 1000

#: Among more ends than this, wide tolerances take long, and join streets that do not meet.
_MANY_ENDS = 5000
_WIDEST_AMONG_MANY = 100

#: A wider tolerance must connect this much more of the length to be advised.
WORTHWHILE = 0.005

#: The most numbers in one block of searches.
_BLOCK = 1_000_000

#: So many searches share the part of the graph that they can reach.
_BATCH = 128

#: A search that fell short is tried again this many times as far.
_FARTHER = 4


class GapRule(NamedTuple):
    """A gap counts if it is at most `widest`, and its detour at least `least + times × gap`."""

    widest: float
    least: float
    times: float


#: What is worth a look, and what is worth a warning.
SUSPECT = GapRule(widest=25, least=100, times=10)
SERIOUS = GapRule(widest=10, least=200, times=100)


class Gaps(NamedTuple):
    points: np.ndarray  # (gaps, 2): the loose ends
    meters: np.ndarray
    #: Meters by road to the other side, one-way streets aside. Infinite if no road leads there.
    detour: np.ndarray


def find_gaps(
    network: Network, rule: GapRule, measured: bool = False, progress: Progress = silent
) -> Gaps:
    """The narrowest gap of each dead end. Unless `measured`, a detour is only known to be long."""
    ends, segments = open_parts(network)
    dead_ends = ends[network.degree[network.node[ends]] == 1]
    near = approaches(network, dead_ends, segments, rule.widest, progress)
    near = near.taken(np.argsort(near.meters, kind="stable"))
    pieces = network.pieces()[network.node]
    connected = pieces[near.end] == pieces[near.segment]
    streets = RoadGraph(replace(network, direction=np.full(len(network.speed), BOTH)))
    least = rule.least + rule.times * near.meters
    detour = np.full(len(least), np.inf)
    found = _detours(streets, near.taken(connected), least[connected], progress)
    detour[connected] = np.minimum(found, least[connected])

    rows = np.flatnonzero(detour >= least)
    rows = rows[least_of_each(near.end[rows], near.meters[rows])]
    # Two ends that face each other are one gap.
    feet = network.points_at(near.segment[rows], near.share[rows])
    middles = (network.points[near.end[rows]] + feet).round(2) @ [1, 1j]
    rows = np.sort(rows[np.unique(middles, return_index=True)[1]])
    if measured:
        long = rows[connected[rows]]
        while len(long):
            least[long] *= _FARTHER
            detour[long] = _detours(streets, near.taken(long), least[long], progress)
            long = long[detour[long] > least[long]]
    return Gaps(network.points[near.end[rows]], near.meters[rows], detour[rows])


def _detours(
    streets: RoadGraph, near: Approaches, limits: np.ndarray, progress: Progress
) -> np.ndarray:
    """Meters by road from each end to what it comes near; perhaps infinite past its limit."""
    result = np.empty(len(limits))
    if not len(limits):
        return result
    network = streets.network
    along = network.along[near.segment] + near.share * np.diff(network.along)[near.segment]
    run = streets.run_ends(near.segment)
    rest = np.abs(network.along[run] - along[:, None])
    targets = streets.junction_at(run)
    sources = streets.junction_at(near.end)
    per_meter = TICKS / 1000
    matrix = streets.graph.matrix
    for batch in np.array_split(np.argsort(limits, kind="stable"), 1 + len(limits) // _BATCH):
        limit = limits[batch].max() * per_meter
        is_near = np.isfinite(dijkstra(matrix, indices=sources[batch], limit=limit, min_only=True))
        is_near[targets[batch]] = True
        row = is_near.cumsum() - 1
        nearby = matrix[is_near][:, is_near]
        for rows in np.array_split(batch, min(1 + len(batch) * row[-1] // _BLOCK, len(batch))):
            progress(0)
            costs = dijkstra(nearby, indices=row[sources[rows]], limit=limit)
            to_ends = np.take_along_axis(costs, row[targets[rows]], axis=1)
            result[rows] = (to_ends / per_meter + rest[rows]).min(axis=1)
    return result


def connected_shares(network: Network, progress: Progress = silent) -> dict[float, float]:
    """The share of the length in the largest piece: as it is, at 0, and with each tolerance."""
    piece = network.pieces()[network.node]
    length = np.bincount(piece[network.segments], network.lengths, piece.max() + 1)
    is_main = piece == length.argmax()
    ends, segments = open_parts(network)
    widest = _WIDEST_AMONG_MANY if len(ends) > _MANY_ENDS else LADDER[-1]
    both_sides = (
        approaches(network, ends[~is_main[ends]], segments, widest, progress),
        approaches(network, ends[is_main[ends]], segments[~is_main[segments]], widest, progress),
    )
    near = Approaches(*map(np.concatenate, zip(*both_sides)))
    shares = {}
    for tolerance in (0, *(each for each in LADDER if each <= widest)):
        closed = near.taken((near.meters <= tolerance) & (tolerance > 0))
        joined = groups(piece[closed.end], piece[closed.segment], len(length))
        shares[tolerance] = float(np.bincount(joined, length).max() / length.sum())
    return shares


def least_helpful(shares: dict[float, float]) -> float:
    """The least tolerance that connects about as much as any."""
    return min(key for key, share in shares.items() if share >= max(shares.values()) - WORTHWHILE)
