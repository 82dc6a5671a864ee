"""The travel parameters that the algorithms share, and the costs that they describe."""

from __future__ import annotations

from collections.abc import Iterator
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
from .idle import Idle, without
from .job import Job
from .roads import read_roads, road_parameters

STRAIGHT, MANHATTAN = 0, 1
KILOMETERS, MINUTES = 0, 1


@dataclass(frozen=True, eq=False)
class Transport:
    travel: Travel
    #: "km", "min", or empty for a cost table's own unit.
    unit: str
    #: STRAIGHT or MANHATTAN where costs follow from coordinates in the plane.
    metric: int | None = None
    #: In km/h, where minutes are counted without roads.
    speed: float | None = None
    #: With NETWORK: the roads, and the layer whose rows they refer to.
    roads: Roads | None = None
    road_table: Table | None = None
    #: With MATRIX.
    cost_table: CostTable | None = None
    #: With MATRIX, for each candidate: the one whose costs it has.
    homes: np.ndarray | None = None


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


def idle_travel(job: Job, for_tours: bool = False) -> Iterator[Idle]:
    """A tour always has a speed, and NETWORK_COST then only says which way it takes."""
    road_settings = "DIRECTION_FIELD", "SPEED_FIELD", "JOIN_TOLERANCE", "MAX_SNAP"
    one_way = "FORWARD_VALUES", "BACKWARD_VALUES", "TRAVEL_DIRECTION"
    yield from without(job, "NETWORK", *road_settings, *one_way, *["NETWORK_COST"] * for_tours)
    yield from without(job, "DIRECTION_FIELD", *one_way)
    yield from without(job, "MATRIX", "MATRIX_FROM", "MATRIX_TO", "MATRIX_COST")
    if job.given("MATRIX"):
        yield Idle(("METRIC", "NETWORK_COST", "SPEED"), tr("travel is taken from MATRIX."))
    if job.given("NETWORK"):
        yield Idle(("METRIC",), tr("travel is along NETWORK."))
    if job.choice("NETWORK_COST") == KILOMETERS and not for_tours:
        reason = tr("travel is in kilometers. For minutes, set NETWORK_COST.")
        yield Idle(("SPEED", "SPEED_FIELD"), reason)


def read_transport(
    job: Job,
    centers: Places,
    demand: Places,
    ground: Ground,
    progress: Progress,
    for_tours: bool = False,
) -> Transport:
    if job.given("NETWORK") and job.given("MATRIX"):
        raise InputError(tr("Both NETWORK and MATRIX are given. Choose one way to travel."))
    if job.given("MATRIX"):
        return _by_table(job, centers, demand)
    if not job.given("NETWORK"):
        speed = None
        if job.choice("NETWORK_COST") == MINUTES and not for_tours:
            speed = job.number("SPEED")
            note = tr(
                "There are no roads in NETWORK, so minutes are counted directly, at {speed} km/h."
            )
            job.warn(note.format(speed=figure(speed)))
        return _direct(job.choice("METRIC"), centers, demand, ground, speed)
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


def _direct(
    metric: int, centers: Places, demand: Places, ground: Ground, speed: float | None
) -> Transport:
    """Kilometers, or minutes if there is a `speed`."""
    unit, km = ("km", 1.0) if speed is None else ("min", speed / 60)
    if ground.accurate:
        # Whole micrometers add up exactly, so ties are ties, and a place at RADIUS is within it.
        start, end = (np.round(each.points * 1e6) for each in (centers, demand))
        travel = (straight_line, manhattan)[metric](start, end, 1e9 * km)
        return Transport(travel, unit, metric, speed=speed)
    if metric == MANHATTAN:
        raise InputError(
            tr(
                "The places are too widely spread for Manhattan travel. Set METRIC to "
                "straight line."
            )
        )
    start, end = (ground.from_earth_center(each.points) for each in (centers, demand))
    return Transport(GreatCircle(start, end, "euclidean", km), unit, speed=speed)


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
    if centers.table.reading is demand.table.reading and transport.homes is not None:
        return CostMatrix(transport.travel.costs(np.arange(len(centers)), transport.homes))
    if (roads := transport.roads) is not None:
        own = Roads(roads.network, roads.centers, roads.centers, roads.speed, roads.by_time, False)
        return CostMatrix(own.costs(np.arange(len(centers)))) if len(centers) <= 2000 else own
    if not centers.located.all():
        raise InputError(tr("Spacing needs the travel between candidates, so they need geometry."))
    return _direct(transport.metric or STRAIGHT, centers, centers, ground, transport.speed).travel
