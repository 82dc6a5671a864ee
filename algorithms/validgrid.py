"""Polygons to valid cells, with their data."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from qgis.core import QgsGeometry

from ..core.errors import InputError
from ..core.geometry.grid import Grid, Split, valid_grid
from ..core.messages import figure, tr
from ..layers import geometry, styles
from ..layers.ground import Ground, check_crs, choose_ground
from ..layers.places import area_of, locate, polygons_of
from ..layers.reading import POLYGON
from ..layers.sheet import Column, Sheet, Type, free_name
from ..layers.table import Blank, Table
from . import parameters as p
from .base import Algorithm
from .idle import Idle, without
from .job import Job
from .outputs import Outputs


class ValidGrid(Algorithm):
    group_id = "prepare"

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
            p.source("INPUT", tr("Study area"), p.POLYGONS, optional=False),
            p.explained(
                p.number("CELL_SIZE", tr("Cell size (m)"), 500, 0.01),
                tr("The distance between opposite sides of a cell."),
            ),
            p.choice("SHAPE", tr("Cell shape"), [tr("Square"), tr("Hexagon")]),
            p.source("EXCLUDE", tr("Ground to leave out, such as water"), p.POLYGONS),
            p.source("DATA", tr("Data, as polygons or points (default: the study area)")),
            p.of_layer("DATA", p.field("SUM_FIELDS", tr("Counts to split"), several=True)),
            p.of_layer("DATA", p.field("MEAN_FIELDS", tr("Rates to average"), several=True)),
            p.source("COUNT_POINTS", tr("Points to count in each cell")),
            *p.advanced(
                p.number("MIN_SHARE_PCT", tr("Least valid share of a cell (%)"), 50, 0, 100)
            ),
            p.number_format(),
            p.sink("OUTPUT", tr("Grid"), p.POLYGONS, optional=False),
        ]

    def idle(self, job: Job) -> Iterator[Idle]:
        if not job.given("MEAN_FIELDS"):
            yield from without(job, "SUM_FIELDS", "DATA")

    def perform(self, job: Job, outputs: Outputs) -> None:
        area, excluded = job.table("INPUT"), job.optional_table("EXCLUDE")
        ground = choose_ground([area], job.context.transformContext())
        if not ground.accurate:
            raise InputError(tr("The study area is too wide for cells of one size. Split it up."))
        grid = valid_grid(
            area_of(area, ground),
            job.number("CELL_SIZE"),
            job.choice("SHAPE") == 1,
            job.number("MIN_SHARE_PCT") / 100,
            None if excluded is None else area_of(excluded, ground),
        )
        job.info(tr("{count} valid cells.").format(count=figure(len(grid.keys))))
        rows, columns = grid.lattice.rows_and_columns(grid.keys)
        own = [
            Column("cell_id", tr("Cell"), int, np.arange(len(rows)) + 1),
            Column("row", tr("Row"), int, rows),
            Column("col", tr("Column"), int, columns),
            Column("share", tr("Valid share"), float, grid.share),
        ]
        data = _data_columns(job, area, grid, ground, {each.name for each in own})
        corners = ground.points_out(
            grid.lattice.corners(grid.touched[:: 1 + len(rows) // 9999])[:, 0]
        )
        sheet = Sheet(
            tr("Grid"),
            Type.MultiPolygon if ground.wraps(corners) else Type.Polygon,
            ground.crs,
            own + data,
            _cells(grid, ground),
            style=styles.graded(data[0].name) if data else styles.grid,
        )
        outputs.layer("OUTPUT", sheet, job.stage(0.3, 1))


def _data_columns(job: Job, area: Table, grid: Grid, ground: Ground, own: set[str]) -> list[Column]:
    sums, means = job.fields("SUM_FIELDS"), job.fields("MEAN_FIELDS")
    taken = own | {"fid", "geom", "n_points"}
    columns = []

    def add(name: str, values: np.ndarray) -> None:
        name = free_name(name, taken) if name.lower() in taken else name
        taken.add(name.lower())
        columns.append(Column(name, name, float, values))

    if sums or means:
        data = job.table("DATA") if job.given("DATA") else area
        split = _split(job, data, grid, ground)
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
    if job.given("COUNT_POINTS"):
        points = job.table("COUNT_POINTS", may_be_empty=True)
        check_crs(points, ground.crs)
        split = grid.split_points(locate(points, ground).points)
        columns.append(Column("n_points", tr("Points"), int, split.sums(np.ones(len(points)))))
        if lost := round(split.outside.sum()):
            note = tr("Layer “{layer}”: {count} point(s) outside the study area are not counted.")
            job.warn(note.format(layer=points.name, count=lost))
    return columns


def _split(job: Job, data: Table, grid: Grid, ground: Ground) -> Split:
    check_crs(data, ground.crs)
    if all(each is not None and each.type() == POLYGON for each in data.geometries):
        return grid.split_polygons(polygons_of(data, ground), job.stage(0.05, 0.3))
    return grid.split_points(locate(data, ground).points)


def _cells(grid: Grid, ground: Ground) -> Iterator[QgsGeometry]:
    for start in range(0, len(grid.keys), 10_000):
        rings = grid.lattice.corners(grid.keys[start : start + 10_000])
        corners = ground.points_out(rings.reshape(-1, 2))
        cells = geometry.polygons(corners.reshape(rings.shape))
        yield from map(ground.unwrapped, cells) if ground.wraps(corners) else cells
