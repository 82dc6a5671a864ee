"""Roads cut where something closes them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from shapely.geometry import LineString, Point
from shapely.prepared import prep

from ...geometry.shapes import Shape
from ...stop import Progress, silent
from .network import Network
from .snapping import SegmentIndex

#: A barrier closes what is this near it, in meters.
_MARGIN = 0.25

#: A point is seldom put right on a line, so it stands on the nearest road within this many meters.
POINT_REACH = 15


def cut_by(
    network: Network, barriers: Sequence[Shape], progress: Progress = silent
) -> tuple[Network | None, list[int]]:
    """The network without what the barriers touch, if any is left, and those that touch nothing."""
    index = SegmentIndex(network, network.segments)
    closed: list[tuple[int, float, float]] = []
    idle = []
    for number, barrier in enumerate(barriers):
        progress(0)
        count = len(closed)
        for part in getattr(barrier, "geoms", [barrier]):
            closed += _closed_by(network, index, _on_road(network, index, part), progress)
        if len(closed) == count:
            idle.append(number)
    if not closed:
        return network, idle
    segments, starts, ends = map(np.array, zip(*closed))
    network, vertices = network.split(np.tile(segments, 2), np.append(starts, ends))
    first, last = (np.bincount(v, minlength=len(network.line)) for v in np.split(vertices, 2))
    left = network.segments[(first - last).cumsum()[network.segments] == 0]
    return network.keeping(left) if len(left) else None, idle


def _on_road(network: Network, index: SegmentIndex, barrier: Shape) -> Shape:
    if barrier.geom_type != "Point":
        return barrier
    segment, share, meters = index.nearest(np.asarray(barrier.coords)[:, :2])
    return Point(*network.points_at(segment, share)[0]) if meters[0] <= POINT_REACH else barrier


def _closed_by(
    network: Network, index: SegmentIndex, barrier: Shape, progress: Progress
) -> Iterator[tuple[int, float, float]]:
    """Segments, each with two shares of its length between which it is closed."""
    area = barrier.buffer(_MARGIN, 2)
    prepared = prep(area)
    for segment in index.near_box(area.bounds).tolist():
        progress(0)
        ends = network.points[segment : segment + 2]
        road = LineString(ends)
        if prepared.contains(road):
            yield segment, 0.0, 1.0
        elif prepared.intersects(road):
            inside = road.intersection(area)
            for part in getattr(inside, "geoms", [inside]):
                if part.length > 0:
                    shares = np.hypot(*(np.asarray(part.coords) - ends[0]).T) / road.length
                    yield segment, shares.min(), min(shares.max(), 1.0)
