"""Any plan of a study as layers."""

from __future__ import annotations

from ...core.messages import tr
from ...layers.study import summary
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.run import Run
from ..shared.studies import (
    PlanRequest,
    add_picked_plan,
    plan_sinks,
    read_plan,
    study_and_plan,
    write_plan,
)


class SelectPlan(Algorithm):
    group_id = "decide"
    request_type = PlanRequest

    def displayName(self) -> str:
        return tr("Select a plan")

    def paragraphs(self) -> list[str]:
        return [
            tr(
                "Writes one plan of a study as layers, without searching again. The study holds "
                "all that is needed, so the original inputs may be gone."
            ),
            tr(
                "Choose the plan by its number, or give a weight to each objective: the plan "
                "nearest the ideal is taken, with the heavier objectives counting more."
            ),
        ]

    def definitions(self) -> list[p.Parameter]:
        add_picked_plan(self)
        return [*study_and_plan(), *plan_sinks()]

    def perform(self, request: PlanRequest, run: Run) -> None:
        study, plan = read_plan(request, run.log, run.stage(0, 0.3))
        run.log.info(summary.in_brief(study, plan))
        write_plan(study, plan, run.outputs, run.log, run.stage(0.3, 1))
