"""The order in which to build a plan's new centers, for the best sum over the stages.

A stage's cost depends on which centers stand, and not on how they came. So the best order is a
shortest path through the subsets, by dynamic programming.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..capacity.allocation.task import QUICK
from ..objectives import Objective
from ..plans import every_subset
from ..problem import Problem
from ..stop import Progress, part, silent
from .subsets import addition_costs, costs_with, least, nearest_of, subset_costs


@dataclass(frozen=True)
class OrderTuning:
    #: Up to this many new centers, every subset is evaluated.
    exact_centers: int = 15
    #: Beyond, this many centers at a time are put in their best order.
    window: int = 8
    #: The most times that the windows go over the whole order.
    sweeps: int = 6


TUNING = OrderTuning()
#: With capacities each subset needs an allocation.
CAPACITATED = OrderTuning(exact_centers=9, window=4, sweeps=1)


@dataclass(frozen=True)
class Order:
    #: The centers that each stage adds.
    stages: tuple[tuple[int, ...], ...]
    #: Whether every order was accounted for.
    exact: bool


def best_order(
    problem: Problem,
    objective: Objective,
    standing: Sequence[int],
    new: Sequence[int],
    stages: Sequence[int],
    progress: Progress = silent,
    tuning: OrderTuning = TUNING,
    demand: np.ndarray | None = None,
) -> Order:
    """`stages` has how many of the `new` centers each stage adds to those `standing`.

    Where early stages cannot serve everyone, the order that leaves out least `demand` comes first.
    """
    if problem.capacities is not None:
        problem = replace(problem, capacities=replace(problem.capacities, effort=QUICK))
        tuning = CAPACITATED
    ends = np.cumsum(stages, dtype=int)
    ordering = _Ordering(problem, objective, list(standing), ends, demand)
    exact = len(new) <= tuning.exact_centers or len(stages) == 1
    if len(stages) <= 1:
        order = list(new)
    elif exact:
        order = ordering.reordered(list(new), np.arange(len(new)), progress)
    else:
        order = ordering.greedy(list(new), part(progress, 0, 0.2))
        order = ordering.improved(order, tuning, part(progress, 0.2, 1))
    return Order(tuple(tuple(sorted(order[end - n : end])) for n, end in zip(stages, ends)), exact)


@dataclass(frozen=True, eq=False)
class _Ordering:
    problem: Problem
    objective: Objective
    standing: list[int]
    #: How many new centers stand after each stage.
    ends: np.ndarray
    demand: np.ndarray | None

    def greedy(self, new: list[int], progress: Progress) -> list[int]:
        order: list[int] = []
        left = np.array(new)
        while len(left):
            progress(len(order) / len(new))
            costs = addition_costs(
                self.problem, self.objective, self.standing + order, left, demand=self.demand
            )
            order.append(int(left[least(costs)]))
            left = left[left != order[-1]]
        return order

    def improved(self, order: list[int], tuning: OrderTuning, progress: Progress) -> list[int]:
        """Reorder overlapping runs of centers, and swap far ones, until nothing is gained."""
        starts = range(0, len(order) - tuning.window // 2, tuning.window // 2)
        for sweep in range(tuning.sweeps):
            before = order
            for number, start in enumerate(starts):
                done = (sweep + number / len(starts)) / tuning.sweeps
                run = np.arange(start, min(start + tuning.window, len(order)))
                order = self.reordered(order, run, part(progress, done, done))
            order = self.swapped(order, part(progress, *[(sweep + 1) / tuning.sweeps] * 2))
            if self._stages(order) == self._stages(before):
                break
        return order

    def _stages(self, order: list[int]) -> list[set[int]]:
        return [set(each) for each in np.split(order, self.ends)]

    def reordered(self, order: list[int], run: np.ndarray, progress: Progress) -> list[int]:
        """The order with the centers at a run of positions in their best order."""
        start, end = int(run[0]), int(run[-1]) + 1
        pool = order[start:end]
        has = every_subset(len(pool))
        sizes = has.sum(axis=1)
        counted = np.isin(start + sizes, self.ends) & (sizes > 0) & (sizes < len(pool))
        base = self.standing + order[:start]
        (total,) = subset_costs(
            self.problem, [self.objective], base, pool, counted, progress, self.demand
        )
        last = np.zeros(len(has), dtype=int)
        for size in range(1, len(pool) + 1):
            subsets = np.flatnonzero(sizes == size)
            # Reversed, so that a tie leaves the order as it was.
            items = np.nonzero(has[subsets])[1].reshape(-1, size)[:, ::-1]
            earlier = total[subsets[:, None] ^ (1 << items)]
            rows, best = np.arange(len(subsets)), least(earlier)
            total[subsets] += earlier[rows, best]
            last[subsets] = items[rows, best]
        subset, backward = len(has) - 1, []
        while subset:
            backward.append(pool[last[subset]])
            subset ^= 1 << int(last[subset])
        return order[:start] + backward[::-1] + order[end:]

    def swapped(self, order: list[int], progress: Progress) -> list[int]:
        """The order after each center has changed places with the later one that gains most."""
        order = list(order)
        for position in range(int(self.ends[-2])):
            later = np.array(order[position:])
            total = np.zeros((len(later), 2))
            rows = self.problem.costs(later)
            others = self.standing + order[:position]
            nearest = nearest_of(self.problem, others)
            for count in range(1, len(later)):
                if position + count in self.ends:
                    progress(0)
                    # The center itself, then those that are not built by this stage.
                    choices = np.array([0, *range(count, len(later))])
                    each = np.minimum(rows[choices], nearest)
                    added = later[choices, None]
                    (costs,) = costs_with(
                        self.problem, [self.objective], others, added, each, self.demand
                    )
                    total[count:] += costs[1:] - costs[0]
                others = [*others, int(later[count])]
                nearest = np.minimum(nearest, rows[count])
            other = position + int(least(total))
            order[position], order[other] = order[other], order[position]
        return order
