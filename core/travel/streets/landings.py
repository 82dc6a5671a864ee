"""Which roads a place may join, and where it does."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import numpy as np

from ...stop import Progress, silent
from ..paths.links import least_of_each
from ..routed import Attached
from .network import AFLOAT, LANDING, NO_LANDING, STRAY, Network
from .snapping import SegmentIndex

#: A piece is an island, with roads of its own, if its length times its distance from the larger
#: ones is this many m²: 5 km of road 100 m away, or 500 m of road 1 km away. Else it is a stray.
_ISLAND = 500_000

#: Where two-way reach covers this much of a piece, the rest is taken for one-way stubs.
_MOSTLY = 0.9


def islands_of(network: Network, progress: Progress = silent) -> np.ndarray:
    """(segments,): the island of each, from 0 for the largest; -1 for a stray piece or a ferry."""
    segments = network.segments
    ashore = network.level[network.line[segments]] != AFLOAT
    piece = network.pieces(segments[ashore])[network.node[segments]]
    length = np.bincount(piece, network.lengths * ashore)
    islands = np.full(len(segments), -1)
    waiting = ashore
    number = 0
    while waiting.any():
        progress(0)
        largest = piece[waiting][length[piece[waiting]].argmax()]
        own = ashore & (piece == largest)
        islands[own] = number
        number += 1
        waiting = waiting & ~own
        if waiting.any():
            rows = np.flatnonzero(waiting)
            index = SegmentIndex(network, segments[own])
            near = index.comes_within(segments[rows], _ISLAND / length[piece[rows]].clip(1))
            waiting &= ~np.isin(piece, piece[rows[near]])
    return islands


def with_strays(network: Network, islands: np.ndarray) -> Network:
    """The network with all marked as stray but the main open roads of each island."""
    segments = network.segments
    is_open = network.is_open[segments]
    weak, strong = (
        _main_piece(network, network.pieces(segments[is_open], both_ways), islands, is_open)
        for both_ways in (False, True)
    )
    weak_length, strong_length = (
        np.bincount(islands + 1, network.lengths * each) for each in (weak, strong)
    )
    is_main = np.where((strong_length >= _MOSTLY * weak_length)[islands + 1], strong, weak)
    landing = network.landing.copy()
    landing[segments[~is_main]] = landing[segments[~is_main]].clip(max=STRAY)
    return replace(network, landing=landing)


def _main_piece(
    network: Network, pieces: np.ndarray, islands: np.ndarray, is_open: np.ndarray
) -> np.ndarray:
    """(segments,): whether each lies in the piece that has the most road on its island."""
    start, end = (pieces[network.node[network.segments + k]] for k in (0, 1))
    rows = np.flatnonzero(is_open & (islands >= 0) & (start == end))
    keys, group = np.unique(islands[rows] * len(pieces) + start[rows], return_inverse=True)
    longest = least_of_each(keys // len(pieces), -np.bincount(group, network.lengths[rows]))
    result = np.zeros(len(islands), bool)
    result[rows[np.isin(group, longest)]] = True
    return result


class Landings:
    """The segments that places may join, indexed once."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._landing = network.landing[network.segments]
        if (self._landing == NO_LANDING).all():  # a layer of motorways alone
            self._landing = np.full(len(self._landing), LANDING)

    def _index(self, landing: int) -> SegmentIndex | None:
        segments = self._network.segments[self._landing == landing]
        return SegmentIndex(self._network, segments) if len(segments) else None

    @cached_property
    def _indices(self) -> dict[int, SegmentIndex | None]:
        return {landing: self._index(landing) for landing in (LANDING, STRAY)}

    def nearest(self, points: np.ndarray, landing: int, progress: Progress = silent) -> Attached:
        """Points (n, 2) at the nearest segment of one kind, however far."""
        index = self._indices[landing]
        if index is None:
            count = len(points)
            return Attached(points, np.full(count, -1), np.zeros(count), np.full(count, np.inf))
        return Attached(points, *index.nearest(points, progress))

    def attach(self, points: np.ndarray, farthest: float, progress: Progress = silent) -> Attached:
        """Points (n, 2) at the nearest main road, or at a stray one if none is near enough."""
        found = self.nearest(points, LANDING, progress)
        far = np.flatnonzero(found.meters > farthest)
        other = self.nearest(points[far], STRAY, progress)
        nearer = other.meters < found.meters[far]
        found.part[far[nearer]] = other.part[nearer]
        found.share[far[nearer]] = other.share[nearer]
        found.meters[far[nearer]] = other.meters[nearer]
        found.part[found.meters > farthest] = -1
        return found
