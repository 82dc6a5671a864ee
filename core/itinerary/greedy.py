"""The published heuristic: always go on to the most attractive site that still fits.

It is that of the Mérida itinerary paper. docs/itineraries.md lists where it departs from it.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .trip import SLACK, Trip


@dataclass(frozen=True)
class GreedyTuning:
    """The paper's numbers. The site with the least weighted sum is next."""

    #: The weights of what a site's score lacks, its hours, the way's, and what the leg's lacks.
    site_score: float = 0.60
    visit_hours: float = 0.09
    travel_hours: float = 0.25
    leg_score: float = 0.06
    #: The scales of scores that those weights assume.
    site_scale: float = 20.0
    leg_scale: float = 10.0


TUNING = GreedyTuning()


def greedy_routes(trip: Trip) -> list[list[int]]:
    """Must-see sites go first whenever one fits, but some may be left out all the same."""
    sites = trip.sites
    site_scores = trip.scores * _rescaling(trip.scores[sites], TUNING.site_scale)
    leg_factor = _rescaling(trip.leg_scores, TUNING.leg_scale)
    own_part = TUNING.site_score * (TUNING.site_scale - site_scores)
    own_part += TUNING.visit_hours * trip.durations
    money = trip.budget - trip.prices[trip.required].sum()
    prices = np.where(trip.required, 0, trip.prices)
    routes: list[list[int]] = []
    for hours, windows in zip(trip.day_hours, trip.windows):
        here = trip.start
        clock = trip.day_start
        km = 0.0
        routes.append([])
        while True:
            begin = windows.begin(clock + trip.hours[here])
            depart = begin + trip.durations
            fits = sites & (begin <= windows.last) & (prices <= money + SLACK)
            fits &= depart + trip.hours[:, trip.end] <= trip.day_start + hours + SLACK
            fits &= km + trip.km[here] + trip.km[:, trip.end] <= trip.max_day_km + SLACK
            if (fits & trip.required).any():
                fits &= trip.required
            if not fits.any():
                break
            # A leg to a site not yet visited is on its first use, so it counts in full.
            leg_part = TUNING.leg_score * (TUNING.leg_scale - trip.leg_scores[here] * leg_factor)
            value = own_part + TUNING.travel_hours * trip.hours[here] + leg_part
            site = int(np.where(fits, value, np.inf).round(9).argmin())
            routes[-1].append(site)
            sites[site] = False
            money -= prices[site]
            clock = depart[site]
            km += trip.km[here, site]
            here = site
    return routes


def _rescaling(scores: np.ndarray, scale: float) -> float:
    """Scores whose best is in the upper half of the paper's scale are taken to be on it."""
    best = float(scores.max(initial=0))
    return 1.0 if best == 0 or scale / 2 < best <= scale else scale / best
