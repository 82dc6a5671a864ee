"""Routes as a timetable, with the satisfaction that they give."""

from __future__ import annotations

import math
from dataclasses import dataclass

from .trip import Routes, Trip
from .windows import Windows


@dataclass(frozen=True)
class Leg:
    origin: int
    destination: int
    hours: float
    km: float
    #: What this use of the leg adds to satisfaction.
    score: float


@dataclass(frozen=True)
class Visit:
    """Times are hours since midnight. The visit begins at `arrive`, after `wait` spare hours."""

    site: int
    wait: float
    arrive: float
    depart: float
    score: float
    price: float


@dataclass(frozen=True)
class Day:
    """One leg leads to each visit, and one more to the end. A day without visits has no legs."""

    visits: tuple[Visit, ...]
    legs: tuple[Leg, ...]
    leave: float
    finish: float

    @property
    def hours(self) -> float:
        return self.finish - self.leave

    @property
    def km(self) -> float:
        return sum(leg.km for leg in self.legs)

    @property
    def price(self) -> float:
        return sum(visit.price for visit in self.visits)

    @property
    def score(self) -> float:
        return sum(visit.score for visit in self.visits) + sum(leg.score for leg in self.legs)


@dataclass(frozen=True)
class Itinerary:
    """The timetable that `plan_trip` found.

    Attributes
    ----------
    days : tuple of Day
        Each has its `visits` and `legs`, the times `leave` and `finish`, and the totals `hours`,
        `km`, `price` and `score`. Times are hours since midnight.
    optimal : bool
        Whether it is proved that no itinerary gives more satisfaction.
    satisfaction : float
        The scores of all visits and legs.
    routes : list of list of int
        The sites of each day, in order, without the start and the end.

    Examples
    --------
    >>> from paretositing import core
    >>> itinerary = core.plan_trip(core.day_trips([[0, 1], [1, 0]], 5, 2, [8], opens=11))
    >>> visit = itinerary.days[0].visits[0]
    >>> visit.wait, visit.arrive, visit.depart, itinerary.days[0].finish
    (1.0, 11.0, 13.0, 14.0)
    """

    days: tuple[Day, ...]
    optimal: bool = False

    @property
    def satisfaction(self) -> float:
        return float(sum(day.score for day in self.days))

    @property
    def routes(self) -> list[list[int]]:
        return [[visit.site for visit in day.visits] for day in self.days]


#: A leg's score is divided by √n on its n-th use. As no site is visited twice, the only leg that
#: is ever used again is the way back from a day's single visit.
SECOND_USE = 1 / math.sqrt(2)


def leg_share(trip: Trip, visits: int) -> float:
    """The share of its score that the last leg of a day with this many visits gives."""
    return SECOND_USE if visits == 1 and trip.start == trip.end else 1.0


def schedule(trip: Trip, routes: Routes, optimal: bool = False) -> Itinerary:
    """The timetable of routes that visit no site twice. The trip's limits are not checked."""
    return Itinerary(
        tuple(
            _day(trip, list(map(int, route)), windows)
            for route, windows in zip(routes, trip.windows)
        ),
        optimal,
    )


def _day(trip: Trip, route: list[int], windows: Windows) -> Day:
    clock = trip.day_start
    if not route:
        return Day((), (), clock, clock)
    pairs = list(zip([trip.start, *route], [*route, trip.end]))
    shares = [1.0] * len(route) + [leg_share(trip, len(route))]
    legs = [
        Leg(*pair, trip.hours.item(pair), trip.km.item(pair), trip.leg_scores.item(pair) * share)
        for pair, share in zip(pairs, shares)
    ]
    visits = []
    for site, leg in zip(route, legs):
        reached = clock + leg.hours
        arrive = windows.begin_at(site, reached)
        clock = arrive + trip.durations.item(site)
        score = trip.scores.item(site)
        price = trip.prices.item(site)
        visits.append(Visit(site, arrive - reached, arrive, clock, score, price))
    return Day(tuple(visits), tuple(legs), trip.day_start, clock + legs[-1].hours)
