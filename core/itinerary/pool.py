"""The good days that a search has met, put together in new ways."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_matrix

from .moves import Days, Moves

_KEPT = 3000


class Pool:
    def __init__(self, moves: Moves) -> None:
        self._moves = moves
        #: By a day's set of sites: the worth of the best itinerary that had it, and the day.
        self._days: dict[frozenset[int], tuple[float, tuple[int, ...], float, float]] = {}

    def add(self, days: Days, worth: float) -> None:
        for tour in days:
            key = frozenset(tour.stops)
            if key not in self._days or self._days[key][0] < worth:
                self._days[key] = worth, tour.stops, self._moves.tours.worth(tour), tour.finish

    def mixtures(self, model: Days, count: int) -> Iterator[Days]:
        """Itineraries whose days, one by one, add the most to the others."""
        moves, tours = self._moves, self._moves.tours
        self._days = dict(sorted(self._days.items(), key=lambda item: -item[1][0])[:_KEPT])
        if len(model) < 2 or not self._days:
            return
        _, stops, worths, finishes = zip(*self._days.values())
        sites = np.array([site for each in stops for site in each], dtype=int)
        starts = np.cumsum([0, *map(len, stops)])
        scores = csr_matrix((tours.gains[sites], sites, starts), (len(stops), len(tours.gains)))
        own = [np.where(np.array(finishes) <= tour.limit + 1e-6, worths, -np.inf) for tour in model]
        tours.work += 2 * len(stops)
        for _ in range(count):
            order = moves.rng.permutation(len(model)).tolist()
            chosen: list[tuple[int, ...]] = [()] * len(model)
            chosen[order[0]] = moves.pick(stops)
            # A site that two days share is not all lost: leaving it out of one frees some time.
            loss = moves.rng.uniform(0.6, 1)
            for day in (order * 3)[1:]:
                taken = np.zeros(len(tours.gains))
                taken[[s for other in order if other != day for s in chosen[other]]] = loss
                chosen[day] = stops[int((own[day] - scores @ taken).argmax())]
                tours.work += 20 + 0.001 * len(sites)
            days = [tours.of(tour.limit, ()) for tour in model]
            for day in order:
                moves.place(days, day, chosen[day])
            yield days
