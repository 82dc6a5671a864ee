import numpy as np
import pytest
from osgeo import gdal
from qgis.core import (
    QgsDistanceArea,
    QgsGeometry,
    QgsProject,
    QgsRasterLayer,
    QgsRasterRange,
    QgsRectangle,
)

from paretositing.layers.read.rasters import band
from support.rasters import NO_DATA, raster
from support.runs import CASES, ORIGIN, layer, refused, run, square

pytestmark = pytest.mark.usefixtures("plugin")

PEOPLE = np.random.default_rng(0).integers(0, 50, (12, 15)).astype(float)
PEOPLE[3:6, 4:9] = NO_DATA
TOTAL = PEOPLE[PEOPLE > 0].sum()

MOLLWEIDE = "ESRI:54009"


@pytest.fixture
def tif(tmp_path):
    return lambda *values, **more: raster(tmp_path / "people.tif", *values, **more)


def people(result):
    return np.array(result.column("OUTPUT", "population"), dtype=float)


def overlaid(shape, values=PEOPLE, size=100):
    """By GEOS, a pixel at a time: the sum inside a polygon, and how many pixels have data there."""
    found = np.zeros(2)
    for (row, column), value in np.ndenumerate(values):
        pixel = QgsGeometry.fromWkt(square(column * size, -(row + 1) * size, size))
        if value != NO_DATA and pixel.intersects(shape):
            found += np.array([value, 1]) * pixel.intersection(shape).area() / size**2
    return found


def test_a_raster_given_as_data():
    folder = CASES / "raster_data"
    given = {"INPUT": str(folder / "area.geojson"), "DATA": str(folder / "pop.asc")}
    result = run("validgrid", **given, SUM_FIELDS=["pop"], CELL_SIZE=1000)
    assert result.column("OUTPUT", "pop") == pytest.approx([0, 10, 10, 10])


@pytest.mark.parametrize("shape", [0, 1])
@pytest.mark.parametrize("size", [85, 330])
def test_each_cell_agrees_with_an_overlay_also_across_strips(tif, size, shape, monkeypatch):
    monkeypatch.setattr(band, "_STRIP", 70)
    given = {"RASTER": tif(PEOPLE), "CELL_SIZE": size, "SHAPE": shape, "MIN_SHARE_PCT": 0}
    counts = run("validgrid", **given)
    rates = people(run("validgrid", **given, RASTER_KIND=2))
    step = 1 + len(rates) // 30
    expected = np.array([overlaid(row["shape"]) for row in counts.rows("OUTPUT")[::step]])
    assert people(counts)[::step] == pytest.approx(expected[:, 0], abs=1e-6)
    assert rates[::step] == pytest.approx(expected[:, 0] / expected[:, 1], abs=1e-5)
    assert people(counts).sum() == pytest.approx(TOTAL, rel=1e-9) and not counts.warnings


@pytest.mark.parametrize("size", [60, 700, 20_000])
@pytest.mark.parametrize(
    "placing",
    [
        {"crs": "EPSG:4326", "corner": (10, 60), "size": 1 / 1200},
        {"crs": "EPSG:4326", "corner": (179.995, -17), "size": 1 / 1200},
        {"crs": "EPSG:3857", "corner": (1e6, 8.4e6), "size": 200},
        {"crs": MOLLWEIDE, "corner": (4.3e6, -1.4e6)},
        {"turn": 0.4},
    ],
)
def test_the_total_is_kept_in_any_crs(tif, placing, size):
    result = run("validgrid", RASTER=tif(PEOPLE, **placing), CELL_SIZE=size)
    assert people(result).sum() == pytest.approx(TOTAL, rel=1e-9)


def test_a_map_of_the_world_with_an_island_across_its_edge(tif):
    values = np.full((2, 3600), float(NO_DATA))
    values[:, [0, -1]] = [[1, 2], [3, 4]]
    path = tif(values, crs="EPSG:4326", corner=(-180, -17), size=0.1)
    result = run("validgrid", RASTER=path, CELL_SIZE=3000)
    assert people(result).sum() == pytest.approx(10) and 45 <= len(people(result)) <= 64


def test_only_what_lies_in_the_study_area_counts(tif):
    ring = ORIGIN + np.array([[130, -40], [1210, -330], [420, -1110], [130, -40]])
    area = "Polygon((" + ",".join(f"{x} {y}" for x, y in ring) + "))"
    for shape in (0, 1):
        result = run(
            "validgrid", INPUT=layer([area]), RASTER=tif(PEOPLE), CELL_SIZE=150, SHAPE=shape
        )
        assert people(result).sum() == pytest.approx(overlaid(QgsGeometry.fromWkt(area))[0])
        assert not result.warnings


def test_an_outline_that_merely_differs_loses_nobody_in_another_crs(tif):
    area = layer([square(5, -1195, 1490, 1190)])
    in_degrees = run("native:reprojectlayer", INPUT=area, TARGET_CRS="EPSG:4326")
    result = run("validgrid", INPUT=area, RASTER=tif(PEOPLE), CELL_SIZE=400)
    assert "RASTER" in result.warnings and "lie outside the study area" in result.warnings
    assert 0.98 * TOTAL < people(result).sum() < TOTAL
    other = run("validgrid", INPUT=in_degrees.layer("OUTPUT"), RASTER=tif(PEOPLE), CELL_SIZE=400)
    assert people(other) == pytest.approx(people(result), rel=1e-3)


