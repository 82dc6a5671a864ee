"""The exact front of a small problem, by trying every plan."""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass

import numpy as np

from ...plans import PAD
from ...problem import Problem
from ..run import Run, batch_size, plan_work


@dataclass(frozen=True)
class EnumerationTuning:
    #: A problem is small if trying every plan is no more work than this: about a second.
    most_work: int = 60_000_000


TUNING = EnumerationTuning()


def plan_count(problem: Problem) -> int:
    """How many plans there are; counting ends once they are too many to try."""
    count = 0
    for size in range(problem.min_new, problem.max_new + 1):
        count += math.comb(len(problem.free), size)
        if count > TUNING.most_work:
            break
    return count


def is_small(problem: Problem) -> bool:
    return plan_count(problem) * plan_work(problem) <= TUNING.most_work


def enumerate_plans(run: Run) -> bool:
    """Offer every plan to the elite, and return whether that was done before the stop."""
    problem = run.problem
    total = plan_count(problem)
    done = 0
    for size in range(problem.min_new, problem.max_new + 1):
        combinations = itertools.combinations(problem.free.tolist(), size)
        while batch := list(itertools.islice(combinations, batch_size(problem))):
            if done and run.stop():
                return False
            plans = np.full((len(batch), problem.max_new), PAD)
            plans[:, :size] = batch
            run.elite.offer(run.score(plans))
            done += len(batch)
            run.progress(done / total)
    return True
