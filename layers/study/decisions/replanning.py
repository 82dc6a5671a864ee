"""A new search of a study's problem, with sites kept or forbidden, from the plans at hand."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ....core.decisions.alternatives import Effort, rescored
from ....core.decisions.carrying import allows, with_carried
from ....core.errors import InputError
from ....core.front import Front, Plan
from ....core.messages import examples, tr
from ....core.search.capacitated.working import serves_most
from ....core.search.solve import solve
from ....core.stop import Progress, part
from ..recipe import StoredProblem
from ..study import Study, StudyMetadata, StudyPlan
from ..yardstick import LEFT_OUT
from .scoring import scored
from .workbench import Workbench


@dataclass(frozen=True)
class Conditions:
    """They add to those of earlier searches, and override them where the two disagree."""

    keep: Sequence[int] = ()
    forbid: Sequence[int] = ()
    min_centers: int | None = None
    max_centers: int | None = None
    #: Sites that are to be neither kept nor forbidden any more.
    release: Sequence[int] = ()


def replanned(
    bench: Workbench,
    conditions: Conditions,
    effort: Effort,
    progress: Progress,
    targeted: Callable[[Study], StudyPlan | None] | None = None,
) -> Study:
    """`targeted` finds a plan among all that were found, which thinning must then keep."""
    before, bench = bench, Workbench(bench.study.revised(problem=_under(bench, conditions)))
    bench.check_figures(bench.kept)
    whole = bench.whole(part(progress, 0, 0.15))

    def spare(plans: Sequence[Plan]) -> list[int]:
        if targeted is None or len(plans) <= effort.settings.archive:
            return []
        best = targeted(bench.study.revised(plans=_plans(bench, plans, part(progress, 0.9, 0.9))))
        return [row for row, plan in enumerate(plans) if best and plan.centers == best.centers]

    problem = bench.restricted(whole)
    front = solve(
        problem,
        seed=effort.seed,
        stop=effort.stop,
        settings=effort.settings,
        progress=part(progress, 0.15, 0.9),
        start=[each.assigned() for each in bench.study.plans],
        spare=spare,
    )
    if front.benchmarks is not None:
        whole = replace(whole, objectives=front.objectives)
    if set(bench.study.metadata.existing) & set(bench.stored.forbidden):
        front = replace(front, plans=tuple(rescored(whole, x, whole.bounded) for x in front))
    # A gap speaks of a plan's rivals: it holds if they are no more, and are measured as before.
    gaps_hold = (
        _is_narrower(bench, before)
        and front.benchmarks is None
        and serves_most(problem) == serves_most(before.restricted(whole))
    )
    carried = []
    for each in bench.study.front:
        progress(0.9)
        if allows(problem, each.centers):
            gap = each.gap_pct if gaps_hold else None
            plan = Plan(each.centers, each.values, gap, each.assigned().assignment)
            carried.append(rescored(whole, plan, whole.bounded))
    front = with_carried(problem, front, carried, effort.settings.archive, spare)
    return _study_of(bench, front, effort, progress)


def _is_narrower(bench: Workbench, before: Workbench) -> bool:
    """Whether no condition was loosened."""
    return (
        {*bench.kept} >= {*before.kept}
        and {*bench.stored.forbidden} >= {*before.stored.forbidden}
        and bench.arguments["min_centers"] >= before.arguments["min_centers"]
        and bench.arguments["max_centers"] <= before.arguments["max_centers"]
    )


def _study_of(bench: Workbench, front: Front, effort: Effort, progress: Progress) -> Study:
    old = bench.study
    before = old.front
    metadata = _metadata(bench, front, effort.seed)
    if front.benchmarks is not None:  # regret is measured against the new best plans
        stored = bench.stored.with_arguments(benchmarks=front.benchmarks)
        bench = Workbench(old.revised(problem=stored))
        before = [
            replace(each, values=scored(bench, each.centers, like=each.assigned()).values)
            for each in before
        ]
        today = scored(bench, metadata.existing).values if metadata.existing else None
        metadata = replace(metadata, baseline=today)
    plans = _plans(bench, front.plans, part(progress, 0.9, 1))
    for number, each in enumerate(old.references, len(plans) + 1):
        again = scored(bench, each.centers, like=each.assigned())
        plans.append(replace(again, id=number, role=each.role, name=each.name))
    earlier = [_without_allocation(old, each) for each in before]
    study = bench.study.revised(metadata=metadata, plans=plans, earlier=earlier, findings=[])
    study.picked = study.pick().id
    return study


def _without_allocation(study: Study, plan: StudyPlan) -> StudyPlan:
    out = study.yardstick(study.leading).left_out(plan)
    values = plan.values if out is None else {**plan.values, LEFT_OUT: out}
    return StudyPlan(plan.centers, values, plan.gap_pct, id=plan.id)


def _plans(bench: Workbench, found: Sequence[Plan], progress: Progress) -> list[StudyPlan]:
    plans: list[StudyPlan] = []
    for each in sorted(found, key=lambda plan: len(plan.centers)):
        progress(len(plans) / len(found))
        plans.append(scored(bench, each.centers, known=each, id=len(plans) + 1))
    return plans


def _under(bench: Workbench, conditions: Conditions) -> StoredProblem:
    study, keep, forbid = bench.study, set(conditions.keep), set(conditions.forbid)
    if both := sorted(keep & forbid):
        problem = tr("These sites are both kept and forbidden: {ids}. Choose one or the other.")
        raise InputError(problem.format(ids=examples(study.center_ids(both))))
    changed = {*keep, *forbid, *conditions.release}
    forbidden = sorted(set(bench.stored.forbidden) - changed | forbid)
    closing = [center for center in forbidden if center in study.metadata.existing]
    if len(closing) > bench.max_closed:
        problem = tr(
            "These are existing centers, of which the run let {limit} close: {ids}. Repeat the "
            "run and let more close, or close them in an edited plan."
        )
        ids = examples(study.center_ids(closing))
        raise InputError(problem.format(limit=bench.max_closed, ids=ids))
    high = conditions.max_centers or bench.arguments["max_centers"]
    changes: dict[str, Any] = {
        "kept": sorted(set(bench.kept) - changed | keep),
        "min_centers": conditions.min_centers or min(bench.arguments["min_centers"], high),
        "max_centers": high,
    }
    if "benchmarks" in bench.arguments:
        changes["benchmarks"] = None
    return replace(bench.stored.with_arguments(**changes), forbidden=forbidden)


def _metadata(bench: Workbench, front: Front, seed: int) -> StudyMetadata:
    study = bench.study
    fingerprint = dict(study.metadata.fingerprint)
    for name in ("min_centers", "max_centers"):
        fingerprint[name.upper()] = repr(bench.arguments[name])
    for name, centers in (("KEEP_IDS", bench.kept), ("FORBID_IDS", bench.stored.forbidden)):
        fingerprint[name] = repr([centers, study.candidates.points[list(centers)].tolist()])
    return replace(
        study.metadata,
        seeds=list(dict.fromkeys([*study.metadata.seeds, seed])),
        fingerprint=fingerprint,
        exact=front.exact,
        found=front.found,
        constant=list(front.constant),
        profile=[list(entry) for entry in front.profile.items()],
    )


def as_replan(study: Study) -> dict[str, Any]:
    """The parameters of one `replan` that has all the conditions; none if there has been none."""
    stored = study.problem
    if stored is None or "KEEP_IDS" not in study.metadata.fingerprint:
        return {}
    sites = {"KEEP_IDS": stored.arguments["kept"], "FORBID_IDS": stored.forbidden}
    return {
        **{name: ";".join(map(str, study.center_ids(own))) for name, own in sites.items() if own},
        **{name.upper(): stored.arguments[name] for name in ("min_centers", "max_centers")},
        "SEED": study.metadata.seeds[-1],
    }
