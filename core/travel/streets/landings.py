"""Which roads a place may join, and where it does."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import numpy as np

from ...stop import Progress, silent
from ..paths.links import least_of_each
from ..routed import Attached
from .network import AFLOAT, BOTH, ISLET, LANDING, NO_LANDING, STRAY, Network
from .shores import Shores
from .snapping import SegmentIndex

#: A piece is an island, with roads of its own, if its length times its distance from the larger
#: ones is this many m²: 5 km of road 100 m away, or 500 m of road 1 km away. Else it is a stray.
_ISLAND = 500_000

#: Pieces that come this near, in meters, have a gap between them rather than water.
_NARROWEST_CHANNEL = 50

#: An island with less than this share of the largest one's roads may be a piece that was mapped
#: alone. A place joins it only if it is this many times as near as a larger one.
_ISLET = 0.05
_MUCH_NEARER = 2

#: A place this many meters off a shore counts as on it, as the middle of a coastal cell does.
_JUST_OFFSHORE = 500

#: Where two-way reach covers this much of a piece, the rest is taken for one-way stubs.
_MOSTLY = 0.9

#: Where it covers the greater part, so is any stretch of the rest that is under this many meters.
_GREATER_PART = 0.5
_STUB = 1000


def islands_of(network: Network, progress: Progress = silent) -> np.ndarray:
    """(segments,): the island of each, from 0 for the largest; -1 for a stray piece or a ferry."""
    segments = network.segments
    ashore = network.level[network.line[segments]] != AFLOAT
    pieces = network.pieces(segments[ashore])
    piece = pieces[network.node[segments]]
    length = np.bincount(piece, network.lengths * ashore)
    stops = network.node[np.append(segments[~ashore], segments[~ashore] + 1)]
    has_ferry = np.isin(piece, pieces[stops])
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
            reach = (_ISLAND / length[piece[rows]].clip(1)).clip(_NARROWEST_CHANNEL)
            reach = np.where(has_ferry[rows], reach.clip(max=_JUST_OFFSHORE), reach)
            near = index.comes_within(segments[rows], reach)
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
    has_core = (strong_length > _GREATER_PART * weak_length)[islands + 1]
    if len(rest := np.flatnonzero(is_main & ~strong & has_core)):
        stub = network.pieces(segments[rest])[network.node[segments[rest]]]
        is_main[rest] = np.bincount(stub, network.lengths[rest])[stub] >= _STUB
    is_islet = (weak_length < _ISLET * weak_length.max())[islands + 1]
    most = np.where(is_main, np.where(is_islet, ISLET, LANDING), STRAY)
    landing = network.landing.copy()
    landing[segments] = np.minimum(landing[segments], most)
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

    def __init__(self, network: Network, shores: Shores) -> None:
        self._network = network
        self._shores = shores
        self._landing = network.landing[network.segments]
        if (self._landing == NO_LANDING).all():  # a layer of motorways alone
            self._landing = np.full(len(self._landing), LANDING)

    def _index(self, among: np.ndarray) -> SegmentIndex | None:
        return SegmentIndex(self._network, self._network.segments[among]) if among.any() else None

    @cached_property
    def _indices(self) -> dict[int, SegmentIndex | None]:
        return {each: self._index(self._landing == each) for each in (LANDING, ISLET, STRAY)}

    @cached_property
    def _land(self) -> np.ndarray:
        """(segments,)"""
        segments = self._network.segments
        return self._shores.land_of(self._network.points_at(segments, np.full(len(segments), 0.5)))

    def nearest(self, points: np.ndarray, landing: int, progress: Progress = silent) -> Attached:
        """Points (n, 2) at the nearest segment of one kind, however far."""
        return _nearest(self._indices[landing], points, progress)

    def attach(self, points: np.ndarray, farthest: float, progress: Progress = silent) -> Attached:
        """Points (n, 2) at the nearest main road, or at a stray one if none is near enough."""
        found = self.nearest(points, LANDING, progress)
        other = self.nearest(points, ISLET, progress)
        times = np.where(found.meters > farthest, 1, _MUCH_NEARER)
        _move(found, np.arange(len(points)), other, times * other.meters < found.meters)
        far = np.flatnonzero(found.meters > farthest)
        other = self.nearest(points[far], STRAY, progress)
        _move(found, far, other, other.meters < found.meters[far])
        found.part[found.meters > farthest] = -1
        self._keep_ashore(found, farthest, progress)
        return found

    def _keep_ashore(self, found: Attached, farthest: float, progress: Progress) -> None:
        """Move places from a road across the water to one on their own land, if it has any."""
        rows = self._across_water(found)
        if not len(rows):
            return
        lands = self._shores.land_of(found.points[rows])
        for land in np.unique(lands):
            own = rows[lands == land]
            index = self._index((self._landing >= ISLET) & (self._land == land))
            other = _nearest(index, found.points[own], progress)
            _move(found, own, other, other.meters <= farthest)

    def _across_water(self, found: Attached) -> np.ndarray:
        rows = np.flatnonzero(found.part >= 0)
        if not len(self._shores):
            return rows[:0]
        return rows[self._shores.lie_between(found.points[rows], self._feet(found, rows))]

    def _feet(self, found: Attached, rows: np.ndarray) -> np.ndarray:
        return self._network.points_at(found.part[rows], found.share[rows])

    def trapped(self, found: Attached) -> np.ndarray:
        """The rows of the places that one-way streets keep from most of their roads, or these from
        them."""
        network = self._network
        rows = np.flatnonzero((found.part >= 0) & (network.landing[found.part] >= ISLET))
        if (network.direction == BOTH).all():
            return rows[:0]
        weak = network.pieces()[network.node]
        strong = network.pieces(both_ways=True)[network.node]
        segments = network.segments
        within = network.lengths * (strong[segments] == strong[segments + 1])
        own = np.bincount(strong[segments], within, strong.max() + 1)[strong]
        is_core = own > _GREATER_PART * np.bincount(weak[segments], network.lengths)[weak]
        part = found.part[rows]
        share = found.share[rows]
        is_free = (is_core[part] | (share == 1)) & (is_core[part + 1] | (share == 0))
        return rows[~is_free & np.isin(weak[part], weak[is_core])]

    def marooned(self, found: Attached) -> np.ndarray:
        """The rows of the places that have only a road across the sea to join."""
        rows = self._across_water(found)
        if not len(rows):
            return rows
        lands = self._shores.land_of(self._feet(found, rows))
        return rows[self._shores.meters_to(found.points[rows], lands) > _JUST_OFFSHORE]


def _nearest(index: SegmentIndex | None, points: np.ndarray, progress: Progress) -> Attached:
    if index is None:
        count = len(points)
        return Attached(points, np.full(count, -1), np.zeros(count), np.full(count, np.inf))
    return Attached(points, *index.nearest(points, progress))


def _move(found: Attached, rows: np.ndarray, other: Attached, where: np.ndarray) -> None:
    """Give some `rows` of `found` what `other` has for each, `where` that is better."""
    found.part[rows[where]] = other.part[where]
    found.share[rows[where]] = other.share[where]
    found.meters[rows[where]] = other.meters[where]
