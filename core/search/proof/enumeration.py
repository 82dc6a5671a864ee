"""Trying every plan: the exact front of a small problem, or exact bounds for the small sizes."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations, islice, takewhile

import numpy as np

from ...plans import PAD
from ...problem import Problem
from ..quota import Quota
from ..run import Run, batch_size, plan_work
from ..weighted_sums import bound_opening_costs
from .bounds import Cut


@dataclass(frozen=True)
class EnumerationTuning:
    #: A problem is small if trying every plan is no more work than this: about a second.
    most_work: int = 60_000_000


TUNING = EnumerationTuning()


def _sizes(problem: Problem) -> range:
    return range(problem.min_new, problem.max_new + 1)


def _splits(problem: Problem, sizes: Iterable[int]) -> Iterator[tuple[int, int]]:
    """Each way to fill a plan: how many of the centers that may close, and how many others."""
    closable = int(problem.is_existing[problem.free].sum())
    for size in sizes:
        for staying in range(Quota.of(problem).least, min(closable, size) + 1):
            yield staying, size - staying


def plan_count(problem: Problem, sizes: Iterable[int] | None = None) -> int:
    """How many plans there are; counting ends once they are too many to try."""
    closable = int(problem.is_existing[problem.free].sum())
    count = 0
    for staying, new in _splits(problem, _sizes(problem) if sizes is None else sizes):
        count += math.comb(closable, staying) * math.comb(len(problem.free) - closable, new)
        if count > TUNING.most_work:
            break
    return count


def is_small(problem: Problem, factor: int = 1) -> bool:
    return plan_count(problem) * plan_work(problem) <= factor * TUNING.most_work


def enumerate_plans(run: Run) -> bool:
    """Offer every plan to the elite, and return whether that was done before the stop."""
    problem = run.problem
    total = plan_count(problem)
    done = 0
    for plans in _batches(problem, _sizes(problem)):
        if done and run.stop():
            return False
        run.elite.offer(run.score(plans))
        done += len(plans)
        run.progress(done / total)
    return True


def enumerate_small_sizes(run: Run, factor: int) -> None:
    """Try all plans of each size that is affordable, and record each objective's least cost."""
    problem = run.problem
    work = factor * TUNING.most_work
    least = np.full((len(problem.objectives), problem.max_new + 1), -np.inf)
    for size in _sizes(problem):
        if (work := work - plan_count(problem, [size]) * plan_work(problem)) < 0:
            break
        lowest = np.empty((0, len(least)))
        for plans in takewhile(lambda _: not run.stop(), _batches(problem, [size])):
            run.elite.offer(scored := run.score(plans))
            if (feasible := scored.violation == 0).any():
                lowest = np.vstack([lowest, scored.costs[feasible]]).min(axis=0, keepdims=True)
        if run.stop():
            break
        # In a cut, infinity says that the size has no feasible plan, not that a cost is infinite.
        least[:, size] = np.where(np.isfinite(lowest), lowest, -np.inf).min(axis=0, initial=np.inf)
    bound_opening_costs(run)
    run.found.bounds.cuts += map(Cut, np.eye(len(least)), least)


def _batches(problem: Problem, sizes: Iterable[int]) -> Iterator[np.ndarray]:
    closable = problem.free[problem.is_existing[problem.free]].tolist()
    others = problem.free[~problem.is_existing[problem.free]].tolist()
    for staying, new in _splits(problem, sizes):
        every = (
            first + second
            for first in combinations(closable, staying)
            for second in combinations(others, new)
        )
        while batch := list(islice(every, batch_size(problem))):
            plans = np.full((len(batch), problem.max_new), PAD)
            plans[:, : staying + new] = np.sort(batch, axis=1)
            yield plans
