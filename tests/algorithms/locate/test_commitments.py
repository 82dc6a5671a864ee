from itertools import combinations

import numpy as np
import pytest

from support.runs import layer, refused, run, scatter
from support.studies import front, setting

pytestmark = pytest.mark.usefixtures("plugin")

POINTS = scatter(11, 2)
KM = np.linalg.norm(POINTS[:, None] - POINTS[:8], axis=2) / 1000
NOW, LATER = np.random.default_rng(4).integers(1, 90, (2, 8))


def located(**parameters):
    places = layer(POINTS[:8], code=range(8), now=NOW, later=LATER)
    return run("locatefacilities", INPUT=places, ID_FIELD="code", WEIGHT_FIELD="now", **parameters)


def travel(plan, weights=NOW):
    return KM[list(plan)].min(axis=0) @ weights


def test_a_kept_center_is_in_every_plan_and_pays():
    result = located(KEEP_FILTER="code = 5", OBJECTIVES=[1, 2], OPEN_COST=7, MAX_CENTERS=3)
    assert [row["open_cost"] for row in front(result)] == [7, 14, 21]
    for size, row in enumerate(front(result), 1):
        least = min(travel(plan) for plan in combinations(range(8), size) if 5 in plan)
        assert row["travel"] == pytest.approx(least) and 5 in row["ids"]
    assert set(result.column("CENTERS", "existing")) == {0} and not result.warnings


def test_which_to_move_or_close():
    standing = layer(POINTS[8:], title="standing", sale=[1.0, 2.0, 4.0])
    given = {"EXISTING": standing, "MAX_CLOSED": 2, "MIN_CENTERS": 3, "MAX_CENTERS": 3}
    result = located(**given, OBJECTIVES=[2])
    best = min((plan for plan in combinations(range(11), 3) if plan[-1] >= 8), key=travel)
    (row,) = front(result)
    assert row["travel"] == pytest.approx(travel(best))
    assert row["closed_ids"] == ";".join(str(7 - c) for c in (8, 9, 10) if c not in best) != ""
    assert result.column("CENTERS", "center_id") == row["ids"] and len(row["ids"]) == 3
    assert set(result.column("ALLOCATION", "center_id")) <= set(row["ids"])
    for saving, sales in (({}, [0, 0, 0]), ({"CLOSING_SAVING_FIELD": "sale"}, [1, 2, 4])):
        for row in front(located(**given, **saving, OBJECTIVES=[1, 2], OPEN_COST=10)):
            closed = [-int(each) - 1 for each in row["closed_ids"].split(";") if each]
            assert row["open_cost"] == sum(10 - sales[each] for each in closed)


def test_regret_is_against_the_best_plan_of_each_future():
    result = located(OBJECTIVES=[0, 12], SCENARIO_FIELDS=["later"], MIN_CENTERS=2, MAX_CENTERS=2)
    plans = list(combinations(range(8), 2))
    travels = np.array([[travel(plan, weights) for weights in (NOW, LATER)] for plan in plans])
    regrets = 100 * (travels / travels.min(axis=0) - 1).max(axis=1)
    assert front(result)[0]["regret"] == pytest.approx(regrets.min())


def test_what_has_no_effect_is_told():
    assert "MAX_CLOSED: the plans have no existing" in located(MAX_CLOSED=1).warnings
    assert "No effect from SCENARIO_FIELDS" in located(SCENARIO_FIELDS=["later"]).warnings
    assert "SCENARIO_FIELDS" in refused("locatefacilities", INPUT=layer(POINTS), OBJECTIVES=[12])


@pytest.mark.parametrize("name", ["tourist", "exchanges", "shops"])
def test_the_papers_models_close_centers_too(name):
    algorithm, parameters = setting(name)
    standing = {"REQUIRED_FILTER": "code in ('p00', 'p01')", "MAX_CLOSED": 1, "MAX_CENTERS": 1}
    for row in front(run(algorithm, **{**parameters, **standing})):
        assert {*row["ids"], row["closed_ids"]} == {"p00", "p01"}
