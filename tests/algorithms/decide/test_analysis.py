from itertools import combinations, permutations

import numpy as np
import pytest

from support.runs import ORIGIN, layer, refused, run
from support.studies import as_references, front, setting

pytestmark = pytest.mark.usefixtures("plugin")

#: With the objective that is meant by default, and whether more of it is better.
CASES = [
    ("existing", "travel", 1),
    ("roads", "travel", 1),
    ("tourist", "transport", 1),
    ("exchanges", "present", 1),
    ("shops", "profit", -1),
    ("capacity", "travel", 1),
]


def largest(name):
    algorithm, parameters = setting(name)
    parameters.update(MIN_CENTERS=4, ARCHIVE=1000)
    first = run(algorithm, **parameters)
    return algorithm, parameters, first


@pytest.mark.parametrize(("name", "objective", "sign"), CASES)
def test_the_order_is_the_best_of_all_permutations(name, objective, sign):
    algorithm, parameters, first = largest(name)
    if name == "capacity":  # two centers hold everyone
        stages, sizes = "2,1,1", [2, 3, 4]
    else:
        stages, sizes = "", range(1, 4 if name == "existing" else 5)
    result = run("buildorder", STUDY=first["STUDY"], STAGES=stages)
    stage_of = {row["center_id"]: row["stage"] for row in result.rows("CENTERS")}
    assert stage_of.pop("-1", 0) == 0 and result["EXACT"] == 1 and not result.warnings
    subsets = [each for size in sizes for each in combinations(sorted(stage_of), size)]
    rows = as_references(algorithm, parameters, subsets)
    value = {frozenset(each): row[objective] for each, row in zip(subsets, rows)}
    least = min(
        sum(sign * value[frozenset(order[:size])] for size in sizes)
        for order in permutations(stage_of)
    )
    table = result.rows("STAGE_TABLE")
    assert sum(sign * row[objective] for row in table) == pytest.approx(least)
    for row in table:
        built = frozenset(center for center, stage in stage_of.items() if stage <= row["stage"])
        assert row[objective] == pytest.approx(value[built])
        size = {"MIN_CENTERS": row["n_centers"], "MAX_CENTERS": row["n_centers"]}
        rivals = front(run(algorithm, **{**parameters, **size}))
        assert sign * row["best"] == pytest.approx(min(sign * x[objective] for x in rivals))
        loss = 100 * sign * (row[objective] - row["best"]) / abs(row["best"])
        assert row["loss_pct"] == pytest.approx(loss, abs=1e-9)


def test_exchanges_get_a_year():
    result = run("buildorder", STUDY=largest("exchanges")[2]["STUDY"])
    years = {(row["horizon"], row["year"]) for row in result.rows("CENTERS")}
    assert years == {(1, 2030), (2, 2040)} and "the present value is" in result.log


@pytest.mark.parametrize(("name", "objective", "sign"), CASES)
def test_importance_is_that_of_fresh_runs_without_each_site(name, objective, sign):
    algorithm, parameters, first = largest(name)
    plan = min(front(first), key=lambda row: sign * row[objective])
    result = run("siteimportance", STUDY=first["STUDY"], PLAN_ID=plan["plan_id"])
    assert result.column("CENTERS", "center_id") == plan["ids"] and not result.warnings
    for row in result.rows("CENTERS"):
        if row["existing"]:
            assert row["loss_pct"] is row["stand_in"] is None
            continue
        fresh = run(algorithm, **parameters, CANDIDATE_FILTER=f"code != '{row['center_id']}'")
        best = min(front(fresh), key=lambda each: sign * each[objective])
        loss = 100 * sign * (best[objective] - plan[objective]) / abs(plan[objective])
        assert row["loss_pct"] == pytest.approx(loss, abs=1e-9)
        assert row["stand_in"] not in plan["ids"]
        assert row["stand_in"] in best["ids"] or name in ("exchanges", "tourist")  # which have ties


def test_a_site_that_nothing_replaces_is_marked():
    sites = layer(ORIGIN + np.array([[0, 0], [100, 0], [9000, 0]]), code=["a", "b", "far"])
    given = {"ID_FIELD": "code", "RADIUS": 1, "BEYOND_RADIUS": 2, "MAX_CENTERS": 2}
    result = run("siteimportance", STUDY=run("locatefacilities", INPUT=sites, **given)["STUDY"])
    near, far = result.rows("CENTERS")
    assert (near["loss_pct"], near["essential"]) == (0, 0)
    assert {near["center_id"], near["stand_in"]} == {"a", "b"}
    assert (far["loss_pct"], far["stand_in"], far["essential"]) == (None, None, 1)


