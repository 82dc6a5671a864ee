import numpy as np
import pytest
from qgis.analysis import (
    QgsGraphAnalyzer,
    QgsGraphBuilder,
    QgsNetworkDistanceStrategy,
    QgsNetworkSpeedStrategy,
    QgsVectorLayerDirector,
)
from qgis.core import QgsFeatureRequest, QgsPointXY, QgsVectorLayer

from support.runs import (
    SAMPLES,
    check_areas,
    comparable,
    layer,
    real_data,
    refused,
    run,
    san_francisco,
)
from support.streets import matrix, roads, spots

pytestmark = pytest.mark.usefixtures("plugin")

SQUARE = [(0, 0), (1000, 0)], [(1000, 0), (1000, 1000), (0, 1000), (0, 0)]


def test_places_join_the_nearest_point_of_a_road_and_the_way_there_counts():
    costs, _ = matrix(roads([(0, 0), (9000, 0)]), (1000, 300), (1500, -400), (9300, 400), (0, 0))
    assert costs[0].tolist() == [0, 1.2, 8.8, 1.3] and (costs == costs.T).all()


def test_lines_meet_at_inner_vertices_but_not_under_a_bridge():
    main, points = [(0, 0), (500, 0), (1000, 0)], [(0, 0), (500, 300)]
    assert matrix(roads(main, [(500, -200), (500, 0), (500, 300)]), *points)[0][0, 1] == 0.8
    over = [(1000, 0), (1000, -200), (500, -200), (500, -3)], [(500, -3), (500, 2), (500, 300)]
    assert matrix(roads(main, *over), *points, JOIN_TOLERANCE=10)[0][0, 1] == 2.2


@pytest.mark.parametrize(
    "side", [[(400, 8), (400, 900)], [(400, 900), (400, -8)]], ids=["short", "past"]
)
def test_a_gap_is_diagnosed_and_closed(side):
    network, points = roads([(0, 0), (2000, 0)], side), [(0, 0), (400, 900)]
    costs, warnings = matrix(network, *points, MAX_SNAP=100)
    assert np.isnan(costs[0, 1]) and costs[1, 1] == 0
    assert "only 69." in warnings or "only 68." in warnings
    assert (
        "JOIN_TOLERANCE of 10 m would connect 100 %" in warnings and "main network: 2." in warnings
    )
    costs, warnings = matrix(network, *points, MAX_SNAP=100, JOIN_TOLERANCE=10)
    assert costs[0, 1] == pytest.approx(1.3, abs=0.017) and not warnings


def test_a_stray_fragment_is_passed_over_and_a_far_place_is_named():
    costs, warnings = matrix(
        roads([(0, 0), (5000, 0)], [(900, 210), (990, 210)]), (0, 0), (950, 200), (0, 7000)
    )
    assert costs[0, 1] == 1.15 and np.isnan(costs[0, 2])
    assert "stray road is nearer: 2" in warnings and "any road: 3. 6,900 m" in warnings


@pytest.mark.parametrize(
    ("oneway", "junction", "there", "back"),
    [
        ("yes", None, 0.6, 3.4),
        ("-1", None, 3.4, 0.6),
        (None, "roundabout", 0.6, 3.4),
        ("no", "roundabout", 0.6, 0.6),
    ],
)
def test_one_way_streets(oneway, junction, there, back):
    network = roads(*SQUARE, way=[oneway, "no"], junction=[junction, ""])
    for inbound, expected in enumerate([(there, back), (back, there)]):
        costs, _ = matrix(
            network, (200, 0), (800, 0), DIRECTION_FIELD="way", TRAVEL_DIRECTION=inbound
        )
        assert (costs[0, 1], costs[1, 0]) == expected


