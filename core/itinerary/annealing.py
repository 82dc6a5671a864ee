"""The optimizer: short runs of ruin and recreate under annealing, which learn from each other.

The first runs start afresh, to try different parts of the map. Later ones grow longer, and many
start from one of the best results. After each, the good days met so far are put together anew.
Nothing depends on the work allowed, so the search can end at any time.

Acceptance is that of Kirkpatrick, Gelatt and Vecchi (1983), "Optimization by simulated annealing",
Science 220. `moves` and `pool` name the papers behind the other parts.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..stop import Progress, Stop
from .moves import Days, Moves
from .pool import RoutePool
from .reorder import reordered
from .tours import Tours
from .trip import Routes


@dataclass(frozen=True)
class AnnealingTuning:
    #: The work of a search at effort 1: so much for each possible site, up to a ceiling.
    work_per_site: float = 1e5
    most_work: float = 1e7
    #: In typical scores of a visit: the first and last temperature, and how far short of
    #: acceptance an itinerary may fall and still be reordered.
    hot: float = 1.4
    cold: float = 0.15
    near_miss: float = 0.15
    #: The hours of a typical visit cost this share of its score.
    time_cost: float = 0.25
    #: The steps of the first run, and their factor from one run to the next.
    first_steps: int = 180
    growth: float = 1.05
    #: A cold run that only improves a result is shorter by this divisor.
    cold_run_divisor: int = 3
    #: So many runs start afresh, and then this share. The others get a share of the heat.
    fresh_runs: int = 10
    fresh_share: float = 0.4
    reheat: tuple[float, float] = (0.25, 1)
    #: With more visits than this, there is no time to start afresh more than now and then.
    many_visits: int = 100
    #: The results kept. Two are alike if they group this share of their sites in the same way.
    elite: int = 6
    alike: float = 0.85
    #: After each run, the most itineraries drawn from the pool, and the most days in them all.
    recombinations: int = 15
    recombined_days: int = 120
    #: The share of runs that may do without a must-see site for a while, to place it better.
    lenient_share: float = 0.5
    #: The chance that the sites just removed give way to others.
    discourage_chance: float = 0.3


TUNING = AnnealingTuning()


class _Solution(NamedTuple):
    net_value: float
    days: Days


def annealed_routes(
    tours: Tours, first: Routes, rng: np.random.Generator, effort: float, progress: Progress
) -> list[tuple[int, ...]]:
    """The best routes found with some effort, which are never worse than `first`."""
    work = effort * min(TUNING.work_per_site * tours.reach.possible.sum(), TUNING.most_work)

    def done() -> bool:
        progress(tours.work / work)
        return tours.work >= work or tours.stop()

    search = _Search(Moves(tours, rng), first, done)
    search.run()
    return [tour.stops for tour in search.best]


class _Search:
    def __init__(self, moves: Moves, first: Routes, done: Stop) -> None:
        self.moves = moves
        self.tours = tours = moves.tours
        self.done = done
        limits = tours.trip.day_hours
        self.empty = [tours.of(kind, ()) for kind in tours.kinds]
        self.best = [
            moves.trimmed(tours.of(kind, tuple(each))) for kind, each in zip(tours.kinds, first)
        ]
        self.pool = RoutePool(moves)
        visits = max(_visits(self.best), 1)
        self.hour_cost = TUNING.time_cost * tours.typical_score * visits / sum(limits)
        tours.set_hour_cost(self.hour_cost)

    def run(self) -> None:
        elite: list[_Solution] = []
        start = self.best
        heat = 1.0
        runs = 0
        while not self.done():
            scale = _scale(self.best)
            steps = int(TUNING.first_steps * scale * TUNING.growth**runs)
            elite.append(self._anneal(start, steps, heat / scale))
            if self.tours.has_leg_scores:
                self._seek_leg_scores(steps // TUNING.cold_run_divisor)
            child = self._recombined()
            record = max(each.net_value for each in elite)
            if child is not None and child.net_value > record + 1e-9 * self.tours.typical_score:
                steps = TUNING.first_steps // TUNING.cold_run_divisor
                elite.append(self._anneal(child.days, steps, 0))
            elite = _best_unlike(elite)
            runs += 1
            start, heat = self._next_start(elite, runs, scale)

    def _next_start(self, elite: list[_Solution], runs: int, scale: float) -> tuple[Days, float]:
        """An itinerary and a heat. The larger the trip, the more surely it is the best so far."""
        chance = self.moves.chance
        if runs * scale < TUNING.fresh_runs or chance() * scale**2 < TUNING.fresh_share:
            return self._fresh(), 1.0
        chosen = elite[int(chance() ** (2 * scale**2) * len(elite))]
        return chosen.days, self.moves.rng.uniform(*TUNING.reheat)

    def _seek_leg_scores(self, steps: int) -> None:
        """A run in which time is all but free, since a slower order may have better legs."""
        self.tours.set_hour_cost(1e-3 * self.hour_cost)
        self._anneal(self.best, steps, 0, learn=False)
        self.tours.set_hour_cost(self.hour_cost)

    def _fresh(self) -> Days:
        """Each day heads for a site drawn at random."""
        days = list(self.empty)
        for day in range(len(days)):
            self.moves.place(days, day, self.tours.reach.way(self.moves.pick(self.moves.sites)))
        self.moves.recreate(days)
        return days

    def _recombined(self) -> _Solution | None:
        """The best of some itineraries made of days from the pool."""
        found: list[_Solution] = []
        count = min(TUNING.recombinations, TUNING.recombined_days // len(self.empty))
        for days in self.pool.recombinations(self.empty, count):
            if self.done():
                break
            self.moves.recreate(days)
            found.append(self._polished(days))
        return max(found, key=lambda each: each.net_value) if found else None

    def _anneal(self, start: Days, steps: int, heat: float, learn: bool = True) -> _Solution:
        """The best itinerary of one run from hot to cold. If `learn`, its days join the pool."""
        moves = self.moves
        tours = self.tours
        best = current = self._polished(list(start))
        cold = TUNING.cold * tours.typical_score / _scale(start)
        hot = max(heat * TUNING.hot * tours.typical_score, cold)
        near_miss = TUNING.near_miss * tours.typical_score
        lenient = tours.trip.required.any() and moves.chance() < TUNING.lenient_share
        waived = tours.bonus - tours.typical_score if lenient else 0.0

        def merit(days: Days) -> float:
            must_sees = round(sum(tour.value for tour in days) / tours.bonus)
            return sum(map(tours.net_value, days)) - must_sees * waived

        for step in range(steps):
            if self.done():
                break
            temperature = hot * (cold / hot) ** (step / steps)
            threshold = merit(current.days) + temperature * math.log(1 - moves.chance())
            days = list(current.days)
            removed = moves.ruin(days)
            moves.recreate(days, removed if moves.chance() < TUNING.discourage_chance else ())
            tours.work += 40 + 0.3 * _visits(days)
            if days == current.days or merit(days) < threshold - near_miss:
                continue
            trial = self._polished(days)
            if merit(trial.days) >= threshold:
                current = trial
                if learn:
                    self.pool.add(trial.days, trial.net_value)
                if trial.net_value > best.net_value:
                    best = trial
        return best

    def _polished(self, days: Days) -> _Solution:
        """Reorder the days, and fill the room that this makes."""
        self._record(days)
        while not self.done():
            shorter = [reordered(self.tours, tour) for tour in days]
            if shorter == days:
                break
            days = shorter
            self.moves.recreate(days)
            self._record(days)
        return _Solution(sum(map(self.tours.net_value, days)), days)

    def _record(self, days: Days) -> None:
        value, best = (sum(tour.value for tour in each) for each in (days, self.best))
        tie = 1e-13 * best
        if value > best + tie or (value >= best - tie and _hours(days) < _hours(self.best) - 1e-9):
            self.best = list(days)


def _visits(days: Days) -> int:
    return sum(len(tour.stops) for tour in days)


def _scale(days: Days) -> float:
    """1, or how many times larger than `many_visits` an itinerary is."""
    return max(_visits(days) / TUNING.many_visits, 1)


def _hours(days: Days) -> float:
    """What decides a tie: the hours of travel and visits, and with less weight those of waiting."""
    return sum(tour.busy + 0.5 * tour.finish for tour in days)


def _best_unlike(results: list[_Solution]) -> list[_Solution]:
    kept: list[_Solution] = []
    for each in sorted(results, key=lambda each: -each.net_value):
        sets = [set(tour.stops) for tour in each.days]
        shared = (
            sum(max(len(own.intersection(tour.stops)) for tour in other.days) for own in sets)
            for other in kept
        )
        if all(count < TUNING.alike * _visits(each.days) for count in shared):
            kept.append(each)
    return kept[: TUNING.elite]
