"""The open nodes of a branch and bound, as arrays."""

from __future__ import annotations

from dataclasses import dataclass, fields

import numpy as np

#: What a node has decided about a row.
FREE, OPEN, CLOSED = 0, 1, 2


@dataclass(eq=False)
class Nodes:
    """Each is the plans within one box that agree with its `state` and its range of sizes."""

    box: np.ndarray  # (nodes,)
    state: np.ndarray  # (nodes, rows)
    fewest: np.ndarray  # (nodes,)
    most: np.ndarray  # (nodes,)
    #: (nodes,): proved of the box's main objective.
    bound: np.ndarray
    depth: np.ndarray  # (nodes,)
    rounds: np.ndarray  # (nodes,): of ascent, its forebears' included
    #: Where the ascent stands.
    multipliers: np.ndarray  # (nodes, blocks, places)
    direction: np.ndarray  # (nodes, blocks, places)
    weights: np.ndarray  # (nodes, sums)
    step_size: np.ndarray  # (nodes,)
    #: (nodes,): by how much the best step fell short of ruling the node out; the steps since.
    shortfall: np.ndarray
    stalled: np.ndarray
    #: (nodes, rows): how often each was open lately.
    open_share: np.ndarray

    def __len__(self) -> int:
        return len(self.box)

    def __getitem__(self, which: np.ndarray) -> Nodes:
        return Nodes(*(each[which] for each in self.arrays))

    @property
    def arrays(self) -> list[np.ndarray]:
        return [getattr(self, each.name) for each in fields(self)]


def joined(parts: list[Nodes]) -> Nodes:
    return Nodes(*map(np.concatenate, zip(*(part.arrays for part in parts))))


class Pool:
    """Nodes in slots that are used again, so that taking some does not move the others."""

    def __init__(self, nodes: Nodes) -> None:
        self.nodes = nodes
        self._used = np.ones(len(nodes), dtype=bool)

    @property
    def slots(self) -> np.ndarray:
        return np.flatnonzero(self._used)

    def take(self, slots: np.ndarray) -> Nodes:
        self._used[slots] = False
        return self.nodes[slots]

    def put(self, nodes: Nodes) -> None:
        while len(spare := np.flatnonzero(~self._used)) < len(nodes):
            more = max(len(nodes), len(self._used) // 2)
            self.nodes = joined([self.nodes, nodes[np.zeros(more, int)]])
            self._used = np.append(self._used, np.zeros(more, dtype=bool))
        slots = spare[: len(nodes)]
        self._used[slots] = True
        for own, given in zip(self.nodes.arrays, nodes.arrays):
            own[slots] = given
