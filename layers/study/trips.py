"""The two figures that people think in: the mean trip, and the share within a radius."""

from __future__ import annotations

import math

import numpy as np

from ...core.service import Allocation

MEAN, COVER = "mean_dist", "cover_pct"

#: The objective that each is another way to say.
RESTATES = {MEAN: "travel", COVER: "covered"}


def trips_of(allocation: Allocation) -> np.ndarray:
    """(places,): the travel of each, or NaN where it is not served."""
    served = (allocation.center >= 0) & np.isfinite(allocation.distance)
    return np.where(served, allocation.distance, np.nan)


def mean_trip(trips: np.ndarray, weights: np.ndarray) -> float:
    """Of those who are served; infinite if nobody is."""
    served = ~np.isnan(trips)
    total = weights[served].sum()
    return float((trips[served] * weights[served]).sum() / total) if total else math.inf


def within(trips: np.ndarray, weights: np.ndarray, limit: float) -> float:
    return float(weights[np.nan_to_num(trips, nan=np.inf) <= limit].sum())


def percent(part: float, whole: float) -> float:
    return 100 * (part / whole) if whole else 0.0


def trip_figures(allocation: Allocation, weights: np.ndarray, radius: float) -> dict[str, float]:
    trips = trips_of(allocation)
    figures = {MEAN: mean_trip(trips, weights)}
    if radius < math.inf:
        figures[COVER] = percent(within(trips, weights, radius), float(weights.sum()))
    return figures
