"""Which sites of a plan matter."""

from __future__ import annotations

from dataclasses import dataclass

from ...core.decisions.alternatives import Effort
from ...core.messages import tr
from ...layers.study.decisions import wording
from ...layers.study.decisions.analysis import objective_named, site_importance
from ...layers.study.decisions.workbench import Workbench
from ...layers.write.decision_tables import ranked_centers
from ..framework import names as n
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.run import Run
from ..shared.studies import PlanRequest, add_picked_plan, read_plan, study_and_plan
from .shared import objective_parameter, study_with_findings, tell_if_stopped, write_findings


@dataclass(frozen=True)
class ImportanceRequest(PlanRequest):
    objective: str = ""
    seed: int = 1


class SiteImportance(Algorithm):
    group_id = "decide"
    request_type = ImportanceRequest

    def displayName(self) -> str:
        return tr("Importance of each site")

    def paragraphs(self) -> list[str]:
        return [
            tr(
                "Tells which sites of a plan matter. For each, it searches for the best plan of "
                "the same size without it, and gives the percentage by which that is worse, and "
                "the site that stands in for it."
            ),
            tr(
                "A loss near 0 means that the site is easily replaced. One below 0 means that the "
                "plan is not the best of its size in this objective. Existing centers are left "
                "out, unless the run let them close."
            ),
        ]

    def definitions(self) -> list[p.Parameter]:
        add_picked_plan(self)
        return [
            *study_and_plan(),
            objective_parameter(),
            *p.seed_and_time_limit(),
            p.sink(n.CENTERS, tr("Centers"), p.POINTS),
            study_with_findings(),
        ]

    def perform(self, request: ImportanceRequest, run: Run) -> None:
        study, plan = read_plan(request, run.log, run.stage(0, 0.05))
        bench, objective = Workbench(study), objective_named(study, request.objective)
        effort = Effort(request.seed, run.stop)
        importance = site_importance(bench, plan, objective, effort, run.stage(0.05, 0.9))
        tell_if_stopped(run)
        run.log.info(wording.importance_heading(study, importance))
        for site in importance.sites:
            run.log.info(wording.site_line(study, plan, importance, site))
        if run.outputs.wanted(n.CENTERS):
            table = ranked_centers(study, plan, importance)
            run.outputs.layer(n.CENTERS, table, run.stage(0.9, 0.9))
        write_findings(study, plan, importance, run)
