"""A study as a self-contained HTML report."""

from __future__ import annotations

from ...core.messages import tr
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.run import Run
from ..shared.studies import PlanRequest, add_picked_plan, read_plan, study_and_plan, write_plan


class StudyReport(Algorithm):
    group_id = "decide"
    request_type = PlanRequest

    def displayName(self) -> str:
        return tr("Report on a study")

    def paragraphs(self) -> list[str]:
        return [
            tr(
                "Writes one HTML file to send or print: the trade-off in charts, a map of one plan "
                "and its centers, every plan of the front, and the parameters that repeat the run."
            ),
            tr("The file needs no internet connection and no other file."),
        ]

    def definitions(self) -> list[p.Parameter]:
        add_picked_plan(self)
        return [*study_and_plan(), p.report(optional=False)]

    def perform(self, request: PlanRequest, run: Run) -> None:
        study, plan = read_plan(request, run.log, run.stage(0, 0.3))
        write_plan(study, plan, run.outputs, run.log, run.stage(0.3, 0.6))
