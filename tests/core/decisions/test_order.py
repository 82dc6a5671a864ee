from itertools import permutations, product

import numpy as np
import pytest

from paretositing import core
from paretositing.core.decisions.horizons import best_schedule
from paretositing.core.decisions.order import OrderTuning, best_order
from paretositing.core.models.exchanges import shares_of_present
from support.instances import Instance

NAMES = "travel", "max_travel", "covered", "total_cost", "share", "gini", "imbalance", "backup"


def total(instance, name, standing, stages):
    built, result = list(standing), 0
    for stage in stages:
        built += stage
        result += instance.costs(sorted(built), [name])[0]
    return result


def cut(order, sizes):
    return [list(each) for each in np.split(order, np.cumsum(sizes)[:-1])]


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(("standing", "sizes"), [([], [1] * 5), ([2], [2, 1, 2]), ([0, 8], [4, 1])])
def test_no_permutation_is_better(name, standing, sizes):
    instance = Instance(len(name) + len(sizes), max_centers=9, existing=standing)
    problem, new = instance.problem([name]), [1, 3, 4, 6, 7]
    order = best_order(problem, problem.objectives[0], standing, new, sizes)
    best = min(total(instance, name, standing, cut(each, sizes)) for each in permutations(new))
    assert order.exact and [len(stage) for stage in order.stages] == sizes
    assert sorted(center for stage in order.stages for center in stage) == new
    assert total(instance, name, standing, order.stages) == pytest.approx(best)


def test_the_best_single_site_need_not_come_first():
    """The middle is the best alone, but either pair with it is far worse than the two ends."""
    points = [[0, 0], [5, 0], [10, 0]]
    travel = core.straight_line(points, points)
    problem = core.facility_location(travel, ["travel"], weight=[10, 1, 10.5])
    assert core.solve(core.Problem(travel, problem.objectives, 1, 1)).plans[0].centers == (1,)
    order = best_order(problem, problem.objectives[0], [], [0, 1, 2], [1, 1, 1])
    assert order.stages == ((2,), (0,), (1,))


def test_leaving_places_out_is_not_taken_for_short_trips():
    costs = [[0, np.inf, np.inf], [9, 9, 9], [np.inf, 0, 0]]
    problem = core.facility_location(core.cost_matrix(costs), ["travel"])
    assert best_order(problem, problem.objectives[0], [], [0, 1, 2], [1, 1, 1]).stages[0] == (1,)


@pytest.mark.parametrize("seed", range(4))
def test_beyond_the_exact_size_the_order_is_near_the_best_and_unproved(seed):
    instance = Instance(seed, n=13, m=60, max_centers=13)
    problem, new, sizes = instance.problem(["travel"]), list(range(13)), [1, 2, 1, 3, 1, 1, 2, 2]
    arguments = problem, problem.objectives[0], [], new, sizes
    best = best_order(*arguments)
    good = best_order(*arguments, tuning=OrderTuning(exact_centers=4, window=4))
    assert not good.exact and sorted(sum(good.stages, ())) == new
    found, least = (total(instance, "travel", [], each.stages) for each in (good, best))
    assert least <= found * (1 + 1e-12) <= least * 1.02


@pytest.mark.parametrize("standing", [[], [5]])
@pytest.mark.parametrize("seed", range(3))
def test_no_timing_of_exchanges_has_a_lower_present_value(seed, standing):
    rng = np.random.default_rng(seed)
    points, years, new = rng.random((12, 2)) * 30, [2030, 2034, 2040], [0, 1, 2, 3, 4]
    lines = (rng.random((12, 3)) ** 2).cumsum(axis=1) * [500, 1500, 3000]
    problem = core.exchanges(lines, core.manhattan(points, points), years=years, existing=standing)

    def present(horizons):
        plans = [[c for c, own in zip(new, horizons) if own <= h] + standing for h in range(3)]
        if not plans[0]:
            return np.inf
        costs = [problem.evaluate(plan)[f"cost_{h + 1}"] for h, plan in enumerate(plans)]
        return costs[0] + (costs[1] - costs[0]) / 1.1**4 + (costs[2] - costs[1]) / 1.1**10

    arguments = problem, shares_of_present(3, years, 0.1), standing, new
    found, least = best_schedule(*arguments), min(map(present, product(range(3), repeat=5)))
    assert found.exact and len(set(found.horizons)) > 1
    assert found.present == pytest.approx(present(found.horizons)) == pytest.approx(least)
    rough = best_schedule(*arguments, tuning=OrderTuning(exact_centers=2, window=3))
    assert not rough.exact and rough.present == pytest.approx(present(rough.horizons))
    assert rough.present < least * 1.02
