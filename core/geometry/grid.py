"""The valid cells of a study area, and the moving of data into them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_matrix, csr_matrix
from scipy.spatial import cKDTree
from shapely.geometry import box

from ..errors import InputError
from ..limits import MAX_FEATURES
from ..messages import figure, tr
from ..stop import Progress, silent
from .lattice import Lattice
from .shapes import Shape, parts, polygonal

#: The most cells in the bounding box of one polygon.
_MAX_BOX_CELLS = 16_000_000

#: A data polygon with this much of it in the grid counts whole: the outlines merely differ.
_NEARLY_ALL = 0.95

#: The farthest, in cells, that what stands on valid ground is moved.
_FARTHEST_MOVE = 2.001

#: Less of a cell than this is no ground.
_LEAST_SHARE = 1e-7


@dataclass(frozen=True, eq=False)
class Grid:
    lattice: Lattice
    keys: np.ndarray  # (cells,) the valid cells, row by row
    share: np.ndarray  # (cells,) how much of each is valid ground
    touched: np.ndarray  # the keys of all cells that the study area touches, valid or not
    heir: np.ndarray  # (touched,) the index of the nearest valid cell
    bounds: tuple[float, ...]

    def split_polygons(self, shapes: Sequence[Shape], progress: Progress = silent) -> Split:
        reach = 2 * self.lattice.size
        frame = box(*np.add(self.bounds, [-reach, -reach, reach, reach]))
        keys = []
        weights = []
        wholes = []
        for index, shape in enumerate(shapes):
            progress(index / len(shapes))
            within = shape if frame.contains(shape.envelope) else shape.intersection(frame)
            cells, shares = covered(self.lattice, within)
            whole = shape.area / self.lattice.cell_area
            if not len(cells) and whole < 1e-6:  # too small to measure
                cells = self.lattice.containing(np.asarray(shape.centroid.coords))
                shares = np.array([whole := 1e-9])
            keys.append(cells)
            weights.append(shares)
            wholes.append(whole)
        items = np.repeat(np.arange(len(shapes)), [len(each) for each in keys])
        return self._split(items, np.concatenate(keys), np.concatenate(weights), np.array(wholes))

    def split_points(self, points: np.ndarray) -> Split:
        keys = self.lattice.containing(points)
        for nudge in np.array([[-1, 1], [1, 1], [-1, -1], [1, -1]]) * 1e-3:  # on the grid's rim
            lost = ~np.isin(keys, self.touched)
            keys[lost] = self.lattice.containing(points[lost] + nudge)
        ones = np.ones(len(points))
        return self._split(np.arange(len(points)), keys, ones, ones)

    def gathered(self, counts: np.ndarray) -> np.ndarray:
        """Counts (touched,) in the valid cells, each with those of the cells that it is heir to."""
        return np.bincount(self.heir, counts, len(self.keys))

    def _split(
        self, items: np.ndarray, keys: np.ndarray, weights: np.ndarray, wholes: np.ndarray
    ) -> Split:
        position = np.searchsorted(self.touched, keys) % len(self.touched)
        found = self.touched[position] == keys
        items = items[found]
        keys = keys[found]
        weights = weights[found]
        cells = self.heir[position[found]]
        inside = np.bincount(items, weights, len(wholes))
        wholes = np.where(inside >= _NEARLY_ALL * wholes, inside, wholes)
        shape = len(self.keys), len(wholes)
        return Split(
            coo_matrix((weights / wholes[items], (cells, items)), shape).tocsr(),
            coo_matrix((weights * (self.keys[cells] == keys), (cells, items)), shape).tocsr(),
            1 - inside / wholes,
        )


@dataclass(frozen=True, eq=False)
class Split:
    """How the features of a data layer fall into the valid cells."""

    portions: csr_matrix  # (cells, features): the part of a feature's count that a cell gets
    overlaps: csr_matrix  # (cells, features): the area in common, or 1 for a point in the cell
    outside: np.ndarray  # (features,): the part of each that lies outside the study area

    def sums(self, values: np.ndarray) -> np.ndarray:
        return self.portions @ values

    def means(self, values: np.ndarray) -> np.ndarray:
        """Weighted by area; NaN in a cell that has no data."""
        weight = self.overlaps @ np.ones(len(values))
        return self.overlaps @ values / np.where(weight > 0, weight, np.nan)

    def largest(self) -> np.ndarray:
        """(cells,): the feature that covers most of each, or -1. Of equals, the first."""
        found = self.overlaps.tocoo()
        order = np.lexsort((found.col, -found.data.round(9), found.row))
        order = order[found.data[order] > 0]
        cells, first = np.unique(found.row[order], return_index=True)
        result = np.full(found.shape[0], -1)
        result[cells] = found.col[order[first]]
        return result


def valid_grid(
    area: Shape, size: float, hexagons: bool, min_share: float, excluded: Shape | None = None
) -> Grid:
    """The cells of which at least `min_share` lies in `area` and not in `excluded`.

    An island keeps a cell however small it is, and so does a long, thin strip of ground.
    """
    lattice = Lattice.over(area.bounds, size, hexagons)
    _check_size(area, lattice)
    islands = [lattice.covered(part) for part in parts(area)]
    keys, share = _merged(islands)
    touched = keys
    if excluded is not None:
        keys, share = covered(lattice, polygonal(area.difference(excluded)))
        if not len(keys):
            raise InputError(tr("EXCLUDE covers the whole study area, so no cell is left."))
    valid = share >= _least(min_share)
    if not valid.any():
        raise InputError(
            tr(
                "No cell of {size} m has MIN_SHARE_PCT of its ground in the study area, which "
                "covers {area} km². Lower MIN_SHARE_PCT, or try a CELL_SIZE of {smaller} m."
            ).format(
                size=figure(size),
                area=figure(area.area / 1e6),
                smaller=figure(float(f"{min(area.area / area.length, size / 2):.1g}")),
            )
        )
    touched = np.union1d(touched, keys)
    ground = Ground(keys, share, [cells for cells, _ in islands])
    return grid_on(lattice, ground, min_share, touched, area.bounds)


class Ground(NamedTuple):
    """The cells that have any valid ground."""

    keys: np.ndarray  # (cells,) sorted
    share: np.ndarray  # (cells,)
    #: The keys of the cells that each island touches.
    islands: Sequence[np.ndarray]


def grid_on(
    lattice: Lattice,
    ground: Ground,
    min_share: float,
    touched: np.ndarray,
    bounds: tuple[float, ...],
) -> Grid:
    valid = ground.share >= _least(min_share)
    islets = _keep_islands(ground, valid)
    _keep_remote_cells(lattice, ground, valid)
    keys = ground.keys[valid]
    heir = np.searchsorted(keys, touched)
    dropped = ~np.isin(touched, keys)
    if dropped.any():
        heir[dropped] = _tree(lattice, keys).query(lattice.centers(touched[dropped]))[1]
    for kept, cells in islets:  # their people stay, though the mainland may be as near
        apart = np.hypot(*(lattice.centers(cells) - lattice.centers(np.array([kept]))).T)
        rows = np.searchsorted(touched, cells[apart <= _FARTHEST_MOVE * lattice.size])
        heir[rows[dropped[rows]]] = np.searchsorted(keys, kept)
    return Grid(lattice, keys, ground.share[valid].round(9).clip(0, 1), touched, heir, bounds)


def _least(min_share: float) -> float:
    return max(min_share - 1e-6, _LEAST_SHARE)


def _tree(lattice: Lattice, keys: np.ndarray) -> cKDTree:
    return cKDTree(lattice.centers(keys), balanced_tree=False, compact_nodes=False)


def _keep_islands(ground: Ground, valid: np.ndarray) -> list[tuple[int, np.ndarray]]:
    """Mark as `valid` the fullest cell of each island that has none.

    Returns the key of each such cell, with the keys of its island's cells.
    """
    islets = []
    for cells in ground.islands:
        rows = np.searchsorted(ground.keys, cells) % len(ground.keys)
        rows = rows[(ground.keys[rows] == cells) & (ground.share[rows] >= _LEAST_SHARE)]
        if len(rows) and not valid[rows].any():
            fullest = rows[ground.share[rows].argmax()]
            valid[fullest] = True
            islets.append((ground.keys[fullest], ground.keys[rows]))
    return islets


def _keep_remote_cells(lattice: Lattice, ground: Ground, valid: np.ndarray) -> None:
    """Mark more cells as `valid`, the fullest first, until all ground has one near it."""
    reach = _FARTHEST_MOVE * lattice.size
    rows = np.flatnonzero(~valid & (ground.share >= _LEAST_SHARE))
    if not len(rows):
        return
    centers = lattice.centers(ground.keys[rows])
    remote = _tree(lattice, ground.keys[valid]).query(centers)[0] > reach
    rows = rows[remote]
    centers = centers[remote]
    if not len(rows):
        return
    tree = cKDTree(centers)
    served = np.zeros(len(rows), bool)
    for index in np.argsort(-ground.share[rows].round(9), kind="stable").tolist():
        if not served[index]:
            valid[rows[index]] = True
            served[tree.query_ball_point(centers[index], reach)] = True


def covered(lattice: Lattice, shape: Shape) -> tuple[np.ndarray, np.ndarray]:
    return _merged([lattice.covered(part) for part in parts(shape)])


def _merged(pieces: Sequence[tuple[np.ndarray, np.ndarray]]) -> tuple[np.ndarray, np.ndarray]:
    """Lists of keys and shares as one, with each key once."""
    keys, shares = map(np.concatenate, zip((np.empty(0, np.int64), np.empty(0)), *pieces))
    keys, same = np.unique(keys, return_inverse=True)
    return keys, np.bincount(same, shares)


def _check_size(area: Shape, lattice: Lattice) -> None:
    cells = area.area / lattice.cell_area
    widest = max(part.envelope.area for part in parts(area)) / lattice.cell_area
    excess = max(cells / MAX_FEATURES, widest / _MAX_BOX_CELLS)
    if excess > 1:
        raise too_many_cells(lattice.size, cells, excess)


def too_many_cells(size: float, cells: float, excess: float) -> InputError:
    problem = tr(
        "Cells of {size} m would make about {count} cells, too many for this area. "
        "A CELL_SIZE of {fit} m or more would fit."
    )
    fit = math.ceil(size * math.sqrt(excess))
    return InputError(problem.format(size=figure(size), count=figure(round(cells)), fit=fit))
