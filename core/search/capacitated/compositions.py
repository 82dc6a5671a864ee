"""Plans and bounds for each composition: so many centers of each size.

Most of them lie in dents of the front, where no weighted sum reaches; and one large center cannot
become three small ones by single moves. Any multipliers bound all compositions at once, so the one
that promises most gets the next ascent, and most need none.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ...capacity.instance import ROUNDING, Solution
from ...capacity.location.diving import dive
from ...capacity.location.placing import Placer
from ...capacity.location.relaxation import Relaxation, first_multipliers
from ...capacity.location.rows import all_values
from ...capacity.meter import Meter
from ...plans import unpack
from ...problem import Problem
from ...stop import Progress
from ..run import Run
from ..terms import Term, terms_of
from .sums import WeightedSum
from .working import capacities_in


@dataclass(frozen=True)
class CompositionTuning:
    #: With more compositions than this, none is tried.
    most: int = 300_000
    #: One with no wider gap than this is left alone; and the same for a dive.
    enough: float = 0.01
    dive_gap: float = 0.015
    #: The most tries of each; the factor on its promise for each; and the noise of later dives.
    tries: int = 3
    discount: float = 0.3
    noise: float = 0.15
    #: An ascent: its steps, patience and first step size.
    steps: int = 80
    patience: int = 6
    step_size: float = 0.7
    #: Knapsacks are solved with so many states, unless a center has at least so many places.
    states: int = 100
    divisible_places: int = 20


TUNING = CompositionTuning()


def can_compose(problem: Problem) -> bool:
    """Whether there are sizes, and not too many compositions of them."""
    site = capacities_in(problem).site
    if site is None or site.max() < 0:
        return False
    kinds = np.bincount(site[site >= 0]).max() + bool(problem.max_closed)
    return math.comb(problem.max_new + kinds, kinds) <= TUNING.most


class Compositions:
    """The rows' kinds are the sizes, then the existing centers that may close, then the forced."""

    def __init__(self, total: WeightedSum, lead: Term, cost: Term) -> None:
        self.total = total
        self.lead = lead
        self.cost = cost
        self.problem = problem = total.run.problem
        self.whole = whole = total.instance(problem.max_new)
        self.kind = np.arange(len(whole.site)) - whole.site.searchsorted(whole.site)
        self.kind[whole.marked] = self.kind.max() + 1
        self.kind[whole.forced] = self.kind.max() + 1
        free = ~whole.forced
        opening = np.zeros(len(free))
        opening[free] = cost.opening[problem.free.searchsorted(total.centers[free.nonzero()])]
        self._opening = opening
        #: (compositions, kinds), the cheapest first.
        self.counts = self._listed()
        sizes = self.counts.sum(axis=1) - whole.forced.sum()
        costs = self._least_sums(opening) + cost.by_size[sizes]
        order = costs.argsort(kind="stable")
        self.counts = self.counts[order]
        #: (compositions,): the free centers; the least opening cost; and the least of the sum.
        self.sizes = sizes[order]
        self.costs = costs[order]
        self._offsets = total.offsets()[self.sizes]
        self.bounds = self._offsets + whole.floor.sum() * (1 - ROUNDING)
        #: (compositions,): the least sum found with no more opening cost.
        self._best = np.full(len(costs), np.inf)
        self._tries = np.zeros(len(costs), int)
        self._multipliers: dict[int, np.ndarray] = {}

    @classmethod
    def of(cls, run: Run, lead: Term, cost: Term, meter: Meter) -> Compositions | None:
        """For a sum against an opening cost. None unless `can_compose`, or at a stop."""
        mix = [(lead, 1.0), (cost, 0.0)]
        total = WeightedSum.of(run, mix, meter) if can_compose(run.problem) else None
        return None if total is None else cls(total, lead, cost)

    @property
    def decide_the_cost(self) -> bool:
        """Whether all rows of one kind cost the same to open."""
        return not any(np.ptp(self._opening[self.kind == each]) for each in np.unique(self.kind))

    def search(self, work: float, progress: Progress) -> None:
        total, meter = self.total, self.total.meter
        began = meter.work
        members = total.run.elite.members
        for plan in map(unpack, members.plans[members.violation < 1]):
            self._note(total.known(total.instance(len(plan)), plan))
        while not meter.spent(began + work):
            progress((meter.work - began) / work)
            promise = self._promise()
            if not promise.any():
                break
            self._solve(int(promise.argmax()))
        self._record()

    def _listed(self) -> np.ndarray:
        """(compositions, kinds): all that the rules allow, and that hold what must be served."""
        problem, whole = self.problem, self.whole
        rows = np.bincount(self.kind)
        counts = np.zeros((1, 0), int)
        for kind, available in enumerate(rows):
            own = self.kind == kind
            fewest = (whole.forced & own).sum() + whole.quota * (whole.marked & own).any()
            most = available if (whole.forced & own).any() else min(available, problem.max_new)
            more = np.arange(fewest, most + 1)
            counts = np.c_[counts.repeat(len(more), axis=0), np.tile(more, len(counts))]
            counts = counts[counts.sum(axis=1) <= problem.max_new + (whole.forced & own).sum()]
        sizes = counts.sum(axis=1) - whole.forced.sum()
        self.counts = counts = counts[sizes >= problem.min_new]
        load = whole.load.sum()
        room = -self._least_sums(-whole.capacity) - whole.outlet * whole.capacity[-1]
        needed = load * problem.must_serve
        if capacities_in(problem).serve_most:
            needed = min(load, room.max(initial=0))
        fits = room >= needed * (1 - ROUNDING)
        return counts[fits & (self._least_sums(whole.min_load) <= load * (1 + ROUNDING))]

    def _least_sums(self, values: np.ndarray) -> np.ndarray:
        """(compositions,): the least that the `values` (rows,) of each one's rows can add up to."""
        return sum(
            (
                np.append(0, np.sort(values[self.kind == kind]).cumsum())[counts]
                for kind, counts in enumerate(self.counts.T)
            ),
            np.zeros(len(self.counts)),
        )

    def _gaps(self) -> np.ndarray:
        """(compositions,): as shares; 1 below the cheapest plan, unless none is feasible."""
        gaps = 1.0 * (self.bounds < np.inf)
        known = (self._best < np.inf) & (self.bounds < np.inf)
        best = self._best[known]
        gaps[known] = (best - self.bounds[known]) / np.maximum(np.abs(best), 1e-100)
        return gaps

    def _promise(self) -> np.ndarray:
        """(compositions,): the area that each might add to the front, less for every try."""
        gaps = self._gaps()
        steps = np.flatnonzero(self._best[1:] < self._best[:-1]) + 1
        ends = np.append(self.costs[steps], self.costs[-1:])
        width = ends[steps.searchsorted(np.arange(len(gaps)), side="right")] - self.costs
        width = np.maximum(width, 1e-3 * (self.costs[-1:] - self.costs[:1])) + 1e-100
        unknown = self._best == np.inf
        if len(failed := self.costs[unknown & (self._tries > 0)]):  # halve the costs in doubt
            width[unknown] = np.clip(self.costs - failed[-1], 1e-3 * width, width)[unknown]
        worthwhile = (gaps > TUNING.enough * (1 + self._tries)) & (self._tries < TUNING.tries)
        return np.where(worthwhile, gaps * width * TUNING.discount**self._tries, 0)

    def _solve(self, index: int) -> None:
        total, meter = self.total, self.total.meter
        noise = TUNING.noise * bool(self._tries[index])
        self._tries[index] += 1
        rows = np.flatnonzero(self.counts[index][self.kind])
        instance = replace(total.instance(self.sizes[index]), kind=self.kind).among(rows)
        instance = replace(instance, counts=self.counts[index])
        placer = Placer(instance, total.run.rng, meter)
        start = self._start(index, placer)
        if start is None:
            return
        divisible = len(instance.load) >= TUNING.divisible_places * self.counts[index].sum()
        relaxation = Relaxation(instance, start, 0 if divisible else TUNING.states, meter)
        relaxation.step_size = TUNING.step_size
        cutoff = self._best[index] - self._offsets[index]
        relaxation.ascend(TUNING.steps, cutoff, TUNING.patience)
        self._raise_bounds(index, relaxation)
        if self._gaps()[index] > TUNING.dive_gap and not meter.stop():
            self._keep(dive(relaxation, placer, cutoff, noise), rows)

    def _start(self, index: int, placer: Placer) -> np.ndarray | None:
        """The multipliers of the composition most like one."""
        if self._multipliers:
            others = list(self._multipliers)
            apart = np.abs(self.counts[others] - self.counts[index]).sum(axis=1)
            return self._multipliers[others[apart.argmin()]]
        rows = placer.completed(np.empty(0, int))
        return None if rows is None else first_multipliers(placer.instance, placer.settle(rows, 0))

    def _raise_bounds(self, index: int, relaxation: Relaxation) -> None:
        multipliers = relaxation.best_multipliers
        self.bounds[index] = max(self.bounds[index], relaxation.proved() + self._offsets[index])
        if relaxation.proved() < np.inf:
            self._multipliers[index] = multipliers
        values = all_values(self.whole, multipliers, np.inf, self.total.meter)
        if values is not None:
            sums = self._least_sums(values)
            least = multipliers.sum() + sums - ROUNDING * (np.abs(multipliers).sum() + np.abs(sums))
            least[least > self.whole.far] = np.inf
            self.bounds = np.maximum(self.bounds, least + self._offsets)

    def _keep(self, found: Solution | None, rows: np.ndarray) -> None:
        if found is not None:
            found = replace(found, rows=rows[found.rows])
            self.total.submit(found)
            self._note(found)

    def _note(self, found: Solution | None) -> None:
        if found is None or found.violation:
            return
        size = len(found.rows) - self.whole.forced.sum()
        cost = self._opening[found.rows].sum() + self.cost.by_size[size]
        first = self.costs.searchsorted(cost - ROUNDING * abs(cost))
        value = found.total + self.total.offsets()[size]
        self._best[first:] = np.minimum(self._best[first:], value)

    def _record(self) -> None:
        """For each plan of the elite, what is proved of those that cost no more, and less."""
        run, problem = self.total.run, self.problem
        if not self.total.bounds_anything or capacities_in(problem).serve_most:
            return
        counted = [term for term in terms_of(problem) if not term.magnitude]
        columns = [self.cost.index, *(term.index for term in counted)]
        least = np.array([self.costs, *(term.by_size[self.sizes] for term in counted)]).T
        least -= ROUNDING * (np.abs(least) + np.abs(self.cost.by_size).max())  # savings cancel
        canceled = np.abs(self._offsets).max(initial=0)
        bounds = run.found.bounds
        for costs in run.elite.members.costs:
            for cheaper in ([], *([column] for column in columns)):
                box = np.full(len(costs), np.inf)
                box[columns] = costs[columns]
                box[cheaper] = bounds.below(costs)[cheaper]
                lowest = self.bounds[(least <= box[columns]).all(axis=1)].min(initial=np.inf)
                if lowest < np.inf:
                    lowest -= ROUNDING * (abs(lowest) + canceled)
                    box[self.lead.index] = np.nextafter(lowest, -np.inf)
                bounds.add_empty(box[None])
