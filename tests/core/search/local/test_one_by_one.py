"""The objectives without a relaxation, against enumeration and against a literal greedy."""

from dataclasses import replace

import numpy as np
import pytest

from paretositing import core
from paretositing.core import problem as problems
from paretositing.core.search.large import coarse
from paretositing.core.search.local import one_by_one, spacing
from paretositing.core.search.run import Run
from paretositing.core.stop import never, silent
from support.instances import Instance, same_front

NAMES = ["share", "gini", "imbalance", "backup", "spacing"]
RULES = [{}, {"existing": (0, 3, 5), "max_closed": 1, "kept": (8,)}, {"beyond": 1, "holes": 0.2}]


def by_own_moves(problem):
    run = Run(problem, core.Settings(), 1, never, silent)
    run.submit([problem.free[: problem.max_new]])
    spacing.spread_out(run, 1)
    one_by_one.descend_each(run, 1)
    return run.elite.members


@pytest.mark.parametrize("rules", range(len(RULES)))
@pytest.mark.parametrize("name", NAMES)
def test_the_moves_alone_reach_the_optimum(name, rules):
    instance = Instance(rules, n=12, m=20, min_centers=4, whole=rules == 1, **RULES[rules])
    found = by_own_moves(instance.problem([name]))
    assert found.costs[0] == pytest.approx(instance.all_costs([name]).min())


@pytest.mark.parametrize("rules", range(2))
def test_travel_against_spacing_equals_enumeration(rules):
    names = ["travel", "spacing"]
    instance = Instance(rules, n=14, m=20, min_centers=3, max_centers=5, **RULES[rules])
    front = core.solve(instance.problem(names), settings=core.Settings(exact=False, generations=1))
    assert same_front(front, instance.all_costs(names))


@pytest.mark.parametrize("seed", range(3))
def test_travel_of_the_served_alone_is_searched_at_every_size(seed):
    instance = Instance(seed, n=14, m=25, max_centers=6, existing=(0,), beyond=1)
    names = ["n_centers", "travel"]
    problem = instance.problem(names)
    found, every = by_own_moves(problem).costs, instance.all_costs(names)
    assert found[:, 1].min() == pytest.approx(every[:, 1].min())
    assert all(travel <= every[every[:, 0] == size, 1].min() + 1e-9 for size, travel in found)


@pytest.mark.parametrize("size", [20, 50])
@pytest.mark.parametrize("name", NAMES)
def test_on_the_full_data_many_centers_beat_the_greedy(name, size, monkeypatch):
    monkeypatch.setattr(problems, "DENSE_PAIRS", 1_000)
    monkeypatch.setattr(coarse, "TUNING", coarse.CoarseningTuning(2, 80, candidates_per_group=1))
    monkeypatch.setattr(one_by_one, "TUNING", replace(one_by_one.TUNING, descent_pairs=2_000_000))
    rng = np.random.default_rng(0)
    xy = rng.random((160, 2)) * 20
    problem = core.facility_location(
        core.straight_line(xy, xy),
        [name],
        weight=rng.uniform(1, 9, 160),
        radius=2.5,
        competitors=np.arange(160) < 5,
        min_centers=size,
        max_centers=size,
    )
    sign = problem.objectives[0].sign
    plan = []
    while len(plan) < size:
        others = sorted(set(range(160)) - set(plan))
        plan.append(min(others, key=lambda each: sign * problem.evaluate([*plan, each])[name]))
    found = core.solve(problem, settings=core.Settings(generations=10)).plans[0]
    assert sign * found.values[name] <= sign * problem.evaluate(plan)[name]


@pytest.mark.parametrize("name", NAMES)
def test_a_stop_before_the_first_plan_still_gives_one(name):
    problem = Instance(0, n=12, m=20, min_centers=4).problem([name])
    assert core.solve(problem, settings=core.Settings(exact=False), stop=lambda: True).plans
