"""Travel along the shortest or quickest roads."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from ..stop import Progress, silent
from .base import Travel
from .network import BACKWARD, FORWARD, Network
from .snapping import SegmentIndex

#: The most numbers in one block of shortest paths, which bounds both memory and the wait to cancel.
_BLOCK = 1_000_000

#: Rows of costs are kept only when no more than this many are asked for at once.
_KEPT_CENTERS = 64

#: Where two-way reach covers this much of the main piece, the rest is taken for one-way stubs.
_MOSTLY = 0.9


@dataclass(frozen=True, eq=False)
class Attached:
    """Places, and where they join the roads."""

    points: np.ndarray  # (places, 2)
    vertex: np.ndarray  # (places,); -1 where no road is near enough
    meters: np.ndarray  # (places,) straight to the road


@dataclass(frozen=True, eq=False)
class Snapped:
    """For a diagnosis: rows of the places that did not simply join the nearest road."""

    moved: np.ndarray  # passed over a nearer fragment
    cut_off: np.ndarray  # on a fragment, for lack of the main network nearby
    too_far: np.ndarray
    to_main: np.ndarray  # (places,) meters


def attach(
    network: Network, points: np.ndarray, max_snap: float, progress: Progress = silent
) -> tuple[Network, Attached, Snapped]:
    """Join places (n, 2) to the nearest point of the main network, or else of any road."""
    main, strong = (network.largest(network.pieces(both_ways)) for both_ways in (False, True))
    if network.lengths[strong].sum() >= _MOSTLY * network.lengths[main].sum():
        main = strong
    found = nearest = SegmentIndex(network, network.segments[main]).nearest(points, progress)
    if not main.all():
        nearest = SegmentIndex(network, network.segments).nearest(points, progress)
    away = found[2] > max_snap
    segments, shares, meters = (np.where(away, b, a) for a, b in zip(found, nearest))
    network, vertices = network.split(segments, shares)
    masks = ~away & (nearest[2] + 1 < meters), away & (meters <= max_snap), meters > max_snap
    moved, cut_off, too_far = map(np.flatnonzero, masks)
    vertices[too_far] = -1
    return network, Attached(points, vertices, meters), Snapped(moved, cut_off, too_far, found[2])


class Roads(Travel):
    """Kilometers, or minutes if `by_time`, with the straight way to and from the road included.

    That way is traveled at `speed`. Travel is from the center, unless it is `inbound`.
    """

    connected = False
    block = 10**9
    sampling = 2

    def __init__(
        self,
        network: Network,
        centers: Attached,
        places: Attached,
        speed: float,
        by_time: bool,
        inbound: bool,
    ) -> None:
        self.network = network
        self.centers = centers
        self.places = places
        self.speed = speed
        self.by_time = by_time
        self.inbound = inbound
        self.shape = len(centers.points), len(places.points)
        self.points = centers.points, places.points
        self._build()
        self._rows: dict[int, np.ndarray] = {}
        self._access = [
            np.where(each.vertex >= 0, each.meters / 1000 * (60 / speed if by_time else 1), np.inf)
            for each in (centers, places)
        ]
        self._nodes = [self._node_of[each.vertex].clip(0) for each in (centers, places)]
        # A center and a place on one spot need no road. Complex numbers compare x and y at once.
        spots = np.unique(np.vstack(self.points).round(3) @ [1, 1j], return_inverse=True)[1]
        self._spots = np.split(spots, self.shape[:1])

    def _build(self) -> None:
        """A graph of junctions and attachments alone: a bend needs no node."""
        network = self.network
        kept = np.bincount(network.node)[network.node] > 1
        kept[np.concatenate([network.ends, self.centers.vertex, self.places.vertex])] = True
        stops = np.flatnonzero(kept)
        self._node_of = np.full(len(kept), -1)
        self._node_of[stops] = np.unique(network.node[stops], return_inverse=True)[1]
        runs = np.column_stack([stops[:-1], stops[1:]])[np.diff(network.line[stops]) == 0]
        way = network.direction[network.line[runs[:, 0]]] * (-1 if self.inbound else 1)
        runs = np.vstack([runs[way != BACKWARD], runs[way != FORWARD, ::-1]])
        cost = np.abs(np.diff(network.along[runs], axis=1)[:, 0]) / 1000
        if self.by_time:
            cost *= 60 / network.speed[network.line[runs[:, 0]]]
        self.size = int(self._node_of.max()) + 1
        keys = self._node_of[runs] @ np.array([self.size, 1], dtype=np.int64)
        order = np.argsort(cost, kind="stable")
        self._keys, cheapest = np.unique(keys[order], return_index=True)
        self._runs = runs[order[cheapest]]
        cost = cost[order[cheapest]]
        start, end = (each.astype(np.int32) for each in np.divmod(self._keys, self.size))
        self._graph = csr_matrix((cost.clip(1e-15), (start, end)), (self.size, self.size))
        self._reverse = self._graph.T.tocsr()

    def costs(self, centers: np.ndarray, places: np.ndarray | None = None) -> np.ndarray:
        if places is not None:
            return self.costs_within(centers, places, np.inf)
        if not 0 < len(centers) <= _KEPT_CENTERS:
            return self.costs_within(centers, np.arange(self.shape[1]), np.inf)
        return np.array([self._row(center) for center in centers.tolist()])

    def _row(self, center: int) -> np.ndarray:
        """Plans share most of their centers, so the latest rows are kept."""
        row = self._rows.get(center)
        if row is None:
            if len(self._rows) * self.shape[1] > 20 * _BLOCK:
                self._rows.clear()
            places = np.arange(self.shape[1])
            row = self._rows[center] = self.costs_within(np.array([center]), places, np.inf)[0]
        return row

    def costs_within(
        self, centers: np.ndarray, places: np.ndarray, limit: float, progress: Progress = silent
    ) -> np.ndarray:
        result = np.empty((len(centers), len(places)))
        view = result
        graph = self._graph
        sources, targets = self._nodes[0][centers], self._nodes[1][places]
        if len(places) < len(centers):  # searching back from the places is less work
            view = result.T
            graph = self._reverse
            sources, targets = targets, sources
        step = max(1, _BLOCK // max(self.size, len(targets)))
        for start in range(0, len(sources), step):
            progress(start / len(sources))
            distinct, same = np.unique(sources[start : start + step], return_inverse=True)
            to_nodes = dijkstra(graph, indices=distinct, limit=limit)
            view[start : start + step] = to_nodes[:, targets][same]
        result += self._access[0][centers, None]
        result += self._access[1][places]
        result[self._spots[0][centers, None] == self._spots[1][places]] = 0
        return result

    def _tree(self, center: int) -> tuple[np.ndarray, np.ndarray]:
        """For each node, the one before it on the way from a center, and the run between them."""
        before = dijkstra(self._graph, indices=self._nodes[0][center], return_predecessors=True)[1]
        keys = before.astype(np.int64) * self.size + np.arange(self.size)
        return before, self._runs[np.searchsorted(self._keys, keys) % len(self._keys)]

    def paths(self, center: int, places: np.ndarray) -> Iterator[np.ndarray]:
        """The way from a center to each place that it reaches, as points (n, 2)."""
        before, runs = (each.tolist() for each in self._tree(center))
        for place in places:
            ends = self.places.points[place], self.centers.points[center]
            if self._spots[0][center] == self._spots[1][place]:
                yield np.array(ends)
                continue
            vertices = [self.places.vertex[place]]
            node = self._nodes[1][place]
            while before[node] >= 0:
                start, end = runs[node]
                vertices += (
                    range(end - 1, start - 1, -1) if start < end else range(end + 1, start + 1)
                )
                node = before[node]
            yield np.vstack([ends[0], self.network.points[vertices], ends[1]])[::-1]

    def sums_along(self, center: int, rates: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Over the roads from a center, kilometers times `rates` (features, n): (places, n).

        Also whether each place is reached at all: (places,).
        The straight ways to the road, `centers.meters` and `places.meters`, are not included.
        """
        network = self.network
        before, runs = self._tree(center)
        km = np.abs(np.diff(network.along[runs], axis=1)) / 1000 * (before >= 0)[:, None]
        total = km * rates[network.feature[network.line[runs[:, 0]]]]
        above = np.where(before >= 0, before, np.arange(self.size))
        while (above[above] != above).any():  # each turn doubles how far up the tree a sum reaches
            total = total + total[above]
            above = above[above]
        elsewhere = self._spots[0][center] != self._spots[1]
        reached = above[self._nodes[1]] == self._nodes[0][center]
        reached &= (self.places.vertex >= 0) & (self.centers.vertex[center] >= 0)
        return total[self._nodes[1]] * elsewhere[:, None], reached | ~elsewhere
