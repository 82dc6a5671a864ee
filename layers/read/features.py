"""From a QGIS feature source to a clean table. Every layer that a run reads comes through here."""

from __future__ import annotations

from collections import Counter
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
)

from ...core.errors import InputError
from ...core.messages import examples, tr
from ..geo.crs import usable
from ..geo.repair import cleaned
from .cells.values import folded, is_blank
from .coordinates import located_by_columns
from .files.delimited import with_own_texts
from .files.text import TEXT_FILES, WORKBOOKS, reread_text, with_true_header
from .files.workbooks import with_cell_types
from .source import Source
from .table import Reading, Table, native

_TOTALS = "total", "totals", "totales", "total general", "grand total"


def read_table(
    source: Source, reading: Reading, located: bool = True, by_id: bool = False
) -> Table:
    """The result may be empty. If it must be `located`, features with no geometry are skipped.

    A table that has no geometry at all is refused then, unless its rows can be matched `by_id`.
    """
    plain, table = not source.has_geometry, None
    kind = source.file.suffix.lower() if source.file and plain else ""
    if source.snapshot is None and kind not in TEXT_FILES:
        problem = tr("{name} could not be opened as a layer: {value}")
        raise InputError(problem.format(name=source.role, value=source.address))
    if source.file and kind in TEXT_FILES:
        seen = source.fields.names()
        table = reread_text(source.file, source.name, reading, seen, source.encoding)
    if table is None:
        table = _as_qgis_reads(source, reading)
    table.variables = source.variables
    origin = source.origins[0]
    if origin.provider == "delimitedtext":
        table = with_own_texts(table, origin.uri)
    if origin.path and origin.path.suffix.lower() in (".xlsx", ".ods") and origin.provider == "ogr":
        table = with_cell_types(table, origin.path, origin.table)
    if kind in WORKBOOKS:
        table = with_true_header(table)
    if plain:
        table = _without(table, _totals(table))
    if not any(table.geometries):
        table = located_by_columns(table, usable(source.crs), located)
    if located and plain and len(table) and not any(table.geometries):
        if by_id:
            return table
        problem = tr(
            "Layer “{layer}” has no geometry, and no longitude and latitude among its fields "
            "({fields}). Add the columns lon and lat, or one of WKT."
        )
        names = examples(each.name() for each in table.fields)
        raise InputError(problem.format(layer=table.name, fields=names))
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
        table.geometries.append(cleaned(geometry, repairs))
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
