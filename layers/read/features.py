"""From a QGIS feature source to a clean table. Every layer that a run reads comes through here."""

from __future__ import annotations

from collections import Counter
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsGeometry,
    QgsPoint,
    QgsWkbTypes,
)

from ...core.errors import InputError
from ...core.messages import examples, tr
from ..geo.crs import WGS84, lasting_crs, usable
from .source import Source
from .spreadsheets import TEXT_FILES, WORKBOOKS, reread_text, with_true_header
from .table import Reading, Table, native
from .values import folded, is_blank, read_plain

POINT = QgsWkbTypes.GeometryType.PointGeometry
LINE = QgsWkbTypes.GeometryType.LineGeometry
POLYGON = QgsWkbTypes.GeometryType.PolygonGeometry

_SIMPLE = {QgsWkbTypes.Type.Point, QgsWkbTypes.Type.LineString, QgsWkbTypes.Type.MultiLineString}

_TOTALS = "total", "totals", "totales", "total general", "grand total"

_LONGITUDES = "longitude", "longitud", "lon", "long", "lng"
_LATITUDES = "latitude", "latitud", "lat"


def read_table(source: Source, reading: Reading, located: bool = True) -> Table:
    """The result may be empty. If it must be `located`, features with no geometry are skipped."""
    plain, table = not source.has_geometry, None
    kind = source.file.suffix.lower() if source.file and plain else ""
    if source.file and kind in TEXT_FILES:
        seen = source.fields.names()
        table = reread_text(source.file, source.name, reading, seen, source.encoding)
    if table is None:
        table = _as_qgis_reads(source, reading)
    table.variables = source.variables
    if kind in WORKBOOKS:
        table = with_true_header(table)
    if plain:
        table = _without(table, _totals(table))
    if not any(table.geometries):
        _locate_by_columns(table, located)
    if located and plain and len(table) and not any(table.geometries):
        raise InputError(
            tr(
                "Layer “{layer}” has no geometry, and no longitude and latitude among its fields "
                "({fields}). Add them, or give travel costs as MATRIX."
            ).format(layer=table.name, fields=examples(each.name() for each in table.fields))
        )
    own = [index for index, each in enumerate(table.fields) if each.name() != "fid"]
    gaps = (
        row
        for row, (cells, geometry) in enumerate(zip(table.rows, table.geometries))
        if geometry is None and (located or (own and all(is_blank(cells[i]) for i in own)))
    )
    return _without(table, set(gaps))


def _as_qgis_reads(source: Source, reading: Reading) -> Table:
    crs = usable(source.crs)
    if crs.description().lower().startswith("undefined"):  # how a GeoPackage says "none"
        crs = QgsCoordinateReferenceSystem()
    table = Table(source.name, list(source.fields), [], [], [], crs, [], reading)
    repairs: Counter[str] = Counter()
    for feature in source.features():
        if not len(table) % 256:
            reading.progress(len(table) / max(source.count, 1))
        row = native(feature.attributes())
        table.rows.append(row if feature.id() >= 0 else _without_placeholders(row, source))
        table.fids.append(feature.id())
        geometry = feature.geometry()
        reading.digest.update(bytes(geometry.asWkb()))
        table.geometries.append(_clean(geometry, repairs))
    table.ids = table.fids
    for note, count in repairs.items():
        reading.log.warn(note.format(layer=source.name, count=count))
    return table


def _without_placeholders(row: list[Any], source: Source) -> list[Any]:
    """An unsaved row, with NULL where it shows "Autogenerate" or the like."""

    def is_unset(position: int, value: Any) -> bool:
        if type(value).__name__ == "QgsUnsetAttributeValue":  # from QGIS 3.28
            return True
        return bool(value) and value == source.placeholders.get(position)

    return [None if is_unset(*each) else each[1] for each in enumerate(row)]


def _clean(geometry: QgsGeometry, notes: Counter[str]) -> QgsGeometry | None:
    if geometry.isEmpty():
        return None
    kind = geometry.wkbType()
    if kind in _SIMPLE:
        return geometry
    if QgsWkbTypes.isCurvedType(kind):
        geometry.convertToStraightSegment()
    if QgsWkbTypes.hasZ(kind) or QgsWkbTypes.hasM(kind):
        geometry.get().dropZValue()
        geometry.get().dropMValue()
    if geometry.type() not in (POINT, LINE, POLYGON):
        geometry = _one_kind(geometry, POLYGON, LINE, POINT)
    if geometry.type() == POLYGON and not geometry.isGeosValid():
        notes[tr("Layer “{layer}”: {count} invalid polygon(s) repaired.")] += 1
        # The repair alone would turn the overlap of two parts into a hole.
        pieces = [_one_kind(part.makeValid(), POLYGON) for part in geometry.asGeometryCollection()]
        geometry = QgsGeometry.unaryUnion([piece for piece in pieces if not piece.isEmpty()])
    return None if geometry.isEmpty() else geometry


def _one_kind(geometry: QgsGeometry, *kinds: QgsWkbTypes.GeometryType) -> QgsGeometry:
    """The parts of a collection that are of the first of these kinds that it has."""
    parts = [] if geometry.isEmpty() else geometry.asGeometryCollection()
    for kind in kinds:
        if chosen := [part for part in parts if part.type() == kind]:
            return QgsGeometry.collectGeometry(chosen)
    return QgsGeometry()


def _locate_by_columns(table: Table, located: bool) -> None:
    """Make points of a table's longitude and latitude, if it has them."""
    names = table.find(*_LONGITUDES), table.find(*_LATITUDES)
    if None in names:
        names = table.find("x"), table.find("y")
    if names[0] is None or names[1] is None:
        return
    degrees = table.find(*_LONGITUDES) == names[0]
    if not degrees and not located:
        return
    table.crs = lasting_crs(WGS84 if degrees else "")
    columns = []
    for name, limit in zip((names[0], names[1]), (360, 90) if degrees else (1e9, 1e9)):
        cells = table.column(name)
        numbers = [None if is_blank(cell) else read_plain(cell) for cell in cells]
        wrong = [
            row
            for row, (cell, number) in enumerate(zip(cells, numbers))
            if not is_blank(cell) and (number is None or not abs(number) <= limit)
        ]
        if wrong:
            problem = tr("“{text}” is not a coordinate. Use decimal degrees, such as -25.28.")
            raise table.error(name, problem.format(text=cells[wrong[0]]), wrong)
        columns.append(numbers)
    table.geometries = [
        None if None in point else QgsGeometry(QgsPoint(*point)) for point in zip(*columns)
    ]


def _totals(table: Table) -> set[int]:
    """The row of totals that a printed table has at its top or its foot."""
    filled = (row for row in reversed(range(len(table))) if not all(map(is_blank, table.rows[row])))
    ends = {0, next(filled, 0)} if len(table) else set()
    return {row for row in ends if any(folded(cell) in _TOTALS for cell in table.rows[row][:2])}


def _without(table: Table, rows: set[int]) -> Table:
    if not rows:
        return table
    skipped = [table.fids[row] for row in sorted(rows)]
    table.reading.log.warn(
        tr(
            "Layer “{layer}”: {count} empty row(s), totals or empty geometries skipped. "
            "Features: {ids}."
        ).format(layer=table.name, count=len(skipped), ids=examples(skipped))
    )
    return table.taken([row for row in range(len(table)) if row not in rows])
