"""Tables as people save them: any encoding or separator, a title above the header, empty rows.

QGIS's own reading stands wherever it found the same header, so that field types, filters and
selections hold. Only a file that it misread is read again here.
"""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from qgis.core import QgsCoordinateReferenceSystem
from qgis.PyQt.QtCore import Qt

from ....core.errors import InputError
from ....core.messages import tr
from ...fields import new_field
from ...write.output_table import free_name
from ..cells.values import is_blank
from ..table import Reading, Table

TEXT_FILES, WORKBOOKS = (".csv", ".tsv", ".txt"), (".xlsx", ".xls", ".ods")

#: The header is looked for among this many first rows.
_HEAD = 40
_GUESSED = "cp1252"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def reread_text(
    path: Path, name: str, reading: Reading, seen: Sequence[str], chosen: str = ""
) -> Table | None:
    """A text table; or None if QGIS, which sees the fields `seen`, reads it rightly.

    `chosen` is the encoding that the user has set for the layer, if any.
    """
    text, encoding = _decoded(path.read_bytes(), chosen)
    separator, text = _separator(text)
    head = _rows(text[:100_000], separator)[:_HEAD]
    header = [cell.strip() for cell in head[_header_row(head)]] if head else []
    agreed = len(seen) >= len(header) and all(a == b.strip() for a, b in zip(header, seen) if a)
    # GDAL takes the mark of seconds in 25°18'00"S for the start of a quotation.
    bare_quotes = '""' not in text and any('"' in cell for row in head for cell in row)
    no_corner = len(head) > 1 and head[1][:1] == header[:1] and len(head[1]) > len(header)
    misread = bare_quotes or no_corner or "\0" in text or any(map(_is_empty, head[:1]))
    if encoding in ("utf-8", chosen) and seen and agreed and not misread:
        return None
    if encoding == _GUESSED and not chosen:
        note = tr(
            "Layer “{layer}” is not UTF-8, and is read as Windows-1252. If its accents look "
            "wrong, set the layer's encoding, or save it as UTF-8."
        )
        reading.log.warn(note.format(layer=name))
    reading.digest.update(text.encode())
    return _table(_rows(text, separator), name, reading)


def with_true_header(table: Table) -> Table:
    """A workbook's sheet, whose header QGIS may have taken for data, or a title for its header."""
    names = [each.name() for each in table.fields]
    made_up = [bool(re.fullmatch(r"Field\d+", name)) for name in names]
    if 2 * sum(made_up) < len(names) or not len(table):
        return table
    first = [None if unnamed else name for name, unnamed in zip(names, made_up)]
    result = _table([first, *map(list, table.rows)], table.name, table.reading)
    numbers = (cell for row in table.rows for cell in row if isinstance(cell, (int, float)))
    return replace(result, true_numbers=table.true_numbers | {*filter(None, map(as_text, numbers))})


def _decoded(data: bytes, chosen: str) -> tuple[str, str]:
    marked = [encoding for mark, encoding in _MARKS if data.startswith(mark)]
    if not marked and 5 * data[:200].count(0) > len(data[:200]):  # UTF-16 without its mark
        marked = ["utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"]
    if marked:
        return data.decode(marked[0], "replace"), marked[0]
    with suppress(LookupError):  # none is chosen, or Python has another name for it
        if not data.startswith(codecs.BOM_UTF8):
            return data.decode(chosen or "none", "replace"), chosen
    try:
        return data.decode("utf-8-sig"), "utf-8"
    except UnicodeDecodeError:
        return data.decode(_GUESSED, "replace"), chosen or _GUESSED


def _separator(text: str) -> tuple[str, str]:
    """The one that splits the most rows alike; and the text without any line that declares it."""
    if declared := re.match(r'"?sep=(.)"?\s*[\r\n]', text):
        return declared[1], text[declared.end() :]

    def evenness(separator: str) -> int:
        widths = Counter(
            len(row) for row in _rows(text[:100_000], separator)[:_HEAD] if len(row) > 1
        )
        return max(widths.values(), default=0)

    return max("\t;|,", key=evenness), text


def _rows(text: str, separator: str) -> list[list[Any]]:
    lines = io.StringIO(text.rstrip("\x1a").replace("\0", ""), newline="")
    try:
        return list(csv.reader(lines, delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(tr("A text table cannot be read: {cause}.").format(cause=error)) from error


def _is_empty(row: Sequence[Any]) -> bool:
    return all(map(is_blank, row))


def _header_row(head: Sequence[Sequence[Any]]) -> int:
    """The first row that is more than half as full as the fullest."""
    filled = [sum(not is_blank(cell) for cell in row) for row in head]
    return next((row for row, count in enumerate(filled) if 2 * count > max(filled)), 0)


def _table(rows: list[list[Any]], name: str, reading: Reading) -> Table:
    start = _header_row(rows[:_HEAD])
    header, body = (rows[start], rows[start + 1 :]) if rows else ([], [])
    if header and [row[0] for row in body if row] == header and len(body[0]) > len(header):
        header = [None, *header]  # a square table with no corner, as R writes it
    if titles := sum(not _is_empty(row) for row in rows[:start]):
        note = tr("Layer “{layer}”: {count} line(s) above the header are skipped.")
        reading.log.warn(note.format(layer=name, count=titles))
    names: list[str] = []
    for number, cell in enumerate(header, 1):
        wanted, taken = (
            f"field_{number}" if is_blank(cell) else str(cell).strip(),
            {*map(str.lower, names)},
        )
        names.append(free_name(wanted, taken) if wanted.lower() in taken else wanted)
    body = [row for row in body if not _is_empty(row)]
    for number, row in enumerate(body, 1):
        if not number % 4096:
            reading.progress(0)
        if not _is_empty(row[len(names) :]):
            problem = tr(
                "Layer “{layer}”: row {row} has more cells than the header. Put quotes around "
                "values that hold the separator."
            )
            raise InputError(problem.format(layer=name, row=number))
        row[:] = [as_text(cell) for cell in row[: len(names)]] + [None] * (len(names) - len(row))
    fids = list(range(1, len(body) + 1))
    fields = [new_field(each) for each in names]
    return Table(
        name, fields, body, fids, [None] * len(body), QgsCoordinateReferenceSystem(), fids, reading
    )


def as_text(cell: Any) -> str | None:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if hasattr(cell, "toString"):  # a date or a time
        return cell.toString(Qt.DateFormat.ISODate) or None
    return None if cell is None or cell == "" else str(cell)
