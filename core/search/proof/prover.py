"""Branch and bound at work on a search's findings: it narrows gaps, and finds the plans missed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...plans import PAD
from ..local.near_front import NearFront
from ..local.sum_moves import SumMoves
from ..local.swap import SwapSearch, recombined
from ..median import MedianProblem
from ..quota import Quota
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
    descent_overhead: int = 1_000_000
    #: At most one node in this many of a wave gets one.
    descent_stride: int = 12
    #: The neighbors of plans may take this share of a limited budget.
    neighbors_share: float = 0.5
    #: The work of keeping one neighbor.
    work_per_plan: int = 1_000
    #: A turn of the hunt: the work in the tree, and near the front. So many idle turns end it.
    hunt_turn: int = 400_000_000
    near_turn: int = 200_000_000
    hunt_patience: int = 2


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
        two = len(run.problem.primary) == 2
        self._near = NearFront(run.elite, len(run.problem.free)) if two else None
        self.bounds.grain[self.sums.known] = self.sums.grains()
        self.bounds.deciding = self.sums.deciding(len(run.problem.primary))

    @property
    def knows_all(self) -> bool:
        """Whether every objective that matters has a bound."""
        return bool(np.isin(self.bounds.deciding, self.sums.known).all())

    @property
    def by_radius(self) -> bool:
        """Whether gaps are told in worst travel."""
        return self.sums.worst is not None and self.sums.worst == self.bounds.bounded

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
        boxes = self._unexplored_boxes()
        return boxes is not None and self._search(boxes, until) and self._settle_near_ties(until)

    def hunt(self, until: float) -> bool:
        """As `complete`, but for plans sooner than for proof: in turns with `explore_near`, and
        only while plans turn up."""
        if (boxes := self._unexplored_boxes()) is None:
            return False
        tree = Tree(self.sums, boxes, self._origins, hunting=True)
        idle = 0
        while idle < TUNING.hunt_patience and self.work < until and not self.run.stop():
            before = self.run.elite.members.costs
            self._grow(tree, self.work + TUNING.hunt_turn)
            if tree.done:
                break
            for costs in self.explore_near(self.work + TUNING.near_turn):
                tree.exclude(costs)
            idle = idle + 1 if np.array_equal(before, self.run.elite.members.costs) else 0
        self.bounds.add_empty(tree.empty_boxes())
        return tree.done and self._settle_near_ties(until)

    def _unexplored_boxes(self) -> Unexplored | None:
        """None if the run must stop first."""
        boxes = Unexplored(self.bounds, len(self.run.problem.objectives))
        for costs in self.run.elite.members.costs:
            if self.run.stop():
                return None
            boxes.exclude(costs)
            boxes.compact()
        return boxes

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

    def explore(self, until: float, seeds: Sequence[np.ndarray] = ()) -> list[np.ndarray]:
        """Pareto local search from `seeds` and the plans not yet explored. Returns new costs."""
        found: list[np.ndarray] = []
        if self._moves is None:
            return found
        fresh = [plan for plan in seeds if _key(plan) not in self._explored]
        while fresh := fresh or self._unexplored():
            for plan in fresh:
                if self.work >= until or self.run.stop():
                    return found
                self._explored.add(_key(plan))
                plans, _ = self._moves.neighbors(plan, self._joining)
                found.extend(self._submit(plans))
                self.work += self._moves.work + TUNING.work_per_plan * len(plans)
            fresh = []
            self._report_now_and_then(None)
        return found

    def _joining(self, costs: np.ndarray) -> np.ndarray:
        return np.flatnonzero(self.run.elite.would_take(costs))

    def explore_near(self, until: float) -> list[np.ndarray]:
        """For two objectives: go on from the plans that miss the front by least. As `explore`."""
        found: list[np.ndarray] = []
        elite, near = self.run.elite, self._near
        if self._moves is None or near is None:
            return found
        near.add(self._origins.as_rows(elite.members.plans), elite.members.costs)
        while len(near) and self.work < until and not self.run.stop():
            plans, costs = self._moves.neighbors(near.take(), near.nearest)
            found.extend(self._submit(plans[elite.would_take(costs)]))
            near.add(plans, costs)
            self.work += self._moves.work
        return found

    def _median(self, weights: np.ndarray, rows: np.ndarray) -> MedianProblem:
        sums = self.sums
        return MedianProblem(
            np.einsum("b,brt->rt", weights @ sums.shares, sums.costs[:, rows]),
            weights @ sums.opening[:, rows],
            weights @ sums.shares @ sums.fallback,
            Quota.of(self.run.problem).among(rows),
        )

    def _unexplored(self) -> list[np.ndarray]:
        """Half of those of the elite."""
        members = self._origins.as_rows(self.run.elite.members.plans)
        fresh = [
            plan for plan in self.run.rng.permutation(members) if _key(plan) not in self._explored
        ]
        return fresh[: 1 + len(fresh) // 2]

    @cached_property
    def _moves(self) -> SumMoves | None:
        plain = self.sums.worst is None and len(self.sums.known) == len(self.bounds.grain)
        return SumMoves(self.sums) if plain and self.sums.varying.sum() > 1 else None

    def _search(self, boxes: Boxes, until: float) -> bool:
        tree = Tree(self.sums, boxes, self._origins)
        self._grow(tree, until)
        self.bounds.add_empty(tree.empty_boxes())
        return tree.done

    def _grow(self, tree: Tree, until: float) -> None:
        while not tree.done and self.work < until and not self.run.stop():
            plans, nodes, work = tree.advance(self.run.stop, self._mapper)
            self.work += work
            seeds = self._descended(nodes)
            found = [*self._submit(plans), *self._submit(seeds)]
            if found or len(seeds):
                share = TUNING.neighbors_share * (until - self.work)
                found += self.explore(self.work + share, list(seeds))
            for costs in found:
                tree.exclude(costs)
            self._report_now_and_then(tree)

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
        feasible = scored.violation == 0
        scored = scored[feasible]
        if self._near is not None and self._moves is not None:
            self._near.add(rows[feasible], scored.costs)
        scored = scored[elite.would_take(scored.costs)]
        elite.offer(scored)
        return scored.costs

    def _descended(self, nodes: Nodes) -> np.ndarray:
        """(plans, rows): by swap search from what some nodes favor, at the weights they have."""
        plans = [np.empty((0, self.sums.opening.shape[1]), dtype=bool)]
        for node in self.run.rng.permutation(len(nodes))[: 1 + len(nodes) // TUNING.descent_stride]:
            affordable = self._descent_work < TUNING.descent_share * self.work
            if self.sums.covering or not len(self.sums.costs) or not affordable or self.run.stop():
                break
            plans.append(self._descend(nodes, node))
        return np.vstack(plans)

    def _descend(self, nodes: Nodes, node: int) -> np.ndarray:
        sums = self.sums
        state = nodes.state[node]
        favor = np.where(state == OPEN, 2, np.where(state == CLOSED, -1, nodes.open_share[node]))
        size = int(np.clip(round(favor.clip(0, 1).sum()), nodes.fewest[node], nodes.most[node]))
        if not size:
            return np.zeros((1, len(state)), dtype=bool)
        incumbent = self._origins.incumbent(size)
        start = np.argsort(-favor, kind="stable")[:size]
        rows = np.union1d(np.flatnonzero(incumbent | (state != CLOSED)), start)
        median = self._median(nodes.weights[node] * (sums.objective >= 0), rows)
        found = [SwapSearch(median, self.run.stop).descend(np.searchsorted(rows, start))]
        if sums.single and incumbent.sum() == size:
            found.append(recombined(median, np.flatnonzero(incumbent[rows]), found[0]))
        work = TUNING.descent_passes * median.costs.size + TUNING.descent_overhead
        self._descent_work += work
        self.work += work
        return np.array([np.isin(np.arange(len(state)), rows[plan]) for plan in found])


def _key(plan: np.ndarray) -> bytes:
    return np.packbits(plan).tobytes()
