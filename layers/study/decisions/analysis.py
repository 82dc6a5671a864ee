"""One plan's order of building, and the importance of its sites."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from typing import TypeVar

import numpy as np

from ....core.decisions.alternatives import Effort, best_of_size, loss_pct, stand_in
from ....core.decisions.horizons import best_schedule
from ....core.decisions.order import best_order
from ....core.decisions.subsets import left_out
from ....core.errors import InputError
from ....core.front import Plan
from ....core.messages import tr
from ....core.models.exchanges import shares_of_present
from ....core.models.general import OBJECTIVES
from ....core.objectives import Objective
from ....core.problem import Problem
from ....core.search.capacitated import working
from ....core.stop import Progress, part
from ...read.cells.values import folded
from ..findings import BuildOrder, Finding, Importance, SiteLoss, Stage, Timing
from ..study import SKETCH, Study, StudyPlan
from ..trips import RESTATES
from .scoring import scored
from .workbench import Part, Workbench

Kind = TypeVar("Kind", BuildOrder, Importance)


def objective_named(study: Study, text: str) -> Objective:
    """By its column or label, or by its number among those of Locate facilities."""
    wanted = folded(text) or study.leading.name
    if wanted.isdecimal() and int(wanted) < len(OBJECTIVES):
        wanted = OBJECTIVES[int(wanted)]
    wanted = next((name for plain, name in RESTATES.items() if folded(plain) == wanted), wanted)
    for each in study.objectives:
        if folded(wanted) in (folded(each.name), folded(each.label)):
            return next(measure for measure in study.measures if measure.name == each.name)
    problem = tr("OBJECTIVE: the study has no objective “{name}”. Choose one of: {names}.")
    raise InputError(problem.format(name=text, names=", ".join(o.name for o in study.objectives)))


def remember(study: Study, finding: Finding) -> None:
    """It replaces one of its kind for the same plan, in the study's revisions too."""
    others = [
        each
        for each in study.findings
        if type(each) is not type(finding) or not _is_about(each, finding)
    ]
    study.findings[:] = [*others, finding]


def remembered(study: Study, kind: type[Kind], plan: StudyPlan) -> Kind | None:
    own = (x for x in study.findings if isinstance(x, kind) and _is_about(x, plan))
    return next(own, None)


def _is_about(finding: Finding, plan: StudyPlan | Finding) -> bool:
    return finding.centers == plan.centers and finding.variant in (None, plan.variant)


def _own(problem: Problem, objective: Objective) -> Objective:
    return next(each for each in problem.objectives if each.name == objective.name)


def build_order(
    bench: Workbench,
    plan: StudyPlan,
    objective: Objective,
    sizes: Sequence[float],
    effort: Effort,
    progress: Progress,
) -> BuildOrder:
    """`sizes` are the new centers of each stage; with none, they come one at a time."""
    new = bench.study.new_centers(plan)
    stages = _checked_stages(sizes, plan, len(new))
    few = bench.part(plan.centers, part(progress, 0, 0.05), plan)
    standing = few.own([center for center in plan.centers if center not in new])
    own = _own(few.problem, objective)
    weights, ordering = bench.study.weights, part(progress, 0.05, 0.3)
    order = best_order(few.problem, own, standing, few.own(new), stages, ordering, demand=weights)
    timing = None
    if bench.stored.model == "exchanges" and len(few.problem.primary) > 1:
        in_order = [center for stage in order.stages for center in stage]
        timing = _timing(few, plan, standing, in_order, part(progress, 0.3, 0.4))
    rivals = cache(lambda: _rivals(bench, plan, part(progress, 0.4, 0.5)))
    yardstick = bench.study.yardstick(objective)
    result: list[Stage] = []
    built = list(standing)
    for index, added in enumerate(order.stages):
        built += added
        is_last = len(built) == len(plan.centers)
        so_far = plan if is_last else scored(bench, few.rows[built].tolist(), sized_as=plan)
        step = part(part(progress, 0.5, 1), index / len(stages), (index + 1) / len(stages))
        found = _best_known(bench, rivals, objective, so_far, is_last, effort, step)
        found += [replace(so_far, gap_pct=None)] * so_far.feasible
        best = yardstick.best(found) if found else None
        out = so_far.allocation().center < 0 if so_far.feasible else left_out(few.problem, built)
        result.append(
            Stage(
                tuple(few.rows[list(added)].tolist()),
                so_far.values,
                unserved=int(out.sum()),
                left_out=float(weights[out].sum()),
                feasible=so_far.feasible,
                best=None if best is None else best.values[objective.name],
                gap_pct=None if best is None else best.gap_pct,
                best_left_out=None if best is None else yardstick.left_out(best),
            )
        )
    return BuildOrder(
        plan.centers, objective.name, tuple(result), order.exact, timing, plan.variant
    )


