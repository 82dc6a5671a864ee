"""The best solution of one instance, and a bound on it: dives on the whole, and then on parts.

Solving a few neighboring centers anew is after Taillard and Voss (2002), "POPMUSIC: Partial
optimization metaheuristic under special intensification conditions", and Stefanello, de Araújo and
Müller (2015), "Matheuristics for the capacitated p-median problem", International Transactions in
Operational Research 22.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

import numpy as np

from ..instance import Instance, Solution
from ..meter import Meter
from .branching import BranchAndBound
from .crossing import crossed
from .diving import dive
from .parts import Parts
from .placing import Placer
from .relaxation import Relaxation, first_multipliers
from .rows import all_values


@dataclass(frozen=True)
class LocationTuning:
    #: The idle steps that shrink the step size, and the most states of a knapsack.
    patience: int = 8
    states: int = 100
    #: An ascent with more listed pairs than this sees only some rows, chosen anew so many times.
    most_pairs: int = 500_000
    samples: int = 3
    sample_step_size: float = 0.5
    #: The ascent on a part.
    part_steps: int = 30
    part_step_size: float = 0.7
    part_states: int = 50
    #: The noise of its dive, and the share by which that may pass the incumbent for each center.
    noise: float = 0.15
    leniency: float = 0.0004
    #: Cycles of annealing: for the places of a part as it stands, and for rows from the branching.
    part_cycles: int = 2
    suggested_cycles: int = 2
    #: Rows that the branching suggests again and again are allocated once in this many times.
    suggestion_interval: int = 16
    #: After so many random swaps in vain comes a dive, with this noise, that may end this share
    #: above the best. The swaps favor so many rows for each center.
    idle_swaps: int = 12
    restart_noise: float = 0.5
    restart_leniency: float = 0.05
    promising_rows: int = 4


TUNING = LocationTuning()


class LocationSearch:
    """`start` is any solution, feasible or not."""

    def __init__(
        self, instance: Instance, start: Solution, rng: np.random.Generator, meter: Meter
    ) -> None:
        self.instance = instance
        self.best = start
        self.meter = meter
        self.placer = Placer(instance, rng, meter)
        self._root = Relaxation(instance, first_multipliers(instance, start), TUNING.states, meter)
        self._parts: Parts | None = None
        self._tree: BranchAndBound | None = None
        self._tree_rows = np.empty(0, int)
        self._suggested: Counter[bytes] = Counter()

    @property
    def bound(self) -> float:
        """No feasible solution has a lower total. It is infinite if there is none."""
        cutoff = self.best.cutoff
        if self._root.rules_out(cutoff):
            return cutoff
        return min(max(self._root.proved(), self._tree.bound if self._tree else 0), cutoff)

    @property
    def gap(self) -> float:
        """As a share of the best total: 0 once that is proved the least, or nothing is feasible."""
        bound, cutoff = self.bound, self.best.cutoff
        return 0.0 if bound >= cutoff else 1 - bound / cutoff

    def offer(self, solution: Solution | None) -> bool:
        """Keep a solution, or the better parts of it; return whether anything was gained."""
        before = self.best
        if solution is None:
            return False
        if not solution.violation and not before.violation:
            mixed = crossed(self.instance, *sorted((before, solution), key=lambda s: s.total))
            solution = mixed if self.instance.allows(mixed.rows) else solution
        if solution.beats(before):
            self.best = solution
        return self.best is not before

    def ascend(self, steps: int) -> None:
        """Raise the bound."""
        self._root.ascend(steps, self.best.cutoff, TUNING.patience)

    def relax(self, steps: int) -> None:
        """Raise the bound, and dive once."""
        instance = self.instance
        listed = len(instance.load) * min(1.5 / len(self.best.rows), 1)
        count = max(int(TUNING.most_pairs / listed), 6 * len(self.best.rows))
        rows, relaxation = np.arange(len(instance.costs)), self._root
        if count < len(rows):
            rows, relaxation = self._ascend_on_samples(count, steps)
        else:
            self.ascend(steps)
        if self.gap and not self.meter.stop():
            placer = Placer(relaxation.instance, self.placer.rng, self.meter)
            found = dive(relaxation, placer, self._lenient(self.best), 0)
            if found is not None:
                self.offer(self.placer.relocated(instance.solution(rows[found.rows], found.slot)))

    def improve(self, until: float, patience: float, enough: float) -> None:
        """Solve parts anew, until the gap is `enough` or each place was in `patience` in vain."""
        if self._parts is None:
            self._parts = Parts(self._root, self.placer.rng)
        parts = self._parts
        while self.gap > enough and not self.meter.spent(until) and parts.idle < patience:
            part = parts.next(self.best)
            found = self._solved(
                part.instance, part.solution, self._root.best_multipliers[part.places]
            )
            if found.beats(part.solution) and self.offer(parts.joined(self.best, part, found)):
                parts.gained(part)

    def shake(self, until: float, enough: float) -> None:
        """Swap a few centers at random and settle, for what the relaxation does not suggest.

        When that has long gained nothing, it begins anew from a dive.
        """
        now, idle = self.best, 0
        while self.gap > enough and not self.meter.spent(until):
            anew = idle >= TUNING.idle_swaps
            if anew:
                cutoff = self.best.cutoff * (1 + TUNING.restart_leniency)
                found = dive(self._root, self.placer, cutoff, TUNING.restart_noise)
            elif (start := self._swapped(now)) is not None:
                found = self.placer.settle(start, now.cutoff)
            else:
                return
            self.offer(found)
            idle = 0 if anew else idle + 1
            if found is not None and (anew or found.beats(now)):
                now, idle = found, 0

    def _swapped(self, now: Solution) -> np.ndarray | None:
        """With one or two other rows. Every other time these are among those of least value, and
        each takes the place of the center that serves the place where it is best."""
        instance, rng, root = self.instance, self.placer.rng, self._root
        rows = rng.permutation(now.rows[~instance.forced[now.rows]])
        count = rng.integers(1, 3)
        promising = root.values.argsort()[: TUNING.promising_rows * len(now.rows)]
        others = rng.permutation(np.setdiff1d(promising, now.rows))[: count * rng.integers(2)]
        places = (instance.costs[others] - root.best_multipliers).argmin(axis=1)
        rows = rows[np.argsort(~np.isin(rows, now.rows[now.slot[places]]), kind="stable")]
        return self.placer.completed(np.append(others, rows[count:]))

    def branch(self, until: float) -> None:
        """Go on with the branch and bound."""
        if not self.gap or self.meter.spent(until):
            return
        if self._tree is None:
            useless = self._root.settled_rows(self.best.cutoff)[1] & (self._root.bound > -np.inf)
            self._tree_rows = np.flatnonzero(~useless)
            instance = self.instance.among(self._tree_rows) if useless.any() else self.instance
            self._tree = BranchAndBound(instance, self._root.best_multipliers, self.meter)
        rows = self._tree_rows
        self._tree.cutoff = self.best.cutoff

        def found(opened: np.ndarray, slot: np.ndarray | None, shares: np.ndarray | None) -> float:
            if slot is not None:
                self.offer(self.instance.solution(rows[opened], slot))
            elif self._is_due(rows[opened]):
                self.offer(
                    self.placer.allocate(rows[opened], TUNING.suggested_cycles, None, shares)
                )
            return self.best.cutoff

        self._tree.run(until, found)

    def _is_due(self, rows: np.ndarray) -> bool:
        self._suggested[rows.tobytes()] += 1
        times = self._suggested[rows.tobytes()]
        return (
            times.bit_length() != (times - 1).bit_length() or not times % TUNING.suggestion_interval
        )

    def _lenient(self, solution: Solution) -> float:
        """A dive that ends worse than a solution may still better some part of it."""
        return solution.cutoff * (1 + min(TUNING.leniency * len(solution.rows), 0.02))

    def _ascend_on_samples(self, count: int, steps: int) -> tuple[np.ndarray, Relaxation]:
        """Ascend on the rows of least value and some others. Any multipliers bound all the rows."""
        instance, root = self.instance, self._root
        multipliers = root.best_multipliers
        rows = self.best.rows
        for turn in range(TUNING.samples):
            others = self.placer.rng.permutation(len(instance.costs))[: count // (1 + bool(turn))]
            sample = np.union1d(np.union1d(rows, self.best.rows), others)
            relaxation = Relaxation(instance.among(sample), multipliers, TUNING.states, self.meter)
            relaxation.step_size = TUNING.sample_step_size**turn
            relaxation.ascend(steps // TUNING.samples, self.best.cutoff, TUNING.patience)
            multipliers = relaxation.best_multipliers
            level = np.sort(relaxation.values)[len(self.best.rows) - 1]
            values = all_values(instance, multipliers, level, self.meter)
            if values is None:
                break
            values[sample] = np.maximum(values[sample], relaxation.values)
            root.adopt(multipliers, values)
            rows = np.union1d(values.argsort()[: count // 2], sample[relaxation.open_share > 0.01])
        return sample, relaxation

    def _solved(self, instance: Instance, now: Solution, multipliers: np.ndarray) -> Solution:
        """A solution of a part that is no worse than the one that it has now."""
        relaxation = Relaxation(instance, multipliers, TUNING.part_states, self.meter)
        relaxation.step_size = TUNING.part_step_size
        relaxation.ascend(TUNING.part_steps, now.cutoff, TUNING.patience)
        if relaxation.rules_out(now.cutoff):
            return now
        search = LocationSearch(instance, now, self.placer.rng, self.meter)
        search.offer(dive(relaxation, search.placer, self._lenient(now), TUNING.noise))
        search.offer(search.placer.allocate(search.best.rows, TUNING.part_cycles, search.best.slot))
        return search.best
