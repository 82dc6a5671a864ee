"""Giving each place wholly to one center with room, at the least weighted travel.

That is a generalized assignment problem, so this is a heuristic: prices on the full centers, a
repair, and a tabu search among the places that have a close second choice. It has no randomness:
a plan always gets the same allocation.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

_CORE, _MOST_MOVES = 56, 160


@dataclass(frozen=True, eq=False)
class Capacities:
    room: np.ndarray  # (candidates,)
    load: np.ndarray  # (places,)
    weight: np.ndarray  # (places,): how much each place's travel counts

    def assign(
        self, centers: np.ndarray, travel: np.ndarray, reach: float, must_serve: bool
    ) -> tuple[np.ndarray, float]:
        """From travel (centers, places): each place's row, -1 if unserved; and the overload."""
        room, load, beyond = self.room[centers] * (1 + 1e-12), self.load, travel > reach
        slot, lost = travel.argmin(axis=0), beyond.all(axis=0)
        load = np.where(lost, 0, load)
        short = max(load.sum() - room.sum(), 0)
        if (short and must_serve) or not _overload(slot, load, room):
            return np.where(lost, -1, slot), short * must_serve
        # A place of no weight still prefers the nearer center.
        costs = np.where(beyond, 0, travel) * (self.weight + 1e-9 * (self.weight.max() or 1))
        dear = 2 * costs.max() + 1
        if not must_serve:  # one more row, with room for all, stands for no service
            worth = self.weight / (self.weight.mean() or 1)
            costs = np.vstack([costs, dear * (1 + worth * len(room))])
            room, beyond = np.append(room, load.sum()), np.vstack([beyond, lost & False])
        costs[beyond] = np.where(lost, 0, np.inf)[np.nonzero(beyond)[1]]
        price = prices(np.minimum(costs, 1e3 * dear * len(load))[None], load, room[None], 40)[0][0]
        priced = costs + price[:, None] * load
        slot = _repaired(priced, priced.argmin(axis=0), load, room)
        slot = _polished(costs, priced, slot, load, room)
        overload = _overload(slot, load, room)
        return np.where(lost | (slot == len(centers)), -1, slot), overload


def _overload(slot: np.ndarray, load: np.ndarray, room: np.ndarray) -> float:
    return float(np.maximum(np.bincount(slot, load, len(room)) - room, 0).sum())


def prices(
    costs: np.ndarray,
    load: np.ndarray,
    room: np.ndarray,
    steps: int,
    start: np.ndarray | None = None,
) -> tuple[np.ndarray, np.ndarray]:
    """For a batch of plans (plans, centers, places): prices per unit of load that nearly clear
    each center's room (plans, centers), and the lower bound on the cost that they prove."""
    plans, k = room.shape
    two = np.partition(costs[0], min(1, k - 1), axis=0)[:2]
    gaps = (two[-1] - two[0]) / np.maximum(load, 1e-300)
    gaps = gaps[(gaps > 0) & (load > 0)]
    pace = np.full(room.shape, (np.median(gaps) if len(gaps) else 1) / (4 if start is None else 12))
    price = np.zeros(room.shape) if start is None else start
    best, bound, last = price.copy(), np.full(plans, -np.inf), np.zeros(room.shape)
    by_place, loads = np.ascontiguousarray(costs.transpose(0, 2, 1)), np.tile(load, plans)
    rows, offsets = np.arange(plans * len(load)) * k, np.repeat(np.arange(plans) * k, len(load))
    for _ in range(steps):
        priced = by_place + load[:, None] * price[:, None]
        slot = priced.argmin(axis=2).ravel()
        value = priced.ravel()[rows + slot].reshape(plans, -1).sum(axis=1) - (price * room).sum(
            axis=1
        )
        best[value > bound], bound = price[value > bound], np.maximum(value, bound)
        excess = np.sign(np.bincount(offsets + slot, loads, plans * k).reshape(plans, k) - room)
        excess[(price == 0) & (excess < 0)] = 0
        # Each price moves faster while its direction holds, and slower once it turns.
        pace *= np.choose((excess * last).astype(int) + 1, [0.6, 1, 1.25])
        price, last = np.maximum(price + pace * excess, 0), excess
    return best, bound


def _repaired(
    priced: np.ndarray, slot: np.ndarray, load: np.ndarray, room: np.ndarray
) -> np.ndarray:
    """Move places out of overfull centers, those first that lose least by it."""
    spare = room - np.bincount(slot, load, len(room))
    for center in np.flatnonzero(spare < 0):
        own = np.flatnonzero((slot == center) & (load > 0))
        elsewhere = np.where(spare[:, None] >= load[own], priced[:, own], np.inf).min(axis=0)
        for place in own[np.argsort((elsewhere - priced[center, own]) / load[own], kind="stable")]:
            options = np.where(spare >= load[place], priced[:, place], np.inf)
            if spare[center] >= 0:
                break
            if options.min() < np.inf:
                slot[place] = options.argmin()
                spare[[center, slot[place]]] += load[place], -load[place]
    return slot


def _polished(
    costs: np.ndarray, priced: np.ndarray, slot: np.ndarray, load: np.ndarray, room: np.ndarray
) -> np.ndarray:
    """Tabu search by shifts and exchanges. Overload is allowed, at a penalty that adapts."""
    every, k = np.arange(len(slot)), len(room)
    others = priced.copy()
    others[slot, every] = np.inf
    core = np.argsort(others.min(axis=0) - priced[slot, every], kind="stable")[:_CORE]
    over = np.bincount(slot, load, k) - room
    own, cost, size, at = slot[core], costs[:, core].T, load[core], np.arange(len(core))
    finite = cost[np.isfinite(cost)]
    penalty = (np.ptp(finite) or 1) / 4 / (size.mean() or 1)
    gain, best, frozen = 0.0, (np.maximum(over, 0).sum(), 0.0), np.zeros(cost.shape, int)
    swing = size - size[:, None]  # what the row's center gains in load by an exchange
    for move in range(1, min(_MOST_MOVES, 4 * len(core)) + 1):
        change = np.where(frozen >= move, np.inf, cost - cost[at, own][:, None])
        change[at, own] = np.inf
        excess, mine = np.maximum(over, 0), over[own][:, None]
        shift = np.maximum(over + size[:, None], 0) - excess
        shift += np.maximum(mine - size[:, None], 0) - excess[own][:, None]
        shift = change + penalty * shift
        half = change[:, own] + penalty * (np.maximum(mine + swing, 0) - excess[own][:, None])
        exchange = half + half.T
        a, b = divmod(int(exchange.argmin()), len(core))
        c, center = divmod(int(shift.argmin()), k)
        if min(exchange[a, b], shift[c, center]) == np.inf:
            break
        for place, target in (
            [(a, own[b]), (b, own[a])] if exchange[a, b] < shift[c, center] else [(c, center)]
        ):
            gain += cost[place, target] - cost[place, own[place]]
            over[[own[place], target]] += -size[place], size[place]
            frozen[place, own[place]], own[place] = move + 3 + move % 5, target
        state = np.maximum(over, 0).sum(), gain
        penalty *= 1.15 if state[0] else 0.75
        if state < best:
            best, slot[core] = state, own
    return slot
