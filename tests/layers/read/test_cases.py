"""Files that were once misread, each with its right value."""

import pytest
from qgis.core import QgsCoordinateReferenceSystem, QgsVectorLayer

from support.runs import CASES, refused, run

pytestmark = pytest.mark.usefixtures("plugin")

ONE = {"ID_FIELD": "id", "WEIGHT_FIELD": "pop", "MAX_CENTERS": 1}
HOURS = {"ID_FIELD": "id", "START_ID": "H", "OPEN_FIELD": "opens", "CLOSE_FIELD": "closes"}


def files(case, **names):
    return {parameter: str(CASES / case / name) for parameter, name in names.items()}


def travel(result):
    return result.column("PLANS", "travel")[-1]


@pytest.mark.parametrize(
    ("case", "changes", "right", "warning"),
    [
        ("half_table", {}, 900, "MATRIX_SYMMETRIC"),
        ("half_table", {"MATRIX_SYMMETRIC": True}, 900, ""),
        ("ids_not_set", {"ID_FIELD": None}, 1100, ""),
        ("nan_cost", {}, 1100, ""),
        ("wide_table", {}, 1100, ""),
        ("zero_costs", {}, 1100, "costs 0, as when a router cannot find a place: C"),
    ],
)
def test_cost_tables(case, changes, right, warning):
    given = files(case, INPUT="sites.csv", MATRIX="costs.csv")
    result = run("locatefacilities", **given, **{**ONE, **changes})
    assert travel(result) == pytest.approx(right, rel=1e-4)
    assert warning in result.warnings and bool(warning) == bool(result.warnings)


@pytest.mark.parametrize(
    ("case", "name", "changes", "right"),
    [
        ("nul_in_name", "sites.csv", {}, 110.73),
        ("xlsx_title_decimals", "sites.xlsx", {}, 1.1325),
        ("null_island", "sites.csv", {"MAX_CENTERS": 2}, 10.067),
        (
            "filter_text_numbers",
            "sites.csv",
            {"CANDIDATE_FILTER": '"area" > 500', "NUMBER_FORMAT": 2},
            110.73,
        ),
    ],
)
def test_places(case, name, changes, right):
    result = run("locatefacilities", **files(case, INPUT=name), **{**ONE, **changes})
    assert travel(result) == pytest.approx(right, rel=1e-3)
    warning = {"null_island": "failed geocode", "xlsx_title_decimals": "header"}.get(case, "")
    assert warning in result.warnings and bool(warning) == bool(result.warnings)


def test_a_delimited_text_layer_that_qgis_has_typed():
    path = CASES / "delimited_thousands" / "sites.csv"
    uri = f"{path.as_uri()}?delimiter=;&xField=lon&yField=lat&crs=EPSG:4326"
    places = QgsVectorLayer(uri, "sites", "delimitedtext")
    result = run("locatefacilities", INPUT=places, NUMBER_FORMAT=2, **ONE)
    assert travel(result) == pytest.approx(13977.7, rel=1e-3)
    assert "NUMBER_FORMAT" in refused("locatefacilities", INPUT=places, **ONE)


def test_origins_that_are_the_demand():
    given = files(
        "origins_are_demand", INPUT="demand.csv", CANDIDATES="candidates.csv", MATRIX="costs.csv"
    )
    ids = {"ID_FIELD": "id", "CANDIDATE_ID_FIELD": "id"}
    result = run(
        "locatefacilities", **given, **ids, MAX_CENTERS=1, OBJECTIVES=[4], RADIUS=6, BEYOND_RADIUS=1
    )
    assert result.column("PLANS", "covered") == [6]


def test_meters_are_not_priced_as_kilometers():
    given = files("metres_as_km", INPUT="sites.geojson", MATRIX="costs.csv")
    result = run("exchanges", **given, ID_FIELD="code", DEMAND_FIELDS=["lines"])
    assert min(result.column("PLANS", "cost_1")) == pytest.approx(980_000)


def test_costs_between_places():
    folders = run("costmatrix", **files("kml_folders", INPUT="sites.kml"))
    assert len(folders.rows("OUTPUT")) == 9
    islet = run("costmatrix", **files("multipart_islet", INPUT="places.geojson"), ID_FIELD="code")
    assert islet.column("OUTPUT", "cost")[1] == pytest.approx(2, rel=2e-3)


def test_x_and_y_once_the_crs_is_assigned():
    path = files("xy_degrees", INPUT="sites.csv")["INPUT"]
    assert "assign it EPSG:4326" in refused("costmatrix", INPUT=path)
    places = QgsVectorLayer(path)
    places.setCrs(QgsCoordinateReferenceSystem("EPSG:4326"))
    costs = run("costmatrix", INPUT=places, ID_FIELD="code").column("OUTPUT", "cost")
    assert costs[1] == pytest.approx(10.067, rel=1e-3)


def test_our_own_kilometers_are_not_minutes(tmp_path):
    given = {**files("own_km_as_minutes", INPUT="sites.csv"), "ID_FIELD": "id"}
    for output in ("costs.csv", "costs.gpkg"):
        table = run("costmatrix", **given, OUTPUT=str(tmp_path / output))["OUTPUT"]
        result = run("itinerary", **given, START_ID="A", SPEED=5, MATRIX=table)
        assert result.column("ROUTES", "hours") == [pytest.approx(4.013, rel=1e-3)]
        assert not result.warnings


def test_seconds_are_not_minutes():
    given = files("seconds_as_minutes", INPUT="sites.csv", MATRIX="costs.csv")
    result = run("itinerary", **given, ID_FIELD="id", START_ID="A", DAY_HOURS="4")
    assert result["SATISFACTION"] == 2


def test_times():
    dotted = run("itinerary", **files("hours_with_dot", INPUT="sites.csv"), **HOURS)
    assert dotted.column("STOPS", "arrive_h") == [9.5]
    assert run("itinerary", **files("xlsx_hours", INPUT="sites.xlsx"), **HOURS)["SATISFACTION"] == 2
    given = files("xlsx_duration_qtime", INPUT="sites.xlsx")
    stays = run("itinerary", **given, ID_FIELD="id", START_ID="H", DURATION_FIELD="stay")
    assert stays.column("ROUTES", "hours") == [pytest.approx(3.58, abs=0.005)]
