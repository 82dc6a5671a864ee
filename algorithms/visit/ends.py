"""Where the days of an itinerary start and end."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import QgsGeometry, QgsProcessingParameterPoint

from ...core.errors import InputError
from ...core.messages import examples, tr
from ...layers.geo.datums import reprojected
from ...layers.geo.geometry import point
from ...layers.geo.plane import far_off
from ...layers.read.places import locate
from ...layers.read.placing import check_crs
from ...layers.read.reader import LayerReader
from ...layers.read.source import Source
from ...layers.read.table import Table
from ..framework import names as n
from ..framework import parameters as p
from ..framework.values import GivenPoint
from .request import EndsRequest


def start_parameter() -> p.Parameter:
    return QgsProcessingParameterPoint(n.START_POINT, tr("Start, such as a hotel"), optional=True)


def further_end_parameters() -> list[p.Parameter]:
    return [
        p.text(n.START_ID, tr("Start: or the id of a site")),
        p.explained(
            p.source(n.START_LAYER, tr("Start: or the first feature of a layer")),
            tr("For models: give it the centers of a plan."),
        ),
        p.text(n.END_ID, tr("End: the id of a site (default: the start)")),
        QgsProcessingParameterPoint(n.END_POINT, tr("End: or a point"), optional=True),
    ]


def with_ends(
    request: EndsRequest, sites: Table, by_cost_table: bool, reader: LayerReader
) -> tuple[Table, int, int]:
    """The sites with a row more for each end that is a point, and the rows of start and end."""
    starts = {
        n.START_ID: request.start_id,
        n.START_POINT: request.start_point,
        n.START_LAYER: request.start_layer,
    }
    ends = {n.END_ID: request.end_id, n.END_POINT: request.end_point}
    table, start = _place(starts, tr("Start"), sites, by_cost_table, reader)
    if start is None:
        note = tr(
            "The days start at the first feature, {id}. To choose, set START_POINT or START_ID."
        )
        reader.log.warn(note.format(id=sites.ids[0]))
        start = 0
    longer, end = _place(ends, tr("End"), table, by_cost_table, reader)
    if end is None or (end == len(table) and _coincide(longer, start, end)):
        return table, start, start
    return longer, start, end


def _coincide(table: Table, *rows: int) -> bool:
    one, other = (table.geometries[row] for row in rows)
    return one is not None and other is not None and one.equals(other)


def _place(
    ways: dict[str, Any], title: str, table: Table, by_cost_table: bool, reader: LayerReader
) -> tuple[Table, int | None]:
    given = [name for name, value in ways.items() if value]
    if not given:
        return table, None
    if len(given) > 1:
        raise InputError(tr("Give only one of {names}.").format(names=", ".join(given)))
    name, value = given[0], ways[given[0]]
    if isinstance(value, str):
        return table, _row_of(table, name, value)
    if not any(table.geometries):
        problem = tr("Layer “{layer}” has no geometry, so {name} cannot be placed. Give an id.")
        raise InputError(problem.format(layer=table.name, name=name))
    spot = (
        _first_of(value, table, reader)
        if isinstance(value, Source)
        else _clicked(value, name, table, reader)
    )
    longer = table.with_place(title, spot)
    if not by_cost_table:
        return longer, len(table)
    plane = reader.plane_for(longer)
    row = int(locate(table, plane).at(locate(longer, plane).points[-1:], plane)[0])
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


def _clicked(given: GivenPoint, name: str, table: Table, reader: LayerReader) -> QgsGeometry | None:
    (xy,) = reprojected(given.xy[None], given.crs, table.crs, reader.transforms)
    limits = [360, 90] if table.crs.isGeographic() else 1e9
    if not (np.abs(xy) <= limits).all():
        problem = tr("{name} is not a place. Give it with its CRS, as in 9.52,47.14 [EPSG:4326].")
        raise InputError(problem.format(name=name))
    return point(xy)


def _first_of(source: Source, table: Table, reader: LayerReader) -> QgsGeometry | None:
    other = reader.table(source)
    check_crs(other, table.crs)
    if len(other) > 1:
        note = tr("Layer “{layer}” has {count} features. The days start at the first.")
        reader.log.warn(note.format(layer=other.name, count=len(other)))
    xy = locate(other, reader.plane_for(other)).xy[:1]
    xy = reprojected(xy, other.crs, table.crs, reader.transforms)
    if not np.isfinite(xy).all():
        raise far_off(other.crs)
    return point(xy[0])
