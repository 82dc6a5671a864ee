"""The report's sections on the order of building, the sites that matter, and the named plans."""

from __future__ import annotations

from collections.abc import Iterator

from ...core.decisions.alternatives import Effort
from ...core.errors import InputError
from ...core.messages import tr
from ...core.objectives import Additive
from ...core.stop import Progress
from ..study.decisions import wording
from ..study.decisions.analysis import build_order, objective_named, remembered, site_importance
from ..study.decisions.workbench import Workbench
from ..study.findings import BuildOrder, Importance
from ..study.study import Study, StudyPlan
from . import page
from .page import Number, tag

#: Each new center takes a search or two. A report runs them itself while the new centers, times the
#: pairs of a candidate and a place, are no more than this; or the second, for slower searches.
_QUICK, _QUICK_IF_SLOW = 10_000_000, 20_000


def decisions(study: Study, plan: StudyPlan, progress: Progress) -> Iterator[str]:
    yield from _conditions(study)
    order = remembered(study, BuildOrder, plan)
    importance = remembered(study, Importance, plan)
    new = len(study.new_centers(plan))
    if study.problem is not None and new and not (order and importance):
        try:
            bench, objective = Workbench(study), study.leading
            is_quick = _is_quick(bench, plan)
        except InputError:  # the problem is of a later release
            is_quick = False
        if not is_quick:
            note = tr(
                "What to build first, and which sites matter, take further searches on a study of "
                "this size. Run “Order of building” or “Importance of each site”, and report on "
                "the study that it writes."
            )
            yield tag("small", note)
        if is_quick and order is None and new > 1:
            order = build_order(bench, plan, objective, (), Effort(), progress)
        if is_quick and importance is None:
            importance = site_importance(bench, plan, objective, Effort(), progress)
    if order is not None:
        yield from _order(study, plan, order)
    if importance is not None:
        yield from _importance(study, plan, importance)
    yield from _named_plans(study)


def _is_quick(bench: Workbench, plan: StudyPlan) -> bool:
    study, problem = bench.study, bench.part(plan.centers).problem
    leading = next(each for each in problem.objectives if each.name == study.leading.name)
    is_plain = isinstance(leading, Additive) and problem.capacities is None
    work = len(study.new_centers(plan)) * len(study.candidates) * len(study.demand)
    return work <= (_QUICK if is_plain else _QUICK_IF_SLOW)


def _conditions(study: Study) -> Iterator[str]:
    if text := wording.conditions(study):
        yield tag("h2", tr("What has been decided"))
        yield tag("p", text)
    if prices := wording.prices(study):
        yield tag("p", tr("Against the search before:"))
        yield f"<ul>{''.join(tag('li', each) for each in prices)}</ul>"


def _percent(value: float | None) -> Number:
    return Number("–" if value is None else "−" * (value < 0) + wording.percent(abs(value)))


def _order(study: Study, plan: StudyPlan, order: BuildOrder) -> Iterator[str]:
    objective = objective_named(study, order.objective)
    measures = list({x.name: x for x in (study.restated(objective.name), objective)}.values())
    yield tag("h2", tr("What to build first"))
    yield tag("p", wording.order_heading(study, order))
    header = [tr("Stage"), tr("Centers added"), *(each.label for each in measures)]
    leaves_out = any(stage.unserved for stage in order.stages)
    header += [tr("Places unserved"), tr("Demand left out")] * leaves_out
    unlike = not all(wording.serves_as_best(study, objective, stage) for stage in order.stages)
    header += [tr("Best for that many centers"), *[tr("Demand that the best leaves out")] * unlike]
    rows = [
        [
            number,
            wording.names_in(study, plan, stage.added, 20),
            *(stage.values[each.name] for each in measures),
            *[stage.unserved, stage.left_out] * leaves_out,
            stage.best,
            *[stage.best_left_out] * unlike,
            _percent(wording.stage_loss(study, objective, stage)),
        ]
        for number, stage in enumerate(order.stages, 1)
    ]
    yield page.table([*header, tr("Given up")], rows)
    if order.timing is not None:
        heading, *horizons = wording.timing_lines(study, plan, order.timing)
        yield tag("p", heading)
        yield f"<ul>{''.join(tag('li', each) for each in horizons)}</ul>"


def _importance(study: Study, plan: StudyPlan, importance: Importance) -> Iterator[str]:
    yield tag("h2", tr("Which sites matter"))
    yield tag("p", wording.importance_heading(study, importance))
    names = study.center_names(plan)
    own = study.yardstick(objective_named(study, importance.objective)).left_out(plan)
    leaves_out = own is not None and bool(own or any(site.left_out for site in importance.sites))
    header = [tr("Center"), tr("Loss without it")]
    header += [tr("Demand left out"), tr("Demand left out without it")] * leaves_out
    rows = [
        [
            names[site.center],
            _percent(site.loss_pct),
            *[own, site.left_out] * leaves_out,
            wording.stand_in_name(study, site) or tr("No plan found without it"),
        ]
        for site in importance.sites
    ]
    if rows:
        yield page.table([*header, tr("Stand-in")], rows)


def _named_plans(study: Study) -> Iterator[str]:
    if study.references:
        yield tag("h2", tr("Named plans"))
    for each in study.references:
        new, closed = study.new_centers(each), study.closed_by(each)
        notes = [wording.against_best(study, each), *each.broken]
        if new:
            notes.append(tr("It opens: {ids}.").format(ids=wording.names(study, new, 20)))
        if closed:
            notes.append(tr("It closes: {ids}.").format(ids=wording.names(study, closed, 20)))
        yield tag("h3", each.name) + tag("p", " ".join(notes))
