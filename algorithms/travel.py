"""The travel parameters that the algorithms share, and the costs that they describe."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..core.errors import InputError
from ..core.messages import tr
from ..core.travel.base import Travel
from ..core.travel.direct import GreatCircle, manhattan, straight_line
from ..layers.ground import Ground
from ..layers.places import Places
from . import parameters as p
from .job import Job

STRAIGHT, MANHATTAN = 0, 1


@dataclass(frozen=True, eq=False)
class Transport:
    travel: Travel
    #: "km", "min", or empty for a cost table's own unit.
    unit: str
    #: STRAIGHT or MANHATTAN where costs follow from coordinates in the plane.
    metric: int | None = None


def travel_parameters(metric: int = STRAIGHT) -> list[p.Parameter]:
    options = [tr("Straight line"), tr("Manhattan (along the two axes)")]
    return [p.choice("METRIC", tr("Travel"), options, metric)]


def read_transport(job: Job, centers: Places, demand: Places, ground: Ground) -> Transport:
    metric = job.choice("METRIC")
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
