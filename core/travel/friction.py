"""Travel over a raster of minutes for each meter, for people who walk off the roads."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_matrix
from scipy.spatial import cKDTree

from .paths.graph import Graph, Terminals, Tree
from .paths.links import TICKS, Links, chained, matches
from .routed import Attached, Routed, without_repeats

#: In rows and columns. With the knight's moves, no way is over 2.8 % longer than a straight one.
_MOVES = [
    (down, across) for down in range(-2, 3) for across in range(-2, 3) if np.gcd(down, across) == 1
]
_KINGS_MOVES = [move for move in _MOVES if max(map(abs, move)) == 1]
_BORDER = 2


@dataclass(frozen=True, eq=False)
class Surface:
    """The pixels that can be crossed. Each array is (pixels,)."""

    row: np.ndarray
    column: np.ndarray
    minutes: np.ndarray  # for each meter
    points: np.ndarray  # (pixels, 2): their centers in the plane

    @cached_property
    def _numbers(self) -> np.ndarray:
        """(rows, columns): the number of each pixel, or -1, with a border of those around."""
        numbers = np.full(
            np.add([self.row.max(), self.column.max()], 1 + 2 * _BORDER), -1, np.int32
        )
        numbers[self.row + _BORDER, self.column + _BORDER] = np.arange(len(self.row))
        return numbers

    def _beside(self, pixels: np.ndarray, down: int, across: int) -> np.ndarray:
        rows = self.row[pixels] + _BORDER + down
        return self._numbers[rows, self.column[pixels] + _BORDER + across]

    def moved(self, pixels: np.ndarray, down: int, across: int) -> tuple[np.ndarray, np.ndarray]:
        """Where a move leads from each pixel, or -1, and the mean minutes for each meter of it."""
        reached = self._beside(pixels, down, across)
        rate = (self.minutes[pixels] + self.minutes[reached]) / 2
        if abs(down * across) == 1:  # a barrier that runs corner to corner has no holes
            sides = np.maximum(self._beside(pixels, down, 0), self._beside(pixels, 0, across))
            reached = np.where(sides >= 0, reached, -1)
        elif abs(down * across) == 2:  # a quarter of the way lies in each of four pixels
            first = self._beside(pixels, int(down / 2), int(across / 2))
            second = self._beside(pixels, np.sign(down), np.sign(across))
            reached = np.where(np.minimum(first, second) >= 0, reached, -1)
            rate = rate / 2 + (self.minutes[first] + self.minutes[second]) / 4
        return reached, rate

    @cached_property
    def graph(self) -> Graph:
        pixels = np.arange(len(self.row))
        heads = np.empty((len(pixels), len(_MOVES)), np.int32)
        costs = np.empty(heads.shape)
        for number, move in enumerate(_MOVES):
            heads[:, number], rate = self.moved(pixels, *move)
            meters = np.hypot(*(self.points[heads[:, number]] - self.points).T)
            costs[:, number] = _ticks(meters * rate).clip(1)
        possible = heads >= 0
        starts = np.append(0, possible.sum(axis=1).cumsum()).astype(np.int32)
        matrix = csr_matrix((costs[possible], heads[possible], starts), (len(pixels),) * 2)
        return Graph(matrix, contractible=False)

    @cached_property
    def _tree(self) -> cKDTree:
        return cKDTree(self.points, balanced_tree=False)

    def attach(self, points: np.ndarray, farthest: float) -> Attached:
        """Points (n, 2) in their pixels, or at the nearest that can be crossed."""
        meters, pixels = self._tree.query(points)
        pixels[meters > farthest] = -1
        return Attached(points, pixels, np.zeros(len(points)), meters)

    def terminals(self, places: Attached) -> Terminals:
        """A place reaches its pixel's center, and those around without passing through that."""
        joined = np.flatnonzero(places.part >= 0)
        own = places.part[joined]
        links = [Links(joined, own, _ticks(places.meters[joined] * self.minutes[own]))]
        for move in _KINGS_MOVES:
            other, _ = self.moved(own, *move)
            theirs = np.hypot(*(self.points[other] - self.points[own]).T) / 2
            meters = np.hypot(*(self.points[other] - places.points[joined]).T)
            minutes = theirs * self.minutes[other] + (meters - theirs).clip(0) * self.minutes[own]
            links.append(Links(joined, other, _ticks(minutes)).taken(other >= 0))
        every = chained(links)
        return Terminals(every.taken(np.argsort(every.tail, kind="stable")), len(places))


