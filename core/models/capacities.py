"""The arguments by which a model's centers fill up."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..capacity.allocation.task import Aim
from ..capacity.rules import Capacities
from ..errors import InputError
from ..messages import tr
from ..objectives import Additive, Objective, WorstTravel
from ..problem import amounts
from ..service import Service


@dataclass(frozen=True, eq=False)
class SizedCost(Additive):
    """A cost of opening, to which each new center adds that of its size."""

    def evaluate(self, service: Service) -> np.ndarray:
        total = super().evaluate(service)
        problem = service.problem
        if problem.capacities is None:
            return total
        plans = zip(service.centers, service.count, service.slot)
        size_costs = problem.capacities.size_costs
        return total + [size_costs(row[:n], slot, problem.is_existing) for row, n, slot in plans]


def capacities_of(
    count: int,
    objectives: Sequence[Objective],
    bounded: str | None,
    *,
    capacity: float | np.ndarray | None,
    load: np.ndarray,
    weight: np.ndarray,
    min_load: float = 0.0,
    sizes: np.ndarray | None = None,
) -> Capacities | None:
    """For `count` candidates; None if nothing limits them."""
    min_load = float(amounts(min_load, 1, "min_load")[0])
    if capacity is None and sizes is None and not min_load:
        return None
    given = np.asarray(np.inf if capacity is None else capacity, dtype=float)
    unlimited = given == np.inf
    capacity = amounts(np.where(unlimited, 0, given), count, "capacity")
    capacity[np.broadcast_to(unlimited, count)] = np.inf
    if sizes is not None:
        sizes = _checked_sizes(sizes)
    return Capacities(capacity, load, weight, min_load, sizes, _aim(objectives, bounded, weight))


def _checked_sizes(sizes: np.ndarray) -> np.ndarray:
    try:
        table = np.array(sizes, dtype=float)
    except (TypeError, ValueError):
        table = np.empty(0)
    shaped = table.ndim == 2 and table.shape[1] == 2 and len(table)
    if not shaped or not np.isfinite(table).all() or table.min() < 0 or not table[:, 0].all():
        raise InputError(
            tr("Each row of SIZES needs a capacity above 0, and a cost that is not negative.")
        )
    return table


def _aim(objectives: Sequence[Objective], bounded: str | None, weight: np.ndarray) -> Aim:
    """Allocations serve the bounded objective, or else the first that travel plays a part in."""
    for each in sorted(objectives, key=lambda each: each.name != bounded):
        if isinstance(each, Additive) and each.rate is not None and each.rate.any():
            return Aim(each.sign * each.rate, each.curve)
    return Aim(weight, worst_first=any(isinstance(each, WorstTravel) for each in objectives))
