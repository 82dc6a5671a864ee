"""A better order for the stops of one day: reverse a stretch (2-opt), or move one (or-opt).

2-opt is from Croes (1958), "A method for solving traveling-salesman problems", Operations Research
6; or-opt from Or's thesis (1976), at Northwestern University.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .tours import Tour, Tours


@dataclass(frozen=True)
class ReorderTuning:
    #: Opening hours forbid most changes that would shorten a tour, so only the best few are tried.
    tries: int = 6
    #: The most stops that or-opt moves together.
    longest_moved: int = 3
    #: One call must stay short, so that a run can be canceled.
    most_work: int = 30_000
    #: For tours with fewer stops than this, the table of possible changes is kept.
    remembered_stops: int = 128


TUNING = ReorderTuning()


def reordered(tours: Tours, tour: Tour) -> Tour:
    """The tour after every change that raises its net value and breaks no limit that it kept."""
    first = tour
    until = tours.work + TUNING.most_work
    while tour.best_order is None and len(tour.stops) > 1 and tours.work < until:
        for stops in _best_changes(tours, tour):
            other = tours.of(tour.kind, stops)
            allowed = not other.fault or (tour.fault and not tours.has_windows)
            if allowed and tours.net_value(other) > tours.net_value(tour):
                tour = other
                break
        else:
            tour.best_order = tour.stops
    first.best_order = tour.best_order
    return tours.of(tour.kind, tour.best_order or tour.stops)


def _best_changes(tours: Tours, tour: Tour) -> Iterator[tuple[int, ...]]:
    """The stops after each of the changes that save most, opening hours aside."""
    stops = tour.stops
    slots = len(stops) + 1
    change = _cost_changes(tours, tour).ravel()
    saving = (change < -1e-9 * tour.limit).nonzero()[0]
    for index in saving[change[saving].argsort(kind="stable")[: TUNING.tries]].tolist():
        size, rest = divmod(index, slots**2)
        i, j = divmod(rest, slots)
        if not size:
            yield stops[:i] + stops[i:j][::-1] + stops[j:]
        elif j < i:
            yield stops[:j] + stops[i : i + size] + stops[j:i] + stops[i + size :]
        else:
            yield stops[:i] + stops[i + size : j] + stops[i : i + size] + stops[j:]


def _cost_changes(tours: Tours, tour: Tour) -> np.ndarray:
    """(layers, i, j), in hours: layer 0 reverses stops[i:j]; layer k moves stops[i:i + k] to j."""
    path = tours.path(tour)
    count = len(tour.stops)
    costs = tours.hours.take(path, 0).take(path, 1)
    if tours.has_leg_scores:
        costs -= tours.trip.leg_scores[np.ix_(path, path)] / tours.hour_cost
    legs = costs.diagonal(1)
    tours.work += 45 + 0.02 * costs.size
    change = _remembered(count).copy() if count < TUNING.remembered_stops else _forbidden(count)
    # A leg may cost more one way than the other.
    turned = np.concatenate([[0], (costs.diagonal(-1) - legs).cumsum()])
    change[0] += costs[:-1, :-1] + costs[1:, 1:]
    change[0] += (turned[:-1] - legs) - (turned[1:] + legs)[:, None]
    into = costs.T[1:, :-1] - legs
    onward = costs[1:, 1:]
    for size in range(1, len(change)):
        starts = count - size + 1
        saved = legs[:starts] + legs[size:] - costs.diagonal(size + 1)
        change[size, :starts] += into[:starts] + onward[size - 1 : count] - saved[:, None]
    return change


def _forbidden(count: int) -> np.ndarray:
    """(layers, slots, slots): infinity for what is no change, and 0 elsewhere."""
    i, j = np.ogrid[: count + 1, : count + 1]
    sizes = range(1, min(TUNING.longest_moved, count - 1) + 1)
    moves = [(i + size <= count) & ((j < i) | (j > i + size)) for size in sizes]
    return np.where([j > i + 1, *moves], 0, np.inf)


_remembered = lru_cache(maxsize=None)(_forbidden)
