"""A better order for the stops of one day: reverse a stretch (2-opt), or move one (or-opt)."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from .tours import Tour, Tours

#: Opening hours forbid most changes that would shorten a tour, so only the best few are tried.
_TRIES = 6
_LONGEST_MOVED = 3
#: One call must stay short, so that a run can be canceled.
_MOST_WORK = 30_000


def tidied(tours: Tours, tour: Tour) -> Tour:
    """The tour after every change that makes it worth more and breaks no limit that it kept."""
    first, enough = tour, tours.work + _MOST_WORK
    while tour.tidy is None and len(tour.stops) > 1 and tours.work < enough:
        for stops in _changes(tours, tour):
            other = tours.of(tour.limit, stops)
            allowed = not other.fault or (tour.fault and not tours.timed)
            if allowed and tours.worth(other) > tours.worth(tour):
                tour = other
                break
        else:
            tour.tidy = tour.stops
    first.tidy = tour.tidy
    return tours.of(tour.limit, tour.tidy or tour.stops)


def _changes(tours: Tours, tour: Tour) -> Iterator[tuple[int, ...]]:
    path, stops = tours.path(tour), tour.stops
    costs = tours.hours.take(path, 0).take(path, 1)
    if tours.scenic:
        costs -= tours.trip.leg_scores[np.ix_(path, path)] / tours.hour
    legs, count = costs.diagonal(1), len(stops)
    tours.work += 45 + 0.02 * costs.size
    # Layer 0 reverses stops[i:j]; layer k moves stops[i:i + k] into slot j.
    change = _remembered(count).copy() if count < 128 else _forbidden(count)
    turned = np.concatenate([[0], (costs.diagonal(-1) - legs).cumsum()])
    change[0] += costs[:-1, :-1] + costs[1:, 1:]
    change[0] += (turned[:-1] - legs) - (turned[1:] + legs)[:, None]
    into, onward = costs.T[1:, :-1] - legs, costs[1:, 1:]
    for size in range(1, len(change)):
        starts = count - size + 1
        saved = legs[:starts] + legs[size:] - costs.diagonal(size + 1)
        change[size, :starts] += into[:starts] + onward[size - 1 : count] - saved[:, None]
    flat = change.ravel()
    found = (flat < -1e-9 * tour.limit).nonzero()[0]
    for index in found[flat[found].argsort(kind="stable")[:_TRIES]].tolist():
        size, rest = divmod(index, (count + 1) ** 2)
        i, j = divmod(rest, count + 1)
        if not size:
            yield stops[:i] + stops[i:j][::-1] + stops[j:]
        elif j < i:
            yield stops[:j] + stops[i : i + size] + stops[j:i] + stops[i + size :]
        else:
            yield stops[:i] + stops[i + size : j] + stops[i : i + size] + stops[j:]


def _forbidden(count: int) -> np.ndarray:
    """(layers, slots, slots): infinity for what is no change, and 0 elsewhere."""
    i, j = np.ogrid[: count + 1, : count + 1]
    sizes = range(1, min(_LONGEST_MOVED, count - 1) + 1)
    moves = [(i + size <= count) & ((j < i) | (j > i + size)) for size in sizes]
    return np.where([j > i + 1, *moves], 0, np.inf)


_remembered = lru_cache(maxsize=None)(_forbidden)
