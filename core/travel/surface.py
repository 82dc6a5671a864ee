"""A raster of minutes for each meter, as a graph of its pixels."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from .paths.graph import Graph, Terminals
from .paths.links import TICKS, Links, chained, least_of_each, matches
from .routed import Attached

#: In rows and columns. With the knight's moves, no way is over 2.8 % longer than a straight one.
_MOVES = [
    (down, across) for down in range(-2, 3) for across in range(-2, 3) if np.gcd(down, across) == 1
]

#: Places up to so many rows and columns apart may also go straight, past the pixels' centers.
_NEAR = 3

#: Pixels that are so many times as slow, or as fast, as the ground around are a line across it.
_STANDS_OUT = 2

#: The eight pixels that share a side with the square of a pixel and the one down to its right.
_FLANKS = (-1, 0), (-1, 1), (2, 0), (2, 1), (0, -1), (1, -1), (0, 2), (1, 2)

#: The most straight ways that are followed at once.
_BATCH = 100_000


@dataclass(frozen=True, eq=False)
class Surface:
    """The pixels that can be crossed. Each array is (pixels,)."""

    row: np.ndarray
    column: np.ndarray
    minutes: np.ndarray  # for each meter
    points: np.ndarray  # (pixels, 2): their centers in the plane

    def taken(self, pixels: np.ndarray) -> Surface:
        return Surface(*(a[pixels] for a in (self.row, self.column, self.minutes, self.points)))

    @cached_property
    def _numbers(self) -> np.ndarray:
        """(rows, columns): the number of each pixel, or -1, with a border of those around."""
        numbers = np.full(np.add([self.row.max(), self.column.max()], 1 + 2 * _NEAR), -1, np.int32)
        numbers[self.row + _NEAR, self.column + _NEAR] = np.arange(len(self.row))
        return numbers

    @cached_property
    def _rates(self) -> np.ndarray:
        """As `minutes`, with infinity for the pixel -1."""
        return np.append(self.minutes, np.inf)

    @cached_property
    def _spots(self) -> np.ndarray:
        """(pixels,): where each is in `_numbers`, flattened."""
        return (self.row + _NEAR) * self._numbers.shape[1] + self.column + _NEAR

    def _beside(
        self, pixels: np.ndarray, down: int | np.ndarray, across: int | np.ndarray
    ) -> np.ndarray:
        return self._numbers.take(self._spots[pixels] + (down * self._numbers.shape[1] + across))

    @cached_property
    def _walls(self) -> np.ndarray:
        """(pixels, 2): the rate of a slow line across the way down to the left, and right, or 0.

        Where two slow and two fast pixels meet at a corner, either a river runs through open
        ground or a road through slow ground. The pixels around tell which.
        """
        pixels = np.arange(len(self.row))
        walls = np.zeros((len(pixels), 2))
        below = self._rates[self._beside(pixels, 1, 0)]
        for side, across in enumerate((-1, 1)):
            ends = self._rates[self._beside(pixels, 1, across)]
            wall = np.minimum(below, self._rates[self._beside(pixels, 0, across)])
            some = np.flatnonzero(wall > _STANDS_OUT * np.maximum(self.minutes, ends))
            flanks = [self._rates[self._beside(some, down, k * across)] for down, k in _FLANKS]
            ground = np.sort(flanks, axis=0)[len(_FLANKS) // 2 - 1]
            is_road = _STANDS_OUT * np.maximum(self.minutes[some], ends[some]) < ground
            some = some[np.isinf(wall[some]) | (~is_road & (wall[some] > _STANDS_OUT * ground))]
            walls[some, side] = wall[some]
        return walls

    def _moved(self, pixels: np.ndarray, down: int, across: int) -> tuple[np.ndarray, np.ndarray]:
        """Where a move down leads from each pixel, and its mean rate, which may be infinite."""
        reached = self._beside(pixels, down, across)
        rate = ends = (self.minutes[pixels] + self._rates[reached]) / 2
        if not down * across:
            return reached, rate
        walls = self._walls[:, int(across > 0)]
        wall = walls[pixels]
        if abs(down * across) == 2:  # a quarter of the way lies in each of four pixels
            first = self._beside(pixels, int(down / 2), int(across / 2))
            second = self._beside(pixels, 1, np.sign(across))
            rate = ends / 2 + (self._rates[first] + self._rates[second]) / 4
            wall = np.maximum(wall, walls[first])
        in_wall = 1 / np.hypot(down, across)  # a line is a pixel wide, however it runs
        return reached, np.maximum(rate, in_wall * wall + (1 - in_wall) * ends)

    @cached_property
    def graph(self) -> Graph:
        pixels = np.arange(len(self.row))
        heads = np.full((len(pixels), len(_MOVES)), -1, np.int32)
        costs = np.empty(heads.shape)
        for number, (down, across) in enumerate(_MOVES):
            if (down, across) > (0, 0):
                reached, rate = self._moved(pixels, down, across)
                start = np.flatnonzero(np.isfinite(rate))
                end = reached[start]
                meters = np.hypot(*(self.points[end] - self.points[start]).T)
                back = _MOVES.index((-down, -across))
                heads[start, number] = end
                heads[end, back] = start
                costs[start, number] = costs[end, back] = _ticks(meters * rate[start]).clip(1)
        possible = heads >= 0
        starts = np.append(0, possible.sum(axis=1).cumsum()).astype(np.int32)
        matrix = csr_matrix((costs[possible], heads[possible], starts), (len(pixels),) * 2)
        return Graph(matrix, contractible=False)

    @cached_property
    def _tree(self) -> cKDTree:
        return cKDTree(self.points, balanced_tree=False)

    def attach(self, points: np.ndarray, farthest: float) -> Attached:
        """Points (n, 2) in their pixels, or at the nearest that can be crossed."""
        meters, pixels = self._tree.query(points)
        pixels[meters > farthest] = -1
        return Attached(points, pixels, np.zeros(len(points)), meters)

    def _offsets(self, places: Attached) -> np.ndarray:
        """(places, 2): in rows and columns from the center of the pixel that each has joined."""
        own = places.part
        steps = np.zeros((len(own), 2, 2))
        for axis, move in enumerate(np.eye(2, dtype=int)):
            for sign in (-1, 1):
                other = self._beside(own, *(sign * move))
                steps[other >= 0, axis] = sign * (self.points[other] - self.points[own])[other >= 0]
        steps = np.where(steps.any(axis=2, keepdims=True), steps, self._usual_steps)
        return ((places.points - self.points[own])[:, None] @ np.linalg.pinv(steps))[:, 0]

    @cached_property
    def _usual_steps(self) -> np.ndarray:
        """(2, 2): how far a row and a column lead in the plane."""
        some = np.s_[:: 1 + len(self.row) // _BATCH]
        cells = np.column_stack([self.row[some], self.column[some]])
        centered = (each - each.mean(axis=0) for each in (cells, self.points[some]))
        return np.linalg.lstsq(*centered, rcond=None)[0]

    def _straight(
        self, pixels: np.ndarray, start: np.ndarray, moves: np.ndarray, end: np.ndarray
    ) -> np.ndarray:
        """The mean rate from an offset in each pixel to one in the pixel some `moves` (n, 2) away.

        It is infinite for a way over no-data, or past the corner of a wall.
        """
        count = np.abs(moves).max(initial=1)
        sign = np.sign(moves)
        first, last = (sign * each.clip(-0.5, 0.5) for each in (start, end))
        edges = np.arange(count) + 0.5
        shares = (edges - first[..., None]) / (np.abs(moves) + last - first).clip(1e-9)[..., None]
        shares = np.where(edges < np.abs(moves)[..., None], shares, 2).reshape(-1, 2 * count)
        order = np.argsort(shares, axis=1, kind="stable")
        shares = np.take_along_axis(shares, order, axis=1)
        down, across = (
            np.pad(((order // count == k) & (shares < 2)).cumsum(axis=1), ((0, 0), (1, 0)))
            for k in (0, 1)
        )
        passed = self._beside(pixels[:, None], down * sign[:, :1], across * sign[:, 1:])
        rate = (np.diff(shares.clip(0, 1), prepend=0, append=1) * self.minutes[passed]).sum(axis=1)
        turns = (down[:, 2:] - down[:, :-2] == 1) & (across[:, 2:] - across[:, :-2] == 1)
        upper = np.where(sign[:, :1] > 0, passed[:, :-2], passed[:, 2:])
        walled = turns & (self._walls[upper, 1 * (sign[:, :1] == sign[:, 1:])] > 0)
        for own, offset in ((pixels, start), (passed[:, -1], end)):
            is_outside = np.abs(offset).max(axis=1) > 0.501  # it comes over no-data, at that rate
            rate = np.maximum(rate, is_outside * self.minutes[own])
        return np.where((passed < 0).any(axis=1) | walled.any(axis=1), np.inf, rate)

    def terminals(self, places: Attached) -> Terminals:
        """A place reaches its pixel's center, and those around without passing through that."""
        links = []
        for rows in _batches(np.flatnonzero(places.part >= 0), _BATCH):
            some = places.taken(rows)
            offsets = self._offsets(some)
            for move in [(0, 0), *_MOVES]:
                other = self._beside(some.part, *move)
                moves = np.tile(move, (len(rows), 1))
                rate = self._straight(some.part, offsets, moves, 0 * offsets)
                meters = np.hypot(*(self.points[other] - some.points).T)
                links.append(_possible(rows, other, meters, rate))
        every = chained(links)
        return Terminals(every.taken(np.argsort(every.tail, kind="stable")), len(places))

    def straight_trips(self, starts: Attached, ends: Attached) -> Links:
        """Between places that are near each other, from a row of `starts` to one of `ends`."""
        around = np.argwhere(np.ones((2 * _NEAR + 1,) * 2)) - _NEAR
        joined = np.flatnonzero(starts.part >= 0)
        pixels = self._beside(starts.part[joined, None], *around.T).ravel()
        rows, every_end = matches(np.where(pixels >= 0, pixels, -2), ends.part)
        near, every_end = np.unique(every_end, return_inverse=True)
        offsets = self._offsets(starts.taken(joined)), self._offsets(ends.taken(near))
        links = []
        for some in _batches(np.arange(len(rows)), _BATCH):
            start, move = np.divmod(rows[some], len(around))
            end = every_end[some]
            tail = joined[start]
            head = near[end]
            rate = self._straight(
                starts.part[tail], offsets[0][start], around[move], offsets[1][end]
            )
            meters = np.hypot(*(starts.points[tail] - ends.points[head]).T)
            links.append(_possible(tail, head, meters, rate))
        return chained(links)

    @cached_property
    def lands(self) -> np.ndarray:
        """(pixels,): equal for those that reach each other."""
        return connected_components(self.graph.matrix, connection="strong")[1]

    def minutes_from(self, pixels: np.ndarray, head_start: np.ndarray | None = None) -> np.ndarray:
        """(pixels,): from the nearest of some, less the minutes of a `head_start` that each has."""
        early = np.zeros(len(pixels)) if head_start is None else _ticks(head_start)
        latest = early.max(initial=0)
        source = Terminals(Links(np.zeros(len(pixels), int), pixels, latest - early), 1)
        return (self.graph.tree(source).cost - latest) / TICKS

    def hubs(self, pixels: np.ndarray) -> np.ndarray:
        """For each of some pixels, the one among them that is most central on its land."""
        land = np.unique(self.lands[pixels], return_inverse=True)[1]
        points = self.points[pixels]
        middle = np.transpose([np.bincount(land, axis) / np.bincount(land) for axis in points.T])
        return pixels[least_of_each(land, np.hypot(*(points - middle[land]).T))][land]


def _batches(rows: np.ndarray, size: int) -> list[np.ndarray]:
    return [rows[start : start + size] for start in range(0, len(rows), size)]


def _possible(tail: np.ndarray, head: np.ndarray, meters: np.ndarray, rate: np.ndarray) -> Links:
    rows = np.isfinite(rate)
    return Links(tail[rows], head[rows], _ticks(meters[rows] * rate[rows]))


def _ticks(minutes: np.ndarray) -> np.ndarray:
    return (minutes * TICKS).round()
