import itertools

import numpy as np
import pytest

from paretositing import core
from paretositing.core.search.local import cover
from paretositing.core.search.run import Run
from paretositing.core.stop import never, silent
from support.oracles import all_plans, distances


def run_of(costs, objective, stop=never, **limits):
    problem = core.facility_location(core.cost_matrix(costs), [objective], **limits)
    return Run(problem, core.Settings(), 1, stop, silent)


def scattered(seed):
    rng = np.random.default_rng(seed)
    costs = distances(rng.random((11, 2)) * 10, rng.random((25, 2)) * 10)
    return costs.round() if seed % 2 else costs


def radius_of(costs, plan):
    return max(min(costs[c, t] for c in plan) for t in range(costs.shape[1]))


@pytest.mark.parametrize("seed", range(12))
def test_a_cover_is_found_at_the_least_size_and_none_below_it(seed):
    rng = np.random.default_rng(seed)
    covers = rng.random((13, 24)) < 0.25
    covers[rng.integers(13, size=24), np.arange(24)] = True
    least = next(len(p) for p in all_plans(range(13), 1, 13) if covers[list(p)].any(axis=0).all())
    run = run_of([[0]], "n_centers")
    found = cover.find_cover(run, covers, np.arange(least), 1000)
    assert len(set(found)) == least and covers[found].any(axis=0).all()
    assert cover.find_cover(run, covers, np.arange(least - 1), 1000) is None


def test_a_planted_cover_is_found_among_more_rows_than_the_shortlist():
    rng = np.random.default_rng(0)
    covers = rng.random((500, 120)) < 0.2
    covers[-4:] = rng.integers(4, size=120) == np.arange(4)[:, None]
    assert covers.sum(axis=0).min() > cover.TUNING.shortlist
    found = cover.find_cover(run_of([[0]], "n_centers"), covers, np.arange(4), 6000)
    assert sorted(found) == [496, 497, 498, 499]


@pytest.mark.parametrize("seed", range(12))
def test_the_fewest_centers_equal_enumeration(seed):
    costs = scattered(seed)
    existing = [(), (4,), (0, 7)][seed % 3]
    radius = costs.min(axis=0).max() + 0.5
    run = run_of(costs, "n_centers", radius=radius, beyond=2, existing=existing, max_centers=11)
    plans = [{*plan, *existing} for plan in cover.fewest_centers(run)]
    every = all_plans(range(11), 1, 11, existing)
    assert len(plans[-1]) == next(len(p) for p in every if radius_of(costs, p) <= radius)
    assert all(radius_of(costs, plan) <= radius for plan in plans)
    assert run.elite.members.costs.tolist() == [[len(plans[-1])]]


def test_a_cover_is_filled_up_to_the_least_size():
    run = run_of(np.ones((6, 3)), "n_centers", radius=1, beyond=2, min_centers=4)
    assert [len(set(plan)) for plan in cover.fewest_centers(run)] == [4]


def test_no_cover_is_claimed_where_none_exists():
    apart = 9 - 9 * np.eye(4)
    assert not cover.fewest_centers(run_of(apart, "n_centers", radius=1, beyond=2, max_centers=3))
    assert not cover.fewest_centers(run_of(apart[:3], "n_centers", radius=1, beyond=2))


@pytest.mark.parametrize("seed", range(12))
def test_the_least_radius_of_each_size_equals_enumeration(seed):
    costs = scattered(seed)
    existing = (3,) if seed % 3 == 0 else ()
    problem = core.facility_location(
        core.cost_matrix(costs), ["n_centers", "max_travel"], existing=existing, max_centers=4
    )
    found = cover.least_radius(Run(problem, core.Settings(), seed, never, silent), silent)
    sizes = range(1 + len(existing), 5)
    best = [min(radius_of(costs, p) for p in all_plans(range(11), k, k, existing)) for k in sizes]
    assert [radius_of(costs, {*plan, *existing}) for plan in found] == best
    assert [len({*plan, *existing}) for plan in found] == list(sizes)


def test_a_hopeless_search_ends_once_it_is_told_to_stop():
    asked = itertools.count(1)
    run = run_of([[0]], "n_centers", stop=lambda: next(asked) >= 3)
    assert cover.find_cover(run, np.eye(30, dtype=bool), np.arange(5), 6000) is None
    assert next(asked) == 4


@pytest.mark.parametrize("seed", range(4))
def test_the_weights_lead_out_of_local_optima_to_a_planted_cover(seed):
    covers = np.random.default_rng(seed).random((200, 200)) < 0.05
    covers[-20:] = np.arange(200) % 20 == np.arange(20)[:, None]
    found = cover.find_cover(run_of([[0]], "n_centers"), covers, np.arange(20), 6000)
    assert sorted(found) == list(range(180, 200))
