"""Greedy moves of single places, which make an allocation, mend it or finish it."""

from __future__ import annotations

import numpy as np

from ...stop import Stop, never
from ..instance import Instance

#: The most passes that look for places with a cheaper center that has room.
_PASSES = 4
#: A first fit takes the heaviest places first, in classes that end at these shares of the load.
_CLASSES = 0.8, 0.95, 0.99


def least_rows(
    costs: np.ndarray, places: np.ndarray, load: np.ndarray, spare: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """For some places: the cheapest row with `spare` room for each, or -1; and its cost.

    It goes row by row, which is several times as fast as `argmin` for a large matrix.
    """
    best, least = np.full(len(places), -1), np.full(len(places), np.inf)
    whole, load = len(places) == costs.shape[1], load[places]
    lightest, heaviest = load.min(initial=np.inf), load.max(initial=0)
    for row in np.flatnonzero(spare >= lightest):
        own = costs[row] if whole else costs[row].take(places)
        better = own < least
        if spare[row] < heaviest:
            better &= load <= spare[row]
        better = np.flatnonzero(better)
        best[better], least[better] = row, own[better]
    return best, least


def first_fit(
    travel: np.ndarray, reach: float, load: np.ndarray, capacity: np.ndarray
) -> np.ndarray:
    """(places,): in rounds, each asks the nearest center with room, which takes the nearest that
    fit. It is -1 for those that none within reach has room for."""
    slot, spare = np.full(len(load), -1), capacity.copy()
    heaviest = np.argsort(-load, kind="stable")
    ends = load[heaviest].cumsum().searchsorted(load.sum() * np.array(_CLASSES))
    classes = [np.sort(each) for each in np.split(heaviest, ends)]
    while classes:
        waiting = classes.pop(0)
        asked, trip = least_rows(travel, waiting, load, spare)
        order = np.lexsort((trip, asked))
        order = order[trip[order] <= reach]
        waiting, asked = waiting[order], asked[order]
        first = asked.searchsorted(asked)
        filled = load[waiting].cumsum()
        filled = filled - filled[first] + load[waiting[first]]
        taken = (filled <= spare[asked]) | (first == np.arange(len(first)))
        slot[waiting[taken]] = asked[taken]
        spare -= np.bincount(asked[taken], load[waiting[taken]], len(spare))
        if not taken.all():
            classes.insert(0, np.sort(waiting[~taken]))
    return slot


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


def tidied(instance: Instance, slot: np.ndarray, stop: Stop = never) -> np.ndarray:
    """Move each place that has a cheaper center with room for it, those first that gain most."""
    load, costs, slot = instance.load, instance.costs, slot.copy()
    for _ in range(_PASSES):
        if stop():
            break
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
