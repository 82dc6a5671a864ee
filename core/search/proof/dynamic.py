"""The exact front of two objectives that are sums over centers, by dynamic programming.

After Nemhauser and Ullmann (1969), "Discrete dynamic programming and capital allocation",
Management Science 15, with a list of non-dominated states for each number of centers.
"""

from __future__ import annotations

import heapq
from dataclasses import dataclass

import numpy as np

from ...objectives import Additive
from ...pareto import nondominated
from ...plans import PAD
from ...problem import Problem
from ..quota import Quota
from ..run import Run
from ..terms import opening_costs


@dataclass(frozen=True)
class DynamicTuning:
    #: Past this many states in hand, every other one is dropped, and nothing is proved.
    most_states: int = 1_500_000
    #: Once this many nodes have been made, the limit on states is the lower one.
    most_nodes: int = 40_000_000
    most_states_late: int = 30_000


TUNING = DynamicTuning()

#: A state's sums are whole numbers of this many bits, with its size in the bits above them.
_BITS = 52
#: The size must fit into what is left of 64 bits.
_MOST_CENTERS = 1000


def applies(problem: Problem) -> bool:
    """Whether the trade-off is between two sums in which travel plays no part."""
    plain = [isinstance(o, Additive) and o.rate is None and o.flat is None for o in problem.primary]
    return plain == [True, True] and not problem.constrained and problem.max_new < _MOST_CENTERS


def solve_exactly(run: Run) -> bool:
    """Offer the front to the elite, and return whether it is exact."""
    problem = run.problem
    terms = np.column_stack([_per_center(each, problem) for each in problem.primary])
    quota = Quota.of(problem)
    closable = np.flatnonzero(problem.is_existing[problem.free])
    others = np.flatnonzero(~problem.is_existing[problem.free])
    items = np.append(closable, others[_contenders(terms[others], problem.max_new)])
    least = terms[items].min(axis=0)
    steps, unit = _as_integers(terms[items] - least, problem.max_new)
    states = _States(problem.max_new)
    for turn, (item, step) in enumerate(zip(items.tolist(), steps)):
        if turn >= len(closable) + problem.max_new and run.stop():
            states.exact = False
            break
        run.progress(turn / len(items))
        states.extend(problem.free[item], step)
        if turn < len(closable):
            states.drop_smaller(quota.least - (len(closable) - 1 - turn))
    size, sums = states.decoded()
    totals = sums * unit + size[:, None] * least
    for column, each in enumerate(problem.primary):
        if isinstance(each, Additive) and each.per_count is not None:
            totals[:, column] += each.sign * each.per_count(size + len(problem.fixed))
    large_enough = np.flatnonzero(size >= problem.min_new)
    plans = states.plans(large_enough[nondominated(totals[large_enough])])
    scored = run.score(plans)
    run.elite.offer(scored)
    return states.exact and len(scored) == len(plans)


def _as_integers(terms: np.ndarray, most: int) -> tuple[np.ndarray, np.ndarray]:
    """What each of the terms (items, 2) adds to a state's two keys; and the keys' units (2,)."""
    largest = np.maximum(terms.max(axis=0), 1e-200) * most
    unit = 2.0 ** np.ceil(np.log2(largest / 2 ** (_BITS - 1)))
    return np.round(terms / unit).astype(np.int64) + [1 << _BITS, -1 << _BITS], unit


class _States:
    """The partial plans that no other of their size dominates.

    The size raises a state's first key and lowers its second, so one sort filters every size at
    once. Each state has a node: its last candidate, and a parent.
    """

    def __init__(self, most_centers: int) -> None:
        self.exact = True
        self._most_centers = most_centers
        self._first, self._second = np.zeros((2, 1), np.int64)
        self._node = np.zeros(1, np.int32)
        self._parents = [self._node]
        self._lasts = [np.full(1, PAD, np.int32)]
        self._nodes_made = 1

    def extend(self, candidate: int, step: np.ndarray) -> None:
        """Let every state that is not full take the candidate, or leave it."""
        old = len(self._first)
        growing = np.searchsorted(self._first, self._most_centers << _BITS)
        first = np.concatenate([self._first, self._first[:growing] + step[0]])
        second = np.concatenate([self._second, self._second[:growing] + step[1]])
        kept = self._survivors(first, second)
        fresh = kept >= old
        self._first, self._second = first[kept], second[kept]
        self._node = self._node[kept - old * fresh]
        parents = self._node[fresh]
        self._parents.append(parents)
        self._lasts.append(np.full(len(parents), candidate, np.int32))
        self._node[fresh] = np.arange(self._nodes_made, self._nodes_made + len(parents))
        self._nodes_made += len(parents)

    def drop_smaller(self, size: int) -> None:
        """Forget the states that have fewer centers."""
        start = np.searchsorted(self._first, size << _BITS)
        self._first = self._first[start:]
        self._second = self._second[start:]
        self._node = self._node[start:]

    def _survivors(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        order = np.argsort(first, kind="stable")
        ordered = second[order]
        order = order[np.append(True, ordered[1:] < np.minimum.accumulate(ordered)[:-1])]
        late = self._nodes_made >= TUNING.most_nodes
        if len(order) <= (TUNING.most_states_late if late else TUNING.most_states):
            return order
        self.exact = False
        size = first[order] >> _BITS
        ends = np.diff(size, prepend=-1).astype(bool) | np.diff(size, append=-1).astype(bool)
        return order[ends | (np.arange(len(order)) % 2 == 0)]

    def decoded(self) -> tuple[np.ndarray, np.ndarray]:
        """The sizes (states,), and the sums (states, 2) in their units."""
        size = self._first >> _BITS
        offset = size << _BITS
        return size, np.column_stack([self._first - offset, self._second + offset])

    def plans(self, states: np.ndarray) -> np.ndarray:
        """(states, most centers): a batch, traced back through the nodes."""
        parents = np.concatenate(self._parents)
        lasts = np.concatenate(self._lasts)
        nodes = self._node[states]
        plans = np.empty((len(nodes), self._most_centers), dtype=int)
        for slot in range(self._most_centers):
            plans[:, slot] = lasts[nodes]
            nodes = parents[nodes]
        return np.sort(plans, axis=1)


def _per_center(objective: object, problem: Problem) -> np.ndarray:
    if not isinstance(objective, Additive):
        return np.zeros(len(problem.free))
    return opening_costs(objective, problem)[0]


def _contenders(terms: np.ndarray, most: int) -> np.ndarray:
    """The rows that fewer than `most` others are as good as; no plan needs any other.

    The best for their price come first, so that later ones displace few partial plans.
    """
    if not len(terms):
        return np.empty(0, int)
    best: list[float] = []
    kept = []
    for row in np.lexsort(terms.T[::-1]).tolist():
        if len(best) < most or -terms[row, 1] > best[0]:
            (heapq.heappush if len(best) < most else heapq.heapreplace)(best, -terms[row, 1])
            kept.append(row)
    rows = np.array(kept)
    spans = np.maximum(np.ptp(terms[rows], axis=0), 1e-200)
    return rows[np.argsort((terms[rows] / spans).sum(axis=1), kind="stable")]
