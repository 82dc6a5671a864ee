"""A synthetic national raster of 100 million pixels, to a grid of a million cells."""

from __future__ import annotations

import tempfile

import numpy as np
from osgeo import gdal, ogr, osr

from paretositing.benchmarks.measure import finish, in_qgis, target

SIDE = 10_000
ROWS = 500


def write_raster(path: str) -> float:
    """As WorldPop's are: 3 seconds of arc, with no data outside the country. Returns its total."""
    options = ["TILED=YES", "COMPRESS=LZW"]
    dataset = gdal.GetDriverByName("GTiff").Create(path, SIDE, SIDE, 1, gdal.GDT_Float32, options)
    dataset.SetGeoTransform([30, 1 / 1200, 0, -2, 0, -1 / 1200])
    dataset.SetProjection(osr.SRS_WKT_WGS84_LAT_LONG)
    band = dataset.GetRasterBand(1)
    band.SetNoDataValue(-99999)
    random = np.random.default_rng(0)
    total = 0.0
    for top in range(0, SIDE, ROWS):
        rows, columns = np.ogrid[top : top + ROWS, :SIDE]
        inside = np.hypot(rows - SIDE / 2, columns - SIDE / 2) < 0.62 * SIDE
        values = np.where(inside, random.integers(0, 8, inside.shape) / 4, -99999).astype("f4")
        band.WriteRaster(0, top, SIDE, ROWS, values.tobytes())
        total += values[inside].sum(dtype=float)
    dataset.FlushCache()
    return total


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        raster, grid = f"{folder}/people.tif", f"{folder}/grid.gpkg"
        total = write_raster(raster)
        for size in (1000, 5000):
            outcome = in_qgis("validgrid", RASTER=raster, CELL_SIZE=size, OUTPUT=grid)
            written = ogr.Open(grid)
            found = written.ExecuteSQL("SELECT count(*), sum(population) FROM grid")
            cells, people = found.GetNextFeature().items().values()
            written.ReleaseResultSet(found)
            del written
            print(f"{cells:,} cells of {size} m in {outcome['seconds']:.0f} s.")
            target("error of the total", abs(people / total - 1), most=1e-6)
            target("peak MB, QGIS included", outcome["mb"], most=1000)
    finish()


main()
