from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest

from paretositing import core
from support.oracles import all_plans, found_front, true_front


def instance(seed, n, **limits):
    rng = np.random.default_rng(seed)
    xy, land = rng.random((n, 2)) * 20, rng.uniform(50, 900, n)
    lines = (rng.uniform(100, 3000, (n, 3)) * rng.random((n, 1))).cumsum(axis=1)
    costs = core.ExchangeCosts(land_price=land, drop_length=0.5)
    problem = core.exchanges(
        lines, core.manhattan(xy, xy), costs, years=[2026, 2028, 2031], **limits
    )

    def literal(plan):
        k, new = len(plan), [c for c in plan if c not in limits.get("existing", ())]
        d = [min(abs(xy[c] - spot).sum() for c in plan) for spot in xy]
        fixed = sum(600 * land[c] + 480_000 for c in new) + 30_000 * k * (k - 1) / 2
        a, b, c = (
            fixed + sum(q * (60 * (km + 0.5) + 100) for q, km in zip(each, d)) for each in lines.T
        )
        return a, b, c, a + (b - a) / 1.1**2 + (c - b) / 1.1**5

    return problem, literal


@pytest.mark.parametrize("exact", [True, False])
@pytest.mark.parametrize("existing", [(), (0, 5)])
@pytest.mark.parametrize("seed", range(3))
def test_the_front_and_the_profile_equal_enumeration(seed, existing, exact):
    problem, literal = instance(seed, 11, max_centers=6, existing=existing)
    costs = {plan: literal(plan) for plan in all_plans(range(11), 1, 6, existing)}
    front = core.solve(problem, settings=core.Settings(exact=exact))
    assert found_front(front) == true_front(costs.values())
    best = {k: min(c[3] for plan, c in costs.items() if len(plan) == k) for k in {*map(len, costs)}}
    assert front.profile == pytest.approx(best)


def test_the_first_population_splits_demand_and_beats_chance():
    problem, _ = instance(1, 300, max_centers=8)
    rng = np.random.default_rng(0)
    split = [problem.evaluate(problem.first_plan(problem, 8, rng))["present"] for _ in range(20)]
    chance = [problem.evaluate(rng.choice(300, 8, replace=False))["present"] for _ in range(20)]
    assert len(set(split)) > 10 and np.mean(split) < 0.95 * np.mean(chance)


def test_runs_are_merged_by_dominance_wherever_they_run():
    problem, _ = instance(2, 60)
    one, three = (core.Settings(False, generations=5, runs=runs) for runs in (1, 3))
    singles = [found_front(core.solve(problem, seed=seed, settings=one)) for seed in (4, 5, 6)]
    joint = core.solve(problem, seed=4, settings=three)
    assert found_front(joint) == true_front(set().union(*singles))
    with ProcessPoolExecutor(2) as pool:
        stop = core.after_seconds(600)
        assert (
            core.solve(problem, seed=4, settings=three, stop=stop, executor=pool).plans
            == joint.plans
        )
