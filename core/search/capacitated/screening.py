"""Trying many plans, of which few are allocated: all of them, or the neighbors of the front.

An allocation is never better than the nearest centers, nor than the bound of the capacity prices.
A plan that is dominated even so is passed over.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...capacity.allocation.task import EXACT, QUICK, THOROUGH, Aim, Effort
from ...capacity.meter import SECOND, Meter
from ...objectives import Additive, LinearDecay, Objective, WorstTravel
from ...pareto import covers, scaled
from ...plans import PAD, pack, unpack
from ...problem import Problem
from ..quota import excess_closures
from ..run import Run
from ..scored import score
from .working import capacities_in, with_capacities


@dataclass(frozen=True)
class ScreeningTuning:
    #: Plans are few if their number times their places is at most this; with no screen, the second.
    few_plans: int = 6_000_000
    few_unscreened: int = 30_000
    #: What a plan counts for besides its places: in those figures, and in work if allocated.
    per_plan: int = 30
    allocation_work: int = 50_000
    #: With more places than this, the capacity prices screen as well.
    priced_places: int = 12
    #: A center may be swapped for this many of the candidates nearest to it, and as many are added.
    nearby: int = 8
    batch: int = 20_000


TUNING = ScreeningTuning()


def plans_are_few(problem: Problem, factor: float = 1) -> bool:
    most: float = TUNING.few_plans if can_screen(problem) else TUNING.few_unscreened
    most *= factor / (problem.n_places + TUNING.per_plan)
    count = 0
    for size in range(problem.min_new, problem.max_new + 1):
        count += math.comb(len(problem.free), size)
        if count > most:
            return False
    return True


def every_plan(problem: Problem) -> Iterator[np.ndarray]:
    """In batches of free centers, without those that plainly break a rule."""
    sizes = range(problem.min_new, problem.max_new + 1)
    # The largest plans serve most, and so rule out the others.
    for size in reversed(sizes) if capacities_in(problem).serve_most else sizes:
        combinations = itertools.combinations(problem.free.tolist(), size)
        while batch := list(itertools.islice(combinations, TUNING.batch)):
            plans = np.full((len(batch), problem.max_new), PAD)
            plans[:, :size] = batch
            yield plans[_may_be_feasible(problem, plans)]


def _may_be_feasible(problem: Problem, plans: np.ndarray) -> np.ndarray:
    capacities = capacities_in(problem)
    whole = problem.with_existing(plans)
    filled = whole != PAD
    centers = np.where(filled, whole, 0)
    min_load, capacity = capacities.limits(centers, problem.is_existing)
    load = capacities.load.sum()
    result = (min_load * filled).sum(axis=1) <= load
    result &= (capacity * filled).sum(axis=1) >= load * problem.must_serve
    if capacities.site is not None:
        site = np.where(filled, capacities.site[centers], -1)
        result &= ~((site[:, 1:] == site[:, :-1]) & (site[:, 1:] >= 0)).any(axis=1)
    return result & (excess_closures(problem, plans) == 0)


def can_screen(problem: Problem) -> bool:
    """Whether being farther is never better."""
    return _is_monotone(problem) and problem.must_serve


def _is_monotone(problem: Problem) -> bool:
    return all(isinstance(each, (Additive, WorstTravel)) for each in problem.objectives)


def _least_unserved(problem: Problem, plans: np.ndarray) -> np.ndarray:
    """(plans,): the demand left over if all a plan's capacity were one, and places could split."""
    capacities, whole = capacities_in(problem), problem.with_existing(plans)
    filled = whole != PAD
    room = (capacities.limits(np.where(filled, whole, 0), problem.is_existing)[1] * filled).sum(1)
    loaded = capacities.load > 0
    load, weight = capacities.load[loaded], capacities.weight[loaded]
    order = np.argsort(weight / load)
    shed = (np.append(0, each[order].cumsum()) for each in (load, weight))
    return np.interp(load.sum() - room, *shed)


def _ratio(objective: Objective, problem: Problem) -> float | None:
    """An objective's cost for each unit of the allocation's aim; None if they are not in step."""
    capacities = capacities_in(problem)
    aim = capacities.aim or Aim(capacities.weight)
    if isinstance(objective, WorstTravel):
        return 0.0 if aim.worst_first else None
    if not isinstance(objective, Additive):
        return None
    if not problem.must_serve and objective.flat is not None and objective.flat.any():
        return None
    if objective.rate is None or not objective.rate.any():
        return 0.0
    rate = objective.sign * objective.rate
    if not problem.must_serve and objective.curve == LinearDecay(problem.radius):
        return 0.0 if _proportion(-rate, capacities.weight) else None  # the demand served
    in_step = objective.curve == aim.curve and not aim.worst_first
    if not problem.must_serve and objective.maximize:
        return None
    return _proportion(rate, aim.rate) if in_step else None


def _proportion(values: np.ndarray, others: np.ndarray) -> float | None:
    ratio = float(values.sum() / (others.sum() or np.inf))
    return ratio if ratio > 0 and np.allclose(values, ratio * others, 1e-13, 0) else None


