"""Telephone exchanges over several planning horizons."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from ...core.errors import InputError
from ...core.messages import figure, tr
from ...core.models.exchanges import ExchangeCosts, cost_terms, exchanges
from ...layers.log import Log
from ...layers.read.table import Blank
from ...layers.read.travel.request import Metric
from ...layers.study.recipe import Recipe
from ..framework import names as n
from ..framework import parameters as p
from ..framework.idle import Idle
from ..framework.values import ParameterValues, section
from .base import LocateAlgorithm, premises
from .capacities import CapacityRequest, capacity_parameters, idle_capacities, read_capacities
from .inputs import CenterRule, LocationInputs
from .request import LocateRequest, PremisesRequest
from .results import LocationModel


@dataclass(frozen=True)
class ExchangesRequest(LocateRequest):
    demand_fields: tuple[str, ...]
    years: tuple[float, ...]
    growth_pct: float | None
    discount_pct: float
    line_price: float
    drop_length: float | None
    equipment_price: float
    link_price: float
    premises: PremisesRequest = field(metadata=section(PremisesRequest))
    capacities: CapacityRequest = field(metadata=section(CapacityRequest))


class Exchanges(LocateAlgorithm):
    request_type = ExchangesRequest
    center_range = 1, 14
    metric = Metric.MANHATTAN
    center_rule = CenterRule.CELLS
    illustrative = (
        *(n.LINE_PRICE, n.LAND_PRICE, n.FLOOR_AREA, n.BUILDING_COST, n.ENGINEERING_COST),
        *(n.EQUIPMENT_PRICE, n.LINK_PRICE),
    )

    def displayName(self) -> str:
        return tr("Telephone exchanges")

    def paragraphs(self) -> list[str]:
        return [
            tr(
                "Finds how many exchanges a city needs, and where, so that one network is cheap "
                "now and as demand grows. It suits any hub with cables or pipes to its customers."
            ),
            tr(
                "Give the lines demanded in each cell, as one field for each horizon, or as one "
                "field and a yearly growth. The cost at each horizon adds up cable, land, "
                "buildings, engineering, switching and the trunks between exchanges. The plan of "
                "least <b>present value</b> is picked."
            ),
            tr(
                "The default prices are illustrative: put in your own, under the "
                "advanced parameters."
            ),
        ]

    def demand_label(self) -> str:
        return tr("Cells or points with demand")

    def model_definitions(self) -> list[p.Parameter]:
        costs = ExchangeCosts()
        return [
            p.explained(
                p.field(
                    n.DEMAND_FIELDS, tr("Lines demanded, a field for each horizon"), several=True
                ),
                tr("In the order of the years. With none, each place needs one line."),
            ),
            p.numbers(n.YEARS, tr("Year of each horizon, such as 2026,2028,2031")),
            p.number(
                n.GROWTH_PCT, tr("Growth of demand, with a single field (% a year)"), None, -99
            ),
            *p.advanced(
                p.number(n.DISCOUNT_PCT, tr("Discount rate (% a year)"), 10),
                p.number(n.LINE_PRICE, tr("Cable price per line and km"), costs.line_price),
                p.explained(
                    p.number(n.DROP_LENGTH, tr("Cable added to every line (km)"), None),
                    tr("By default the side of a cell, or 0 for points."),
                ),
                *premises(costs),
                p.number(n.EQUIPMENT_PRICE, tr("Switching price per line"), costs.equipment_price),
                p.number(n.LINK_PRICE, tr("Trunk price per pair of exchanges"), costs.link_price),
                *capacity_parameters(tr("Most lines of an exchange, at any horizon")),
            ),
        ]

    def idle(self, values: ParameterValues) -> Iterator[Idle]:
        yield from super().idle(values)
        yield from idle_capacities(values)
        if len(values[n.DEMAND_FIELDS]) < 2 and len(values[n.YEARS]) < 2:
            yield Idle((n.DISCOUNT_PCT, n.GROWTH_PCT), tr("there is only one horizon."))

    def model(self, request: ExchangesRequest, inputs: LocationInputs, log: Log) -> LocationModel:
        years = list(request.years) or None
        if inputs.costs.unit == "min":
            log.warn(tr("Travel is in minutes, so LINE_PRICE is taken as a price per minute."))
        lines = _lines(request, inputs, years, log)
        costs = ExchangeCosts(
            line_price=request.line_price,
            drop_length=_drop_length(request, inputs, log),
            land_price=inputs.candidate_values(
                request.premises.land_price_field, request.premises.land_price
            ),
            floor_area=inputs.candidate_values(
                request.premises.floor_area_field, request.premises.floor_area
            ),
            building=request.premises.building_cost,
            engineering=request.premises.engineering_cost,
            equipment_price=request.equipment_price,
            link_price=request.link_price,
        )
        discount, travel = request.discount_pct / 100, inputs.costs.travel
        limits = read_capacities(request.capacities, inputs, log)
        recipe = Recipe.of(
            exchanges,
            lines,
            travel,
            costs,
            years=years,
            discount=discount,
            capacity=limits.capacity,
            **inputs.limits(),
        )
        return LocationModel(
            recipe,
            lines[:, 0],
            terms=partial(cost_terms, recipe.problem, costs),
            passed_on=limits.passed_on,
        )


def _lines(
    request: ExchangesRequest, inputs: LocationInputs, years: list[float] | None, log: Log
) -> np.ndarray:
    """(places, horizons)"""
    table, growth = inputs.demand.table, request.growth_pct
    columns = [table.numbers(name, Blank.ZERO) for name in request.demand_fields]
    if not columns:
        log.warn(tr("No DEMAND_FIELDS are chosen, so each place needs one line."))
    lines = np.column_stack(columns or [np.ones(len(table))])
    if growth and (years is None or len(columns) > 1):
        raise InputError(tr("GROWTH_PCT needs YEARS, and a single field in DEMAND_FIELDS."))
    if years is None and len(columns) > 1:
        log.warn(tr("No YEARS are given, so the horizons are taken to be one year apart."))
    if growth is None or years is None or len(columns) > 1:
        return lines
    return lines * (1 + growth / 100) ** (np.array(years) - years[0])


def _drop_length(request: ExchangesRequest, inputs: LocationInputs, log: Log) -> float:
    if request.drop_length is not None or not inputs.demand.are_cells or inputs.costs.unit != "km":
        return request.drop_length or 0.0
    table = inputs.demand.table
    some = table.geometries[:: 1 + len(table) // 500]
    side = np.median([cell.area() for cell in inputs.plane.geometries_in(some, table.crs)]) ** 0.5
    log.info(tr("DROP_LENGTH is the side of a cell: {km} km.").format(km=figure(side / 1000)))
    return round(side / 1000, 6)
