"""The 40 OR-Library p-median problems, against ten restarts of FasterPAM."""

from __future__ import annotations

from functools import partial

import kmedoids
import numpy as np

from paretositing.benchmarks.measure import finish, target, timed

from ._library import best, graph, known


def fasterpam(travel: np.ndarray, p: int) -> float:
    return min(kmedoids.fasterpam(travel, p, random_state=n, n_cpu=1).loss for n in range(10))


def main() -> None:
    problems = [(*graph(row["name"]), float(row["optimum"])) for row in known("pmed/optima.csv")]
    tries = [timed(lambda: [fasterpam(d, p) for d, p, _ in problems]) for _ in range(3)]
    losses, theirs = min(tries, key=lambda each: each[1])
    optima = np.array([optimum for *_, optimum in problems])
    print(f"FasterPAM: {(losses == optima).sum()} of 40 in {theirs:.1f} s")
    for seed in (1, 2, 3):
        plans, seconds = zip(*(timed(partial(best, d, "travel", p, seed)) for d, p, _ in problems))
        found = np.array([plan.values["travel"] for plan in plans])
        gaps = np.array([plan.gap_pct for plan in plans])
        print(f"Seed {seed}: {sum(seconds):.1f} s; {(gaps == 0).sum()} proved optimal")
        target("at the optimum", (found == optima).sum(), least=40)
        target("bounds above the optimum", (found * (1 - gaps / 100) > optima + 1e-6).sum(), most=0)
        target("mean proven gap (%)", gaps.mean(), most=0.25)
        target("time, over FasterPAM's", sum(seconds) / theirs, most=8)
    plans, seconds = zip(*(timed(partial(best, d, "travel", p, 1, True)) for d, p, _ in problems))
    print(f"PROVE: {sum(seconds):.1f} s")
    proved = [plan.gap_pct == 0 and plan.values["travel"] == x for plan, x in zip(plans, optima)]
    target("proved at the optimum", sum(proved), least=40)
    target("time, over FasterPAM's", sum(seconds) / theirs, most=40)
    finish()


main()
