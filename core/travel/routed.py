"""What travel by road and travel over a raster share: each trip is a shortest path."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..stop import Progress, silent
from .base import Travel
from .paths.graph import Graph, Terminals
from .paths.links import TICKS, Links, matches

#: Rows of costs are kept only when no more than this many are asked for at once.
_KEPT_CENTERS = 64

#: The most numbers in the rows that are kept.
_KEPT_COSTS = 20_000_000


@dataclass(frozen=True, eq=False)
class Attached:
    """Places, and where they join the roads or the raster."""

    points: np.ndarray  # (places, 2)
    part: np.ndarray  # (places,): a segment or a pixel; -1 where none is near enough
    share: np.ndarray  # (places,) of the way along a segment
    meters: np.ndarray  # (places,) straight to there

    def __len__(self) -> int:
        return len(self.points)

    def taken(self, rows: np.ndarray | slice) -> Attached:
        return Attached(self.points[rows], self.part[rows], self.share[rows], self.meters[rows])

    def followed_by(self, more: Attached) -> Attached:
        return Attached.of_array(np.vstack([self.as_array(), more.as_array()]))

    def as_array(self) -> np.ndarray:
        return np.column_stack([self.points, self.part, self.share, self.meters])

    @classmethod
    def of_array(cls, values: np.ndarray) -> Attached:
        rows = values.reshape(-1, 5)
        return cls(rows[:, :2], rows[:, 2].astype(int), rows[:, 3], rows[:, 4])

    @cached_property
    def spots(self) -> np.ndarray:
        """(places,): equal for places within a millimeter. Complex numbers hold both x and y."""
        return self.points.round(3) @ [1, 1j]


class Routed(Travel):
    """Costs are kilometers, or minutes if `by_time`."""

    connected = False
    block = 10**9
    sampling = 2
    by_time = True

    def __init__(self, centers: Attached, places: Attached) -> None:
        self.centers = centers
        self.places = places
        self.shape = len(centers), len(places)
        self.points = centers.points, places.points
        self._rows: dict[int, np.ndarray] = {}

    @property
    @abstractmethod
    def graph(self) -> Graph: ...

    @property
    def size(self) -> int:
        """The vertices that one search may visit."""
        return self.graph.size

    @abstractmethod
    def attach(self, points: np.ndarray) -> Attached:
        """Join points (n, 2) of the plane, by the rules that the centers and places were."""

    @abstractmethod
    def between(self, centers: Attached, places: Attached) -> Routed:
        """The same travel between other places."""

    @abstractmethod
    def paths(self, center: int, places: np.ndarray) -> Iterator[np.ndarray]:
        """The way from a center to each place that it reaches, as points (n, 2)."""

    @abstractmethod
    def arrays(self) -> dict[str, np.ndarray]:
        """All that the costs depend on, as numbers."""

    @abstractmethod
    def _departures(self, centers: np.ndarray) -> Terminals: ...

    @abstractmethod
    def _arrivals(self, places: np.ndarray) -> Terminals: ...

    @abstractmethod
    def _nearby(self, centers: np.ndarray, places: np.ndarray) -> Links:
        """The trips that pass no vertex, from a row of `centers` to a row of `places`."""

    def with_centers(self, points: np.ndarray) -> Routed:
        """The same travel with further centers, at points (n, 2) of the plane, after the others.

        One that is too far from any road or passable pixel reaches nothing. The graph is shared,
        so the costs of each new center take one search.
        """
        added = self.attach(np.asarray(points, dtype=float).reshape(-1, 2))
        result = self.between(self.centers.followed_by(added), self.places)
        result._rows = dict(self._rows)
        if len(added) == 1:  # as in an edit, which need not join all the other centers again
            result._rows[len(self.centers)] = self.between(added, self.places).costs(np.arange(1))[
                0
            ]
        return result

    def costs(self, centers: np.ndarray, places: np.ndarray | None = None) -> np.ndarray:
        centers = np.asarray(centers, dtype=int)
        if places is not None:
            return self.costs_within(centers, places, np.inf)
        places = np.arange(self.shape[1])
        if not 0 < len(centers) <= _KEPT_CENTERS:
            return self.costs_within(centers, places, np.inf)
        # Plans share most of their centers, so the latest rows are kept.
        rows = {center: self._rows.get(center) for center in centers.tolist()}
        if missing := [center for center, row in rows.items() if row is None]:
            found = dict(zip(missing, self.costs_within(np.array(missing), places, np.inf)))
            has_room = len(self._rows) * len(places) <= _KEPT_COSTS
            self._rows = {**self._rows, **found} if has_room else found
            rows.update(found)
        return np.array([rows[center] for center in centers.tolist()])

    def costs_within(
        self, centers: np.ndarray, places: np.ndarray, limit: float, progress: Progress = silent
    ) -> np.ndarray:
        """Every cost above `limit` is infinite."""
        return self._searched(centers, np.arange(len(centers)), places, limit, progress)

    def least_costs(self, centers: np.ndarray, group: np.ndarray, places: np.ndarray) -> np.ndarray:
        """One search serves a whole group."""
        return self._searched(centers, group, places, np.inf, silent)

    def _searched(
        self,
        centers: np.ndarray,
        group: np.ndarray,
        places: np.ndarray,
        limit: float,
        progress: Progress,
    ) -> np.ndarray:
        own = self._departures(centers).links
        sources = Terminals(own._replace(tail=group[own.tail]), group.max(initial=-1) + 1)
        result = self.graph.costs(sources, self._arrivals(places), np.ceil(limit * TICKS), progress)
        nearby = self._nearby(centers, places)
        nearby = nearby._replace(tail=group[nearby.tail])
        nearby = nearby.taken(nearby.cheapest())
        result[nearby.tail, nearby.head] = np.minimum(result[nearby.tail, nearby.head], nearby.cost)
        place, center = matches(self.places.spots[places], self.centers.spots[centers])
        result[group[center], place] = 0
        result /= TICKS
        if limit < np.inf:
            result[result > limit] = np.inf
        return result


def without_repeats(path: np.ndarray) -> np.ndarray:
    """Points (n, 2) with none twice in a row, but never fewer than two."""
    moves = np.append(True, (np.abs(np.diff(path, axis=0)) > 1e-7).any(axis=1))
    return path[moves] if moves.sum() > 1 else path[[0, -1]]
