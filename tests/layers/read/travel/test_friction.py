import numpy as np
import pytest

from paretositing.layers.read.travel import friction
from support.rasters import NO_DATA, raster
from support.runs import check_areas, comparable, layer, refused, run
from support.streets import costs_of, roads, spots

pytestmark = pytest.mark.usefixtures("plugin")

WALKING = 0.012


def minutes(path, *points, **more):
    result = run("costmatrix", INPUT=spots(*points), FRICTION=path, **more)
    return costs_of(result), result.warnings


@pytest.fixture
def tif(tmp_path):
    return lambda *values, **more: raster(tmp_path / "friction.tif", *values, **more)


def test_even_ground_gives_the_straight_way_in_any_direction(tif):
    points = np.random.default_rng(0).random((25, 2)) * [6000, -6000]
    found, warnings = minutes(tif(np.full((60, 60), WALKING)), *points)
    straight = WALKING * np.linalg.norm(points[:, None] - points, axis=2)
    assert (found >= straight - 1e-6).all() and (found <= 1.03 * straight + 0.5).all()
    assert found == pytest.approx(found.T) and not warnings


def test_a_swamp_is_slow_and_a_river_is_crossed_at_its_ford(tif):
    values = np.full((21, 21), WALKING)
    values[:, 10] = 10 * WALKING
    points = (50, -50), (2050, -50)
    assert minutes(tif(values), *points)[0][0, 1] == pytest.approx(WALKING * (1900 + 1000))
    values[:20, 10] = NO_DATA
    values[20, 10] = WALKING
    by_the_ford = 2 * np.hypot(1000, 2000) * WALKING
    assert minutes(tif(values), *points)[0][0, 1] == pytest.approx(by_the_ford, rel=0.02)


def test_a_river_that_runs_corner_to_corner_has_no_holes(tif):
    values = np.where(np.eye(12), NO_DATA, WALKING)
    assert np.isnan(minutes(tif(values), (650, -350), (350, -650))[0][0, 1])


def test_short_trips_over_coarse_pixels_are_straight(tif):
    points = np.random.default_rng(0).random((60, 2)) * [8000, -8000]
    found, _ = minutes(tif(np.full((8, 8), WALKING), size=1000), *points)
    apart = points[:, None] - points
    straight = WALKING * np.linalg.norm(apart, axis=2)
    is_near = np.abs(apart).max(axis=2) < 3000
    assert found[is_near] == pytest.approx(straight[is_near])
    assert (found <= 1.06 * straight + 1e-6).all()


def test_a_short_trip_pays_for_each_pixel_by_its_length_in_it(tif):
    found, _ = minutes(tif([[0.01, 0.03, 0.02]]), (90, -20), (230, -20))
    assert found[0, 1] == pytest.approx(10 * 0.01 + 100 * 0.03 + 30 * 0.02)


