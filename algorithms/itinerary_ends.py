"""Where the days of an itinerary start and end."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsGeometry, QgsProcessingParameterPoint

from ..core.errors import InputError
from ..core.messages import examples, tr
from ..layers.datums import reprojected
from ..layers.geometry import point
from ..layers.ground import check_crs, choose_ground, far_off
from ..layers.places import locate
from ..layers.table import Table
from . import parameters as p
from .job import Job


def start_parameter() -> p.Parameter:
    return QgsProcessingParameterPoint("START_POINT", tr("Start, such as a hotel"), optional=True)


def further_end_parameters() -> list[p.Parameter]:
    return [
        p.text("START_ID", tr("Start: or the id of a site")),
        p.explained(
            p.source("START_LAYER", tr("Start: or the first feature of a layer")),
            tr("For models: give it the centers of a plan."),
        ),
        p.text("END_ID", tr("End: the id of a site (default: the start)")),
        QgsProcessingParameterPoint("END_POINT", tr("End: or a point"), optional=True),
    ]


def with_ends(job: Job, sites: Table) -> tuple[Table, int, int]:
    """The sites with a row more for each end that is a point, and the rows of start and end."""
    table, start = _place(job, sites, ("START_ID", "START_POINT", "START_LAYER"), tr("Start"))
    if start is None:
        note = tr(
            "The days start at the first feature, {id}. To choose, set START_POINT or START_ID."
        )
        job.warn(note.format(id=sites.ids[0]))
        start = 0
    longer, end = _place(job, table, ("END_ID", "END_POINT"), tr("End"))
    if end is None or (end == len(table) and _coincide(longer, start, end)):
        return table, start, start
    return longer, start, end


def _coincide(table: Table, *rows: int) -> bool:
    one, other = (table.geometries[row] for row in rows)
    return one is not None and other is not None and one.equals(other)


def _place(job: Job, table: Table, ways: tuple[str, ...], title: str) -> tuple[Table, int | None]:
    given = [name for name in ways if job.given(name)]
    if not given:
        return table, None
    if len(given) > 1:
        raise InputError(tr("Give only one of {names}.").format(names=", ".join(given)))
    name = given[0]
    if name.endswith("_ID"):
        return table, _row_of(table, name, job.text(name))
    if not any(table.geometries):
        problem = tr("Layer “{layer}” has no geometry, so {name} cannot be placed. Give an id.")
        raise InputError(problem.format(layer=table.name, name=name))
    spot = _first_of(job, name, table) if name.endswith("_LAYER") else _clicked(job, name, table)
    longer = table.with_place(title, spot)
    if not job.given("MATRIX"):
        return longer, len(table)
    ground = choose_ground([longer], job.context.transformContext())
    row = int(locate(table, ground).at(locate(longer, ground).points[-1:], ground)[0])
    if row < 0:
        problem = tr("{name} is at no site, so the cost table has no way from it. Give an id.")
        raise InputError(problem.format(name=name))
    return table, row


def _row_of(table: Table, name: str, wanted: str) -> int:
    row = int(table.rows_of([wanted])[0])
    if row < 0:
        problem = tr("{name} is “{id}”, but the ids of “{layer}” are {ids}. Check ID_FIELD.")
        raise InputError(
            problem.format(name=name, id=wanted, layer=table.name, ids=examples(table.ids))
        )
    return row


def _clicked(job: Job, name: str, table: Table) -> QgsGeometry | None:
    given, crs = job.point(name)
    (xy,) = reprojected(given[None], crs, table.crs, job.context.transformContext())
    limits = [360, 90] if table.crs.isGeographic() else 1e9
    if not (np.abs(xy) <= limits).all():
        problem = tr("{name} is not a place. Give it with its CRS, as in 9.52,47.14 [EPSG:4326].")
        raise InputError(problem.format(name=name))
    return point(xy)


def _first_of(job: Job, name: str, table: Table) -> QgsGeometry | None:
    other, context = job.table(name), job.context.transformContext()
    check_crs(other, table.crs)
    if len(other) > 1:
        note = tr("Layer “{layer}” has {count} features. The days start at the first.")
        job.warn(note.format(layer=other.name, count=len(other)))
    xy = locate(other, choose_ground([other], context)).xy[:1]
    xy = reprojected(xy, other.crs, table.crs, context)
    if not np.isfinite(xy).all():
        raise far_off(other.crs)
    return point(xy[0])
