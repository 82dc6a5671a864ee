"""Which plans of a long front are kept."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..objectives import Additive, Objective
from ..pareto import covers
from ..plans import sizes
from ..problem import Problem
from .evolution.fitness import extremes, thin
from .scored import Scored


def thinned(
    problem: Problem,
    front: Scored,
    size: int,
    spared: Sequence[int] = (),
    starts: Scored | None = None,
    favored: Scored | None = None,
) -> np.ndarray:
    """The positions of `size` evenly spread plans, or of more if more are `spared`.

    First come the picked plan, a match for each of the `starts`, the best plan of each objective,
    the best of each number of centers, and a match for each of the `favored`.
    """
    names = [objective.name for objective in problem.objectives]
    costs = front.costs[:, : len(problem.primary)]
    picked = [int(front.costs[:, names.index(problem.pick)].argmin())] if problem.pick else []
    required = list(dict.fromkeys([*picked, *spared]))
    by_size = _best_of_each_size(problem, front)
    # Without a leading objective they matter less than an even spread.
    wanted = [*extremes(costs), *(by_size if problem.bounded or len(by_size) <= size // 2 else ())]
    matches = [] if starts is None else _matches(costs, starts, required + wanted)
    kept = [*required, *matches, *wanted]
    if favored is not None:
        kept += _matches(costs, favored, kept)
    return thin(costs, max(size, len(required)), tuple(kept))


def _best_of_each_size(problem: Problem, front: Scored) -> list[int]:
    objectives = problem.objectives
    ranks = [
        (each.name != problem.bounded, _is_count(each), _is_outlay(each)) for each in objectives
    ]
    order = np.argsort(front.costs[:, ranks.index(min(ranks))], kind="stable")
    return order[np.unique(sizes(front.plans)[order], return_index=True)[1]].tolist()


def _is_count(objective: Objective) -> bool:
    if not isinstance(objective, Additive):
        return False
    return all(each is None for each in (objective.per_center, objective.flat, objective.rate))


def _is_outlay(objective: Objective) -> bool:
    """What a plan takes to build, which further centers never better."""
    is_sum = isinstance(objective, Additive) and objective.flat is None and objective.rate is None
    return is_sum and not objective.maximize


def _matches(costs: np.ndarray, starts: Scored, preferred: list[int]) -> list[int]:
    """For each feasible start a plan that is no worse; one that is kept anyway if possible."""
    feasible = starts.costs[starts.violation == 0, : costs.shape[1]]
    matches: list[int] = []
    for as_good in covers(costs, feasible).T:
        kept = (plan for plan in matches + preferred if as_good[plan])
        matches.append(next(kept, int(as_good.argmax())))
    return matches
