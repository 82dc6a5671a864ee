"""The searches that exploit a problem's form; then SPEA2 and local search in turns.

The turns make a memetic algorithm. Its Pareto local search is that of Paquete, Chiarandini and
Stützle (2004), "Pareto local optimum sets in the biobjective traveling salesman problem".
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..pareto import covers
from ..plans import unpack
from ..stop import Progress, part
from .evolution.spea2 import Spea2
from .local.cover import fewest_centers, least_radius
from .local.neighborhood import descend, neighbors
from .local.one_by_one import descend_each
from .local.spacing import spread_out
from .run import Run, plan_work
from .scored import Scored
from .thinning import thinned
from .weighted_sums import sweep


@dataclass(frozen=True)
class MemeticTuning:
    generations_per_round: int = 10
    #: Rounds without a gain after which the search ends.
    patience: int = 4
    #: A gain moves a long front by more than this share of an objective's range.
    least_gain: float = 0.002
    #: A front is long from about this many plans on. Their neighbors get this share of the effort.
    long_front: int = 30
    long_front_effort: float = 0.1
    #: The effort of a round's descent; and the Dirichlet parameter of its random weights.
    descent_effort: float = 0.25
    concentration: float = 0.5
    #: The work spent on the neighbors of front plans in one round.
    round_work: int = 12_000_000
    #: The share of the unexplored plans that is taken before the front is looked at again.
    explored_share: float = 0.25
    #: Up to this much work, the search goes on while any front plan has unseen neighbors.
    thorough_work: int = 250_000_000
    #: The most work in one generation, which shrinks the population down to a least.
    generation_work: int = 1_500_000
    least_population: int = 6
    #: The most work in all, without capacities and with them.
    most_work: int = 600_000_000
    most_capacitated_work: int = 200_000_000
    #: The elite is kept at one to two times this size, or the archive's if that is larger.
    elite: int = 2_001


TUNING = MemeticTuning()


def search(run: Run, effort: float = 1.0) -> None:
    """First the searches that exploit a problem's form, which also prove the bounds; then SPEA2."""
    problem = run.problem
    starts = fewest_centers(run) if problem.must_serve and not problem.serves_all else []
    starts += least_radius(run, part(run.progress, 0, 0.2))
    starts += map(unpack, run.starts.plans)
    decided = sweep(run, starts, effort, part(run.progress, 0.2, 0.7))
    spread_out(run, effort)
    descend_each(run, effort)
    evolve(run, part(run.progress, 0.7, 1), brief=decided)


def evolve(run: Run, progress: Progress, brief: bool = False) -> None:
    """Breed from the elite. If `brief`, it is thought complete, and one idle round ends it."""
    settings = run.settings
    affordable = max(TUNING.generation_work // plan_work(run.problem), TUNING.least_population)
    population = min(settings.population, affordable)
    spea2 = Spea2(run, population)
    run.elite.offer(spea2.archive)
    budget = TUNING.most_capacitated_work if run.problem.capacities else TUNING.most_work
    limit = run.work + budget
    rounds = -(-settings.generations // TUNING.generations_per_round)
    generations = min(TUNING.generations_per_round // (2 if brief else 1), settings.generations)
    explored: set[bytes] = set()
    idle_rounds = 0
    for turn in range(rounds):
        before = run.elite.members
        spea2.admit(before[run.rng.permutation(len(before))[:population]])
        for _ in range(generations):
            if run.stop():
                return
            offspring = spea2.step()
            run.elite.offer(offspring)
        if brief and not _gained(before, run.elite.members):
            return
        spea2.admit(descend(run, offspring[:1], _direction(run, turn), TUNING.descent_effort))
        finished = _pareto_local_search(run, explored)
        _cap(run, max(TUNING.elite, settings.archive))
        idle_rounds = 0 if _gained(before, run.elite.members) else idle_rounds + 1
        thorough = finished or run.work > TUNING.thorough_work
        if run.work > limit or (idle_rounds >= TUNING.patience and thorough):
            return
        progress((turn + 1) / rounds)


def _cap(run: Run, size: int) -> None:
    """Thin the elite out once it has more than twice `size` members."""
    members = run.elite.members
    if len(members) > 2 * size:
        run.elite.members = members[thinned(run.problem, members, size)]


def _spans(costs: np.ndarray) -> np.ndarray:
    return np.ptp(np.where(np.isfinite(costs), costs, 0), axis=0)


def _direction(run: Run, turn: int) -> np.ndarray:
    """(objectives,): weights for a descent. Each varying one alone in turn, then random mixes."""
    costs = run.elite.members.costs
    spans = _spans(costs)
    spans = np.where(spans > 0, spans, np.maximum(np.abs(costs[0]), 1e-12))
    mix = run.rng.dirichlet(np.full(len(spans), TUNING.concentration))
    varying = np.flatnonzero(run.found.highest > run.found.lowest)
    if turn < len(varying):
        mix = 1e-6 + (np.arange(len(spans)) == varying[turn])  # the others break ties
    return mix / spans


def _pareto_local_search(run: Run, explored: set[bytes]) -> bool:
    """Offer the elite its members' neighbors for one round; return whether all were seen."""
    until = run.work + TUNING.round_work
    while not run.stop():
        members = run.elite.members
        fresh = [plan for plan in members.plans if plan.tobytes() not in explored]
        if not fresh:
            return True
        effort = 1 if len(members) < TUNING.long_front else TUNING.long_front_effort
        count = 1 + int(len(fresh) * TUNING.explored_share)
        for index in run.rng.permutation(len(fresh))[:count]:
            if run.work > until or run.stop():
                return False
            explored.add(fresh[index].tobytes())
            run.elite.offer(neighbors(run, fresh[index], effort))
    return False


def _gained(before: Scored, after: Scored) -> bool:
    if after.violation[0] < before.violation[0]:
        return True
    slack = TUNING.least_gain * _spans(after.costs) if len(after) > TUNING.long_front else 0
    return not covers(before.costs - slack, after.costs).any(axis=0).all()
