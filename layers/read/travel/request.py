"""How people travel, as the user has described it."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from enum import IntEnum

from ....core.problem import Beyond
from ..rasters.band import RasterSource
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


class TravelMode(IntEnum):
    NOT_STATED = 0
    CAR = 1
    BICYCLE = 2
    FOOT = 3
    AS_GIVEN = 4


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
    travel_mode: int = TravelMode.NOT_STATED
    class_field: str = ""
    class_speeds: tuple[tuple[object, ...], ...] = ()
    access_speed: float | None = None
    split_crossings: bool = False
    barriers: Source | None = None
    friction: RasterSource | None = None
    #: The model's own parameters, which say how far it is worth searching.
    radius: float | None = None
    beyond_radius: int | None = None
    competitors: Source | None = None
    matrix: Source | None = None
    table: CostTableRequest = field(
        default_factory=CostTableRequest, metadata={"section": CostTableRequest}
    )

    def needing(self, need: UnitNeed) -> TravelRequest:
        return replace(self, table=replace(self.table, need=need))

    @property
    def by_time(self) -> bool:
        return self.network_cost == NetworkCost.MINUTES

    @property
    def has_own_speed(self) -> bool:
        return self.speed != TravelRequest.speed

    @property
    def serves_all(self) -> bool:
        return self.beyond_radius not in (None, Beyond.LEAVE_UNSERVED)

    @property
    def reach(self) -> float:
        """The cost past which a model needs none. A competitor draws people from afar."""
        ends_service = self.beyond_radius == Beyond.LEAVE_UNSERVED and self.competitors is None
        return self.radius if ends_service and self.radius is not None else math.inf
