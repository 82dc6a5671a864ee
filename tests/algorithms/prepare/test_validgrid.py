import numpy as np
import pytest
from qgis.core import QgsDistanceArea, QgsProject

from support.runs import CASES, ORIGIN, check_areas, layer, real_data, refused, rows, run, square

pytestmark = pytest.mark.usefixtures("plugin")


def test_a_case_worked_by_hand():
    zones = layer(
        [square(0, 0, 750, 1000), square(750, 0, 350, 1000)], people=[300, 70], price=[10, 30]
    )
    result = run(
        "validgrid",
        INPUT=zones,
        EXCLUDE=layer([square(0, 0, 400, 500)]),
        SUM_FIELDS=["people"],
        MEAN_FIELDS=["price"],
        COUNT_POINTS=layer(ORIGIN + np.array([[10, 990], [600, 10], [1050, 10], [9000, 0]])),
    )
    cells = result.rows("OUTPUT")
    assert [(c["cell_id"], c["row"], c["col"]) for c in cells] == [(1, 0, 0), (2, 0, 1), (3, 1, 1)]
    # The excluded cell is as near to the first cell as to the third, so only the sum is settled.
    assert cells[1]["people"] == pytest.approx(50 + 25 + 10)
    assert sum(c["people"] for c in cells) == pytest.approx(370)
    assert [c["price"] for c in cells] == pytest.approx([10, 20, 20])
    assert [c["n_points"] for c in cells] == [1, 0, 2]
    assert "1 point(s) outside" in result.warnings


@pytest.mark.parametrize(("shape", "area"), [(0, 250_000), (1, 250_000 * 3**0.5 / 2)])
@pytest.mark.parametrize(
    ("crs", "ring"),
    [
        ("EPSG:4326", "10 60, 10.1 60, 10.1 60.03, 10 60"),
        ("EPSG:3857", "1e6 8.4e6, 1.01e6 8.4e6, 1.01e6 8.41e6, 1e6 8.4e6"),
        ("EPSG:2263", "1e6 2e5, 1.02e6 2e5, 1.02e6 2.1e5, 1e6 2e5"),
    ],
)
def test_cells_are_meters_on_the_ground_in_the_inputs_crs(crs, ring, shape, area):
    result = run("validgrid", INPUT=layer([f"Polygon(({ring}))"], crs), SHAPE=shape)
    ruler = QgsDistanceArea()
    ruler.setSourceCrs(result.layer("OUTPUT").crs(), QgsProject.instance().transformContext())
    ruler.setEllipsoid("WGS84")
    assert ruler.sourceCrs().authid() == crs
    for row in result.rows("OUTPUT"):
        assert ruler.measureArea(row["shape"]) == pytest.approx(area, rel=0.004)


def test_point_data_and_a_name_that_clashes():
    points = layer(ORIGIN + np.array([[1, 1], [2, 2], [600, 1]]), share=[1, 2, 4], rent=[5, 7, 9])
    area = layer([square(0, 0, 1500, 500)])
    result = run("validgrid", INPUT=area, DATA=points, SUM_FIELDS=["share"], MEAN_FIELDS=["rent"])
    assert result.column("OUTPUT", "share_1") == [3, 4, 0]
    assert result.column("OUTPUT", "rent") == [6, 9, None]


def test_sizes_that_cannot_work_name_one_that_would():
    area = layer([square(0, 0, 90_000)])
    assert "CELL_SIZE of 64 m" in refused("validgrid", INPUT=area, CELL_SIZE=10)
    assert "CELL_SIZE of 20,000 m" in refused("validgrid", INPUT=area, CELL_SIZE=900_000)


def test_asuncion_feeds_a_locate_run_through_qgis_process(shell, tmp_path):
    data, grid = real_data("asuncion.gpkg"), tmp_path / "grid.gpkg"
    log = shell.run(
        "validgrid", INPUT=f"{data}|layername=barrios", SUM_FIELDS="pop_2022", OUTPUT=grid
    )
    assert "NULL counts as 0 in 1 feature" in log
    assert len(rows(grid)) == pytest.approx(518, abs=6)
    assert sum(row["pop_2022"] for row in rows(grid)) == pytest.approx(462_241)
    files = {name: tmp_path / f"{name}.gpkg" for name in ("SERVICE_AREAS", "ALLOCATION")}
    shell.run("touristcenters", INPUT=grid, ID_FIELD="cell_id", **files)
    check_areas(*map(rows, files.values()))


def test_a_polygon_across_the_180th_meridian_goes_the_short_way_round():
    area = str(CASES / "grid_antimeridian" / "area.geojson")
    result = run("validgrid", INPUT=area, SUM_FIELDS=["pop"], CELL_SIZE=10_000)
    assert len(result.rows("OUTPUT")) == 2
    assert sum(result.column("OUTPUT", "pop")) == pytest.approx(1000)


def test_an_unsplit_polygon_with_a_lake_and_a_neighbor_equals_the_same_ground_elsewhere():
    def cells(meridian):
        def ring(west, east, south=-17, north=-16.8):
            west, east = ((meridian + x + 180) % 360 - 180 for x in (west, east))
            return f"({west} {south},{east} {south},{east} {north},{west} {north},{west} {south})"

        area = layer([f"Polygon({ring(-0.1, 0.2)})", f"Polygon({ring(0.2, 0.3)})"], "EPSG:4326")
        lake = layer([f"Polygon({ring(-0.05, 0.05, -16.95, -16.85)})"], "EPSG:4326")
        result = run("validgrid", INPUT=area, EXCLUDE=lake, CELL_SIZE=2000)
        return result.column("OUTPUT", "share")

    assert cells(180) == pytest.approx(cells(60), abs=1e-4)
