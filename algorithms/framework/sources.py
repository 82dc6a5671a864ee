"""From the value of a layer parameter to a snapshot of the layer."""

from __future__ import annotations

import os
import zipfile
from dataclasses import replace
from pathlib import Path
from typing import Any

from osgeo import gdal
from qgis.core import (
    QgsApplication,
    QgsExpressionContext,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsProperty,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QThread

from ...core.errors import InputError
from ...core.messages import tr
from ...layers.geo.crs import on_lasting_thread
from ...layers.read.files.sublayers import Wanted, fitting_layer
from ...layers.read.files.text import TEXT_FILES
from ...layers.read.source import Source, Subset, source_of, source_of_file
from ...layers.read.travel.osm.file import is_osm_file
from ...layers.storage import Origin
from . import names as n

#: These are not searched for layers: they have one, or a reader of their own.
_ONE_LAYER = (*TEXT_FILES, ".shp", ".dbf", ".geojson", ".json", ".zip", ".osm", ".pbf")

_RASTERS = ".tif", ".tiff", ".asc", ".img"


def open_source(
    name: str,
    value: Any,
    context: QgsProcessingContext,
    variables: QgsExpressionContext,
    wanted: Wanted,
) -> Source:
    subset = Subset()
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        expression = getattr(value, "filterExpression", "")  # from QGIS 3.32
        limit = value.featureLimit if value.featureLimit >= 0 else None
        subset = Subset(value.selectedFeaturesOnly, expression, limit)
    value = plain_value(value, context)
    if name == n.NETWORK and is_file(value) and is_osm_file(Path(value)):
        return source_of_file(name, Path(value).absolute())
    layer = _layer_at(value, context) if isinstance(value, str) else value
    if is_file(value) and Path(value).suffix.lower() not in _ONE_LAYER:
        path = Path(value).absolute()
        if (part := fitting_layer(path, name, wanted)) is not None:
            source = source_of(name, part, subset, variables)
            if part.providerType() != "memory":
                return source
            origins = (Origin("ogr", value, path),)
            return replace(source, origins=origins, address=value, addressable=True)
    if isinstance(layer, QgsVectorLayer) and layer.isValid():
        return source_of(name, layer, subset, variables)
    if is_file(value) and Path(value).suffix.lower() in (*TEXT_FILES, ".json"):
        return source_of_file(name, Path(value).absolute())
    problem = tr("{name} could not be opened as a layer: {value}")
    if is_file(value) and Path(value).suffix.lower() in _RASTERS:
        problem = tr(
            "{name} must be a vector layer, and {value} is a raster. First make cells of it with "
            "“Grid of valid cells”, where the raster is an advanced parameter."
        )
    shown = layer.publicSource() if isinstance(layer, QgsVectorLayer) else value
    raise InputError(problem.format(name=name, value=shown))


def plain_value(value: Any, context: QgsProcessingContext) -> Any:
    """A layer, or a text that names one, without the wrappers of dialogs and models."""
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        value = value.source
    if isinstance(value, QgsProcessingOutputLayerDefinition):
        value = value.sink
    if isinstance(value, QgsProperty):
        return value.valueAsString(context.expressionContext())[0]
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def is_file(value: Any) -> bool:
    # Not Path's own test, which raises for a text that is too long to be a file's name.
    return isinstance(value, str) and os.path.isfile(value)  # noqa: PTH113


def _layer_at(text: str, context: QgsProcessingContext) -> Any:
    if shapefile := _zipped_shapefile(text):
        return QgsVectorLayer(shapefile, Path(shapefile).stem, "ogr")
    in_pool = QThread.currentThread() != QgsApplication.instance().thread()
    if in_pool and is_file(text.partition("|")[0]):
        # As in a model's step. Opening the file makes its CRS, which must outlive this thread.
        on_lasting_thread(lambda: QgsVectorLayer(text).isValid())
    return QgsProcessingUtils.mapLayerFromString(text, context)


def _zipped_shapefile(text: str) -> str | None:
    """The one shapefile of a ZIP, which QGIS does not find if it is in a folder."""
    if not (text.lower().endswith(".zip") and zipfile.is_zipfile(text)):
        return None
    names = gdal.ReadDirRecursive(f"/vsizip/{text}") or ()
    found = [name for name in names if name.lower().endswith(".shp") and "__MACOSX" not in name]
    return f"/vsizip/{text}/{found[0]}" if len(found) == 1 else None
