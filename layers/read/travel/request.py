"""How people travel, as the user has described it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from enum import IntEnum

from ..source import Source
from .tables.reading import CostTableRequest
from .tables.units import UnitNeed


class Metric(IntEnum):
    STRAIGHT = 0
    MANHATTAN = 1


class NetworkCost(IntEnum):
    KILOMETERS = 0
    MINUTES = 1


class TravelDirection(IntEnum):
    FROM_CENTER = 0
    TO_CENTER = 1


@dataclass(frozen=True)
class TravelRequest:
    """Each field is the parameter of that name. Without roads or a table, travel is direct."""

    metric: int = Metric.STRAIGHT
    network: Source | None = None
    network_cost: int = NetworkCost.KILOMETERS
    direction_field: str = ""
    forward_values: str = "yes;true;1;sí;F;FT"
    backward_values: str = "-1;reverse;T;TF"
    speed_field: str = ""
    speed: float = 50
    join_tolerance: float = 0
    max_snap: float = 5000
    travel_direction: int = TravelDirection.FROM_CENTER
    matrix: Source | None = None
    table: CostTableRequest = field(
        default_factory=CostTableRequest, metadata={"section": CostTableRequest}
    )

    def needing(self, need: UnitNeed) -> TravelRequest:
        return replace(self, table=replace(self.table, need=need))

    @property
    def by_time(self) -> bool:
        return self.network_cost == NetworkCost.MINUTES
