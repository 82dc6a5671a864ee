"""No bound may ever be wrong: proofs of seeded problems against enumeration.

PARETOSITING_SEEDS=5000 makes a long run of it.
"""

import itertools
import os

import numpy as np
import pytest

from paretositing import core
from paretositing.core.search.proof import enumeration, stages
from paretositing.core.search.run import plan_work
from support.instances import Instance

SEEDS = range(int(os.environ.get("PARETOSITING_SEEDS", "40")))
SUMS = ["n_centers", "open_cost", "travel", "max_travel", "covered", "total_cost", "attendance"]
BOUNDED = ["travel", "covered", "total_cost", "attendance", "max_travel"]

#: So poor a search that the proof has to find the plans; and the usual one, without enumeration.
POOR = core.Settings(automatic=False, population=4, generations=1, archive=999, prove=True)
USUAL = core.Settings(exact=False, population=10, generations=10, archive=6, prove=True)


def drawn(seed):
    """By the seed there are ties, zeros, unreachable pairs, existing, kept and closable centers,
    and costs from 1e-3 to 1e12, at times within one problem."""
    rng = np.random.default_rng([seed, 1])
    n = int(rng.integers(6, 13))
    order = rng.permutation(n).tolist()
    existing = order[: rng.choice([0, 0, 1, 3])]
    most = int(rng.integers(4, 7))
    limits = {
        "existing": existing,
        "kept": order[2 : 2 + rng.choice([0, 0, 1])],
        "max_closed": int(rng.integers(3)) if existing else 0,
        "min_centers": int(rng.choice([1, 1, 2, 4])),
        "max_centers": most,
        "beyond": int(rng.choice([0, 0, 0, 1, 2])),
    }
    holes = rng.choice([0, 0, 0.3])
    instance = Instance(seed, n, int(rng.integers(3, 20)), holes, rng.random() < 0.4, **limits)
    length, weight = 10.0 ** rng.choice([-3, 0, 0, 3, 6], 2)
    instance.d = instance.d * length
    instance.limits["radius"] = length * (7 if limits["beyond"] == 2 else 3)
    instance.w = instance.w * weight * (rng.random(len(instance.w)) > rng.choice([0, 0.4]))
    instance.opening = instance.opening * length * weight * (rng.random(n) > rng.choice([0, 0.3]))
    if rng.random() < 0.2:
        instance.w[0] = 10.0 ** rng.choice([-3, 12])
        instance.opening[order[-1]] = 10.0 ** rng.choice([-3, 12])
    if rng.random() < 0.2:
        instance.d[order[-1]] = instance.d[order[-2]]
    if rng.random() < 0.5:
        instance.limits["closing_saves"] = instance.opening[::-1].copy()
    names = rng.permutation(SUMS)[: rng.choice([1, 2, 2, 3, 4])].tolist()
    return instance, names + ["gini"] * (rng.random() < 0.05), rng


def solved(instance, names, every, **options):
    """None if the search, as it may when it is poor or cut short, finds no feasible plan."""
    try:
        return core.solve(instance.problem(names), **options)
    except core.InputError:
        assert instance.problem(names).constrained
        assert not len(every) or options["settings"] is POOR or "stop" in options
        return None


def slack(instance, names, costs):
    """Rounding: a share of each cost, and of the savings that cancel in it."""
    saves = instance.limits.get("closing_saves", np.zeros(99))[instance.limits["existing"]].sum()
    return 1e-13 * (np.abs(costs) + saves * np.isin(names, ["open_cost", "total_cost"]))


def check_gap(instance, names, every, plan):
    assert instance.allows(plan.centers)
    own = np.array(instance.costs(plan.centers, names), float)
    if plan.gap_pct is None:
        return
    best = every[(every <= own).all(axis=1)].min(axis=0)
    larger = np.maximum(np.abs(own), np.abs(best))
    gains = own - best - 1000 * slack(instance, names, larger) - 1e-11 * np.equal(names, "gini")
    if not plan.gap_pct:
        assert (gains <= 0).all()
    else:
        at = next(names.index(name) for name in BOUNDED if name in names)
        assert gains[at] <= abs(own[at]) * plan.gap_pct / 100


def check_front(instance, names, every, front):
    for plan in front:
        check_gap(instance, names, every, plan)
    if front.complete and front.found == len(front):
        found = np.array([instance.costs(plan.centers, names) for plan in front], float)
        found -= 1000 * slack(instance, names, found) + 1e-11 * np.equal(names, "gini")
        assert (found[:, None] <= every).all(axis=2).any(axis=0).all()


def after_looks(looks):
    count = itertools.count()
    return lambda: next(count) >= looks


@pytest.mark.parametrize("seed", SEEDS)
def test_proofs_equal_enumeration_and_are_true_whenever_stopped(seed):
    instance, names, rng = drawn(seed)
    every = instance.all_costs(names)
    for settings in (POOR, USUAL):
        if front := solved(instance, names, every, settings=settings, seed=seed):
            assert front.complete and front.exact
            check_front(instance, names, every, front)
    for looks in rng.integers(0, [10, 40, 150]):
        if front := solved(instance, names, every, settings=POOR, stop=after_looks(looks)):
            check_front(instance, names, every, front)


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_travel_is_proved_where_only_some_places_may_go_unserved(seed, monkeypatch):
    tuning = stages.StageTuning(enumeration_factor=0, small_sizes_factor=0)
    monkeypatch.setattr(stages, "TUNING", tuning)
    instance, names, rng = drawn(seed)
    instance.limits.update(beyond=1, existing=[0, 1], kept=[], max_closed=0)
    instance.d[0, 0] = instance.w[0] = instance.limits["radius"]
    others = [name for name in names if name not in ("travel", "max_travel", "gini")]
    names = ["travel", *others]
    every = instance.all_costs(names)
    for settings in (POOR, USUAL):
        front = solved(instance, names, every, settings=settings, seed=seed)
        assert front.complete
        check_front(instance, names, every, front)
    stop = after_looks(rng.integers(60))
    check_front(instance, names, every, solved(instance, names, every, settings=USUAL, stop=stop))


