"""Moving each center to a better candidate nearby, judged on the full data."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.spatial import cKDTree

from ...problem import Problem
from ...stop import Stop
from ..local.median_search import Sizes
from ..local.neighborhood import two_nearest
from ..terms import Term, median_of

#: Which of a center's nearest candidates are tried: all the closest, then ever fewer.
_RANKS = np.unique(np.round(np.append(np.arange(2, 11), 10 * 1.36 ** np.arange(1, 12)))).astype(int)
_MOST_SWEEPS = 40
#: About how many places a neighborhood has that is solved by itself.
_PART_PLACES = 1_200


class Refiner:
    """It changes nothing, so plans can be refined in any order or at once."""

    def __init__(self, problem: Problem, candidates: np.ndarray, stop: Stop) -> None:
        self.problem, self.stop = problem, stop
        self._points = candidates[problem.free]
        self._tree = cKDTree(self._points)
        self._ranks = _RANKS[len(self._points) >= _RANKS][:: problem.travel.sampling].tolist()

    def refine(self, new: np.ndarray, mix: Sequence[tuple[Term, float]]) -> np.ndarray:
        """Lower a weighted sum of the objectives; or with an empty `mix`, the worst travel."""
        problem = self.problem
        rows = np.searchsorted(problem.free, new)
        travel = np.vstack(
            [problem.costs(np.array([c])).astype(np.float32) for c in (*new, *problem.fixed)]
        )
        owner, first, second = two_nearest(travel)
        restless = np.ones(len(rows), dtype=bool)
        for _ in range(_MOST_SWEEPS if self._ranks else 0):
            for slot in np.flatnonzero(restless):
                if self.stop():
                    return problem.free[rows]
                restless[slot] = False
                others = np.where(owner == slot, second, first)
                best = self._best_nearby(rows, slot, travel[slot], others, mix)
                if best == rows[slot]:
                    continue
                moved = problem.costs(problem.free[[best]])[0].astype(np.float32)
                touched = np.flatnonzero(np.minimum(moved, travel[slot]) <= second)
                rows[slot], travel[slot] = best, moved
                owner[touched], first[touched], second[touched] = two_nearest(travel[:, touched])
                restless |= np.bincount(owner[touched], minlength=len(travel))[: len(rows)] > 0
        return problem.free[rows]

    def rearrange(
        self, new: np.ndarray, mix: Sequence[tuple[Term, float]], rng: np.random.Generator
    ) -> np.ndarray:
        """Solve each neighborhood of a few centers as a problem of its own, the rest staying put.

        This is for plans whose centers have few places each, where single moves soon get stuck.
        """
        problem, rows = self.problem, np.searchsorted(self.problem.free, new)
        count = min(_PART_PLACES * len(rows) // problem.n_places, 14)
        waiting = np.full(len(rows), count >= 4 and bool(mix))
        for _ in range(2 * len(rows)):
            if not waiting.any() or self.stop():
                break
            tree = cKDTree(self._points[rows])
            slots = tree.query(
                self._points[rows[rng.choice(np.flatnonzero(waiting))]], min(count, len(rows))
            )[1]
            waiting[slots[: 1 + count // 5]] = False
            centers = np.append(problem.free[rows], problem.fixed)
            places = np.flatnonzero(
                np.isin(problem.allocate(centers.tolist()).center, centers[slots])
            )
            inside = np.flatnonzero(np.isin(tree.query(self._points)[1], slots))
            inside = np.union1d(inside[:: 1 + len(inside) // (2 * _PART_PLACES)], rows[slots])
            inside = np.setdiff1d(inside, np.delete(rows, slots))
            if not 0 < len(places) <= 3 * _PART_PLACES:
                continue
            median = median_of(problem, mix, (inside, np.delete(centers, slots), places))
            sizes, size = (
                Sizes(median, range(len(slots), len(slots) + 1), rng, self.stop),
                len(slots),
            )
            sizes.offer(np.searchsorted(inside, rows[slots]))
            before = sizes.totals[size]
            sizes.improve(sizes.plans[size], size)
            sizes.relax(size, 0.2)
            if sizes.totals[size] < before - 1e-9 * abs(before):
                changed = np.setdiff1d(inside[sizes.plans[size]], rows)
                moved = slots[~np.isin(rows[slots], inside[sizes.plans[size]])]
                rows[moved], waiting[moved] = changed, True
        return problem.free[rows]

    def _best_nearby(
        self,
        rows: np.ndarray,
        slot: int,
        own: np.ndarray,
        others: np.ndarray,
        mix: Sequence[tuple[Term, float]],
    ) -> int:
        problem = self.problem
        options = self._tree.query(self._points[rows[slot]], self._ranks)[1]
        options = np.append(rows[slot], options[~np.isin(options, rows)])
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
        return (
            options[values.argmin()]
            if values.min() < values[0] - 1e-7 * abs(values[0])
            else rows[slot]
        )

    def _weighted(
        self, trips: np.ndarray, places: np.ndarray, mix: Sequence[tuple[Term, float]]
    ) -> np.ndarray:
        problem, total = self.problem, np.zeros(len(trips))
        served = None if problem.serves_all else trips <= problem.reach
        if served is not None:
            trips = np.where(served, trips, 0)
        for term, weight in mix:
            shaped = term.objective.shaped(trips)
            total += weight * np.einsum(
                "pt,t->p", shaped if served is None else shaped * served, term.rate[places]
            )
        if served is not None and problem.must_serve:
            total += (~served).sum(axis=1) * 1e12 * (1 + sum(w * term.size for term, w in mix))
        return total
