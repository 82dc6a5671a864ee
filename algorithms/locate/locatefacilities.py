"""General facility location."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from qgis.core import QgsProcessingParameterEnum

from ...core.errors import InputError
from ...core.messages import figure, tr
from ...core.models.general import DECAYS, OBJECTIVES, facility_location, labels
from ...core.problem import Beyond
from ...core.search.capacitated.working import serves_most
from ...layers.log import Log
from ...layers.read.source import Source
from ...layers.read.table import Blank
from ...layers.read.travel.costs import TravelCosts, among_centers
from ...layers.read.travel.tables.units import UnitNeed
from ...layers.study.recipe import Recipe
from ..framework import names as n
from ..framework import parameters as p
from ..framework.idle import Idle, overruled
from ..framework.values import ParameterValues, section
from .base import LocateAlgorithm, radius_rule
from .capacities import (
    CapacityRequest,
    capacity_parameters,
    idle_capacities,
    is_limited,
    read_capacities,
    read_sizes,
    size_parameters,
)
from .inputs import LocationInputs
from .request import LocateRequest
from .results import LocationModel


@dataclass(frozen=True)
class FacilitiesRequest(LocateRequest):
    weight_field: str
    scenario_fields: tuple[str, ...]
    objectives: tuple[int, ...]
    radius: float | None
    beyond_radius: int
    open_cost: float
    open_cost_field: str
    travel_price: float
    min_load: float | None
    sizes: tuple[tuple[Any, ...], ...]
    load_field: str
    decay_function: int
    decay_rate: float
    attraction: float
    attraction_field: str
    competitors: Source | None
    competitor_field: str
    capacities: CapacityRequest = field(metadata=section(CapacityRequest))

    @property
    def rivals(self) -> Source | None:
        return self.competitors


class LocateFacilities(LocateAlgorithm):
    request_type = FacilitiesRequest
    unit_need = UnitNeed.ANY

    def displayName(self) -> str:
        return tr("Locate facilities")

    def paragraphs(self) -> list[str]:
        return [
            tr(
                "Finds how many facilities of any kind to open, and where. Choose one "
                "objective for "
                "a classic problem, or several to see how they trade off. By default you get the "
                "least travel for each number of centers."
            ),
            tr(
                "<b>p-median</b> (minimize impedance): total travel. <b>p-center</b>: "
                "worst travel. "
                "<b>Maximal covering</b>: demand covered, with a radius. <b>Set covering</b> "
                "(minimize facilities): centers, with a radius and places beyond it forbidden. "
                "<b>Fixed-charge location</b>: total cost. <b>Capacitated</b>: any of these with a "
                "capacity. <b>Maximize attendance</b>: attendance. <b>Huff</b>: market share, with "
                "competitors. <b>p-dispersion</b>: least spacing. <b>Backup covering</b>: demand "
                "covered twice. For exactly p centers, set both the fewest and the most to p."
            ),
            tr(
                "Where travel, coverage or total cost is an objective, each plan comes with a "
                "<b>proven gap</b>: the most by which any plan could be better. 0 is "
                "proved optimal."
            ),
        ]

    def demand_label(self) -> str:
        return tr("Demand")

    def model_definitions(self) -> list[p.Parameter]:
        names = [labels()[name] for name in OBJECTIVES]
        decays = [
            tr("Linear: 1 − d / radius"),
            tr("Power: (1 + d)^−rate"),
            tr("Exponential: e^(−rate × d)"),
        ]
        return [
            p.field(n.WEIGHT_FIELD, tr("Weight of each place, such as population")),
            QgsProcessingParameterEnum(n.OBJECTIVES, tr("Objectives"), names, True, [0, 2]),
            p.number(n.RADIUS, tr("Radius of service (km, or the unit of travel)"), None),
            *p.advanced(
                radius_rule(),
                p.explained(
                    p.field(
                        n.SCENARIO_FIELDS,
                        tr("Other weights that the future may bring"),
                        several=True,
                    ),
                    tr("They are for the objective “Regret”."),
                ),
                p.number(n.OPEN_COST, tr("Cost of opening a center"), 1),
                p.of_candidates(p.field(n.OPEN_COST_FIELD, tr("Opening cost, from a field"))),
                p.number(n.TRAVEL_PRICE, tr("Price per km, or unit of travel"), 1),
                *capacity_parameters(tr("Capacity of a center")),
                p.field(n.LOAD_FIELD, tr("Load of each place (default: its weight)")),
                *size_parameters(),
                p.choice(n.DECAY_FUNCTION, tr("Decay of attendance and market share"), decays, 1),
                p.number(n.DECAY_RATE, tr("Rate of decay"), 2),
                p.number(n.ATTRACTION, tr("Attraction of a center, for market share"), 1),
                p.of_candidates(p.field(n.ATTRACTION_FIELD, tr("Attraction, from a field"))),
                p.source(n.COMPETITORS, tr("Competitors")),
                p.field(
                    n.COMPETITOR_FIELD,
                    tr("Attraction of each competitor (default: 1)"),
                    n.COMPETITORS,
                ),
            ),
        ]

    def idle(self, values: ParameterValues) -> Iterator[Idle]:
        yield from super().idle(values)
        chosen = {OBJECTIVES[index] for index in values[n.OBJECTIVES]}
        linear = DECAYS[values[n.DECAY_FUNCTION]] == "linear"
        fading = ("attendance", "share")
        users: dict[tuple[str, ...], tuple[str, ...]] = {
            (n.OPEN_COST, n.OPEN_COST_FIELD): ("open_cost", "total_cost"),
            (n.CLOSING_SAVING, n.CLOSING_SAVING_FIELD): ("open_cost", "total_cost"),
            (n.TRAVEL_PRICE,): ("total_cost",),
            (n.SCENARIO_FIELDS,): ("regret",),
            (n.DECAY_FUNCTION, n.DECAY_RATE): fading,
            (n.ATTRACTION, n.ATTRACTION_FIELD, n.COMPETITORS, n.COMPETITOR_FIELD): ("share",),
        }
        is_loaded = is_limited(values) or values[n.MIN_LOAD] or values[n.SIZES]
        if not is_loaded and "imbalance" not in chosen:
            reason = tr("no capacity is set, and OBJECTIVES does not have “{name}”.")
            yield Idle((n.LOAD_FIELD,), reason.format(name=labels()["imbalance"]))
        for names, objectives in users.items():
            if chosen.isdisjoint(objectives):
                reason = tr("OBJECTIVES has none of these: {names}.")
                yield Idle(names, reason.format(names=", ".join(labels()[x] for x in objectives)))
        if linear:
            yield Idle((n.DECAY_RATE,), tr("linear decay has no rate."))
        yield from overruled(values, n.OPEN_COST, n.ATTRACTION)
        yield from idle_capacities(values, sized=bool(values[n.SIZES]))

    def model(self, request: FacilitiesRequest, inputs: LocationInputs, log: Log) -> LocationModel:
        names = [OBJECTIVES[index] for index in request.objectives]
        radius, beyond = request.radius, Beyond(request.beyond_radius)
        if beyond == Beyond.FORBID and radius is None:
            raise InputError(tr("BEYOND_RADIUS forbids places beyond a RADIUS, but none is set."))
        _check_radius(radius, inputs.costs, log)
        weight = inputs.demand_values(request.weight_field, 1.0, Blank.ZERO)
        sizes = read_sizes(request.sizes)
        limits = read_capacities(request.capacities, inputs, log, sized=sizes is not None)
        costed = {"open_cost", "total_cost"} & {*names}
        if sizes is not None and not costed:
            log.warn(
                tr(
                    "The costs of SIZES play no part, so any center may be of the largest. Add the "
                    "objective “Opening cost” or “Total cost”."
                )
            )
        # The usual cost of 1 only counts centers, and would blur the costs of the sizes.
        open_cost = 0 if sizes is not None and request.open_cost == 1 else request.open_cost
        recipe = Recipe.of(
            facility_location,
            inputs.costs.travel,
            names,
            weight=weight,
            open_cost=inputs.candidate_values(request.open_cost_field, open_cost)
            if costed
            else 0.0,
            travel_price=request.travel_price,
            radius=math.inf if radius is None else radius,
            beyond=beyond,
            capacity=limits.capacity,
            min_load=request.min_load or 0.0,
            sizes=sizes,
            load=inputs.demand_values(request.load_field, 1.0, Blank.ZERO)
            if request.load_field
            else None,
            decay=DECAYS[request.decay_function],
            decay_rate=request.decay_rate,
            attraction=inputs.candidate_values(
                request.attraction_field, request.attraction, inputs.existing
            ),
            competitors=_competitors(request, inputs),
            between=among_centers(inputs.costs, inputs.sites, inputs.demand, inputs.plane)
            if "spacing" in names
            else None,
            scenarios=np.array(
                [inputs.demand_values(x, 1.0, Blank.ZERO) for x in request.scenario_fields]
            )
            if "regret" in names
            else None,
            **inputs.limits(),
        )
        gains_by_serving = {"covered", "attendance", "share", "backup"} & {*names}
        # With no radius, a new center cannot take away the service that existing ones give.
        may_serve_few = (radius is not None or not inputs.existing) and not serves_most(
            recipe.problem
        )
        if beyond == Beyond.LEAVE_UNSERVED and may_serve_few and not gains_by_serving:
            log.warn(
                tr(
                    "Places left unserved add no travel, so plans that serve few look good. See "
                    "the column “unserved”, or add the objective “Demand covered”."
                )
            )
        return LocationModel(recipe, weight, passed_on=limits.passed_on)


def _check_radius(radius: float | None, costs: TravelCosts, log: Log) -> None:
    """As when it is in kilometers, and the table in meters."""
    if radius and costs.cost_table is not None and not costs.unit:
        matrix = costs.cost_table.costs
        if radius < (least := matrix[matrix > 0].min(initial=np.inf)) < np.inf:
            note = tr(
                "RADIUS is in the cost table's own unit, and is less than its shortest trip "
                "({least}). Raise it, or set MATRIX_UNIT."
            )
            log.warn(note.format(least=figure(least)))


def _competitors(request: FacilitiesRequest, inputs: LocationInputs) -> np.ndarray | None:
    """(candidates,): the attraction of the rivals at each."""
    if inputs.competitors is None:
        return None
    (table, candidates), name = inputs.competitors, request.competitor_field
    attraction = table.numbers(name) if name else np.ones(len(table))
    return np.bincount(candidates, attraction, len(inputs.allowed))
