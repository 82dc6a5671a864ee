"""Times of day, as people write them and as timetables show them."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from qgis.PyQt.QtCore import QDateTime, QTime

from ...core.messages import tr
from .table import Table
from .values import is_blank, read_plain

_CLOCK = re.compile(
    r"(\d{1,2})(?:[:h]([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?)?(?:([ap])\.?m\.?|hs?\.?)?"
)


def read_clock(value: Any) -> float | None:
    """Hours since midnight from `09:30`, `9h30`, `9:30 pm` or `9.5`; None if it is no time."""
    if isinstance(value, QDateTime):
        value = value.time()
    if isinstance(value, QTime):
        return value.msecsSinceStartOfDay() / 3.6e6
    hours = read_plain(value)
    if hours is None and (match := _CLOCK.fullmatch("".join(str(value).lower().split()))):
        hour, minute, second = (float(part or 0) for part in match.groups()[:3])
        if match[4] and hour > 12:
            return None
        hour = hour % 12 + 12 * (match[4] == "p") if match[4] else hour
        hours = hour + minute / 60 + second / 3600
    return hours if hours is not None and 0 <= hours <= 24 else None


def clock_column(table: Table, name: str, blank: float, needed: np.ndarray) -> np.ndarray:
    """A column of times. Empty cells, and rows that are not `needed`, give `blank`."""
    values = table.column(name)
    hours = [
        read_clock(value) if used and not _is_empty(value) else blank
        for value, used in zip(values, needed)
    ]
    if wrong := [row for row, each in enumerate(hours) if each is None]:
        problem = tr("“{text}” is not a time of day. Write it as 09:30, or in hours as 9.5.")
        raise table.error(name, problem.format(text=values[wrong[0]]), wrong)
    return np.array(hours, dtype=float)


def _is_empty(value: Any) -> bool:
    return value.isNull() if isinstance(value, (QTime, QDateTime)) else is_blank(value)


def clock_text(hours: float) -> str:
    """`09:30`. Past midnight the hours run on, as in `25:10`, so that the texts sort."""
    return "{:02d}:{:02d}".format(*divmod(round(hours * 60), 60))


def span_text(hours: float) -> str:
    whole, minutes = divmod(round(hours * 60), 60)
    if whole and minutes:
        return tr("{hours} h {minutes} min").format(hours=whole, minutes=minutes)
    return (
        tr("{hours} h").format(hours=whole)
        if whole
        else tr("{minutes} min").format(minutes=minutes)
    )
