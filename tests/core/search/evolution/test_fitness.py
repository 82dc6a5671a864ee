import math

import numpy as np
import pytest

from paretositing.core.pareto import nondominated
from paretositing.core.search.evolution import fitness
from support.oracles import beats, true_front


def points(seed):
    """Random points for even seeds; points on a coarse lattice, full of ties, for odd ones."""
    rng = np.random.default_rng(seed)
    shape = rng.integers(5, 40), rng.integers(1, 5)
    costs = rng.integers(0, 5, shape).astype(float) if seed % 2 else rng.random(shape)
    return costs * 16.0 ** rng.integers(0, 5, shape[1])


def literal_distances(costs):
    columns = [[(x - min(c)) / ((max(c) - min(c)) or 1) for x in c] for c in costs.T.tolist()]
    rows = list(zip(*columns))
    return [[math.sqrt(sum((x - y) ** 2 for x, y in zip(a, b))) for b in rows] for a in rows]


def literal_truncation(apart, alive, size, keep):
    alive = list(alive)
    while len(alive) > size:
        open_to_drop = [i for i in alive if i not in keep]
        alive.remove(min(open_to_drop, key=lambda i: sorted(apart[i][j] for j in alive if j != i)))
    return alive


@pytest.mark.parametrize("seed", range(40))
def test_fitness_and_truncation_equal_the_literal_definitions(seed):
    costs = points(seed)
    n, k = len(costs), math.isqrt(len(costs))
    strength = [sum(beats(a, b) for b in costs) for a in costs]
    raw = [sum(strength[j] for j in range(n) if beats(costs[j], a)) for a in costs]
    apart = literal_distances(costs)
    density = [1 / (sorted(row[:i] + row[i + 1 :])[k - 1] + 2) for i, row in enumerate(apart)]
    keep = fitness.extremes(costs)
    size = max(n // 3, len(keep))

    dominates = fitness.dominance(costs, np.zeros(n))
    separation = fitness.separation(costs)
    assert fitness.strength(dominates).tolist() == strength
    assert fitness.raw_fitness(dominates).tolist() == raw
    assert fitness.density(separation, k) == pytest.approx(density)
    kept = fitness.truncate(separation, size, keep)
    assert kept.tolist() == literal_truncation(apart, range(n), size, keep)
    assert (costs[kept].min(axis=0) == costs.min(axis=0)).all()


@pytest.mark.parametrize("seed", range(20))
def test_archive_holds_the_nondominated_then_the_fittest(seed):
    costs = points(seed)
    free = {i for i, a in enumerate(costs) if not any(beats(b, a) for b in costs)}
    everyone, fit = fitness.select(costs, np.zeros(len(costs)), len(costs), 3)
    chosen, _ = fitness.select(costs, np.zeros(len(costs)), 5, 3)
    assert len(set(chosen)) == 5
    assert set(everyone[fit < 1]) == free
    assert set(chosen) <= free if len(free) > 5 else set(chosen) == set(everyone[:5])


def test_a_feasible_plan_dominates_a_cheaper_infeasible_one():
    dominates = fitness.dominance(np.array([[9.0], [1.0], [0.0]]), np.array([0.0, 1.0, 2.0]))
    assert fitness.strength(dominates).tolist() == [2, 1, 0]


@pytest.mark.parametrize("objectives", [1, 2, 3, 4])
def test_nondominated_equals_the_literal_filter(objectives):
    costs = np.random.default_rng(objectives).integers(0, 30, (900, objectives)).astype(float)
    assert sorted(map(tuple, costs[nondominated(costs)])) == sorted(true_front(costs))


def test_a_long_front_is_thinned_evenly_with_both_ends():
    x = np.sort(np.random.default_rng(0).random(5000) ** 2)
    kept = x[fitness.thin(np.column_stack([x, -x]), 50)]
    assert (len(kept), kept[0], kept[-1]) == (50, x[0], x[-1])
    assert np.diff(kept).max() < 2.1 / 49
