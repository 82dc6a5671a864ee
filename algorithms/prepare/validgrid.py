"""Polygons or a raster to valid cells, with their data."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from qgis.core import QgsGeometry

from ...core.errors import InputError
from ...core.geometry.grid import Grid, valid_grid
from ...core.geometry.ground import grid_of_shares
from ...core.geometry.lattice import Lattice
from ...core.geometry.shapes import Shape
from ...core.messages import figure, tr
from ...layers.geo.geometry import polygons
from ...layers.geo.plane import Plane
from ...layers.geo.repair import POLYGON
from ...layers.log import Log
from ...layers.read.places import area_of
from ...layers.read.rasters.band import RasterSource, opened_raster
from ...layers.read.rasters.cells import RasterKind, in_area, in_cells
from ...layers.read.rasters.footprint import footprint_of
from ...layers.read.source import Source
from ...layers.read.table import Table
from ...layers.show import styles
from ...layers.write.output_table import Column, OutputTable, Type, free_name
from ..framework import names as n
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.idle import Idle, without
from ..framework.rasters import or_raster, raster_parameter
from ..framework.run import Run
from ..framework.values import ParameterValues
from .grid_data import (
    RASTER_NAME,
    DataColumn,
    GridRequest,
    layer_columns,
    point_column,
    raster_column,
)

_HEXAGON = 1


class Covering(NamedTuple):
    grid: Grid
    plane: Plane
    #: The study area's layer, if it has one.
    area: Table | None
    #: (touched,): what RASTER has in each cell, if it is given.
    from_raster: np.ndarray | None


class ValidGrid(Algorithm):
    group_id = "prepare"
    request_type = GridRequest

    def displayName(self) -> str:
        return tr("Grid of valid cells")

    def paragraphs(self) -> list[str]:
        return [
            tr(
                "Covers a study area with squares or hexagons, keeps the cells that are mostly "
                "valid ground, and moves your data into them. The result is ready for any Locate "
                "algorithm."
            ),
            tr(
                "<b>Counts</b>, such as population, are split by area and keep their totals: what "
                "falls in a dropped cell goes to the nearest valid one. <b>Rates</b>, such as land "
                "price, are averaged by area. Data outside the study area is left out, with a "
                "warning."
            ),
            tr(
                "A <b>raster</b>, such as WorldPop's or GHSL's, is split by area too, in any CRS. "
                "Give it among the advanced parameters. The study area may then be left out: it is "
                "the pixels with data."
            ),
            tr("The cell size is in meters on the ground, whatever the layer's CRS."),
        ]

    def definitions(self) -> list[p.Parameter]:
        kinds = [tr("A count in each pixel"), tr("A density per km²"), tr("A rate to average")]
        labels = tr("Text to copy from the polygon that covers most of a cell")
        return [
            p.source(n.INPUT, tr("Study area"), p.POLYGONS),
            raster_parameter(n.RASTER, tr("Raster, such as of population")),
            p.explained(
                p.number(n.CELL_SIZE, tr("Cell size (m)"), 500, 0.01),
                tr("The distance between opposite sides of a cell."),
            ),
            p.choice(n.SHAPE, tr("Cell shape"), [tr("Square"), tr("Hexagon")]),
            p.source(n.EXCLUDE, tr("Ground to leave out, such as water"), p.POLYGONS),
            or_raster(
                p.source(n.DATA, tr("Data, as polygons or points (default: the study area)"))
            ),
            p.of_layer(n.DATA, p.field(n.SUM_FIELDS, tr("Counts to split"), several=True)),
            p.of_layer(n.DATA, p.field(n.MEAN_FIELDS, tr("Rates to average"), several=True)),
            p.source(n.COUNT_POINTS, tr("Points to count in each cell")),
            *p.advanced(
                p.choice(n.RASTER_KIND, tr("Raster: what it holds"), kinds, optional=True),
                p.omittable(p.integer(n.RASTER_BAND, tr("Raster: band"), 1)),
                p.omittable(p.text(n.RASTER_NAME, tr("Raster: name of its column"), RASTER_NAME)),
                p.number(n.MIN_SHARE_PCT, tr("Least valid share of a cell (%)"), 50, 0, 100),
                p.switch(n.DROP_EMPTY, tr("Leave out cells whose counts are all 0"), optional=True),
                p.of_layer(n.DATA, p.field(n.LABEL_FIELDS, labels, several=True)),
            ),
            p.number_format(),
            p.sink(n.OUTPUT, tr("Grid"), p.POLYGONS, optional=False),
        ]

    def idle(self, values: ParameterValues) -> Iterator[Idle]:
        has_raster = isinstance(values[n.DATA], RasterSource)
        if not has_raster:
            yield from without(values, n.RASTER, n.RASTER_BAND, n.RASTER_KIND, n.RASTER_NAME)
        if not (has_raster or values.given(n.MEAN_FIELDS) or values.given(n.LABEL_FIELDS)):
            yield from without(values, n.SUM_FIELDS, n.DATA)

    def perform(self, request: GridRequest, run: Run) -> None:
        request = request.with_raster_in_place()
        _check_fields(request)
        if request.input:
            covering = _over_area(request, request.input, run)
        elif request.raster:
            covering = _over_raster(request, request.raster, run)
        else:
            raise InputError(tr("There is no study area. Give INPUT, or a RASTER."))
        grid, plane, *_ = covering
        found = list(_data_columns(request, covering, run))
        kept = _not_empty(found, run.log) if request.drop_empty else None
        kept = np.arange(len(grid.keys)) if kept is None else kept
        run.log.info(tr("{count} valid cells.").format(count=figure(len(kept))))
        rows, columns = grid.lattice.rows_and_columns(grid.keys[kept])
        own = [
            Column("cell_id", tr("Cell"), int, np.arange(len(rows)) + 1),
            Column("row", tr("Row"), int, rows),
            Column("col", tr("Column"), int, columns),
            Column("share", tr("Valid share"), float, grid.share[kept]),
        ]
        data = list(_finished(found, kept, run.log))
        drawn = next((each.name for each in data if each.name not in request.label_fields), None)
        corners = plane.points_out(
            grid.lattice.corners(grid.touched[:: 1 + len(rows) // 9999])[:, 0]
        )
        output = OutputTable(
            tr("Grid"),
            Type.MultiPolygon if plane.wraps(corners) else Type.Polygon,
            plane.crs,
            own + data,
            _cells(grid.lattice, grid.keys[kept], plane),
            style=styles.graded(drawn) if drawn else styles.grid,
        )
        run.outputs.layer(n.OUTPUT, output, run.stage(0.6 if request.raster else 0.3, 1))


def _check_fields(request: GridRequest) -> None:
    has_fields = request.sum_fields or request.mean_fields or request.label_fields
    if has_fields and not (request.input or request.data) and request.raster:
        problem = tr(
            "SUM_FIELDS, MEAN_FIELDS and LABEL_FIELDS are fields of DATA, which is not given. "
            "The raster's column is named by RASTER_NAME."
        )
        raise InputError(problem)


def _plane_and_excluded(request: GridRequest, area: Table, run: Run) -> tuple[Plane, Shape | None]:
    excluded = run.reader.optional_table(request.exclude)
    excluded = excluded and _polygons_among(excluded)
    plane = run.reader.plane_for(area)
    if not plane.accurate:
        raise InputError(tr("The study area is too wide for cells of one size. Split it up."))
    return plane, None if excluded is None else area_of(excluded, plane)


def _polygons_among(table: Table) -> Table:
    """A layer of water often has its rivers as lines, which cover no ground."""
    rows = [row for row, each in enumerate(table.geometries) if each and each.type() == POLYGON]
    if not 0 < len(rows) < len(table):
        return table
    note = tr("Layer “{layer}”: {count} line(s) or point(s) cover no ground, and are not used.")
    table.reading.log.info(note.format(layer=table.name, count=figure(len(table) - len(rows))))
    return table.taken(rows)


def _over_area(request: GridRequest, source: Source, run: Run) -> Covering:
    table = run.reader.table(source)
    plane, excluded = _plane_and_excluded(request, table, run)
    area = area_of(table, plane)
    hexagons = request.shape == _HEXAGON
    grid = valid_grid(area, request.cell_size, hexagons, request.min_share_pct / 100, excluded)
    if not request.raster:
        return Covering(grid, plane, table, None)
    with opened_raster(request.raster, request.raster_band, run.reader) as raster:
        kind = RasterKind(request.raster_kind)
        values = in_area(raster, kind, grid, area, plane, run.stage(0.05, 0.5))
    return Covering(grid, plane, table, values)


def _over_raster(request: GridRequest, source: RasterSource, run: Run) -> Covering:
    shape = request.cell_size, request.shape == _HEXAGON
    with opened_raster(source, request.raster_band, run.reader) as raster:
        footprint = footprint_of(raster, *shape, run.stage(0.05, 0.15))
        plane, excluded = _plane_and_excluded(request, footprint.as_table(), run)
        lattice, keys = footprint.cells(*shape, plane, run.stage(0.15, 0.2))
        kind = RasterKind(request.raster_kind)
        values, share, *_ = in_cells(raster, kind, lattice, keys, plane, run.stage(0.2, 0.5))
    touched = share > 0
    if not touched.any():
        problem = tr("The pixels with data are too small a part of any cell. Lower CELL_SIZE.")
        raise InputError(problem)
    least = request.min_share_pct / 100
    grid = grid_of_shares(lattice, keys[touched], share[touched], least, excluded)
    return Covering(grid, plane, None, values[touched])


def _data_columns(request: GridRequest, covering: Covering, run: Run) -> Iterator[DataColumn]:
    grid, plane, area, from_raster = covering
    if from_raster is not None:
        yield raster_column(request, from_raster, grid, run.log)
    if request.sum_fields or request.mean_fields or request.label_fields:
        data = run.reader.table(request.data) if isinstance(request.data, Source) else area
        if data is not None:
            start = 0.5 if request.raster else 0.05
            yield from layer_columns(request, data, grid, plane, run.stage(start, start + 0.1))
    if request.count_points:
        yield point_column(request.count_points, grid, plane, run.reader)


def _not_empty(found: Sequence[DataColumn], log: Log) -> np.ndarray | None:
    """The rows of the cells with a count above 0; None if there are no counts."""
    counts = [each.column.values for each in found if each.is_count]
    if not counts:
        note = tr("No effect from {names}: {reason}")
        log.warn(note.format(names=n.DROP_EMPTY, reason=tr("the cells have no counts.")))
        return None
    kept = np.flatnonzero(np.any(counts, axis=0))
    if not len(kept):
        raise InputError(tr("Every count is 0, so DROP_EMPTY leaves no cell. Check the data."))
    return kept


def _finished(found: Sequence[DataColumn], kept: np.ndarray, log: Log) -> Iterator[Column]:
    """The columns of the cells that are kept, each with a name of its own."""
    taken = {"cell_id", "row", "col", "share", "fid", "geom", "n_points"}
    for column, is_count in found:
        is_own = is_count and column.kind is int
        if column.name.lower() in taken and not is_own:
            name = free_name(column.name, taken)
            column = replace(column, name=name, alias=name)
        taken.add(column.name.lower())
        values = np.asarray(column.values, float if column.kind is float else object)[kept]
        if column.kind is float and (empty := np.isnan(values).sum()):
            note = tr("{count} cell(s) have no data, and get NULL.").format(count=empty)
            log.warn(f"{column.name}: {note}")
        yield replace(column, values=values)


def _cells(lattice: Lattice, keys: np.ndarray, plane: Plane) -> Iterator[QgsGeometry]:
    for start in range(0, len(keys), 10_000):
        rings = lattice.corners(keys[start : start + 10_000])
        corners = plane.points_out(rings.reshape(-1, 2))
        cells = polygons(corners.reshape(rings.shape))
        yield from map(plane.unwrapped, cells) if plane.wraps(corners) else cells
