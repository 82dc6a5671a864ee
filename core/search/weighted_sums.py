"""Plans and bounds from weighted sums of the additive objectives, at every number of centers."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..stop import Progress, part
from .local.capacitated import fit_capacities
from .local.median_search import Sizes
from .proof.bounds import Cut
from .run import Run
from .terms import Term, leading, median_of, terms_of

#: The weights of opening cost against travel, with each scaled to its range.
_RATIOS = 0.1, 0.35, 1.0, 3.0, 10.0

#: With more plan sizes than this, each gets less effort.
_MANY_SIZES = 30
#: With more costs than this, effort is cut too, and later sums start from the first one's plans.
_LARGE = 2_000_000


def sweep(run: Run, starts: Sequence[np.ndarray], effort: float, progress: Progress) -> bool:
    """Return whether one sum decides among plans of equal size, so that the sweep is the front.

    `starts` are plans to begin from, as their new centers.
    """
    problem = run.problem
    terms = terms_of(problem)
    leaders = leading(terms, problem.bounded)
    for term in terms:
        if not term.rate.any():
            cheapest = np.append(0, np.sort(term.opening)[: problem.max_new].cumsum())
            _add_cut(run, [(term, 1.0)], cheapest)
    starts = [np.searchsorted(problem.free, plan) for plan in starts]
    mixed = [other for other in leaders[1:] if not other.rate.any()]
    count, ends = len(leaders) + len(_RATIOS) * len(mixed), {}
    stages = (part(progress, n / count, (n + 1) / count) for n in range(count))
    large = len(problem.free) * problem.n_places > _LARGE
    for term in leaders:
        if run.stop():
            return False
        share = 1.0 if term is leaders[0] else 0.2 * (term.rate.any() and not large)
        sizes, ends[term] = _solve(run, [(term, 1.0)], starts, share * effort, next(stages))
        if term is leaders[0] and large:
            starts = list(sizes.plans.values())
        for other in terms:
            if other.size and other.is_multiple_of(term):
                _add_cut(run, [(other, 1.0)], sizes.bounds * (other.size / term.size))
    for other in mixed:
        lead = leaders[0]
        shared = min(len(ends[lead]), len(ends[other]))
        spans = np.abs(ends[lead][:shared] - ends[other][:shared]).sum(axis=0)
        for ratio in _RATIOS if spans[lead.index] and spans[other.index] else ():
            if run.stop():
                return False
            mix = [(lead, 1.0), (other, ratio * spans[lead.index] / spans[other.index])]
            _add_cut(run, mix, _solve(run, mix, starts, 0.1 * effort, next(stages))[0].bounds)
    return len(leaders) <= 1 and len(terms) == len(problem.objectives)


def _solve(
    run: Run,
    mix: list[tuple[Term, float]],
    starts: list[np.ndarray],
    effort: float,
    progress: Progress,
) -> tuple[Sizes, np.ndarray]:
    """The best plans for one mix, and their costs (sizes, objectives)."""
    problem = run.problem
    median = median_of(problem, mix)
    progress(0)
    sizes = Sizes(median, range(problem.min_new, problem.max_new + 1), run.rng, run.stop)
    for plan in starts:
        sizes.improve(plan, len(plan))
    if len(sizes.plans) < len(sizes.sizes) or sizes.median.costs.size <= _LARGE or effort >= 1:
        sizes.seed(part(progress, 0, 0.3))
    # With one objective the sizes compete, and most are ruled out by the bounds of the best.
    compete = len(problem.objectives) == 1 and problem.capacities is None
    by_size = mix[0][0].by_size
    order = sorted(sizes.plans, key=lambda k: sizes.totals[k] + by_size[k] if compete else k)
    if not compete:
        effort *= (
            min(1, _MANY_SIZES / len(order), 10 * _LARGE / len(order) / sizes.median.costs.size)
            ** 0.5
        )
    for done, size in enumerate(order if effort else ()):
        cutoff = (sizes.totals + by_size).min() - by_size[size] if compete else np.inf
        sizes.relax(size, effort * (0.2 if problem.capacities else 1), cutoff)
        progress(0.3 + 0.7 * done / len(order))
    if problem.capacities is not None:
        fit_capacities(run, mix, sizes.plans, effort)
    costs = run.submit(problem.free[sizes.plans[size]] for size in sorted(sizes.plans)).costs
    return sizes, np.where(np.isfinite(costs), costs, 0)


def _add_cut(run: Run, mix: list[tuple[Term, float]], least: np.ndarray) -> None:
    weights = np.zeros(len(run.problem.objectives))
    for term, weight in mix:
        weights[term.index] = weight
        least = least + weight * term.by_size
    run.found.bounds.cuts.append(Cut(weights, least))
