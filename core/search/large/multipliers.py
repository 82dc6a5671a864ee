"""Multipliers for a large problem, from those of its coarse one.

Any multipliers give a true bound, and a group's, shared out among its places, give a good one.
"""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from ...grouping import Grouping
from ...plans import sizes, unpack
from ..median import MedianProblem, median_problem
from ..proof.relaxation import Relaxation, bounds_by_size, reduced_costs_at
from ..run import Run
from ..terms import Term, leading, terms_of
from ..weighted_sums import add_cuts, bound_opening_costs


@dataclass(frozen=True)
class MultiplierTuning:
    #: The steps of a round, the first step size, and the steps without a gain that halve it.
    steps: int = 20
    step_size: float = 0.25
    patience: int = 20
    #: The most rounds on the coarse problem and on the full one; the relative gaps that end them.
    coarse_rounds: int = 15
    coarse_gap: float = 0.0015
    full_rounds: int = 10
    full_gap: float = 0.002
    #: On the full problem the ascent sees the rows of least reduced cost: (base, per center).
    rows: tuple[int, int] = (100, 25)
    threads: int = 2


TUNING = MultiplierTuning()


def leading_term(run: Run) -> Term | None:
    """The term that gaps are told in, if it has a relaxation."""
    leaders = leading(terms_of(run.problem), run.problem.bounded)
    usable = (
        leaders
        and leaders[0].rate.any()
        and (leaders[0].objective.sign * leaders[0].rate >= 0).all()
    )
    return leaders[0] if usable else None


def polish(rough: Run) -> None:
    """Go on with the ascents of a coarse search, which were cut short."""
    if (term := leading_term(rough)) is None or rough.stop():
        return
    median = median_problem(rough.problem, [(term, 1.0)])
    found = rough.found.multipliers

    def polished(size: int) -> np.ndarray:
        if rough.stop():
            return found[size]
        plan = _incumbent(rough, median, size, found[size])
        return _ascended(rough, median, plan, found[size], TUNING.coarse_rounds, TUNING.coarse_gap)

    with ThreadPoolExecutor(TUNING.threads) as threads:
        found.update(zip(found, list(threads.map(polished, found))))


def spread(term: Term, group: np.ndarray, multipliers: np.ndarray) -> np.ndarray:
    """(places,): a multiplier for each unit of the place's rate, from those of the groups."""
    total = np.bincount(group, np.abs(term.rate), len(multipliers))
    return (multipliers / np.where(total > 0, total, 1))[group]


def bound_by_matrix(run: Run, grouping: Grouping, coarse: dict[int, np.ndarray]) -> None:
    """Where the full problem is one matrix after all, the ascent goes on there."""
    if (term := leading_term(run)) is None or run.stop():
        return
    problem = run.problem
    median = median_problem(problem, [(term, 1.0)])
    least = bounds_by_size(median, median.fallback, problem.max_new)  # exact for one center
    base, per_center = TUNING.rows

    def bounds_from(size: int) -> np.ndarray:
        if run.stop():
            return least
        multipliers = np.abs(term.rate) * spread(term, grouping.group, coarse[size])
        plan = _incumbent(run, median, size, multipliers)
        promising = np.argsort(reduced_costs_at(median, multipliers))[: base + per_center * size]
        rows = np.union1d(promising, np.append(plan, np.flatnonzero(median.quota.marked)))
        part, plan = median.among(rows), np.searchsorted(rows, plan)
        multipliers = _ascended(run, part, plan, multipliers, TUNING.full_rounds, TUNING.full_gap)
        run.found.multipliers[size] = multipliers
        return bounds_by_size(median, multipliers, problem.max_new)

    with ThreadPoolExecutor(TUNING.threads) as threads:
        bounds = [least, *threads.map(bounds_from, coarse)]
    bound_opening_costs(run)
    add_cuts(run, term, np.max(bounds, axis=0))


def _incumbent(run: Run, median: MedianProblem, size: int, multipliers: np.ndarray) -> np.ndarray:
    """The rows of the elite's best plan of a size; or else of the relaxation's."""
    members = run.elite.members.plans
    plans = [np.searchsorted(run.problem.free, unpack(p)) for p in members[sizes(members) == size]]
    if plans:
        return min(plans, key=median.total)
    return median.quota.cheapest(reduced_costs_at(median, multipliers), size)


def _ascended(
    run: Run, median: MedianProblem, plan: np.ndarray, start: np.ndarray, rounds: int, gap: float
) -> np.ndarray:
    total = median.total(plan)
    relaxation = Relaxation(median, len(plan), plan, start)
    relaxation.step_size = TUNING.step_size
    for _ in range(rounds):
        if run.stop() or total - relaxation.bound <= gap * abs(total):
            break
        relaxation.ascend(TUNING.steps, total, TUNING.patience)
    return relaxation.best_multipliers
