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
    """A population for each cell; the rest is one value for all cells, or one for each."""

    population: np.ndarray
    commercial: bool | np.ndarray = False
    shops: float | np.ndarray = 0.0
    phones: float | np.ndarray = 0.0
    rent: float | np.ndarray = RENT


@dataclass(frozen=True)
class ShopRules:
    """The paper's constants. Lines per shop and phone, and the revenue factor, are illustrative."""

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
    """Investment, profit and payback, with one of `cells` for each candidate of `travel`.

    Travel only says which shop is nearest. A shop in `existing` earns but costs nothing.
    `limits` are further fields of `Problem`.
    """
    rules = rules or ShopRules()
    shops = market(cells, rules)
    short = amounts(shops.shortage, travel.shape[0], "cells") > 0
    allowed = short if allowed is None else short & allowed
    existing = list(set(limits.get("existing", ())))
    if len({*np.flatnonzero(allowed), *existing}) < min_centers <= max_centers:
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
            per_count=partial(np.full_like, fill_value=shops.profit[existing].sum(), dtype=float),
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
    return rng.choice(problem.free, size, replace=False, p=need / need.sum()) if size else need[:0]
