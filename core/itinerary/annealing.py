"""The optimizer: short runs of ruin and recreate under annealing, which learn from each other.

The first runs start afresh, to try different parts of the map. Later ones grow longer, and many
start from one of the best results. After each, the good days met so far are put together anew.
Nothing depends on the work allowed, so the search can end at any time.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..stop import Progress, Stop
from .moves import Days, Moves
from .pool import Pool
from .reorder import tidied
from .tours import Tours
from .trip import Routes

#: In units of what a visit is typically worth: the temperatures, and how far short of acceptance
#: an itinerary may fall and still be reordered.
_HOT, _COLD, _NEAR = 1.4, 0.15, 0.15
#: The hours of a typical visit cost this share of its worth.
_TIME_PRICE = 0.25
_FIRST_STEPS, _GROWTH = 180, 1.05
_FRESH_RUNS, _FRESH_SHARE = 10, 0.4
#: With more visits than this, there is no time to start afresh more than now and then.
_MANY_VISITS = 100
_ELITE, _MIXTURES = 6, 15
#: Two itineraries are alike if they group this share of their sites in the same way.
_ALIKE = 0.85


class _Found(NamedTuple):
    worth: float
    days: Days


def annealed_routes(
    tours: Tours, first: Routes, rng: np.random.Generator, work: float, progress: Progress
) -> list[tuple[int, ...]]:
    """The best routes found within an amount of work, which are never worse than `first`."""

    def done() -> bool:
        progress(tours.work / work)
        return tours.work >= work or tours.stop()

    search = _Search(Moves(tours, rng), first, done)
    search.run()
    return [tour.stops for tour in search.best]


class _Search:
    def __init__(self, moves: Moves, first: Routes, done: Stop) -> None:
        self.moves, self.tours, self.done = moves, moves.tours, done
        tours, limits = moves.tours, moves.tours.trip.day_hours
        self.empty = [tours.of(limit, ()) for limit in limits]
        self.best = [moves.trimmed(tours.of(h, tuple(each))) for h, each in zip(limits, first)]
        self.pool = Pool(moves)
        self.hour = _TIME_PRICE * tours.unit * max(_visits(self.best), 1) / sum(limits)
        tours.price_time(self.hour)

    def run(self) -> None:
        moves, runs = self.moves, 0
        elite: list[_Found] = []
        start, heat = self.best, 1.0
        while not self.done():
            size = max(_visits(self.best) / _MANY_VISITS, 1)
            steps = int(_FIRST_STEPS * size * _GROWTH**runs)
            elite.append(self._anneal(start, steps, heat / size))
            if self.tours.scenic:
                self._linger(steps // 3)
            mixed, record = self._mixed(), max(each.worth for each in elite)
            if mixed is not None and mixed.worth > record + 1e-9 * self.tours.unit:
                elite.append(self._anneal(mixed.days, _FIRST_STEPS // 3, 0))
            elite, runs = _best_unlike(elite), runs + 1
            if runs * size < _FRESH_RUNS or moves.chance() * size**2 < _FRESH_SHARE:
                start, heat = self._fresh(), 1.0
            else:
                start = elite[int(moves.chance() ** (2 * size**2) * len(elite))].days
                heat = moves.rng.uniform(0.25, 1)

    def _linger(self, steps: int) -> None:
        """A run in which time is all but free, since a slower order may have better legs."""
        self.tours.price_time(1e-3 * self.hour)
        self._anneal(self.best, steps, 0, learn=False)
        self.tours.price_time(self.hour)

    def _fresh(self) -> Days:
        """Each day heads for a site drawn at random."""
        days = list(self.empty)
        for day in range(len(days)):
            self.moves.place(days, day, self.tours.reach.way(self.moves.pick(self.moves.sites)))
        self.moves.fill(days)
        return days

    def _mixed(self) -> _Found | None:
        found: list[_Found] = []
        for days in self.pool.mixtures(self.empty, min(_MIXTURES, 120 // len(self.empty))):
            if self.done():
                break
            self.moves.fill(days)
            found.append(self._polished(days))
        return max(found, key=lambda each: each.worth) if found else None

    def _anneal(self, start: Days, steps: int, heat: float, learn: bool = True) -> _Found:
        """The best itinerary of one run from hot to cold."""
        moves, tours = self.moves, self.tours
        top = current = self._polished(list(start))
        cold = _COLD * tours.unit / max(_visits(start) / _MANY_VISITS, 1)
        hot = max(heat * _HOT * tours.unit, cold)
        # Half of the runs may do without a must-see site for a while, to find it a better place.
        lenient = tours.trip.required.any() and moves.chance() < 0.5
        waived = tours.bonus - tours.unit if lenient else 0.0

        def merit(days: Days) -> float:
            musts = round(sum(tour.value for tour in days) / tours.bonus)
            return sum(map(tours.worth, days)) - musts * waived

        for step in range(steps):
            if self.done():
                break
            temperature = hot * (cold / hot) ** (step / steps)
            enough = merit(current.days) + temperature * math.log(1 - moves.chance())
            days = list(current.days)
            removed = moves.shake(days)
            moves.fill(days, removed if moves.chance() < 0.3 else ())
            tours.work += 40 + 0.3 * _visits(days)
            if days == current.days or merit(days) < enough - _NEAR * tours.unit:
                continue
            if merit((trial := self._polished(days)).days) >= enough:
                current = trial
                if learn:
                    self.pool.add(trial.days, trial.worth)
                top = trial if trial.worth > top.worth else top
        return top

    def _polished(self, days: Days) -> _Found:
        """Reorder the days, and fill the room that this makes."""
        self._record(days)
        while not self.done() and (tidy := [tidied(self.tours, each) for each in days]) != days:
            self.moves.fill(days := tidy)
            self._record(days)
        return _Found(sum(map(self.tours.worth, days)), days)

    def _record(self, days: Days) -> None:
        value, best = (sum(tour.value for tour in each) for each in (days, self.best))
        tie = 1e-13 * best
        if value > best + tie or (value >= best - tie and _hours(days) < _hours(self.best) - 1e-9):
            self.best = list(days)


def _visits(days: Days) -> int:
    return sum(len(tour.stops) for tour in days)


def _hours(days: Days) -> float:
    """What decides a tie: the hours of travel and visits, and with less weight those of waiting."""
    return sum(tour.busy + 0.5 * tour.finish for tour in days)


def _best_unlike(results: list[_Found]) -> list[_Found]:
    kept: list[_Found] = []
    for each in sorted(results, key=lambda each: -each.worth):
        sets = [set(tour.stops) for tour in each.days]
        shared = (
            sum(max(len(own.intersection(tour.stops)) for tour in other.days) for own in sets)
            for other in kept
        )
        if all(count < _ALIKE * _visits(each.days) for count in shared):
            kept.append(each)
    return kept[:_ELITE]
