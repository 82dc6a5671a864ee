"""Impact against plain sums over two ALLOCATION layers, and against areas worked out by hand."""

from pathlib import Path

import numpy as np
import pytest

from support.runs import ORIGIN, ROOT, SAMPLES, cells, layer, refused, run, saved, scatter, square

pytestmark = pytest.mark.usefixtures("plugin")

TOWN = {
    "INPUT": f"{SAMPLES}/town.gpkg|layername=blocks",
    "WEIGHT_FIELD": "population",
    "EXISTING": f"{SAMPLES}/town.gpkg|layername=clinics",
    "NETWORK": f"{SAMPLES}/town.gpkg|layername=streets",
    "TRAVEL_MODE": 3,
    "NETWORK_COST": 1,
}


@pytest.fixture(scope="module")
def town(plugin):
    result = run("locatefacilities", **TOWN, NEW_CENTERS=3, RADIUS=10)
    assert not result.warnings
    return result


def trips(study, plan_id, weight):
    rows = run("selectplan", STUDY=study, PLAN_ID=plan_id).rows("ALLOCATION")
    return np.array([[row["distance"], row[weight]] for row in rows], dtype=float).T


def test_every_figure_is_a_plain_sum(town):
    study = town["STUDY"]
    result = run("planimpact", STUDY=study, PLAN_ID=4, GROUP_FIELDS="children;population")
    (before, people), (after, children) = trips(study, 1, "population"), trips(study, 4, "children")
    assert result.column("PLACES", "gain") == pytest.approx(before - after)
    for row in result.rows("BAND_TABLE"):
        assert row["before"] == people[before <= row["band"]].sum()
        assert row["after_pct"] == pytest.approx(
            100 * np.average(after <= row["band"], weights=people)
        )
    group = result.rows("GROUP_TABLE")[0]
    assert (group["group"], group["after_10"]) == ("children", children[after <= 10].sum())
    assert group["before"] == pytest.approx(np.average(before, weights=children))
    harbor = np.array(result.column("PLACES", "district")) == "Harbor"
    zone = next(row for row in result.rows("ZONE_TABLE") if row["zone"] == "Harbor")
    assert zone["after"] == pytest.approx(np.average(after[harbor], weights=people[harbor]))
    means = [np.average(each, weights=people) for each in (before, after)]
    shares = [100 * np.average(each <= 10, weights=people) for each in (before, after)]
    assert result["FINDING"] == (
        "3 new centers cut the mean trip from {:.1f} to {:.1f} minutes, and raise the share within "
        "10 minutes from {:.0f} to {:.0f} %."
    ).format(*means, *shares)
    assert town.column("PLANS", "mean_dist")[::3] == pytest.approx(means)
    assert town.column("PLANS", "cover_pct")[::3] == pytest.approx(shares)
    assert "Who gains most" in result.log and not result.warnings


def test_centers_have_names_and_keep_their_colors(town):
    from paretositing.layers.study.file import read_study

    labels = run("selectplan", STUDY=town["STUDY"], PLAN_ID=3).column("CENTERS", "label")
    assert "Central Clinic" in labels
    assert sorted(each[:9] for each in labels if "New" in each) == ["New 1, in", "New 2, in"]
    study = read_study(Path(town["STUDY"]))
    colors = [study.center_colors(plan.centers) for plan in study.plans]
    assert all(len(set(each.values())) == len(each) for each in colors)
    assert all(colors[0].items() <= each.items() for each in colors)


@pytest.mark.parametrize("by_table", [False, True])
def test_today_is_known_when_it_is_no_plan_of_the_front(by_table):
    points = scatter(12, km=9)
    places = layer(points, gain=range(12))
    travel = {"MATRIX": run("costmatrix", INPUT=places)} if by_table else {}
    given = {key: made.layer("OUTPUT") for key, made in travel.items()}
    made = run(
        "locatefacilities",
        INPUT=places,
        REQUIRED_FILTER="$id = 1",
        MIN_CENTERS=3,
        MAX_CENTERS=3,
        **given,
    )
    result = run("planimpact", STUDY=made["STUDY"])
    assert result.column("PLACES", "before") == pytest.approx(
        np.hypot(*(points - points[0]).T) / 1000
    )
    assert result.column("PLACES", "gain") == list(range(12))  # the input's own keeps its name


