"""From a layer of roads to routes, with what a user needs to hear about them."""

from __future__ import annotations

import math
import re

import numpy as np

from ....core.errors import InputError
from ....core.messages import examples, figure, tr, with_local_marks
from ....core.stop import Progress
from ....core.travel.network import BOTH, Network
from ....core.travel.roads import Attached, Roads, attach
from ....core.travel.snapping import close_gaps, helpful_tolerance
from ...geo.plane import Plane
from ...log import Log
from ..places import Places
from ..table import Table
from .network import directions, read_network, speeds
from .request import TravelDirection, TravelRequest


def read_roads(
    request: TravelRequest,
    table: Table,
    centers: Places,
    demand: Places,
    plane: Plane,
    progress: Progress,
) -> Roads:
    log = table.reading.log
    drawn = read_network(table, plane, _directions(request, table), _speeds(request, table))
    network = close_gaps(drawn, request.join_tolerance, progress)
    advice = _diagnose(drawn, network.connected_share(), request.join_tolerance, log, progress)
    points = np.vstack([centers.points, demand.points])
    network, attached, snapped = attach(network, points, request.max_snap, progress)
    ids = [*centers.table.ids, *demand.table.ids]

    def tell(rows: np.ndarray, text: str, meters: np.ndarray = snapped.to_main) -> None:
        if len(rows):
            needed = figure(100 * math.ceil(meters[rows].max() / 100))
            log.warn(
                text.format(ids=examples(dict.fromkeys(ids[row] for row in rows)), snap=needed)
            )

    if len(snapped.too_far) == len(points):
        problem = tr(
            "No place is within MAX_SNAP of a road: the nearest is {meters} m away. "
            "Check the CRS of the layers, or raise MAX_SNAP. {advice}"
        )
        raise InputError(problem.format(meters=figure(round(attached.meters.min())), advice=advice))
    tell(
        snapped.too_far,
        tr(
            "Unreachable, being farther than MAX_SNAP from any road: {ids}. {snap} m "
            "would reach them."
        ),
        attached.meters,
    )
    tell(
        snapped.cut_off,
        tr(
            "Cut off, on roads that do not join the main network: {ids}. It is within "
            "{snap} m of them."
        ),
    )
    tell(snapped.moved, tr("Attached to the main network, although a stray road is nearer: {ids}."))
    sides = [
        Attached(attached.points[rows], attached.vertex[rows], attached.meters[rows])
        for rows in (np.s_[: len(centers)], np.s_[len(centers) :])
    ]
    inbound = request.travel_direction == TravelDirection.TO_CENTER
    return Roads(network, sides[0], sides[1], request.speed, request.by_time, inbound)


def _directions(request: TravelRequest, table: Table) -> np.ndarray:
    if request.direction_field:
        forward = re.split("[;,]", request.forward_values)
        backward = re.split("[;,]", request.backward_values)
        return directions(table, request.direction_field, forward, backward)
    if likely := table.find("oneway"):
        note = tr(
            "All roads are taken as two-way. Set DIRECTION_FIELD to “{field}” to heed "
            "one-way streets."
        )
        table.reading.log.info(note.format(field=likely))
    return np.full(len(table), BOTH)


def _speeds(request: TravelRequest, table: Table) -> np.ndarray:
    if request.speed_field:
        return speeds(table, request.speed_field, request.speed)
    return np.full(len(table), float(request.speed))


def _diagnose(drawn: Network, share: float, tolerance: float, log: Log, progress: Progress) -> str:
    """Tell how much of the network is connected, and return the warning if that is too little."""
    if share >= 0.99:
        log.info(tr("{share} % of the road length is connected.").format(share=_percent(share)))
        return ""
    text = tr("The roads are in pieces: only {share} % of their length is connected.")
    hint = tr("A larger JOIN_TOLERANCE would hardly help: the pieces lie apart.")
    if better := helpful_tolerance(drawn, tolerance, progress):
        hint = tr("A JOIN_TOLERANCE of {meters:g} m would connect {share} %.")
        hint = hint.format(meters=better[0], share=_percent(better[1]))
    log.warn(warning := f"{text.format(share=_percent(share))} {hint}")
    return warning


def _percent(share: float) -> str:
    """Rounded down, so that 100 means all."""
    return with_local_marks(f"{math.floor(1000 * share + 1e-6) / 10:g}")