@pytest.mark.parametrize(
    ("speed", "minutes"),
    [
        ("30", 2),
        ("50 mph", 0.745645),
        ("7,5 km/h", 3),
        (None, 1.5),
        ("0", 1.5),
        ("-5", 1.5),
        ("walk", 1.5),
    ],
)
def test_speeds(speed, minutes):
    network = roads(*SQUARE, kmh=[speed, "60"])
    costs, warnings = matrix(
        network, (0, 0), (1000, 0), NETWORK_COST=1, SPEED_FIELD="kmh", SPEED=40
    )
    assert costs[0, 1] == minutes and ("1 road(s) have no usable speed" in warnings) == (
        minutes == 1.5
    )


def test_lines_follow_the_roads_and_areas_agree_also_from_the_study():
    source = f"{SAMPLES}/helsinki.gpkg|layername="
    result = run(
        "touristcenters",
        INPUT=source + "sights",
        NETWORK=source + "streets",
        DIRECTION_FIELD="oneway",
        MAX_CENTERS=4,
    )
    for line in result.rows("LINES"):
        assert line["shape"].length() / 1000 == pytest.approx(line["distance"], abs=1e-5)
    assert max(len(line["shape"].asPolyline()) for line in result.rows("LINES")) > 10
    check_areas(result.rows("SERVICE_AREAS"), result.rows("ALLOCATION"))
    assert comparable(run("selectplan", STUDY=result["STUDY"]).layer("LINES")) == comparable(
        result.layer("LINES")
    )


def table(*entries, names=("from_id", "to_id", "cost")):
    return layer(None, title="costs", **dict(zip(names, zip(*entries))))


PLACES = {"code": ["007", "8", "9"]}
COSTS = [(7.0, "8", 5.0), (8.0, "007", 1.0), (8.0, "9", 9.0), (7.0, "9", None), (9.0, "8", 2.0)]


@pytest.mark.parametrize(
    "names",
    [
        ("InputID", "TargetID", "Distance"),
        ("origin_id", "destination_id", "total_cost"),
        ("FROM_ID", "TO_ID", "DIST_KM"),
    ],
)
def test_an_asymmetric_table_with_missing_pairs_and_no_geometry(names):
    given = {
        "INPUT": layer(None, **PLACES),
        "ID_FIELD": "code",
        "MATRIX": table(*COSTS, names=names),
    }
    result = run("touristcenters", **given, TRAVEL_PRICE=1, MAX_CENTERS=2)
    assert result.plans() == [["8"], ["8", "9"]] and result.column("PLANS", "transport") == [10, 1]
    lenient = run("touristcenters", **given, MAX_CENTERS=1, BEYOND_RADIUS=1)
    assert dict(zip(map(tuple, lenient.plans()), lenient.column("PLANS", "unserved"))) == {
        ("9",): 1,
        ("8",): 0,
    }


def test_equal_ids_in_two_layers_are_not_one_place():
    given = {"INPUT": layer(None, n=[1, 2]), "CANDIDATES": layer(None, title="lots", n=[1, 2])}
    message = refused("touristcenters", **given, MATRIX=table((1, 2, 4.0), (2, 2, 1.0)))
    assert "No candidate reaches these places: 1." in message


@pytest.mark.parametrize(
    ("entries", "message"),
    [
        (
            [*COSTS, (8.0, "9", 3.0)],
            "listed twice, with different values. Keep one row of each. Features: 3, 6",
        ),
        ([(1.0, "8", 1.0)], "ids such as 1.0 match nothing"),
        ([*COSTS, (9.0, "007", -2.0)], "negative"),
    ],
)
def test_a_bad_table(entries, message):
    given = {"INPUT": layer(None, **PLACES), "ID_FIELD": "code"}
    assert message in refused("touristcenters", **given, MATRIX=table(*entries))
    assert (
        "ignored: 44"
        in run("touristcenters", **given, MATRIX=table(*COSTS, (8.0, "44", 1.0))).warnings
    )


def test_roads_and_a_table_together():
    assert "Both NETWORK and MATRIX" in refused(
        "costmatrix", INPUT=spots((0, 0)), NETWORK=roads(*SQUARE), MATRIX=table(*COSTS)
    )


