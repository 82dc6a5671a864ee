import numpy as np
import pytest

from paretositing.core.search.local import swap
from paretositing.core.search.median import MedianProblem
from paretositing.core.stop import never
from support.oracles import median_total, random_median


def best_swap(arrays, plan):
    closed = set(range(len(arrays[0]))) - set(plan)
    swapped = ({*plan, entering} - {leaving} for leaving in plan for entering in closed)
    return min(median_total(*arrays, each) for each in swapped)


def on_a_line(positions):
    costs = np.abs(np.subtract.outer(positions, positions)).astype(float)
    return MedianProblem(costs, np.zeros(len(costs)), costs.max(axis=0))


@pytest.mark.parametrize("block", [60, 200_000])
@pytest.mark.parametrize("seed", range(24))
def test_a_descent_ends_where_no_swap_helps(seed, block, monkeypatch):
    monkeypatch.setattr(swap, "_BLOCK", block)
    arrays = random_median(seed, n=20, m=30)
    search = swap.SwapSearch(MedianProblem(*arrays), never)
    for size in (1, 3, 8):
        start = np.arange(size)
        plan = search.descend(start).tolist()
        total = median_total(*arrays, plan)
        assert len(set(plan)) == size and start.tolist() == list(range(size))
        assert total <= median_total(*arrays, start)
        assert total <= best_swap(arrays, plan) * (1 + 1e-6)  # swaps are ranked in single precision


@pytest.mark.parametrize("seed", range(1, 12, 2))
def test_jitter_counts_as_opening_cost(seed):
    costs, opening, fallback = random_median(seed)
    jitter = np.random.default_rng(seed).integers(0, 30, len(costs))
    search = swap.SwapSearch(MedianProblem(costs, opening, fallback), never)
    plan = search.descend(np.arange(3), jitter).tolist()
    jittered = costs, opening + jitter, fallback
    assert median_total(*jittered, plan) <= best_swap(jittered, plan)


def test_a_descent_that_must_stop_returns_its_start():
    median = on_a_line([0, 1, 2])
    assert swap.SwapSearch(median, lambda: True).descend(np.array([0])).tolist() == [0]
    assert swap.SwapSearch(median, never).descend(np.array([0])).tolist() == [1]


@pytest.mark.parametrize("seed", range(12))
def test_resizing_drops_the_least_useful_center_and_adds_new_ones(seed):
    arrays = random_median(seed)
    median = MedianProblem(*arrays)
    rng = np.random.default_rng(seed)
    plan = {1, 4, 6, 9}
    smaller = swap.resized(median, np.array(sorted(plan)), 3, rng)
    least = min(median_total(*arrays, plan - {row}) for row in plan)
    assert set(smaller) < plan and median_total(*arrays, smaller) == pytest.approx(least)
    for size in (5, 10):
        larger = swap.resized(median, np.array(sorted(plan)), size, rng)
        assert plan < set(larger) and len(set(larger)) == len(larger) == size


def test_recombining_takes_the_better_center_of_each_town():
    median = on_a_line([0, 1, 2, 100, 101, 102])
    assert swap.recombined(median, np.array([1, 3]), np.array([0, 4])).tolist() == [1, 4]


def test_recombining_moves_a_center_to_the_town_that_gains_more():
    median = on_a_line([0, 1, 2, 100, 110, 120, 500, 501, 502])
    child = swap.recombined(median, np.array([0, 2, 4, 7]), np.array([1, 3, 5, 6]))
    assert child.tolist() == [1, 3, 5, 7]


@pytest.mark.parametrize("seed", range(24))
def test_a_child_has_its_parents_centers_and_is_no_worse_than_the_first(seed):
    rng = np.random.default_rng(seed)
    median = on_a_line(rng.integers(0, 500, 40))
    arrays = median.costs, median.opening, median.fallback
    own, other = (rng.choice(40, 10, replace=False) for _ in range(2))
    child = swap.recombined(median, own, other)
    assert len(set(child)) == 10 and set(own) & set(other) <= set(child) <= {*own, *other}
    assert median_total(*arrays, child) <= median_total(*arrays, own)
