"""Sheets into files and memory layers."""

from __future__ import annotations

import glob
import os
import re
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from pathlib import Path

from osgeo import gdal
from qgis.core import (
    QgsCoordinateTransformContext,
    QgsMemoryProviderUtils,
    QgsVectorFileWriter,
    QgsVectorLayer,
)

from ...core.errors import InputError
from ...core.messages import tr
from ...core.stop import Progress, silent
from ..storage import close, gdal_failures, layers_in, opened
from .geopackage import MARK
from .output_table import OutputTable, Type

_OK = QgsVectorFileWriter.WriterError.NoError

#: These turn features into something else, so reading them back proves nothing.
_ONE_WAY = "DXF", "DGN", "PGDUMP"


def as_layer(output: OutputTable) -> QgsVectorLayer:
    """A styled memory layer."""
    layer = QgsMemoryProviderUtils.createMemoryLayer(
        output.title, output.fields(), output.kind, output.crs
    )
    output.write(layer.dataProvider())
    layer.updateExtents()
    output.styler()(layer)
    return layer


def write_table(
    output: OutputTable, path: Path, table: str, progress: Progress = silent, indexed: bool = True
) -> None:
    """Write a new file, or a new table of a GeoPackage, and read it back. Failure is an OSError."""
    options = _options(path, table)
    if is_package(path) and "'" in table:  # by which name newer GDAL cannot add an index later
        options.layerOptions = [
            each for each in options.layerOptions if "SPATIAL_INDEX" not in each
        ]
        indexed = False
    if options.driverName == "ESRI Shapefile" and output.kind == Type.NoGeometry:
        output = replace(
            output, kind=Type.Point, geometries=()
        )  # or only the .dbf would be written
    writer = QgsVectorFileWriter.create(
        str(path),
        output.fields(),
        output.kind,
        output.crs,
        QgsCoordinateTransformContext(),
        options,
    )
    try:
        if writer.hasError() != _OK:
            raise OSError(writer.errorMessage())
        output.write(writer, progress)
    except OSError as error:
        advice = "" if is_package(path) else tr("If the disk has room, use .gpkg instead.")
        raise OSError(f"{error} {advice}".strip()) from error
    finally:
        del writer  # closes the file
    if indexed and is_package(path) and output.kind != Type.NoGeometry:
        _add_index(path, table, progress)
    # The writer commits as it closes, and cannot tell of a failure then, such as a full disk.
    if options.driverName not in _ONE_WAY and len(output) > _rows_read(path, table, progress):
        for file in path.parent.glob(f"{glob.escape(path.stem)}.*"):
            settle(file)
        cause = tr("not every row could be read back. If the disk has room, use .gpkg instead.")
        raise OSError(cause)


def _rows_read(path: Path, table: str, progress: Progress) -> int:
    count = 0
    if not path.exists():  # a driver has put the extension in lower case
        path = path.with_suffix(path.suffix.lower())
    with opened(path) as dataset, gdal_failures() as failures:
        if dataset is not None and is_package(path):  # where a table is there whole, or not at all
            layer = dataset.GetLayerByName(table)
            return 0 if layer is None else layer.GetFeatureCount()
        for layer in layers_in(dataset):
            for _ in layer:
                count += 1
                if not count % 4096:
                    progress(1)
    return 0 if failures else count


def settle(path: Path) -> None:
    """Put a finished file on the disk. One that was cut short for lack of room cannot grow."""
    with path.open("r+b", buffering=0) as file:
        size = file.seek(0, os.SEEK_END)
        file.write(b"\0")
        file.truncate(size)
        os.fsync(file.fileno())


def _add_index(path: Path, table: str, progress: Progress) -> None:
    """In a thread: left to the writer, a large spatial index would take seconds with no cancel."""
    dataset, name = None, table.replace("'", "''")
    with gdal_failures():
        dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR | gdal.OF_UPDATE)
    if dataset is None:
        raise OSError(tr("not every row was saved. Is the disk full?"))

    def build() -> list[str]:
        with gdal_failures() as failures:
            result = dataset.ExecuteSQL(f"SELECT CreateSpatialIndex('{name}', 'geom')")
            if result is not None:
                dataset.ReleaseResultSet(result)
        return failures

    with ThreadPoolExecutor(1) as thread:
        work = thread.submit(build)
        try:
            while wait([work], 0.1).not_done:
                progress(1)
        finally:
            while not work.done():
                dataset.AbortSQL()
                wait([work], 0.01)
            close(dataset)
    if failures := work.result():
        raise OSError(failures[0])


def is_package(path: Path) -> bool:
    return path.suffix.lower() == ".gpkg"


def table_name(path: Path) -> str:
    """The file's name, as far as its format allows that for a table."""
    return allowed_table_name(path.stem) if is_package(path) else path.stem


def allowed_table_name(wanted: str) -> str:
    """A GeoPackage keeps some names for itself, and GDAL refuses one that starts with a sign."""
    name = re.sub(r"^\W+|\|", "", wanted)
    reserved = not name or name.lower().startswith(("gpkg", "sqlite_", "rtree_"))
    return f"t_{name}" if reserved else name


def driver_for(path: Path) -> str:
    driver = QgsVectorFileWriter.driverForExtension(path.suffix.lstrip(".").lower())
    if not driver:
        raise unwritable(path, tr("this file type is unknown. Use .gpkg, for example."))
    return driver


def _options(path: Path, table: str) -> QgsVectorFileWriter.SaveVectorOptions:
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = driver_for(path)
    options.fileEncoding = "UTF-8"
    options.layerName = table
    options.datasourceOptions = QgsVectorFileWriter.defaultDatasetOptions(options.driverName)
    options.layerOptions = QgsVectorFileWriter.defaultLayerOptions(options.driverName)
    if is_package(path):
        own = "FID=fid", "GEOMETRY_NAME=geom", "SPATIAL_INDEX=NO", f"DESCRIPTION={MARK}"
        options.layerOptions = list(own)
    if path.exists():
        action = QgsVectorFileWriter.ActionOnExistingFile
        options.actionOnExistingFile = action.CreateOrOverwriteLayer
    return options


def unwritable(place: object, cause: str) -> InputError:
    text = tr("“{title}” could not be written: {cause}")
    return InputError(text.format(title=place, cause=cause))
