"""Plans for each way to make up the capacity from so many centers of each size.

Most of them lie in dents of the front, where no weighted sum reaches; and one large center cannot
become three small ones by single moves.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping

import numpy as np

from ...capacity.location.placing import Placer
from ...capacity.sizes import useful
from ...pareto import nondominated
from ...problem import Problem
from .sums import WeightedSum
from .working import capacities_in

#: The most compositions looked at for each number of centers.
_MOST = 2_000


def try_compositions(total: WeightedSum, plans: Mapping[int, np.ndarray], until: float) -> None:
    """`plans` has good free centers for each number of them, in any sizes."""
    problem, meter = total.run.problem, total.meter
    site = capacities_in(problem).site
    if site is None:
        return
    placer = Placer(total.instance(None), total.run.rng, meter)
    for plan, sizes in _spread(list(_compositions(problem, plans))):
        if meter.spent(until):
            return
        centers = np.union1d(plan, problem.fixed)
        nearest = problem.costs(centers).argmin(axis=0)
        loads = np.bincount(nearest, capacities_in(problem).load, len(centers))
        sized = np.flatnonzero(site[centers] >= 0)
        sized = sized[loads[sized].argsort()]  # the busiest get the largest
        smallest = np.array([np.argmax(site == each) for each in site[centers[sized]]], int)
        centers[sized] = smallest + sizes
        rows = np.append(
            total.rows_of(centers), np.flatnonzero(placer.instance.forced)[len(problem.fixed) :]
        )
        total.submit(placer.settle(rows, 0))


def _compositions(
    problem: Problem, plans: Mapping[int, np.ndarray]
) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
    """A plan, rising sizes for its centers that have any, and their cost, count and capacity."""
    capacities = capacities_in(problem)
    if capacities.sizes is None or capacities.site is None:
        return
    table = useful(capacities.sizes, capacities.min_load)
    for plan in plans.values():
        centers = np.union1d(plan, problem.fixed)
        sized = capacities.site[centers] >= 0
        lacking = capacities.load.sum() * problem.must_serve
        lacking -= capacities.limits(centers[~sized], problem.is_existing)[1].sum()
        choices = itertools.combinations_with_replacement(range(len(table))[::-1], sized.sum())
        for choice in itertools.islice(choices, _MOST):
            sizes = np.array(choice[::-1], int)
            capacity, cost = table[sizes].sum(axis=0)
            if capacity >= lacking:
                yield plan, sizes, np.array([cost, -len(plan), -capacity])


def _spread(
    found: list[tuple[np.ndarray, np.ndarray, np.ndarray]],
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """First those with the most centers for their cost, and then with the most capacity too.

    Within each kind, any first few are spread over the costs.
    """
    merits = np.array([each[2] for each in found]).reshape(-1, 3)
    first = nondominated(merits[:, :2]) if found else np.empty(0, int)
    rest = np.setdiff1d(nondominated(merits), first) if found else first
    for rows in (first, rest):
        rows = rows[merits[rows, 0].argsort()]
        golden = np.arange(len(rows)) * (5**0.5 - 1) / 2 % 1
        for row in rows[golden.argsort().argsort()]:
            yield found[row][:2]
