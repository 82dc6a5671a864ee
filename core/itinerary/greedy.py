"""The published heuristic: always go on to the most attractive site that still fits."""

from __future__ import annotations

import numpy as np

from .trip import SLACK, Trip

#: The scales that the paper's coefficients assume.
_SITE_SCALE, _LEG_SCALE = 20.0, 10.0


def greedy_routes(trip: Trip) -> list[list[int]]:
    """Must-see sites go first whenever one fits, but some may be left out all the same."""
    sites = trip.sites
    site_scores = trip.scores * _rescaling(trip.scores[sites], _SITE_SCALE)
    leg_factor = _rescaling(trip.leg_scores, _LEG_SCALE)
    own_part = 0.60 * (_SITE_SCALE - site_scores) + 0.09 * trip.durations
    money = trip.budget - trip.prices[trip.required].sum()
    prices = np.where(trip.required, 0, trip.prices)
    routes: list[list[int]] = []
    for hours in trip.day_hours:
        here, clock, km = trip.start, trip.day_start, 0.0
        routes.append([])
        while True:
            depart = np.maximum(clock + trip.hours[here], trip.opens) + trip.durations
            fits = sites & (depart <= trip.closes + SLACK) & (prices <= money + SLACK)
            fits &= depart + trip.hours[:, trip.end] <= trip.day_start + hours + SLACK
            fits &= km + trip.km[here] + trip.km[:, trip.end] <= trip.max_day_km + SLACK
            if (fits & trip.required).any():
                fits &= trip.required
            if not fits.any():
                break
            # A leg to a site not yet visited is on its first use, so it counts in full.
            leg_part = 0.06 * (_LEG_SCALE - trip.leg_scores[here] * leg_factor)
            value = own_part + 0.25 * trip.hours[here] + leg_part
            site = int(np.where(fits, value, np.inf).round(9).argmin())
            routes[-1].append(site)
            sites[site] = False
            money -= prices[site]
            here, clock, km = site, depart[site], km + trip.km[here, site]
    return routes


def _rescaling(scores: np.ndarray, scale: float) -> float:
    """Scores whose best is in the upper half of the paper's scale are taken to be on it."""
    best = float(scores.max(initial=0))
    return 1.0 if best == 0 or scale / 2 < best <= scale else scale / best
