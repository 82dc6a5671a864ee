"""The cost of travel from candidates to places: direct, by road or from a table."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ....core.errors import InputError
from ....core.limits import MAX_TABLE_PAIRS, MAX_TABLE_ROWS
from ....core.messages import figure, tr
from ....core.problem import DENSE_PAIRS
from ....core.stop import Progress
from ....core.travel.base import CostMatrix, Travel
from ....core.travel.direct import GreatCircle, manhattan, straight_line
from ....core.travel.roads import Roads
from ...geo.plane import Plane
from ..places import Places
from ..reader import LayerReader
from ..source import Source
from ..table import Table
from .cost_table import CostTable, cost_field, match_costs
from .request import Metric, TravelRequest
from .roads import read_roads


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
        return _by_table(request, request.matrix, centers, demand, reader)
    if request.network:
        table = reader.table(request.network)
        roads = read_roads(request, table, centers, demand, plane, progress)
        return TravelCosts(roads, "min" if roads.by_time else "km", roads=roads, road_table=table)
    if not request.by_time:
        return _direct(request.metric, centers, demand, plane, None)
    note = tr("There are no roads in NETWORK, so minutes are counted directly, at {speed} km/h.")
    reader.log.warn(note.format(speed=figure(request.speed)))
    return _direct(request.metric, centers, demand, plane, request.speed)


def _direct(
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


def _by_table(
    request: TravelRequest, source: Source, centers: Places, demand: Places, reader: LayerReader
) -> TravelCosts:
    if len(centers) * len(demand) > MAX_TABLE_PAIRS:
        problem = tr("A cost table can serve {places} places from at most {count} candidates.")
        count = figure(MAX_TABLE_PAIRS // len(demand))
        raise InputError(problem.format(places=figure(len(demand)), count=count))
    table = reader.table(source, located=False, most=MAX_TABLE_ROWS)
    costs = match_costs(table, centers.table, demand.table, request.matrix_from, request.matrix_to)
    name = cost_field(table, request.matrix_cost)
    note = tr("Travel costs are field “{field}” of “{layer}”.")
    reader.log.info(note.format(field=name, layer=table.name))
    matrix = costs.matrix(name)
    itself = _itself(centers, demand)
    matrix[itself] = np.where(np.isinf(matrix[itself]), 0, matrix[itself])
    return TravelCosts(CostMatrix(matrix), "", cost_table=costs)


def _itself(centers: Places, demand: Places) -> tuple[np.ndarray, np.ndarray]:
    """The pairs that are one place. Between two layers, an id alone does not show that."""
    a, b = centers.table, demand.table
    if a.reading is b.reading:
        return np.arange(len(b)), np.arange(len(b))
    columns = b.rows_of(a.ids)
    same = np.hypot(*(centers.points - demand.points[columns]).T) < 0.5
    same |= (
        [row == b.rows[column] for row, column in zip(a.rows, columns)]
        if a.name == b.name
        else False
    )
    rows = np.flatnonzero(same & (columns >= 0))
    return rows, columns[rows]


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
    return _direct(costs.metric or Metric.STRAIGHT, centers, centers, plane, costs.speed).travel
