"""The exact front of two objectives that are sums over centers, by dynamic programming."""

from __future__ import annotations

import heapq

import numpy as np

from ...objectives import Additive
from ...pareto import nondominated
from ...plans import PAD
from ...problem import Problem
from ..run import Run

#: Past this many partial plans in hand, or made in all, close ones are merged and nothing is
#: proved.
_MOST_STATES, _MOST_NODES = 1_500_000, 40_000_000


def applies(problem: Problem) -> bool:
    """Whether the trade-off is between two sums in which travel plays no part."""
    plain = [isinstance(o, Additive) and o.rate is None and o.flat is None for o in problem.primary]
    return plain == [True, True] and not problem.constrained and problem.max_new < 1000


def sweep(run: Run) -> bool:
    """Offer the front to the elite, and return whether it is exact.

    Candidates are taken in turn. For each number of centers, only the partial plans that no other
    of that size dominates are kept. A partial plan is a node: its last candidate, and a parent.
    """
    problem = run.problem
    terms = np.column_stack([_per_center(each, problem) for each in problem.primary])
    items = _contenders(terms, problem.max_new)
    # Whole numbers below 2^52, with the size above them: one sort orders every size at once.
    shifted = terms[items] - terms[items].min(axis=0)
    unit = 2.0 ** np.ceil(
        np.log2(np.maximum(shifted.max(axis=0), 1e-200) * problem.max_new / 2**51)
    )
    steps = np.round(shifted / unit).astype(np.int64) + [1 << 52, -1 << 52]
    first, second, node = np.zeros(1, np.int64), np.zeros(1, np.int64), np.zeros(1, np.int32)
    parents, lasts, made, exact = [node], [np.full(1, PAD, np.int32)], 1, True
    for turn, (item, step) in enumerate(zip(items.tolist(), steps)):
        if turn >= problem.max_new and run.stop():
            exact = False
            break
        run.progress(turn / len(items))
        old, room = len(first), np.searchsorted(first, problem.max_new << 52)
        first = np.concatenate([first, first[:room] + step[0]])
        second = np.concatenate([second, second[:room] + step[1]])
        order = np.argsort(first, kind="stable")
        ordered = second[order]
        order = order[np.append(True, ordered[1:] < np.minimum.accumulate(ordered)[:-1])]
        if len(order) > (_MOST_STATES if made < _MOST_NODES else _MOST_STATES // 50):
            size = first[order] >> 52
            ends = np.diff(size, prepend=-1).astype(bool) | np.diff(size, append=-1).astype(bool)
            order, exact = order[ends | (np.arange(len(order)) % 2 == 0)], False
        fresh = order >= old
        first, second, node = first[order], second[order], node[order - old * fresh]
        parents.append(node[fresh])
        lasts.append(np.full(len(parents[-1]), problem.free[item], np.int32))
        node[fresh] = np.arange(made, made := made + len(parents[-1]))
    size = first >> 52
    totals = np.column_stack([first - (size << 52), second + (size << 52)]) * unit
    totals += size[:, None] * terms[items].min(axis=0)
    for column, each in enumerate(problem.primary):
        if isinstance(each, Additive) and each.per_count is not None:
            totals[:, column] += each.sign * each.per_count(size + len(problem.fixed))
    large_enough = np.flatnonzero(size >= problem.min_new)
    best = node[large_enough[nondominated(totals[large_enough])]]
    plans = _traced(best, np.concatenate(parents), np.concatenate(lasts), problem.max_new)
    scored = run.score(plans)
    run.elite.offer(scored)
    return exact and len(scored) == len(plans)


def _per_center(objective: object, problem: Problem) -> np.ndarray:
    if not isinstance(objective, Additive) or objective.per_center is None:
        return np.zeros(len(problem.free))
    return objective.sign * objective.per_center[problem.free]


def _contenders(terms: np.ndarray, most: int) -> np.ndarray:
    """The rows that fewer than `most` others are as good as; no plan needs any other.

    The best for their price come first, so that later ones displace few partial plans.
    """
    best: list[float] = []
    kept = []
    for row in np.lexsort(terms.T[::-1]).tolist():
        if len(best) < most or -terms[row, 1] > best[0]:
            (heapq.heappush if len(best) < most else heapq.heapreplace)(best, -terms[row, 1])
            kept.append(row)
    rows = np.array(kept)
    spans = np.maximum(np.ptp(terms[rows], axis=0), 1e-200)
    return rows[np.argsort((terms[rows] / spans).sum(axis=1), kind="stable")]


def _traced(nodes: np.ndarray, parents: np.ndarray, lasts: np.ndarray, width: int) -> np.ndarray:
    plans = np.empty((len(nodes), width), dtype=int)
    for slot in range(width):
        plans[:, slot], nodes = lasts[nodes], parents[nodes]
    return np.sort(plans, axis=1)