@pytest.mark.parametrize("by_time", [0, 1])
@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:2056"])
def test_liechtenstein_agrees_with_qgis(crs, by_time):
    source = QgsVectorLayer(real_data("liechtenstein.gpkg|layername=roads"))
    streets = run("native:reprojectlayer", INPUT=source, TARGET_CRS=crs)
    network = streets.layer("OUTPUT")
    # QGIS knows nothing of roundabouts, so its copy spells out directions and speeds.
    formula = (
        "coalesce(nullif(oneway, ''), if(junction IN ('roundabout', 'circular'), 'yes', 'no'))"
    )
    spelled = run(
        "native:fieldcalculator", INPUT=network, FIELD_NAME="way", FIELD_TYPE=2, FORMULA=formula
    )
    formula = "coalesce(try(to_real(maxspeed)), 40)"
    timed = run(
        "native:fieldcalculator", INPUT=spelled.layer("OUTPUT"), FIELD_NAME="kmh", FORMULA=formula
    )
    theirs = timed.layer("OUTPUT")
    request = QgsFeatureRequest().setFilterExpression("highway IN ('primary', 'secondary')")
    points = [
        f.geometry().interpolate(0.3 * f.geometry().length()).asPoint()
        for f in network.getFeatures(request)
    ][::9]
    both = QgsVectorLayerDirector.Direction.DirectionBoth
    director = QgsVectorLayerDirector(
        theirs, theirs.fields().indexOf("way"), "yes", "-1", "no", both
    )
    speed = QgsNetworkSpeedStrategy(theirs.fields().indexOf("kmh"), 40, 1000 / 60)
    director.addStrategy(speed if by_time else QgsNetworkDistanceStrategy())
    builder = QgsGraphBuilder(theirs.crs())
    tied, graph = director.makeGraph(builder, list(map(QgsPointXY, points))), builder.graph()
    nodes = [graph.findVertex(point) for point in tied]
    expected = np.array([np.array(QgsGraphAnalyzer.dijkstra(graph, n, 0)[1])[nodes] for n in nodes])
    result = run(
        "costmatrix",
        INPUT=layer([point.asWkt() for point in points], crs),
        NETWORK=network,
        DIRECTION_FIELD="oneway",
        NETWORK_COST=by_time,
        SPEED_FIELD="maxspeed",
        SPEED=40,
    )
    found = np.reshape(result.column("OUTPUT", "cost"), expected.shape).astype(float)
    usable = np.isfinite(expected + expected.T).mean(axis=0) > 0.5
    found, expected = (each[np.ix_(usable, usable)] for each in (found, expected))
    assert len(found) >= 20 and (abs(found - found.T) > 0.02 * found).any()
    assert found == pytest.approx(expected / (1 if by_time else 1000), rel=0.005)


def test_alto_parana_needs_the_tolerance_that_it_is_told():
    towns, network = (
        real_data(f"alto_parana.gpkg|layername={name}") for name in ("towns", "roads")
    )
    warnings = run("costmatrix", INPUT=towns, NETWORK=network).warnings
    assert "The roads are in pieces" in warnings
    tolerance = float(warnings.split("JOIN_TOLERANCE of ")[1].split()[0])
    result = run(
        "touristcenters", INPUT=towns, NETWORK=network, JOIN_TOLERANCE=tolerance, MAX_SNAP=15_000
    )
    assert (
        result.column("PLANS", "n_centers")[0] == 1
        and result.column("ALLOCATION", "served") == [1] * 22
    )
    check_areas(result.rows("SERVICE_AREAS"), result.rows("ALLOCATION"))


def test_san_francisco_loads_as_it_is():
    result = run("touristcenters", **san_francisco(), MAX_CENTERS=3)
    assert "060750479.01" in result.column("ALLOCATION", "demand_id") and not result.warnings
    assert result.layer("CENTERS").crs().authid() == "EPSG:4326"
    check_areas(result.rows("SERVICE_AREAS"), result.rows("ALLOCATION"))
