"""Travel over a raster of minutes for each meter, for people who walk off the roads."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from .paths.graph import Graph, Terminals, Tree
from .paths.links import Links
from .routed import Attached, Routed, without_repeats
from .surface import Surface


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
        return self.surface.straight_trips(self.centers.taken(centers), self.places.taken(places))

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
