"""Our problems for pymoo, with the product's own vectorized evaluation."""

from __future__ import annotations

from typing import Any

import numpy as np
from pymoo.core.problem import Problem as PymooProblem
from pymoo.operators.crossover.ux import UniformCrossover
from pymoo.operators.mutation.pm import PM
from pymoo.operators.repair.rounding import RoundingRepair
from pymoo.operators.sampling.rnd import IntegerRandomSampling
from pymoo.optimize import minimize

from paretositing.core import Problem
from paretositing.core.plans import PAD, tidy
from paretositing.core.search.scored import score


class Encoded(PymooProblem):
    """A gene for the number of centers, then one for each center, of which the first are used."""

    def __init__(self, problem: Problem) -> None:
        self.problem, width = problem, problem.max_new
        low, high = [problem.min_new] + [0] * width, [width] + [len(problem.free) - 1] * width
        super().__init__(n_var=width + 1, n_obj=len(problem.objectives), xl=low, xu=high, vtype=int)

    def _evaluate(self, genes: np.ndarray, out: dict[str, Any], *_: Any, **__: Any) -> None:
        genes = genes.astype(int)
        used = np.arange(self.problem.max_new) < genes[:, :1]
        plans = tidy(np.where(used, self.problem.free[genes[:, 1:]], PAD))
        out["F"] = score(self.problem, plans).costs


def front_of(algorithm: type, problem: Problem, until: tuple[str, Any], seed: int) -> np.ndarray:
    """The costs (plans, objectives) that a pymoo algorithm ends with."""
    made = algorithm(
        pop_size=100,
        sampling=IntegerRandomSampling(),
        crossover=UniformCrossover(prob=0.8),
        mutation=PM(prob=1.0, eta=3, vtype=float, repair=RoundingRepair()),
        eliminate_duplicates=True,
    )
    return minimize(Encoded(problem), made, until, seed=seed).F
