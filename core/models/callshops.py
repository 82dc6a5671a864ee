"""Call shops: where telephone lines are short, and how soon a shop pays for itself."""

from __future__ import annotations

from dataclasses import astuple, dataclass, field
from functools import partial
from typing import Any

import numpy as np

from ..errors import InputError
from ..messages import tr
from ..objectives import Additive, Objective
from ..problem import Beyond, Problem, amounts
from ..service import Service
from ..travel.base import Travel

#: Illustrative.
RENT = 300.0


@dataclass(frozen=True, eq=False)
class Cells:
    """The cells among which `call_shops` chooses: one for each candidate.

    Parameters
    ----------
    population : array (candidates,)
    commercial : bool or array (candidates,)
        Whether a cell is commercial rather than residential.
    shops, phones : float or array (candidates,)
        The call shops and home phones already there.
    rent : float or array (candidates,)
        Added to a shop's investment. The default is illustrative.

    Examples
    --------
    The second cell has all the lines that it needs, so it is no candidate:

    >>> from paretositing import core
    >>> cells = core.Cells([2000, 2000, 2000], shops=[0, 5, 0])
    >>> points = [[0, 0], [1, 0], [2, 0]]
    >>> core.call_shops(cells, core.straight_line(points, points), min_centers=1).allowed.tolist()
    [True, False, True]
    """

    population: np.ndarray
    commercial: bool | np.ndarray = False
    shops: float | np.ndarray = 0.0
    phones: float | np.ndarray = 0.0
    rent: float | np.ndarray = RENT


@dataclass(frozen=True)
class ShopRules:
    """The constants of `call_shops`.

    The defaults are the paper's, except that lines per shop and phone and the revenue factor are
    illustrative, and the interest is the rate that reproduces its results.

    Parameters
    ----------
    users : float
        The share of the population that makes calls.
    erlang_commercial, erlang_residential : float
        The traffic of one user, by the kind of cell.
    blocking : float
        The greatest share of calls that may be lost, by Erlang B; between 0 and 1.
    lines_per_shop, lines_per_phone : float
        What each shop and home phone already there takes off a cell's shortage of lines.
    shop_cost, line_cost : float
        The investment in a shop, and in each line of the shortage.
    revenue_factor : float
        Monthly revenue is this × population × shortage.
    running_cost, residential_factor : float
        A shop's monthly cost, and its factor in a residential cell.
    interest : float
        The monthly rate on the loan.
    loan_step, payback_step : float
        The loan and the months are rounded up to multiples of these; 0 for no rounding.

    Examples
    --------
    >>> from paretositing import core
    >>> rules = core.ShopRules(shop_cost=1000, line_cost=0)
    >>> cells = core.Cells([2000], rent=250)
    >>> problem = core.call_shops(cells, core.cost_matrix([[0]]), rules, min_centers=1)
    >>> problem.evaluate([0])["invest"]
    1250.0
    """

    users: float = 0.1
    erlang_commercial: float = 0.05
    erlang_residential: float = 0.03
    blocking: float = 0.1
    lines_per_shop: float = 4.0
    lines_per_phone: float = 0.02
    shop_cost: float = 1900.0
    line_cost: float = 800.0
    revenue_factor: float = 0.07
    running_cost: float = 160.0
    residential_factor: float = 0.8
    interest: float = 0.016
    loan_step: float = 5000.0
    payback_step: float = 6.0


@dataclass(frozen=True, eq=False)
class Market:
    """For each cell: its need for lines, and what a shop there would cost and earn a month."""

    traffic: np.ndarray
    lines: np.ndarray
    shortage: np.ndarray
    invest: np.ndarray
    profit: np.ndarray


def erlang_lines(traffic: np.ndarray, blocking: float) -> np.ndarray:
    """The fewest lines that lose at most `blocking` of the calls, by Erlang B's recurrence."""
    lines = np.zeros(len(traffic), dtype=int)
    busy = np.flatnonzero(traffic > 0)
    lost = np.ones(len(busy))
    count = 0
    while len(busy):
        count += 1
        lost = traffic[busy] * lost / (count + traffic[busy] * lost)
        lines[busy] = count
        blocked = lost > blocking
        busy = busy[blocked]
        lost = lost[blocked]
    return lines


def market(cells: Cells, rules: ShopRules) -> Market:
    count = len(cells.population)
    amounts(np.array(astuple(rules)), len(astuple(rules)), "rules")
    people = amounts(cells.population, count, "population")
    commercial = cells.commercial
    traffic = (
        rules.users
        * people
        * np.where(commercial, rules.erlang_commercial, rules.erlang_residential)
    )
    if traffic.max(initial=0) > 1e5 or not 0 < rules.blocking < 1:
        raise InputError(
            tr("A cell's traffic must be under 100,000 Erlang, and BLOCKING_PCT between 0 and 100.")
        )
    lines = erlang_lines(traffic, rules.blocking)
    supply = rules.lines_per_shop * amounts(cells.shops, count, "shops")
    supply += rules.lines_per_phone * amounts(cells.phones, count, "phones")
    shortage = np.maximum(lines - supply.round(9), 0)
    running = rules.running_cost * np.where(commercial, 1, rules.residential_factor)
    return Market(
        traffic,
        lines,
        shortage,
        rules.shop_cost + rules.line_cost * shortage + amounts(cells.rent, count, "rent"),
        rules.revenue_factor * people * shortage - running,
    )


