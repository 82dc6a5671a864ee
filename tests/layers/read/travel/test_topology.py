"""What meets what, which road a place joins, barriers, and `prepareroads`."""

import numpy as np
import pytest

from support.runs import CASES, layer, real_data, refused, run, square
from support.streets import BICYCLE, CAR, FOOT, costs_of, matrix, roads, spots

pytestmark = pytest.mark.usefixtures("plugin")

DIRECT = [(0, 0), (2000, 0)]
AROUND = [(0, 0), (0, 1000), (2000, 1000), (2000, 0)]


@pytest.mark.parametrize(
    ("case", "field", "km"),
    [
        ("esri_closed", "oneway", 4),
        ("island_roads", "", 1),
        ("motorway_implied", "oneway", 4),
        ("osm_oneway", "", 4.229),
        ("steps_as_road", "oneway", 4),
        ("t_junction", "", 2.5),
        ("tunnel_snap", "", 10.98),
    ],
)
def test_cases_that_went_wrong(case, field, km):
    (places,), (network,) = (list((CASES / case).glob(f"{n}.*")) for n in ("places", "roads"))
    network = f"{network}|layername=lines" if network.suffix == ".osm" else str(network)
    given = {"INPUT": str(places), "ID_FIELD": "code", "DIRECTION_FIELD": field}
    assert costs_of(run("costmatrix", **given, NETWORK=network))[0, 1] == pytest.approx(
        km, rel=2e-3
    )


def test_an_end_on_a_long_line_joins_it_in_degrees_too():
    lines = ["LineString(10 60, 10.08 60)", "LineString(10.04 60, 10.04 60.01)"]
    places = layer([(10, 60), (10.04, 60.01)], "EPSG:4326")
    result = run("costmatrix", INPUT=places, NETWORK=layer(lines, "EPSG:4326"))
    assert costs_of(result)[0, 1] == pytest.approx(2.232 + 1.114, rel=2e-3) and not result.warnings


@pytest.mark.parametrize(
    ("tags", "km"),
    [
        ({}, 1.5),
        ({"bridge": [None, "yes", None]}, 2.5),
        ({"tunnel": ["F", "T", "F"]}, 2.5),
        ({"layer": [0, 1, 0]}, 2.5),
        ({"bridge": ["yes", "yes", None]}, 1.5),
    ],
)
def test_crossings_are_split_on_request_and_on_one_level(tags, km):
    crossing = [(1000, -500), (1000, 500)]
    points = (0, 0), (1000, -500)
    stub = {name: [*values, None] for name, values in tags.items()}
    network = roads(
        DIRECT, crossing, [(0, 0), (0, 500), (1000, 500)], [(1000, -500), (1000, -600)], **stub
    )
    assert matrix(network, *points)[0][0, 1] == 2.5
    assert matrix(network, *points, SPLIT_CROSSINGS=True)[0][0, 1] == km


def test_a_bridge_does_not_join_what_it_passes_at_a_shared_vertex_or_within_the_tolerance():
    below = [(0, 0), (1000, 0), (2000, 0)]
    over = [(1000, -500), (1000, 0), (1000, 500)]
    network = roads(below, over, [(0, 0), (0, 500), (1000, 500)], bridge=[None, "yes", None])
    assert matrix(network, (0, 0), (1000, -500), JOIN_TOLERANCE=20)[0][0, 1] == 2.5


def test_lines_that_only_cross_are_diagnosed():
    network = roads(DIRECT, [(1000, -2000), (1000, 2000)])
    assert "SPLIT_CROSSINGS would connect 100 %" in matrix(network, (0, 0))[1]


def test_no_place_joins_a_motorway():
    network = roads(DIRECT, AROUND, highway=["motorway", "primary"])
    costs, _ = matrix(network, (0, 0), (1500, 10), TRAVEL_MODE=CAR)
    assert costs[0, 1] == 2 + 0.01 + 0.5


def test_a_gap_that_forces_a_detour_is_found_in_a_connected_network():
    network = roads([(0, 0), (1998, 0)], AROUND)
    costs, warnings = matrix(network, (1000, 0), (2000, 500))
    assert (
        costs[0, 1] == 4.5 and "1 road end(s)" in warnings and "JOIN_TOLERANCE of 2 m" in warnings
    )
    costs, warnings = matrix(network, (1000, 0), (2000, 500), JOIN_TOLERANCE=2)
    assert costs[0, 1] == 1.5 and not warnings
    (gap,) = run("prepareroads", NETWORK=network).rows("GAPS")
    assert (gap["gap_m"], gap["detour_km"]) == (2, 5.998)


def test_two_long_pieces_with_a_gap_between_are_not_islands():
    network = roads([(0, 0), (60_000, 0)], [(60_020, 0), (110_000, 0)])
    assert "JOIN_TOLERANCE of 25 m" in matrix(network, (0, 0))[1]


def test_each_island_uses_its_own_roads_and_a_small_one_is_named():
    network = roads([(0, 0), (90_000, 0)], [(0, 3000), (1000, 3000)])
    costs, warnings = matrix(network, (0, 3100), (1000, 3000), (0, 0), (0, 1800))
    assert costs[0, 1] == 1.1 and np.isnan(costs[0, 2]) and costs[2, 3] == 1.8
    assert "do not join the main network: 1, 2." in warnings


