"""Travel computed from coordinates alone."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from scipy.spatial.distance import cdist

from ..errors import InputError
from ..messages import tr
from .base import Travel

EARTH_RADIUS_KM = 6371.0088


@dataclass(eq=False)
class Direct(Travel):
    """Distances between points (n, 2) in a plane, or (n, 3) from the Earth's center."""

    candidates: np.ndarray
    demand: np.ndarray
    metric: str
    unit: float
    shape: tuple[int, int] = field(init=False)

    def __post_init__(self) -> None:
        for points in (self.candidates, self.demand):
            if points.ndim != 2 or not np.isfinite(points).all():
                raise InputError(tr("Coordinates must be finite, with one row for each point."))
        self.shape = len(self.candidates), len(self.demand)
        self.points = self.candidates, self.demand

    def costs(self, centers: np.ndarray, places: np.ndarray | None = None) -> np.ndarray:
        demand = self.demand if places is None else self.demand[places]
        result = cdist(self.candidates[centers], demand, self.metric)
        result /= self.unit
        return result


class GreatCircle(Direct):
    """Kilometers over the Earth's surface, for extents that no plane fits."""

    def costs(self, centers: np.ndarray, places: np.ndarray | None = None) -> np.ndarray:
        diameter = 2 * EARTH_RADIUS_KM / self.unit
        return diameter * np.arcsin(np.minimum(super().costs(centers, places) / diameter, 1))


def straight_line(candidates: np.ndarray, demand: np.ndarray, unit: float = 1.0) -> Travel:
    """Euclidean travel between points in a plane.

    Parameters
    ----------
    candidates : array (candidates, 2)
    demand : array (places, 2)
    unit : float
        How many units of the coordinates make one of travel: 1000 for meters to kilometers.

    Returns
    -------
    Travel
        It computes costs as they are needed, so it suits problems too large for a matrix.

    Raises
    ------
    InputError
        If a coordinate is not finite, or the points are not in rows.

    Examples
    --------
    >>> from paretositing import core
    >>> core.straight_line([[0, 0]], [[3000, 4000]], unit=1000).costs([0]).tolist()
    [[5.0]]
    """
    return Direct(np.asarray(candidates, float), np.asarray(demand, float), "euclidean", unit)


def manhattan(candidates: np.ndarray, demand: np.ndarray, unit: float = 1.0) -> Travel:
    """Travel along the two axes between points in a plane.

    Parameters
    ----------
    candidates : array (candidates, 2)
    demand : array (places, 2)
    unit : float
        How many units of the coordinates make one of travel: 1000 for meters to kilometers.

    Returns
    -------
    Travel
        It computes costs as they are needed, so it suits problems too large for a matrix.

    Raises
    ------
    InputError
        If a coordinate is not finite, or the points are not in rows.

    Examples
    --------
    >>> from paretositing import core
    >>> core.manhattan([[0, 0]], [[3000, 4000]], unit=1000).costs([0]).tolist()
    [[7.0]]
    """
    return Direct(np.asarray(candidates, float), np.asarray(demand, float), "cityblock", unit)
