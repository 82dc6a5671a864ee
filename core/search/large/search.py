"""Coarse to fine. Every plan reported is scored on the full data, and no gap is claimed."""

from __future__ import annotations

import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from ...objectives import WorstTravel
from ...pareto import scaled
from ...plans import unpack
from ...stop import part
from ...travel.direct import Direct
from .. import automatic
from ..evolution.fitness import thin
from ..evolution.variation import random_plan
from ..run import Run
from ..terms import Term, leading, terms_of
from .coarse import coarsened
from .refine import Refiner

#: The most travel costs that the threads hold at once.
_MOST_COSTS = 100_000_000
#: With no more plans than this, there is time to rearrange each.
_FEW_PLANS = 6


def coarse_to_fine(run: Run, points: tuple[np.ndarray, np.ndarray]) -> None:
    problem = run.problem
    made = coarsened(problem, points, run.stop, part(run.progress, 0, 0.1))
    if made is None:
        run.submit([random_plan(problem, problem.max_new, run.rng)])
        return
    small, grouping = made
    rough = Run(small, run.settings, run.seed, run.stop, part(run.progress, 0.1, 0.5))
    automatic.search(rough, effort=0.4)
    front = rough.elite.members
    front = front[thin(front.costs, run.settings.archive)]
    terms = leading(terms_of(problem), problem.bounded)
    tasks = [(unpack(plan), mix) for plan, mix in zip(front.plans, _mixes(run, terms, front.costs))]
    known = {plan.tobytes() for plan, _ in tasks}
    for plan in rough.found.plan_by_size.values():
        if plan.tobytes() not in known:
            tasks.append((plan, [(terms[0], 1.0)] if terms else None))
    refiner = Refiner(problem, points[0], run.stop)

    def refine(plan: np.ndarray, mix: list[tuple[Term, float]] | None) -> list[np.ndarray]:
        start = grouping.centers[plan]
        if mix is None or run.stop():
            return [start]
        refined = refiner.refine(start, mix)
        if len(tasks) <= _FEW_PLANS and isinstance(problem.travel, Direct):
            refined = refiner.rearrange(refined, mix, np.random.default_rng([run.seed, *plan]))
        return [start, refined]

    room = _MOST_COSTS // (problem.n_places * (problem.max_centers + 10))
    with ThreadPoolExecutor(max(1, min(os.cpu_count() or 1, 4, room))) as threads:
        for done, plans in enumerate(threads.map(refine, *zip(*tasks)), 1):
            run.progress(0.5 + 0.5 * done / len(tasks))
            run.submit(plans[::-1])


def _mixes(run: Run, terms: list[Term], costs: np.ndarray) -> list[list[tuple[Term, float]] | None]:
    """For each plan, weights that lean to what it is best at, so that the front stays spread."""
    worst = [isinstance(each, WorstTravel) for each in run.problem.objectives]
    finite = np.where(np.isfinite(costs), costs, 0)
    spans = np.where(np.ptp(finite, axis=0) > 0, np.ptp(finite, axis=0), np.abs(finite[0]) + 1e-12)
    mixes: list[list[tuple[Term, float]] | None] = []
    for lean in 1 / (scaled(costs) + 0.01):
        mix = [(term, float(lean[term.index] / spans[term.index])) for term in terms]
        if lean[worst].sum() > max((lean[term.index] for term in terms), default=0):
            mixes.append([])
        else:
            mixes.append(mix or None)
    return mixes