def test_the_way_to_the_road_is_walked():
    network = roads(DIRECT, highway=["residential"])
    points = (0, 500), (2000, 0)
    by_car = {"TRAVEL_MODE": CAR, "NETWORK_COST": 1}
    assert matrix(network, *points, **by_car)[0][0, 1] == 6 + 4.8
    assert matrix(network, *points, **by_car, ACCESS_SPEED=10)[0][0, 1] == 3 + 4.8
    assert matrix(network, *points, NETWORK_COST=1)[0][0, 1] == 3


def test_a_new_center_far_from_any_road_is_reported():
    places = spots((0, 0), (1000, 900), (2000, 0), pop=[1, 100, 1])
    given = {"INPUT": places, "WEIGHT_FIELD": "pop", "MAX_CENTERS": 1}
    warnings = run("locatefacilities", **given, NETWORK=roads(DIRECT)).warnings
    assert "far from any road" in warnings and "(900 m)" in warnings


@pytest.mark.parametrize("barrier", ["point", "line", "polygon"])
def test_a_barrier_closes_the_road_and_each_side_keeps_its_part(barrier):
    barriers = {
        "point": spots((1200, 8)),
        "line": roads([(1200, -50), (1200, 50)]),
        "polygon": layer([square(1100, -50, 200)]),
    }[barrier]
    costs, warnings = matrix(roads(DIRECT, AROUND), (0, 0), (1000, 0), (1500, 0), BARRIERS=barriers)
    assert costs[0].tolist() == [0, 1, 4.5] and not warnings


def test_nobody_walks_past_a_barrier_on_the_only_road():
    costs, _ = matrix(roads(DIRECT), (0, 0), (1900, 0), (2000, 0), BARRIERS=spots((1800, 0)))
    assert np.isnan(costs[0, 1]) and costs[1, 2] == 0.1


def test_barriers_that_close_nothing_or_everything():
    assert "touch no open road" in matrix(roads(DIRECT), (0, 0), BARRIERS=spots((5, 500)))[1]
    flood = layer([square(-10, -10, 3000)])
    given = {"INPUT": spots((0, 0)), "NETWORK": roads(DIRECT), "BARRIERS": flood}
    assert "close every road" in refused("costmatrix", **given)


def test_prepared_roads_show_what_the_search_sees():
    network = roads(
        DIRECT,
        AROUND,
        [(0, 0), (0, -300)],
        [(500, 500), (600, 500)],
        highway=["primary", "track", "footway", "service"],
        oneway=["-1", None, None, None],
    )
    found = run("prepareroads", NETWORK=network, TRAVEL_MODE=CAR).rows("ROADS")
    assert [(r["class"], r["speed"], r["oneway"], r["piece"]) for r in found] == [
        ("primary", 55, "-1", 1),
        ("track", 15, "no", 1),
        ("service", 15, "no", 2),
    ]


@pytest.mark.parametrize("mode", [BICYCLE, FOOT])
@pytest.mark.parametrize("suffix", ["gpkg", "shp"])
def test_prepared_roads_give_the_same_costs_again(mode, suffix, tmp_path):
    source = real_data("moscow.osm.pbf")
    path = str(tmp_path / f"roads.{suffix}")
    run("prepareroads", NETWORK=source, TRAVEL_MODE=mode, ROADS=path)
    points = np.random.default_rng(1).random((15, 2)) * [0.015, 0.008] + [37.585, 55.806]
    given = {"INPUT": layer(points, "EPSG:4326"), "NETWORK_COST": 1, "TRAVEL_MODE": mode}
    raw, again = (costs_of(run("costmatrix", **given, NETWORK=each)) for each in (source, path))
    assert np.isfinite(raw).all() and again == pytest.approx(raw, rel=1e-4)


def test_a_short_one_way_dead_end_is_passed_over_and_a_long_one_is_named():
    def beside(length):
        network = roads([(-2000, 0), (2000, 0)], [(0, 0), (0, length)], oneway=["no", "yes"])
        return matrix(network, (-1000, 0), (10, length), DIRECTION_FIELD="oneway")

    assert beside(500)[0][1, 0] == 1.51
    costs, warnings = beside(1500)
    assert np.isnan(costs[1, 0]) and "none back to it: 2." in warnings


def test_prepared_roads_that_were_edited():
    def minutes(speeds, **more):
        fields = {"class": ["path", "road"], "oneway": ["no", "no"], "piece": [1, 1]}
        network = roads(DIRECT, AROUND, speed=speeds, **fields)
        return matrix(network, *DIRECT, NETWORK_COST=1, TRAVEL_MODE=FOOT, **more)

    costs, warnings = minutes([0.0, 5.0])
    assert costs[0, 1] == 48 and not warnings
    costs, warnings = minutes([None, 5.0])
    assert costs[0, 1] == 24 and "get 5 km/h" in warnings
    assert minutes([4.0, 5.0], CLASS_SPEEDS=["road", 6])[0][0, 1] == 30
