"""Giving each place wholly to one center that has capacity for it, at the least weighted travel.

That is a generalized assignment problem, so this is a heuristic: Lagrangian multipliers on the
capacities, a repair, and a tabu search among the places that have a close second choice. It has no
randomness: a plan always gets the same allocation.

The moves and the adaptive penalty are after Díaz and Fernández (2001), "A tabu search heuristic for
the generalized assignment problem", European Journal of Operational Research 132.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class AssignmentTuning:
    #: Subgradient steps from multipliers of 0, and from those of a similar plan.
    cold_steps: int = 40
    warm_steps: int = 20
    #: The first step size is a typical regret per unit of load, divided by one of these.
    cold_divisor: int = 4
    warm_divisor: int = 12
    #: A step size's factor when its subgradient turns, is or was 0, and keeps its sign.
    step_factors: tuple[float, float, float] = (0.6, 1, 1.25)
    #: The tabu search moves only this many places: those of least regret.
    movable_places: int = 56
    #: Its length: so many moves for each of those places, up to a ceiling.
    moves_per_place: int = 4
    most_moves: int = 160
    #: A place may not return for this many moves, plus a number that cycles below the second.
    least_tenure: int = 3
    tenure_cycle: int = 5
    #: The first penalty for overloading by a typical place, as a share of the range of the costs.
    first_penalty: float = 0.25
    #: The penalty's factor after a move that ends overloaded, and after one that does not.
    penalty_rise: float = 1.15
    penalty_fall: float = 0.75


TUNING = AssignmentTuning()


@dataclass(frozen=True, eq=False)
class Capacities:
    capacity: np.ndarray  # (candidates,)
    load: np.ndarray  # (places,)
    weight: np.ndarray  # (places,): how much each place's travel counts

    def assign(
        self, centers: np.ndarray, travel: np.ndarray, reach: float, must_serve: bool
    ) -> tuple[np.ndarray, float]:
        """From travel (centers, places): each place's row, -1 if unserved; and the overload."""
        capacity = self.capacity[centers] * (1 + 1e-12)  # rounding must not spoil an exact fit
        beyond = travel > reach
        unreached = beyond.all(axis=0)
        load = np.where(unreached, 0, self.load)
        slot = travel.argmin(axis=0)
        shortfall = max(load.sum() - capacity.sum(), 0)
        if (shortfall and must_serve) or not _overload(slot, load, capacity):
            return np.where(unreached, -1, slot), shortfall * must_serve
        costs, ceiling = self._costs(travel, beyond, must_serve)
        if not must_serve:
            capacity = np.append(capacity, load.sum())
        (multipliers,), _ = relax_capacities(np.minimum(costs, ceiling)[None], load, capacity[None])
        reduced = costs + multipliers[:, None] * load
        slot = _repaired(reduced, reduced.argmin(axis=0), load, capacity)
        slot = _tabu_search(costs, reduced, slot, load, capacity)
        overload = _overload(slot, load, capacity)
        return np.where(unreached | (slot == len(centers)), -1, slot), overload

    def _costs(
        self, travel: np.ndarray, beyond: np.ndarray, must_serve: bool
    ) -> tuple[np.ndarray, float]:
        """(centers, places), infinite out of reach; and a finite cost that can stand for that.

        Unless every place must be served, one more row stands for no service.
        """
        # A place of no weight still prefers the nearer center.
        costs = np.where(beyond, 0, travel) * (self.weight + 1e-9 * (self.weight.max() or 1))
        big_m = 2 * costs.max() + 1
        costs[beyond] = np.where(beyond.all(axis=0), 0, np.inf)[np.nonzero(beyond)[1]]
        if not must_serve:
            relative_weight = self.weight / (self.weight.mean() or 1)
            costs = np.vstack([costs, big_m * (1 + relative_weight * len(travel))])
        return costs, 1e3 * big_m * len(self.load)


def _overload(slot: np.ndarray, load: np.ndarray, capacity: np.ndarray) -> float:
    return float(np.maximum(np.bincount(slot, load, len(capacity)) - capacity, 0).sum())


