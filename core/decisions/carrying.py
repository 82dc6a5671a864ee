"""The plans of an earlier search, carried into the front of a later one.

A search knows one allocation of each set of centers, and proves its gaps anew. So it would lose the
further allocations that a proof has found, and what was proved of them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from ..capacity.instance import ROUNDING
from ..front import Front, Plan, costs_of
from ..pareto import nondominated
from ..plans import pack
from ..problem import Problem
from ..search.capacitated.working import capacities_in, serves_most
from ..search.scored import Scored
from ..search.thinning import thinned


def allows(problem: Problem, centers: Sequence[int]) -> bool:
    """Whether a plan keeps the rules on its sites and their number."""
    own = set(centers)
    return (
        problem.min_centers <= len(own) <= problem.max_centers
        and {*problem.fixed} <= own <= {*problem.fixed, *problem.free}
        and len({*problem.existing} - own) <= problem.max_closed
    )


def with_carried(
    problem: Problem,
    front: Front,
    carried: Sequence[Plan],
    size: int,
    spare: Callable[[Sequence[Plan]], Iterable[int]],
) -> Front:
    """The joint front, of `size` plans unless more are spared.

    The `carried` plans are feasible, and their values and gaps hold in the problem. Of plans with
    equal values the carried one stays, with the least of their gaps.
    """
    if serves_most(problem):
        weight = capacities_in(problem).weight
        most = max(_unserved(each, weight) for each in front) + ROUNDING * weight.sum()
        carried = [each for each in carried if _unserved(each, weight) <= most]
    if not carried:
        return front
    pool = [*carried, *front]
    costs = costs_of(pool, front.objectives)
    deciding = costs[:, : len(problem.primary)]
    rows = nondominated(deciding)
    plans = []
    for row in rows:
        gaps = (pool[each].gap_pct for each in np.flatnonzero((deciding == deciding[row]).all(1)))
        gap = min((each for each in gaps if each is not None), default=None)
        plans.append(replace(pool[row], gap_pct=gap))
    found = max(front.found + len(plans) - len(front), len(plans))
    if len(plans) > max(size, len(front)):
        scored = Scored(pack([each.centers for each in pool]), costs, np.zeros(len(pool)))
        kept = thinned(problem, scored[rows], size, list(spare(plans)), scored[: len(carried)])
        plans = [plans[row] for row in kept]
    exact = all(each.gap_pct == 0 for each in plans)
    return replace(front, plans=tuple(plans), exact=exact, found=found)


def _unserved(plan: Plan, weight: np.ndarray) -> float:
    return 0.0 if plan.assignment is None else float(weight[plan.assignment < 0].sum())
