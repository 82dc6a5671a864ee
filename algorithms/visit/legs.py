"""The time, length and score of the leg between every two places of an itinerary."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...core.errors import InputError
from ...core.messages import figure, tr
from ...core.stop import Progress, part
from ...core.travel.friction import Friction
from ...core.travel.roads import Roads
from ...core.travel.routed import Routed
from ...layers.geo.plane import Plane
from ...layers.read.places import Places
from ...layers.read.reader import LayerReader
from ...layers.read.table import Table
from ...layers.read.travel.costs import read_travel
from ...layers.read.travel.request import NetworkCost, TravelRequest
from ...layers.read.travel.tables.reading import CostTable
from ...layers.read.travel.tables.units import UnitNeed
from ..framework import names as n
from ..framework import parameters as p
from ..shared.travel import travel_parameters
from .request import LegsRequest


@dataclass(frozen=True, eq=False)
class Legs:
    """Each array is (places, places). None is unknown."""

    places: Places
    hours: np.ndarray
    km: np.ndarray | None
    scores: np.ndarray | None = None
    roads: Routed | None = None

    def path(self, stops: Sequence[int]) -> np.ndarray | None:
        """The way (n, 2) through some places; None if one of them has no geometry."""
        if self.roads is None:
            return self.places.points[stops] if self.places.located[stops].all() else None
        pairs = zip(stops, stops[1:])
        points = np.vstack([next(self.roads.paths(a, np.array([b]))) for a, b in pairs])
        moves = np.concatenate([[True], (points[1:] != points[:-1]).any(axis=1)])
        return points[moves]


def leg_parameters() -> list[p.Parameter]:
    """A tour goes both ways, so there is no direction of travel to choose."""
    shared = {each.name(): each for each in travel_parameters(by_time=True)}
    del shared[n.TRAVEL_DIRECTION]
    shared[n.MATRIX_FROM].setDescription(tr("Cost table: id of the place left"))
    shared[n.MATRIX_TO].setDescription(tr("Cost table: id of the place reached"))
    shared[n.MATRIX_COST].setDescription(tr("Cost table: time or distance"))
    return [
        shared.pop(n.NETWORK),
        shared.pop(n.SPEED),
        *p.advanced(
            p.explained(
                p.field(n.ROAD_SCORE_FIELD, tr("Roads: score field"), n.NETWORK),
                tr("A leg's score is the mean along its roads, weighted by length."),
            ),
            *shared.values(),
            p.field(n.MATRIX_SCORE, tr("Cost table: score of the leg"), n.MATRIX),
            p.field(n.MATRIX_KM, tr("Cost table: length of the leg (km)"), n.MATRIX),
        ),
    ]


def read_legs(
    request: LegsRequest, places: Places, plane: Plane, reader: LayerReader, progress: Progress
) -> Legs:
    _check_layers(request)
    travel = request.travel.needing(UnitNeed.TIME)
    if travel.network is None:  # direct legs are measured in kilometers first
        travel = replace(travel, network_cost=NetworkCost.KILOMETERS)
    costs = read_travel(travel, places, places, plane, reader, part(progress, 0, 0.2))
    if isinstance(costs.roads, Roads) and costs.road_table is not None:
        stage = part(progress, 0.2, 1)
        return _by_road(places, costs.roads, costs.road_table, request.road_score_field, stage)
    matrix = costs.travel.costs(np.arange(len(places)))
    if isinstance(costs.roads, Friction):
        km = np.array([costs.roads.km_from(row) for row in range(len(places))])
        return Legs(places, matrix / 60, km, roads=costs.roads)
    if costs.cost_table is not None:
        return _by_table(request, places, costs.cost_table)
    return Legs(places, matrix / travel.speed, matrix)


def _check_layers(request: LegsRequest) -> None:
    for name, field, layer, source in (
        (n.ROAD_SCORE_FIELD, request.road_score_field, n.NETWORK, request.travel.network),
        (n.MATRIX_SCORE, request.matrix_score, n.MATRIX, request.travel.matrix),
        (n.MATRIX_KM, request.matrix_km, n.MATRIX, request.travel.matrix),
    ):
        if field and source is None:
            problem = tr(
                "{name} is a field of {layer}, which is not given. Give it, or clear {name}."
            )
            raise InputError(problem.format(name=name, layer=layer))


def _by_table(request: LegsRequest, places: Places, table: CostTable) -> Legs:
    log, speed = table.table.reading.log, request.travel.speed
    km = table.matrix(request.matrix_km) if request.matrix_km else None
    scores = table.matrix(request.matrix_score) if request.matrix_score else None
    if table.unit == "km":
        note = tr("The table has distances, which are traveled at SPEED: {speed} km/h.")
        log.info(note.format(speed=figure(speed)))
        return Legs(places, table.costs / speed, table.costs if km is None else km, scores)
    if speed != TravelRequest().speed:
        note = tr("No effect from SPEED on a table of times. If it has distances, set MATRIX_UNIT.")
        log.warn(note)
    if request.max_day_km is not None and km is None:
        raise InputError(tr("With a table of times, MAX_DAY_KM needs the lengths. Set MATRIX_KM."))
    return Legs(places, table.costs / 60, km, scores)


def _by_road(places: Places, roads: Roads, table: Table, name: str, progress: Progress) -> Legs:
    """`name` is the field of the roads' scores, if any."""
    network = roads.network
    rates = np.zeros((len(table), 3))  # for each km of road: km, hours and score
    rates[:, 0], rates[network.feature, 1] = 1, 1 / network.speed
    rates[:, 2] = table.numbers(name) if name else 0
    km, hours, scores = sums = np.zeros((3, len(places), len(places)))
    linked = np.empty((len(places), len(places)), dtype=bool)
    for row in range(len(places)):
        progress(row / len(places))
        along, linked[row] = roads.sums_along(row, rates)
        sums[:, row] = along.T
    scores /= np.maximum(km, 1e-12)
    spots = places.points.round(3) @ [1, 1j]
    off_road = (roads.centers.meters[:, None] + roads.places.meters) / 1000
    off_road[spots[:, None] == spots] = 0
    hours = np.where(linked, hours + off_road / roads.speed, np.inf)
    return Legs(places, hours, km + off_road, scores if name else None, roads)
