"""Least costs between many sources and many targets of a graph.

A source is searched upward and through the core of a hierarchy by Dijkstra's method. The costs are
then swept down to the targets, for many sources at once, as in RPHAST (Delling, Goldberg and
Werneck 2011).
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from ...stop import Progress, silent
from .contraction import Hierarchy, contract
from .links import Links, chained, least_of_each, spread

#: The most numbers in one block of searches, which bounds both memory and the wait to cancel.
_BLOCK = 1_000_000

#: Contracting costs about as much as this many plain searches.
_WORTH_CONTRACTING = 40


class Terminals(NamedTuple):
    """Sources or targets. They are no vertices: each has links to some, sorted by `tail`."""

    links: Links
    number: int

    def taken(self, chosen: np.ndarray) -> Terminals:
        owner, rows = self.rows_of(chosen)
        return Terminals(Links(owner, self.links.head[rows], self.links.cost[rows]), len(chosen))

    def rows_of(self, chosen: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each link of the chosen terminals: its terminal among them, and its row."""
        first = np.searchsorted(self.links.tail, chosen)
        owner, copy = spread(np.searchsorted(self.links.tail, chosen, "right") - first)
        return owner, first[owner] + copy


@dataclass(frozen=True, eq=False)
class Tree:
    """The shortest paths from one source. Each array is (vertices,)."""

    cost: np.ndarray
    #: Negative where a path begins, and where none leads.
    before: np.ndarray

    def arrivals(self, targets: Terminals) -> tuple[np.ndarray, np.ndarray]:
        """(targets,) each: the least cost, and the row of the link that gives it, or -1."""
        links = targets.links
        total = self.cost[links.head] + links.cost
        best = least_of_each(links.tail, total)
        best = best[np.isfinite(total[best])]
        costs = np.full(targets.number, np.inf)
        rows = np.full(targets.number, -1)
        costs[links.tail[best]] = total[best]
        rows[links.tail[best]] = best
        return costs, rows

    def path(self, vertex: int) -> list[int]:
        """The vertices from the source to one that is reached."""
        vertices = []
        while vertex >= 0:
            vertices.append(vertex)
            vertex = self.before.item(vertex)
        return vertices[::-1]

    def sums(self, steps: np.ndarray) -> np.ndarray:
        """Along each path, the sum of `steps` (vertices, n), which reaching each vertex adds."""
        beyond = len(self.before)
        above = np.append(np.where(self.before >= 0, self.before, beyond), beyond)
        total = np.vstack([steps, np.zeros(steps.shape[1])])
        while (above != beyond).any():  # each turn doubles how far up the tree a sum reaches
            total = total + total[above]
            above = above[above]
        return total[:-1]


class Graph:
    """Its costs are whole numbers above 0. One that is too dense is not `contractible`."""

    def __init__(self, matrix: csr_matrix, contractible: bool = True) -> None:
        self.matrix = matrix
        self.size: int = matrix.shape[0]
        self._hierarchy = Hierarchy(matrix, np.arange(self.size))
        self._may_contract = contractible
        self._searches = 0

    def costs(
        self,
        sources: Terminals,
        targets: Terminals,
        limit: float = np.inf,
        progress: Progress = silent,
    ) -> np.ndarray:
        """(sources, targets). Those above `limit` may be infinite."""
        self._searches += min(sources.number, targets.number)
        if self._may_contract and self._searches >= _WORTH_CONTRACTING:
            self._hierarchy = contract(self.matrix, progress)
            self._may_contract = False
        result = np.empty((sources.number, targets.number))
        if targets.number < sources.number:  # searching back from the targets is less work
            _fill(result.T, self._hierarchy.reversed, targets, sources, limit, progress)
        else:
            _fill(result, self._hierarchy, sources, targets, limit, progress)
        return result

    def tree(self, source: Terminals) -> Tree:
        links = source.links.taken(source.links.cheapest())
        graph = _extended(self.matrix, links._replace(cost=links.cost + 1), 1)
        cost, before = dijkstra(graph, indices=self.size, return_predecessors=True)
        return Tree(cost[:-1] - 1, np.where(before == self.size, -1, before)[:-1])


def _fill(
    result: np.ndarray,
    hierarchy: Hierarchy,
    sources: Terminals,
    targets: Terminals,
    limit: float,
    progress: Progress,
) -> None:
    in_core = hierarchy.core.shape[0]
    above_sources, upward = _cone(hierarchy.upward, sources, len(hierarchy.row))
    above_targets, downward = _cone(hierarchy.downward, targets, len(hierarchy.row))
    added = (above_sources | above_targets) & (hierarchy.row < 0)
    row = np.where(added, in_core + added.cumsum() - 1, hierarchy.row)
    size = in_core + added.sum()

    # Each source becomes a vertex. Its links cost 1 more, since scipy may take 0 for no link.
    rising = chained(upward)
    own = sources.links
    extra = chained(
        [
            Links(row[rising.tail] - in_core, row[rising.head], rising.cost),
            Links(size - in_core + own.tail, row[own.head], own.cost + 1),
        ]
    )
    graph = _extended(
        hierarchy.core, extra.taken(extra.cheapest()), size - in_core + sources.number
    )
    descent = [
        layer
        for links in reversed(downward)
        for layer in _layers(Links(row[links.tail], row[links.head], links.cost))
    ]
    arrival = _layers(Links(targets.links.tail, row[targets.links.head], targets.links.cost - 1))

    step = max(1, _BLOCK // max(graph.shape[0], targets.number))
    for start in range(0, sources.number, step):
        progress(start / sources.number)
        block = np.arange(start, min(start + step, sources.number))
        reached = dijkstra(graph, indices=size + block, limit=limit + 1)
        reached = np.ascontiguousarray(reached.T)
        _relax(reached, reached, descent)
        found = np.full((targets.number, len(block)), np.inf)
        _relax(found, reached, arrival)
        result[start : start + step] = found.T


def _cone(
    rounds: Sequence[Links], terminals: Terminals, size: int
) -> tuple[np.ndarray, list[Links]]:
    """Which vertices lie above some terminals, and the links of each round that lead to them."""
    inside = np.zeros(size, bool)
    inside[terminals.links.head] = True
    used = []
    for links in rounds:
        used.append(links.taken(inside[links.tail]))
        inside[used[-1].head] = True
    return inside, used


def _extended(graph: csr_matrix, links: Links, rows: int) -> csr_matrix:
    """With more vertices, whose links have tails that count from 0."""
    size = graph.shape[0] + rows
    added = links.as_matrix(rows, size)
    data = np.append(graph.data, added.data)
    heads = np.append(graph.indices, added.indices)
    starts = np.append(graph.indptr, graph.nnz + added.indptr[1:])
    return csr_matrix((data, heads, starts), (size, size))


def _layers(links: Links) -> list[Links]:
    """The links in sets within which no tail is repeated."""
    links = links.taken(np.argsort(links.tail, kind="stable"))
    rank = np.arange(len(links.tail)) - np.searchsorted(links.tail, links.tail)
    return [links.taken(rank == each) for each in range(rank.max(initial=-1) + 1)]


def _relax(costs: np.ndarray, known: np.ndarray, layers: Sequence[Links]) -> None:
    """Lower the row of `costs` at each link's tail to that of `known` at its head plus it."""
    for links in layers:
        through = known[links.head]
        through += links.cost[:, None]
        costs[links.tail] = np.minimum(through, costs[links.tail], out=through)
