"""In which planning horizon each new center should open, for the least present value.

The present value is a weighted sum of the horizons' costs, and each of those depends only on the
centers that stand by then. So the best schedule is the cheapest chain of nested subsets.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..plans import every_subset
from ..problem import Problem
from ..stop import Progress, part, silent
from .order import CAPACITATED, TUNING, OrderTuning
from .subsets import least, subset_costs


@dataclass(frozen=True)
class Schedule:
    #: For each new center, its horizon from 0.
    horizons: tuple[int, ...]
    present: float
    exact: bool


def best_schedule(
    problem: Problem,
    shares: np.ndarray,
    standing: Sequence[int],
    new: Sequence[int],
    progress: Progress = silent,
    tuning: OrderTuning = TUNING,
) -> Schedule:
    """The first objectives are the horizons' costs, with these `shares` of the present value.

    All the centers stand by the last horizon. Give `new` in a good order: it is where a plan too
    large for the exact method starts from.
    """
    if problem.capacities is not None:
        tuning = CAPACITATED
    centers = np.array(new, dtype=int)
    horizons = np.full(len(new), len(shares) - 1)
    exact = len(new) <= tuning.exact_centers
    size = max(len(new), 1) if exact else tuning.window
    sweeps = 1 if exact else tuning.sweeps
    shuffle = np.random.default_rng(0).permutation
    for sweep in range(sweeps):
        positions = shuffle(len(new)) if sweep else np.arange(len(new))
        for start in range(0, len(new), size):
            free = positions[start : start + size]
            others = np.delete(np.arange(len(new)), free)
            bases = [
                [*standing, *centers[others[horizons[others] <= horizon]].tolist()]
                for horizon in range(len(shares) - 1)
            ]
            shares_done = [(sweep + at / len(new)) / sweeps for at in (start, start + len(free))]
            stage = part(progress, *shares_done)
            horizons[free] = _best_chain(problem, shares, bases, centers[free].tolist(), stage)
    present = 0.0
    for horizon, (objective, share) in enumerate(zip(problem.objectives, shares)):
        values = problem.evaluate_exactly([*standing, *centers[horizons <= horizon].tolist()])
        present += share * values[objective.name]
    return Schedule(tuple(horizons.tolist()), float(present), exact)


def _best_chain(
    problem: Problem,
    shares: np.ndarray,
    bases: list[list[int]],
    pool: list[int],
    progress: Progress,
) -> np.ndarray:
    """(pool,): the horizon of each, given the other centers of each horizon but the last."""
    has = every_subset(len(pool))
    every = np.ones(len(has), dtype=bool)
    total = np.zeros((len(has), 2))
    chosen = []
    for horizon, base in enumerate(bases):
        stage = part(progress, horizon / len(bases), (horizon + 1) / len(bases))
        (costs,) = subset_costs(problem, [problem.objectives[horizon]], base, pool, every, stage)
        total, within = _least_within(total + costs * [1, shares[horizon]], has)
        chosen.append(within)
    horizons = np.full(len(pool), len(bases))
    subset = len(has) - 1
    for horizon in reversed(range(len(bases))):
        subset = chosen[horizon][subset]
        horizons[has[subset]] = horizon
    return horizons


def _least_within(costs: np.ndarray, has: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each set, the least cost of any of its subsets, and that subset. Ties go to the fewer."""
    best = np.arange(len(costs))
    for item in range(has.shape[1]):
        sets = np.flatnonzero(has[:, item])
        pairs = np.column_stack([best[sets ^ (1 << item)], best[sets]])
        best[sets] = pairs[np.arange(len(sets)), least(costs[pairs])]
    return costs[best], best