class Screen:
    def __init__(self, run: Run, meter: Meter) -> None:
        self.run = run
        self.meter = meter
        self.problem = problem = run.problem
        self.capacities = capacities = capacities_in(problem)
        # Once a plan serves all the demand, only those that serve every place can join it.
        serves_all = capacities.serve_most and capacities.weight.min() > capacities.most_unserved(0)
        screens = can_screen(problem) or (serves_all and _is_monotone(problem))
        self._unlimited = with_capacities(problem, None) if screens else None
        ratios = [_ratio(each, problem) for each in problem.objectives]
        self._ratios = np.array([ratio or 0.0 for ratio in ratios]) * (1 - 1e-12)
        #: Whether the best allocation of a plan is the best in every objective.
        self.in_step = None not in ratios
        if capacities.sized(problem.fixed, problem.is_existing).any():
            self.in_step = False  # a kept center might do better in a smaller size
        self._seen: set[bytes] = set()

    def try_all(self, until: float, proving: bool) -> bool:
        """Return whether that was done by `until`, and it is proved that the elite is the front."""
        problem = self.problem
        exact = proving and self.in_step
        effort = QUICK if not exact else EXACT if until == np.inf else THOROUGH
        proved = True
        for plans in every_plan(problem):
            proved &= self._offer(plans, effort if proved or problem.must_serve else QUICK, until)
            if self.meter.spent(until):
                return False
        return proved and exact

    def explore(self, until: float) -> None:
        """Pareto local search: offer the neighbors of each plan of the elite, new ones included."""
        explored: set[bytes] = set()
        while not self.meter.spent(until):
            fresh = [
                plan for plan in self.run.elite.members.plans if plan.tobytes() not in explored
            ]
            if not fresh:
                return
            plan = fresh[self.run.rng.integers(len(fresh))]
            explored.add(plan.tobytes())
            plans = self._neighbors(unpack(plan))
            plans = plans[[each.tobytes() not in self._seen for each in plans]]
            self._seen.update(each.tobytes() for each in plans)
            plans = plans[_may_be_feasible(self.problem, plans)]
            self._offer(plans, QUICK, min(until, self.meter.work + SECOND / 2))

    def _neighbors(self, plan: np.ndarray) -> np.ndarray:
        """With one center dropped, added, moved nearby or in another size."""
        problem, rng = self.problem, self.run.rng
        closed = np.setdiff1d(problem.free, plan)
        plans = []
        if len(plan) < problem.max_new:
            plans += [
                np.append(plan, each) for each in rng.permutation(closed)[: 4 * TUNING.nearby]
            ]
        slots = rng.permutation(len(plan))[: 4 * TUNING.nearby]
        homes = problem.costs(plan[slots]).argmin(axis=1)
        apart = problem.travel.costs(closed, homes)
        site = self.capacities.site
        for slot, column in zip(slots, apart.T):
            rest = np.delete(plan, slot)
            others = [closed[column.argsort()[: TUNING.nearby]], rng.permutation(closed)[:2]]
            if site is not None and site[plan[slot]] >= 0:
                others.append(closed[site[closed] == site[plan[slot]]])
            plans += [np.append(rest, each) for each in np.unique(np.concatenate(others))]
            plans += [rest] * (len(plan) > problem.min_new)
        return pack(plans, problem.max_new)

    def _offer(self, plans: np.ndarray, effort: Effort, until: float) -> bool:
        """Return whether each plan was passed over, or allocated in a way proved the best."""
        problem, meter = self.problem, self.meter
        hopes = np.full((len(plans), len(problem.objectives)), -np.inf)
        if self._unlimited is not None and len(plans):
            scored = score(self._unlimited, plans)
            meter.work += (
                len(plans) * problem.max_centers * (problem.n_places + TUNING.per_plan) / 4
            )
            scored = scored[scored.violation == 0]
            order = scaled(scored.costs).sum(axis=1).argsort() if len(scored) else []
            plans, hopes = scored.plans[order], scored.costs[order]
        proved = True
        waiting = np.flatnonzero(self._could_join(hopes))
        unserved = np.zeros(len(plans))
        if self.capacities.serve_most:
            unserved = _least_unserved(problem, plans)
            waiting = waiting[unserved[waiting].argsort(kind="stable")]
        while len(waiting):
            if meter.spent(until):
                return False
            row, waiting = waiting[0], waiting[1:]
            before = self.run.elite.members.costs
            least = self.run.elite.members.violation.min(initial=np.inf)
            if unserved[row] > self.capacities.most_unserved(least):
                break
            proved &= self._allocate(plans[row], hopes[row], effort)
            if not (proved or problem.must_serve):
                effort = QUICK  # the proof is lost, and to try it for each plan is slow
            if not np.array_equal(before, self.run.elite.members.costs):
                waiting = waiting[self._could_join(hopes[waiting])]
        return proved

    def _allocate(self, plan: np.ndarray, hope: np.ndarray, effort: Effort) -> bool:
        problem, meter = self.problem, self.meter
        centers = np.union1d(unpack(plan), problem.fixed)
        travel = problem.costs(centers)
        meter.work += TUNING.allocation_work + 2 * travel.size
        if can_screen(problem) and self._ratios.any() and problem.n_places > TUNING.priced_places:
            extra = self.capacities.task(centers, travel, problem).least_extra(meter)
            if not self._could_join((hope + self._ratios * extra)[None])[0]:
                return True
        assignment = self.capacities.improve(centers, travel, problem, effort, meter)
        self.run.submit([unpack(plan)])
        return assignment.proved

    def _could_join(self, costs: np.ndarray) -> np.ndarray:
        members, primary = self.run.elite.members, len(self.problem.primary)
        own = members.costs[members.violation == 0, :primary]
        return ~covers(own, costs[:, :primary]).any(axis=0)
