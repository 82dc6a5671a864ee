"""Roads as lines that know where they meet. Lengths are meters, in the ground's plane."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

BOTH = 0
FORWARD = 1
BACKWARD = -1
#: A way that this traveler may not use. It still shows what is joined to what.
CLOSED = 2

GROUND = 0
#: The level of a ferry, which meets nothing on its way.
AFLOAT = 99

#: Whether a place may join a segment: never, if it has nothing better in reach, if it is much
#: nearer than any other, or freely.
NO_LANDING = 0
STRAY = 1
ISLET = 2
LANDING = 3

#: Vertices that agree to this many decimals of a meter are one node.
_DECIMALS = 3
COINCIDE = 10.0**-_DECIMALS

_PER_VERTEX = "points", "line", "node", "along", "landing"
_PER_LINE = "direction", "speed", "level", "feature"


class Ways(NamedTuple):
    """What is known of each feature of a layer."""

    direction: np.ndarray
    speed: np.ndarray  # km/h
    level: np.ndarray
    #: Whether a place may join it, as it may not join a tunnel or a motorway.
    has_stops: np.ndarray


@dataclass(frozen=True, eq=False)
class Network:
    """The vertices of all lines, end to end. A segment is known by its first vertex."""

    points: np.ndarray  # (vertices, 2)
    line: np.ndarray  # (vertices,)
    node: np.ndarray  # (vertices,): equal where lines meet
    along: np.ndarray  # (vertices,): rises by each segment's length
    landing: np.ndarray  # (vertices,): of the segment that begins there
    direction: np.ndarray  # (lines,)
    speed: np.ndarray  # (lines,) km/h
    level: np.ndarray  # (lines,): above 0 on a bridge, below it in a tunnel
    feature: np.ndarray  # (lines,): the row of the layer that it comes from

    def arrays(self) -> dict[str, np.ndarray]:
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @classmethod
    def of_arrays(cls, arrays: Mapping[str, np.ndarray]) -> Network:
        """From flat arrays of real numbers."""
        whole = ("line", "node", "landing", "direction", "level", "feature")
        return cls(
            points=arrays["points"].reshape(-1, 2),
            along=arrays["along"],
            speed=arrays["speed"],
            **{name: arrays[name].astype(int) for name in whole},
        )

    @cached_property
    def segments(self) -> np.ndarray:
        return np.flatnonzero(self.line[1:] == self.line[:-1])

    @cached_property
    def lengths(self) -> np.ndarray:
        """(segments,)"""
        return np.diff(self.along)[self.segments]

    @cached_property
    def breaks(self) -> np.ndarray:
        """The first vertex of every line but the first."""
        return np.flatnonzero(np.diff(self.line)) + 1

    @cached_property
    def ends(self) -> np.ndarray:
        """The first and the last vertex of every line."""
        first, last = (np.diff(self.line, **{side: -1}) for side in ("prepend", "append"))
        return np.flatnonzero((first != 0) | (last != 0))

    @cached_property
    def degree(self) -> np.ndarray:
        """(nodes,): how many segments meet at each."""
        meeting = self.node[np.append(self.segments, self.segments + 1)]
        return np.bincount(meeting, minlength=self.node.max() + 1)

    @cached_property
    def is_open(self) -> np.ndarray:
        """(vertices,)"""
        return self.direction[self.line] != CLOSED

    def points_at(self, segments: np.ndarray, shares: np.ndarray) -> np.ndarray:
        start = self.points[segments]
        return start + shares[:, None] * (self.points[segments + 1] - start)

    def pieces(self, among: np.ndarray | None = None, both_ways: bool = False) -> np.ndarray:
        """(nodes,): the connected piece of each, by the segments `among` or else by all.

        If `both_ways`, each node of a piece reaches every other, one-way streets heeded.
        """
        segments = self.segments if among is None else among
        start = self.node[segments]
        end = self.node[segments + 1]
        if not both_ways:
            return groups(start, end, self.node.max() + 1)
        way = self.direction[self.line[segments]]
        tails = np.append(start[way != BACKWARD], end[way != FORWARD])
        heads = np.append(end[way != BACKWARD], start[way != FORWARD])
        return groups(tails, heads, self.node.max() + 1, "strong")

    def connected_share(self) -> float:
        """Of the length, in the largest piece."""
        length = np.bincount(self.pieces()[self.node[self.segments]], self.lengths)
        return float(length.max() / length.sum())

    def split(self, segments: np.ndarray, shares: np.ndarray) -> tuple[Network, np.ndarray]:
        """The network with a vertex a share of the way along each segment, and those vertices."""
        length = np.diff(self.along)[segments]
        offset = (shares * length).round(_DECIMALS + 1)
        at_end = offset >= length - COINCIDE
        inner = ~at_end & (offset > COINCIDE)
        cuts, first, same = np.unique(
            segments[inner] + 1j * offset[inner], return_index=True, return_inverse=True
        )
        before = cuts.real.astype(int)
        added = {
            "points": self.points_at(before, shares[inner][first]),
            "line": self.line[before],
            "node": self.node.max() + 1 + np.arange(len(cuts)),
            "along": self.along[before] + cuts.imag,
            "landing": self.landing[before],
        }
        vertices = segments + at_end
        vertices += np.searchsorted(before, vertices)
        vertices[inner] = (before + 1 + np.arange(len(cuts)))[same]
        grown = {k: np.insert(getattr(self, k), before + 1, v, axis=0) for k, v in added.items()}
        return replace(self, **grown), vertices

    def cut_at(self, vertices: np.ndarray) -> Network:
        """The network with its lines cut in two at some inner vertices."""
        if not len(vertices):
            return self
        rows = np.sort(np.append(np.arange(len(self.line)), vertices))
        is_first = np.append(True, (np.diff(rows) == 0) | (np.diff(self.line[rows]) != 0))
        return self._of_vertices(rows, is_first)

    def position_of(self, vertices: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each vertex as a segment and a share of the way along it."""
        is_last = np.append(self.line[1:] != self.line[:-1], True)[vertices]
        return vertices - is_last, 1.0 * is_last

    def merged(self, first: np.ndarray, second: np.ndarray) -> Network:
        """The network with each pair of vertices made one node, at one point."""
        group = groups(self.node[first], self.node[second], self.node.max() + 1)[self.node]
        leader = np.unique(group, return_index=True)[1]
        leader = leader[np.searchsorted(group[leader], group)]
        is_merged = np.isin(group, group[first])[:, None]
        points = np.where(is_merged, self.points[leader], self.points)
        return replace(self, node=self.node[leader], points=points)

    def linked(self, starts: np.ndarray, ends: np.ndarray) -> Network:
        """The network with a two-way line between each pair of vertices."""
        pairs = np.column_stack([starts, ends]).ravel()
        like = self.line[starts]
        steps = np.linalg.norm(np.diff(self.points[pairs], axis=0, prepend=0), axis=1)
        steps[::2] = 0
        added = {
            "points": self.points[pairs],
            "line": len(self.speed) + np.arange(len(pairs)) // 2,
            "node": self.node[pairs],
            "along": self.along[-1] + steps.cumsum(),
            "landing": self.landing[starts].repeat(2),
            **{name: getattr(self, name)[like] for name in _PER_LINE},
            "direction": np.full(len(like), BOTH),
        }
        return Network(**{k: np.concatenate([getattr(self, k), v]) for k, v in added.items()})

    def keeping(self, segments: np.ndarray) -> Network:
        """Only these segments, in rising order. Nodes keep their numbers."""
        is_last = np.diff(segments, append=-1) != 1
        vertices = np.insert(segments, np.flatnonzero(is_last) + 1, segments[is_last] + 1)
        is_first = np.append(True, np.isin(vertices[:-1], segments, invert=True))
        return self._of_vertices(vertices, is_first)

    def _of_vertices(self, vertices: np.ndarray, is_first: np.ndarray) -> Network:
        kept = {name: getattr(self, name)[vertices] for name in _PER_VERTEX}
        kept.update({name: getattr(self, name)[kept["line"][is_first]] for name in _PER_LINE})
        return Network(**{**kept, "line": is_first.cumsum() - 1})


