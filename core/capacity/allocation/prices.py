"""Prices on capacity, at which places that choose freely about fill the centers.

They are the multipliers of the capacity constraints, and approach the duals of the transportation
problem. Each has its own step size, which follows the signs of its subgradient.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..instance import Instance
from ..meter import Meter


@dataclass(frozen=True)
class PriceTuning:
    #: The first step size, as a share of a typical regret for a unit of load.
    first_step: float = 0.2
    #: A step size's factor when its subgradient turns, is or was 0, and keeps its sign.
    step_factors: tuple[float, float, float] = (0.6, 1, 1.25)
    #: A place chooses among this many centers, which are listed anew every so many steps.
    options: int = 6
    listing_interval: int = 20
    #: What the overhead of a step counts for.
    step_work: int = 3_000
    #: Costs are handled in blocks of about this many, which stay in the processor's cache.
    block: int = 100_000


TUNING = PriceTuning()


def capacity_prices(
    instance: Instance, steps: int, meter: Meter, start: np.ndarray | None = None
) -> np.ndarray:
    """(rows,): for a unit of load, with every row open. A negative one draws load to a center."""
    load = instance.load
    count = len(instance.costs)
    prices = best = np.zeros(count) if start is None else start
    step_size = np.full(count, TUNING.first_step * typical_regret(instance))
    factors = np.array(TUNING.step_factors)
    last_sign = np.zeros(count, int)
    bound = -np.inf
    has_min_load = instance.min_load > 0
    for step in range(steps):
        if meter.stop():
            break
        if step % TUNING.listing_interval == 0 and (not step or count > TUNING.options):
            options, costs = best_options(instance, prices, TUNING.options)
            meter.work += instance.costs.size
            starts = np.arange(len(load)) * options.shape[1]
        reduced = costs + prices.take(options) * load[:, None]
        choice = starts + reduced.argmin(axis=1)
        limit = np.where(prices > 0, instance.capacity, instance.min_load)
        value = reduced.take(choice).sum() - (prices * limit).sum()
        if value > bound:
            bound = value
            best = prices
        used = np.bincount(options.take(choice), load, count)
        rising = used > np.where(prices < 0, instance.min_load, instance.capacity)
        sign = rising.astype(int) - (used < limit)
        step_size *= factors[sign * last_sign + 1]
        moved = prices + step_size * sign
        prices = np.where((moved * prices < 0) | ((moved < 0) & ~has_min_load), 0, moved)
        last_sign = sign
        meter.work += TUNING.step_work + costs.size // 2
    return best


def best_options(
    instance: Instance, prices: np.ndarray, count: int
) -> tuple[np.ndarray, np.ndarray]:
    """(places, count) twice: each place's best rows at these prices, in any order; their costs."""
    costs = instance.costs.T
    if count >= len(prices):
        return np.tile(np.arange(len(prices)), (len(costs), 1)), np.ascontiguousarray(costs)
    options = np.empty((len(costs), count), np.intp)
    step = 1 + TUNING.block // len(prices)
    for start in range(0, len(costs), step):
        reduced = np.multiply.outer(instance.load[start : start + step], prices)
        reduced += costs[start : start + step]
        options[start : start + step] = reduced.argpartition(count - 1, axis=1)[:, :count]
    return options, np.take_along_axis(costs, options, axis=1)


def typical_regret(instance: Instance) -> float:
    """What a place's second choice usually costs more than its first, for a unit of load."""
    some = slice(None, None, 1 + len(instance.load) // 500)
    costs = instance.costs[:, some]
    load = instance.load[some]
    first = costs.min(axis=0)
    second = np.where(costs > first, costs, np.inf).min(axis=0)
    usable = (second < instance.far) & (load > 0)
    if not usable.any():
        return instance.unit / (instance.load.mean() or 1)
    return float(np.median((second - first)[usable] / load[usable]))
