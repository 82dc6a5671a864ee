"""Asunción at 500 m, 1 to 20 centers: against spopt with HiGHS, and pymoo given the same time."""

from __future__ import annotations

import subprocess

import numpy as np
import pulp
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.spea2 import SPEA2
from scipy.spatial.distance import cdist
from spopt.locate import PMedian

from paretositing import core
from paretositing.benchmarks.measure import finish, target, timed

from ._pymoo import front_of


def main() -> None:
    command = ["/usr/bin/python3", "-m", "paretositing.benchmarks.in_qgis._city"]
    cells = np.loadtxt(subprocess.check_output(command, text=True).splitlines())
    xy, people = cells[:, :2] / 1000, cells[:, 2]
    problem = core.facility_location(core.straight_line(xy, xy), weight=people, max_centers=20)
    front, seconds = timed(lambda: core.solve(problem))
    ours = np.array([plan.values["travel"] for plan in front])
    print(f"{len(xy)} cells, {len(front)} plans in {seconds:.1f} s")
    target("largest proven gap (%)", np.max([plan.gap_pct for plan in front]), most=1)
    for rival in (SPEA2, NSGA2):
        theirs = front_of(rival, problem, ("time", seconds), 1)
        above = 100 * (theirs[:, 1] / ours[theirs[:, 0].astype(int) - 1] - 1)
        print(f"pymoo's {rival.__name__} ends {above.min():.1f} to {above.max():.1f} % above")
        target(f"sizes at which {rival.__name__} is better", (above < -1e-9).sum(), most=0)
    solver = pulp.HiGHS(msg=False)
    model, slow = timed(lambda: PMedian.from_cost_matrix(cdist(xy, xy), people, 10).solve(solver))
    print(f"spopt takes {slow:.0f} s for 10 centers alone")
    target("times as fast as spopt", slow / seconds, least=50)
    above = 100 * (ours[9] / model.problem.objective.value() - 1)
    target("above spopt's optimum for 10 centers (%)", round(above, 9), most=0.02)
    finish()


main()
