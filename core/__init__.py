"""Multi-objective facility location without QGIS.

Declare a problem with a model such as `facility_location`, over some travel such as
`straight_line`, and `solve` it. Candidates and places are known by their row.

>>> from paretositing import core
>>> points = [[0, 0], [1, 0], [2, 0], [10, 0], [11, 0], [12, 0]]
>>> travel = core.straight_line(points, points)
>>> front = core.solve(core.facility_location(travel, max_centers=2))
>>> front.plans[-1].centers
(1, 4)

The names in `__all__` are public, and so are `Objective`, `Additive`, `PER_PLACE` and `PER_CENTER`
in `objectives`. The other modules below this one may change.
"""

from .errors import InputError
from .front import Front, Plan, ProofStatus
from .itinerary.planning import plan_trip
from .itinerary.schedule import Itinerary
from .itinerary.trip import day_trips
from .models.callshops import Cells, ShopRules, call_shops
from .models.exchanges import ExchangeCosts, exchanges
from .models.general import facility_location
from .models.tourist import Sites, TouristCosts, tourist_centers
from .problem import Beyond, Problem
from .search.settings import Settings
from .search.solve import prove_plan, solve
from .stop import after_seconds
from .travel.base import cost_matrix
from .travel.direct import manhattan, straight_line

__all__ = [
    "Beyond",
    "Cells",
    "ExchangeCosts",
    "Front",
    "InputError",
    "Itinerary",
    "Plan",
    "Problem",
    "ProofStatus",
    "Settings",
    "ShopRules",
    "Sites",
    "TouristCosts",
    "after_seconds",
    "call_shops",
    "cost_matrix",
    "day_trips",
    "exchanges",
    "facility_location",
    "manhattan",
    "plan_trip",
    "prove_plan",
    "solve",
    "straight_line",
    "tourist_centers",
]
