"""The outputs that the Locate and Decide algorithms share."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from qgis.core import (
    QgsProcessingOutputNumber,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
)

from ...core.messages import examples, tr
from ...core.stop import Progress, part
from ...layers.findings.picking import pick_plan, signed, steps, why_picked
from ...layers.findings.sentences import caveats, finding
from ...layers.findings.zones import Breakdown
from ...layers.log import Log
from ...layers.read.travel.reach import tell_off_road
from ...layers.study import summary
from ...layers.study.file import read_study, study_tables, write_study
from ...layers.study.study import Study, StudyPlan
from ...layers.write.plan_tables import PLAN_TABLES, plans_table
from ..framework import names as n
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.outputs import Outputs


def study_filter() -> str:
    return tr("Pareto Siting study") + " (*.gpkg)"


def pick_weights() -> p.Parameter:
    return p.explained(
        p.numbers(n.PICK_WEIGHTS, tr("Weights for picking a plan, such as 2,1,1,1")),
        tr("One for each objective. They choose among the plans, and do not change the front."),
    )


def pick_filter() -> p.Parameter:
    return p.explained(
        p.text(n.PICK_FILTER, tr('Target for picking a plan, such as "cover_pct" >= 90')),
        tr(
            "An expression over the columns of the plans. Of those that pass, the best in the "
            "first objective is picked."
        ),
    )


def study_parameter() -> p.Parameter:
    return QgsProcessingParameterFile(n.STUDY, tr("Study"), fileFilter=study_filter())


def study_and_plan() -> list[p.Parameter]:
    return [
        study_parameter(),
        p.integer(n.PLAN_ID, tr("Plan (default: the one that the run picked)"), None),
        *p.advanced(pick_filter(), pick_weights()),
    ]


@dataclass(frozen=True)
class PlanRequest:
    study: Path
    plan_id: int | None = None
    pick_weights: tuple[float, ...] = ()
    pick_filter: str = ""


def read_plan(request: PlanRequest, log: Log, progress: Progress) -> tuple[Study, StudyPlan]:
    study = read_study(request.study, progress)
    if request.plan_id is not None:
        for name in (n.PICK_WEIGHTS, n.PICK_FILTER):
            if getattr(request, name.lower()):
                log.warn(tr("{name} is ignored, because PLAN_ID is given.").format(name=name))
        return study, study.plan(request.plan_id)
    if request.pick_weights or request.pick_filter:
        return study, pick_plan(study, request.pick_filter, request.pick_weights, log)
    return study, study.plan(study.picked)


def plan_sinks() -> list[p.Parameter]:
    return [
        p.sink(n.CENTERS, tr("Centers"), p.POINTS),
        p.sink(n.SERVICE_AREAS, tr("Service areas"), p.POLYGONS),
        p.sink(n.ALLOCATION, tr("Allocation")),
        p.sink(n.LINES, tr("Lines"), p.LINES, by_default=False),
    ]


def add_picked_plan(algorithm: Algorithm) -> None:
    algorithm.addOutput(QgsProcessingOutputNumber(n.PICKED_PLAN, tr("Picked plan")))


def front_outputs(algorithm: Algorithm, name: str = n.STUDY) -> list[p.Parameter]:
    label = tr("Study") if name == n.STUDY else tr("New study")
    algorithm.addOutput(QgsProcessingOutputNumber(n.PLAN_COUNT, tr("Number of plans on the front")))
    add_picked_plan(algorithm)
    return [
        p.sink(n.PLANS, tr("Plans")),
        QgsProcessingParameterFileDestination(name, label, study_filter(), optional=True),
    ]


def write_plan(
    study: Study,
    plan: StudyPlan,
    outputs: Outputs,
    log: Log,
    progress: Progress,
    breakdown: Breakdown | None = None,
) -> None:
    wanted = [name for name in PLAN_TABLES if outputs.wanted(name)]
    for index, name in enumerate(wanted):
        stage = part(progress, index / len(wanted), (index + 1) / len(wanted))
        outputs.layer(
            name, PLAN_TABLES[name](study, plan, part(stage, 0, 0.5)), part(stage, 0.5, 1)
        )
    if outputs.wanted(n.REPORT):
        from ...layers.show.study_page import write_report  # which brings matplotlib

        outputs.file(
            n.REPORT, lambda path: write_report(study, plan, path, part(progress, 1, 1), breakdown)
        )
    if n.SERVICE_AREAS in wanted and study.demand.located.any():
        areas = study.areas(plan)
        if bare := [center for center in plan.centers if center not in areas]:
            note = tr("These centers have no ground to draw as a service area: {ids}.")
            log.info(note.format(ids=examples(study.center_ids(bare))))
    log.info(f"{plan.title}: {finding(study, plan)}")
    names = study.center_names(plan)
    tell_off_road(study.roads, {center: names[center] for center in study.new_centers(plan)}, log)
    if plan.unserved:
        log.warn(summary.unserved_note(plan))
    outputs.results[n.PICKED_PLAN] = plan.id


def write_front(
    study: Study, outputs: Outputs, log: Log, progress: Progress, name: str = n.STUDY
) -> None:
    log.info(summary.headline(study))
    changes = {plan.id: signed(change) for plan, change in steps(study)}
    for line in summary.front_table(study, changes):
        log.tabulate(line)
    if len(changes) > 1:
        note = tr("The step is what “{measure}” gains from the best plan with fewer centers.")
        log.info(note.format(measure=study.restated(study.leading.name).label))
    for note in filter(None, [*caveats(study), why_picked(study)]):
        log.info(note)
    for reference in study.references:
        log.info(summary.verdict(study, reference))
    if outputs.wanted(n.PLANS):
        outputs.layer(n.PLANS, plans_table(study), part(progress, 0, 0))
    write_study_output(study, outputs, name, progress)
    outputs.results.update(PLAN_COUNT=len(study.front), PICKED_PLAN=study.picked)


def write_study_output(study: Study, outputs: Outputs, name: str, progress: Progress) -> None:
    target = outputs.targets[name].path
    outputs.file(name, lambda draft: write_study(study, draft, study_tables(target), progress))
