import itertools

import numpy as np
import pytest

from support.oracles import distances, true_front
from support.runs import Log, layer, run, scatter

pytestmark = pytest.mark.usefixtures("plugin")

RENT = np.random.default_rng(1).integers(50, 200, 600)
OPEN_COST, TRAVEL, GINI = 1, 2, 8


def locate(count, log=None, **more):
    places = layer(scatter(count), rent=RENT[:count])
    options = {"OBJECTIVES": [OPEN_COST, TRAVEL], "OPEN_COST_FIELD": "rent", "PROVE": True, **more}
    return run("locatefacilities", log, INPUT=places, **options)


def test_the_proved_front_is_that_of_enumeration():
    """760,000 plans, which is more than the search tries one by one."""
    result = locate(40, MAX_CENTERS=5, ARCHIVE=500)
    plans = result.rows("PLANS")
    assert result["COMPLETE"] == 1 and {plan["gap_pct"] for plan in plans} == {0}
    assert "Widest gap" in result.log and "no plan is missing" in result.log
    assert not result.warnings
    travel = distances(scatter(40), scatter(40)) / 1000
    least = np.full(1000, np.inf)
    for size in range(5):
        for some in itertools.combinations(range(40), size):
            rest = slice(max(some, default=-1) + 1, 40)
            near = np.minimum(travel[rest], travel[list(some)].min(axis=0, initial=np.inf))
            np.minimum.at(least, RENT[list(some)].sum() + RENT[rest], near.sum(axis=1))
    truth = sorted(true_front((rent, each) for rent, each in enumerate(least) if each < np.inf))
    found = sorted((plan["open_cost"], plan["travel"]) for plan in plans)
    assert np.array(found) == pytest.approx(np.array(truth), rel=1e-3)


def test_a_time_limit_leaves_it_incomplete_and_a_cancel_writes_nothing(tmp_path):
    result = locate(600, MAX_CENTERS=20, TIME_LIMIT=1)
    assert result["COMPLETE"] == 0 and "not finished" in result.log
    assert "TIME_LIMIT" in result.warnings and result.rows("PLANS")

    class Impatient(Log):
        def pushInfo(self, text):
            if "Proved optimal" in text:
                self.cancel()

    assert not locate(60, Impatient(), MAX_CENTERS=8, PLANS=str(tmp_path / "plans.gpkg"))
    assert not list(tmp_path.iterdir())


def test_without_it_the_log_is_quiet_and_complete_is_still_told():
    small = locate(8, MAX_CENTERS=3, PROVE=False)
    assert small["COMPLETE"] == 1 and "Proved optimal" not in small.log
    assert locate(60, MAX_CENTERS=6, OBJECTIVES=[GINI], PROVE=False)["COMPLETE"] == 0
