"""Itineraries against the best known team orienteering results, and PyVRP, at 10 s a problem.

The samples are every fourth hard problem, and every third problem with time windows, which takes
each number of days in turn. Time is the processor's, so that a busy machine favors neither side.
"""

from __future__ import annotations

import math
import time
from collections.abc import Iterable

import numpy as np
import pyvrp

from paretositing.benchmarks.measure import finish, target
from paretositing.core.itinerary.planning import plan_trip
from paretositing.core.itinerary.schedule import Itinerary, schedule
from paretositing.core.itinerary.trip import Trip

from ._tours import Case, hard_problems, window_problems

SECONDS = 10

#: PyVRP takes whole numbers. A point of score is worth more than any detour that it could pay for.
SCALE, PRIZE = 10_000, 100_000


def ours(trip: Trip) -> Itinerary:
    deadline = time.process_time() + SECONDS
    return plan_trip(trip, effort=math.inf, stop=lambda: time.process_time() >= deadline)


def theirs(trip: Trip) -> Itinerary:
    """PyVRP at its defaults, on a problem without windows."""
    sites = np.flatnonzero(trip.sites).tolist()
    legs = np.ceil(trip.hours * SCALE).astype(np.int64)
    days = pyvrp.VehicleType(
        len(trip.day_hours), start_depot=0, end_depot=1, max_distance=int(trip.day_hours[0] * SCALE)
    )
    problem = pyvrp.ProblemData(
        [pyvrp.Location(0, 0) for _ in range(len(trip))],
        [pyvrp.Client(s, prize=int(trip.scores[s] * PRIZE), required=False) for s in sites],
        [pyvrp.Depot(trip.start), pyvrp.Depot(trip.end)],
        [days],
        [legs],
        [np.zeros_like(legs)],
    )
    deadline = time.process_time() + SECONDS
    best = pyvrp.solve(problem, lambda cost: time.process_time() >= deadline, 1, False).best
    routes = best.routes() if best.is_feasible() else []
    return schedule(trip, [[sites[x.idx] for x in route if x.is_client()] for route in routes])


def gap(case: Case, found: Itinerary) -> float:
    """Percent below the best known, of an itinerary that keeps every limit."""
    trip, visits = case.trip, [visit for day in found.days for visit in day.visits]
    if (
        len({visit.site for visit in visits}) < len(visits)
        or any(day.hours > hours + 1e-6 for day, hours in zip(found.days, trip.day_hours))
        or any(visit.depart > trip.closes[visit.site] + 1e-6 for visit in visits)
    ):
        raise RuntimeError(f"The itinerary of {case.name} breaks a limit.")
    return 100 * (1 - found.satisfaction / case.best_known)


def mean_gaps(cases: Iterable[Case], with_peer: bool) -> np.ndarray:
    solvers, gaps = [ours, theirs] if with_peer else [ours], []
    for case in cases:
        gaps.append([gap(case, solve(case.trip)) for solve in solvers])
        shown = ", PyVRP ".join(f"{each:.2f} %" for each in gaps[-1])
        print(f"{case.name}: best known {case.best_known:g}, gap {shown}", flush=True)
    reached = ", PyVRP ".join(map(str, (np.array(gaps) < 1e-9).sum(axis=0)))
    print(f"of {len(gaps)} problems, at the best known: {reached}")
    return np.mean(gaps, axis=0)


def main() -> None:
    own, peer = mean_gaps(hard_problems(slice(1, None, 4)), True)
    target("team orienteering, mean gap (%)", own, most=0.3)
    target(f"lead over PyVRP, whose gap is {peer:.3f} % (points)", peer - own, least=1e-9)
    (own,) = mean_gaps(window_problems(slice(0, None, 3)), False)
    target("with time windows, mean gap (%)", own, most=1)


main()
finish()
