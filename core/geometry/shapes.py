"""Polygon helpers that behave alike in shapely 1.7 to 2."""

from __future__ import annotations

from typing import Any

import numpy as np
from shapely.geometry import LineString, MultiPolygon, Polygon
from shapely.ops import polygonize, unary_union

#: Any shapely geometry.
Shape = Any


def parts(shape: Shape) -> list[Polygon]:
    """The polygons in a shape, without the points and lines that an overlay leaves behind."""
    if shape.is_empty:
        return []
    if shape.geom_type == "Polygon":
        return [shape]
    return [polygon for each in getattr(shape, "geoms", ()) for polygon in parts(each)]


def polygonal(shape: Shape) -> Shape:
    return shape if shape.geom_type in ("Polygon", "MultiPolygon") else MultiPolygon(parts(shape))


def rings(polygon: Polygon) -> list[np.ndarray]:
    """Closed rings (n, 2) with the inside on their left: the shell, then the holes."""
    result = []
    for index, each in enumerate([polygon.exterior, *polygon.interiors]):
        ring = np.asarray(each.coords)[:, :2]
        result.append(ring if (signed_area(ring) > 0) == (index == 0) else ring[::-1])
    return result


def signed_area(ring: np.ndarray) -> float:
    """Positive for a closed ring that runs counterclockwise."""
    x, y = (ring - ring[0]).T
    return float(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2


def repaired(shape: Shape) -> Shape:
    """A valid shape that covers the same ground, with both loops of a bow tie kept."""
    if shape.is_valid:
        return shape
    pieces = []
    for polygon in parts(shape):
        shell, *holes = (
            unary_union(list(polygonize(unary_union([LineString(ring)]))))
            for ring in rings(polygon)
        )
        pieces.extend(parts(shell.difference(unary_union(holes)) if holes else shell))
    return polygonal(unary_union(pieces))
