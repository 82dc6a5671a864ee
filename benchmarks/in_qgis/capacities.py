"""Capacities on Asunción's 51,000 cells, in a straight line and by road, and after an edit."""

from __future__ import annotations

import tempfile
from collections import Counter
from typing import Any

from paretositing.benchmarks.measure import finish, target, worked
from paretositing.scripts.headless import run, start

from . import _city

#: Ten centers have 4 % to spare.
CAPACITY = 48_000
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
    finish()


main()
