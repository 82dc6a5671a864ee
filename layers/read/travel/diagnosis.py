"""What a user needs to hear about a network: its pieces, and the gaps that force detours."""

from __future__ import annotations

import math

import numpy as np

from ....core.messages import examples, figure, tr, with_local_marks
from ....core.stop import Progress
from ....core.travel.streets import gaps
from ....core.travel.streets.junctions import split_crossings
from ....core.travel.streets.network import AFLOAT, Network
from ...geo.plane import Plane
from ...log import Log
from .request import TravelRequest

#: A network with this much of its length connected is whole.
_WHOLE = 0.99

#: A tolerance of more meters than this is likely to join what does not meet.
_WIDE = 25

#: OpenStreetMap's ways are joined by their mappers. Loose pieces lie along the edge of any extract,
#: and a gap wider than this many meters is more often a wall than a slip.
_WHOLE_IN_OSM = 0.9
_SLIP_IN_OSM = 1.0


def diagnose(
    request: TravelRequest,
    network: Network,
    islands: np.ndarray,
    is_osm: bool,
    plane: Plane,
    log: Log,
    progress: Progress,
) -> str:
    """Tell how well the roads are connected, and return the warning if they are in pieces."""
    ashore = network.level[network.line[network.segments]] != AFLOAT
    share = network.lengths[islands >= 0].sum() / max(network.lengths[ashore].sum(), 1e-9)
    if islands.max() > 0:
        note = tr("The roads form {count} networks that lie apart. A place uses the nearest.")
        log.info(note.format(count=islands.max() + 1))
    found = gaps.find_gaps(network, gaps.SERIOUS, progress=progress)
    advice = ""
    if share >= (_WHOLE_IN_OSM if is_osm else _WHOLE) or not ashore.any():
        log.info(tr("{share} % of the road length is connected.").format(share=_percent(share)))
    else:
        advice = _in_pieces(request, network, found, progress)
        log.warn(advice)
    if len(found.meters) and not advice:
        tell = log.info if is_osm and found.meters.min() > _SLIP_IN_OSM else log.warn
        tell(_about_gaps(found, plane))
    return advice


def _in_pieces(
    request: TravelRequest, network: Network, found: gaps.Gaps, progress: Progress
) -> str:
    shares = gaps.connected_shares(network, progress)
    text = tr("The roads are in pieces: only {share} % of their length is connected.")
    hints = []
    if tolerance := gaps.least_helpful(shares):
        tolerance = max(tolerance, _tolerance_for(found))
        hint = tr("A JOIN_TOLERANCE of {meters:g} m would connect {share} %.")
        hints.append(hint.format(meters=tolerance, share=_percent(shares[tolerance])))
    if not request.split_crossings and (shares[tolerance] < _WHOLE or tolerance > _WIDE):
        crossed = split_crossings(network, progress).connected_share()
        narrow = max(share for meters, share in shares.items() if meters <= min(tolerance, _WIDE))
        if crossed > narrow + gaps.WORTHWHILE:
            hint = tr("Lines cross without meeting: SPLIT_CROSSINGS would connect {share} %.")
            hints.append(hint.format(share=_percent(crossed)))
    hints = hints or [tr("A larger JOIN_TOLERANCE would hardly help: the pieces lie apart.")]
    return " ".join([text.format(share=_percent(shares[0])), *hints])


def _tolerance_for(found: gaps.Gaps) -> float:
    """The least that closes all the gaps."""
    return min(each for each in (0, *gaps.LADDER) if each >= found.meters.max(initial=0))


def _about_gaps(found: gaps.Gaps, plane: Plane) -> str:
    spots = plane.points_out(found.points[:3])
    decimals = 5 if plane.crs.isGeographic() else 0
    note = tr(
        "{count} road end(s) stop just short of another road, and force a long detour, as at "
        "{spots}. A JOIN_TOLERANCE of {meters:g} m would close these gaps. “Prepare roads” shows "
        "them."
    )
    return note.format(
        count=figure(len(found.meters)),
        spots=examples(f"({x:.{decimals}f} {y:.{decimals}f})" for x, y in spots),
        meters=_tolerance_for(found),
    )


def _percent(share: float) -> str:
    """Rounded down, so that 100 means all."""
    return with_local_marks(f"{math.floor(1000 * share + 1e-6) / 10:g}")
