"""The joint front of several studies of one problem."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ...core.errors import InputError
from ...core.front import costs_of
from ...core.messages import tr
from ...core.pareto import nondominated
from ..log import Log
from .decisions.editing import unused_name
from .decisions.scoring import scored
from .decisions.workbench import Workbench
from .study import Study, StudyPlan


def merged(studies: Mapping[str, Study], log: Log) -> Study:
    """The studies are known by name. The candidates are of the one that saves most named plans."""
    name, base = max(studies.items(), key=lambda item: _worth(item[1], studies.values()))
    for other_name, other in studies.items():
        if differences := _differences(base, other):
            raise InputError(
                tr(
                    "{first} and {second} are not studies of the same problem. They "
                    "differ in: {what}."
                ).format(first=name, second=other_name, what=", ".join(differences))
            )
    studies = dict(zip(studies, _with_common_benchmarks(list(studies.values()))))
    base = studies[name]
    # Of plans with equal values the first stays, so those with the best proof go first.
    plans = [plan for study in studies.values() for plan in study.front]
    plans.sort(key=lambda plan: math.inf if plan.gap_pct is None else plan.gap_pct)
    front = [plans[row] for row in nondominated(costs_of(plans, base.objectives))]
    front.sort(key=lambda plan: len(plan.centers))
    all_metadata = [study.metadata for study in studies.values()]
    entries = sorted(
        (entry for metadata in all_metadata for entry in metadata.profile), reverse=True
    )
    best = {entry[0]: entry for entry in entries}  # the least comes last
    metadata = replace(
        base.metadata,
        seeds=list(dict.fromkeys(seed for metadata in all_metadata for seed in metadata.seeds)),
        exact=all(plan.gap_pct == 0 for plan in front),
        found=len(front),
        constant=[n for n in base.metadata.constant if all(n in f.constant for f in all_metadata)],
        profile=sorted(best.values()),
    )
    references = _references(base, studies.values(), log)
    numbered = [replace(plan, id=n) for n, plan in enumerate([*front, *references], 1)]
    result = replace(base, metadata=metadata, plans=numbered, earlier=[])
    result.picked = result.pick().id
    return result


def _worth(base: Study, studies: Iterable[Study]) -> tuple[int, bool]:
    fitting = sum(_fits(plan, study, base) for study in studies for plan in study.references)
    return fitting, base.problem is not None


def _fits(plan: StudyPlan, own: Study, base: Study) -> bool:
    """Whether a plan's sites are the same candidates in another study."""
    rows = list(plan.centers)
    return (
        all(row < len(base.candidates) for row in rows)
        and own.center_ids(rows) == base.center_ids(rows)
        and np.allclose(*(x.candidates.points[rows] for x in (own, base)), 0, 1e-3, equal_nan=True)
    )


def _references(base: Study, studies: Iterable[Study], log: Log) -> list[StudyPlan]:
    """The named plans of all the studies, each once."""
    kept: dict[tuple[str, tuple[int, ...], bytes], StudyPlan] = {}
    for study in studies:
        for plan in study.references:
            if not _fits(plan, study, base):
                note = tr(
                    "{plan} is dropped: it has a center at a point that only its own study has."
                )
                log.warn(note.format(plan=plan.title))
            elif (key := (plan.name, plan.centers, plan.served_by)) not in kept:
                name = unused_name(plan.name, list(kept.values()))
                kept[key] = replace(plan, name=name)
    return list(kept.values())


def _with_common_benchmarks(studies: Sequence[Study]) -> list[Study]:
    """Regret can be compared only if it is measured against the same best plans."""
    if not all(x.problem is not None and x.problem.arguments.get("benchmarks") for x in studies):
        return list(studies)
    benches = [Workbench(study) for study in studies]
    least = np.min([bench.arguments["benchmarks"] for bench in benches], axis=0)
    return [
        bench.study if (bench.arguments["benchmarks"] == least).all() else _remeasured(bench, least)
        for bench in benches
    ]


def _remeasured(bench: Workbench, benchmarks: np.ndarray) -> Study:
    study = bench.study.revised(problem=bench.stored.with_arguments(benchmarks=benchmarks))
    bench, existing = Workbench(study), study.metadata.existing
    plans = [
        replace(x, values=scored(bench, x.centers, like=x.assigned()).values, gap_pct=None)
        for x in study.plans
    ]
    baseline = scored(bench, existing).values if existing else None
    return study.revised(
        plans=plans, metadata=replace(study.metadata, baseline=baseline), findings=[]
    )


def _differences(first: Study, second: Study) -> list[str]:
    a, b = first.metadata, second.metadata
    if a.algorithm != b.algorithm:
        return [f"{tr('the algorithm')} ({a.algorithm}, {b.algorithm})"]
    result = []
    for name in {**a.fingerprint, **b.fingerprint}:
        # A parameter at its default is as good as one that an older release did not have.
        unset = (name in each.defaults or name not in each.fingerprint for each in (a, b))
        newer = name not in a.fingerprint or name not in b.fingerprint
        if a.fingerprint.get(name) != b.fingerprint.get(name) and not (newer and all(unset)):
            values = a.parameters.get(name, "–"), b.parameters.get(name, "–")
            result.append(name if values[0] == values[1] else f"{name} ({values[0]}, {values[1]})")
    return result
