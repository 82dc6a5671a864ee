"""OpenStreetMap's tags, turn restrictions and coasts, from each form that they come in."""

import heapq
import math
from itertools import pairwise, product
from pathlib import Path

import numpy as np
import pytest
from qgis.core import QgsVectorLayer

from support.runs import layer, moved, real_data, refused, rows, run, saved
from support.streets import (
    AS_GIVEN,
    BICYCLE,
    CAR,
    FOOT,
    costs_of,
    matrix,
    osm_file,
    osm_spots,
    roads,
)

pytestmark = pytest.mark.usefixtures("plugin")

DIRECT = [(0, 0), (2000, 0)]
AROUND = [(0, 0), (0, 1000), (2000, 1000), (2000, 0)]
STREET = {"highway": "residential"}


def costs(network, points, mode, **more):
    given = {"INPUT": osm_spots(*points), "NETWORK": network, "TRAVEL_MODE": mode}
    return costs_of(run("costmatrix", **given, **more))


def tags_of(text):
    return dict(pair.split("=") for pair in text.split())


#: For a car, a bicycle and a walker: both ways (=), as drawn (>), in reverse (<), or not at all.
USERS = {
    "highway=residential": "===",
    "highway=residential oneway=yes": ">>=",
    "highway=residential oneway=-1": "<<=",
    "highway=residential oneway=yes oneway:bicycle=no": ">==",
    "highway=residential oneway=yes cycleway=opposite_lane": ">==",
    "highway=primary junction=roundabout": ">>=",
    "highway=motorway": ">xx",
    "highway=motorway oneway=no": "=xx",
    "highway=trunk motorroad=yes": "=xx",
    "highway=footway": "xx=",
    "highway=footway access=yes": "xx=",
    "highway=footway bicycle=designated": "x==",
    "highway=footway oneway:foot=yes": "xx>",
    "highway=steps": "xx=",
    "highway=path": "x==",
    "highway=service access=private": "xxx",
    "highway=service access=no foot=yes": "xx=",
    "highway=service access=destination": "===",
    "highway=track motor_vehicle=agricultural": "x==",
    "highway=tertiary vehicle=no bicycle=yes": "x==",
    "highway=construction": "xxx",
    "waterway=river": "xxx",
    "railway=rail": "xxx",
    "route=ferry": "===",
    "route=ferry motor_vehicle=no": "x==",
    "route=ferry foot=yes": "x==",
    "route=ferry foot=yes motorcar=yes": "===",
    "route=ferry foot=yes ferry=primary": "===",
    "highway=tertiary oneway=yes bicycle=dismount": ">==",
    "highway=tertiary motor_vehicle:backward=no": ">==",
    "highway=tertiary vehicle:forward=no": "<<=",
    "highway=tertiary vehicle:forward=no oneway=yes": "xx=",
    "highway=tertiary vehicle=no bicycle:backward=yes": "x<=",
}


@pytest.mark.parametrize("mode", [CAR, BICYCLE, FOOT])
def test_who_may_use_a_way_and_in_which_direction(mode, tmp_path):
    """Each way is the short side of a block of its own, along one long street."""
    ways = [([(3000 * k, 1000) for k in range(len(USERS))], STREET)]
    points = []
    for number, text in enumerate(USERS):
        start, end = (3000 * number, 0), (3000 * number + 2000, 0)
        ways += [([start, end], tags_of(text))]
        ways += [([start, (start[0], 1000)], STREET), ([end, (start[0], 1000)], STREET)]
        points += [start, end]
    km = costs(osm_file(tmp_path / "ways.osm", ways), points, mode)
    there, back = (np.diagonal(km, k)[::2] < 2.01 for k in (1, -1))
    found = ["x<>="[2 * a + b] for a, b in zip(there, back)]
    assert dict(zip(USERS, found)) == {text: each[mode - 1] for text, each in USERS.items()}


