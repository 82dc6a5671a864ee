"""Awkward input gives the clean result, or a message that names the cause."""

import json
import math

import numpy as np
import pytest
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsDistanceArea,
    QgsGeometry,
    QgsPointXY,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
)

from support.runs import (
    ORIGIN,
    cells,
    check_areas,
    layer,
    moved,
    real_data,
    refused,
    rows,
    run,
    saved,
    scatter,
    square,
)

pytestmark = pytest.mark.usefixtures("plugin")

#: Each Locate algorithm's parameter for a count, and for a price.
COUNTS = {
    "exchanges": "DEMAND_FIELDS",
    "callshops": "POPULATION_FIELD",
    "locatefacilities": "WEIGHT_FIELD",
}
PRICES = {
    "touristcenters": "LAND_PRICE_FIELD",
    "exchanges": "LAND_PRICE_FIELD",
    "callshops": "RENT_FIELD",
    "locatefacilities": "CAPACITY_FIELD",
}
XY = scatter(5)


def locate(name, source, way=run, **given):
    needed = {"POPULATION_FIELD": "n"} if name == "callshops" else {}
    return way(name, **{"INPUT": source, "MIN_CENTERS": 1, "MAX_CENTERS": 3, **needed, **given})


def weights(values, way=run, **given):
    result = way(
        "locatefacilities", INPUT=layer(XY, n=values), WEIGHT_FIELD="n", MIN_CENTERS=5, **given
    )
    return result if way is refused else result.column("CENTERS", "demand")


@pytest.mark.parametrize(
    ("middle", "span", "crs"),
    [
        ((10, 60), 0.5, "EPSG:3857"),
        ((-74, 40.7), 0.2, "EPSG:2263"),
        ((180, -17), 0.8, "EPSG:4326"),
        ((180, -17), 0.8, "EPSG:3857"),
        ((-58, -23), 9, "EPSG:32720"),
        ((20, 10), 70, "EPSG:4326"),
    ],
)
def test_distances_are_on_the_ground_in_any_crs(middle, span, crs):
    degrees = (np.random.default_rng(2).random((9, 2)) - 0.5) * span + middle
    degrees[:, 0] = (degrees[:, 0] + 180) % 360 - 180
    shapes = [
        moved(QgsGeometry.fromPointXY(QgsPointXY(*xy)), "EPSG:4326", crs).asWkt() for xy in degrees
    ]
    plain = layer(degrees, "EPSG:4326")
    result = run("locatefacilities", INPUT=layer(shapes, crs), CANDIDATES=plain, MAX_CENTERS=3)
    assert result.plans() == run("locatefacilities", INPUT=plain, MAX_CENTERS=3).plans()
    ruler = QgsDistanceArea()
    ruler.setSourceCrs(
        QgsCoordinateReferenceSystem("EPSG:4326"), QgsProject.instance().transformContext()
    )
    ruler.setEllipsoid("WGS84")
    for row, xy in zip(result.rows("ALLOCATION"), degrees):
        km = ruler.measureLine(QgsPointXY(*xy), QgsPointXY(*degrees[row["center_id"] - 1])) / 1000
        assert row["distance"] == pytest.approx(km, rel=0.002, abs=1e-5)
    assert {result.layer(name).crs().authid() for name in ("CENTERS", "LINES", "PLANS")} == {crs}
    check_areas(result.rows("SERVICE_AREAS"), result.rows("ALLOCATION"))
    if middle[0] == 180:
        longest = 2 if crs == "EPSG:4326" else 2e5
        assert all(row["shape"].length() < longest for row in result.rows("LINES"))


def test_a_grid_across_the_180th_meridian():
    halves = [
        f"Polygon(({a} -17, {b} -17, {b} -16.98, {a} -16.98, {a} -17))"
        for a, b in ((179.98, 180), (-180, -179.98))
    ]
    grid = run("validgrid", INPUT=layer(halves, "EPSG:4326", n=[10, 20]), SUM_FIELDS=["n"])
    assert sum(grid.column("OUTPUT", "n")) == pytest.approx(30)
    assert all(
        row["shape"].area() == pytest.approx(2.12e-5, rel=0.02) for row in grid.rows("OUTPUT")
    )
    result = run("exchanges", INPUT=grid.layer("OUTPUT"))
    assert max(result.column("ALLOCATION", "distance")) < 5
    check_areas(result.rows("SERVICE_AREAS"), result.rows("ALLOCATION"))


