"""OpenStreetMap's `opening_hours`, after the specification on its wiki.

Read are years, months and dates, week numbers, weekdays and their place in the month, times,
`24/7`, `off`, and rules that replace (`;`) or add to (`,`) those before them. Public and school
holidays are not known, so a rule for them never applies. Anything else, such as `sunset`, makes
the whole value unreadable rather than half read.
"""

from __future__ import annotations

import calendar
import datetime
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .windows import joined

_WEEKDAYS = "mo", "tu", "we", "th", "fr", "sa", "su"
_MONTHS = "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"
#: OpenStreetMap allows 255.
_LONGEST = 1000

_MONTH = rf"(?:{'|'.join(_MONTHS)})"
_DAY = r"\d{1,2}(?![\d:]\d)(?!\d)"
_WEEKDAY = rf"({'|'.join(_WEEKDAYS)})"
_TIME = r"(\d{1,2}):([0-5]\d)"

#: Each selector is a list of these, with commas between.
_YEARS = re.compile(r"(\d{4})(?:-(\d{4}))?(?![\d:]\d)")
_DATES = re.compile(rf"({_MONTH})(?: ?({_DAY}))?(?:-({_MONTH})? ?({_DAY})?)?")
_WEEKS = re.compile(rf"(?:week )?({_DAY})(?:-({_DAY}))?")
_DAYS = re.compile(
    rf"{_WEEKDAY}(?:-{_WEEKDAY}|\[(-?[1-5](?:,-?[1-5])*)\])?(?![a-z])|[ps]h(?![a-z])"
)
_SPAN = re.compile(rf"{_TIME}-{_TIME}\+?")

_Test = Callable[[datetime.date], bool]


@dataclass(frozen=True)
class _Rule:
    #: A date is selected if each of these has a test that it passes.
    selectors: tuple[tuple[_Test, ...], ...]
    #: Empty if closed.
    spans: tuple[tuple[float, float], ...]
    #: Whether it leaves the times of the rules before it.
    adds: bool
    #: The times that it closes, where it is as `12:00-13:00 off`.
    pauses: tuple[tuple[float, float], ...] = ()


@dataclass(frozen=True)
class OpeningHours:
    rules: tuple[_Rule, ...]
    mentions_holidays: bool

    @property
    def same_every_day(self) -> bool:
        return not any(rule.selectors for rule in self.rules)

    def spans(self, day: datetime.date, days: int = 2) -> list[tuple[float, float]]:
        """In hours since that day's midnight, over so many days, with what is left of the eve."""
        found = [
            (max(start + 24 * offset, 0), end + 24 * offset)
            for offset in range(-1, days)
            for start, end in self._own_spans(day + datetime.timedelta(offset))
        ]
        return joined([span for span in found if span[1] > 0])

    def _own_spans(self, day: datetime.date) -> list[tuple[float, float]]:
        spans: list[tuple[float, float]] = []
        for rule in self.rules:
            if not all(any(test(day) for test in tests) for tests in rule.selectors):
                continue
            if not rule.pauses:
                spans = [*(spans if rule.adds and rule.spans else ()), *rule.spans]
            for start, end in rule.pauses:
                pieces = (each for a, b in spans for each in ((a, min(b, start)), (max(a, end), b)))
                spans = [(a, b) for a, b in pieces if a < b]
        return spans


def read_opening_hours(text: str) -> OpeningHours | None:
    """None if any of it cannot be read."""
    if len(text) > _LONGEST:
        return None
    text = re.sub("[–—]", "-", " ".join(text.lower().split()))
    text = re.sub(r" ?([-,;]) ?", r"\1", re.sub(r'"[^"]*"', '"', text)).strip(";")
    scanner, rules, adds = _Scanner(text), [], False
    try:
        while True:
            rules.append(_rule(scanner, adds))
            if scanner.at == len(text):
                break
            adds = scanner.take(",")
            if not (adds or scanner.take(";")):
                return None
    except ValueError:
        return None
    if not any(rule.spans for rule in rules) and rules[0].selectors:  # as `Mo off` alone
        rules.insert(0, _Rule((), ((0, 24),), False))
    return OpeningHours(tuple(rules), bool(re.search(r"\b[ps]h\b", text)))


