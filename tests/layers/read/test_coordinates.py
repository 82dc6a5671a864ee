import numpy as np
import pytest

from support.runs import SITES, layer, real_data, refused, run, scatter

pytestmark = pytest.mark.usefixtures("plugin")

TOWN = np.array([-57.6, -25.3]) + np.random.default_rng(0).uniform(-0.1, 0.1, (12, 2))


def costs(source, **more):
    result = run("costmatrix", INPUT=source, **more)
    return np.array(result.column("OUTPUT", "cost")), result.warnings


def with_one(point):
    return layer([*TOWN[:-1], point], "EPSG:4326")


@pytest.mark.parametrize(
    ("point", "cause"),
    [
        (TOWN[-1, ::-1], "swapped"),
        (TOWN[-1] * [1, -1], "minus"),
        (-TOWN[-1], "minus"),
        (TOWN[-1] * [0.1, 1], "decimal point"),
    ],
)
def test_a_slip_is_undone_and_named(point, cause):
    found, warnings = costs(with_one(point))
    assert found == pytest.approx(costs(with_one(TOWN[-1]))[0])
    assert cause in warnings and "rest: 12." in warnings


def test_what_no_slip_explains_but_cannot_be():
    assert "One coordinate is 0" in costs(with_one([-57.6, 0]))[1]
    assert "within a few meters" in costs(layer(TOWN))[1]


def test_a_real_island_is_served():
    found, warnings = costs(with_one([-62.0, -21.0]))
    assert len(found) == 144 and found.max() > 600 and not warnings


def test_a_layer_in_the_wrong_zone():
    candidates = layer(scatter(5, km=20), "EPSG:32722", title="lots")
    message = refused("locatefacilities", INPUT=layer(scatter(20, km=20)), CANDIDATES=candidates)
    assert "“lots”" in message and "another UTM zone" in message


@pytest.mark.parametrize(
    "text",
    [
        "lon;lat\n57°36'00\"W;25°18'00\"S\n57°30'00\"O;25°18'00\"S",
        "lon;lat\nW 57 36.0;S 25 18.0\n-57:30:00;-25:18:00",
        "id;WKT\n1;SRID=4326 POINT(-57.6 -25.3)\n2;SRID=4326 POINT(-57.5 -25.3)".replace(
            ";", "\t"
        ).replace("4326 ", "4326;"),
    ],
)
def test_coordinates_as_people_write_them(tmp_path, text):
    (tmp_path / "places.csv").write_text(text, encoding="utf-8")
    found, warnings = costs(str(tmp_path / "places.csv"))
    assert found[1] == pytest.approx(10.067, rel=1e-3) and not warnings


@pytest.mark.parametrize(
    "name",
    [
        "",
        "asuncion.gpkg|layername=barrios",
        "asuncion.gpkg|layername=commerce",
        "alto_parana.gpkg|layername=towns",
        "alto_parana.gpkg|layername=localities",
        "liechtenstein.gpkg|layername=sites",
        "comoros/health.gpkg",
        "san_francisco/SF_store_site_16_longlat.csv",
    ],
)
def test_clean_layers_raise_no_alarm(name):
    source = real_data(name) if name else SITES
    assert not run("locatefacilities", INPUT=source, MAX_CENTERS=1).warnings


def test_a_file_of_several_layers():
    path = real_data("alto_parana.gpkg")
    assert "towns" in refused("locatefacilities", INPUT=path)
    given = {"INPUT": f"{path}|layername=towns", "MAX_CENTERS": 1, "MAX_SNAP": 20_000}
    by_path, by_name = (
        run("locatefacilities", NETWORK=roads, JOIN_TOLERANCE=25, **given).column("PLANS", "travel")
        for roads in (path, f"{path}|layername=roads")
    )
    assert by_path == by_name
