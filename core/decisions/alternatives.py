"""The best plan under further conditions: of one size, or without some sites."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ..errors import InputError
from ..front import Plan
from ..objectives import Additive, Objective, settled
from ..problem import Problem
from ..search.settings import Settings
from ..search.solve import solve
from ..stop import Progress, Stop, never, silent


@dataclass(frozen=True)
class Effort:
    """How each of several searches is run."""

    seed: int = 1
    stop: Stop = never
    settings: Settings = field(default_factory=Settings)


def closable(problem: Problem) -> list[int]:
    """The existing centers that a plan may leave out."""
    return problem.free[problem.is_existing[problem.free]].tolist()


def without(problem: Problem, sites: Collection[int]) -> Problem:
    """The problem with these sites in no plan. Existing ones use up `max_closed`.

    What their closing saves is no longer counted, which changes every plan alike.
    """
    allowed = np.ones(problem.travel.shape[0], dtype=bool)
    if problem.allowed is not None:
        allowed &= problem.allowed
    allowed[list(sites)] = False
    existing = [center for center in problem.existing if center not in sites]
    return replace(
        problem,
        allowed=allowed,
        existing=existing,
        kept=[center for center in problem.kept if center not in sites],
        max_closed=problem.max_closed - (len(problem.existing) - len(existing)),
    )


def best_of_size(
    problem: Problem,
    objective: Objective,
    start: Sequence[int],
    effort: Effort,
    progress: Progress = silent,
    forbidden: Collection[int] = (),
) -> Plan | None:
    """The plan of as many centers as `start` that is best in one objective; None if none is found.

    Its gap is in that objective.
    """
    try:
        alone = replace(
            problem,
            objectives=(replace(objective, derived=False),),
            min_centers=len(start),
            max_centers=len(start),
            pick=None,
            bounded=objective.name if isinstance(objective, Additive) else None,
        )
        front = solve(
            without(alone, forbidden),
            seed=effort.seed,
            stop=effort.stop,
            settings=effort.settings,
            progress=progress,
            start=[start],
        )
    except InputError:  # too few candidates, or no feasible plan
        return None
    return rescored(problem, front.plans[0], objective.name)


def rescored(problem: Problem, plan: Plan, bounded: str | None) -> Plan:
    """A plan of a narrower problem, with this one's values. A gap holds if its value does."""
    service = problem.service_of(plan.centers, plan.assignment)
    values = {each.name: float(settled(each.evaluate(service))[0]) for each in problem.objectives}
    same = bounded is None or np.isclose(values[bounded], plan.values[bounded], rtol=1e-9, atol=0)
    return replace(plan, values=values, gap_pct=plan.gap_pct if same or not plan.gap_pct else None)


def loss_pct(objective: Objective, value: float, better: float) -> float | None:
    """By how many percent `value` is worse than `better`; None where that has no meaning."""
    if value == better:
        return 0.0
    if not better or not np.isfinite([value, better]).all():
        return None
    return 100 * objective.sign * (value - better) / abs(better)


def stand_in(problem: Problem, weights: np.ndarray, plan: Plan, site: int, other: Plan) -> int:
    """Of the centers that only the `other` plan has, the one that takes most of a site's demand.

    If none takes any, it is the one nearest to that demand.
    """
    newcomers = np.setdiff1d(other.centers, plan.centers)
    orphans = problem.service_of(plan.centers, plan.assignment).allocation().center == site
    if not orphans.any():
        orphans[problem.costs(np.array([site]))[0].argmin()] = True
    heirs = problem.service_of(other.centers, other.assignment).allocation().center[orphans]
    taken = (heirs == newcomers[:, None]) @ weights[orphans]
    travel = problem.costs(newcomers)[:, orphans].mean(axis=1)
    return int(newcomers[np.lexsort((travel, -taken))[0]])
