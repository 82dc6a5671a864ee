"""Plans and bounds from weighted sums of the objectives: at each size, and between two extremes.

The weights between extremes are those of Aneja and Nair (1979), "Bicriteria transportation
problem", Management Science 25.
"""

from __future__ import annotations

import heapq
import itertools
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...capacity.location.search import LocationSearch
from ...capacity.meter import SECOND, Meter
from ...objectives import WorstTravel
from ...plans import sizes as plan_sizes
from ...plans import unpack
from ...stop import Progress, part
from ..local.neighborhood import weighted
from ..proof.bounds import Cut
from ..run import Run
from ..terms import Mix, Term, leading, objective_weights
from .sums import WeightedSum, capacities_in, guiding_terms, travel_term


@dataclass(frozen=True)
class SweepTuning:
    #: At effort 1, and at least: the steps of the first ascent.
    steps: int = 300
    least_steps: int = 100
    #: The work of solving parts: a base, and more for each place, with this many centers or more.
    base_work: float = 3 * SECOND
    place_work: float = 0.012 * SECOND
    many_centers: int = 30
    #: That ends once each place was in so many parts in vain, or at this gap divided by the effort.
    patience: int = 20
    enough: float = 0.0003
    #: The work of the branch and bound, before the parts and after, with at most so many costs.
    first_branching: float = 0.5 * SECOND
    last_branching: float = 2 * SECOND
    branched_costs: int = 100_000
    #: Several sums or sizes divide the effort by their number to this power.
    sharing_power: float = 0.9
    #: Shares of the effort: for an objective after the first, and for all the mixes of two.
    later_effort: float = 0.3
    mix_effort: float = 0.7
    #: The mixes of two objectives; in the first, opening cost weighs this many times its range.
    mixes: int = 10
    cheapest_ratio: float = 30.0
    #: The radii tried at each size for the worst travel, and the effort of each.
    radii: int = 14
    radius_effort: float = 0.1


TUNING = SweepTuning()


