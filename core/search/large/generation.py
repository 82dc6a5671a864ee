"""Multipliers for each place of a large problem, by column generation.

A pass over all costs shows which candidates spoil the bound. Those join a restricted problem that
fits in a matrix, and the ascent there gives the multipliers of the next pass.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...plans import sizes, unpack
from ..local.swap import SwapSearch
from ..median import MedianProblem
from ..proof.relaxation import Relaxation
from ..quota import Quota
from .ground import Ground


@dataclass(frozen=True)
class GenerationTuning:
    #: The candidates that join in a turn: (base, per center). Each is the best of its square, of
    #: which there are so many for each that joins.
    joining: tuple[int, int] = (60, 15)
    squares: int = 6
    #: The most costs of a restricted problem, and the fewest candidates for a center that pay.
    most_costs: int = 24_000_000
    least_per_center: int = 4
    #: The costs that are found between two looks at the stop rule.
    block: int = 1_000_000
    #: The ascent: its rounds, the steps of one, the first step size, and the patience of that.
    rounds: int = 8
    steps: int = 8
    step_size: float = 0.25
    patience: int = 20
    #: A size whose bound is within this share of its best plan is left as it is.
    close_enough: float = 0.003


TUNING = GenerationTuning()


class Generation:
    """Rows are positions along the curve of the ground's candidates."""

    def __init__(self, ground: Ground) -> None:
        self.ground = ground
        self.run = ground.run
        self._order = ground.candidates.order
        self._quota = Quota.of(self.run.problem).among(self._order)
        self._opening = ground.term.opening[self._order]
        self._most_rows = TUNING.most_costs // len(ground.places)
        #: By size: the rows of the last restricted problem.
        self._rows: dict[int, np.ndarray] = {}

    def improve(self, paid: np.ndarray) -> bool:
        """From what the last pass found (heights, rows). Return whether any heights changed."""
        alone, *by_size = paid + self._opening
        if self.run.problem.min_new <= 1:
            self.run.submit([self.ground.center_ids[self._quota.cheapest(alone, 1)]])
        pairs = zip(self.ground.sizes, by_size)
        return sum(self._improve(size, totals) for size, totals in pairs) > 0

    def _improve(self, size: int, totals: np.ndarray) -> bool:
        ground, run = self.ground, self.run
        if run.stop() or TUNING.least_per_center * size > self._most_rows:
            return False
        known = self._known_plans(size)
        rows = self._rows[size] = self._restricted(size, totals, known)
        if (median := self._median(rows)) is None:
            return False
        multipliers = np.minimum(ground.rate * ground.heights(size), median.fallback)
        cheapest = median.quota.cheapest(totals[rows], size)
        plan = min([cheapest, *(np.searchsorted(rows, each) for each in known)], key=median.total)
        bound = multipliers.sum() + (totals[rows[cheapest]] - multipliers.sum()).sum()
        if median.total(plan) - bound <= TUNING.close_enough * abs(bound):
            return False
        plan = SwapSearch(median, run.stop).descend(plan)
        run.submit([ground.center_ids[rows[plan]]])
        relaxation = Relaxation(median, size, plan, multipliers)
        relaxation.step_size = TUNING.step_size
        for _ in range(TUNING.rounds):
            if run.stop():
                return False
            relaxation.ascend(TUNING.steps, median.total(plan), TUNING.patience)
        ground.raised[size] = relaxation.best_multipliers / ground.rate
        return True

    def _known_plans(self, size: int) -> list[np.ndarray]:
        """The rows of the elite's best plan of a size, if it has one."""
        members = self.run.elite.members
        members = members[sizes(members.plans) == size]
        best = members.plans[members.costs[:, self.ground.term.index].argsort()[:1]]
        return [np.flatnonzero(np.isin(self.ground.center_ids, unpack(plan))) for plan in best]

    def _restricted(self, size: int, totals: np.ndarray, known: list[np.ndarray]) -> np.ndarray:
        """In order: the rows that must be there, and the cheapest of the earlier and the new."""
        count = TUNING.joining[0] + TUNING.joining[1] * size
        starts = self.ground.candidates.starts(TUNING.squares * count)
        square = np.searchsorted(starts, np.arange(len(totals)), side="right")
        best = np.lexsort((totals, square))[starts]
        joining = best[totals[best].argsort()[:count]]
        optional = np.union1d(joining, self._rows.get(size, joining))
        optional = optional[totals[optional].argsort()[: self._most_rows]]
        needed = [*known, self._quota.cheapest(totals, size), np.flatnonzero(self._quota.marked)]
        return np.union1d(optional, np.concatenate(needed))

    def _median(self, rows: np.ndarray) -> MedianProblem | None:
        """None if the run must stop first. What a place out of reach costs here decides only how
        good the multipliers are, since the pass that uses them knows the truth."""
        ground = self.ground
        costs = np.empty((len(rows), len(ground.places)))
        step = max(TUNING.block // len(ground.places), 1)
        for first in range(0, len(rows), step):
            if self.run.stop():
                return None
            centers = ground.center_ids[rows[first : first + step]]
            travel = self.run.problem.travel.costs(centers, ground.place_ids)
            costs[first : first + step] = ground.unit_costs(travel)
        dearest = costs.max(where=np.isfinite(costs), initial=0)
        fallback = np.where(np.isfinite(ground.fallback), ground.fallback, 2 * dearest)
        np.minimum(costs, fallback, out=costs)
        costs *= ground.rate
        quota = self._quota.among(rows)
        return MedianProblem(costs, self._opening[rows], fallback * ground.rate, quota)
