"""Every add, drop and swap of a plan at once, where all the objectives are sums.

The tables are those of Whitaker (1983), "A fast algorithm for the greedy interchange for
large-scale clustering and median location problems", INFOR 21: one pass over the costs gives all.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy.sparse import csc_matrix

from ..proof.sums import Sums

#: A move must promise this much, relative to a cost, so that equals are not tried.
_LEAST_GAIN = 1e-10


class SumMoves:
    def __init__(self, sums: Sums) -> None:
        self.sums = sums
        costs, self._fallback = sums.costs, sums.fallback
        if sums.covering:  # count the places out of reach
            costs = np.concatenate([costs[:-1], costs[-1:] > sums.reach])
            self._fallback = np.vstack([self._fallback[:-1], self._fallback[-1] > sums.reach])
        self._by_place = np.ascontiguousarray(costs.swapaxes(1, 2))
        self._opening = np.pad(sums.opening, ((0, 0), (0, 1)))
        #: The work of one neighborhood.
        self.work = costs.size + 200_000

    def neighbors(
        self, plan: np.ndarray, chosen: Callable[[np.ndarray], np.ndarray]
    ) -> tuple[np.ndarray, np.ndarray]:
        """Some feasible neighbors (plans, rows) of a plan (rows,), and about their costs. They are
        those at the positions that are `chosen` from the costs (plans, objectives) of all."""
        sums = self.sums
        rows = np.flatnonzero(plan)
        # The last slot and the last row stand for no center leaving, and for none entering.
        opening = self._opening
        left = opening[:, rows].sum(axis=1, keepdims=True) - opening[:, [*rows, -1]]
        sizes = np.full((len(rows) + 1, len(plan) + 1), len(rows))
        sizes[-1] += 1
        sizes[:, -1] -= 1
        allowed = (sizes >= sums.fewest) & (sizes < sums.by_size.shape[1])
        allowed[:, rows] = False
        values = sums.by_size[:, sizes * allowed] + left[:, :, None] + opening[:, None]
        for block, shares in enumerate(sums.shares.T):
            values += shares[:, None, None] * self._totals(block, rows)
        allowed &= (values[sums.objective < 0] < 0.5).all(axis=0)
        slots, entering = np.nonzero(allowed)
        costs = np.zeros((len(slots), sums.objective.max() + 1))
        costs[:, sums.objective[sums.objective >= 0]] = values[sums.objective >= 0][:, allowed].T
        costs += _LEAST_GAIN * np.abs(costs)
        taken = chosen(costs)
        plans = np.tile(np.append(plan, False), (len(taken), 1))
        plans[np.arange(len(taken)), np.append(rows, -1)[slots[taken]]] = False
        plans[np.arange(len(taken)), entering[taken]] = True
        return plans[:, :-1], costs[taken]

    def _totals(self, block: int, rows: np.ndarray) -> np.ndarray:
        """(slots + 1, rows + 1): what the places pay after each move."""
        costs, fallback = self._by_place[block], self._fallback[block]
        near = np.column_stack([costs[:, rows], fallback, fallback])
        places = np.arange(len(near))
        owner = near.argmin(axis=1)
        first = near[places, owner]
        near[places, owner] = np.inf
        second = near.min(axis=1)
        columns = np.ones(len(near)), owner, np.arange(len(near) + 1)
        by_slot = csc_matrix(columns, (len(rows) + 1, len(near)))
        without = np.minimum(costs, second[:, None])
        alone = np.column_stack([by_slot @ without, by_slot @ second])
        np.minimum(without, first[:, None], out=without)
        staying = np.column_stack([by_slot @ without, by_slot @ first])
        return staying.sum(axis=0) + alone - staying
