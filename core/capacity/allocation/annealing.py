"""Improving an allocation by shifts and exchanges of places, many at a time.

Each step judges a batch of moves by the Metropolis rule, and makes those that share no center.
Limits may be broken on the way, at a penalty for each center that rises while it is broken, as in
Yagiura, Ibaraki and Glover (2004), "An ejection chain approach for the generalized assignment
problem", INFORMS Journal on Computing 16. After a cycle of cooling, the changes fall into groups of
centers that traded only among themselves, and each group is kept if it gained.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components

from ..instance import ROUNDING, Instance, misfit
from ..meter import Meter
from .prices import best_options, typical_regret
from .repair import repaired


@dataclass(frozen=True)
class AnnealingTuning:
    #: The steps of a cycle, and the share of them in which the temperature falls to 0.
    steps: int = 60
    cooling_share: float = 0.7
    #: A place may go to this many centers. Of those pairs, so many for each center are tried.
    options: int = 6
    pairs_per_center: int = 50
    #: A step's moves: so many for each center, within a range; and the share that are exchanges.
    moves_per_center: int = 30
    move_range: tuple[int, int] = (300, 6_000)
    exchange_share: float = 0.7
    #: The first temperature, as a share of the regret of a center's few most doubtful places.
    heat: float = 0.15
    doubtful_per_center: int = 3
    #: The first penalty above a center's price, in those regrets for a typical load.
    penalty: float = 0.5
    #: Its factor after each step in which its center's limit is broken.
    penalty_rise: float = 1.15
    #: Each cycle multiplies its temperature, and its penalty, by a factor drawn from this range.
    variety: tuple[float, float] = (0.3, 1.8)
    #: What the overhead of a step counts for, and each of its moves.
    step_work: int = 7_000
    move_work: int = 5


TUNING = AnnealingTuning()


class Annealer:
    """For an instance whose rows are all open. `prices` tell which pairs are worth trying."""

    def __init__(
        self, instance: Instance, prices: np.ndarray, rng: np.random.Generator, meter: Meter
    ) -> None:
        self.instance = instance
        self.prices = prices
        self.rng = rng
        self.meter = meter
        meter.work += instance.costs.size
        count = len(prices)
        options, costs = best_options(instance, prices, TUNING.options)
        reduced = costs + prices[options] * instance.load[:, None]
        best = reduced.argmin(axis=1)
        everyone = np.arange(len(best))
        #: (places,): where each goes at these prices.
        self.priced = options[everyone, best]
        regret = reduced - reduced[everyone, best, None]
        regret[costs >= instance.far] = np.inf
        regret[everyone, best] = np.inf
        usable = np.flatnonzero(regret < np.inf)
        usable = usable[regret.take(usable).argsort(kind="stable")]
        usable = usable[: TUNING.pairs_per_center * count]
        self._places = usable // options.shape[1]
        self._targets = options.take(usable)
        regrets = regret.take(usable)
        doubtful = regrets[regrets > 0][: TUNING.doubtful_per_center * count]
        self._load = float(instance.load.mean()) or 1.0
        self._regret = doubtful.mean() if len(doubtful) else typical_regret(instance) * self._load

    def improve(self, slot: np.ndarray, cycles: int) -> np.ndarray:
        """(places,): an allocation that is no worse. Even after a stop, overloads are moved off."""
        for _ in range(cycles):
            if self.meter.stop():
                break
            slot = merged(self.instance, slot, self._cycle(slot))
        return repaired(self.instance, slot, self.prices)

    def _pairs(self, slot: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The places and targets to try: the doubtful ones, the ways back, and ways to any room."""
        instance = self.instance
        movable = np.union1d(self._places, np.flatnonzero(slot != self.priced))
        places = [self._places, movable, movable[slot[movable] != self.priced[movable]]]
        targets = [self._targets, self.priced[movable], slot[places[2]]]
        used = np.bincount(slot, instance.load, len(self.prices))
        for sources, sinks in (
            (used > instance.capacity, used < instance.capacity),
            (used > instance.min_load, used < instance.min_load),
        ):
            members = np.flatnonzero(sources[slot])
            if len(members) and sinks.any():
                size = 1 + len(self._places) // 4 + len(self.prices)
                places.append(self.rng.choice(members, size))
                targets.append(self.rng.choice(np.flatnonzero(sinks), size))
        place, target = np.concatenate(places), np.concatenate(targets)
        reachable = instance.costs[target, place] < instance.far
        return place[reachable], target[reachable]

    def _cycle(self, start: np.ndarray) -> np.ndarray:
        """Cool down, and go on for as long again while a limit is broken."""
        instance, rng = self.instance, self.rng
        places, targets = self._pairs(start)
        if not len(places):
            return start
        size = int(np.clip(TUNING.moves_per_center * len(self.prices), *TUNING.move_range))
        size = min(size, 3 * len(places))
        drawn = rng.integers(len(places), size=3 * size)
        places, targets = places[drawn], targets[drawn]
        costs = instance.costs[targets, places]
        noise = rng.exponential(size=2 * size)
        price = np.abs(self.prices)
        extra = TUNING.penalty * (self._regret / self._load + price) * rng.uniform(*TUNING.variety)
        heat = TUNING.heat * self._regret * rng.uniform(*TUNING.variety)
        walk = _Walk(instance, start)
        for step, (first, second) in enumerate(rng.integers(size, size=(2 * TUNING.steps, 2))):
            if step >= TUNING.steps and not walk.broken.any():
                break
            batch = slice(2 * first, 2 * first + size)
            temperature = heat * max(1 - step / (TUNING.cooling_share * TUNING.steps), 0)
            allowance = temperature * noise[second : second + size]
            walk.step(places[batch], targets[batch], costs[batch], price + extra, allowance)
            extra[walk.broken > 0] *= TUNING.penalty_rise
            self.meter.work += TUNING.step_work + TUNING.move_work * size
        return walk.slot[:-1]