@pytest.mark.parametrize("name", ["locatefacilities", "costmatrix", "validgrid"])
def test_no_crs(name):
    small = ["Polygon((1 1, 2 1, 2 2, 1 1))"]
    assert "has no CRS, and its coordinates could be" in refused(name, INPUT=layer(small, ""))
    assert "taken as meters" in run(name, INPUT=layer(cells(2, 2), "")).warnings
    assert "says it is in degrees" in refused(name, INPUT=layer(cells(2, 2), "EPSG:4326"))


LINES = [
    ["Nombre", "LONGITUD", "Latitud", "población"],
    ["Ñu", "-57.51", "-25.2", "1200.5"],
    ["Itá", "-57.3", "-25.55", "30"],
]


def text(separator=",", above="", decimal=".", end="\n"):
    return above + end.join(separator.join(row).replace(".", decimal) for row in LINES) + end


FILES = {
    "plain": text().encode(),
    "bom": text().encode("utf-8-sig"),
    "utf-16 tabs": text("\t").encode("utf-16"),
    "windows": text(";", decimal=",", end="\r\n").encode("cp1252"),
    "declared separator": text(";", "sep=;\n").encode(),
    "title": text(above="Census 2022\n\n").encode(),
    "padded title": text(";", "Census, 2022;;;\n;;;\n").encode(),
    "empty rows": text(above="\n", end="\n,,,\n").encode(),
    "totals": (text() + "Total,-114.81,-50.75,1230.5\n").encode(),
    "old mac": text(end="\r").encode(),
    "pipes and spaces": text(" | ").encode(),
}


def check_towns(path):
    result = run(
        "locatefacilities",
        INPUT=str(path),
        ID_FIELD="nombre",
        WEIGHT_FIELD="poblacion",
        MIN_CENTERS=2,
    )
    found = [
        (row["center_id"].strip(), row["demand"], row["shape"].asWkt(4))
        for row in result.rows("CENTERS")
    ]
    assert found == [("Ñu", 1200.5, "Point (-57.51 -25.2)"), ("Itá", 30, "Point (-57.3 -25.55)")]


@pytest.mark.parametrize("spelling", FILES)
def test_csv_as_people_save_it(spelling, tmp_path):
    (tmp_path / "towns.csv").write_bytes(FILES[spelling])
    check_towns(tmp_path / "towns.csv")


@pytest.mark.parametrize("titled", [False, True])
def test_xlsx(titled, tmp_path):
    header, body = LINES[0], LINES[1:]
    if titled:
        header, body = ["Census", " ", "  ", "   "], [[None] * 4, *LINES]
    columns = {name: [row[n] for row in body] for n, name in enumerate(header)}
    check_towns(saved(layer(None, **columns), tmp_path / "towns.xlsx"))


def test_a_table_without_coordinates_or_with_bad_ones():
    assert "no longitude and latitude among its fields (n)" in refused(
        "touristcenters", INPUT=layer(None, n=[1])
    )
    assert "“95” does not fit this column" in refused(
        "touristcenters", INPUT=layer(None, lon=["1"], lat=["95"])
    )


@pytest.mark.parametrize(
    ("texts", "numbers"),
    [
        (["1234.5", " 12 ", "$ 1 200", "1,234.5", "2.097"], [1234.5, 12, 1200, 1234.5, 2.097]),
        (["1.234,5", "12", "1 200 €", "0,5", "2.097"], [1234.5, 12, 1200, 0.5, 2097]),
    ],
)
def test_numbers_as_text(texts, numbers):
    assert weights(texts) == numbers


def test_a_column_that_reads_both_ways():
    texts = ["2.097", "5", "5", "5", "5"]
    assert "Set NUMBER_FORMAT" in weights(texts, refused)
    assert [weights(texts, NUMBER_FORMAT=n)[0] for n in (1, 2)] == [2.097, 2097]
    assert "“many” is not a number" in weights(["1", "many", "1", "1", "1"], refused)


