"""What every kind of travel offers, and the kind that is just a matrix."""

from __future__ import annotations

from abc import ABC, abstractmethod

import numpy as np

from ..errors import InputError
from ..messages import tr


class Travel(ABC):
    """Costs from candidates to demand places. Infinity is unreachable."""

    #: (candidates, demand places)
    shape: tuple[int, int]

    #: Whether every pair is known to be reachable.
    connected = True

    #: The coordinates of the candidates and of the places, where travel has any.
    points: tuple[np.ndarray, np.ndarray] | None = None

    #: For a large problem: the most places to ask for at once.
    block = 4096

    #: For a large problem: the stride through the nearby candidates; longer where rows are slow.
    sampling = 1

    @abstractmethod
    def costs(self, centers: np.ndarray, places: np.ndarray | None = None) -> np.ndarray:
        """A new array (centers, places); of all places by default."""

    def costs_within(self, centers: np.ndarray, places: np.ndarray, limit: float) -> np.ndarray:
        """As `costs`, but any above `limit` may be given as infinite, if that saves work."""
        return self.costs(centers, places)

    def least_costs(self, centers: np.ndarray, group: np.ndarray, places: np.ndarray) -> np.ndarray:
        """(groups, places): from the nearest center of each. `group` (centers,) rises from 0."""
        starts = np.flatnonzero(np.diff(group, prepend=-1))
        return np.minimum.reduceat(self.costs(centers, places), starts)


class CostMatrix(Travel):
    def __init__(self, matrix: np.ndarray) -> None:
        self.matrix = matrix
        self.shape = matrix.shape[0], matrix.shape[1]
        self.connected = bool(matrix.max(initial=0) < np.inf)

    def costs(self, centers: np.ndarray, places: np.ndarray | None = None) -> np.ndarray:
        return self.matrix[centers] if places is None else self.matrix[np.ix_(centers, places)]


def cost_matrix(matrix: np.ndarray) -> Travel:
    """Travel from a table of costs, in any unit.

    Parameters
    ----------
    matrix : array (candidates, places)
        With infinity for unreachable pairs.

    Returns
    -------
    Travel

    Raises
    ------
    InputError
        If it does not have two dimensions, or has a negative or NaN value.

    Examples
    --------
    >>> from paretositing import core
    >>> minutes = core.cost_matrix([[5, 20, 30], [25, 10, float("inf")]])
    >>> core.facility_location(minutes).allocate([0, 1]).center.tolist()
    [0, 1, 0]
    """
    matrix = np.ascontiguousarray(matrix, dtype=float)
    if matrix.ndim != 2 or not matrix.min(initial=0) >= 0:
        raise InputError(tr("Travel costs must be a matrix with no negative or NaN value."))
    return CostMatrix(matrix)
