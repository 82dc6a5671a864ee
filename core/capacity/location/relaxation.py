"""The Lagrangian relaxation of "each place has one center", which leaves each row a knapsack.

A row's value is its opening cost, less the most that it can earn from places that pay their
multipliers. The sum of the multipliers and of the best rows' values is a lower bound, whatever the
multipliers are. The rows chosen must also have room for the whole load.

See Cornuéjols, Sridharan and Thizy (1991), "A comparison of heuristics and relaxations for the
capacitated plant location problem", European Journal of Operational Research 50.
"""

from __future__ import annotations

import copy
from dataclasses import dataclass

import numpy as np

from ..instance import ROUNDING, Instance, Solution
from ..meter import Meter
from .choice import choose, totals_if
from .rows import Filling, RowValues


@dataclass(frozen=True)
class RelaxationTuning:
    #: How much of the last direction a step keeps, and how much of themselves the shares do.
    momentum: float = 0.8
    memory: float = 0.9
    #: The subgradient's own part in the norm of a step, which keeps a short direction from leaping.
    damping: float = 0.2
    #: The step size's factor after a gain, and after too many steps without one; and its most.
    step_rise: float = 1.05
    step_fall: float = 0.5
    largest_step: float = 1.5
    #: Steps aim this share of the multipliers' heights above the cutoff, so as to reach it; but no
    #: more than the second share above the bound.
    overshoot: float = 0.003
    farthest_aim: float = 0.02
    #: Pairs are listed this share of their scales above the multipliers, every so many steps.
    headroom: float = 0.25
    listing_interval: int = 10
    #: The knapsacks together may miss their bounds by this share of the gap that is left.
    looseness: float = 0.1
    #: The steps that `pair_shares` looks back on.
    history: int = 20


TUNING = RelaxationTuning()


