"""The travel parameters that the algorithms share, and the costs that they describe."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..core.errors import InputError
from ..core.limits import MAX_TABLE_PAIRS
from ..core.messages import figure, tr
from ..core.problem import DENSE_PAIRS
from ..core.stop import Progress, part
from ..core.travel.base import CostMatrix, Travel
from ..core.travel.direct import GreatCircle, manhattan, straight_line
from ..core.travel.roads import Roads
from ..layers.cost_table import CostTable, cost_field, match_costs
from ..layers.ground import Ground
from ..layers.places import Places
from ..layers.table import Table
from . import parameters as p
from .job import Job
from .roads import read_roads, road_parameters

STRAIGHT, MANHATTAN = 0, 1


@dataclass(frozen=True, eq=False)
class Transport:
    travel: Travel
    #: "km", "min", or empty for a cost table's own unit.
    unit: str
    #: STRAIGHT or MANHATTAN where costs follow from coordinates in the plane.
    metric: int | None = None
    #: With NETWORK: the roads, and the layer whose rows they refer to.
    roads: Roads | None = None
    road_table: Table | None = None
    #: With MATRIX.
    cost_table: CostTable | None = None


def travel_parameters(metric: int = STRAIGHT, by_time: bool = False) -> list[p.Parameter]:
    options = [tr("Straight line"), tr("Manhattan (along the two axes)")]
    return [
        p.choice("METRIC", tr("Travel, without roads or a cost table"), options, metric),
        *road_parameters(by_time),
        p.explained(
            p.source("MATRIX", tr("Cost table, with a row for each pair")),
            tr("A missing pair is unreachable. The layers then need ids, but no geometry."),
        ),
        p.field("MATRIX_FROM", tr("Cost table: id of the center"), "MATRIX"),
        p.field("MATRIX_TO", tr("Cost table: id of the place"), "MATRIX"),
        p.field("MATRIX_COST", tr("Cost table: cost"), "MATRIX"),
    ]


def read_transport(
    job: Job, centers: Places, demand: Places, ground: Ground, progress: Progress
) -> Transport:
    if job.given("NETWORK") and job.given("MATRIX"):
        raise InputError(tr("Both NETWORK and MATRIX are given. Choose one way to travel."))
    if job.given("MATRIX"):
        return _by_table(job, centers, demand)
    if not job.given("NETWORK"):
        return _direct(job.choice("METRIC"), centers, demand, ground)
    roads, table = read_roads(job, centers, demand, ground, part(progress, 0, 0.2))
    travel: Travel = roads
    if len(centers) * len(demand) <= DENSE_PAIRS:
        travel = CostMatrix(
            roads.costs_within(
                np.arange(len(centers)), np.arange(len(demand)), np.inf, part(progress, 0.2, 1)
            )
        )
        travel.points = roads.points
    return Transport(travel, "min" if roads.by_time else "km", roads=roads, road_table=table)


def _direct(metric: int, centers: Places, demand: Places, ground: Ground) -> Transport:
    if ground.accurate:
        # Whole micrometers add up exactly, so ties are ties, and a place at RADIUS is within it.
        start, end = (np.round(each.points * 1e6) for each in (centers, demand))
        return Transport((straight_line, manhattan)[metric](start, end, 1e9), "km", metric)
    if metric == MANHATTAN:
        raise InputError(
            tr(
                "The places are too widely spread for Manhattan travel. Set METRIC to "
                "straight line."
            )
        )
    start, end = (ground.from_earth_center(each.points) for each in (centers, demand))
    return Transport(GreatCircle(start, end, "euclidean", 1.0), "km")


def _by_table(job: Job, centers: Places, demand: Places) -> Transport:
    if len(centers) * len(demand) > MAX_TABLE_PAIRS:
        problem = tr("A cost table can serve {places} places from at most {count} candidates.")
        count = figure(MAX_TABLE_PAIRS // len(demand))
        raise InputError(problem.format(places=figure(len(demand)), count=count))
    table = job.table("MATRIX", located=False)
    costs = match_costs(
        table, centers.table, demand.table, job.text("MATRIX_FROM"), job.text("MATRIX_TO")
    )
    name = cost_field(table, job.text("MATRIX_COST"))
    job.info(
        tr("Travel costs are field “{field}” of “{layer}”.").format(field=name, layer=table.name)
    )
    matrix, itself = costs.matrix(name), _itself(centers, demand)
    matrix[itself] = np.where(np.isinf(matrix[itself]), 0, matrix[itself])
    return Transport(CostMatrix(matrix), "", cost_table=costs)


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


def among_centers(transport: Transport, centers: Places, demand: Places, ground: Ground) -> Travel:
    """Travel between candidates. A cost table has it only if they are the places themselves."""
    if centers.table.reading is demand.table.reading and len(centers) == len(demand):
        return transport.travel
    if (roads := transport.roads) is not None:
        own = Roads(roads.network, roads.centers, roads.centers, roads.speed, roads.by_time, False)
        return CostMatrix(own.costs(np.arange(len(centers)))) if len(centers) <= 2000 else own
    if not centers.located.all():
        raise InputError(tr("Spacing needs the travel between candidates, so they need geometry."))
    return _direct(transport.metric or STRAIGHT, centers, centers, ground).travel
