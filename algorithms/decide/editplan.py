"""A plan with centers opened, closed or moved."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...core.errors import InputError
from ...core.limits import check_size
from ...core.messages import examples, figure, tr
from ...layers.read.candidates import names_of
from ...layers.read.places import locate, point_by_point
from ...layers.read.placing import check_crs
from ...layers.read.source import Source
from ...layers.study import summary
from ...layers.study.decisions import wording
from ...layers.study.decisions.editing import Site, Sketch, edited, named
from ...layers.study.decisions.sites import Ground, Spot, centers_of
from ...layers.study.decisions.workbench import Workbench
from ...layers.study.study import Study
from ..framework import names as n
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.run import Run
from ..shared.studies import (
    PlanRequest,
    front_outputs,
    plan_sinks,
    read_plan,
    study_and_plan,
    write_front,
    write_plan,
)

#: In meters. A point is far if it is outside a study by this, and by the study's own width.
_NEVER_FAR = 10_000


@dataclass(frozen=True)
class EditRequest(PlanRequest):
    open_ids: tuple[str, ...] = ()
    close_ids: tuple[str, ...] = ()
    open_points: Source | None = None
    plan_name: str = ""


class EditPlan(Algorithm):
    group_id = "decide"
    request_type = EditRequest

    def displayName(self) -> str:
        return tr("Edit a plan")

    def paragraphs(self) -> list[str]:
        return [
            tr(
                "Opens and closes centers in one plan of a study, and scores the result beside the "
                "best plan of that size. To move a center, close it and open another, at a "
                "candidate or at any point. The original inputs may be gone."
            ),
            tr(
                "The edited plan joins the new study as a reference. If it breaks a rule, such as "
                "a capacity, it is still written, with the rule that it breaks."
            ),
        ]

    def definitions(self) -> list[p.Parameter]:
        return [
            *study_and_plan(),
            p.ids(n.OPEN_IDS, tr("Ids of candidates to open, such as 12;40")),
            p.ids(n.CLOSE_IDS, tr("Ids of centers to close")),
            p.source(n.OPEN_POINTS, tr("Points at which to open centers")),
            p.text(n.PLAN_NAME, tr("Name of the edited plan")),
            *plan_sinks(),
            *front_outputs(self, n.NEW_STUDY),
        ]

    def perform(self, request: EditRequest, run: Run) -> None:
        study, plan = read_plan(request, run.log, run.stage(0, 0.3))
        bench = Workbench(study)
        opened = centers_of(study, request.open_ids, n.OPEN_IDS)
        closed = centers_of(study, request.close_ids, n.CLOSE_IDS)
        if both := [center for center in opened if center in closed]:
            problem = tr("These ids are in both OPEN_IDS and CLOSE_IDS: {ids}.")
            raise InputError(problem.format(ids=examples(study.center_ids(both))))
        sites: list[Site] = [*opened, *_spots(request.open_points, study, run)]
        check_size(len(study.demand), len(sites), 1)
        sketch = edited(
            Sketch(bench, plan), Ground(bench), sites, closed, run.log, run.stage(0.3, 0.5)
        )
        study = named(sketch, request.plan_name)
        plan = study.plan(study.picked)
        write_front(study, run.outputs, run.log, run.stage(0.5, 0.8), n.NEW_STUDY)
        run.log.info(summary.in_brief(study, plan))
        run.log.info(wording.against_best(study, plan))
        for rule in plan.broken:
            run.log.warn(tr("{plan} breaks a rule. {rule}").format(plan=plan.title, rule=rule))
        write_plan(study, plan, run.outputs, run.log, run.stage(0.8, 1))


def _spots(source: Source | None, study: Study, run: Run) -> list[Spot]:
    table = point_by_point(run.reader.optional_table(source))
    if table is None:
        return []
    check_crs(table, study.plane.crs)
    places = locate(table, replace(study.plane, context=run.reader.transforms))
    known = np.vstack([study.demand.points, study.candidates.points])
    known = known[~np.isnan(known[:, 0])]
    if len(known):
        low, high = known.min(axis=0), known.max(axis=0)
        outside = np.hypot(*(places.points - places.points.clip(low, high)).T)
        if len(far := np.flatnonzero(outside > max(np.hypot(*(high - low)), _NEVER_FAR))):
            note = tr(
                "Layer “{layer}”: these points lie up to {km} km outside the study: {ids}. Check "
                "their coordinates and the layer's CRS."
            )
            ids, km = examples(table.ids[row] for row in far), figure(round(outside.max() / 1000))
            run.log.warn(note.format(layer=table.name, km=km, ids=ids))
    return [Spot(*each) for each in zip(places.points, places.xy, names_of(table))]
