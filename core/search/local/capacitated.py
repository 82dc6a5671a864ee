"""Choosing centers when they have capacities.

A true allocation is costly, so an iterated swap search runs on the Lagrangian bound of the
allocation, which takes a whole neighborhood at a time. Only the plans with the best bounds are then
allocated.

The scheme is that of Lourenço, Martin and Stützle (2003), "Iterated local search", in the Handbook
of Metaheuristics.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...capacity import Capacities, relax_capacities
from ..run import Run
from ..terms import Mix, objective_weights, weighted_costs


@dataclass(frozen=True)
class CapacitatedTuning:
    #: At effort 1: perturbations for each size, and plans allocated beyond the least number.
    perturbations: int = 60
    allocations: int = 80
    least_allocations: int = 2
    #: The effort is at least this, and is divided by the number of sizes to this power.
    least_effort: float = 0.1
    sharing_power: float = 0.7
    #: The most centers that a perturbation replaces.
    most_replaced: int = 3
    #: The search goes on from a plan that is worse than the best by less than this share.
    acceptance: float = 0.003
    #: A descent makes at most this many swaps for each center, and as many more.
    swaps_per_center: int = 3
    #: The swaps that get a bound at each step: as many as have this many costs, within a range.
    shortlist_costs: int = 1_000_000
    shortlist_range: tuple[int, int] = (2, 20)
    #: A bound counts as this many looks at each of its costs.
    bound_work: int = 60
    #: Costs looked at for one mix of objectives, over all sizes.
    most_work: int = 3_000_000_000


TUNING = CapacitatedTuning()


def fit_capacities(run: Run, mix: Mix, starts: dict[int, np.ndarray], effort: float) -> None:
    """Offer plans that respect the capacities, given the best of each size that ignore them."""
    problem = run.problem
    if problem.capacities is None:
        return
    search = _IteratedSearch(run, problem.capacities, mix)
    allowed_sizes = range(max(problem.min_new, 1), problem.max_new + 1)
    sizes = [size for size in allowed_sizes if search.can_hold_the_load(size)]
    effort = max(effort, TUNING.least_effort) / max(len(sizes), 1) ** TUNING.sharing_power
    plan = np.empty(0, int)
    for size in sizes:
        others = np.setdiff1d(np.arange(len(problem.free)), plan)
        grown = np.append(plan, run.rng.choice(others, size - len(plan), replace=False))
        plan = starts.get(size, grown)
        perturbations = round(effort * TUNING.perturbations)
        bounds = search.explore(plan, perturbations, TUNING.most_work / len(sizes))
        count = TUNING.least_allocations + round(effort * TUNING.allocations)
        _allocate_best(run, mix, size, bounds, count)


def _allocate_best(
    run: Run, mix: Mix, size: int, bounds: dict[tuple[int, ...], float], count: int
) -> None:
    """Score at most `count` plans, in the order of their bounds, while one can still win."""
    weights = objective_weights(run.problem, mix)
    by_size = sum(weight * term.by_size[size] for term, weight in mix)
    incumbent = np.inf
    for rows in sorted(bounds, key=bounds.__getitem__)[:count]:
        if bounds[rows] + by_size >= incumbent or run.stop():
            break
        scored = run.submit([run.problem.free[list(rows)]])
        if not scored.violation[0]:
            incumbent = min(incumbent, float(scored.costs[0, weights > 0] @ weights[weights > 0]))


class _IteratedSearch:
    """Rows are the free candidates, then the existing centers. A plan's slots are in that order."""

    def __init__(self, run: Run, capacities: Capacities, mix: Mix) -> None:
        problem = run.problem
        centers = np.concatenate([problem.free, problem.fixed])
        self.run = run
        self.n_free = len(problem.free)
        self.fixed = np.arange(self.n_free, len(centers))
        self.costs, beyond = weighted_costs(problem, mix, centers, None)
        self.opening = np.zeros(len(centers))
        self.opening[: self.n_free] = sum(weight * term.opening for term, weight in mix)
        self.big_m = np.ptp(self.costs, axis=0).sum() + self.opening.max() + 1
        if beyond is not None and problem.must_serve:
            self.costs[beyond] = self.big_m
        self.capacity = capacities.capacity[centers]
        self.load = capacities.load
        self.needed = self.load.sum() * problem.must_serve
        self.work = 0
        self.bounds: dict[tuple[int, ...], float] = {}

    def can_hold_the_load(self, size: int) -> bool:
        largest = np.sort(self.capacity[: self.n_free])[-size:]
        return largest.sum() + self.capacity[self.fixed].sum() >= self.needed

    def explore(
        self, plan: np.ndarray, perturbations: int, most_work: float
    ) -> dict[tuple[int, ...], float]:
        """The bound of every plan met, by its new centers."""
        rng = self.run.rng
        size = len(plan)
        self.work = 0
        self.bounds = {}
        current, best_bound = self._descend(np.append(plan, self.fixed), size)
        for _ in range(perturbations):
            others = np.setdiff1d(np.arange(self.n_free), current)
            if self.work > most_work or self.run.stop() or not len(others):
                break
            count = min(rng.integers(1, TUNING.most_replaced + 1), size, len(others))
            entering = rng.choice(others, count, replace=False)
            perturbed = current.copy()
            perturbed[rng.choice(size, count, replace=False)] = entering
            found, bound = self._descend(perturbed, size)
            if bound < best_bound + TUNING.acceptance * abs(best_bound):
                current = found
                best_bound = min(best_bound, bound)
        return self.bounds

    def _relax(
        self, plans: np.ndarray, size: int, start: np.ndarray | None
    ) -> tuple[np.ndarray, np.ndarray]:
        """For plans (plans, slots): the multipliers (plans, slots), and the best bounds known."""
        capacity = self.capacity[plans]
        multipliers, bounds = relax_capacities(self.costs[plans], self.load, capacity, start)
        shortfall = np.maximum(self.needed - capacity.sum(axis=1), 0)
        bounds = np.where(shortfall > 0, self.big_m * (1 + shortfall / (self.needed or 1)), bounds)
        multipliers[shortfall > 0] = 0
        bounds += self.opening[plans].sum(axis=1)
        self.work += TUNING.bound_work * plans.size * len(self.load)
        keys = map(tuple, np.sort(plans[:, :size]).tolist())
        for row, (key, bound) in enumerate(zip(keys, bounds.tolist())):
            bounds[row] = self.bounds[key] = max(bound, self.bounds.get(key, -np.inf))
        return multipliers, bounds

    def _descend(self, plan: np.ndarray, size: int) -> tuple[np.ndarray, float]:
        """Swap while one of the most promising swaps lowers the bound."""
        (multipliers,), (bound,) = self._relax(plan[None], size, None)
        affordable = TUNING.shortlist_costs // (len(plan) * len(self.load))
        shortlist = int(np.clip(affordable, *TUNING.shortlist_range))
        shortlist = min(shortlist, size * (self.n_free - size))
        for _ in range(TUNING.swaps_per_center * (size + 1)):
            if self.run.stop() or size == self.n_free:
                break
            swaps = np.argsort(self._estimates(plan, size, multipliers), axis=None)[:shortlist]
            plans = np.tile(plan, (len(swaps), 1))
            plans[np.arange(len(swaps)), swaps // self.n_free] = swaps % self.n_free
            found, bounds = self._relax(plans, size, np.tile(multipliers, (len(swaps), 1)))
            if bounds.min() >= bound:
                break
            plan, multipliers, bound = (each[bounds.argmin()] for each in (plans, found, bounds))
        return plan, float(bound)

    def _estimates(self, plan: np.ndarray, size: int, multipliers: np.ndarray) -> np.ndarray:
        """(size, free): each swap's change in the bound, if its slot keeps its multiplier."""
        free = slice(self.n_free)
        last_resort = self.costs.max(axis=0) + self.big_m  # so that a second choice always exists
        reduced = np.vstack([self.costs[plan] + multipliers[:, None] * self.load, last_resort])
        first, second = np.partition(reduced, 1, axis=0)[:2]
        owner = reduced.argmin(axis=0)
        lacking = self.needed - self.capacity[plan].sum()
        change = np.empty((size, self.n_free))
        for slot in range(size):
            charge = multipliers[slot] * self.load
            elsewhere = np.where(owner == slot, second, first) - charge
            served = np.minimum(self.costs[free], elsewhere).sum(axis=1)
            change[slot] = served - (first - charge).sum()
            gained = self.capacity[free] - self.capacity[plan[slot]]
            shortfall = np.maximum(lacking - gained, 0) / (self.needed or 1)
            opening = self.opening[free] - self.opening[plan[slot]]
            change[slot] += opening - multipliers[slot] * gained + self.big_m * shortfall
        self.work += size * self.costs.size
        change[:, plan[:size]] = np.inf
        return change
