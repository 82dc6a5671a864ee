"""The best plan of each size for one p-median problem, with a lower bound on each.

Swap search finds the plans. The Lagrangian relaxation bounds them, and suggests where to restart.

After Beasley (1993), "Lagrangean heuristics for location problems", European Journal of Operational
Research 65.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ...stop import Progress, Stop
from ..median import MedianProblem
from ..proof.relaxation import Relaxation, bounds_by_size
from .swap import SwapSearch, recombined, resized


@dataclass(frozen=True)
class AscentTuning:
    """Subgradient ascent goes in rounds, with a look at the bound and the plans after each."""

    #: The steps of a round: as many as `round_costs` for each center allow, within a range.
    steps: int = 30
    least_steps: int = 4
    round_costs: int = 15_000_000
    #: At effort 1: the most full rounds, and the most costs looked at, which is a few seconds.
    most_rounds: int = 60
    most_work: int = 3_000_000_000
    #: Rounds from one restart of the swap search to the next.
    restart_interval: int = 3
    #: Steps without a gain that halve the step size: the first, and the second times the effort.
    patience: int = 8
    patience_per_effort: int = 12
    #: The ascent ends at this relative gap, or below this step size.
    closed_gap: float = 1e-7
    least_step_size: float = 0.004
    #: When every size is wanted, each starts from its neighbor's multipliers, and needs less.
    shared_patience: float = 0.65
    shared_least_step_size: float = 0.02
    #: It then also ends once two rounds close less than this share of the gap, at small steps.
    settled_share: float = 0.25
    settled_step_size: float = 0.3
    #: A warm-up sees this many costs for each center, but at least rows as (base, per center).
    warm_up_costs: int = 100_000
    warm_up_rows: tuple[int, int] = (40, 20)
    #: It is skipped unless it sees at most one row in this many.
    warm_up_stride: int = 3
    #: Its rounds and patience, and the step size that follows it.
    warm_up_rounds: int = 6
    warm_up_patience: int = 10
    warm_step_size: float = 0.25


@dataclass(frozen=True)
class RestartTuning:
    #: At effort 1, restarts end after this many without a gain, or at this relative gap.
    patience: int = 12
    closed_gap: float = 3e-5
    #: The share of that patience when every size is wanted.
    shared_patience: float = 0.5
    #: The range of the randomness in a restart's draw of candidates.
    noise: tuple[float, float] = (0.2, 1)
    #: Just above 1, so that a candidate that is always open has finite odds.
    certainty: float = 1.02
    #: The rows of least reduced cost, as (base, per center), that outsiders are drawn from, and
    #: that the descent may use.
    outsider_rows: tuple[int, int] = (20, 3)
    core_rows: tuple[int, int] = (30, 3)
    #: At full noise this many outsiders join a start, and one more for every so many centers.
    outsiders: int = 2
    centers_per_outsider: int = 20
    #: Plans are recombined if they have at least this many centers, and this many different.
    recombined_size: int = 8
    recombined_difference: int = 3
    #: From this size on, plans are also perturbed; with a patience and a gap as above.
    perturbed_size: int = 25
    perturbed_patience: int = 60
    perturbed_gap: float = 2e-4
    #: That may take the work of an ascent, divided by this.
    perturbed_work_divisor: int = 3
    #: The range of the random opening costs that do it, as shares of a typical center's costs.
    jitter: tuple[float, float] = (0.15, 0.7)


ASCENT = AscentTuning()
RESTART = RestartTuning()


class MedianSearch:
    """Plans are rows of `median`. Plans whose total is above a `cutoff` are of no interest.

    A finite cutoff means that the sizes compete for one best plan; else every size is wanted.
    """

    def __init__(
        self, median: MedianProblem, sizes: range, rng: np.random.Generator, stop: Stop
    ) -> None:
        self.median = median
        self.sizes = sizes
        self.rng = rng
        self.stop = stop
        #: By size: the incumbent, its total, and a lower bound on any plan's.
        self.plans: dict[int, np.ndarray] = {}
        self.totals = np.full(sizes.stop, np.inf)
        self.bounds = bounds_by_size(median, median.floor, sizes[-1])
        self.bounds[0] = median.fallback.sum()
        #: By size: the multipliers (places,) that proved most.
        self.multipliers: dict[int, np.ndarray] = {}
        self._swaps = SwapSearch(median, stop)
        self._multipliers: np.ndarray | None = None
        self._tried: set[bytes] = set()

    def offer(self, plan: np.ndarray) -> bool:
        """Keep a plan if it is the best of its size, and return whether it is."""
        if self.median.quota.lacking(plan):
            return False
        size = len(plan)
        total = self.median.total(plan)
        better = total < self.totals[size] - self.median.tolerance
        if better or total <= self.totals[size]:
            self.plans[size] = np.sort(plan)
            self.totals[size] = total
        return better

    def improve(self, plan: np.ndarray, size: int) -> bool:
        """Bring a plan to a size, descend, and offer the result."""
        return self.offer(self._swaps.descend(resized(self.median, plan, size, self.rng)))

    def seed(self, progress: Progress) -> None:
        """Descend from a random plan, and then up and down through all the sizes."""
        self.improve(np.empty(0, int), self.sizes[0])
        for size in self.sizes[1:]:
            progress((size - self.sizes[0]) / len(self.sizes))
            if self.totals[size - 1] <= self.bounds[size:].min() and not self.median.opening.any():
                break  # more centers cannot help
            self._seed_from_neighbor([size], 1)
        self._seed_from_neighbor(reversed(self.sizes), -1)

    def relax(self, size: int, effort: float, cutoff: float = np.inf) -> None:
        """Raise the bound of one size, and restart the swap search from what it suggests."""
        if size not in self.plans or self._is_within(0, size, cutoff) or self.stop():
            return
        if size == 1:
            totals = self.median.costs.sum(axis=1) + self.median.opening
            best = self.median.quota.cheapest(totals, 1)
            self.offer(best)
            self.bounds[1] = totals[best[0]]
            return
        before = self.totals[size]
        relaxation = self._warmed_up(size)
        self._ascend(relaxation, effort, cutoff)
        share = 1 if cutoff < np.inf else RESTART.shared_patience
        self._multistart(relaxation, effort * share, cutoff)
        if size >= RESTART.perturbed_size:
            self._perturb(relaxation, effort / len(self.sizes) ** 0.5, cutoff)
        self._multipliers = self.multipliers[size] = relaxation.best_multipliers
        for_all_sizes = bounds_by_size(self.median, self._multipliers, self.sizes[-1])
        self.bounds = np.maximum(self.bounds, self._rounded_up(for_all_sizes))
        if self.totals[size] < before:
            self.improve(self.plans[size], size)
            self._seed_from_neighbor([size - 1], -1)
            self._seed_from_neighbor([size + 1], 1)

    def _seed_from_neighbor(self, sizes: Iterable[int], step: int) -> None:
        """Start each size from the plan that has `step` centers fewer."""
        for size in sizes:
            seeded = size - step in self.plans and size in self.sizes
            if seeded and not self._is_within(0, size, np.inf) and not self.stop():
                self.improve(self.plans[size - step], size)

    def _is_within(self, gap: float, size: int, cutoff: float) -> bool:
        """Whether no plan of interest betters the incumbent by more than this relative gap."""
        best = min(self.totals[size], cutoff)
        tolerance = self.median.tolerance
        return best < np.inf and bool(best - self.bounds[size] <= gap * abs(best) + tolerance)

    def _rounded_up(self, bound: np.ndarray | float) -> np.ndarray:
        return np.ceil(bound - 1e-6 - self.median.margin) if self.median.integral else bound

    def _warmed_up(self, size: int) -> Relaxation:
        """With few centers and many pairs, steps are costly: the first ones see only some rows."""
        median = self.median
        plan = self.plans[size]
        stride = min(
            median.costs.size // size // ASCENT.warm_up_costs,
            len(median.costs) // _row_count(ASCENT.warm_up_rows, size),
        )
        if stride < ASCENT.warm_up_stride:
            return Relaxation(median, size, plan, self._multipliers)
        rows = np.union1d(self.rng.permutation(len(median.costs))[::stride], plan)
        rough = Relaxation(median.among(rows), size, np.searchsorted(rows, plan), self._multipliers)
        for _ in range(ASCENT.warm_up_rounds):
            if not self.stop():
                rough.ascend(ASCENT.steps, self.totals[size], ASCENT.warm_up_patience)
        relaxation = Relaxation(median, size, plan, rough.best_multipliers)
        relaxation.step_size = ASCENT.warm_step_size
        return relaxation

    def _ascend(self, relaxation: Relaxation, effort: float, cutoff: float) -> None:
        """Rounds of subgradient ascent, until the gap closes or the steps or the work run out."""
        median = self.median
        size = relaxation.size
        competing = cutoff < np.inf
        affordable = ASCENT.round_costs * size / median.costs.size
        steps = int(np.clip(affordable, ASCENT.least_steps, ASCENT.steps))
        full_patience = ASCENT.patience + ASCENT.patience_per_effort * min(effort, 1)
        patience = round(full_patience * (1 if competing else ASCENT.shared_patience))
        least_step_size = ASCENT.least_step_size if competing else ASCENT.shared_least_step_size
        most_work = effort * ASCENT.most_work / len(self.sizes) ** 0.5
        history = []
        for turn in range(round(effort * ASCENT.most_rounds * ASCENT.steps / steps)):
            if self.stop():
                return
            relaxation.ascend(steps, self.totals[size], patience)
            best = min(self.totals[size], cutoff)
            # The relaxation says nothing of the rows that it dropped, but they are above `best`.
            proved = min(best, self._rounded_up(relaxation.bound))
            self.bounds[size] = max(self.bounds[size], proved)
            spent = relaxation.work > most_work or relaxation.step_size < least_step_size
            if spent or self._is_within(0 if median.integral else ASCENT.closed_gap, size, cutoff):
                return
            history.append(relaxation.bound)
            if not competing and _has_settled(history, best, relaxation.step_size):
                return
            # With whole numbers, a better plan is better by at least 1.
            relaxation.fix_by_reduced_cost(best - median.integral + median.margin)
            if turn % ASCENT.restart_interval == 1:
                self._restart(relaxation, 0.0)

    def _multistart(self, relaxation: Relaxation, effort: float, cutoff: float) -> None:
        """Restart in turns from a random draw and from a dive, until that stops helping."""
        size = relaxation.size
        failures = 0
        while (
            failures < effort * RESTART.patience
            and not self._is_within(RESTART.closed_gap, size, cutoff)
            and not self.stop()
        ):
            if failures % 2 and relaxation.is_light:
                dived = relaxation.dive(self.rng, min(self.totals[size], cutoff))
                better = self._restart(dived, 0.0)
            else:
                better = self._restart(relaxation, self.rng.uniform(*RESTART.noise))
            failures = 0 if better else failures + 1

    def _perturb(self, relaxation: Relaxation, effort: float, cutoff: float) -> None:
        """Disturb the whole plan by random opening costs, and keep the regions that end no worse.

        This crosses the plateaus that regular patterns of many centers have.
        """
        size = relaxation.size
        rows = np.union1d(relaxation.rows, self.plans[size])
        swaps = SwapSearch(self.median.among(rows), self.stop)
        failures = work = 0
        while (
            failures < effort * RESTART.perturbed_patience
            and work < effort * ASCENT.most_work / RESTART.perturbed_work_divisor
            and not self.stop()
            and not self._is_within(RESTART.perturbed_gap, size, cutoff)
        ):
            incumbent = np.searchsorted(rows, self.plans[size])
            typical = (self.totals[size] - self.median.floor.sum()) / size
            jitter = self.rng.uniform(*RESTART.jitter) * typical * self.rng.random(len(rows))
            plan = swaps.descend(swaps.descend(incumbent, jitter))
            better = self.offer(rows[recombined(swaps.median, incumbent, plan)])
            better |= self.offer(rows[plan])
            failures = 0 if better else failures + 1
            work += swaps.median.costs.size

    def _restart(self, relaxation: Relaxation, noise: float) -> bool:
        """Descend from the candidates that the relaxation favors, among its most promising."""
        size = relaxation.size
        ranked = np.argsort(relaxation.reduced_costs)
        start = self._drawn(relaxation, ranked, noise)
        if (key := np.sort(start).tobytes()) in self._tried:
            return False
        self._tried.add(key)
        promising = relaxation.rows[ranked[: _row_count(RESTART.core_rows, size)]]
        core = np.unique(np.concatenate([start, promising, self.plans[size]]))
        swaps = SwapSearch(self.median.among(core), self.stop)
        incumbent = np.searchsorted(core, self.plans[size])
        plan = swaps.descend(np.searchsorted(core, start))
        better = self.offer(core[plan])
        if (
            size >= RESTART.recombined_size
            and len(np.setdiff1d(plan, incumbent)) >= RESTART.recombined_difference
        ):
            parents = (plan, incumbent) if better else (incumbent, plan)
            child = recombined(swaps.median, *parents)
            if self.offer(core[child]):
                self.offer(core[swaps.descend(child)])
                return True
        return better

    def _drawn(self, relaxation: Relaxation, ranked: np.ndarray, noise: float) -> np.ndarray:
        """A plan that has each candidate about as often as it was open, and a few outsiders."""
        size = relaxation.size
        odds = relaxation.open_share / (RESTART.certainty - relaxation.open_share)
        favor = odds * np.exp(2 * noise * self.rng.gumbel(size=len(odds)))
        outsiders = round(noise**2 * (RESTART.outsiders + size / RESTART.centers_per_outsider))
        pool = ranked[: _row_count(RESTART.outsider_rows, size)]
        favor[self.rng.choice(pool, outsiders)] = np.inf
        return relaxation.rows[relaxation.quota.ranked(-favor)[:size]]


def _row_count(rule: tuple[int, int], size: int) -> int:
    base, per_center = rule
    return base + per_center * size


def _has_settled(bounds: list[float], incumbent: float, step_size: float) -> bool:
    """Whether the bounds of the latest rounds have all but stopped rising."""
    if len(bounds) <= 3 or step_size >= ASCENT.settled_step_size:
        return False
    return bounds[-1] - bounds[-3] < ASCENT.settled_share * (incumbent - bounds[-1])
