"""From a network and some places to travel by road."""

from __future__ import annotations

import numpy as np

from ....core.messages import examples, tr
from ....core.stop import Progress
from ....core.travel.roads import Access, Roads
from ....core.travel.routed import Attached
from ....core.travel.streets.arcs import RoadGraph
from ....core.travel.streets.network import BOTH, ISLET, LANDING, NO_LANDING, STRAY
from ...log import Log
from ..places import Places
from .network import PreparedNetwork
from .osm.profiles import PROFILES, WALKING
from .reach import both_sides, check_reach, rounded_up
from .request import TravelDirection, TravelMode, TravelRequest

#: A stray road that is nearer by less than this many meters is not worth a word.
_HARDLY_NEARER = 50


def read_roads(
    request: TravelRequest,
    prepared: PreparedNetwork,
    centers: Places,
    demand: Places,
    log: Log,
    progress: Progress,
) -> Roads:
    inbound = request.travel_direction == TravelDirection.TO_CENTER
    if inbound and (prepared.network.direction == BOTH).all() and not len(prepared.turns):
        reason = tr("no road is one-way. Set TRAVEL_MODE or DIRECTION_FIELD.")
        note = tr("No effect from {names}: {reason}")
        log.warn(note.format(names="TRAVEL_DIRECTION", reason=reason))
    streets = RoadGraph(prepared.network, request.by_time, inbound, prepared.turns, prepared.shores)
    points, ids, sides = both_sides(centers, demand)
    attached = streets.landings.attach(points, request.max_snap, progress)
    nowhere = tr(
        "No place is within MAX_SNAP of a road: the nearest is {meters} m away. "
        "Check the CRS of the layers, or raise MAX_SNAP. {advice}"
    )
    too_far = tr(
        "Unreachable, being farther than MAX_SNAP from any road: {ids}. {snap} m would reach them."
    )
    check_reach(attached, ids, nowhere.replace("{advice}", prepared.advice), too_far, log)
    if len(marooned := streets.landings.marooned(attached)):
        _tell_marooned(request, _listed(ids, marooned), log)
        if not request.serves_all:
            attached.part[marooned] = -1
    _tell_strays(request, streets, attached, ids, log)
    if len(trapped := streets.landings.trapped(attached)):
        note = tr(
            "On one-way roads with no way in from the rest, or none back to it: {ids}. Check the "
            "directions there, or use a wider extract."
        )
        log.warn(note.format(ids=_listed(ids, trapped)))
    access = Access(_access_speed(request), request.max_snap, request.serves_all)
    return Roads(streets, attached.taken(sides[0]), attached.taken(sides[1]), access)


def _access_speed(request: TravelRequest) -> float:
    if request.access_speed is not None:
        return request.access_speed
    if request.travel_mode == TravelMode.FOOT and request.has_own_speed:
        return request.speed
    return WALKING if request.travel_mode in PROFILES else request.speed


def _listed(ids: list[object], rows: np.ndarray) -> str:
    return examples(dict.fromkeys(ids[row] for row in rows))


def _tell_marooned(request: TravelRequest, ids: str, log: Log) -> None:
    if request.serves_all:
        note = tr(
            "On islands with no road or ferry: {ids}. Since every place must be served, they are "
            "counted as if the sea could be walked. Set BEYOND_RADIUS to leave them unserved."
        )
    else:
        note = tr("Unreachable, being on islands with no road or ferry: {ids}.")
    log.warn(note.format(ids=ids))


def _tell_strays(
    request: TravelRequest, streets: RoadGraph, attached: Attached, ids: list[object], log: Log
) -> None:
    landing = np.where(attached.part >= 0, streets.network.landing[attached.part], NO_LANDING)
    is_cut_off = landing == STRAY
    if (landing == LANDING).any() and len(rows := np.flatnonzero(landing == ISLET)):
        main = streets.landings.nearest(attached.points[rows], LANDING)
        piece = streets.network.pieces()[streets.network.node]
        is_apart = piece[main.part] != piece[attached.part[rows]]
        is_cut_off[rows] = is_apart & (main.meters <= request.max_snap)
    if len(rows := np.flatnonzero(is_cut_off)):
        note = tr(
            "Cut off, on roads that do not join the main network: {ids}. It is within "
            "{snap} m of them."
        )
        to_main = streets.landings.nearest(attached.points[rows], LANDING).meters
        log.warn(note.format(ids=_listed(ids, rows), snap=rounded_up(to_main.max())))
    rows = np.flatnonzero((landing >= ISLET) & (attached.meters > _HARDLY_NEARER))
    to_stray = streets.landings.nearest(attached.points[rows], STRAY).meters
    if len(rows := rows[to_stray + _HARDLY_NEARER < attached.meters[rows]]):
        note = tr("Attached to the main network, although a stray road is nearer: {ids}.")
        # With a mode, that way is walked, and so counts for what it is.
        tell = log.info if request.travel_mode in PROFILES else log.warn
        tell(note.format(ids=_listed(ids, rows)))
