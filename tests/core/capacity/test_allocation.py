import numpy as np
import pytest

from paretositing import core
from support.capacities import Case, by_highs, town
from support.oracles import best_assignment


def allocated(case):
    """The travel with every candidate open; infinite if that breaks a limit."""
    everyone = range(len(case.travel))
    service = case.problem(["travel"], max_centers=len(everyone)).service_of(everyone)
    if service.violation[0]:
        return np.inf
    center = service.allocation().center
    used = np.bincount(center, case.load, len(everyone))
    assert (used <= case.capacity).all() and (used >= case.min_load).all()
    return case.travel[center, np.arange(len(center))] @ case.weight


@pytest.mark.parametrize("radius", [np.inf, 16])
def test_a_few_places_get_the_best_allocation_there_is(radius):
    feasible = 0
    for seed in range(60):
        rng = np.random.default_rng(seed)
        load = rng.integers(1, 9, 8).astype(float)
        capacity = np.ceil(1.02 * load.sum() * rng.dirichlet([8, 8, 8]))
        travel, weight = rng.uniform(1, 20, (3, 8)), rng.uniform(1, 5, 8)
        best = best_assignment(np.where(travel <= radius, travel * weight, np.inf), load, capacity)
        feasible += best < np.inf
        case = Case(travel, weight, load, capacity, np.zeros(3), radius=radius)
        assert allocated(case) == pytest.approx(best)
    assert feasible >= 30


@pytest.mark.parametrize("seed", range(8))
def test_some_dozens_get_that_of_highs(seed):
    case = town(seed, 4, (22, 40)[seed % 2], 4, spare=1.04)
    case.min_load = (seed % 4 > 1) * 0.93 * case.load.sum() / 4
    assert allocated(case) == pytest.approx(by_highs(case, 4, priced=False))


def test_hundreds_come_near_the_bound_of_splitting_places():
    from scipy.optimize import linprog

    case = town(0, 6, 300, 6, spare=1.03)
    once = np.tile(np.eye(300), 6), np.ones(300)
    costs = (case.travel * case.weight).ravel()
    split = linprog(costs, np.kron(np.eye(6), case.load), case.capacity, *once).fun
    assert split <= allocated(case) <= 1.004 * split


def line(**more):
    travel = core.cost_matrix([[1.0, 2.0, 50.0], [4.0, 3.0, np.inf]])
    return core.facility_location(travel, ["travel"], **more)


def test_an_exact_fit_survives_rounding():
    problem = line(capacity=0.3, min_load=0.3, load=[0.1, 0.2, 0])
    assert problem.service_of([0]).violation[0] == 0


def test_a_place_out_of_reach_is_unserved_and_takes_no_capacity():
    problem = line(capacity=1, radius=10, beyond=core.Beyond.LEAVE_UNSERVED)
    assert problem.allocate([0, 1]).center.tolist() == [0, 1, -1]


def test_an_existing_center_needs_no_least_load_and_a_new_one_draws_places():
    assert line(min_load=2, existing=[0]).allocate([1]).center.tolist() == [1, 1, 0]
    assert line(min_load=2, existing=[1]).allocate([0]).center.tolist() == [0, 0, 0]


def test_a_given_assignment_is_judged_as_it_is():
    problem = line(capacity=2)
    assert problem.service_of([0, 1], [1, 0, 0]).distance.tolist() == [[4, 2, 50]]
    assert problem.service_of([0, 1], [0, 0, 0]).violation[0] == pytest.approx(1)
    for wrong in ([0, 0], [0, 0, 2], [0, 0, 1]):
        with pytest.raises(core.InputError, match="open center within reach"):
            problem.service_of([0, 1], wrong)


def test_the_allocation_serves_the_objective_and_not_only_travel():
    travel = core.cost_matrix([[1.0, 4.0], [4.5, 6.0]])
    for objective, expected in (("travel", [0, 1]), ("covered", [1, 0]), ("max_travel", [1, 0])):
        problem = core.facility_location(travel, [objective], capacity=1, radius=5)
        assert problem.allocate([0, 1]).center.tolist() == expected


def test_of_equal_demand_served_the_least_travel_wins_however_many_places_that_is():
    travel = core.cost_matrix([[1.0, 5.0, 5.0, 2.0]])
    limits = {"weight": [2, 1, 1, 0], "capacity": 2, "beyond": core.Beyond.LEAVE_UNSERVED}
    problem = core.facility_location(travel, ["travel"], **limits)
    assert problem.allocate([0]).center.tolist() == [0, -1, -1, 0]
