"""A study's plans as output layers."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from ...core.messages import tr
from ...core.stop import Progress, silent
from ..geo import geometry
from ..show import styles
from ..study.loads import used_pct
from ..study.study import REFERENCE, Study, StudyPlan
from .output_table import Column, OutputTable, Type, kind_of, yielding

#: In meters. Longer edges and lines are split, so that they keep their course in any CRS.
_AREA_STEP = 200.0

#: The columns of PLANS that say something of every model's plans.
PLAN_COLUMNS = "plan_id", "n_centers", "center_ids", "gap_pct", "unserved", "role", "name"


def plans_table(study: Study, plans: Sequence[StudyPlan] | None = None) -> OutputTable:
    plans = study.plans if plans is None else plans
    labels = {each.name: each.label for each in study.measures}
    columns = [
        Column("plan_id", tr("Plan"), int, [plan.id for plan in plans]),
        Column("role", tr("Role"), str, [plan.role for plan in plans]),
        Column("picked", tr("Picked"), int, [plan.id == study.picked for plan in plans]),
        Column("n_centers", tr("Centers"), int, [len(plan.centers) for plan in plans]),
        Column(
            "center_ids",
            tr("Center ids"),
            str,
            [json.dumps(study.center_ids(plan.centers), ensure_ascii=False) for plan in plans],
        ),
        *(
            Column(each.name, labels[each.name], float, [plan.value(each) for plan in plans])
            for each in study.objectives
            if each.name != "n_centers"
        ),
        Column("gap_pct", tr("Proven gap (%)"), float, [plan.gap_pct for plan in plans]),
        Column("beaten_by", tr("Beaten by plans"), str, [_beaten(study, plan) for plan in plans]),
        Column("unserved", tr("Places unserved"), int, [plan.unserved for plan in plans]),
        Column("name", tr("Reference name"), str, [plan.name or None for plan in plans]),
        *(
            Column(each.name, each.label, float, [plan.value(each) for plan in plans])
            for each in study.trip_measures
        ),
    ]
    columns += _decided(study, plans)
    kind = Type.MultiPoint if study.candidates.located.any() else Type.NoGeometry
    points = (geometry.multipoint(study.candidates.xy[list(plan.centers)]) for plan in plans)
    return OutputTable(tr("Plans"), kind, study.plane.crs, columns, points, style=styles.plans)


def _decided(study: Study, plans: Sequence[StudyPlan]) -> Iterator[Column]:
    """Only for a study in which centers may close, or rules have been broken."""
    if study.metadata.parameters.get("MAX_CLOSED") or any(map(study.closed_by, study.plans)):
        closed = [";".join(map(str, study.center_ids(study.closed_by(plan)))) for plan in plans]
        yield Column("closed_ids", tr("Centers closed"), str, closed)
    if any(plan.broken for plan in study.plans):
        yield Column("broken", tr("Rules broken"), str, [" ".join(x.broken) or None for x in plans])


def _beaten(study: Study, plan: StudyPlan) -> str | None:
    if plan.role != REFERENCE:
        return None
    if study.lacks_regret(plan):
        return None
    return json.dumps([each.id for each in study.beaten_by(plan)])


def center_figures(study: Study, plan: StudyPlan) -> list[Column]:
    """What each center of a plan serves."""
    allocation, count = plan.allocation(), len(plan.centers)
    served = allocation.center >= 0
    slot = np.searchsorted(plan.centers, allocation.center[served])
    distance, weight = allocation.distance[served], study.weights[served]
    places, demand = np.bincount(slot, minlength=count), np.bincount(slot, weight, count)
    weight = np.where(demand[slot] > 0, weight, 1)  # a plain mean where nothing has weight
    whole = np.where(places > 0, np.bincount(slot, weight, count), np.nan)
    farthest = np.where(places > 0, 0, np.nan)
    np.maximum.at(farthest, slot, distance)
    return [
        _center_id(study, plan.centers),
        Column("existing", tr("Existing"), int, np.isin(plan.centers, study.metadata.existing)),
        Column("n_served", tr("Places served"), int, places),
        Column("demand", tr("Demand served"), float, demand),
        Column(
            "mean_dist",
            study.with_unit(tr("Mean travel")),
            float,
            np.bincount(slot, weight * distance, count) / whole,
        ),
        Column("max_dist", study.with_unit(tr("Longest travel")), float, farthest),
        *_load_columns(study, plan),
        *(
            each.taken(np.array(plan.centers))
            for each in study.center_columns
            if each.kind is not str
        ),
        Column(label_name(study), tr("Name"), str, list(study.center_names(plan).values())),
    ]


def _load_columns(study: Study, plan: StudyPlan) -> Iterator[Column]:
    table = study.candidates.table
    if plan.loads:
        yield Column(yielding("capacity", table), tr("Capacity"), float, plan.capacities)
        yield Column(yielding("load", table), tr("Load"), float, plan.loads)
        yield Column(yielding("used_pct", table), tr("Capacity used (%)"), float, used_pct(plan))
    if plan.sizes:
        yield Column(yielding("size", table), tr("Size (row of SIZES)"), int, plan.sizes)


def label_name(study: Study) -> str:
    return yielding("label", study.candidates.table)


def centers_table(study: Study, plan: StudyPlan, progress: Progress = silent) -> OutputTable:
    output = _candidate_table(study, plan.centers, center_figures(study, plan))
    output.title = _title(tr("Centers"), plan)
    used = yielding("used_pct", study.candidates.table) if plan.loads else ""
    output.style = styles.centers(_legend(study, plan), label_name(study), used)
    return output


def areas_table(study: Study, plan: StudyPlan, progress: Progress = silent) -> OutputTable:
    areas = study.areas(plan, progress)
    step = 0 if study.demand.are_cells else _AREA_STEP
    return OutputTable(
        _title(tr("Service areas"), plan),
        Type.MultiPolygon,
        study.plane.crs,
        center_figures(study, plan),
        (study.plane.shape_out(areas[c], step) if c in areas else None for c in plan.centers),
        style=styles.areas(_legend(study, plan)),
    )


def allocation_table(study: Study, plan: StudyPlan, progress: Progress = silent) -> OutputTable:
    table, allocation = study.demand.table, plan.allocation()
    served = allocation.center >= 0
    columns = [
        *_trips(study, np.arange(len(table)), allocation.center, allocation.distance),
        Column("served", tr("Served"), int, served),
        *study.demand_columns,
    ]
    return OutputTable(
        _title(tr("Allocation"), plan),
        kind_of(table.geometries),
        study.plane.crs,
        columns,
        table.geometries,
        style=styles.allocation(_legend(study, plan), not served.all()),
    ).carrying(table)


def lines_table(study: Study, plan: StudyPlan, progress: Progress = silent) -> OutputTable:
    allocation = plan.allocation()
    groups = [np.flatnonzero(allocation.center == center) for center in plan.centers]
    places = np.concatenate(groups)
    paths = (path for center, own in zip(plan.centers, groups) for path in study.paths(center, own))
    xy = np.vstack([study.demand.xy, study.candidates.xy])
    xy = xy[~np.isnan(xy[:, 0])]
    return OutputTable(
        _title(tr("Lines"), plan),
        Type.MultiLineString if len(xy) and study.plane.wraps(xy) else Type.LineString,
        study.plane.crs,
        _trips(study, places, allocation.center[places], allocation.distance[places]),
        study.plane.lines_out(paths),
        style=styles.lines(_legend(study, plan)),
    )


#: The outputs that show one plan, from the top of the map down.
PLAN_TABLES = {
    "CENTERS": centers_table,
    "ALLOCATION": allocation_table,
    "LINES": lines_table,
    "SERVICE_AREAS": areas_table,
}


def frequency_table(study: Study, plans: Sequence[StudyPlan]) -> OutputTable:
    """The candidates that any of these plans has, most frequent first."""
    centers, counts = zip(*Counter(c for plan in plans for c in plan.centers).most_common())
    columns = [
        _center_id(study, centers),
        Column("existing", tr("Existing"), int, np.isin(centers, study.metadata.existing)),
        Column("n_plans", tr("Plans with it"), int, counts),
        Column("plans_pct", tr("Share of plans (%)"), float, 100 * np.array(counts) / len(plans)),
    ]
    output = _candidate_table(study, centers, columns)
    output.title, output.style = tr("How often each site is chosen"), styles.frequency
    return output


def _candidate_table(study: Study, centers: Sequence[int], columns: list[Column]) -> OutputTable:
    kind = Type.Point if study.candidates.located.any() else Type.NoGeometry
    points = map(geometry.point, study.candidates.xy[list(centers)])
    output = OutputTable("", kind, study.plane.crs, columns, points)
    return output.carrying(study.candidates.table, centers)


def _trips(
    study: Study, places: np.ndarray, centers: np.ndarray, distance: np.ndarray
) -> list[Column]:
    ids = study.demand.table.ids
    return [
        Column.of_ids("demand_id", tr("Place"), ids, [ids[place] for place in places.tolist()]),
        _center_id(study, centers.tolist()),
        Column(
            "distance",
            study.with_unit(tr("Travel")),
            float,
            np.where(centers >= 0, distance, np.nan),
        ),
    ]


def _center_id(study: Study, centers: Sequence[int]) -> Column:
    ids = study.candidates.table.ids
    values = [ids[center] if center >= 0 else None for center in centers]
    return Column.of_ids("center_id", tr("Center"), ids, values)


def _legend(study: Study, plan: StudyPlan) -> list[styles.Center]:
    """New centers first."""
    names, colors = study.center_names(plan), study.center_colors(plan.centers)
    existing = set(study.metadata.existing)
    entries = (
        styles.Center(known_as, names[center], colors[center], center in existing)
        for center, known_as in zip(plan.centers, study.center_ids(plan.centers))
    )
    return sorted(entries, key=lambda each: (each.exists, each.name))


def _title(name: str, plan: StudyPlan) -> str:
    return f"{name} · {plan.title}"
