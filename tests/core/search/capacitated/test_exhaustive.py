"""Proofs where the objectives want different allocations, against trying them all."""

import itertools
import os
from dataclasses import replace

import numpy as np
import pytest

from paretositing import core
from paretositing.core.capacity.allocation import limited
from paretositing.core.capacity.meter import Meter
from support.capacities import check_plan, tight_case
from support.oracles import all_plans, found_front, true_front

REPEATS = int(os.environ.get("PARETOSITING_REPEATS", "1"))
PROVE = core.Settings(prove=True)
NEAR = 5


@pytest.fixture(autouse=True)
def narrow(monkeypatch):
    """So that these few places need the search in depth too."""
    monkeypatch.setattr(limited, "TUNING", replace(limited.TUNING, beam_width=1, width=3))


def true_costs(case, costs, reach=np.inf, serve_all=True, serve_most=False):
    """`costs` makes columns of the new centers, their number, the trips (allocations, places), who
    is served, and the cost of the sizes. Each plan serves all it can, and someone."""
    n, m = case.travel.shape
    tables = []
    for plan in all_plans(range(n), 1, case.limits["max_centers"]):
        closed = set(case.existing) - set(plan)
        kept = set(case.limits.get("kept", ()))
        if len(closed) > case.limits.get("max_closed", 0) or kept - set(plan):
            continue
        choices = np.array(list(itertools.product([*plan, *[-1] * (not serve_all)], repeat=m)))
        served = choices >= 0
        trips = np.where(served, case.travel[choices, np.arange(m)], 0)
        fits, sized = (trips <= reach).all(axis=1), np.zeros(len(choices))
        new = [center for center in plan if center not in case.existing]
        for center in plan:
            used = (choices == center) @ case.load
            fits &= used >= case.min_load * (center in new)
            if center in new and case.sizes is not None:
                rooms, prices = case.sizes.T
                sized += np.where(used[:, None] <= rooms, prices, np.inf).min(axis=1)
            else:
                fits &= used <= case.capacity[center] + 1e-9
        fits &= sized < np.inf
        demand = served @ case.weight
        fits &= (demand > 0) & (demand >= demand[fits].max(initial=0) * (1 - 1e-12))
        columns = costs(new, len(plan), trips, served, sized)
        tables.append(np.array(np.broadcast_arrays(demand, *columns)).T[fits])
    table = np.vstack(tables)
    if serve_most:
        table = table[table[:, 0] >= table[:, 0].max(initial=0) * (1 - 1e-12)]
    return true_front(np.unique(table[:, 1:], axis=0))


def check(problem, true):
    try:
        front = core.solve(problem, settings=replace(PROVE, archive=1000))
    except core.InputError:
        assert not true
        return ()
    primary = len(problem.primary)
    assert {row[:primary] for row in found_front(front)} == set(true)
    assert front.complete and {plan.gap_pct for plan in front} == {0}
    for plan in front:
        service = problem.service_of(plan.centers, plan.assignment)
        assert not service.violation[0]
        for each in problem.objectives:
            assert each.evaluate(service)[0] == pytest.approx(plan.values[each.name], rel=1e-11)
    return front


def plain_case(seed):
    return replace(tight_case(seed), min_load=0, sizes=None, radius=np.inf)


@pytest.mark.parametrize("seed", range(24 * REPEATS))
def test_travel_against_coverage_or_worst_travel(seed):
    case = replace(tight_case(seed), radius=np.inf)
    if seed % 5 == 0:
        case.limits["kept"] = (0,)
    names = [
        ["travel", "covered"],
        ["open_cost", "travel", "covered"],
        ["total_cost", "max_travel"],
        ["n_centers", "covered", "max_travel"],
    ][seed % 4]

    def costs(new, count, trips, served, sized):
        opening, travel = case.opening[new].sum() + sized, trips @ case.weight
        figures = {"n_centers": count, "open_cost": opening, "travel": travel}
        figures.update(total_cost=opening + travel, max_travel=trips.max(axis=1))
        figures.update(covered=-((trips <= NEAR) @ case.weight))
        return [figures[name] for name in names]

    problem = case.problem(names, radius=NEAR, beyond=core.Beyond.SERVE)
    for plan in check(problem, true_costs(case, costs)):
        check_plan(case, problem, plan)


@pytest.mark.parametrize("seed", range(12 * REPEATS))
def test_tourist_centers(seed):
    case, beyond = plain_case(seed), core.Beyond(seed % 3)
    value, radius, decay = case.weight / case.weight.max() * 10, 9, seed % 2 / 2
    case.load = np.maximum(case.load, 1)
    case.weight = case.load
    problem = core.tourist_centers(
        core.Sites(value, value),
        core.cost_matrix(case.travel),
        core.TouristCosts(land_price=case.opening % 100, activity_rate=2),
        radius=radius,
        decay=decay,
        capacity=case.capacity,
        load=case.load,
        beyond=beyond,
        **case.limits,
    )

    def costs(new, count, trips, served, sized):
        worth = served * (trips <= radius) * (1 - decay * trips / radius)
        install, km = (500 * (case.opening[new] % 100) + 110_000).sum(), trips.sum(axis=1)
        return install, km / 4, 20 * served.sum(axis=1) + 2 * km, -worth @ value

    check(problem, true_costs(case, costs, radius if beyond else np.inf, beyond != 1))


