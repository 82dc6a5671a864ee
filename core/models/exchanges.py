"""Telephone exchanges: one network that must be cheap at several horizons."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ..errors import InputError
from ..messages import tr
from ..objectives import Additive
from ..problem import Problem, amounts
from ..travel.base import Travel
from .capacities import capacities_of

#: A share of the first population starts at one of this many most populated places.
_STARTS = 5


@dataclass(frozen=True, eq=False)
class ExchangeCosts:
    """The prices of `exchanges`. The defaults are illustrative.

    Parameters
    ----------
    line_price : float
        For one line over one unit of travel.
    drop_length : float
        Added to every line's travel.
    land_price, floor_area : float or array (candidates,)
        A new exchange's land costs their product.
    building, engineering : float
        For each new exchange.
    equipment_price : float
        Switching, for one line.
    link_price : float
        The trunk between one pair of exchanges.

    Examples
    --------
    Ten lines, two units from an exchange that is already there:

    >>> from paretositing import core
    >>> costs = core.ExchangeCosts(line_price=50, equipment_price=0)
    >>> core.exchanges([10], core.cost_matrix([[2]]), costs, existing=[0]).evaluate([0])
    {'cost_1': 1000.0, 'present': 1000.0}
    """

    line_price: float = 60.0
    drop_length: float = 0.0
    land_price: float | np.ndarray = 200.0
    floor_area: float | np.ndarray = 600.0
    building: float = 400_000.0
    engineering: float = 80_000.0
    equipment_price: float = 100.0
    link_price: float = 30_000.0


def exchanges(
    lines: np.ndarray,
    travel: Travel,
    costs: ExchangeCosts | None = None,
    *,
    years: Sequence[float] | None = None,
    discount: float = 0.1,
    max_centers: int = 14,
    capacity: float | np.ndarray | None = None,
    **limits: Any,
) -> Problem:
    """Telephone exchanges: least cost at each horizon of demand.

    The model is that of a paper on the exchanges of Asunción; docs/models.md has its equations.

    Parameters
    ----------
    lines : array (places, horizons) or (places,)
        The demand for telephone lines.
    travel : Travel
    costs : ExchangeCosts, optional
    years : sequence of float, optional
        The year of each horizon; a year apart by default.
    discount : float
        A yearly rate, such as 0.1 for 10 %.
    max_centers : int
    capacity : float or array (candidates,), optional
        The most lines of an exchange; infinite for no limit. A place keeps its exchange at every
        horizon, and counts with its most lines at any.
    **limits
        Further parameters of `Problem`, such as `min_centers` and `existing`.

    Returns
    -------
    Problem
        With the objectives cost_1, cost_2 and so on; and their present value, present, which is
        derived and is the problem's `pick`.

    Raises
    ------
    InputError
        If `years` do not rise, one for each horizon; if an amount is negative, not finite or of
        the wrong length; and as `Problem` does.

    Examples
    --------
    >>> from paretositing import core
    >>> points = [[0, 0], [1, 0], [2, 0], [10, 0], [11, 0], [12, 0]]
    >>> travel = core.straight_line(points, points)
    >>> problem = core.exchanges([[1000, 1500]] * 6, travel, years=[2030, 2035])
    >>> best = min(core.solve(problem), key=lambda plan: plan.values["present"])
    >>> best.centers, best.values["cost_1"]
    ((1, 4), 2070000.0)
    """
    costs = costs or ExchangeCosts()
    n, m = travel.shape
    demand = [amounts(each, m, "lines") for each in np.atleast_2d(np.transpose(lines))]
    prices = costs.line_price, costs.drop_length, costs.equipment_price, costs.link_price
    amounts(np.array([*prices, discount]), 5, "costs")
    premises = amounts(costs.floor_area, n, "floor_area")
    premises *= amounts(costs.land_price, n, "land_price")
    premises += amounts(costs.building + costs.engineering, n, "building")

    def cost(name: str, label: str, lines: np.ndarray, derived: bool = False) -> Additive:
        return Additive(
            name,
            label,
            derived=derived,
            per_center=premises,
            per_count=partial(_trunks, costs.link_price),
            flat=lines * (costs.line_price * costs.drop_length + costs.equipment_price),
            rate=lines * costs.line_price,
        )

    present = shares_of_present(len(demand), years, discount) @ demand
    objectives = [cost(f"cost_{h + 1}", _label(h, years), lines) for h, lines in enumerate(demand)]
    objectives.append(cost("present", tr("Present value"), present, derived=True))
    first_plan = partial(_split_demand, present, *travel.points) if travel.points else None
    peak = np.max(demand, axis=0)
    capacities = capacities_of(
        n, objectives, "present", capacity=capacity, load=peak, weight=present
    )
    limits.setdefault("capacities", capacities)
    return Problem(
        travel,
        tuple(objectives),
        max_centers=max_centers,
        first_plan=first_plan,
        pick="present",
        bounded="present",
        **limits,
    )


def cost_terms(
    problem: Problem,
    costs: ExchangeCosts,
    centers: Sequence[int],
    assignment: np.ndarray | None = None,
) -> dict[str, float]:
    """The terms of a plan's present value, by label."""
    present = problem.objectives[-1]
    standing = () if problem.max_closed else problem.existing
    service = problem.service_of([*centers, *standing], assignment)
    n = problem.travel.shape[0]
    per_line = costs.line_price * costs.drop_length + costs.equipment_price
    if not isinstance(present, Additive) or present.flat is None or present.rate is None:
        return {}
    lines = service.over_served(present.flat)[0] / (per_line or 1)
    new = service.over_new_centers(np.ones(n))[0]
    cable = service.over_served(present.rate, service.distance)[0]
    terms = {
        tr("Outside plant"): cable + lines * costs.line_price * costs.drop_length,
        tr("Land"): service.over_new_centers(np.ones(n) * costs.floor_area * costs.land_price)[0],
        tr("Buildings"): new * costs.building,
        tr("Engineering"): new * costs.engineering,
        tr("Switching"): lines * costs.equipment_price,
        tr("Trunks"): _trunks(costs.link_price, service.count)[0],
    }
    if problem.closing_saves is not None:
        terms[tr("Saved by closing")] = -service.over_closed(problem.closing_saves)[0]
    return {label: float(amount) for label, amount in terms.items()}