@pytest.mark.parametrize("name", COUNTS)
def test_null_in_a_count_is_zero(name):
    result = locate(name, layer(XY, n=[900, None, 900, None, 900]), **{COUNTS[name]: "n"})
    assert "NULL counts as 0 in 2 feature(s)" in result.warnings
    assert sum(result.column("CENTERS", "demand")) == 2700


@pytest.mark.parametrize("bad", [None, -1.0, math.inf, math.nan])
@pytest.mark.parametrize("name", PRICES)
def test_a_bad_price_names_its_features(name, bad):
    source = layer(
        XY, title="lots", n=[900] * 5, code=list("abcde"), price=[9.0, bad, 9.0, bad, 9.0]
    )
    message = locate(name, source, refused, ID_FIELD="code", **{PRICES[name]: "price"})
    assert "“lots”, field “price”" in message and "Features: b, d." in message
    assert locate(
        name, source, CANDIDATE_FILTER="code IN ('a', 'c')", **{PRICES[name]: "price"}
    ).plans()


def test_bad_ratings_flags_fields_and_expressions():
    source = layer(XY, n=[900] * 5, rating=[5, 50, 5, 5, 5], flag=["sí", "quizá", "N", "1", "0"])
    assert "above RATING_MAX" in locate("touristcenters", source, refused, RELEVANCE_FIELD="rating")
    assert "“quizá” is neither yes nor no" in locate(
        "callshops", source, refused, COMMERCIAL_FIELD="flag"
    )
    assert "no field “x”. Choose one of: n, rating" in locate(
        "exchanges", source, refused, ID_FIELD="x"
    )
    assert "CANDIDATE_FILTER does not work" in locate(
        "exchanges", source, refused, CANDIDATE_FILTER="n >"
    )
    assert "no field “nope”" in locate("exchanges", source, refused, CANDIDATE_FILTER="nope > 1")


@pytest.mark.parametrize("name", [*PRICES, "costmatrix"])
def test_repeated_ids_and_empty_layers(name):
    source = layer(XY, n=[900] * 5, code=["7", "7.0", "07", "a", "b"])
    assert "these ids are repeated: 7." in locate(name, source, refused, ID_FIELD="code")
    source.setSubsetString("n < 0")
    assert "has no features to use" in locate(name, source, refused)


@pytest.mark.parametrize("name", PRICES)
def test_counts_of_centers_that_cannot_be(name):
    source = layer(XY, n=[900] * 5)
    assert "Lower the first or raise the second" in locate(name, source, refused, MIN_CENTERS=4)
    assert "Raise it to at least 5" in locate(name, source, refused, REQUIRED_FILTER="n > 0")
    assert max(locate(name, source, MAX_CENTERS=99).column("PLANS", "n_centers")) <= 5


@pytest.mark.parametrize("name", PRICES)
def test_odd_points_give_the_clean_plans(name):
    clean = locate(name, layer(XY, n=[900] * 5))
    shapes = [f"MultiPointZM(({x} {y} 9 1))" for x, y in XY] + [None, "MultiPointZM EMPTY"]
    result = locate(name, layer(shapes, n=[900] * 7))
    assert result.plans() == clean.plans() and "2 empty row(s)" in result.warnings


def test_invalid_curved_and_overlapping_polygons():
    x, y = ORIGIN
    bow_tie = f"Polygon(({x} {y}, {x + 2000} {y + 2000}, {x + 2000} {y}, {x} {y + 2000}, {x} {y}))"
    circle = f"CurvePolygon(CircularString({x + 5000} {y}, {x + 7000} {y}, {x + 5000} {y}))"
    source = layer([bow_tie, circle, square(0, 500, 1000)], geometry="CurvePolygon", n=[10, 20, 40])
    result = run("validgrid", INPUT=source, SUM_FIELDS=["n"], MIN_SHARE_PCT=0)
    assert "1 invalid polygon(s) repaired" in result.warnings
    assert sum(result.column("OUTPUT", "n")) == pytest.approx(70)
    assert sum(result.column("OUTPUT", "share")) / 4 == pytest.approx(2.25 + math.pi, rel=1e-3)
    check_areas(run("exchanges", INPUT=source, MIN_CENTERS=3).rows("SERVICE_AREAS"), [])


