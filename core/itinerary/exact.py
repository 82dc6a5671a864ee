"""The best itinerary of a small trip, by dynamic programming over sets of sites.

The states are those of Held and Karp (1962), "A dynamic programming approach to sequencing
problems", Journal of SIAM 10; each keeps the paths that no other dominates.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..stop import Stop
from .reach import Reach
from .schedule import leg_share
from .trip import SLACK, Trip
from .windows import Windows


@dataclass(frozen=True)
class ExactTuning:
    """Past any of these, a trip is left to the annealing."""

    most_sites: int = 14
    #: Partial days made.
    most_paths: int = 150_000
    #: Pairs of a day's set of sites and the set visited before it.
    most_pairs: float = 4e8


TUNING = ExactTuning()


class _Path(NamedTuple):
    clock: float
    km: float
    score: float
    stops: tuple[int, ...]


class _Stage(NamedTuple):
    """The itineraries up to one day. A set of sites is an integer, with a bit for each site."""

    best: np.ndarray  # (sets,): the most value from visiting just these sites
    members: np.ndarray  # (sets,): which of them this day then visits
    routes: dict[int, tuple[int, ...]]  # this day's order, by its set


def exact_routes(trip: Trip, reach: Reach, stop: Stop) -> list[tuple[int, ...]] | None:
    """Of the routes with the most must-see sites, those of most satisfaction, then fewest hours.

    None if the trip is too large for this, or `stop` cuts in.
    """
    sites = np.flatnonzero(reach.possible).tolist()
    if len(sites) > TUNING.most_sites:
        return None
    tours = {}
    for windows in dict.fromkeys(trip.windows):
        found = _tours(trip, reach, windows, sites, stop)
        if (
            found is None
            or (len(found) << len(sites)) * (len(trip.windows) - 1) > TUNING.most_pairs
        ):
            return None
        tours[windows] = found
    best = np.where(np.arange(1 << len(sites)) == 0, 0, -np.inf)
    days = []
    for hours, windows in zip(trip.day_hours, trip.windows):
        day = _next_day(trip, tours[windows], best, hours, stop)
        if day is None:
            return None
        best = day.best
        days.append(day)
    visited = _best_set(trip, sites, best)
    routes = []
    for day in reversed(days):
        members = int(day.members[visited])
        routes.append(day.routes[members])
        visited ^= members
    return routes[::-1]


def _next_day(
    trip: Trip, tours: dict[int, list[_Path]], best: np.ndarray, hours: float, stop: Stop
) -> _Stage | None:
    """Add a day to the best values (sets,) of the days before it. None if `stop` cuts in."""
    # Hours only break ties: they weigh less than a billionth of the best score.
    hour_cost = 1e-9 * max(trip.scores.max(), trip.leg_scores.max(), 1e-9) / sum(trip.day_hours)
    day = _Stage(best.copy(), np.zeros(len(best), int), {0: ()})
    reached = np.flatnonzero(best > -np.inf)
    for members, paths in tours.items():
        if stop():
            return None
        fitting = [each for each in paths if each.clock <= trip.day_start + hours + SLACK]
        if fitting:
            value, day.routes[members] = max(
                (each.score - hour_cost * (each.clock - trip.day_start), each.stops)
                for each in fitting
            )
            before = reached[reached & members == 0]
            # On a tie, the earlier days are the full ones.
            before = before[best[before] + value > day.best[before | members] + 1e-4 * hour_cost]
            day.best[before | members] = best[before] + value
            day.members[before | members] = members
    return day


def _best_set(trip: Trip, sites: list[int], best: np.ndarray) -> int:
    """Of the sets within the budget that have the most must-see sites, the one of most value."""
    has = np.arange(len(best))[:, None] >> np.arange(len(sites)) & 1
    allowed = (best > -np.inf) & (has @ trip.prices[sites] <= trip.budget + SLACK)
    must_sees = np.where(allowed, has @ trip.required[sites], -1)
    return int(np.where(must_sees == must_sees.max(), best, -np.inf).argmax())


def _tours(
    trip: Trip, reach: Reach, windows: Windows, sites: list[int], stop: Stop
) -> dict[int, list[_Path]] | None:
    """For each set of sites, as bits, the whole days through it that no other day betters."""
    latest = trip.day_start + max(trip.day_hours) + SLACK
    limited = trip.max_day_km < np.inf
    legs = {
        (a, b): (trip.hours.item(a, b), trip.km.item(a, b) * limited, trip.leg_scores.item(a, b))
        for a in (trip.start, *sites)
        for b in (*sites, trip.end)
    }
    last_depart = np.minimum(windows.last + trip.durations, latest - reach.hours_left)
    columns = windows.first, trip.durations, last_depart, trip.scores
    site_data = np.column_stack(columns)[sites].tolist()
    tours: dict[int, list[_Path]] = defaultdict(list)
    level = {(0, trip.start): [_Path(trip.day_start, 0.0, 0.0, ())]}
    made = 0
    has_breaks = bool(len(windows.breaks))
    while level:
        longer: dict[tuple[int, int], list[_Path]] = defaultdict(list)
        for (members, here), paths in level.items():
            if made > TUNING.most_paths or stop():
                return None
            for clock, driven, score, stops in paths:
                hours, km, scenery = legs[here, trip.end]
                if stops and clock + hours <= latest and driven + km <= trip.max_day_km + SLACK:
                    total = score + scenery * leg_share(trip, len(stops))
                    _keep(tours[members], _Path(clock + hours, 0.0, total, stops))
                for bit, (site, (opens, stay, last, own)) in enumerate(zip(sites, site_data)):
                    if members >> bit & 1:
                        continue
                    hours, km, scenery = legs[here, site]
                    begin = max(clock + hours, opens)
                    depart = (windows.begin_at(site, begin) if has_breaks else begin) + stay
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
