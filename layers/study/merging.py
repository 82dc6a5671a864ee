"""The joint front of several studies of one problem."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace

from ...core.errors import InputError
from ...core.front import costs_of
from ...core.messages import tr
from ...core.pareto import nondominated
from .study import Study


def merged(studies: Mapping[str, Study]) -> Study:
    """The studies are known by name. The reference plans are those of the one that has most."""
    name, base = max(studies.items(), key=lambda item: len(item[1].references))
    for other_name, other in studies.items():
        if differences := _differences(base, other):
            raise InputError(
                tr(
                    "{first} and {second} are not studies of the same problem. They "
                    "differ in: {what}."
                ).format(first=name, second=other_name, what=", ".join(differences))
            )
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
    numbered = [replace(plan, id=n) for n, plan in enumerate([*front, *base.references], 1)]
    result = replace(base, metadata=metadata, plans=numbered)
    result.picked = result.pick().id
    return result


def _differences(first: Study, second: Study) -> list[str]:
    a, b = first.metadata, second.metadata
    if a.algorithm != b.algorithm:
        return [f"{tr('the algorithm')} ({a.algorithm}, {b.algorithm})"]
    result = []
    for name in {**a.fingerprint, **b.fingerprint}:
        # A parameter that an earlier release lacked is as its default.
        is_new = name not in a.fingerprint or name not in b.fingerprint
        if is_new and name in (*a.defaults, *b.defaults):
            continue
        if a.fingerprint.get(name) != b.fingerprint.get(name):
            values = a.parameters.get(name, "–"), b.parameters.get(name, "–")
            result.append(name if values[0] == values[1] else f"{name} ({values[0]}, {values[1]})")
    return result
