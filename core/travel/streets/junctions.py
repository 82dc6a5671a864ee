"""Where lines meet besides at a shared vertex, and where they do not in spite of one."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ...stop import Progress, silent
from ..paths.links import least_of_each
from .network import AFLOAT, GROUND, Network
from .snapping import SegmentIndex

#: An end this near a line, in meters, lies on it.
_TOUCH = 0.01

#: A segment that is straight in another CRS bows by at most about its squared length over this.
_BOW_METERS = 2.5e7
_MOST_BOW = 1.0

#: A point far from any road, since a tree cannot be empty.
_NOWHERE = 1e12, 1e12


class Approaches(NamedTuple):
    """Ends of lines, each with the nearest point of a line that it comes near."""

    end: np.ndarray
    segment: np.ndarray
    share: np.ndarray
    meters: np.ndarray

    def taken(self, rows: np.ndarray) -> Approaches:
        return Approaches(*(each[rows] for each in self))


def approaches(
    network: Network,
    ends: np.ndarray,
    segments: np.ndarray,
    reach: float,
    progress: Progress = silent,
) -> Approaches:
    """Of each end and each line in `reach` that it could join.

    That is a line on its own level. A dead end may also come down, or up, to the ground.
    """
    found = [Approaches(ends[:0], segments[:0], np.empty(0), np.empty(0))]
    if len(ends) and len(segments):
        index = SegmentIndex(network, segments)
        for rows, *nearest in index.within(network.points[ends], reach):
            progress(0)
            found.append(_joinable(network, Approaches(ends[rows], *nearest), reach))
    return Approaches(*map(np.concatenate, zip(*found)))


def _joinable(network: Network, near: Approaches, reach: float) -> Approaches:
    own = network.line[near.end]
    other = network.line[near.segment]
    along = network.along[near.end]
    around = np.minimum(*(np.abs(network.along[near.segment + k] - along) for k in (0, 1)))
    is_dead_end = network.degree[network.node[near.end]] == 1
    level = network.level[other]
    on_level = (network.level[own] == level) | (is_dead_end & (level == GROUND))
    near = near.taken(on_level & ((own != other) | (around > 3 * reach)))
    pair = near.end.astype(np.int64) * len(network.speed) + network.line[near.segment]
    return near.taken(least_of_each(pair, near.meters))


def separate_levels(network: Network, twins: np.ndarray | None = None) -> Network:
    """A bridge or tunnel does not meet a road that passes it, though they share a vertex.

    Where the data has nodes of its own, that holds only at the `twins` (n, 2), where two nodes lie
    on one spot. Elsewhere the bridge is cut in two, which shows that it meets the road.
    """
    level = network.level[network.line]
    is_inner = np.ones(len(level), bool)
    is_inner[network.ends] = False
    suspects = network.node[is_inner & (level != GROUND) & (network.degree[network.node] > 3)]
    vertices = np.flatnonzero(np.isin(network.node, suspects))
    if not len(vertices):
        return network
    keys, deck = np.unique(network.node[vertices] + 1j * level[vertices], return_inverse=True)
    node = keys.real.astype(int)
    goes_on = np.bincount(deck, 1 + is_inner[vertices]) > 1
    passes = (np.bincount(deck, is_inner[vertices]) > 0) & (keys.imag != GROUND)
    is_apart = passes & (np.bincount(node, goes_on)[node] > 1)
    cuts = vertices[:0]
    if twins is not None:
        meters, _ = cKDTree(np.vstack([twins, [_NOWHERE]])).query(network.points[vertices])
        is_shared = np.bincount(deck, meters <= _TOUCH) == 0
        cuts = vertices[(is_apart & is_shared)[deck] & is_inner[vertices]]
        is_apart &= ~is_shared
    nodes = network.node.copy()
    nodes[vertices] = np.where(is_apart, nodes.max() + 1 + np.arange(len(keys)), node)[deck]
    return replace(network, node=nodes).cut_at(cuts)


def join_touching(network: Network, reprojected: bool, progress: Progress = silent) -> Network:
    """An end that lies on another line joins it. If `reprojected`, that line was drawn curved."""
    bow = min(network.lengths.max() ** 2 / _BOW_METERS, _MOST_BOW) * reprojected
    ends = network.ends
    decks = network.node[ends] * (2 * AFLOAT) + network.level[network.line[ends]]
    ends = ends[np.unique(decks, return_index=True)[1]]  # one speaks for all that meet it
    near = approaches(network, ends, network.segments, _TOUCH + bow, progress)
    length = np.diff(network.along)[near.segment]
    slack = _TOUCH + reprojected * 4 * near.share * (1 - near.share) * length**2 / _BOW_METERS
    node = network.node[near.end]
    meets = (node == network.node[near.segment]) | (node == network.node[near.segment + 1])
    near = near.taken((near.meters <= slack) & ~meets)
    if not len(near.end):
        return network
    network, ends, feet = _split_at(network, near)
    return network.merged(ends, feet)


def close_gaps(network: Network, tolerance: float, progress: Progress = silent) -> Network:
    """Join the end of a line to each other line within `tolerance`.

    A dead end joins any line. An end that already meets a line joins only other pieces of the
    network, or the end of an unmarked bridge would drop to the road below.
    """
    if tolerance <= 0:
        return network
    ends, segments = open_parts(network)
    near = approaches(network, ends, segments, tolerance, progress)
    pieces = network.pieces()[network.node]
    is_dead_end = network.degree[network.node[near.end]] == 1
    network, ends, feet = _split_at(
        network, near.taken(is_dead_end | (pieces[near.end] != pieces[near.segment]))
    )
    return network.linked(ends, feet)


def open_parts(network: Network) -> tuple[np.ndarray, np.ndarray]:
    """The ends and the segments of the lines that may be traveled."""
    is_open = network.is_open
    return network.ends[is_open[network.ends]], network.segments[is_open[network.segments]]


def _split_at(network: Network, near: Approaches) -> tuple[Network, np.ndarray, np.ndarray]:
    """The network with a vertex where each end comes nearest, the ends, and those vertices."""
    # Splitting moves every vertex, so the ends are passed through it too.
    segments, shares = network.position_of(near.end)
    network, vertices = network.split(
        np.append(segments, near.segment), np.append(shares, near.share)
    )
    return network, vertices[: len(near.end)], vertices[len(near.end) :]


def split_crossings(network: Network, progress: Progress = silent) -> Network:
    """Lines that cross on one level meet there."""
    found = list(_crossings(network, progress))
    if not found:
        return network
    segments, shares = (np.hstack(each) for each in zip(*found))
    once = np.unique(segments[0] + 1j * segments[1], return_index=True)[1]
    network, vertices = network.split(segments[:, once].ravel(), shares[:, once].ravel())
    return network.merged(*np.split(vertices, 2))


def _crossings(network: Network, progress: Progress) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """In batches: pairs (2, n) of segments, and the share of the way along each."""
    level = network.level[network.line]
    ashore = network.segments[level[network.segments] != AFLOAT]
    if not len(ashore):
        return
    points = network.points
    for pairs in SegmentIndex(network, ashore).neighbors():
        progress(0)
        first, second = pairs = pairs[:, level[pairs[0]] == level[pairs[1]]]
        steps = points[pairs + 1] - points[pairs]
        apart = points[second] - points[first]
        turn = _cross(steps[0], steps[1])
        shares = np.array([_cross(apart, steps[1]), _cross(apart, steps[0])])
        shares /= np.where(np.abs(turn) > 1e-9, turn, np.nan)
        crosses = (np.abs(shares - 0.5) <= 0.5 + 1e-9).all(axis=0)
        for own, other in ((0, 0), (0, 1), (1, 0), (1, 1)):
            crosses &= network.node[first + own] != network.node[second + other]
        if crosses.any():
            yield pairs[:, crosses], shares[:, crosses].clip(0, 1)


def _cross(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]
