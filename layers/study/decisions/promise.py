"""Where one more center would do most good."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....core.decisions.subsets import addition_costs
from ....core.stop import Progress
from .workbench import Workbench


@dataclass(frozen=True)
class PromiseTuning:
    #: Candidates are sampled so that they make no more pairs with the places than this.
    pairs: int = 30_000_000
    #: With roads or a raster: so that their searches visit no more vertices than this.
    vertices: int = 30_000_000
    least_candidates: int = 40
    #: The pairs that are in memory at once.
    block: int = 1_000_000
    #: The shares of the candidates in the best grade, in the two best, and so on.
    shares: tuple[float, ...] = (0.02, 0.08, 0.2, 0.4)


TUNING = PromiseTuning()


def promising(
    bench: Workbench, others: Sequence[int], progress: Progress
) -> tuple[np.ndarray, np.ndarray]:
    """Some allowed candidates, and the grade of each as a further center: 0 is the best, -1 none.

    They are ranked by the study's leading objective, with every place at its nearest center.
    """
    study = bench.study
    sites = np.flatnonzero(bench.allowed & study.candidates.located)
    most = TUNING.pairs // len(study.demand)
    if study.roads is not None:
        most = min(most // 2, TUNING.vertices // study.roads.size)
    sample = np.random.default_rng(0).permutation(sites)[: max(most, TUNING.least_candidates)]
    sites = np.setdiff1d(sample, others).astype(int)
    costs = np.empty((len(sites), 2))
    step = max(TUNING.block // len(study.demand), len(others), 1)
    for start in range(0, len(sites), step):
        some = sites[start : start + step].tolist()
        few = bench.part([*others, *some], progress)
        own = next(each for each in few.problem.objectives if each.name == study.leading.name)
        pool = np.array(few.own(some))
        costs[start : start + step] = addition_costs(
            few.problem, own, few.own(others), pool, demand=study.weights
        )
    return sites, _grades(costs) if len(sites) else sites


def _grades(costs: np.ndarray) -> np.ndarray:
    """Equal candidates share a grade, and the worst have none."""
    _, level, counts = np.unique(costs @ [1, 1j], return_inverse=True, return_counts=True)
    better = (counts.cumsum() - counts)[level] / len(costs)
    grades = np.searchsorted(TUNING.shares, better, side="right")
    return np.where((grades < len(TUNING.shares)) & (level < level.max()), grades, -1)
