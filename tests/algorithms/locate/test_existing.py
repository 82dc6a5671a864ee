"""Centers of other layers stay where they are, but for the papers' models of cells."""

import itertools

import numpy as np
import pytest
from qgis.core import QgsVectorLayer

from support.runs import ORIGIN, cells, layer, moved, real_data, rows, run

pytestmark = pytest.mark.usefixtures("plugin")

GRID = cells(3, 2, 1000)
MIDDLES = ORIGIN + np.array([(500 + 1000 * c, 500 - 1000 * r) for r in (0, 1) for c in (0, 1, 2)])
PEOPLE = [5, 40, 7, 11, 3, 20]
#: Two in the first cell, one outside the grid, and two at one spot.
CLINICS = ORIGIN + np.array([(100, 900), (900, 100), (-700, 0), (2900, -900), (2900, -900)])


def demand():
    return layer(GRID, people=PEOPLE)


def travel(centers, places=MIDDLES, weights=PEOPLE):
    return np.linalg.norm(places[:, None] - centers, axis=2).min(axis=1) @ weights / 1000


def positions(result):
    return [(row["shape"].asPoint().x(), row["shape"].asPoint().y()) for row in result]


@pytest.mark.parametrize("name", ["locatefacilities", "touristcenters"])
def test_each_keeps_its_position_and_name_and_none_is_merged(name):
    clinics = layer(CLINICS, Nombre=list("abcde"))
    result = run(name, INPUT=demand(), EXISTING=clinics, MIN_CENTERS=5, MAX_CENTERS=5)
    centers = sorted(result.rows("CENTERS"), key=lambda row: row["label"])
    assert positions(centers) == list(map(tuple, CLINICS))
    assert [row["label"] for row in centers] == list("abcde")
    # The one outside every cell has the id that it always had.
    assert [row["center_id"] for row in centers] == [-2, -3, -1, -4, -5]
    assert not result.warnings
    assert run("selectplan", STUDY=result["STUDY"]).column("SERVICE_AREAS", "label") == list(
        "abcde"
    )


def test_each_point_of_a_multipoint_is_a_center():
    chain = "MultiPoint(" + ",".join(f"({x} {y})" for x, y in CLINICS[:3]) + ")"
    result = run("locatefacilities", INPUT=demand(), EXISTING=layer([chain]), MAX_CENTERS=3)
    assert (
        positions(result.rows("CENTERS")) == list(map(tuple, CLINICS[:3])) and not result.warnings
    )


def test_every_polygon_stays_a_candidate():
    given = {"EXISTING": layer(CLINICS), "WEIGHT_FIELD": "people", "MAX_CENTERS": 11}
    found = run("locatefacilities", INPUT=demand(), **given).column("PLANS", "travel")
    best = [
        min(travel(np.vstack([CLINICS, *new])) for new in itertools.combinations(MIDDLES, count))
        for count in range(7)
    ]
    assert found == pytest.approx(best) and best[-1] == 0


def test_references_share_the_existing_centers_and_keep_their_own():
    built = layer(CLINICS[[0, 1, 0, 3, 4]], year=["old", "old", "new", "new", "new"])
    result = run(
        "locatefacilities",
        INPUT=demand(),
        WEIGHT_FIELD="people",
        EXISTING=layer(CLINICS[:1]),
        REFERENCE=built,
        REFERENCE_FIELD="year",
    )
    found = [(row["n_centers"], row["travel"]) for row in result.rows("PLANS") if row["name"]]
    expected = [(2, travel(CLINICS[:2])), (3, travel(CLINICS[[0, 3]]))]
    assert np.array(found) == pytest.approx(np.array(expected))


def test_competitors_pull_from_where_they_stand():
    result = run(
        "locatefacilities",
        INPUT=demand(),
        WEIGHT_FIELD="people",
        COMPETITORS=layer(CLINICS),
        OBJECTIVES=[7],
        MAX_CENTERS=1,
    )

    def pull(centers):
        return ((1 + np.linalg.norm(MIDDLES[:, None] - centers, axis=2) / 1000) ** -2).sum(axis=1)

    shares = [pull(own[None]) / (pull(own[None]) + pull(CLINICS)) @ PEOPLE for own in MIDDLES]
    assert result.column("PLANS", "share") == pytest.approx([100 * max(shares) / sum(PEOPLE)])


