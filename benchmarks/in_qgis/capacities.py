"""Capacities on Asunción's 51,000 cells, in a straight line and by road: edits, sizes and stops."""

from __future__ import annotations

import tempfile
import time
from collections import Counter
from pathlib import Path
from typing import Any

from paretositing import core
from paretositing.benchmarks.measure import finish, target, worked
from paretositing.layers.study.file import read_study
from paretositing.scripts.headless import run, start

from . import _city

#: Ten centers have 4 % to spare.
CAPACITY = 48_000
SIZES = [30_000, 100, 60_000, 170, 120_000, 300]
#: For the stops: the centers, which have a tenth to spare; and the seconds before each.
MANY = 500
STOPS = 2, 12, 30
LAYERS = dict.fromkeys(("PLANS", "CENTERS", "ALLOCATION"), "memory:")


def check(name: str, algorithm: str, **parameters: Any) -> dict[str, Any]:
    """The loads are added up anew from the places."""
    result, seconds = worked(lambda: run(algorithm, **LAYERS, **parameters))
    loads: Counter[Any] = Counter()
    for place in result["ALLOCATION"].getFeatures():
        loads[str(place["center_id"])] += place["pop_2022"]
    trips = [round(plan["mean_dist"], 4) for plan in result["PLANS"].getFeatures()]
    print(f"{name}: {seconds:.0f} s; mean trips {trips}")
    target("the fullest center (%)", 100 * max(loads.values()) / CAPACITY, most=100 + 1e-9)
    return result


def sizes() -> None:
    given = {"WEIGHT_FIELD": "pop_2022", "MAX_CENTERS": 12, "SIZES": SIZES, "OBJECTIVES": [1, 2]}
    cells = _city.grid(500)
    result, seconds = worked(lambda: run("locatefacilities", INPUT=cells, **LAYERS, **given))
    gaps = [plan["gap_pct"] for plan in result["PLANS"].getFeatures()]
    print(f"three sizes on 518 cells: {seconds:.0f} s; {len(gaps)} plans")
    target("their widest gap (%)", max(gaps), most=5)


def stops(path: Path) -> None:
    """From the stop to the return of `solve`, on the places and roads of a study."""
    study = read_study(path)
    straight = core.straight_line(study.candidates.points, study.demand.points, 1000)
    limits = {"capacity": 1.1 * study.weights.sum() / MANY, "max_centers": MANY}
    assert study.roads is not None
    for name, travel in (("in a straight line", straight), ("by road", study.roads)):
        problem = core.facility_location(travel, ["travel"], weight=study.weights, **limits)
        waits = [round(wait_after(problem, seconds), 2) for seconds in (0, *STOPS)]
        print(f"{MANY} centers {name}, stopped after {(0, *STOPS)} s: waits of {waits} s")
        target("the longest wait once there is a plan (s)", max(waits[1:]), most=1)


def wait_after(problem: core.Problem, seconds: float) -> float:
    due = time.process_time() + seconds
    core.solve(problem, stop=lambda: time.process_time() >= due)
    return time.process_time() - due


def main() -> None:
    start()
    with tempfile.TemporaryDirectory() as folder:
        common = {"WEIGHT_FIELD": "pop_2022", "MAX_CENTERS": 12, "CAPACITY": CAPACITY}
        check("518 cells", "locatefacilities", INPUT=_city.grid(500), **common)
        common.update(INPUT=_city.grid(50, f"{folder}/grid.gpkg"), STUDY=f"{folder}/study.gpkg")
        check("51,000 cells", "locatefacilities", **common)
        by_road = check("by road", "locatefacilities", NETWORK=_city.layer("roads"), **common)
        leaving = next(by_road["CENTERS"].getFeatures())["center_id"]
        edit = {"CLOSE_IDS": str(leaving), "OPEN_IDS": "25000", "NEW_STUDY": f"{folder}/new.gpkg"}
        check("one center moved", "editplan", STUDY=common["STUDY"], **edit)
        stops(Path(folder, "study.gpkg"))
    sizes()
    finish()


main()
