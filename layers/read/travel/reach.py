"""How far places are from the roads or pixels that they join."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ....core.errors import InputError
from ....core.messages import examples, figure, tr
from ....core.travel.roads import Roads
from ....core.travel.routed import Attached, Routed
from ...log import Log
from ..places import Places

#: A center farther than this from a road, in meters, would need one built.
_OFF_ROAD = 500


def both_sides(
    centers: Places, demand: Places
) -> tuple[np.ndarray, list[object], tuple[slice, slice]]:
    """The points and ids of centers and places, and the rows of each side. They may share rows."""
    count = len(centers)
    if count >= len(demand) and np.array_equal(centers.points[: len(demand)], demand.points):
        ids = [*demand.table.ids, *centers.table.ids[len(demand) :]]
        return centers.points, ids, (np.s_[:], np.s_[: len(demand)])
    points = np.vstack([centers.points, demand.points])
    return points, [*centers.table.ids, *demand.table.ids], (np.s_[:count], np.s_[count:])


def check_reach(
    attached: Attached, ids: Sequence[object], if_all: str, if_some: str, log: Log
) -> None:
    """Of places that join nothing. One text has `{meters}`, the other `{ids}` and `{snap}`."""
    rows = np.flatnonzero(attached.part < 0)
    if len(rows) == len(attached):
        raise InputError(if_all.format(meters=figure(attached.meters.min().round())).strip())
    if len(rows):
        listed = examples(dict.fromkeys(ids[row] for row in rows))
        log.warn(if_some.format(ids=listed, snap=rounded_up(attached.meters[rows].max())))


def rounded_up(meters: float) -> str:
    return figure(100 * np.ceil(meters / 100))


def tell_off_road(travel: Routed | None, new_centers: Mapping[int, str], log: Log) -> None:
    """`new_centers` has the name of each, by its index."""
    if not isinstance(travel, Roads):
        return
    meters = travel.centers.meters
    far = [
        f"{name} ({figure(meters[center].round())} m)"
        for center, name in new_centers.items()
        if meters[center] > _OFF_ROAD
    ]
    if far:
        note = tr(
            "These new centers are far from any road: {names}. If a center needs one, give "
            "CANDIDATES that are on the roads."
        )
        log.warn(note.format(names=examples(far)))
