"""Which rows to open, given what each is worth: the outer problem of the relaxation."""

from __future__ import annotations

import numpy as np

from ..instance import ROUNDING, Instance
from .knapsack import pack

#: The most states of the knapsack that chooses rows with room for the load.
_STATES = 100


def choose(instance: Instance, forced: np.ndarray, values: np.ndarray) -> tuple[float, np.ndarray]:
    """A lower bound on the values of any allowed rows, and some rows that are about as low."""
    held = np.flatnonzero(forced)
    if instance.kind is not None:
        chosen = np.concatenate([held, *_best_of_each_kind(instance, forced, values)])
        return np.inf if instance.lacking(chosen).any() else values[chosen].sum(), chosen
    free = _ranked(instance, forced, values)
    wanted = max(instance.quota - instance.marked[held].sum(), 0) if instance.quota else 0
    if wanted:
        first = np.flatnonzero(instance.marked[free])[:wanted]
        free = np.concatenate([free[first], np.delete(free, first)])
    by_count = instance.by_count[len(held) :][: len(free) + 1]
    if len(by_count) <= wanted or (wanted and len(first) < wanted):
        return np.inf, held
    totals = by_count.copy()
    totals[1:] += values[free[: len(totals) - 1]].cumsum()
    count = wanted + int(totals[wanted:].argmin())
    total, chosen = totals[count], free[:count]
    lacking = instance.load.sum() * (1 - ROUNDING) - instance.capacity[held].sum()
    if total < np.inf and instance.capacity[chosen].sum() < lacking:
        if instance.room(held) < instance.load.sum() * (1 - ROUNDING):
            return np.inf, held
        if instance.has_sizes:
            free = np.flatnonzero(~np.isin(instance.site, instance.site[held]))
        capacity = instance.capacity[free]
        # Whatever their number, the rows must hold the load: a knapsack.
        if np.ptp(capacity) or np.isfinite(by_count).sum() > 1:
            limits = np.array([lacking]), np.array([2 * capacity.sum()])
            packing = pack(-values[None, free], capacity[None], *limits, _STATES)
            if by_count.min() - packing.bound[0] > total:
                total, chosen = by_count.min() - packing.bound[0], free[packing.taken[0] > 0]
    return total + values[held].sum(), np.append(held, chosen)


def beyond_choice(instance: Instance, forced: np.ndarray, values: np.ndarray) -> np.ndarray:
    """(rows,), where they have kinds: how far each is above the last one chosen of its own."""
    lasts = [values[x].max(initial=-np.inf) for x in _best_of_each_kind(instance, forced, values)]
    return np.where(_may_join(instance, forced), values - np.take(lasts, instance.kind), np.inf)


def _best_of_each_kind(
    instance: Instance, forced: np.ndarray, values: np.ndarray
) -> list[np.ndarray]:
    """The rows to open besides the forced. Two may be of one site, which only lowers the bound."""
    free = np.flatnonzero(_may_join(instance, forced))
    free = free[values[free].argsort()]
    kinds = np.take(instance.kind, free)
    lacking = instance.lacking(np.flatnonzero(forced))
    return [free[kinds == kind][:count] for kind, count in enumerate(lacking)]


def _may_join(instance: Instance, forced: np.ndarray) -> np.ndarray:
    return np.bincount(instance.site, forced)[instance.site] == 0


def totals_if(
    instance: Instance, forced: np.ndarray, values: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """(rows,) twice: lower bounds on the values of any allowed rows with each row, and without."""
    free = _ranked(instance, forced, values)
    sums = values[forced].sum() + np.append(0, values[free].cumsum())
    by_count = instance.by_count[forced.sum() :][: len(sums)]
    # With the row as one of n, the others are at best the first n - 1.
    opened = values + (sums[: len(by_count)][:-1] + by_count[1:]).min(initial=np.inf)
    # Without it, they are at best the first n, or the first n + 1 less that row.
    closed = np.full(len(values), -np.inf)
    if not instance.has_sizes and len(by_count):
        longer = np.append(sums[1:], np.inf)[: len(by_count)] + by_count
        rank = np.minimum(np.arange(len(free)), len(by_count) - 1)
        beyond = np.append(np.minimum.accumulate(longer[::-1])[::-1], np.inf)[rank + 1]
        within = np.minimum.accumulate(sums[: len(by_count)] + by_count)[rank]
        closed[free] = np.minimum(within, beyond - values[free])
    opened[forced] = -np.inf
    closed[forced] = np.inf
    return opened, closed


def _ranked(instance: Instance, forced: np.ndarray, values: np.ndarray) -> np.ndarray:
    """The best row of each site that is not forced open, the best first."""
    free = np.flatnonzero(~forced)
    free = free[values[free].argsort()]
    if instance.has_sizes:
        site = instance.site
        free = free[np.bincount(site, forced)[site[free]] == 0]
        free = free[np.sort(np.unique(site[free], return_index=True)[1])]
    return free
