"""Capacitated p-median and single-source location, beside HiGHS given the same time."""

from __future__ import annotations

import pickle
import subprocess
import sys
import time
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint
from scipy.spatial.distance import cdist

from paretositing import core
from paretositing.benchmarks.measure import finish, target, timed, worked

from ._library import known, words

#: HiGHS may send a place to so many of its nearest candidates for each place of a mean center, and
#: more. It does far better so than with all pairs, though its bound is then no true one.
NEAREST = 3, 10
PROOF_SECONDS = 60
#: HiGHS can overrun its limit by many minutes. So long after it, it is ended, and has no plan.
GRACE_SECONDS = 20
_MILP = """
import pickle, sys
from scipy.optimize import milp
print(milp(**pickle.load(sys.stdin.buffer)).fun or "inf")
"""


@dataclass(frozen=True, eq=False)
class Case:
    name: str
    best: float
    costs: np.ndarray
    load: np.ndarray
    capacity: np.ndarray
    opening: np.ndarray
    #: The number of centers; 0 for any.
    count: int

    def problem(self) -> core.Problem:
        return core.facility_location(
            core.cost_matrix(self.costs),
            ["total_cost"],
            open_cost=self.opening,
            capacity=self.capacity,
            load=self.load,
            min_centers=self.count or 1,
            max_centers=self.count or len(self.costs),
        )

    def above(self, plan: core.Plan) -> float:
        """In percent of the best known, recomputed from the allocation, which must fit."""
        center = np.asarray(plan.assignment)
        used = np.bincount(center, self.load, len(self.costs))
        if (used > self.capacity).any() or not set(center) <= set(plan.centers):
            raise ValueError(f"The plan for {self.name} is infeasible.")
        total = self.costs[center, range(len(center))].sum() + self.opening[[*plan.centers]].sum()
        return 100 * (total / self.best - 1)


def median_case(name: str, best: float) -> Case:
    _, count, *rest = words("cpmp", name)
    x, y, capacity, load = np.array(rest, dtype=float).reshape(-1, 4).T
    return Case(name, best, cdist(np.c_[x, y], np.c_[x, y]), load, capacity, 0 * x, int(count))


def fixed_charge_case(name: str, best: float) -> Case:
    numbers = np.array(words("sscflp", name), dtype=float)
    n, m = numbers[:2].astype(int)
    capacity, opening, load, costs = np.split(numbers[2:], [n, 2 * n, 2 * n + m])
    return Case(name, best, costs.reshape(m, n).T, load, capacity, opening, 0)


