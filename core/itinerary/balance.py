"""The same sites, spread evenly over the days."""

from __future__ import annotations

import numpy as np

from .moves import Days, Moves
from .reorder import tidied
from .tours import Tours
from .trip import Routes

_STEPS, _MOST_WORK = 4000, 1e6

#: This share of the work is done in any case, since the search before it may use up all the time.
_LEAST_SHARE = 0.1


def balanced_routes(
    tours: Tours, routes: Routes, rng: np.random.Generator
) -> list[tuple[int, ...]]:
    """Lighten the day that uses the largest share of its hours, then the next, and so on."""
    moves = Moves(tours, rng)
    tours.price_time(1e3 * tours.unit)  # in the order of stops, time now comes before scenery
    best = days = [tours.of(h, tuple(each)) for h, each in zip(tours.trip.day_hours, routes)]
    visited = [site for route in routes for site in route]
    began = tours.work
    for step in range(_STEPS if visited and len(days) > 1 else 0):
        spent = max(step / _STEPS, (tours.work - began) / _MOST_WORK)
        if spent >= 1 or (spent >= _LEAST_SHARE and tours.stop()):
            break
        trial = list(days)
        moves.remove(trial, {moves.pick(visited) for _ in range(moves.pick(range(1, 7)))})
        if not _put_back(moves, trial, visited):
            continue
        if _shares(trial) < _shares(best):
            best = trial
        if _strain(trial) < _strain(days) + 0.03 * (1 - spent) ** 2 * moves.chance():
            days = trial
    return [tour.stops for tour in best]


def _put_back(moves: Moves, days: Days, sites: list[int]) -> bool:
    """Give each missing site to the day that is lightest with it. False if one fits nowhere."""
    tours = moves.tours
    missing = sorted(set(sites).difference(*(tour.stops for tour in days)))
    for site in moves.rng.permutation(missing).tolist():
        options = []
        for day, tour in enumerate(days):
            longer = tours.inserted(tour, site, moves.slot(tour, site))
            if not longer.fault:
                share = longer.finish / longer.limit
                options.append((share * (1 + 0.3 * moves.chance()), day, longer))
        if not options:
            return False
        _, day, days[day] = min(options)
    for day, tour in enumerate(days):
        if (tidy := tidied(tours, tour)).finish <= tour.finish:
            days[day] = tidy
    return True


def _shares(days: Days) -> list[float]:
    return sorted((round(tour.finish / tour.limit, 9) for tour in days), reverse=True)


def _strain(days: Days) -> float:
    """Close to the largest share, but smooth, so that the other days count too."""
    return sum(share**8 for share in _shares(days)) ** (1 / 8)
