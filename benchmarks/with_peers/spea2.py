"""SPEA2 as published against pymoo's: 499 synthetic cells, up to 20 centers, 300 generations."""

from __future__ import annotations

from functools import partial

import numpy as np
from pymoo.algorithms.moo.spea2 import SPEA2
from pymoo.indicators.hv import HV

from paretositing import core
from paretositing.benchmarks.measure import finish, target, timed
from paretositing.core.front import costs_of
from paretositing.core.pareto import scaled

from ._pymoo import front_of

GENERATIONS = 300


def city(seed: int) -> core.Problem:
    rng = np.random.default_rng(seed)
    cells = np.argwhere(np.ones((22, 23)))[:499] / 2
    sites = core.Sites(rng.uniform(1, 10, 499), rng.uniform(1, 10, 499))
    costs = core.TouristCosts(land_price=rng.uniform(20, 300, 499), activity_rate=2)
    travel = core.straight_line(cells, cells)
    return core.tourist_centers(sites, travel, costs, max_centers=20, radius=2, decay=0.5)


def main() -> None:
    settings = core.Settings(automatic=False, generations=GENERATIONS)
    speeds, volumes = [], []
    for seed in range(1, 6):
        problem = city(seed)
        front, ours = timed(partial(core.solve, problem, seed=seed, settings=settings))
        rival, theirs = timed(partial(front_of, SPEA2, problem, ("n_gen", GENERATIONS), seed))
        both = scaled(np.vstack([costs_of(front.plans, front.objectives), rival]))
        volume = [HV(np.full(4, 1.1))(part) for part in np.split(both, [len(front)])]
        print(
            f"seed {seed}: {GENERATIONS / ours:.0f} generations a second against "
            f"{GENERATIONS / theirs:.0f}; hypervolume {volume[0]:.4f} against {volume[1]:.4f}"
        )
        speeds.append(theirs / ours)
        volumes.append(volume[0] / volume[1])
    target("generations a second, times pymoo's (median)", float(np.median(speeds)), least=5)
    target("hypervolume, times pymoo's (mean)", float(np.mean(volumes)), least=1)


main()
finish()
