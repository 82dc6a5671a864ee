"""Where a layer's data really is: which files, and which table of them."""

from __future__ import annotations

import html
import os
import re
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePath

from osgeo import gdal, ogr
from qgis.core import (
    QgsDataSourceUri,
    QgsFields,
    QgsMapLayer,
    QgsProject,
    QgsProviderRegistry,
    QgsVectorLayer,
    QgsVirtualLayerDefinition,
)
from qgis.PyQt.QtCore import QUrl

#: Files that describe the one of the same name, though GDAL may not list them.
_SIDECARS = ".prj", ".cpg", ".csvt"
_SHAPEFILE = ".shp", ".shx", ".dbf"


@dataclass(frozen=True)
class Origin:
    """What a provider says of a layer's source."""

    provider: str
    uri: str
    path: Path | None
    #: Empty where the source names none; GDAL then opens the one at `position`.
    table: str = ""
    position: int = 0
    #: Whether the source is a query, which may read any table.
    is_query: bool = False
    #: What a filter calls the feature id; empty if that is not known.
    key: str = ""

    def files(self) -> list[Path]:
        """Every file that reading the layer takes."""
        if self.path is None:
            return []
        beside = [file for file in _in_both_cases(self.path, _SIDECARS) if file.exists()]
        if self.path.suffix.lower() in _SHAPEFILE:  # GDAL would read a new one of these instead
            beside += _in_both_cases(self.path, _SHAPEFILE)
        kind = gdal.OF_RASTER if self.provider == "gdal" else gdal.OF_VECTOR
        with opened(self.path, kind) as dataset:
            listed = (dataset and dataset.GetFileList()) or ()
        return [self.path, *map(Path, listed), *_behind_prefixes(self.path), *beside]

    def reads(self, path: Path, table: str) -> bool:
        """Whether the layer may read a table of one of its `files`, which is a database."""
        if self.path is None or not same_file(self.path, path) or self.is_query:
            return True
        if self.provider == "gdal":  # a raster, which lies in tables that are no vector layers
            with opened(path) as dataset:
                return table.lower() not in (each.GetName().lower() for each in layers_in(dataset))
        own = self.table
        if not own:
            with opened(path) as dataset:
                layer = dataset and dataset.GetLayer(self.position)
                own = table if layer is None else layer.GetName()
        query = "SELECT 1 FROM sqlite_master WHERE type = 'view' AND name = ? COLLATE NOCASE"
        with read_only(path) as database:
            return own.lower() == table.lower() or bool(database.execute(query, [own]).fetchone())


def _behind_prefixes(path: Path) -> list[Path]:
    """The files that a VRT names with their driver, as in `CSV:name`, which GDAL does not list."""
    if path.suffix.lower() != ".vrt":
        return []
    names = re.findall(r">\s*\w{2,}:([^<]+)</SrcDataSource", path.read_text("utf-8", "replace"))
    names = [html.unescape(name.strip()) for name in names]
    return [folder / name for name in names for folder in (path.parent, Path.cwd())]


def _in_both_cases(path: Path, suffixes: tuple[str, ...]) -> list[Path]:
    return [path.with_suffix(case) for each in suffixes for case in (each, each.upper())]


def layers_named_in(expression: str) -> list[QgsMapLayer]:
    """The project's layers that an expression may read, as `aggregate('roads', …)` does."""
    texts = {each.replace("''", "'") for each in re.findall(r"'((?:[^']|'')*)'", expression)}
    layers = QgsProject.instance().mapLayers().values() if texts else ()
    return [layer for layer in layers if texts & {layer.id(), layer.name()}]


def origins_of(layer: QgsMapLayer) -> tuple[Origin, ...]:
    """The layer's own origin, then those of what its joins, virtual fields and query read."""
    origins, seen, waiting = [], set(), [layer]
    while waiting:
        each = waiting.pop(0)
        if each is None or each.id() in seen:
            continue
        seen.add(each.id())
        origins.append(origin_of(each))
        waiting += [join.joinLayer() for join in getattr(each, "vectorJoins", list)()]
        for position in range(len(each.fields()) if isinstance(each, QgsVectorLayer) else 0):
            if each.fields().fieldOrigin(position) == QgsFields.FieldOrigin.OriginExpression:
                waiting += layers_named_in(each.expressionField(position))
        if each.providerType() == "virtual":
            project = QgsProject.instance()
            waiting += [project.mapLayer(link.layerId()) for link in each.dependencies()]
            query = QgsVirtualLayerDefinition.fromUrl(QUrl.fromEncoded(each.source().encode()))
            for table in query.sourceLayers():
                if table.isReferenced():
                    waiting.append(project.mapLayer(table.reference()))
                else:
                    origins.append(decoded(table.provider(), table.source()))
    return tuple(origins)


