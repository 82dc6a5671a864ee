"""The knobs of a search."""

from __future__ import annotations

from dataclasses import dataclass

from ..errors import InputError
from ..messages import tr


@dataclass(frozen=True)
class Settings:
    #: False runs SPEA2 as published: no local search, no exact method, no early stop.
    automatic: bool = True
    population: int = 100
    #: Also the most plans reported.
    archive: int = 100
    generations: int = 300
    #: The chance that a child mixes two parents rather than copying one.
    crossover: float = 0.8
    #: The chance that a center of a child moves; also that one is added, and one dropped.
    mutation: float = 0.05
    #: False keeps the automatic search from enumerating small problems.
    exact: bool = True

    def __post_init__(self) -> None:
        if min(self.population, self.archive, self.generations) < 1:
            raise InputError(tr("POPULATION, ARCHIVE and GENERATIONS must be at least 1."))
        if not (0 <= self.crossover <= 1 and 0 <= self.mutation <= 1):
            raise InputError(tr("CROSSOVER and MUTATION must be between 0 and 1."))
