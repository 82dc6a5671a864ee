"""Capacities, least loads and sizes, from the layers to the columns, the words and the edits."""

import re

import numpy as np
import pytest
from qgis.core import QgsExpression, QgsExpressionContext

from paretositing.layers.show import styles
from paretositing.layers.show.views import View
from paretositing.layers.study.file import read_study
from paretositing.ui.map.marks import drawing_of
from support.capacities import Case, front_by_enumeration
from support.runs import ORIGIN, ROOT, layer, refused, run

pytestmark = pytest.mark.usefixtures("plugin")

FIVE = str(ROOT / "tests/cases/capacity_five/sites.geojson")
KM = np.array([0, 1, 2, 10, 11])
PEOPLE = np.array([10, 20, 30, 40, 50])


def at(km, **fields):
    return layer(ORIGIN + np.c_[1000 * np.array(km), np.zeros(len(km))], **fields)


def locate(fields=(), **parameters):
    demand = at(KM, code=list("abcde"), pop=PEOPLE, **dict(fields))
    return run("locatefacilities", INPUT=demand, ID_FIELD="code", WEIGHT_FIELD="pop", **parameters)


def figures(result, *names):
    return [tuple(row[name] for name in names) for row in result.rows("CENTERS")]


def test_five_places_get_the_best_allocation_and_every_output_tells_the_loads(tmp_path):
    given = {"ID_FIELD": "code", "WEIGHT_FIELD": "pop", "REQUIRED_FILTER": "code = 0"}
    files = {"STUDY": str(tmp_path / "study.gpkg"), "REPORT": str(tmp_path / "report.html")}
    sizes = {"MIN_CENTERS": 2, "MAX_CENTERS": 2, "CAPACITY": 80}
    result = run("locatefacilities", INPUT=FIVE, **given, **sizes, **files)
    assert result.column("PLANS", "travel") == pytest.approx([660], rel=2e-3)
    assert result.column("PLANS", "gap_pct") == [0] and not result.warnings
    reopened = run("selectplan", STUDY=files["STUDY"])
    for each in (result, reopened):
        assert sorted(figures(each, "capacity", "load", "used_pct")) == [
            (80, 70, 87.5),
            (80, 80, 100),
        ]
    for text in (result.log, (tmp_path / "report.html").read_text(encoding="utf-8")):
        assert "use 94 % of their capacity" in text and "is sent past its nearest center" in text


def test_an_existing_center_has_the_capacity_of_its_own_layer():
    standing = at([0.5, 10.5], room=[100, 50])
    for more in ({}, {"fields": {"room": [1] * 5}}):
        result = locate(EXISTING=standing, CAPACITY_FIELD="room", NEW_CENTERS=0, CAPACITY=1, **more)
        assert figures(result, "capacity", "load", "used_pct") == [(100, 100, 100), (50, 50, 100)]
        assert not result.warnings
    result = locate(EXISTING=standing, EXISTING_CAPACITY_FIELD="room", NEW_CENTERS=1)
    assert set(result.column("CENTERS", "capacity")) <= {100, 50, None}


def test_without_a_field_of_its_own_it_has_the_constant_or_borrows_and_says_so():
    given = {"fields": {"room": [150, 1, 1, 1, 1]}, "CAPACITY_FIELD": "room", "NEW_CENTERS": 0}
    constant = locate(EXISTING=at([0.2]), CAPACITY=200, **given)
    assert figures(constant, "capacity", "used_pct") == [(200, 75)] and not constant.warnings
    borrowed = locate(EXISTING=at([0.2]), **given)
    assert figures(borrowed, "capacity") == [(150,)]
    assert "capacity of the nearest candidate" in borrowed.warnings


def test_a_new_column_gives_way_to_an_input_of_its_name():
    result = locate({"capacity": [200] * 5}, CAPACITY_FIELD="capacity", MAX_CENTERS=1)
    (row,) = result.rows("CENTERS")
    assert [row[name] for name in row if name.startswith("capacit")] == [200, 200]


def test_no_center_is_built_for_a_few():
    result = locate(MIN_LOAD=55, MAX_CENTERS=5, PICK_WEIGHTS="0,1")
    assert result.column("PLANS", "n_centers") == [1, 2]
    assert figures(result, "load", "capacity") == [(60, None), (90, None)]