def relax_capacities(
    costs: np.ndarray, load: np.ndarray, capacity: np.ndarray, start: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """Subgradient ascent on the capacity constraints, for a batch of plans at once.

    `costs` is (plans, centers, places); `capacity` and the multipliers to `start` from are (plans,
    centers). Returns the best multipliers, per unit of load, and their lower bounds (plans,).
    """
    plans, k = capacity.shape
    cold = start is None
    divisor = TUNING.cold_divisor if cold else TUNING.warm_divisor
    step_size = np.full(capacity.shape, _typical_regret(costs[0], load) / divisor)
    multipliers = np.zeros(capacity.shape) if start is None else start
    best = multipliers.copy()
    bound = np.full(plans, -np.inf)
    last_sign = np.zeros(capacity.shape)
    by_place = np.ascontiguousarray(costs.transpose(0, 2, 1))
    # Flat indices, so that one call serves every plan.
    loads = np.tile(load, plans)
    place_starts = np.arange(plans * len(load)) * k
    plan_starts = np.repeat(np.arange(plans) * k, len(load))
    for _ in range(TUNING.cold_steps if cold else TUNING.warm_steps):
        reduced = by_place + load[:, None] * multipliers[:, None]
        slot = reduced.argmin(axis=2).ravel()
        assigned = reduced.ravel()[place_starts + slot].reshape(plans, -1).sum(axis=1)
        value = assigned - (multipliers * capacity).sum(axis=1)
        best[value > bound] = multipliers[value > bound]
        bound = np.maximum(value, bound)
        used = np.bincount(plan_starts + slot, loads, plans * k).reshape(plans, k)
        sign = np.sign(used - capacity)
        sign[(multipliers == 0) & (sign < 0)] = 0
        step_size *= np.choose((sign * last_sign).astype(int) + 1, TUNING.step_factors)
        multipliers = np.maximum(multipliers + step_size * sign, 0)
        last_sign = sign
    return best, bound


def _typical_regret(costs: np.ndarray, load: np.ndarray) -> float:
    """From costs (centers, places): what a second choice usually costs more, per unit of load."""
    two_least = np.partition(costs, min(1, len(costs) - 1), axis=0)[:2]
    regret = (two_least[-1] - two_least[0]) / np.maximum(load, 1e-300)
    regret = regret[(regret > 0) & (load > 0)]
    return np.median(regret) if len(regret) else 1


def _repaired(
    reduced: np.ndarray, slot: np.ndarray, load: np.ndarray, capacity: np.ndarray
) -> np.ndarray:
    """Move places out of overfull centers, those first that lose least by it."""
    spare = capacity - np.bincount(slot, load, len(capacity))
    for center in np.flatnonzero(spare < 0):
        own = np.flatnonzero((slot == center) & (load > 0))
        elsewhere = np.where(spare[:, None] >= load[own], reduced[:, own], np.inf).min(axis=0)
        regret = (elsewhere - reduced[center, own]) / load[own]
        for place in own[np.argsort(regret, kind="stable")]:
            if spare[center] >= 0:
                break
            options = np.where(spare >= load[place], reduced[:, place], np.inf)
            if options.min() < np.inf:
                slot[place] = options.argmin()
                spare[[center, slot[place]]] += load[place], -load[place]
    return slot


def _tabu_search(
    costs: np.ndarray, reduced: np.ndarray, slot: np.ndarray, load: np.ndarray, capacity: np.ndarray
) -> np.ndarray:
    """(places,): the best slots met. Overload is allowed on the way, at a penalty that adapts."""
    movable = _least_regret(reduced, slot)
    excess = np.bincount(slot, load, len(capacity)) - capacity
    # From here on, a row is one of the movable places.
    rows = np.arange(len(movable))
    own = slot[movable]
    cost = costs[:, movable].T
    size = load[movable]
    swing = size - size[:, None]
    penalty = (np.ptp(cost[np.isfinite(cost)]) or 1) * TUNING.first_penalty / (size.mean() or 1)
    tabu_until = np.zeros(cost.shape, int)
    added_cost = 0.0
    best = np.maximum(excess, 0).sum(), added_cost
    for turn in range(1, min(TUNING.most_moves, TUNING.moves_per_place * len(movable)) + 1):
        change = np.where(tabu_until >= turn, np.inf, cost - cost[rows, own][:, None])
        change[rows, own] = np.inf
        move = _best_move(change, own, size, swing, excess, penalty)
        if not move:
            break
        for row, target in move:
            added_cost += cost[row, target] - cost[row, own[row]]
            excess[[own[row], target]] += -size[row], size[row]
            tabu_until[row, own[row]] = turn + TUNING.least_tenure + turn % TUNING.tenure_cycle
            own[row] = target
        overload = np.maximum(excess, 0).sum()
        penalty *= TUNING.penalty_rise if overload else TUNING.penalty_fall
        if (overload, added_cost) < best:
            best = overload, added_cost
            slot[movable] = own
    return slot


def _least_regret(reduced: np.ndarray, slot: np.ndarray) -> np.ndarray:
    """The places for which another center is most nearly as good."""
    places = np.arange(len(slot))
    others = reduced.copy()
    others[slot, places] = np.inf
    regret = others.min(axis=0) - reduced[slot, places]
    return np.argsort(regret, kind="stable")[: TUNING.movable_places]


def _best_move(
    change: np.ndarray,
    own: np.ndarray,
    size: np.ndarray,
    swing: np.ndarray,
    excess: np.ndarray,
    penalty: float,
) -> list[tuple[int, int]]:
    """The best shift of one place or exchange of two, as (row, new center); empty if none is left.

    `change` (rows, centers) is what a shift adds to the cost, `swing` (rows, rows) what an exchange
    adds to the load of the first row's center, and `excess` (centers,) load less capacity.
    """
    overload = np.maximum(excess, 0)
    own_excess = excess[own][:, None]
    own_overload = overload[own][:, None]
    added = np.maximum(excess + size[:, None], 0) - overload
    added += np.maximum(own_excess - size[:, None], 0) - own_overload
    shift = change + penalty * added
    half = change[:, own] + penalty * (np.maximum(own_excess + swing, 0) - own_overload)
    exchange = half + half.T
    a, b = divmod(int(exchange.argmin()), len(own))
    row, center = divmod(int(shift.argmin()), len(excess))
    if min(exchange[a, b], shift[row, center]) == np.inf:
        return []
    return [(a, own[b]), (b, own[a])] if exchange[a, b] < shift[row, center] else [(row, center)]
