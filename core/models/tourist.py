"""Tourist centers: what they cost to build, and how well they serve the sites around them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import InputError
from ..messages import tr
from ..objectives import Additive, LinearDecay
from ..problem import Problem, amounts
from ..travel.base import Travel

#: The weight of relevance, against preference, in a site's value.
HOSPITALITY_WEIGHT = 0.5
VISIT_WEIGHT = 0.3
OTHER_WEIGHT = 0.8


@dataclass(frozen=True, eq=False)
class Sites:
    """One value for all sites, or one for each. Ratings run from 0 to 10."""

    relevance: float | np.ndarray = 5.0
    preference: float | np.ndarray = 5.0
    relevance_weight: float | np.ndarray = VISIT_WEIGHT
    activity_cost: float | np.ndarray = 20.0


@dataclass(frozen=True, eq=False)
class TouristCosts:
    """Illustrative prices. Land price and floor area may be given for each candidate."""

    land_price: float | np.ndarray = 100.0
    floor_area: float | np.ndarray = 500.0
    building: float = 80_000.0
    engineering: float = 10_000.0
    equipment: float = 20_000.0
    travel_price: float = 0.25
    activity_rate: float = 0.0


def tourist_centers(
    sites: Sites,
    travel: Travel,
    costs: TouristCosts | None = None,
    *,
    max_centers: int = 7,
    radius: float = 50.0,
    decay: float = 0.0,
    **limits: Any,
) -> Problem:
    """The four-objective problem. `limits` are further fields of `Problem`, such as `existing`."""
    costs = costs or TouristCosts()
    n, m = travel.shape
    weight = amounts(sites.relevance_weight, m, "relevance_weight")
    if not 0 <= decay <= 1 or (weight > 1).any():
        raise InputError(tr("DECAY and the category weights must be between 0 and 1."))
    value = weight * amounts(sites.relevance, m, "relevance")
    value += (1 - weight) * amounts(sites.preference, m, "preference")
    install = amounts(costs.floor_area, n, "floor_area")
    install *= amounts(costs.land_price, n, "land_price")
    install += amounts(costs.building + costs.engineering + costs.equipment, n, "building")
    objectives = (
        Additive("install", tr("Installation cost"), per_center=install),
        Additive(
            "transport", tr("Transport cost"), rate=amounts(costs.travel_price, m, "travel_price")
        ),
        Additive(
            "activity",
            tr("Activity cost"),
            flat=amounts(sites.activity_cost, m, "activity_cost"),
            rate=amounts(costs.activity_rate, m, "activity_rate"),
        ),
        Additive(
            "valuation",
            tr("Valuation"),
            maximize=True,
            rate=value,
            curve=LinearDecay(radius, decay),
        ),
    )
    return Problem(
        travel, objectives, max_centers=max_centers, radius=radius, bounded="transport", **limits
    )
