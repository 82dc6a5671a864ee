"""Which features an expression is true for."""

from __future__ import annotations

import hashlib
import math
import re
from dataclasses import replace
from typing import Any

import numpy as np
from qgis.core import (
    QgsExpression,
    QgsExpressionContext,
    QgsFeature,
    QgsFeatureRequest,
    QgsFields,
    QgsGeometry,
)
from qgis.PyQt.QtCore import QVariant

from ...core.errors import InputError
from ...core.messages import tr
from ..fields import new_field
from .cells.values import NumberFormat, is_blank, read_flag, read_number
from .table import Blank, Table


def matches(table: Table, text: str, parameter: str) -> np.ndarray:
    expression = QgsExpression(text)
    columns, rows = _with_numbers(table, expression)
    context = QgsExpressionContext(table.variables)
    context.setFields(columns)
    expression.prepare(context)
    result = np.zeros(len(table), dtype=bool)
    for index, (row, geometry) in enumerate(zip(rows, table.geometries)):
        table.reading.progress(index / len(table))
        feature = QgsFeature(columns, table.fids[index])
        feature.setAttributes(row)
        feature.setGeometry(geometry or QgsGeometry())
        context.setFeature(feature)
        value = expression.evaluate(context)
        if expression.hasParserError() or expression.hasEvalError():
            cause = expression.parserErrorString() or expression.evalErrorString()
            problem = tr("{parameter} does not work on layer “{layer}”: {cause}")
            raise InputError(
                problem.format(parameter=parameter, layer=table.name, cause=cause.strip())
            )
        result[index] = bool(value) and read_flag(value) is not False
    return result


def _with_numbers(table: Table, expression: QgsExpression) -> tuple[QgsFields, list[list[Any]]]:
    """The fields and rows, with the numbers that the expression finds as text made numbers.

    QGIS would compare `80,5` with 500 letter by letter, and find it the greater.
    """
    own, rows = list(table.fields), table.rows
    known = {each.name().lower() for each in own} | {each.alias().lower() for each in own}
    for name in sorted(expression.referencedColumns() - {QgsFeatureRequest.ALL_ATTRIBUTES}):
        if name.lower() not in known:  # QGIS would take it for NULL
            raise table.no_field(name)
        position = table.position(name) if table.find(name) else -1
        if position < 0 or own[position].type() != QVariant.String:
            continue
        cells = [row[position] for row in table.rows]
        if _is_computed_with(name, expression) or _are_numbers(cells, expression.dump()):
            # On a reading of its own, since a filter's columns are no part of the problem.
            apart = replace(table, reading=replace(table.reading, digest=hashlib.sha256()))
            numbers = apart.numbers(name, Blank.NAN, signed=True).tolist()
            own[position] = new_field(own[position].name(), QVariant.Double)
            rows = [
                [*row[:position], _as_number(number), *row[position + 1 :]]
                for row, number in zip(rows, numbers)
            ]
    columns = QgsFields()
    for each in own:
        columns.append(each)
    return columns, rows


def _is_computed_with(name: str, expression: QgsExpression) -> bool:
    """Whether a column is compared in size with a number, or multiplied by one."""
    column = rf'(?<![\w"])"?{re.escape(name)}"?(?![\w"])'
    operator = r"(?:<=?|>=?|[-*/^]|(?:NOT )?BETWEEN)"
    pattern = rf"{column} {operator} -?\d|\d {operator} {column}"
    return bool(
        re.search(pattern, re.sub(r"'(?:[^']|'')*'", "''", expression.dump()), re.IGNORECASE)
    )


def _are_numbers(cells: list[Any], expression: str) -> bool:
    """Not codes, such as `007` or what the expression itself quotes."""
    texts = {cell for cell in cells if not is_blank(cell)}
    if any(re.fullmatch(r"0\d+|\d{16,}", text) or f"'{text}'" in expression for text in texts):
        return False
    if re.search(r"\bI?LIKE\b|~|\|\|", expression):
        return False
    styles = NumberFormat.POINT, NumberFormat.COMMA
    return any(
        all(math.isfinite(_or_nan(read_number(t, style))) for t in texts) for style in styles
    )


def _or_nan(number: float | None) -> float:
    return math.nan if number is None else number


def _as_number(number: float) -> float | int | None:
    return None if math.isnan(number) else int(number) if number.is_integer() else number
