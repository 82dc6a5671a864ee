"""Plans and bounds from weighted sums of the additive objectives, at every number of centers.

This is the weighted sum method; see Ehrgott (2005), "Multicriteria Optimization", chapter 3.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..stop import Progress, part
from .local.median_search import MedianSearch
from .median import median_problem
from .proof.bounds import Cut
from .quota import Quota
from .run import Run
from .terms import Mix, Term, all_exact, leading, objective_weights, terms_of


@dataclass(frozen=True)
class SweepTuning:
    #: The weights of opening cost against travel, with each scaled to its range.
    ratios: tuple[float, ...] = (0.1, 0.35, 1.0, 3.0, 10.0)
    #: Shares of the effort: for an objective after the first, and for a mix of two.
    later_effort: float = 0.2
    mix_effort: float = 0.1
    #: With more sizes than this, or more costs over all sizes, each size gets less effort.
    many_sizes: int = 30
    many_costs: int = 20_000_000
    #: With a larger matrix than this, later sums only start from the first one's plans.
    large_matrix: int = 2_000_000


TUNING = SweepTuning()


def sweep(run: Run, starts: Sequence[np.ndarray], effort: float, progress: Progress) -> bool:
    """Return whether one sum decides among plans of equal size, so that the sweep is the front.

    `starts` are plans to begin from, as their new centers.
    """
    problem = run.problem
    terms = terms_of(problem)
    leaders = leading(terms, problem.bounded)
    bound_opening_costs(run)
    starts = [np.searchsorted(problem.free, plan) for plan in starts]
    opening_only = [other for other in leaders[1:] if not other.rate.any()]
    count = len(leaders) + len(TUNING.ratios) * len(opening_only)
    stages = (part(progress, n / count, (n + 1) / count) for n in range(count))
    large = len(problem.free) * problem.n_places > TUNING.large_matrix
    extremes = {}
    for term in leaders:
        if run.stop():
            return False
        first = term is leaders[0]
        share = 1.0 if first else TUNING.later_effort * (term.rate.any() and not large)
        search, extremes[term] = _solve(run, [(term, 1.0)], starts, share * effort, next(stages))
        if first:
            run.found.multipliers = search.multipliers
        if first and large:
            starts = list(search.plans.values())
        add_cuts(run, term, search.bounds)
    for other in opening_only:
        for mix in _mixes(leaders[0], other, extremes):
            if run.stop():
                return False
            search, _ = _solve(run, mix, starts, TUNING.mix_effort * effort, next(stages))
            _add_cut(run, mix, search.bounds)
    return len(leaders) <= 1 and all_exact(terms, problem)


def add_cuts(run: Run, term: Term, least: np.ndarray) -> None:
    """Record the bounds (max_new + 1,) of a term, for it and for its multiples."""
    for other in terms_of(run.problem):
        if other.magnitude and other.is_multiple_of(term):
            _add_cut(run, [(other, 1.0)], least * (other.magnitude / term.magnitude))


def bound_opening_costs(run: Run) -> None:
    """Where travel plays no part, the cheapest candidates give the bound."""
    for term in terms_of(run.problem):
        if not term.rate.any():
            cheapest = Quota.of(run.problem).rising(term.opening, run.problem.max_new)
            _add_cut(run, [(term, 1.0)], np.append(0, cheapest.cumsum()))


def _mixes(lead: Term, other: Term, extremes: dict[Term, np.ndarray]) -> list[Mix]:
    """Weights between two terms, from the costs (sizes, objectives) of each one's best plans."""
    shared = min(len(extremes[lead]), len(extremes[other]))
    spans = np.abs(extremes[lead][:shared] - extremes[other][:shared]).sum(axis=0)
    if not (spans[lead.index] and spans[other.index]):
        return []
    return [
        [(lead, 1.0), (other, ratio * spans[lead.index] / spans[other.index])]
        for ratio in TUNING.ratios
    ]


def _solve(
    run: Run, mix: Mix, starts: list[np.ndarray], effort: float, progress: Progress
) -> tuple[MedianSearch, np.ndarray]:
    """The best plans for one mix, and their costs (sizes, objectives)."""
    problem = run.problem
    median = median_problem(problem, mix)
    progress(0)
    search = MedianSearch(median, range(problem.min_new, problem.max_new + 1), run.rng, run.stop)
    for plan in starts:
        search.improve(plan, len(plan))
    incomplete = len(search.plans) < len(search.sizes)
    if incomplete or median.costs.size <= TUNING.large_matrix or effort >= 1:
        search.seed(part(progress, 0, 0.3))
    # With one objective the sizes compete, and most are ruled out by the bounds of the best.
    compete = len(problem.objectives) == 1
    by_size = mix[0][0].by_size
    order = sorted(search.plans, key=lambda k: search.totals[k] + by_size[k] if compete else k)
    if not compete:
        by_costs = TUNING.many_costs / len(order) / median.costs.size
        effort *= min(1, TUNING.many_sizes / len(order), by_costs) ** 0.5
    for done, size in enumerate(order if effort else ()):
        cutoff = (search.totals + by_size).min() - by_size[size] if compete else np.inf
        search.relax(size, effort, cutoff)
        progress(0.3 + 0.7 * done / len(order))
    costs = run.submit(problem.free[search.plans[size]] for size in sorted(search.plans)).costs
    return search, np.where(np.isfinite(costs), costs, 0)


def _add_cut(run: Run, mix: Mix, least: np.ndarray) -> None:
    """Record the bounds (max_new + 1,) of a mix, with the part that only the size decides."""
    for term, weight in mix:
        least = least + weight * term.by_size
    run.found.bounds.cuts.append(Cut(objective_weights(run.problem, mix), least))
