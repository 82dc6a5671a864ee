import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from paretositing import core
from paretositing.core.search.capacitated import screening, search, sweep
from support.capacities import (
    by_highs,
    check_plan,
    front_by_enumeration,
    outcomes,
    tight_case,
    town,
)
from support.oracles import beats, found_front, rounded

#: A long run of the seeded tests sets this to 100 or so.
REPEATS = int(os.environ.get("PARETOSITING_REPEATS", "1"))
MIXES = [
    ["n_centers", "travel"],
    ["total_cost"],
    ["open_cost", "travel"],
    ["open_cost"],
    ["max_travel"],
    ["n_centers", "max_travel"],
    ["n_centers"],
]


@pytest.fixture
def hasty(monkeypatch):
    short = {
        "base_work": 1e7,
        "first_branching": 0,
        "last_branching": 0,
        "shaking": 0,
        "steps": 100,
    }
    monkeypatch.setattr(sweep, "TUNING", replace(sweep.TUNING, **short))
    monkeypatch.setattr(search, "TUNING", replace(search.TUNING, filling_work=2e7))


def solved(case, objectives, true, **settings):
    try:
        problem = case.problem(objectives)
        front = core.solve(problem, settings=core.Settings(**settings))
    except core.InputError:
        assert not true
        return None
    for plan in front:
        check_plan(case, problem, plan)
    return front


@pytest.mark.parametrize("seed", range(56 * REPEATS))
def test_a_small_front_is_that_of_trying_every_plan_size_and_allocation(seed):
    case, objectives = tight_case(seed), MIXES[seed % len(MIXES)]
    true = front_by_enumeration(case, objectives)
    if front := solved(case, objectives, true):
        assert found_front(front) == true and front.exact and front.complete


@pytest.mark.parametrize("seed", sorted({*range(28 * REPEATS), 194}))
def test_without_enumeration_no_gap_is_too_small_and_a_proof_closes_them(seed, monkeypatch):
    monkeypatch.setattr(screening, "TUNING", replace(screening.TUNING, few_plans=0))
    case, objectives = tight_case(100_000 + seed), MIXES[seed % len(MIXES)]
    true = front_by_enumeration(case, objectives)
    prove = seed % 2 == 0
    front = solved(case, objectives, true, prove=prove)
    for plan in front or ():
        own = rounded(plan.values[name] for name in objectives)
        best = min((rival[-1] for rival in true if beats(rival, own)), default=None)
        if best is not None and plan.gap_pct is not None:
            assert plan.gap_pct > 0 and own[-1] - best <= own[-1] * (plan.gap_pct / 100 + 1e-9)
    if front and (front.complete or (prove and objectives != ["open_cost", "travel"])):
        assert found_front(front) == true and front.complete


@pytest.mark.parametrize("seed", range(4 * REPEATS))
def test_a_tight_town_is_proved_at_the_optimum_of_highs(seed):
    case = town(seed, 9, 30, 4)
    case.min_load = seed % 2 * 0.8 * case.load.sum() / 4
    counted = {"min_centers": 4, "max_centers": 4} if seed % 4 < 2 else {"max_centers": 9}
    problem = case.problem(["total_cost"], **counted)
    (plan,) = core.solve(problem, settings=core.Settings(prove=True))
    check_plan(case, problem, plan)
    assert plan.values["total_cost"] == pytest.approx(by_highs(case, counted.get("min_centers")))
    assert plan.gap_pct == 0


@pytest.mark.parametrize("seed", range(12 * REPEATS))
@pytest.mark.parametrize("objective", ["travel", "covered"])
def test_where_capacity_is_short_the_most_demand_is_served(seed, objective):
    case = tight_case(seed, n=4, most=3)
    case.limits["max_centers"] = 2
    case.min_load, case.radius = 0, 10
    table = outcomes(case, serve_all=False)
    most = np.isclose(table["covered"], table["covered"].min(), rtol=1e-12, atol=0)
    problem = case.problem([objective], beyond=core.Beyond.LEAVE_UNSERVED)
    (plan,) = core.solve(problem)
    check_plan(case, problem, plan, serve_all=False)
    assert case.weight[plan.assignment >= 0].sum() == pytest.approx(-table["covered"].min())
    assert plan.values[objective] == pytest.approx(abs(table[objective][most].min()))


def test_a_larger_town_that_is_short_fills_its_largest_centers(hasty):
    case = town(0, 7, 70, 6)
    case.capacity[[2, 5]] *= 1.3
    problem = case.problem(["n_centers", "travel"], beyond=1, max_centers=3)
    (plan,) = core.solve(problem)
    check_plan(case, problem, plan, serve_all=False)
    assert core.prove_plan(problem, plan) == (plan, None)
    assert case.load[plan.assignment >= 0].sum() >= np.floor(np.sort(case.capacity)[-3:]).sum() - 1


