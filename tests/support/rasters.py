"""Rasters to test with."""

import numpy as np
from osgeo import gdal
from qgis.core import QgsCoordinateReferenceSystem

from .runs import ORIGIN, UTM

NO_DATA = -99999


def raster(path, values, size=100, corner=ORIGIN, crs=UTM, no_data=NO_DATA, turn=0):
    """A GeoTIFF of (rows, columns) or (bands, rows, columns), down from its top left `corner`."""
    bands = np.array(values, dtype=float, ndmin=3)
    count, height, width = bands.shape
    dataset = gdal.GetDriverByName("GTiff").Create(
        str(path), width, height, count, gdal.GDT_Float64
    )
    along, aside = size * np.cos(turn), size * np.sin(turn)
    dataset.SetGeoTransform([float(corner[0]), along, aside, float(corner[1]), aside, -along])
    dataset.SetProjection(QgsCoordinateReferenceSystem(crs).toWkt())
    for number, band in enumerate(bands, 1):
        if no_data is not None:
            dataset.GetRasterBand(number).SetNoDataValue(no_data)
        dataset.GetRasterBand(number).WriteRaster(0, 0, width, height, band.tobytes())
    dataset.FlushCache()
    return str(path)
