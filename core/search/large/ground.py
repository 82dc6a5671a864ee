"""What the bounds without a matrix work on: candidates, places, and the multipliers so far."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...problem import fixed_travel
from ..run import Run
from ..terms import Term
from .multipliers import spread
from .squares import Curve


@dataclass(frozen=True)
class GroundTuning:
    #: Sizes nearer to each other than this ratio share their multipliers.
    size_ratio: float = 1.12


TUNING = GroundTuning()


class Ground:
    """The free candidates, and the places that count in a term, each along its curve.

    A place's *height* is its multiplier for a unit of its rate.
    """

    def __init__(self, run: Run, term: Term, points: tuple[np.ndarray, np.ndarray]) -> None:
        self.run = run
        self.term = term
        self.candidates = Curve(points[0][run.problem.free])
        counted = np.flatnonzero(term.rate)
        self.places = Curve(points[1][counted])
        self.center_ids = run.problem.free[self.candidates.order]
        self.place_ids = counted[self.places.order]
        self.rate = np.abs(term.rate[self.place_ids])
        #: Those that have heights of their own.
        self.sizes = list(_well_apart(run.found.multipliers))
        #: By size: heights (places,) that replace those of the coarse problem.
        self.raised: dict[int, np.ndarray] = {}
        #: (places,): what each costs with no new center.
        self.fallback = np.full(len(counted), np.inf)
        if len(run.problem.fixed):
            self.fallback = self.unit_costs(fixed_travel(run.problem)[self.place_ids])

    @property
    def pairs(self) -> int:
        return len(self.candidates) * len(self.places)

    def heights(self, size: int) -> np.ndarray:
        """(places,)"""
        if size in self.raised:
            return self.raised[size]
        found = self.run.found
        return spread(self.term, found.group, found.multipliers[size])[self.place_ids]

    def unit_costs(self, travel: np.ndarray) -> np.ndarray:
        """What each trip costs for a unit of the place's rate. It may reuse `travel`."""
        problem, objective = self.run.problem, self.term.objective
        beyond = None if problem.serves_all else travel > problem.reach
        if beyond is not None:
            travel[beyond] = 0
        costs = objective.shaped(travel)
        costs = -costs if objective.maximize else costs
        if beyond is not None:
            costs[beyond] = 0 if objective.maximize and not problem.must_serve else np.inf
        return costs


def _well_apart(by_size: dict[int, np.ndarray]) -> Iterator[int]:
    """The multipliers of one size do nearly as well for the sizes just below it."""
    last = np.inf
    for size in sorted(by_size, reverse=True):
        if size * TUNING.size_ratio <= last:
            last = size
            yield size