def test_the_problem_allocates_a_plan_as_the_front_does_and_a_seed_repeats(hasty):
    case = town(1, 9, 66, 5, spare=1.05)
    problem = case.problem(["travel"], max_centers=5)
    settings = core.Settings(runs=2)
    (plan,) = core.solve(problem, settings=settings)
    assert problem.allocate(plan.centers).center.tolist() == plan.assignment.tolist()
    assert problem.evaluate(plan.centers) == plan.values
    with ThreadPoolExecutor(2) as threads:
        (again,) = core.solve(problem, settings=settings, executor=threads)
    assert again == plan and again.assignment.tolist() == plan.assignment.tolist()
    (resumed,) = core.solve(problem, start=[plan], stop=lambda: True)
    assert resumed.values == plan.values


@pytest.mark.parametrize("looks", [0, 3, 30, 300])
def test_a_stop_at_any_moment_leaves_plans_that_fit(looks):
    case = town(2, 40, 120, 6, spare=1.2)
    problem = case.problem(["n_centers", "travel"], max_centers=8)
    asked = iter(range(10**9))
    for plan in core.solve(problem, stop=lambda: next(asked) >= looks):
        check_plan(case, problem, plan)


@pytest.mark.parametrize("automatic", [True, False])
def test_an_objective_that_is_no_sum_still_gets_plans_that_fit(automatic):
    case = town(3, 6, 9, 3, spare=1.3)
    case.sizes = np.c_[case.capacity[0] * np.array([0.7, 1.2]), [50, 90]]
    problem = case.problem(["open_cost", "gini"], max_centers=3)
    front = core.solve(problem, settings=core.Settings(automatic, population=20, generations=5))
    assert not front.exact
    for plan in front:
        check_plan(case, problem, plan)


def test_one_plan_is_proved_or_bettered():
    case = town(4, 8, 20, 3, spare=1.2)
    problem = case.problem(["travel"], min_centers=3, max_centers=3)
    plan, better = core.prove_plan(problem, [0, 1, 2])
    best = by_highs(case, 3, priced=False)
    check_plan(case, problem, better)
    assert better.values["travel"] == pytest.approx(best) and better.gap_pct == 0
    assert plan.gap_pct == pytest.approx(100 * (1 - best / plan.values["travel"]))


def test_a_kept_center_takes_the_size_that_its_load_needs():
    case = town(5, 6, 10, 2)
    case.sizes = np.c_[case.load.sum() * np.array([0.3, 0.6, 1]), [10, 20, 50]]
    problem = case.problem(["open_cost", "travel"], max_centers=3, kept=[2])
    offered = []
    front = core.solve(problem, spare=lambda plans: offered.extend(plans) or [])
    for plan in [*front, *offered]:
        check_plan(case, problem, plan)
        assert 2 in plan.centers


def test_tourist_centers_and_exchanges_keep_their_capacities():
    points = np.array([[0, 0], [1, 0], [2, 0], [3, 0], [10, 0], [11, 0]])
    travel = core.straight_line(points, points)
    front = core.solve(core.tourist_centers(core.Sites(), travel, max_centers=2, capacity=3))
    assert [plan.assignment.tolist() for plan in front] == [[1, 1, 1, 4, 4, 4]]
    lines = np.array([[10, 20]] * 5 + [[30, 5]])
    front = core.solve(core.exchanges(lines, travel, capacity=60))
    peak = lines.max(axis=1)
    assert all(np.bincount(plan.assignment, peak).max() <= 60 for plan in front)
    assert {len(plan.centers) for plan in front} == {3}


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"capacity": 5, "load": [1, 1, 6, 1]}, "these ids: 2. Use a finer grid"),
        ({"sizes": [[2, 1]], "load": 2, "max_centers": 3}, "shortfall of 2"),
        ({"capacity": 3, "min_load": 4}, r"MIN_LOAD \(4\) is above the largest capacity \(3\)"),
        ({"min_load": 3, "min_centers": 2}, "need a load of 6 to reach MIN_LOAD"),
        ({"min_load": 3, "capacity": 3}, "between MIN_LOAD and the capacities"),
        ({"sizes": [[0, 1]]}, "Each row of SIZES"),
        ({"sizes": [1, 2, 3]}, "Each row of SIZES"),
        ({"capacity": np.nan}, "capacity must be"),
    ],
)
def test_what_cannot_work_is_named(more, message):
    travel = core.cost_matrix(np.arange(12.0).reshape(3, 4))
    with pytest.raises(core.InputError, match=message):
        core.solve(core.facility_location(travel, **more))


def test_a_poor_allocation_of_the_best_centers_is_not_proved():
    problem = core.facility_location(core.cost_matrix([[1, 5], [5, 1]]), ["travel"], capacity=1)
    poor = core.Plan((0, 1), {"travel": 10}, assignment=np.array([1, 0]))
    plan, better = core.prove_plan(problem, poor)
    assert (plan.values, plan.gap_pct) == ({"travel": 10}, pytest.approx(80))
    assert (better.values, better.assignment.tolist()) == ({"travel": 2}, [0, 1])
