"""What a plan does, in the sentence that a planner would hand on."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from ...core.messages import figure, round_figure, tr, with_local_marks
from ...core.problem import Beyond
from ..study import summary
from ..study.loads import load_notes
from ..study.study import Study, StudyPlan
from ..study.trips import RESTATES, percent
from .impact import Impact, impact_if_known, usual_trip

#: How many places a sentence names.
_NAMED = 3


def finding(study: Study, plan: StudyPlan) -> str:
    impact = impact_if_known(study, plan)
    return " ".join([main_finding(study, plan, impact), *further_findings(study, plan, impact)])


def main_finding(study: Study, plan: StudyPlan, impact: Impact) -> str:
    """One sentence, in each model's own terms."""
    algorithm = study.metadata.algorithm
    if algorithm == "exchanges":
        return _exchanges(study, plan)
    if algorithm == "callshops":
        return _call_shops(plan)
    if algorithm == "touristcenters":
        return _tourist_centers(study, plan, impact)
    return trip_finding(study, plan, impact)


def further_findings(study: Study, plan: StudyPlan, impact: Impact) -> list[str]:
    """What that sentence leaves out: the other objectives, and who is not served."""
    general = study.metadata.algorithm == "locatefacilities"
    notes = list(_other_objectives(study, plan)) if general else []
    unreached = unreached_note(impact) if study.is_about_trips else ""
    notes = [overload_note(impact), *notes, unreached, *load_notes(study, plan)]
    return list(filter(None, notes))


def overload_note(impact: Impact) -> str:
    if impact.overload is None:
        return ""
    load, capacity, excess = impact.overload
    if load <= capacity:
        text = tr("Today's figures ignore capacity: today's centers are overfull by {excess}.")
        return text.format(excess=amount(excess))
    text = tr(
        "Today's figures ignore capacity: a load of {load} exceeds today's capacity of {capacity} "
        "by {excess}."
    )
    return text.format(load=amount(load), capacity=amount(capacity), excess=amount(load - capacity))


def rough(value: float) -> str:
    """To about three figures, as one would say it."""
    if not math.isfinite(value) or abs(value) < 1:
        return figure(float(f"{value:.2g}"))
    return with_local_marks(f"{value:,.{1 if abs(value) < 100 else 0}f}")


def share(part: float, whole: float) -> str:
    """A percentage that is 0 only of none, and 100 only of all."""
    value = percent(part, whole)
    if 1e-9 < value < 0.5 or 99.5 <= value < 100 - 1e-9:
        return with_local_marks(f"{min(max(value, 0.1), 99.9):.1f}")
    return f"{value:.0f}"


def spoken(study: Study, number: str) -> str:
    """A number with the unit of travel in words."""
    unit = {"min": tr("minutes"), "km": "km"}.get(study.metadata.unit, "")
    return f"{number} {unit}".strip()


def _trip_words(study: Study, impact: Impact) -> dict[str, str]:
    limit = usual_trip(study)
    whole = replace(impact, bands=(limit,)).figures()
    return {
        "before": rough(whole.before.mean),
        "after": spoken(study, rough(whole.after.mean)),
        "limit": spoken(study, round_figure(limit)),
        "old": share(whole.before.within[0], whole.demand),
        "new": share(whole.after.within[0], whole.demand),
    }


def trip_finding(study: Study, plan: StudyPlan, impact: Impact, against: str = "") -> str:
    """`against` is the title of the plan that stands for "before", if one does."""
    words, whole = _trip_words(study, impact), impact.figures()
    added = len(study.new_centers(plan))
    closed = len(study.metadata.existing) - (len(plan.centers) - added)
    betters = whole.after.mean < whole.before.mean and words["old"] != words["new"]
    if (
        study.metadata.parameters.get("BEYOND_RADIUS") == Beyond.LEAVE_UNSERVED
        and study.radius < math.inf
    ):
        # A mean of those within reach alone would say little.
        text = tr("With {centers}, {new} % are within {limit}.")
        if impact.has_before and not study.is_existing(plan) and not closed:
            text = tr("With {more}, the share within {limit} goes from {old} to {new} %.")
        if against:
            text = tr(
                "Against {other}, {plan} takes the share within {limit} from {old} to {new} %."
            )
    elif against:
        text = tr(
            "Against {other}, {plan} takes the mean trip from {before} to {after}, and the share "
            "within {limit} from {old} to {new} %."
        )
    elif study.is_existing(plan):
        text = tr("Today the mean trip is {after}, and {new} % are within {limit}.")
    elif not impact.has_before or whole.before.mean == math.inf:
        text = tr("With {centers}, the mean trip is {after}, and {new} % are within {limit}.")
    elif closed:
        text = tr(
            "Opening {count} and closing {closed} takes the mean trip from {before} to {after}, "
            "and the share within {limit} from {old} to {new} %."
        )
    elif not betters or impact.gain[impact.gain < 0].any():
        text = tr(
            "With {more}, the mean trip goes from {before} to {after}, and the share within "
            "{limit} from {old} to {new} %."
        )
    elif added == 1:
        text = tr(
            "One new center cuts the mean trip from {before} to {after}, and raises the share "
            "within {limit} from {old} to {new} %."
        )
    else:
        text = tr(
            "{count} new centers cut the mean trip from {before} to {after}, and raise the share "
            "within {limit} from {old} to {new} %."
        )
    names = {"other": against, "plan": plan.title, "centers": _centers(len(plan.centers))}
    more = tr("one more center") if added == 1 else tr("{count} more centers").format(count=added)
    return text.format(count=added, more=more, closed=closed, **names, **words)


