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
    #: False keeps the automatic search from its exact methods.
    exact: bool = True
    #: Independent searches, merged by dominance.
    runs: int = 1

    def __post_init__(self) -> None:
        if min(self.population, self.archive, self.generations, self.runs) < 1:
            raise InputError(tr("POPULATION, ARCHIVE, GENERATIONS and RUNS must be at least 1."))
        if max(self.population, 0 if self.automatic else self.archive) > 2000:
            raise InputError(tr("SPEA2 takes a POPULATION and an ARCHIVE of at most 2,000."))
        if not (0 <= self.crossover <= 1 and 0 <= self.mutation <= 1):
            raise InputError(tr("CROSSOVER and MUTATION must be between 0 and 1."))
