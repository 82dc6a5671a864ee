"""What the itinerary algorithm is asked."""

from __future__ import annotations

import datetime
from dataclasses import dataclass, field

from ...layers.read.source import Source
from ...layers.read.travel.request import TravelRequest
from ..framework.values import GivenPoint, section

OPTIMIZE, PUBLISHED_GREEDY = 0, 1


@dataclass(frozen=True)
class EndsRequest:
    """Each end is given in one way at most."""

    start_point: GivenPoint | None
    start_id: str
    start_layer: Source | None
    end_point: GivenPoint | None
    end_id: str


@dataclass(frozen=True)
class LegsRequest:
    road_score_field: str
    matrix_score: str
    matrix_km: str
    max_day_km: float | None
    travel: TravelRequest = field(metadata=section(TravelRequest))


@dataclass(frozen=True)
class ItineraryRequest:
    input: Source
    id_field: str
    name_field: str
    score_field: str
    duration: float
    duration_field: str
    min_duration_field: str
    max_duration_field: str
    day_hours: tuple[float, ...]
    days: int | None
    day_start: str
    start_date: datetime.date | None
    hours_field: str
    open_field: str
    close_field: str
    price_field: str
    budget: float | None
    required_filter: str
    balance_days: bool
    method: int
    effort: float
    seed: int
    ends: EndsRequest = field(metadata=section(EndsRequest))
    legs: LegsRequest = field(metadata=section(LegsRequest))
