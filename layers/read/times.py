"""Columns of times: when a site is open, and how long a visit or a journey takes."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence

import numpy as np

from ...core.errors import InputError
from ...core.messages import tr
from .cells.clock import Dot, is_no_time, meaning_of_dot, read_clock_with, read_duration
from .cells.values import folded, read_plain
from .table import Table

_MINUTES = {"minutes", "minutos", "mins"}
#: In hours.
_LONGEST_VISIT = 14


def clock_columns(table: Table, names: Sequence[str], needed: np.ndarray) -> list[np.ndarray]:
    """Hours since midnight, all in one notation. NaN is an empty cell, or a row not `needed`."""
    columns = [[v if used else None for v, used in zip(table.column(n), needed)] for n in names]
    dot = meaning_of_dot(value for column in columns for value in column)
    result = []
    for name, values in zip(names, columns):
        hours = [math.nan if is_no_time(each) else read_clock_with(each, dot) for each in values]
        if wrong := [row for row, each in enumerate(hours) if each is None]:
            problem = tr("“{text}” is not a time of day. Write it as 09:30, or in hours as 9.5.")
            raise table.error(name, problem.format(text=values[wrong[0]]), wrong)
        dotted = [row for row, each in enumerate(values) if (read_plain(each) or 0) % 1]
        if dotted and dot is Dot.EITHER:
            problem = tr(
                "“{text}” could be decimal hours, or hours and minutes. Write the times as 09:30."
            )
            raise table.error(name, problem.format(text=values[dotted[0]]), dotted)
        if dotted and dot is Dot.MINUTES:
            note = tr("Layer “{layer}”: times such as “{text}” are read as hours and minutes.")
            table.reading.log.info(note.format(layer=table.name, text=values[dotted[0]]))
        if dotted and all((read_plain(each) or 0) < 1 for each in values):
            raise _parts_of_a_day(table, name, values[dotted[0]], dotted)
        result.append(np.array(hours, dtype=float))
    return result


def _parts_of_a_day(table: Table, name: str, example: object, rows: Iterable[int]) -> InputError:
    problem = tr(
        "values such as “{text}” look like fractions of a day. Format the cells as "
        "times, or write them as 09:30."
    )
    return table.error(name, problem.format(text=example), rows)


def _are_parts_of_a_day(numbers: np.ndarray) -> bool:
    """Small numbers that are whole minutes as days, but not as hours."""

    def are_whole(values: np.ndarray) -> bool:
        return bool(np.allclose(values, values.round(), atol=0.01, rtol=0))

    return (
        numbers.max(initial=0) < 0.5 and are_whole(numbers * 1440) and not are_whole(numbers * 60)
    )


def duration_column(table: Table, name: str, needed: np.ndarray) -> np.ndarray:
    """Hours. A bare number is hours too, unless the field's name says minutes."""
    spelled = [
        read_duration(each) if used else None for each, used in zip(table.column(name), needed)
    ]
    bare = needed & np.array([each is None for each in spelled], dtype=bool)
    numbers = table.numbers(name, needed=bare)
    if _are_parts_of_a_day(numbers[bare]):
        raise _parts_of_a_day(table, name, numbers.max(), np.flatnonzero(numbers))
    words = re.findall("[a-z]+", folded(name))
    # In `min_stay` it is the least, and in `stay_min` it may be.
    doubtful = words[-1:] == ["min"] and numbers.max(initial=0) <= _LONGEST_VISIT
    if numbers.any() and not doubtful and ({*words} & _MINUTES or words[-1:] == ["min"]):
        note = tr("Layer “{layer}”: field “{field}” is read as minutes.")
        table.reading.log.info(note.format(layer=table.name, field=name))
        numbers = numbers / 60
    elif bare.any() and np.median(numbers[bare]) > _LONGEST_VISIT:
        note = tr("visits are read as hours, but look like minutes. If so, write them as 90 min.")
        table.warn(name, note)
    return np.where(bare, numbers, [each or 0.0 for each in spelled])
