"""The ground of a grid where that is known from a raster, and the parts of cells on its rim."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from shapely.geometry import Polygon, box

from ..errors import InputError
from ..messages import tr
from ..stop import Progress
from .grid import Grid, Ground, covered, grid_on
from .lattice import Lattice
from .shapes import Shape, parts, polygonal, rings

#: So few cells are cut from an area one by one.
_FEW = 8


def grid_of_shares(
    lattice: Lattice, keys: np.ndarray, share: np.ndarray, min_share: float, excluded: Shape | None
) -> Grid:
    """The valid ones among some sorted cells, of each of which a `share` is ground."""
    centers = lattice.centers(keys)
    bounds = (*centers.min(axis=0) - lattice.size, *centers.max(axis=0) + lattice.size)
    if excluded is not None:
        cells, lost = covered(lattice, polygonal(excluded.intersection(box(*bounds))))
        rows = np.searchsorted(keys, cells[is_ours := np.isin(cells, keys)])
        share = share.copy()
        share[rows] = np.minimum(share[rows], 1 - lost[is_ours])
        if share.max() < 1e-6:
            raise InputError(tr("EXCLUDE covers the whole study area, so no cell is left."))
    return grid_on(lattice, Ground(keys, share, _islands(lattice, keys)), min_share, keys, bounds)


def _islands(lattice: Lattice, keys: np.ndarray) -> list[np.ndarray]:
    """The sorted cells in groups that touch."""
    island = np.arange(len(keys))
    for others in lattice.beside(keys):
        rows = np.searchsorted(keys, others) % len(keys)
        touch = keys[rows] == others
        links = np.ones(touch.sum(), bool), (island[touch], island[rows[touch]])
        island = connected_components(coo_matrix(links, (len(keys),) * 2))[1][island]
    order = np.argsort(island, kind="stable")
    return np.split(keys[order], np.flatnonzero(np.diff(island[order])) + 1)


def clipped_cells(
    lattice: Lattice, keys: np.ndarray, area: Shape, progress: Progress
) -> Iterator[tuple[int, np.ndarray]]:
    """The rings of what each cell has of an area, each with the cell's row among `keys`.

    The cells are halved again and again, and the area with them, so that each cut is small.
    """
    corners = lattice.corners(keys)
    waiting = [(np.arange(len(keys)), area)] if len(keys) else []
    while waiting:
        progress(0)
        rows, whole = waiting.pop()
        low = corners[rows].min(axis=(0, 1)) - lattice.size / 8
        high = corners[rows].max(axis=(0, 1)) + lattice.size / 8
        near = polygonal(whole.intersection(box(*low, *high)))
        if len(rows) > _FEW:
            order = np.argsort(corners[rows, 0, (high - low).argmax()], kind="stable")
            waiting += [(half, near) for half in np.array_split(rows[order], 2)]
            continue
        for row in rows.tolist():
            for part in parts(near.intersection(Polygon(corners[row]))):
                yield from ((row, ring) for ring in rings(part))
