"""A tour checker and an enumeration that share no code with the planner, and trips to try."""

import csv
import itertools
import math
from collections import Counter
from pathlib import Path

import numpy as np

from paretositing.core.itinerary.trip import day_trips, visit_hours

MERIDA = Path(__file__).resolve().parents[2] / "resources" / "samples" / "merida"
EPSILON = 1e-7


def day_hours(trip, day, route):
    """The hours that a route takes, or None if it breaks a limit of that day."""
    if not route:
        return 0
    clock, km, here = trip.day_start, 0, trip.start
    for place in [*route, trip.end]:
        clock, km, here = clock + trip.hours[here, place], km + trip.km[here, place], place
        if place != trip.end:
            clock = max(clock, trip.opens[place]) + trip.durations[place]
            if clock > trip.closes[place] + EPSILON:
                return None
    hours = clock - trip.day_start
    fits = hours <= trip.day_hours[day] + EPSILON and km <= trip.max_day_km + EPSILON
    return hours if fits else None


def satisfaction(trip, routes):
    uses, total = Counter(), 0
    for route in filter(None, routes):
        total += sum(trip.scores[site] for site in route)
        for leg in zip([trip.start, *route], [*route, trip.end]):
            uses[frozenset(leg)] += 1
            total += trip.leg_scores[leg] / math.sqrt(uses[frozenset(leg)])
    return total


def check(trip, itinerary):
    routes = itinerary.routes
    visited = [site for route in routes for site in route]
    assert len(routes) == len(trip.day_hours)
    assert len(set(visited)) == len(visited) and not {trip.start, trip.end} & set(visited)
    assert set(np.flatnonzero(trip.required)) <= set(visited)
    assert sum(trip.prices[site] for site in visited) <= trip.budget + EPSILON
    for number, (route, day) in enumerate(zip(routes, itinerary.days)):
        hours = day_hours(trip, number, route)
        assert hours is not None and abs(hours - day.hours) < EPSILON
        for visit in day.visits:
            assert trip.opens[visit.site] <= visit.arrive
            assert visit.depart <= trip.closes[visit.site] + EPSILON
    assert abs(satisfaction(trip, routes) - itinerary.satisfaction) < EPSILON


def itineraries(trip, day=0, used=frozenset()):
    """Every itinerary that keeps the limits."""
    if day == len(trip.day_hours):
        affordable = sum(trip.prices[site] for site in used) <= trip.budget + EPSILON
        if affordable and set(np.flatnonzero(trip.required)) <= used:
            yield []
        return
    free = [site for site in range(len(trip)) if site not in {*used, trip.start, trip.end}]
    for size in range(len(free) + 1):
        for route in itertools.permutations(free, size):
            if day_hours(trip, day, route) is not None:
                for rest in itineraries(trip, day + 1, used | set(route)):
                    yield [list(route), *rest]


def random_trip(seed, count, must_see=True):
    """Each limit is there or not by chance. Half of the trips break the triangle inequality."""
    rng = np.random.default_rng(seed)

    def maybe(chance=0.5):
        return rng.random() < chance

    points = rng.random((count, 2)) * 2
    hours = np.linalg.norm(points[:, None] - points, axis=2)
    if maybe():
        hours = rng.choice([0, 0.25, 0.5, 1, 2, 5, np.inf], (count, count))
    options = {"end": count - 1 if maybe() else None}
    if maybe():
        opens = rng.uniform(7, 14, count)
        options.update(opens=opens, closes=opens + rng.uniform(1, 7, count))
    if maybe():
        options.update(prices=rng.integers(0, 10, count), budget=rng.integers(5, 30))
    if maybe():
        options.update(km=rng.uniform(1, 30, (count, count)), max_day_km=rng.uniform(30, 80))
    if maybe():
        options.update(leg_scores=rng.uniform(0, 10, (count, count)))
    if must_see and maybe(0.4):
        options.update(required=rng.integers(1, count, 2).tolist())
    days = rng.integers(3, 10, rng.integers(1, 4)).tolist()
    scores, durations = rng.integers(0, 21, count), rng.choice([0, 0.5, 1, 2], count)
    return day_trips(hours, scores, durations, days, **options)


def merida(weighted_visits=False):
    """The paper's example. A place's position is its id less 1."""
    sites, legs = (
        list(csv.DictReader((MERIDA / name).read_text(encoding="utf-8").splitlines()))
        for name in ("sites.csv", "legs.csv")
    )
    hours, scenery = np.zeros((2, len(sites), len(sites)))
    for leg in legs:
        pair = int(leg["from_id"]) - 1, int(leg["to_id"]) - 1
        hours[pair], scenery[pair] = float(leg["minutes"]) / 60, float(leg["score"])
    scores, least, most, stays = (
        np.array([float(site[name]) for site in sites])
        for name in ("score", "min_hours", "max_hours", "hours")
    )
    stays = visit_hours(least, most) if weighted_visits else stays
    return day_trips(hours, scores, stays, [10, 10, 10], leg_scores=scenery)
