"""The exports of other tools, each of which must give what a clean table gives."""

import json

import numpy as np
import pytest

from support.runs import layer, refused, run, scatter

pytestmark = pytest.mark.usefixtures("plugin")

XY = scatter(12, seed=3, km=20)
IDS = [f"p{n}" for n in range(len(XY))]
KM = np.linalg.norm(XY[:, None] - XY, axis=2) / 1000
KM = KM * np.random.default_rng(0).uniform(1.15, 1.5, KM.shape)
MINUTES = 2 * KM
PAIRS = [(a, b) for a in range(len(XY)) for b in range(len(XY))]


def places(ids=IDS):
    return layer(XY, code=ids)


def written(folder, header, values, ids=IDS):
    lines = [f"{ids[a]},{ids[b]},{values[a, b]}" for a, b in PAIRS]
    (folder / "costs.csv").write_text("\n".join([header, *lines]))
    return str(folder / "costs.csv")


def hours_of_a_visit(matrix, **more):
    """Of a day that goes from the first place to the second alone, and back."""
    result = run(
        "itinerary",
        INPUT=layer(XY, code=IDS, stay=[0, 0] + [12] * 10),
        ID_FIELD="code",
        DURATION_FIELD="stay",
        START_ID="p0",
        MATRIX=matrix,
        **more,
    )
    assert not result.warnings
    return result.column("ROUTES", "hours")[0]


@pytest.mark.parametrize(
    ("header", "values", "more"),
    [
        ("from_id,to_id,travel_time_p50", MINUTES, {}),  # r5r
        ("from_id,to_id,travel_time", MINUTES, {}),  # r5py
        ("OriginName,DestinationName,Total_Minutes", MINUTES, {}),  # ArcGIS
        ("FROM_ID,TO_ID,DURATION_H", MINUTES / 60, {}),  # ORS Tools
        ("origin_id,destination_id,total_cost", MINUTES * 60, {}),  # QNEAT3
        ("InputID,TargetID,Distance", KM * 1000, {"SPEED": 30}),  # QGIS
        ("OriginName,DestinationName,Total_Miles", KM / 1.609344, {"SPEED": 30}),
        ("from,to,cost", MINUTES / 60, {"MATRIX_UNIT": 6}),
    ],
)
def test_exports_give_the_same_day(tmp_path, header, values, more):
    hours = hours_of_a_visit(written(tmp_path, header, values), **more)
    assert hours == pytest.approx((MINUTES[0, 1] + MINUTES[1, 0]) / 60)


def test_an_answer_of_osrm(tmp_path):
    path = tmp_path / "table.json"
    path.write_text(json.dumps({"code": "Ok", "durations": (MINUTES * 60).tolist()}))
    assert hours_of_a_visit(str(path)) == pytest.approx((MINUTES[0, 1] + MINUTES[1, 0]) / 60)
    path.write_text(json.dumps({"durations": [[0, 1], [1, 0]]}))
    assert "2 × 2 costs" in refused("locatefacilities", INPUT=places(), MATRIX=str(path))


def least_travel(source, matrix, **more):
    result = run("locatefacilities", INPUT=source, MATRIX=matrix, MAX_CENTERS=1, **more)
    return result.column("PLANS", "travel")[0], result.warnings


@pytest.mark.parametrize(("unit", "factor"), enumerate([1, 1, 1e-3, 1.609344, 1, 1 / 60, 60]))
def test_a_stated_unit_becomes_kilometers_or_minutes(tmp_path, unit, factor):
    matrix = written(tmp_path, "from_id,to_id,cost", KM / factor)
    found = least_travel(places(), matrix, ID_FIELD="code", MATRIX_UNIT=unit)
    assert found == (pytest.approx(KM.sum(axis=1).min()), "")


def test_a_unit_that_the_map_contradicts(tmp_path):
    matrix = written(tmp_path, "from_id,to_id,cost", KM * 1000)
    assert "Check MATRIX_UNIT" in least_travel(places(), matrix, MATRIX_UNIT=1)[1]


@pytest.mark.parametrize("word", ["NaN", "Inf", "None", "NA", "", "99999", "-1", "1.797e308"])
def test_no_route(tmp_path, word):
    best, second = np.argsort(KM.sum(axis=1))[:2]
    values = KM.astype(object)
    values[best, best - 1] = word
    found = least_travel(places(), written(tmp_path, "from_id,to_id,cost", values))
    assert found == (pytest.approx(KM[second].sum()), "")


def test_ids_that_are_row_numbers_in_another_order(tmp_path):
    ids = (np.random.default_rng(1).permutation(len(XY)) + 1).tolist()
    weights = np.arange(1.0, len(XY) + 1)
    source = layer(XY, clinic=ids, pop=weights)
    matrix = written(tmp_path, "from_id,to_id,cost", KM, ids)
    assert least_travel(source, matrix, WEIGHT_FIELD="pop") == (
        pytest.approx(min(KM @ weights)),
        "",
    )


def test_ids_of_other_features_do_not_fit_the_map(tmp_path):
    matrix = written(tmp_path, "from_id,to_id,cost", KM, IDS[5:] + IDS[:5])
    assert "do not grow with the distance" in least_travel(places(), matrix, ID_FIELD="code")[1]


@pytest.mark.parametrize("filler", ["", "NA", 0])
@pytest.mark.parametrize("stated", [False, True])
def test_a_triangle_however_its_other_half_is_filled(tmp_path, filler, stated):
    values = KM.astype(object)
    values[np.triu_indices(len(XY), 1)] = filler
    matrix = written(tmp_path, "from_id,to_id,cost", values)
    travel, warnings = least_travel(places(), matrix, MATRIX_SYMMETRIC=stated)
    assert travel == pytest.approx((np.tril(KM) + np.tril(KM).T).sum(axis=1).min())
    assert not warnings if stated else "MATRIX_SYMMETRIC" in warnings


@pytest.mark.parametrize(("unit", "values"), [(1, KM), (4, MINUTES)])
def test_the_unit_chooses_between_time_and_distance(tmp_path, unit, values):
    both = np.char.add(np.char.add(MINUTES.astype(str), ","), KM.astype(str))
    matrix = written(tmp_path, "from,to,minutes,km", both)
    found = least_travel(places(), matrix, MATRIX_UNIT=unit)
    assert found == (pytest.approx(values.sum(axis=1).min()), "")


def test_a_free_trip_is_named(tmp_path):
    values = KM.copy()
    values[0, KM[0].argmax()] = 0
    warnings = least_travel(places(), written(tmp_path, "from_id,to_id,cost", values))[1]
    assert f"such as p0 → p{KM[0].argmax()}." in warnings


def test_rows_counted_from_0(tmp_path):
    matrix = written(tmp_path, "from_id,to_id,cost", KM, range(len(XY)))
    assert least_travel(places(), matrix) == (pytest.approx(KM.sum(axis=1).min()), "")


def test_a_square_with_no_corner(tmp_path):
    lines = [",".join(map(str, [name, *row])) for name, row in zip(IDS, KM)]
    (tmp_path / "costs.csv").write_text("\n".join([",".join(IDS), *lines]))
    found = least_travel(places(), str(tmp_path / "costs.csv"))
    assert found == (pytest.approx(KM.sum(axis=1).min()), "")
