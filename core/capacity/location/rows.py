"""What each row is worth at some multipliers. Only the knapsacks that matter are solved."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..instance import Instance
from ..meter import Meter
from .choice import beyond_choice, choose
from .knapsack import pack


@dataclass(frozen=True)
class RowTuning:
    #: Up to this many pairs are all listed; and up to the second, where there are least loads.
    few_pairs: int = 3_000
    few_pairs_with_min_load: int = 250_000
    #: Costs are handled in blocks of about this many, which stay in the processor's cache.
    block: int = 200_000
    #: The knapsacks solved at first: so many for each row that was open before, and some more.
    first_rows: tuple[int, int] = (2, 4)
    #: What the overhead of a step counts for; that of its knapsacks, and each item and state.
    step_work: int = 20_000
    packing_work: int = 35_000
    item_work: int = 10
    state_work: int = 150
    #: And each row in the choice among them.
    choice_work: int = 10


TUNING = RowTuning()


class Filling(NamedTuple):
    """The pairs that the open rows take, and how much of each."""

    rows: np.ndarray
    places: np.ndarray
    taken: np.ndarray


class RowValues:
    """Only the pairs that cost less than a multiplier matter, so it keeps a list of those."""

    def __init__(self, instance: Instance, states: int, meter: Meter) -> None:
        self.instance = instance
        self.states = states
        self.meter = meter
        #: By how much a knapsack may miss its bound.
        self.tolerance = 0.0
        few = TUNING.few_pairs_with_min_load if instance.min_load.any() else TUNING.few_pairs
        self._lists_all = instance.costs.size <= few
        #: (rows,): those heeded. A knapsack that lacks some pairs cannot tell if they can be met.
        self.min_load = instance.min_load * self._lists_all
        #: (places,): the list is complete for multipliers up to this.
        self.ceiling = np.full(len(instance.load), -np.inf)
        #: (rows,): what a unit of load earned at the margin, when each was last solved.
        self.prices = np.zeros(len(instance.costs))

    def list_pairs(self, multipliers: np.ndarray, room: np.ndarray) -> None:
        """Let the multipliers rise by `room` (places,), unless a third of that is left."""
        if (multipliers + room / 3 <= self.ceiling).all():
            return
        costs = self.instance.costs
        self.ceiling = multipliers + (np.inf if self._lists_all else room)
        width = len(room)
        step = 1 + TUNING.block // width
        parts = []
        for start in range(0, len(costs), step):
            listed = costs[start : start + step] < self.ceiling
            listed[:, 0] = True  # reduceat cannot sum an empty row
            parts.append(np.flatnonzero(listed) + start * width)
        flat = np.concatenate(parts)
        self._rows, places = np.divmod(flat, width)
        bounds = np.searchsorted(self._rows, np.arange(len(costs) + 1))
        self._starts = bounds[:-1]
        self._counts = np.diff(bounds)
        # One more pair, of no weight and no use, fills up the shorter rows.
        self._places = np.append(places, 0)
        self._costs = np.append(costs.take(flat), np.inf)
        self._weights = np.append(self.instance.load[places], 0)
        self.meter.work += costs.size // 10 + 3 * len(flat)

    def best(
        self, multipliers: np.ndarray, forced: np.ndarray, open_before: int
    ) -> tuple[float, np.ndarray, np.ndarray, Filling]:
        """The least total of values; the values (rows,), or less; the rows chosen; their pairs."""
        profit, values = self._first_values(multipliers)
        solved = np.zeros(len(values), dtype=bool)
        packed = []
        count = TUNING.first_rows[0] * open_before + TUNING.first_rows[1]
        by_kind = self.instance.kind is not None
        merit = beyond_choice(self.instance, forced, values) if by_kind else values
        wanted = np.where(forced, -np.inf, merit).argsort()[:count]
        while True:
            packed.append(self._solve(wanted, profit, values))
            solved[wanted] = True
            total, chosen = choose(self.instance, forced, values)
            self.meter.work += TUNING.choice_work * len(values)
            if solved[chosen].all() or self.meter.stop():
                break
            merit = beyond_choice(self.instance, forced, values) if by_kind else values
            last = merit[chosen[~forced[chosen]]].max(initial=-np.inf)
            wanted = np.flatnonzero((merit <= last) & ~solved)
            count = min(2 * count, 4 * TUNING.block // self._counts.max() + 1)
            wanted = np.union1d(wanted[merit[wanted].argsort()[:count]], chosen[~solved[chosen]])
        is_open = np.zeros(len(values), dtype=bool)
        is_open[chosen] = True
        masks = [is_open[rows, None] & (taken > 0) for rows, _, taken in packed]
        pairs = np.concatenate([each[1][mask] for each, mask in zip(packed, masks)])
        taken = np.concatenate([each[2][mask] for each, mask in zip(packed, masks)])
        return total, values, chosen, Filling(self._rows[pairs], self._places[pairs], taken)

    def values_below(self, multipliers: np.ndarray, level: float) -> np.ndarray:
        """(rows,): the values, or less where they are above `level`."""
        self.list_pairs(multipliers, np.zeros(len(multipliers)))
        profit, values = self._first_values(multipliers)
        if (values <= level).any():
            self._solve(np.flatnonzero(values <= level), profit, values)
        return values

    def _first_values(self, multipliers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each listed pair's profit; and a lower bound on each row's value, from its last price."""
        instance = self.instance
        profit = multipliers.take(self._places) - self._costs
        profit[-1] = -instance.far
        charged = profit[:-1] - np.repeat(self.prices, self._counts) * self._weights[:-1]
        earned = np.add.reduceat(np.maximum(charged, 0, out=charged), self._starts)
        limit = np.where(self.prices > 0, instance.capacity, self.min_load)
        self.meter.work += TUNING.step_work + len(profit) // 2
        values = instance.opening - earned - self.prices * limit
        return profit, np.minimum(values, self._hopeless(multipliers))

    def _solve(
        self, rows: np.ndarray, profit: np.ndarray, values: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Set some `values` by their knapsacks. Returns the rows, their pairs and what is taken."""
        counts = self._counts[rows, None]
        columns = np.arange(counts.max())
        pairs = np.where(columns < counts, self._starts[rows, None] + columns, len(profit) - 1)
        limits = self.min_load[rows], self.instance.capacity[rows]
        packing = pack(
            profit.take(pairs), self._weights.take(pairs), *limits, self.states, self.tolerance
        )
        values[rows] = np.minimum(self.instance.opening[rows] - packing.bound, self._ruled_out)
        self.prices = self.prices.copy()  # a copy of this object may share them
        # A price that stands for the impossible would drown the next first value in rounding.
        self.prices[rows] = np.where(packing.bound > -self.instance.far / 2, packing.price, 0)
        self.meter.work += (
            TUNING.item_work * pairs.size + TUNING.state_work * packing.states + TUNING.packing_work
        )
        return rows, pairs, packing.taken

    def _hopeless(self, multipliers: np.ndarray) -> float:
        """A value that rules a row out, yet is finite."""
        self._ruled_out = 1e3 * (self.instance.far + float(np.abs(multipliers).sum()))
        return self._ruled_out


def all_values(
    instance: Instance, multipliers: np.ndarray, level: float, meter: Meter
) -> np.ndarray | None:
    """As `RowValues.values_below`, a block of rows at a time. None if the run must stop first."""
    parts = []
    for rows in instance.blocks(TUNING.block):
        if meter.stop():
            return None
        parts.append(RowValues(instance.among(rows), 0, meter).values_below(multipliers, level))
    return np.concatenate(parts)