def _ticks(minutes: np.ndarray) -> np.ndarray:
    return (minutes * TICKS).round()


class Friction(Routed):
    """Minutes, which are the same in both directions.

    A place joins a pixel whose center is within `farthest` meters.
    """

    def __init__(
        self, surface: Surface, centers: Attached, places: Attached, farthest: float
    ) -> None:
        super().__init__(centers, places)
        self.surface = surface
        self.farthest = farthest

    @property
    def graph(self) -> Graph:
        return self.surface.graph

    @property
    def size(self) -> int:
        return len(self.surface.row)

    def attach(self, points: np.ndarray) -> Attached:
        return self.surface.attach(points, self.farthest)

    def between(self, centers: Attached, places: Attached) -> Friction:
        result = Friction(self.surface, centers, places, self.farthest)
        if places is self.places:
            result._ends = self._ends
        return result

    def arrays(self) -> dict[str, np.ndarray]:
        return {
            "row": self.surface.row,
            "column": self.surface.column,
            "minutes": self.surface.minutes,
            "points": self.surface.points,
            "settings": np.array([self.farthest], dtype=float),
            "centers": self.centers.as_array(),
            "places": self.places.as_array(),
        }

    def _departures(self, centers: np.ndarray) -> Terminals:
        return self.surface.terminals(self.centers.taken(centers))

    @cached_property
    def _ends(self) -> Terminals:
        return self.surface.terminals(self.places)

    def _arrivals(self, places: np.ndarray) -> Terminals:
        return self._ends.taken(places)

    def _nearby(self, centers: np.ndarray, places: np.ndarray) -> Links:
        starts = self.centers.taken(centers)
        joined = np.flatnonzero(starts.part >= 0)
        rows, place = matches(starts.part[joined], self.places.part[places])
        center = joined[rows]
        meters = np.hypot(*(starts.points[center] - self.places.points[places[place]]).T)
        return Links(center, place, _ticks(meters * self.surface.minutes[starts.part[center]]))

    def _trips(self, center: int, places: np.ndarray) -> tuple[Tree, np.ndarray]:
        """The paths from a center, and the last pixel on the way to each place; -1 for none."""
        chosen = np.array([center])
        tree = self.graph.tree(self._departures(chosen))
        targets = self._arrivals(places)
        costs, best = tree.arrivals(targets)
        last = np.append(targets.links.head, -1)[best]
        nearby = self._nearby(chosen, places)
        last[nearby.head[nearby.cost <= costs[nearby.head]]] = -1
        return tree, last

    def paths(self, center: int, places: np.ndarray) -> Iterator[np.ndarray]:
        tree, last = self._trips(center, places)
        for place, pixel in zip(places, last.tolist()):
            passed = self.surface.points[tree.path(pixel)]
            ends = self.centers.points[center], self.places.points[place]
            yield without_repeats(np.vstack([ends[0], passed, ends[1]]))

    def km_from(self, center: int) -> np.ndarray:
        """(places,): the length of the quickest way to each."""
        tree, last = self._trips(center, np.arange(self.shape[1]))
        pixels = self.surface.points
        start = self.centers.points[center]
        behind = np.where(tree.before[:, None] >= 0, pixels[tree.before], start)
        meters = tree.sums(np.linalg.norm(pixels - behind, axis=1, keepdims=True))[last, 0]
        final = np.where(last[:, None] >= 0, pixels[last], start)
        return (meters * (last >= 0) + np.hypot(*(self.places.points - final).T)) / 1000
