"""Any plan of a study as layers."""

from __future__ import annotations

from ..core.messages import tr
from ..layers import summary
from . import parameters as p
from . import study_io
from .base import Algorithm
from .job import Job
from .outputs import Outputs


class SelectPlan(Algorithm):
    group_id = "decide"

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
        study_io.add_picked_plan(self)
        return [*study_io.study_and_plan(), *study_io.plan_sinks()]

    def perform(self, job: Job, outputs: Outputs) -> None:
        study, plan = study_io.read_plan(job)
        job.info(summary.in_brief(study, plan))
        study_io.write_plan(job, outputs, study, plan, job.stage(0.3, 1))
