"""Set covering and p-center: covering every place with few centers, or within a small radius.

A swap search in which the places left uncovered grow heavier at every step, so that it never
settles. Such problems are all plateau, and defeat a plain descent.

After Gao, Yao, Weise and Li (2015), "An efficient local search heuristic with row weighting for the
unicost set covering problem", European Journal of Operational Research 246.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...objectives import WorstTravel
from ...stop import Progress
from ..quota import Quota
from ..run import Run


@dataclass(frozen=True)
class CoverTuning:
    #: Steps without a cover after which the search gives up, and the most work in them.
    steps: int = 6_000
    most_work: int = 6_000_000_000
    #: Among several sizes, the steps are divided by their number to this power, down to a least.
    sharing_power: float = 0.7
    least_steps: int = 300
    #: A small problem gets no more steps than this for each possible swap.
    steps_per_swap: int = 4
    #: The most candidates whose swaps are worked out in one step.
    shortlist: int = 64
    #: Both centers of a swap are tabu for this many steps, or every other time for one more.
    tenure: int = 2
    #: Steps between two looks at the stop rule.
    stop_interval: int = 8


TUNING = CoverTuning()

#: Added to a tabu swap, which is thus made only if there is no other.
_TABU = 1e9


def fewest_centers(run: Run) -> list[np.ndarray]:
    """For a problem that must reach every place: feasible plans, down to the smallest found."""
    problem = run.problem
    covers = _coverage(run, problem.reach)
    rows = _greedy(run, covers)
    if rows is None:
        return []
    found = []
    while (cover := find_cover(run, covers, rows, TUNING.steps)) is not None:
        found.append(problem.free[_filled(run, cover, problem.min_new)])
        if len(cover) <= max(problem.min_new, 1):
            break
        covered_once = covers[cover].sum(axis=0) == 1
        loss = covers[cover][:, covered_once].sum(axis=1)
        rows = np.delete(cover, np.where(Quota.of(problem).needed(cover), np.inf, loss).argmin())
    run.submit(found)
    return found


def least_radius(run: Run, progress: Progress) -> list[np.ndarray]:
    """If the worst travel is an objective: for each size, the plan that makes it least."""
    problem = run.problem
    if not any(isinstance(each, WorstTravel) for each in problem.objectives):
        return []
    sizes = range(max(problem.min_new, 1), problem.max_new + 1)
    if len(problem.objectives) == 1:
        sizes = sizes[-1:]  # another center never does harm
    rows = np.empty(0, int)
    found: list[np.ndarray] = []
    for size in sizes:
        progress(len(found) / len(sizes))
        steps = max(round(TUNING.steps / len(sizes) ** TUNING.sharing_power), TUNING.least_steps)
        rows = _tightened(run, _filled(run, rows, size), steps)
        found.append(problem.free[rows])
    run.submit(found)
    return found


def _tightened(run: Run, rows: np.ndarray, steps: int) -> np.ndarray:
    """Look for a cover just inside the plan's radius, again and again until none is found."""
    problem = run.problem
    while radius := problem.costs(np.append(problem.free[rows], problem.fixed)).min(axis=0).max():
        cover = find_cover(run, _coverage(run, np.nextafter(radius, -1)), rows, steps)
        if cover is None:
            break
        rows = cover
    return rows


def _coverage(run: Run, radius: float) -> np.ndarray:
    """(free, places): who covers whom, without the places that an existing center covers."""
    problem = run.problem
    if problem.matrix is None:
        within = problem.costs(np.arange(problem.travel.shape[0])) <= radius
    else:
        within = problem.matrix <= radius
    done = within[problem.fixed].any(axis=0)
    within = within[problem.free]
    return np.ascontiguousarray(within[:, ~done]) if done.any() else within


def _greedy(run: Run, covers: np.ndarray) -> np.ndarray | None:
    """Add the row that covers most, while one may be added. None if there can be no cover."""
    rows = _filled(run, np.empty(0, int), Quota.of(run.problem).least)
    while len(rows) < run.problem.max_new and (uncovered := ~covers[rows].any(axis=0)).any():
        gains = covers[:, uncovered].sum(axis=1)
        if not gains.any() or run.stop():
            return None
        rows = np.append(rows, gains.argmax())
    return rows


def _filled(run: Run, rows: np.ndarray, size: int) -> np.ndarray:
    quota = Quota.of(run.problem)
    if lacking := quota.lacking(rows):
        closed = np.setdiff1d(np.flatnonzero(quota.marked), rows)
        rows = np.append(rows, run.rng.choice(closed, lacking, replace=False))
    others = np.setdiff1d(np.arange(len(run.problem.free)), rows)
    return np.append(rows, run.rng.choice(others, max(size - len(rows), 0), replace=False))


def find_cover(run: Run, covers: np.ndarray, start: np.ndarray, steps: int) -> np.ndarray | None:
    """As many rows of `covers` (rows, places) as `start` has that cover every place, or None."""
    rows = start.copy()
    k = len(rows)
    count = covers[rows].sum(axis=0)
    if count.all():
        return rows
    if not k or not covers.any(axis=0).all():
        return None
    # The sum of the slots that cover a place is the slot itself where only one does.
    slot_sum = np.arange(k) @ covers[rows]
    weight = np.ones(len(count))
    tabu_until = np.zeros(len(covers), int)
    quota = Quota.of(run.problem)
    work = 0
    steps = min(steps, TUNING.steps_per_swap * k * len(covers))
    for step, (place_draw, tie_draw) in enumerate(run.rng.random((steps, 2)).tolist(), 1):
        uncovered = np.flatnonzero(count == 0)
        if not len(uncovered):
            return rows
        if work > TUNING.most_work or (not step % TUNING.stop_interval and run.stop()):
            break
        entering = np.flatnonzero(covers[:, uncovered[int(place_draw * len(uncovered))]])
        if len(entering) > TUNING.shortlist:
            gains = covers[entering][:, uncovered] @ weight[uncovered]
            entering = entering[np.argsort(gains)[-TUNING.shortlist :]]
        block = covers[entering]
        change = _weight_lost(block, count, slot_sum, weight, k)
        change = change - (block[:, uncovered] @ weight[uncovered])[:, None]
        change[tabu_until[entering] > step] += _TABU
        change[:, tabu_until[rows] > step] += _TABU
        if quota.least:
            change[np.ix_(~quota.marked[entering], quota.needed(rows))] = np.inf
            if change.min() == np.inf:
                continue
        ties = np.flatnonzero(change == change.min())
        choice, slot = divmod(int(ties[int(tie_draw * len(ties))]), k)
        difference = block[choice].astype(int) - covers[rows[slot]]
        tabu_until[[rows[slot], entering[choice]]] = step + TUNING.tenure + step % 2
        rows[slot] = entering[choice]
        count += difference
        slot_sum += slot * difference
        weight += count == 0
        work += 8 * block.size + len(covers)
    return rows if count.all() else None


def _weight_lost(
    entering: np.ndarray, count: np.ndarray, slot_sum: np.ndarray, weight: np.ndarray, k: int
) -> np.ndarray:
    """(entering, k): the weight that each swap uncovers, from the coverage (entering, places)."""
    once = np.flatnonzero(count == 1)
    slots = slot_sum[once]
    weights = weight[once]
    row, column = np.nonzero(entering[:, once])
    kept = np.bincount(row * k + slots[column], weights[column], len(entering) * k)
    return np.bincount(slots, weights, k) - kept.reshape(-1, k)
