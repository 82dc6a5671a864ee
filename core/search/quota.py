"""The limit on closures, as the searches see it: a plan needs so many of the marked rows."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import partial

import numpy as np

from ..plans import PAD, unpack
from ..problem import Problem


@dataclass(frozen=True, eq=False)
class Quota:
    """Rows are positions among the free candidates. By default nothing is asked."""

    #: (rows,): the existing centers that may close.
    marked: np.ndarray = field(default_factory=partial(np.empty, 0, bool))
    #: How many of them stay open at least.
    least: int = 0

    @classmethod
    def of(cls, problem: Problem) -> Quota:
        if not problem.max_closed:
            return cls()
        marked = problem.is_existing[problem.free]
        return cls(marked, max(int(marked.sum()) - problem.max_closed, 0))

    def among(self, rows: np.ndarray, met: int = 0) -> Quota:
        """For some of the rows, when `met` marked ones are open besides."""
        return Quota(self.marked[rows], self.least - met) if self.least > met else Quota()

    def lacking(self, rows: np.ndarray) -> int:
        """How many more marked rows a plan needs."""
        return max(self.least - int(self.marked[rows].sum()), 0) if self.least else 0

    def needed(self, rows: np.ndarray) -> np.ndarray:
        """(rows,): those of a plan that only another marked row may replace."""
        if not self.least or self.marked[rows].sum() > self.least:
            return np.zeros(len(rows), dtype=bool)
        return self.marked[rows]

    def ranked(self, costs: np.ndarray) -> np.ndarray:
        """All rows, so that the first k are the cheapest k that meet the quota, for any k."""
        order = np.argsort(costs)
        if not self.least:
            return order
        first = np.flatnonzero(self.marked[order])[: self.least]
        return np.concatenate([order[first], np.delete(order, first)])

    def rising(self, costs: np.ndarray, most: int) -> np.ndarray:
        """The costs of the first `most` ranked rows."""
        if self.least:
            return costs[self.ranked(costs)[:most]]
        return np.sort(costs[self.cheapest(costs, most)])

    def cheapest(self, costs: np.ndarray, size: int) -> np.ndarray:
        """The cheapest `size` rows that meet the quota, in any order."""
        return (self.ranked(costs) if self.least else costs.argpartition(size - 1))[:size]


def excess_closures(problem: Problem, plans: np.ndarray) -> np.ndarray:
    """(plans,): how many centers too many each plan of a batch closes."""
    least = Quota.of(problem).least
    if not least:
        return np.zeros(len(plans), int)
    filled = plans != PAD
    staying = (problem.is_existing[np.where(filled, plans, 0)] & filled).sum(axis=1)
    return np.maximum(least - staying, 0)


def reopened(problem: Problem, plans: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """The batch with new centers giving way to closed ones, at random, where too many closed."""
    excess = excess_closures(problem, plans)
    if not excess.any():
        return plans
    plans = plans.copy()
    closable = problem.free[problem.is_existing[problem.free]]
    for row in np.flatnonzero(excess):
        centers = unpack(plans[row])
        slots = rng.permutation(np.flatnonzero(~problem.is_existing[centers]))[: excess[row]]
        plans[row, slots] = rng.permutation(np.setdiff1d(closable, centers))[: excess[row]]
    return np.sort(plans, axis=1)
