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
from .capacities import capacities_of

#: The weight of relevance, against preference, in a site's value.
HOSPITALITY_WEIGHT = 0.5
VISIT_WEIGHT = 0.3
OTHER_WEIGHT = 0.8


@dataclass(frozen=True, eq=False)
class Sites:
    """The sites that `tourist_centers` serves. Each parameter is one value, or an array (places,).

    Parameters
    ----------
    relevance, preference : float or array
        Ratings from 0 to 10.
    relevance_weight : float or array
        From 0 to 1: the share of relevance in a site's value. The rest is preference.
    activity_cost : float or array
        What a site costs if it is served.

    Examples
    --------
    >>> from paretositing import core
    >>> sites = core.Sites(relevance=[10, 4], preference=6, relevance_weight=0.5)
    >>> core.tourist_centers(sites, core.cost_matrix([[1, 2]])).evaluate([0])["valuation"]
    13.0
    """

    relevance: float | np.ndarray = 5.0
    preference: float | np.ndarray = 5.0
    relevance_weight: float | np.ndarray = VISIT_WEIGHT
    activity_cost: float | np.ndarray = 20.0


@dataclass(frozen=True, eq=False)
class TouristCosts:
    """The prices of `tourist_centers`. The defaults are illustrative.

    Parameters
    ----------
    land_price, floor_area : float or array (candidates,)
        A new center's land costs their product.
    building, engineering, equipment : float
        For each new center.
    travel_price : float
        The transport cost of one unit of travel to one site.
    activity_rate : float
        What one unit of travel adds to a site's activity cost.

    Examples
    --------
    >>> from paretositing import core
    >>> costs = core.TouristCosts(land_price=[100, 20])
    >>> problem = core.tourist_centers(core.Sites(), core.cost_matrix([[1], [2]]), costs)
    >>> problem.evaluate([0])["install"], problem.evaluate([1])["install"]
    (160000.0, 120000.0)
    """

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
    capacity: float | np.ndarray | None = None,
    load: float | np.ndarray = 1.0,
    **limits: Any,
) -> Problem:
    """Least install, transport and activity costs, and most valuation of the sites nearby [1]_.

    Parameters
    ----------
    sites : Sites
        The places of `travel`.
    travel : Travel
    costs : TouristCosts, optional
    max_centers : int
    radius : float
        Only the sites this near to their center count in the valuation.
    decay : float
        From 0 to 1: the share of its value that a site loses at the radius.
    capacity : float or array (candidates,), optional
        The most load that a center takes; infinite for no limit.
    load : float or array (places,)
        What each site counts against that. By default a capacity is a number of sites.
    **limits
        Further parameters of `Problem`, such as `min_centers` and `existing`.

    Returns
    -------
    Problem
        With the objectives install, transport, activity and valuation.

    Raises
    ------
    InputError
        If `decay` or a relevance weight is not between 0 and 1; if an amount is negative, not
        finite or of the wrong length; and as `Problem` does.

    References
    ----------
    .. [1] C. D. Almeida Delgado and P. Romero Aguirre, "Algoritmo evolutivo multiobjetivo aplicado
       a planificación turística de Alto Paraná", Universidad Nacional del Este.

    Examples
    --------
    >>> from paretositing import core
    >>> points = [[0, 0], [1, 0], [2, 0], [10, 0], [11, 0], [12, 0]]
    >>> travel = core.straight_line(points, points)
    >>> problem = core.tourist_centers(core.Sites(), travel, max_centers=2, radius=3)
    >>> core.solve(problem).plans[-1].values
    {'install': 320000.0, 'transport': 1.0, 'activity': 120.0, 'valuation': 30.0}
    """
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
    loads = amounts(load, m, "load")
    capacities = capacities_of(
        n, objectives, "transport", capacity=capacity, load=loads, weight=loads
    )
    limits.setdefault("capacities", capacities)
    return Problem(
        travel, objectives, max_centers=max_centers, radius=radius, bounded="transport", **limits
    )
