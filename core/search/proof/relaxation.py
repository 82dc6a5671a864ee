"""The Lagrangian relaxation of "each place has one center", raised by subgradient ascent.

Each place has a multiplier. A candidate's reduced cost is its opening cost, less what it saves the
places whose multipliers are above its cost of serving them. The sum of the multipliers and of the
least reduced costs is a lower bound whatever the multipliers are; so it is true at every step, and
for every number of centers.

After Beasley (1993), "Lagrangean heuristics for location problems", European Journal of Operational
Research 65. Here the steps have momentum, and a scale for each place.
"""

from __future__ import annotations

import copy
from dataclasses import dataclass

import numpy as np

from ..median import MedianProblem


@dataclass(frozen=True)
class RelaxationTuning:
    #: How much of the last direction a step keeps, and how much of itself `open_share` does.
    momentum: float = 0.9
    memory: float = 0.95
    #: The subgradient's own part in the norm of a step, which keeps a short direction from leaping.
    damping: float = 0.07
    #: A place's spread of costs is taken from about this many candidates.
    sampled_rows: int = 16
    #: The part of a multiplier's height above its floor that goes into its scale.
    height_share: float = 0.2
    #: Pairs are listed this many scales above the multipliers; and again once less is left.
    headroom: float = 0.5
    least_headroom: float = 0.15
    #: With fewer pairs than this, a step costs little more than its overhead.
    light_pairs: int = 25_000
    #: A dive's steps, its first step size, and the steps without a gain that halve it.
    dive_steps: int = 45
    dive_step_size: float = 0.5
    dive_patience: int = 15
    #: Candidates are dropped only if less than this share stays, since pairs are then listed anew.
    most_kept: float = 0.85


TUNING = RelaxationTuning()

#: Costs are handled in blocks of about this many, which stay in the processor's cache.
_BLOCK = 200_000


