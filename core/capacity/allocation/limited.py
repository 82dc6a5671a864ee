"""An allocation that keeps each of several sums within a limit, or the proof that there is none.

Weights on the sums, with prices on capacity, make one surrogate limit. A linear program chooses
them, and a branch and bound then allocates place by place, many partial allocations at a time. Any
weights and prices give a true bound, so nothing rests on that program's accuracy.
"""

from __future__ import annotations

import warnings
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from ..instance import ROUNDING, assignment_instance
from ..meter import Meter
from .prices import capacity_prices


@dataclass(frozen=True)
class LimitedTuning:
    #: The steps of the prices for one sum alone.
    price_steps: int = 20
    #: How many surrogates of earlier limits are kept.
    remembered: int = 6
    #: The most that the price of all the load can be, in spans of the sums.
    highest_price: float = 1e3
    #: The partial allocations taken at a time: in a first look, and in the whole search.
    beam_width: int = 200
    width: int = 10_000
    #: That search is first held to these shares of the surrogate's allowance, where it is short.
    shares: tuple[float, ...] = (0.1, 0.25, 0.5)


TUNING = LimitedTuning()

#: What rounding may add to a sum, as a share of the sizes of its terms.
_MARGIN = 1e-13


class _Bounds(NamedTuple):
    """Each is kept if the regrets of the pairs taken add up to no more than its allowance.

    The first are the sums themselves.
    """

    regret: np.ndarray  # (bounds, centers, places)
    allowance: np.ndarray  # (bounds,)
    prices: np.ndarray  # (bounds, centers)
    usable: np.ndarray  # (centers, places)


class _States(NamedTuple):
    slot: np.ndarray  # (states, places allocated)
    used: np.ndarray  # (states, centers)
    spent: np.ndarray  # (states, bounds)

    def some(self, rows: np.ndarray | slice) -> _States:
        return _States(self.slot[rows], self.used[rows], self.spent[rows])


