"""Choosing centers when they have capacities.

A true allocation is dear, so an iterated swap search runs on the lower bound that prices give,
which takes a whole neighborhood at a time. Only the plans with the best bounds are then allocated.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...capacity import Capacities, prices
from ..run import Run
from ..terms import Term, weighted_costs

_KICKS, _ALLOCATIONS, _LOOKS = 60, 80, 20
#: Costs looked at for one mix of objectives, over all sizes.
_MOST_WORK = 3_000_000_000


def fit_capacities(
    run: Run, mix: Sequence[tuple[Term, float]], starts: dict[int, np.ndarray], effort: float
) -> None:
    """Offer plans that respect the capacities, given the best of each size that ignore them."""
    problem, capacities = run.problem, run.problem.capacities
    if capacities is None:
        return
    search = _Search(run, capacities, mix)
    sizes = [
        size for size in range(max(problem.min_new, 1), problem.max_new + 1) if search.fits(size)
    ]
    effort = max(effort, 0.1) / max(len(sizes), 1) ** 0.7
    weights, plan = np.zeros(len(problem.objectives)), np.empty(0, int)
    for term, weight in mix:
        weights[term.index] = weight
    for size in sizes:
        others = np.setdiff1d(np.arange(len(problem.free)), plan)
        plan = starts.get(
            size, np.append(plan, run.rng.choice(others, size - len(plan), replace=False))
        )
        seen = search.explore(plan, round(effort * _KICKS), _MOST_WORK / len(sizes))
        best, fixed_part = np.inf, sum(weight * term.by_size[size] for term, weight in mix)
        for rows in sorted(seen, key=seen.__getitem__)[: 2 + round(effort * _ALLOCATIONS)]:
            if seen[rows] + fixed_part >= best or run.stop():
                break
            scored = run.submit([problem.free[list(rows)]])
            if not scored.violation[0]:
                best = min(best, float(scored.costs[0, weights > 0] @ weights[weights > 0]))


class _Search:
    """Rows are the free candidates, and then the existing centers."""

    def __init__(self, run: Run, capacities: Capacities, mix: Sequence[tuple[Term, float]]) -> None:
        problem = run.problem
        centers = np.concatenate([problem.free, problem.fixed])
        self.run, self.free = run, len(problem.free)
        self.fixed = np.arange(self.free, len(centers))
        self.costs, beyond = weighted_costs(problem, mix, centers, None)
        self.opening = np.zeros(len(centers))
        self.opening[: self.free] = sum(weight * term.opening for term, weight in mix)
        self.dear = np.ptp(self.costs, axis=0).sum() + self.opening.max() + 1
        if beyond is not None and problem.must_serve:
            self.costs[beyond] = self.dear
        self.room, self.load = capacities.room[centers], capacities.load
        self.needed = self.load.sum() * problem.must_serve
        self.work = 0

    def fits(self, size: int) -> bool:
        return (
            np.sort(self.room[: self.free])[-size:].sum() + self.room[self.fixed].sum()
            >= self.needed
        )

    def explore(
        self, plan: np.ndarray, kicks: int, most_work: float
    ) -> dict[tuple[int, ...], float]:
        """The bound of every plan met."""
        rng, self.work = self.run.rng, 0
        self.seen: dict[tuple[int, ...], float] = {}
        best, value = self._descend(np.append(plan, self.fixed), len(plan))
        for _ in range(kicks):
            others = np.setdiff1d(np.arange(self.free), best)
            if self.work > most_work or self.run.stop() or not len(others):
                break
            kicked, count = best.copy(), min(rng.integers(1, 4), len(plan), len(others))
            kicked[rng.choice(len(plan), count, replace=False)] = rng.choice(
                others, count, replace=False
            )
            found = self._descend(kicked, len(plan))
            if found[1] < value + 0.003 * abs(value):
                best, value = found[0], min(value, found[1])
        return self.seen

    def _bound(
        self, plans: np.ndarray, size: int, start: np.ndarray | None
    ) -> tuple[np.ndarray, np.ndarray]:
        room = self.room[plans]
        price, bound = prices(
            self.costs[plans], self.load, room, 40 if start is None else 20, start
        )
        short = np.maximum(self.needed - room.sum(axis=1), 0)
        bound = np.where(short > 0, self.dear * (1 + short / (self.needed or 1)), bound)
        price[short > 0] = 0
        bound += self.opening[plans].sum(axis=1)
        self.work += 60 * plans.size * len(self.load)
        for row, (plan, value) in enumerate(zip(np.sort(plans[:, :size]).tolist(), bound.tolist())):
            bound[row] = self.seen[tuple(plan)] = max(value, self.seen.get(tuple(plan), -np.inf))
        return price, bound

    def _descend(self, plan: np.ndarray, size: int) -> tuple[np.ndarray, float]:
        (price,), (value,) = self._bound(plan[None], size, None)
        looks = int(np.clip(1_000_000 // (len(plan) * len(self.load)), 2, _LOOKS))
        for _ in range(3 * size + 3):
            if self.run.stop() or size == self.free:
                break
            # At today's prices, with the newcomer priced as the center that it replaces.
            priced = np.vstack(
                [self.costs[plan] + price[:, None] * self.load, self.costs.max(axis=0) + self.dear]
            )
            first, second = np.partition(priced, 1, axis=0)[:2]
            owner, guess = priced.argmin(axis=0), np.empty((size, self.free))
            for slot in range(size):
                rest = np.where(owner == slot, second, first) - price[slot] * self.load
                guess[slot] = (
                    np.minimum(self.costs[: self.free], rest).sum(axis=1)
                    - (first - price[slot] * self.load).sum()
                )
                more = self.room[: self.free] - self.room[plan[slot]]
                short = np.maximum(self.needed - self.room[plan].sum() - more, 0) / (
                    self.needed or 1
                )
                guess[slot] += (
                    self.opening[: self.free]
                    - self.opening[plan[slot]]
                    - price[slot] * more
                    + self.dear * short
                )
            self.work += size * self.costs.size
            guess[:, plan[:size]] = np.inf
            moves = np.argsort(guess, axis=None)[: min(looks, size * (self.free - size))]
            plans = np.tile(plan, (len(moves), 1))
            plans[np.arange(len(moves)), moves // self.free] = moves % self.free
            offered, bounds = self._bound(plans, size, np.tile(price, (len(moves), 1)))
            if bounds.min() >= value:
                break
            plan, price, value = (each[bounds.argmin()] for each in (plans, offered, bounds))
        return plan, float(value)
