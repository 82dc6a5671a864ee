"""What a user may set in a search."""

from __future__ import annotations

from dataclasses import dataclass

from ..errors import InputError
from ..messages import tr


@dataclass(frozen=True)
class Settings:
    """How `solve` searches.

    Parameters
    ----------
    automatic : bool
        False runs SPEA2 as published [1]_: no local search, no exact method, no early stop.
    population : int
        The children bred in a generation.
    archive : int
        The plans that SPEA2 keeps, and the most plans reported.
    generations : int
        The automatic search ends sooner once the front stops improving.
    crossover : float
        The chance that a child mixes two parents rather than copying one.
    mutation : float
        The chance that a center of a child moves; also that one is added, and one dropped.
    exact : bool
        False keeps the automatic search from its exact methods.
    runs : int
        Independent searches, merged by dominance.
    prove : bool
        Go on until every gap is 0 and no plan can be missing, or until `stop`. That can take very
        long, so give a stop.

    Raises
    ------
    InputError
        If a count is below 1, a chance is not between 0 and 1, or the population is above 2,000.
        That limit holds for the archive too unless `automatic`.

    References
    ----------
    .. [1] E. Zitzler, M. Laumanns and L. Thiele, "SPEA2: Improving the Strength Pareto Evolutionary
       Algorithm", TIK Report 103, ETH Zurich, 2001.

    Examples
    --------
    >>> from paretositing import core
    >>> points = [[0, 0], [1, 0], [2, 0], [10, 0], [11, 0], [12, 0]]
    >>> travel = core.straight_line(points, points)
    >>> published = core.Settings(automatic=False, generations=10)
    >>> front = core.solve(core.facility_location(travel, max_centers=2), settings=published)
    >>> [(plan.values["travel"], plan.gap_pct) for plan in front]
    [(30.0, None), (4.0, None)]
    """

    automatic: bool = True
    population: int = 100
    archive: int = 100
    generations: int = 300
    crossover: float = 0.8
    mutation: float = 0.05
    exact: bool = True
    runs: int = 1
    prove: bool = False

    def __post_init__(self) -> None:
        if min(self.population, self.archive, self.generations, self.runs) < 1:
            raise InputError(tr("POPULATION, ARCHIVE, GENERATIONS and RUNS must be at least 1."))
        if max(self.population, 0 if self.automatic else self.archive) > 2000:
            raise InputError(tr("SPEA2 takes a POPULATION and an ARCHIVE of at most 2,000."))
        if not (0 <= self.crossover <= 1 and 0 <= self.mutation <= 1):
            raise InputError(tr("CROSSOVER and MUTATION must be between 0 and 1."))
