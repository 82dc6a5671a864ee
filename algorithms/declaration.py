"""From a model's declaration and its front to a study."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..core.front import Front, Plan
from ..core.messages import tr
from ..core.objectives import Objective
from ..core.problem import Problem
from ..core.stop import Progress
from ..layers.packing import INTEGERS, REALS, packed
from ..layers.sheet import Column, free_name
from ..layers.study import FRONT, REFERENCE, Facts, Study, StudyPlan
from .scene import Scene
from .travel import MANHATTAN, STRAIGHT

#: Parameters that may differ between runs of one problem.
_INCIDENTAL = {
    *("SEARCH", "POPULATION", "ARCHIVE", "GENERATIONS", "CROSSOVER", "MUTATION", "RUNS", "SEED"),
    *("TIME_LIMIT", "PICK_WEIGHTS", "REFERENCE", "REFERENCE_FIELD", "BOUNDARY"),
}


@dataclass(frozen=True, eq=False)
class Declaration:
    """What a Locate algorithm makes of a scene."""

    problem: Problem
    #: (places,): what the `demand` column of CENTERS adds up.
    weights: np.ndarray
    #: The model's own figures for each candidate and each place.
    center_columns: Sequence[Column] = ()
    demand_columns: Sequence[Column] = ()
    #: The parts of a plan's `pick` objective, by label.
    terms: Callable[[Sequence[int]], dict[str, float]] = lambda centers: {}


def make_study(scene: Scene, declaration: Declaration, front: Front, progress: Progress) -> Study:
    problem, plans = declaration.problem, []
    ordered = sorted(front, key=lambda plan: len(plan.centers))
    entries = [(plan, FRONT, "") for plan in ordered]
    for name, centers in scene.references.items():
        whole = tuple(sorted({*centers, *scene.existing}))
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
                terms=tuple(declaration.terms(plan.centers).items()),
                served_by=packed(allocation.center, INTEGERS),
                distance=packed(allocation.distance, REALS),
            )
        )
    return Study(
        _facts(scene, problem, front),
        tuple(Objective(o.name, o.label, o.maximize, o.derived) for o in problem.objectives),
        plans,
        scene.ground,
        scene.demand,
        scene.sites,
        declaration.weights,
        scene.boundary,
        [*declaration.center_columns, *_labels(scene)],
        declaration.demand_columns,
        roads=scene.transport.roads,
    )


def _labels(scene: Scene) -> list[Column]:
    names = scene.candidates.names()
    taken = {each.name().lower() for each in scene.sites.table.fields}
    name = free_name("label", taken) if "label" in taken else "label"
    return [Column(name, tr("Name"), str, names)]


def _facts(scene: Scene, problem: Problem, front: Front) -> Facts:
    job, transport = scene.job, scene.transport
    parameters = job.recorded()
    km = 1.0 if transport.speed is None else transport.speed / 60  # in a unit of travel
    measurable = transport.unit == "km" or transport.speed is not None
    ends = measurable and scene.ground.accurate and problem.reach == problem.radius
    return Facts(
        algorithm=job.algorithm.name(),
        title=job.algorithm.displayName(),
        parameters=parameters,
        seeds=[job.integer("SEED")],
        existing=scene.existing,
        unit=transport.unit,
        voronoi=transport.metric == STRAIGHT and problem.capacities is None,
        reach=1000 * km * problem.radius if ends and problem.radius < math.inf else None,
        manhattan=transport.metric == MANHATTAN,
        fingerprint=_fingerprint(scene, parameters),
        pick=problem.pick,
        bounded=problem.bounded,
        exact=front.exact,
        found=front.found,
        constant=list(front.constant),
        profile=[list(entry) for entry in front.profile.items()],
        baseline=problem.evaluate(scene.existing) if scene.existing else None,
    )


def _fingerprint(scene: Scene, parameters: dict[str, Any]) -> dict[str, str]:
    """Layers by what was read from them, so that a moved file is still the same problem."""
    aspects = {name: repr(value) for name, value in parameters.items()}
    aspects.update({name: each.digest.hexdigest() for name, each in scene.job.readings.items()})
    aspects["CANDIDATE_FILTER"] = hashlib.sha256(np.flatnonzero(scene.allowed)).hexdigest()
    aspects["REQUIRED_FILTER"] = repr(scene.existing)
    return {name: value for name, value in aspects.items() if name not in _INCIDENTAL}
