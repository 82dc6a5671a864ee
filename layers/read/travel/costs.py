"""The cost of travel from candidates to places: direct, by road, over a raster or from a table."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....core.errors import InputError
from ....core.limits import MAX_FRICTION_WORK
from ....core.messages import figure, tr
from ....core.problem import DENSE_PAIRS
from ....core.stop import Progress
from ....core.travel.base import CostMatrix, Travel
from ....core.travel.cache import RECENT, content_key
from ....core.travel.direct import GreatCircle, manhattan, straight_line
from ....core.travel.friction import Friction
from ....core.travel.routed import Routed
from ...geo.plane import Plane
from ..places import Places
from ..reader import LayerReader
from ..table import Table
from .friction import read_friction
from .network import prepare_network, read_road_layer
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
    #: With NETWORK or FRICTION: what finds the ways. With NETWORK, also the layer of its roads.
    roads: Routed | None = None
    road_table: Table | None = None
    #: Once tabulated, `travel` has infinity for every cost above this.
    reach: float = math.inf
    #: With MATRIX: the table, and for each candidate the one whose costs it has.
    cost_table: CostTable | None = None
    homes: np.ndarray | None = None

    def tabulated(self, progress: Progress) -> TravelCosts:
        """With all road costs found now, while the bar can show it, unless they are too many."""
        if self.roads is None or math.prod(self.roads.shape) > DENSE_PAIRS:
            return self
        key = content_key({**self.roads.arrays(), "reach": np.array([self.reach])})
        matrix = RECENT.get(key)
        if matrix is None:
            _check_searches(self.roads, self.reach)
            centers, places = map(np.arange, self.roads.shape)
            matrix = self.roads.costs_within(centers, places, self.reach, progress)
            RECENT.put(key, matrix)
        travel = CostMatrix(matrix)
        travel.points = self.roads.points
        return replace(self, travel=travel)

    def past_reach(self, centers: Sequence[int], distance: np.ndarray) -> np.ndarray:
        """A plan's travel (places,), with that filled in which lies beyond `reach`."""
        missing = np.isinf(distance)
        if self.roads is None or self.reach == math.inf or not missing.any():
            return distance
        return np.where(missing, self.roads.costs(np.array(centers)).min(axis=0), distance)


def _check_searches(travel: Routed, reach: float) -> None:
    """Roads are contracted, and a search that ends at RADIUS is short."""
    if not isinstance(travel, Friction) or reach < math.inf:
        return
    searches = min(travel.shape)
    if (excess := searches * travel.size / MAX_FRICTION_WORK) > 1:
        problem = tr(
            "FRICTION has {pixels} pixels with data, too many to search from {count} places. "
            "Use at most {fit} candidates, or resample it to pixels {times} times as wide."
        )
        counts = {"pixels": travel.size, "count": searches, "fit": int(searches / excess)}
        figures = {name: figure(value) for name, value in counts.items()}
        raise InputError(problem.format(times=math.ceil(math.sqrt(excess)), **figures))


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
    if request.friction and (request.network or request.matrix):
        problem = tr("Both FRICTION and {name} are given. Choose one way to travel.")
        raise InputError(problem.format(name="NETWORK" if request.network else "MATRIX"))
    if request.matrix:
        found = read_cost_table(request.table, request.matrix, centers, demand, plane, reader)
        return TravelCosts(CostMatrix(found.costs), found.unit, cost_table=found)
    if request.network:
        layer = read_road_layer(request, request.network, reader)
        prepared = prepare_network(request, layer, plane, reader, progress)
        roads = read_roads(request, prepared, centers, demand, reader.log, progress)
        unit = "min" if roads.by_time else "km"
        return TravelCosts(roads, unit, roads=roads, road_table=layer.table, reach=request.reach)
    if request.friction:
        sides = centers, demand
        over = read_friction(request.friction, request.max_snap, *sides, plane, reader, progress)
        if math.prod(over.shape) > DENSE_PAIRS:
            _check_searches(over, math.inf)
        return TravelCosts(over, "min", roads=over, reach=request.reach)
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
    is_whole = costs.reach == math.inf
    if centers.table.reading is demand.table.reading and len(centers) == len(demand) and is_whole:
        return costs.travel
    if centers.table.reading is demand.table.reading and costs.homes is not None:
        return CostMatrix(costs.travel.costs(np.arange(len(centers)), costs.homes))
    if (roads := costs.roads) is not None:
        own = roads.between(roads.centers, roads.centers)
        return CostMatrix(own.costs(np.arange(len(centers)))) if len(centers) <= 2000 else own
    if not centers.located.all():
        raise InputError(tr("Spacing needs the travel between candidates, so they need geometry."))
    return direct_costs(
        costs.metric or Metric.STRAIGHT, centers, centers, plane, costs.speed
    ).travel