class LimitedAllocation:
    """For the centers of one plan. `costs` are (sums, centers, places), finite and of any sign."""

    def __init__(
        self,
        costs: np.ndarray,
        load: np.ndarray,
        min_load: np.ndarray,
        capacity: np.ndarray,
        meter: Meter,
    ) -> None:
        self.costs = costs
        self.load = load
        self.min_load = min_load
        self.capacity = capacity
        self.meter = meter
        floor = costs.min(axis=1)
        self._extra = costs - floor[:, None]
        self._floor = floor.sum(axis=1)
        self._rounding = _MARGIN * np.abs(floor).sum(axis=1)
        self._span = self._extra.max(axis=1).sum(axis=1)
        self._whole = (self._extra == np.rint(self._extra)).all(axis=(1, 2))
        #: Weights (sums,) and prices (centers,): of each sum alone, and of the last surrogates.
        self._alone = [(weights, 0 * capacity) for weights in np.eye(len(costs))]
        self._surrogates: list[tuple[np.ndarray, np.ndarray]] = []

    def sums(self, slots: np.ndarray) -> np.ndarray:
        """(allocations, sums), from slots (allocations, places)."""
        return self.costs[:, slots, np.arange(len(self.load))].sum(axis=2).T

    def least(self, index: int, usable: np.ndarray) -> float:
        """A lower bound on one sum. Each place must have a `usable` (centers, places) center."""
        costs = np.where(usable, self._extra[index], np.inf)
        instance = assignment_instance(costs.copy(), self.load, self.capacity, self.min_load)
        prices = capacity_prices(instance, TUNING.price_steps, self.meter)
        self._alone.append((self._alone[index][0], prices))
        least = (costs + prices[:, None] * self.load).min(axis=0)
        charged = self._charged(prices)
        rounding = self._rounding[index] + _MARGIN * (np.abs(least).sum() + np.abs(charged).sum())
        return float(self._floor[index] + least.sum() - charged.sum() - rounding)

    def within(self, limits: np.ndarray, usable: np.ndarray) -> np.ndarray:
        """(allocations, places): the slots of some whose sums are at most `limits` (sums,).

        If it has none, there is none, unless the run must stop.
        """
        limits = np.minimum(limits, self._floor + self._span) - self._floor + self._rounding
        limits = np.where(self._whole, np.floor(limits), limits)
        bounds = self._bounds(limits, usable & (self.load <= self.capacity[:, None]))
        if bounds is not None:
            surrogate = self._surrogate(limits, bounds.usable)
            self._surrogates = [*self._surrogates[-TUNING.remembered :], surrogate]
            bounds = self._bounds(limits, bounds.usable)
        nothing = np.empty((0, len(self.load)), int)
        if bounds is None:
            return nothing
        binding = np.flatnonzero(limits < self._span)
        slots, complete = _Tree(self, bounds, binding).search(TUNING.beam_width, False)
        for share in () if complete else (*TUNING.shares, 1):
            if slots is None:
                allowance = np.append(bounds.allowance[:-1], share * bounds.allowance[-1])
                tree = _Tree(self, bounds._replace(allowance=allowance), binding)
                slots, _ = tree.search(TUNING.width, True)
        return nothing if slots is None else slots

    def _charged(self, prices: np.ndarray) -> np.ndarray:
        return prices * np.where(prices > 0, self.capacity, self.min_load)

    def _bounds(self, limits: np.ndarray, usable: np.ndarray) -> _Bounds | None:
        """Without the pairs that any bound rules out; None if one rules out all allocations."""
        weights, prices = map(np.array, zip(*self._alone, *self._surrogates))
        reduced = np.tensordot(weights, self._extra, 1) + prices[:, :, None] * self.load
        charged = self._charged(prices)
        while usable.any(axis=0).all():
            least = np.where(usable, reduced, np.inf).min(axis=1)
            allowance = weights @ limits + charged.sum(axis=1) - least.sum(axis=1)
            sizes = weights @ np.abs(limits) + np.abs(prices) @ self.capacity
            allowance += _MARGIN * (sizes + np.abs(least).sum(axis=1))
            regret = reduced - least[:, None]
            fewer = usable & (regret <= allowance[:, None, None]).all(axis=0)
            if (fewer == usable).all():
                return _Bounds(regret, allowance, prices, usable)
            usable = fewer
        return None

    def _surrogate(self, limits: np.ndarray, usable: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The weights and prices that leave the least allowance, from the dual program."""
        center, place = np.nonzero(usable)
        pair = np.arange(len(place))
        span = np.where(self._span > 0, self._span, 1)
        whole = self.load.sum() or 1
        shape = len(pair), len(self.capacity)
        loads = sparse.csr_matrix((self.load[place] / whole, (pair, center)), shape)
        pays = sparse.csr_matrix((np.ones(len(pair)), (pair, place)), (len(pair), len(self.load)))
        costs = sparse.csr_matrix(self._extra[:, center, place].T / span)
        count = len(span)
        ranges = [(0, 1)] * count + [(0, TUNING.highest_price)] * (2 * len(self.capacity))
        aim = np.r_[limits / span, self.capacity / whole, -self.min_load / whole]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # an old scipy warns of its accuracy
            found = linprog(
                np.append(aim, -np.ones(len(self.load))),
                sparse.hstack([-costs, -loads, loads, pays]).toarray(),
                np.zeros(len(pair)),
                [np.arange(len(aim) + len(self.load)) < count],
                [1],
                ranges + [(None, None)] * len(self.load),
            ).x
        if found is None or not np.isfinite(found).all():
            return 1 / span, 0 * self.capacity
        above, below = found[count : len(aim)].reshape(2, -1)
        return np.maximum(found[:count], 0) / span, (above - below) / whole


class _Tree:
    """`binding` are the sums whose limits matter. The last bound orders the search."""

    def __init__(self, task: LimitedAllocation, bounds: _Bounds, binding: np.ndarray) -> None:
        self.task = task
        self.bounds = bounds
        self.binding = binding
        # First the places that have no choice, and then the heaviest.
        self.order = np.lexsort((-task.load, bounds.usable.sum(axis=0) > 1))
        load = task.load[self.order]
        offered = np.vstack([(bounds.usable[:, self.order] * load).T, 0 * task.capacity])
        #: After each place: the load that is left; and what each center may get of it, at the most
        #: and, if anything, at the least.
        self.rest = np.append(load[::-1].cumsum()[-2::-1], 0)
        self.most = offered[::-1].cumsum(axis=0)[-2::-1] * (1 + ROUNDING)
        self.smallest = np.minimum.accumulate(np.where(offered, offered, np.inf)[::-1])[-2::-1]
        self._mixer = np.random.default_rng(0).random(len(task.capacity))

    def search(self, width: int, whole: bool) -> tuple[np.ndarray | None, bool]:
        """The first allocations found, and whether no batch was wider than `width`.

        It goes depth first from batch to batch, or else keeps only the best batch, as a beam.
        """
        centers, bounds = len(self.task.capacity), len(self.bounds.allowance)
        root = _States(np.empty((1, 0), np.int16), np.zeros((1, centers)), np.zeros((1, bounds)))
        waiting = [root]
        narrow = True
        while waiting and not self.task.meter.stop():
            states = waiting.pop()
            if states.slot.shape[1] == len(self.order):
                return states.slot[:, self.order.argsort()].astype(int), narrow
            states = self._children(states)
            narrow &= len(states.slot) <= width
            starts = range(0, len(states.slot), width)[: None if whole else 1]
            waiting += [states.some(slice(at, at + width)) for at in reversed(starts)]
        return None, narrow

    def _children(self, states: _States) -> _States:
        """With the next place allocated, the most promising first."""
        task, bounds = self.task, self.bounds
        level = states.slot.shape[1]
        place = self.order[level]
        fits = bounds.usable[:, place] & (states.used + task.load[place] <= task.capacity)
        parent, center = np.nonzero(fits)
        spent = states.spent[parent] + bounds.regret[:, :, place].T[center]
        alive = (spent <= bounds.allowance).all(axis=1)
        parent, center, spent = parent[alive], center[alive], spent[alive]
        used = states.used[parent]
        used[np.arange(len(center)), center] += task.load[place]
        spare = task.capacity - used
        room = np.where(spare >= self.smallest[level], np.minimum(spare, self.most[level]), 0)
        lacking = task.min_load - used
        # A priced center that cannot end at its limit any more pays for the difference.
        bound = spent + (spare - room) @ np.maximum(bounds.prices.T, 0)
        bound += np.maximum(-lacking, 0) @ np.maximum(-bounds.prices.T, 0)
        alive = (bound <= bounds.allowance).all(axis=1)
        alive &= room.sum(axis=1) >= self.rest[level] * (1 - 4 * ROUNDING)
        if task.min_load.any():
            alive &= (lacking <= self.most[level]).all(axis=1)
            alive &= np.maximum(lacking, 0).sum(axis=1) <= self.rest[level] * (1 + ROUNDING)
        rows = np.flatnonzero(alive)
        rows = rows[self._undominated(used[rows], spent[rows][:, self.binding])]
        rows = rows[bound[rows, -1].argsort(kind="stable")]
        slot = np.column_stack([states.slot[parent[rows]], center[rows].astype(np.int16)])
        return _States(slot, used[rows], spent[rows])

    def _undominated(self, used: np.ndarray, sums: np.ndarray) -> np.ndarray:
        """The rows of the states, less some that one with the same loads matches in every sum.

        Each is compared with the best in the last sum of those before it in the first.
        """
        count, key = len(used), used @ self._mixer
        order = np.lexsort((*sums.T[::-1], key))
        used, sums = used[order], sums[order]
        by_last = sums[:, -1:].sum(axis=1).argsort(kind="stable")
        group = np.cumsum(np.diff(key[order], prepend=-1) != 0)
        rival = by_last[np.minimum.accumulate(by_last.argsort() - count * group) % max(count, 1)]
        beaten = (used[rival] == used).all(axis=1) & (sums[rival] <= sums).all(axis=1)
        return order[~beaten | (rival == np.arange(count))]
