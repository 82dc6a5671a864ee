"""Bounds for a problem too large for a matrix: ever finer passes over its costs.

Where travel is direct, passes over squares of places come first. They take each distance as short
as the triangle inequality allows, so they are true, and quick at any size.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...objectives import WorstTravel
from ...stop import Progress, silent
from ...travel.direct import Direct
from ..quota import Quota
from ..run import Run
from ..terms import Term
from ..weighted_sums import add_cuts, bound_opening_costs
from .generation import Generation
from .ground import Ground
from .multipliers import leading_term
from .passes import MARGIN, Pass
from .radius import bound_by_distance, bound_by_packing, has_radius


@dataclass(frozen=True)
class FinenessTuning:
    #: The pairs of the first pass, and how many times as many each later one has.
    first_pairs: int = 30_000_000
    growth: int = 16
    #: A pass over squares has at most one pair in this many.
    least_saving: int = 8
    #: The most passes over the places themselves, each with better multipliers.
    most_passes: int = 6


TUNING = FinenessTuning()


def bound_roughly(run: Run) -> None:
    """What can be proved in about a second."""
    bound_opening_costs(run)
    if has_radius(run.problem):
        bound_by_distance(run)
    if (term := _rising_term(run)) is None:
        return
    on_the_spot = (term.rate * term.objective.shaped(np.zeros(1))).sum()
    cheapest = Quota.of(run.problem).rising(term.opening, run.problem.max_new)
    add_cuts(run, term, on_the_spot - MARGIN * abs(on_the_spot) + np.append(0, cheapest.cumsum()))
    if isinstance(run.problem.travel, Direct) and (ground := _ground(run)):
        _pass_over(run, ground, TUNING.first_pairs, silent)


def bound_closely(run: Run, progress: Progress) -> None:
    """Ever finer passes until the stop, and then some over the places themselves."""
    problem = run.problem
    by_radius = has_radius(problem) and any(
        isinstance(each, WorstTravel) and each.name == problem.bounded
        for each in problem.objectives
    )
    if by_radius and problem.travel.points:
        bound_by_packing(run, problem.travel.points, progress)
    if (ground := _ground(run)) is None:
        return
    pairs = TUNING.growth * TUNING.first_pairs
    while isinstance(run.problem.travel, Direct) and TUNING.least_saving * pairs <= ground.pairs:
        _pass_over(run, ground, pairs, progress)
        pairs *= TUNING.growth
    generation = Generation(ground)
    for _ in range(TUNING.most_passes):
        paid = _pass_over(run, ground, ground.pairs, progress)
        if paid is None or not generation.improve(paid):
            return


def _rising_term(run: Run) -> Term | None:
    """The term of the gaps, if a shorter trip never costs more in it, as in all our models."""
    if (term := leading_term(run)) is None:
        return None
    costs = term.objective.sign * term.objective.shaped(np.append(0, np.geomspace(1e-9, 1e15, 999)))
    return term if (np.diff(costs) >= 0).all() else None


def _ground(run: Run) -> Ground | None:
    term, points = _rising_term(run), run.problem.travel.points
    return None if term is None or points is None or run.stop() else Ground(run, term, points)


def _pass_over(run: Run, ground: Ground, pairs: int, progress: Progress) -> np.ndarray | None:
    """With about as many squares of candidates as of places. Returns as `Pass.make` does."""
    if run.stop():
        return None
    rows = min(max(int(pairs**0.5), pairs // len(ground.places)), len(ground.candidates))
    return Pass(run, ground, pairs // rows).make(rows, progress)
