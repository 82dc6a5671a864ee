"""Greedy moves of single places, which mend an allocation or finish it."""

from __future__ import annotations

import numpy as np

from ..instance import Instance

#: The most passes that look for places with a cheaper center that has room.
_PASSES = 4


def repaired(instance: Instance, slot: np.ndarray, prices: np.ndarray) -> np.ndarray:
    """Move places out of overfull centers, those first that lose least by it."""
    load, slot = instance.load, slot.copy()
    spare = instance.capacity - np.bincount(slot, load, len(prices))
    for center in np.flatnonzero(spare < 0):
        own = np.flatnonzero((slot == center) & (load > 0))
        costs = instance.costs[:, own]
        reduced = np.where(costs < instance.far, costs + prices[:, None] * load[own], np.inf)
        elsewhere = np.where(spare[:, None] >= load[own], reduced, np.inf).min(axis=0)
        regret = (elsewhere - costs[center]) / load[own]
        for column in regret.argsort(kind="stable")[: np.isfinite(regret).sum()]:
            if spare[center] >= 0:
                break
            place = own[column]
            options = np.where(spare >= load[place], reduced[:, column], np.inf)
            if options.min() < np.inf:
                slot[place] = options.argmin()
                spare[[center, slot[place]]] += load[place], -load[place]
    return slot


def tidied(instance: Instance, slot: np.ndarray) -> np.ndarray:
    """Move each place that has a cheaper center with room for it, those first that gain most."""
    load, costs, slot = instance.load, instance.costs, slot.copy()
    for _ in range(_PASSES):
        used = np.bincount(slot, load, len(costs))
        paid = costs[slot, np.arange(len(slot))]
        away = np.flatnonzero(paid > instance.floor)
        fits = used[:, None] + load[away] <= instance.capacity[:, None]
        options = np.where(fits, costs[:, away], np.inf)
        gain = paid[away] - options.min(axis=0)
        before = slot.copy()
        for column in (-gain).argsort(kind="stable")[: (gain > 0).sum()]:
            place, target = away[column], options[:, column].argmin()
            source, moved = slot[place], load[place]
            has_room = used[target] + moved <= instance.capacity[target]
            if has_room and (not moved or used[source] - moved >= instance.min_load[source]):
                used[[source, target]] += -moved, moved
                slot[place] = target
        if (slot == before).all():
            break
    return slot
