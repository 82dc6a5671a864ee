"""The terms of a trip: its days, and each site's score, hours and price."""

from __future__ import annotations

import datetime
import math
from typing import Any

import numpy as np

from ...core.errors import InputError
from ...core.itinerary.opening_hours import OpeningHours, read_opening_hours
from ...core.itinerary.trip import check_days, visit_hours
from ...core.itinerary.windows import Spans
from ...core.messages import examples, tr
from ...layers.read.cells.clock import meaning_of_dot, read_clock_with
from ...layers.read.cells.values import is_blank
from ...layers.read.filters import matches
from ...layers.read.table import Table
from ...layers.read.times import clock_columns, duration_column
from ..framework import names as n
from .request import ItineraryRequest


def trip_terms(
    request: ItineraryRequest, sites: Table, table: Table, ends: tuple[int, int]
) -> dict[str, Any]:
    """The arguments of `day_trips`, but for travel. Nothing is read of the start or the end."""
    needed = ~np.isin(np.arange(len(table)), ends)
    days = _days(request)
    dot = meaning_of_dot([request.day_start])
    day_start = read_clock_with(request.day_start, dot)
    if day_start is None:
        problem = tr("DAY_START must be a time such as 09:00, not “{text}”.")
        raise InputError(problem.format(text=request.day_start))
    if request.budget is not None and not request.price_field:
        raise InputError(tr("BUDGET needs the price of each visit. Set PRICE_FIELD."))
    if not request.score_field:
        table.reading.log.info(tr("SCORE_FIELD is not set, so every site scores 1."))

    def values(field: str, default: float) -> np.ndarray | float:
        return table.numbers(field, needed=needed) if field else default

    def limit(value: float | None) -> float:
        return math.inf if value is None else value

    opens, closes = _opening_hours(request, table, needed)
    return {
        "scores": values(request.score_field, 1.0),
        "durations": _durations(request, table, needed),
        "day_hours": days,
        "start": ends[0],
        "end": ends[1],
        "day_start": day_start,
        "opens": opens,
        "closes": closes,
        "open_spans": _open_spans(request, table, needed, opens, closes, days, day_start),
        "prices": values(request.price_field, 0.0),
        "budget": limit(request.budget),
        "max_day_km": limit(request.legs.max_day_km),
        "required": _required(request.required_filter, sites),
    }


def _days(request: ItineraryRequest) -> list[float]:
    hours = list(request.day_hours)
    if request.days is not None and len(hours) not in (1, request.days):
        problem = tr("DAYS is {days}, but DAY_HOURS has {count} numbers. Give it one, or {days}.")
        raise InputError(problem.format(days=request.days, count=len(hours)))
    if len(hours) == 1:
        hours *= request.days or 1
    check_days(hours)
    return hours


def _durations(request: ItineraryRequest, table: Table, needed: np.ndarray) -> np.ndarray | float:
    own = request.duration_field
    low, high = request.min_duration_field, request.max_duration_field
    if not (low or high):
        return duration_column(table, own, needed) if own else request.duration
    if own or not (low and high):
        raise InputError(
            tr("Give either DURATION_FIELD, or both MIN_DURATION_FIELD and MAX_DURATION_FIELD.")
        )
    least, most = (duration_column(table, name, needed) for name in (low, high))
    if (least > most).any():
        problem = tr("some values are above those of “{field}”. Correct them, or swap the fields.")
        raise table.error(low, problem.format(field=high), np.flatnonzero(least > most))
    return visit_hours(least, most)


def _opening_hours(
    request: ItineraryRequest, table: Table, needed: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    names = [name for name in (request.open_field, request.close_field) if name]
    columns = dict(zip(names, clock_columns(table, names, needed)))
    unlimited = np.full(len(table), np.nan)
    opens = np.nan_to_num(columns.get(request.open_field, unlimited))
    closes = np.nan_to_num(columns.get(request.close_field, unlimited), nan=math.inf)
    if late := np.count_nonzero((closes < opens) & (closes > 0)):
        note = tr("{count} site(s) close before they open, and are taken to close after midnight.")
        table.warn(request.close_field, note.format(count=late))
    return opens, closes + 24 * (closes < opens)


def _open_spans(
    request: ItineraryRequest,
    table: Table,
    needed: np.ndarray,
    opens: np.ndarray,
    closes: np.ndarray,
    days: list[float],
    day_start: float,
) -> list[list[Spans]] | None:
    """For each day and site. One with no readable rule has `opens` and `closes`."""
    if not request.hours_field:
        return None
    rules = _rules(table, request.hours_field, needed)
    if request.start_date is None and not all(each.same_every_day for each in rules.values()):
        raise InputError(tr("The hours in HOURS_FIELD differ from day to day. Set START_DATE."))
    first = request.start_date or datetime.date(2000, 1, 1)
    reach = math.ceil((day_start + max(days)) / 24)
    return [
        [
            rules[row].spans(first + datetime.timedelta(day), reach) if row in rules else [usual]
            for row, usual in enumerate(zip(opens.tolist(), closes.tolist()))
        ]
        for day in range(len(days))
    ]


def _rules(table: Table, name: str, needed: np.ndarray) -> dict[int, OpeningHours]:
    texts = table.column(name)
    rows = [row for row in np.flatnonzero(needed).tolist() if not is_blank(texts[row])]
    read = {row: read_opening_hours(str(texts[row])) for row in rows}
    if unread := [f"{table.ids[row]} “{texts[row]}”" for row in rows if read[row] is None]:
        note = tr("{count} rule(s) cannot be read, and so set no limit: {rules}.")
        table.warn(name, note.format(count=len(unread), rules=examples(unread)))
    rules = {row: each for row, each in read.items() if each is not None}
    if special := [table.ids[row] for row, each in rules.items() if each.mentions_holidays]:
        note = tr(
            "Holidays are not known, so no day is taken for one. These have rules for them: {ids}."
        )
        table.reading.log.info(note.format(ids=examples(special)))
    return rules


def _required(text: str, sites: Table) -> list[int]:
    if not text:
        return []
    found = matches(sites, text, n.REQUIRED_FILTER)
    if not found.any():
        sites.reading.log.warn(tr("REQUIRED_FILTER is true of no site, so none is a must-see."))
    return np.flatnonzero(found).tolist()
