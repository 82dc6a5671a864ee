"""A new search of a study, with sites kept or forbidden."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path

from ...core.front import checked_weights
from ...core.messages import tr
from ...layers.findings.picking import best_passing
from ...layers.study.decisions import wording
from ...layers.study.decisions.replanning import Conditions
from ...layers.study.decisions.sites import centers_of
from ...layers.study.decisions.workbench import Workbench
from ...layers.study.file import read_study
from ...layers.study.study import Study
from ..framework import names as n
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.run import Run
from ..shared.studies import (
    front_outputs,
    pick_filter,
    pick_weights,
    plan_sinks,
    study_parameter,
    write_front,
    write_plan,
)
from .shared import effort_of_run, search_again, tell_if_stopped


@dataclass(frozen=True)
class ReplanRequest:
    study: Path
    keep_ids: tuple[str, ...]
    forbid_ids: tuple[str, ...]
    min_centers: int | None
    max_centers: int | None
    pick_filter: str
    pick_weights: tuple[float, ...]
    seed: int | None


class Replan(Algorithm):
    group_id = "decide"
    request_type = ReplanRequest

    def displayName(self) -> str:
        return tr("Search again, keeping or forbidding sites")

    def paragraphs(self) -> list[str]:
        return [
            tr(
                "Searches a study's problem again from the plans that it has, with some sites in "
                "every plan and others in none. The log says what that costs for each number of "
                "centers. The original inputs may be gone."
            ),
            tr(
                "A kept center is new, not existing: it pays its opening cost, and today's "
                "baseline does not change. What an earlier search kept or forbade still holds."
            ),
        ]

    def definitions(self) -> list[p.Parameter]:
        return [
            study_parameter(),
            p.ids(n.KEEP_IDS, tr("Ids of sites to keep in every plan, such as 12;40")),
            p.ids(n.FORBID_IDS, tr("Ids of sites to forbid")),
            p.integer(n.MIN_CENTERS, tr("Fewest centers (default: as in the study)"), None),
            p.integer(n.MAX_CENTERS, tr("Most centers (default: as in the study)"), None),
            *p.advanced(
                pick_filter(),
                pick_weights(),
                p.integer(n.SEED, tr("Random seed (default: as in the study)"), None, 0),
                p.seed_and_time_limit()[1],
            ),
            *plan_sinks(),
            *front_outputs(self, n.NEW_STUDY),
            p.report(),
        ]

    def perform(self, request: ReplanRequest, run: Run) -> None:
        study = read_study(request.study, run.stage(0, 0.05))
        bench = Workbench(_picking_as_asked(study, request))
        conditions = Conditions(
            centers_of(study, request.keep_ids, n.KEEP_IDS),
            centers_of(study, request.forbid_ids, n.FORBID_IDS),
            request.min_centers,
            request.max_centers,
        )
        effort = replace(effort_of_run(study), stop=run.stop)
        if request.seed is not None:
            effort = replace(effort, seed=request.seed)
        study = search_again(bench, conditions, effort, run.log, run.stage(0.05, 0.85))
        tell_if_stopped(run)
        write_front(study, run.outputs, run.log, run.stage(0.85, 0.92), n.NEW_STUDY)
        for line in filter(None, [wording.conditions(study), *wording.prices(study)]):
            run.log.info(line)
        write_plan(study, study.plan(study.picked), run.outputs, run.log, run.stage(0.92, 1))


def _picking_as_asked(study: Study, request: ReplanRequest) -> Study:
    """A target or weights that are given replace both of the run's."""
    if not (request.pick_filter.strip() or request.pick_weights):
        return study
    checked_weights(request.pick_weights or None, study.objectives)
    if request.pick_filter.strip():
        best_passing(study, request.pick_filter)  # so that a slip costs no search
    asked = {
        n.PICK_FILTER: request.pick_filter.strip(),
        n.PICK_WEIGHTS: ",".join(map(str, request.pick_weights)),
    }
    others = {name: value for name, value in study.metadata.parameters.items() if name not in asked}
    parameters = {**others, **{name: value for name, value in asked.items() if value}}
    defaults = [name for name in study.metadata.defaults if not asked.get(name)]
    return study.revised(metadata=replace(study.metadata, parameters=parameters, defaults=defaults))
