"""The Lagrangian bound at given multipliers, without a matrix.

It needs only the few candidates of least reduced cost. They are found by branch and bound over ever
smaller squares, as in Hansen, Peeters, Richard and Thisse (1985), "The minisum and minimax location
problems revisited", Operations Research 33.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...stop import Progress
from ...travel.direct import Direct
from ...travel.routed import Routed
from ..quota import Quota
from ..run import Run
from ..weighted_sums import add_cuts
from .ground import Ground
from .squares import Discs


@dataclass(frozen=True)
class PassTuning:
    #: The candidates are first taken in at least this many squares, then in so many times as many.
    first_rows: int = 200
    growth: int = 4
    #: The most rows of a block. By road, also its most costs, and what a vertex counts for.
    block_rows: int = 64
    road_work: int = 4_000_000
    work_per_vertex: int = 2
    #: The columns of a tile, which is skipped whole if it is too far; the tiles summed at once.
    tile: int = 128
    tiles_at_once: int = 8
    threads: int = 2
    #: The blocks between two looks at which others still matter; the waves between two cuts.
    wave: int = 8
    waves_per_cut: int = 16


TUNING = PassTuning()

#: Taken off each bound, as a share of all that was added up for it.
MARGIN = 1e-12

#: For a block of rows: the least travel (tiles,), and a way to its travel (rows, some columns).
_View = tuple[np.ndarray, Callable[[np.ndarray], np.ndarray]]


class Pass:
    """Columns are squares of places, and rows are squares of candidates.

    A row of `heights` is one size's multipliers, for a unit of rate. What a row is *paid* is the
    sum over the columns of the less of its cost and their height.
    """

    def __init__(self, run: Run, ground: Ground, columns: int) -> None:
        self.run = run
        self.ground = ground
        self.travel = run.problem.travel
        self.starts = ground.places.starts(columns)
        self.weight = np.add.reduceat(ground.rate, self.starts)
        self.sizes = [1, *ground.sizes]
        self.heights = np.empty((len(self.sizes), len(self.starts)))
        self.tiles = np.arange(0, len(self.starts), TUNING.tile)
        #: (heights, tiles)
        self.tallest = np.empty((len(self.sizes), len(self.tiles)))
        self.charged = np.empty(self.tallest.shape)

    def make(self, rows: int, progress: Progress) -> np.ndarray | None:
        """Add cuts until the candidates are in so many squares. Returns lower bounds on what each
        is paid (heights, rows); None if the run must stop first."""
        if not self._set_heights():
            return None
        candidates = self.ground.candidates
        counts = [min(rows, len(candidates))]
        while counts[0] >= TUNING.growth * TUNING.first_rows:
            counts.insert(0, counts[0] // TUNING.growth)
        starts, paid = np.zeros(1, int), np.full((len(self.sizes), 1), -np.inf)
        for count in counts:
            finer = candidates.starts(count)
            paid = paid[:, np.searchsorted(starts, finer, side="right") - 1]
            starts = finer
            for share in self._raise(starts, paid):
                self._add_cuts(starts, paid)
                progress(share * count / counts[-1])
            if self.run.stop():
                return None
        return paid

    def _set_heights(self) -> bool:
        """The first are what places pay with no new center, which is exact for one center."""
        run, ground = self.run, self.ground
        self.heights[:] = np.minimum.reduceat(ground.fallback, self.starts)
        for row, (size, height) in enumerate(zip(self.sizes, self.heights)):
            if run.stop():
                return False
            if row:
                own = ground.rate * ground.heights(size)
                np.minimum(height, np.add.reduceat(own, self.starts) / self.weight, out=height)
            self.tallest[row] = np.maximum.reduceat(height, self.tiles)
            self.charged[row] = np.add.reduceat(height * self.weight, self.tiles)
        return True

    def _raise(self, starts: np.ndarray, paid: np.ndarray) -> Iterator[float]:
        """Raise the lower bounds `paid` (heights, rows) of the rows that may be among the cheapest,
        the most promising first. Yields the share done, whenever a cut is due."""
        run, ground = self.run, self.ground
        step = self._block_rows()
        edges = np.arange(0, len(starts), step)
        opening = np.minimum.reduceat(ground.term.opening[ground.candidates.order], starts)
        lowest = np.array([np.minimum.reduceat(each + opening, edges) for each in paid])
        if (quota := Quota.of(run.problem)).least:  # these open however dear they are
            marked = np.maximum.reduceat(quota.marked[ground.candidates.order], starts[edges])
            lowest[:, marked] = -np.inf
        queue = np.argsort(lowest.argsort(axis=1).argsort(axis=1).min(axis=0), kind="stable")
        cheapest = [np.full(size, np.inf) for size in self.sizes]
        work = partial(self._paid, self._viewer(starts))
        with ThreadPoolExecutor(TUNING.threads) as threads:
            waves = 0
            while len(queue) and not run.stop():
                wave, queue = np.split(queue, [TUNING.wave])
                cutoff = np.array([each[-1] for each in cheapest])[:, None]
                blocks = [np.arange(edge, min(edge + step, len(starts))) for edge in edges[wave]]
                wanted = (lowest[:, wave] < cutoff).T
                for rows, own, found in zip(blocks, wanted, threads.map(work, blocks, wanted)):
                    paid[:, rows] = np.maximum(paid[:, rows], found)
                    for each in np.flatnonzero(own):
                        both = np.append(cheapest[each], paid[each, rows] + opening[rows])
                        cheapest[each] = np.sort(both)[: self.sizes[each]]
                queue = queue[(lowest[:, queue] < cutoff).any(axis=0)]
                waves += 1
                if not len(queue) or not waves % TUNING.waves_per_cut:
                    yield 1 - len(queue) / len(edges)

    def _block_rows(self) -> int:
        if not isinstance(self.travel, Routed):
            return TUNING.block_rows
        row_work = max(len(self.starts), TUNING.work_per_vertex * self.travel.size)
        return int(np.clip(TUNING.road_work // row_work, 1, TUNING.block_rows))

    def _viewer(self, starts: np.ndarray) -> Callable[[np.ndarray], _View]:
        ground, travel = self.ground, self.travel
        centers, places = ground.center_ids, ground.place_ids
        members = np.diff(starts, append=len(centers))

        def by_road(rows: np.ndarray) -> _View:
            group = np.repeat(np.arange(len(rows)), members[rows])
            whole = travel.least_costs(centers[starts[rows[0]] :][: len(group)], group, places)
            near = np.minimum.reduceat(whole.min(axis=0), self.tiles)
            return near, partial(whole.take, axis=1)

        if not isinstance(travel, Direct):
            return by_road
        squares = Discs.around(ground.candidates, starts, travel)
        tiles = Discs.around(ground.places, self.starts[self.tiles], travel)
        exact = len(starts) * len(self.starts) == ground.pairs
        columns = None if exact else Discs.around(ground.places, self.starts, travel)

        def direct(rows: np.ndarray) -> _View:
            own = squares[rows]
            near = own.least_travel(tiles, travel).min(axis=0)
            if columns is None:
                return near, lambda some: travel.costs(centers[rows], places[some])
            return near, lambda some: own.least_travel(columns[some], travel)

        return direct

    def _paid(
        self, view: Callable[[np.ndarray], _View], rows: np.ndarray, wanted: np.ndarray
    ) -> np.ndarray:
        """(heights, rows); minus infinity for heights not `wanted`, and for all after a stop."""
        unknown = np.full((len(wanted), len(rows)), -np.inf)
        if not wanted.any() or self.run.stop():
            return unknown
        near, travel = view(rows)
        reached = (self.ground.unit_costs(near) < self.tallest) & wanted[:, None]
        tiles = np.argsort(-reached.sum(axis=0), kind="stable")[: reached.any(axis=0).sum()]
        paid = np.zeros(unknown.shape)
        for first in range(0, len(tiles), TUNING.tiles_at_once):
            if self.run.stop():
                return unknown
            some = tiles[first : first + TUNING.tiles_at_once]
            columns = (self.tiles[some, None] + np.arange(TUNING.tile)).ravel()
            columns = columns[columns < len(self.starts)]
            costs, weight = self.ground.unit_costs(travel(columns)), self.weight[columns]
            lesser = np.empty(costs.shape)
            for each in np.flatnonzero(reached[:, some].any(axis=1)):
                reached[each, some] = True
                np.minimum(costs, self.heights[each, columns], out=lesser)
                paid[each] += np.einsum(
                    "rc,c->r", lesser, weight
                )  # BLAS would add threads of its own
        paid += np.where(reached, 0, self.charged).sum(axis=1, keepdims=True)
        return np.where(wanted[:, None], paid, unknown)

    def _add_cuts(self, starts: np.ndarray, paid: np.ndarray) -> None:
        run, term, order = self.run, self.ground.term, self.ground.candidates.order
        row = np.empty(len(order), int)
        row[order] = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(order)))
        least = np.full(run.problem.max_new + 1, -np.inf)
        for charged, own in zip(self.charged, paid):
            if own.min() > -np.inf and not run.stop():
                best = Quota.of(run.problem).rising(own[row] + term.opening, run.problem.max_new)
                np.maximum(least, _least_by_size(charged, best), out=least)
        if least.max() > -np.inf:
            add_cuts(run, term, least)


def _least_by_size(charged: np.ndarray, best: np.ndarray) -> np.ndarray:
    """(max_new + 1,): the bound, from the multipliers' sums and the least totals of lone rows."""
    least = np.full(len(best) + 1, -np.inf)
    if np.isfinite(charged).all():
        parts = (np.abs(charged).sum() + np.abs(best).max()) * np.arange(1, len(best) + 2)
        least = charged.sum() + np.append(0, (best - charged.sum()).cumsum()) - MARGIN * parts
    least[1] = best[0] * (1 - MARGIN * np.sign(best[0]))
    return least
