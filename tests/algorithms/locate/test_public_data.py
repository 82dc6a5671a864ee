"""From a population raster and a raw OpenStreetMap file to a plan, as the manual does it."""

import pytest
from qgis.core import QgsSpatialIndex, QgsVectorLayer

from support.runs import real_data, rows, run

PEOPLE = 869_595.03


def test_two_commands_site_clinics_in_the_comoros(shell, tmp_path):
    data, grid = real_data("comoros"), tmp_path / "grid.gpkg"
    shell.run("validgrid", RASTER=f"{data}/population.tif", CELL_SIZE=1000, OUTPUT=grid)
    files = {name: tmp_path / f"{name}.gpkg" for name in ("PLANS", "CENTERS", "ALLOCATION")}
    shell.run(
        "locatefacilities",
        INPUT=grid,
        WEIGHT_FIELD="population",
        EXISTING=f"{data}/health.gpkg",
        NEW_CENTERS=10,
        NETWORK=f"{data}/comoros.osm.pbf",
        TRAVEL_MODE=1,
        NETWORK_COST=1,
        MAX_SNAP=9000,
        BEYOND_RADIUS=1,
        **files,
    )
    plans, centers, cells = map(rows, files.values())
    assert {plan["n_centers"] for plan in plans} >= set(range(71, 81))
    assert max(plan["gap_pct"] for plan in plans) < 1
    assert sum(cell["population"] for cell in cells) == pytest.approx(PEOPLE, rel=1e-6)

    zones = QgsVectorLayer(f"{data}/zones.gpkg|subset=admin_level = '4'")
    islands = QgsSpatialIndex(zones.getFeatures(), None, QgsSpatialIndex.FlagStoreFeatureGeometries)

    def island(row):
        return islands.nearestNeighbor(row["shape"].centroid(), 1)[0]

    home = {center["center_id"]: island(center) for center in centers}
    served = [cell for cell in cells if cell["served"]]
    assert all(home[cell["center_id"]] == island(cell) for cell in served[::5])
    # The others are on islets that have no road or ferry.
    assert 0.98 * PEOPLE < sum(cell["population"] for cell in served) < 0.995 * PEOPLE


def test_water_with_its_rivers_is_left_out_and_nobody_is_lost(plugin):
    data = real_data("comoros")
    given = {"RASTER": f"{data}/population.tif", "EXCLUDE": f"{data}/water.gpkg"}
    result = run("validgrid", **given, INPUT=f"{data}/zones.gpkg", CELL_SIZE=1000, DROP_EMPTY=True)
    assert sum(result.column("OUTPUT", "population")) == pytest.approx(PEOPLE, rel=1e-6)
    assert not result.warnings
