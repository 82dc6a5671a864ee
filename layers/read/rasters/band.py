"""A band of a raster, read in strips, with NaN for no data."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from osgeo import gdal
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import QgsRasterLayer

from ....core.errors import InputError
from ....core.limits import MAX_RASTER_PIXELS
from ....core.messages import figure, tr
from ....core.stop import Progress
from ...geo.antimeridian import world_width
from ...geo.crs import WGS84, Projection, definition_of, meters_per_unit, usable
from ...geo.datums import on_ellipsoid, reprojected
from ...geo.geometry import point
from ...geo.plane import Plane
from ...storage import Origin, close, decoded, gdal_failures
from ..placing import check_crs
from ..reader import LayerReader
from ..table import Reading, Table

#: The most pixels in one strip.
_STRIP = 1_000_000

#: No measurement is this large: it is the end of a number type's range, which marks no data.
_HUGE = 1e30

#: Rows of nines, and the ends of the ranges of whole numbers.
_MARKERS = (
    *(-999, -9999, -99999, -999999),
    *(-(2**15), 1 - 2**15, 2**15 - 1, 2**16 - 1, -(2**31), 1 - 2**31, 2**31 - 1, 2**32 - 1),
)

#: A pixel's area is measured at so many columns of each row.
_AREA_SAMPLES = 33
#: As are UTM, and Mollweide's projection of a sphere.
_TRUE_TO_AREA = 0.01


@dataclass(frozen=True, eq=False)
class RasterSource:
    """A raster layer as it stood when a run began."""

    #: The parameter that it was given as.
    role: str
    name: str
    origin: Origin
    crs: Crs
    #: For each band, the ranges that the user has declared to be no data.
    no_data: tuple[tuple[tuple[float, float], ...], ...]


def raster_source_of(role: str, layer: QgsRasterLayer) -> RasterSource:
    """Call this in the layer's own thread."""
    if layer.providerType() != "gdal":
        problem = tr("{name} must be a raster file, and not a map service. Export it as a GeoTIFF.")
        raise InputError(problem.format(name=role))
    declared = map(layer.dataProvider().userNoDataValues, range(1, layer.bandCount() + 1))
    no_data = tuple(tuple((each.min(), each.max()) for each in band) for band in declared)
    return RasterSource(role, layer.name(), decoded("gdal", layer.source()), layer.crs(), no_data)


class Window(NamedTuple):
    left: int
    top: int
    width: int
    height: int

    @property
    def pixels(self) -> int:
        return self.width * self.height


