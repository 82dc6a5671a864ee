"""From a model and its front to a study."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...core.front import Front, Plan
from ...core.messages import tr
from ...core.objectives import Objective
from ...core.problem import Problem
from ...core.stop import Progress
from ...layers.read.travel.request import Metric
from ...layers.study.packing import INTEGERS, REALS, packed
from ...layers.study.study import FRONT, REFERENCE, Study, StudyMetadata, StudyPlan
from ...layers.study.trips import trip_figures
from ...layers.write.output_table import Column, yielding
from ..framework import names as n
from .inputs import LocationInputs

#: Parameters that may differ between runs of one problem.
_INCIDENTAL = {
    *(n.SEARCH, n.POPULATION, n.ARCHIVE, n.GENERATIONS, n.CROSSOVER, n.MUTATION, n.RUNS, n.SEED),
    *(n.TIME_LIMIT, n.PICK_WEIGHTS, n.REFERENCE, n.REFERENCE_FIELD, n.BOUNDARY),
    *(n.PICK_FILTER, n.NAME_FIELD, n.CANDIDATE_NAME_FIELD, n.EXISTING_NAME_FIELD),
}


@dataclass(frozen=True, eq=False)
class LocationModel:
    """What a Locate algorithm makes of its inputs."""

    problem: Problem
    #: (places,): what the `demand` column of CENTERS adds up.
    weights: np.ndarray
    #: The model's own figures for each candidate and each place.
    center_columns: Sequence[Column] = ()
    demand_columns: Sequence[Column] = ()
    #: The parts of a plan's `pick` objective, by label.
    terms: Callable[[Sequence[int]], dict[str, float]] = lambda centers: {}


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
    problem, plans = model.problem, []
    ordered = sorted(front, key=lambda plan: len(plan.centers))
    entries = [(plan, FRONT, "") for plan in ordered]
    for name, centers in inputs.references.items():
        whole = tuple(sorted({*centers, *inputs.existing}))
        entries.append((Plan(whole, problem.evaluate(whole)), REFERENCE, name))
    for number, (plan, role, name) in enumerate(entries, 1):
        progress(number / len(entries))
        service = problem.service(plan.centers)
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
                terms=tuple(model.terms(plan.centers).items()),
                served_by=packed(allocation.center, INTEGERS),
                distance=packed(inputs.costs.past_reach(plan.centers, allocation.distance), REALS),
            )
        )
    return Study(
        _metadata(inputs, model, front, provenance),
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
    )


def _labels(inputs: LocationInputs) -> list[Column]:
    name = yielding("label", inputs.sites.table)
    return [Column(name, tr("Name"), str, inputs.candidates.names())]


def _metadata(
    inputs: LocationInputs, model: LocationModel, front: Front, provenance: Provenance
) -> StudyMetadata:
    costs, problem = inputs.costs, model.problem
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
        baseline=_baseline(inputs, model, provenance) if inputs.existing else None,
        defaults=provenance.defaults,
        labels=provenance.labels,
        illustrative=provenance.illustrative,
    )


def _baseline(
    inputs: LocationInputs, model: LocationModel, provenance: Provenance
) -> dict[str, float]:
    allocation = model.problem.service_of(inputs.existing).allocation()
    trips = trip_figures(allocation, model.weights, provenance.parameters.get(n.RADIUS, math.inf))
    return {**model.problem.evaluate_exactly(inputs.existing), **trips}


def _fingerprint(inputs: LocationInputs, provenance: Provenance) -> dict[str, str]:
    """Layers by what was read from them, so that a moved file is still the same problem."""
    aspects = {name: repr(value) for name, value in provenance.parameters.items()}
    aspects.update(provenance.digests)
    aspects[n.CANDIDATE_FILTER] = hashlib.sha256(np.flatnonzero(inputs.allowed)).hexdigest()
    aspects[n.REQUIRED_FILTER] = repr(inputs.existing)
    return {name: value for name, value in aspects.items() if name not in _INCIDENTAL}
