"""A file of several layers, given by its path alone."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsFields,
    QgsMemoryProviderUtils,
    QgsProviderRegistry,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ....core.errors import InputError
from ....core.messages import examples, tr
from ...geo.repair import POINT
from ...write.ownership import results_in

_FOLDERS = ".kml", ".kmz"


@dataclass(frozen=True)
class Wanted:
    """What a parameter can use."""

    #: Empty for any kind of geometry.
    geometry: tuple[Any, ...] = ()
    #: Whether a table without geometry is the likelier.
    plain: bool = False
    fields: tuple[str, ...] = ()


def fitting_layer(path: Path, role: str, wanted: Wanted) -> QgsVectorLayer | None:
    """The only layer that fits; or a KML's folders as one. None for a file of one layer."""
    metadata = QgsProviderRegistry.instance().providerMetadata("ogr")
    parts = [each for each in metadata.querySublayers(str(path)) if each.name() != "layer_styles"]
    if len(parts) < 2:
        return None
    layers = [QgsVectorLayer(each.uri(), each.name(), "ogr") for each in parts]
    results = results_in(path)
    preferences: list[Callable[[QgsVectorLayer], bool]] = [
        lambda each: each.isValid() and each.featureCount() != 0,
        lambda each: not wanted.geometry or _geometry_of(each) in wanted.geometry,
        lambda each: all(each.fields().lookupField(name) >= 0 for name in wanted.fields),
        lambda each: each.name().lower() not in results or wanted.plain,
        lambda each: each.isSpatial() != wanted.plain,
        lambda each: path.suffix.lower() in _FOLDERS and _geometry_of(each) == POINT,
    ]
    for fits in preferences:
        layers = [each for each in layers if fits(each)] or layers
    if len(layers) == 1:
        return layers[0]
    if path.suffix.lower() in _FOLDERS and len({_geometry_of(each) for each in layers}) == 1:
        return _merged(layers, path.stem)
    problem = tr(
        "{name}: {file} has several layers that fit: {layers}. Choose one, as in “{example}”."
    )
    names = examples((each.name() for each in layers), 12)
    example = f"{path.name}|layername={layers[0].name()}"
    raise InputError(problem.format(name=role, file=path.name, layers=names, example=example))


def _geometry_of(layer: QgsVectorLayer) -> Any:
    """By its first feature, since some formats do not say."""
    first = next(layer.getFeatures(QgsFeatureRequest().setLimit(1)), None)
    return first.geometry().type() if first and first.hasGeometry() else layer.geometryType()


def _merged(layers: list[QgsVectorLayer], name: str) -> QgsVectorLayer:
    columns = QgsFields()
    for layer in layers:
        columns.extend(layer.fields())
    features = [(layer, each) for layer in layers for each in layer.getFeatures()]
    kinds = {each.geometry().wkbType() for _, each in features if each.hasGeometry()}
    kind = kinds.pop() if len(kinds) == 1 else QgsWkbTypes.Type.Unknown
    result = QgsMemoryProviderUtils.createMemoryLayer(name, columns, kind, layers[0].crs())
    for layer, each in features:
        own = dict(zip(layer.fields().names(), each.attributes()))
        feature = QgsFeature(columns)
        feature.setAttributes([own.get(column) for column in columns.names()])
        feature.setGeometry(each.geometry())
        result.dataProvider().addFeature(feature)
    return result
