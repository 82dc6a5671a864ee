"""Call shops where telephone lines are short."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...core.messages import figure, tr
from ...core.models.callshops import RENT, Cells, ShopRules, call_shops, market
from ...layers.log import Log
from ...layers.read.candidates import places_of, tell_moves
from ...layers.read.table import Blank
from ...layers.read.travel.tables.units import UnitNeed
from ...layers.study.recipe import Recipe
from ...layers.write.output_table import Column
from ..framework import names as n
from ..framework import parameters as p
from ..framework.idle import Idle, overruled, without
from ..framework.values import ParameterValues
from .base import LocateAlgorithm
from .inputs import CenterRule, LocationInputs
from .request import LocateRequest
from .results import LocationModel


def _constants() -> list[tuple[str, str, str]]:
    """Each constant's parameter, its field in `ShopRules`, and its label."""
    return [
        (n.REVENUE_FACTOR, "revenue_factor", tr("Monthly revenue per person and line (K)")),
        (n.INTEREST_PCT, "interest", tr("Interest (% a month)")),
        (n.USERS_PCT, "users", tr("People who call (%)")),
        (n.ERLANG_COMMERCIAL, "erlang_commercial", tr("Traffic per caller, commercial (Erlang)")),
        (
            n.ERLANG_RESIDENTIAL,
            "erlang_residential",
            tr("Traffic per caller, residential (Erlang)"),
        ),
        (n.BLOCKING_PCT, "blocking", tr("Calls that may find no line (%)")),
        (n.LINES_PER_SHOP, "lines_per_shop", tr("Lines that a shop already there provides")),
        (n.LINES_PER_PHONE, "lines_per_phone", tr("Lines that a home phone stands for")),
        (n.SHOP_COST, "shop_cost", tr("Investment per shop")),
        (n.LINE_COST, "line_cost", tr("Investment per line")),
        (n.RUNNING_COST, "running_cost", tr("Monthly running cost of a shop")),
        (
            n.RESIDENTIAL_FACTOR,
            "residential_factor",
            tr("Share of that cost in a residential cell"),
        ),
        (n.LOAN_STEP, "loan_step", tr("Round the loan up to a multiple of")),
        (n.PAYBACK_STEP, "payback_step", tr("Round payback up to a multiple of (months)")),
    ]


def _scale(parameter: str) -> int:
    return 100 if parameter.endswith("_PCT") else 1


@dataclass(frozen=True)
class CallShopsRequest(LocateRequest):
    population_field: str
    commercial_field: str
    shops_field: str
    phones_field: str
    rent: float
    rent_field: str
    revenue_factor: float
    interest_pct: float
    users_pct: float
    erlang_commercial: float
    erlang_residential: float
    blocking_pct: float
    lines_per_shop: float
    lines_per_phone: float
    shop_cost: float
    line_cost: float
    running_cost: float
    residential_factor: float
    loan_step: float
    payback_step: float


