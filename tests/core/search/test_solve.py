"""Kept and closing centers, starts, thinning and regret, on every path of the search."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from paretositing import core
from paretositing.core import problem as problem_module
from paretositing.core.models.callshops import market
from paretositing.core.search.large import coarse
from support.instances import Instance, same_front
from support.oracles import distances

PATHS = {
    "enumeration": core.Settings(archive=999),
    "automatic": core.Settings(archive=999, exact=False, generations=40, population=30),
    "published": core.Settings(archive=200, automatic=False, generations=40, mutation=0.2),
}
RULES = [
    {"kept": (1, 6)},
    {"kept": (4,), "existing": (2,), "allowed": np.arange(9) != 4},
    {"existing": (0, 3, 5), "max_closed": 1},
    {
        "existing": (0, 3, 5, 7),
        "max_closed": 2,
        "max_centers": 3,
        "closing_saves": np.arange(9) * 9.0,
    },
    {"existing": (0, 3, 5), "kept": (3, 8), "max_closed": 1, "closing_saves": np.full(9, 70.0)},
    {"existing": (1, 2), "max_closed": 5, "allowed": np.arange(9) > 1},
    {"existing": (1, 2, 6), "max_closed": 1, "beyond": 2, "radius": 6},
]
MIXES = [
    ["travel", "n_centers"],
    ["travel", "open_cost"],
    ["total_cost"],
    ["covered", "open_cost"],
    ["max_travel", "n_centers"],
]


@pytest.mark.parametrize("rules", range(len(RULES)))
@pytest.mark.parametrize("path", PATHS)
def test_kept_and_closing_centers_equal_enumeration(path, rules):
    instance = Instance(rules, **RULES[rules])
    for names in MIXES[rules % 2 :: 2] if path == "published" else MIXES:
        every = instance.all_costs(names)
        front = core.solve(instance.problem(names), settings=PATHS[path])
        instance.check(front, names, every)
        assert same_front(front, every)


@pytest.mark.parametrize("rules", range(len(RULES) - 1))
def test_a_search_cut_short_keeps_the_rules_and_true_gaps(rules):
    instance = Instance(10 + rules, **RULES[rules])
    for names in MIXES:
        every = instance.all_costs(names)
        for looks in (0, 7, 30):
            count = itertools.count()
            stop = lambda count=count, looks=looks: next(count) >= looks  # noqa: E731
            front = core.solve(instance.problem(names), settings=PATHS["automatic"], stop=stop)
            instance.check(front, names, every)


@pytest.mark.parametrize("rules", range(len(RULES) - 1))
def test_call_shops_with_kept_and_closing_centers_are_exact(rules):
    rng = np.random.default_rng(rules)
    instance = Instance(rules, **RULES[rules])
    cells = core.Cells(rng.uniform(500, 9000, 9), rent=rng.uniform(0, 3000, 9))
    shops = market(cells, core.ShopRules())
    existing = instance.limits.get("existing", ())
    saves = instance.limits.get("closing_saves", np.zeros(9))
    truth = [
        (
            sum(shops.invest[c] for c in plan if c not in existing)
            - sum(saves[c] for c in existing if c not in plan),
            -shops.profit[list(plan)].sum(),
        )
        for plan in instance.plans()
    ]
    travel = core.straight_line(instance.xy, instance.xy)
    front = core.solve(core.call_shops(cells, travel, min_centers=1, **instance.limits))
    assert front.exact and all(instance.allows(plan.centers) for plan in front)
    assert same_front(replace(front, objectives=front.objectives[:2]), truth)


@pytest.fixture
def large(monkeypatch):
    """An instance that goes coarse to fine."""
    monkeypatch.setattr(problem_module, "DENSE_PAIRS", 10)
    tuning = replace(coarse.TUNING, groups_per_center=1, fewest_groups=6, candidates_per_group=1)
    monkeypatch.setattr(coarse, "TUNING", tuning)

    def make(names, rules, **more):
        instance = Instance(3, m=40, **rules)
        places = np.random.default_rng(5).random((40, 2)) * 10
        instance.d = distances(instance.xy, places)
        travel = core.straight_line(instance.xy, places)
        return instance, replace(instance.problem(names, **more), travel=travel)

    return make


@pytest.mark.parametrize("rules", RULES[:-1])
def test_coarse_to_fine_keeps_the_rules_and_the_starts(large, rules):
    names = ["total_cost", "n_centers"]
    instance, problem = large(names, rules)
    every = instance.all_costs(names)
    instance.check(core.solve(problem, stop=lambda: True), names, every)
    front = core.solve(problem, settings=PATHS["automatic"])
    instance.check(front, names, every)
    assert min(plan.values["total_cost"] for plan in front) <= 1.1 * every[:, 0].min()
    assert same_front(
        core.solve(problem, settings=PATHS["automatic"], start=instance.plans()), every
    )


def test_only_existing_centers_are_added_and_exactly_adds_none():
    names = ["n_centers", "open_cost", "travel", "total_cost", "imbalance", "gini"]
    instance = Instance(0, **RULES[4])
    problem = instance.problem(names)
    for given, whole in (([], [0, 3, 5]), ([7], [0, 3, 5, 7])):
        assert list(problem.evaluate(given).values()) == pytest.approx(instance.costs(whole, names))
    for plan in ([2], [5, 1], range(9)):
        values = list(problem.evaluate_exactly(plan).values())
        assert values == pytest.approx(instance.costs(sorted(plan), names))
        assert set(problem.service_of(plan).allocation().center) <= set(plan)
    assert problem.evaluate_exactly([])["open_cost"] == -210
    assert (problem.service_of([]).allocation().center == -1).all()


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        ({"kept": [9]}, "kept center is not"),
        ({"max_closed": -1}, "MAX_CLOSED"),
        ({"kept": range(5)}, "5 centers are kept"),
        ({"existing": range(7), "max_closed": 2}, "5 centers are kept"),
        ({"closing_saves": [1, 2]}, "closing_saves needs"),
    ],
)
def test_rules_that_cannot_hold_are_refused(wrong, message):
    with pytest.raises(core.InputError, match=message):
        Instance(0, **wrong).problem(["travel"])


@pytest.mark.parametrize("path", PATHS)
def test_the_front_is_no_worse_than_a_start_and_starts_are_repaired(path):
    names = ["travel", "open_cost", "gini"]
    instance = Instance(1, **RULES[4])
    problem = instance.problem(names)
    good = instance.plans()[::5]
    broken = [[], [1], range(9), [1, 2, 4, 6]]
    settings = replace(PATHS[path], archive=len(good) + len(broken))
    for stop in (lambda: True, lambda: False):
        front = core.solve(problem, settings=settings, stop=stop, start=[*broken, *good])
        instance.check(front, names, instance.all_costs(names))
        found = np.array([instance.costs(plan.centers, names) for plan in front])
        for plan in good:
            assert (found <= np.array(instance.costs(plan, names)) + 1e-9).all(axis=1).any()
    with pytest.raises(core.InputError, match="no candidates: 9"):
        core.solve(problem, start=[[9]])


def test_thinning_keeps_the_spared_and_the_best_of_each_size():
    names = ["open_cost", "gini", "travel"]
    problem = Instance(2, max_centers=5).problem(names)
    whole = core.solve(problem, settings=core.Settings(archive=999)).plans
    assert len(whole) > 20
    seen = []
    front = core.solve(
        problem, settings=core.Settings(archive=9), spare=lambda plans: seen.extend(plans) or [5, 6]
    )
    assert tuple(seen) == whole and len(front) == 9 and {5, 6} <= set(map(whole.index, front))
    for size in {len(plan.centers) for plan in whole}:
        of_size = [plan for plan in whole if len(plan.centers) == size]
        assert min(of_size, key=lambda plan: plan.values["travel"]) in front.plans
    many = core.solve(problem, settings=core.Settings(archive=2), spare=lambda plans: range(7))
    assert many.plans == whole[:7]


def regrets(instance, weights):
    """The least travel (scenarios, sizes), and each plan's regret."""
    travel = {plan: weights @ instance.d[list(plan)].min(axis=0) for plan in instance.plans()}
    least = np.full((len(weights), instance.limits["max_centers"] + 1), np.inf)
    for plan, totals in travel.items():
        least[:, len(plan)] = np.minimum(least[:, len(plan)], totals)
    return least, {p: 100 * (t / least[:, len(p)] - 1).max() for p, t in travel.items()}


