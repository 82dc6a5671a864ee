"""Plans from elsewhere, brought within a problem's rules."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from ..plans import pack
from ..problem import Problem, checked_centers
from .quota import reopened
from .scored import Scored, score


def repaired(problem: Problem, plans: Iterable[Sequence[int]], seed: int) -> Scored:
    """Whole plans as a scored batch of free centers. One that breaks no rule stays as it is."""
    rng = np.random.default_rng(seed)
    resized = [_resized(problem, checked_centers(problem, plan), rng) for plan in plans]
    batch = reopened(problem, pack(resized, problem.max_new), rng)
    return score(problem, np.unique(batch, axis=0) if batch.size else batch[:1])


def _resized(problem: Problem, centers: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """The free centers of a plan, with the least useful dropped or others added to fit."""
    chosen = np.intersect1d(centers, problem.free)
    if len(chosen) > problem.max_new:
        nearest = problem.costs(np.append(chosen, problem.fixed)).argmin(axis=0)
        served = np.bincount(nearest, minlength=len(chosen))[: len(chosen)]
        return chosen[np.argsort(-served, kind="stable")[: problem.max_new]]
    if len(chosen) < problem.min_new:
        others = rng.permutation(np.setdiff1d(problem.free, chosen))
        others = others[np.argsort(~problem.is_existing[others], kind="stable")]
        return np.append(chosen, others[: problem.min_new - len(chosen)])
    return chosen
