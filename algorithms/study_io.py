"""The outputs that the Locate and Decide algorithms share."""

from __future__ import annotations

from pathlib import Path

from qgis.core import (
    QgsProcessingOutputNumber,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
)

from ..core.messages import examples, tr
from ..core.stop import Progress, part
from ..layers import summary
from ..layers.plan_sheets import PLAN_SHEETS, plans_sheet
from ..layers.report.study_page import write_report
from ..layers.study import Study, StudyPlan
from ..layers.study_file import read_study, study_tables, write_study
from . import parameters as p
from .base import Algorithm
from .job import Job
from .outputs import Outputs


def study_filter() -> str:
    return tr("Pareto Siting study") + " (*.gpkg)"


def pick_weights() -> p.Parameter:
    return p.explained(
        p.text("PICK_WEIGHTS", tr("Weights for picking a plan, such as 2,1,1,1")),
        tr("One for each objective. They choose among the plans, and do not change the front."),
    )


def study_and_plan() -> list[p.Parameter]:
    return [
        QgsProcessingParameterFile("STUDY", tr("Study"), fileFilter=study_filter()),
        p.integer("PLAN_ID", tr("Plan (default: the one that the run picked)"), None),
        pick_weights(),
    ]


def read_plan(job: Job) -> tuple[Study, StudyPlan]:
    study, weights = (
        read_study(Path(job.text("STUDY")), job.stage(0, 0.3)),
        job.numbers("PICK_WEIGHTS"),
    )
    if job.given("PLAN_ID") and weights:
        job.warn(tr("PICK_WEIGHTS is ignored, because PLAN_ID is given."))
    if job.given("PLAN_ID"):
        return study, study.plan(job.integer("PLAN_ID"))
    return study, study.pick(weights) if weights else study.plan(study.picked)


def plan_sinks() -> list[p.Parameter]:
    return [
        p.sink("CENTERS", tr("Centers"), p.POINTS),
        p.sink("SERVICE_AREAS", tr("Service areas"), p.POLYGONS),
        p.sink("ALLOCATION", tr("Allocation")),
        p.sink("LINES", tr("Lines"), p.LINES, by_default=False),
    ]


def add_picked_plan(algorithm: Algorithm) -> None:
    algorithm.addOutput(QgsProcessingOutputNumber("PICKED_PLAN", tr("Picked plan")))


def front_outputs(algorithm: Algorithm) -> list[p.Parameter]:
    algorithm.addOutput(QgsProcessingOutputNumber("PLAN_COUNT", tr("Number of plans on the front")))
    add_picked_plan(algorithm)
    return [
        p.sink("PLANS", tr("Plans")),
        QgsProcessingParameterFileDestination("STUDY", tr("Study"), study_filter(), optional=True),
    ]


def write_plan(
    job: Job, outputs: Outputs, study: Study, plan: StudyPlan, progress: Progress
) -> None:
    wanted = [name for name in PLAN_SHEETS if outputs.wanted(name)]
    for index, name in enumerate(wanted):
        stage = part(progress, index / len(wanted), (index + 1) / len(wanted))
        outputs.layer(
            name, PLAN_SHEETS[name](study, plan, part(stage, 0, 0.5)), part(stage, 0.5, 1)
        )
    if outputs.wanted("REPORT"):
        outputs.file("REPORT", lambda path: write_report(study, plan, path, part(progress, 1, 1)))
    if "SERVICE_AREAS" in wanted and study.demand.located.any():
        areas = study.areas(plan)
        if bare := [center for center in plan.centers if center not in areas]:
            note = tr("These centers have no ground to draw as a service area: {ids}.")
            job.info(note.format(ids=examples(study.center_ids(bare))))
    if plan.unserved:
        job.warn(summary.unserved_note(plan))
    outputs.results["PICKED_PLAN"] = plan.id


def write_front(job: Job, outputs: Outputs, study: Study, progress: Progress) -> None:
    job.info(summary.headline(study))
    for line in summary.front_table(study):
        job.feedback.pushConsoleInfo(line)
    if note := summary.constant_note(study):
        job.info(note)
    for reference in study.references:
        job.info(summary.verdict(study, reference))
    if outputs.wanted("PLANS"):
        outputs.layer("PLANS", plans_sheet(study), part(progress, 0, 0))
    target = outputs.targets["STUDY"].path
    outputs.file("STUDY", lambda draft: write_study(study, draft, study_tables(target), progress))
    outputs.results.update(PLAN_COUNT=len(study.front), PICKED_PLAN=study.picked)