def origin_of(layer: QgsMapLayer) -> Origin:
    keys: list[int] = getattr(layer, "primaryKeyAttributes", list)()
    key = f'"{layer.fields().at(keys[0]).name()}"' if keys else "FID"
    return decoded(layer.providerType(), layer.source(), key)


def decoded(provider: str, uri: str, key: str = "") -> Origin:
    parts = QgsProviderRegistry.instance().decodeUri(provider, uri)
    name = parts.get("path") or ""
    if not name and provider == "spatialite":
        name = QgsDataSourceUri(uri).database()
    table = str(parts.get("layerName") or "")
    is_query = table.startswith("(") or str(parts.get("subset")).lower().startswith("select")
    # Not Path's own test, which raises for a text that is too long to be a file's name.
    path = Path(name).absolute() if name and os.path.exists(name) else None  # noqa: PTH110
    position = parts.get("layerId")
    position = position if isinstance(position, int) else 0
    return Origin(provider, uri, path, table, position, is_query, "" if is_query else key)


def same_file(first: Path, second: Path) -> bool:
    """Through links, mapped drives and, where the system ignores it, letter case."""
    try:
        return first.samefile(second)
    except OSError:
        names = [os.path.realpath(each) for each in (first, second)]
    if sys.platform in ("win32", "darwin"):
        return names[0].casefold() == names[1].casefold()
    return names[0] == names[1]


@contextmanager
def gdal_failures() -> Iterator[list[str]]:
    """Collects what GDAL reports as failed in this thread, whether or not it is set to raise."""
    failures: list[str] = []

    def note(level: int, code: int, message: str) -> None:
        if level >= gdal.CE_Failure:
            failures.append(message)

    gdal.PushErrorHandler(note)
    try:
        yield failures
    except RuntimeError as error:
        failures.append(str(error))
    finally:
        gdal.PopErrorHandler()


@contextmanager
def opened(path: Path, kind: int = gdal.OF_VECTOR) -> Iterator[gdal.Dataset | None]:
    """A file to read, or None. It is closed at the end, as Windows needs."""
    dataset = None
    with gdal_failures():
        dataset = gdal.OpenEx(str(path), kind | gdal.OF_READONLY)
    try:
        yield dataset
    finally:
        close(dataset)


def layers_in(dataset: gdal.Dataset | None) -> list[ogr.Layer]:
    return [] if dataset is None else list(map(dataset.GetLayer, range(dataset.GetLayerCount())))


def close(dataset: gdal.Dataset | None) -> None:
    """At once, whoever still refers to it. GDAL has had a method for this only since 3.8."""
    if dataset is not None:
        with gdal_failures():
            if hasattr(dataset, "Close"):
                dataset.Close()
            else:
                type(dataset).__swig_destroy__(dataset)


def is_database(path: Path) -> bool:
    """Whether a file is SQLite's, as GeoPackage and SpatiaLite files are."""
    if not path.is_file() or not path.stat().st_size:
        return False
    try:
        # Through SQLite, since closing the file otherwise would drop the locks that QGIS holds.
        with read_only(path) as database:
            database.execute("PRAGMA schema_version")
    except sqlite3.Error as error:
        return "not a database" not in str(error)
    return True


def database_uri(path: PurePath, mode: str) -> str:
    """SQLite refuses `file://server/…`, and wants a network path after an empty host."""
    place = path.as_uri().removeprefix("file://")
    return f"file://{'' if place.startswith('/') else '//'}{place}?mode={mode}"


def read_only(path: Path) -> closing[sqlite3.Connection]:
    return closing(sqlite3.connect(database_uri(path.absolute(), "ro"), uri=True))
