"""From a model and its front to a study."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from ...core.front import Front, Plan
from ...core.messages import tr
from ...core.objectives import Objective
from ...core.problem import Problem
from ...core.stop import Progress
from ...layers.read.travel.request import Metric
from ...layers.study.loads import load_figures
from ...layers.study.packing import INTEGERS, REALS, packed
from ...layers.study.recipe import Recipe, Siting, StoredProblem, stored_problem
from ...layers.study.study import FRONT, REFERENCE, Study, StudyMetadata, StudyPlan
from ...layers.study.trips import trip_figures
from ...layers.write.output_table import Column, yielding
from ..framework import names as n
from .inputs import LocationInputs

#: Parameters that may differ between runs of one problem.
_INCIDENTAL = {
    *(n.SEARCH, n.POPULATION, n.ARCHIVE, n.GENERATIONS, n.CROSSOVER, n.MUTATION, n.RUNS, n.SEED),
    n.PROVE,
    *(n.TIME_LIMIT, n.PICK_WEIGHTS, n.REFERENCE, n.REFERENCE_FIELD, n.BOUNDARY),
    *(n.PICK_FILTER, n.NAME_FIELD, n.CANDIDATE_NAME_FIELD, n.EXISTING_NAME_FIELD),
}


@dataclass(frozen=True, eq=False)
class LocationModel:
    """What a Locate algorithm makes of its inputs."""

    recipe: Recipe
    #: (places,): what the `demand` column of CENTERS adds up.
    weights: np.ndarray
    #: The model's own figures for each candidate and each place.
    center_columns: Sequence[Column] = ()
    demand_columns: Sequence[Column] = ()
    #: The parts of a plan's `pick` objective, by label.
    terms: Callable[[Sequence[int], np.ndarray | None], dict[str, float]] = lambda *plan: {}
    #: As in `Siting`.
    of_places: Mapping[str, np.ndarray] = field(default_factory=dict)
    place_of: np.ndarray | None = None
    passed_on: Mapping[str, np.ndarray] = field(default_factory=dict)

    @property
    def problem(self) -> Problem:
        return self.recipe.problem


class Provenance(NamedTuple):
    """Which run a study comes from."""

    algorithm: str
    title: str
    parameters: dict[str, Any]
    #: Of what was read from each layer.
    digests: dict[str, str]
    #: As in `StudyMetadata`.
    defaults: list[str]
    labels: dict[str, list[str]]
    illustrative: list[str]


def make_study(
    inputs: LocationInputs,
    model: LocationModel,
    front: Front,
    provenance: Provenance,
    progress: Progress,
) -> Study:
    problem, plans = replace(model.problem, objectives=front.objectives), []
    ordered = sorted(front, key=lambda plan: len(plan.centers))
    entries = [(plan, FRONT, "") for plan in ordered]
    for name, centers in inputs.references.items():
        whole = tuple(sorted({*centers, *inputs.existing}))
        entries.append((Plan(whole, problem.evaluate(whole)), REFERENCE, name))
    for number, (plan, role, name) in enumerate(entries, 1):
        progress(number / len(entries))
        service = problem.service_of(plan.centers, plan.assignment)
        allocation = service.allocation()
        plans.append(
            StudyPlan(
                plan.centers,
                plan.values,
                plan.gap_pct,
                id=number,
                role=role,
                name=name,
                feasible=not service.violation[0],
                unserved=int((allocation.center < 0).sum()),
                terms=tuple(model.terms(plan.centers, plan.assignment).items()),
                served_by=packed(allocation.center, INTEGERS),
                distance=packed(inputs.costs.past_reach(plan.centers, allocation.distance), REALS),
                **load_figures(service, model.weights),
            )
        )
    return Study(
        _metadata(inputs, problem, model.weights, front, provenance),
        tuple(Objective(o.name, o.label, o.maximize, o.derived) for o in problem.objectives),
        plans,
        inputs.plane,
        inputs.demand,
        inputs.sites,
        model.weights,
        inputs.boundary,
        [*model.center_columns, *_labels(inputs)],
        model.demand_columns,
        roads=inputs.costs.roads,
        problem=_stored(inputs, model, front),
    )


def _stored(inputs: LocationInputs, model: LocationModel, front: Front) -> StoredProblem:
    own, plane = inputs.candidates.own, inputs.plane
    are_demand = own.table.geometries is inputs.demand.table.geometries
    outlines = []
    if own.are_cells and not are_demand:
        cells = plane.geometries_out(plane.geometries_in(own.table.geometries, own.table.crs))
        outlines = [bytes(cell.asWkb()) for cell in cells]
    siting = Siting(
        own=len(own),
        are_demand=are_demand,
        outlines=outlines,
        centers_are_cells=inputs.candidates.centers_are_cells,
        lacking=inputs.lacking,
        of_places=model.of_places,
        place_of=model.place_of,
        passed_on=model.passed_on,
    )
    stored = stored_problem(model.recipe, inputs.costs, siting)
    return (
        stored if front.benchmarks is None else stored.with_arguments(benchmarks=front.benchmarks)
    )


def _labels(inputs: LocationInputs) -> list[Column]:
    name = yielding("label", inputs.sites.table)
    return [Column(name, tr("Name"), str, inputs.candidates.names())]


def _metadata(
    inputs: LocationInputs,
    problem: Problem,
    weights: np.ndarray,
    front: Front,
    provenance: Provenance,
) -> StudyMetadata:
    costs = inputs.costs
    km = 1.0 if costs.speed is None else costs.speed / 60  # in a unit of travel
    measurable = costs.unit == "km" or costs.speed is not None
    ends = measurable and inputs.plane.accurate and problem.reach == problem.radius
    return StudyMetadata(
        algorithm=provenance.algorithm,
        title=provenance.title,
        parameters=provenance.parameters,
        seeds=[provenance.parameters[n.SEED]],
        existing=inputs.existing,
        unit=costs.unit,
        voronoi=costs.metric == Metric.STRAIGHT and problem.capacities is None,
        reach=1000 * km * problem.radius if ends and problem.radius < math.inf else None,
        manhattan=costs.metric == Metric.MANHATTAN,
        fingerprint=_fingerprint(inputs, provenance),
        pick=problem.pick,
        bounded=problem.bounded,
        exact=front.exact,
        found=front.found,
        constant=list(front.constant),
        profile=[list(entry) for entry in front.profile.items()],
        baseline=_baseline(inputs.existing, problem, weights, provenance)
        if inputs.existing
        else None,
        defaults=provenance.defaults,
        labels=provenance.labels,
        illustrative=provenance.illustrative,
    )


def _baseline(
    existing: list[int], problem: Problem, weights: np.ndarray, provenance: Provenance
) -> dict[str, float]:
    allocation = problem.service_of(existing).allocation()
    trips = trip_figures(allocation, weights, provenance.parameters.get(n.RADIUS, math.inf))
    return {**problem.evaluate_exactly(existing), **trips}


def _fingerprint(inputs: LocationInputs, provenance: Provenance) -> dict[str, str]:
    """Layers by what was read from them, so that a moved file is still the same problem."""
    aspects = {name: repr(value) for name, value in provenance.parameters.items()}
    aspects.update(provenance.digests)
    aspects[n.CANDIDATE_FILTER] = hashlib.sha256(np.flatnonzero(inputs.allowed)).hexdigest()
    aspects[n.REQUIRED_FILTER] = repr(inputs.existing)
    if n.KEEP_FILTER in aspects:
        aspects[n.KEEP_FILTER] = repr(inputs.commitments["kept"])
    return {name: value for name, value in aspects.items() if name not in _INCIDENTAL}
