"""One day's tour as the search sees it.

A search meets the same tours again and again. So a tour never changes, is made once, and keeps
whatever has been worked out about it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..stop import Stop
from .reach import Reach
from .schedule import leg_share
from .trip import SLACK, Trip
from .windows import Windows


@dataclass(frozen=True)
class TourTuning:
    #: What is remembered is dropped when it takes about this many bytes.
    memory: int = 100_000_000
    #: An hour of waiting costs this share of a busy one, since another visit may yet fill it.
    waiting_cost: float = 0.3
    #: A detour counts as longer by this share of the day, so that a free one has a finite ratio.
    least_detour: float = 1e-3
    #: Up to this many places, matrices are read from lists: quickest, but four times as large.
    listed_places: int = 500


TUNING = TourTuning()


@dataclass(frozen=True, eq=False)
class DayKind:
    """Days of one length and the same opening hours, which so have the same tours."""

    limit: float
    #: In hours since the day's start.
    windows: Windows
    #: For each site: its first and last beginning, its breaks, and its stay, gain and price.
    site_data: list[tuple[Any, ...]]


class Tour:
    __slots__ = (
        *("best_order", "busy", "departs", "fault", "finish", "insertion_ratios"),
        *("insertion_slots", "kind", "km", "limit", "price", "stops", "value"),
    )

    stops: tuple[int, ...]
    kind: DayKind
    #: The hours of its day.
    limit: float
    #: Satisfaction, with the bonus of its must-see sites.
    value: float
    #: Hours of travel and visits, without waiting.
    busy: float
    #: When it leaves the start and each stop, and when it ends, in hours since the day's start.
    departs: list[float]
    finish: float
    km: float
    price: float
    #: 0 if it keeps every limit; or else how many of its first stops are to blame.
    fault: int
    #: (places,): what adding each site gains per hour, or 0; and where the site would go.
    insertion_ratios: Any
    insertion_slots: Any
    #: The same stops in the best order found, once that has been looked for.
    best_order: tuple[int, ...] | None


class Tours:
    """Makes the tours of one trip, and counts the work that goes into them."""

    def __init__(self, trip: Trip, reach: Reach, stop: Stop) -> None:
        self.stop = stop
        self.trip = trip
        self.reach = reach
        possible = reach.possible
        longest = max(trip.day_hours)
        #: A missing leg is one too long for any day, which keeps differences finite.
        self.hours = np.minimum(trip.hours, 4 * longest)
        self.stays = np.where(possible, trip.durations, 0)
        daily = {each: _for_search(each, trip, possible) for each in dict.fromkeys(trip.windows)}
        self.has_windows = any(
            each.first.any() or (each.last + self.stays < longest).any() or len(each.breaks)
            for each in daily.values()
        )
        self.has_leg_scores = bool(trip.leg_scores.any())
        self.has_km_limit = trip.max_day_km < np.inf
        scores = np.where(possible, trip.scores, 0)
        mean_score = scores.sum() / max(np.count_nonzero(scores), 1)
        #: What a visit typically adds to satisfaction.
        self.typical_score = float(mean_score + trip.leg_scores.mean()) or 1.0
        all_scores = scores.sum() + trip.leg_scores.max() * 2 * len(trip)
        #: What a must-see site adds to its score: more than all scores together.
        self.bonus = float(2 * (all_scores + self.typical_score))
        self.gains = scores + self.bonus * trip.required
        #: What an hour costs: enough to prefer the shorter tour, and so to make room.
        self.hour_cost = 0.0
        #: (to, from): a visit and the way on from it.
        self.onward = np.ascontiguousarray(self.hours.T) + self.stays
        self.hour_rows = _rows(self.hours)
        self.km_rows = _rows(trip.km) if self.has_km_limit else []
        self._score_rows = _rows(trip.leg_scores) if self.has_leg_scores else []
        days = list(zip(trip.day_hours, trip.windows))
        kinds = {day: self._kind(day[0], daily[day[1]]) for day in dict.fromkeys(days)}
        #: For each day.
        self.kinds = [kinds[day] for day in days]
        self._places = np.arange(len(trip))
        self._known: dict[tuple[DayKind, tuple[int, ...]], Tour] = {}
        self._bytes = 0
        #: Roughly in microseconds, but the same on every machine. Each step adds its own estimate.
        self.work = 0.0

    def _kind(self, limit: float, windows: Windows) -> DayKind:
        breaks = map(windows.breaks_of, range(len(self.trip)))
        columns = windows.first, windows.last, self.stays, self.gains, self.trip.prices
        first, last, *own = (each.tolist() for each in columns)
        return DayKind(limit, windows, list(zip(first, last, breaks, *own)))

    def set_hour_cost(self, cost: float) -> None:
        """Set what an hour costs, and forget the orders that were best at the old cost."""
        self.hour_cost = cost
        for tour in self._known.values():
            tour.best_order = None

    def of(self, kind: DayKind, stops: tuple[int, ...]) -> Tour:
        tour = self._known.get((kind, stops))
        if tour is None:
            self._bytes += 800 + 16 * len(self._places) + 40 * len(stops)
            if self._bytes > TUNING.memory:
                self._known = {}
                self._bytes = 0
            tour = self._known[kind, stops] = self._made(kind, stops)
        self.work += 4
        return tour

    def _made(self, kind: DayKind, stops: tuple[int, ...]) -> Tour:
        trip = self.trip
        rows = self.hour_rows
        site_data = kind.site_data
        limit = kind.limit
        here = trip.start
        fault = 0
        departs = [0.0]
        clock = waited = value = price = km = 0.0
        for site in stops:
            opens, last, breaks, stay, gain, cost = site_data[site]
            clock += rows[here][site]
            if clock < opens:
                waited += opens - clock
                clock = opens
            for after, until in breaks:
                if after < clock < until:
                    waited += until - clock
                    clock = until
            if clock > last and not fault:
                fault = len(departs)
            clock += stay
            value += gain
            price += cost
            departs.append(clock)
            here = site
        if stops:
            clock += rows[here][trip.end]
            if self.has_km_limit:
                km = sum(self._along(self.km_rows, stops))
            if self.has_leg_scores:
                *legs, back = self._along(self._score_rows, stops)
                value += sum(legs) + back * leg_share(trip, len(stops))
        if clock > limit + SLACK or km > trip.max_day_km + SLACK:
            fault = fault or len(stops)
        tour = Tour()
        tour.stops = stops
        tour.kind = kind
        tour.limit = limit
        tour.value = value
        tour.busy = clock - waited
        tour.departs = departs
        tour.finish = clock
        tour.km = km
        tour.price = price
        tour.fault = fault
        tour.insertion_ratios = None
        tour.insertion_slots = None
        tour.best_order = None
        self.work += 3 + 0.3 * len(stops)
        return tour

    def _along(self, rows: Sequence[Any], stops: tuple[int, ...]) -> list[float]:
        return [rows[a][b] for a, b in zip((self.trip.start, *stops), (*stops, self.trip.end))]

    def path(self, tour: Tour) -> np.ndarray:
        return np.array((self.trip.start, *tour.stops, self.trip.end))

    def net_value(self, tour: Tour) -> float:
        return tour.value - self.hour_cost * tour.busy

    def inserted(self, tour: Tour, site: int, slot: int) -> Tour:
        return self.of(tour.kind, (*tour.stops[:slot], site, *tour.stops[slot:]))

    def insertion_ratios(self, tour: Tour) -> np.ndarray:
        """Fill in `insertion_ratios` and `insertion_slots` of a tour that has no fault."""
        if tour.insertion_ratios is not None:
            return tour.insertion_ratios
        path = self.path(tour)
        before, after = path[:-1], path[1:]
        # Arrays are (slots, places).
        there = self.hours.take(before, 0)
        onward = self.onward.take(after, 0)
        added = there + onward
        if tour.stops:
            added -= self.hours[before, after][:, None]
        spare = tour.limit + SLACK - tour.finish
        least_detour = TUNING.least_detour * tour.limit
        extras = self.has_windows + 2 * (self.has_km_limit + self.has_leg_scores)
        self.work += 15 + 0.004 * added.size * (1 + extras)
        if not extras:  # the quickest slot is then the best
            slots = added.argmin(axis=0)
            least = added[slots, self._places]
            ratios = self.gains * (least <= spare) / (np.maximum(least, 0) + least_detour)
        else:
            if self.has_windows:
                fits, waiting = self._within_windows(tour, there, onward)
                added += TUNING.waiting_cost * waiting
            else:
                fits = added <= spare
            if self.has_km_limit:
                km = _detours(self.trip.km, path)
                fits &= km <= self.trip.max_day_km + SLACK - tour.km
                added += km * (tour.limit / (self.trip.max_day_km + SLACK))
            gains = self.gains
            if self.has_leg_scores:
                gains = gains + _detours(self.trip.leg_scores, path)
            by_slot = fits * gains / (np.maximum(added, 0) + least_detour)
            slots = by_slot.argmax(axis=0)
            ratios = by_slot[slots, self._places]
            self.work += 15
        tour.insertion_slots = slots
        tour.insertion_ratios = ratios
        return ratios

    def _within_windows(
        self, tour: Tour, there: np.ndarray, onward: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """(slots, places) twice: whether an insertion keeps all opening hours, and its waiting."""
        reached = there + np.array(tour.departs)[:, None]
        arrive = tour.kind.windows.begin(reached)
        fits = (arrive <= tour.kind.windows.last) & (arrive + onward <= self._latest(tour)[:, None])
        return fits, arrive - reached

    def _latest(self, tour: Tour) -> np.ndarray:
        """The latest arrival at each stop, and at the end, that keeps the rest on time."""
        clock = tour.limit + SLACK
        following = self.trip.end
        result = [clock]
        for site in reversed(tour.stops):
            _, last, breaks, stay, _, _ = tour.kind.site_data[site]
            clock -= stay + self.hour_rows[site][following]
            if last < clock:
                clock = last
            for after, until in breaks:
                if after < clock < until:
                    clock = after
            result.append(clock)
            following = site
        return np.array(result[::-1])


def _for_search(windows: Windows, trip: Trip, possible: np.ndarray) -> Windows:
    """From the day's start, and always open where a site is ruled out anyway."""
    own = windows.shifted(-trip.day_start)
    # A site that is closed is so by more than any day, which keeps differences finite.
    last = np.maximum(own.last, -4 * max(trip.day_hours))
    first = np.where(possible, np.maximum(own.first, 0), 0)
    return Windows(first, np.where(possible, last, np.inf), own.breaks)


def _detours(matrix: np.ndarray, path: np.ndarray) -> np.ndarray:
    """(slots, places): how much a sum over legs grows with each place in each slot."""
    result = matrix[path[:-1]] + matrix.T[path[1:]]
    return result - matrix[path[:-1], path[1:]][:, None] if len(path) > 2 else result


def _rows(matrix: np.ndarray) -> Sequence[Any]:
    """A matrix for reading one number at a time."""
    if len(matrix) <= TUNING.listed_places:
        return matrix.tolist()
    return [row.data for row in np.ascontiguousarray(matrix)]