class Relaxation:
    """For plans of one `size`. The incumbent `plan` sets the scale of the steps."""

    def __init__(
        self, median: MedianProblem, size: int, plan: np.ndarray, multipliers: np.ndarray | None
    ) -> None:
        self.median = median
        self.size = size
        #: The candidates that a plan better than the cutoff can still have.
        self.rows = np.arange(len(median.costs))
        self.quota = median.quota
        #: True of every plan within `rows`.
        self.bound = -np.inf
        #: (rows,): how often each candidate was open lately.
        self.open_share = np.isin(self.rows, plan).astype(float)
        #: (rows,): at the best multipliers.
        self.reduced_costs = median.opening
        #: The share of the way to the target that a step aims for.
        self.step_size = 1.0
        self.work = 0
        served = median.served(plan)
        self._opening = median.opening
        self._costs = median.costs
        self._direction = np.zeros(len(served))
        self._stalled = 0
        self._spread = _spread(median)
        self._ceiling = np.full(len(served), -np.inf)
        self._first_height = (served - median.floor).sum()
        if multipliers is None:  # what places pay now, evened out: a center's own pays nothing
            multipliers = (served + median.floor + self._spread * self._first_height) / 2
        #: (places,)
        self.multipliers = self.best_multipliers = np.minimum(multipliers, median.fallback)

    def ascend(self, steps: int, target: float, patience: int) -> None:
        """Take steps aimed at the best total known. `patience` steps without a gain halve them."""
        self._rescale()
        self._list_pairs()
        opening = self._opening[self.rows]
        savings = np.empty(len(self._places))
        for _ in range(steps):
            reduced_costs = self._sum_savings(savings) + opening
            chosen = self.quota.cheapest(reduced_costs, self.size)
            value = self.multipliers.sum() + reduced_costs[chosen].sum()
            self._record(value, reduced_costs, chosen, patience)
            subgradient = self._subgradient(chosen, savings)
            momentum = TUNING.momentum
            self._direction = momentum * self._direction + (1 - momentum) * subgradient
            move = self._direction * self._scale
            damping = TUNING.damping * (subgradient * subgradient * self._scale).sum()
            norm = (move * self._direction).sum() + damping
            if norm <= 0 or value >= target:
                break
            moved = self.multipliers + self.step_size * (target - value) / norm * move
            self.multipliers = np.minimum(np.maximum(moved, self.median.floor), self._ceiling)
        self.work += steps * len(self._places)

    @property
    def is_light(self) -> bool:
        """Whether a step costs little more than its overhead."""
        return len(self._places) < TUNING.light_pairs

    def dive(self, rng: np.random.Generator, target: float) -> Relaxation:
        """A short ascent of a copy in which one undecided candidate is made to open or close.

        Where the relaxation hovers between several good plans, this tips it toward one.
        """
        doubt = self.open_share * (1 - self.open_share) + 1e-9
        row = rng.choice(len(doubt), p=doubt / doubt.sum())
        against = 1 if self.open_share[row] > 0.5 else -1
        other = copy.copy(self)
        other._opening = self._opening.copy()
        other._opening[self.rows[row]] += np.ptp(self.reduced_costs) * against
        other.open_share = self.open_share.copy()
        other.multipliers = self.best_multipliers
        other.bound = -np.inf
        other.step_size = TUNING.dive_step_size
        other.ascend(TUNING.dive_steps, target, TUNING.dive_patience)
        return other

    def fix_by_reduced_cost(self, cutoff: float) -> None:
        """Drop the candidates that would lift the bound above `cutoff` if they were open."""
        last_chosen = self.reduced_costs[self.quota.cheapest(self.reduced_costs, self.size)].max()
        keep = self.bound + self.reduced_costs - last_chosen <= cutoff
        if self.size <= keep.sum() < TUNING.most_kept * len(keep):
            self.rows = self.rows[keep]
            self.quota = self.quota.among(keep)
            self.open_share = self.open_share[keep]
            self.reduced_costs = self.reduced_costs[keep]
            self._costs = self._costs[keep]
            self._ceiling = np.full(len(self.multipliers), -np.inf)

    def _rescale(self) -> None:
        """Set how far each multiplier moves in a step, relative to the others."""
        height = self.best_multipliers - self.median.floor
        total = max(height.sum(), self._first_height) + self.median.margin
        self._scale = TUNING.height_share * height + self._spread * total

    def _list_pairs(self) -> None:
        """Only pairs that cost less than a multiplier matter; list, by row, those that may soon."""
        fallback = self.median.fallback
        top = np.maximum(self.multipliers, self.best_multipliers)
        if (np.minimum(top + TUNING.least_headroom * self._scale, fallback) <= self._ceiling).all():
            return
        self._ceiling = np.minimum(top + TUNING.headroom * self._scale, fallback)
        listed = self._costs < self._ceiling
        listed[:, 0] = True  # reduceat cannot sum an empty row
        flat = np.flatnonzero(listed)
        self._starts = np.searchsorted(flat, np.arange(len(self.rows) + 1) * listed.shape[1])
        self._counts = np.diff(self._starts)
        self._places = flat - np.repeat(np.arange(len(self.rows)) * listed.shape[1], self._counts)
        self._pair_costs = self._costs.ravel()[flat]
        self.work += listed.size // 4

    def _sum_savings(self, savings: np.ndarray) -> np.ndarray:
        """Fill `savings` (pairs,) with cost less multiplier, or 0; return their sums (rows,)."""
        self.multipliers.take(self._places, out=savings, mode="clip")
        np.subtract(self._pair_costs, savings, out=savings)
        return np.add.reduceat(np.minimum(savings, 0, out=savings), self._starts[:-1])

    def _record(
        self, value: float, reduced_costs: np.ndarray, chosen: np.ndarray, patience: int
    ) -> None:
        self._stalled += 1
        if value > self.bound:
            self.bound = value
            self.best_multipliers = self.multipliers
            self.reduced_costs = reduced_costs
            self._stalled = 0
        elif self._stalled >= patience:
            self.step_size /= 2
            self._stalled = 0
        self.open_share *= TUNING.memory
        self.open_share[chosen] += 1 - TUNING.memory

    def _subgradient(self, chosen: np.ndarray, savings: np.ndarray) -> np.ndarray:
        """(places,): 1 less the number of chosen rows that serve each; no rise at the ceiling."""
        n_places = len(self.multipliers)
        if self.size * n_places > 2 * len(self._places):  # the pairs are then the quicker way
            is_chosen = np.zeros(len(self.rows), dtype=bool)
            is_chosen[chosen] = True
            served = self._places[np.repeat(is_chosen, self._counts) & (savings < 0)]
            result = 1.0 - np.bincount(served, minlength=n_places)
        else:
            result = 1.0 - (self._costs[chosen] < self.multipliers).sum(axis=0)
        result[(result > 0) & (self.multipliers >= self._ceiling)] = 0
        return result


def _spread(median: MedianProblem) -> np.ndarray:
    """(places,): how far a typical cost is above the least, as shares of the sum over places."""
    sample = median.costs[:: 1 + len(median.costs) // TUNING.sampled_rows]
    spread = np.median(np.minimum(sample, median.fallback), axis=0) - median.floor
    spread = np.where(spread > 0, spread, median.fallback - median.floor)
    return spread / (spread.sum() or 1)


def reduced_costs_at(median: MedianProblem, multipliers: np.ndarray) -> np.ndarray:
    """(rows,)"""
    blocks = np.array_split(median.costs, 1 + median.costs.size // _BLOCK)
    savings = np.concatenate([np.minimum(block - multipliers, 0).sum(axis=1) for block in blocks])
    return savings + median.opening


def bounds_by_size(median: MedianProblem, multipliers: np.ndarray, most: int) -> np.ndarray:
    """(most + 1,): a lower bound on the total for each number of centers, at any multipliers."""
    multipliers = np.minimum(multipliers, median.fallback)
    reduced_costs = reduced_costs_at(median, multipliers)
    least = reduced_costs[median.quota.ranked(reduced_costs)[:most]]
    rounding = 1e-14 * (np.abs(multipliers).sum() + np.abs(least).sum())
    return multipliers.sum() + np.append(0, least.cumsum()) - rounding
