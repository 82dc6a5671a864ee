"""Covering every place with few centers, or within a small radius.

A swap search in which the places left uncovered grow heavier at every step, so that it never
settles. Such problems are all plateau, and defeat a plain descent.
"""

from __future__ import annotations

import numpy as np

from ...objectives import WorstTravel
from ...stop import Progress
from ..run import Run

#: Steps without a cover after which the search gives up, and the most work in them.
_STEPS, _MOST_WORK = 6_000, 6_000_000_000


def fewest_centers(run: Run) -> list[np.ndarray]:
    """For a problem that must reach every place: feasible plans, down to the smallest found."""
    problem = run.problem
    covers = _covers(run, problem.reach)
    rows, found = np.empty(0, int), []
    while len(rows) < problem.max_new and (left := ~covers[rows].any(axis=0)).any():
        gains = covers[:, left].sum(axis=1)
        if not gains.any() or run.stop():
            return []
        rows = np.append(rows, gains.argmax())
    while (cover := _search(run, covers, rows, _STEPS)) is not None:
        found.append(problem.free[_filled(run, cover, problem.min_new)])
        if len(cover) <= max(problem.min_new, 1):
            break
        alone = covers[cover].sum(axis=0) == 1
        rows = np.delete(cover, covers[cover][:, alone].sum(axis=1).argmin())
    run.submit(found)
    return found


def least_radius(run: Run, progress: Progress) -> list[np.ndarray]:
    """If the worst travel is an objective: for each size, the plan that makes it least."""
    problem = run.problem
    if not any(isinstance(each, WorstTravel) for each in problem.objectives):
        return []
    sizes = range(max(problem.min_new, 1), problem.max_new + 1)
    if len(problem.objectives) == 1 and problem.capacities is None:
        sizes = sizes[-1:]  # another center never does harm
    rows = np.empty(0, int)
    found: list[np.ndarray] = []
    for size in sizes:
        progress(len(found) / len(sizes))
        cover: np.ndarray | None = _filled(run, rows, size)
        while cover is not None:
            rows = cover
            radius = problem.service(problem.free[rows]).nearest.max()
            steps = max(round(_STEPS / len(sizes) ** 0.7), 300)
            cover = (
                _search(run, _covers(run, np.nextafter(radius, -1)), rows, steps)
                if radius
                else None
            )
        found.append(problem.free[rows])
    run.submit(found)
    return found


def _covers(run: Run, radius: float) -> np.ndarray:
    """(free, places), without the places that an existing center covers."""
    problem = run.problem
    within = (
        problem.costs(np.arange(problem.travel.shape[0]))
        if problem.matrix is None
        else problem.matrix
    ) <= radius
    within, done = within[problem.free], within[problem.fixed].any(axis=0)
    return np.ascontiguousarray(within[:, ~done]) if done.any() else within


def _filled(run: Run, rows: np.ndarray, size: int) -> np.ndarray:
    others = np.setdiff1d(np.arange(len(run.problem.free)), rows)
    return np.append(rows, run.rng.choice(others, max(size - len(rows), 0), replace=False))


def _search(run: Run, covers: np.ndarray, start: np.ndarray, steps: int) -> np.ndarray | None:
    """As many rows as `start` that cover every column, or None."""
    rows, k = start.copy(), len(start)
    count = covers[rows].sum(axis=0)
    if count.all():
        return rows
    if not k or not covers.any(axis=0).all():
        return None
    # The sum of the slots that cover a place is the slot itself where only one does.
    slots, weight = np.arange(k) @ covers[rows], np.ones(len(count))
    frozen_until, work = np.zeros(len(covers), int), 0
    steps = min(steps, 4 * k * len(covers))
    for step, draw in enumerate(run.rng.random((steps, 2)).tolist(), 1):
        bare = np.flatnonzero(count == 0)
        if not len(bare):
            return rows
        if work > _MOST_WORK or (not step % 8 and run.stop()):
            break
        entering = np.flatnonzero(covers[:, bare[int(draw[0] * len(bare))]])
        if len(entering) > 64:
            entering = entering[np.argsort(covers[entering][:, bare] @ weight[bare])[-64:]]
        alone = np.flatnonzero(count == 1)
        block = covers[entering]
        row, column = np.nonzero(block[:, alone])
        kept = np.bincount(row * k + slots[alone][column], weight[alone][column], len(block) * k)
        change = np.bincount(slots[alone], weight[alone], k) - kept.reshape(-1, k)
        change = change - (block[:, bare] @ weight[bare])[:, None]
        change[frozen_until[entering] > step] += 1e9
        change[:, frozen_until[rows] > step] += 1e9
        best = np.flatnonzero(change == change.min())
        choice, slot = divmod(int(best[int(draw[1] * len(best))]), k)
        moved = block[choice].astype(int) - covers[rows[slot]]
        frozen_until[[rows[slot], entering[choice]]] = step + 2 + step % 2
        rows[slot] = entering[choice]
        count += moved
        slots += slot * moved
        weight += count == 0
        work += 8 * block.size + len(covers)
    return rows if count.all() else None
