"""The least worst travel: look for a plan within a radius, and halve the radii in doubt."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...capacity.instance import Instance
from ...capacity.location.relaxation import Relaxation
from ...capacity.location.search import LocationSearch
from ...capacity.meter import SECOND
from ...objectives import WorstTravel
from ...plans import sizes as plan_sizes
from ...plans import unpack
from ...problem import Problem
from ..proof.bounds import Cut
from .sums import WeightedSum


@dataclass(frozen=True)
class RadiusTuning:
    #: The radii tried for a plan, unless a proof is asked for; and then those tried for a bound.
    radii: int = 14
    bound_radii: int = 6
    #: At effort 1, the work on each; and that of a turn at solving parts, or at branching.
    work: float = 0.4 * SECOND
    turn_work: float = 0.05 * SECOND
    #: An ascent's steps, patience and states.
    steps: int = 100
    patience: int = 8
    states: int = 20


TUNING = RadiusTuning()


class RadiusSearch:
    """`total` is the sum that guides the search within a radius."""

    def __init__(self, total: WeightedSum) -> None:
        self.total = total
        self.run = total.run
        problem: Problem = total.run.problem
        self.column = [isinstance(each, WorstTravel) for each in problem.objectives].index(True)
        self.travel = travel = problem.costs(total.centers)
        possible = (travel >= travel.min(axis=0).max()) & (travel <= problem.reach)
        self.radii = np.append(np.unique(travel[possible]), np.inf)
        weights = np.eye(len(problem.objectives))[self.column]
        self.cut = Cut(weights, np.full(problem.max_new + 1, self.radii[0]))
        self.run.found.bounds.cuts.append(self.cut)

    def narrow(self, size: int | None, effort: float) -> None:
        run, whole = self.run, self.total.instance(size)
        # No plan was found for the radii before `low`, and there is none before `proved`.
        low = proved = 0
        for _ in range(len(self.radii) if run.settings.prove else TUNING.radii):
            members = run.elite.members[run.elite.members.violation == 0]
            members = members if size is None else members[plan_sizes(members.plans) <= size]
            worst = members.costs[:, self.column]
            high = int(self.radii.searchsorted(worst.min(initial=np.inf) * (1 - 1e-12)))
            if low >= high or run.stop() or not (len(members) or run.settings.prove):
                break
            middle = (low + high) // 2 if len(members) else high - 1
            costs = np.where(self.travel <= self.radii[middle], whole.costs, whole.far)
            start = unpack(members.plans[worst.argmin()]) if len(members) else np.empty(0, int)
            search = self.total.begin(replace(whole, costs=costs), start, size)
            if search is None:
                return
            if self._finds_a_plan(search, effort):
                self.total.submit(search.best)
                continue
            low = middle + 1
            if not search.gap or self._is_impossible(whole, self.radii[middle]):
                proved = low
        for _ in range(TUNING.bound_radii):
            if proved >= low - 1 or run.stop():
                break
            middle = (proved + low - 1) // 2
            if self._is_impossible(whole, self.radii[middle]):
                proved = middle + 1
            else:
                low = middle + 1
        self.cut.least[slice(None) if size is None else size] = self.radii[proved]
        if self.radii[proved] == np.inf:
            self.total.bound(np.inf, size)

    def _finds_a_plan(self, search: LocationSearch, effort: float) -> bool:
        meter = search.meter
        if search.best.violation:
            search.relax(TUNING.steps)
        until = np.inf if self.run.settings.prove else meter.work + effort * TUNING.work
        while search.best.violation and search.gap and not meter.spent(until):
            search.improve(meter.work + TUNING.turn_work, np.inf, 0)
            if search.best.violation:
                search.branch(meter.work + TUNING.turn_work)
        return not search.best.violation

    def _is_impossible(self, whole: Instance, radius: float) -> bool:
        """Where nothing costs anything, any bound above 0 shows that nothing is feasible."""
        free = replace(
            whole,
            costs=((self.travel > radius) | (whole.costs >= whole.far)).astype(float),
            opening=0 * whole.opening,
            by_count=np.where(whole.by_count < np.inf, 0, np.inf),
            far=1.0,
        )
        start = np.full(len(free.load), 0.1)
        relaxation = Relaxation(free, start, TUNING.states, self.total.meter)
        relaxation.ascend(TUNING.steps, 1.0, TUNING.patience)
        return relaxation.rules_out(1.0)
