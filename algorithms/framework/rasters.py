"""Raster parameters, and from the value of one to a snapshot of the layer."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsApplication,
    QgsProcessingContext,
    QgsProcessingParameterRasterLayer,
    QgsProcessingUtils,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.core import QgsProcessingParameterDefinition as Parameter
from qgis.PyQt.QtCore import QThread

from ...core.errors import InputError
from ...core.messages import tr
from ...layers.geo.crs import on_lasting_thread
from ...layers.read.rasters.band import RasterSource, raster_source_of
from .sources import is_file, plain_value


def raster_parameter(name: str, label: str) -> Parameter:
    return QgsProcessingParameterRasterLayer(name, label, optional=True)


def or_raster(parameter: Parameter) -> Parameter:
    """Mark a vector layer's parameter as one that a script may give a raster for."""
    parameter.setMetadata({"or_raster": True})
    return parameter


def open_raster(name: str, value: Any, context: QgsProcessingContext) -> RasterSource:
    layer = _layer_of(value, context)
    if not (isinstance(layer, QgsRasterLayer) and layer.isValid()):
        problem = tr("{name} could not be opened as a raster: {value}")
        raise InputError(problem.format(name=name, value=plain_value(value, context)))
    return raster_source_of(name, layer)


def is_raster(definition: Parameter, value: Any, context: QgsProcessingContext) -> bool:
    """Whether a parameter's value is to be opened as a raster."""
    if definition.metadata().get("or_raster"):
        return isinstance(
            _layer_of(value, context, QgsProcessingUtils.LayerHint.UnknownType), QgsRasterLayer
        )
    return definition.type() == "raster"


def _layer_of(
    value: Any, context: QgsProcessingContext, hint: Any = QgsProcessingUtils.LayerHint.Raster
) -> Any:
    value = plain_value(value, context)
    if not isinstance(value, str):
        return value
    in_pool = QThread.currentThread() != QgsApplication.instance().thread()
    if in_pool and is_file(path := value.partition("|")[0]):
        # As in a model's step. Opening the file makes its CRS, which must outlive this thread.
        on_lasting_thread(lambda: QgsRasterLayer(path).isValid() or QgsVectorLayer(value).isValid())
    return QgsProcessingUtils.mapLayerFromString(value, context, True, hint)
