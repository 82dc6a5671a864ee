"""Multi-objective facility location without QGIS.

    problem = tourist_centers(Sites(), straight_line(points, points), max_centers=7)
    front = solve(problem, seed=1, stop=after_seconds(10))
    plan = front.balanced()

Only the names in `__all__` are public; the modules below this one may change.
"""

from .errors import InputError
from .front import Front, Plan
from .itinerary.planning import plan_trip
from .itinerary.schedule import Itinerary
from .itinerary.trip import day_trips
from .models.callshops import Cells, ShopRules, call_shops
from .models.exchanges import ExchangeCosts, exchanges
from .models.general import facility_location
from .models.tourist import Sites, TouristCosts, tourist_centers
from .problem import Beyond, Problem
from .search.settings import Settings
from .search.solve import solve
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
    "solve",
    "straight_line",
    "tourist_centers",
]