def groups(tails: np.ndarray, heads: np.ndarray, size: int, kind: str = "weak") -> np.ndarray:
    """(size,): the connected component of each vertex of a graph."""
    links = coo_matrix((np.ones(len(tails), bool), (tails, heads)), (size, size))
    return connected_components(links, connection=kind)[1]


def network_of(
    points: np.ndarray,
    line: np.ndarray,
    feature: np.ndarray,
    ways: Ways,
    true_points: np.ndarray | None = None,
) -> Network:
    """Lines meet where they share a vertex.

    Lengths are measured between `true_points`, where the plane is too distorted for that.
    """
    x, y = points.round(_DECIMALS).T
    order = np.lexsort((y, x))
    node = np.empty(len(points), int)
    node[order] = np.append(0, (np.diff(x[order]) != 0) | (np.diff(y[order]) != 0)).cumsum()
    same_line = np.diff(line, prepend=-1) == 0
    keep = ~same_line | (np.diff(node, prepend=-1) != 0)
    keep &= (np.bincount(line[keep], minlength=len(feature)) > 1)[line]
    measured = (points if true_points is None else true_points)[keep]
    steps = np.linalg.norm(np.diff(measured, axis=0, prepend=0), axis=1) * same_line[keep]
    return Network(
        points=points[keep],
        line=line[keep],
        node=node[keep],
        along=steps.cumsum(),
        landing=np.where(ways.has_stops[feature], LANDING, NO_LANDING)[line[keep]],
        direction=ways.direction[feature],
        speed=ways.speed[feature],
        level=ways.level[feature],
        feature=feature,
    )
