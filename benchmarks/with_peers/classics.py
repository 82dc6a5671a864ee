"""p-center, uncapacitated and capacitated location, against their published optima."""

from __future__ import annotations

import time

import numpy as np
from scipy.spatial.distance import cdist

from paretositing import core
from paretositing.benchmarks.measure import finish, target

from ._library import best, graph, known, words


def p_center() -> None:
    hits = 0
    for row in known("pmed/pcenter_optima.csv"):
        travel, p = graph(row["name"])
        hits += best(travel, "max_travel", p).values["max_travel"] == float(row["radius"])
    target("p-center problems at the optimum, of 40", hits, least=38)


def uncapacitated() -> None:
    hits = 0
    for row in known("uflp/optima.csv"):
        n, m, *rest = words("uflp", row["name"])
        opening = np.array(rest[1 : 2 * int(n) : 2], dtype=float)
        travel = np.array(rest[2 * int(n) :], dtype=float).reshape(int(m), -1)[:, 1:].T
        plan = best(travel, "total_cost", int(n), min_centers=1, open_cost=opening)
        hits += abs(plan.values["total_cost"] - float(row["optimum"])) <= 0.01
    target("uncapacitated problems at the optimum, of 15", hits, least=15)


def capacitated() -> None:
    gaps, overloaded = [], 0
    for row in known("pmedcap/optima.csv"):
        _, _, _, p, room, *rest = map(int, words("pmedcap", row["name"]))
        places = np.reshape(rest, (-1, 4))
        travel, load = np.floor(cdist(places[:, 1:3], places[:, 1:3])), places[:, 3]
        problem = core.facility_location(
            core.cost_matrix(travel),
            ["travel"],
            capacity=room,
            load=load,
            min_centers=p,
            max_centers=p,
        )
        center = np.asarray(core.solve(problem).plans[0].assignment)
        gaps.append(100 * (travel[center, np.arange(len(load))].sum() / float(row["optimum"]) - 1))
        overloaded += np.bincount(center, load).max() > room
    print(f"{gaps.count(0)} of {len(gaps)} at the optimum; the worst is {max(gaps):.2f} % above")
    target("capacitated problems, mean above the optimum (%)", float(np.mean(gaps)), most=0.3)
    target("capacities exceeded", overloaded, most=0)


for benchmark in (p_center, uncapacitated, capacitated):
    began = time.perf_counter()
    benchmark()
    print(f"{time.perf_counter() - began:.0f} s in all")
finish()