class Raster:
    """Positions (n, 2) in it are columns and rows, from the corner of its first pixel."""

    def __init__(
        self, source: RasterSource, dataset: gdal.Dataset, band: int, reading: Reading
    ) -> None:
        self.source = source
        self.crs = usable(source.crs)
        self.log = reading.log
        self.whole = Window(0, 0, dataset.RasterXSize, dataset.RasterYSize)
        self._reading = reading
        self._band = dataset.GetRasterBand(band)
        self._no_data = source.no_data[band - 1]
        transform = dataset.GetGeoTransform(can_return_null=True)
        if transform is None:
            problem = tr("{name} has no position on the ground. Georeference it.")
            raise InputError(problem.format(name=source.role))
        reading.digest.update(repr(transform).encode())
        self._corner = np.array(transform[::3])
        #: How x and y change with one column, and with one row.
        self.steps = np.array([transform[1::3], transform[2::3]])

    def coordinates(self, pixels: np.ndarray) -> np.ndarray:
        """Positions in the raster's own CRS."""
        return pixels @ self.steps + self._corner

    def as_table(self, pixels: np.ndarray) -> Table:
        """Some positions as a layer of points, to choose a plane by."""
        spots = list(map(point, self.coordinates(pixels)))
        ids = list(range(len(spots)))
        rows: list[list[object]] = [[] for _ in ids]
        return Table(self.source.name, [], rows, ids, spots, self.crs, ids, self._reading)

    def check_crs(self, main: Crs) -> None:
        middle = np.array([[self.whole.width, self.whole.height]]) / 2
        check_crs(self.as_table(middle), main)

    def in_plane(self, pixels: np.ndarray, plane: Plane) -> np.ndarray:
        return plane.points_in(self.coordinates(pixels), self.crs)

    def pixels_at(self, points: np.ndarray, plane: Plane) -> np.ndarray:
        """The positions of points of the plane, on the side of the world nearest to the raster."""
        own = reprojected(plane.points_out(points), plane.crs, self.crs, plane.context)
        if self.crs.isValid() and (width := world_width(self.crs)):
            middle = self.coordinates(np.array([self.whole.width, self.whole.height]) / 2)[0]
            own[:, 0] -= width * np.nan_to_num((own[:, 0] - middle) / width, posinf=0).round()
        return (own - self._corner) @ np.linalg.inv(self.steps)

    @property
    def world_columns(self) -> float:
        """How many columns go once around the Earth; 0 if its map does not wrap."""
        wraps = self.crs.isValid() and self.steps[0, 0] and not self.steps[0, 1]
        return abs(world_width(self.crs) / self.steps[0, 0]) if wraps else 0.0

    @property
    def is_world(self) -> bool:
        return abs(self.world_columns - self.whole.width) < 1

    @property
    def declares_no_data(self) -> bool:
        return bool(self._no_data) or self._band.GetMaskFlags() != gdal.GMF_ALL_VALID

    @property
    def markers(self) -> np.ndarray:
        """The values that often stand for no data in a raster of this type."""
        raw = np.array([*_MARKERS, *[255] * (self._band.DataType == gdal.GDT_Byte)], float)
        return raw * (self._band.GetScale() or 1) + (self._band.GetOffset() or 0)

    def sides_km(self, pixels: np.ndarray) -> np.ndarray:
        """(2, n, 3): the two sides of the pixel around each position, as vectors on the ground."""
        if not self.crs.isValid():
            flat = np.column_stack([self.steps / 1000, [0, 0]])
            return flat[:, None].repeat(len(pixels), axis=1)
        to_degrees = Projection(definition_of(self.crs), WGS84).forward
        with np.errstate(invalid="ignore"):
            ends = [
                [on_ellipsoid(to_degrees(self.coordinates(pixels + k * half))) for k in (-1, 1)]
                for half in np.eye(2) / 2
            ]
            return np.diff(ends, axis=1)[:, 0]

    def areas_km2(self, window: Window) -> np.ndarray:
        """(rows, columns). Where the raster's CRS is true to area, that of a pixel on its map."""
        columns = np.linspace(0.5, window.width - 0.5, _AREA_SAMPLES)
        across, down = np.meshgrid(window.left + columns, window.top + np.arange(window.height))
        sides = self.sides_km(np.column_stack([across.ravel(), down.ravel() + 0.5]))
        areas = np.linalg.norm(np.cross(*sides), axis=1).reshape(across.shape)
        is_known = np.isfinite(areas)
        if not self.crs.isGeographic():
            km = meters_per_unit(definition_of(self.crs)) / 1000
            on_map = abs(np.linalg.det(self.steps * km))
            if (np.abs(areas[is_known] / on_map - 1) <= _TRUE_TO_AREA).all():
                return np.full((window.height, window.width), on_map)
        areas[~is_known] = np.median(areas[is_known]) if is_known.any() else 0
        every = np.arange(window.width) + 0.5
        return np.array([np.interp(every, columns, row) for row in areas])

    def window_around(self, pixels: np.ndarray, margin: float = 0) -> Window:
        """As far as it lies in the raster; it may be empty."""
        if not len(pixels):
            return Window(0, 0, 0, 0)
        size = self.whole[2:]
        low = np.floor(pixels.min(axis=0) - margin).clip(0, size).astype(int)
        high = np.ceil(pixels.max(axis=0) + margin).clip(0, size).astype(int)
        return Window(*low.tolist(), *(high - low).tolist())

    def strips(self, window: Window, progress: Progress) -> Iterator[tuple[Window, np.ndarray]]:
        if window.pixels > MAX_RASTER_PIXELS:
            problem = tr(
                "{name} has {count} pixels to read, and at most {most} fit. Clip or resample it."
            )
            counts = {"count": figure(window.pixels), "most": figure(MAX_RASTER_PIXELS)}
            raise InputError(problem.format(name=self.source.role, **counts))
        if not window.pixels:
            return
        step = max(1, _STRIP // window.width)
        block_height = self._band.GetBlockSize()[1]
        bottom = window.top + window.height
        for top in range(window.top, bottom, step):
            progress((top - window.top) / window.height)
            strip = Window(window.left, top, window.width, min(step, bottom - top))
            yield strip, self._read(strip)
            if (top + step) // block_height > top // block_height:
                self._band.FlushCache()  # or GDAL keeps all that has been read

    def _read(self, window: Window) -> np.ndarray:
        band = self._band
        data = mask = None
        with gdal_failures() as failures:
            # As bytes, since GDAL's own arrays need the very numpy that it was built with.
            data = band.ReadRaster(*window, buf_type=gdal.GDT_Float64)
            mask = band.GetMaskBand().ReadRaster(*window, buf_type=gdal.GDT_Byte)
            band.GetMaskBand().FlushCache()
        if data is None or mask is None or failures:
            problem = tr("{name} is damaged, and cannot be read. {cause}")
            raise InputError(problem.format(name=self.source.role, cause="".join(failures[:1])))
        values = np.frombuffer(data).reshape(window.height, window.width)
        known = (np.frombuffer(mask, np.uint8).reshape(values.shape) > 0) & (np.abs(values) < _HUGE)
        values = np.where(known, values, np.nan)
        if (scale := band.GetScale() or 1, offset := band.GetOffset() or 0) != (1, 0):
            values = values * scale + offset
        for low, high in self._no_data:  # an end that is NaN is open
            slack = 1e-7 * np.abs(values)
            values[~(values + slack < low) & ~(values - slack > high)] = np.nan
        self._reading.digest.update(values)
        return values


@contextmanager
def opened_raster(source: RasterSource, band: int, reader: LayerReader) -> Iterator[Raster]:
    if band > len(source.no_data):
        problem = tr("RASTER_BAND is {band}, but “{layer}” has {count} band(s).")
        raise InputError(problem.format(band=band, layer=source.name, count=len(source.no_data)))
    dataset = None
    with gdal_failures():
        dataset = gdal.OpenEx(source.origin.uri, gdal.OF_RASTER | gdal.OF_READONLY)
    if dataset is None:
        problem = tr("{name} could not be opened as a layer: {value}")
        raise InputError(problem.format(name=source.role, value=source.origin.uri))
    reading = reader.readings[source.role] = Reading(reader.number_format, reader.log)
    try:
        yield Raster(source, dataset, band, reading)
    finally:
        close(dataset)
