"""The small problem that stands for a large one.

On what grouping costs, see Francis, Lowe, Rayco and Tamir (2009), "Aggregation error for location
models: survey and analysis", Annals of Operations Research 167.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import cKDTree

from ...grouping import Grouping, grouped
from ...objectives import Additive
from ...problem import Beyond, Problem
from ...stop import Progress, Stop
from ...travel.base import CostMatrix, Travel
from ...travel.direct import Direct


@dataclass(frozen=True)
class CoarseningTuning:
    #: The groups of places: so many for each center, within a range.
    groups_per_center: int = 60
    fewest_groups: int = 1_200
    most_groups: int = 3_000
    #: What every place weighs in the grouping, beside a mean of 1 from each objective's rates:
    #: where all objectives have rates, and where some do not.
    base_weight: float = 0.01
    base_weight_without_rates: float = 0.1
    #: Up to this many candidates for each group are all kept.
    candidates_per_group: int = 2
    #: At least this many candidates are kept for each new center.
    candidates_per_center: int = 2
    #: Rows of travel between two looks at the stop rule.
    block: int = 16


TUNING = CoarseningTuning()


def group_count(problem: Problem) -> int:
    wanted = TUNING.groups_per_center * problem.max_centers
    return int(np.clip(wanted, TUNING.fewest_groups, TUNING.most_groups))


def coarsened(
    problem: Problem, points: tuple[np.ndarray, np.ndarray], stop: Stop, progress: Progress
) -> tuple[Problem, Grouping] | None:
    """None if the run must stop first. `points` are the candidates' and the places' coordinates."""
    candidates, places = points
    weight = _importance(problem)
    group = grouped(places, weight, group_count(problem), stop)
    progress(0)
    if stop():
        return None
    middles = np.column_stack([np.bincount(group, weight * axis) for axis in places.T])
    middles /= np.bincount(group, weight)[:, None]
    apart = np.linalg.norm(places - middles[group], axis=1)
    grouping = Grouping(group, _least_of_each(group, apart), _kept(problem, candidates, middles))
    travel = problem.travel
    centers = grouping.centers
    radius = problem.radius
    columns: np.ndarray | None = grouping.places
    if isinstance(travel, Direct):  # a group's middle errs less than any of its places
        travel = replace(travel, demand=middles)
        columns = None
        if problem.beyond == Beyond.FORBID:  # leave room for the places around each middle
            radius = max(radius - 2 * np.median(apart) / travel.unit, radius / 2)
    matrix = _matrix(travel, centers, columns, stop, progress)
    if matrix is None:
        return None
    small = replace(
        problem,
        travel=CostMatrix(matrix),
        objectives=tuple(objective.coarsened(grouping) for objective in problem.objectives),
        existing=np.searchsorted(centers, problem.existing).tolist(),
        kept=np.searchsorted(centers, problem.kept).tolist(),
        closing_saves=None if problem.closing_saves is None else problem.closing_saves[centers],
        allowed=None,
        radius=radius,
        place_ids=None,
        first_plan=None,
        capacities=problem.capacities and problem.capacities.coarsened(grouping),
    )
    return small, grouping


def _matrix(
    travel: Travel, centers: np.ndarray, places: np.ndarray | None, stop: Stop, progress: Progress
) -> np.ndarray | None:
    """(centers, places), or None if the run must stop first."""
    blocks: list[np.ndarray] = []
    for block in np.array_split(centers, 1 + len(centers) // TUNING.block):
        if stop():
            return None
        progress(len(blocks) * TUNING.block / len(centers))
        blocks.append(travel.costs(block, places))
    return np.vstack(blocks)


def _importance(problem: Problem) -> np.ndarray:
    """(places,): how much each weighs in the objectives. None is 0, so that none is forgotten."""
    rates = [each.rate for each in problem.objectives if isinstance(each, Additive)]
    shares = [rate / rate.mean() for rate in rates if rate is not None and rate.any()]
    all_have_rates = len(shares) == len(rates) == len(problem.objectives)
    evenly = TUNING.base_weight if all_have_rates else TUNING.base_weight_without_rates
    return sum(shares, np.full(problem.n_places, evenly))


def _kept(problem: Problem, candidates: np.ndarray, middles: np.ndarray) -> np.ndarray:
    """The given centers; and near each group the nearest, cheapest and largest candidate."""
    free = problem.free
    if len(free) > TUNING.candidates_per_group * len(middles):
        kept = [cKDTree(candidates[free]).query(middles)[1]]
        merits = [
            o.sign * o.per_center
            for o in problem.primary
            if isinstance(o, Additive) and o.per_center is not None
        ]
        merits = merits[:1] + ([-problem.capacities.capacity] if problem.capacities else [])
        apart, home = cKDTree(middles).query(candidates[free])
        kept += [_least_of_each(home, apart, each[free]) for each in merits if np.ptp(each[free])]
        rows = np.unique(np.concatenate(kept))
        fewest = TUNING.candidates_per_center * problem.max_new
        if len(rows) < fewest:
            rows = np.union1d(rows, np.linspace(0, len(free) - 1, fewest).astype(int))
        free = free[rows]
        if problem.capacities and (site := problem.capacities.site) is not None:
            sized = problem.free[site[problem.free] >= 0]  # a site keeps all its sizes
            free = np.union1d(free, sized[np.isin(site[sized], site[free])])
    return np.union1d(free, [*problem.fixed, *problem.existing]).astype(int)


def _least_of_each(group: np.ndarray, *keys: np.ndarray) -> np.ndarray:
    """The row that sorts first in each group; the last key counts most."""
    order = np.lexsort((*keys, group))
    return order[np.unique(group[order], return_index=True)[1]]
