"""Coarse to fine. Every plan reported is scored on the full data."""

from __future__ import annotations

import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from ...objectives import WorstTravel
from ...pareto import scaled
from ...plans import pack, unpack
from ...problem import Beyond, Problem
from ...stop import part
from ...travel.direct import Direct
from .. import automatic
from ..evolution.variation import random_plan
from ..local.one_by_one import refine_each
from ..local.spacing import spread_fully
from ..quota import reopened
from ..run import Run
from ..terms import Mix, Term, all_exact, leading, terms_of
from ..thinning import thinned
from .bound import bound_roughly
from .coarse import coarsened, group_count
from .multipliers import bound_by_matrix, polish
from .refine import Refiner


@dataclass(frozen=True)
class CoarseToFineTuning:
    #: The effort of the search on the coarse problem.
    coarse_effort: float = 0.4
    #: A matrix is searched coarse to fine from this many sizes, and places to a group, on.
    many_sizes: int = 5
    least_reduction: float = 1.6
    #: With no more plans than this, there is time to solve the subproblems of each.
    few_plans: int = 6
    #: A plan weighs an objective by 1 / (its scaled cost + this).
    lean_offset: float = 0.01
    #: The most threads, and the most travel costs that they hold at once.
    most_threads: int = 4
    most_costs: int = 100_000_000
    #: The rows of travel that a thread holds besides those of its plan.
    spare_rows: int = 10


TUNING = CoarseToFineTuning()


def suits(problem: Problem) -> bool:
    """Whether a problem is too large for a matrix; or has so many places and sizes, and so smooth
    an objective, that coarse to fine ends as well and much sooner."""
    if not problem.travel.points or problem.matrix is None:
        return bool(problem.travel.points)
    terms = terms_of(problem)
    leaders = leading(terms, problem.bounded)
    plain = all_exact(terms, problem) and problem.capacities is None
    smooth = len(leaders) == 1 and leaders[0].rate.any() and leaders[0].objective.curve is None
    return bool(
        plain
        and smooth
        and problem.beyond == Beyond.SERVE
        and problem.max_new - problem.min_new >= TUNING.many_sizes
        and min(len(problem.free), problem.n_places)
        >= TUNING.least_reduction * group_count(problem)
        and problem.matrix.max() < np.inf
    )


def coarse_to_fine(run: Run, points: tuple[np.ndarray, np.ndarray]) -> None:
    problem = run.problem
    made = coarsened(problem, points, run.stop, part(run.progress, 0, 0.1))
    if made is None:
        plan = random_plan(problem, problem.max_new, run.rng)
        run.submit(reopened(problem, pack([plan]), run.rng))
        _bound_without_matrix(run)
        return
    small, grouping = made
    rough = Run(small, run.settings, run.seed, run.stop, part(run.progress, 0.1, 0.5))
    automatic.search(rough, TUNING.coarse_effort)
    if problem.matrix is not None or run.settings.prove:
        polish(rough)
    if problem.matrix is None:
        run.found.multipliers, run.found.group = rough.found.multipliers, grouping.group
        _bound_without_matrix(run)
    tasks = [(grouping.centers[plan], mix) for plan, mix in _tasks(problem, rough)]
    tasks += _start_tasks(run)
    refiner = Refiner(problem, points[0], run.stop)

    def refine(start: np.ndarray, mix: Mix | None) -> list[np.ndarray]:
        if mix is None or run.stop():
            return [start]
        refined = refiner.refine(start, mix)
        if len(tasks) <= TUNING.few_plans and isinstance(problem.travel, Direct):
            # Each plan has its own stream, whatever thread runs it.
            rng = np.random.default_rng([run.seed, *np.searchsorted(grouping.centers, start)])
            refined = refiner.solve_subproblems(refined, mix, rng)
        return [start, refined]

    with ThreadPoolExecutor(_thread_count(problem)) as threads:
        for done, plans in enumerate(threads.map(refine, *zip(*tasks)), 1):
            run.progress(0.5 + 0.5 * done / len(tasks))
            run.submit(plans[::-1])
    spread_fully(run)
    refine_each(run, refiner.nearby)
    if problem.matrix is not None:
        bound_by_matrix(run, grouping, rough.found.multipliers)


def _bound_without_matrix(run: Run) -> None:
    """This comes before the refining, so that a stop during that leaves a gap."""
    if run.settings.prove:
        bound_roughly(run)


def _tasks(problem: Problem, rough: Run) -> list[tuple[np.ndarray, Mix | None]]:
    """The coarse plans to carry over, each with the mix to refine it by; None for no refining."""
    front = rough.elite.members
    front = front[thinned(problem, front, rough.settings.archive)]
    terms = leading(terms_of(problem), problem.bounded)
    tasks = list(zip(map(unpack, front.plans), _mixes(problem, terms, front.costs)))
    known = {plan.tobytes() for plan, _ in tasks}
    for plan in rough.found.plan_by_size.values():
        if plan.tobytes() not in known:
            tasks.append((plan, [(terms[0], 1.0)] if terms else None))
    return tasks


def _start_tasks(run: Run) -> list[tuple[np.ndarray, Mix | None]]:
    """The plans to begin from that no other of them dominates, each with its mix."""
    front = run.elite.members
    if not len(front):
        return []
    terms = leading(terms_of(run.problem), run.problem.bounded)
    return list(zip(map(unpack, front.plans), _mixes(run.problem, terms, front.costs)))


def _thread_count(problem: Problem) -> int:
    costs_each = problem.n_places * (problem.max_centers + TUNING.spare_rows)
    return max(1, min(os.cpu_count() or 1, TUNING.most_threads, TUNING.most_costs // costs_each))


def _mixes(problem: Problem, terms: list[Term], costs: np.ndarray) -> list[Mix | None]:
    """For each plan, weights that lean to what it is best at, so that the front stays spread."""
    worst = [isinstance(each, WorstTravel) for each in problem.objectives]
    finite = np.where(np.isfinite(costs), costs, 0)
    spans = np.where(np.ptp(finite, axis=0) > 0, np.ptp(finite, axis=0), np.abs(finite[0]) + 1e-12)
    mixes: list[Mix | None] = []
    for lean in 1 / (scaled(costs) + TUNING.lean_offset):
        mix = [(term, float(lean[term.index] / spans[term.index])) for term in terms]
        if lean[worst].sum() > max((lean[term.index] for term in terms), default=0):
            mixes.append([])
        else:
            mixes.append(mix or None)
    return mixes
