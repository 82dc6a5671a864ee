"""The terms of a trip: its days, and each site's score, hours and price."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ...core.errors import InputError
from ...core.itinerary.trip import check_days, visit_hours
from ...core.messages import tr
from ...layers.read.clock import clock_column, read_clock
from ...layers.read.table import Table
from ..framework import names as n
from .request import ItineraryRequest


def trip_terms(
    request: ItineraryRequest, sites: Table, table: Table, ends: tuple[int, int]
) -> dict[str, Any]:
    """The arguments of `day_trips`, but for travel. Nothing is read of the start or the end."""
    needed = ~np.isin(np.arange(len(table)), ends)
    days = list(request.day_hours)
    check_days(days)
    day_start = read_clock(request.day_start)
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
        "prices": values(request.price_field, 0.0),
        "budget": limit(request.budget),
        "max_day_km": limit(request.legs.max_day_km),
        "required": _required(request.required_filter, sites),
    }


def _durations(request: ItineraryRequest, table: Table, needed: np.ndarray) -> np.ndarray | float:
    own = request.duration_field
    low, high = request.min_duration_field, request.max_duration_field
    if not (low or high):
        return table.numbers(own, needed=needed) if own else request.duration
    if own or not (low and high):
        raise InputError(
            tr("Give either DURATION_FIELD, or both MIN_DURATION_FIELD and MAX_DURATION_FIELD.")
        )
    least, most = (table.numbers(name, needed=needed) for name in (low, high))
    if (least > most).any():
        problem = tr("some values are above those of “{field}”. Correct them, or swap the fields.")
        raise table.error(low, problem.format(field=high), np.flatnonzero(least > most))
    return visit_hours(least, most)


def _opening_hours(
    request: ItineraryRequest, table: Table, needed: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    opens, closes = (
        clock_column(table, name, blank, needed) if name else np.full(len(table), blank)
        for name, blank in ((request.open_field, 0.0), (request.close_field, math.inf))
    )
    if late := np.count_nonzero((closes < opens) & (closes > 0)):
        note = tr("{count} site(s) close before they open, and are taken to close after midnight.")
        table.warn(request.close_field, note.format(count=late))
    return opens, closes + 24 * (closes < opens)


def _required(text: str, sites: Table) -> list[int]:
    if not text:
        return []
    matches = sites.matches(text, n.REQUIRED_FILTER)
    if not matches.any():
        sites.reading.log.warn(tr("REQUIRED_FILTER is true of no site, so none is a must-see."))
    return np.flatnonzero(matches).tolist()
