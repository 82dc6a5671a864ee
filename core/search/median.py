"""A weighted sum of additive objectives as one matrix: a p-median problem with opening costs."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..problem import Problem
from .quota import Quota
from .terms import Mix, weighted_costs


@dataclass(frozen=True, eq=False)
class MedianProblem:
    """Open rows so that their `opening`, plus each column's least cost, is least.

    A place may always take its `fallback` instead, which is how existing centers come in.
    """

    costs: np.ndarray  # (candidates, places), never above the fallback
    opening: np.ndarray  # (candidates,)
    fallback: np.ndarray  # (places,)
    quota: Quota = field(default_factory=Quota)

    @cached_property
    def floor(self) -> np.ndarray:
        """(places,): the least that each can cost."""
        return self.costs.min(axis=0)

    @cached_property
    def integral(self) -> bool:
        """Whether every total is a whole number, so that a bound may be rounded up."""
        parts = self.opening, self.costs[0], self.costs  # the small ones usually settle it
        return all((each == np.rint(each)).all() for each in parts)

    @cached_property
    def tolerance(self) -> float:
        """Totals that differ by less than this are equal, but for rounding."""
        typical = np.minimum(self.costs[:: 1 + len(self.costs) // 8].min(axis=0), self.fallback)
        typical_total = np.median(np.abs(typical)) * len(typical)
        return 1e-13 * float(typical_total + np.abs(self.floor).sum() + self.opening.max())

    @property
    def margin(self) -> float:
        """A generous allowance for rounding, where a proof depends on it."""
        return 1e3 * self.tolerance

    def served(self, rows: np.ndarray) -> np.ndarray:
        """(places,): what each costs with these rows open."""
        return np.vstack([self.costs[rows], self.fallback]).min(axis=0)

    def total(self, rows: np.ndarray) -> float:
        served = self.costs[rows].min(axis=0) if len(rows) else self.fallback
        return float(served.sum() + self.opening[rows].sum())

    def among(self, rows: np.ndarray) -> MedianProblem:
        return MedianProblem(
            self.costs[rows], self.opening[rows], self.fallback, self.quota.among(rows)
        )


def median_problem(
    problem: Problem, mix: Mix, part: tuple[np.ndarray, np.ndarray, np.ndarray] | None = None
) -> MedianProblem:
    """The rows are the free candidates. A `part` is some of their positions, the centers that stay
    open besides, and some places.

    A place out of reach, where it must be served, costs more than any plan that serves all.
    """
    rows, staying, places = part or (np.arange(len(problem.free)), problem.fixed, None)
    opening = sum((weight * term.opening[rows] for term, weight in mix), np.zeros(len(rows)))
    costs, beyond = weighted_costs(problem, mix, np.append(problem.free[rows], staying), places)
    if beyond is not None and problem.must_serve:
        penalty = np.ptp(costs, axis=0).sum() + problem.max_new * opening.max()
        costs[beyond] = np.ceil(penalty + costs.max() + 1)
    free, fixed = np.split(costs, [len(rows)])
    fallback = fixed.min(axis=0) if len(fixed) else free.max(axis=0)
    quota = Quota.of(problem).among(
        rows, problem.is_existing[np.setdiff1d(staying, problem.fixed)].sum()
    )
    return MedianProblem(np.minimum(free, fallback, out=free), opening, fallback, quota)
