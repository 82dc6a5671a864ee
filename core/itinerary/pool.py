"""The good days that a search has met, put together in new ways.

This is the adaptive memory of Rochat and Taillard (1995), "Probabilistic diversification and
intensification in local search for vehicle routing", Journal of Heuristics 1.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_matrix

from .moves import Days, Moves
from .windows import Windows


@dataclass(frozen=True)
class PoolTuning:
    #: The days kept: those of the best itineraries.
    kept: int = 3000
    #: The share of its score that a site loses if two days have it. Not all is lost, since
    #: leaving it out of one frees some time.
    overlap_loss: tuple[float, float] = (0.6, 1)
    #: How often each day is chosen again, given the others.
    passes: int = 3


TUNING = PoolTuning()


class RoutePool:
    def __init__(self, moves: Moves) -> None:
        self._moves = moves
        #: By a day's opening hours and set of sites: the net value of the best itinerary that
        #: had it; and the day's stops, net value and hours.
        self._days: dict[
            tuple[Windows, frozenset[int]], tuple[float, tuple[int, ...], float, float]
        ] = {}

    def add(self, days: Days, net_value: float) -> None:
        for tour in days:
            key = tour.kind.windows, frozenset(tour.stops)
            if key not in self._days or self._days[key][0] < net_value:
                own_value = self._moves.tours.net_value(tour)
                self._days[key] = net_value, tour.stops, own_value, tour.finish

    def recombinations(self, model: Days, count: int) -> Iterator[Days]:
        """Itineraries whose days, one by one, add the most to the others."""
        moves = self._moves
        tours = self._moves.tours
        ranked = sorted(self._days.items(), key=lambda item: -item[1][0])
        self._days = dict(ranked[: TUNING.kept])
        if len(model) < 2 or not self._days:
            return
        _, stops, values, finishes = zip(*self._days.values())
        sites = np.array([site for each in stops for site in each], dtype=int)
        starts = np.cumsum([0, *map(len, stops)])
        scores = csr_matrix((tours.gains[sites], sites, starts), (len(stops), len(tours.gains)))
        own = []
        for tour in model:
            fits = np.array([windows is tour.kind.windows for windows, _ in self._days])
            own.append(np.where(fits & (np.array(finishes) <= tour.limit + 1e-6), values, -np.inf))
        tours.work += 2 * len(stops)
        for _ in range(count):
            order = moves.rng.permutation(len(model)).tolist()
            chosen: list[tuple[int, ...]] = [()] * len(model)
            chosen[order[0]] = moves.pick(stops)
            loss = moves.rng.uniform(*TUNING.overlap_loss)
            for day in (order * TUNING.passes)[1:]:
                taken = np.zeros(len(tours.gains))
                taken[[s for other in order if other != day for s in chosen[other]]] = loss
                chosen[day] = stops[int((own[day] - scores @ taken).argmax())]
                tours.work += 20 + 0.001 * len(sites)
            days = [tours.of(tour.kind, ()) for tour in model]
            for day in order:
                moves.place(days, day, chosen[day])
            yield days
