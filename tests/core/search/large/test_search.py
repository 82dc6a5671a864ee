import itertools

import numpy as np
import pytest

from paretositing import core
from paretositing.core import problem as problems
from paretositing.core.search.large import bound, coarse, passes, radius, search
from paretositing.core.search.local import cover
from support.oracles import found_front, true_front


@pytest.fixture
def shrunk(monkeypatch):
    """Makes 600 places a large problem, so that the full search can check the coarse one."""

    def shrink():
        monkeypatch.setattr(problems, "DENSE_PAIRS", 100_000)
        tuning = coarse.CoarseningTuning(fewest_groups=200, groups_per_center=10)
        monkeypatch.setattr(coarse, "TUNING", tuning)

    return shrink


def country(names, travel=core.straight_line, **more):
    rng = np.random.default_rng(4)
    xy = rng.normal(rng.uniform(0, 100, (9, 2))[rng.integers(9, size=600)], 7)
    weight, opening = rng.uniform(1, 9, 600), rng.uniform(500, 3000, 600)
    return core.facility_location(
        travel(xy, xy), names, weight=weight, open_cost=opening, max_centers=6, **more
    )


@pytest.mark.parametrize(
    ("name", "more", "tolerance"),
    [
        ("travel", {}, 0.005),
        ("travel", {"travel": core.manhattan, "existing": (3, 77)}, 0.005),
        ("travel", {"radius": 40, "beyond": 2, "min_centers": 5}, 0.01),
        ("total_cost", {}, 0.01),
        ("covered", {"radius": 12}, 0.04),
        ("max_travel", {}, 0.1),
    ],
)
def test_coarse_to_fine_ends_near_the_full_search(name, more, tolerance, shrunk):
    full = {
        len(plan.centers): plan.values[name]
        for plan in core.solve(country(["n_centers", name], **more))
    }
    exact = country(["n_centers", name], **more)
    assert exact.matrix is not None
    shrunk()
    front = core.solve(country(["n_centers", name], **more))
    assert {len(plan.centers): plan.values[name] for plan in front} == pytest.approx(
        full, rel=tolerance
    )
    assert all(
        plan.values == exact.evaluate(plan.centers) and plan.gap_pct is None for plan in front
    )


def test_any_objectives_work_and_threads_do_not_change_the_result(shrunk, monkeypatch):
    shrunk()
    names = ["travel", "open_cost", "share", "gini", "imbalance", "spacing", "backup"]
    problem = country(names, radius=20, competitors=1.0 * (np.arange(600) < 3))
    settings = core.Settings(generations=2, archive=12)
    front = core.solve(problem, settings=settings)
    assert len(true_front(found_front(front))) == 12
    monkeypatch.setattr("os.cpu_count", lambda: 1)
    assert core.solve(problem, settings=settings).plans == front.plans
    assert core.solve(problem, stop=lambda: True).plans


def test_runs_on_a_dask_cluster_equal_those_at_home():
    distributed = pytest.importorskip("distributed")
    problem, settings = (
        country(["travel", "open_cost"]),
        core.Settings(False, generations=8, runs=3),
    )
    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "dashboard_address": None,
        "host": "127.0.0.1",
    }
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
        away = core.solve(
            problem, settings=settings, stop=core.after_seconds(600), executor=client.get_executor()
        )
    assert away.plans == core.solve(problem, settings=settings).plans


def test_too_many_centers_are_refused_with_what_fits():
    xy = np.random.default_rng(0).random((400_000, 2))
    with pytest.raises(core.InputError, match="MAX_CENTERS can be at most 500"):
        core.solve(core.facility_location(core.straight_line(xy, xy), max_centers=600))


@pytest.mark.parametrize(
    ("name", "more", "widest"),
    [
        ("travel", {}, 2),
        ("travel", {"travel": core.manhattan, "existing": (3, 77)}, 4),
        ("travel", {"existing": (3, 77, 200), "max_closed": 1, "kept": (9,)}, 2),
        ("travel", {"radius": 40, "beyond": 2, "min_centers": 5}, 5),
        ("travel", {"radius": 60, "beyond": 1, "existing": (3, 77)}, 35),
        ("total_cost", {}, 3),
        ("covered", {"radius": 12, "beyond": 1}, 15),
        ("attendance", {"decay": "exponential", "decay_rate": 0.1}, 5),
        ("max_travel", {}, 15),
        ("max_travel", {"existing": (3, 77)}, 15),
    ],
)
def test_a_proof_without_a_matrix_gives_true_gaps(name, more, widest, shrunk, monkeypatch):
    monkeypatch.setattr(cover, "TUNING", cover.CoverTuning(steps=50, least_steps=50))
    full = core.solve(country(["n_centers", name], **more), settings=core.Settings(exact=False))
    sign = full.objectives[1].sign
    shrunk()
    monkeypatch.setattr(bound, "TUNING", bound.FinenessTuning(first_pairs=2_000))
    monkeypatch.setattr(passes, "TUNING", passes.PassTuning(8, block_rows=16, tile=32))
    monkeypatch.setattr(radius, "TUNING", radius.PackingTuning(places=150, costs=75_000, rounds=3))
    problem = country(["n_centers", name], **more)
    counted = itertools.count()
    front = core.solve(problem, settings=core.Settings(prove=True), stop=lambda: next(counted) < 0)
    assert max(plan.gap_pct for plan in front) < widest
    late = next(counted) - 60
    counted = itertools.count()
    cut = core.solve(problem, settings=core.Settings(prove=True), stop=lambda: next(counted) > late)
    for plan in (*front, *cut):
        own = sign * plan.values[name]
        best = min(sign * p.values[name] for p in full if len(p.centers) <= len(plan.centers))
        assert own - abs(own) * plan.gap_pct / 100 <= best + 1e-9 * abs(best)


@pytest.mark.parametrize("more", [{}, {"existing": [5, 300, 410], "max_closed": 1}])
def test_further_passes_narrow_the_gaps_that_a_poor_grouping_leaves(more, monkeypatch):
    def proved():
        problem = country(["n_centers", "travel"], **more)
        return core.solve(problem, settings=core.Settings(prove=True))

    exact = {len(plan.centers): plan.values["travel"] for plan in proved()}
    monkeypatch.setattr(problems, "DENSE_PAIRS", 100_000)
    monkeypatch.setattr(coarse, "TUNING", coarse.CoarseningTuning(1, 25))
    widest = []
    for most in (1, 6):
        monkeypatch.setattr(bound, "TUNING", bound.FinenessTuning(most_passes=most))
        front = proved()
        widest.append(max(plan.gap_pct for plan in front))
        for plan in front:
            least = plan.values["travel"] * (1 - plan.gap_pct / 100)
            assert least <= exact[len(plan.centers)] * (1 + 1e-12)
    assert widest[1] < 1 < 3 < widest[0]


def test_a_matrix_of_many_places_goes_coarse_to_fine_and_keeps_its_gaps(monkeypatch):
    problem = country(["n_centers", "travel"])
    full = core.solve(problem, settings=core.Settings(prove=True))
    monkeypatch.setattr(coarse, "TUNING", coarse.CoarseningTuning(10, 200))
    assert search.suits(problem) and full.complete
    for plan, best in zip(core.solve(problem), full):
        assert plan.gap_pct < 0.5
        assert plan.values["travel"] * (1 - plan.gap_pct / 100) <= best.values["travel"] + 1e-6
    assert core.solve(problem, settings=core.Settings(prove=True)).plans == full.plans