def by_highs(case: Case, seconds: float) -> float:
    """Percent above the best known, on the strong model; infinite if it finds no plan."""
    n, m = case.costs.shape
    nearest = min(NEAREST[0] * m // case.count + NEAREST[1], n) if case.count else n
    site = case.costs.argpartition(nearest - 1, axis=0)[:nearest].ravel()
    place, pair = np.tile(np.arange(m), nearest), np.arange(nearest * m)

    def by_pair(values: np.ndarray, rows: np.ndarray, count: int) -> sparse.csr_matrix:
        return sparse.csr_matrix((values, (rows, pair)), (count, len(pair)))

    ones, nothing = np.ones(len(pair)), np.zeros(len(pair))
    rules = [
        (sparse.hstack([by_pair(ones, place, m), sparse.csr_matrix((m, n))]), 1, 1),
        (
            sparse.hstack([by_pair(case.load[place], site, n), -sparse.diags(case.capacity)]),
            -np.inf,
            0,
        ),
        (sparse.hstack([sparse.eye(len(pair)), -by_pair(ones, site, n).T]), -np.inf, 0),
        (np.r_[nothing, np.ones(n)], case.count, case.count or n),
        (np.r_[nothing, case.capacity], case.load.sum(), np.inf),
    ]
    model = {
        "c": np.r_[case.costs[site, place], case.opening],
        "constraints": [LinearConstraint(*rule) for rule in rules],
        "integrality": np.ones(len(pair) + n),
        "bounds": Bounds(0, 1),
        "options": {"time_limit": seconds, "mip_rel_gap": 0},
    }
    try:
        said = subprocess.check_output(
            [sys.executable, "-c", _MILP],
            input=pickle.dumps(model),
            timeout=seconds + GRACE_SECONDS,
        )
    except subprocess.TimeoutExpired:
        return np.inf
    return 100 * (float(said.split()[-1]) / case.best - 1)


def measured(case: Case) -> tuple[float, float, float, float, float]:
    """Percent above, the proven gap, seconds, the longest wait of the stop rule; and HiGHS."""
    problem = case.problem()
    looks = [time.process_time()]

    def stop() -> bool:
        looks.append(time.process_time())
        return False

    # HiGHS's limit goes by the clock, so it gets our time by the clock.
    (front, seconds), clock = timed(lambda: worked(lambda: core.solve(problem, stop=stop)))
    stop()
    (plan,) = front
    above = case.above(plan)
    gap = np.inf if plan.gap_pct is None else plan.gap_pct
    peer = by_highs(case, clock)
    ours = f"{above:.3f} % above, gap {gap:.2f} %, {seconds:.1f} s"
    print(f"{case.name}: {ours}; HiGHS {peer:.3f} %", flush=True)
    return above, gap, seconds, np.diff(looks).max(), peer


def check_gaps(above: np.ndarray, gap: np.ndarray, best: list[float]) -> None:
    """No bound may lie above a known plan, whose value is listed to two decimals."""
    bound = best * (1 + above / 100) * (1 - gap / 100)
    target("plans without a gap", np.isinf(gap).sum(), most=0)
    target("gaps that are not true", (bound - best > 0.005).sum(), most=0)


def medians() -> None:
    rows = known("cpmp/best_known.csv")
    points = np.array([int(words("cpmp", row["name"])[0]) for row in rows])
    cases = (median_case(row["name"], float(row["value"])) for row in rows)
    above, gap, seconds, wait, peer = np.array([measured(case) for case in cases]).T
    large = points > 724
    target("up to 724 points, mean above the best known (%)", above[~large].mean(), most=0.2)
    target("the larger ones, mean above (%)", above[large].mean(), most=1)
    target("the larger ones, most above (%)", above[large].max(), most=2)
    target("the larger ones, where HiGHS does as well", (peer <= above)[large].sum(), most=0)
    check_gaps(above, gap, [float(row["value"]) for row in rows])
    each = seconds / points
    target(
        "time for a point, over that at 724",
        each[large].mean() / each[points == 724].mean(),
        most=2,
    )
    target("the longest wait for a stop (s)", wait.max(), most=1)


def fixed_charges() -> None:
    cases = [fixed_charge_case(x["name"], float(x["value"])) for x in known("sscflp/optima.csv")]
    above, gap, *_ = np.array([measured(case) for case in cases]).T
    small = np.array([case.name.startswith("holmberg") for case in cases])
    target("Holmberg, mean above the optimum (%)", above[small].mean(), most=0.05)
    target("Holmberg, mean gap (%)", gap[small].mean(), most=1)
    target("Yang, mean above the optimum (%)", above[~small].mean(), most=0.5)
    target("Yang, widest gap (%)", gap[~small].max(), most=3)
    check_gaps(above, gap, [case.best for case in cases])
    proved = 0
    for case in np.array(cases)[small]:
        settings, stop = core.Settings(prove=True), core.after_seconds(PROOF_SECONDS)
        (plan,) = core.solve(case.problem(), settings=settings, stop=stop)
        proved += plan.gap_pct == 0 and abs(case.above(plan)) < 1e-7
    target(f"Holmberg, proved within {PROOF_SECONDS} s, of 18", proved, least=15)


if __name__ == "__main__":
    fixed_charges()
    medians()
    finish()
