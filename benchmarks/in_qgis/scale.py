"""Fine grids and many points: time against a tenth of the size, memory, and refusals."""

from __future__ import annotations

import tempfile
from typing import Any

import numpy as np

from paretositing.benchmarks.measure import finish, in_qgis, target
from paretositing.core import problem
from paretositing.scripts.headless import run, start

from . import _city


def against_a_tenth(name: str, algorithm: str, inputs: list[dict[str, Any]], **more: Any) -> None:
    small, large = (in_qgis(algorithm, MAX_CENTERS=20, **each, **more) for each in inputs)
    print(
        f"{name}: {large['seconds']:.0f} s, and {small['seconds']:.0f} s for a "
        f"tenth{large['error']}"
    )
    target("peak memory (MB)", large["mb"], most=2000)
    target("time, over that for a tenth", large["seconds"] / small["seconds"], most=12)


def towns(folder: str, count: int, seed: int) -> str:
    """Synthetic points around 60 towns, in a country 400 km across."""
    layout, rng = np.random.default_rng(0), np.random.default_rng(seed)
    middles, sizes = layout.uniform(1e5, 5e5, (60, 2)), layout.pareto(1.2, 60) + 1
    points = rng.normal(middles[rng.choice(60, count, p=sizes / sizes.sum())], 12_000)
    np.savetxt(path := f"{folder}/{count}.csv", points, "%.0f", ",", header="x,y", comments="")
    return path


def against_the_full_search() -> None:
    def travel(grid: Any) -> np.ndarray:
        result = run(
            "locatefacilities", INPUT=grid, WEIGHT_FIELD="pop_2022", MAX_CENTERS=20, PLANS="memory:"
        )
        return np.array([plan["travel"] for plan in result["PLANS"].getFeatures()])

    grid = _city.grid(185)
    full = travel(grid)
    problem.DENSE_PAIRS = 4_000_000
    above = 100 * (travel(grid) / full - 1)
    print(
        f"{grid.featureCount():,} cells: coarse to fine is {above.mean():.3f} % above "
        f"the full search"
    )
    target("at the worst number of centers (%)", above.max(), most=0.1)


def main() -> None:
    start()
    with tempfile.TemporaryDirectory() as folder:
        grids = [{"INPUT": _city.grid(size, f"{folder}/{size}.gpkg")} for size in (158, 50)]
        against_a_tenth("51,000 cells", "locatefacilities", grids, WEIGHT_FIELD="pop_2022")
        growth = {"DEMAND_FIELDS": "pop_2022", "YEARS": "2026,2028,2031", "GROWTH_PCT": 5}
        against_a_tenth("51,000 cells, exchanges", "exchanges", grids, **growth)
        points = [{"INPUT": towns(folder, count, 1)} for count in (20_000, 200_000)]
        against_a_tenth(
            "200,000 points", "locatefacilities", points, CANDIDATES=towns(folder, 2000, 2)
        )
        for algorithm, request in (
            ("validgrid", {"INPUT": _city.layer("boundary"), "CELL_SIZE": 1}),
            ("locatefacilities", {**points[1], "MAX_CENTERS": 5000}),
            ("costmatrix", {**grids[1], "OUTPUT": "memory:"}),
        ):
            refusal = in_qgis(algorithm, 2000, **request)
            print(refusal["error"])
            clean = refusal["error"] and "memory" not in refusal["error"]
            target(
                "seconds to refuse under a 2 GB cap",
                refusal["seconds"] if clean else np.inf,
                most=5,
            )
    against_the_full_search()
    finish()


main()
