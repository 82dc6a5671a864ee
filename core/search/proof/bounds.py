"""What is proved about how good plans can be."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...objectives import Additive, Objective, closing_saves
from ...problem import Problem
from ..scored import Scored

#: Figures this near, relative to their size, are equal but for rounding.
_ROUNDING = 1e-11

#: The gap of a plan that cannot be bettered in the bounded objective, but perhaps in another.
_NOT_QUITE = 1e-9


@dataclass(frozen=True, eq=False)
class Cut:
    """Every feasible plan with k new centers has `weights @ costs >= least[k]`."""

    weights: np.ndarray  # (objectives,), none negative
    least: np.ndarray  # (max_new + 1,)


class Bounds:
    """The cuts found so far, and the gaps that they prove."""

    def __init__(self, problem: Problem) -> None:
        self.cuts: list[Cut] = []
        names = [objective.name for objective in problem.objectives]
        self._bounded = names.index(problem.bounded) if problem.bounded else None
        self._primary = len(problem.primary)
        self._fewest = problem.min_new
        #: (objectives,): savings cancel costs, so rounding can be large beside what is left.
        self._canceled = np.array([_savings(each, problem) for each in problem.objectives])

    def gaps(self, plans: Scored) -> list[float | None]:
        return [self._gap(costs) if self.cuts else None for costs in plans.costs]

    def _gap(self, costs: np.ndarray) -> float | None:
        """A rival is a plan that is no worse in any objective. What could one gain?"""
        weights = np.array([cut.weights for cut in self.cuts])
        least = np.array([cut.least[self._fewest :] for cut in self.cuts])
        weighted = weights * np.where(np.isfinite(costs), costs, 0)
        # (cuts, sizes): the most by which a rival of each size betters each weighted sum.
        slack = weighted.sum(axis=1)[:, None] - least
        rounding = _ROUNDING * (np.abs(weighted) + weights * self._canceled).sum(axis=1)[:, None]
        possible = (slack >= -rounding).all(axis=0)
        slack = np.where(slack > rounding, slack, 0)[:, possible]
        # (cuts, objectives, sizes): a cut without slack pins each objective that it weighs.
        pinned = (weights[:, : self._primary, None] > 0) & (slack[:, None] == 0)
        if pinned.any(axis=0).all():
            return 0.0
        if self._bounded is None or not weights[:, self._bounded].any():
            return None
        own_weight = weights[:, self._bounded]
        gain = (slack[own_weight > 0] / own_weight[own_weight > 0, None]).min(axis=0).max()
        if not gain:
            return _NOT_QUITE
        return 100 * float(gain / abs(costs[self._bounded])) if costs[self._bounded] else None


def _savings(objective: Objective, problem: Problem) -> float:
    saves = closing_saves(objective, problem) if isinstance(objective, Additive) else None
    return 0.0 if saves is None else float(saves[problem.is_existing].sum())
