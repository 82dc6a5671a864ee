"""Bounds on worst travel without a matrix, from a few hundred of the places.

Give those places weights. If no candidate has a k-th of all the weight within a radius, k centers
cannot reach them all. That is the dual of set covering; on relaxing a p-center problem to some of
its places, see Chen and Chen (2009), "New relaxation-based algorithms for the optimal solution of
the continuous and discrete p-center problems", Computers & Operations Research 36.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...objectives import WorstTravel
from ...plans import sizes, unpack
from ...problem import CHUNK, Problem, fixed_travel
from ...stop import Progress
from ...travel.direct import Direct
from ..proof.bounds import Cut
from ..run import Run
from .passes import MARGIN
from .squares import Curve, Discs


@dataclass(frozen=True)
class PackingTuning:
    #: The most places, and the most costs from them to the candidates, or to squares of those.
    places: int = 900
    costs: int = 30_000_000
    #: The gaps that are tried in turn, each for the sizes that reached the one before.
    gaps: tuple[float, ...] = (0.6, 0.4, 0.3, 0.2, 0.15, 0.12, 0.09, 0.07, 0.05, 0.03, 0.02, 0.01)
    #: Weights are fitted to some candidates in so many steps; then the heaviest others join.
    rounds: int = 8
    steps: int = 80
    joining: int = 250
    #: How sharply a step singles out the heaviest candidates, and how far it goes.
    sharpness: float = 60.0
    step_size: float = 0.03


TUNING = PackingTuning()

#: Weights are whole numbers of about this sum, so that single precision adds them exactly.
_WHOLE = 2**22


def has_radius(problem: Problem) -> bool:
    """Whether the worst travel of all places is an objective."""
    return _weights(problem).sum() == 1 and (problem.must_serve or problem.serves_all)


def _weights(problem: Problem) -> np.ndarray:
    return np.array([isinstance(each, WorstTravel) for each in problem.objectives], float)


def bound_by_distance(run: Run) -> None:
    """Of any k + 1 places, two share one of k centers. Places far apart make that costly."""
    problem, travel = run.problem, run.problem.travel
    least = np.zeros(problem.max_new + 1)
    if isinstance(travel, Direct):
        _, apart = _far_apart(run, travel, len(problem.fixed) + problem.max_new + 1)
        halves = apart[len(problem.fixed) :] / 2 * (1 - MARGIN)
        least[: len(halves)] = np.where(halves < np.inf, halves, 0)
    run.found.bounds.cuts.append(Cut(_weights(problem), least))


def _far_apart(run: Run, travel: Direct, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Places, each the farthest from those before it; and how far. Fewer after a stop."""
    among = Direct(travel.demand, travel.demand, travel.metric, travel.unit)
    nearest = np.full(len(travel.demand), np.inf)
    places, apart = [int(among.costs(np.zeros(1, int)).argmax())], [np.inf]
    while len(places) < count and not run.stop():
        np.minimum(nearest, among.costs(np.array(places[-1:]))[0], out=nearest)
        places.append(int(nearest.argmax()))
        apart.append(nearest[places[-1]])
    return np.array(places), np.array(apart)


def bound_by_packing(run: Run, points: tuple[np.ndarray, np.ndarray], progress: Progress) -> None:
    """Narrow the gap of the best plan of each size, all of them a step at a time."""
    problem, members = run.problem, run.elite.members
    places = _telling_places(run, points[1])
    if (travel := _least_travel(run, places)) is None:
        return
    radii = np.full(problem.max_new + 1, np.inf)
    np.minimum.at(radii, sizes(members.plans), members.costs[:, _weights(problem).argmax()])
    weights = {size: np.ones(len(places)) for size in np.flatnonzero(radii < np.inf).tolist()}
    least = np.zeros(len(radii))
    least[0] = fixed_travel(problem).max() if len(problem.fixed) else 0
    for done, gap in enumerate(TUNING.gaps, 1):
        for size in sorted(weights, reverse=True):
            radius = radii[size] * (1 - gap)
            if run.stop() or least[size] >= radius:
                continue
            start = weights[size] * (fixed_travel(problem)[places] > radius)
            too_few, weights[size] = _packed(run, travel <= radius, start, size)
            least[: too_few + 1] = np.maximum(least[: too_few + 1], radius)
            if too_few < size:
                del weights[size]
        run.found.bounds.cuts.append(Cut(_weights(problem), least.copy()))
        progress(done / len(TUNING.gaps))


