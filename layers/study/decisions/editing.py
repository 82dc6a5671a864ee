"""A plan with centers opened, closed or moved, and kept in its study under a name."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Union

import numpy as np

from ....core.errors import InputError
from ....core.front import Plan
from ....core.messages import examples, figure, tr
from ....core.stop import Progress, silent
from ...log import Log
from ..loads import resized
from ..study import REFERENCE, SKETCH, Study, StudyPlan
from .scoring import scored
from .sites import Ground, Spot, with_spot
from .workbench import Workbench

#: A candidate, or anywhere.
Site = Union[int, Spot]


@dataclass(frozen=True, eq=False)
class Sketch:
    """A plan that is not among its study's yet, though its sites are among the candidates."""

    bench: Workbench
    plan: StudyPlan


def edited(
    sketch: Sketch,
    ground: Ground,
    opened: Sequence[Site],
    closed: Sequence[int],
    log: Log | None = None,
    progress: Progress = silent,
) -> Sketch:
    bench, study = sketch.bench, sketch.bench.study
    if absent := [center for center in closed if center not in sketch.plan.centers]:
        problem = tr("{plan} has no center at {ids} to close. Its centers are: {centers}.")
        ids, own = (study.center_ids(each) for each in (absent, sketch.plan.centers))
        raise InputError(
            problem.format(plan=sketch.plan.title, ids=examples(ids), centers=examples(own, 20))
        )
    centers = [center for center in sketch.plan.centers if center not in closed]
    repeated: list[int] = []
    for site in opened:
        progress(0)
        bench, center = with_spot(bench, ground, site) if isinstance(site, Spot) else (bench, site)
        (repeated if center in centers else centers).append(center)
    if repeated and log is not None:
        note = tr("These sites have a center already, and get no second one: {ids}.")
        log.warn(note.format(ids=examples(bench.study.center_ids(repeated))))
    if not centers:
        raise InputError(tr("A plan needs at least one center."))
    bench.check_figures(centers)
    like = _in_its_sizes(bench, sketch.plan, centers, progress)
    plan = scored(bench, centers, progress, like=like, id=-1, role=SKETCH, name=tr("Your plan"))
    if (changes := resized(sketch.plan, plan)) and log is not None:
        note = tr(
            "These centers change size, to the cheapest that holds their new load: {centers}."
        )
        listed = (
            f"{bench.study.center_name(center)} ({figure(old)} → {figure(new)})"
            for center, (old, new) in changes.items()
        )
        log.warn(note.format(centers=examples(listed, 20, "; ")))
    return Sketch(bench, plan)


def _in_its_sizes(
    bench: Workbench, plan: StudyPlan, centers: Sequence[int], progress: Progress
) -> Plan | None:
    """The centers with an allocation for which none of a plan's must grow, if there is one."""
    if sorted(centers) == list(plan.centers):
        return plan.assigned()
    held = scored(bench, centers, progress, sized_as=plan) if plan.sizes else None
    return held.assigned() if held and held.feasible else None


def on_bench(sketch: Sketch, bench: Workbench, ground: Ground) -> Sketch:
    """The same plan in the study that its edits began from, without the sites tried on the way."""
    study, plan, known = sketch.bench.study, sketch.plan.assigned(), len(bench.study.candidates)
    number = np.append(np.arange(len(study.candidates)), -1)  # the last is for the unserved
    for center in plan.centers:
        if center >= known:
            bench, number[center] = with_spot(bench, ground, spot_of(study, center))
    if plan.assignment is not None:
        plan = replace(plan, assignment=number[plan.assignment])
    centers = number[list(plan.centers)].tolist()
    return Sketch(
        bench, scored(bench, centers, like=plan, id=-1, role=SKETCH, name=tr("Your plan"))
    )


def spot_of(study: Study, center: int) -> Spot:
    name = next((each.values[center] for each in study.center_columns if each.kind is str), None)
    return Spot(study.candidates.points[center], study.candidates.xy[center], name)


def named(sketch: Sketch, name: str) -> Study:
    """The study with the sketch as its last plan, and as the picked one."""
    study = sketch.bench.study
    name = unused_name(name.strip() or tr("Edited plan"), study.references)
    plan = replace(sketch.plan, id=len(study.plans) + 1, role=REFERENCE, name=name)
    return study.revised(plans=[*study.plans, plan], picked=plan.id)


def unused_name(name: str, plans: Sequence[StudyPlan]) -> str:
    taken = {plan.name for plan in plans}
    names = (f"{name} ({number})" if number > 1 else name for number in count(1))
    return next(each for each in names if each not in taken)
