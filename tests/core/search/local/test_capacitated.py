import numpy as np
import pytest

from paretositing import core
from paretositing.core.search.local.capacitated import fit_capacities
from paretositing.core.search.run import Run
from paretositing.core.search.terms import terms_of
from paretositing.core.stop import never, silent
from support.oracles import all_plans, best_assignment


def searched(problem, starts=None, stop=never):
    """By number of centers, the last objective of the feasible plans that this search finds."""
    run = Run(problem, core.Settings(), 1, stop, silent)
    fit_capacities(run, [(terms_of(problem)[-1], 1.0)], starts or {}, effort=0.2)
    found = run.elite.members
    return {int(costs[0]): costs[-1] for costs in found.costs[found.violation == 0]}


@pytest.mark.parametrize("seed", range(12))
def test_the_best_plan_of_each_size_equals_trying_every_plan_and_assignment(seed):
    rng = np.random.default_rng(seed)
    travel = rng.uniform(1, 20, (8, 7))
    load = rng.integers(1, 9, 7)
    weight = rng.uniform(1, 5, 7)
    capacity = np.ceil(load.sum() * rng.uniform(0.35, 0.65, 8))
    opening = rng.uniform(0, 15, 8) * (seed % 2)
    existing = (5,) if seed % 3 == 0 else ()
    radius = 17 if seed % 4 == 0 else np.inf
    costs = np.where(travel <= radius, travel * weight, np.inf)
    best = {}
    for plan in map(list, all_plans(range(8), 1, 3, existing)):
        total = best_assignment(costs[plan], load, capacity[plan])
        total += sum(opening[c] for c in plan if c not in existing)
        if total < min(best.values(), default=np.inf):
            best[len(plan)] = total
    problem = core.facility_location(
        core.cost_matrix(travel),
        ["n_centers", "total_cost"],
        weight=weight,
        open_cost=opening,
        load=load,
        capacity=capacity,
        radius=radius,
        beyond=core.Beyond.FORBID,
        existing=existing,
        max_centers=3,
    )
    assert best and searched(problem) == pytest.approx(best)


def two_towns():
    """Of 40 candidates on a line, only 3 and 30 can hold a town's load."""
    line = np.c_[np.arange(40), np.zeros(40)]
    places = line[[0, 1, 2, 37, 38, 39]]
    capacity = np.where(np.isin(np.arange(40), [3, 30]), 3, 1)
    return core.facility_location(
        core.straight_line(line, places), capacity=capacity, max_centers=2
    )


def test_it_leaves_the_best_plan_without_capacities_for_the_only_one_that_fits():
    assert searched(two_towns(), {2: np.array([1, 38])}) == {2: (3 + 2 + 1) + (7 + 8 + 9)}


def test_it_allocates_nothing_once_it_must_stop():
    assert searched(two_towns(), {2: np.array([3, 30])}, stop=lambda: True) == {}
