"""Add, drop and swap moves for any objectives, scored a neighborhood at a time.

The swap is the vertex substitution of Teitz and Bart (1968), "Heuristic methods for estimating the
generalized vertex median of a weighted graph", Operations Research 16.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...plans import PAD, unpack
from ...problem import Problem
from ..quota import excess_closures
from ..run import Run, batch_size, plan_work
from ..scored import Scored, join


@dataclass(frozen=True)
class NeighborhoodTuning:
    #: At effort 1, a neighborhood with more work than this is sampled.
    most_work: int = 2_000_000
    #: A sample has at least this many candidates for each slot.
    least_sample: int = 4
    #: This share of them are near the center that leaves, and the rest are drawn at random.
    nearby_share: float = 2 / 3


TUNING = NeighborhoodTuning()


def two_nearest(costs: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """From costs (centers, places): each place's nearest row, its cost, and the next cost."""
    owner = costs.argmin(axis=0)
    places = np.arange(costs.shape[1])
    first = costs[owner, places]
    costs[owner, places] = np.inf
    second = costs.min(axis=0)
    costs[owner, places] = first
    return owner, first, second


def neighbors(run: Run, plan: np.ndarray, effort: float = 1.0) -> Scored:
    """The plans one move from `plan`; a sample of them if they are more than `effort` allows."""
    problem = run.problem
    new = unpack(plan)
    centers = np.concatenate([new, problem.fixed])
    costs = problem.costs(centers)
    leaving, entering = _moves(run, new, costs, effort)
    # Row r: travel once the center in slot r has left. The slot after the last is empty.
    owner, first, second = two_nearest(costs)
    without = np.where(owner == np.arange(len(new) + 1)[:, None], second, first)
    without[-1] = first
    plans = np.tile(plan, (len(leaving), 1))
    plans[np.arange(len(plans)), leaving] = entering
    plans.sort(axis=1)
    allowed = excess_closures(problem, plans) == 0
    plans, leaving, entering = (each[allowed] for each in (plans, leaving, entering))
    parts = [run.score(plans[:0])]
    step = batch_size(problem)
    for start in range(0, len(plans), step):
        if run.stop():
            break
        rows = slice(start, start + step)
        drops = entering[rows] == PAD
        nearest = problem.costs(np.where(drops, 0, entering[rows]))
        nearest[drops] = np.inf
        np.minimum(nearest, without[leaving[rows]], out=nearest)
        parts.append(run.score(plans[rows], nearest))
    return join(*parts)


def _moves(
    run: Run, new: np.ndarray, costs: np.ndarray, effort: float
) -> tuple[np.ndarray, np.ndarray]:
    """Each move's slot, and the candidate that enters it (PAD for a drop)."""
    problem = run.problem
    closed = problem.free[~np.isin(problem.free, new)]
    slots = len(new) + (len(new) < problem.max_new)
    most = int(effort * TUNING.most_work / plan_work(problem))
    each = min(len(closed), max(most // slots, TUNING.least_sample))
    if each == len(closed):
        entering = np.tile(closed, (slots, 1))
    else:
        entering = run.rng.choice(closed, (slots, each))
        near = _nearby(problem, closed, costs[: len(new)], int(each * TUNING.nearby_share))
        entering[: len(new), : near.shape[1]] = near
    drops = np.arange(len(new) if len(new) > problem.min_new else 0)
    return (
        np.concatenate([np.repeat(np.arange(slots), each), drops]),
        np.concatenate([entering.ravel(), np.full(len(drops), PAD)]),
    )


def _nearby(problem: Problem, closed: np.ndarray, costs: np.ndarray, count: int) -> np.ndarray:
    """(centers, count): the candidates nearest to the place that is nearest to each center.

    Going by a place needs no coordinates, so it serves cost tables too.
    """
    apart = problem.travel.costs(closed, costs.argmin(axis=1)).T
    return closed[np.argpartition(apart, count, axis=1)[:, :count]]


def descend(run: Run, start: Scored, weights: np.ndarray, effort: float = 1.0) -> Scored:
    """From one plan, take the best move for a weighted sum of the costs while there is one."""
    current = start
    while not run.stop():
        around = neighbors(run, current.plans[0], effort)
        run.elite.offer(around)
        pool = join(current, around)
        best = np.lexsort((weighted(pool.costs, weights), pool.violation))[:1]
        if best[0] == 0:
            break
        current = pool[best]
    return current


def weighted(costs: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Weighted sums in which an infinite cost of no weight counts for nothing."""
    used = weights > 0
    return (costs[:, used] * weights[used]).sum(axis=1)
