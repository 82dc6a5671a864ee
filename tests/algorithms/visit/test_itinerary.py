from pathlib import Path

import numpy as np
import pytest
from qgis.core import (
    QgsGeometry,
    QgsPointXY,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsVectorLayer,
)

from support.runs import (
    ORIGIN,
    SAMPLES,
    UTM,
    Log,
    layer,
    moved,
    real_data,
    refused,
    rows,
    run,
    scatter,
)

pytestmark = pytest.mark.usefixtures("plugin")

MERIDA = {
    "INPUT": str(SAMPLES / "merida" / "sites.csv"),
    "ID_FIELD": "id",
    "SCORE_FIELD": "score",
    "START_ID": "1",
    "DAY_HOURS": "10,10,10",
    "MATRIX": str(SAMPLES / "merida" / "legs.csv"),
    "MATRIX_SCORE": "score",
}
GIVEN = {"DURATION_FIELD": "hours"}
WEIGHTED = {"MIN_DURATION_FIELD": "min_hours", "MAX_DURATION_FIELD": "max_hours"}


def at(*km):
    return ORIGIN + 1000 * np.array(km)


def road(*km):
    return "LineString(" + ",".join(f"{x} {y}" for x, y in at(*km)) + ")"


def town(**columns):
    """A hotel, and three sites 10, 20 and 30 km east of it: at 10 km/h, an hour apart."""
    places = layer(at((0, 0), (10, 0), (20, 0), (30, 0)), id=list("habc"), **columns)
    return {"INPUT": places, "ID_FIELD": "id", "START_ID": "h", "SPEED": 10}


def visited(result):
    return "".join(result.column("STOPS", "site_id"))


@pytest.mark.parametrize(
    ("visits", "method", "expected"),
    [(GIVEN, 1, 180), (GIVEN, 0, 189), (WEIGHTED, 1, 147), (WEIGHTED, 0, 166)],
)
def test_merida(visits, method, expected):
    result = run("itinerary", **MERIDA, **visits, METHOD=method)
    assert result["SATISFACTION"] == pytest.approx(expected)
    assert sum(result.column("ROUTES", "score")) == pytest.approx(expected)
    assert len(result.rows("STOPS")) + len(result.rows("UNVISITED")) == 13
    assert result.column("ROUTES", "km") == [None] * 3
    assert ("is optimal" in result.log) == (method == 0) and not result.warnings


def test_merida_from_the_command_line(shell, tmp_path):
    files = {"STOPS": tmp_path / "stops.csv", "REPORT": tmp_path / "trip.html"}
    shell.run("itinerary", **MERIDA, **GIVEN, METHOD=1, **files)
    stops = [(row["day"], row["site_id"]) for row in rows(files["STOPS"])]
    assert stops[:3] == [("1", "6"), ("1", "4"), ("2", "13")]
    assert "Pico Espejo" in files["REPORT"].read_text(encoding="utf-8")


def test_a_bare_layer_gets_an_answer():
    result = run("itinerary", INPUT=layer(scatter(8)))
    assert result["SATISFACTION"] == len(result.rows("STOPS")) > 0
    assert "first feature" in result.warnings


def test_opening_hours_set_the_order_and_the_timetable():
    options = town(opens=[None, "1:30 pm", "9h", "9,5"], closes=["", "00:00", "12:00", "12:30"])
    result = run("itinerary", **options, OPEN_FIELD="opens", CLOSE_FIELD="closes")
    stops = [(r["site_id"], r["seq"], r["arrive"], r["depart"]) for r in result.rows("STOPS")]
    assert stops == [("b", 1, "11:00", "12:00"), ("a", 2, "13:30", "14:30")]
    assert result.column("STOPS", "wait_h") == pytest.approx([0, 0.5])
    assert result.column("ROUTES", "hours") == pytest.approx([6.5])
    assert result.column("UNVISITED", "reason") == ["closed"]


