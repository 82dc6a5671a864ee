"""The tables of demand and candidates in a study's file, with their inputs' own columns."""

from __future__ import annotations

import json
import sqlite3
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import QgsField, QgsGeometry
from qgis.PyQt.QtCore import QByteArray, QVariant

from ...core.messages import tr
from ...core.stop import Progress
from ..fields import new_field
from ..geo import geometry
from ..read.places import Places
from ..read.table import Table
from ..write.output_table import Column
from .packing import REALS, unpacked

_KINDS = {"int": int, "float": float, "str": str}
_PLAIN_TYPES = QVariant.Int, QVariant.LongLong, QVariant.Double, QVariant.String
_JSON_TYPES = QVariant.List, QVariant.StringList, QVariant.Map


def storable(table: Table) -> Table:
    """The table with its lists and maps as JSON text, which a GeoPackage keeps whole."""
    nested = [index for index, each in enumerate(table.fields) if each.type() in _JSON_TYPES]
    if not nested:
        return table
    own, rows = list(table.fields), [list(row) for row in table.rows]
    for index in nested:
        own[index] = new_field(own[index].name())
        for row in rows:
            row[index] = json.dumps(row[index], ensure_ascii=False, default=str)
    return replace(table, fields=own, rows=rows)


def layout_of(table: Table, columns: Sequence[Column]) -> dict[str, Any]:
    return {
        "name": table.name,
        "fields": [
            [f.name(), _type_number(f.type()), f.length(), f.precision(), f.alias()]
            for f in table.fields
        ],
        "columns": [[each.name, each.alias, each.kind.__name__] for each in columns],
    }


def _type_number(kind: Any) -> int:
    return int(getattr(kind, "value", kind))


def read_places(
    cursor: sqlite3.Cursor,
    layout: dict[str, Any],
    packed_points: bytes,
    crs: Crs,
    progress: Progress,
) -> tuple[Places, list[Column]]:
    """The table's columns are `fid`, perhaps `geom`, the input's own, the id, then the model's."""
    own = [_field(*each) for each in layout["fields"]]
    coordinates = unpacked(packed_points, REALS).reshape(-1, 4)
    spatial = cursor.description[1][0] == "geom"
    first, id_column = 1 + spatial, 1 + spatial + len(own)
    special = [index for index, each in enumerate(own) if each.type() not in _PLAIN_TYPES]
    table, added = Table(layout["name"], own, [], [], [], crs, []), []
    for record in cursor:
        if not len(table) % 512:
            progress(len(table) / len(coordinates))
        row = list(record[first:id_column])
        for index in special:
            row[index] = _converted(row[index], own[index])
        table.rows.append(row)
        table.fids.append(record[0])
        table.ids.append(record[id_column])
        table.geometries.append(_geometry(record[1]) if spatial and record[1] else None)
        added.append(record[id_column + 1 :])
    if len(table) != len(coordinates):
        raise ValueError(tr("rows were added to its layers, or deleted"))
    columns = [
        Column(name, alias, _KINDS[kind], values)
        for (name, alias, kind), values in zip(layout["columns"], zip(*added))
    ]
    return Places(table, coordinates[:, :2], coordinates[:, 2:]), columns


def _field(name: str, kind: int, length: int, precision: int, alias: str) -> QgsField:
    known = [*_PLAIN_TYPES, *_JSON_TYPES, QVariant.Bool, QVariant.ByteArray]
    known += [QVariant.Date, QVariant.Time, QVariant.DateTime]
    types = {_type_number(each): each for each in known}
    result = new_field(name, types.get(kind, QVariant.String), length, precision)
    result.setAlias(alias)
    return result


def _converted(value: Any, field: QgsField) -> Any:
    """A value that SQLite has no type for, as QGIS gives it."""
    if value is None:
        return None
    if field.type() in _JSON_TYPES:
        return json.loads(value)
    return QByteArray(value) if isinstance(value, bytes) else field.convertCompatible(value)


def _geometry(blob: bytes) -> QgsGeometry:
    """A GeoPackage geometry is a header, perhaps a bounding box, and well-known binary."""
    return geometry.from_wkb(blob[8 + (0, 32, 48, 48, 64)[blob[3] >> 1 & 7] :])
