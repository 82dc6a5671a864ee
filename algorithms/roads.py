"""The NETWORK parameters, and what a user needs to hear about the roads."""

from __future__ import annotations

import math
import re

import numpy as np

from ..core.errors import InputError
from ..core.messages import examples, figure, tr, with_local_marks
from ..core.stop import Progress
from ..core.travel.network import BOTH, Network
from ..core.travel.roads import Attached, Roads, attach
from ..core.travel.snapping import close_gaps, helpful_tolerance
from ..layers.ground import Ground
from ..layers.network import directions, read_network, speeds
from ..layers.places import Places
from ..layers.table import Table
from . import parameters as p
from .job import Job


def road_parameters(by_time: bool) -> list[p.Parameter]:
    ways = [tr("From the center"), tr("To the center")]
    return [
        p.source("NETWORK", tr("Roads"), p.LINES),
        p.choice(
            "NETWORK_COST", tr("Roads: cost"), [tr("Kilometers"), tr("Minutes")], int(by_time)
        ),
        p.explained(
            p.field("DIRECTION_FIELD", tr("Roads: one-way field"), "NETWORK"),
            tr("With it, a roundabout in a field named junction is one-way too."),
        ),
        p.text("FORWARD_VALUES", tr("Roads: values for one-way as drawn"), "yes;true;1;sí;F;FT"),
        p.text("BACKWARD_VALUES", tr("Roads: values for one-way in reverse"), "-1;reverse;T;TF"),
        p.field("SPEED_FIELD", tr("Roads: speed field (km/h, or with a unit)"), "NETWORK"),
        p.number("SPEED", tr("Speed where no other is known (km/h)"), 50, 0.001),
        p.number("JOIN_TOLERANCE", tr("Roads: close gaps up to (m)"), 0, high=5000),
        p.number("MAX_SNAP", tr("Roads: farthest that a place may be from one (m)"), 5000),
        p.choice("TRAVEL_DIRECTION", tr("Roads: direction of travel"), ways),
    ]


def read_roads(
    job: Job, centers: Places, demand: Places, ground: Ground, progress: Progress
) -> tuple[Roads, Table]:
    table, by_time = job.table("NETWORK"), job.choice("NETWORK_COST") == 1
    drawn = read_network(table, ground, _directions(job, table), _speeds(job, table))
    network = close_gaps(drawn, job.number("JOIN_TOLERANCE"), progress)
    advice = _diagnose(job, drawn, network.connected_share(), progress)
    points = np.vstack([centers.points, demand.points])
    network, attached, snapped = attach(network, points, job.number("MAX_SNAP"), progress)
    ids = [*centers.table.ids, *demand.table.ids]

    def tell(rows: np.ndarray, text: str, meters: np.ndarray = snapped.to_main) -> None:
        if len(rows):
            needed = figure(100 * math.ceil(meters[rows].max() / 100))
            job.warn(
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
    inbound = job.choice("TRAVEL_DIRECTION") == 1
    return Roads(network, sides[0], sides[1], job.number("SPEED"), by_time, inbound), table


def _directions(job: Job, table: Table) -> np.ndarray:
    if name := job.text("DIRECTION_FIELD"):
        words = (re.split("[;,]", job.text(f"{way}_VALUES")) for way in ("FORWARD", "BACKWARD"))
        return directions(table, name, *words)
    if likely := table.find("oneway"):
        note = tr(
            "All roads are taken as two-way. Set DIRECTION_FIELD to “{field}” to heed "
            "one-way streets."
        )
        job.info(note.format(field=likely))
    return np.full(len(table), BOTH)


def _speeds(job: Job, table: Table) -> np.ndarray:
    name, default = job.text("SPEED_FIELD"), job.number("SPEED")
    return speeds(table, name, default) if name else np.full(len(table), default)


def _diagnose(job: Job, drawn: Network, share: float, progress: Progress) -> str:
    """Tell how much of the network is connected, and return the warning if that is too little."""
    if share >= 0.99:
        job.info(tr("{share} % of the road length is connected.").format(share=_percent(share)))
        return ""
    text = tr("The roads are in pieces: only {share} % of their length is connected.")
    hint = tr("A larger JOIN_TOLERANCE would hardly help: the pieces lie apart.")
    if better := helpful_tolerance(drawn, job.number("JOIN_TOLERANCE"), progress):
        hint = tr("A JOIN_TOLERANCE of {meters:g} m would connect {share} %.")
        hint = hint.format(meters=better[0], share=_percent(better[1]))
    job.warn(warning := f"{text.format(share=_percent(share))} {hint}")
    return warning


def _percent(share: float) -> str:
    """Rounded down, so that 100 means all."""
    return with_local_marks(f"{math.floor(1000 * share + 1e-6) / 10:g}")
