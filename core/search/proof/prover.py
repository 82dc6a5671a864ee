"""Branch and bound at work on a search's findings: it narrows gaps, and finds the plans missed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...pareto import hull_edges, nondominated
from ...plans import PAD
from ..local.median_search import MedianSearch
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
    #: The effort of the search at one edge of the hull, and what it counts for.
    hull_effort: float = 0.5
    hull_passes: int = 150
    hull_overhead: int = 10_000_000
    #: The neighbors of plans may take this share of a limited budget.
    neighbors_share: float = 0.5
    #: The work of keeping one neighbor.
    work_per_plan: int = 1_000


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

    def explore(
        self, until: float, margin: float = 0.0, seeds: Sequence[np.ndarray] = ()
    ) -> list[np.ndarray]:
        """Pareto local search from `seeds` and the plans not yet explored. Returns the new costs.

        With a `margin`, a share of each objective's range, it goes on from the plans that miss the
        front by less, best first: many plans are two moves from any other of the front.
        """
        found: list[np.ndarray] = []
        if self._moves is None:
            return found
        elite = self.run.elite
        margins = margin * np.ptp(elite.members.costs, axis=0)
        near: dict[bytes, tuple[np.ndarray, np.ndarray]] = {}
        fresh = [plan for plan in seeds if _key(plan) not in self._explored]
        while fresh := fresh or self._unexplored(near):
            for plan in fresh:
                if self.work >= until or self.run.stop():
                    return found
                self._explored.add(_key(plan))
                plans, costs = self._moves.promising(plan, elite, margins)
                found.extend(self._submit(plans[elite.would_take(costs)]))
                if margin:
                    near.update(zip(map(_key, plans), zip(plans, costs)))
                self.work += self._moves.work + TUNING.work_per_plan * len(plans)
            fresh = []
            self._report_now_and_then(None)
        return found

    def follow_hull(self, until: float) -> None:
        """For two objectives: a thorough search at the slope of each edge of the front's convex
        hull, from the end with most centers. Good plans there may share few centers."""
        sums, deciding = self.sums, self.bounds.deciding
        if self._moves is None or len(deciding) != 2 or sums.covering or not len(sums.costs):
            return
        members = self.run.elite.members
        edges = hull_edges(members.costs[:, deciding])
        plans = self._origins.as_rows(members.plans)
        for first, second in sorted(edges, key=lambda edge: -plans[list(edge)].sum()):
            if self.work >= until or self.run.stop():
                return
            slope = np.abs(members.costs[first] - members.costs[second])[deciding[::-1]]
            weights = (sums.objective[:, None] == deciding) @ (slope / slope.max())
            start = np.flatnonzero(plans[first])
            median = self._median(weights, np.arange(plans.shape[1]))
            search = MedianSearch(
                median, range(len(start), len(start) + 1), self.run.rng, self.run.stop
            )
            search.offer(start)
            search.relax(len(start), TUNING.hull_effort)
            found = np.isin(np.arange(plans.shape[1]), search.plans.get(len(start), start))
            self._submit(found[None])
            self.work += TUNING.hull_passes * median.costs.size + TUNING.hull_overhead

    def _median(self, weights: np.ndarray, rows: np.ndarray) -> MedianProblem:
        sums = self.sums
        return MedianProblem(
            np.einsum("b,brt->rt", weights @ sums.shares, sums.costs[:, rows]),
            weights @ sums.opening[:, rows],
            weights @ sums.shares @ sums.fallback,
            Quota.of(self.run.problem).among(rows),
        )

    def _unexplored(self, near: dict[bytes, tuple[np.ndarray, np.ndarray]]) -> list[np.ndarray]:
        """Half of those of the elite; or with none there, the non-dominated of those `near` it."""
        members = self._origins.as_rows(self.run.elite.members.plans)
        fresh = [
            plan for plan in self.run.rng.permutation(members) if _key(plan) not in self._explored
        ]
        for key in self._explored.intersection(near):
            del near[key]
        if fresh or not near:
            return fresh[: 1 + len(fresh) // 2]
        plans, costs = zip(*near.values())
        return [plans[each] for each in self.run.rng.permutation(nondominated(np.array(costs)))]

    @cached_property
    def _moves(self) -> SumMoves | None:
        plain = self.sums.worst is None and len(self.sums.known) == len(self.bounds.grain)
        return SumMoves(self.sums) if plain and self.sums.varying.sum() > 1 else None

    def _search(self, boxes: Boxes, until: float) -> bool:
        tree = Tree(self.sums, boxes, self._origins)
        while not tree.done and self.work < until and not self.run.stop():
            plans, nodes, work = tree.advance(self.run.stop, self._mapper)
            self.work += work
            seeds = self._descended(nodes)
            found = [*self._submit(plans), *self._submit(seeds)]
            if found or len(seeds):
                share = TUNING.neighbors_share * (until - self.work)
                found += self.explore(self.work + share, 0, list(seeds))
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
