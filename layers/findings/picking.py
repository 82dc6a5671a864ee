"""Picking a plan by a target, and what each further center buys."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from qgis.core import QgsCoordinateReferenceSystem, QgsExpression, QgsFeatureRequest

from ...core.errors import InputError
from ...core.messages import examples, figure, tr
from ...core.objectives import Objective
from ..log import Log
from ..read.filters import matches
from ..read.table import Table
from ..study.study import SPENDING, Study, StudyPlan
from ..study.trips import COVER, RESTATES
from ..write.plan_tables import plans_table

_PARAMETER = "PICK_FILTER"


def check_filter(text: str, columns: Collection[str]) -> None:
    """Before the search, so that a slip costs no time."""
    expression = QgsExpression(text)
    if expression.hasParserError():
        problem = tr("PICK_FILTER is not an expression: {cause}")
        raise InputError(problem.format(cause=expression.parserErrorString().strip()))
    unknown = _columns_of(text) - set(columns)
    if COVER in unknown:
        raise InputError(tr("PICK_FILTER uses “cover_pct”, which only a run with a radius has."))
    if unknown:
        problem = tr("PICK_FILTER uses “{name}”, but the plans have these columns: {names}.")
        raise InputError(problem.format(name=min(unknown), names=examples(columns, 30)))


def _columns_of(text: str) -> set[str]:
    names = QgsExpression(text).referencedColumns() - {QgsFeatureRequest.ALL_ATTRIBUTES}
    return {name.lower() for name in names}


def best_passing(study: Study, text: str) -> StudyPlan | None:
    """Of the front's plans that pass a filter, the best in the first objective."""
    front = study.front
    columns = plans_table(study, front).columns
    check_filter(text, [each.name for each in columns])
    rows = list(map(list, zip(*(each.plain() for each in columns))))
    ids, fields = [plan.id for plan in front], [each.as_field() for each in columns]
    table = Table(
        "PLANS", fields, rows, ids, [None] * len(ids), QgsCoordinateReferenceSystem(), ids
    )
    passing = [plan for plan, passes in zip(front, matches(table, text, _PARAMETER)) if passes]
    return best_by(passing, study.objectives) if passing else None


def best_by(plans: Sequence[StudyPlan], objectives: Sequence[Objective]) -> StudyPlan:
    """Later objectives only break ties."""
    return min(plans, key=lambda plan: [each.sign * plan.value(each) for each in objectives])


def best_within_limits(
    study: Study, plans: Sequence[StudyPlan], limited: Collection[str]
) -> StudyPlan:
    """The cheapest plan that meets a target, or the best that a budget buys."""
    held = {RESTATES.get(name, name) for name in limited}
    if not held & set(SPENDING):
        spending = [each for each in study.objectives if each.name in SPENDING]
        return best_by(plans, [*spending, *_leading_first(study)])
    if held <= set(SPENDING):
        return best_by(study.yardstick(study.leading).serving_most(plans), _leading_first(study))
    return best_by(plans, study.objectives)


def _leading_first(study: Study) -> list[Objective]:
    return [study.leading, *study.objectives]


def pick_plan(study: Study, text: str, weights: Sequence[float], log: Log) -> StudyPlan:
    """By PICK_FILTER, or else by PICK_WEIGHTS, or else as the model does."""
    if not text.strip():
        return study.pick(weights or None)
    if (plan := best_passing(study, text)) is not None:
        first, others = study.objectives[0], study.objectives[1:]
        if others and _columns_of(text) == {first.name} and plan is best_by(study.front, [first]):
            note = tr(
                "PICK_FILTER only limits the first objective, “{name}”, so the pick is simply the "
                "best in that. For the best plan within a budget, put another objective first."
            )
            log.warn(note.format(name=first.name))
        return plan
    plan = study.pick(weights or None)
    note = tr("No plan passes PICK_FILTER, so {plan} is picked without it.")
    log.warn(" ".join([note.format(plan=plan.title), *_nearest(study, text)]))
    return plan


def _nearest(study: Study, text: str) -> list[str]:
    notes = []
    for each in study.measures:
        if each.name in _columns_of(text):
            plan = best_by(study.front, [each])
            note = tr("The front's best “{name}” is {value}, in {plan} with {count} center(s).")
            about = {"value": figure(plan.value(each)), "count": len(plan.centers)}
            notes.append(note.format(name=each.name, plan=plan.title, **about))
    return notes


def why_picked(study: Study) -> str:
    """What the run's pick depends on."""
    metadata, plan = study.metadata, study.plan(study.picked)
    target = metadata.parameters.get(_PARAMETER, "")
    if len(study.front) == 1 or plan not in study.front:
        return ""
    if target.strip() and best_passing(study, target) is plan:
        text = tr("{plan} is picked as the best in “{objective}” of those that pass “{target}”.")
        return text.format(plan=plan.title, objective=study.objectives[0].label, target=target)
    weighed = metadata.parameters.get("PICK_WEIGHTS")
    if (weighed or metadata.pick) and plan is best_by(study.front, _leading_first(study)):
        text = tr("{plan} is picked as the best in “{objective}”.")
        return text.format(plan=plan.title, objective=study.restated(study.leading.name).label)
    if weighed or metadata.pick:
        return tr("{plan} is picked by the weights given.").format(plan=plan.title) * bool(weighed)
    if plan is not study.pick():  # it was chosen by its id, for a later question
        return ""
    text = tr(
        "{plan} is picked as the best balance between the two ends of this front. That is no "
        "recommendation: allow more centers, and it moves to a larger plan. Choose by a target "
        "or a budget instead."
    )
    return text.format(plan=plan.title)


def steps(study: Study) -> list[tuple[StudyPlan, float | None]]:
    """The best plan of each number of centers, and how its `leading` measure has changed."""
    measure, plans = study.restated(study.leading.name), study.best_of_each_count()
    changes = [new.value(measure) - old.value(measure) for old, new in zip(plans, plans[1:])]
    return list(zip(plans, [None, *changes]))


def signed(change: float | None) -> str:
    text = figure(change and (round(abs(change), 2) or abs(change)))
    return text if not change or text == "–" else "+−"[change < 0] + text