def test_an_earlier_plans_centers_are_the_candidates_that_they_were():
    first = run("locatefacilities", INPUT=demand(), MIN_CENTERS=2, MAX_CENTERS=2)
    again = run("locatefacilities", INPUT=demand(), EXISTING=first.layer("CENTERS"), MAX_CENTERS=2)
    assert again.plans() == first.plans()


def test_a_center_has_the_prices_of_the_polygon_that_it_is_in():
    wide = [cells(1, 1, 4000)[0], cells(41, 1, 100)[-1]]  # the small one's point is the nearer
    result = run(
        "locatefacilities",
        INPUT=layer(wide, room=[2, 0]),
        EXISTING=layer([ORIGIN + [3900, 50]]),
        CAPACITY_FIELD="room",
        MAX_CENTERS=1,
    )
    assert result.column("CENTERS", "n_served") == [2]


def test_with_a_cost_table_it_borrows_its_polygons_costs_and_says_so():
    costs = run("costmatrix", INPUT=demand())
    given = {"EXISTING": layer(CLINICS[:2]), "MATRIX": costs.layer("OUTPUT"), "MAX_CENTERS": 2}
    result = run("locatefacilities", INPUT=demand(), WEIGHT_FIELD="people", **given)
    assert result.column("PLANS", "travel") == pytest.approx([travel(MIDDLES[:1])])
    assert positions(result.rows("CENTERS")) == list(map(tuple, CLINICS[:2]))
    assert "MATRIX has no costs for 2 center(s)" in result.warnings


@pytest.mark.parametrize("name", ["exchanges", "callshops"])
def test_in_the_papers_models_a_center_is_a_cell_and_the_log_says_how_far_it_moved(name):
    more = {"POPULATION_FIELD": "n", "MIN_CENTERS": 1} if name == "callshops" else {}
    existing = layer([ORIGIN + [200, 900]], name=["Central"])
    result = run(name, INPUT=layer(GRID, n=[9000] * 6), EXISTING=existing, **more)
    assert "Central (500 m)" in result.log
    assert name == "callshops" or all(1 in plan for plan in result.plans())


def test_an_inputs_own_label_column_keeps_its_name():
    source = layer(GRID, label=list("uvwxyz"), name=list("abcdef"))
    result = run("locatefacilities", INPUT=source, MIN_CENTERS=6)
    assert result.column("CENTERS", "label") == list("uvwxyz")
    assert result.column("CENTERS", "label_1") == list("abcdef")


def test_clinics_in_liechtensteins_municipalities():
    source = QgsVectorLayer(real_data("liechtenstein.gpkg|layername=municipalities"))
    clinics = np.array([(9.521, 47.139), (9.524, 47.136), (9.509, 47.166), (9.5, 47.067)])
    given = {"EXISTING": layer(clinics, "EPSG:4326"), "MIN_CENTERS": 7, "MAX_CENTERS": 7}
    result = run("locatefacilities", INPUT=source, **given)
    centers = result.rows("CENTERS")
    assert positions(row for row in centers if row["existing"]) == list(map(tuple, clinics))

    def in_meters(features):
        return [{"shape": moved(row["shape"], "EPSG:4326", "EPSG:32632")} for row in features]

    everywhere = run("locatefacilities", INPUT=source, MIN_CENTERS=11, MAX_CENTERS=11)
    places = np.array(positions(in_meters(everywhere.rows("CENTERS"))))
    standing = np.array(positions(in_meters(rows(given["EXISTING"]))))
    best = min(
        travel(np.vstack([standing, *new]), places, np.ones(11))
        for new in itertools.combinations(places, 3)
    )
    assert result.column("PLANS", "travel") == pytest.approx([best])
