"""Roads as lines that know where they meet. Lengths are meters, in the ground's plane."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

BOTH = 0
FORWARD = 1
BACKWARD = -1

#: Vertices that agree to this many decimals of a meter are one node.
_DECIMALS = 3


@dataclass(frozen=True, eq=False)
class Network:
    """The vertices of all lines, end to end. A segment is known by its first vertex."""

    points: np.ndarray  # (vertices, 2)
    line: np.ndarray  # (vertices,)
    node: np.ndarray  # (vertices,): equal where lines meet
    along: np.ndarray  # (vertices,): rises by each segment's length
    direction: np.ndarray  # (lines,)
    speed: np.ndarray  # (lines,) km/h
    feature: np.ndarray  # (lines,): the row of the layer that it comes from

    @cached_property
    def segments(self) -> np.ndarray:
        return np.flatnonzero(self.line[1:] == self.line[:-1])

    @cached_property
    def lengths(self) -> np.ndarray:
        """(segments,)"""
        return np.diff(self.along)[self.segments]

    @cached_property
    def ends(self) -> np.ndarray:
        """The first and the last vertex of every line."""
        first, last = (np.diff(self.line, **{side: -1}) for side in ("prepend", "append"))
        return np.flatnonzero((first != 0) | (last != 0))

    def pieces(self, both_ways: bool = False) -> np.ndarray:
        """(nodes,): the connected piece of each; if `both_ways`, with one-way streets heeded."""
        a, b = self.node[self.segments], self.node[self.segments + 1]
        way = self.direction[self.line[self.segments]]
        start = np.concatenate([a[way != BACKWARD], b[way != FORWARD]])
        end = np.concatenate([b[way != BACKWARD], a[way != FORWARD]])
        links = coo_matrix((np.ones(len(start), bool), (start, end)), (self.node.max() + 1,) * 2)
        return connected_components(links, connection="strong" if both_ways else "weak")[1]

    def largest(self, pieces: np.ndarray) -> np.ndarray:
        """(segments,): whether each lies in the piece that has the most road."""
        a, b = pieces[self.node[self.segments]], pieces[self.node[self.segments + 1]]
        return (a == b) & (a == np.bincount(a, self.lengths * (a == b)).argmax())

    def connected_share(self) -> float:
        return float(self.lengths[self.largest(self.pieces())].sum() / self.lengths.sum())

    def split(self, segments: np.ndarray, shares: np.ndarray) -> tuple[Network, np.ndarray]:
        """The network with a vertex a share of the way along each segment, and those vertices."""
        length = np.diff(self.along)[segments]
        offset = (shares * length).round(_DECIMALS + 1)
        at_end = offset >= length - 10.0**-_DECIMALS
        inner = ~at_end & (offset > 10.0**-_DECIMALS)
        cuts, first, same = np.unique(
            segments[inner] + 1j * offset[inner], return_index=True, return_inverse=True
        )
        before = cuts.real.astype(int)
        share = shares[inner][first]
        step = self.points[before + 1] - self.points[before]
        added = {
            "points": self.points[before] + share[:, None] * step,
            "line": self.line[before],
            "node": self.node.max() + 1 + np.arange(len(cuts)),
            "along": self.along[before] + cuts.imag,
        }
        vertices = segments + at_end
        vertices += np.searchsorted(before, vertices)
        vertices[inner] = (before + 1 + np.arange(len(cuts)))[same]
        grown = {k: np.insert(getattr(self, k), before + 1, v, axis=0) for k, v in added.items()}
        return replace(self, **grown), vertices

    def linked(self, starts: np.ndarray, ends: np.ndarray) -> Network:
        """The network with a two-way line between each pair of vertices."""
        pairs = np.column_stack([starts, ends]).ravel()
        like = self.line[starts]
        steps = np.linalg.norm(np.diff(self.points[pairs], axis=0, prepend=0), axis=1)
        steps[::2] = 0
        return Network(
            np.vstack([self.points, self.points[pairs]]),
            np.concatenate([self.line, len(self.speed) + np.arange(len(pairs)) // 2]),
            np.concatenate([self.node, self.node[pairs]]),
            np.concatenate([self.along, self.along[-1] + steps.cumsum()]),
            np.concatenate([self.direction, np.full(len(like), BOTH)]),
            np.concatenate([self.speed, self.speed[like]]),
            np.concatenate([self.feature, self.feature[like]]),
        )


def network_of(
    points: np.ndarray,
    line: np.ndarray,
    direction: np.ndarray,
    speed: np.ndarray,
    feature: np.ndarray,
    true_points: np.ndarray | None = None,
) -> Network:
    """Lines meet where they share a vertex, and so not where a bridge crosses a road.

    Lengths are measured between `true_points`, where the plane is too distorted for that.
    """
    node = np.unique(points.round(_DECIMALS) @ [1, 1j], return_inverse=True)[1]
    same_line = np.diff(line, prepend=-1) == 0
    keep = ~same_line | (np.diff(node, prepend=-1) != 0)
    measured = (points if true_points is None else true_points)[keep]
    steps = np.linalg.norm(np.diff(measured, axis=0, prepend=0), axis=1) * same_line[keep]
    return Network(points[keep], line[keep], node[keep], steps.cumsum(), direction, speed, feature)
