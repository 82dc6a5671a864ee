"""What a file format cannot hold as it is, in words for the log."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from qgis.PyQt.QtCore import QVariant

from ...core.messages import examples, tr
from ..geo.crs import definition_of
from ..read.cells.values import read_plain
from .output_table import OutputTable, Type

#: In bytes.
_SHAPEFILE_NAME = 10
_SHAPEFILE_TEXT = 254

#: MapInfo's formats have a shapefile's limit on text.
_SHORT_TEXTS = ".shp", ".tab", ".mif"
#: These keep a whole number above `_EXACT` only as a real number, rounded.
_ROUNDING = (*_SHORT_TEXTS, ".kml", ".xlsx", ".ods")
_EXACT = 10**15
#: These can name a CRS only by its code.
_CODES_ONLY = ".geojson", ".json", ".gml", ".sqlite"

_FORMULA_STARTS = "=", "+", "-", "@"


def format_warnings(output: OutputTable, path: Path) -> Iterator[str]:
    kind = path.suffix.lower()
    for loss in _losses(output, kind):
        yield tr("{file}: this format {loss}. Use .gpkg instead.").format(file=path.name, loss=loss)
    for name, texts in _columns(output, str) if kind == ".csv" else ():
        if formulas := [each for each in dict.fromkeys(texts) if looks_like_formula(each)]:
            text = tr(
                "{file}: a spreadsheet would take these values of “{field}” for formulas: "
                "{values}. They are left as they are, so that they still join. For a "
                "spreadsheet, write .xlsx."
            )
            yield text.format(file=path.name, field=name, values=examples(formulas))


def _losses(output: OutputTable, kind: str) -> Iterator[str]:
    long_names = [each for each in output.fields().names() if len(each.encode()) > _SHAPEFILE_NAME]
    if kind == ".shp" and long_names:
        yield tr("cuts these names short: {names}").format(names=examples(long_names))
    for name, texts in _columns(output, str) if kind in _SHORT_TEXTS else ():
        if count := sum(len(each.encode()) > _SHAPEFILE_TEXT for each in texts):
            text = tr("cuts {count} value(s) of “{field}” at 254 characters")
            yield text.format(count=count, field=name)
    for name, numbers in _columns(output, int) if kind in _ROUNDING else ():
        if any(abs(each) > _EXACT for each in numbers):
            yield tr("rounds the long numbers of “{field}”").format(field=name)
    if kind in (".tab", ".mif") and output.kind == Type.MultiPoint:
        yield tr("repeats a row for each of its points")
    if kind in _CODES_ONLY and definition_of(output.crs).startswith("WKT:"):
        yield tr("may not keep a custom CRS, and the layer then opens in the wrong place")


def looks_like_formula(text: str) -> bool:
    text = text.strip()
    return text.startswith(_FORMULA_STARTS) and len(text) > 1 and read_plain(text) is None


def _columns(output: OutputTable, kind: type) -> Iterator[tuple[str, list[Any]]]:
    """The name and values of each column of texts, or of 64-bit integers."""
    for position, each in enumerate(output.fields()):
        if each.type() == (QVariant.String if kind is str else QVariant.LongLong):
            added = position - len(output.own_fields)
            own = (row[position] for row in output.own_rows)
            values = output.columns[added].plain() if added >= 0 else own
            yield each.name(), [value for value in values if isinstance(value, kind)]