@pytest.mark.parametrize("rules", [{}, RULES[1], RULES[3]])
@pytest.mark.parametrize("path", PATHS)
def test_regret_equals_enumeration_and_its_benchmarks_come_back(path, rules):
    instance = Instance(4, **rules)
    scenarios = np.random.default_rng(0).random((2, 14)) ** 4
    least, regret = regrets(instance, np.vstack([instance.w, scenarios]))
    names = ["regret", "travel"]
    front = core.solve(instance.problem(names, scenarios=scenarios), settings=PATHS[path])
    assert np.allclose(front.benchmarks, least)
    assert same_front(front, [(r, *instance.costs(p, ["travel"])) for p, r in regret.items()])
    stored = instance.problem(names, scenarios=scenarios, benchmarks=front.benchmarks.tolist())
    assert all(stored.evaluate_exactly(plan.centers) == plan.values for plan in front)
    for plan, value in regret.items():
        assert stored.evaluate_exactly(plan)["regret"] == pytest.approx(value, abs=1e-7)
    assert stored.evaluate_exactly(range(9))["regret"] == np.inf
    narrow = instance.problem(names, scenarios=scenarios, benchmarks=2 * least[:, :3])
    assert np.allclose(core.solve(narrow).benchmarks, np.c_[2 * least[:, :3], least[:, 3:]])


def test_regret_is_finite_and_not_negative_when_stopped_or_coarse(large):
    scenarios = np.random.default_rng(0).random((2, 40)) ** 4
    instance, problem = large(["regret", "n_centers"], {}, scenarios=scenarios)
    weights = np.vstack([instance.w, scenarios])
    for stop in (lambda: True, lambda: False):
        front = core.solve(problem, stop=stop, settings=PATHS["automatic"])
        for plan in front:
            travel = weights @ instance.d[list(plan.centers)].min(axis=0)
            regret = 100 * (travel / front.benchmarks[:, len(plan.centers)] - 1).max()
            assert 0 <= plan.values["regret"] == pytest.approx(regret, abs=1e-7)
    with pytest.raises(core.InputError, match="needs benchmarks"):
        problem.evaluate([0])
    with pytest.raises(core.InputError, match="SCENARIO_FIELDS"):
        instance.problem(["regret"])
