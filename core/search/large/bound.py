"""Bounds for a problem too large for a matrix: one pass over the costs, a block at a time.

Where travel is direct, passes over squares of candidates and of places come first. They take each
distance as short as the triangle inequality allows, so they are true, and quick at any size.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ...objectives import WorstTravel
from ...stop import Progress, silent
from ...travel.direct import Direct
from ..proof.bounds import Cut
from ..quota import Quota
from ..run import Run
from ..terms import Term
from ..weighted_sums import add_cuts, bound_opening_costs
from .multipliers import leading_term, spread


@dataclass(frozen=True)
class PassTuning:
    #: The pairs of the first pass, and how many times as many each later one has.
    first_pairs: int = 30_000_000
    growth: int = 10
    #: A pass over squares has at most one pair in this many.
    least_saving: int = 8
    #: The rows and the places that are summed at once; by road, the costs computed at once.
    rows: int = 64
    road_costs: int = 500_000
    chunk: int = 1_000
    threads: int = 2
    #: Sizes nearer to each other than this ratio share their multipliers.
    size_ratio: float = 1.12


TUNING = PassTuning()

#: Taken off each bound, as a share of all that was added up for it.
_MARGIN = 1e-12


@dataclass(frozen=True, eq=False)
class _Level:
    """Some stand-ins for the free candidates and for the places, with near places together."""

    #: From positions of the stand-ins: (rows, columns), never above the true travel.
    travel: Callable[[np.ndarray, slice], np.ndarray]
    row: np.ndarray  # (free,): each one's stand-in
    column: np.ndarray  # (places,)


def bound_roughly(run: Run) -> None:
    """What can be proved in about a second."""
    bound_opening_costs(run)
    _bound_worst_travel(run)
    if (term := leading_term(run)) is None or not _rises_with_travel(term):
        return
    on_the_spot = (term.rate * term.objective.shaped(np.zeros(1))).sum()
    cheapest = Quota.of(run.problem).rising(term.opening, run.problem.max_new)
    add_cuts(run, term, on_the_spot - _MARGIN * abs(on_the_spot) + np.append(0, cheapest.cumsum()))
    if isinstance(run.problem.travel, Direct) and not run.stop():
        _make_pass(run, term, _squares(run, run.problem.travel, TUNING.first_pairs), silent)


def bound_closely(run: Run, progress: Progress) -> None:
    """Ever finer passes until the stop, and the last over all the costs."""
    if (term := leading_term(run)) is None:
        return
    for level in _levels(run, _rises_with_travel(term)):
        if not _make_pass(run, term, level, progress):
            return


def _rises_with_travel(term: Term) -> bool:
    """Whether a shorter trip never costs more, as is so in all our models."""
    costs = term.objective.sign * term.objective.shaped(np.append(0, np.geomspace(1e-9, 1e15, 999)))
    return bool((np.diff(costs) >= 0).all())


def _levels(run: Run, squares: bool) -> Iterator[_Level | None]:
    problem = run.problem
    pairs = TUNING.growth * TUNING.first_pairs
    while squares and isinstance(problem.travel, Direct) and not run.stop():
        if TUNING.least_saving * pairs > len(problem.free) * problem.n_places:
            break
        yield _squares(run, problem.travel, pairs)
        pairs *= TUNING.growth
    if run.stop() or problem.travel.points is None:
        return
    candidates, places = problem.travel.points
    rows, columns = (
        np.argsort(_square_of(each, np.inf), kind="stable")
        for each in (candidates[problem.free], places)
    )
    centers = problem.free[rows]
    yield _Level(
        lambda some, span: problem.travel.costs(centers[some], columns[span]),
        np.argsort(rows),
        np.argsort(columns),
    )


def _square_of(points: np.ndarray, count: float) -> np.ndarray:
    """(points,): squares, numbered along a Z-order curve, of which at most `count` have points."""
    side = np.ptp(points, axis=0).max() or 1
    whole = ((points - points.min(axis=0)) / side * (2**20 - 1)).astype(np.int64)
    code = np.zeros(len(points), np.int64)
    for bit in range(19, -1, -1):
        for axis in whole.T:
            code = 2 * code + (axis >> bit & 1)
    codes, position = np.unique(code, return_inverse=True)
    while (fresh := np.diff(codes, prepend=-1) > 0).sum() > count:
        codes >>= 1
    return (fresh.cumsum() - 1)[position]


def _squares(run: Run, travel: Direct, pairs: int) -> _Level | None:
    """None if the run must stop first."""

    def gathered(points: np.ndarray, count: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        square = _square_of(points, count)
        middles = np.column_stack([np.bincount(square, axis) for axis in points.T])
        middles /= np.bincount(square)[:, None]
        norm = 1 if travel.metric == "cityblock" else 2
        apart = np.linalg.norm(points - middles[square], norm, axis=1)
        radius = np.zeros(len(middles))
        np.maximum.at(radius, square, apart + _MARGIN * np.abs(points).max())
        return square, middles, radius / travel.unit

    free = run.problem.free
    rows = max(pairs**0.5, pairs / run.problem.n_places)
    row, candidates, row_radius = gathered(travel.candidates[free], rows)
    if run.stop():
        return None
    column, places, column_radius = gathered(travel.demand, pairs / len(candidates))
    # Over the Earth's surface this is the chord, which is shorter than the arc.
    between = Direct(candidates, places, travel.metric, travel.unit)

    def shortest(rows: np.ndarray, span: slice) -> np.ndarray:
        costs = between.costs(rows, np.arange(len(places))[span])
        costs -= row_radius[rows, None]
        costs -= column_radius[span]
        return np.maximum(costs, 0, out=costs)

    return _Level(shortest, row, column)


def _unit_costs(run: Run, term: Term, travel: np.ndarray) -> np.ndarray:
    """What each trip costs for a unit of the place's rate. It may reuse `travel`."""
    problem, objective = run.problem, term.objective
    beyond = None if problem.serves_all else travel > problem.reach
    if beyond is not None:
        travel[beyond] = 0
    costs = objective.shaped(travel)
    costs = -costs if objective.maximize else costs
    if beyond is not None:
        costs[beyond] = np.inf if problem.must_serve else 0
    return costs


