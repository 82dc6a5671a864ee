import numpy as np
import pytest
from scipy.optimize import linprog

from paretositing.core.search.median import MedianProblem
from paretositing.core.search.proof.relaxation import Relaxation, bounds_by_size
from support.oracles import median_totals, random_median

SEEDS = range(24)


def relaxed(seed, rounds=10):
    """A relaxation that started from a poor plan, and the total of every plan of its size."""
    arrays = random_median(seed)
    size = 2 + seed % 5
    totals = median_totals(*arrays, size)
    relaxation = Relaxation(MedianProblem(*arrays), size, np.arange(size), None)
    for _ in range(rounds):
        relaxation.ascend(30, min(totals.values()), patience=15)
    return relaxation, totals


def linear_program(median, size):
    """The optimum when centers may be partly open, which is the best that multipliers can prove."""
    n, m = median.costs.shape
    scale = median.costs.max()
    # The variables are each pair's share of its place, then how open each candidate is.
    costs = np.append(median.costs, median.opening) / scale
    served_once = np.hstack([np.tile(np.eye(m), n), np.zeros((m, n))])
    count = np.append(np.zeros(n * m), np.ones(n))
    only_if_open = np.hstack([np.eye(n * m), -np.repeat(np.eye(n), m, axis=0)])
    equal = np.vstack([served_once, count]), np.append(np.ones(m), size)
    return linprog(costs, only_if_open, np.zeros(n * m), *equal, bounds=(0, 1)).fun * scale


@pytest.mark.parametrize("seed", SEEDS)
def test_any_multipliers_bound_every_size(seed):
    arrays = random_median(seed)
    median = MedianProblem(*arrays)
    best = [min(median_totals(*arrays, size).values()) for size in range(6)]
    for factors in np.random.default_rng(seed).uniform(-0.2, 1.3, (20, 16)):
        assert (bounds_by_size(median, factors * median.fallback, 5) <= best).all()


@pytest.mark.parametrize("seed", SEEDS)
def test_the_bound_is_the_lagrangian_at_the_best_multipliers(seed):
    relaxation, _ = relaxed(seed, rounds=2)
    median = relaxation.median
    multipliers = relaxation.best_multipliers
    reduced = [
        opening + sum(min(cost - each, 0) for cost, each in zip(row, multipliers))
        for opening, row in zip(median.opening, median.costs)
    ]
    literal = sum(multipliers) + sum(sorted(reduced)[: relaxation.size])
    assert relaxation.reduced_costs == pytest.approx(reduced, abs=median.margin)
    assert relaxation.bound == pytest.approx(literal)
    assert bounds_by_size(median, multipliers, relaxation.size)[-1] == pytest.approx(literal)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_ascent_nears_the_linear_program_and_never_passes_the_optimum(seed):
    relaxation, totals = relaxed(seed)
    assert relaxation.bound <= min(totals.values()) * (1 + 1e-12)
    limit = linear_program(relaxation.median, relaxation.size)
    assert relaxation.bound == pytest.approx(limit, rel=0.005)


def test_fixing_drops_candidates_but_none_of_a_plan_within_the_cutoff():
    dropped = 0
    for seed in SEEDS:
        relaxation, totals = relaxed(seed)
        cutoff = sorted(totals.values())[2]
        relaxation.fix_by_reduced_cost(cutoff + relaxation.median.margin)
        needed = {row for plan, total in totals.items() if total <= cutoff for row in plan}
        assert needed <= set(relaxation.rows)
        relaxation.ascend(30, cutoff, patience=15)
        assert relaxation.bound <= min(totals.values()) * (1 + 1e-12)
        dropped += 10 - len(relaxation.rows)
    assert dropped >= len(SEEDS)


@pytest.mark.parametrize("seed", range(6))
def test_a_dive_leaves_the_relaxation_and_its_problem_as_they_were(seed):
    dived, totals = relaxed(seed, rounds=1)
    untouched, _ = relaxed(seed, rounds=1)
    target = min(totals.values())
    dived.dive(np.random.default_rng(seed), target)
    for each in (dived, untouched):
        each.ascend(30, target, patience=15)
    assert dived.bound == untouched.bound
    assert dived.open_share.tolist() == untouched.open_share.tolist()
    assert dived.median.opening.tolist() == random_median(seed)[1].tolist()