def test_budget_distance_and_must_see_sites():
    options = town(score=[None, 1, 5, 9], price=[None, 4, 4, 8]) | {"SCORE_FIELD": "score"}
    assert visited(run("itinerary", **options, PRICE_FIELD="price", BUDGET=8)) == "c"
    must = {"PRICE_FIELD": "price", "BUDGET": 8, "REQUIRED_FILTER": "id = 'a'"}
    for method in (0, 1):
        assert set(visited(run("itinerary", **options, **must, METHOD=method))) == {"a", "b"}
    short = run("itinerary", **options, MAX_DAY_KM=20)
    assert visited(short) == "a" and short.column("UNVISITED", "reason") == ["too long"] * 2


def test_start_and_end_as_points_in_another_crs():
    start, end = (
        moved(QgsGeometry.fromPointXY(QgsPointXY(*xy)), UTM, "EPSG:4326").asPoint()
        for xy in at((40, 0), (-5, 0))
    )
    options = town() | {"START_ID": None, "DAY_HOURS": "9"}
    options["END_POINT"] = f"{end.x()},{end.y()} [EPSG:4326]"
    for way in (
        {"START_POINT": f"{start.x()},{start.y()} [EPSG:4326]"},
        {"START_LAYER": layer([(start.x(), start.y())], "EPSG:4326")},
    ):
        result = run("itinerary", **options, **way)
        assert visited(result) == "cbah" and not result.rows("UNVISITED")
        assert result.column("ROUTES", "km") == pytest.approx([45])


def test_balanced_days():
    options = {"INPUT": layer(at(*[(0, 0)] * 7)), "START_ID": "1", "DAY_HOURS": "8,4"}
    assert run("itinerary", **options, BALANCE_DAYS=True).column("ROUTES", "hours") == [4, 2]


def test_roads_give_the_way_the_time_and_the_score_of_a_leg():
    roads = layer(
        [road((0, 0), (0, 10)), road((0, 10), (30, 10)), road((30, 10), (0, 0))],
        view=[2, 10, 1],
        speed=[10, 60, 5],
        oneway=["no", "no", "yes"],
    )
    result = run(
        "itinerary",
        INPUT=layer(at((0, 0), (30, 11), (90, 90))),
        START_ID="1",
        SPEED=4,
        NETWORK=roads,
        SPEED_FIELD="speed",
        DIRECTION_FIELD="oneway",
        ROAD_SCORE_FIELD="view",
    )
    (day,) = result.rows("ROUTES")
    assert day["km"] == pytest.approx(82) == day["shape"].length() / 1000
    assert day["hours"] == pytest.approx(2 * (1 + 0.5 + 0.25) + 1)
    assert day["score"] == pytest.approx(1 + 8 + 8 / 2**0.5)
    assert result.column("UNVISITED", "reason") == ["unreachable"]


def test_days_have_colors_and_stops_have_numbers():
    project = QgsProject()
    destinations = {
        name: QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", project)
        for name in ("STOPS", "ROUTES", "UNVISITED")
    }
    result = run("itinerary", **town(), DAY_HOURS="7,6", **destinations)
    for source, details in result.context.layersToLoadOnCompletion().items():
        assert source == result[details.outputName]
        details.postProcessor().postProcessLayer(
            result.layer(details.outputName), result.context, Log()
        )
    stops, routes = (result.layer(name).renderer().categories() for name in ("STOPS", "ROUTES"))
    colors = [[each.symbol().color().name() for each in days] for days in (stops, routes)]
    assert colors[0] == colors[1] and len(set(colors[0])) == 2
    assert stops[0].symbol().symbolLayer(1).dataDefinedProperties().referencedFields() == {"seq"}


def test_nothing_fits(tmp_path):
    files = {name: str(tmp_path / "trip.gpkg") for name in ("STOPS", "ROUTES", "UNVISITED")}
    result = run("itinerary", **town(), DAY_HOURS="1", REPORT=str(tmp_path / "r.html"), **files)
    assert result["SATISFACTION"] == 0 and "No site can be visited" in result.warnings
    assert [len(rows(result[name])) for name in files] == [0, 0, 3]