class _Scanner:
    def __init__(self, text: str) -> None:
        self.text = text
        self.at = 0

    def take(self, word: str) -> bool:
        found = self.text.startswith(word, self.at)
        if found:
            self.at += len(word)
            self.at += self.text.startswith(" ", self.at)
        return found

    def listed(self, pattern: re.Pattern[str]) -> list[re.Match[str]]:
        """As many as follow one another, with commas between."""
        found: list[re.Match[str]] = []
        while not found or self.text.startswith(",", self.at):
            match = pattern.match(self.text, self.at + bool(found))
            if match is None:
                break
            found.append(match)
            self.at = match.end()
        self.take(" ")
        return found


def _rule(scanner: _Scanner, adds: bool) -> _Rule:
    began = scanner.at
    scanner.take("24/7")
    selectors = [list(map(_year_test, scanner.listed(_YEARS)))]
    selectors.append(list(map(_date_test, scanner.listed(_DATES))))
    if scanner.text.startswith("week ", scanner.at):
        selectors.append(list(map(_week_test, scanner.listed(_WEEKS))))
    scanner.take(":")
    selectors.append(list(map(_weekday_test, scanner.listed(_DAYS))))
    scanner.take(":")
    spans = tuple(map(_span, scanner.listed(_SPAN)))
    closed = scanner.take("off") or scanner.take("closed")
    stated = closed or scanner.take("open") or bool(spans)
    # A comment with no times, such as "by appointment", says that they are not known.
    if scanner.at == began or (scanner.take('"') and not stated):
        raise ValueError(scanner.text)
    tests = tuple(tuple(each) for each in selectors if each)
    return _Rule(tests, (), adds, spans) if closed else _Rule(tests, spans or ((0, 24),), adds)


def _within(value: Any, first: Any, last: Any) -> bool:
    """A range may run round the end of the week or the year."""
    return first <= value <= last if first <= last else value >= first or value <= last


def _year_test(match: re.Match[str]) -> _Test:
    return lambda day: int(match[1]) <= day.year <= int(match[2] or match[1])


def _date_test(match: re.Match[str]) -> _Test:
    month, day, last_month, last_day = match.groups()
    if match[0].rstrip().endswith("-") or not all(0 < int(x or 1) <= 31 for x in (day, last_day)):
        raise ValueError(match[0])
    first = _MONTHS.index(month) + 1, int(day or 1)
    last = _MONTHS.index(last_month or month) + 1, int(last_day or (not last_month and day) or 31)
    return lambda date: _within((date.month, date.day), first, last)


def _week_test(match: re.Match[str]) -> _Test:
    return lambda day: _within(day.isocalendar()[1], int(match[1]), int(match[2] or match[1]))


def _weekday_test(match: re.Match[str]) -> _Test:
    if match[1] is None:  # a holiday
        return lambda day: False
    first, last = _WEEKDAYS.index(match[1]), _WEEKDAYS.index(match[2] or match[1])
    wanted = {int(each) for each in match[3].split(",")} if match[3] else None

    def test(day: datetime.date) -> bool:
        length = calendar.monthrange(day.year, day.month)[1]
        places = {(day.day + 6) // 7, -((length - day.day) // 7 + 1)}
        return _within(day.weekday(), first, last) and (wanted is None or bool(wanted & places))

    return test


def _span(match: re.Match[str]) -> tuple[float, float]:
    start, end = (int(match[n]) + int(match[n + 1]) / 60 for n in (1, 3))
    if start > 24 or end > 48:
        raise ValueError(match[0])
    return start, end + 24 * (end <= start)
