"""What GDAL leaves out of a workbook's sheet: which cells show a time, and which hold a number.

It reads a time in most formats as a fraction of a day, and every cell of a column as text once
one is, as under a title.
"""

from __future__ import annotations

import re
import zipfile
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, reduce
from itertools import product
from pathlib import Path
from typing import Optional
from xml.parsers import expat

from qgis.PyQt.QtCore import QVariant

from ....core.errors import InputError
from ....core.messages import tr
from ...fields import new_field
from ..cells.clock import read_duration
from ..cells.values import read_plain
from ..table import Table
from .text import as_text

#: By row and column from 1 and 0: the time that a cell shows, or None where it is a plain number.
Cells = dict[tuple[int, int], Optional[str]]

#: The formats that ECMA-376 knows by number alone.
_BUILT_IN = {
    **dict.fromkeys([18, 19, 20, 21, 32, 33, 34, 35, 55, 56], "h:mm"),
    **dict.fromkeys([45, 47], "mm:ss"),
    46: "[h]:mm:ss",
}
#: A part that unpacks to more bytes than this is not looked into.
_LARGEST_PART = 2**30
_MOST_REPEATS = 1024


def with_cell_types(table: Table, path: Path, sheet: str) -> Table:
    """The table with its times as texts such as `25:30`. Its feature ids are the sheet's rows."""
    try:
        with zipfile.ZipFile(path) as book:
            cells = (_ods_cells if path.suffix.lower() == ".ods" else _xlsx_cells)(book, sheet)
    except (zipfile.BadZipFile, expat.ExpatError, LookupError, ValueError, OverflowError) as error:
        problem = tr("The workbook {file} is damaged ({cause}). Save it again.")
        raise InputError(problem.format(file=path.name, cause=error)) from error
    numbers: set[str] = set()
    for position, own in enumerate(table.fields):
        keys = [(fid, position) for fid in table.fids]
        if own.type() == QVariant.String:
            texts = (row[position] for row, key in zip(table.rows, keys) if key in cells)
            numbers.update(text for text in texts if read_plain(text) is not None)
        if any(map(cells.get, keys)):
            table.fields[position] = new_field(own.name())
            for row, key in zip(table.rows, keys):
                row[position] = cells.get(key) or as_text(row[position])
    return replace(table, true_numbers=frozenset(numbers))


def _walk(
    book: zipfile.ZipFile,
    part: str,
    visit: Callable[[str, dict[str, str]], None],
    text: Callable[[str], None] | None = None,
) -> None:
    """Tell `visit` of each element's name and attributes, without their prefixes."""
    if book.getinfo(part).file_size > _LARGEST_PART:
        raise ValueError(part)
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = lambda name, attributes: visit(
        name.rpartition(":")[2], {k.rpartition(":")[2]: v for k, v in attributes.items()}
    )
    parser.CharacterDataHandler = text
    with book.open(part) as file:
        parser.ParseFile(file)


def _elements(book: zipfile.ZipFile, part: str) -> list[tuple[str, dict[str, str]]]:
    found: list[tuple[str, dict[str, str]]] = []
    if part in book.namelist():
        _walk(book, part, lambda name, attributes: found.append((name, attributes)))
    return found


def _xlsx_cells(book: zipfile.ZipFile, sheet: str) -> Cells:
    formats = _xlsx_formats(book)
    cells: Cells = {}
    row, column = 0, -1
    cell: dict[str, str] = {}
    in_value = False

    def visit(name: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, cell, in_value
        in_value = name == "v" and cell.get("t", "n") == "n"
        if name == "row":
            row, column = int(attributes.get("r", row + 1)), -1
        elif name == "c":
            cell = attributes
            letters = attributes.get("r", "").rstrip("0123456789")
            column = (
                reduce(lambda n, c: 26 * n + ord(c) - 64, letters, 0) - 1 if letters else column + 1
            )

    def value(text: str) -> None:
        if in_value and text.strip():
            cells[row, column] = _shown_time(float(text), formats.get(int(cell.get("s", 0)), ""))

    _walk(book, _xlsx_part(book, sheet), visit, value)
    return cells


def _xlsx_part(book: zipfile.ZipFile, sheet: str) -> str:
    sheets = [each for name, each in _elements(book, "xl/workbook.xml") if name == "sheet"]
    wanted = next((each for each in sheets if each["name"] == sheet), sheets[0])
    links = {each.get("Id"): each for _, each in _elements(book, "xl/_rels/workbook.xml.rels")}
    target = links[wanted["id"]]["Target"]
    return target[1:] if target.startswith("/") else f"xl/{target}"


def _xlsx_formats(book: zipfile.ZipFile) -> dict[int, str]:
    """The number format of each style of cell."""
    codes = dict(_BUILT_IN)
    styles: list[int] = []
    in_cell_styles = False
    for name, attributes in _elements(book, "xl/styles.xml"):
        if name == "numFmt" and not styles:
            codes[int(attributes["numFmtId"])] = attributes["formatCode"]
        elif name in ("cellXfs", "cellStyleXfs"):
            in_cell_styles = name == "cellXfs"
        elif name == "xf" and in_cell_styles:
            styles.append(int(attributes.get("numFmtId", 0)))
    return {position: codes.get(number, "") for position, number in enumerate(styles)}


def _shown_time(days: float, code: str) -> str | None:
    """None unless the format shows a time. A real date with a time is left to GDAL."""
    elapsed, is_time, has_date = _traits(code)
    if not is_time or days < 0 or (has_date and days >= 2):
        return None
    return _clock(days * 86_400 if elapsed else days % 1 * 86_400)


@lru_cache(256)
def _traits(code: str) -> tuple[bool, bool, bool]:
    """Whether a number format counts on past 24 hours, shows a time, and shows a date."""
    code = re.sub(r'"[^"]*"|\\.|[_*].', "", code.lower()).partition(";")[0]
    elapsed = bool(re.search(r"\[(h+|m+|s+)\]", code))
    letters = re.sub(r"\[[^]]*\]|general", "", code)
    return elapsed, elapsed or bool(re.search("[hs]", letters)), bool(re.search("[dy]", letters))


def _clock(seconds: float) -> str:
    minutes, second = divmod(round(seconds), 60)
    return "{}:{:02d}".format(*divmod(minutes, 60)) + (f":{second:02d}" if second else "")


def _ods_cells(book: zipfile.ZipFile, sheet: str) -> Cells:
    sheets: dict[str, Cells] = {}
    cells: Cells = {}
    rows, column = range(1, 1), 0

    def visit(name: str, attributes: dict[str, str]) -> None:
        nonlocal cells, rows, column
        if name == "table":
            cells, rows = sheets.setdefault(attributes.get("name", ""), {}), range(1, 1)
        elif name == "table-row":
            rows = range(rows.stop, rows.stop + int(attributes.get("number-rows-repeated", 1)))
            column = 0
        elif name in ("table-cell", "covered-table-cell"):
            first, column = column, column + int(attributes.get("number-columns-repeated", 1))
            if "value" in attributes or "time-value" in attributes:
                hours = read_duration(attributes.get("time-value", ""))
                keys = product(rows[:_MOST_REPEATS], range(first, column)[:_MOST_REPEATS])
                cells.update(dict.fromkeys(keys, None if hours is None else _clock(3600 * hours)))

    _walk(book, "content.xml", visit)
    return sheets.get(sheet) or next(iter(sheets.values()))
