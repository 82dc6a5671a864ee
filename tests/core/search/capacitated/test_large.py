from dataclasses import replace

import numpy as np
import pytest

from paretositing import core
from paretositing.core import problem as problems
from paretositing.core.capacity.allocation import task
from paretositing.core.search.capacitated import large, search, sweep, working
from paretositing.core.search.large import coarse
from support.capacities import Case, check_plan


@pytest.fixture(autouse=True)
def shrunk(monkeypatch):
    """Makes 500 places a large problem, and its search a short one."""
    for module in (problems, working):
        monkeypatch.setattr(module, "DENSE_PAIRS", 100_000)
    monkeypatch.setattr(coarse, "TUNING", coarse.CoarseningTuning(12, fewest_groups=60))
    monkeypatch.setattr(search, "TUNING", replace(search.TUNING, coarse_effort=0.05))
    monkeypatch.setattr(sweep, "TUNING", replace(sweep.TUNING, least_steps=40, sized_mixes=1))


def country(centers, objectives, shares=None, **more):
    rng = np.random.default_rng(4)
    xy = rng.normal(rng.uniform(0, 100, (9, 2))[rng.integers(9, size=500)], 7)
    load = rng.integers(1, 9, 500).astype(float)
    room = np.ceil(1.03 * load.sum() / centers)
    travel = core.straight_line(xy, xy)
    case = Case(travel.costs(np.arange(500)), load, load, np.full(500, room), np.zeros(500))
    case.sizes = shares and np.c_[room * np.array(shares), np.sqrt(shares)]
    case.radius = more.get("radius", np.inf)
    limits = {"capacity": room, "sizes": case.sizes, "max_centers": centers, **more}
    return case, core.facility_location(travel, objectives, weight=load, **limits)


@pytest.mark.parametrize(("centers", "more"), [(12, {}), (5, {"radius": 55, "beyond": 2})])
def test_capacities_hold_on_the_full_data_near_the_plan_of_the_full_search(centers, more):
    case, problem = country(centers, ["travel"], **more)
    assert problem.matrix is None
    (plan,) = core.solve(problem)
    check_plan(case, problem, plan)
    looks = iter(range(10**9))
    dense = replace(problem, travel=core.cost_matrix(case.travel))
    (full,) = core.solve(dense, stop=lambda: next(looks) > 700)
    assert plan.values["travel"] <= 1.02 * full.values["travel"]


def test_sizes_make_a_front_there_too():
    case, problem = country(4, ["open_cost", "travel"], shares=[0.5, 1, 2])
    front = core.solve(problem)
    assert len(front) >= 3
    for plan in front:
        check_plan(case, problem, plan)


@pytest.mark.parametrize("looks", [0, 10, 100, 400, 900, 1500])
def test_after_a_stop_a_heavy_problem_computes_no_travel_but_for_a_first_plan(looks, monkeypatch):
    heavy = replace(task.TUNING, heavy_pairs=1_000, block=1_000)
    monkeypatch.setattr(task, "TUNING", heavy)
    monkeypatch.setattr(large, "ALLOCATION", heavy)
    case, problem = country(12, ["n_centers", "travel"])
    asked, late, costs = [], [], problem.travel.costs

    def counted(centers, places=None):
        late.extend(centers if len(asked) > looks and places is None else ())
        return costs(centers, places)

    problem.travel.costs = counted
    front = core.solve(problem, stop=lambda: asked.append(1) or len(asked) > looks)
    assert len(late) <= 12
    for plan in front:
        check_plan(case, problem, plan)
