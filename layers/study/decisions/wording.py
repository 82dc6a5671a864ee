"""Edits, new searches, orders and importance in words, for the log, the dock and the report."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from ....core.decisions.alternatives import loss_pct
from ....core.messages import examples, figure, tr, with_local_marks
from ....core.objectives import Objective
from ..findings import BuildOrder, Importance, SiteLoss, Stage, Timing
from ..study import REGRET, Study, StudyPlan
from .analysis import objective_named


def names(study: Study, centers: Sequence[int], most: int = 8) -> str:
    return examples(map(study.center_name, centers), most)


def names_in(study: Study, plan: StudyPlan, centers: Sequence[int], most: int = 8) -> str:
    """As the plan's map calls them."""
    called = study.center_names(plan)
    return examples((called[center] for center in centers), most, "; ")


def best_of(study: Study, plans: Sequence[StudyPlan], size: int) -> StudyPlan | None:
    same_size = [plan for plan in plans if len(plan.centers) == size]
    return study.yardstick(study.leading).best(same_size) if same_size else None


def _unlike(study: Study, *plans: StudyPlan) -> list[str]:
    """The demand that each of two plans leaves out, if that keeps them from being compared."""
    yardstick = study.yardstick(study.leading)
    amounts = [yardstick.left_out(each) for each in plans]
    return [] if yardstick.alike(*amounts) else list(map(figure, amounts))


def percent(value: float) -> str:
    number = with_local_marks(f"{value:,.1f}") if value >= 1 else figure(float(f"{value:.2g}"))
    return f"{number}\N{NO-BREAK SPACE}%"


def difference(objective: Objective, value: float, other: float) -> str:
    """Such as "3 % worse"."""
    loss = loss_pct(objective, value, other)
    if loss == 0:
        return tr("the same")
    worse = objective.sign * value > objective.sign * other
    if loss is None:
        return tr("worse") if worse else tr("better")
    text = tr("{amount} worse") if worse else tr("{amount} better")
    return text.format(amount=percent(abs(loss)))


def against_best(study: Study, plan: StudyPlan) -> str:
    """How a plan fares beside the front's best of its size."""
    objective, size = study.restated(study.leading.name), len(plan.centers)
    if not plan.feasible:
        return tr("It breaks the rules of service, so its figures cannot be compared.")
    best = best_of(study, study.front, size)
    value = plan.value(objective)
    if best is None:
        text = tr("{objective}: {value}. The front has no plan of {count} center(s) to compare.")
        return text.format(objective=objective.label, value=figure(value), count=size)
    if amounts := _unlike(study, plan, best):
        text = tr(
            "{objective}: {value}. It leaves out a demand of {own}, and {plan}, the front's best "
            "with {count} center(s), {other}; so they are not compared in that."
        )
        about = {"plan": best.title, "count": size, "own": amounts[0], "other": amounts[1]}
        return text.format(objective=objective.label, value=figure(value), **about)
    text = tr(
        "{objective}: {value}. Beside {plan}, the front's best with {count} center(s), that is "
        "{difference}."
    )
    text = text.format(
        objective=objective.label,
        value=figure(value),
        difference=difference(objective, value, best.value(objective)),
        plan=best.title,
        count=size,
    )
    if plan.unserved != best.unserved:
        note = tr("It leaves {count} place(s) unserved, and that plan {other}.")
        text += " " + note.format(count=figure(plan.unserved), other=figure(best.unserved))
    return text


def conditions(study: Study) -> str:
    stored = study.problem
    return rules(study, stored.arguments.get("kept", ()), stored.forbidden) if stored else ""


def rules(study: Study, kept: Sequence[int], forbidden: Sequence[int]) -> str:
    sentences = (tr("Kept in every plan: {ids}."), kept), (tr("Forbidden: {ids}."), forbidden)
    return " ".join(text.format(ids=names(study, some)) for text, some in sentences if some)


def price(study: Study, size: int) -> str:
    """What the last search's conditions cost with this many centers, if both fronts have them."""
    objective = study.restated(study.leading.name)
    now, before = (best_of(study, plans, size) for plans in (study.front, study.earlier))
    if now is None or before is None:
        return ""
    if objective.name == REGRET:
        return _new_yardstick()
    if amounts := _unlike(study, before, now):
        text = tr("With {count} center(s), the demand left out goes from {old} to {new}.")
        return text.format(count=size, old=amounts[0], new=amounts[1])
    new, old = now.value(objective), before.value(objective)
    text = tr("With {count} center(s), “{objective}” goes from {old} to {new}: {difference}.")
    return text.format(
        count=size,
        objective=objective.label,
        old=figure(old),
        new=figure(new),
        difference=difference(objective, new, old),
    )


def prices(study: Study) -> list[str]:
    sizes = sorted({len(plan.centers) for plan in study.front})
    lines = [text for size in sizes if (text := price(study, size))]
    if study.earlier and any(each.name == REGRET for each in study.objectives):
        lines.append(_new_yardstick())
    return list(dict.fromkeys(lines))


def _new_yardstick() -> str:
    return tr(
        "Regret is now measured against the best plans that these conditions allow, so it cannot "
        "be compared with that of the search before."
    )


