"""The exact front of a small problem, by trying every plan."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...plans import PAD
from ...problem import Problem
from ..quota import Quota
from ..run import Run, batch_size, plan_work


@dataclass(frozen=True)
class EnumerationTuning:
    #: A problem is small if trying every plan is no more work than this: about a second.
    most_work: int = 60_000_000


TUNING = EnumerationTuning()


def _splits(problem: Problem) -> Iterator[tuple[int, int]]:
    """Each way to fill a plan: how many of the centers that may close, and how many others."""
    closable = int(problem.is_existing[problem.free].sum())
    for size in range(problem.min_new, problem.max_new + 1):
        for staying in range(Quota.of(problem).least, min(closable, size) + 1):
            yield staying, size - staying


def plan_count(problem: Problem) -> int:
    """How many plans there are; counting ends once they are too many to try."""
    closable = int(problem.is_existing[problem.free].sum())
    count = 0
    for staying, new in _splits(problem):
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
    closable = problem.free[problem.is_existing[problem.free]].tolist()
    others = problem.free[~problem.is_existing[problem.free]].tolist()
    for staying, new in _splits(problem):
        combinations = (
            first + second
            for first in itertools.combinations(closable, staying)
            for second in itertools.combinations(others, new)
        )
        while batch := list(itertools.islice(combinations, batch_size(problem))):
            if done and run.stop():
                return False
            plans = np.full((len(batch), problem.max_new), PAD)
            plans[:, : staying + new] = np.sort(batch, axis=1)
            run.elite.offer(run.score(plans))
            done += len(batch)
            run.progress(done / total)
    return True
