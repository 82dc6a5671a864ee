import numpy as np
import pytest

from paretositing.layers.study.file import read_study
from paretositing.layers.study.roads import road_arrays, roads_of
from support.rasters import raster
from support.runs import ORIGIN, run
from support.streets import CAR, costs_of, roads, spots

pytestmark = pytest.mark.usefixtures("plugin")

POINTS = [(100, -30), (1900, -990), (900, -1020), (2000, -400)]


@pytest.fixture(params=["roads", "friction"])
def travel(request, tmp_path):
    if request.param == "friction":
        values = np.random.default_rng(0).uniform(0.01, 0.1, (11, 21))
        return {"FRICTION": raster(tmp_path / "friction.tif", values)}
    lines = [(0, 0), (2000, 0)], [(0, 0), (0, -1000), (2000, -1000), (2000, 0)]
    network = roads(*lines, highway=["primary", "track"], oneway=["yes", None])
    return {"NETWORK": network, "TRAVEL_MODE": CAR, "NETWORK_COST": 1, "TRAVEL_DIRECTION": 1}


def test_a_stored_travel_gives_the_costs_of_a_new_point(travel, tmp_path):
    path = tmp_path / "study.gpkg"
    given = {"INPUT": spots(*POINTS), "CANDIDATES": spots(*POINTS[:2]), "MAX_CENTERS": 1}
    run("locatefacilities", **given, **travel, STUDY=str(path))
    flat = {k: v.astype(float).ravel() for k, v in road_arrays(read_study(path).roads).items()}
    grown = roads_of(flat).with_centers(ORIGIN + np.array([*POINTS[2:], (50_000, 0)]))
    found = grown.costs(np.arange(5))
    assert (found[:4] == costs_of(run("costmatrix", INPUT=spots(*POINTS), **travel))).all()
    assert np.isinf(found[4]).all()


@pytest.mark.parametrize("objectives", [[4], [1, 2, 4]])
def test_a_search_that_stops_at_the_radius_gives_the_plans_of_the_whole_table(travel, objectives):
    places = spots(*np.random.default_rng(3).random((30, 2)) * [2000, -1000])
    given = {
        "INPUT": places,
        "RADIUS": 9,
        "BEYOND_RADIUS": 1,
        "OBJECTIVES": objectives,
        "MAX_CENTERS": 3,
    }
    table = run("costmatrix", INPUT=places, **travel)
    short, whole = (
        run("locatefacilities", **given, **each)
        for each in (travel, {"MATRIX": table.layer("OUTPUT")})
    )
    assert short.plans() == whole.plans()
    assert short.column("ALLOCATION", "distance") == whole.column("ALLOCATION", "distance")
