import itertools

import numpy as np
import pytest

from paretositing.core.capacity.allocation.refilling import refilled
from paretositing.core.capacity.instance import assignment_instance
from paretositing.core.capacity.meter import Meter

PLACES = 10


def short_of_room(seed, centers, min_load=0):
    rng = np.random.default_rng(seed)
    load = rng.integers(0, 30, PLACES) + rng.random(PLACES) * (seed % 2)
    costs = np.vstack([rng.uniform(1, 9, (centers, PLACES)) * load, 1e4 * load])
    costs[0, rng.integers(PLACES)] = np.inf
    capacity = np.append(np.full(centers, load.sum() * 0.7 // centers), 2 * load.sum())
    return assignment_instance(costs, load, capacity, np.append([min_load] * centers, 0))


@pytest.mark.parametrize("seed", range(12))
def test_one_center_takes_the_best_of_all_subsets(seed):
    instance, rows = short_of_room(seed, 1), np.arange(2)
    every = (instance.solution(rows, np.array(s)) for s in itertools.product(rows, repeat=PLACES))
    best = min(each.total for each in every if not each.violation)
    found = instance.solution(rows, refilled(instance, np.ones(PLACES, int), Meter()))
    assert not found.violation and found.total == pytest.approx(best, rel=1e-12)


@pytest.mark.parametrize("seed", range(12))
def test_several_centers_keep_their_limits_and_lose_nothing(seed):
    instance, rows = short_of_room(seed, 3, min_load=5), np.arange(4)
    rng = np.random.default_rng(seed)
    starts = (instance.solution(rows, rng.choice(4, PLACES)) for _ in range(2000))
    start = next(each for each in starts if not each.violation)
    found = instance.solution(rows, refilled(instance, start.slot, Meter()))
    assert not found.violation and found.total <= start.total
