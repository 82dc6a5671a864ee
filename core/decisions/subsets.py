"""The costs of the parts of a plan, and of plans that differ from it in one center."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..objectives import Objective, settled
from ..plans import PAD, every_subset, tidy
from ..problem import CHUNK, Beyond, Problem
from ..search.capacitated.working import rewards_service
from ..service import Service
from ..stop import Progress, silent

#: Breaches are rounded to this many decimals, so that equal ones tie.
_DECIMALS = 6
#: A place that is left out counts as at least this share of an average one.
_LEAST_DEMAND = 1e-4


def costs_with(
    problem: Problem,
    objectives: Sequence[Objective],
    base: Sequence[int],
    added: np.ndarray,
    nearest: np.ndarray,
    demand: np.ndarray | None = None,
) -> np.ndarray:
    """(objectives, plans, 2) for `base` with each row of `added`: a breach, and then a cost.

    They compare in that order, since a plan that leaves places out seems to have little travel.
    The breach is the plan's violation, plus 1 if the value is infinite; the cost is then 0.
    A place that is left out counts by its `demand` (places,), or else as 1.
    `nearest` (plans, places) is the travel from each plan's nearest center.
    """
    always = np.broadcast_to(np.array(base, dtype=int), (len(added), len(base)))
    plans = tidy(np.hstack([added, always, np.full((len(added), 1), PAD)]))
    empty = plans[:, 0] == PAD
    result = np.empty((len(objectives), len(plans), 2))
    if empty.any():
        result[:, empty] = _costs(problem.service_of([]), objectives, demand)
    if not empty.all():
        service = Service(problem, plans[~empty], nearest[~empty])
        result[:, ~empty] = _costs(service, objectives, demand)
    return result


def _costs(
    service: Service, objectives: Sequence[Objective], demand: np.ndarray | None
) -> np.ndarray:
    costs = np.array([each.sign * settled(each.evaluate(service)) for each in objectives])
    finite = np.isfinite(costs)
    breaches = np.array([_violation(service, each, demand) for each in objectives])
    breaches = breaches.round(_DECIMALS) + ~finite
    return np.stack([breaches, np.where(finite, costs, 0)], axis=-1)


def _violation(service: Service, objective: Objective, demand: np.ndarray | None) -> np.ndarray:
    """(plans,): in places of average demand, as an overload is counted already.

    Where centers fill up, places that may go unserved count too, unless the objective minds them.
    """
    problem = service.problem
    counted = problem.must_serve or not (problem.capacities is None or rewards_service(objective))
    if demand is None or not counted or service.served is None:
        return service.violation
    worth = np.maximum(demand / (demand.mean() or 1), _LEAST_DEMAND)
    return service.violation + ~service.served @ (worth - problem.must_serve)


def left_out(problem: Problem, centers: Sequence[int]) -> np.ndarray:
    """(places,): those that no center reaches, or that none has room for."""
    turning_away = replace(problem, beyond=Beyond.LEAVE_UNSERVED, radius=problem.reach)
    return turning_away.service_of(centers).allocation().center < 0


def least(costs: np.ndarray) -> np.ndarray:
    """Of costs (..., choices, 2), the position of the least along the choices."""
    breaches = costs[..., 0].round(_DECIMALS - 1)
    lowest = breaches == breaches.min(axis=-1, keepdims=True)
    return np.where(lowest, costs[..., 1], np.inf).argmin(axis=-1)


def nearest_of(problem: Problem, centers: Sequence[int]) -> np.ndarray:
    """(places,): the travel from the nearest of these centers; infinite if there is none."""
    nearest = np.full(problem.n_places, np.inf)
    for center in centers:
        np.minimum(nearest, problem.costs(np.array([center]))[0], out=nearest)
    return nearest


def subset_costs(
    problem: Problem,
    objectives: Sequence[Objective],
    base: Sequence[int],
    pool: Sequence[int],
    wanted: np.ndarray,
    progress: Progress = silent,
    demand: np.ndarray | None = None,
) -> np.ndarray:
    """(objectives, subsets, 2) for `base` with each subset of `pool`; 0 where not `wanted`."""
    rows = problem.costs(np.array(pool, dtype=int))
    added = np.where(every_subset(len(pool)), np.array(pool, dtype=int), PAD)
    # Subsets come in blocks that differ only in their low bits, whose travel is found once.
    bits = min(len(pool), max((CHUNK // problem.n_places).bit_length(), 1))
    if problem.capacities is not None:
        bits = min(bits, 2)  # each plan is slow, and a cancel must be heard
    low = nearest_of(problem, base)[None]
    for row in rows[:bits]:
        low = np.vstack([low, np.minimum(low, row)])
    result = np.zeros((len(objectives), len(added), 2))
    for block, has in enumerate(every_subset(len(pool) - bits)):
        progress(block * len(low) / len(added))
        within = np.flatnonzero(wanted[block * len(low) : (block + 1) * len(low)])
        if len(within):
            nearest = np.minimum(low[within], rows[bits:][has].min(axis=0, initial=np.inf))
            subsets = block * len(low) + within
            result[:, subsets] = costs_with(
                problem, objectives, base, added[subsets], nearest, demand
            )
    return result


def addition_costs(
    problem: Problem,
    objective: Objective,
    base: Sequence[int],
    pool: np.ndarray,
    progress: Progress = silent,
    demand: np.ndarray | None = None,
) -> np.ndarray:
    """(pool, 2) for `base` with each one of `pool`, and every place at its nearest center."""
    unlimited = problem if problem.capacities is None else replace(problem, capacities=None)
    nearest = nearest_of(problem, base)
    step = max(CHUNK // problem.n_places, 1)
    result = np.empty((len(pool), 2))
    for start in range(0, len(pool), step):
        progress(start / len(pool))
        some = pool[start : start + step]
        each = np.minimum(problem.costs(some), nearest)
        result[start : start + step] = costs_with(
            unlimited, [objective], base, some[:, None], each, demand
        )
    return result
