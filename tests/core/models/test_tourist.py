import itertools

import numpy as np
import pytest

from paretositing import core
from paretositing.core.pareto import nondominated
from support.oracles import all_plans, distances, found_front, rounded, tourist_costs, true_front


def instance(seed, n, radius=50, beyond=0, existing=(), **limits):
    rng = np.random.default_rng(seed)
    xy = rng.random((n, 2)) * [90, 170]
    relevance, preference = rng.uniform(1, 10, (2, n))
    weight, activity = rng.choice([0.3, 0.5, 0.8], n), rng.uniform(5, 60, n)
    land = rng.uniform(10, 250, n)
    problem = core.tourist_centers(
        core.Sites(relevance, preference, weight, activity),
        core.straight_line(xy, xy),
        core.TouristCosts(land_price=land, activity_rate=2),
        radius=radius,
        decay=0.5,
        beyond=beyond,
        existing=existing,
        **limits,
    )
    value = weight * relevance + (1 - weight) * preference
    data = distances(xy, xy), 500 * land + 110_000, value, activity
    return problem, (*data, 0.25, 2, radius, 0.5, beyond, existing)


@pytest.mark.parametrize("exact", [True, False])
@pytest.mark.parametrize("existing", [(), (2, 7)])
@pytest.mark.parametrize("beyond", [0, 1, 2])
def test_front_equals_enumeration(beyond, existing, exact):
    problem, data = instance(beyond, 12, 55, beyond, existing, min_centers=2, max_centers=5)
    front = core.solve(problem, settings=core.Settings(archive=900, exact=exact))
    points = [tourist_costs(plan, *data) for plan in all_plans(range(12), 2, 5, existing)]
    assert found_front(front) == true_front(p for p in points if p)
    assert front.exact == exact


def every_cost(d, install, value, activity):
    """The true front of 52 sites and up to 5 centers, from all 2.9 million plans."""
    front = np.empty((0, 4))
    for size in range(1, 6):
        plans = np.array(list(itertools.combinations(range(52), size)), dtype=np.int8)
        for part in np.array_split(plans, len(plans) // 5000 + 1):
            near = d[part].min(axis=1)
            km = near.sum(axis=1)
            worth = ((near <= 50) * (1 - near / 100)) @ value
            costs = np.c_[install[part].sum(axis=1), km / 4, activity.sum() + 2 * km, -worth]
            for point in front[:: len(front) // 20 + 1]:
                costs = costs[(costs < point).any(axis=1)]
            front = np.vstack([front, costs])
            front = front[nondominated(front)]
    return true_front(front)


def test_search_finds_98_percent_of_the_true_front_of_52_sites():
    problem, data = instance(52, 52, max_centers=5)
    truth = every_cost(*data[:4])
    assert all(len(set(column)) > 20 for column in zip(*truth))
    for seed in (1, 2):
        front = core.solve(problem, seed=seed, settings=core.Settings(archive=1000, exact=False))
        assert len(found_front(front) & truth) >= 0.98 * len(truth)
        assert found_front(front) == {rounded(tourist_costs(p.centers, *data)) for p in front}


@pytest.mark.parametrize("automatic", [True, False])
def test_a_seed_repeats_and_another_differs(automatic):
    problem, _ = instance(3, 120, existing=(5,))
    settings = core.Settings(automatic=automatic, generations=10, archive=30)
    first, again, other = (core.solve(problem, seed=s, settings=settings) for s in (4, 4, 5))
    assert first.plans == again.plans != other.plans
    assert len(true_front(found_front(first))) == len(first) <= 30
    assert all(5 in plan.centers and len(set(plan.centers)) <= 7 for plan in first)


def test_a_stopped_search_returns_plans_and_claims_nothing():
    problem, _ = instance(3, 20, max_centers=3)
    front = core.solve(problem, stop=lambda: True)
    assert len(front) and not front.exact
    assert all(plan.gap_pct != 0 for plan in front)


def test_constant_objectives_are_named():
    xy = np.random.default_rng(0).random((9, 2))
    front = core.solve(core.tourist_centers(core.Sites(), core.straight_line(xy, xy)))
    assert front.constant == ("activity", "valuation")
    assert [len(plan.centers) for plan in front] == [1, 2, 3, 4, 5, 6, 7]
    assert len(front.balanced([1, 0, 0, 0]).centers) == 1
    assert len(front.balanced([0, 1, 0, 0]).centers) == 7


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        ({"min_centers": 5, "max_centers": 4}, "MIN_CENTERS"),
        ({"existing": (0, 1, 2), "max_centers": 2}, "3 existing centers"),
        ({"min_centers": 13, "max_centers": 20}, "only 12 candidates"),
        ({"beyond": 2, "radius": 1, "max_centers": 2}, "leaves out"),
        ({"beyond": 2, "radius": 1, "allowed": np.arange(12) > 0}, "these places: 0. Raise"),
    ],
)
def test_impossible_requests_name_their_cause(limits, message):
    with pytest.raises(core.InputError, match=message):
        core.solve(instance(0, 12, **limits)[0])


def test_the_published_solutions_do_not_dominate_each_other():
    # Table 2 of Almeida Delgado and Romero Aguirre; valuation, the last column, is maximized.
    table = np.array(TABLE.split(), dtype=float).reshape(25, 4)
    assert len(nondominated(table * [1, 1, 1, -1])) == 25
    assert len(nondominated(table[:, :3])) < 25


TABLE = """
210000 477.17 51187.10 392.30 213000 396.58 42881.26 407.80 231000 267.25 29109.54 426.89
277000 258.90 27923.41 427.67 340000 233.04 25915.57 434.15 341000 198.83 20702.39 434.98
387000 195.67 20281.78 435.32 410000 191.53 19437.31 436.49 450000 174.61 18729.54 441.02
454000 171.42 17591.99 440.65 461000 166.65 16884.18 441.26 470000 169.67 16634.85 440.33
481000 162.89 16927.77 440.72 497000 161.87 17066.58 442.72 507000 157.01 15642.47 442.63
520000 164.20 17043.20 442.86 530000 159.34 15619.09 442.77 539000 163.93 15577.70 441.62
552000 156.22 16724.37 441.61 560000 149.58 15862.51 445.02 565000 145.41 15037.73 444.68
571000 141.79 14032.91 445.23 590000 138.77 14987.49 446.61 594000 135.80 13857.43 446.17
601000 131.03 13149.61 446.79
"""
