"""The state that the parts of one search share."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..capacity.rules import Known, learn
from ..objectives import Spacing
from ..plans import pack, sizes, unpack
from ..problem import CHUNK, Problem
from ..stop import Progress, Stop
from .elite import Elite
from .proof.bounds import Bounds
from .scored import Scored, join, score
from .settings import Settings


@dataclass(frozen=True)
class WorkTuning:
    """What scoring a plan counts for in the budgets, with one place as the unit."""

    #: Besides its places.
    per_plan: int = 60
    #: With capacities: for each pair of a center and a place, and each of the first so many places.
    per_capacitated_pair: int = 30
    per_movable_place: int = 4_000
    movable_places: int = 56
    #: The work between two looks at the stop rule.
    per_batch: int = 4 * CHUNK


TUNING = WorkTuning()


class Findings:
    """What one run has learned, or several together. It can travel between machines."""

    def __init__(self, problem: Problem) -> None:
        width = len(problem.objectives)
        self.elite = Elite(problem.max_new, width, len(problem.primary))
        #: Whether the elite is proved to be the whole front.
        self.exact = False
        self.bounds = Bounds(problem)
        #: With capacities: those of the elite.
        self.allocations: Known = {}
        #: By size: the best multipliers (places,) of the leading term's relaxation.
        self.multipliers: dict[int, np.ndarray] = {}
        #: (places,): without a matrix they are those of the groups of the coarse problem.
        self.group = np.empty(0, int)
        #: The range of each cost over the feasible plans seen.
        self.lowest = np.full(width, np.inf)
        self.highest = np.full(width, -np.inf)
        #: The least cost of the `pick` objective seen with each number of new centers; its plan.
        self.best_by_size = np.full(problem.max_new + 1, np.inf)
        self.plan_by_size: dict[int, np.ndarray] = {}
        names = [objective.name for objective in problem.objectives]
        self._pick = names.index(problem.pick) if problem.pick else None

    def note(self, scored: Scored) -> None:
        feasible = scored.violation == 0
        costs = scored.costs[feasible]
        self.lowest = np.minimum(self.lowest, costs.min(axis=0, initial=np.inf))
        self.highest = np.maximum(self.highest, costs.max(axis=0, initial=-np.inf))
        if self._pick is not None:
            plans = scored.plans[feasible]
            values = costs[:, self._pick]
            size = sizes(plans)
            for row in np.flatnonzero(values < self.best_by_size[size]):
                if values[row] < self.best_by_size[size[row]]:
                    self.best_by_size[size[row]] = values[row]
                    self.plan_by_size[size[row]] = unpack(plans[row])

    def gaps(self, plans: Scored) -> list[float | None]:
        """Of feasible plans. Once the front is known, those of plans outside it are exact."""
        if not self.exact:
            return self.bounds.gaps(plans)
        return self.bounds.gaps(plans, self.elite.members.costs)

    def absorb(self, other: Findings) -> None:
        self.elite.offer(other.elite.members)
        self.exact |= other.exact
        learn(self.allocations, other.allocations)
        if not self.multipliers:
            self.multipliers, self.group = other.multipliers, other.group
        self.bounds.cuts += other.bounds.cuts
        self.bounds.add_empty(other.bounds.empty)
        self.lowest = np.minimum(self.lowest, other.lowest)
        self.highest = np.maximum(self.highest, other.highest)
        for size in np.flatnonzero(other.best_by_size < self.best_by_size):
            self.best_by_size[size] = other.best_by_size[size]
            self.plan_by_size[size] = other.plan_by_size[size]


class Run:
    """One seeded search: its random stream, its count of work, and what it has found."""

    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        seed: int,
        stop: Stop,
        progress: Progress,
        starts: Scored | None = None,
        found: Findings | None = None,
    ) -> None:
        self.problem = problem
        self.settings = settings
        self.seed = seed
        self.rng = np.random.default_rng(seed)
        self.stop = stop
        self.progress = progress
        self.found = found or Findings(problem)
        self.elite = self.found.elite
        #: Effort in plan-place pairs. Budgets count this, not seconds, so that a seed repeats.
        self.work = 0
        #: The plans to begin from.
        self.starts = self.elite.members[:0] if starts is None else starts
        self.found.note(self.starts)
        self.elite.offer(self.starts)

    def score(self, plans: np.ndarray, nearest: np.ndarray | None = None) -> Scored:
        """Score a batch; once the run must stop, only its first plans."""
        step = batch_size(self.problem)
        parts: list[Scored] = []
        for start in range(0, max(len(plans), 1), step):
            if parts and self.stop():
                break
            rows = slice(start, start + step)
            parts.append(
                score(self.problem, plans[rows], None if nearest is None else nearest[rows])
            )
        scored = parts[0] if len(parts) == 1 else join(*parts)
        self.work += len(scored) * plan_work(self.problem)
        self.found.note(scored)
        return scored

    def submit(self, plans: Iterable[np.ndarray]) -> Scored:
        """Score plans, each given as its new centers, and offer them to the elite."""
        scored = self.score(pack(plans, self.problem.max_new))
        self.elite.offer(scored)
        return scored


def plan_work(problem: Problem) -> int:
    """What scoring one plan costs, counted in places."""
    if problem.capacities is not None:
        relaxation = TUNING.per_capacitated_pair * problem.n_places * problem.max_centers
        movable = min(problem.n_places, TUNING.movable_places)
        return relaxation + TUNING.per_movable_place * movable
    spaced = any(isinstance(each, Spacing) for each in problem.objectives)
    return problem.n_places + TUNING.per_plan + spaced * problem.max_centers**2


def batch_size(problem: Problem) -> int:
    """How many plans to score between two looks at the stop rule."""
    return max(1, TUNING.per_batch // plan_work(problem))