def _make_pass(run: Run, term: Term, level: _Level | None, progress: Progress) -> bool:
    """Add the cuts of one level, and return whether the pass got to its end."""
    if level is None or run.stop():
        return False
    problem = run.problem
    rate = np.abs(term.rate)
    weight = np.bincount(level.column, rate)
    fallback = np.full(len(weight), np.inf)
    for center in problem.fixed:
        np.minimum.at(
            fallback, level.column, _unit_costs(run, term, problem.costs(center[None]))[0]
        )
    # A row of heights is the multipliers, for a unit of rate. The first is exact for one center.
    heights = [fallback]
    for coarse in _well_apart(run.found.multipliers):
        if run.stop():
            return False
        summed = np.bincount(level.column, rate * spread(term, run.found.group, coarse))
        heights.append(np.minimum(summed / np.where(weight > 0, weight, 1), fallback))
    stacked = np.array(heights)
    count = level.row.max() + 1
    direct = isinstance(problem.travel, Direct)
    step = TUNING.rows if direct else max(TUNING.road_costs // len(weight), 1)
    blocks = np.array_split(np.arange(count), -(-count // step))
    paid: list[Any] = []
    with ThreadPoolExecutor(TUNING.threads) as threads:
        work = partial(_paid, run, term, level, weight, stacked)
        for start in range(0, len(blocks), 4 * TUNING.threads):
            paid += threads.map(work, blocks[start : start + 4 * TUNING.threads])
            if any(each is None for each in paid[start:]):
                return False
            progress(len(paid) / len(blocks))
    pairs = zip(stacked, np.concatenate(paid).T)
    least = [_least_by_size(run, term, weight, height, own[level.row]) for height, own in pairs]
    add_cuts(run, term, np.max(least, axis=0))
    return True


def _well_apart(by_size: dict[int, np.ndarray]) -> Iterator[np.ndarray]:
    """The multipliers of one size do nearly as well for the sizes next to it."""
    last = np.inf
    for size in sorted(by_size, reverse=True):
        if size * TUNING.size_ratio <= last:
            last = size
            yield by_size[size]


def _paid(
    run: Run, term: Term, level: _Level, weight: np.ndarray, heights: np.ndarray, rows: np.ndarray
) -> np.ndarray | None:
    """(rows, heights): what the places pay if each takes the less of its height and one row."""
    paid = np.zeros((len(heights), len(rows)))
    # By road a row of travel comes whole. Else a chunk at a time stays in the processor's cache.
    whole = None if isinstance(run.problem.travel, Direct) else level.travel(rows, slice(None))
    for start in range(0, len(weight), TUNING.chunk):
        if run.stop():
            return None
        span = slice(start, start + TUNING.chunk)
        travel = level.travel(rows, span) if whole is None else whole[:, span].copy()
        counted = weight[span] > 0
        costs, own = _unit_costs(run, term, travel), np.where(counted, heights[:, span], 0)
        costs[:, ~counted] = 0
        reached = (costs.min(axis=0) < own).any(axis=1)
        paid[~reached] += np.einsum("ht,t->h", own[~reached], weight[span])[:, None]
        lesser = np.empty(costs.shape)
        for each in np.flatnonzero(reached):
            paid[each] += np.minimum(costs, own[each], out=lesser) @ weight[span]
    return paid.T


def _least_by_size(
    run: Run, term: Term, weight: np.ndarray, height: np.ndarray, paid: np.ndarray
) -> np.ndarray:
    """(max_new + 1,): the Lagrangian bound, from what is `paid` (free,) with each row alone."""
    most = run.problem.max_new
    alone = paid + term.opening
    best = Quota.of(run.problem).rising(alone, most)
    charged = np.where(weight > 0, height, 0) * weight
    least = np.full(most + 1, -np.inf)
    if np.isfinite(charged).all():
        parts = (np.abs(charged).sum() + np.abs(best).max()) * np.arange(1, most + 2)
        least = charged.sum() + np.append(0, (best - charged.sum()).cumsum()) - _MARGIN * parts
    least[1] = best[0] * (1 - _MARGIN * np.sign(best[0]))
    return least


def _bound_worst_travel(run: Run) -> None:
    """Of any k + 1 places, two share one of k centers. Places far apart make that costly."""
    problem, travel = run.problem, run.problem.travel
    weights = np.array([isinstance(each, WorstTravel) for each in problem.objectives], float)
    if not (weights.sum() == 1 and problem.must_serve and isinstance(travel, Direct)):
        return
    among = Direct(travel.demand, travel.demand, travel.metric, travel.unit)
    apart = among.costs(np.zeros(1, int))[0]
    least = np.zeros(problem.max_new + 1)
    for count in range(1, len(problem.fixed) + problem.max_new + 1):
        if run.stop():
            break
        farthest = apart.argmax()
        if count >= len(problem.fixed):
            least[count - len(problem.fixed)] = apart[farthest] / 2 * (1 - _MARGIN)
        np.minimum(apart, among.costs(farthest[None])[0], out=apart)
    run.found.bounds.cuts.append(Cut(weights, least))