class CallShops(LocateAlgorithm):
    request_type = CallShopsRequest
    center_range = 6, 30
    unit_need = UnitNeed.ANY
    center_rule = CenterRule.COUNTED
    illustrative = n.RENT, n.REVENUE_FACTOR

    def displayName(self) -> str:
        return tr("Call shops")

    def paragraphs(self) -> list[str]:
        return [
            tr(
                "Chooses the cells in which to open call shops. Each cell's population gives its "
                "traffic and, by Erlang B, the lines that it needs. A shop supplies the lines that "
                "other shops and home phones do not."
            ),
            tr(
                "Plans are judged by <b>investment</b>, <b>monthly profit</b> and <b>payback</b>. "
                "The automatic search finds the exact front. To plan year after year, give one "
                "year's centers as the next year's shops already there."
            ),
            tr(
                "Rent, the revenue factor and the lines per shop and phone are illustrative: put "
                "in your own, under the advanced parameters."
            ),
        ]

    def demand_label(self) -> str:
        return tr("Cells with population")

    def model_definitions(self) -> list[p.Parameter]:
        rules = ShopRules()
        return [
            p.field(n.POPULATION_FIELD, tr("Population"), optional=False),
            p.field(n.COMMERCIAL_FIELD, tr("Whether the cell is commercial (yes or no)")),
            p.field(n.SHOPS_FIELD, tr("Number of shops already in the cell")),
            *p.advanced(
                p.field(n.PHONES_FIELD, tr("Number of home phones")),
                p.number(n.RENT, tr("Rent, paid with the investment"), RENT),
                p.of_candidates(p.field(n.RENT_FIELD, tr("Rent, from a field"))),
                *(
                    p.number(name, label, round(getattr(rules, field) * _scale(name), 9))
                    for name, field, label in _constants()
                ),
            ),
        ]

    def idle(self, values: ParameterValues) -> Iterator[Idle]:
        yield from super().idle(values)
        yield from overruled(values, n.RENT)
        yield from without(values, n.COMMERCIAL_FIELD, n.ERLANG_COMMERCIAL)
        yield from without(values, n.PHONES_FIELD, n.LINES_PER_PHONE)
        if not values.given(n.EXISTING):
            yield from without(values, n.SHOPS_FIELD, n.LINES_PER_SHOP)

    def model(self, request: CallShopsRequest, inputs: LocationInputs, log: Log) -> LocationModel:
        rules = ShopRules(
            **{f: getattr(request, name.lower()) / _scale(name) for name, f, _ in _constants()}
        )
        cells = _cells(request, inputs, log)
        need, home = market(cells, rules), _cell_of_each_candidate(request, inputs)
        short = np.append(need.shortage, 0)[home] > 0
        inputs = replace(inputs, allowed=inputs.allowed & short)
        rent = inputs.candidate_values(request.rent_field, request.rent)
        inputs = _one_for_each_cell(inputs, home, rent)
        figures = cells.population, cells.commercial, cells.shops, cells.phones
        people, commercial, standing, phones = (np.append(each, 0)[home] for each in figures)
        per_candidate = Cells(
            people,
            commercial,
            standing,
            phones,
            inputs.candidate_values(request.rent_field, request.rent),
        )
        shops = market(per_candidate, rules)
        recipe = Recipe.of(call_shops, per_candidate, inputs.costs.travel, rules, **inputs.limits())
        names = "population", "commercial", "shops", "phones"
        return LocationModel(
            recipe,
            cells.population,
            center_columns=[
                Column("lines", tr("Lines to install"), float, shops.shortage),
                Column(
                    "invest", tr("Investment"), float, shops.invest * ~recipe.problem.is_existing
                ),
                Column("profit", tr("Monthly profit"), float, shops.profit),
            ],
            demand_columns=[
                Column("traffic", tr("Traffic (Erlang)"), float, need.traffic),
                Column("lines", tr("Lines needed"), int, need.lines),
                Column("shortage", tr("Lines short"), float, need.shortage),
                Column("shops", tr("Shops already there"), float, np.asarray(cells.shops)),
            ],
            of_places={f"cells.{name}": np.asarray(each) for name, each in zip(names, figures)},
            place_of=home,
        )


def _cells(request: CallShopsRequest, inputs: LocationInputs, log: Log) -> Cells:
    table, commercial = inputs.demand.table, request.commercial_field
    shops = inputs.demand_values(request.shops_field, 0.0, Blank.ZERO)
    if inputs.standing is not None:
        found = places_of(inputs.standing, inputs.demand, inputs.plane, request.id_field)
        tell_moves(inputs.standing, found, inputs.demand, inputs.plane)
        shops += np.bincount(found[found >= 0], minlength=len(table))
        if outside := (found < 0).sum():
            note = tr("Layer “{layer}”: {count} shop(s) lie in no cell, and are left out.")
            log.warn(note.format(layer=inputs.standing.name, count=figure(outside)))
    return Cells(
        table.numbers(request.population_field, Blank.ZERO),
        table.flags(commercial) if commercial else np.zeros(len(table), dtype=bool),
        shops,
        inputs.demand_values(request.phones_field, 0.0, Blank.ZERO),
    )


def _cell_of_each_candidate(request: CallShopsRequest, inputs: LocationInputs) -> np.ndarray:
    """-1 for a candidate in no cell, which then has no customers."""
    candidates, demand = inputs.sites, inputs.demand
    if not (candidates.located.all() and demand.located.all()) and request.candidates:
        return demand.table.rows_of(candidates.table.ids)
    own = 0 if request.candidates else len(demand)
    others = demand.at(candidates.points[own:], inputs.plane) if len(candidates) > own else []
    return np.concatenate([np.arange(own), others]).astype(int)


def _one_for_each_cell(
    inputs: LocationInputs, home: np.ndarray, rent: np.ndarray
) -> LocationInputs:
    """A cell has one shop at most, so of its candidates only the cheapest to rent is allowed."""
    taken = home[[*inputs.existing, *inputs.commitments["kept"]]]
    rows = np.flatnonzero(inputs.allowed & ~np.isin(home, taken))
    rows = rows[np.argsort(rent[rows], kind="stable")]
    kept = rows[np.unique(home[rows], return_index=True)[1]]
    return replace(inputs, allowed=np.isin(np.arange(len(home)), kept))
