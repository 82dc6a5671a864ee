import numpy as np
import pytest

from paretositing import core
from paretositing.core.search.large import passes
from paretositing.core.search.large.ground import Ground
from paretositing.core.search.run import Run
from paretositing.core.search.terms import terms_of
from paretositing.core.stop import never, silent
from paretositing.core.travel.direct import GreatCircle


def on_the_globe(sites, places):
    def from_the_center(degrees):
        lon, lat = np.radians(degrees).T
        return 6371.0088 * np.c_[np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]

    return GreatCircle(from_the_center(sites / 2), from_the_center(places / 2), "euclidean", 60)


def by_table(sites, places):
    travel = core.cost_matrix(core.straight_line(sites, places).costs(np.arange(len(sites))) ** 0.9)
    travel.points = sites, places
    return travel


@pytest.mark.parametrize("travel", [core.straight_line, core.manhattan, on_the_globe, by_table])
@pytest.mark.parametrize("seed", range(3))
def test_skipping_squares_and_tiles_gives_the_bound_of_the_whole_matrix(travel, seed, monkeypatch):
    tuning = passes.PassTuning(5, block_rows=4, tile=8, tiles_at_once=3, wave=2)
    monkeypatch.setattr(passes, "TUNING", tuning)
    rng = np.random.default_rng(seed)
    sites, places = rng.uniform(0, 100, (200, 2)).round(), rng.uniform(0, 100, (300, 2)).round()
    weight, opening = rng.integers(0, 9, 300) * 1.0, rng.uniform(100, 400, 200)
    problem = core.facility_location(
        travel(sites, places), ["total_cost"], weight=weight, open_cost=opening, max_centers=6
    )
    (term,) = terms_of(problem)
    heights = {3: rng.uniform(20, 30, 300), 6: rng.uniform(15, 20, 300)}
    costs = problem.costs(np.arange(200))
    whole = np.full(7, -np.inf)
    whole[1] = (costs @ weight + opening).min()
    for height in heights.values():
        reduced = np.sort(np.minimum(costs - height, 0) @ weight + opening)[:6]
        whole[1:] = np.maximum(whole[1:], height @ weight + reduced.cumsum())

    def bound(rows, columns):
        run = Run(problem, core.Settings(), 1, never, silent)
        run.found.group = np.arange(300)
        run.found.multipliers = {size: weight * height for size, height in heights.items()}
        passes.Pass(run, Ground(run, term, problem.travel.points), columns).make(rows, silent)
        return np.max([cut.least for cut in run.found.bounds.cuts], axis=0)

    finest = bound(200, 300)
    assert (finest[1:] <= whole[1:]).all()
    assert finest[1] == pytest.approx(whole[1], rel=1e-9)
    for size, height in heights.items():
        reduced = np.sort(np.minimum(costs - height, 0) @ weight + opening)[:size]
        assert finest[size] >= (height @ weight + reduced.sum()) * (1 - 1e-9)
    assert (bound(40, 300)[1:] <= whole[1:]).all()
    if travel is not by_table:
        assert bound(40, 50)[1] <= whole[1]
