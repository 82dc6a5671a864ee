import json
from pathlib import Path

import numpy as np
import pytest
from qgis.core import QgsGeometry

from support.oracles import true_front
from support.runs import ORIGIN, cells, check_areas, layer, real_data, refused, run, scatter

pytestmark = pytest.mark.usefixtures("plugin")


def test_exchange_costs_worked_by_hand(tmp_path):
    # Cells of 500 m in a row. With exchanges in the first and the last, travel is 0, 0.5, 0.5, 0.
    grid = layer(
        cells(4, 1), now=[100, 200, 0, 400], later=[100, 300, 100, 500], land=[9, 9, 9, 20]
    )
    result = run(
        "exchanges",
        INPUT=grid,
        DEMAND_FIELDS=["now", "later"],
        YEARS="2026,2028",
        DISCOUNT_PCT=100,
        LINE_PRICE=10,
        LAND_PRICE_FIELD="land",
        FLOOR_AREA=50,
        BUILDING_COST=300,
        ENGINEERING_COST=40,
        EQUIPMENT_PRICE=2,
        LINK_PRICE=7,
        REQUIRED_FILTER="$id = 1",
        CANDIDATE_FILTER="$id = 4",
        MIN_CENTERS=2,
        REPORT=str(tmp_path / "report.html"),
    )
    fixed = 50 * 20 + 300 + 40 + 7
    now, later = 10 * (100 + 350) + 2 * 700 + fixed, 10 * (200 + 500) + 2 * 1000 + fixed
    (plan,) = result.rows("PLANS")
    assert [plan["cost_1"], plan["cost_2"], plan["present"]] == [
        now,
        later,
        now + (later - now) / 4,
    ]
    page = Path(result["REPORT"]).read_text()
    for label, amount in (
        ("Outside plant", "5,125"),
        ("Land", "1,000"),
        ("Switching", "1,550"),
        ("Total", "8,022"),
    ):
        assert f'<td>{label}</td><td class="number">{amount}</td>' in page
    assert "Present value of the best plan found for each number" in page


def test_growth_makes_the_horizons_and_the_least_present_value_is_picked():
    grid = layer(cells(6, 5), q=np.random.default_rng(0).uniform(500, 4000, 30))
    plans = run(
        "exchanges", INPUT=grid, DEMAND_FIELDS=["q"], YEARS="2026,2030,2040", GROWTH_PCT=12
    ).rows("PLANS")
    assert len(plans) > 1 and all(p["cost_1"] < p["cost_2"] < p["cost_3"] for p in plans)
    assert min(plans, key=lambda plan: plan["present"])["picked"]
    assert "needs YEARS" in refused("exchanges", INPUT=grid, DEMAND_FIELDS=["q"], GROWTH_PCT=5)
    assert "YEARS needs 1" in refused("exchanges", INPUT=grid, DEMAND_FIELDS=["q"], YEARS="1,2")


def test_manhattan_ties_go_to_the_first_candidate_cell_by_cell():
    result = run(
        "exchanges", INPUT=layer(cells(5, 5)), REQUIRED_FILTER="$id IN (7, 19)", MAX_CENTERS=2
    )
    allocation = result.rows("ALLOCATION")
    expected = [
        7 if abs(r - 1) + abs(c - 1) <= abs(r - 3) + abs(c - 3) else 19
        for r in range(5)
        for c in range(5)
    ]
    assert [row["center_id"] for row in allocation] == expected
    for area in result.rows("SERVICE_AREAS"):
        own = [row["shape"] for row in allocation if row["center_id"] == area["center_id"]]
        assert area["shape"].isGeosEqual(QgsGeometry.unaryUnion(own))


def test_shops_already_there_reduce_the_shortage_and_stay_out_of_plans():
    grid = layer(
        cells(4, 1),
        people=[500, 1000, 2000, 5000],
        trade=["no", "Sí", None, "TRUE"],
        shops=[1, 0, 0, 1],
    )
    result = run(
        "callshops",
        INPUT=grid,
        POPULATION_FIELD="people",
        COMMERCIAL_FIELD="trade",
        SHOPS_FIELD="shops",
        EXISTING=layer(ORIGIN + np.array([[1600, 100], [1900, 400], [9000, 0]])),
        MIN_CENTERS=3,
    )
    assert result.column("ALLOCATION", "shortage") == [0, 8, 9, 16]
    assert result.column("ALLOCATION", "traffic") == pytest.approx([1.5, 5, 6, 25])
    assert result.plans() == [[2, 3, 4]] and "1 shop(s) lie in no cell" in result.warnings
    shop = result.rows("CENTERS")[0]
    assert (shop["lines"], shop["invest"], shop["profit"]) == (8, 8600, pytest.approx(400))
    assert "only 4 candidate cell(s)" in refused("callshops", INPUT=grid, POPULATION_FIELD="people")


