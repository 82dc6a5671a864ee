"""The generation loop of SPEA2.

Zitzler, Laumanns and Thiele (2001), "SPEA2: Improving the Strength Pareto Evolutionary Algorithm",
TIK Report 103, ETH Zurich. What a user may tune is in `Settings`.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...pareto import distinct
from ..run import Run
from ..scored import Scored, join
from .fitness import select
from .variation import crossover, first_population, mutate, tournament


@dataclass(frozen=True)
class Spea2Tuning:
    #: The automatic search reports from the elite, and breeds well from an archive this small.
    automatic_archive: int = 200


TUNING = Spea2Tuning()


class Spea2:
    """A population's archive, advanced one generation at a time."""

    def __init__(self, run: Run, population: int) -> None:
        self.run = run
        self.population = population
        self.archive: Scored = run.score(first_population(run, population))
        self.admit()

    def admit(self, *newcomers: Scored) -> None:
        """Environmental selection among the archive and the newcomers."""
        settings = self.run.settings
        pool = join(self.archive, *newcomers)
        # Copies of a good plan would fill the archive and crowd out the rest of the front.
        pool = pool[distinct(np.column_stack([pool.violation, pool.costs]))]
        size = settings.archive
        if settings.automatic:
            size = min(size, TUNING.automatic_archive)
        k = math.isqrt(self.population + size)
        chosen, self.fitness = select(pool.costs, pool.violation, size, k)
        self.archive = pool[chosen]

    def step(self) -> Scored:
        """Breed, score and admit one generation, and return it."""
        settings = self.run.settings
        rng = self.run.rng
        mothers, fathers = (
            self.archive.plans[tournament(self.fitness, self.population, rng)] for _ in range(2)
        )
        mixed = rng.random(self.population) < settings.crossover
        children = np.where(mixed[:, None], crossover(mothers, fathers, rng), mothers)
        clones = (children == mothers).all(axis=1) | (children == fathers).all(axis=1)
        offspring = self.run.score(
            mutate(self.run.problem, children, settings.mutation, clones, rng)
        )
        self.admit(offspring)
        return offspring


def as_published(run: Run) -> None:
    """Run every generation; the front is the non-dominated part of the last archive."""
    spea2 = Spea2(run, run.settings.population)
    for generation in range(1, run.settings.generations):
        if run.stop():
            break
        spea2.step()
        run.progress(generation / run.settings.generations)
    run.elite.offer(spea2.archive)