@pytest.mark.parametrize(
    "spots", [[(0, 0)], [(0, 0)] * 3, [(0, 0), (0, 0), (900, 0)], [(0, 0), (5, 5), (10, 10)]]
)
@pytest.mark.parametrize("metric", [0, 1])
def test_few_or_coinciding_places(spots, metric, tmp_path):
    given = {"MIN_CENTERS": len(spots), "METRIC": metric, "REPORT": str(tmp_path / "report.html")}
    result = run("touristcenters", INPUT=layer(ORIGIN + np.array(spots)), **given)
    assert len(result.rows("CENTERS")) == len(spots)
    check_areas(result.rows("SERVICE_AREAS"), result.rows("ALLOCATION"))


@pytest.mark.parametrize("target", ["all.gpkg", "{}.gpkg", "{}.shp", "{}.geojson"])
def test_clashing_columns_and_every_kind_of_file(target, tmp_path):
    source = layer(
        XY, fid=[1] * 5, distance=list("abcde"), CENTER_ID=[9] * 5, **{'a "b" ñ': [2] * 5}
    )
    names = ["PLANS", "CENTERS", "SERVICE_AREAS", "ALLOCATION", "LINES"]
    files = {name: str(tmp_path / target.format(name)) for name in names}
    for _ in range(2):
        result = run(
            "locatefacilities",
            INPUT=source,
            WEIGHT_FIELD='a "b" ñ',
            MIN_CENTERS=2,
            MAX_CENTERS=2,
            **files,
        )
    assert [len(rows(result[name])) for name in names] == [1, 2, 2, 5, 5]
    allocation = rows(result["ALLOCATION"])
    assert [row["distance_1"] for row in allocation] == list("abcde")
    assert {(row["fid_1"], row['a "b" ñ']) for row in allocation} == {(1, 2)}
    assert {row["center_id"] for row in allocation} == set(
        json.loads(str(rows(result["PLANS"])[0]["center_ids"]))
    )


def test_a_selection_and_a_filter(qgis_new_project):
    source = QgsProject.instance().addMapLayer(layer(XY, n=range(5)))
    source.setSubsetString("n > 0")
    assert run("exchanges", INPUT=source).column("ALLOCATION", "n") == [1, 2, 3, 4]
    source.selectByExpression("n > 2")
    selected = QgsProcessingFeatureSourceDefinition(source.id(), True)
    assert sorted(run("exchanges", INPUT=selected).column("ALLOCATION", "n")) == [3, 4]


@pytest.mark.parametrize(
    ("name", "size"),
    [("invalid_ring.zip", 500), ("departments_utm.zip", 20_000), ("barrios_all_text.geojson", 500)],
)
def test_published_polygons(name, size):
    grid = run("validgrid", INPUT=real_data(f"messy/{name}"), CELL_SIZE=size)
    assert grid.layer("OUTPUT").featureCount() > 300
    result = run("exchanges", INPUT=real_data(f"messy/{name}"), MAX_CENTERS=3, METRIC=0)
    check_areas(result.rows("SERVICE_AREAS"), result.rows("ALLOCATION"))


def test_a_published_table():
    source = real_data("messy/barrios_semicolons.csv")
    names = [row[next(iter(row))].strip() for row in rows(source)][1:]
    costs = layer(None, from_id=[names[0]] * len(names), to_id=names, cost=[1] * len(names))
    given = {
        "INPUT": source,
        "ID_FIELD": "Barrio",
        "WEIGHT_FIELD": "Total",
        "MATRIX": costs,
        "MAX_CENTERS": 1,
    }
    assert "no geometry" in refused("locatefacilities", INPUT=source)
    assert "NUMBER_FORMAT" in refused("locatefacilities", **given)
    assert run("locatefacilities", **given, NUMBER_FORMAT=2).column("CENTERS", "demand") == [
        462_241
    ]
