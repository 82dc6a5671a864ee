"""New fields, made as each version of QGIS wants them made."""

from __future__ import annotations

from typing import Any

from qgis.core import Qgis, QgsField
from qgis.PyQt.QtCore import QMetaType, QVariant

#: From this version on a type is a QMetaType, and a QVariant's draws a warning.
_META_TYPES_SINCE = 33800


def new_field(
    name: str, kind: Any = QVariant.String, length: int = 0, precision: int = 0
) -> QgsField:
    if Qgis.QGIS_VERSION_INT >= _META_TYPES_SINCE:
        kind = QMetaType.Type(kind)
    return QgsField(name, kind, "", length, precision)