def _label(horizon: int, years: Sequence[float] | None) -> str:
    if years is None:
        return tr("Cost at horizon {number}").format(number=horizon + 1)
    return tr("Cost in {year:g}").format(year=years[horizon])


def _trunks(price: float, count: np.ndarray) -> np.ndarray:
    return price * count * (count - 1) / 2


def shares_of_present(horizons: int, years: Sequence[float] | None, rate: float) -> np.ndarray:
    """Discounting each horizon's extra cost is a weighted mean of the horizons' costs."""
    when = np.arange(horizons) if years is None else np.array(years, dtype=float)
    if len(when) != horizons or (np.diff(when) <= 0).any():
        problem = tr("YEARS needs {count} rising years, one for each horizon of demand.")
        raise InputError(problem.format(count=horizons))
    return -np.diff((1.0 + rate) ** -(when - when[0]).astype(float), append=0)


def _split_demand(
    lines: np.ndarray,
    candidates: np.ndarray,
    places: np.ndarray,
    problem: Problem,
    size: int,
    rng: np.random.Generator,
) -> np.ndarray:
    """Equal shares of demand, gathered around populous places, with a center amid each.

    The existing exchanges gather their shares first.
    """
    left = np.arange(len(lines))
    share = lines.sum() / (size + len(problem.fixed))
    free = candidates[problem.free]
    centers = []
    for turn in range(len(problem.fixed) + size):
        if not len(left):
            break
        if turn < len(problem.fixed):
            start = candidates[problem.fixed[turn]]
        else:
            start = places[left[rng.choice(np.argsort(-lines[left], kind="stable")[:_STARTS])]]
        left = left[np.argsort(np.abs(places[left] - start).sum(axis=1), kind="stable")]
        gathered, left = np.split(left, [np.searchsorted(lines[left].cumsum(), share) + 1])
        if turn >= len(problem.fixed):
            centers.append(np.abs(free - places[gathered].mean(axis=0)).sum(axis=1).argmin())
    return problem.free[np.array(centers, dtype=int)]
