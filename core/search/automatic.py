"""SPEA2 and local search in turns, until the front stops improving."""

from __future__ import annotations

import numpy as np

from ..pareto import covers
from ..stop import Progress, part
from .evolution.spea2 import Spea2
from .local.cover import fewest_centers, least_radius
from .local.neighborhood import descend, neighbors
from .run import Run, plan_work
from .scored import Scored
from .weighted_sums import sweep

_GENERATIONS_PER_ROUND = 10
#: Rounds without a gain after which the search ends.
_PATIENCE = 4
#: A gain moves the front by more than this share of an objective's range.
_GAIN = 0.002
#: The work spent on the neighbors of front plans in one round.
_ROUND_WORK = 12_000_000
#: Up to this much work, the search goes on while any front plan has unseen neighbors.
_THOROUGH_WORK = 250_000_000
#: The most work in one generation, and in all.
_GENERATION_WORK, _MOST_WORK = 1_500_000, 600_000_000
#: The elite is kept at one to two times this size, or the archive's if that is larger.
_ELITE = 2_001


def search(run: Run, effort: float = 1.0) -> None:
    """First the searches that exploit a problem's form, which also prove the bounds; then SPEA2."""
    problem, progress = run.problem, run.progress
    starts = fewest_centers(run) if problem.must_serve and not problem.serves_all else []
    starts += least_radius(run, part(progress, 0, 0.2))
    decided = sweep(run, starts, effort, part(progress, 0.2, 0.7))
    evolve(run, part(progress, 0.7, 1), brief=decided)


def evolve(run: Run, progress: Progress, brief: bool = False) -> None:
    """Breed from the elite. If `brief`, it is thought complete, and one idle round ends it."""
    # Where one plan is dear to score, the population is small and the work is capped.
    population = min(run.settings.population, max(_GENERATION_WORK // plan_work(run.problem), 6))
    spea2, limit = (
        Spea2(run, population),
        run.work + _MOST_WORK // (3 if run.problem.capacities else 1),
    )
    run.elite.offer(spea2.archive)
    explored: set[bytes] = set()
    rounds = -(-run.settings.generations // _GENERATIONS_PER_ROUND)
    quiet = 0
    for turn in range(rounds):
        before = run.elite.members
        spea2.admit(before[run.rng.permutation(len(before))[:population]])
        for _ in range(min(_GENERATIONS_PER_ROUND // (1 + brief), run.settings.generations)):
            if run.stop():
                return
            offspring = spea2.step()
            run.elite.offer(offspring)
        if brief and not _gained(before, run.elite.members):
            return
        spea2.admit(descend(run, offspring[:1], _direction(run, turn), effort=0.25))
        finished = _explore(run, explored)
        run.elite.cap(max(_ELITE, run.settings.archive))
        quiet = 0 if _gained(before, run.elite.members) else quiet + 1
        if run.work > limit or (quiet >= _PATIENCE and (finished or run.work > _THOROUGH_WORK)):
            return
        progress((turn + 1) / rounds)


def _spans(costs: np.ndarray) -> np.ndarray:
    return np.ptp(np.where(np.isfinite(costs), costs, 0), axis=0)


def _direction(run: Run, turn: int) -> np.ndarray:
    """Weights for a descent: each varying objective alone in turn, then random mixes."""
    costs = run.elite.members.costs
    spans = _spans(costs)
    spans = np.where(spans > 0, spans, np.maximum(np.abs(costs[0]), 1e-12))
    mix = run.rng.dirichlet(np.full(len(spans), 0.5))
    varying = np.flatnonzero(run.found.highest > run.found.lowest)
    if turn < len(varying):
        mix = 1e-6 + (np.arange(len(spans)) == varying[turn])
    return mix / spans


def _explore(run: Run, explored: set[bytes]) -> bool:
    """Pareto local search for one round; return whether every member's neighbors were seen."""
    until = run.work + _ROUND_WORK
    while not run.stop():
        members = run.elite.members
        fresh = [plan for plan in members.plans if plan.tobytes() not in explored]
        if not fresh:
            return True
        for index in run.rng.permutation(len(fresh))[: 1 + len(fresh) // 4]:
            if run.work > until or run.stop():
                return False
            explored.add(fresh[index].tobytes())
            run.elite.offer(neighbors(run, fresh[index], effort=1 if len(members) < 30 else 0.1))
    return False


def _gained(before: Scored, after: Scored) -> bool:
    if after.violation[0] < before.violation[0]:
        return True
    slack = _GAIN * _spans(after.costs) if len(after) > 30 else 0
    return not covers(before.costs - slack, after.costs).any(axis=0).all()
