"""How full a plan's centers are, and who is sent past the nearest, or turned away, for that."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from ...core.capacity.sizes import size_for
from ...core.messages import examples, figure, tr, with_local_marks
from ...core.service import Service
from .study import Study, StudyPlan


class Overload(NamedTuple):
    """Of centers that cannot hold their places."""

    load: float
    #: Of them all; infinite if one has no limit.
    capacity: float
    #: The sum of what each has above its own.
    excess: float


def overload_of(plan: StudyPlan) -> Overload | None:
    rooms = [math.inf if each is None else each for each in plan.capacities]
    excess = sum(max(load - room, 0) for load, room in zip(plan.loads, rooms))
    return Overload(sum(plan.loads), sum(rooms), excess) if excess and not plan.feasible else None


def load_figures(service: Service, weights: np.ndarray) -> dict[str, Any]:
    """As fields of `StudyPlan`, for a batch of one plan; none without capacities."""
    problem = service.problem
    if problem.capacities is None:
        return {}
    limits, centers, slot = problem.capacities, service.centers[0], service.slot[0]
    loads = np.bincount(slot + 1, limits.load, len(centers) + 1)[1:]
    capacity = limits.capacity[centers]
    sizes: list[int | None] = []
    if limits.sizes is not None:
        sized, rows = limits.sized(centers, problem.is_existing), size_for(limits.sizes, loads)
        capacity = np.where(sized, limits.sizes[rows, 0], capacity)
        sizes = [row + 1 if own else None for row, own in zip(rows.tolist(), sized)]
    farther = service.distance[0] > service.nearest[0] * (1 + 1e-9)
    return {
        "loads": tuple(loads.tolist()),
        "capacities": tuple(each if each < math.inf else None for each in capacity.tolist()),
        "sizes": tuple(sizes),
        "sent_past": float(weights[(slot >= 0) & farther].sum()),
        "turned_away": float(weights[(slot < 0) & (service.nearest[0] <= problem.reach)].sum()),
    }


def resized(before: StudyPlan, after: StudyPlan) -> dict[int, tuple[float | None, float | None]]:
    """The centers that two plans have in different sizes, with their capacity in each."""
    old = dict(zip(before.centers, zip(before.sizes, before.capacities)))
    return {
        center: (old[center][1], room)
        for center, size, room in zip(after.centers, after.sizes, after.capacities)
        if center in old and old[center][0] != size
    }


def used_pct(plan: StudyPlan) -> list[float | None]:
    """For each center; None for one without a limit. It is empty without capacities."""
    pairs = zip(plan.loads, plan.capacities)
    return [round(100 * load / room, 9) if room else None for load, room in pairs]


def names_with_use(study: Study, plan: StudyPlan) -> dict[int, str]:
    """What to write beside each center on a map."""
    names = dict(study.center_names(plan))
    for center, used in zip(plan.centers, used_pct(plan)):
        if used is not None:
            names[center] += f" · {used:.0f} %"
    return names


def load_notes(study: Study, plan: StudyPlan) -> list[str]:
    """Sentences for the log, the dock and the report; none without capacities."""
    if not plan.loads:
        return []
    names = study.center_names(plan)
    rows = [row for row in zip(used_pct(plan), plan.centers, plan.loads, plan.capacities) if row[3]]
    notes = []
    if rows:
        rows.sort(key=lambda row: -(row[0] or 0))
        whole = 100 * sum(row[2] for row in rows) / sum(row[3] or 0 for row in rows)
        fullest = (
            f"{names[center]} ({figure(load)} / {figure(room)}, {used:.0f} %)"
            for used, center, load, room in rows
        )
        text = tr("Those with a limit use {share} % of their capacity. The fullest: {centers}.")
        if len(rows) == len(plan.centers):
            text = tr("The centers use {share} % of their capacity. The fullest: {centers}.")
        notes.append(text.format(share=f"{whole:.0f}", centers=examples(fullest, 3)))

    def of_all(demand: float) -> dict[str, str]:
        share = 100 * demand / study.weights.sum()
        return {"amount": figure(demand), "share": with_local_marks(f"{share:.3g}")}

    if plan.sent_past:
        text = tr("A demand of {amount} ({share} %) is sent past its nearest center.")
        notes.append(text.format(**of_all(plan.sent_past)))
    elif plan.feasible:
        notes.append(tr("Nobody is sent past their nearest center."))
    if plan.turned_away:
        text = tr("A demand of {amount} ({share} %) finds no center with room, and is unserved.")
        notes.append(text.format(**of_all(plan.turned_away)))
    return notes
