"""A study as a self-contained HTML report."""

from __future__ import annotations

from collections.abc import Iterator

from ...core.messages import tr
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.idle import Idle
from ..framework.run import Run
from ..framework.values import ParameterValues
from ..shared.studies import add_picked_plan, read_plan, study_and_plan, write_plan
from .breakdown import BreakdownRequest, breakdown_parameters, idle_breakdown, read_breakdown


class StudyReport(Algorithm):
    group_id = "decide"
    request_type = BreakdownRequest

    def displayName(self) -> str:
        return tr("Report on a study")

    def paragraphs(self) -> list[str]:
        return [
            tr(
                "Writes one HTML file to send or print. Its first page is the finding, with maps "
                "before and after, and the new sites. Zones follow; the trade-off, the assumptions "
                "and every plan are in an appendix."
            ),
            tr("The file needs no internet connection and no other file."),
        ]

    def definitions(self) -> list[p.Parameter]:
        add_picked_plan(self)
        return [*study_and_plan(), *breakdown_parameters(None), p.report(optional=False)]

    def idle(self, values: ParameterValues) -> Iterator[Idle]:
        return idle_breakdown(values)

    def perform(self, request: BreakdownRequest, run: Run) -> None:
        study, plan = read_plan(request, run.log, run.stage(0, 0.3))
        breakdown = read_breakdown(request, study, run)
        write_plan(study, plan, run.outputs, run.log, run.stage(0.5, 0.8), breakdown)
