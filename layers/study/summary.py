"""A study in words, for the log, the dock and the report."""

from __future__ import annotations

import math
from collections.abc import Mapping

from ...core.messages import examples, figure, tr, with_local_marks
from .study import Study, StudyPlan
from .trips import MEAN


def headline(study: Study) -> str:
    metadata, count = study.metadata, len(study.front)
    text = tr("{count} plan(s) on the front.").format(count=count)
    if metadata.found > count:
        text = tr("{count} plans, spread evenly over the {found} found on the front.")
        text = text.format(count=count, found=figure(metadata.found))
    return f"{text} {tr('Each is proved Pareto-optimal.')}" if metadata.exact else text


def constant_note(study: Study) -> str:
    same = [f"{o.label} ({o.name})" for o in study.objectives if o.name in study.metadata.constant]
    if not same or len(same) == len(study.objectives):
        return ""
    text = tr("The same for every plan, and so no part of the trade-off: {names}.")
    return text.format(names=", ".join(same))


def unserved_note(plan: StudyPlan) -> str:
    text = tr("{plan} leaves {count} place(s) unserved.")
    return text.format(plan=plan.title, count=figure(plan.unserved))


def front_table(study: Study, steps: Mapping[int, str]) -> list[str]:
    """Lines of plain text, with a star beside the picked plan. `steps` is by plan id."""
    measures = study.measures
    header = [study.with_unit(o.name) if o.name == MEAN else o.name for o in measures]
    rows = [["plan_id", *header, tr("step"), "gap_pct", tr("new centers")]]
    for plan in study.plans:
        new = examples((_site(study, center) for center in study.new_centers(plan)), 4)
        rows.append(
            [
                "*" * (plan.id == study.picked) + str(plan.id),
                *(figure(plan.value(each)) for each in measures),
                steps.get(plan.id, ""),
                figure(gap(plan)),
                f"{plan.name}: " * bool(plan.name) + new,
            ]
        )
    widths = [max(map(len, column)) for column in zip(*rows)]
    return ["  ".join([*map(str.rjust, row[:-1], widths), row[-1]]) for row in rows]


def _site(study: Study, center: int) -> str:
    """The same in every plan, which a label such as "New 1" is not."""
    name = study.names.own_name(center)
    return f"“{name}”" if name else study.center_name(center)


def gap(plan: StudyPlan) -> float | None:
    """The proven gap to two decimals, rounded up so that it stays true."""
    return plan.gap_pct and math.ceil(100 * plan.gap_pct) / 100


def in_brief(study: Study, plan: StudyPlan) -> str:
    figures = (f"{each.label} {figure(plan.value(each))}" for each in study.measures)
    return f"{plan.title}: {'; '.join(figures)}."


def proof(study: Study, plan: StudyPlan) -> str:
    """What is proved of a plan, if anything."""
    if plan.gap_pct is None:
        return ""
    if not plan.gap_pct:
        return tr(
            "Proved Pareto-optimal: no plan is better in one respect and as good in the rest."
        )
    label = next(each.label for each in study.objectives if each.name == study.metadata.bounded)
    return tr(
        "Proved: no plan that is as good in the other objectives betters its “{objective}” by "
        "more than {gap} %."
    ).format(objective=label, gap=figure(gap(plan)))


def verdict(study: Study, reference: StudyPlan) -> str:
    """How a reference plan fares against the front."""
    if not reference.feasible:
        text = tr("{plan} breaks the rules of service, so its figures cannot be compared.")
        return text.format(plan=reference.title)
    if study.lacks_regret(reference):
        text = tr(
            "{plan} is not compared with the front: the study has no best plans of {count} "
            "center(s) to measure its regret by."
        )
        return text.format(plan=reference.title, count=len(reference.centers))
    rivals = study.beaten_by(reference)
    if not rivals:
        return tr("{plan} is beaten by no plan of the front.").format(plan=reference.title)
    text = tr("{plan} is beaten by {count} plan(s) of the front.")
    sentences = [text.format(plan=reference.title, count=len(rivals))]
    for objective in study.objectives:
        if objective.name != study.metadata.pick and (study.metadata.pick or objective.derived):
            continue
        best = min(rivals, key=lambda plan: objective.sign * plan.value(objective))
        old, new = reference.value(objective), best.value(objective)
        if new != old:
            text = tr(
                "At no loss elsewhere, {plan} takes “{objective}” from {old} to {new} ({change})."
            )
            figures = {"old": figure(old), "new": figure(new), "change": change(old, new)}
            sentences.append(text.format(plan=best.title, objective=objective.label, **figures))
    return " ".join(sentences)


def change(old: float, new: float) -> str:
    """A signed change: in percent where that means something, or else as the difference."""
    if old == new or not (math.isfinite(old) and math.isfinite(new)):
        return "=" if old == new else "–"
    sign = "+" if new > old else "−"
    if old <= 0 or new < 0:
        return sign + figure(abs(new - old))
    percent = abs(100 * (new - old) / old)
    return sign + with_local_marks(f"{percent:,.0f} %" if percent >= 10 else f"{percent:.2g} %")
