"""Where capacity is short, the most demand is served, and then the travel is least."""

import itertools

import numpy as np
import pytest

from paretositing import core
from paretositing.core.capacity.allocation.subsets import best_by_subsets
from paretositing.core.capacity.instance import assignment_instance
from paretositing.core.capacity.meter import Meter
from support.capacities import outcomes, tight_case
from support.oracles import distances, true_front

UNSERVED = core.Beyond.LEAVE_UNSERVED


def test_the_subsets_give_the_best_of_all_allocations():
    feasible = 0
    for seed in range(80):
        rng, rows = np.random.default_rng(seed), 1 + seed % 4
        costs = np.where(rng.random((rows, 6)) < 0.1, np.inf, rng.random((rows, 6)))
        load = rng.integers(0, 9, 6).astype(float)
        capacity = rng.uniform(0.9, 1.6, rows) * load.sum() / rows
        least = rng.choice([0, 0.6], rows) * capacity
        slots = np.array(list(itertools.product(range(rows), repeat=6)))
        used = (slots[:, None] == np.arange(rows)[:, None]) @ load
        fits = ((least <= used) & (used <= capacity)).all(axis=1)
        totals = np.where(fits, costs[slots, np.arange(6)].sum(axis=1), np.inf)
        slot = best_by_subsets(assignment_instance(costs.copy(), load, capacity, least), Meter())
        found = np.inf if slot is None else totals[(slots == slot).all(axis=1)][0]
        assert found == pytest.approx(totals.min()) and (slot is None) == (found == np.inf)
        feasible += slot is not None
    assert 30 <= feasible < 80


def by_loads(travel, people, room):
    """The most served and then the least travel, from a table over the centers' whole loads."""
    table = np.full([room + 1] * len(travel), np.inf)
    table.flat[0] = 0
    for trips, count in zip(travel.T, people):
        before = table.copy()
        for axis, trip in enumerate(trips):
            fuller = np.moveaxis(table, axis, 0)[count:]
            np.minimum(fuller, np.moveaxis(before, axis, 0)[:-count] + trip * count, out=fuller)
    served = np.indices(table.shape).sum(axis=0)
    most = served[table < np.inf].max()
    return most, table[served == most].min()


@pytest.mark.parametrize("share", [0.8, 1.03])
@pytest.mark.parametrize("count", [12, 16])
def test_a_small_problem_is_solved_and_proved(count, share):
    rng = np.random.default_rng(count)
    points, people = rng.random((count, 2)), rng.integers(5, 16, count)
    travel, room = distances(points[:6], points), int(share * people.sum() / 3)
    rules = {"capacity": room, "existing": [0], "max_centers": 3, "beyond": UNSERVED}
    front = core.solve(core.facility_location(core.cost_matrix(travel), weight=people, **rules))
    each = [by_loads(travel[[0, *x]], people, room) for x in itertools.combinations(range(1, 6), 2)]
    most, least = min(each, key=lambda pair: (-pair[0], pair[1]))
    (plan,) = front
    assert people[plan.assignment >= 0].sum() == most
    assert plan.values["travel"] == pytest.approx(least) and front.complete


@pytest.mark.parametrize("seed", range(40))
def test_no_plan_that_serves_the_most_is_passed_over(seed):
    case = tight_case(seed, m=5)
    case.capacity, case.sizes = case.capacity * (0.6, 1, 1.5)[seed % 3], None
    table = outcomes(case, serve_all=False)
    most = np.isclose(table["covered"], table["covered"].min(), rtol=1e-10, atol=0)
    truth = true_front(np.unique(np.c_[table["n_centers"], table["travel"]][most], axis=0))
    front = core.solve(case.problem(["n_centers", "travel"], beyond=UNSERVED))
    found = sorted(tuple(plan.values.values()) for plan in front)
    assert np.array(found) == pytest.approx(np.array(sorted(truth)))
