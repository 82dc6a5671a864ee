"""Multi-objective facility location without QGIS.

    problem = tourist_centers(Sites(), straight_line(points, points), max_centers=7)
    front = solve(problem, seed=1, stop=after_seconds(10))
    plan = front.balanced()

Only the names in `__all__` are public; the modules below this one may change.
"""

from .errors import InputError
from .front import Front, Plan
from .models.tourist import Sites, TouristCosts, tourist_centers
from .problem import Beyond, Problem
from .search.settings import Settings
from .search.solve import solve
from .stop import after_seconds
from .travel.base import cost_matrix
from .travel.direct import manhattan, straight_line

__all__ = [
    "Beyond",
    "Front",
    "InputError",
    "Plan",
    "Problem",
    "Settings",
    "Sites",
    "TouristCosts",
    "after_seconds",
    "cost_matrix",
    "manhattan",
    "solve",
    "straight_line",
    "tourist_centers",
]
