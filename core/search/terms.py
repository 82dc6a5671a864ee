"""Additive objectives taken apart, and their weighted sums as one matrix."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..objectives import Additive
from ..problem import Problem


@dataclass(frozen=True, eq=False)
class Term:
    """An objective as a cost: a part that only the number of centers decides, and the rest."""

    index: int
    objective: Additive
    by_size: np.ndarray  # (max_new + 1,)
    opening: np.ndarray  # (free,), whose least is 0
    rate: np.ndarray  # (places,)

    @cached_property
    def size(self) -> float:
        return float(self.opening.sum() + np.abs(self.rate).sum())

    def is_multiple_of(self, other: Term) -> bool:
        """Whether the two rank plans of equal size alike."""
        own, theirs = (np.append(each.opening, each.rate) / each.size for each in (self, other))
        return self.objective.curve == other.objective.curve and np.allclose(own, theirs, 1e-13, 0)


def terms_of(problem: Problem) -> list[Term]:
    """The additive objectives for which the nearest center is also the best.

    That fails for a cost that vanishes when a place is left unserved.
    """
    terms, sizes = [], np.arange(problem.max_new + 1)
    for index, each in enumerate(problem.objectives):
        if not isinstance(each, Additive):
            continue
        flat, rate = (
            np.zeros(problem.n_places) if x is None else x for x in (each.flat, each.rate)
        )
        optional = not problem.must_serve and not problem.serves_all
        if optional and (flat.any() or (rate.any() and not each.maximize)):
            continue
        opening = np.zeros(len(problem.free))
        if each.per_center is not None:
            opening = each.sign * each.per_center[problem.free]
        by_size = each.sign * flat.sum() + sizes * opening.min()
        if each.per_count is not None:
            by_size += each.sign * each.per_count(sizes + len(problem.fixed))
        terms.append(Term(index, each, by_size, opening - opening.min(), each.sign * rate))
    return terms


def leading(terms: Sequence[Term], bounded: str | None) -> list[Term]:
    """The terms that vary among plans of one size, without multiples; `bounded` first."""
    leaders: list[Term] = []
    for term in sorted(
        terms, key=lambda each: (each.objective.name != bounded, not each.rate.any())
    ):
        if term.size and not any(term.is_multiple_of(other) for other in leaders):
            leaders.append(term)
    return leaders


@dataclass(frozen=True, eq=False)
class Median:
    """Open rows so that their `opening`, plus each column's least cost, is least.

    A place may always take its `fallback` instead, which is how existing centers come in.
    """

    costs: np.ndarray  # (candidates, places), never above the fallback
    opening: np.ndarray  # (candidates,)
    fallback: np.ndarray  # (places,)

    @cached_property
    def floor(self) -> np.ndarray:
        """(places,): the least that each can cost."""
        return self.costs.min(axis=0)

    @cached_property
    def whole(self) -> bool:
        """Whether every total is a whole number, so that a bound may be rounded up."""
        parts = self.opening, self.costs[0], self.costs
        return all((each == np.rint(each)).all() for each in parts)

    @cached_property
    def noise(self) -> float:
        """Totals that differ by less than this are equal, but for rounding."""
        typical = np.minimum(self.costs[:: 1 + len(self.costs) // 8].min(axis=0), self.fallback)
        return 1e-13 * float(
            np.median(np.abs(typical)) * len(typical)
            + np.abs(self.floor).sum()
            + self.opening.max()
        )

    def total(self, rows: np.ndarray) -> float:
        served = self.costs[rows].min(axis=0) if len(rows) else self.fallback
        return float(served.sum() + self.opening[rows].sum())

    def among(self, rows: np.ndarray) -> Median:
        return Median(self.costs[rows], self.opening[rows], self.fallback)


def median_of(
    problem: Problem,
    mix: Sequence[tuple[Term, float]],
    part: tuple[np.ndarray, np.ndarray, np.ndarray] | None = None,
) -> Median:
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
    return Median(np.minimum(free, fallback, out=free), opening, fallback)


def weighted_costs(
    problem: Problem,
    mix: Sequence[tuple[Term, float]],
    centers: np.ndarray,
    places: np.ndarray | None,
) -> tuple[np.ndarray, np.ndarray | None]:
    """(centers, places): the cost of each service, 0 where out of reach; and where that is."""
    travel = problem.costs(centers) if places is None else problem.travel.costs(centers, places)
    beyond, some = None, slice(None) if places is None else places
    if not problem.serves_all:
        beyond = travel > problem.reach
        travel[beyond] = 0
    costs = np.zeros(travel.shape)
    for curve in dict.fromkeys(term.objective.curve for term, _ in mix if term.rate.any()):
        rate = sum(
            weight * term.rate[some] for term, weight in mix if term.objective.curve == curve
        )
        costs += rate * (travel if curve is None else curve(travel))
    if beyond is not None:
        costs[beyond] = 0
    return costs, beyond
