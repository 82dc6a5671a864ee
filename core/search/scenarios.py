"""The benchmarks of regret: the least travel for each scenario and number of centers.

Relative regret is that of Kouvelis and Yu (1997), "Robust Discrete Optimization and Its
Applications".
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..objectives import Additive, Regret
from ..plans import unpack
from ..problem import Problem
from .run import Findings
from .scored import Scored


def regret_of(problem: Problem) -> Regret | None:
    return next((each for each in problem.objectives if isinstance(each, Regret)), None)


def known_sizes(regret: Regret) -> int:
    """How many numbers of centers, from 0 on, have their benchmarks."""
    return 0 if regret.benchmarks is None else regret.benchmarks.shape[1]


def scenario_problem(problem: Problem, weight: np.ndarray, fewest: int) -> Problem:
    """Travel against the number of centers, from `fewest` on, under the problem's other rules."""
    count = Additive("count", "", per_count=np.asarray)
    travel = Additive("travel", "", rate=weight)
    fewest = min(max(fewest, 1), len(problem.fixed) + problem.max_new)
    return replace(
        problem, objectives=(count, travel), min_centers=fewest, pick="travel", bounded="travel"
    )


def least_travel(problem: Problem, findings: Findings) -> np.ndarray:
    """(max_centers + 1,): what a search of a scenario's problem found; infinite for no plan."""
    least = np.full(problem.max_centers + 1, np.inf)
    sizes = len(problem.fixed) + np.arange(problem.max_new + 1)
    least[sizes] = findings.best_by_size
    # The search leaves out the sizes at which more centers cannot help.
    least[sizes] = np.where(least < np.inf, least, np.minimum.accumulate(least))[sizes]
    return least


def with_benchmarks(problem: Problem, benchmarks: np.ndarray) -> Problem:
    objectives = (
        replace(each, benchmarks=benchmarks) if isinstance(each, Regret) else each
        for each in problem.objectives
    )
    return replace(problem, objectives=tuple(objectives))


def lowered(problem: Problem, regret: Regret, benchmarks: np.ndarray, found: Scored) -> np.ndarray:
    """The benchmarks, with the travel of any feasible plan found that betters one."""
    benchmarks = benchmarks.copy()
    for plan in problem.with_existing(found.plans[found.violation == 0]):
        centers = unpack(plan)
        travel = regret.travel(problem.service_of(centers.tolist()))[:, 0]
        benchmarks[:, len(centers)] = np.minimum(benchmarks[:, len(centers)], travel)
    return benchmarks
