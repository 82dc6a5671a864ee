"""The state that the parts of one search share."""

from __future__ import annotations

import numpy as np

from ..problem import Problem
from ..stop import Progress, Stop
from .elite import Elite
from .scored import Scored, chunk_size, join, score
from .settings import Settings

#: What handling a plan costs besides its places, counted in places.
PLAN_OVERHEAD = 60


class Run:
    def __init__(
        self, problem: Problem, settings: Settings, seed: int, stop: Stop, progress: Progress
    ) -> None:
        self.problem = problem
        self.settings = settings
        self.rng = np.random.default_rng(seed)
        self.stop = stop
        self.progress = progress
        self.elite = Elite(problem.max_new, len(problem.objectives))
        #: Effort in plan-place pairs. Budgets count this, not seconds, so that a seed repeats.
        self.work = 0
        #: The range of each cost over the feasible plans seen.
        self.lowest = np.full(len(problem.objectives), np.inf)
        self.highest = np.full(len(problem.objectives), -np.inf)

    def score(self, plans: np.ndarray, nearest: np.ndarray | None = None) -> Scored:
        """Score a batch; once the run must stop, only its first plans."""
        step = 4 * chunk_size(self.problem)
        parts: list[Scored] = []
        for start in range(0, max(len(plans), 1), step):
            if parts and self.stop():
                break
            rows = slice(start, start + step)
            parts.append(
                score(self.problem, plans[rows], None if nearest is None else nearest[rows])
            )
        scored = parts[0] if len(parts) == 1 else join(*parts)
        self.work += len(scored) * (self.problem.n_places + PLAN_OVERHEAD)
        feasible = scored.costs[scored.violation == 0]
        self.lowest = np.minimum(self.lowest, feasible.min(axis=0, initial=np.inf))
        self.highest = np.maximum(self.highest, feasible.max(axis=0, initial=-np.inf))
        return scored
