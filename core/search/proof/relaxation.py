"""The Lagrangian relaxation of "each place has one center", climbed by subgradients.

Each place offers a price. A candidate's worth is what it earns from the places that offer more
than it costs to serve them. The prices' sum, less the worth of the best candidates, is a lower
bound whatever the prices are; so it is true at every step, and for every number of centers.
"""

from __future__ import annotations

import copy

import numpy as np

from ..terms import Median

#: How much of the last direction a step keeps, and how fast the mean choice forgets.
_MOMENTUM, _MEMORY = 0.9, 0.95


class Relaxation:
    def __init__(
        self, median: Median, size: int, plan: np.ndarray, prices: np.ndarray | None
    ) -> None:
        self.median, self.size = median, size
        #: The candidates that a plan better than the cutoff can still have.
        self.rows = np.arange(len(median.costs))
        served = np.vstack([median.costs[plan], median.fallback]).min(axis=0)
        #: True of every plan within `rows`.
        self.bound = -np.inf
        #: (rows,): how often each candidate was chosen lately, and its cost at the best prices.
        self.mean_choice = np.isin(self.rows, plan).astype(float)
        self.reduced = self._opening = median.opening
        self.pace, self.work = 1.0, 0
        self._costs, self._direction, self._stalled = median.costs, np.zeros(len(served)), 0
        spread = np.minimum(median.costs[:: 1 + len(self.rows) // 16], median.fallback)
        spread = np.median(spread, axis=0) - median.floor
        spread = np.where(spread > 0, spread, median.fallback - median.floor)
        self._spread = spread / (spread.sum() or 1)
        self._ceiling, self._start = np.full(len(served), -np.inf), (served - median.floor).sum()

        if prices is None:  # what places pay now, evened out: a center's own place pays nothing
            prices = (served + median.floor + self._spread * self._start) / 2
        self.prices = self.best_prices = np.minimum(prices, median.fallback)

    def _list_pairs(self) -> None:
        """Only pairs that cost less than a price matter; list those that may soon."""
        median, top = self.median, np.maximum(self.prices, self.best_prices)
        height = self.best_prices - median.floor
        self._scale = 0.2 * height + self._spread * (
            max(height.sum(), self._start) + 1e3 * median.noise
        )
        if (np.minimum(top + 0.15 * self._scale, median.fallback) <= self._ceiling).all():
            return
        self._ceiling = np.minimum(top + 0.5 * self._scale, median.fallback)
        listed = self._costs < self._ceiling
        listed[:, 0] = True  # no row may be empty
        flat = np.flatnonzero(listed)
        self._starts = np.searchsorted(flat, np.arange(len(self.rows) + 1) * listed.shape[1])
        self._counts = np.diff(self._starts)
        self._places = flat - np.repeat(np.arange(len(self.rows)) * listed.shape[1], self._counts)
        self._pair_costs = self._costs.ravel()[flat]
        self.work += listed.size // 4

    def climb(self, steps: int, target: float, patience: int) -> None:
        """Take some steps, with lengths aimed at the best total known."""
        self._list_pairs()
        size, opening, floor = self.size, self._opening[self.rows], self.median.floor
        earned, by_pairs = np.empty(len(self._places)), size * len(floor) > 2 * len(self._places)
        for _ in range(steps):
            np.subtract(
                self._pair_costs,
                self.prices.take(self._places, out=earned, mode="clip"),
                out=earned,
            )
            reduced = (
                np.add.reduceat(np.minimum(earned, 0, out=earned), self._starts[:-1]) + opening
            )
            chosen = reduced.argpartition(size - 1)[:size]
            value = self.prices.sum() + reduced[chosen].sum()
            self._stalled += 1
            if value > self.bound:
                self.bound, self.best_prices, self.reduced, self._stalled = (
                    value,
                    self.prices,
                    reduced,
                    0,
                )
            elif self._stalled >= patience:
                self.pace, self._stalled = self.pace / 2, 0
            self.mean_choice *= _MEMORY
            self.mean_choice[chosen] += 1 - _MEMORY
            if by_pairs:
                picked = np.zeros(len(reduced), dtype=bool)
                picked[chosen] = True
                served = self._places[np.repeat(picked, self._counts) & (earned < 0)]
                slope = 1.0 - np.bincount(served, minlength=len(floor))
            else:
                slope = 1.0 - (self._costs[chosen] < self.prices).sum(axis=0)
            slope[(slope > 0) & (self.prices >= self._ceiling)] = 0
            self._direction = _MOMENTUM * self._direction + (1 - _MOMENTUM) * slope
            move = self._direction * self._scale
            length = (move * self._direction).sum() + 0.07 * (slope * slope * self._scale).sum()
            if length <= 0 or value >= target:
                break
            moved = self.prices + self.pace * (target - value) / length * move
            self.prices = np.minimum(np.maximum(moved, floor), self._ceiling)
        self.work += steps * len(self._places)

    @property
    def is_light(self) -> bool:
        """Whether a step costs little more than its overhead."""
        return len(self._places) < 25_000

    def dive(self, rng: np.random.Generator, target: float) -> Relaxation:
        """A short climb of a copy in which one undecided candidate is made to open or close.

        Where the relaxation hovers between several good plans, this tips it toward one.
        """
        doubt = self.mean_choice * (1 - self.mean_choice) + 1e-9
        row = rng.choice(len(doubt), p=doubt / doubt.sum())
        other = copy.copy(self)
        other._opening, other.mean_choice = self._opening.copy(), self.mean_choice.copy()
        other._opening[self.rows[row]] += np.ptp(self.reduced) * (
            1 if self.mean_choice[row] > 0.5 else -1
        )
        other.prices, other.bound, other.pace = self.best_prices, -np.inf, 0.5
        other.climb(45, target, patience=15)
        return other

    def rule_out(self, cutoff: float) -> None:
        """Drop the candidates that would lift the bound above `cutoff` if they were open."""
        last = np.partition(self.reduced, self.size - 1)[self.size - 1]
        keep = self.bound + self.reduced - last <= cutoff
        if self.size <= keep.sum() < 0.85 * len(keep):
            self.rows, self._costs = self.rows[keep], self._costs[keep]
            self.mean_choice, self.reduced = self.mean_choice[keep], self.reduced[keep]
            self._ceiling = np.full(len(self.prices), -np.inf)


def bounds_by_size(median: Median, prices: np.ndarray, most: int) -> np.ndarray:
    """(most + 1,): a lower bound on the total for each number of centers, at any prices."""
    prices = np.minimum(prices, median.fallback)
    blocks = np.array_split(median.costs, 1 + median.costs.size // 200_000)
    worth = np.concatenate([np.minimum(block - prices, 0).sum(axis=1) for block in blocks])
    best = np.sort(worth + median.opening)[:most]
    rounding = 1e-14 * (np.abs(prices).sum() + np.abs(best).sum())
    return prices.sum() + np.append(0, best.cumsum()) - rounding
