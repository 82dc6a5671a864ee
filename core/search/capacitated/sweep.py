"""Plans and bounds from weighted sums of the objectives: at each size, and between two extremes.

The weights between extremes are those of Aneja and Nair (1979), "Bicriteria transportation
problem", Management Science 25.
"""

from __future__ import annotations

import heapq
import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...capacity.instance import ROUNDING
from ...capacity.location.search import LocationSearch
from ...capacity.meter import SECOND, Meter
from ...plans import sizes as plan_sizes
from ...plans import unpack
from ...problem import Problem
from ...stop import Progress, part
from ..local.neighborhood import weighted
from ..proof.bounds import Cut
from ..run import Run
from ..terms import Mix, Term, leading, objective_weights
from .compositions import Compositions, can_compose
from .radius import RadiusSearch
from .sums import WeightedSum, guiding_terms, travel_term
from .working import capacities_in, room_by_size


@dataclass(frozen=True)
class SweepTuning:
    #: At effort 1, and at least: the steps of the first ascent.
    steps: int = 300
    least_steps: int = 100
    #: The work of solving parts: a base, and more for each place, with this many centers or more.
    base_work: float = 2 * SECOND
    place_work: float = 0.009 * SECOND
    many_centers: int = 30
    #: That ends once each place was in so many parts in vain, or at this gap divided by the effort.
    patience: int = 20
    enough: float = 0.0003
    #: The work of the branch and bound, before the parts and after, with at most so many costs.
    first_branching: float = 0.5 * SECOND
    last_branching: float = 2 * SECOND
    branched_costs: int = 100_000
    #: And of random swaps after that, while the gap is above a share.
    shaking: float = 2 * SECOND
    shaken_gap: float = 0.003
    #: Several sums or sizes divide the effort by their number to this power.
    sharing_power: float = 0.9
    #: Shares of the effort: for an objective after the first, and for all the mixes of two.
    later_effort: float = 0.3
    mix_effort: float = 0.6
    #: The mixes of two objectives, and with sizes. For the cheapest, opening cost weighs so much.
    mixes: int = 8
    sized_mixes: int = 3
    cheapest_ratio: float = 30.0
    #: The work of trying the compositions of sizes.
    composing_work: float = 10 * SECOND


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
        #: Whether the front is that of the compositions of sizes, and they were searched.
        self.composed = False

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

    def _narrow_radii(self) -> None:
        problem = self.run.problem
        sizes = self.sizes(len(problem.objectives) > 1)
        if total := WeightedSum.of(self.run, [(travel_term(problem), 1.0)], self.meter):
            search = RadiusSearch(total)
            for size in sizes:
                search.narrow(size, self.effort / len(sizes) ** TUNING.sharing_power)

    def stages(self) -> Iterator[tuple[Mix, bool, float]]:
        """Each sum to solve alone, whether at each size, and its effort."""
        problem = self.run.problem
        counts = [term for term in self.terms if not term.magnitude and np.ptp(term.by_size)]
        alone = len(problem.objectives) == 1
        sized = capacities_in(problem).site is not None
        if can_compose(problem) and any(not term.rate.any() for term in self.leaders[1:]):
            sized = False  # the compositions have plans of every size
        by_size = not alone and bool(counts or len(self.leaders) < 2 or problem.pick or sized)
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
            if first and len(travels) < len(self.leaders):
                effort *= 1 - TUNING.mix_effort
            yield [(term, 1.0)], by_size and (first or bool(counts)), effort

    def sizes(self, each: bool) -> list[int | None]:
        problem = self.run.problem
        capacities = capacities_in(problem)
        fewest = problem.min_new
        if capacities.serve_most and not capacities.min_load:  # more centers would serve more
            short = int((room_by_size(problem) < capacities.load.sum()).sum())
            fewest = max(fewest, min(short, problem.max_new))
        return list(range(fewest, problem.max_new + 1)) if each else [None]

    def _bound_opening_costs(self) -> None:
        """Where travel plays no part, the cheapest candidates with room give a bound."""
        problem = self.run.problem
        for term in self.terms:
            plain = term.objective.flat is None or problem.must_serve
            if plain and not term.rate.any():
                cheapest = _least_opening(problem, term.opening)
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
            progress(0)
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
            search.shake(meter.work + effort * TUNING.shaking, TUNING.shaken_gap)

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
        if not len(members) or members.violation[0] >= 1 or self.run.stop():
            return
        effort = self.effort * TUNING.mix_effort / TUNING.mixes**TUNING.sharing_power
        best = members.costs[members.costs[:, lead.index].argmin(), pair]
        scales = np.abs(best) + [lead.magnitude * 1e-9, other.opening.mean()]
        ratio = scales[0] / scales[1]
        sized = Compositions.of(self.run, lead, other, self.meter)
        if sized is None:
            self._solve_mix([(lead, 1.0), (other, TUNING.cheapest_ratio * ratio)], effort)
        else:
            sized.search(self.effort * TUNING.composing_work, progress)
            if sized.decide_the_cost:
                self.composed = len(self.leaders) == 2
                return
        costs = self.run.elite.members.costs[:, pair]
        serial = itertools.count()
        gaps = [(0.0, next(serial), best, costs[np.lexsort(costs.T)[0]])]
        for done in range(TUNING.sized_mixes if sized else TUNING.mixes):
            if not gaps or self.run.stop():
                return
            progress(1 if sized else done / TUNING.mixes)
            *_, left, right = heapq.heappop(gaps)
            if right[0] <= left[0] or left[1] <= right[1]:
                continue
            weights = np.array([1, (right[0] - left[0]) / (left[1] - right[1])])
            for costs in self._solve_mix([(lead, 1.0), (other, weights[1])], effort)[:, pair]:
                if weights @ costs < weights @ left - 1e-9 * (weights @ np.abs(left)):
                    for a, b in ((left, costs), (costs, right)):
                        heapq.heappush(gaps, (-abs(np.prod(a - b)), next(serial), a, b))


def _least_opening(problem: Problem, opening: np.ndarray) -> np.ndarray:
    """(max_new + 1,): a lower bound on the opening costs of free centers that hold the load.

    Any price on capacity gives one, and several are tried.
    """
    capacities = capacities_in(problem)
    fixed, free = (
        capacities.limits(x, problem.is_existing)[1] for x in (problem.fixed, problem.free)
    )
    lacking = problem.must_serve * capacities.load.sum() - fixed.sum()
    least = np.append(0, np.sort(opening)[: problem.max_new].cumsum())
    if lacking <= 0 or not np.ptp(free) or not opening.any():
        return least
    for price in np.ptp(opening) / np.ptp(free) * np.geomspace(1 / 32, 32, 21):
        sums = np.append(0, np.sort(opening - price * free)[: problem.max_new].cumsum())
        rounding = ROUNDING * (np.abs(sums) + price * lacking)
        least = np.maximum(least, sums + price * lacking - rounding)
    return least