@pytest.mark.parametrize("flip", [1, -1])
def test_a_diagonal_line_is_as_slow_or_as_fast_as_a_straight_one(tif, flip):
    line = np.eye(12)[:, ::flip]
    points = np.random.default_rng(0).random((150, 2)) * [1200, -1200]
    column, row = (np.abs(points.T) // 100).astype(int)
    side = np.sign(np.arange(12)[::flip][column] - row)
    found, _ = minutes(tif(np.where(line, 1, WALKING)), *points)
    across = found[side < 0][:, side > 0]
    assert across.min() >= 70 and across.max() <= 125 and found == pytest.approx(found.T)
    ends = (600 - 550 * flip, -50), (600 + 550 * flip, -1150)
    by_road = minutes(tif(np.where(line, WALKING / 10, WALKING)), *ends)[0][0, 1]
    assert by_road == pytest.approx(1100 * 2**0.5 * WALKING / 10)


@pytest.mark.parametrize("river", [10, NO_DATA])
def test_a_large_raster_is_read_as_far_as_its_bridge_or_says_that_it_is_not(
    tif, river, monkeypatch
):
    values = np.full((400, 40), WALKING)
    values[:, 20] = river
    values[130, 20] = WALKING
    given = tif(values), (1050, -20_050), (3050, -20_050)
    whole, _ = minutes(*given)
    monkeypatch.setattr(friction, "MAX_FRICTION_PIXELS", 15_000)
    found, warnings = minutes(*given)
    assert found == pytest.approx(whole) and whole[0, 1] < 180 and not warnings
    monkeypatch.setattr(friction, "MAX_FRICTION_PIXELS", 5000)
    assert "may be much quicker" in minutes(*given)[1]
    assert not minutes(tif(np.full((400, 40), WALKING)), (50, -15_050), (50, -17_450))[1]


def test_pixels_in_degrees_are_measured_on_the_ground(tif):
    path = tif(np.full((30, 30), WALKING), crs="EPSG:4326", corner=(10, 60.03), size=0.001)
    places = layer([(10.0005, 60.0005), (10.0205, 60.0005), (10.0005, 60.0205)], "EPSG:4326")
    found = costs_of(run("costmatrix", INPUT=places, FRICTION=path))
    assert found[0, 1:] == pytest.approx(WALKING * np.array([1116, 2228]), rel=0.002)


@pytest.mark.parametrize("east", [-179.75, 20.25])
def test_a_map_of_the_world_is_read_around_the_places_also_across_its_edge(tif, east):
    path = tif(np.full((360, 720), WALKING), crs="EPSG:4326", corner=(-180, 90), size=0.5)
    places = layer([((east + 179) % 360 - 180, 0.25), (east, 0.25)], "EPSG:4326")
    found = costs_of(run("costmatrix", INPUT=places, FRICTION=path))
    assert found[0, 1] == pytest.approx(WALKING * 111_319, rel=0.002)


def test_a_study_draws_its_ways_with_the_raster_gone(tif, tmp_path):
    values = np.random.default_rng(1).uniform(0.01, 0.05, (30, 30))
    places = spots(*np.random.default_rng(2).random((20, 2)) * [3000, -3000])
    result = run("locatefacilities", INPUT=places, FRICTION=tif(values), MAX_CENTERS=3)
    check_areas(result.rows("SERVICE_AREAS"), result.rows("ALLOCATION"))
    (tmp_path / "friction.tif").unlink()
    again = run("selectplan", STUDY=result["STUDY"])
    assert comparable(again.layer("LINES")) == comparable(result.layer("LINES"))
    assert max(len(row["shape"].asPolyline()) for row in again.rows("LINES")) > 4


def test_a_changed_raster_is_not_answered_from_the_last_run(tif):
    points = (50, -50), (950, -50)
    for value in (WALKING, WALKING, 2 * WALKING):
        assert minutes(tif(np.full((3, 10), value)), *points)[0][0, 1] == pytest.approx(900 * value)


def test_a_tour_walks_over_it(tif):
    given = {"INPUT": spots((50, -50), (2550, -50)), "FRICTION": tif(np.full((3, 30), WALKING))}
    (day,) = run("itinerary", **given, START_ID="1").rows("ROUTES")
    assert day["shape"].length() == pytest.approx(5000)


def test_what_cannot_work(tif):
    assert "means 0.012 km/h" in minutes(tif(np.full((3, 3), 5)), (50, -50))[1]
    given = {"INPUT": spots((50, -50))}
    assert "must take time" in refused("costmatrix", **given, FRICTION=tif([[WALKING, 0]]))
    both = {"FRICTION": tif([[WALKING]]), "NETWORK": roads([(0, 0), (9, 9)])}
    assert "Both FRICTION and NETWORK" in refused("costmatrix", **given, **both)
    assert "MAX_SNAP" in refused("costmatrix", INPUT=spots((9000, 0)), FRICTION=both["FRICTION"])
