"""The same sites, spread evenly over the days.

It is ruin and recreate, as in `moves`, and accepts what is worse by less than a falling threshold.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .moves import Days, Moves
from .reorder import reordered
from .tours import Tours
from .trip import Routes


@dataclass(frozen=True)
class BalanceTuning:
    steps: int = 4000
    most_work: float = 1e6
    #: This share of the work is done in any case, since the search before may use up all the time.
    least_share: float = 0.1
    #: The most sites that a step takes out.
    most_removed: int = 6
    #: How much worse a step may at first make the imbalance.
    threshold: float = 0.03
    #: The noise in the choice of a site's day, as a share of how full the day is.
    noise: float = 0.3
    #: The norm that stands for the largest share.
    norm: int = 8


TUNING = BalanceTuning()


def balanced_routes(
    tours: Tours, routes: Routes, rng: np.random.Generator
) -> list[tuple[int, ...]]:
    """Lighten the day that uses the largest share of its hours, then the next, and so on."""
    moves = Moves(tours, rng)
    # In the order of stops, time now comes before leg scores.
    tours.set_hour_cost(1e3 * tours.typical_score)
    best = days = [tours.of(kind, tuple(each)) for kind, each in zip(tours.kinds, routes)]
    visited = [site for route in routes for site in route]
    began = tours.work
    for step in range(TUNING.steps if visited and len(days) > 1 else 0):
        spent = max(step / TUNING.steps, (tours.work - began) / TUNING.most_work)
        if spent >= 1 or (spent >= TUNING.least_share and tours.stop()):
            break
        trial = list(days)
        count = moves.pick(range(1, TUNING.most_removed + 1))
        moves.remove(trial, {moves.pick(visited) for _ in range(count)})
        if not _put_back(moves, trial, visited):
            continue
        if _shares(trial) < _shares(best):
            best = trial
        threshold = TUNING.threshold * (1 - spent) ** 2 * moves.chance()
        if _imbalance(trial) < _imbalance(days) + threshold:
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
                options.append((share * (1 + TUNING.noise * moves.chance()), day, longer))
        if not options:
            return False
        _, day, days[day] = min(options)
    for day, tour in enumerate(days):
        if (shorter := reordered(tours, tour)).finish <= tour.finish:
            days[day] = shorter
    return True


def _shares(days: Days) -> list[float]:
    return sorted((round(tour.finish / tour.limit, 9) for tour in days), reverse=True)


def _imbalance(days: Days) -> float:
    """Close to the largest share, but smooth, so that the other days count too."""
    return sum(share**TUNING.norm for share in _shares(days)) ** (1 / TUNING.norm)