def test_sizes_make_a_front_of_cost_against_travel_and_survive_the_study(tmp_path):
    sizes = np.array([[60, 10], [160, 35]])
    study = str(tmp_path / "study.gpkg")
    given = {"SIZES": sizes.ravel().tolist(), "OBJECTIVES": [1, 2], "MAX_CENTERS": 3}
    result = locate(STUDY=study, **given)
    nothing = np.zeros(5)
    case = Case(abs(KM[:, None] - KM), PEOPLE, PEOPLE, nothing, nothing, sizes=sizes)
    case.limits["max_centers"] = 3
    found = zip(result.column("PLANS", "open_cost"), result.column("PLANS", "travel"))
    true = sorted(front_by_enumeration(case, ["open_cost", "travel"]))
    assert np.array(sorted(found)) == pytest.approx(np.array(true), rel=2e-3)
    assert not result.warnings
    for plan in result.rows("PLANS"):
        shown = figures(run("selectplan", STUDY=study, PLAN_ID=plan["plan_id"]), "size", "load")
        assert sum(sizes[size - 1, 1] for size, _ in shown) == plan["open_cost"]
        assert all(load <= sizes[size - 1, 0] for size, load in shown)
    again = run("replan", STUDY=study, NEW_STUDY=str(tmp_path / "again.gpkg"))
    assert again.column("PLANS", "travel") == result.column("PLANS", "travel")


def test_the_finding_tells_that_today_is_overfull_and_the_report_each_new_size(tmp_path):
    files = {"STUDY": str(tmp_path / "study.gpkg"), "REPORT": str(tmp_path / "report.html")}
    standing = {"EXISTING": at([0], beds=[60]), "EXISTING_CAPACITY_FIELD": "beds"}
    result = locate(SIZES=[50, 1, 120, 2], NEW_CENTERS=1, **standing, **files)
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    for text in (result.log, report, run("planimpact", STUDY=files["STUDY"]).log):
        assert "ignore capacity: a load of 150 exceeds" in text and "of 60 by 90." in text
    first_page = re.sub(r"(<[^>]*>|\s)+", "|", report.split('class="appendix"')[0])
    assert "|Size|Capacity|Used|(%)|" in first_page and "|2|120|75|" in first_page
    assert "ignore capacity" not in locate(EXISTING=at([0]), CAPACITY=150, NEW_CENTERS=1).log


def test_a_proof_may_show_the_same_centers_in_two_allocations(tmp_path):
    sites = {"STUDY": str(tmp_path / "study.gpkg")}
    given = {"OBJECTIVES": [2, 4], "RADIUS": 5.5, "CAPACITY": 1, "PROVE": True}
    sites["INPUT"] = layer(ORIGIN + 1000 * np.array([[0, 0], [-3, 4]]))
    sites["CANDIDATES"] = layer(ORIGIN + 1000 * np.array([[0, 0], [3, 4]]))
    result = run("locatefacilities", **sites, **given)
    assert sorted(result.column("PLANS", "covered")) == [1, 2]
    assert result.column("PLANS", "gap_pct") == [0, 0] and "no plan is missing" in result.log
    for plan in result.rows("PLANS"):
        shown = run("selectplan", STUDY=sites["STUDY"], PLAN_ID=plan["plan_id"])
        assert sum(shown.column("CENTERS", "mean_dist")) == pytest.approx(plan["travel"], rel=1e-5)


def test_short_of_capacity_the_most_are_served_and_the_others_are_shown():
    result = locate(CAPACITY=45, MAX_CENTERS=2, BEYOND_RADIUS=1)
    assert result.column("ALLOCATION", "served") == [1, 0, 1, 1, 0]
    assert (
        "these ids: e. Use a finer grid" in result.warnings and "look good" not in result.warnings
    )
    assert "A demand of 70 (46.7 %) finds no center with room" in result.log


