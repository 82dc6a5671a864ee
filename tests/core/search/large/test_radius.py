import itertools

import numpy as np
import pytest

from paretositing import core
from paretositing.core.search.large import radius
from paretositing.core.search.run import Run
from paretositing.core.stop import never, silent


@pytest.mark.parametrize("seed", range(24))
def test_bounds_on_worst_travel_are_below_enumeration_and_near_it(seed, monkeypatch):
    rng = np.random.default_rng(seed)
    sites, places = rng.integers(0, 30, (14, 2)), rng.integers(0, 30, (25, 2))
    travel = [core.straight_line, core.manhattan][seed % 2](sites, places)
    squares = seed % 3 == 1
    if squares:
        monkeypatch.setattr(radius, "TUNING", radius.PackingTuning(costs=200))
    if seed % 3 == 2:  # as by road: with detours, and no triangle inequality
        travel = core.cost_matrix(travel.costs(np.arange(14)) * rng.uniform(1, 3, (14, 25)))
    existing = [0, 1][: seed // 8]
    problem = core.facility_location(
        travel, ["n_centers", "max_travel"], existing=existing, max_centers=4
    )
    costs = problem.costs(np.arange(14))
    best = {
        size: min(
            (costs[[*plan, *existing]].min(axis=0).max(), plan)
            for plan in itertools.combinations(problem.free, size)
        )
        for size in range(1, problem.max_new + 1)
    }
    run = Run(problem, core.Settings(), 1, never, silent)
    run.submit(np.array(plan) for _, plan in best.values())
    radius.bound_by_distance(run)
    radius.bound_by_packing(run, (sites, places), silent)
    least = np.max([cut.least for cut in run.found.bounds.cuts], axis=0)
    assert all(least[size] <= worst for size, (worst, _) in best.items())
    assert squares or least[1] >= 0.9 * best[1][0] or best[1][0] == least[0]
