"""A study as a self-contained HTML report."""

from __future__ import annotations

from ..core.messages import tr
from . import parameters as p
from . import study_io
from .base import Algorithm
from .job import Job
from .outputs import Outputs


class StudyReport(Algorithm):
    group_id = "decide"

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
        study_io.add_picked_plan(self)
        return [*study_io.study_and_plan(), p.report(optional=False)]

    def perform(self, job: Job, outputs: Outputs) -> None:
        study, plan = study_io.read_plan(job)
        study_io.write_plan(job, outputs, study, plan, job.stage(0.3, 0.6))
