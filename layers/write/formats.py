"""What a file format cannot hold as it is, in words for the log."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from qgis.PyQt.QtCore import QVariant

from ...core.messages import examples, tr
from ..read.values import read_plain
from .output_table import OutputTable

#: In bytes.
_SHAPEFILE_NAME = 10
_SHAPEFILE_TEXT = 254

_FORMULA_STARTS = "=", "+", "-", "@"


def format_warnings(output: OutputTable, path: Path) -> Iterator[str]:
    kind = path.suffix.lower()
    if kind in (".shp", ".dbf"):
        names = output.fields().names()
        if long_names := [name for name in names if len(name.encode()) > _SHAPEFILE_NAME]:
            text = tr(
                "{file}: a shapefile cuts these names short: {names}. Use .gpkg to keep them."
            )
            yield text.format(file=path.name, names=examples(long_names))
        for name, texts in _text_columns(output):
            if count := sum(len(each.encode()) > _SHAPEFILE_TEXT for each in texts):
                text = tr(
                    "{file}: a shapefile cuts {count} value(s) of “{field}” at 254 characters. "
                    "Use .gpkg to keep them."
                )
                yield text.format(file=path.name, count=count, field=name)
    if kind == ".csv":
        for name, texts in _text_columns(output):
            if formulas := [each for each in dict.fromkeys(texts) if looks_like_formula(each)]:
                text = tr(
                    "{file}: a spreadsheet would take these values of “{field}” for formulas: "
                    "{values}. They are left as they are, so that they still join. For a "
                    "spreadsheet, write .xlsx."
                )
                yield text.format(file=path.name, field=name, values=examples(formulas))


def looks_like_formula(text: str) -> bool:
    text = text.strip()
    return text.startswith(_FORMULA_STARTS) and len(text) > 1 and read_plain(text) is None


def _text_columns(output: OutputTable) -> Iterator[tuple[str, list[str]]]:
    for position, field in enumerate(output.fields()):
        if field.type() == QVariant.String:
            added = position - len(output.own_fields)
            values: Sequence[Any] = (
                output.columns[added].plain()
                if added >= 0
                else [row[position] for row in output.own_rows]
            )
            yield field.name(), [each for each in values if isinstance(each, str)]
