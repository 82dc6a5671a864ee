"""Sheets into files and memory layers."""

from __future__ import annotations

import sqlite3
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing, contextmanager
from pathlib import Path

from osgeo import ogr
from qgis.core import (
    QgsCoordinateTransformContext,
    QgsMemoryProviderUtils,
    QgsVectorFileWriter,
    QgsVectorLayer,
)

from ..core.messages import tr
from ..core.stop import Progress, silent
from .sheet import Sheet, Type, unwritable

_OK = QgsVectorFileWriter.WriterError.NoError

#: Files beside a dataset that would describe the old one once it is replaced.
_STALE = {".gpkg": (".gpkg-wal", ".gpkg-shm"), ".shp": (".qix", ".sbn", ".sbx", ".prj", ".qpj")}


def as_layer(sheet: Sheet) -> QgsVectorLayer:
    """A styled memory layer."""
    layer = QgsMemoryProviderUtils.createMemoryLayer(
        sheet.title, sheet.fields(), sheet.kind, sheet.crs
    )
    sheet.write(layer.dataProvider())
    layer.updateExtents()
    sheet.look()(layer)
    return layer


def write_sheet(
    sheet: Sheet, path: Path, table: str, progress: Progress = silent, indexed: bool = True
) -> None:
    """Write a new file, or a new table of a GeoPackage that is there."""
    options = _options(path, table)
    is_package = path.suffix.lower() == ".gpkg"
    if is_package:
        options.layerOptions = ["FID=fid", "GEOMETRY_NAME=geom", "SPATIAL_INDEX=NO"]
    writer = QgsVectorFileWriter.create(
        str(path), sheet.fields(), sheet.kind, sheet.crs, QgsCoordinateTransformContext(), options
    )
    try:
        if writer.hasError() != _OK:
            raise unwritable(path.name, writer.errorMessage())
        sheet.write(writer, progress)
    finally:
        del writer  # closes the file
    # The writer commits as it closes, and cannot tell of a failure then, such as a full disk.
    if is_package and _saved_rows(path, table) != len(sheet):
        raise unwritable(path.name, tr("not every row was saved. Is the disk full?"))
    if is_package and indexed and sheet.kind != Type.NoGeometry:
        _add_index(path, table, progress)


def _add_index(path: Path, table: str, progress: Progress) -> None:
    """In a thread: left to the writer, a large spatial index would take seconds with no cancel."""
    dataset, name = ogr.Open(str(path), 1), table.replace("'", "''")
    with ThreadPoolExecutor(1) as thread:
        work = thread.submit(dataset.ExecuteSQL, f"SELECT CreateSpatialIndex('{name}', 'geom')")
        try:
            while wait([work], 0.1).not_done:
                progress(1)
        finally:
            while not work.done():
                dataset.AbortSQL()
                wait([work], 0.01)
            if not work.exception() and work.result() is not None:
                dataset.ReleaseResultSet(work.result())
            dataset = None  # closes the file


def _saved_rows(path: Path, table: str) -> int | None:
    query = "SELECT IFNULL(feature_count, 0) FROM gpkg_ogr_contents WHERE table_name = ?"
    try:
        with closing(sqlite3.connect(path)) as database:
            return (database.execute(query, [table]).fetchone() or [None])[0]
    except sqlite3.Error:
        return None


def _open_table(path: Path, table: str) -> QgsVectorLayer:
    options = QgsVectorLayer.LayerOptions(False)
    options.skipCrsValidation = True
    return QgsVectorLayer(f"{path}|layername={table}", table, "ogr", options)


def copy_table(source: Path, target: Path, table: str) -> None:
    """Put a table of one GeoPackage into another, whose other tables stay."""
    context, options = QgsCoordinateTransformContext(), _options(target, table)
    layer = _open_table(source, table)
    code, message, *_ = QgsVectorFileWriter.writeAsVectorFormatV3(
        layer, str(target), context, options
    )
    if code != _OK:
        raise unwritable(str(target), message)


def driver_for(path: Path) -> str:
    driver = QgsVectorFileWriter.driverForExtension(path.suffix.lstrip(".").lower())
    if not driver:
        raise unwritable(str(path), tr("this file type is unknown. Use .gpkg, for example."))
    return driver


def _options(path: Path, table: str) -> QgsVectorFileWriter.SaveVectorOptions:
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = driver_for(path)
    options.fileEncoding = "UTF-8"
    options.layerName = table
    options.datasourceOptions = QgsVectorFileWriter.defaultDatasetOptions(options.driverName)
    options.layerOptions = QgsVectorFileWriter.defaultLayerOptions(options.driverName)
    if path.exists():
        action = QgsVectorFileWriter.ActionOnExistingFile
        options.actionOnExistingFile = action.CreateOrOverwriteLayer
    return options


@contextmanager
def draft_of(target: Path) -> Iterator[Path]:
    """A path to write to instead of `target`. What is not published from it is deleted."""
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        if target.is_dir():
            raise IsADirectoryError(0, tr("it is a folder"))
        # Beside the target, because only a move within one disk happens all at once.
        with tempfile.TemporaryDirectory(prefix=".draft-", dir=target.parent) as folder:
            yield Path(folder, target.name)
    except OSError as error:
        raise unwritable(str(target), error.strerror or str(error)) from error


def publish(draft: Path, target: Path) -> None:
    """Move a finished draft, and any files that go with it, over the target."""
    (draft if draft.exists() else draft.with_suffix(draft.suffix.lower())).replace(target)
    for suffix in _STALE.get(target.suffix.lower(), ()):
        target.with_suffix(suffix).unlink(missing_ok=True)
    for companion in draft.parent.iterdir():
        companion.replace(target.with_name(companion.name))


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """A path to write to, which becomes `target` only if all goes well."""
    with draft_of(target) as draft:
        yield draft
        publish(draft, target)
