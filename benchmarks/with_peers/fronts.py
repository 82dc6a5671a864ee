"""Whole fronts: against the ε-constraint method on HiGHS, and published fronts of spacing."""

from __future__ import annotations

import numpy as np
from scipy.spatial.distance import cdist

from paretositing import core
from paretositing.benchmarks.measure import finish, target, timed
from paretositing.core.pareto import nondominated

from ._highs import front_by_epsilon
from ._library import graph, words

RADIUS = 12


def drawn(
    n: int, m: int, most: int, names: list[str], radius: float = RADIUS, seed: int = 0
) -> tuple[core.Problem, tuple]:
    """Synthetic candidates and places in a square of side 100; also as the rival takes them."""
    rng = np.random.default_rng(seed)
    sites, places = rng.random((n, 2)) * 100, rng.random((m, 2)) * 100
    weight, opening = 1.0 * rng.integers(1, 100, m), 1.0 * rng.integers(50, 200, n)
    travel = core.straight_line(sites, places)
    problem = core.facility_location(
        travel, names, weight=weight, open_cost=opening, radius=radius, max_centers=most
    )
    return problem, (cdist(sites, places), weight, opening, radius, most, names)


def against_highs(n: int, m: int, most: int, names: list[str], times: float) -> None:
    problem, given = drawn(n, m, most, names)
    front, ours = timed(
        lambda: core.solve(problem, settings=core.Settings(prove=True, archive=999))
    )
    plans, theirs = timed(lambda: front_by_epsilon(*given))
    values = np.array([list(problem.evaluate(plan.tolist()).values()) for plan in plans])
    exact = set(map(tuple, values[nondominated(values * problem.signs)]))
    print(f"{names}, {n} × {m}: {len(exact)} plans, {ours:.1f} s; HiGHS {theirs:.0f} s")
    same = {tuple(plan.values.values()) for plan in front} == exact
    target("complete, and the same as HiGHS's", front.complete and same, least=1)
    target("times as fast", theirs / ours, least=times)
    usual = core.solve(problem, settings=core.Settings(archive=999))
    found = exact & {tuple(plan.values.values()) for plan in usual}
    target("found at default settings (%)", 100 * len(found) / len(exact), least=98)


def denser_coverage() -> None:
    """Where plans cover nearly everything, many differ by little. The exact front is PROVE's."""
    for seed, (radius, most) in enumerate([(13, 18), (15, 15), (16, 15), (18, 12)], 101):
        problem = drawn(150, 400, most, ["open_cost", "covered"], radius, seed)[0]
        usual, exact = (
            core.solve(problem, settings=core.Settings(prove=prove, archive=999))
            for prove in (False, True)
        )
        values = [{tuple(plan.values.values()) for plan in front} for front in (usual, exact)]
        share = len(values[0] & values[1]) / len(exact) if exact.complete else 0
        target(f"radius {radius}: found of {len(exact)} by default (%)", 100 * share, least=98)


def others() -> None:
    problem = drawn(40, 120, 8, ["max_travel", "travel"])[0]
    front, seconds = timed(lambda: core.solve(problem, settings=core.Settings(prove=True)))
    target(f"worst travel against travel, in {seconds:.1f} s: complete", front.complete, least=1)
    front, seconds = timed(lambda: core.solve(drawn(500, 2000, 20, ["open_cost", "travel"])[0]))
    gaps = np.array([plan.gap_pct for plan in front])
    print(f"500 × 2,000 at default settings: {seconds:.0f} s, median gap {np.median(gaps):.2f} %")
    target("widest gap (%)", gaps.max(), most=5)


def hypervolume(costs: np.ndarray, published: np.ndarray) -> float:
    """Scaled to the published front, up to a point a tenth beyond its worst."""
    points = (costs - published.min(axis=0)) / np.ptp(published, axis=0)
    points = points[(points < 1.1).all(axis=1)]
    points = points[nondominated(points)]
    return float(np.diff(points[:, 0], append=1.1) @ (1.1 - points[:, 1]))


def spacing() -> None:
    ratios = []
    for name in (f"pmed{number}" for number in range(1, 11)):
        travel, p = graph(name)
        published = np.array(words("spacing", name)[2:], float).reshape(-1, 2) * [1, -1]
        problem = core.facility_location(
            core.cost_matrix(travel), ["travel", "spacing"], min_centers=p, max_centers=p
        )
        costs = np.array([list(plan.values.values()) for plan in core.solve(problem)]) * [1, -1]
        ratios.append(hypervolume(costs, published) / hypervolume(published, published))
    target("travel against spacing: mean hypervolume over the published", np.mean(ratios), least=1)
    target("the least", min(ratios), least=0.98)


if __name__ == "__main__":
    against_highs(40, 120, 10, ["open_cost", "travel"], 10)
    against_highs(40, 120, 8, ["covered", "travel"], 10)
    against_highs(150, 400, 15, ["open_cost", "covered"], 1)
    denser_coverage()
    others()
    spacing()
    finish()
