"""From what a search has found to the plans that it reports."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from ..front import Front, Plan
from ..pareto import distinct, dominates
from ..plans import unpack
from ..problem import Problem
from .run import Findings
from .scenarios import regret_of
from .scored import Scored
from .thinning import thinned


class Report:
    """It follows findings that grow. The plans shown before stay, or give way to better ones, so
    that what was proved of them is not lost."""

    def __init__(
        self,
        problem: Problem,
        findings: Findings,
        size: int,
        starts: Scored,
        spare: Callable[[Sequence[Plan]], Iterable[int]] | None,
    ) -> None:
        self._problem = problem
        self._findings = findings
        self._size = size
        self._starts = starts
        self._spare = spare
        self._members: Scored | None = None
        self._shown = starts[:0]

    def shown(self) -> Scored:
        problem, members = self._problem, self._findings.elite.members
        if members is not self._members:
            found = members[distinct(members.costs)]
            spare = self._spare
            spared = [] if spare is None else list(spare(plans_of(problem, self._findings, found)))
            spared = np.arange(len(found))[spared].tolist()
            favored = None if self._findings.exact else self._shown
            self._shown = found[thinned(problem, found, self._size, spared, self._starts, favored)]
            self._members = members
        return self._shown

    def front(self) -> Front:
        problem, findings = self._problem, self._findings
        plans = plans_of(problem, findings, self.shown())
        constant = findings.lowest == findings.highest
        regret = regret_of(problem)
        return Front(
            problem.objectives,
            plans,
            exact=all(plan.gap_pct == 0 for plan in plans),
            found=len(findings.elite.members),
            constant=tuple(each.name for each, same in zip(problem.objectives, constant) if same),
            profile={
                int(size) + len(problem.fixed): float(findings.best_by_size[size])
                for size in np.flatnonzero(findings.best_by_size < np.inf)
            },
            benchmarks=None if regret is None else regret.benchmarks,
            complete=findings.exact,
        )


def plans_of(problem: Problem, findings: Findings, scored: Scored) -> tuple[Plan, ...]:
    names = [objective.name for objective in problem.objectives]
    centers = problem.with_existing(scored.plans)
    values = (scored.costs * problem.signs + 0).tolist()  # adding 0 turns -0.0 into 0.0
    return tuple(
        Plan(tuple(unpack(plan).tolist()), dict(zip(names, row)), gap)
        for plan, row, gap in zip(centers, values, findings.gaps(scored))
    )


def best_rival(problem: Problem, findings: Findings, plan: Scored) -> Scored:
    """Of the plans found that dominate one, the best in the bounded objective; or none."""
    members, primary = findings.elite.members, len(problem.primary)
    rivals = members[dominates(members.costs[:, :primary], plan.costs[:, :primary])[:, 0]]
    return rivals[np.argsort(rivals.costs[:, findings.bounds.bounded or 0], kind="stable")[:1]]