def test_an_edit_keeps_the_capacities_and_a_new_point_does_not_take_an_existing_ones(tmp_path):
    study, edited = str(tmp_path / "study.gpkg"), str(tmp_path / "edited.gpkg")
    standing = {"EXISTING": at([0], beds=[60]), "EXISTING_CAPACITY_FIELD": "beds"}
    (new,) = set(locate(CAPACITY=90, NEW_CENTERS=1, STUDY=study, **standing).plans()[0]) - {"a"}
    moved = run("editplan", STUDY=study, CLOSE_IDS=new, OPEN_POINTS=at([0.3]), NEW_STUDY=edited)
    assert figures(moved, "capacity", "load") == [(60, 60), (90, 90)]
    closed = run("editplan", STUDY=study, CLOSE_IDS=new, NEW_STUDY=edited)
    assert "by a load of 90" in closed.column("PLANS", "broken")[-1]
    assert figures(closed, "used_pct") == [(250,)]


def test_the_maps_label_a_center_with_its_percent(tmp_path):
    centers = locate(CAPACITY=200, MAX_CENTERS=1, STUDY=str(tmp_path / "study.gpkg"))
    study = read_study(tmp_path / "study.gpkg")
    (label,) = drawing_of(study, study.front[0], None, View.AREAS, lambda share: None).labels
    assert label.text.endswith(" · 75 %")
    shown = centers.layer("CENTERS")
    styles.centers([], "label", "used_pct")(shown)
    context = QgsExpressionContext()
    context.setFeature(next(shown.getFeatures()))
    assert (
        QgsExpression(shown.labeling().settings().fieldName).evaluate(context).endswith(" · 75 %")
    )


def test_tourist_centers_and_exchanges_take_a_capacity():
    sites = at(KM, visitors=PEOPLE)
    tourist = run("touristcenters", INPUT=sites, CAPACITY=2, MAX_CENTERS=3)
    assert sorted(tourist.column("CENTERS", "load")) == [1, 2, 2] and not tourist.warnings
    tourist = run("touristcenters", INPUT=sites, CAPACITY=80, LOAD_FIELD="visitors", MAX_CENTERS=2)
    assert sorted(tourist.column("CENTERS", "load")) == [70, 80]
    lines = {"INPUT": sites, "DEMAND_FIELDS": ["visitors"]}
    assert sorted(run("exchanges", CAPACITY=60, **lines).column("CENTERS", "load")) == [40, 50, 60]
    assert "shortfall of 30" in refused("exchanges", CAPACITY=60, MAX_CENTERS=2, **lines)


def test_a_load_without_a_capacity_is_said_to_be_idle():
    assert "LOAD_FIELD: no capacity is set" in locate(LOAD_FIELD="pop").warnings
    assert "LOAD_FIELD" not in locate(LOAD_FIELD="pop", CAPACITY=200).warnings


def test_a_proof_that_has_no_gap_does_not_say_that_each_holds():
    gini = 8
    result = locate(CAPACITY=80, OBJECTIVES=[gini], MAX_CENTERS=2, PROVE=True)
    assert result.column("PLANS", "gap_pct") == [None]
    assert "No gap can be proved" in result.log and "Each gap" not in result.log


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"CAPACITY": 45}, "these ids: 5. Use a finer grid, or raise the centers' capacity to 50"),
        ({"SIZES": [45, 1]}, "raise the largest capacity in SIZES to 50"),
        ({"CAPACITY_FIELD": "p", "MAX_CENTERS": 2}, "or the capacities in CAPACITY_FIELD."),
        ({"CAPACITY": 69, "MIN_LOAD": 61}, "Lower MIN_LOAD, or raise the centers' capacity."),
        (
            {"CAPACITY": 69, "MIN_LOAD": 61, "MIN_CENTERS": 2, "RADIUS": 20, "BEYOND_RADIUS": 2},
            "Lower MIN_LOAD or MIN_CENTERS, or raise the centers' capacity or RADIUS.",
        ),
        ({"SIZES": [60, 10, "big", 20]}, "Row 2 of SIZES is “big; 20”"),
        ({"SIZES": [60, 10, 70]}, "needs 2 values in each row"),
        ({"CAPACITY": 60, "MIN_LOAD": 70}, "above the largest capacity"),
        ({"EXISTING": [None], "EXISTING_CAPACITY_FIELD": "beds"}, "some values are NULL"),
    ],
)
def test_what_cannot_work_is_named(given, message):
    if "EXISTING" in given:
        given = {**given, "EXISTING": at([3, 4], beds=[5, None])}
    assert message in refused("locatefacilities", INPUT=at(KM, p=PEOPLE), WEIGHT_FIELD="p", **given)
