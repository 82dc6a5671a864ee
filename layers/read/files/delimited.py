"""A Delimited Text layer's columns as the file has them, where QGIS has guessed a wrong type.

It takes `2.097` for a little over two, and `007` for seven.
"""

from __future__ import annotations

import re

from qgis.core import QgsVectorLayer
from qgis.PyQt.QtCore import QUrl, QUrlQuery, QVariant

from ...fields import new_field
from ..cells.values import NumberFormat, read_number
from ..table import Table, native

_NUMERIC = QVariant.Int, QVariant.LongLong, QVariant.Double
#: The settings of the layer that concern types and geometry, and not how its text is split.
_NOT_FOR_TEXT = (
    *("detectTypes", "field", "geomType", "xField", "yField", "zField", "mField", "wktField"),
    *("crs", "subset", "spatialIndex", "subsetIndex", "watchFile", "xyDms"),
)


def with_own_texts(table: Table, uri: str) -> Table:
    numeric = [i for i, each in enumerate(table.fields) if each.type() in _NUMERIC]
    if not numeric:
        return table
    url = QUrl.fromEncoded(uri.encode())
    settings = QUrlQuery(url)
    says_comma = settings.queryItemValue("decimalPoint") in (",", "%2C")
    coordinates = {
        settings.queryItemValue(key, QUrl.ComponentFormattingOption.FullyDecoded)
        for key in ("xField", "yField")
    }
    for key in _NOT_FOR_TEXT:
        settings.removeAllQueryItems(key)
    settings.addQueryItem("detectTypes", "no")
    settings.addQueryItem("geomType", "none")
    url.setQuery(settings)
    plain = QgsVectorLayer(bytes(url.toEncoded()).decode(), "", "delimitedtext")
    texts = {each.id(): native(each.attributes()) for each in plain.getFeatures()}
    for position in numeric:
        name = table.fields[position].name()
        source = plain.fields().indexOf(name)
        if source < 0 or name in coordinates or not texts.keys() >= set(table.fids):
            continue
        column = [texts[fid][source] for fid in table.fids]
        if _is_misread({each.strip() for each in column if each}, says_comma):
            table.fields[position] = new_field(name)
            for row, text in zip(table.rows, column):
                row[position] = text
    return table


def _is_misread(texts: set[str], says_comma: bool) -> bool:
    """Whether a column has leading zeros, or reads as other numbers in the other format."""
    if any(re.fullmatch(r"0\d+", text) for text in texts):
        return True
    as_comma = [read_number(text, NumberFormat.COMMA) for text in texts]
    as_point = [read_number(text, NumberFormat.POINT) for text in texts]
    if says_comma:
        return None not in as_comma and any("." in text for text in texts)
    return None not in as_comma and as_comma != as_point
