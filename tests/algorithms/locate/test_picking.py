import numpy as np
import pytest

from support.runs import layer, refused, run, scatter

pytestmark = pytest.mark.usefixtures("plugin")


def places(count=40):
    return layer(scatter(count, km=20), price=np.random.default_rng(0).integers(10, 99, count))


def picked(result):
    return next(row for row in result.rows("PLANS") if row["picked"])


def test_a_target_picks_the_same_plan_whatever_the_cap():
    given = {"INPUT": places(), "RADIUS": 4, "PICK_FILTER": '"cover_pct" >= 80'}
    results = [run("locatefacilities", **given, MAX_CENTERS=most) for most in (10, 20)]
    fewest = min(row["n_centers"] for row in results[1].rows("PLANS") if row["cover_pct"] >= 80)
    assert [picked(each)["n_centers"] for each in results] == [fewest, fewest]
    later = run("selectplan", STUDY=results[1]["STUDY"], PICK_FILTER="n_centers >= 12")
    assert len(later.rows("CENTERS")) == 12


def test_thinning_keeps_the_plan_that_a_target_picks():
    given = {"INPUT": places(13), "OBJECTIVES": [1, 2], "OPEN_COST_FIELD": "price"}
    whole = run("locatefacilities", **given, ARCHIVE=500).rows("PLANS")
    assert len(whole) > 20
    for wanted in whole[3:20:8]:
        target = f'"mean_dist" <= {wanted["mean_dist"] + 1e-9}'
        thinned = run("locatefacilities", **given, ARCHIVE=4, PICK_FILTER=target)
        assert picked(thinned)["center_ids"] == wanted["center_ids"]


def test_a_target_out_of_reach_and_one_that_is_misspelled():
    given = {"INPUT": places(), "MAX_CENTERS": 2, "PICK_FILTER": "cover_pct > 99"}
    result = run("locatefacilities", **given, RADIUS=3)
    best = max(result.column("PLANS", "cover_pct"))
    assert f"best “cover_pct” is {best:g}" in result.warnings
    assert "radius" in refused("locatefacilities", **given)
    assert "mean_dist" in refused("locatefacilities", INPUT=places(), PICK_FILTER="mean < 3")


def test_new_centers_count_from_the_existing_ones():
    existing = layer(scatter(12, 5, km=20), title_of=list("abcdefghijkl"))
    given = {"INPUT": places(), "EXISTING": existing, "EXISTING_NAME_FIELD": "title_of"}
    result = run("locatefacilities", **given, NEW_CENTERS=2)
    assert result.column("PLANS", "n_centers") == [12, 13, 14]
    assert set("abcdefghijkl") < set(result.column("CENTERS", "label"))
    assert "allow more centers, and it moves" in result.log
    assert "or set NEW_CENTERS" in refused("locatefacilities", **given)
    assert "MIN_CENTERS is more" in refused(
        "locatefacilities", **given, NEW_CENTERS=1, MIN_CENTERS=20
    )


def test_a_budget_on_the_first_objective_is_not_taken_in_silence():
    given = {"INPUT": places(), "PICK_FILTER": "n_centers <= 4"}
    assert "put another objective first" in run("locatefacilities", **given).warnings
    assert picked(run("locatefacilities", **given, OBJECTIVES=[2, 0]))["n_centers"] == 4
