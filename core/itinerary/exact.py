"""The best itinerary of a small trip, by dynamic programming over sets of sites."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ..stop import Stop
from .reach import Reach
from .schedule import leg_share
from .trip import SLACK, Trip

_MOST_SITES, _MOST_PATHS, _MOST_STEPS = 14, 150_000, 4e8


class _Path(NamedTuple):
    clock: float
    km: float
    score: float
    stops: tuple[int, ...]


def exact_routes(trip: Trip, reach: Reach, stop: Stop) -> list[tuple[int, ...]] | None:
    """Of the routes with the most must-see sites, those of most satisfaction, then fewest hours.

    None if the trip is too large for this, or `stop` cuts in.
    """
    sites = np.flatnonzero(reach.possible).tolist()
    tours = _tours(trip, reach, sites, stop) if len(sites) <= _MOST_SITES else None
    if tours is None or (len(tours) << len(sites)) * (len(trip.day_hours) - 1) > _MOST_STEPS:
        return None
    sets = np.arange(1 << len(sites))
    # Hours only break ties: they weigh less than a billionth of the best score.
    hour = 1e-9 * max(trip.scores.max(), trip.leg_scores.max(), 1e-9) / sum(trip.day_hours)
    best = np.where(sets == 0, 0, -np.inf)  # by the set of sites visited so far
    days = []
    for hours in trip.day_hours:
        after, chosen, routes = best.copy(), np.zeros_like(sets), {0: tuple(sites[:0])}
        reached = np.flatnonzero(best > -np.inf)
        for members, paths in tours.items():
            if stop():
                return None
            fitting = [each for each in paths if each.clock <= trip.day_start + hours + SLACK]
            if fitting:
                worth, routes[members] = max(
                    (each.score - hour * (each.clock - trip.day_start), each.stops)
                    for each in fitting
                )
                before = reached[reached & members == 0]
                # On a tie, the earlier days are the full ones.
                before = before[best[before] + worth > after[before | members] + 1e-4 * hour]
                after[before | members], chosen[before | members] = best[before] + worth, members
        best = after
        days.append((chosen, routes))
    has = sets[:, None] >> np.arange(len(sites)) & 1
    allowed = (best > -np.inf) & (has @ trip.prices[sites] <= trip.budget + SLACK)
    musts = np.where(allowed, has @ trip.required[sites], -1)
    visited = int(np.where(musts == musts.max(), best, -np.inf).argmax())
    result = []
    for chosen, routes in reversed(days):
        result.append(routes[int(chosen[visited])])
        visited ^= int(chosen[visited])
    return result[::-1]


def _tours(trip: Trip, reach: Reach, sites: list[int], stop: Stop) -> dict[int, list[_Path]] | None:
    """For each set of sites, as bits, the whole days through it that no other day betters."""
    latest = trip.day_start + max(trip.day_hours) + SLACK
    limited = trip.max_day_km < np.inf
    legs = {
        (a, b): (trip.hours.item(a, b), trip.km.item(a, b) * limited, trip.leg_scores.item(a, b))
        for a in (trip.start, *sites)
        for b in (*sites, trip.end)
    }
    last_depart = np.minimum(trip.closes + SLACK, latest - reach.hours_left)
    facts = np.column_stack([trip.opens, trip.durations, last_depart, trip.scores])[sites].tolist()
    tours: dict[int, list[_Path]] = defaultdict(list)
    level = {(0, trip.start): [_Path(trip.day_start, 0.0, 0.0, ())]}
    made = 0
    while level:
        longer: dict[tuple[int, int], list[_Path]] = defaultdict(list)
        for (members, here), paths in level.items():
            if made > _MOST_PATHS or stop():
                return None
            for clock, driven, score, stops in paths:
                hours, km, scenery = legs[here, trip.end]
                if stops and clock + hours <= latest and driven + km <= trip.max_day_km + SLACK:
                    total = score + scenery * leg_share(trip, len(stops))
                    _keep(tours[members], _Path(clock + hours, 0.0, total, stops))
                for bit, (site, (opens, stay, last, own)) in enumerate(zip(sites, facts)):
                    if members >> bit & 1:
                        continue
                    hours, km, scenery = legs[here, site]
                    depart = max(clock + hours, opens) + stay
                    if depart <= last and driven + km <= trip.max_day_km + SLACK:
                        path = _Path(depart, driven + km, score + scenery + own, (*stops, site))
                        _keep(longer[members | 1 << bit, site], path)
                        made += 1
        level = longer
    return tours


def _keep(paths: list[_Path], new: _Path) -> None:
    """Add a path to those that no other dominates."""

    def dominates(a: _Path, b: _Path) -> bool:
        return a.clock <= b.clock and a.km <= b.km and a.score >= b.score - 1e-13 * b.score

    if not any(dominates(path, new) for path in paths):
        paths[:] = [*(path for path in paths if not dominates(new, path)), new]
