"""Geometry between QGIS, shapely and arrays, in bulk where it counts."""

from __future__ import annotations

import struct
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice

import numpy as np
from qgis.core import QgsGeometry, QgsPoint
from shapely import wkb

from ...core.geometry.mosaic import Cells
from ...core.geometry.shapes import Shape
from ...core.stop import Progress

#: The type codes of well-known binary.
_POINT, _LINE, _POLYGON, _MULTIPOINT, _MULTILINE = 1, 2, 3, 4, 5

_POINT_BYTES = 21

_BATCH = 1024


def from_wkb(data: bytes) -> QgsGeometry:
    geometry = QgsGeometry()
    geometry.fromWkb(data)
    return geometry


def to_shape(geometry: QgsGeometry) -> Shape:
    return wkb.loads(bytes(geometry.asWkb()))


def point(xy: np.ndarray) -> QgsGeometry | None:
    """A point, or None for NaN."""
    x, y = xy.tolist()
    return None if x != x else QgsGeometry(QgsPoint(x, y))


def points_of(geometries: Sequence[QgsGeometry | None]) -> np.ndarray | None:
    """(n, 2), with NaN where there is no geometry; None unless all the rest are flat points."""
    first = next(filter(None, geometries), None)
    if first is None or len(first.asWkb()) != _POINT_BYTES:
        return None
    missing = struct.pack("<BIdd", 1, _POINT, np.nan, np.nan)
    data = b"".join([missing if each is None else each.asWkb().data() for each in geometries])
    if len(data) != _POINT_BYTES * len(geometries):
        return None
    return np.frombuffer(data, [("head", "V5"), ("xy", "<f8", 2)])["xy"].copy()


def multipoint(points: np.ndarray) -> QgsGeometry | None:
    members = [struct.pack("<BIdd", 1, 1, x, y) for x, y in points.tolist() if x == x]
    header = struct.pack("<BII", 1, _MULTIPOINT, len(members))
    return from_wkb(header + b"".join(members)) if members else None


def line(points: np.ndarray) -> QgsGeometry:
    return from_wkb(_line_wkb(points))


def multiline(some: Iterable[np.ndarray]) -> QgsGeometry:
    paths = some if isinstance(some, np.ndarray) else list(some)
    header = struct.pack("<BII", 1, _MULTILINE, len(paths))
    if isinstance(paths, np.ndarray):  # all of one length, so written in one go
        members = np.empty(len(paths), [("head", "V9"), ("points", "<f8", paths.shape[1:])])
        members["head"], members["points"] = np.void(_line_wkb(paths[0])[:9]), paths
        return from_wkb(header + members.tobytes())
    return from_wkb(header + b"".join(map(_line_wkb, paths)))


def _line_wkb(points: np.ndarray) -> bytes:
    return struct.pack("<BII", 1, _LINE, len(points)) + points.astype("<f8", copy=False).tobytes()


def polygons(rings: np.ndarray) -> Iterator[QgsGeometry]:
    """One polygon for each closed ring of (polygons, corners, 2)."""
    header = struct.pack("<BIII", 1, _POLYGON, 1, rings.shape[1])
    return (from_wkb(header + ring.tobytes()) for ring in rings.astype("<f8"))


def vertices(single_line: QgsGeometry) -> np.ndarray:
    return np.frombuffer(bytes(single_line.asWkb()), "<f8", offset=9).reshape(-1, 2)


def lines_of(geometries: Iterable[QgsGeometry]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The vertices (n, 2) of all parts end to end; how many each part has, and its geometry."""
    chunks = []
    owners = []
    for number, geometry in enumerate(geometries):
        data = bytearray(geometry.asWkb().data())
        spans: list[tuple[int, int]] = []
        _find_vertices(data, 0, spans)
        for start, end in spans:
            chunks.append(data[start:end])
            owners.append(number)
    points = np.frombuffer(b"".join(chunks), "<f8").reshape(-1, 2)
    return points, np.array(list(map(len, chunks)), int) // 16, np.array(owners, int)


def cells_of(polygons: Sequence[QgsGeometry], progress: Progress) -> Cells:
    """Straight from their well-known binary, which is ten times as quick as through shapely."""
    coordinates, rings = bytearray(), []
    for cell, polygon in enumerate(polygons):
        if not cell % 1024:
            progress(cell / len(polygons))
        data, at = bytes(polygon.asWkb()), 9 * polygon.isMultipart()
        while at < len(data):
            (count,), at = struct.unpack_from("<I", data, at + 5), at + 9
            for index in range(count):
                (length,) = struct.unpack_from("<I", data, at)
                coordinates += data[at + 4 : (at := at + 4 + 16 * length)]
                rings.append((length, index, cell))
    lengths, indices, cells = np.array(rings).T
    return Cells(np.frombuffer(coordinates, "<f8").reshape(-1, 2), lengths, indices == 0, cells)


def mapped(
    geometries: Iterable[QgsGeometry], move: Callable[[np.ndarray], np.ndarray]
) -> Iterator[QgsGeometry]:
    """Flat geometries with their vertices moved by a function of points (n, 2), many at a time."""
    geometries = iter(geometries)
    while batch := [bytes(each.asWkb()) for each in islice(geometries, _BATCH)]:
        spans: list[tuple[int, int]] = []
        data, ends = bytearray().join(batch), [0]
        for _ in batch:
            ends.append(_find_vertices(data, ends[-1], spans))
        points = np.frombuffer(b"".join(data[a:b] for a, b in spans), "<f8").reshape(-1, 2)
        moved, at = memoryview(move(points).astype("<f8").tobytes()), 0
        for start, end in spans:
            data[start:end] = moved[at : (at := at + end - start)]
        yield from (from_wkb(bytes(data[a:b])) for a, b in zip(ends, ends[1:]))


def _find_vertices(data: bytearray, at: int, spans: list[tuple[int, int]]) -> int:
    """Add where the coordinates of the geometry that starts `at` are; return where it ends."""
    if data[at + 1] == _POINT:
        spans.append((at + 5, at + 21))
        return at + 21
    kind, count = struct.unpack_from("<II", data, at + 1)
    at += 9
    if kind == _LINE:
        spans.append((at, at := at + 16 * count))
        return at
    for _ in range(count):
        if kind == _POLYGON:
            (length,) = struct.unpack_from("<I", data, at)
            spans.append((at + 4, at := at + 4 + 16 * length))
        else:
            at = _find_vertices(data, at, spans)
    return at