@pytest.mark.parametrize("seed", SEEDS[::4])
def test_without_a_relaxation_the_small_sizes_are_proved_by_trying_them(seed, monkeypatch):
    instance = drawn(seed)[0]
    instance.limits.update(min_centers=2)
    names = ["n_centers", ["gini", "spacing", "travel"][seed % 3]]
    instance.limits.update(beyond=int("travel" in names))
    problem = instance.problem(names)
    two_sizes = enumeration.plan_count(problem, [problem.min_new, problem.min_new + 1])
    factor = 1.01 * two_sizes * plan_work(problem) / enumeration.TUNING.most_work
    tuning = stages.StageTuning(enumeration_factor=0, small_sizes_factor=factor, unbounded_work=0)
    monkeypatch.setattr(stages, "TUNING", tuning)
    every = instance.all_costs(names)
    if front := solved(instance, names, every, settings=POOR, seed=seed):
        check_front(instance, names, every, front)
        small = problem.min_new + len(problem.fixed) + 1
        tried = [plan for plan in front if len(plan.centers) <= small]
        assert all(plan.gap_pct == pytest.approx(0, abs=1e-8) for plan in tried)


@pytest.mark.parametrize("seed", SEEDS[::3])
def test_one_plan_is_proved_or_bettered(seed):
    instance, names, rng = drawn(seed)
    every = instance.all_costs(names)
    feasible = [plan for plan in instance.plans() if instance.costs(plan, names) is not None]
    for index in rng.permutation(len(feasible))[:2]:
        plan, better = core.prove_plan(instance.problem(names), feasible[index])
        assert plan.centers == feasible[index]
        check_gap(instance, names, every, plan)
        assert plan.gap_pct == 0 or better is not None
        if better is not None:
            assert better.gap_pct == 0
            check_gap(instance, names, every, better)


@pytest.fixture
def larger():
    """Too many plans to try: 30 candidates, up to 8 centers."""
    instance = Instance(7, n=30, m=60, max_centers=8)
    return instance, instance.problem(["open_cost", "travel"])


def test_gaps_close_and_a_thinned_front_is_complete(larger):
    _, problem = larger
    told = []
    front = core.solve(problem, settings=core.Settings(prove=True, archive=10), status=told.append)
    assert front.complete and len(front) == 10 < front.found
    assert told[0].worst_gap_pct > 1 and told[-1] == core.ProofStatus(front.found, 10, 10, 0)
    assert max(plan.gap_pct for plan in core.solve(problem)) <= 1
    assert not core.solve(problem, settings=core.Settings(prove=True), stop=lambda: True).complete


def test_one_plan_of_a_larger_problem(larger):
    instance, problem = larger
    front = core.solve(problem, settings=core.Settings(prove=True, archive=999))
    best = front.plans[len(front) // 2]
    assert core.prove_plan(problem, best) == (best, None)
    plan, better = core.prove_plan(problem, range(5))
    within = [p for p in front if p.values["open_cost"] <= plan.values["open_cost"]]
    assert better == within[-1]
    assert plan.gap_pct == pytest.approx(
        100 - 100 * better.values["travel"] / plan.values["travel"]
    )
    for broken in (range(9), []):
        with pytest.raises(core.InputError, match="breaks a rule"):
            core.prove_plan(problem, broken)


@pytest.mark.parametrize("seed", range(3))
def test_the_tourist_and_exchange_models_are_proved(seed):
    rng = np.random.default_rng(seed)
    xy = rng.random((13, 2)) * 100
    travel = core.straight_line(xy, xy)
    sites = core.Sites(relevance=rng.uniform(0, 10, 13))
    tourist = core.TouristCosts(activity_rate=2, land_price=rng.uniform(10, 900, 13))
    exchange = core.ExchangeCosts(land_price=rng.uniform(10, 900, 13))
    lines = rng.uniform(0, 30, (13, 3)).cumsum(axis=1)
    for problem in (
        core.tourist_centers(sites, travel, tourist, max_centers=5, radius=30, decay=0.5),
        core.exchanges(lines, travel, exchange, years=[2030, 2033, 2040], existing=[0]),
    ):
        tried = core.solve(problem, settings=core.Settings(archive=999))
        proved = core.solve(problem, settings=POOR)
        assert tried.complete and proved.complete
        assert [plan.values for plan in proved] == [plan.values for plan in tried]


def test_plans_that_cover_every_site_get_narrow_gaps_unasked():
    rng = np.random.default_rng(2)
    xy = rng.random((52, 2)) * [120, 250]
    sites = core.Sites(relevance=rng.uniform(0, 10, 52))
    costs = core.TouristCosts(land_price=1.0 * rng.integers(20, 250, 52))
    problem = core.tourist_centers(
        sites, core.straight_line(xy, xy), costs, max_centers=7, radius=50
    )
    assert max(plan.gap_pct for plan in core.solve(problem)) <= 1
