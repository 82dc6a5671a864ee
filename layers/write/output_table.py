"""An output layer before it is written: its columns, its rows, and how it should look."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureSink,
    QgsField,
    QgsFieldConstraints,
    QgsFields,
    QgsGeometry,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QByteArray, QVariant

from ...core.stop import Progress, silent
from ..fields import new_field
from ..read.table import Table

Type = QgsWkbTypes.Type

_TYPES = {
    int: QVariant.LongLong,
    float: QVariant.Double,
    str: QVariant.String,
    bytes: QVariant.ByteArray,
}

_BATCH = 500

#: A GeoPackage keeps these column names for itself.
_RESERVED = "fid", "geom"


@dataclass(frozen=True, eq=False)
class Column:
    """A column that the plugin adds. NaN and infinity are written as NULL."""

    name: str
    alias: str
    kind: type
    values: Sequence[Any] | np.ndarray

    @classmethod
    def of_ids(cls, name: str, alias: str, like: Sequence[Any], values: Sequence[Any]) -> Column:
        """Ids, written back with the type that they came in."""
        return cls(name, alias, type(like[0]), values)

    def taken(self, rows: np.ndarray) -> Column:
        return Column(self.name, self.alias, self.kind, [self.values[row] for row in rows])

    def as_field(self) -> QgsField:
        result = new_field(self.name, _TYPES[self.kind])
        result.setAlias(self.alias)
        return result

    def plain(self, start: int = 0, end: int | None = None) -> list[Any]:
        """The values as Python's own types: features refuse numpy's."""
        values = self.values[start:end]
        if self.kind is float:
            numbers = np.array(values, dtype=float)
            return np.where(np.isfinite(numbers), numbers.astype(object), None).tolist()
        convert = QByteArray if self.kind is bytes else self.kind
        return [None if value is None else convert(value) for value in values]


@dataclass(eq=False)
class OutputTable:
    title: str
    kind: QgsWkbTypes.Type
    crs: QgsCoordinateReferenceSystem
    columns: Sequence[Column]
    #: One for each row, unless the sheet has no geometry. They are used once.
    geometries: Iterable[QgsGeometry | None] = ()
    #: An input's own fields and rows, which come before the added columns.
    own_fields: Sequence[QgsField] = ()
    own_rows: Sequence[list[Any]] = ()
    style: Callable[[QgsVectorLayer], None] = field(default=lambda layer: None)

    def __len__(self) -> int:
        return len(self.columns[0].values)

    def carrying(self, table: Table, rows: Iterable[int] | None = None) -> OutputTable:
        """This sheet, with the attributes of an input's rows in front."""
        self.own_fields = table.fields
        self.own_rows = table.rows if rows is None else [table.rows[row] for row in rows]
        return self

    def fields(self, described: bool = True, reserved: Sequence[str] = ()) -> QgsFields:
        """Added columns keep their names; an input's column that clashes becomes `name_1`.

        Unless `described`, they have no aliases or comments, of which a scratch layer complains.
        """
        added = {column.name.lower() for column in self.columns}
        wanted = {each.name().lower() for each in self.own_fields}
        taken = added | {*_RESERVED, *reserved}
        result = QgsFields()
        for each in map(QgsField, self.own_fields):
            if each.name().lower() in taken:
                each.setName(free_name(each.name(), taken | wanted))
            taken.add(each.name().lower())
            each.setConstraints(QgsFieldConstraints())
            result.append(each)
        for column in self.columns:
            result.append(column.as_field())
        return result if described else _bare(result)

    def write(self, sink: QgsFeatureSink, progress: Progress = silent) -> None:
        own, geometries, count = iter(self.own_rows), iter(self.geometries), len(self)
        multi, spatial = QgsWkbTypes.isMultiType(self.kind), self.kind != Type.NoGeometry
        # One feature serves for all rows, since a sink copies it.
        feature, add, fast = QgsFeature(), sink.addFeature, QgsFeatureSink.Flag.FastInsert
        for start in range(0, count, _BATCH):
            progress(start / count)
            for added in zip(*(column.plain(start, start + _BATCH) for column in self.columns)):
                feature.setAttributes([*next(own, ()), *added])
                if spatial:
                    geometry = next(geometries, None) or QgsGeometry()
                    if multi and not geometry.isMultipart():
                        geometry = QgsGeometry(geometry)
                        geometry.convertToMultiType()
                    feature.setGeometry(geometry)
                if not add(feature, fast):
                    raise OSError(sink.lastError())
        if not sink.flushBuffer():
            raise OSError(sink.lastError())

    def styler(self) -> Callable[[QgsVectorLayer], None]:
        """What gives a written layer its aliases and style. It does not hold on to the rows."""
        fields, style = self.fields(), self.style

        def apply_style(layer: QgsVectorLayer) -> None:
            set_aliases(layer, fields)
            style(layer)

        return apply_style


def _bare(fields: QgsFields) -> QgsFields:
    result = QgsFields()
    for each in map(QgsField, fields):
        each.setAlias("")
        each.setComment("")
        result.append(each)
    return result


def set_aliases(layer: QgsVectorLayer, fields: QgsFields) -> None:
    """A field whose name the format has cut short is found by its position, and shows its name."""
    written = layer.fields()
    for position, each in enumerate(fields, len(written) - len(fields)):
        found = written.indexOf(each.name())
        if found < 0:
            layer.setFieldAlias(position, each.alias() or each.name())
        elif each.alias():
            layer.setFieldAlias(found, each.alias())


def free_name(name: str, taken: set[str]) -> str:
    """`name_1`, or the next such name whose lower case is not taken."""
    names = (f"{name}_{number}" for number in range(1, len(taken) + 2))
    return next(each for each in names if each.lower() not in taken)


def yielding(name: str, table: Table) -> str:
    """The name of a column that, on a clash with one of an input, takes the suffix itself."""
    taken = {each.name().lower() for each in table.fields}
    return free_name(name, taken) if name in taken else name


def kind_of(geometries: Iterable[QgsGeometry | None]) -> QgsWkbTypes.Type:
    """The narrowest layer type that holds all these geometries."""
    kinds = {each.wkbType() for each in geometries if each is not None}
    if len(kinds) > 1:
        kinds = {QgsWkbTypes.multiType(kind) for kind in kinds}
    return Type.Unknown if len(kinds) > 1 else next(iter(kinds), Type.NoGeometry)
