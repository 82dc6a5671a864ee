"""What a grid is asked for, and the columns that its cells get from layers and rasters."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...core.errors import InputError
from ...core.geometry.grid import Grid, Split
from ...core.messages import figure, tr
from ...core.stop import Progress
from ...layers.geo.plane import Plane
from ...layers.geo.repair import POLYGON
from ...layers.log import Log
from ...layers.read.cells.values import id_key
from ...layers.read.places import locate, polygons_of
from ...layers.read.placing import check_crs
from ...layers.read.rasters.band import RasterSource
from ...layers.read.rasters.cells import RasterKind
from ...layers.read.reader import LayerReader
from ...layers.read.source import Source
from ...layers.read.table import Blank, Table
from ...layers.write.output_table import Column

RASTER_NAME = "population"

#: If more of a raster's count than this share changes cells, the raster is one of settlements.
_MUCH_MOVED = 0.2


@dataclass(frozen=True)
class GridRequest:
    input: Source | None
    cell_size: float
    shape: int
    exclude: Source | None
    data: Source | RasterSource | None
    sum_fields: tuple[str, ...]
    mean_fields: tuple[str, ...]
    label_fields: tuple[str, ...]
    raster: RasterSource | None
    raster_band: int
    raster_kind: int
    raster_name: str
    count_points: Source | None
    min_share_pct: float
    drop_empty: bool

    def with_raster_in_place(self) -> GridRequest:
        """A raster that is given as DATA is RASTER, and the one field that is named, its column."""
        if not isinstance(self.data, RasterSource):
            return self
        names = (*self.sum_fields, *self.mean_fields)
        if self.raster or self.label_fields or len(names) > 1:
            raise InputError(tr("DATA is a raster, which has no fields. Give it as RASTER."))
        return replace(
            self,
            data=None,
            sum_fields=(),
            mean_fields=(),
            raster=self.data,
            raster_kind=RasterKind.RATE if self.mean_fields else self.raster_kind,
            raster_name=names[0] if names else self.raster_name,
        )


class DataColumn(NamedTuple):
    column: Column
    is_count: bool = False


def raster_column(request: GridRequest, values: np.ndarray, grid: Grid, log: Log) -> DataColumn:
    """From the values (touched,) in all cells, valid or not."""
    name = request.raster_name.strip() or RASTER_NAME
    own = values[np.searchsorted(grid.touched, grid.keys)]
    if request.raster_kind == RasterKind.RATE:
        return DataColumn(Column(name, name, float, own))
    total = values.sum()
    log.info(tr("The cells hold {total} of the raster's count.").format(total=figure(total)))
    if (moved := total - own.sum()) > _MUCH_MOVED * total and not request.input:
        note = tr(
            "{moved} of {total} were moved to a cell nearby, since few pixels around them have "
            "data. To keep them where they are, set MIN_SHARE_PCT to 0."
        )
        log.warn(note.format(moved=figure(moved), total=figure(total)))
    return DataColumn(Column(name, name, float, grid.gathered(values)), is_count=True)


def layer_columns(
    request: GridRequest, data: Table, grid: Grid, plane: Plane, progress: Progress
) -> Iterator[DataColumn]:
    check_crs(data, plane.crs)
    if all(each is not None and each.type() == POLYGON for each in data.geometries):
        split = grid.split_polygons(polygons_of(data, plane), progress)
    elif request.label_fields:
        problem = tr("LABEL_FIELDS are taken from polygons, and “{layer}” has other features.")
        raise InputError(problem.format(layer=data.name))
    else:
        split = grid.split_points(locate(data, plane).points)
    for name in request.sum_fields:
        values = data.numbers(name, Blank.ZERO)
        if (lost := values @ split.outside) > 1e-9 * values.sum():
            note = tr("{lost} of {total} lie outside the study area, and are left out.")
            data.warn(name, note.format(lost=figure(lost), total=figure(values.sum())))
        yield DataColumn(Column(name, name, float, split.sums(values)), is_count=True)
    for name in request.mean_fields:
        values = split.means(data.numbers(name, needed=split.outside < 1))
        yield DataColumn(Column(name, name, float, values))
    for name in request.label_fields:
        yield DataColumn(_labels(name, data, split))


def _labels(name: str, data: Table, split: Split) -> Column:
    values = data.column(name)
    is_whole = {type(each) for each in values if each is not None} == {int}
    if not is_whole:
        values = [
            each if each is None or isinstance(each, str) else id_key(each) for each in values
        ]
    values.append(None)
    return Column(name, name, int if is_whole else str, [values[row] for row in split.largest()])


def point_column(source: Source, grid: Grid, plane: Plane, reader: LayerReader) -> DataColumn:
    points = reader.table(source, may_be_empty=True)
    check_crs(points, plane.crs)
    split = grid.split_points(locate(points, plane).points)
    if lost := round(split.outside.sum()):
        note = tr("Layer “{layer}”: {count} point(s) outside the study area are not counted.")
        reader.log.warn(note.format(layer=points.name, count=lost))
    counts = split.sums(np.ones(len(points)))
    return DataColumn(Column("n_points", tr("Points"), int, counts), is_count=True)