def _checked_stages(sizes: Sequence[float], plan: StudyPlan, count: int) -> list[int]:
    if not count:
        problem = tr("{plan} has no new center, so there is nothing to order. Choose another plan.")
        raise InputError(problem.format(plan=plan.title))
    if sizes and (sum(sizes) != count or not all(n >= 1 and n == int(n) for n in sizes)):
        problem = tr(
            "STAGES must be whole numbers above 0 that add up to {count}, the new centers "
            "of {plan}."
        )
        raise InputError(problem.format(count=count, plan=plan.title))
    return [int(each) for each in sizes] or [1] * count


def _timing(
    few: Part, plan: StudyPlan, standing: list[int], new: list[int], progress: Progress
) -> Timing:
    if plan.loads:  # once all its centers stand, they serve the places that the plan gives them
        served_by, centers = plan.allocation(), np.array(few.own(plan.centers))
        slot = np.where(served_by.center < 0, -1, np.searchsorted(plan.centers, served_by.center))
        working.remember(few.problem, centers, slot, served_by.distance, sole=True)
    years = few.arguments["years"]
    shares = shares_of_present(len(few.problem.primary), years, few.arguments["discount"])
    schedule = best_schedule(few.problem, shares, standing, new, progress)
    opened = tuple(few.rows[new].tolist())
    return Timing(opened, schedule.horizons, tuple(years or ()), schedule.present, schedule.exact)


def _rivals(bench: Workbench, plan: StudyPlan, progress: Progress) -> tuple[Problem, list[int]]:
    """The problem among whose plans to compare this one, and the sites that they may not have.

    Where an edited plan breaks a rule about sites, so may they.
    """
    whole, closed = bench.whole(progress), bench.study.closed_by(plan)
    allowed = np.isin(np.arange(whole.travel.shape[0]), [*whole.free, *whole.fixed, *plan.centers])
    forbidden = [center for center in bench.stored.forbidden if center not in plan.centers]
    if len(closed) > whole.max_closed:
        forbidden = sorted({*forbidden, *closed})
    problem = replace(
        whole,
        allowed=allowed,
        kept=[center for center in whole.kept if center in plan.centers],
        max_closed=max(whole.max_closed, len(closed)),
    )
    return problem, forbidden


def _best_known(
    bench: Workbench,
    rivals: Callable[[], tuple[Problem, list[int]]],
    objective: Objective,
    stage: Plan,
    is_last: bool,
    effort: Effort,
    progress: Progress,
) -> list[Plan]:
    """Good plans of a stage's size: the front's, and a search's if the front had other aims."""
    study = bench.study
    same_size = [each for each in study.front if len(each.centers) == len(stage.centers)]
    alone = {each.name for each in study.objectives} <= {"n_centers", objective.name}
    if same_size and alone and (is_last or not bench.kept):
        return list(same_size)
    problem, forbidden = rivals()
    if not is_last:  # a kept center may come later
        problem = replace(problem, kept=[c for c in problem.kept if problem.is_existing[c]])
    found = best_of_size(
        problem, _own(problem, objective), stage.centers, effort, progress, forbidden
    )
    return [*filter(None, [found]), *(replace(each, gap_pct=None) for each in same_size)]


def site_importance(
    bench: Workbench, plan: StudyPlan, objective: Objective, effort: Effort, progress: Progress
) -> Importance:
    problem, forbidden = _rivals(bench, plan, part(progress, 0, 0.1))
    may_close = problem.max_closed > problem.is_existing[forbidden].sum()
    sites = list(plan.centers) if may_close else bench.study.new_centers(plan)
    yardstick = bench.study.yardstick(objective)
    losses = []
    for index, site in enumerate(sites):
        step = part(part(progress, 0.1, 1), index / len(sites), (index + 1) / len(sites))
        own = _own(problem, objective)
        other = best_of_size(problem, own, plan.centers, effort, step, [*forbidden, site])
        if other is None:
            losses.append(SiteLoss(site))
            continue
        value = other.values[objective.name]
        out = yardstick.left_out(other)
        alike = yardstick.alike(out, yardstick.left_out(plan))
        loss = loss_pct(objective, value, plan.value(objective)) if alike else None
        heir = stand_in(problem, bench.study.weights, plan.assigned(), site, other)
        losses.append(SiteLoss(site, value, other.gap_pct, loss, heir, out))

    def harm(site: SiteLoss) -> tuple[float, float]:
        if site.value is None:
            return math.inf, math.inf
        own = yardstick.left_out(plan)
        out = own if yardstick.alike(site.left_out, own) else site.left_out
        return out or 0, objective.sign * site.value

    losses.sort(key=harm, reverse=True)
    return Importance(plan.centers, objective.name, tuple(losses), plan.variant)


def staged(bench: Workbench, plan: StudyPlan, order: BuildOrder, stage: int) -> StudyPlan:
    """What stands once a stage is built, to be shown."""
    centers, names = order.built_by(stage), bench.study.center_names(plan)
    title = tr("{plan}, stage {number}").format(plan=plan.title, number=stage)
    called = tuple(names[center] for center in centers)
    return scored(
        bench, centers, sized_as=plan, id=-stage - 1, role=SKETCH, name=title, called=called
    )
