"""Tourist centers among the sites of a region."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from qgis.core import QgsProcessingParameterMatrix

from ...core.messages import examples, figure, tr
from ...core.models.tourist import VISIT_WEIGHT, Sites, TouristCosts, tourist_centers
from ...core.problem import Beyond
from ...layers.log import Log
from ...layers.read.cells.categories import DEFAULT_WEIGHTS, CategoryWeights
from ...layers.read.cells.values import is_blank
from ...layers.read.table import Blank, Table
from ...layers.study.recipe import Recipe
from ..framework import names as n
from ..framework import parameters as p
from ..framework.idle import Idle, overruled, without
from ..framework.values import ParameterValues, section
from .base import LocateAlgorithm, premises, radius_rule
from .capacities import (
    CapacityRequest,
    capacity_parameters,
    idle_capacities,
    is_limited,
    read_capacities,
)
from .inputs import LocationInputs
from .request import LocateRequest, PremisesRequest
from .results import LocationModel


@dataclass(frozen=True)
class TouristRequest(LocateRequest):
    relevance_field: str
    preference_field: str
    rating_max: float
    category_field: str
    category_weights: tuple[tuple[Any, ...], ...]
    radius: float
    beyond_radius: int
    decay: float
    equipment_cost: float
    travel_price: float
    activity_cost: float
    activity_cost_field: str
    activity_rate: float
    load_field: str
    premises: PremisesRequest = field(metadata=section(PremisesRequest))
    capacities: CapacityRequest = field(metadata=section(CapacityRequest))


class TouristCenters(LocateAlgorithm):
    request_type = TouristRequest
    center_range = 1, 7
    illustrative = (
        *(n.LAND_PRICE, n.FLOOR_AREA, n.BUILDING_COST, n.ENGINEERING_COST, n.EQUIPMENT_COST),
        *(n.TRAVEL_PRICE, n.ACTIVITY_COST),
    )

    def displayName(self) -> str:
        return tr("Tourist centers")

    def paragraphs(self) -> list[str]:
        return [
            tr(
                "Finds how many tourist centers to build, and where, to serve the sites of a "
                "region. A layer of sites is enough; the cells of a grid work too."
            ),
            tr(
                "Plans are judged by <b>installation cost</b> (land and building), <b>transport "
                "cost</b> (from each site's nearest center), <b>activity cost</b> (of visiting the "
                "sites served) and <b>valuation</b> (the ratings of the sites within the radius). "
                "The last two vary between plans only if some sites are out of reach, or if you "
                "set the activity rate or the decay."
            ),
            tr(
                "The default prices are illustrative. The cost of a building and the price of "
                "travel matter most; the rest are under the advanced parameters."
            ),
        ]

    def demand_label(self) -> str:
        return tr("Tourist sites")

    def model_definitions(self) -> list[p.Parameter]:
        costs = TouristCosts()
        *land, building, engineering = premises(costs)
        weights = QgsProcessingParameterMatrix(
            n.CATEGORY_WEIGHTS,
            tr("Weight of relevance, against preference, by category"),
            headers=[tr("Categories (* is the rest)"), tr("Weight (0 to 1)")],
            defaultValue=DEFAULT_WEIGHTS,
            optional=True,
        )
        return [
            p.field(n.RELEVANCE_FIELD, tr("Relevance of each site")),
            p.number(n.RADIUS, tr("Radius of service (km, or the unit of travel)"), 50),
            building,
            p.number(n.TRAVEL_PRICE, tr("Price per km, or unit of travel"), costs.travel_price),
            *p.advanced(
                radius_rule(),
                p.explained(
                    p.field(n.PREFERENCE_FIELD, tr("Tourists' preference for each site")),
                    tr(
                        "Relevance and preference stand in for each other. With "
                        "neither, sites rate 5."
                    ),
                ),
                p.number(n.RATING_MAX, tr("Top of the rating scale"), 10, 1e-9),
                p.field(n.CATEGORY_FIELD, tr("Category of each site (default: a visit)")),
                weights,
                p.number(n.DECAY, tr("Share of a rating lost at the radius (0 to 1)"), 0, high=1),
                *land,
                engineering,
                p.number(n.EQUIPMENT_COST, tr("Equipment cost per center"), costs.equipment),
                p.number(n.ACTIVITY_COST, tr("Activity cost per site"), Sites().activity_cost),
                p.field(n.ACTIVITY_COST_FIELD, tr("Activity cost, from a field")),
                p.number(n.ACTIVITY_RATE, tr("Extra activity cost per km, or unit of travel"), 0),
                *capacity_parameters(tr("Capacity of a center, in sites or in their load")),
                p.field(n.LOAD_FIELD, tr("Load of each site, such as visitors (default: 1)")),
            ),
        ]

    def idle(self, values: ParameterValues) -> Iterator[Idle]:
        yield from super().idle(values)
        yield from idle_capacities(values)
        if not is_limited(values):
            yield from without(values, n.CAPACITY, n.LOAD_FIELD)
        yield from overruled(values, n.ACTIVITY_COST)
        yield from without(values, n.CATEGORY_FIELD, n.CATEGORY_WEIGHTS)
        for needed in (n.RELEVANCE_FIELD, n.PREFERENCE_FIELD):
            yield from without(values, needed, n.CATEGORY_FIELD, n.CATEGORY_WEIGHTS)
        if not values.given(n.PREFERENCE_FIELD):
            yield from without(values, n.RELEVANCE_FIELD, n.RATING_MAX)

    def model(self, request: TouristRequest, inputs: LocationInputs, log: Log) -> LocationModel:
        table = inputs.demand.table
        named = [name for name in (request.relevance_field, request.preference_field) if name]
        ratings = [_rating(table, name, request.rating_max) for name in named] or [np.array(5.0)]
        sites = Sites(
            ratings[0],
            ratings[-1],
            _relevance_weights(request, table),
            inputs.demand_values(request.activity_cost_field, request.activity_cost),
        )
        costs = TouristCosts(
            land_price=inputs.candidate_values(
                request.premises.land_price_field, request.premises.land_price
            ),
            floor_area=inputs.candidate_values(
                request.premises.floor_area_field, request.premises.floor_area
            ),
            building=request.premises.building_cost,
            engineering=request.premises.engineering_cost,
            equipment=request.equipment_cost,
            travel_price=request.travel_price,
            activity_rate=request.activity_rate,
        )
        limits = read_capacities(request.capacities, inputs, log)
        recipe = Recipe.of(
            tourist_centers,
            sites,
            inputs.costs.travel,
            costs,
            radius=request.radius,
            decay=request.decay,
            capacity=limits.capacity,
            load=inputs.demand_values(request.load_field, 1.0, Blank.ZERO),
            beyond=Beyond(request.beyond_radius),
            **inputs.limits(),
        )
        return LocationModel(recipe, np.ones(len(table)), passed_on=limits.passed_on)


def _rating(table: Table, name: str, top: float) -> np.ndarray:
    """On a scale of 0 to 10."""
    values = table.numbers(name)
    if values.max() > top:
        problem = tr(
            "ratings go up to {most}, above RATING_MAX ({top}). Raise it to the scale's top."
        )
        problem = problem.format(most=figure(values.max()), top=figure(top))
        raise table.error(name, problem, np.flatnonzero(values > top))
    return values * (10 / top)


def _relevance_weights(request: TouristRequest, table: Table) -> np.ndarray:
    name = request.category_field
    if not name:
        return np.array(VISIT_WEIGHT)
    weights, categories = CategoryWeights(request.category_weights), table.column(name)
    known = {each: VISIT_WEIGHT if is_blank(each) else weights.of(each) for each in set(categories)}
    if others := sorted(str(each) for each, weight in known.items() if weight is None):
        note = tr("These categories are not in CATEGORY_WEIGHTS, and count as the rest: {names}.")
        table.reading.log.info(note.format(names=examples(others, 12)))
    if empty := sum(map(is_blank, categories)):
        table.warn(name, tr("NULL counts as a visit in {count} feature(s).").format(count=empty))
    return np.array([weights.rest if known[each] is None else known[each] for each in categories])
