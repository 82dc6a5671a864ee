"""What the Locate algorithms share: all but the model."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from shapely.geometry import Point
from shapely.prepared import prep

from ...core.errors import InputError
from ...core.front import Front, Plan, checked_weights
from ...core.messages import examples, figure, tr
from ...core.problem import Problem
from ...core.search.settings import Settings
from ...core.search.solve import solve
from ...layers.findings.picking import best_passing, check_filter, pick_plan
from ...layers.log import Log
from ...layers.read.travel.request import Metric
from ...layers.read.travel.tables.units import UnitNeed
from ...layers.study.trips import COVER, MEAN
from ...layers.write.plan_tables import PLAN_COLUMNS
from ..framework import names as n
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.idle import Idle, overruled, without
from ..framework.labels import short_label
from ..framework.run import READING, Run
from ..framework.values import ParameterValues
from ..shared.studies import (
    front_outputs,
    pick_filter,
    pick_weights,
    plan_sinks,
    write_front,
    write_plan,
)
from ..shared.travel import idle_travel, travel_parameters
from .capacities import tell_capacities
from .commitments import commitment_parameters, idle_commitments
from .inputs import CenterRule, LocationInputs, read_inputs
from .proving import ProofLog, prove_parameter
from .request import LocateRequest
from .results import LocationModel, Provenance, make_study

#: The parameters of travel that are not advanced.
_UP_FRONT = n.NETWORK, n.TRAVEL_MODE, n.NETWORK_COST


class LocateAlgorithm(Algorithm):
    """A model gives `demand_label`, `model_definitions`, `request_type` and `model`."""

    group_id = "locate"
    center_range = 1, 10
    metric = Metric.STRAIGHT
    center_rule = CenterRule.STAY
    unit_need = UnitNeed.PRICED
    #: The parameters whose defaults are only our illustrations.
    illustrative: tuple[str, ...] = ()

    def demand_label(self) -> str:
        raise NotImplementedError

    def model_definitions(self) -> list[p.Parameter]:
        raise NotImplementedError

    def model(self, request: Any, inputs: LocationInputs, log: Log) -> LocationModel:
        raise NotImplementedError

    def shortHelpString(self) -> str:
        result = tr(
            "The result is a <b>front</b>: plans of which none is better than another in every "
            "respect. One is written as layers. Browse the others in the Pareto Siting panel, or "
            "take any from the study file with <i>Select a plan</i>."
        )
        return f"{super().shortHelpString()}\n{result}"

    def definitions(self) -> list[p.Parameter]:
        low, high = self.center_range
        travel = travel_parameters(self.metric)
        existing_label, counted = (
            tr("Existing centers"),
            tr("Existing centers are included in the count."),
        )
        if self.center_rule is CenterRule.COUNTED:
            existing_label, counted = (
                tr("Shops already there"),
                tr("Shops already there are not counted."),
            )
        return [
            p.source(n.INPUT, self.demand_label(), optional=False),
            *self.model_definitions(),
            p.source(n.EXISTING, existing_label),
            p.explained(
                p.integer(n.NEW_CENTERS, tr("Most centers to add"), None, 0),
                tr("Beyond the number that exist. Each one that closes makes room for another."),
            ),
            p.explained(p.integer(n.MAX_CENTERS, tr("Most centers in all"), high), counted),
            p.source(n.CANDIDATES, tr("Where centers may go (default: the places themselves)")),
            *(each for each in travel if each.name() in _UP_FRONT),
            *p.advanced(
                pick_filter(),
                p.field(n.ID_FIELD, tr("Id of each place (default: the feature id)")),
                p.field(n.NAME_FIELD, tr("Name of each place (default: a field such as name)")),
                p.field(n.EXISTING_NAME_FIELD, tr("Name of each existing center"), n.EXISTING),
                *_candidate_definitions(),
                p.integer(n.MIN_CENTERS, tr("Fewest centers"), low),
                *commitment_parameters(),
                p.source(n.BOUNDARY, tr("Boundary that clips the service areas"), p.POLYGONS),
                p.source(n.REFERENCE, tr("Plans to compare with, such as what was built")),
                p.field(n.REFERENCE_FIELD, tr("Name of each plan to compare with"), n.REFERENCE),
                *(each for each in travel if each.name() not in _UP_FRONT),
                pick_weights(),
                prove_parameter(self),
                *_search_definitions(),
            ),
            p.number_format(),
            *plan_sinks(),
            *front_outputs(self),
            p.report(),
        ]

    def idle(self, values: ParameterValues) -> Iterator[Idle]:
        yield from idle_travel(values)
        yield from idle_commitments(values, self.center_rule is not CenterRule.COUNTED)
        yield from without(values, n.REFERENCE, n.REFERENCE_FIELD)
        yield from without(values, n.EXISTING, n.EXISTING_NAME_FIELD)
        yield from overruled(values, n.LAND_PRICE, n.FLOOR_AREA)
        if values.given(n.NEW_CENTERS):
            yield Idle((n.MAX_CENTERS,), tr("{name} takes its place.").format(name=n.NEW_CENTERS))

    def perform(self, request: LocateRequest, run: Run) -> None:
        try:
            self._locate(request, run)
        except InputError as error:
            if request.new_centers is None:
                raise
            raise InputError(str(error).replace(n.MAX_CENTERS, n.NEW_CENTERS)) from error

    def _locate(self, request: LocateRequest, run: Run) -> None:
        settings = request.search.settings()
        weights = request.pick_weights or None
        inputs = read_inputs(
            request, self.center_rule, self.unit_need, run.reader, run.stage(READING, 0.15)
        )
        if n.MIN_CENTERS in run.changed and inputs.center_range[0] < request.min_centers:
            problem = tr("MIN_CENTERS is more than the existing centers and NEW_CENTERS. Lower it.")
            raise InputError(problem)
        model = self.model(request, inputs, run.log)
        checked_weights(weights, model.problem.objectives)
        _check_pick_filter(request.pick_filter, model.problem)
        _tell_size(model.problem, run.log)
        _check_boundary(inputs, run.log)
        tell_capacities(model.problem, run.log)
        provenance = self._provenance(run)

        def targeted(plans: Sequence[Plan]) -> list[int]:
            """The plan that PICK_FILTER picks, which thinning must not drop."""
            if not request.pick_filter.strip() or len(plans) <= settings.archive:
                return []
            whole = Front(model.problem.objectives, tuple(plans))
            study = make_study(
                replace(inputs, references={}, existing=[]),
                model,
                whole,
                provenance,
                run.stage(0, 0),
            )
            best = best_passing(study, request.pick_filter)
            return [row for row, plan in enumerate(plans) if best and plan.centers == best.centers]

        proof = ProofLog(run.log) if settings.prove else None
        front = solve(
            model.problem,
            seed=request.search.seed,
            stop=run.stop,
            settings=settings,
            progress=run.stage(0.15, 0.8),
            spare=targeted,
            status=proof,
        )
        run.progress(0.8)
        run.outputs.results[n.COMPLETE] = int(front.complete)
        if proof is not None:
            proof.finish(front, run.stop())
        if run.stop():
            run.log.warn(tr("TIME_LIMIT was reached. These are the best plans found so far."))
        study = make_study(inputs, model, front, provenance, run.stage(0.8, 0.85))
        study.picked = pick_plan(study, request.pick_filter, request.pick_weights, run.log).id
        write_front(study, run.outputs, run.log, run.stage(0.85, 0.92))
        write_plan(study, study.plan(study.picked), run.outputs, run.log, run.stage(0.92, 1))

    def _provenance(self, run: Run) -> Provenance:
        parameters = run.recorded()
        defaults = [name for name in parameters if name not in run.changed]
        ours = [x for x in self.illustrative if x in defaults and f"{x}_FIELD" not in parameters]
        labels = {k: _described(self.parameterDefinition(k), v) for k, v in parameters.items()}
        digests = run.reader.digests()
        return Provenance(
            self.name(), self.displayName(), parameters, digests, defaults, labels, ours
        )


def _described(definition: Any, value: Any) -> list[str]:
    """What the dialog calls a parameter; and its value, where that is a choice."""
    label = short_label(definition.description(), with_unit=True)
    if definition.type() != "enum":
        return [label, ""]
    chosen = value if isinstance(value, list) else [value]
    return [label, "; ".join(definition.options()[each] for each in chosen)]


def _check_pick_filter(text: str, problem: Problem) -> None:
    if text.strip():
        own = [each.name for each in problem.objectives] + [COVER] * (problem.radius < math.inf)
        check_filter(text, list(dict.fromkeys([*own, MEAN, *PLAN_COLUMNS])))


def _candidate_definitions() -> list[p.Parameter]:
    return [
        p.of_candidates(p.field(n.CANDIDATE_ID_FIELD, tr("Id of each candidate"))),
        p.of_candidates(p.field(n.CANDIDATE_NAME_FIELD, tr("Name of each candidate"))),
        p.of_candidates(p.expression(n.CANDIDATE_FILTER, tr("Candidates that are allowed"))),
        p.of_candidates(
            p.expression(n.REQUIRED_FILTER, tr("Candidates that are existing centers"))
        ),
    ]


def _search_definitions() -> list[p.Parameter]:
    default = Settings()
    return [
        p.explained(
            p.choice(n.SEARCH, tr("Search"), [tr("Automatic"), tr("SPEA2 as published")]),
            tr(
                "Automatic adds local search to SPEA2, or uses an exact method where "
                "that is quicker."
            ),
        ),
        p.integer(n.ARCHIVE, tr("Most plans to report (archive size)"), default.archive),
        p.integer(n.POPULATION, tr("Population size"), default.population),
        p.integer(n.GENERATIONS, tr("Most generations"), default.generations),
        p.number(n.CROSSOVER, tr("Chance of crossover (0 to 1)"), default.crossover, high=1),
        p.number(n.MUTATION, tr("Chance of mutation (0 to 1)"), default.mutation, high=1),
        p.integer(n.RUNS, tr("Runs, merged into one front"), default.runs),
        *p.seed_and_time_limit(),
    ]


def _tell_size(problem: Problem, log: Log) -> None:
    text = tr("{places} places, {candidates} candidates, {existing} existing centers.")
    places, candidates = figure(problem.n_places), figure(len(problem.free))
    log.info(text.format(places=places, candidates=candidates, existing=len(problem.existing)))


def _check_boundary(inputs: LocationInputs, log: Log) -> None:
    if inputs.boundary is None:
        return
    inside, demand = prep(inputs.boundary), inputs.demand
    rows = np.flatnonzero(demand.located)[:: 1 + len(demand) // 5000]
    outside = [demand.table.ids[r] for r in rows if not inside.intersects(Point(demand.points[r]))]
    if outside and not (demand.are_cells and len(outside) < len(rows) / 2):
        note = tr(
            "Some places lie outside BOUNDARY. They are served, but in no service area: {ids}."
        )
        log.warn(note.format(ids=examples(outside)))


def radius_rule() -> p.Parameter:
    options = [tr("Serve anyway"), tr("Leave unserved"), tr("Forbid")]
    return p.choice(n.BEYOND_RADIUS, tr("Places beyond the radius"), options)


def premises(costs: Any) -> list[p.Parameter]:
    """The cost of a center's land and building, with the defaults of a model's `costs`."""
    return [
        p.number(n.LAND_PRICE, tr("Land price per m²"), costs.land_price),
        p.of_candidates(p.field(n.LAND_PRICE_FIELD, tr("Land price, from a field"))),
        p.number(n.FLOOR_AREA, tr("Floor area of a center (m²)"), costs.floor_area),
        p.of_candidates(p.field(n.FLOOR_AREA_FIELD, tr("Floor area, from a field"))),
        p.number(n.BUILDING_COST, tr("Building cost per center"), costs.building),
        p.number(n.ENGINEERING_COST, tr("Engineering cost per center"), costs.engineering),
    ]