@pytest.mark.parametrize(
    ("text", "mode", "kmh"),
    [
        ("highway=primary", CAR, 55),
        ("highway=primary maxspeed=100", CAR, 80),
        ("highway=primary maxspeed=30mph", CAR, 0.8 * 48.28),
        ("highway=primary maxspeed=RU:urban", CAR, 48),
        ("highway=primary maxspeed=DE:zone30", CAR, 24),
        ("highway=primary maxspeed=signals", CAR, 55),
        ("highway=track maxspeed=100", CAR, 15),
        ("highway=track maxspeed=10", CAR, 8),
        ("highway=primary surface=gravel", CAR, 30),
        ("highway=primary maxspeed=100", BICYCLE, 15),
        ("highway=footway bicycle=dismount", BICYCLE, 5),
        ("highway=steps", FOOT, 2.5),
        ("route=ferry duration=00:30", CAR, 4),
    ],
)
def test_speeds(text, mode, kmh, tmp_path):
    landings = [([end, (end[0], 50)], STREET) for end in DIRECT]
    network = osm_file(tmp_path / "way.osm", [(DIRECT, tags_of(text)), *landings])
    assert costs(network, DIRECT, mode, NETWORK_COST=1)[0, 1] == pytest.approx(120 / kmh, rel=1e-3)


def test_the_speeds_of_classes_are_shown_and_can_be_set():
    network = roads(DIRECT, AROUND, kind=["Primary", "dirt road"])
    given = {"TRAVEL_MODE": CAR, "NETWORK_COST": 1, "CLASS_FIELD": "kind"}
    assert "not known" in matrix(network, *DIRECT, **given)[1]
    for speeds, minutes in (
        (["primary", 40, "dirt road", 5], 3),
        (["primary", 0, "dirt road", 20], 12),
    ):
        found, warnings = matrix(network, *DIRECT, **given, CLASS_SPEEDS=speeds)
        assert found[0, 1] == minutes and not warnings
    assert (
        "primary 55"
        in run("prepareroads", NETWORK=network, TRAVEL_MODE=CAR, CLASS_FIELD="kind").log
    )
    bad = {"NETWORK": network, "CLASS_FIELD": "kind", "CLASS_SPEEDS": ["primary", "fast"]}
    assert "one speed in km/h" in refused("prepareroads", **bad)


def test_without_a_mode_rivers_are_dropped_and_the_log_asks_for_one(tmp_path):
    path = tmp_path / "ways.osm"
    network = osm_file(path, [(DIRECT, {"waterway": "river"}), (AROUND, STREET)])
    assert costs(network, DIRECT, 0)[0, 1] == pytest.approx(4, rel=1e-3)
    assert costs(network, DIRECT, AS_GIVEN)[0, 1] == pytest.approx(2, rel=1e-3)
    network = osm_file(
        path.with_name("b.osm"), [(DIRECT, {"highway": "footway"}), (AROUND, STREET)]
    )
    assert (
        "Set TRAVEL_MODE" in run("costmatrix", INPUT=osm_spots(*DIRECT), NETWORK=network).warnings
    )


def test_geofabriks_shapefile(tmp_path):
    network = roads(
        DIRECT,
        AROUND,
        DIRECT,
        fclass=["primary", "track_grade4", "footway"],
        oneway=["T", "B", "B"],
        maxspeed=[0, 0, 0],
        bridge=["F"] * 3,
        osm_id=["1", "2", "3"],
    )
    path = saved(network, tmp_path / "gis_osm_roads_free_1.shp")
    found, warnings = matrix(path, *DIRECT, TRAVEL_MODE=CAR, NETWORK_COST=1)
    assert (found[0, 1], found[1, 0]) == pytest.approx((24, 120 / 55)) and not warnings


def random_town(seed):
    """A lattice of streets, a block long each, inside a ring that is open to all."""
    random = np.random.default_rng(seed)
    spot = {
        (i, j): (200 * i + random.integers(60), 200 * j + random.integers(60))
        for i, j in product(range(7), repeat=2)
    }
    ways = []
    for (i, j), (di, dj) in product(spot, [(0, 1), (1, 0)]):
        if (i + di, j + dj) in spot:
            on_ring = (i in (0, 6) and not di) or (j in (0, 6) and not dj)
            text = random.choice(
                [each for each in USERS if each.startswith("highway=r")] * 3
                + ["highway=steps", "waterway=river", "highway=path"]
            )
            ways.append(([spot[i, j], spot[i + di, j + dj]], STREET if on_ring else tags_of(text)))
    return ways, [point for (i, j), point in spot.items() if {i, j} & {0, 6}]


