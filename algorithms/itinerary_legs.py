"""The time, length and score of the leg between every two places of an itinerary."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..core.errors import InputError
from ..core.messages import tr
from ..core.stop import Progress, part
from ..core.travel.roads import Roads
from ..layers.cost_table import CostTable, cost_field
from ..layers.ground import Ground
from ..layers.places import Places
from ..layers.table import Table
from . import parameters as p
from .job import Job
from .travel import read_transport, travel_parameters

#: The layer that each of these fields belongs to.
_LAYER_OF = {"ROAD_SCORE_FIELD": "NETWORK", "MATRIX_SCORE": "MATRIX", "MATRIX_KM": "MATRIX"}


@dataclass(frozen=True, eq=False)
class Legs:
    """Each array is (places, places). None is unknown."""

    places: Places
    hours: np.ndarray
    km: np.ndarray | None
    scores: np.ndarray | None = None
    roads: Roads | None = None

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
    del shared["TRAVEL_DIRECTION"]
    shared["MATRIX_FROM"].setDescription(tr("Cost table: id of the place left"))
    shared["MATRIX_TO"].setDescription(tr("Cost table: id of the place reached"))
    shared["MATRIX_COST"].setDescription(tr("Cost table: minutes"))
    return [
        shared.pop("NETWORK"),
        shared.pop("SPEED"),
        *p.advanced(
            p.explained(
                p.field("ROAD_SCORE_FIELD", tr("Roads: score field"), "NETWORK"),
                tr("A leg's score is the mean along its roads, weighted by length."),
            ),
            *shared.values(),
            p.field("MATRIX_SCORE", tr("Cost table: score of the leg"), "MATRIX"),
            p.field("MATRIX_KM", tr("Cost table: length of the leg (km)"), "MATRIX"),
        ),
    ]


def read_legs(job: Job, places: Places, ground: Ground, progress: Progress) -> Legs:
    for name, layer in _LAYER_OF.items():
        if job.given(name) and not job.given(layer):
            problem = tr(
                "{name} is a field of {layer}, which is not given. Give it, or clear {name}."
            )
            raise InputError(problem.format(name=name, layer=layer))
    transport = read_transport(job, places, places, ground, part(progress, 0, 0.5), for_tours=True)
    costs = transport.travel.costs(np.arange(len(places)))
    if transport.cost_table is not None:
        return _by_table(job, places, costs, transport.cost_table)
    if transport.roads is not None and transport.road_table is not None:
        roads, table = transport.roads, transport.road_table
        return _by_road(job, places, np.isfinite(costs), roads, table, part(progress, 0.5, 1))
    return Legs(places, costs / job.number("SPEED"), costs)


def _by_table(job: Job, places: Places, minutes: np.ndarray, costs: CostTable) -> Legs:
    name = cost_field(costs.table, job.text("MATRIX_COST"))
    if not job.given("MATRIX_COST") and name.lower().startswith("dist"):
        problem = tr("this looks like a distance. Set MATRIX_COST to a field of minutes.")
        raise costs.table.error(name, problem)
    if job.given("MAX_DAY_KM") and not job.given("MATRIX_KM"):
        raise InputError(tr("With a cost table, MAX_DAY_KM needs the lengths. Set MATRIX_KM."))

    def optional(parameter: str) -> np.ndarray | None:
        if not job.given(parameter):
            return None
        # Only a pair that cannot be traveled, or a place to itself, may go without a value.
        origins, destinations = np.divmod(costs.pairs, len(places))
        used = np.isfinite(minutes.flat[costs.pairs]) & (origins != destinations)
        needed = np.isin(np.arange(len(costs.table)), costs.rows[used])
        costs.table.numbers(job.text(parameter), needed=needed)
        return costs.matrix(job.text(parameter), 0.0)

    return Legs(places, minutes / 60, optional("MATRIX_KM"), optional("MATRIX_SCORE"))


def _by_road(
    job: Job, places: Places, linked: np.ndarray, roads: Roads, table: Table, progress: Progress
) -> Legs:
    name, network = job.text("ROAD_SCORE_FIELD"), roads.network
    rates = np.zeros((len(table), 3))  # for each km of road: km, hours and score
    rates[:, 0], rates[network.feature, 1] = 1, 1 / network.speed
    rates[:, 2] = table.numbers(name) if name else 0
    km, hours, scores = sums = np.zeros((3, len(places), len(places)))
    for row in range(len(places)):
        progress(row / len(places))
        sums[:, row] = roads.sums_along(row, rates).T
    scores /= np.maximum(km, 1e-12)
    spots = places.points.round(3) @ [1, 1j]
    off_road = (roads.centers.meters[:, None] + roads.places.meters) / 1000
    off_road[spots[:, None] == spots] = 0
    hours = np.where(linked, hours + off_road / roads.speed, np.inf)
    return Legs(places, hours, km + off_road, scores if name else None, roads)