class Sweep:
    def __init__(self, run: Run, meter: Meter, effort: float) -> None:
        self.run = run
        self.meter = meter
        self.effort = effort
        problem = run.problem
        self.terms = guiding_terms(problem)
        self.leaders = leading(self.terms, problem.bounded)
        #: The best plan for each sum and size, as its free centers, with the sum.
        self.plans: list[tuple[np.ndarray, Mix]] = []

    @property
    def decides(self) -> bool:
        """Whether one sum decides among plans of equal size, so that its plans are the front."""
        return len(self.leaders) <= 1 and len(self.terms) == len(self.run.problem.objectives)

    def search(self, progress: Progress) -> None:
        problem = self.run.problem
        self._bound_opening_costs()
        stages = list(self.stages())
        opening_only = [term for term in self.leaders[1:] if not term.rate.any()]
        count = len(stages) + len(opening_only)
        shares = (part(progress, n / count, (n + 1) / count) for n in range(count))
        for mix, each_size, effort in stages:
            self._solve_sizes(mix, each_size, effort, next(shares))
        for term in opening_only:
            self._between(self.leaders[0], term, next(shares))
        aim = capacities_in(problem).aim
        if aim and aim.worst_first and problem.must_serve:
            self._narrow_radii()

    def stages(self) -> Iterator[tuple[Mix, bool, float]]:
        """Each sum to solve alone, whether at each size, and its effort."""
        problem = self.run.problem
        counts = [term for term in self.terms if not term.magnitude and np.ptp(term.by_size)]
        alone = len(problem.objectives) == 1
        by_size = not alone and (bool(counts) or len(self.leaders) < 2 or bool(problem.pick))
        travels = [term for term in self.leaders if term.rate.any()]
        summed = len(self.terms) == len(problem.objectives) and problem.must_serve
        flat = not travels or (not problem.must_serve and travels[0].objective.maximize)
        if flat and not (summed and alone):
            yield [(travel_term(problem), 1.0)], by_size, self.effort * TUNING.later_effort
        if not travels:
            for term in self.leaders or counts[:1]:
                yield [(term, 1.0)], by_size and bool(self.leaders), self.effort
        for term in travels:
            first = term is travels[0]
            effort = self.effort * (1 if first else TUNING.later_effort / (len(travels) - 1))
            yield [(term, 1.0)], by_size and (first or bool(counts)), effort

    def sizes(self, each: bool) -> list[int | None]:
        problem = self.run.problem
        return list(range(problem.min_new, problem.max_new + 1)) if each else [None]

    def _bound_opening_costs(self) -> None:
        """Where travel plays no part, the cheapest candidates give a bound."""
        problem = self.run.problem
        for term in self.terms:
            plain = term.objective.flat is None or problem.must_serve
            if plain and not term.rate.any():
                cheapest = np.append(0, np.sort(term.opening)[: problem.max_new].cumsum())
                weights = objective_weights(problem, [(term, 1.0)])
                self.run.found.bounds.cuts.append(Cut(weights, term.by_size + cheapest))

    def _solve_sizes(self, mix: Mix, each_size: bool, effort: float, progress: Progress) -> None:
        total = WeightedSum.of(self.run, mix, self.meter)
        sizes = self.sizes(each_size)
        if len(sizes) > 1:
            effort /= len(sizes) ** TUNING.sharing_power
        # A plan of each size comes first, so that a stop leaves a whole front.
        searches = []
        start = np.empty(0, int)
        for size in sizes:
            if total is None or self.run.stop():
                return
            search = self.begin(total, size, start)
            if search is not None:
                total.submit(search.best)
                start = total.centers[search.best.rows[search.best.rows < len(total.centers)]]
                searches.append((size, search))
        count = len(searches)
        while total and searches and not self.run.stop():
            size, search = searches.pop(0)
            done = count - len(searches)
            self._work_on(search, effort, part(progress, (done - 1) / count, done / count))
            self._record(total, size, search)

    def begin(
        self, total: WeightedSum, size: int | None, start: np.ndarray
    ) -> LocationSearch | None:
        """From the best plan for the sum that is known already, or else from `start`."""
        instance = total.instance(size)
        members = self.run.elite.members
        members = members[members.violation < 1]
        if size is not None:
            members = members[plan_sizes(members.plans) == size]
        if not len(members) or total.mix[0][0].index < 0:
            return total.begin(instance, start, size)
        sums = weighted(members.costs, objective_weights(self.run.problem, total.mix))
        plan = unpack(members.plans[sums.argmin()])
        search = total.begin(instance, plan, size)
        if search is not None:
            search.offer(total.known(instance, plan))
        return search

    def _work_on(self, search: LocationSearch, effort: float, progress: Progress) -> None:
        meter = self.meter
        search.relax(max(round(TUNING.steps * effort**0.5), TUNING.least_steps))
        small = search.instance.costs.size <= TUNING.branched_costs and self.run.settings.exact
        if small:
            search.branch(meter.work + effort**0.5 * TUNING.first_branching)
        places = len(search.instance.load) * min(len(search.best.rows) / TUNING.many_centers, 1)
        work = effort * (TUNING.base_work + TUNING.place_work * places)
        began = meter.work
        for share in np.linspace(0.1, 1, 10):
            patience = 1 + TUNING.patience * effort**0.5
            search.improve(began + share * work, patience, TUNING.enough / max(effort, 0.1))
            progress(share)
        if small:
            search.branch(meter.work + effort * TUNING.last_branching)

    def _record(self, total: WeightedSum, size: int | None, search: LocationSearch) -> np.ndarray:
        """Pass on a search's plan and bound. Returns the plan's costs, if it is feasible."""
        scored = total.submit(search.best)
        total.bound(search.bound, size)
        self.plans += [(unpack(plan), total.mix) for plan in scored.plans]
        return scored.costs[scored.violation < 1]

    def _solve_mix(self, mix: Mix, effort: float) -> np.ndarray:
        total = WeightedSum.of(self.run, mix, self.meter)
        search = total and self.begin(total, None, np.empty(0, int))
        if not total or not search:
            return self.run.elite.members.costs[:0]
        self._work_on(search, effort, lambda share: None)
        return self._record(total, None, search)

    def _between(self, lead: Term, other: Term, progress: Progress) -> None:
        """Mixes of a sum with an opening cost, for the widest gaps in their front first."""
        members = self.run.elite.members
        pair = [lead.index, other.index]
        if members.violation[0] >= 1 or self.run.stop():
            return
        effort = self.effort * TUNING.mix_effort / TUNING.mixes**TUNING.sharing_power
        best = members.costs[members.costs[:, lead.index].argmin(), pair]
        sizes = np.abs(best) + [lead.magnitude * 1e-9, other.opening.mean()]
        weight = TUNING.cheapest_ratio * sizes[0] / sizes[1]
        cheap = self._solve_mix([(lead, 1.0), (other, weight)], effort)
        serial = itertools.count()
        gaps = [(0.0, next(serial), best, costs[pair]) for costs in cheap]
        for done in range(1, TUNING.mixes):
            if not gaps or self.run.stop():
                return
            progress(done / TUNING.mixes)
            *_, left, right = heapq.heappop(gaps)
            if right[0] <= left[0] or left[1] <= right[1]:
                continue
            weights = np.array([1, (right[0] - left[0]) / (left[1] - right[1])])
            for costs in self._solve_mix([(lead, 1.0), (other, weights[1])], effort)[:, pair]:
                if weights @ costs < weights @ left - 1e-9 * (weights @ np.abs(left)):
                    for a, b in ((left, costs), (costs, right)):
                        heapq.heappush(gaps, (-abs(np.prod(a - b)), next(serial), a, b))

    def _narrow_radii(self) -> None:
        """For the worst travel: look for a plan within a radius, and halve the radii in doubt."""
        run, problem = self.run, self.run.problem
        column = next(n for n, o in enumerate(problem.objectives) if isinstance(o, WorstTravel))
        total = WeightedSum.of(run, [(travel_term(problem), 1.0)], self.meter)
        if total is None:
            return
        travel = problem.costs(total.centers)
        radii = np.unique(travel[(travel >= travel.min(axis=0).max()) & (travel <= problem.reach)])
        cut = Cut(np.eye(len(problem.objectives))[column], np.full(problem.max_new + 1, radii[0]))
        run.found.bounds.cuts.append(cut)
        sizes = self.sizes(len(problem.objectives) > 1)
        effort = self.effort * TUNING.radius_effort / len(sizes) ** TUNING.sharing_power
        for size in sizes:
            whole = total.instance(size)
            low = 0
            for _ in range(len(radii) if run.settings.prove else TUNING.radii):
                members = run.elite.members[run.elite.members.violation == 0]
                members = members if size is None else members[plan_sizes(members.plans) <= size]
                high = radii.searchsorted(
                    members.costs[:, column].min(initial=np.inf) * (1 - 1e-12)
                )
                if not len(members) or low >= high or run.stop():
                    break
                middle = (low + high) // 2
                within = replace(
                    whole, costs=np.where(travel <= radii[middle], whole.costs, whole.far)
                )
                search = total.begin(
                    within, unpack(members.plans[members.costs[:, column].argmin()]), size
                )
                if search is not None and search.best.violation:
                    self._make_feasible(search, effort)
                if search is not None and not search.best.violation:
                    total.submit(search.best)
                    continue
                low = middle + 1
                if search is not None and not search.gap and low < len(radii):
                    cut.least[slice(None) if size is None else size] = radii[low]

    def _make_feasible(self, search: LocationSearch, effort: float) -> None:
        meter = self.meter
        search.relax(TUNING.least_steps)
        until = np.inf if self.run.settings.prove else meter.work + effort * TUNING.base_work
        while search.best.violation and search.gap and not meter.spent(until):
            search.improve(meter.work + 0.05 * SECOND, np.inf, 0)
            if search.best.violation:
                search.branch(meter.work + 0.05 * SECOND)
