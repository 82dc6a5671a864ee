"""The parts of a report that say what a plan means for people."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...core.messages import round_figure, tr
from ...core.stop import Progress
from ..findings.impact import Figures, Impact, usual_trip
from ..findings.picking import signed, steps
from ..findings.sentences import amount, rough, share, spoken, winners_and_left_out
from ..findings.zones import Breakdown
from ..study.loads import names_with_use, used_pct
from ..study.study import SPENDING, Study, StudyPlan
from ..write.impact_tables import zone_figures, zone_name
from ..write.plan_tables import center_figures
from . import page
from .maps import class_map
from .page import Number, tag
from .palette import BLUE
from .views import travel_classes


def before_and_after(
    study: Study, plan: StudyPlan, impact: Impact, baseline: StudyPlan | None, progress: Progress
) -> Iterator[str]:
    if not study.demand.located.any():
        return
    sides = [(plan.title, impact.after, names_with_use(study, plan))]
    if baseline is not None:
        sides.insert(0, (baseline.title, impact.before, names_with_use(study, baseline)))
    elif impact.has_before and not study.is_existing(plan):
        names = {center: study.names.own_name(center) for center in study.metadata.existing}
        sides.insert(0, (tr("Today"), impact.before, names))
    pictures, colors = [], {}
    for caption, trips, names in sides:
        classes = travel_classes(study, trips, impact.bands)
        colors.update({each.label: each.color for each in classes.classes})
        drawn = class_map(study, classes, names, 3.7 if len(sides) > 1 else 5.5, progress)
        pictures.append(page.map_picture(drawn, caption))
    yield page.side_by_side(*pictures)
    marks = [(label, color, study.demand.are_cells) for label, color in colors.items()]
    marks += [(tr("New center"), BLUE, False)] * bool(study.new_centers(plan))
    marks += [(tr("Existing center"), "white", True)] * bool(study.metadata.existing)
    yield page.legend(classes.title, marks)


def bands(study: Study, impact: Impact) -> str:
    whole = impact.figures()
    sides = [(tr("Before"), whole.before)] * impact.has_before + [(tr("After"), whole.after)]
    header = [tr("Within"), *(text for name, _ in sides for text in (name, "%"))]
    rows = {
        spoken(study, round_figure(band)): [side.within[position] for _, side in sides]
        for position, band in enumerate(impact.bands)
    }
    if any(side.unreached for _, side in sides):
        rows[tr("Not served")] = [side.unreached for _, side in sides]

    def cells(values: Sequence[float]) -> list[str]:
        return [Number(x) for each in values for x in (amount(each), share(each, whole.demand))]

    return page.table(header, [[label, *cells(values)] for label, values in rows.items()])


def new_sites(study: Study, plan: StudyPlan) -> Iterator[str]:
    new, names = study.new_centers(plan), study.center_names(plan)
    if not new:
        return
    columns = {
        each.name: dict(zip(plan.centers, each.plain())) for each in center_figures(study, plan)
    }
    new.sort(key=lambda center: -columns["demand"][center])
    header = [tr("New center"), tr("Id"), tr("Demand served"), study.with_unit(tr("Mean trip"))]
    rows: list[list[object]] = [
        [
            names[each],
            str(columns["center_id"][each]),
            Number(amount(columns["demand"][each])),
            columns["mean_dist"][each],
        ]
        for each in new
    ]
    for label, cells in _load_columns(plan):
        by_center = dict(zip(plan.centers, cells))
        if any(by_center[each] for each in new):
            header.append(label)
            for row, each in zip(rows, new):
                row.append(Number(by_center[each]))
    if study.candidates.located[new].all():
        on_earth, points = study.plane.crs.isValid(), study.candidates.points[new]
        header += [tr("Latitude"), tr("Longitude")] if on_earth else ["X", "Y"]
        for row, spot in zip(rows, study.plane.degrees(points)[:, ::-1] if on_earth else points):
            row += [Number(f"{each:.{5 if on_earth else 0}f}") for each in spot]
    yield page.table(header, rows)


def _load_columns(plan: StudyPlan) -> Iterator[tuple[str, list[str]]]:
    """Each heading, with a text for each center; an empty one where it does not apply."""
    if plan.sizes:
        yield tr("Size"), [str(each or "") for each in plan.sizes]
    if plan.loads:
        yield tr("Capacity"), ["" if each is None else amount(each) for each in plan.capacities]
        yield tr("Used (%)"), ["" if each is None else f"{each:.0f}" for each in used_pct(plan)]


def who(study: Study, impact: Impact, breakdown: Breakdown) -> Iterator[str]:
    notes = winners_and_left_out(study, impact)
    if notes or breakdown.zones or breakdown.groups:
        yield tag("h2", tr("Who gains, and who is left out"))
    yield from (tag("p", note) for note in notes)
    near = replace(impact, bands=(usual_trip(study),))
    if zones := breakdown.zones:
        rows = [(str(zone_name(z)), part) for z, part in zip(zones, zone_figures(near, zones))]
        rows.sort(key=lambda row: -row[1].gain if row[1].gain < math.inf else 0)
        yield _parts(study, near, tr("Zone"), rows)
    if groups := breakdown.groups:
        yield _parts(study, near, tr("Group"), [(k, near.figures(v)) for k, v in groups.items()])


def _parts(study: Study, impact: Impact, kind: str, named: list[tuple[str, Figures]]) -> str:
    parts = [part for _, part in named]
    limit = f"{round_figure(impact.bands[0])} {study.metadata.unit}".strip()
    labels = [
        (study.with_unit(tr("Mean before")), study.with_unit(tr("Mean after"))),
        (tr("Within {limit} before") + " (%)", tr("Within {limit} after") + " (%)"),
        (tr("Not served before"), tr("Not served after")),
    ]
    count = 2 + any(x.after.unreached or x.before.unreached * impact.has_before for x in parts)
    first = int(not impact.has_before)
    header = [text.format(limit=limit) for pair in labels[:count] for text in pair[first:]]
    rows = []
    for name, part in named:
        sides = [part.before, part.after][first:]
        cells = [rough(side.mean) for side in sides]
        cells += [share(side.within[0], part.demand) for side in sides]
        cells += [amount(side.unreached) for side in sides] * (count - 2)
        rows.append([name, *map(Number, [amount(part.demand), *cells])])
    return page.table([kind, tr("Demand"), *header], rows)


def what_each_buys(study: Study, plan: StudyPlan) -> Iterator[str]:
    ladder, lead = steps(study), study.restated(study.leading.name)
    if len(ladder) < 2:
        return
    spending = [each for each in study.measures[1:] if each.name in SPENDING]
    others = [each for each in study.trip_measures + spending if each.name != lead.name]
    yield tag("h2", tr("What each further center buys"))
    header = [tr("New centers"), tr("Plan"), lead.label, tr("Change"), *(o.label for o in others)]
    yardstick = study.yardstick(study.leading)
    leaves_out = any(yardstick.left_out(each) for each, _ in ladder)
    header += [tr("Demand left out")] * leaves_out
    rows = [
        [
            *(len(study.new_centers(each)), each.id, each.value(lead), Number(signed(change))),
            *(each.value(measure) for measure in others),
            *[yardstick.left_out(each)] * leaves_out,
        ]
        for each, change in ladder
    ]
    picked = next((row for row, (each, _) in enumerate(ladder) if each.id == plan.id), -1)
    yield page.table(header, rows, picked=picked)