def payback(invest: np.ndarray, profit: np.ndarray, rules: ShopRules) -> np.ndarray:
    """Months to repay a loan for the investment out of the profit; infinite if never."""
    loan = _rounded_up(invest, rules.loan_step)
    repaid = profit > loan * rules.interest
    months = np.where(repaid, loan, 0) / np.where(repaid, profit, 1)
    if rules.interest:
        months = -np.log1p(-months * rules.interest) / np.log1p(rules.interest)
    return np.where(repaid, _rounded_up(months, rules.payback_step), np.inf)


def _rounded_up(values: np.ndarray, step: float) -> np.ndarray:
    return np.ceil(values / step - 1e-10) * step if step else values


@dataclass(frozen=True, eq=False)
class _Payback(Objective):
    sums: tuple[Additive, ...] = ()
    rules: ShopRules = field(default_factory=ShopRules)

    def evaluate(self, service: Service) -> np.ndarray:
        invest, profit = (each.evaluate(service) for each in self.sums)
        return payback(invest, profit, self.rules)


def call_shops(
    cells: Cells,
    travel: Travel,
    rules: ShopRules | None = None,
    *,
    min_centers: int = 6,
    max_centers: int = 30,
    allowed: np.ndarray | None = None,
    **limits: Any,
) -> Problem:
    """Call shops: least investment and most monthly profit, with the payback that follows [1]_.

    Parameters
    ----------
    cells : Cells
        One for each candidate of `travel`.
    travel : Travel
        It only says which shop is nearest.
    rules : ShopRules, optional
    min_centers, max_centers : int
    allowed : array of bool (candidates,), optional
        Where a shop may go. In any case, only a cell that is short of lines gets one.
    **limits
        Further parameters of `Problem`. A shop in `existing` earns but costs nothing.

    Returns
    -------
    Problem
        With the objectives invest and profit; and payback, in months, which is derived.

    Raises
    ------
    InputError
        If fewer than `min_centers` cells are short of lines; if a cell's traffic is above 100,000
        Erlang, or blocking is not between 0 and 1; if an amount is negative, not finite or of the
        wrong length; and as `Problem` does.

    References
    ----------
    .. [1] N. Amarilla, C. D. Almeida and B. Barán, "Optimización multiobjetivo para la ubicación de
       locutorios de cabinas telefónicas", Universidad Nacional de Asunción.

    Examples
    --------
    >>> from paretositing import core
    >>> points = [[0, 0], [1, 0], [2, 0]]
    >>> cells = core.Cells([1000, 2000, 3000])
    >>> travel = core.straight_line(points, points)
    >>> front = core.solve(core.call_shops(cells, travel, min_centers=2, max_centers=2))
    >>> [plan.centers for plan in front], front.exact
    ([(0, 1), (0, 2), (1, 2)], True)
    """
    rules = rules or ShopRules()
    shops = market(cells, rules)
    short = amounts(shops.shortage, travel.shape[0], "cells") > 0
    allowed = short if allowed is None else short & allowed
    given = {*limits.get("existing", ()), *limits.get("kept", ())}
    if len({*np.flatnonzero(allowed), *given}) < min_centers <= max_centers:
        raise InputError(
            tr(
                "MIN_CENTERS is {low}, but only {count} candidate cell(s) are short of lines. "
                "Lower it, or check the population and the shops already there."
            ).format(low=min_centers, count=allowed.sum())
        )
    sums = (
        Additive("invest", tr("Investment"), per_center=shops.invest),
        Additive(
            "profit",
            tr("Monthly profit"),
            maximize=True,
            per_center=shops.profit,
            per_existing=shops.profit,
        ),
    )
    months = _Payback("payback", tr("Payback (months)"), derived=True, sums=sums, rules=rules)
    return Problem(
        travel,
        (*sums, months),
        min_centers,
        max_centers,
        allowed=allowed,
        beyond=Beyond.LEAVE_UNSERVED,
        first_plan=partial(_draw_by_need, shops.shortage),
        **limits,
    )


def _draw_by_need(
    shortage: np.ndarray, problem: Problem, size: int, rng: np.random.Generator
) -> np.ndarray:
    need = shortage[problem.free]
    need = np.where(need > 0, need, 1)  # a shop that may close can be where none is short
    return rng.choice(problem.free, size, replace=False, p=need / need.sum()) if size else need[:0]