@pytest.mark.parametrize("seed", range(8 * REPEATS))
def test_exchanges(seed):
    case = plain_case(seed)
    lines = case.load[:, None] * np.random.default_rng(seed).random((6, 3))
    lines[np.arange(6), np.arange(6) % 3] = case.load
    case.weight = np.ones(6)
    prices = core.ExchangeCosts(1, 0, case.opening % 9, 1, 0, 0, 0, 2)
    travel = core.cost_matrix(case.travel)
    problem = core.exchanges(lines, travel, prices, capacity=case.capacity, **case.limits)

    def costs(new, count, trips, served, sized):
        return (trips @ lines).T + (case.opening[new] % 9).sum() + count * (count - 1)

    check(problem, true_costs(case, costs))


@pytest.mark.parametrize("seed", range(12 * REPEATS))
def test_where_capacity_is_short(seed):
    case = replace(plain_case(seed), radius=10)
    case.weight = np.maximum(case.weight, 1e-3)
    case.limits["max_centers"] = 2
    other = ["covered", "max_travel"][seed % 2]

    def costs(new, count, trips, served, sized):
        last = -(served @ case.weight) if other == "covered" else trips.max(axis=1)
        return count, trips @ case.weight, last

    problem = case.problem(["n_centers", "travel", other], beyond=core.Beyond.LEAVE_UNSERVED)
    check(problem, true_costs(case, costs, 10, False, other != "covered"))


def test_the_same_centers_are_proved_in_two_allocations():
    travel = core.cost_matrix([[1, 4], [4, 6]])
    problem = core.facility_location(travel, ["travel", "covered"], capacity=1, radius=5)
    front = core.solve(problem, settings=PROVE)
    found = {tuple(plan.assignment): tuple(plan.values.values()) for plan in front}
    assert found == {(0, 1): (7, 1), (1, 0): (8, 2)}
    for plan in front:
        assert core.prove_plan(problem, plan) == (plan, None)


def test_a_plan_that_serves_nobody_is_on_no_front():
    rules = {"capacity": [1, 5], "weight": 3, "open_cost": [1, 9], "radius": 9, "beyond": 1}
    travel = core.cost_matrix([[1, 2], [3, 4]])
    front = core.solve(core.facility_location(travel, ["open_cost", "covered"], **rules))
    assert [plan.centers for plan in front] == [(1,)]
    with pytest.raises(core.InputError, match="No center has room"):
        core.solve(core.facility_location(travel, ["covered"], **{**rules, "capacity": 2}))


@pytest.mark.parametrize("looks", [30, 300, 1000])
def test_a_proof_that_is_stopped_claims_only_what_is_true(looks):
    case = plain_case(1)
    problem = case.problem(["travel", "covered"], radius=NEAR, beyond=core.Beyond.SERVE)
    true = found_front(core.solve(problem, settings=PROVE))
    asked = iter(range(10**9))
    front = core.solve(problem, settings=PROVE, stop=lambda: next(asked) >= looks)
    assert not front.complete or found_front(front) == true
    for plan in front:
        check_plan(case, problem, plan)


@pytest.mark.parametrize("seed", range(40 * REPEATS))
def test_limits_are_met_exactly_if_any_allocation_meets_them(seed):
    case, rng = tight_case(seed, n=3, m=7), np.random.default_rng(seed)
    costs = np.array([case.travel * case.weight, -1.0 * (case.travel < NEAR), case.travel**2])
    least, most = np.full(3, case.min_load), case.capacity * (1 + 1e-12)
    task = limited.LimitedAllocation(costs, case.load, least, most, Meter())
    slots = np.array(list(itertools.product(range(3), repeat=7)))
    used = (slots[:, None] == np.arange(3)[:, None]) @ case.load
    sums = costs[:, slots, np.arange(7)].sum(axis=2).T
    sums = sums[((used >= least) & (used <= most)).all(axis=1)]
    for row in [*sums[sums[:, 0].argsort()[:6]], np.full(3, np.inf)]:
        limits = row - rng.integers(2, size=3) * 1e-9 * np.minimum(np.abs(row), 1e300)
        found = task.sums(task.within(limits, np.ones((3, 7), dtype=bool)))
        assert bool(len(found)) == (sums <= limits).all(axis=1).any()
        assert (found <= limits + 1e-11 * np.abs(found)).all()
