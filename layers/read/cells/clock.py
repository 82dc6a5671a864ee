"""Times of day and lengths of time, as people write them."""

from __future__ import annotations

import re
from collections.abc import Iterable
from enum import Enum
from typing import Any

from qgis.PyQt.QtCore import QDateTime, QTime

from .values import folded, is_blank, read_plain

_CLOCK = re.compile(
    r"(?:\d{4}[-/]\d\d[-/]\d\dt?)?(\d{1,2})(?:[:h]([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?)?"
    r"(?:([ap])\.?m\.?|(?:h|hs|hrs?|uhr)\.?)?"
)
#: As in `9.30 pm` and `9.30h`, where the dot cannot be a decimal point.
_DOTTED = re.compile(r"^(\d{1,2})[.,](\d\d)(?=[ap]\.?m|uhr)")
_MILITARY = re.compile(r"([01]\d|2[0-4])([0-5]\d)")
_NOON_AND_MIDNIGHT = {"noon": 12.0, "mediodia": 12.0, "midnight": 24.0, "medianoche": 24.0}

_ELAPSED = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?:h|hs|hrs?)?")
_AMOUNT = r"(\d{1,6}(?:[.,]\d{1,9})?)"
_SPELLED = re.compile(
    rf"(?:pt)?(?:{_AMOUNT}(?:h|hs|hrs?|hours?|horas?|std)\.?(?:and|y|,)?)?"
    rf"(?:{_AMOUNT}(?:m|mins?|minutes?|minutos?|')\.?)?(?:{_AMOUNT}(?:s|secs?|seconds?|seg))?"
)
_LONGEST = 60


def read_clock(value: Any) -> float | None:
    """Hours since midnight from `09:30`, `9h30`, `0930`, `9:30 pm` or `9.5`; None if it is none."""
    if isinstance(value, QDateTime):
        value = value.time()
    if isinstance(value, QTime):
        return value.msecsSinceStartOfDay() / 3.6e6
    text = _DOTTED.sub(r"\1:\2", _squeezed(value))
    hours = read_plain(value)
    if military := _MILITARY.fullmatch(text):
        hours = int(military[1]) + int(military[2]) / 60
    elif hours is None and (match := _CLOCK.fullmatch(text)):
        hour, minute, second = (float(part or 0) for part in match.groups()[:3])
        if match[4] and hour > 12:
            return None
        hour = hour % 12 + 12 * (match[4] == "p") if match[4] else hour
        hours = hour + minute / 60 + second / 3600
    hours = _NOON_AND_MIDNIGHT.get(text, hours)
    return hours if hours is not None and 0 <= hours <= 24 else None


def read_duration(value: Any) -> float | None:
    """Hours from `1:30`, `1h30`, `90 min` or `PT1H30M`; None for the rest, a bare number too."""
    if isinstance(value, (QTime, QDateTime)):
        return read_clock(value)
    text = re.sub(r"^(\d+h)([0-5]\d)$", r"\1\2m", _squeezed(value))
    match = _ELAPSED.fullmatch(text) or _SPELLED.fullmatch(text)
    if match is None or not any(match.groups()):
        return None
    hours, minutes, seconds = (float((part or "0").replace(",", ".")) for part in match.groups())
    return hours + minutes / 60 + seconds / 3600


def _squeezed(value: Any) -> str:
    return folded(str(value)[:_LONGEST]).replace(" ", "")


def is_no_time(value: Any) -> bool:
    return value.isNull() if isinstance(value, (QTime, QDateTime)) else is_blank(value)


class Dot(Enum):
    """What the dot of `9.30` is, in some times of day."""

    DECIMAL = "9:18"
    MINUTES = "9:30"
    EITHER = "it cannot be told"


def meaning_of_dot(values: Iterable[Any]) -> Dot:
    """Hours are written 9.25, 9.5 and 9.75; a clock shows 9.15, 9.30 and 9.45."""
    written = [value for value in values if not is_no_time(value)]
    numbers = {value: read_plain(value) for value in written if isinstance(value, (str, float))}
    fractions = {v: round(x % 1 * 100, 6) for v, x in numbers.items() if x and x < 25 and x % 1}
    hundredths = set(fractions.values())
    among_clocks = any(read_plain(value) is None for value in written)
    padded = [bool(re.search(r"[.,]\d\d\s*$", str(value))) for value in fractions]
    could_be_minutes = all(each < 60 and each % 5 == 0 for each in hundredths)
    quarters = hundredths & {15, 30, 45}
    if hundredths <= {25, 50, 75}:
        return Dot.EITHER if among_clocks and could_be_minutes and any(padded) else Dot.DECIMAL
    if could_be_minutes and (all(padded) or hundredths == quarters):
        return Dot.MINUTES
    return Dot.EITHER if quarters and (could_be_minutes or among_clocks) else Dot.DECIMAL


def read_clock_with(value: Any, dot: Dot) -> float | None:
    hours = read_clock(value)
    number = read_plain(value)
    if dot is Dot.MINUTES and hours is not None and hours == number:
        return hours // 1 + round(hours % 1 * 100) / 60
    return hours
