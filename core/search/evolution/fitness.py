"""SPEA2's fitness and environmental selection (Zitzler, Laumanns and Thiele, 2001)."""

from __future__ import annotations

import numpy as np
from scipy.spatial.distance import cdist

from ...pareto import covers, scaled

#: Beyond this many points, truncation's table of distances is too slow to keep.
_TRUNCATION_POINTS = 2_000


def dominance(costs: np.ndarray, violation: np.ndarray) -> np.ndarray:
    """(n, n): whether plan i dominates plan j. The lesser violation wins outright."""
    no_worse = covers(costs, costs)
    result = no_worse & ~no_worse.T
    if violation.any():
        result = (violation[:, None] < violation) | (result & (violation[:, None] == violation))
    return result


def strength(dominates: np.ndarray) -> np.ndarray:
    """How many plans each one dominates."""
    return dominates.sum(axis=1)


def raw_fitness(dominates: np.ndarray) -> np.ndarray:
    """The summed strength of each plan's dominators; 0 for a non-dominated plan."""
    return np.einsum("i,ij->j", strength(dominates), dominates)


def separation(costs: np.ndarray) -> np.ndarray:
    """(n, n) distances with each objective scaled to its range; infinite on the diagonal."""
    points = scaled(costs)
    result = cdist(points, points)
    np.fill_diagonal(result, np.inf)
    return result


def density(distances: np.ndarray, k: int) -> np.ndarray:
    """1 / (distance to the k-th nearest plan + 2), or to the farthest if there are fewer."""
    rank = max(min(k, len(distances) - 1) - 1, 0)
    return 1 / (np.partition(distances, rank, axis=1)[:, rank] + 2)


def extremes(costs: np.ndarray) -> list[int]:
    """The best plan of each objective."""
    return list(dict.fromkeys(costs.argmin(axis=0).tolist()))


def truncate(distances: np.ndarray, size: int, keep: list[int]) -> np.ndarray:
    """The `size` plans left after dropping, one by one, the plan nearest to another.

    Ties go by the second nearest distance, and so on; then the first plan is dropped.
    The plans in `keep` stay, as far as they fit.
    """
    distances = distances.copy()
    alive = np.ones(len(distances), dtype=bool)
    protection = np.zeros(len(distances))
    protection[keep[:size]] = np.inf
    nearest = distances.min(axis=1) + protection
    for _ in range(len(distances) - size):
        tied = np.flatnonzero(nearest == nearest.min())
        rows = np.sort(distances[tied], axis=1).tolist()
        dropped = tied[rows.index(min(rows))]
        alive[dropped] = False
        nearest[dropped] = protection[dropped] = np.inf
        lost_nearest = np.flatnonzero((distances[dropped] == nearest) & alive)
        distances[:, dropped] = np.inf
        nearest[lost_nearest] = distances[lost_nearest].min(axis=1) + protection[lost_nearest]
    return np.flatnonzero(alive)


def select(
    costs: np.ndarray, violation: np.ndarray, size: int, k: int
) -> tuple[np.ndarray, np.ndarray]:
    """The next archive, as indices, and the fitness of its members (lower is better)."""
    distances = separation(costs)
    fitness = raw_fitness(dominance(costs, violation)) + density(distances, k)
    best = np.flatnonzero(fitness < 1)
    if len(best) > size:
        chosen = best[truncate(distances[np.ix_(best, best)], size, extremes(costs[best]))]
    else:
        chosen = np.argsort(fitness, kind="stable")[:size]
    return chosen, fitness[chosen]


def thin(costs: np.ndarray, size: int, keep: tuple[int, ...] = ()) -> np.ndarray:
    """Indices of at most `size` evenly spread plans, with `keep` and each objective's best."""
    if len(costs) <= size:
        return np.arange(len(costs))
    kept = list(dict.fromkeys([*keep, *extremes(costs)]))[:size]
    if len(costs) <= _TRUNCATION_POINTS:
        return truncate(separation(costs), size, kept)
    points = scaled(costs)
    to_nearest_kept = cdist(points[kept], points).min(axis=0)
    while len(kept) < size:  # take the plan farthest from those taken
        kept.append(int(to_nearest_kept.argmax()))
        np.minimum(to_nearest_kept, cdist(points[kept[-1:]], points)[0], out=to_nearest_kept)
    return np.unique(kept)