def _telling_places(run: Run, points: np.ndarray) -> np.ndarray:
    """The farthest place of each center of some plans; and others, evenly over the ground."""
    problem = run.problem
    count = TUNING.places
    if not isinstance(problem.travel, Direct):
        count = min(count, max(TUNING.costs // len(problem.free), 2))
    farthest: dict[int, None] = {}
    for plan in run.elite.members.plans:
        if run.stop() or len(farthest) >= count // 2:
            break
        served = problem.service_of([*unpack(plan), *problem.fixed]).allocation()
        order = np.argsort(-served.distance)
        farthest.update(dict.fromkeys(order[np.unique(served.center[order], True)[1]].tolist()))
    own = list(farthest)[: count // 2]
    spread, _ = _far_apart(run, Direct(points, points, "euclidean", 1), count - len(own))
    return np.union1d(spread, np.array(own, int))


def _least_travel(run: Run, places: np.ndarray) -> np.ndarray | None:
    """(candidates or squares of them, places), never too long. None if the run must stop first."""
    problem, travel = run.problem, run.problem.travel
    most = TUNING.costs // len(places)
    if isinstance(travel, Direct) and len(problem.free) > most and not run.stop():
        curve = Curve(travel.candidates[problem.free])
        squares = Discs.around(curve, curve.starts(most), travel)
        return squares.least_travel(Discs(travel.demand[places], np.zeros(len(places))), travel)
    columns = []
    for some in np.array_split(
        places, min(1 + len(places) * len(problem.free) // CHUNK // 8, len(places))
    ):
        if run.stop():
            return None
        columns.append(travel.costs(problem.free, some))
    return np.hstack(columns)


def _packed(run: Run, reaches: np.ndarray, start: np.ndarray, size: int) -> tuple[int, np.ndarray]:
    """The most centers that are proved too few, or -1; and the weights (places,) that prove it.

    It ends once `size` are. Places of no weight at the `start` get none.
    """
    counted = start > 0
    if not counted.any():
        return -1, start
    table = reaches[:, counted].astype(np.float32)
    weight = (start[counted] / start.sum()).astype(np.float32)
    rows = np.arange(0, len(table), 1 + len(table) // TUNING.joining)
    too_few = 0
    for _ in range(TUNING.rounds):
        weight = _fitted(table[rows], weight)
        whole = np.floor(weight * _WHOLE)
        loads = table @ whole
        too_few = max(too_few, (int(whole.sum()) - 1) // max(int(loads.max()), 1))
        if too_few >= size or run.stop():
            break
        heavy = np.flatnonzero(loads >= loads[rows].max())
        rows = np.union1d(rows, [loads.argmax(), *heavy[:: 1 + len(heavy) // TUNING.joining]])
    weights = np.zeros(len(start))
    weights[counted] = weight
    return too_few, weights + 0.1 / len(start)


def _fitted(table: np.ndarray, weight: np.ndarray) -> np.ndarray:
    """By multiplicative weights: places lose weight as the heaviest rows reach them."""
    best, least = weight, np.inf
    for _ in range(TUNING.steps):
        loads = table @ weight
        if (heaviest := loads.max()) < least:
            best, least = weight, heaviest
        if not heaviest:
            break
        blame = np.exp(TUNING.sharpness * (loads / heaviest - 1))
        reached = blame @ table
        weight = weight * np.exp(-TUNING.step_size * np.minimum(reached / (reached @ weight), 9))
        weight = np.maximum(weight / weight.sum(), 1e-9)
    return best