class _Walk:
    """An allocation under way. One more place, of no load and no cost, is a shift's partner."""

    def __init__(self, instance: Instance, start: np.ndarray) -> None:
        self.instance = instance
        self.count, self.nobody = instance.costs.shape
        self.slot = np.append(start, -1)
        self.load = np.append(instance.load, 0)
        self.paid = np.append(instance.costs[start, np.arange(self.nobody)], 0)
        self.used = np.bincount(start, instance.load, self.count)
        self.broken = misfit(self.used, instance.min_load, instance.capacity)
        self._two_sided = instance.min_load.any()
        # For each way from one center to another: the last place that tried it, and its cost.
        self._offers = np.full(self.count**2, self.nobody)
        self._offered = np.zeros(self.count**2)
        self._claims = np.zeros(self.count, int)

    def step(
        self,
        place: np.ndarray,
        target: np.ndarray,
        cost: np.ndarray,
        penalty: np.ndarray,
        allowance: np.ndarray,
    ) -> None:
        """Make the best moves that lose less than their `allowance`, each center in one at most."""
        source = self.slot.take(place)
        partner, partner_cost = self._partners(place, source, target, cost)
        moved = self.load.take(place) - self.load.take(partner)
        change = cost - self.paid.take(place) + partner_cost - self.paid.take(partner) - allowance
        change += penalty.take(target) * self._more_broken(target, moved)
        change += penalty.take(source) * self._more_broken(source, -moved)
        passed = np.flatnonzero((change < 0) & (source != target))
        if not len(passed):
            return
        passed = passed[(-change.take(passed)).argsort()]  # of several claims, the last stays
        ends = np.stack([source.take(passed), target.take(passed)], axis=1)
        self._claims[ends] = passed[:, None]
        made = passed[(self._claims.take(ends) == passed[:, None]).all(axis=1)]
        self.slot[partner[made]] = source[made]
        self.paid[partner[made]] = partner_cost[made]
        self.slot[place[made]] = target[made]
        self.paid[place[made]] = cost[made]
        self.slot[self.nobody] = -1
        self.used[source[made]] -= moved[made]
        self.used[target[made]] += moved[made]
        self.broken = misfit(self.used, self.instance.min_load, self.instance.capacity)

    def _partners(
        self, place: np.ndarray, source: np.ndarray, target: np.ndarray, cost: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """For each move, a place that wants to go the other way, or nobody; and its cost there."""
        way = source * self.count + target
        self._offers[way] = place
        self._offered[way] = cost
        back = target * self.count + source
        partner = self._offers.take(back)
        alone = self.slot.take(partner) != target
        alone[int(TUNING.exchange_share * len(place)) :] = True
        partner[alone] = self.nobody
        partner_cost = self._offered.take(back)
        partner_cost[alone] = 0
        return partner, partner_cost

    def _more_broken(self, centers: np.ndarray, added: np.ndarray) -> np.ndarray:
        after = (self.used - self.instance.capacity).take(centers) + added
        if self._two_sided:
            after = np.maximum(after, (self.instance.min_load - self.used).take(centers) - added)
        return np.maximum(after, 0) - self.broken.take(centers)


def merged(instance: Instance, old: np.ndarray, new: np.ndarray) -> np.ndarray:
    """(places,): of two allocations, the better in each group of centers that they differ in."""
    count = len(instance.costs)
    moved = np.flatnonzero(old != new)
    if not len(moved):
        return old
    links = csr_matrix((np.ones(len(moved)), (old[moved], new[moved])), (count, count))
    groups, group = connected_components(links, directed=False)
    before, after = (
        misfit(np.bincount(slot, instance.load, count), instance.min_load, instance.capacity)
        for slot in (old, new)
    )
    mended = np.bincount(group, before - after, groups)
    mended[np.abs(mended) < ROUNDING * np.bincount(group, before + after, groups)] = 0
    saving = instance.costs[old[moved], moved] - instance.costs[new[moved], moved]
    saved = np.bincount(group[old[moved]], saving, groups)
    kept = (mended > 0) | ((mended == 0) & (saved >= 0))
    return np.where(kept[group[old]], new, old)
