"""What the algorithms that question a study share."""

from __future__ import annotations

from functools import partial

from qgis.core import QgsProcessingParameterFileDestination

from ...core.decisions.alternatives import Effort
from ...core.messages import tr
from ...core.search.settings import Settings
from ...core.stop import Progress
from ...layers.findings.picking import best_passing, pick_plan
from ...layers.log import Log
from ...layers.study.decisions.analysis import remember
from ...layers.study.decisions.replanning import Conditions, replanned
from ...layers.study.decisions.workbench import Workbench
from ...layers.study.findings import Finding
from ...layers.study.study import Study, StudyPlan
from ..framework import names as n
from ..framework import parameters as p
from ..framework.run import Run
from ..framework.values import numbers_in
from ..locate.request import AUTOMATIC
from ..shared.studies import study_filter, write_study_output


def objective_parameter() -> p.Parameter:
    return p.explained(
        p.text(n.OBJECTIVE, tr("Objective (default: the one that the proven gap is told in)")),
        tr("The name of its column in the study's plans, such as travel or covered."),
    )


def study_with_findings() -> p.Parameter:
    label = tr("Study that keeps this for its report")
    return QgsProcessingParameterFileDestination(
        n.NEW_STUDY, label, study_filter(), None, True, False
    )


def effort_of_run(study: Study) -> Effort:
    """The seed and settings with which the study was searched, but for a proof."""
    given = study.metadata.parameters
    names = n.POPULATION, n.ARCHIVE, n.GENERATIONS, n.CROSSOVER, n.MUTATION, n.RUNS
    chosen = {name.lower(): given[name] for name in names}
    return Effort(given[n.SEED], settings=Settings(given[n.SEARCH] == AUTOMATIC, **chosen))


def search_again(
    bench: Workbench, conditions: Conditions, effort: Effort, log: Log, progress: Progress
) -> Study:
    """The plan is picked by the target or the weights that the study records."""
    given = bench.study.metadata.parameters
    target = given.get(n.PICK_FILTER, "").strip()
    targeted = partial(best_passing, text=target) if target else None
    study = replanned(bench, conditions, effort, progress, targeted)
    weights = numbers_in(n.PICK_WEIGHTS, given.get(n.PICK_WEIGHTS, ""))
    study.picked = pick_plan(study, target, weights, log).id
    return study


def tell_if_stopped(run: Run) -> None:
    run.progress(0)
    if run.stop():
        run.log.warn(tr("TIME_LIMIT was reached. These are the best plans found so far."))


def write_findings(study: Study, plan: StudyPlan, finding: Finding, run: Run) -> None:
    run.outputs.results[n.PICKED_PLAN] = plan.id
    if run.outputs.wanted(n.NEW_STUDY):
        remember(study, finding)
        study.picked = plan.id
        write_study_output(study, run.outputs, n.NEW_STUDY, run.stage(0.9, 1))