def test_the_timetable_escapes_names(tmp_path):
    options = town(name=["$h$", "<script>a", None, "c"])
    result = run("itinerary", **options, DAY_HOURS="7,6,2", REPORT=str(tmp_path / "trip.html"))
    page = Path(result["REPORT"]).read_text(encoding="utf-8")
    assert "&lt;script&gt;a" in page and "<script" not in page
    assert "Site b" in page and "A free day" in page and page.count("<image") == 3


def test_a_canceled_search_writes_nothing(tmp_path):
    log = Log()
    log.progressChanged.connect(lambda percent: percent > 26 and log.cancel())
    result = run("itinerary", log, INPUT=layer(scatter(80)), STOPS=str(tmp_path / "stops.gpkg"))
    assert not result and not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"START_ID": "z"}, "START_ID is “z”"),
        ({"START_POINT": "1,2"}, "only one of START_ID, START_POINT"),
        ({"DAY_HOURS": "8,0"}, "DAY_HOURS"),
        ({"DAY_START": "morning"}, "DAY_START"),
        ({"BUDGET": 5}, "PRICE_FIELD"),
        ({"SCORE_FIELD": "gap"}, "Features: b"),
        ({"OPEN_FIELD": "when"}, "“900” is not a time"),
        ({"MIN_DURATION_FIELD": "gap"}, "both MIN_DURATION_FIELD"),
        ({"ROAD_SCORE_FIELD": "view"}, "NETWORK"),
        ({"REQUIRED_FILTER": "id = 'c'", "DAY_HOURS": "5"}, "c “Peak” (The way and the visit"),
    ],
)
def test_bad_input_is_refused(options, words):
    columns = {"gap": [1, 1, None, 1], "when": ["", "9", "900", ""], "name": [*"xyz", "Peak"]}
    assert words in refused("itinerary", **town(**columns) | options)


def test_what_a_cost_table_cannot_give_is_refused():
    assert "MATRIX_KM" in refused("itinerary", **MERIDA, MAX_DAY_KM=50)
    assert "no geometry" in refused("itinerary", **MERIDA, END_POINT="1,2")


def test_too_many_sites_are_refused():
    assert "2,000 at most" in refused("itinerary", INPUT=layer(scatter(2001)))


def test_three_days_in_liechtenstein():
    sites = QgsVectorLayer(real_data("liechtenstein.gpkg|layername=sites"))
    hotel = next(row for row in rows(sites) if row["category"] == "hotel")
    result = run(
        "itinerary",
        INPUT=sites,
        START_ID=str(hotel["$id"]),
        DAY_HOURS="8,8,5",
        NETWORK=real_data("liechtenstein.gpkg|layername=roads"),
        DIRECTION_FIELD="oneway",
        SPEED_FIELD="maxspeed",
        MAX_SNAP=500,
        EFFORT=0.05,
    )
    for day, hours in zip(result.rows("ROUTES"), (8, 8, 5)):
        line = moved(day["shape"], "EPSG:4326", "EPSG:32632")
        assert day["hours"] <= hours and line.length() / 1000 == pytest.approx(day["km"], rel=0.003)
        stops = [row["shape"] for row in result.rows("STOPS") if row["day"] == day["day"]]
        assert all(day["shape"].distance(spot) < 1e-7 for spot in [hotel["shape"], *stops])
    assert {"unreachable", "no room"} == set(result.column("UNVISITED", "reason"))


def test_opening_hours_follow_the_calendar():
    rules = [None, "Mo 09:00-18:00", "Tu 08:00-10:00,14:00-18:00", "sunrise-sunset"]
    given = {**town(open=rules), "HOURS_FIELD": "open", "DAYS": 2, "DAY_HOURS": "9"}
    assert "Set START_DATE" in refused("itinerary", **given)
    result = run("itinerary", **given, START_DATE="2025-06-02")
    stops = {row["site_id"]: (row["day"], row["arrive_h"]) for row in result.rows("STOPS")}
    assert stops["a"][0] == 1 and stops["b"][0] == 2 and stops["b"][1] >= 14 and "c" in stops
    assert "1 rule(s) cannot be read" in result.warnings and "c “sunrise-sunset”" in result.warnings
