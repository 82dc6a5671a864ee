"""Exact rivals on HiGHS: the ε-constraint method on tight models, and a Benders cut loop."""

from __future__ import annotations

import time

import highspy
import numpy as np
from scipy import sparse


class Model:
    """The first columns say which candidates open."""

    def __init__(self, candidates: int, costs: np.ndarray, upper: float = 1.0) -> None:
        self.highs = highspy.Highs()
        self.highs.setOptionValue("output_flag", False)
        self.highs.setOptionValue("mip_rel_gap", 0.0)
        self.candidates = candidates
        self.columns = len(costs)
        tops = np.where(np.arange(len(costs)) < candidates, 1.0, upper)
        self.highs.addVars(len(costs), np.zeros(len(costs)), tops)
        self.highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)

    def add(self, rows: object, low: object, high: object) -> int:
        """Returns the position of the first row."""
        first, matrix = self.highs.getNumRow(), sparse.csr_matrix(rows, dtype=float)
        count = matrix.shape[0]
        limits = (np.zeros(count) + each for each in (low, high))
        self.highs.addRows(count, *limits, matrix.nnz, matrix.indptr, matrix.indices, matrix.data)
        return first

    def make_whole(self) -> None:
        count = self.candidates
        self.highs.changeColsIntegrality(count, np.arange(count), np.ones(count, np.uint8))

    def solve(self, seconds: float = np.inf) -> np.ndarray | None:
        """None if there is no solution, or none is proved in time."""
        self.highs.setOptionValue("time_limit", float(max(seconds, 0)) + self.highs.getRunTime())
        self.highs.run()
        solved = self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return np.array(self.highs.getSolution().col_value) if solved else None


def front_by_epsilon(
    travel: np.ndarray,
    weight: np.ndarray,
    opening: np.ndarray,
    radius: float,
    most: int,
    names: list[str],
) -> list[np.ndarray]:
    """Plans that hold the front of two objectives. The first has whole values, and is limited."""
    n, m = travel.shape
    pairs = n * m if "travel" in names else 0
    places = m if "covered" in names else 0
    costs = {
        "open_cost": np.concatenate([opening, np.zeros(pairs + places)]),
        "travel": np.concatenate(
            [np.zeros(n), (travel * weight).ravel()[:pairs], np.zeros(places)]
        ),
        "covered": np.concatenate([np.zeros(n + pairs), -weight[:places]]),
    }
    model = Model(n, costs[names[1]])
    model.add(np.ones((1, n)), 1, most)
    if pairs:
        model.add(
            sparse.hstack([np.zeros((m, n)), sparse.kron(np.ones((1, n)), sparse.eye(m))]), 1, 1
        )
        opened = sparse.kron(sparse.eye(n), np.ones((m, 1)))
        model.add(sparse.hstack([-opened, sparse.eye(pairs)]), -np.inf, 0)
    if places:
        near = -1.0 * (travel <= radius).T
        model.add(sparse.hstack([near, sparse.csr_matrix((m, pairs)), sparse.eye(m)]), -np.inf, 0)
    limit = model.add(costs[names[0]][None], -np.inf, np.inf)
    model.make_whole()
    plans = []
    while (solution := model.solve()) is not None:
        plans.append(plan := np.flatnonzero(solution[:n] > 0.5))
        covered = weight @ (travel[plan] <= radius).any(axis=0)
        cost = opening[plan].sum() if names[0] == "open_cost" else -covered
        model.highs.changeRowBounds(limit, -np.inf, cost - 1)
    return plans


def benders(travel: np.ndarray, p: int, seconds: float) -> float | None:
    """The least travel, or None if time runs out: cuts on the relaxation, then on whole plans.

    After Duran-Mateluna, Ales and Elloumi (2023).
    """
    n, m = travel.shape
    end = time.perf_counter() + seconds
    order = np.argsort(travel, axis=0)
    model = Model(n, np.append(np.zeros(n), np.ones(m)), np.inf)
    model.add(np.ones((1, n)), p, p)
    solution: np.ndarray | None = np.append(np.full(n, p / n), np.zeros(m))
    whole = False
    while solution is not None:
        filled = (solution[order].cumsum(axis=0) > 1 - 1e-7).argmax(axis=0)
        reach = travel[order[filled, np.arange(m)], np.arange(m)]
        saved = sparse.csr_matrix(np.maximum(reach - travel, 0).T)
        paid = reach - saved @ solution[:n]
        broken = np.flatnonzero(paid > solution[n:] + 1e-4)
        if len(broken):
            model.add(sparse.hstack([saved, sparse.eye(m)], "csr")[broken], reach[broken], np.inf)
        elif np.allclose(solution[:n], solution[:n].round(), atol=1e-5) or whole:
            return float(paid.sum())
        else:
            whole = True
            model.make_whole()
        solution = model.solve(end - time.perf_counter())
    return None