def plain_dijkstra(ways, mode, start, forbidden=()):
    """Kilometers to each node. With `forbidden` pairs of ways, nobody turns back but at an end."""
    leaving = {}
    for number, ((a, b), tags) in enumerate(ways):
        use = USERS[" ".join(f"{k}={v}" for k, v in tags.items())][mode - 1]
        for tail, head, allowed in ((a, b, "=>"), (b, a, "=<")):
            if use in allowed:
                leaving.setdefault(tail, []).append((head, number))
    best, seen, heap = {}, set(), [(0, start, -1)]
    while heap:
        km, node, came = heapq.heappop(heap)
        if (node, came) not in seen:
            seen.add((node, came))
            best.setdefault(node, km)
            for head, number in leaving.get(node, ()):
                if (came, number) not in forbidden and number != came:
                    heapq.heappush(heap, (km + math.dist(node, head) / 1000, head, number))
    return best


@pytest.mark.parametrize("mode", [CAR, BICYCLE, FOOT])
def test_every_form_of_a_town_agrees_with_a_plain_dijkstra(mode, tmp_path):
    ways, points = random_town(mode)
    expected = [[plain_dijkstra(ways, mode, a)[b] for b in points] for a in points]
    path = osm_file(tmp_path / "town.osm", ways)
    lines = QgsVectorLayer(f"{path}|layername=lines")
    exported = saved(lines, tmp_path / "lines.gpkg")
    keys = {key for _, tags in ways for key in tags}
    columns = {key: [tags.get(key) for _, tags in ways] for key in keys}
    quick_osm = layer([row["shape"].asWkt() for row in rows(exported)], "EPSG:4326", **columns)
    for network in (path, lines, exported, quick_osm):
        assert costs(network, points, mode) == pytest.approx(np.array(expected), rel=1e-3)


@pytest.mark.parametrize("inbound", [0, 1])
def test_random_turn_restrictions_agree_with_a_plain_dijkstra(inbound, tmp_path):
    ways, points = random_town(7)
    ways = [(line, STREET) for line, _ in ways]
    meeting = [
        (a, b, node)
        for a, b in product(range(len(ways)), repeat=2)
        for node in set(ways[a][0]) & set(ways[b][0])
        if a != b and node not in points
    ]
    chosen = [meeting[k] for k in np.random.default_rng(0).permutation(len(meeting))[:110]]
    restrictions = [({"restriction": "no_entry"}, a, node, b) for a, b, node in chosen]
    forbidden = {(a, b) for a, b, _ in chosen}
    expected = np.array(
        [[plain_dijkstra(ways, CAR, a, forbidden)[b] for b in points] for a in points]
    )
    path = osm_file(tmp_path / "town.osm", ways, restrictions)
    found = costs(path, points, CAR, TRAVEL_DIRECTION=inbound)
    assert found == pytest.approx(expected.T if inbound else expected, rel=1e-3)
    assert (found > 1.02 * costs(path, points, BICYCLE)).any()


@pytest.mark.parametrize(
    ("tags", "route", "km"),
    [
        ("restriction=no_left_turn", (0, (1000, 0), 2), 4),
        ("restriction=only_straight_on", (0, (1000, 0), 1), 4),
        ("restriction=no_left_turn except=motorcar", (0, (1000, 0), 2), 2),
        ("restriction=no_left_turn_on_red", (0, (1000, 0), 2), 2),
        ("restriction:bicycle=no_left_turn", (0, (1000, 0), 2), 2),
        ("restriction:hgv=no_left_turn", (0, (1000, 0), 2), 2),
        ("restriction=no_left_turn", (0, 2, 4), 4),
    ],
)
def test_a_turn_restriction_by_hand(tags, route, km, tmp_path):
    lines = [
        [(0, 0), (1000, 0)],
        [(1000, 0), (2000, 0)],
        [(1000, 0), (1000, 1000)],
        [(2000, 0), (2000, 1000), (1000, 1000)],
        [(1000, 1000), (900, 1000)],
    ]
    path = osm_file(
        tmp_path / "a.osm", [(each, STREET) for each in lines], [(tags_of(tags), *route)]
    )
    found = costs(path, [(0, 0), (900, 1000)], CAR)
    assert (found[0, 1], found[1, 0]) == pytest.approx((km + 0.1, 2.1), rel=1e-3)


