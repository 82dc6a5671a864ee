"""Plans with their scores, and the scoring of whole batches."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..objectives import settled
from ..plans import sizes
from ..problem import CHUNK, Problem
from ..service import Service
from .quota import excess_closures


@dataclass(frozen=True, eq=False)
class Scored:
    plans: np.ndarray  # (plans, max_new): the free centers only
    costs: np.ndarray  # (plans, objectives), all to be minimized
    violation: np.ndarray  # (plans,); 0 is feasible

    def __len__(self) -> int:
        return len(self.plans)

    def __getitem__(self, rows: np.ndarray | slice) -> Scored:
        return Scored(self.plans[rows], self.costs[rows], self.violation[rows])


def join(*parts: Scored) -> Scored:
    return Scored(
        np.concatenate([part.plans for part in parts]),
        np.concatenate([part.costs for part in parts]),
        np.concatenate([part.violation for part in parts]),
    )


def chunk_size(problem: Problem) -> int:
    """How many plans to evaluate at a time."""
    return max(1, CHUNK // problem.n_places)


def score(problem: Problem, plans: np.ndarray, nearest: np.ndarray | None = None) -> Scored:
    """Evaluate a batch of new centers; `nearest` as in `Service`."""
    whole = problem.with_existing(plans)
    values = np.empty((len(plans), len(problem.objectives)))
    violation = np.empty(len(plans))
    # Plans of like size share a chunk, which then pays only for the slots that they fill.
    order = np.argsort(sizes(plans), kind="stable")
    step = chunk_size(problem)
    for start in range(0, len(plans), step):
        rows = order[start : start + step]
        service = Service(problem, whole[rows], None if nearest is None else nearest[rows])
        for column, objective in enumerate(problem.objectives):
            values[rows, column] = objective.evaluate(service)
        violation[rows] = service.violation
    return Scored(
        plans, settled(values) * problem.signs, violation + excess_closures(problem, plans)
    )
