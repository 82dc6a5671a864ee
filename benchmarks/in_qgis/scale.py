"""Fine grids and many points: time against a tenth of the size, memory, and refusals."""

from __future__ import annotations

import tempfile
from dataclasses import replace
from typing import Any

import numpy as np

from paretositing.benchmarks.measure import finish, in_qgis, target
from paretositing.core.search.large import search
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
    usual = travel(grid)
    search.TUNING = replace(search.TUNING, least_reduction=np.inf)
    above = 100 * (usual / travel(grid) - 1)
    print(
        f"{grid.featureCount():,} cells: coarse to fine is {above.mean():.3f} % above "
        f"the full search"
    )
    target("at the worst number of centers (%)", above.max(), most=0.1)


def widest_gap(size: float, folder: str, **more: Any) -> tuple[float, dict[str, Any]]:
    grid = _city.grid(size, f"{folder}/proved_{size}.gpkg")
    result = in_qgis(
        "locatefacilities", INPUT=grid, WEIGHT_FIELD="pop_2022", MAX_CENTERS=20, **more
    )
    gap = max((plan.get("gap_pct", np.inf) for plan in result["plans"]), default=np.inf)
    print(
        f"Cells of {size} m: {result['seconds']:.0f} s, {result['mb']:.0f} MB, widest gap "
        f"{gap:.2f} %{result['error']}"
    )
    return gap, result


def gaps(folder: str) -> None:
    """3,900 cells still make a matrix, and 4,100 do not. Those of 11.3 m are a million."""
    (gap, below), (_, above) = widest_gap(182, folder), widest_gap(177, folder)
    target("3,900 cells: time, over that for 4,100", below["seconds"] / above["seconds"], most=2)
    target("widest gap (%)", gap, most=0.35)
    target("51,000 cells (%)", widest_gap(50, folder, PROVE=True, TIME_LIMIT=60)[0], most=2)
    by_road = widest_gap(50, folder, PROVE=True, TIME_LIMIT=1200, NETWORK=_city.layer("roads"))[0]
    target("51,000 cells by road (%)", by_road, most=2)
    gap, result = widest_gap(11.3, folder, PROVE=True, TIME_LIMIT=240)
    target("a million cells (%)", gap, most=99)
    target("peak memory (MB)", result["mb"], most=3000)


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
        gaps(folder)
    against_the_full_search()
    finish()


main()
