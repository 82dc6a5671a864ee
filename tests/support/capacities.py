"""Seeded problems with capacities, and their answers by enumeration and by HiGHS."""

import itertools
from dataclasses import dataclass, field

import numpy as np
import pytest
import scipy.optimize

from paretositing import core
from support.oracles import all_plans, true_front


@dataclass
class Case:
    travel: np.ndarray
    weight: np.ndarray
    load: np.ndarray
    capacity: np.ndarray
    opening: np.ndarray
    min_load: float = 0.0
    sizes: np.ndarray = None
    radius: float = np.inf
    limits: dict = field(default_factory=dict)

    def problem(self, objectives, **more):
        rules = {"radius": self.radius, "beyond": core.Beyond.FORBID, **self.limits, **more}
        return core.facility_location(
            core.cost_matrix(self.travel),
            objectives,
            weight=self.weight,
            open_cost=self.opening,
            capacity=self.capacity,
            load=self.load,
            min_load=self.min_load,
            sizes=self.sizes,
            **rules,
        )

    @property
    def existing(self):
        return self.limits.get("existing", ())


def tight_case(seed, n=5, m=6, most=3):
    """By the seed: whole or real numbers from 1e-3 to 1e9, ties, zeros, pairs out of reach,
    existing centers that may close, least loads and sizes."""
    rng = np.random.default_rng(seed)
    chance = rng.random(8)
    whole = chance[0] < 0.5
    travel, load = rng.uniform(0, 12, (n, m)), rng.uniform(0.4, 9, m)
    weight, opening = rng.uniform(0.3, 5, m), rng.uniform(0, 30, n)
    capacity = load.sum() / most * rng.uniform(0.9, 1.7, n)
    scale = 1 if whole else 10.0 ** rng.integers(-3, 10)
    arrays = [travel, weight * scale, load, capacity, opening * scale]
    case = Case(*(each.round() if whole else each for each in arrays), limits={"max_centers": most})
    if chance[1] < 0.3:
        case.radius = 10
    if chance[2] < 0.4:
        case.limits["existing"] = (1,) if chance[2] < 0.25 else (1, 3)
        case.limits["max_closed"] = int(chance[3] < 0.5)
    if chance[4] < 0.35:
        case.min_load = float(np.floor(0.7 * load.sum() / most))
    if chance[5] < 0.3:
        rooms = np.ceil(load.sum() / most * np.array([1.5, 0.8]))
        case.sizes = np.c_[rooms, np.array([25, 10]) * scale]
    return case


def outcomes(case, serve_all=True):
    """Every feasible plan with every allocation, as a table of each figure."""
    n, m = case.travel.shape
    low, high = case.limits.get("min_centers", 1), case.limits["max_centers"]
    tables = []
    for plan in all_plans(range(n), low, high):
        if len(set(case.existing) - set(plan)) > case.limits.get("max_closed", 0):
            continue
        choices = np.array(list(itertools.product([*plan, *[-1] * (not serve_all)], repeat=m)))
        served = choices >= 0
        trips = np.where(served, case.travel[choices, np.arange(m)], 0)
        fits = (trips <= case.radius).all(axis=1)
        opening = np.zeros(len(choices))
        for center in plan:
            used = (choices == center) @ case.load
            if center not in case.existing:
                fits &= used >= case.min_load
                opening += case.opening[center]
            if center in case.existing or case.sizes is None:
                fits &= used <= case.capacity[center] + 1e-9
            else:
                opening += np.where(
                    used[:, None] <= case.sizes[:, 0], case.sizes[:, 1], np.inf
                ).min(1)
        travel = trips @ case.weight
        figures = [0 * travel + len(plan), opening, travel, opening + travel, trips.max(axis=1)]
        tables.append(np.array([*figures, -(served @ case.weight)]).T[fits & (opening < np.inf)])
    names = "n_centers", "open_cost", "travel", "total_cost", "max_travel", "covered"
    return dict(zip(names, np.vstack(tables).T))


def front_by_enumeration(case, objectives):
    table = outcomes(case)
    return true_front(np.unique(np.c_[tuple(table[name] for name in objectives)], axis=0))


def check_plan(case, problem, plan, serve_all=True):
    """A plan keeps every limit, and has the values of its own allocation."""
    center = plan.assignment
    served = center >= 0
    trips = case.travel[center, np.arange(len(center))] * served
    assert set(center[served]) <= set(plan.centers) and len(set(plan.centers)) == len(plan.centers)
    assert (served.all() or not serve_all) and trips.max() <= case.radius
    opening = 0
    for each in plan.centers:
        used = case.load[center == each].sum()
        if each in case.existing or case.sizes is None:
            assert used <= case.capacity[each] + 1e-9
        else:
            opening += case.sizes[case.sizes[:, 0] >= used, 1].min()
        if each not in case.existing:
            assert used >= case.min_load
            opening += case.opening[each]
    travel = trips @ case.weight
    figures = {"open_cost": opening, "travel": travel, "total_cost": opening + travel}
    service = problem.service_of(plan.centers, center)
    assert not service.violation[0]
    for objective in problem.objectives:
        value = pytest.approx(plan.values[objective.name], rel=1e-11)
        assert objective.evaluate(service)[0] == value
        assert figures.get(objective.name, value.expected) == value


def by_highs(case, count=None, priced=True):
    """The least total cost, or travel, with `count` centers or any; infinite if none fits."""
    if not hasattr(scipy.optimize, "milp"):
        pytest.skip("This scipy has no HiGHS.")
    n, m = case.travel.shape
    limit = scipy.optimize.LinearConstraint
    used = np.kron(np.eye(n), case.load)
    rules = [
        limit(np.c_[np.tile(np.eye(m), n), np.zeros((m, n))], 1, 1),
        limit(np.c_[used, -np.diag(case.capacity)], -np.inf, 0),
        limit(np.c_[used, -case.min_load * np.eye(n)], 0, np.inf),
        limit(np.c_[np.eye(n * m), -np.repeat(np.eye(n), m, axis=0)], -np.inf, 0),
        limit(np.r_[np.zeros(n * m), np.ones(n)], count or 1, count or n),
    ]
    result = scipy.optimize.milp(
        np.r_[(case.travel * case.weight).ravel(), case.opening * priced],
        constraints=rules,
        integrality=np.ones(n * m + n),
        bounds=scipy.optimize.Bounds(0, np.r_[case.travel.ravel() <= case.radius, np.ones(n)]),
        options={"mip_rel_gap": 0},
    )
    return np.inf if result.fun is None else result.fun


def town(seed, n, m, centers, spare=1.06):
    """Candidates and places in a square, where so many centers have little to spare."""
    rng = np.random.default_rng(seed)
    sites, places = rng.random((n, 2)), rng.random((m, 2))
    travel = 10 * np.linalg.norm(sites[:, None] - places, axis=2)
    load = rng.integers(1, 30, m).astype(float)
    capacity = np.ceil(load.sum() * spare / centers * rng.uniform(0.97, 1.03, n))
    return Case(travel, load, load, capacity, rng.uniform(100, 300, n).round())
