"""Where a layer parameter's data comes from."""

from __future__ import annotations

import os
import re
import zipfile
from pathlib import Path
from typing import Any

from osgeo import gdal
from qgis.core import QgsMapLayer, QgsProviderRegistry, QgsVectorLayer

from ..core.messages import tr
from ..layers.spreadsheets import TEXT_FILES


def whole_file(layer: QgsVectorLayer | None, value: Any) -> Path | None:
    """The file that a parameter stands for, unless it is filtered, selected from or edited."""
    if layer is None:
        return Path(value) if isinstance(value, str) and os.path.isfile(value) else None  # noqa: PTH113
    partial = (
        getattr(value, "selectedFeaturesOnly", False) or getattr(value, "featureLimit", -1) >= 0
    )
    partial = partial or getattr(value, "filterExpression", "") or layer.subsetString()
    if partial or layer.isModified() or layer.providerType() != "ogr":
        return None
    return file_of(layer)


def file_of(layer: QgsMapLayer) -> Path | None:
    path = Path(_parts(layer).get("path") or "")
    return path if os.path.isfile(path) else None  # noqa: PTH113


def table_of(layer: QgsMapLayer) -> str:
    return _parts(layer).get("layerName") or ""


def _parts(layer: QgsMapLayer) -> dict[str, Any]:
    return QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())


def is_text_table(file: Path | None) -> bool:
    return file is not None and file.suffix.lower() in TEXT_FILES


def unzipped(definition: Any, value: Any) -> Any:
    """For a ZIP with one shapefile in a folder, which QGIS does not look into, that shapefile."""
    is_source = definition is not None and definition.type() == "source"
    if not (is_source and isinstance(value, str) and value.lower().endswith(".zip")):
        return value
    inside = gdal.ReadDirRecursive(f"/vsizip/{value}") if zipfile.is_zipfile(value) else None
    shapefiles = [
        name for name in inside or () if name.lower().endswith(".shp") and "__MACOSX" not in name
    ]
    if len(shapefiles) != 1:
        return value
    return QgsVectorLayer(f"/vsizip/{value}/{shapefiles[0]}", Path(shapefiles[0]).stem, "ogr")


def name_of(layer: QgsVectorLayer | None) -> str:
    """A layer opened by its path is named after the file, though it may be one table of many."""
    if layer is None:
        return ""
    file = file_of(layer)
    return (file and layer.name() == file.stem and table_of(layer)) or layer.name()


def described(layer: QgsVectorLayer | None, value: Any) -> str:
    """Where a layer came from, without any password."""
    if layer is None:
        return ""
    text = layer.name() if layer.providerType() == "memory" else layer.publicSource()
    text = re.sub(r"(?i)(password=|pwd=)('[^']*'|[^\s&;,]*)|(?<=://)[^/@\s]*@", "", text)
    selected = getattr(value, "selectedFeaturesOnly", False)
    return tr("{layer} (selected features)").format(layer=text) if selected else text