@pytest.mark.parametrize(
    "placing",
    [
        {"crs": "EPSG:4326", "corner": (10, 60), "size": 1 / 120},
        {"crs": "EPSG:3857", "corner": (1e6, 8.4e6), "size": 1000},
    ],
)
def test_a_density_is_of_the_ground(tif, placing):
    source = QgsRasterLayer(tif(np.full((20, 20), 7.0), **placing))
    ruler = QgsDistanceArea()
    ruler.setSourceCrs(source.crs(), QgsProject.instance().transformContext())
    ruler.setEllipsoid("WGS84")
    outline = QgsGeometry.fromRect(QgsRectangle(source.extent())).densifyByCount(50)
    result = run("validgrid", RASTER=source, RASTER_KIND=1, CELL_SIZE=2000)
    assert people(result).sum() == pytest.approx(7 * ruler.measureArea(outline) / 1e6, rel=1e-6)


def test_no_data_is_never_a_number(tif):
    area = layer([square(0, -100, 400, 100)])
    source = QgsRasterLayer(tif([[5, np.nan, -3.4028235e38, 255]], no_data=None))
    source.dataProvider().setUserNoDataValue(1, [QgsRasterRange(255, 255)])
    given = {"INPUT": area, "RASTER": source, "CELL_SIZE": 100}
    assert people(run("validgrid", **given)).tolist() == [5, 0, 0, 0]
    rates = run("validgrid", **given, RASTER_KIND=2, RASTER_NAME="rain")
    assert rates.column("OUTPUT", "rain") == [5, None, None, None]
    assert "3 cell(s) have no data" in rates.warnings


@pytest.mark.parametrize(("marker", "kind"), [(-9999, 2), (65535, 0), (-32768, 2)])
def test_a_marker_of_no_data_that_is_not_declared(tif, marker, kind):
    given = {"RASTER_KIND": kind, "CELL_SIZE": 100}
    undeclared = tif([[3, marker]], no_data=None)
    assert f"value {marker}, far from" in refused("validgrid", RASTER=undeclared, **given)
    assert "far from all others" in run("validgrid", RASTER=tif([[3, marker]]), **given).warnings
    among_its_like = tif([[0.9 * marker, marker]], no_data=None)
    assert not run("validgrid", RASTER=among_its_like, **given).warnings


@pytest.mark.parametrize("size", [100, 5000])
def test_a_study_area_past_the_edge_of_the_raster(tif, size):
    area = layer([square(0, -1000, 4000, 1000)])
    given = {"RASTER": tif(np.ones((10, 10))), "CELL_SIZE": size, "MIN_SHARE_PCT": 0}
    result = run("validgrid", INPUT=area, **given)
    assert "75 % of the study area lies past the edge" in result.warnings


def test_people_counted_from_outside_the_study_area_are_told(tif):
    area = layer([square(0, -200, 100, 200)])
    given = {"RASTER": tif([[95, 5], [0, 0]]), "CELL_SIZE": 400, "MIN_SHARE_PCT": 0}
    result = run("validgrid", INPUT=area, **given)
    assert people(result).sum() == pytest.approx(100) and "5 of 100 lie outside" in result.warnings


def test_bands_empty_cells_labels_and_ground_left_out(tif):
    path = tif([np.ones((1, 5)), [[0, 2, 0, 3, 4]]])
    zones = layer([square(0, -100, 340, 100), square(340, -100, 200, 100)], name=["=A", "Ñu"])
    result = run(
        "validgrid",
        RASTER=path,
        RASTER_BAND=2,
        CELL_SIZE=100,
        DROP_EMPTY=True,
        DATA=zones,
        LABEL_FIELDS=["name"],
        EXCLUDE=layer([square(410, -100, 500)]),
    )
    found = [(c["cell_id"], c["col"], c["population"], c["name"]) for c in result.rows("OUTPUT")]
    assert found == [(1, 1, 2, "=A"), (2, 3, 7, "Ñu")]


def test_a_raster_of_settlements_says_how_to_keep_people_in_place(tif):
    values = np.full((40, 40), float(NO_DATA))
    values[::7, ::7] = 10
    result = run("validgrid", RASTER=tif(values))
    assert people(result).sum() == pytest.approx(360) and "MIN_SHARE_PCT" in result.warnings
    assert people(run("validgrid", RASTER=tif(values), MIN_SHARE_PCT=0)).tolist() == [10] * 36


def test_what_cannot_work_is_refused_with_its_cause(tif, tmp_path):
    assert "no study area" in refused("validgrid")
    assert "value -9999" in refused("validgrid", RASTER=tif([[1, -9999]]))
    assert "no pixel with data" in refused("validgrid", RASTER=tif([[NO_DATA]]))
    path = tif(PEOPLE)
    assert "is a raster" in refused("locatefacilities", INPUT=path)
    assert "has 1 band" in refused("validgrid", RASTER=path, RASTER_BAND=2)
    assert "RASTER_NAME" in refused("validgrid", RASTER=path, SUM_FIELDS=["pop"])
    assert "would fit" in refused("validgrid", RASTER=path, CELL_SIZE=0.5)
    elsewhere = layer([square(9000, 0, 1000)])
    assert "no data in the study area" in refused("validgrid", INPUT=elsewhere, RASTER=path)
    cut_short = tmp_path / "short.tif"
    raster(cut_short, np.ones((300, 300)))
    cut_short.write_bytes(cut_short.read_bytes()[:400_000])
    assert "damaged" in refused("validgrid", RASTER=str(cut_short))


def test_no_output_overwrites_a_raster(tif, tmp_path):
    package = tmp_path / "people.gpkg"
    gdal.Translate(str(package), tif(PEOPLE), outputType=gdal.GDT_Float32)
    before = package.read_bytes()
    table = f"ogr:dbname='{package}' table=\"people\" (geom)"
    assert "input" in refused("validgrid", RASTER=str(package), OUTPUT=table)
    assert package.read_bytes() == before
    for _ in range(2):
        result = run("validgrid", RASTER=str(package), OUTPUT=str(package))
        assert people(result).sum() == pytest.approx(TOTAL)
