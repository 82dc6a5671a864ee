"""Geometry from the columns of a plain table."""

from __future__ import annotations

import math
import re
from collections import Counter
from dataclasses import replace
from typing import Any, Optional

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import QgsGeometry, QgsPoint

from ...core.messages import examples, tr
from ..geo.crs import WGS84, lasting_crs
from ..geo.repair import cleaned
from .cells.angles import read_angle
from .cells.values import is_blank, read_plain
from .table import Blank, Table

_LONGITUDES = (
    *("longitude", "longitud", "lon", "long", "lng"),
    *("decimalLongitude", "lon_dd", "long_dd", "stop_lon", "gps_lon", "gps_longitude"),
)
_LATITUDES = (
    *("latitude", "latitud", "lat"),
    *("decimalLatitude", "lat_dd", "stop_lat", "gps_lat", "gps_latitude"),
)
_XS = "x", "point_x", "coord_x", "x_coord", "xcoord", "utm_x", "x_utm", "easting", "este"
_YS = "y", "point_y", "coord_y", "y_coord", "ycoord", "utm_y", "y_utm", "northing", "norte"
_SHAPES = "wkt", "geometry", "geom", "the_geom", "wkt_geom", "geometria", "shape"

_WKT = re.compile(
    r"\s*(?:SRID=(\d{1,6});)?\s*((?:MULTI)?(?:POINT|LINESTRING|POLYGON)\b.*)", re.I | re.S
)
_LARGEST = 1e9

Column = list[Optional[float]]


def located_by_columns(table: Table, assigned: Crs, needed: bool) -> Table:
    """With points or shapes, if the table has columns for them. `assigned` is the layer's CRS.

    Coordinates of no known CRS are read only if geometry is `needed`.
    """
    longitude, latitude = table.find(*_LONGITUDES), table.find(*_LATITUDES)
    x, y = table.find(*_XS), table.find(*_YS)
    projected = assigned.isValid() and not assigned.isGeographic()
    if longitude and latitude and not (projected and x and y):
        if projected and _are_too_large(table, latitude):
            return _with_points(
                table, _numbers(table, longitude), _numbers(table, latitude), assigned
            )
        crs = assigned if assigned.isGeographic() else lasting_crs(WGS84)
        return _with_points(table, *_degrees(table, longitude, latitude), crs)
    if x and y and assigned.isGeographic():
        return _with_points(table, *_degrees(table, x, y), assigned)
    if x and y and (needed or projected):
        return _with_points(table, _numbers(table, x), _numbers(table, y), assigned)
    shapes = table.find(*_SHAPES)
    if shapes and any(_WKT.match(str(row[table.position(shapes)])) for row in table.rows[:100]):
        found = _with_shapes(table, shapes, assigned)
        return found if needed or found.crs.isValid() else table
    return table


def _are_too_large(table: Table, name: str) -> bool:
    position = table.position(name)
    return any(abs(read_plain(row[position]) or 0) > 360 for row in table.rows)


def _degrees(table: Table, longitude: str, latitude: str) -> tuple[Column, Column]:
    columns = []
    for name, letters, limit in ((longitude, "ewo", 360), (latitude, "ns", 90)):
        cells = table.column(name)
        if (plain := _plain_degrees(cells, limit)) is not None:
            columns.append(plain)
            continue
        angles = [None if is_blank(cell) else read_angle(cell, letters) for cell in cells]
        wrong = [
            row
            for row, (cell, angle) in enumerate(zip(cells, angles))
            if not is_blank(cell) and (angle is None or abs(angle) > limit)
        ]
        if wrong:
            raise table.error(name, _why_no_angle(cells[wrong[0]]), wrong)
        columns.append(angles)
    return columns[0], columns[1]


def _plain_degrees(cells: list[Any], limit: float) -> Column | None:
    """The usual column, of nothing but decimal degrees, read in one go."""
    try:
        angles: Column = list(map(float, cells))
    except (TypeError, ValueError, OverflowError):
        return None
    return angles if (np.abs(angles) <= limit).all() else None


def _why_no_angle(cell: Any) -> str:
    angle = read_angle(cell)
    if angle is not None and abs(angle) <= 180:
        text = tr("“{text}” does not fit this column. Longitude and latitude look swapped.")
    elif angle is not None:
        text = tr(
            "“{text}” is not in degrees. If a decimal point is lost, put it back. If it is in "
            "meters, add the file as a Delimited Text layer with its CRS."
        )
    else:
        text = tr("“{text}” is not a coordinate. Write it as -25.28, or as 25°16'48\"S.")
    return text.format(text=cell)


def _numbers(table: Table, name: str) -> Column:
    """Coordinates seldom have thousands marks, so `450.125` is one only if the user says so."""
    cells = table.column(name)
    numbers = [None if is_blank(cell) else read_plain(cell) for cell in cells]
    unread = any(number is None and not is_blank(cell) for cell, number in zip(cells, numbers))
    if unread or table.reading.number_format:
        read = table.numbers(name, Blank.NAN, signed=True).tolist()
        numbers = [None if math.isnan(each) else each for each in read]
    if wrong := [row for row, each in enumerate(numbers) if each and not abs(each) <= _LARGEST]:
        problem = tr("“{text}” is too large for a coordinate. Correct it.")
        raise table.error(name, problem.format(text=cells[wrong[0]]), wrong)
    return numbers


def _with_points(table: Table, xs: Column, ys: Column, crs: Crs) -> Table:
    points = [None if None in xy else QgsGeometry(QgsPoint(*xy)) for xy in zip(xs, ys)]
    return replace(table, geometries=points, crs=crs)


def _with_shapes(table: Table, name: str, assigned: Crs) -> Table:
    cells = table.column(name)
    found = [None if is_blank(cell) else _WKT.match(str(cell)) for cell in cells]
    shapes = [QgsGeometry.fromWkt(each[2] if each else "") for each in found]
    if wrong := [
        row for row, cell in enumerate(cells) if shapes[row].isNull() and not is_blank(cell)
    ]:
        problem = tr("some values are not WKT, or are cut short. Correct them.")
        raise table.error(name, problem, wrong)
    codes = sorted({each[1] for each in found if each and each[1]})
    if len(codes) > 1:
        problem = tr("the values are in several CRSs ({codes}). Bring them to one.")
        raise table.error(name, problem.format(codes=examples(codes)))
    repairs: Counter[str] = Counter()
    geometries = [cleaned(each, repairs) for each in shapes]
    for note, count in repairs.items():
        table.reading.log.warn(note.format(layer=table.name, count=count))
    crs = lasting_crs(f"EPSG:{codes[0]}") if codes else assigned
    return replace(table, geometries=geometries, crs=crs)
