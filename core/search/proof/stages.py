"""What is proved after a search, and in what order: within a budget, or to the end if asked."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from ...front import ProofStatus
from ...objectives import WorstTravel
from ...pareto import covers
from ..capacitated.proving import prove_with_capacities
from ..large.bound import bound_closely
from ..run import Run
from ..scored import Scored
from ..terms import leading, terms_of
from .boxes import Unexplored
from .enumeration import enumerate_plans, enumerate_small_sizes, is_small
from .prover import Prover


@dataclass(frozen=True)
class StageTuning:
    #: Unasked, gaps are narrowed to this share, with at most this work, which is a few seconds.
    usual_gap: float = 0.0095
    usual_work: int = 1_200_000_000
    #: Those above this share get this much work for each cost of the matrix first, up to a limit.
    wide_gap: float = 0.045
    wide_work: int = 5_000
    most_wide_work: int = 6_000_000_000
    #: Where one sum decides, the search has bounded it well; only wider gaps get more work.
    decided_gap: float = 0.02
    #: The work of the Pareto local search: at most, and for each cost of the matrix.
    neighbors_work: int = 400_000_000
    neighbors_passes: int = 5_000
    #: The work of the hunt for missing plans, which is begun if it allows so many passes a plan.
    hunt_work: int = 3_000_000_000
    hunt_passes: int = 125
    #: Worst travel has a gap only when a whole box is empty, so ever larger ones are tried.
    radius_gaps: tuple[float, ...] = (0.4, 0.2, 0.1, 0.05, 0.02, 0.01, 0)
    radius_work: int = 400_000_000
    #: Asked for a proof that some objective has no bound for: how many times the usual number of
    #: plans are all tried; else the same for the smallest sizes, and the work that is spent then.
    enumeration_factor: int = 60
    small_sizes_factor: int = 10
    unbounded_work: int = 10_000_000_000
    threads: int = 2


TUNING = StageTuning()

#: The plans that would be reported now.
Shown = Callable[[], Scored]


class Stages:
    """`whole` is whether the front is to be completed, or only the `shown` plans proved."""

    def __init__(
        self, run: Run, shown: Shown, status: Callable[[ProofStatus], None] | None, whole: bool
    ) -> None:
        self.run = run
        self._shown = shown
        self._status = status
        self._whole = whole
        self._latest = run.elite.members

    def prove(self) -> None:
        """Add to the run's findings. A prover for another kind of problem has its place here."""
        run, problem = self.run, self.run.problem
        self._latest = self._shown()
        self._report(0)
        if not run.found.exact:
            run.found.exact = self._complete_by_cuts()
        plain = problem.capacities is None and problem.matrix is not None
        if plain and problem.max_new and not run.found.exact and not run.stop():
            self._branch_and_bound()
        elif problem.capacities is not None:
            self._with_capacities()
        elif problem.matrix is None and problem.max_new and run.settings.prove:
            bound_closely(run, self._report)
        self._latest = self._shown()
        self._report(1)

    def _report(self, share: float) -> None:
        self.run.progress(share)
        if self._status is not None:
            found = self.run.found
            gaps = found.gaps(self._latest)
            known = [gap for gap in gaps if gap is not None]
            worst = max(known) if len(known) == len(gaps) else None
            self._status(ProofStatus(len(found.elite.members), len(gaps), gaps.count(0), worst))

    def _with_capacities(self) -> None:
        run = self.run
        if run.settings.prove and not run.found.exact and not run.stop():
            prove_with_capacities(run, self._is_done)
            self._latest = self._shown()
            run.found.exact = run.found.exact or self._complete_by_cuts()

    def _is_done(self) -> bool:
        """Report, and tell whether all that was asked is proved."""
        self._latest = self._shown()
        self._report(0.5)
        return self._complete_by_cuts() if self._whole else not self._worst_gap()

    def _worst_gap(self) -> float:
        gaps = self.run.found.bounds.gaps(self._latest)
        return max(np.inf if gap is None else gap / 100 for gap in gaps)

    def _complete_by_cuts(self) -> bool:
        bounds, members = self.run.found.bounds, self.run.elite.members
        if len(members) > len(self._latest) or self._worst_gap():
            return False
        boxes = Unexplored(bounds, members.costs.shape[1])
        for costs in members.costs:
            boxes.exclude(costs)
            boxes.compact()
        by_cuts = bounds.least_by_size(boxes.upper, np.full(len(boxes.upper), -1)) == np.inf
        return bool((by_cuts.all(axis=1) | covers(boxes.upper, bounds.empty).any(axis=1)).all())

    def _branch_and_bound(self) -> None:
        run, problem = self.run, self.run.problem
        terms = terms_of(problem)
        leaders = leading(terms, problem.bounded)
        worst = any(isinstance(each, WorstTravel) for each in problem.objectives)
        worst &= problem.must_serve or problem.serves_all
        all_bounded = len(terms) + worst == len(problem.objectives)
        asked = run.settings.prove
        tight = all_bounded and all(term.exact for term in terms)
        if asked and not tight and is_small(problem, TUNING.enumeration_factor):
            run.found.exact = enumerate_plans(run)
            return
        if asked and not tight:
            enumerate_small_sizes(run, TUNING.small_sizes_factor)
        smooth = len(leaders) == 1 and not worst and leaders[0].objective.curve is None
        if not asked and (not all_bounded or (smooth and self._worst_gap() < TUNING.decided_gap)):
            return
        if not terms and not worst:
            return
        with ThreadPoolExecutor(TUNING.threads) as threads:
            prover = Prover(run, self._report, threads.map)
            if prover.knows_all:
                self._within_budget(prover)
            if asked and not run.found.exact:
                self._to_the_end(prover)
        self._latest = self._shown()
        run.found.exact = run.found.exact or self._complete_by_cuts()

    def _within_budget(self, prover: Prover) -> None:
        run, size = self.run, len(self.run.problem.free) * self.run.problem.n_places
        if self._whole:
            two = len(prover.bounds.deciding) <= 2
            work = min(TUNING.neighbors_work, TUNING.neighbors_passes * size)
            prover.explore(work)
            passes = TUNING.hunt_work / len(run.elite.members) / size
            if two and passes >= TUNING.hunt_passes and not prover.by_radius:
                search = prover.complete if run.settings.prove else prover.hunt
                run.found.exact = search(prover.work + TUNING.hunt_work)
            else:
                prover.explore_near(prover.work + work)
        if run.found.exact or prover.bounds.bounded is None:
            return
        if prover.by_radius:
            self._bound_radius(prover)
            return
        work = min(TUNING.wide_work * size, TUNING.most_wide_work)
        self._narrow(prover, TUNING.usual_gap, prover.work + TUNING.usual_work)
        self._narrow(prover, TUNING.wide_gap, prover.work + work)

    def _bound_radius(self, prover: Prover) -> None:
        sums, bounds = prover.sums, prover.bounds
        floor = np.full(len(bounds.grain), np.inf)
        floor[sums.worst] = np.minimum(sums.costs[-1].min(axis=0), sums.fallback[-1]).max()
        bounds.add_empty(np.where(floor < np.inf, bounds.below(floor), np.inf))
        until = prover.work + TUNING.radius_work
        for gap in TUNING.radius_gaps:
            self._narrow(prover, gap, until)

    def _narrow(self, prover: Prover, gap: float, until: float) -> None:
        """Plans that are found may take the place of those shown, and need their own proof."""
        tried: set[bytes] = set()
        while prover.work < until and not self.run.stop():
            self._latest = self._shown()
            fresh = np.array([plan.tobytes() not in tried for plan in self._latest.plans])
            if not fresh.any():
                return
            tried.update(plan.tobytes() for plan in self._latest.plans)
            prover.narrow(self._latest[fresh], gap, until)

    def _to_the_end(self, prover: Prover) -> None:
        run = self.run
        until = np.inf if prover.knows_all else prover.work + TUNING.unbounded_work
        whole = self._whole and prover.knows_all
        for gap in TUNING.radius_gaps[:-1] if prover.by_radius else ():
            self._narrow(prover, gap, until)
        if not whole or len(run.elite.members) > 2 * len(self._shown()):
            self._narrow(prover, 0, until)
        if whole:
            self._latest = self._shown()
            run.found.exact = prover.complete(until)
