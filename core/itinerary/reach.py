"""Which sites no itinerary can include, and why."""

from __future__ import annotations

from enum import Enum

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from ..messages import tr
from .schedule import Itinerary
from .trip import SLACK, Trip


class Reason(Enum):
    UNREACHABLE = 0
    TOO_LONG = 1
    TOO_FAR = 2
    CLOSED = 3
    TOO_DEAR = 4
    NO_GAIN = 5
    NO_ROOM = 6

    @property
    def code(self) -> str:
        """One of four fixed words, for filters and models."""
        codes = "unreachable", "too long", "too long", "closed", "no room", "no room", "no room"
        return codes[self.value]

    @property
    def text(self) -> str:
        return (
            tr("There is no way there, or no way on from it"),
            tr("The way and the visit take longer than any day"),
            tr("The way is longer than the daily distance limit"),
            tr("It is not open long enough at a time that can be reached"),
            tr("Its price alone is over the budget"),
            tr("It has no score"),
            tr("The time, distance or money went to other sites"),
        )[self.value]


class Reach:
    """The quickest ways to and from each site.

    They may lead through visits to other sites, since a table's direct leg can be slower than a
    detour, or missing.
    """

    def __init__(self, trip: Trip) -> None:
        self._trip = trip
        stays = np.where(trip.sites, trip.durations, 0)
        ahead, self._before = _shortest(trip, trip.hours + stays[:, None], trip.start)
        behind, self._after = _shortest(trip, trip.hours.T + stays[:, None], trip.end)
        #: (places,): the least hours from the end of a visit to the end of the day.
        self.hours_left = behind
        km = np.zeros(len(trip))
        if trip.max_day_km < np.inf:
            legs = np.where(np.isinf(trip.hours), np.inf, trip.km)
            km = _shortest(trip, legs, trip.start)[0] + _shortest(trip, legs.T, trip.end)[0]
        longest = max(trip.day_hours) + SLACK
        visitable = np.zeros(len(trip), dtype=bool)
        for hours, windows in zip(trip.day_hours, trip.windows):
            begin = windows.begin(trip.day_start + ahead)
            back = begin + trip.durations + behind
            visitable |= (begin <= windows.last) & (back <= trip.day_start + hours + SLACK)
        ruled_out = {
            Reason.UNREACHABLE: np.isinf(ahead + behind),
            Reason.TOO_LONG: ahead + trip.durations + behind > longest,
            Reason.TOO_FAR: km > trip.max_day_km + SLACK,
            Reason.CLOSED: ~visitable,
            Reason.TOO_DEAR: trip.prices > trip.budget + SLACK,
        }
        #: The sites that are proved impossible, each with the first reason that applies.
        self.obstacles: dict[int, Reason] = {}
        for reason, places in ruled_out.items():
            for site in np.flatnonzero(places & trip.sites).tolist():
                self.obstacles.setdefault(site, reason)
        #: (places,): the other sites.
        self.possible = trip.sites
        self.possible[list(self.obstacles)] = False

    def way(self, site: int) -> tuple[int, ...]:
        """The visits of the quickest day that has a possible site, closing times aside."""
        stops = [site]
        while (place := int(self._before[stops[0]])) != self._trip.start:
            stops.insert(0, place)
        while (place := int(self._after[stops[-1]])) != self._trip.end:
            stops.append(place)
        return tuple(stop for stop in dict.fromkeys(stops) if self.possible[stop])


def left_out(trip: Trip, itinerary: Itinerary) -> dict[int, Reason]:
    """Why each site that an itinerary does not visit is missing from it."""
    obstacles = Reach(trip).obstacles
    unvisited = trip.sites
    unvisited[[site for route in itinerary.routes for site in route]] = False
    return {
        site: obstacles.get(site, Reason.NO_ROOM if trip.scores[site] else Reason.NO_GAIN)
        for site in np.flatnonzero(unvisited).tolist()
    }


def _shortest(trip: Trip, costs: np.ndarray, origin: int) -> tuple[np.ndarray, np.ndarray]:
    """The least cost to each place by way of sites alone, and the place before it."""
    passable = trip.sites
    passable[origin] = True
    exists = np.isfinite(costs) & passable[:, None]
    # Built from its parts, the matrix keeps the legs that cost nothing.
    starts = np.concatenate([[0], exists.sum(axis=1).cumsum()]).astype(np.int32)
    graph = csr_matrix((costs[exists], exists.nonzero()[1].astype(np.int32), starts), costs.shape)
    return dijkstra(graph, indices=origin, return_predecessors=True)
