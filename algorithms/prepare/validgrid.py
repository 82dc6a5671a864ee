"""Polygons to valid cells, with their data."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from qgis.core import QgsGeometry

from ...core.errors import InputError
from ...core.geometry.grid import Grid, Split, valid_grid
from ...core.messages import figure, tr
from ...core.stop import Progress
from ...layers.geo.geometry import polygons
from ...layers.geo.plane import Plane
from ...layers.geo.repair import POLYGON
from ...layers.read.places import area_of, locate, polygons_of
from ...layers.read.placing import check_crs
from ...layers.read.reader import LayerReader
from ...layers.read.source import Source
from ...layers.read.table import Blank, Table
from ...layers.show import styles
from ...layers.write.output_table import Column, OutputTable, Type, free_name
from ..framework import names as n
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.idle import Idle, without
from ..framework.run import Run
from ..framework.values import ParameterValues

_HEXAGON = 1


@dataclass(frozen=True)
class GridRequest:
    input: Source
    cell_size: float
    shape: int
    exclude: Source | None
    data: Source | None
    sum_fields: tuple[str, ...]
    mean_fields: tuple[str, ...]
    count_points: Source | None
    min_share_pct: float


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
            tr("The cell size is in meters on the ground, whatever the layer's CRS."),
        ]

    def definitions(self) -> list[p.Parameter]:
        return [
            p.source(n.INPUT, tr("Study area"), p.POLYGONS, optional=False),
            p.explained(
                p.number(n.CELL_SIZE, tr("Cell size (m)"), 500, 0.01),
                tr("The distance between opposite sides of a cell."),
            ),
            p.choice(n.SHAPE, tr("Cell shape"), [tr("Square"), tr("Hexagon")]),
            p.source(n.EXCLUDE, tr("Ground to leave out, such as water"), p.POLYGONS),
            p.source(n.DATA, tr("Data, as polygons or points (default: the study area)")),
            p.of_layer(n.DATA, p.field(n.SUM_FIELDS, tr("Counts to split"), several=True)),
            p.of_layer(n.DATA, p.field(n.MEAN_FIELDS, tr("Rates to average"), several=True)),
            p.source(n.COUNT_POINTS, tr("Points to count in each cell")),
            *p.advanced(
                p.number(n.MIN_SHARE_PCT, tr("Least valid share of a cell (%)"), 50, 0, 100)
            ),
            p.number_format(),
            p.sink(n.OUTPUT, tr("Grid"), p.POLYGONS, optional=False),
        ]

    def idle(self, values: ParameterValues) -> Iterator[Idle]:
        if not values.given(n.MEAN_FIELDS):
            yield from without(values, n.SUM_FIELDS, n.DATA)

    def perform(self, request: GridRequest, run: Run) -> None:
        area = run.reader.table(request.input)
        excluded = run.reader.optional_table(request.exclude)
        plane = run.reader.plane_for(area)
        if not plane.accurate:
            raise InputError(tr("The study area is too wide for cells of one size. Split it up."))
        grid = valid_grid(
            area_of(area, plane),
            request.cell_size,
            request.shape == _HEXAGON,
            request.min_share_pct / 100,
            None if excluded is None else area_of(excluded, plane),
        )
        run.log.info(tr("{count} valid cells.").format(count=figure(len(grid.keys))))
        rows, columns = grid.lattice.rows_and_columns(grid.keys)
        own = [
            Column("cell_id", tr("Cell"), int, np.arange(len(rows)) + 1),
            Column("row", tr("Row"), int, rows),
            Column("col", tr("Column"), int, columns),
            Column("share", tr("Valid share"), float, grid.share),
        ]
        data = _data_columns(request, area, grid, plane, run.reader, run.stage(0.05, 0.3))
        corners = plane.points_out(
            grid.lattice.corners(grid.touched[:: 1 + len(rows) // 9999])[:, 0]
        )
        output = OutputTable(
            tr("Grid"),
            Type.MultiPolygon if plane.wraps(corners) else Type.Polygon,
            plane.crs,
            own + data,
            _cells(grid, plane),
            style=styles.graded(data[0].name) if data else styles.grid,
        )
        run.outputs.layer(n.OUTPUT, output, run.stage(0.3, 1))


def _data_columns(
    request: GridRequest,
    area: Table,
    grid: Grid,
    plane: Plane,
    reader: LayerReader,
    progress: Progress,
) -> list[Column]:
    sums, means = request.sum_fields, request.mean_fields
    taken = {"cell_id", "row", "col", "share", "fid", "geom", "n_points"}
    columns = []

    def add(name: str, values: np.ndarray) -> None:
        name = free_name(name, taken) if name.lower() in taken else name
        taken.add(name.lower())
        columns.append(Column(name, name, float, values))

    if sums or means:
        data = reader.table(request.data) if request.data else area
        split = _split(data, grid, plane, progress)
        for name in sums:
            values = data.numbers(name, Blank.ZERO)
            add(name, split.sums(values))
            if (lost := values @ split.outside) > 1e-9 * values.sum():
                note = tr("{lost} of {total} lie outside the study area, and are left out.")
                data.warn(name, note.format(lost=figure(lost), total=figure(values.sum())))
        for name in means:
            values = split.means(data.numbers(name, needed=split.outside < 1))
            add(name, values)
            if empty := np.isnan(values).sum():
                data.warn(
                    name, tr("{count} cell(s) have no data, and get NULL.").format(count=empty)
                )
    if request.count_points:
        points = reader.table(request.count_points, may_be_empty=True)
        check_crs(points, plane.crs)
        split = grid.split_points(locate(points, plane).points)
        columns.append(Column("n_points", tr("Points"), int, split.sums(np.ones(len(points)))))
        if lost := round(split.outside.sum()):
            note = tr("Layer “{layer}”: {count} point(s) outside the study area are not counted.")
            reader.log.warn(note.format(layer=points.name, count=lost))
    return columns


def _split(data: Table, grid: Grid, plane: Plane, progress: Progress) -> Split:
    check_crs(data, plane.crs)
    if all(each is not None and each.type() == POLYGON for each in data.geometries):
        return grid.split_polygons(polygons_of(data, plane), progress)
    return grid.split_points(locate(data, plane).points)


def _cells(grid: Grid, plane: Plane) -> Iterator[QgsGeometry]:
    for start in range(0, len(grid.keys), 10_000):
        rings = grid.lattice.corners(grid.keys[start : start + 10_000])
        corners = plane.points_out(rings.reshape(-1, 2))
        cells = polygons(corners.reshape(rings.shape))
        yield from map(plane.unwrapped, cells) if plane.wraps(corners) else cells
