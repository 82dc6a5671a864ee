"""What the page fills in from the project."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from qgis.core import (
    QgsCsException,
    QgsDistanceArea,
    QgsGeometry,
    QgsMapLayer,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)

from ...layers.findings.impact import rounded
from ...layers.geo.repair import LINE, POINT, POLYGON
from ...layers.read.cells.values import folded
from ...layers.show.styles import PLAN_PROPERTY

_PEOPLE = re.compile(r"pop|pobla|people|habit|person|resident|demand|weight|peso|ppp")
_CENTERS = re.compile(
    r"clinic|health|hospital|salud|school|escuela|exist|facilit|cent(er|re|ro)|store|shop|depot"
)
_GROUPS = re.compile(
    r"child|kids|nin[oa]s|poor|pobres|elder|mayores|wom[ae]n|mujeres|female|under ?\d"
)
_RATES = re.compile(r"pct|perc|porc|share|rate|tasa|ratio|%")
_RATINGS = re.compile(r"relevanc|rating|score|punta")
_ROADS = re.compile(r"road|street|lines|highway|network|via|calle|ruta|camino|osm")

#: A grid has about this many cells in the layer's extent, of which far fewer have people.
_CELLS = {"raster": 15_000, "polygons": 1_200}
#: Fewer polygons than this are too coarse to stand for where people live.
_FINE_ENOUGH = 300


class Guess(NamedTuple):
    demand: QgsMapLayer | None
    existing: QgsMapLayer | None
    roads: QgsMapLayer | None


def guess_layers() -> Guess:
    order = QgsProject.instance().layerTreeRoot().layerOrder()
    layers = [x for x in order if x.isValid() and not x.customProperty(PLAN_PROPERTY)]
    lines, points = ([x for x in layers if kind_of(x) == kind] for kind in (LINE, POINT))
    roads = max(
        _named(lines, _ROADS) or lines, key=lambda x: x.featureCount() % 2**62, default=None
    )
    rasters = [x for x in layers if isinstance(x, QgsRasterLayer) and x.providerType() == "gdal"]
    areas = [x for x in layers if kind_of(x) == POLYGON]
    peopled = sorted(filter(people_field, areas + points), key=lambda x: -x.featureCount())
    centers = [x for x in _named(points, _CENTERS) if x not in peopled[:1]]
    single_band = [x for x in rasters if x.bandCount() == 1]
    others = [x for x in points if x not in centers]
    choices = [*peopled, *_named(single_band, _PEOPLE), *others, *single_band, *areas]
    return Guess(next(iter(choices), None), next(iter(centers), None), roads)


def kind_of(layer: QgsMapLayer | None) -> Any:
    return layer.geometryType() if isinstance(layer, QgsVectorLayer) else None


def _named(layers: Sequence[QgsMapLayer], words: re.Pattern[str]) -> list[QgsMapLayer]:
    return [each for each in layers if words.search(folded(each.name()))]


def people_field(layer: QgsVectorLayer) -> str:
    fitting = [each for each in layer.fields() if _PEOPLE.match(folded(each.name()))]
    return next((each.name() for each in sorted(fitting, key=lambda x: not x.isNumeric())), "")


def rating_field(layer: QgsVectorLayer) -> str:
    return next((name for name in layer.fields().names() if _RATINGS.match(folded(name))), "")


def group_fields(layer: QgsVectorLayer, people: str) -> list[str]:
    """Those that count a part of the people."""
    numeric = [each.name() for each in layer.fields() if each.isNumeric() and each.name() != people]
    return [x for x in numeric if _GROUPS.search(folded(x)) and not _RATES.search(folded(x))]


def cell_size(layer: QgsMapLayer | None) -> float:
    """In meters; 0 for places that are fine as they are."""
    is_raster = isinstance(layer, QgsRasterLayer)
    if layer is None or not (
        is_raster or (kind_of(layer) == POLYGON and layer.featureCount() < _FINE_ENOUGH)
    ):
        return 0
    ruler = QgsDistanceArea()
    ruler.setSourceCrs(layer.crs(), QgsProject.instance().transformContext())
    ruler.setEllipsoid("EPSG:7030" if layer.crs().isValid() else "NONE")
    try:
        area = ruler.measureArea(QgsGeometry.fromRect(layer.extent()))
    except QgsCsException:
        area = 0
    side = math.sqrt(area / _CELLS["raster" if is_raster else "polygons"]) if area > 0 else 1000
    return max(rounded(side), 10)
