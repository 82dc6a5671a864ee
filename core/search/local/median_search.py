"""The best plan of each size for one median problem, with a lower bound on each."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ...stop import Progress, Stop
from ..proof.relaxation import Relaxation, bounds_by_size
from ..terms import Median
from .swap import Swapper, recombined, resized

#: Subgradient steps between two looks at the plans that the relaxation suggests.
_STEPS = 30
_MOST_ROUNDS = 60
_RESTARTS = 12
_LIGHT_PAIRS = 100_000
_MANY_CENTERS, _WANDERINGS = 25, 60
#: Costs looked at in one relaxation, at most: a few seconds.
_MOST_WORK = 3_000_000_000


class Sizes:
    def __init__(self, median: Median, sizes: range, rng: np.random.Generator, stop: Stop) -> None:
        self.median, self.sizes, self.rng, self.stop = median, sizes, rng, stop
        self.plans: dict[int, np.ndarray] = {}
        self.totals = np.full(sizes.stop, np.inf)
        self.bounds = bounds_by_size(median, median.floor, sizes[-1])
        self.bounds[0] = median.fallback.sum()
        self._swapper = Swapper(median, stop)
        self._prices: np.ndarray | None = None
        self._tried: set[bytes] = set()

    def offer(self, plan: np.ndarray) -> bool:
        """Keep a plan if it is the best of its size, and return whether it is."""
        total, size = self.median.total(plan), len(plan)
        better = total < self.totals[size] - self.median.noise
        if better or total <= self.totals[size]:
            self.plans[size], self.totals[size] = np.sort(plan), total
        return better

    def improve(self, plan: np.ndarray, size: int) -> bool:
        return self.offer(self._swapper.descend(resized(self.median, plan, size, self.rng)))

    def pass_on(self, sizes: Iterable[int], step: int) -> None:
        """Seed each size from its neighbor: the plan with one center more, or one fewer."""
        for size in sizes:
            seeded = size - step in self.plans and size in self.sizes
            if seeded and not self._is_within(0, size, np.inf) and not self.stop():
                self.improve(self.plans[size - step], size)

    def seed(self, progress: Progress) -> None:
        """Descend from a random plan, and then up and down through all the sizes."""
        self.improve(np.empty(0, int), self.sizes[0])
        for size in self.sizes[1:]:
            progress((size - self.sizes[0]) / len(self.sizes))
            if self.totals[size - 1] <= self.bounds[size:].min() and not self.median.opening.any():
                break  # more centers cannot help
            self.pass_on([size], 1)
        self.pass_on(reversed(self.sizes), -1)

    def relax(self, size: int, effort: float, cutoff: float = np.inf) -> None:
        """Raise the bound of one size, and restart the swap search from what it suggests.

        Plans above `cutoff` are of no interest.
        """
        if size not in self.plans or self._is_within(0, size, cutoff) or self.stop():
            return
        median, before = self.median, self.totals[size]
        if size == 1:
            totals = median.costs.sum(axis=1) + median.opening
            self.offer(np.array([totals.argmin()]))
            self.bounds[1] = totals.min()
            return
        relaxation = self._warmed_up(size)
        self._climb(relaxation, effort, cutoff)
        self._shake(relaxation, effort * (1 if cutoff < np.inf else 0.5), cutoff)
        if size >= _MANY_CENTERS:
            self._wander(relaxation, effort / len(self.sizes) ** 0.5, cutoff)
        self._prices = relaxation.best_prices
        everywhere = bounds_by_size(median, self._prices, self.sizes[-1])
        self.bounds = np.maximum(self.bounds, self._rounded(everywhere))
        if self.totals[size] < before:
            self.improve(self.plans[size], size)
            self.pass_on([size - 1], -1)
            self.pass_on([size + 1], 1)

    def _is_within(self, share: float, size: int, cutoff: float) -> bool:
        """Whether no plan of interest is better than the best known by more than this share."""
        best = min(self.totals[size], cutoff)
        return best < np.inf and bool(
            best - self.bounds[size] <= share * abs(best) + self.median.noise
        )

    def _climb(self, relaxation: Relaxation, effort: float, cutoff: float) -> None:
        median, size, alone = self.median, relaxation.size, cutoff < np.inf
        steps = int(np.clip(15_000_000 * size / median.costs.size, 4, _STEPS))
        # Among many sizes, each starts from its neighbor's prices, and needs less patience.
        patience = round((8 + 12 * min(effort, 1)) * (1 if alone else 0.65))
        most_work = effort * _MOST_WORK / len(self.sizes) ** 0.5
        history = []
        for turn in range(round(effort * _MOST_ROUNDS * _STEPS / steps)):
            if self.stop():
                return
            relaxation.climb(steps, self.totals[size], patience)
            best = min(self.totals[size], cutoff)
            self.bounds[size] = max(self.bounds[size], min(best, self._rounded(relaxation.bound)))
            spent = relaxation.work > most_work or relaxation.pace < (0.004 if alone else 0.02)
            if spent or self._is_within(0 if median.whole else 1e-7, size, cutoff):
                return
            # Among many sizes, a bound that has all but settled is left at that.
            history.append(relaxation.bound)
            slow = len(history) > 3 and history[-1] - history[-3] < 0.25 * (best - history[-1])
            if slow and not alone and relaxation.pace < 0.3:
                return
            relaxation.rule_out(best - median.whole + 1e3 * median.noise)
            if turn % 3 == 1:
                self._restart(relaxation, 0.0)

    def _shake(self, relaxation: Relaxation, effort: float, cutoff: float) -> None:
        """Restart in turns from a random draw and from a dive, until that stops helping."""
        size, quiet = relaxation.size, 0
        while (
            quiet < effort * _RESTARTS
            and not self._is_within(3e-5, size, cutoff)
            and not self.stop()
        ):
            if quiet % 2 and relaxation.is_light:
                better = self._restart(
                    relaxation.dive(self.rng, min(self.totals[size], cutoff)), 0.0
                )
            else:
                better = self._restart(relaxation, self.rng.uniform(0.2, 1))
            quiet = 0 if better else quiet + 1

    def _warmed_up(self, size: int) -> Relaxation:
        """With few centers and many pairs, steps are dear: the first ones see only some rows."""
        median, plan, prices = self.median, self.plans[size], self._prices
        stride = min(
            median.costs.size // size // _LIGHT_PAIRS, len(median.costs) // (40 + 20 * size)
        )
        if stride < 3:
            return Relaxation(median, size, plan, prices)
        rows = np.union1d(self.rng.permutation(len(median.costs))[::stride], plan)
        rough = Relaxation(median.among(rows), size, np.searchsorted(rows, plan), prices)
        for _ in range(6):
            if not self.stop():
                rough.climb(_STEPS, self.totals[size], patience=10)
        relaxation = Relaxation(median, size, plan, rough.best_prices)
        relaxation.pace = 0.25
        return relaxation

    def _wander(self, relaxation: Relaxation, effort: float, cutoff: float) -> None:
        """With many centers: shake the whole plan by random opening costs, descend, and keep the
        regions that came out no worse. This crosses the plateaus that regular patterns have."""
        size, quiet, work = relaxation.size, 0, 0
        rows = np.union1d(relaxation.rows, self.plans[size])
        swapper = Swapper(self.median.among(rows), self.stop)
        while quiet < effort * _WANDERINGS and work < effort * _MOST_WORK / 3 and not self.stop():
            if self._is_within(2e-4, size, cutoff):
                break
            own = np.searchsorted(rows, self.plans[size])
            typical = (self.totals[size] - self.median.floor.sum()) / size
            jitter = self.rng.uniform(0.15, 0.7) * typical * self.rng.random(len(rows))
            plan = swapper.descend(swapper.descend(own, jitter))
            better = self.offer(rows[recombined(swapper.median, own, plan)]) | self.offer(
                rows[plan]
            )
            quiet, work = 0 if better else quiet + 1, work + swapper.median.costs.size

    def _rounded(self, bound: np.ndarray | float) -> np.ndarray:
        return np.ceil(bound - 1e-6 - 1e3 * self.median.noise) if self.median.whole else bound

    def _restart(self, relaxation: Relaxation, shake: float) -> bool:
        """Descend from the candidates that the relaxation favors, among its most promising."""
        size, rows = relaxation.size, relaxation.rows
        ranked = np.argsort(relaxation.reduced)
        # Each candidate is drawn about as often as it was chosen, and a few others join them.
        odds = relaxation.mean_choice / (1.02 - relaxation.mean_choice)
        favor = odds * np.exp(2 * shake * self.rng.gumbel(size=len(rows)))
        favor[self.rng.choice(ranked[: 3 * size + 20], round(shake**2 * (2 + size / 20)))] = np.inf
        start, likely = rows[np.argsort(-favor)[:size]], rows[ranked[: 3 * size + 30]]
        if (key := np.sort(start).tobytes()) in self._tried:
            return False
        self._tried.add(key)
        core = np.unique(np.concatenate([start, likely, self.plans[size]]))
        swapper = Swapper(self.median.among(core), self.stop)
        own = np.searchsorted(core, self.plans[size])
        plan = swapper.descend(np.searchsorted(core, start))
        better = self.offer(core[plan])
        if size >= 8 and len(np.setdiff1d(plan, own)) > 2:
            child = recombined(swapper.median, *((plan, own) if better else (own, plan)))
            if self.offer(core[child]):
                self.offer(core[swapper.descend(child)])
                return True
        return better
