"""New plans from old, a whole population at a time. Plans hold only their new centers."""

from __future__ import annotations

import numpy as np

from ...plans import PAD, pack, sizes, tidy, unpack
from ...problem import Problem
from ..quota import reopened
from ..run import Run


def first_population(run: Run, count: int) -> np.ndarray:
    problem = run.problem
    rng = run.rng
    wanted = rng.integers(problem.min_new, problem.max_new + 1, count)
    make = problem.first_plan or random_plan
    plans = [(random_plan if run.stop() else make)(problem, int(size), rng) for size in wanted]
    population = _fill(problem, pack(plans, problem.max_new), wanted, rng)
    starts = run.starts.plans[:count]
    population[: len(starts)] = starts
    return population


def random_plan(problem: Problem, size: int, rng: np.random.Generator) -> np.ndarray:
    return rng.choice(problem.free, size, replace=False)


def tournament(fitness: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
    """Indices of the winners of `count` binary tournaments."""
    first, second = rng.integers(len(fitness), size=(2, count))
    return np.where(fitness[first] <= fitness[second], first, second)


def crossover(mothers: np.ndarray, fathers: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Children sized between their parents: the centers of both, then a draw from the rest."""
    pool = np.sort(np.hstack([mothers, fathers]), axis=1)
    shared = pool[:, 1:] == pool[:, :-1]
    rank = rng.random(pool.shape)
    rank[:, :-1][shared] = -1
    pool[:, 1:][shared] = PAD
    rank[pool == PAD] = 2
    width = mothers.shape[1]
    children = np.take_along_axis(pool, rank.argsort(axis=1)[:, :width], axis=1)
    low, high = np.sort([sizes(mothers), sizes(fathers)], axis=0)
    children[np.arange(width) >= rng.integers(low, high + 1)[:, None]] = PAD
    return np.sort(children, axis=1)


def mutate(
    problem: Problem, plans: np.ndarray, chance: float, clones: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """Move, add and drop centers at random. `clones` would teach nothing, so one always moves."""
    plans = plans.copy()
    size = sizes(plans)
    rows = np.arange(len(plans))
    drawn_slot = rng.integers(np.maximum(size, 1))
    moves = rng.random(plans.shape) < chance
    if chance:
        moves[rows[clones], drawn_slot[clones]] = True
    moves &= plans != PAD
    grows = (rng.random(len(plans)) < chance) & (size < problem.max_new)
    moves[rows[grows], size[grows]] = True
    plans[moves] = rng.choice(problem.free, int(moves.sum()))
    shrinks = (rng.random(len(plans)) < chance) & (size > problem.min_new)
    plans[rows[shrinks], drawn_slot[shrinks]] = PAD
    return _fill(problem, tidy(plans), size + grows - shrinks, rng)


def _fill(
    problem: Problem, plans: np.ndarray, wanted: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """Bring the plans that lost repeated centers back to their wanted sizes and closures."""
    for row in np.flatnonzero(sizes(plans) < wanted):
        centers = unpack(plans[row])
        drawn = rng.choice(problem.free, wanted[row], replace=False)
        drawn = drawn[(drawn[:, None] != centers).all(axis=1)]
        plans[row, len(centers) : wanted[row]] = drawn[: wanted[row] - len(centers)]
        plans[row].sort()
    return reopened(problem, plans, rng)
