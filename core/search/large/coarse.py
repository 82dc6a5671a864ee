"""The small problem that stands for a large one."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.spatial import cKDTree

from ...capacity import Capacities
from ...grouping import Grouping, grouped
from ...objectives import Additive
from ...problem import Beyond, Problem
from ...stop import Progress, Stop
from ...travel.base import CostMatrix
from ...travel.direct import Direct

_FEWEST_GROUPS, _MOST_GROUPS, _GROUPS_PER_CENTER = 1_200, 3_000, 60


def coarsened(
    problem: Problem, points: tuple[np.ndarray, np.ndarray], stop: Stop, progress: Progress
) -> tuple[Problem, Grouping] | None:
    """None if the run must stop first. `points` are the candidates' and the places' coordinates."""
    candidates, places = points
    count = int(np.clip(_GROUPS_PER_CENTER * problem.max_centers, _FEWEST_GROUPS, _MOST_GROUPS))
    weight = _importance(problem)
    group = grouped(places, weight, count)
    progress(0)
    middles = np.column_stack([np.bincount(group, weight * axis) for axis in places.T])
    middles /= np.bincount(group, weight)[:, None]
    apart = np.linalg.norm(places - middles[group], axis=1)
    grouping = Grouping(group, _least_of_each(group, apart), _kept(problem, candidates, middles))
    travel, centers, radius = problem.travel, grouping.centers, problem.radius
    columns: np.ndarray | None = grouping.places
    if isinstance(travel, Direct):  # a group's middle errs less than any of its places
        travel, columns = replace(travel, demand=middles), None
        if problem.beyond == Beyond.FORBID:  # leave room for the places around each middle
            radius = max(radius - 2 * np.median(apart) / travel.unit, radius / 2)
    blocks: list[np.ndarray] = []
    for block in np.array_split(centers, 1 + len(centers) // 16):
        if stop():
            return None
        progress(len(blocks) * 16 / len(centers))
        blocks.append(travel.costs(block, columns))
    limits = problem.capacities
    small = replace(
        problem,
        travel=CostMatrix(np.vstack(blocks)),
        objectives=tuple(objective.coarsened(grouping) for objective in problem.objectives),
        existing=np.searchsorted(centers, problem.fixed).tolist(),
        allowed=None,
        radius=radius,
        place_ids=None,
        first_plan=None,
        capacities=limits
        and Capacities(limits.room[centers], *map(grouping.summed, (limits.load, limits.weight))),
    )
    return small, grouping


def _importance(problem: Problem) -> np.ndarray:
    """(places,): how much each weighs in the objectives. None is 0, so that none is forgotten."""
    rates = [each.rate for each in problem.objectives if isinstance(each, Additive)]
    shares = [rate / rate.mean() for rate in rates if rate is not None and rate.any()]
    evenly = 0.01 if len(shares) == len(rates) == len(problem.objectives) else 0.1
    return sum(shares, np.full(problem.n_places, evenly))


def _kept(problem: Problem, candidates: np.ndarray, middles: np.ndarray) -> np.ndarray:
    """The existing centers; and near each group the nearest, cheapest and roomiest candidate."""
    free = problem.free
    if len(free) > 2 * len(middles):
        kept = [cKDTree(candidates[free]).query(middles)[1]]
        merits = [
            o.sign * o.per_center
            for o in problem.primary
            if isinstance(o, Additive) and o.per_center is not None
        ]
        merits = merits[:1] + ([-problem.capacities.room] if problem.capacities else [])
        apart, home = cKDTree(middles).query(candidates[free])
        kept += [_least_of_each(home, apart, each[free]) for each in merits if np.ptp(each[free])]
        rows = np.unique(np.concatenate(kept))
        if len(rows) < 2 * problem.max_new:
            rows = np.union1d(rows, np.linspace(0, len(free) - 1, 2 * problem.max_new).astype(int))
        free = free[rows]
    return np.union1d(free, problem.fixed)


def _least_of_each(group: np.ndarray, *keys: np.ndarray) -> np.ndarray:
    """The row that sorts first in each group; the last key counts most."""
    order = np.lexsort((*keys, group))
    return order[np.unique(group[order], return_index=True)[1]]
