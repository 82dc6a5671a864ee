"""Plans whose centers keep their distance, level by level.

At each level a tabu search swaps centers, with a penalty on each pair that is too close. The
penalty rises while there is such a pair, and falls while there is none. The first plans are
farthest-first, after Ravi, Rosenkrantz and Tayi (1994), "Heuristic and special case algorithms for
dispersion problems", Operations Research 42.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...objectives import Spacing
from ...pareto import nondominated
from ...plans import sizes, unpack
from ...problem import Problem
from ..median import MedianProblem, median_problem
from ..quota import Quota
from ..run import Run
from ..terms import leading, terms_of
from .swap import SwapSearch


@dataclass(frozen=True)
class SpacingTuning:
    #: The swaps in all: at most so many, so many for each possible one, and so much work.
    most_swaps: int = 9_000
    swaps_per_move: int = 4
    most_work: int = 1_500_000_000
    #: The share of them for the greatest spacing, and the most sizes that get the rest.
    widest_share: float = 0.25
    most_sizes: int = 4
    #: A pass has at most this many levels; each ends after so many swaps without a gain.
    levels: int = 60
    patience: int = 20
    #: A row that has moved stays for a number of swaps in this range.
    tenure: tuple[int, int] = (2, 7)
    #: The factor by which the penalty rises and falls, and its first share of a center's costs.
    penalty_factor: float = 1.25
    first_penalty: float = 0.1
    #: The farthest-first plans tried, and the most candidates whose distances are all held.
    starts: int = 4
    most_rows: int = 4_000


TUNING = SpacingTuning()


def _spacing(problem: Problem) -> tuple[int, Spacing] | None:
    pairs = enumerate(problem.primary)
    return next(((index, each) for index, each in pairs if isinstance(each, Spacing)), None)


def _wanted_sizes(problem: Problem) -> range:
    """Another center never helps the spacing."""
    fewest = min(max(problem.min_new, 2 - len(problem.fixed), 1), problem.max_new)
    return range(fewest, (problem.max_new if len(problem.primary) > 1 else fewest) + 1)


def _apart(objective: Spacing, some: np.ndarray, others: np.ndarray) -> np.ndarray:
    """(some, others): the shorter of the two ways, which is what counts."""
    there, back = objective.between.costs(some, others), objective.between.costs(others, some)
    return np.minimum(np.minimum(there, back.T, out=there), 1e15, out=there)


def spread_out(run: Run, effort: float) -> None:
    """Search the greatest spacing of each size, and its trade-off with the leading sum."""
    problem = run.problem
    found = _spacing(problem)
    if found is None or run.stop():
        return
    if len(problem.free) > TUNING.most_rows or problem.matrix is None:
        spread_fully(run)
        return
    objective = found[1]
    apart = _apart(objective, problem.free, problem.free)
    np.fill_diagonal(apart, np.inf)
    clear = _apart(objective, problem.fixed, problem.free).min(axis=0, initial=np.inf)
    wanted = _wanted_sizes(problem)
    step_work = len(apart) * (problem.max_new + 8 * problem.n_places / problem.max_new**0.5)
    swaps = min(TUNING.most_swaps, TUNING.swaps_per_move * len(apart) * problem.max_new)
    leaders = leading(terms_of(problem), problem.bounded)
    share = effort * (TUNING.widest_share if leaders else 1) * swaps / len(wanted)
    nothing = np.zeros((len(apart), 1))
    level = _Levels(
        run, MedianProblem(nothing, nothing[:, 0], nothing[0], Quota.of(problem)), apart, clear
    )
    widest = {size: level.widest(size, int(share)) for size in wanted if not run.stop()}
    run.submit(problem.free[plan] for plan in widest.values())
    if not leaders or run.stop():
        return
    level = _Levels(run, median_problem(problem, [(leaders[0], 1.0)]), apart, clear)
    chosen = wanted[::-1][:: 1 + (len(wanted) - 1) // TUNING.most_sizes]
    share = min(effort * swaps, TUNING.most_work / step_work) / len(chosen)
    for size in chosen:
        members = run.elite.members.plans
        known = [np.searchsorted(problem.free, unpack(p)) for p in members[sizes(members) == size]]
        plans = level.trade_off([widest[size], *known], int(share))
        run.submit(problem.free[plan] for plan in plans)


class _Levels:
    """`apart` is (rows, rows), infinite on the diagonal; `clear` (rows,) is from the fixed."""

    def __init__(
        self, run: Run, median: MedianProblem, apart: np.ndarray, clear: np.ndarray
    ) -> None:
        self.run = run
        self.median = median
        self._apart = apart
        self._clear = clear
        self._swaps = SwapSearch(median, run.stop)
        self._left = 0
        #: By spacing: the least total seen, and its plan.
        self._seen: dict[float, tuple[float, np.ndarray]] = {}

    def _note(self, rows: np.ndarray, total: float) -> float:
        spacing = min(self._apart[rows][:, rows].min(), self._clear[rows].min())
        if total < self._seen.get(spacing, (np.inf,))[0]:
            self._seen[spacing] = total, rows.copy()
        return spacing

    def _front(self) -> tuple[np.ndarray, list[np.ndarray]]:
        """The rising spacings of the non-dominated plans seen, and those plans."""
        costs = np.array([(total, -spacing) for spacing, (total, _) in self._seen.items()])
        kept = -costs[nondominated(costs), 1]
        return kept, [self._seen[spacing][1] for spacing in kept]

    def widest(self, size: int, swaps: int) -> np.ndarray:
        self._seen, self._left = {}, swaps
        quota = self.median.quota
        for _ in range(TUNING.starts):
            room = np.minimum(self._clear, 1e16 * (1 + self.run.rng.random(len(self._clear))))
            rows: list[int] = []
            while len(rows) < size:
                wanted = quota.marked if len(rows) < quota.least else True
                rows.append(int(np.where(wanted, room, -np.inf).argmax()))
                room = np.minimum(room, self._apart[rows[-1]])
                room[rows[-1]] = -1
            self._note(np.array(rows), 0)
        while self._left > 0 and max(self._seen) < np.inf:
            self._search(self._seen[max(self._seen)][1], np.nextafter(max(self._seen), np.inf), 0)
        return self._seen[max(self._seen)][1]

    def trade_off(self, starts: list[np.ndarray], swaps: int) -> list[np.ndarray]:
        """Passes up and down the levels, each from the plan on the side that it comes from."""
        self._seen, self._left = {}, swaps
        for rows in [*starts, self._swaps.descend(starts[0])]:
            self._note(rows, self.median.total(rows))
        levels = int(np.clip(swaps / TUNING.patience / 4, 2, TUNING.levels))
        rising = True
        while self._left > 0 and len(spacings := self._front()[0]) > 1:
            step = (spacings[-1] - spacings[0]) / levels
            marks = spacings[0] + step * (np.arange(levels) + self.run.rng.random())
            last = np.nan
            for mark in marks if rising else marks[::-1]:
                spacings, plans = self._front()
                below = max(np.searchsorted(spacings, mark, side="right") - 1, 0)
                level = max(np.nextafter(spacings[below], np.inf), mark - step)
                if level != last and below + 1 < len(plans):
                    self._search(plans[below + (not rising)], level, TUNING.patience)
                last = level
            self._left -= 1
            rising = not rising
        return self._front()[1]

    def _search(self, start: np.ndarray, level: float, patience: int) -> None:
        """Swap until so many swaps in a row bring no better plan that keeps the level. With no
        `patience`, until one keeps it."""
        swaps, rng = self._swaps, self.run.rng
        rows = swaps.begin(start)
        close = (self._apart[rows] < level).astype(np.float32)
        crowded = np.float32(2) * (self._clear < level)
        penalty = TUNING.first_penalty * (swaps.total - self.median.floor.sum()) / len(rows) or 1.0
        tabu_until = np.zeros(len(crowded), int)
        best, idle, turn = np.inf, 0, 0
        while self._left > 0 and (idle < patience or not patience):
            turn += 1
            self._left = 0 if self.run.stop() else self._left - 1
            conflicts = close.sum(axis=0) + crowded
            change = swaps.changes() / np.float32(penalty)
            change += conflicts + np.float32(1e-3) * rng.random(len(conflicts), np.float32)
            change -= close + conflicts[rows, None]
            change[:, tabu_until > turn] += 1e6
            change[tabu_until[rows] > turn + 1] += 1e6
            if conflicts[rows].any() and not patience:
                change[conflicts[rows] == 0] += 1e6
            slot, row = np.unravel_index(change.argmin(), change.shape)
            if not change[slot, row] < np.inf:
                self._left = 0
                return
            tabu_until[rows[slot]] = turn + rng.integers(*TUNING.tenure)
            tabu_until[row] = turn + rng.integers(*TUNING.tenure) - 1
            swaps.swap(int(slot), int(row))
            close[slot] = self._apart[row] < level
            kept = self._note(rows, swaps.total) >= level
            if kept and not patience:
                return
            idle = 0 if kept and swaps.total < best else idle + 1
            best = min(best, swaps.total) if kept else best
            if patience:
                penalty *= 1 / TUNING.penalty_factor if kept else TUNING.penalty_factor


def spread_fully(run: Run) -> None:
    """For too many candidates to hold their distances: farthest-first, and then each center of
    that plan and of the best known moves to where it is farthest from the others."""
    problem = run.problem
    found = _spacing(problem)
    if found is None or run.stop():
        return
    index, objective = found
    free, quota = problem.free, Quota.of(problem)
    clear = objective.between.costs(problem.fixed, free).min(axis=0, initial=1e15)
    room = clear if len(problem.fixed) else objective.between.costs(free[:1], free)[0]
    rows: list[int] = []
    while len(rows) < problem.max_new and not run.stop():
        rows.append(
            int(np.where(quota.marked if len(rows) < quota.least else True, room, -2).argmax())
        )
        room = np.minimum(
            room if rows[1:] else clear, objective.between.costs(free[rows[-1:]], free)[0]
        )
        room[rows] = -1
    run.submit(free[rows[:size]] for size in _wanted_sizes(problem) if size <= len(rows))
    members = run.elite.members
    best = np.searchsorted(free, unpack(members.plans[members.costs[:, index].argmin()]))
    for plan in (np.array(rows[: _wanted_sizes(problem)[0]]), best):
        if len(plan) >= max(problem.min_new, 1):
            run.submit([free[_pushed_apart(run, objective, plan, clear)]])


def _pushed_apart(run: Run, objective: Spacing, rows: np.ndarray, clear: np.ndarray) -> np.ndarray:
    free, quota = run.problem.free, Quota.of(run.problem)
    apart = objective.between.costs(free[rows], free).astype(np.float32)
    for turn in range(TUNING.patience * len(rows)):
        if run.stop():
            break
        slot = turn % len(rows)
        apart[slot] = np.minimum(clear, 1e15)
        room = apart.min(axis=0)
        room[np.delete(rows, slot)] = -1
        if quota.needed(rows)[slot]:
            room[~quota.marked] = -1
        rows[slot] = room.argmax()
        apart[slot] = objective.between.costs(free[rows[[slot]]], free)[0]
    return rows
