"""Proofs of published optima: worst travel, coverage, and rl1304 against two exact rivals."""

from __future__ import annotations

import time
from functools import partial

import numpy as np
import pbp_pmedian
from scipy.spatial.distance import cdist

from paretositing.benchmarks.measure import finish, target, timed

from ._highs import benders
from ._library import best, graph, known, points, words

#: What each rival gets for one value of p. One that runs out counts for this much.
RIVAL_SECONDS = 100


def worst_travel() -> None:
    proved = 0
    for row in known("pmed/pcenter_optima.csv"):
        plan = best(*_as_p_center(row["name"]), prove=True)
        proved += plan.gap_pct == 0 and plan.values["max_travel"] == float(row["radius"])
    target("p-center problems proved at the optimum, of 40", proved, least=40)
    xy = points("u1060", "pcenter")
    gaps, wrong = [], 0
    for row in known("pcenter/best_known.csv")[::2]:
        plan = best(cdist(xy, xy), "max_travel", int(row["p"]))
        gaps.append(np.inf if plan.gap_pct is None else plan.gap_pct)
        wrong += plan.values["max_travel"] * (1 - gaps[-1] / 100) > float(row["radius"]) + 0.01
    print(f"u1060 at default settings: gaps of {np.round(gaps, 1)} %")
    target("without a gap, or with a wrong one", wrong + gaps.count(np.inf), most=0)


def _as_p_center(name: str) -> tuple[np.ndarray, str, int]:
    travel, p = graph(name)
    return travel, "max_travel", p


def coverage() -> None:
    rows = known("mclp/optima.csv")
    for prove in (False, True):
        hits = 0
        for row in rows:
            places = np.array(words("mclp", row["name"])[4:], float).reshape(-1, 3)
            travel = cdist(places[:, :2], places[:, :2])
            more = {"weight": places[:, 2], "radius": float(row["radius"])}
            plan = best(travel, "covered", int(row["p"]), 1, prove, **more)
            hits += plan.values["covered"] == float(row["covered"]) and not (prove and plan.gap_pct)
        target("covering optima " + ("proved" if prove else "found"), hits, least=len(rows))


def rl1304() -> None:
    travel = np.floor(cdist(points("rl1304"), points("rl1304")))
    proved, seconds = 0, []
    for row in (row for row in known("tsplib/proved.csv") if row["name"] == "rl1304"):
        p = int(row["p"])
        plan, ours = timed(partial(best, travel, "travel", p, prove=True))
        proved += plan.gap_pct == 0 and plan.values["travel"] == float(row["value"])
        value, loop = timed(partial(benders, travel, p, RIVAL_SECONDS))
        (*_, status, _), pbp = timed(partial(pbp_pmedian.solve, travel, p, RIVAL_SECONDS))
        print(f"{p}: {ours:.1f} s; Benders {loop:.1f} s, {value}; pbp {pbp:.1f} s, status {status}")
        seconds.append((ours, loop, pbp))
    ours, loop, pbp = np.sum(seconds, axis=0)
    print(f"In all {ours:.0f} s; Benders {loop:.0f} s; pbp-pmedian {pbp:.0f} s")
    target("proved at the optimum, of 9", proved, least=9)
    target("time, over the Benders loop's", ours / loop, most=1)


if __name__ == "__main__":
    for benchmark in (worst_travel, coverage, rl1304):
        began = time.perf_counter()
        benchmark()
        print(f"{time.perf_counter() - began:.0f} s in all")
    finish()
