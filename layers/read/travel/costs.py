"""The cost of travel from candidates to places: direct, by road or from a table."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ....core.errors import InputError
from ....core.messages import figure, tr
from ....core.problem import DENSE_PAIRS
from ....core.stop import Progress
from ....core.travel.base import CostMatrix, Travel
from ....core.travel.direct import GreatCircle, manhattan, straight_line
from ....core.travel.roads import Roads
from ...geo.plane import Plane
from ..places import Places
from ..reader import LayerReader
from ..table import Table
from .request import Metric, TravelRequest
from .roads import read_roads
from .tables.reading import CostTable, read_cost_table


@dataclass(frozen=True, eq=False)
class TravelCosts:
    travel: Travel
    #: "km", "min", or empty for a cost table's own unit.
    unit: str
    #: Set where costs follow from coordinates in the plane.
    metric: int | None = None
    #: In km/h, where minutes are counted without roads.
    speed: float | None = None
    #: With NETWORK: the roads, and the layer whose rows they refer to.
    roads: Roads | None = None
    road_table: Table | None = None
    #: With MATRIX: the table, and for each candidate the one whose costs it has.
    cost_table: CostTable | None = None
    homes: np.ndarray | None = None

    def tabulated(self, progress: Progress) -> TravelCosts:
        """With all road costs found now, while the bar can show it, unless they are too many."""
        if self.roads is None or math.prod(self.roads.shape) > DENSE_PAIRS:
            return self
        centers, places = map(np.arange, self.roads.shape)
        travel = CostMatrix(self.roads.costs_within(centers, places, np.inf, progress))
        travel.points = self.roads.points
        return replace(self, travel=travel)


def read_travel(
    request: TravelRequest,
    centers: Places,
    demand: Places,
    plane: Plane,
    reader: LayerReader,
    progress: Progress,
) -> TravelCosts:
    if request.network and request.matrix:
        raise InputError(tr("Both NETWORK and MATRIX are given. Choose one way to travel."))
    if request.matrix:
        found = read_cost_table(request.table, request.matrix, centers, demand, plane, reader)
        return TravelCosts(CostMatrix(found.costs), found.unit, cost_table=found)
    if request.network:
        table = reader.table(request.network)
        roads = read_roads(request, table, centers, demand, plane, progress)
        return TravelCosts(roads, "min" if roads.by_time else "km", roads=roads, road_table=table)
    if not request.by_time:
        return direct_costs(request.metric, centers, demand, plane, None)
    note = tr("There are no roads in NETWORK, so minutes are counted directly, at {speed} km/h.")
    reader.log.warn(note.format(speed=figure(request.speed)))
    return direct_costs(request.metric, centers, demand, plane, request.speed)


def direct_costs(
    metric: int, centers: Places, demand: Places, plane: Plane, speed: float | None
) -> TravelCosts:
    """Kilometers, or minutes if there is a `speed`."""
    unit, km = ("km", 1.0) if speed is None else ("min", speed / 60)
    if plane.accurate:
        # Whole micrometers add up exactly, so ties are ties, and a place at RADIUS is within it.
        start, end = (np.round(each.points * 1e6) for each in (centers, demand))
        travel = (straight_line, manhattan)[metric](start, end, 1e9 * km)
        return TravelCosts(travel, unit, metric, speed=speed)
    if metric == Metric.MANHATTAN:
        raise InputError(
            tr(
                "The places are too widely spread for Manhattan travel. Set METRIC to "
                "straight line."
            )
        )
    start, end = (plane.from_earth_center(each.points) for each in (centers, demand))
    return TravelCosts(GreatCircle(start, end, "euclidean", km), unit, speed=speed)


def among_centers(costs: TravelCosts, centers: Places, demand: Places, plane: Plane) -> Travel:
    """Travel between candidates. A cost table has it only if they are the places themselves."""
    if centers.table.reading is demand.table.reading and len(centers) == len(demand):
        return costs.travel
    if centers.table.reading is demand.table.reading and costs.homes is not None:
        return CostMatrix(costs.travel.costs(np.arange(len(centers)), costs.homes))
    if (roads := costs.roads) is not None:
        own = Roads(roads.network, roads.centers, roads.centers, roads.speed, roads.by_time, False)
        return CostMatrix(own.costs(np.arange(len(centers)))) if len(centers) <= 2000 else own
    if not centers.located.all():
        raise InputError(tr("Spacing needs the travel between candidates, so they need geometry."))
    return direct_costs(
        costs.metric or Metric.STRAIGHT, centers, centers, plane, costs.speed
    ).travel