def _centers(count: int) -> str:
    return tr("one center") if count == 1 else tr("{count} centers").format(count=count)


def _other_objectives(study: Study, plan: StudyPlan) -> Iterator[str]:
    """Those that the mean trip and the share do not tell."""
    told = {"n_centers", *RESTATES, *RESTATES.values()}
    today = None if study.is_existing(plan) else study.baseline
    for each in study.measures:
        if each.name not in told:
            value, old = figure(plan.value(each)), today.value(each) if today else math.inf
            text = tr("{label}: {value}, against {old} today.") if 0 < old < math.inf else ""
            yield (text or "{label}: {value}.").format(
                label=each.label, value=value, old=figure(old)
            )


def unreached_note(impact: Impact) -> str:
    whole = impact.figures()
    before, after = whole.before.unreached * impact.has_before, whole.after.unreached
    if not before and not after:
        return ""
    text = tr("{after} of {demand} are not served, and are in no mean.")
    if impact.has_before:
        text = tr("Not served, and so in no mean: {before} before and {after} after, of {demand}.")
    return text.format(before=amount(before), after=amount(after), demand=amount(whole.demand))


def amount(value: float) -> str:
    """Demand, in whole people unless it is small."""
    return figure(round(value) if value >= 100 else value)


def _tourist_centers(study: Study, plan: StudyPlan, impact: Impact) -> str:
    text = tr(
        "With {centers}, for {cost} in land and buildings, the mean trip to a site is {after}, "
        "and {new} % of the sites are within {limit}."
    )
    cost, centers = figure(plan.values["install"]), _centers(len(plan.centers))
    return text.format(centers=centers, cost=cost, **_trip_words(study, impact))


def _exchanges(study: Study, plan: StudyPlan) -> str:
    cost, today = plan.values["present"], study.baseline
    text = tr("With {centers}, the network has a present cost of {cost}.")
    change = ""
    if today and not study.is_existing(plan):
        text = tr(
            "Adding {new} to today's exchanges gives the network a present cost of {cost}: "
            "{change} against those alone."
        )
        change = summary.change(today.values["present"], cost)
    counts = {"centers": _centers(len(plan.centers)), "new": len(study.new_centers(plan))}
    return text.format(cost=figure(cost), change=change, **counts)


def _call_shops(plan: StudyPlan) -> str:
    figures = {name: figure(value) for name, value in plan.values.items()}
    text = tr("With {centers}, {invest} invested earns {profit} a month, and is never paid back.")
    if math.isfinite(plan.values["payback"]):
        text = tr(
            "With {centers}, {invest} invested earns {profit} a month, and is paid back in "
            "{payback} months."
        )
    count = len(plan.centers)
    shops = tr("one call shop") if count == 1 else tr("{count} call shops").format(count=count)
    return text.format(centers=shops, **figures)


def caveats(study: Study) -> list[str]:
    """What a reader must know before trusting the figures."""
    metadata, notes = study.metadata, [summary.constant_note(study)]
    if notes[0] and metadata.algorithm == "touristcenters":
        notes[0] += " " + tr("They differ once sites lose value, or cost more, with distance.")
    if metadata.illustrative:
        text = tr("These are illustrative values, not yours: {values}.")
        values = (
            f"{metadata.labels[name][0]} = {figure(metadata.parameters[name])}"
            for name in metadata.illustrative
        )
        notes.append(text.format(values="; ".join(values)))
    return list(filter(None, notes))


def winners_and_left_out(study: Study, impact: Impact) -> list[str]:
    limit, names = usual_trip(study), study.names

    def trip(value: float, with_unit: bool = True) -> str:
        if math.isnan(value):
            return tr("not served")
        return spoken(study, rough(value)) if with_unit else rough(value)

    notes = []
    if winners := impact.winners(_NAMED) if impact.has_before else []:
        listed = (
            f"{names.of_place(p)} ({trip(impact.before[p], False)} → {trip(impact.after[p])})"
            for p in winners
        )
        notes.append(tr("Who gains most: {places}.").format(places="; ".join(listed)))
    if farthest := impact.left_out(_NAMED, limit):
        whole = replace(impact, bands=(limit,)).figures()
        text = tr("Still not within {limit}: {demand} of {total}. The farthest: {places}.")
        notes.append(
            text.format(
                limit=spoken(study, round_figure(limit)),
                demand=amount(whole.demand - whole.after.within[0]),
                total=amount(whole.demand),
                places="; ".join(
                    f"{names.of_place(p)} ({trip(impact.after[p])})" for p in farthest
                ),
            )
        )
    return notes
