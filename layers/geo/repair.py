"""Any geometry as a flat, straight-edged and valid one."""

from __future__ import annotations

from collections import Counter

from qgis.core import QgsGeometry, QgsWkbTypes

from ...core.messages import tr

POINT = QgsWkbTypes.GeometryType.PointGeometry
LINE = QgsWkbTypes.GeometryType.LineGeometry
POLYGON = QgsWkbTypes.GeometryType.PolygonGeometry

_SIMPLE = {QgsWkbTypes.Type.Point, QgsWkbTypes.Type.LineString, QgsWkbTypes.Type.MultiLineString}


def cleaned(geometry: QgsGeometry, notes: Counter[str]) -> QgsGeometry | None:
    """None if nothing is left. `notes` counts the repairs, by a text for the log."""
    if geometry.isEmpty():
        return None
    kind = geometry.wkbType()
    if kind in _SIMPLE:
        return geometry
    if QgsWkbTypes.isCurvedType(kind):
        geometry.convertToStraightSegment()
    if QgsWkbTypes.hasZ(kind) or QgsWkbTypes.hasM(kind):
        geometry.get().dropZValue()
        geometry.get().dropMValue()
    if geometry.type() not in (POINT, LINE, POLYGON):
        geometry = _one_kind(geometry, POLYGON, LINE, POINT)
    if geometry.type() == POLYGON and not geometry.isGeosValid():
        notes[tr("Layer “{layer}”: {count} invalid polygon(s) repaired.")] += 1
        # The repair alone would turn the overlap of two parts into a hole.
        pieces = [_one_kind(part.makeValid(), POLYGON) for part in geometry.asGeometryCollection()]
        geometry = QgsGeometry.unaryUnion([piece for piece in pieces if not piece.isEmpty()])
    return None if geometry.isEmpty() else geometry


def _one_kind(geometry: QgsGeometry, *kinds: QgsWkbTypes.GeometryType) -> QgsGeometry:
    """The parts of a collection that are of the first of these kinds that it has."""
    parts = [] if geometry.isEmpty() else geometry.asGeometryCollection()
    for kind in kinds:
        if chosen := [part for part in parts if part.type() == kind]:
            return QgsGeometry.collectGeometry(chosen)
    return QgsGeometry()
