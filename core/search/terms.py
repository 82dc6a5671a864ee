"""Additive objectives taken apart, and their weighted sums."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..objectives import Additive, closing_saves
from ..problem import Problem, fixed_travel


@dataclass(frozen=True, eq=False)
class Term:
    """An objective as a cost: a part that only the number of centers decides, and the rest."""

    index: int
    objective: Additive
    by_size: np.ndarray  # (max_new + 1,)
    opening: np.ndarray  # (free,), whose least is 0
    rate: np.ndarray  # (places,)
    #: If not, it leaves out the places that a plan may leave unserved, and is only a lower bound.
    exact: bool = True

    @cached_property
    def magnitude(self) -> float:
        """0 if the term is the same for all plans of one size."""
        return float(self.opening.sum() + np.abs(self.rate).sum())

    def is_multiple_of(self, other: Term) -> bool:
        """Whether the two rank plans of equal size alike."""
        own = np.append(self.opening, self.rate) / self.magnitude
        theirs = np.append(other.opening, other.rate) / other.magnitude
        return self.objective.curve == other.objective.curve and np.allclose(own, theirs, 1e-13, 0)


#: A weighted sum: each term with its weight.
Mix = Sequence[tuple[Term, float]]


def terms_of(problem: Problem) -> list[Term]:
    """The additive objectives for which the nearest center is also the best.

    That fails for a cost that vanishes when a place is left unserved. It holds still for the places
    that a fixed center reaches, and the others cost at least nothing.
    """
    terms = []
    sizes = np.arange(problem.max_new + 1)
    for index, each in enumerate(problem.objectives):
        if not isinstance(each, Additive):
            continue
        flat = np.zeros(problem.n_places) if each.flat is None else each.flat
        rate = np.zeros(problem.n_places) if each.rate is None else each.rate
        optional = not problem.must_serve and not problem.serves_all
        exact = True
        if optional and (flat.any() or (rate.any() and not each.maximize)):
            if problem.capacities is not None or not _only_costs(each, flat, rate):
                continue
            sure = fixed_travel(problem) <= problem.reach
            exact = not (flat + rate)[~sure].any()
            flat, rate = flat * sure, rate * sure
            if not exact and not rate.any():
                continue
        opening, constant = opening_costs(each, problem)
        by_size = constant + each.sign * flat.sum() + sizes * opening.min()
        if each.per_count is not None:
            by_size += each.sign * each.per_count(sizes + len(problem.fixed))
        terms.append(Term(index, each, by_size, opening - opening.min(), each.sign * rate, exact))
    return terms


def _only_costs(objective: Additive, flat: np.ndarray, rate: np.ndarray) -> bool:
    """Whether serving a place never improves an objective."""
    least = min(flat.min(), rate.min(), objective.shaped(np.zeros(1))[0])
    return not objective.maximize and bool(least >= 0)


def all_exact(terms: Sequence[Term], problem: Problem) -> bool:
    """Whether the terms are the objectives themselves, all of them."""
    return sum(term.exact for term in terms) == len(problem.objectives)


def opening_costs(objective: Additive, problem: Problem) -> tuple[np.ndarray, float]:
    """What each free candidate (free,) adds to a cost by being open; and the cost with none."""
    costs = np.zeros(problem.travel.shape[0])
    if objective.per_center is not None:
        costs += np.where(problem.is_existing, 0, objective.per_center)
    if objective.per_existing is not None:
        costs += np.where(problem.is_existing, objective.per_existing, 0)
    opening = costs[problem.free]
    constant = costs[problem.fixed].sum()
    if (saves := closing_saves(objective, problem)) is not None:
        forgone = (saves * problem.is_existing)[problem.free]
        opening += forgone
        constant -= forgone.sum()
    return objective.sign * opening, objective.sign * float(constant)


def leading(terms: Sequence[Term], bounded: str | None) -> list[Term]:
    """The terms that vary among plans of one size, without multiples; `bounded` first."""
    leaders: list[Term] = []
    ranked = sorted(terms, key=lambda each: (each.objective.name != bounded, not each.rate.any()))
    for term in ranked:
        if term.magnitude and not any(term.is_multiple_of(other) for other in leaders):
            leaders.append(term)
    return leaders


def objective_weights(problem: Problem, mix: Mix) -> np.ndarray:
    """(objectives,): the weight of each in a mix."""
    weights = np.zeros(len(problem.objectives))
    for term, weight in mix:
        weights[term.index] = weight
    return weights


def weighted_costs(
    problem: Problem, mix: Mix, centers: np.ndarray, places: np.ndarray | None
) -> tuple[np.ndarray, np.ndarray | None]:
    """(centers, places): the cost of each service, 0 where out of reach; and where that is."""
    travel = problem.costs(centers) if places is None else problem.travel.costs(centers, places)
    beyond = None
    some = slice(None) if places is None else places
    if not problem.serves_all:
        if not problem.must_serve and problem.capacities is None:
            np.minimum(travel, fixed_travel(problem)[some], out=travel)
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
