"""Moving each center to a better candidate nearby, judged on the full data.

Solving a few neighboring centers at a time is after Taillard and Voss (2002), "POPMUSIC: Partial
optimization metaheuristic under special intensification conditions".
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ...problem import Problem
from ...stop import Stop
from ..local.median_search import MedianSearch
from ..local.neighborhood import two_nearest
from ..median import median_problem
from ..quota import Quota
from ..terms import Mix


@dataclass(frozen=True)
class RefinementTuning:
    #: Which of a center's nearest candidates are tried: all the closest, then ever fewer. Rank 1
    #: is the center itself.
    ranks: tuple[int, ...] = (*range(2, 11), 14, 18, 25, 34, 47, 63, 86, 117, 159, 216, 294)
    #: The most passes over a plan's centers.
    most_passes: int = 40
    #: The least relative gain of a move, which is judged in single precision.
    least_gain: float = 1e-7
    #: A subproblem has the centers of about this many places, within a range of centers.
    places: int = 1_200
    fewest_centers: int = 4
    most_centers: int = 14
    #: Its candidates are thinned to this many, and it is skipped with more places than this.
    most_candidates: int = 2_400
    most_places: int = 3_600
    #: The effort spent on one, and the most of them for each center of the plan.
    effort: float = 0.2
    subproblems_per_center: int = 2
    #: Besides the middle center, one in this many of its centers counts as done with it.
    done_one_in: int = 5


TUNING = RefinementTuning()


class Refiner:
    """It changes nothing, so plans can be refined in any order or at once."""

    def __init__(self, problem: Problem, candidates: np.ndarray, stop: Stop) -> None:
        self.problem = problem
        self.stop = stop
        self._quota = Quota.of(problem)
        self._points = candidates[problem.free]
        self._tree = cKDTree(self._points)
        ranks = [rank for rank in TUNING.ranks if rank <= len(self._points)]
        self._ranks = ranks[:: problem.travel.sampling]

    def nearby(self, center: int) -> np.ndarray:
        """Some free candidates around a free one."""
        free = self.problem.free
        return free[self._nearby_rows(int(np.searchsorted(free, center)))]

    def _nearby_rows(self, row: int) -> np.ndarray:
        return self._tree.query(self._points[row], self._ranks or [1])[1]

    def refine(self, new: np.ndarray, mix: Mix) -> np.ndarray:
        """Lower a weighted sum of the objectives; or with an empty `mix`, the worst travel."""
        problem = self.problem
        rows = np.searchsorted(problem.free, new)
        travel = np.vstack(
            [problem.costs(np.array([c])).astype(np.float32) for c in (*new, *problem.fixed)]
        )
        owner, first, second = two_nearest(travel)
        pending = np.ones(len(rows), dtype=bool)
        for _ in range(TUNING.most_passes if self._ranks else 0):
            for slot in np.flatnonzero(pending):
                if self.stop():
                    return problem.free[rows]
                pending[slot] = False
                others = np.where(owner == slot, second, first)
                best = self._best_nearby(rows, slot, travel[slot], others, mix)
                if best == rows[slot]:
                    continue
                moved = problem.costs(problem.free[[best]])[0].astype(np.float32)
                touched = np.flatnonzero(np.minimum(moved, travel[slot]) <= second)
                rows[slot] = best
                travel[slot] = moved
                owner[touched], first[touched], second[touched] = two_nearest(travel[:, touched])
                pending |= np.bincount(owner[touched], minlength=len(travel))[: len(rows)] > 0
        return problem.free[rows]

    def solve_subproblems(self, new: np.ndarray, mix: Mix, rng: np.random.Generator) -> np.ndarray:
        """Solve each neighborhood of a few centers as a problem of its own, the rest staying put.

        This is for plans whose centers have few places each, where single moves soon get stuck.
        """
        problem = self.problem
        rows = np.searchsorted(self.problem.free, new)
        count = min(TUNING.places * len(rows) // problem.n_places, TUNING.most_centers)
        pending = np.full(len(rows), count >= TUNING.fewest_centers and bool(mix))
        for _ in range(TUNING.subproblems_per_center * len(rows)):
            if not pending.any() or self.stop():
                break
            tree = cKDTree(self._points[rows])
            middle = self._points[rows[rng.choice(np.flatnonzero(pending))]]
            slots = np.atleast_1d(tree.query(middle, min(count, len(rows)))[1])
            pending[slots[: 1 + count // TUNING.done_one_in]] = False
            better = self._solve_subproblem(rows, slots, tree, mix, rng)
            if better is not None:
                moved = slots[~np.isin(rows[slots], better)]
                rows[moved] = np.setdiff1d(better, rows)
                pending[moved] = True
        return problem.free[rows]

    def _solve_subproblem(
        self, rows: np.ndarray, slots: np.ndarray, tree: cKDTree, mix: Mix, rng: np.random.Generator
    ) -> np.ndarray | None:
        """Better rows for some slots of a plan, if any are found. `tree` holds its centers."""
        problem = self.problem
        centers = np.append(problem.free[rows], problem.fixed)
        places = np.flatnonzero(
            np.isin(problem.service_of(centers.tolist()).allocation().center, centers[slots])
        )
        if not 0 < len(places) <= TUNING.most_places:
            return None
        inside = np.flatnonzero(np.isin(tree.query(self._points)[1], slots))
        inside = np.union1d(inside[:: 1 + len(inside) // TUNING.most_candidates], rows[slots])
        inside = np.setdiff1d(inside, np.delete(rows, slots))
        median = median_problem(problem, mix, (inside, np.delete(centers, slots), places))
        size = len(slots)
        search = MedianSearch(median, range(size, size + 1), rng, self.stop)
        search.offer(np.searchsorted(inside, rows[slots]))
        before = search.totals[size]
        search.improve(search.plans[size], size)
        search.relax(size, TUNING.effort)
        improved = search.totals[size] < before - 1e-9 * abs(before)
        return inside[search.plans[size]] if improved else None

    def _best_nearby(
        self,
        rows: np.ndarray,
        slot: int,
        own: np.ndarray,
        others: np.ndarray,
        mix: Mix,
    ) -> int:
        """The best row for a slot, from travel (places,) to its center and to the nearest other."""
        problem = self.problem
        options = self._nearby_rows(rows[slot])
        options = np.append(rows[slot], options[~np.isin(options, rows)])
        if self._quota.needed(rows)[slot]:
            options = options[self._quota.marked[options]]
        centers = problem.free[options]
        # By the triangle inequality, only places this near the center's own can change hands.
        step = problem.travel.costs_within(centers, own.argmin()[None], np.inf)[:, 0] + own.min()
        step = step[step < np.inf].max(initial=0) if mix else 0
        places = np.flatnonzero((own <= others + step) & (own < np.inf))
        if not len(places):
            return rows[slot]
        values = np.zeros(len(options))
        limit = float(np.minimum(others[places], own[places] + 2 * step).max()) if mix else np.inf
        for part in np.array_split(places, 1 + len(places) // problem.travel.block):
            trips = np.minimum(problem.travel.costs_within(centers, part, limit), others[part])
            if mix:
                values += self._weighted(trips, part, mix)
            else:
                values = np.maximum(values, trips.max(axis=1))
        values += sum(weight * term.opening[options] for term, weight in mix)
        improved = values.min() < values[0] - TUNING.least_gain * abs(values[0])
        return options[values.argmin()] if improved else rows[slot]

    def _weighted(self, trips: np.ndarray, places: np.ndarray, mix: Mix) -> np.ndarray:
        """(options,): the mix over some places, from their travel (options, places)."""
        problem = self.problem
        total = np.zeros(len(trips))
        served = None if problem.serves_all else trips <= problem.reach
        if served is not None:
            trips = np.where(served, trips, 0)
        for term, weight in mix:
            shaped = term.objective.shaped(trips)
            if served is not None:
                shaped = shaped * served
            total += weight * np.einsum("pt,t->p", shaped, term.rate[places])
        if served is not None and problem.must_serve:
            total += (~served).sum(axis=1) * 1e12 * (1 + sum(w * term.magnitude for term, w in mix))
        return total
