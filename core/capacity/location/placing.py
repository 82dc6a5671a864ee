"""From a set of rows to a good solution: allocating and relocating in turns.

The turns are those of Cooper (1964), "Heuristic methods for location-allocation problems", SIAM
Review 6.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..allocation.annealing import Annealer
from ..allocation.prices import capacity_prices
from ..instance import ROUNDING, Instance, Solution
from ..meter import Meter


@dataclass(frozen=True)
class PlacingTuning:
    price_steps: int = 25
    #: Cycles of annealing: at first, and for a solution within a share of the cutoff.
    first_cycles: int = 2
    last_cycles: int = 4
    promising: float = 0.01
    most_turns: int = 8
    #: A place starts at the row that the relaxation gave it, if at least this share of the time.
    trusted_share: float = 0.3
    #: Costs are summed in blocks of about this many.
    block: int = 400_000


TUNING = PlacingTuning()


@dataclass(frozen=True)
class Placer:
    instance: Instance
    rng: np.random.Generator
    meter: Meter

    def allocate(
        self,
        rows: np.ndarray,
        cycles: int,
        slot: np.ndarray | None = None,
        shares: np.ndarray | None = None,
    ) -> Solution:
        """Anneal from `slot`, or else from the `shares` (rows, places) that a relaxation gave."""
        opened = self.instance.opened(rows)
        prices = capacity_prices(opened, TUNING.price_steps, self.meter)
        annealer = Annealer(opened, prices, self.rng, self.meter)
        if slot is None:
            slot = annealer.priced
        if shares is not None:
            shares = np.where(opened.costs < opened.far, shares, 0)
            slot = np.where(shares.max(axis=0) > TUNING.trusted_share, shares.argmax(axis=0), slot)
        return self.instance.solution(rows, annealer.improve(slot, cycles))

    def settle(self, rows: np.ndarray, cutoff: float, shares: np.ndarray | None = None) -> Solution:
        """Allocate and relocate while that pays, with more care near `cutoff`."""
        solution = self.allocate(rows, TUNING.first_cycles, shares=shares)
        for _ in range(TUNING.most_turns):
            moved = self.relocated(solution)
            if not moved.beats(solution) or self.meter.stop():
                return self._finished(moved if moved.beats(solution) else solution, cutoff)
            solution = self.allocate(moved.rows, 1, moved.slot)
        return self._finished(solution, cutoff)

    def _finished(self, solution: Solution, cutoff: float) -> Solution:
        if solution.total >= cutoff * (1 + TUNING.promising) or self.meter.stop():
            return solution
        return self.relocated(self.allocate(solution.rows, TUNING.last_cycles, solution.slot))

    def relocated(self, solution: Solution) -> Solution:
        """Each center moved to the row that serves its places best and can hold them."""
        instance = self.instance
        rows = solution.rows.copy()
        sums = self._cluster_costs(solution)
        if sums is None:
            return solution
        used = np.bincount(solution.slot, instance.load, len(rows))[:, None]
        sums[(used > instance.capacity) | (used < instance.min_load)] = np.inf
        taken = np.zeros(instance.site[-1] + 1, dtype=bool)
        taken[instance.site[rows]] = True
        gains = sums.min(axis=1) < sums[np.arange(len(rows)), rows]
        for slot in np.flatnonzero(gains & ~instance.forced[rows]):
            taken[instance.site[rows[slot]]] = False
            barred = taken[instance.site]
            if instance.marked[rows[slot]] and instance.marked[rows].sum() <= instance.quota:
                barred = barred | ~instance.marked
            if instance.kind is not None:
                barred = barred | (instance.kind != instance.kind[rows[slot]])
            options = np.where(barred, np.inf, sums[slot])
            if options.min() < options[rows[slot]]:
                rows[slot] = options.argmin()
            taken[instance.site[rows[slot]]] = True
        return instance.solution(rows, solution.slot)

    def _cluster_costs(self, solution: Solution) -> np.ndarray | None:
        """(open rows, rows): what each one's places would cost from each row, with its opening."""
        instance = self.instance
        order = solution.slot.argsort(kind="stable")
        filled, starts = np.unique(solution.slot[order], return_index=True)
        sums = np.tile(instance.opening, (len(solution.rows), 1))
        for rows in instance.blocks(TUNING.block):
            if self.meter.stop():
                return None
            block = slice(rows[0], rows[-1] + 1)
            costs = instance.costs[block].take(order, axis=1)
            sums[filled, block] += np.add.reduceat(costs, starts, axis=1).T
        self.meter.work += instance.costs.size // 3
        return sums

    def completed(self, start: np.ndarray) -> np.ndarray | None:
        """Allowed rows with room for the load, from those of `start` that fit; None if none are.

        Each row added is the best for a place drawn by what it pays, as in k-means++.
        """
        instance = self.instance
        needed = instance.load.sum() * (1 - ROUNDING)
        rows = np.flatnonzero(instance.forced)
        if not instance.can_grow(rows):
            return None
        for row in start:
            if instance.can_grow(np.append(rows, row)):
                rows = np.append(rows, row)
        paid = instance.costs[rows].min(axis=0, initial=instance.far)
        while not (instance.allows(rows) and instance.capacity[rows].sum() >= needed):
            odds = paid - instance.floor + 1e-9 * instance.unit
            place = odds.cumsum().searchsorted(self.rng.random() * odds.sum()) % len(odds)
            share = max(instance.load[place], 1e-9) / np.maximum(instance.capacity, 1e-9)
            appeal = instance.costs[:, place] + instance.opening * np.minimum(share, 1)
            appeal[np.isin(instance.site, instance.site[rows])] = np.inf
            if instance.kind is not None:
                appeal[instance.lacking(rows)[instance.kind] <= 0] = np.inf
            row = appeal.argmin()
            if not instance.can_grow(np.append(rows, row)):
                wanted = instance.marked | (instance.marked[rows].sum() >= instance.quota)
                row = np.lexsort((appeal, -instance.capacity, ~wanted, np.isinf(appeal)))[0]
            if not instance.can_grow(np.append(rows, row)):
                return None
            rows = np.append(rows, row)
            paid = np.minimum(paid, instance.costs[row])
        return rows
