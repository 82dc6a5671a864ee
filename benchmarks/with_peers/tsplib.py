"""Large p-median problems against the best values known, and usa13509 against FasterPAM."""

from __future__ import annotations

import resource
import tempfile
import time

import kmedoids
import numpy as np
from scipy.spatial.distance import cdist

from paretositing.benchmarks.measure import finish, in_qgis, target, timed

from ._library import best, known, points


def through_processing(xy: np.ndarray, p: int) -> tuple[float, float]:
    """The least travel, and the peak memory of QGIS and the run together."""
    with tempfile.NamedTemporaryFile(suffix=".csv") as file:
        np.savetxt(file.name, xy, "%.6f", ",", header="x,y", comments="")
        result = in_qgis(
            "locatefacilities", INPUT=file.name, OBJECTIVES=[2], MIN_CENTERS=p, MAX_CENTERS=p
        )
    return 1000 * result["plans"][0]["travel"], result["mb"]


def against_the_best_known() -> None:
    """Distances that are rounded down go to the core as a matrix, the others through Processing."""
    above: dict[str, list[float]] = {}
    for row in known("tsplib/best_known.csv"):
        xy, p, began = points(row["name"]), int(row["p"]), time.perf_counter()
        if row["distance"] == "floor":
            value = best(np.floor(cdist(xy, xy)), "travel", p).values["travel"]
        else:
            value = through_processing(xy, p)[0]
        above.setdefault(row["name"], []).append(gap := 100 * (value / float(row["value"]) - 1))
        seconds = time.perf_counter() - began
        print(f"{row['name']} {p} {row['distance']}: {gap:+.3f} % in {seconds:.0f} s", flush=True)
    for name, gaps in above.items():
        target(f"{name}, mean above the best known (%)", float(np.mean(gaps)), most=0.1)
        target(f"{name}, worst (%)", max(gaps), most=0.2)


def against_fasterpam() -> None:
    xy = points("usa13509")
    (ours, mb), seconds = timed(lambda: through_processing(xy, 100))
    travel = np.empty((len(xy), len(xy)), np.float32)  # its leanest input
    for start in range(0, len(xy), 500):
        travel[start : start + 500] = cdist(xy[start : start + 500], xy)
    runs, theirs = timed(
        lambda: [kmedoids.fasterpam(travel, 100, random_state=n) for n in range(10)]
    )
    least = min(cdist(xy[each.medoids], xy).min(axis=0).sum() for each in runs)
    their_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(
        f"usa13509: {seconds:.0f} s and {mb:.0f} MB; ten FasterPAM runs {theirs:.0f} s and "
        f"{their_mb:.0f} MB"
    )
    target("travel, above FasterPAM's best (%)", 100 * (ours / least - 1), most=0)
    target("memory, over FasterPAM's", mb / their_mb, most=1)


against_fasterpam()
against_the_best_known()
finish()
