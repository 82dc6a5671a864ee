import itertools

import numpy as np
import pytest
from scipy.optimize import linprog

from paretositing.core.capacity import Capacities, relax_capacities
from support.oracles import best_assignment

CENTERS = np.arange(3)
FAR = 1e300


def tight(seed):
    """Travel (3, 8), and capacities with little to spare."""
    rng = np.random.default_rng(seed)
    load = rng.integers(1, 9, 8).astype(float)
    capacity = np.ceil(1.1 * load.sum() * rng.dirichlet([8, 8, 8]))
    return rng.uniform(1, 20, (3, 8)), Capacities(capacity, load, rng.uniform(1, 5, 8))


def split_assignment(costs, load, capacity):
    """The least cost when a place may be split, which is the best that multipliers can prove."""
    k, m = costs.shape
    served_once = np.tile(np.eye(m), k), np.ones(m)
    return linprog(costs.ravel(), np.kron(np.eye(k), load), capacity, *served_once).fun


@pytest.mark.parametrize("reach", [FAR, 16])
def test_an_allocation_tells_its_overload_truly_and_is_usually_the_best(reach):
    ratios = []
    for seed in range(40):
        travel, limits = tight(seed)
        travel[travel.argmin(axis=0), range(8)] = travel.min(axis=0).clip(max=reach)
        slot, overload = limits.assign(CENTERS, travel, reach, must_serve=True)
        loads = np.array([limits.load[slot == center].sum() for center in CENTERS])
        assert (slot >= 0).all() and (travel[slot, range(8)] <= reach).all()
        assert overload == pytest.approx(np.maximum(loads - limits.capacity, 0).sum(), abs=1e-9)
        costs = np.where(travel <= reach, travel * limits.weight, np.inf)
        best = best_assignment(costs, limits.load, limits.capacity)
        if best < np.inf:
            ratios.append(np.inf if overload else costs[slot, range(8)].sum() / best)
    assert len(ratios) >= 30 and np.isclose(ratios, 1).mean() >= 0.8


def test_with_capacity_to_spare_each_place_goes_to_its_nearest_center():
    travel, limits = tight(0)
    ample = Capacities(np.full(3, limits.load.sum()), limits.load, limits.weight)
    slot, overload = ample.assign(CENTERS, travel, FAR, must_serve=True)
    assert slot.tolist() == travel.argmin(axis=0).tolist() and overload == 0


def test_an_exact_fit_survives_rounding():
    limits = Capacities(np.array([0.3]), np.array([0.1, 0.2]), np.ones(2))
    assert limits.assign(np.array([0]), np.ones((1, 2)), FAR, must_serve=True)[1] == 0


def test_a_place_out_of_reach_is_unserved_and_takes_no_capacity():
    limits = Capacities(np.array([9.0, 1.0, 1.0]), np.ones(3), np.ones(3))
    travel = np.array([[1.0, 2.0, 50.0], [4.0, 3.0, np.inf]])
    slot, overload = limits.assign(np.array([1, 2]), travel, 10, must_serve=True)
    assert slot.tolist() == [0, 1, -1] and overload == 0


@pytest.mark.parametrize("seed", range(12))
def test_too_little_capacity_is_an_overload_or_leaves_the_least_weight_unserved(seed):
    travel, _ = tight(seed)
    weight = np.random.default_rng(seed).permutation(8) + 1.0
    short = Capacities(np.array([2.0, 1.0, 2.0]), np.ones(8), weight)
    assert short.assign(CENTERS, travel, FAR, must_serve=True)[1] == pytest.approx(3)
    slot, overload = short.assign(CENTERS, travel, FAR, must_serve=False)
    assert overload == 0 and np.bincount(slot + 1).tolist() == [3, 2, 1, 2]
    assert sorted(weight[slot < 0]) == [1, 2, 3]


@pytest.mark.parametrize("seed", range(20))
def test_the_bound_is_the_lagrangian_and_nears_the_linear_program(seed):
    travel, limits = tight(seed)
    load = limits.load
    costs = travel * limits.weight
    (multipliers,), (bound,) = relax_capacities(costs[None], load, limits.capacity[None])
    paid = sum(min(costs[c, t] + multipliers[c] * load[t] for c in CENTERS) for t in range(8))
    assert (multipliers >= 0).all()
    assert bound == pytest.approx(paid - multipliers @ limits.capacity)
    limit = split_assignment(costs, load, limits.capacity)
    assert 0.95 * limit <= bound <= limit * (1 + 1e-9)


def test_each_plan_of_a_batch_gets_a_true_bound_and_a_warm_start_loses_nothing():
    rng = np.random.default_rng(1)
    costs = rng.uniform(1, 20, (5, 7))
    load = rng.integers(1, 9, 7).astype(float)
    capacity = np.ceil(load.sum() * rng.uniform(0.36, 0.5, 5))
    plans = np.array(list(itertools.combinations(range(5), 3)))
    multipliers, cold = relax_capacities(costs[plans], load, capacity[plans])
    _, warm = relax_capacities(costs[plans], load, capacity[plans], multipliers)
    best = np.array([best_assignment(costs[plan], load, capacity[plan]) for plan in plans])
    assert (cold <= warm).all() and (warm <= best + 1e-9).all()
    assert (cold > costs[plans].min(axis=1).sum(axis=1)).any()
