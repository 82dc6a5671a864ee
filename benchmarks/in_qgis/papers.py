"""The default search against SPEA2 at the papers' settings, on Asunción's grid."""

from __future__ import annotations

from typing import Any

import numpy as np

from paretositing.benchmarks.measure import finish, target, timed
from paretositing.core.pareto import covers
from paretositing.scripts.headless import run, start

from . import _city


def compare(algorithm: str, signs: dict[str, int], generations: int, **problem: Any) -> None:
    def front(**search: Any) -> tuple[np.ndarray, float]:
        result, seconds = timed(lambda: run(algorithm, **problem, **search, PLANS="memory:"))
        plans = result["PLANS"].getFeatures()
        return np.array([[sign * plan[n] for n, sign in signs.items()] for plan in plans]), seconds

    whole, _ = front(ARCHIVE=100_000)
    shown, seconds = front()
    rivals = [front(SEARCH=1, GENERATIONS=generations, SEED=seed) for seed in (1, 2, 3)]
    theirs = np.vstack([costs for costs, _ in rivals])
    slower = float(np.median([each for _, each in rivals]))
    print(
        f"{algorithm}: {len(whole)} plans in {seconds:.2f} s; SPEA2 takes "
        f"{slower:.2f} s a run. The "
        f"{len(shown)} reported match or dominate {covers(shown, theirs).any(axis=0).mean():.0%}."
    )
    covered = 100 * covers(whole, theirs).any(axis=0).mean()
    target("plans of three SPEA2 runs matched or dominated by the front (%)", covered, least=100)
    target("time, over SPEA2's", seconds / slower, most=1)


def main() -> None:
    start()
    grid = _city.grid()
    # No exchanges or forecasts are published: these eight, and growth away from the shops, are
    # synthetic.
    for name, growth in (("mid", 0.2), ("late", 0.6)):
        formula = f"pop_2022 * (1 + {growth} * (1 + 3 / (1 + n_points)) * (1 + row / 30))"
        grid = run(
            "native:fieldcalculator", INPUT=grid, FIELD_NAME=name, FORMULA=formula, OUTPUT="memory:"
        )["OUTPUT"]
    compare(
        "exchanges",
        {"cost_1": 1, "cost_2": 1, "cost_3": 1},
        1000,
        INPUT=grid,
        DEMAND_FIELDS=["pop_2022", "mid", "late"],
        YEARS="2026,2028,2031",
        REQUIRED_FILTER="cell_id % 60 = 50",
    )
    shops = {"INPUT": grid, "POPULATION_FIELD": "pop_2022", "EXISTING": _city.layer("commerce")}
    compare("callshops", {"invest": 1, "profit": -1}, 300, **shops)
    finish()


main()
