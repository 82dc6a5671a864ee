import json

import numpy as np
import pytest
from qgis.core import QgsProcessingOutputLayerDefinition, QgsProject

from support.oracles import all_plans, distances, rounded, tourist_costs, true_front
from support.runs import (
    ORIGIN,
    OUTLINE,
    SITES,
    Log,
    check_areas,
    layer,
    real_data,
    refused,
    rows,
    run,
    scatter,
)

pytestmark = pytest.mark.usefixtures("plugin")


def costs(row):
    return rounded([row["install"], row["transport"], row["activity"], -row["valuation"]])


@pytest.mark.parametrize("metric", [0, 1])
@pytest.mark.parametrize("beyond", [0, 1, 2])
def test_the_front_equals_enumeration_and_the_layers_agree(beyond, metric):
    rng, xy = np.random.default_rng(1), scatter(11)
    relevance, preference = rng.uniform(0, 100, (2, 11))
    land, activity = rng.uniform(10, 200, (2, 11))
    kinds = ["Hotel", "MUSEO", "cafetería", "tienda", "guest_house", "Ruinas"] * 2
    weight = np.array([0.5, 0.3, 0.5, 0.8, 0.5, 0.3] * 2)[:11]
    sites = layer(
        xy, r=relevance, p=preference, land=land, cost=activity, kind=kinds[:11], n=range(11)
    )
    result = run(
        "touristcenters",
        INPUT=sites,
        ID_FIELD="n",
        RELEVANCE_FIELD="r",
        PREFERENCE_FIELD="p",
        RATING_MAX=100,
        CATEGORY_FIELD="kind",
        LAND_PRICE_FIELD="land",
        ACTIVITY_COST_FIELD="cost",
        ACTIVITY_RATE=2,
        DECAY=0.4,
        RADIUS=32,
        BEYOND_RADIUS=beyond,
        METRIC=metric,
        MAX_CENTERS=5,
        ARCHIVE=999,
        REQUIRED_FILTER="n = 3",
        CANDIDATE_FILTER="n <> 7",
    )
    d = (np.abs(xy[:, None] - xy).sum(axis=2) if metric else distances(xy, xy)) / 1000
    value = (weight * relevance + (1 - weight) * preference) / 10
    data = d, 500 * land + 110_000, value, activity, 0.25, 2, 32, 0.4, beyond, (3,)
    points = [tourist_costs(plan, *data) for plan in all_plans(set(range(11)) - {7}, 1, 5, (3,))]
    plans = result.rows("PLANS")
    assert set(map(costs, plans)) == true_front(p for p in points if p)
    assert all(
        costs(p) == rounded(tourist_costs(json.loads(p["center_ids"]), *data)) for p in plans
    )
    (picked,) = (p for p in plans if p["picked"])
    assert (result["PICKED_PLAN"], result["PLAN_COUNT"]) == (picked["plan_id"], len(plans))
    centers, allocation = json.loads(picked["center_ids"]), result.rows("ALLOCATION")
    for place, row in enumerate(allocation):
        nearest = min(centers, key=lambda center: d[center, place])
        served = beyond == 0 or d[nearest, place] <= 32
        expected = (nearest, pytest.approx(d[nearest, place])) if served else (None, None)
        assert (row["center_id"], row["distance"], row["served"]) == (*expected, served)
    for row in result.rows("CENTERS"):
        own = [each["distance"] for each in allocation if each["center_id"] == row["n"]]
        assert (row["n_served"], row["max_dist"], row["existing"]) == (
            len(own),
            max(own),
            row["n"] == 3,
        )
        assert row["mean_dist"] == pytest.approx(np.mean(own))
    lines = result.rows("LINES")
    assert len(lines) == sum(row["served"] for row in allocation)
    assert all(row["shape"].isGeosValid() for row in lines)
    check_areas(result.rows("SERVICE_AREAS"), allocation)


def test_a_bare_point_layer_is_enough_and_constant_objectives_are_told():
    result = run("touristcenters", INPUT=layer(scatter(30, km=20)))
    assert result.column("PLANS", "n_centers") == [1, 2, 3, 4, 5, 6, 7]
    assert "Activity cost (activity), Valuation (valuation)" in result.log
    assert result.column("PLANS", "valuation") == [150] * 7


def test_an_existing_center_is_a_candidate_or_stands_where_it_is():
    xy = scatter(9)
    result = run(
        "touristcenters", INPUT=layer(xy), EXISTING=layer([xy[4], ORIGIN - 900]), MAX_CENTERS=3
    )
    assert result.plans()[0] == [5, -1]
    assert result.column("PLANS", "install") == [0, 160_000]
    (outsider,) = (row for row in result.rows("CENTERS") if row["center_id"] == -1)
    assert list(outsider["shape"].asPoint()) == list(ORIGIN - 900)


def test_weights_move_the_pick():
    sites = layer(scatter(12))
    for weights, count in (("1,0,0,0", 1), ("0; 1,5; 0; 0", 7)):
        assert (
            len(run("touristcenters", INPUT=sites, PICK_WEIGHTS=weights).rows("CENTERS")) == count
        )
    assert "needs 4 numbers" in refused("touristcenters", INPUT=sites, PICK_WEIGHTS="1,2")


def test_layers_arrive_named_and_styled(qgis_new_project):
    project, names = QgsProject.instance(), ["CENTERS", "ALLOCATION", "LINES", "SERVICE_AREAS"]
    destinations = {
        n: QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", project) for n in names
    }
    result = run(
        "touristcenters", INPUT=SITES, BOUNDARY=OUTLINE, MAX_CENTERS=3, PLANS=None, **destinations
    )
    layers, loads = [result.layer(n) for n in names], result.context.layersToLoadOnCompletion()
    for name, each in zip(names, layers):
        loads[result[name]].postProcessor().postProcessLayer(each, result.context, Log())
    assert loads[result["CENTERS"]].name == f"Centers · Plan {result['PICKED_PLAN']}"
    assert layers[0].attributeAlias(layers[0].fields().indexOf("max_dist")) == "Longest travel (km)"
    colors = [
        {str(c.value()): c.symbol().color().name() for c in x.renderer().categories()}
        for x in layers
    ]
    assert all(each == colors[0] for each in colors)
    assert len(set(colors[0].values())) == layers[0].featureCount()


def test_a_time_limit_still_gives_plans():
    result = run("touristcenters", INPUT=layer(scatter(300)), TIME_LIMIT=1e-6)
    assert result["PLAN_COUNT"] and "TIME_LIMIT was reached" in result.warnings


def test_liechtenstein_through_qgis_process(shell, tmp_path):
    data = real_data("liechtenstein.gpkg")
    files = {name: tmp_path / f"{name}.gpkg" for name in ("SERVICE_AREAS", "ALLOCATION")}
    shell.run(
        "touristcenters",
        INPUT=f"{data}|layername=sites",
        BOUNDARY=f"{data}|layername=boundary",
        CATEGORY_FIELD="category",
        RADIUS=5,
        **files,
    )
    areas, allocation = map(rows, files.values())
    assert len(allocation) == 138
    check_areas(areas, allocation, rows(f"{data}|layername=boundary")[0]["shape"])