@pytest.mark.parametrize(
    ("start", "end", "meters"),
    [
        ((37.5958585, 55.813357), (37.594689, 55.811042), 1044),
        ((37.593884, 55.813159), (37.594217, 55.811278), 1048),
    ],
)
def test_moscow_agrees_with_graphhopper(start, end, meters):
    """Both take the quickest way. Without its turn restrictions, each is under half as long."""
    given = {"INPUT": layer([end], "EPSG:4326"), "CANDIDATES": layer([start], "EPSG:4326")}
    travel = {"NETWORK": real_data("moscow.osm.pbf"), "TRAVEL_MODE": CAR, "NETWORK_COST": 1}
    (line,) = run("locatefacilities", **given, **travel, MAX_CENTERS=1).rows("LINES")
    assert moved(line["shape"], "EPSG:4326", "EPSG:32637").length() == pytest.approx(
        meters, rel=0.01
    )


@pytest.fixture
def archipelago(tmp_path):
    """A long island with a road, another across a strait, and an islet with none."""

    def ring(left, bottom, width, height):
        corners = [(0, 0), (width, 0), (width, height), (0, height), (0, 0)]
        return [(left + x, bottom + y) for x, y in corners]

    coast = {"natural": "coastline"}
    ways = [(list(side), coast) for side in pairwise(ring(0, 0, 9000, 1000))]
    ways += [(ring(0, 1200, 9000, 3000), coast), (ring(4000, -2000, 400, 400), coast)]
    ways += [([(100, 900), (8900, 900)], STREET), ([(100, 4000), (8900, 4000)], STREET)]
    return lambda *more: osm_file(tmp_path / f"islands{len(more)}.osm", [*ways, *more])


def test_nobody_crosses_the_sea_but_by_ferry(archipelago):
    points = [(100, 900), (100, 1400), (100, 4000), (4200, -1800)]
    found = costs(archipelago(), points, CAR)
    assert found[1, 2] == pytest.approx(2.6, rel=1e-3) and np.isnan(found[0, 1:]).all()
    ferry = [(8900, 900), (9900, 900), (9900, 4000), (8900, 4000)], {"route": "ferry"}
    assert costs(archipelago(ferry), points, CAR)[0, 2] == pytest.approx(22.7, rel=1e-3)


def test_an_islet_with_no_road_is_unserved_or_else_named(archipelago):
    given = {"INPUT": osm_spots((100, 900), (900, 900), (4200, -1800)), "NETWORK": archipelago()}
    result = run(
        "locatefacilities", **given, MAX_CENTERS=1, REQUIRED_FILTER="$id = 1", BEYOND_RADIUS=1
    )
    assert result.column("ALLOCATION", "served") == [1, 1, 0]
    warnings = run("locatefacilities", **given, MAX_CENTERS=1).warnings
    assert "no road or ferry: 3" in warnings and "BEYOND_RADIUS" in warnings


def test_a_file_that_is_cut_short_or_has_no_roads(tmp_path):
    path = Path(osm_file(tmp_path / "river.osm", [(DIRECT, {"waterway": "river"})]))
    assert "must hold lines that are roads" in refused("prepareroads", NETWORK=str(path))
    path.write_text(path.read_text()[:-30])
    assert "cannot be read as OpenStreetMap" in refused("prepareroads", NETWORK=str(path))
    short = tmp_path / "short.osm.pbf"
    short.write_bytes(b"<html>Not found</html>")
    assert "cannot be read as OpenStreetMap" in refused("prepareroads", NETWORK=str(short))
    short.write_bytes(Path(real_data("comoros/comoros.osm.pbf")).read_bytes()[:-50_000])
    assert "cannot be read as OpenStreetMap" in refused("prepareroads", NETWORK=str(short))


def test_a_tour_takes_the_ways_and_the_pace_of_its_mode(tmp_path):
    network = osm_file(tmp_path / "a.osm", [(DIRECT, {"highway": "steps"}), (AROUND, STREET)])
    for mode, hours in ((CAR, 8 / 25), (FOOT, 4 / 2.5)):
        given = {"INPUT": osm_spots(*DIRECT), "NETWORK": network, "NETWORK_COST": 0}
        result = run("itinerary", **given, TRAVEL_MODE=mode, START_ID="1", DURATION=0)
        assert result.column("ROUTES", "hours") == pytest.approx([hours], rel=1e-3)
