"""A weighted sum of a problem's objectives as an instance; and its solutions and bounds, back."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...capacity.allocation.task import Effort
from ...capacity.instance import ROUNDING, Instance, Solution, made_finite
from ...capacity.location.placing import Placer
from ...capacity.location.search import LocationSearch
from ...capacity.meter import Meter
from ...objectives import Additive
from ...plans import sizes as plan_sizes
from ...problem import Beyond, Problem
from ...stop import Stop
from ..local.neighborhood import weighted
from ..proof.bounds import Cut
from ..quota import Quota
from ..run import Run
from ..scored import Scored
from ..terms import Mix, Term, objective_weights, terms_of, weighted_costs
from .working import capacities_in, remember, shrunk

#: Leaving a place unserved costs this many times the dearest way to serve it.
_UNSERVED = 2
#: Costs are computed in blocks of about this many.
_BLOCK = 1_000_000
#: The search has allocated with care already.
_FINISHING = Effort(1)


def guiding_terms(problem: Problem) -> list[Term]:
    """As `terms_of`, with the costs that vanish for an unserved place, which bound nothing."""
    return terms_of(replace(problem, beyond=Beyond.SERVE))


def travel_term(problem: Problem) -> Term:
    """Travel by demand, to guide a search whose objectives do not. It is no objective."""
    weight = capacities_in(problem).weight
    rate = weight + 1e-6 * (weight.mean() or 1)
    nothing = np.zeros(problem.max_new + 1), np.zeros(len(problem.free))
    return Term(-1, Additive("", "", rate=rate), *nothing, rate)


def instance_of(
    problem: Problem, mix: Mix, centers: np.ndarray, places: np.ndarray | None, stop: Stop
) -> tuple[Instance, float] | None:
    """For some sorted centers, with any number open, and what to add to a total; None at a stop."""
    capacities = capacities_in(problem)
    some = slice(None) if places is None else places
    load = capacities.load[some]
    outlet = not problem.must_serve
    costs = np.zeros((len(centers) + outlet, len(load)))
    for rows in np.array_split(np.arange(len(centers)), 1 + costs.size // _BLOCK):
        if stop():
            return None
        block, beyond = weighted_costs(problem, mix, centers[rows], places)
        costs[rows] = block if beyond is None else np.where(beyond, np.inf, block)
    is_free = ~np.isin(centers, problem.fixed)
    opening = np.zeros(len(centers))
    for term, weight in mix:
        opening[is_free] += weight * term.opening[problem.free.searchsorted(centers[is_free])]
    min_load, capacity = capacities.limits(centers, problem.is_existing)
    for row in np.flatnonzero(capacity < load.max()):
        costs[row, load > capacity[row]] = np.inf
    if outlet and (costs[:-1].max(initial=0, where=costs[:-1] < np.inf) > 0 or opening.any()):
        weight = capacities.weight[some]
        dearest = costs.max(axis=0, initial=0, where=costs < np.inf) / np.maximum(weight, 1e-300)
        costs[-1] = _UNSERVED * weight * dearest.max(initial=0, where=weight > 0)
        if capacities.serve_most:
            costs[-1] += _UNSERVED * load * opening.max() / (np.median(capacity) or 1)
    lowest = np.minimum(costs.min(axis=0), 0)
    if lowest.any():
        costs -= lowest
    site = centers if capacities.site is None else capacities.site[centers]
    first_of_site = (site < 0) | (np.diff(site, prepend=-1) != 0)

    def rows_with(values: np.ndarray, last: float) -> np.ndarray:
        return np.append(values, np.array([last] * outlet, values.dtype))

    costs, far = made_finite(costs, opening.sum())
    instance = Instance(
        costs,
        load,
        rows_with(capacity, 2 * load.sum()),
        rows_with(min_load, 0),
        rows_with(opening, 0),
        rows_with(~is_free, True),
        rows_with(first_of_site, True).cumsum() - 1,
        np.zeros(len(costs) + 1),
        far,
        rows_with(is_free & problem.is_existing[centers], False),
        Quota.of(problem).least,
        outlet,
    )
    return instance, float(lowest.sum())


class WeightedSum:
    """A `size` is a number of free centers, or None for any that is allowed."""

    def __init__(
        self, run: Run, mix: Mix, meter: Meter, centers: np.ndarray, base: Instance, constant: float
    ) -> None:
        problem = run.problem
        self.run = run
        self.mix = mix
        self.meter = meter
        self.centers = centers
        self._base = base
        self._constant = constant
        self._by_size = sum((weight * term.by_size for term, weight in mix), np.zeros(1))
        #: (max_new + 1,): what is proved of the sum, less the part that only the size decides.
        self._least = np.full(problem.max_new + 1, constant + base.floor.sum() * (1 - 1e-13))
        self._cuts: list[tuple[Cut, np.ndarray, float]] = []
        terms = terms_of(problem)
        if {term.index for term, _ in mix} <= {term.index for term in terms}:
            self._add_cut(objective_weights(problem, mix), self._by_size, 1.0)
            lead, weight = mix[0]
            for term in terms if len(mix) == 1 and lead.magnitude else ():
                if term.index != lead.index and term.magnitude and term.is_multiple_of(lead):
                    ratio = term.magnitude / lead.magnitude / weight
                    self._add_cut(objective_weights(problem, [(term, 1.0)]), term.by_size, ratio)

    @classmethod
    def of(cls, run: Run, mix: Mix, meter: Meter) -> WeightedSum | None:
        """None if the run must stop first."""
        problem = run.problem
        centers = np.union1d(problem.free, problem.fixed)
        site = capacities_in(problem).site
        if site is not None and not any(term.opening.any() for term, _ in mix):
            last = np.diff(site[centers], append=-1) != 0
            centers = centers[last | (site[centers] < 0)]  # a larger size then costs nothing
        made = instance_of(problem, mix, centers, None, run.stop)
        return made and cls(run, mix, meter, centers, *made)

    def instance(self, size: int | None) -> Instance:
        base, problem = self._base, self.run.problem
        sizes = self._sizes(size)
        by_size = self._by_size[sizes]
        # What each center adds at least goes into its opening cost, where a knapsack can see it.
        slope = max(np.diff(by_size).min(), 0) if len(sizes) > 1 else 0.0
        added = by_size - slope * sizes
        by_count = np.append(
            np.full(len(problem.fixed) + base.outlet + sizes[0], np.inf), added - added.min()
        )
        opening = base.opening + slope * ~base.forced
        far = base.far + np.ceil(2 * (slope * sizes[-1] + np.ptp(added)))
        costs = base.costs if far == base.far else np.where(base.costs < base.far, base.costs, far)
        return replace(base, costs=costs, opening=opening, by_count=by_count, far=far)

    def begin(
        self, instance: Instance, start: np.ndarray, size: int | None
    ) -> LocationSearch | None:
        """From some candidates. None if no rows of that size can hold the load."""
        placer = Placer(instance, self.run.rng, self.meter)
        rows = placer.completed(self.rows_of(start))
        if rows is None:
            if instance.room(np.flatnonzero(instance.forced)) < instance.load.sum():
                self.bound(np.inf, size)
            return None
        return LocationSearch(instance, placer.settle(rows, 0), self.run.rng, self.meter)

    def rows_of(self, centers: np.ndarray) -> np.ndarray:
        """For a size that has no row, that of the next larger."""
        return self.centers.searchsorted(centers)

    def known(self, instance: Instance, plan: np.ndarray) -> Solution | None:
        """A plan of free centers with its best allocation so far, if the instance allows it."""
        problem = self.run.problem
        centers = np.union1d(plan, problem.fixed)
        rows = np.append(self.rows_of(centers), np.arange(len(self.centers), len(instance.costs)))
        if not len(centers) or not instance.allows(rows):
            return None
        slot = capacities_in(problem).assign(centers, problem).slot
        return instance.solution(rows, slot.astype(int) % len(rows))

    def submit(self, solution: Solution) -> Scored:
        """Offer the elite a solution's plan."""
        serving = solution.rows[solution.slot]
        rows = np.sort(solution.rows[solution.rows < len(self.centers)])
        slot = np.where(serving < len(self.centers), rows.searchsorted(serving), -1)
        return submit(self.run, self.centers[rows], slot, self.meter)

    def bound(self, total: float, size: int | None) -> None:
        """Record that no solution of `instance(size)` has a lower total."""
        sizes = self._sizes(size)
        if total == np.inf:  # no plan of those sizes is feasible, whatever is asked of it
            impossible = np.where(np.isin(np.arange(len(self._least)), sizes), np.inf, 0)
            self.run.found.bounds.cuts.append(
                Cut(np.zeros(len(self.run.problem.objectives)), impossible)
            )
        by_size = self._by_size[sizes]
        slope = max(np.diff(by_size).min(), 0) if len(sizes) > 1 else 0.0
        least = total + self._constant + (by_size - slope * sizes).min() - by_size
        self._least[sizes] = np.maximum(self._least[sizes], least)
        for cut, by_size, ratio in self._cuts:
            cut.least[:] = by_size + ratio * self._least

    def offsets(self) -> np.ndarray:
        """(max_new + 1,): what the sum has beyond a total of `instance(size)`, for each size."""
        return self._constant + self._by_size

    @property
    def bounds_anything(self) -> bool:
        return bool(self._cuts)

    def is_proved(self, size: int | None) -> bool:
        """Whether earlier cuts show that no plan of a size betters the elite in this sum."""
        weights = self._cuts[0][0].weights
        members = self.run.elite.members
        if size is not None:
            members = members[plan_sizes(members.plans) <= size]
        best = weighted(members.costs, weights).min(initial=np.inf)
        same = [c for c in self.run.found.bounds.cuts if np.array_equal(c.weights, weights)]
        least = np.max([cut.least for cut in same], axis=0)[self._sizes(size)].min()
        return bool(least == np.inf or (best < np.inf and least >= best - ROUNDING * abs(best)))

    def _sizes(self, size: int | None) -> np.ndarray:
        problem = self.run.problem
        return np.arange(problem.min_new, problem.max_new + 1) if size is None else np.array([size])

    def _add_cut(self, weights: np.ndarray, by_size: np.ndarray, ratio: float) -> None:
        cut = Cut(weights, by_size + ratio * self._least)
        self._cuts.append((cut, by_size, ratio))
        self.run.found.bounds.cuts.append(cut)


def submit(run: Run, centers: np.ndarray, slot: np.ndarray, meter: Meter) -> Scored:
    """Offer the elite a plan of sorted centers, with an allocation that is no worse than `slot`."""
    problem = run.problem
    if not len(centers):
        return run.elite.members[:0]
    centers = shrunk(problem, centers, slot)
    travel = problem.costs(centers)
    slot = np.where(travel[slot, np.arange(len(slot))] <= problem.reach, slot, -1)
    if run.stop():
        remember(problem, centers, slot, travel[slot, np.arange(len(slot))])
    else:
        capacities_in(problem).improve(centers, travel, problem, _FINISHING, meter, slot)
    return run.submit([np.setdiff1d(centers, problem.fixed)])
