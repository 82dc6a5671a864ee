"""A plan's impact as output layers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsVectorLayer

from ...core.messages import round_figure, tr
from ...core.stop import Progress
from ..findings.impact import Figures, Impact, impact_if_known
from ..findings.zones import Zone
from ..show import styles
from ..show.views import View, classes_of
from ..study.study import Study, StudyPlan
from ..study.trips import percent
from .output_table import Column, OutputTable, Type, kind_of, yielding
from .plan_tables import areas_table, centers_table

_LONGEST_NAME = 10


def places_table(study: Study, impact: Impact, view: View = View.GAIN) -> OutputTable:
    table = study.demand.table
    names = {name: yielding(name, table) for name in ("demand_id", "before", "after", "gain")}
    columns = [
        Column.of_ids(names["demand_id"], tr("Place"), table.ids, table.ids),
        Column(names["before"], study.with_unit(tr("Before")), float, impact.before),
        Column(names["after"], study.with_unit(tr("After")), float, impact.after),
        Column(names["gain"], study.with_unit(tr("Gain")), float, impact.gain),
    ]
    classes = classes_of(study, impact, view)
    shapes = table.geometries
    output = OutputTable(classes.title, kind_of(shapes), study.plane.crs, columns, shapes)
    output.style = styles.classified(classes, names["before"], names["after"])
    return output.carrying(table)


def view_tables(
    study: Study, plan: StudyPlan, view: View, progress: Progress
) -> dict[str, OutputTable]:
    """The two layers that show a view of a plan, from the top down."""
    centers = centers_table(study, plan)
    if view is View.AREAS:
        return {"centers": centers, "service_areas": areas_table(study, plan, progress)}
    by_center, crowded = centers.style, len(study.metadata.existing) > styles.MOST_NAMED

    def plain(layer: QgsVectorLayer) -> None:
        by_center(layer)
        styles.plain_centers(layer, crowded)

    centers.style = plain
    return {"centers": centers, "places": places_table(study, impact_if_known(study, plan), view)}


def band_table(study: Study, impact: Impact) -> OutputTable:
    whole = impact.figures()
    before, after = whole.before.within, whole.after.within
    shares = [[percent(each, whole.demand) for each in side] for side in (before, after)]
    columns = [
        Column("band", study.with_unit(tr("Within")), float, impact.bands),
        Column("before", tr("Demand before"), float, before),
        Column("after", tr("Demand after"), float, after),
        Column("before_pct", tr("Before (%)"), float, shares[0]),
        Column("after_pct", tr("After (%)"), float, shares[1]),
    ]
    return OutputTable(tr("Bands"), Type.NoGeometry, QgsCoordinateReferenceSystem(), columns)


def zone_figures(impact: Impact, zones: Sequence[Zone]) -> list[Figures]:
    return [impact.figures(impact.weights[z.places] * z.shares, z.places) for z in zones]


def zone_name(zone: Zone) -> Any:
    return tr("(in no zone)") if zone.name is None else zone.name


def zone_table(study: Study, impact: Impact, zones: Sequence[Zone]) -> OutputTable:
    names = list(map(zone_name, zones))
    kind = int if names and all(isinstance(name, int) for name in names) else str
    columns = [
        Column("zone", tr("Zone"), kind, names),
        *_figure_columns(study, impact, zone_figures(impact, zones)),
    ]
    shapes = [zone.shape for zone in zones]
    shape = Type.MultiPolygon if any(shapes) else Type.NoGeometry
    return OutputTable(tr("Zones"), shape, study.plane.crs, columns, shapes, style=styles.outlines)


def group_table(study: Study, impact: Impact, groups: Mapping[str, np.ndarray]) -> OutputTable:
    figures = list(map(impact.figures, groups.values()))
    columns = [
        Column("group", tr("Group"), str, list(groups)),
        *_figure_columns(study, impact, figures),
    ]
    return OutputTable(tr("Groups"), Type.NoGeometry, QgsCoordinateReferenceSystem(), columns)


def _figure_columns(study: Study, impact: Impact, rows: Sequence[Figures]) -> list[Column]:
    before, after = [row.before for row in rows], [row.after for row in rows]
    columns = [
        Column("demand", tr("Demand"), float, [row.demand for row in rows]),
        Column("before", study.with_unit(tr("Mean before")), float, [x.mean for x in before]),
        Column("after", study.with_unit(tr("Mean after")), float, [x.mean for x in after]),
        Column("gain", study.with_unit(tr("Gain")), float, [row.gain for row in rows]),
        Column("out_before", tr("Not served before"), float, [x.unreached for x in before]),
        Column("out_after", tr("Not served after"), float, [x.unreached for x in after]),
    ]
    for position, (band, suffix) in enumerate(zip(impact.bands, _suffixes(impact.bands))):
        limit = f"{round_figure(band)} {study.metadata.unit}".strip()
        for name, alias, sides in (
            ("before", tr("Within {limit} before"), before),
            ("after", tr("Within {limit} after"), after),
        ):
            values = [side.within[position] for side in sides]
            columns.append(Column(f"{name}_{suffix}", alias.format(limit=limit), float, values))
    return columns


def _suffixes(bands: Sequence[float]) -> list[str]:
    """The bands themselves where they fit a shapefile's names, or else b1, b2 and so on."""
    own = [f"{band:g}".replace(".", "_") for band in bands]
    fits = all(len(f"before_{each}") <= _LONGEST_NAME for each in own)
    return own if fits and len(set(own)) == len(own) else [f"b{n + 1}" for n in range(len(own))]
