"""A contraction hierarchy, cut short where its core becomes dense.

Vertices of low degree are taken out, a round at a time, and shortcuts keep the costs between the
others (Geisberger, Sanders, Schultes and Delling 2008). There is no witness search, as in
customizable hierarchies, so that a whole round is a few operations on arrays.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_matrix

from ...stop import Progress
from .links import Links, chained, matches


@dataclass(frozen=True)
class Tuning:
    #: A vertex stays in the core if taking it out would try more shortcuts than this.
    most_shortcuts: int = 1000
    #: Contraction ends with a round that takes out less than this share of what is left.
    least_gain: float = 0.02
    #: How often a round looks for more vertices that are no neighbors of those it has.
    passes: int = 2
    #: A core this small is searched as fast as it is contracted.
    small_core: int = 64


TUNING = Tuning()


@dataclass(frozen=True, eq=False)
class Hierarchy:
    core: csr_matrix
    #: (vertices,): the row of each in `core`, or -1 if it was taken out.
    row: np.ndarray
    #: For each round, the links that left its vertices, and those that entered them, reversed.
    upward: Sequence[Links] = ()
    downward: Sequence[Links] = ()

    @cached_property
    def reversed(self) -> Hierarchy:
        return Hierarchy(self.core.T.tocsr(), self.row, self.downward, self.upward)


def contract(graph: csr_matrix, progress: Progress) -> Hierarchy:
    size = graph.shape[0]
    tails = np.repeat(np.arange(size), np.diff(graph.indptr))
    links = Links(tails, graph.indices.astype(int), graph.data)
    links = links.taken(links.tail != links.head)
    left = np.ones(size, bool)
    tie_break = np.random.default_rng(0).permutation(size) / size
    upward = []
    downward = []
    while left.sum() > TUNING.small_core:
        progress(0)
        chosen = _independent(links, left, tie_break)
        if chosen.sum() < TUNING.least_gain * left.sum():
            break
        leaves = chosen[links.tail]
        enters = chosen[links.head]
        upward.append(links.taken(leaves))
        downward.append(links.taken(enters).reversed())
        links = chained([links.taken(~(leaves | enters)), _shortcuts(downward[-1], upward[-1])])
        links = links.taken(links.cheapest())
        left &= ~chosen
    row = np.where(left, left.cumsum() - 1, -1)
    core = Links(row[links.tail], row[links.head], links.cost)
    return Hierarchy(core.as_matrix(left.sum(), left.sum()), row, upward, downward)


def _independent(links: Links, left: np.ndarray, tie_break: np.ndarray) -> np.ndarray:
    """(vertices,): some of low degree, of which no two are neighbors."""
    shortcuts = np.bincount(links.tail, minlength=len(left))
    shortcuts *= np.bincount(links.head, minlength=len(left))
    priority = shortcuts + tie_break
    free = left & (shortcuts <= TUNING.most_shortcuts)
    chosen = np.zeros(len(left), bool)
    tail = links.tail
    head = links.head
    for _ in range(TUNING.passes):
        contested = free[tail] & free[head]
        tail = tail[contested]
        head = head[contested]
        wins = free.copy()
        wins[np.where(priority[tail] > priority[head], tail, head)] = False
        chosen |= wins
        free &= ~wins
        free[head[wins[tail]]] = False
        free[tail[wins[head]]] = False
    return chosen


def _shortcuts(entering: Links, leaving: Links) -> Links:
    """Both have the vertex that is taken out as their tail."""
    first, second = matches(entering.tail, leaving.tail)
    links = Links(
        entering.head[first], leaving.head[second], entering.cost[first] + leaving.cost[second]
    )
    return links.taken(links.tail != links.head)