def test_places_that_straddle_zones_are_split():
    places = layer(cells(4, 1, 1000), pop=[100, 200, 300, 400])
    study = run("locatefacilities", INPUT=places, WEIGHT_FIELD="pop", MAX_CENTERS=2)["STUDY"]
    zones = layer([square(0, 0, 1250, 1000), square(1250, 0, 2250, 1000)], code=["west", "east"])
    result = run("planimpact", STUDY=study, ZONES=zones, ZONE_FIELD="code")
    found = dict(zip(result.column("ZONE_TABLE", "zone"), result.column("ZONE_TABLE", "demand")))
    assert found == pytest.approx({"west": 150, "east": 650, "(in no zone)": 200})
    twice = layer([square(0, 0, 4000, 1000)] * 2)
    assert "overlap" in run("planimpact", STUDY=study, ZONES=twice).warnings
    assert "No place" in refused("planimpact", STUDY=study, ZONES=layer([square(9000, 0, 99)]))
    assert "no field “kids”" in refused("planimpact", STUDY=study, GROUP_FIELDS="kids")


def test_the_unserved_are_counted():
    places = layer(ORIGIN + [[0, 0], [1000, 0], [9000, 0], [20_000, 0]], pop=[10, 20, 30, 5])
    given = {"INPUT": places, "WEIGHT_FIELD": "pop", "REQUIRED_FILTER": "pop = 10"}
    made = run(
        "locatefacilities", **given, OBJECTIVES=[4], RADIUS=2, BEYOND_RADIUS=1, NEW_CENTERS=1
    )
    result = run("planimpact", STUDY=made["STUDY"])
    assert (result["UNSERVED_BEFORE"], result["UNSERVED_AFTER"]) == (35, 5)
    assert "from 46 to 92 %" in result["FINDING"] and "35 before and 5 after" in result["FINDING"]
    assert result.column("PLACES", "after") == [0, 1, 0, None]


def test_a_format_1_study():
    study = str(ROOT / "tests" / "layers" / "study" / "format_1.gpkg")
    result = run("planimpact", STUDY=study, PLAN_ID=2, BASELINE_ID=1)
    before, after = (
        run("selectplan", STUDY=study, PLAN_ID=n).column("ALLOCATION", "distance") for n in (1, 2)
    )
    assert result.column("PLACES", "gain") == pytest.approx(np.subtract(before, after))
    assert run("planimpact", STUDY=study).column("PLACES", "after")


def test_the_report_leads_with_the_finding_and_names_no_folder(tmp_path):
    names = ["مستشفى", "中央医院", "<b>"]
    clinics = saved(layer(scatter(3, km=5), name=names), tmp_path / "clinics.gpkg")
    places = saved(layer(scatter(30, 1, km=5)), tmp_path / "places.shp")
    made = run(
        "locatefacilities",
        INPUT=places,
        EXISTING=clinics,
        NEW_CENTERS=4,
        REPORT=str(tmp_path / "r.html"),
    )
    page = Path(made["REPORT"]).read_text(encoding="utf-8")
    assert run("planimpact", STUDY=made["STUDY"])["FINDING"] + "</h1>" in page
    assert page.index("Latitude") < page.index("Appendix") < page.index("All plans")
    assert tmp_path.name not in page and "INPUT=places.shp" in page
    assert all(f">{name}</text>" in page for name in (*names[:2], "&lt;b&gt;"))


@pytest.mark.parametrize("view", range(3))
def test_the_map_is_a_page(town, tmp_path, view):
    from qgis.core import QgsProject
    from qgis.PyQt.QtGui import QImage

    given = {"STUDY": town["STUDY"], "VIEW": view, "PAGE": 1, "LAYERS": [TOWN["NETWORK"]]}
    image = QImage(
        run("planmap", **given, TITLE="[% 1 %]", OUTPUT=str(tmp_path / "m.png"))["OUTPUT"]
    )
    assert image.height() / image.width() == pytest.approx(297 / 210, abs=0.01)
    pixels = (image.pixelColor(x, y) for x in range(0, 1600, 40) for y in range(0, 2300, 40))
    assert sum(color.saturation() > 20 for color in pixels) > 50
    assert not QgsProject.instance().layoutManager().layouts()
    assert ".pdf or .png" in refused("planmap", **given, OUTPUT=str(tmp_path / "m.svg"))


@pytest.mark.parametrize(("metric", "norm"), [(0, 2), (1, 1)])
def test_today_is_measured_again_where_a_study_lacks_its_problem(metric, norm):
    from paretositing.layers.findings.impact import trips_today
    from paretositing.layers.study.file import read_study

    points = scatter(12, km=9)
    given = {"REQUIRED_FILTER": "$id = 1", "METRIC": metric, "NETWORK_COST": 1, "SPEED": 30}
    made = run("locatefacilities", INPUT=layer(points), MIN_CENTERS=3, MAX_CENTERS=3, **given)
    study = read_study(Path(made["STUDY"])).revised(problem=None)
    assert trips_today(study) == pytest.approx(np.linalg.norm(points - points[0], norm, 1) / 500)