def test_another_objective_and_bad_requests():
    study = largest("tourist")[2]["STUDY"]
    table = run("buildorder", STUDY=study, OBJECTIVE="Valuation", STAGES="1,3").rows("STAGE_TABLE")
    assert [row["n_centers"] for row in table] == [1, 4]
    assert all(row["valuation"] <= row["best"] <= 60 for row in table)
    assert "add up to 4" in refused("buildorder", STUDY=study, STAGES="2,1")
    assert "add up to 4" in refused("buildorder", STUDY=study, STAGES="2.5;1.5")
    assert "install, transport" in refused("siteimportance", STUDY=study, OBJECTIVE="speed")
    algorithm, parameters = setting("existing")
    today = run(algorithm, **parameters)["STUDY"]
    assert "no new center" in refused("buildorder", STUDY=today, PLAN_ID=1)


def test_the_report_has_the_order_the_importance_and_the_named_plans(tmp_path, monkeypatch):
    def report(study):
        run("studyreport", STUDY=study, PLAN_ID=1, REPORT=str(tmp_path / "report.html"))
        return (tmp_path / "report.html").read_text()

    first = largest("existing")[2]
    study = run("editplan", STUDY=first["STUDY"], CLOSE_IDS="-1", PLAN_NAME="<u>")["NEW_STUDY"]
    page, ranked = report(study), run("siteimportance", STUDY=study, PLAN_ID=1).rows("CENTERS")
    assert "What to build first" in page and "<h3>&lt;u&gt;</h3>" in page
    assert "It closes existing centers" in page
    assert all(f"<td>{row['stand_in']} (" in page for row in ranked if not row["existing"])

    monkeypatch.setattr("paretositing.layers.show.decision_sections._QUICK", 0)
    page = report(study)
    assert "take further searches" in page and "Which sites matter" not in page
    for name, more in (("buildorder", {"STAGES": "2,1"}), ("siteimportance", {})):
        study = run(name, STUDY=study, PLAN_ID=1, NEW_STUDY="TEMPORARY_OUTPUT", **more)["NEW_STUDY"]
    page = report(study)
    stages = page[page.index("What to build first") : page.index("Which sites matter")]
    assert stages.count("<tr>") == 3 and "take further searches" not in page


def on_a_line(km, **columns):
    return layer(ORIGIN + np.array([[1000 * x, 0] for x in km]), **columns)


def test_an_early_stage_leaves_out_least_demand_and_says_how_much(tmp_path):
    places = on_a_line([0, 1, 2, 20], code=["a", "b", "c", "city"], pop=[1, 1, 1, 10_000])
    given = {"INPUT": places, "ID_FIELD": "code", "WEIGHT_FIELD": "pop", "MAX_CENTERS": 2}
    report = tmp_path / "report.html"
    study = run("locatefacilities", **given, RADIUS=3, BEYOND_RADIUS=2, REPORT=str(report))["STUDY"]
    table = run("buildorder", STUDY=study).rows("STAGE_TABLE")
    stages = [(row["added_ids"], row["unserved"], row["left_out"]) for row in table]
    assert stages == [("city", 3, 3), ("b", 0, 0)]
    assert "Demand left out" in report.read_text()


def test_a_stage_leaves_out_those_for_whom_it_has_no_room():
    given = {"INPUT": on_a_line(range(6), pop=[10] * 6), "WEIGHT_FIELD": "pop", "MAX_CENTERS": 3}
    study = run("locatefacilities", **given, CAPACITY=20)["STUDY"]
    table = run("buildorder", STUDY=study).rows("STAGE_TABLE")
    assert [(row["unserved"], row["left_out"]) for row in table] == [(4, 40), (2, 20), (0, 0)]


def test_an_objective_may_have_an_underscore_in_its_name():
    study = largest("exchanges")[2]["STUDY"]
    table = run("buildorder", STUDY=study, OBJECTIVE="cost_1").rows("STAGE_TABLE")
    assert all(0 < row["best"] <= row["cost_1"] for row in table)
    assert run("siteimportance", STUDY=study, OBJECTIVE="COST_2").rows("CENTERS")


def test_a_plan_chosen_by_its_id_is_not_called_the_best_balance(tmp_path):
    algorithm, parameters = setting("median")
    study = run(algorithm, **parameters)["STUDY"]
    study = run("buildorder", STUDY=study, PLAN_ID=4, NEW_STUDY="TEMPORARY_OUTPUT")["NEW_STUDY"]
    run("studyreport", STUDY=study, REPORT=str(tmp_path / "report.html"))
    assert "best balance" not in (tmp_path / "report.html").read_text()


def test_each_center_keeps_its_size_in_every_stage():
    places = layer(ORIGIN + np.outer([0, 1, 2, 10, 11], [1000, 0]), pop=[10, 20, 30, 40, 50])
    given = {"INPUT": places, "WEIGHT_FIELD": "pop", "OBJECTIVES": [1, 2], "MAX_CENTERS": 3}
    made = run("locatefacilities", **given, SIZES=[60, 10, 160, 35], PICK_WEIGHTS="1,0")
    assert made.column("CENTERS", "capacity") == [60] * 3
    stages = run("buildorder", STUDY=made["STUDY"])
    assert stages.column("STAGE_TABLE", "open_cost") == [10, 20, 30]
    assert stages.column("STAGE_TABLE", "left_out")[0] >= 90
