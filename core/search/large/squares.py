"""Points gathered into squares of any fineness, and how short a trip between squares can be."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...travel.direct import Direct

#: The bits of each coordinate that tell squares apart.
_BITS = 20

#: Added to each radius for rounding, as a share of the largest coordinate.
_MARGIN = 1e-12


class Curve:
    """Points along a Z-order curve, on which every square is one stretch."""

    def __init__(self, points: np.ndarray) -> None:
        side = np.ptp(points, axis=0).max() or 1
        whole = ((points - points.min(axis=0)) / side * (2**_BITS - 1)).astype(np.int64)
        codes = np.zeros(len(points), np.int64)
        for axis in whole.T:
            codes = 2 * codes + _spaced_out(axis, points.shape[1])
        #: (points,): their positions as they were given.
        self.order = np.argsort(codes, kind="stable")
        self.points = points[self.order]
        # Neighbors whose codes differ in a higher bit are parted by a larger square's edge.
        codes = codes[self.order]
        self._edges = 1 + np.argsort(-(codes[1:] ^ codes[:-1]), kind="stable")

    def __len__(self) -> int:
        return len(self.order)

    def starts(self, count: int) -> np.ndarray:
        """Where each of at most `count` squares begins. More squares only split these."""
        return np.append(0, np.sort(self._edges[: count - 1]))


def _spaced_out(values: np.ndarray, stride: int) -> np.ndarray:
    """Each bit n moved to bit n × `stride`."""
    half = _BITS // 2
    bits = np.arange(half)
    table = ((np.arange(2**half)[:, None] >> bits & 1) << bits * stride).sum(axis=1)
    return table[values >> half] << half * stride | table[values % 2**half]


@dataclass(frozen=True, eq=False)
class Discs:
    """Each holds some points, no farther from its middle than its radius, which is in travel."""

    middles: np.ndarray
    radii: np.ndarray

    @classmethod
    def around(cls, curve: Curve, starts: np.ndarray, travel: Direct) -> Discs:
        points = curve.points
        middles = (np.minimum.reduceat(points, starts) + np.maximum.reduceat(points, starts)) / 2
        offsets = points - np.repeat(middles, np.diff(starts, append=len(points)), axis=0)
        apart = np.linalg.norm(offsets, 1 if travel.metric == "cityblock" else 2, axis=1)
        radii = np.maximum.reduceat(apart, starts) + _MARGIN * np.abs(points).max()
        return cls(middles, radii / travel.unit)

    def __getitem__(self, some: np.ndarray) -> Discs:
        return Discs(self.middles[some], self.radii[some])

    def least_travel(self, others: Discs, travel: Direct) -> np.ndarray:
        """(discs, others), by the triangle inequality. On a sphere a chord is less than its arc."""
        between = Direct(self.middles, others.middles, travel.metric, travel.unit)
        costs = between.costs(np.arange(len(self.radii)))
        costs -= self.radii[:, None]
        costs -= others.radii
        return np.maximum(costs, 0, out=costs)