def order_heading(study: Study, order: BuildOrder) -> str:
    text = tr("A good order for the sum of “{objective}” over the stages. It is not proved best.")
    if order.exact:
        text = tr("The best of all orders for the sum of “{objective}” over the stages.")
    objective = objective_named(study, order.objective)
    sentences = [text.format(objective=objective.label)]
    counted = study.yardstick(objective).demand is not None
    if any(not stage.feasible or (counted and stage.unserved) for stage in order.stages):
        sentences.append(
            tr("Some stages cannot serve everyone yet, so first of all it leaves out least.")
        )
    if study.has_capacities and any(x.unserved and not x.feasible for x in order.stages):
        sentences.append(
            tr(
                "The figures of a stage with too little room ignore capacity: they also count the "
                "trips of those for whom it has none."
            )
        )
    if closed := sorted({*study.metadata.existing} - {*order.centers}):
        text = tr("The centers that the plan closes are closed from the first stage: {ids}.")
        sentences.append(text.format(ids=names(study, closed)))
    return " ".join(sentences)


def serves_as_best(study: Study, objective: Objective, stage: Stage) -> bool:
    return study.yardstick(objective).alike(stage.left_out, stage.best_left_out)


def stage_loss(study: Study, objective: Objective, stage: Stage) -> float | None:
    """What a stage gives up against the best plan of its size, in percent."""
    if stage.best is None or not stage.feasible or not serves_as_best(study, objective, stage):
        return None
    return loss_pct(objective, stage.values[objective.name], stage.best)


def stage_line(study: Study, plan: StudyPlan, order: BuildOrder, number: int) -> str:
    """Stages are numbered from 1."""
    objective, stage = objective_named(study, order.objective), order.stages[number - 1]
    value = stage.values[objective.name]
    text = tr("Stage {number}: {ids}. {objective}: {value}.")
    shown = study.restated(objective.name)
    text = text.format(
        number=number,
        ids=names_in(study, plan, stage.added),
        objective=shown.label,
        value=figure(stage.values[shown.name]),
    )
    if stage.unserved and stage.left_out is not None:
        note = tr("It leaves out {count} place(s), with a demand of {demand}.")
        text += " " + note.format(count=figure(stage.unserved), demand=figure(stage.left_out))
    if not stage.feasible or stage.best is None:
        return f"{text} {tr('It does not yet keep the rules of service.')}"
    if not serves_as_best(study, objective, stage):
        note = tr("The best plan found of that size leaves out a demand of {demand}.")
        return f"{text} {note.format(demand=figure(stage.best_left_out))}"
    if value == stage.best:
        return f"{text} {tr('No better plan of that size was found.')}"
    note = tr("That is {difference} than the best plan found of that size.")
    return f"{text} {note.format(difference=difference(objective, value, stage.best))}"


def horizon_name(timing: Timing, horizon: int) -> str:
    if timing.years:
        return f"{timing.years[horizon]:g}"
    return tr("Horizon {number}").format(number=horizon + 1)


def timing_lines(study: Study, plan: StudyPlan, timing: Timing) -> Iterator[str]:
    text = tr(
        "Opened as follows, the present value is {value}, against {whole} if all open at once."
    )
    if not any(timing.horizons):
        text = tr("No later opening lowers the present value of {whole}, so all open at once.")
    text = text.format(value=figure(timing.present), whole=figure(plan.values["present"]))
    yield text if timing.exact else f"{text} {tr('This timing is not proved best.')}"
    for horizon in sorted(set(timing.horizons)):
        some = [c for c, own in zip(timing.centers, timing.horizons) if own == horizon]
        yield f"{horizon_name(timing, horizon)}: {names_in(study, plan, some, 20)}."


def importance_heading(study: Study, importance: Importance) -> str:
    if not importance.sites:
        return tr("Every center of this plan exists and must stay, so none has a stand-in.")
    text = tr(
        "For each site, the best plan found of the same size without it, beside this plan, in "
        "“{objective}” alone."
    )
    objective = objective_named(study, importance.objective)
    text = text.format(objective=objective.label)
    if any(site.left_out for site in importance.sites):
        text += " " + tr(
            "The best is the one that serves most. A loss is given only where it serves as much "
            "as this plan."
        )
    return text


def stand_in_name(study: Study, site: SiteLoss) -> str:
    """With how far it is: the next cell of a grid is no other site to speak of."""
    if site.stand_in is None:
        return ""
    name = study.center_name(site.stand_in)
    km = math.dist(*study.candidates.points[[site.center, site.stand_in]]) / 1000
    if math.isnan(km) or not study.plane.accurate:
        return name
    return tr("{site} ({km} km away)").format(site=name, km=figure(float(f"{km:.2g}")))


def site_line(study: Study, plan: StudyPlan, importance: Importance, site: SiteLoss) -> str:
    name = names_in(study, plan, [site.center])
    if site.value is None or site.stand_in is None:
        return tr("Without {site}: no plan of that size keeps the rules, of those tried.").format(
            site=name
        )
    objective = objective_named(study, importance.objective)
    yardstick = study.yardstick(objective)
    if not yardstick.alike(site.left_out, own := yardstick.left_out(plan)):
        text = tr(
            "Without {site}: a demand of {new} is left out instead of {old}, with {other} in its "
            "place."
        )
        amounts = {"new": figure(site.left_out), "old": figure(own)}
        return text.format(site=name, other=stand_in_name(study, site), **amounts)
    return tr("Without {site}: {difference}, with {other} in its place.").format(
        site=name,
        difference=difference(objective, site.value, plan.value(objective)),
        other=stand_in_name(study, site),
    )