class Relaxation:
    """Subgradient ascent on one instance. `states` limits the search in each knapsack."""

    def __init__(
        self, instance: Instance, multipliers: np.ndarray, states: int, meter: Meter
    ) -> None:
        rows, places = instance.costs.shape
        self.instance = instance
        self.meter = meter
        #: True of every solution that opens the `forced` rows.
        self.bound = -np.inf
        self.forced = instance.forced
        #: (places,)
        self.multipliers = self.best_multipliers = multipliers
        #: (rows,): each one's value at the best multipliers, or less.
        self.values = np.zeros(rows)
        #: (rows,): how often each was open lately.
        self.open_share = np.zeros(rows)
        #: The rows that the last step opened.
        self.chosen = np.empty(0, int)
        #: If that step served each place exactly once: its row (places,).
        self.exact_cover: np.ndarray | None = None
        #: The share of the way to its aim that a step takes.
        self.step_size = 1.0
        self.rows = RowValues(instance, states, meter)
        self._direction = np.zeros(places)
        self._history: list[Filling] = []
        self._stalled = 0

    def ascend(self, steps: int, cutoff: float, patience: int) -> None:
        """Step until no total can be under `cutoff`. `patience` idle steps shrink the step size."""
        floor = self.instance.floor
        for step in range(steps):
            if step % TUNING.listing_interval == 0:
                height = np.abs(self.best_multipliers - floor)
                whole = float(height.sum()) or self.instance.unit
                # How far each multiplier moves in a step, relative to the others.
                scale = (height + whole / len(height)) / 2
                self.rows.list_pairs(self.multipliers, TUNING.headroom * scale)
            left = min(max(self.threshold(cutoff) - self.bound, 0), TUNING.farthest_aim * whole)
            self.rows.tolerance = TUNING.looseness * left / max(len(self.chosen), 1)
            value, subgradient = self._evaluate(patience)
            if self.rules_out(cutoff) or self.exact_cover is not None or self.meter.stop():
                return
            subgradient[(subgradient > 0) & (self.multipliers >= self.rows.ceiling)] = 0
            self._direction = subgradient + TUNING.momentum * (self._direction - subgradient)
            move = self._direction * scale
            norm = (move * self._direction).sum() + TUNING.damping * (subgradient**2 * scale).sum()
            aim = min(cutoff + TUNING.overshoot * whole, self.bound + TUNING.farthest_aim * whole)
            moved = self.multipliers + self.step_size * (aim - value) / (norm or 1) * move
            if not self.rows.min_load.any():
                moved = np.maximum(moved, floor)
            if self.instance.outlet and not self.rows.min_load.any():
                moved = np.minimum(moved, self.instance.costs[-1])
            self.multipliers = np.minimum(moved, self.rows.ceiling)

    def adopt(self, multipliers: np.ndarray, values: np.ndarray) -> None:
        """Take multipliers from elsewhere, with the rows' values there, if they prove more."""
        total, chosen = choose(self.instance, self.forced, values)
        self._record(float(multipliers.sum() + total), multipliers, values, chosen)

    def forcing(self, rows: np.ndarray) -> Relaxation:
        """A copy in which more rows are open for good. Its bound starts anew."""
        other = copy.copy(self)
        other.forced = self.forced.copy()
        other.forced[rows] = True
        other.rows = copy.copy(self.rows)
        other.bound = -np.inf
        return other

    def rules_out(self, cutoff: float) -> bool:
        """Whether it is proved that no feasible solution has a total under `cutoff`."""
        return self.bound > self.threshold(cutoff)

    def threshold(self, cutoff: float) -> float:
        """A bound above this rules out `cutoff`. Totals that differ by rounding count as equal."""
        cutoff = min(cutoff, self.instance.far)
        if cutoff <= 0:
            return -float(np.finfo(float).max)
        if self.instance.integral and self.margin < 0.5:
            return np.ceil(cutoff) - 1 + self.margin
        return cutoff * (1 - ROUNDING) + max(self.margin - ROUNDING * cutoff, 0)

    def proved(self) -> float:
        """The bound, less what rounding may have added to it; infinite if nothing is feasible."""
        least = max(self.bound - self.margin, 0)
        if least > self.instance.far:
            return np.inf
        return float(np.ceil(least)) if self.instance.integral else least

    @property
    def margin(self) -> float:
        magnitude = np.abs(self.best_multipliers).sum() + min(abs(self.bound), self.instance.far)
        return 1e-13 * float(magnitude)

    def settled_rows(self, cutoff: float) -> tuple[np.ndarray, np.ndarray]:
        """(rows,) twice: those that any solution under `cutoff` must open, and cannot."""
        threshold = self.threshold(cutoff) + self.margin - self.best_multipliers.sum()
        if_open, if_closed = totals_if(self.instance, self.forced, self.values)
        return if_closed > threshold, if_open > threshold

    def pair_shares(self, rows: np.ndarray) -> np.ndarray:
        """(rows, places): how often each of some rows served each place lately."""
        position = np.full(len(self.forced), len(rows))
        position[rows] = np.arange(len(rows))
        shares = np.zeros((len(rows) + 1, len(self.multipliers)))
        weights = TUNING.memory ** np.arange(len(self._history))[::-1]
        for weight, filling in zip(weights / weights.sum(), self._history):
            shares[position[filling.rows], filling.places] += weight * filling.taken
        return shares[:-1]

    def _evaluate(self, patience: int) -> tuple[float, np.ndarray]:
        """The bound at the multipliers, and its subgradient (places,)."""
        total, values, chosen, filling = self.rows.best(
            self.multipliers, self.forced, len(self.chosen)
        )
        value = float(self.multipliers.sum() + total)
        self._stalled = 0 if value > self.bound else self._stalled + 1
        if not self._stalled:
            self.step_size = min(self.step_size * TUNING.step_rise, TUNING.largest_step)
        elif self._stalled % patience == 0:
            self.step_size *= TUNING.step_fall
        self._record(value, self.multipliers, values, chosen)
        self._history = [*self._history[-TUNING.history :], filling]
        served = np.bincount(filling.places, filling.taken, len(self.multipliers))
        covered = len(filling.places) == len(served) and (served == 1).all()
        self.exact_cover = filling.rows[filling.places.argsort()] if covered else None
        return value, 1.0 - served

    def _record(
        self, value: float, multipliers: np.ndarray, values: np.ndarray, chosen: np.ndarray
    ) -> None:
        if value > self.bound:
            self.bound = value
            self.best_multipliers = multipliers
            self.values = values
        self.chosen = chosen
        self.open_share = self.open_share * TUNING.memory
        self.open_share[chosen] += 1 - TUNING.memory


def first_multipliers(instance: Instance, solution: Solution) -> np.ndarray:
    """(places,): what each pays in a solution, evened out, with its share of the opening costs."""
    floor = instance.floor
    rows = solution.rows
    if instance.outlet and np.sort(instance.capacity[rows])[:-1].sum() < instance.load.sum():
        return instance.costs[-1].copy()  # room is short, so each would pay as much as its outlet
    paid = instance.costs[rows[solution.slot], np.arange(len(floor))]
    height = np.where(paid < instance.far, paid - floor, 0)
    sample = instance.costs[:: 1 + len(instance.costs) // 16]
    spread = np.where(sample < instance.far, sample - floor, 0).mean(axis=0)
    evened = (height + spread * height.sum() / (spread.sum() or 1)) / 2
    opening = instance.opening[rows[~instance.forced[rows]]].sum()
    return floor + evened + instance.load * opening / (instance.load.sum() or 1)
