"""Branch and bound at work on a search's findings: it narrows gaps, and finds the plans missed."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...plans import PAD
from ..local.sum_moves import SumMoves
from ..local.swap import SwapSearch, recombined
from ..median import MedianProblem
from ..run import Run
from ..scored import Scored, score
from .boxes import Boxes, Rivals, Unexplored
from .nodes import CLOSED, OPEN, Nodes
from .origins import Origins
from .sums import sums_of
from .tree import Mapper, Tree


@dataclass(frozen=True)
class ProverTuning:
    #: The work between two reports, which is a fraction of a second.
    report_work: int = 150_000_000
    #: Swap search from the nodes may take this share of the work. A descent costs so many passes.
    descent_share: float = 0.25
    descent_passes: int = 8
    #: The neighbors of plans may take this share of a limited budget.
    neighbors_share: float = 0.5


TUNING = ProverTuning()


class Prover:
    """For a problem whose travel is one matrix, without capacities. Work is counted in costs
    looked at; each method ends once `work` has reached its `until`."""

    def __init__(self, run: Run, report: Callable[[float], None], mapper: Mapper = map) -> None:
        self.run = run
        self.sums = sums_of(run.problem)
        self.bounds = run.found.bounds
        self.work = 0
        self._origins = Origins(self.sums, run.problem.free, run.found)
        self._report = report
        self._mapper = mapper
        self._reported = 0
        self._descent_work = 0
        self._explored: set[bytes] = set()
        self.bounds.grain[self.sums.known] = self.sums.grains()
        self.bounds.deciding = self.sums.deciding(len(run.problem.primary))

    @property
    def knows_all(self) -> bool:
        """Whether every objective that matters has a bound."""
        return bool(np.isin(self.bounds.deciding, self.sums.known).all())

    def narrow(self, plans: Scored, allowance: float, until: float) -> bool:
        """Prove that no rival betters a plan in the bounded objective by more than a share, or
        with an `allowance` of 0 at all in any; or find one that does. Return whether it is done."""
        bounded = self.bounds.bounded
        axes = np.array([] if bounded is None else [bounded], dtype=int)
        if not allowance:
            axes = np.union1d(axes[axes < len(self.run.problem.primary)], self.bounds.deciding)
        gains = np.array([self.bounds.gains(costs)[axes] for costs in plans.costs])
        plan, axis = np.nonzero(
            gains > allowance * np.abs(plans.costs[:, axes].clip(-1e300, 1e300))
        )
        matters = np.isin(np.arange(plans.costs.shape[1]), [*self.bounds.deciding, *axes])
        corners = np.where(matters, plans.costs[plan], np.inf)
        boxes = Rivals(self.bounds, corners, axes[axis], allowance)
        for costs in self.run.elite.members.costs:
            boxes.exclude(costs)
        return self._search(boxes, until)

    def complete(self, until: float) -> bool:
        """Find every plan of the front, and return whether it is proved that none is missing."""
        boxes = Unexplored(self.bounds, len(self.run.problem.objectives))
        for costs in self.run.elite.members.costs:
            if self.run.stop():
                return False
            boxes.exclude(costs)
            boxes.compact()
        return self._search(boxes, until) and self._settle_near_ties(until)

    def _settle_near_ties(self, until: float) -> bool:
        """The boxes leave out what is better than a plan only by rounding. Such a plan could still
        dominate another that is as near, so those get a proof of their own."""
        deciding = self.bounds.deciding
        while True:
            members = self.run.elite.members
            costs = members.costs[:, deciding]
            lowered = np.nextafter(self.bounds.below(members.costs)[:, deciding], np.inf)
            tied = [(lowered <= each).all(axis=1).sum() > 1 for each in costs]
            if not any(tied):
                return True
            if not self.narrow(members[np.array(tied)], 0, until):
                return False
            if np.array_equal(self.run.elite.members.costs, members.costs):
                return True

    def explore(self, until: float) -> list[np.ndarray]:
        """Pareto local search from the plans not yet explored. Returns the costs of the new."""
        found: list[np.ndarray] = []
        if self._moves is None:
            return found
        while fresh := [
            p for p in self.run.elite.members.plans if p.tobytes() not in self._explored
        ]:
            for index in self.run.rng.permutation(len(fresh))[: 1 + len(fresh) // 2]:
                if self.work >= until or self.run.stop():
                    return found
                self._explored.add(fresh[index].tobytes())
                plan = self._origins.as_rows(fresh[index][None])[0]
                found.extend(self._submit(self._moves.promising(plan, self.run.elite)))
                self.work += self._moves.work
            self._report_now_and_then(None)
        return found

    @cached_property
    def _moves(self) -> SumMoves | None:
        plain = self.sums.worst is None and len(self.sums.known) == len(self.bounds.grain)
        return SumMoves(self.sums) if plain and self.sums.varying.sum() > 1 else None

    def _search(self, boxes: Boxes, until: float) -> bool:
        tree = Tree(self.sums, boxes, self._origins)
        while not tree.done and self.work < until and not self.run.stop():
            plans, nodes, work = tree.advance(self.run.stop, self._mapper)
            self.work += work
            found = [*self._submit(plans), *self._submit(self._descended(nodes))]
            if found:
                found += self.explore(self.work + TUNING.neighbors_share * (until - self.work))
            for costs in found:
                tree.exclude(costs)
            self._report_now_and_then(tree)
        self.bounds.add_empty(tree.empty_boxes())
        return tree.done

    def _report_now_and_then(self, tree: Tree | None) -> None:
        if self.work - self._reported < TUNING.report_work:
            return
        self._reported = self.work
        lasting = self.bounds.empty
        if tree is not None:
            self.bounds.add_empty(tree.empty_boxes())
        self._report(0 if tree is None else tree.share_done)
        self.bounds.empty = lasting

    def _submit(self, rows: np.ndarray) -> np.ndarray:
        """Evaluate all of some plans (plans, rows). Returns the costs of those the elite took."""
        problem, elite = self.run.problem, self.run.elite
        sizes = rows.sum(axis=1)
        rows = rows[(sizes >= problem.min_new) & (sizes <= problem.max_new)]
        if not len(rows):
            return np.empty(0)
        plans = np.sort(np.where(rows, problem.free, PAD), axis=1)[:, : problem.max_new]
        scored = score(problem, plans)
        self.work += int(sizes.sum() + 4 * len(rows)) * problem.n_places // 2
        self.run.found.note(scored)
        scored = scored[scored.violation == 0]
        scored = scored[elite.would_take(scored.costs)]
        elite.offer(scored)
        return scored.costs

    def _descended(self, nodes: Nodes) -> np.ndarray:
        """Where one sum decides: plans (plans, rows) by swap search from what a node favors."""
        sums = self.sums
        affordable = self._descent_work < TUNING.descent_share * self.work
        if not (len(nodes) and sums.single and affordable):
            return np.empty((0, sums.opening.shape[1]), dtype=bool)
        node = self.run.rng.integers(len(nodes))
        state = nodes.state[node]
        favor = np.where(state == OPEN, 2, np.where(state == CLOSED, -1, nodes.open_share[node]))
        size = int(np.clip(round(favor.clip(0, 1).sum()), nodes.fewest[node], nodes.most[node]))
        incumbent = self._origins.incumbent(size)
        start = np.argsort(-favor, kind="stable")[:size]
        rows = np.union1d(np.flatnonzero(incumbent | (state != CLOSED)), start)
        median = MedianProblem(sums.costs[0, rows], sums.opening[0, rows], sums.fallback[0])
        found = [SwapSearch(median, self.run.stop).descend(np.searchsorted(rows, start))]
        if size and incumbent.sum() == size:
            found.append(recombined(median, np.flatnonzero(incumbent[rows]), found[0]))
        work = TUNING.descent_passes * median.costs.size + 1_000_000
        self._descent_work += work
        self.work += work
        return np.array([np.isin(np.arange(len(state)), rows[plan]) for plan in found])