def test_a_shop_that_never_repays_has_no_payback_and_a_cell_takes_one_shop():
    grid = layer(cells(2, 1), people=[30, 40])
    premises = layer(
        ORIGIN + np.array([[9, 9], [99, 99], [600, 9], [5000, 0]]), rent=[9, 5, 7, None]
    )
    result = run(
        "callshops",
        INPUT=grid,
        POPULATION_FIELD="people",
        CANDIDATES=premises,
        RENT_FIELD="rent",
        MIN_CENTERS=2,
    )
    assert result.plans() == [[2, 3]] and result.column("PLANS", "payback") == [None]


def test_references_are_scored_by_the_same_model_and_set_against_the_front():
    people = np.random.default_rng(3).uniform(300, 4000, 12)
    grid = layer(cells(12, 1), people=people)
    settings = {"INPUT": grid, "POPULATION_FIELD": "people", "MIN_CENTERS": 1, "MAX_CENTERS": 4}
    chosen = [*np.argsort(people)[:3], people.argmax()]
    built = layer(
        [ORIGIN + [500 * cell + 77, 77] for cell in chosen], plan=["built"] * 3 + ["best"]
    )
    result = run("callshops", **settings, REFERENCE=built, REFERENCE_FIELD="plan")
    *front, poor, good = result.rows("PLANS")
    assert result.plans()[:-2] == run("callshops", **settings).plans() and result[
        "PLAN_COUNT"
    ] == len(front)
    assert (poor["role"], poor["name"], good["beaten_by"]) == ("reference", "built", "[]")
    assert json.loads(poor["center_ids"]) == sorted(cell + 1 for cell in chosen[:3])
    rivals = [p for p in front if p["invest"] <= poor["invest"] and p["profit"] >= poor["profit"]]
    assert json.loads(poor["beaten_by"]) == [p["plan_id"] for p in rivals]
    gain = 100 * (max(p["profit"] for p in rivals) / poor["profit"] - 1)
    assert f"(+{gain:,.0f} %)" in result.log


def test_merging_gives_the_joint_front_or_says_what_differs():
    sites = layer(scatter(80), land=np.random.default_rng(0).uniform(10, 200, 80))
    settings = {
        "INPUT": sites,
        "LAND_PRICE_FIELD": "land",
        "SEARCH": 1,
        "GENERATIONS": 3,
        "RADIUS": 500,
    }
    runs = [run("touristcenters", **settings, SEED=seed) for seed in (1, 2)]
    joint = run("mergestudies", STUDIES=[each["STUDY"] for each in runs])

    def points(result):
        return [(row["install"], row["transport"]) for row in result.rows("PLANS")]

    assert (
        true_front(points(joint))
        == true_front(points(runs[0]) + points(runs[1]))
        != true_front(points(runs[0]))
    )
    assert joint.plans() == run("touristcenters", **settings, RUNS=2).plans()
    last = run("selectplan", STUDY=joint["STUDY"], PLAN_ID=joint["PLAN_COUNT"])
    assert last.column("CENTERS", "center_id") == joint.plans()[-1]
    for change, named in (
        ({"TRAVEL_PRICE": 3}, "TRAVEL_PRICE (0.25, 3)"),
        ({"INPUT": layer(scatter(80, 1), land=[1] * 80)}, "INPUT"),
    ):
        other = run("touristcenters", **{**settings, **change})
        assert named in refused("mergestudies", STUDIES=[runs[0]["STUDY"], other["STUDY"]])


def test_asuncion():
    data = real_data("asuncion.gpkg")
    made = run("validgrid", INPUT=f"{data}|layername=barrios", SUM_FIELDS=["pop_2022"])
    grid, shops = made.layer("OUTPUT"), f"{data}|layername=commerce"
    growing = {"DEMAND_FIELDS": ["pop_2022"], "YEARS": "2026,2028,2031", "GROWTH_PCT": 5}
    expansion = run("exchanges", INPUT=grid, **growing, REQUIRED_FILTER="cell_id % 60 = 50")
    assert sum(expansion.column("CENTERS", "existing")) == 8
    opening = run("callshops", INPUT=grid, POPULATION_FIELD="pop_2022", EXISTING=shops)
    assert set(opening.column("PLANS", "gap_pct")) == {0}
    for result, low, high in ((expansion, 8, 14), (opening, 6, 30)):
        assert all(low <= count <= high for count in result.column("PLANS", "n_centers"))
        check_areas(result.rows("SERVICE_AREAS"), result.rows("ALLOCATION"))
