"""What is proved about how good plans can be."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...objectives import Additive, Objective, closing_saves
from ...problem import Problem
from ..scored import Scored

#: Figures this near, relative to their size, are equal but for rounding.
_ROUNDING = 1e-11

#: A cost counts as better than another from this relative difference on.
_BETTER = 3 * _ROUNDING

#: The gap of a plan that cannot be bettered in the bounded objective, but perhaps in another.
_NOT_QUITE = 1e-9

_LARGEST = np.finfo(float).max


@dataclass(frozen=True, eq=False)
class Cut:
    """Every feasible plan with k new centers has `weights @ costs >= least[k]`."""

    weights: np.ndarray  # (objectives,), none negative
    least: np.ndarray  # (max_new + 1,)


class Bounds:
    """The cuts and the empty boxes found so far, and the gaps that they prove.

    A rival of a plan is one that is no worse in any objective.
    """

    def __init__(self, problem: Problem) -> None:
        names = [objective.name for objective in problem.objectives]
        self.cuts: list[Cut] = []
        #: (boxes, objectives): no feasible plan has all its costs at or below a row.
        self.empty = np.empty((0, len(names)))
        #: (objectives,): what every cost is a multiple of, where that is known; else 0.
        self.grain = np.zeros(len(names))
        #: The objectives that settle dominance. A proof drops those that follow from another.
        self.deciding = np.arange(len(problem.primary))
        self.bounded = names.index(problem.bounded) if problem.bounded else None
        self._sizes = problem.min_new, problem.max_new + 1
        #: (objectives,): savings cancel costs, so rounding can be large beside what is left.
        self._canceled = np.array([_savings(each, problem) for each in problem.objectives])

    def below(self, costs: np.ndarray) -> np.ndarray:
        """(..., objectives): the greatest costs that count as better."""
        size = np.abs(np.where(np.isfinite(costs), costs, 0))
        least = _BETTER * (size + self._canceled) + 1e-200
        return np.minimum(costs - np.maximum(self.grain - least, least), _LARGEST)

    def add_empty(self, boxes: np.ndarray) -> None:
        self.empty = np.vstack([self.empty, boxes])

    def least_by_size(self, upper: np.ndarray, objective: np.ndarray) -> np.ndarray:
        """(boxes, max_new + 1): what the cuts prove of one objective of each box, or of none for
        -1. It is infinite for the sizes that have no plan within `upper` (boxes, objectives)."""
        least = np.full((len(upper), self._sizes[1]), -np.inf)
        least[:, : self._sizes[0]] = np.inf
        limited = np.abs(upper) < _LARGEST
        upper = np.where(limited, upper, 0)
        for cut in self.cuts:
            at = np.flatnonzero(limited[:, cut.weights > 0].all(axis=1))
            rounding = _ROUNDING * (np.abs(upper[at]) + self._canceled) @ cut.weights
            slack = (upper[at] @ cut.weights + rounding)[:, None] - cut.least
            weight = np.append(cut.weights, 0)[objective[at], None]
            proved = upper[at, objective[at], None] - slack / np.where(weight > 0, weight, 1)
            proved = np.where(slack < 0, np.inf, np.where(weight > 0, proved, -np.inf))
            least[at] = np.maximum(least[at], proved)
        return least

    def gaps(self, plans: Scored, front: np.ndarray | None = None) -> list[float | None]:
        """`front` is the costs of the whole front, if that is known."""
        if front is None:
            return [self._gap(costs, self.gains(costs)) for costs in plans.costs]
        return [self._gap(costs, self._gains_within(front, costs)) for costs in plans.costs]

    def gains(self, costs: np.ndarray) -> np.ndarray:
        """(objectives,): the most by which a rival of a plan betters each; infinite if unknown."""
        return np.minimum(self._gains_by_cuts(costs), self._gains_by_boxes(costs))

    def _gains_within(self, front: np.ndarray, costs: np.ndarray) -> np.ndarray:
        rivals = front[(front <= costs)[:, self.deciding].all(axis=1)]
        best = rivals.min(axis=0, initial=np.inf)
        better = best <= self.below(costs)
        return np.where(better, costs - np.where(better, best, 0), 0)

    def _gap(self, costs: np.ndarray, gains: np.ndarray) -> float | None:
        if not gains[self.deciding].any():
            return 0.0
        if self.bounded is None or gains[self.bounded] == np.inf:
            return None
        if not gains[self.bounded]:
            return _NOT_QUITE
        own = abs(costs[self.bounded])
        return 100 * float(gains[self.bounded] / own) if own else None

    def _gains_by_cuts(self, costs: np.ndarray) -> np.ndarray:
        if not self.cuts:
            return np.full(len(costs), np.inf)
        weights = np.array([cut.weights for cut in self.cuts])
        least = np.array([cut.least[self._sizes[0] :] for cut in self.cuts])
        weighted = weights * np.where(np.isfinite(costs), costs, 0)
        # (cuts, sizes): the most by which a rival of each size betters each weighted sum.
        slack = weighted.sum(axis=1)[:, None] - least
        rounding = _ROUNDING * (np.abs(weighted) + weights * self._canceled).sum(axis=1)[:, None]
        slack = np.where(slack > rounding, slack, 0)[:, (slack >= -rounding).all(axis=0)]
        weighs = weights[:, :, None] > 0
        gains = np.where(weighs, slack[:, None] / np.where(weighs, weights[:, :, None], 1), np.inf)
        return gains.min(axis=0).max(axis=1, initial=0)

    def _gains_by_boxes(self, costs: np.ndarray) -> np.ndarray:
        short = self.empty < costs
        # A box speaks of an objective if it holds the plan's costs in all the others.
        speaks = short.sum(axis=1, keepdims=True) == short
        corner = np.where(speaks, self.empty, -np.inf).max(axis=0, initial=-np.inf)
        proved = corner >= self.below(costs)
        return np.where(proved, 0, costs - np.where(proved, 0, corner))


def _savings(objective: Objective, problem: Problem) -> float:
    saves = closing_saves(objective, problem) if isinstance(objective, Additive) else None
    return 0.0 if saves is None else float(saves[problem.is_existing].sum())
