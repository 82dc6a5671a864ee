"""Tiles that can be merged by label in milliseconds, however often the labels change.

Where tiles share their edges exactly, a merged outline is just the edges whose two sides have
different labels. That is far quicker than a union, and leaves neither gaps nor overlaps.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import Delaunay
from shapely.geometry import MultiPolygon, Polygon

from .shapes import Shape, signed_area

#: Corners that agree to this many decimals of a meter are one.
_DECIMALS = 4


class Mosaic:
    """Directed edges between `corners` (n, 2), each with a tile on its left.

    `edges` is (edges, 2) corner indices, `tiles` the tile of each edge, and `owners` the item
    (a cell or a point) to which each tile belongs.
    """

    def __init__(
        self, corners: np.ndarray, edges: np.ndarray, tiles: np.ndarray, owners: np.ndarray
    ) -> None:
        _, first, same = np.unique(_keys(corners), return_index=True, return_inverse=True)
        self.corners = corners[first]
        edges = same[edges].astype(np.int64)
        real = edges[:, 0] != edges[:, 1]
        self.edges = edges[real]
        self.left = tiles[real]
        self.owners = owners
        forward, backward = (self.edges @ [[len(first), 1], [1, len(first)]]).T
        order = np.argsort(forward)
        twin = order[np.searchsorted(forward[order], backward) % len(order)]
        #: The tile across each edge, or -1.
        self.right = np.where(forward[twin] == backward, self.left[twin], -1)
        self._repeats = bool((np.diff(forward[order]) == 0).any())

    def is_clean(self) -> bool:
        """Whether the tiles neither overlap nor meet along an edge that only one of them has."""
        return not self._repeats and self.merge(np.zeros(self.owners.max() + 1, int))[0].is_valid

    def merge(self, labels: np.ndarray) -> dict[int, Shape]:
        """The tiles of each label (owners,) as one shape. A negative label is left out."""
        label = np.append(labels[self.owners], -1)
        inner = (label[self.left] == label[self.right]) & (self.right >= 0)
        links = np.ones(inner.sum(), bool), (self.left[inner], self.right[inner])
        _, patch = connected_components(coo_matrix(links, (len(label),) * 2), directed=False)
        outer = ~inner & (label[self.left] >= 0)
        outlines: dict[tuple[int, int], list[list[int]]] = defaultdict(list)
        tiles = self.left[outer]
        for key, edge in zip(
            zip(label[tiles].tolist(), patch[tiles].tolist()), self.edges[outer].tolist()
        ):
            outlines[key].append(edge)
        polygons = defaultdict(list)
        for (name, _), edges in outlines.items():
            loops = sorted((self.corners[loop] for loop in _loops(edges)), key=signed_area)
            if loops:
                polygons[name].append((loops[-1], loops[:-1]))
        return {
            name: Polygon(*found[0]) if len(found) == 1 else MultiPolygon(found)
            for name, found in polygons.items()
        }


def _keys(points: np.ndarray) -> np.ndarray:
    rounded = points.round(_DECIMALS)
    return rounded[:, 0] + 1j * rounded[:, 1]


def _loops(edges: list[list[int]]) -> list[list[int]]:
    """The closed, simple rings that these edges make."""
    onward = defaultdict(list)
    for start, end in edges:
        onward[start].append(end)
    loops = []
    for start in list(onward):
        path = [start]
        position = {start: 0}
        while onward[path[-1]]:
            corner = onward[path[-1]].pop()
            if corner in position:  # also where a hole touches its shell
                cut = position[corner]
                loops.append([*path[cut:], corner])
                for passed in path[cut + 1 :]:
                    del position[passed]
                del path[cut + 1 :]
            else:
                position[corner] = len(path)
                path.append(corner)
    return [loop for loop in loops if len(loop) > 3]


@dataclass(frozen=True, eq=False)
class Cells:
    """Polygons in bulk, as closed rings end to end. Each shell is followed by its holes."""

    points: np.ndarray  # (points, 2)
    lengths: np.ndarray  # (rings,)
    is_shell: np.ndarray  # (rings,)
    cell: np.ndarray  # (rings,)

    def shapes(self) -> list[Shape]:
        rings = np.split(self.points, self.lengths.cumsum()[:-1])
        shells = np.flatnonzero(self.is_shell).tolist()
        parts = defaultdict(list)
        for start, end in zip(shells, [*shells[1:], len(rings)]):
            parts[self.cell[start]].append((rings[start], rings[start + 1 : end]))
        return [MultiPolygon(each) for each in parts.values()]


def of_cells(cells: Cells) -> Mosaic:
    ends = cells.lengths.cumsum()
    ring = np.repeat(np.arange(len(cells.lengths)), cells.lengths - 1)
    starts = np.delete(np.arange(ends[-1]), ends - 1)
    a, b = (cells.points[each] - cells.points[ends - 1][ring] for each in (starts, starts + 1))
    counterclockwise = np.bincount(ring, a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) > 0
    backward = (counterclockwise != cells.is_shell)[ring]
    edges = np.column_stack([starts + backward, starts + 1 - backward])
    return Mosaic(
        cells.points, edges, cells.is_shell.cumsum()[ring] - 1, cells.cell[cells.is_shell]
    )


def of_points(points: np.ndarray, bounds: Sequence[float]) -> Mosaic:
    """The Voronoi regions of points (n, 2), true within `bounds`.

    Of several points at one spot the first gets the region; a point that is NaN gets none.
    """
    known = np.flatnonzero(np.isfinite(points).all(axis=1))
    owners = known[np.unique(_keys(points[known]), return_index=True)[1]]
    span = np.vstack([points[owners], np.reshape(bounds, (2, 2))])
    middle = (span.min(axis=0) + span.max(axis=0)) / 2
    # Four far points close every region, and make one, two or collinear points ordinary.
    frame = 2 * (np.ptp(span, axis=0).max() + 1) * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
    mesh = Delaunay(np.vstack([points[owners] - middle, frame]))
    a, b, c = (mesh.points[mesh.simplices[:, i]] @ [1, 1j] for i in range(3))
    b, c = b - a, c - a
    circumcenter = a + (abs(b) ** 2 * c - abs(c) ** 2 * b) / (2j * (b.conjugate() * c).imag)
    # Triangles run counterclockwise, so around corner i the next one lies opposite corner i + 1.
    tiles = mesh.simplices.ravel()
    edges = np.column_stack(
        [np.repeat(np.arange(len(a)), 3), np.roll(mesh.neighbors, -1, axis=1).ravel()]
    )
    real = tiles < len(owners)
    corners = np.column_stack([circumcenter.real, circumcenter.imag]) + middle
    return Mosaic(corners, edges[real], tiles[real], owners)
