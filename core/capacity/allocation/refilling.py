"""Where capacity is short: filling each center to the brim from the places at its edge.

Single shifts and exchanges find a last small place only far away. Here each center solves a
knapsack exactly, by the two lists of Horowitz and Sahni (1974), "Computing partitions with
applications to the knapsack problem", Journal of the ACM 21.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...plans import every_subset
from ..instance import Instance
from ..meter import Meter


@dataclass(frozen=True)
class RefillingTuning:
    #: The places of a knapsack: so many that the center serves, and as many unserved.
    edge: int = 11
    most_rounds: int = 3
    #: The most load in all of which a single unit counts.
    most_load: int = 2_000
    #: What a knapsack counts for, besides a look at each place.
    work: int = 100_000


TUNING = RefillingTuning()


def every_unit_counts(load: np.ndarray) -> bool:
    """Otherwise the last crumbs of demand are not worth the travel that it takes to serve them."""
    return bool(load.sum() <= TUNING.most_load and (load == np.rint(load)).all())


def refilled(instance: Instance, slot: np.ndarray, meter: Meter) -> np.ndarray:
    """Slots (places,) that are no worse. The last row stands for no service."""
    slot = slot.copy()
    for _ in range(TUNING.most_rounds):
        changed = False
        for row in range(len(instance.costs) - 1):
            if meter.stop():
                return slot
            changed |= _refill(instance, slot, row)
            meter.work += TUNING.work + len(slot)
        if not changed:
            break
    return slot


def _refill(instance: Instance, slot: np.ndarray, row: int) -> bool:
    """Change `slot` if that pays, and tell whether it did."""
    costs, load, outlet = instance.costs[row], instance.load, len(instance.costs) - 1
    movable = (costs < instance.far) & (load > 0)
    own, out = (np.flatnonzero(movable & (slot == each)) for each in (row, outlet))
    leaving = own[(-costs[own] / load[own]).argsort(kind="stable")[: TUNING.edge]]
    joining = out[(costs[out] / load[out]).argsort(kind="stable")[: TUNING.edge]]
    edge = np.append(leaving, joining)
    staying = load[slot == row].sum() - load[leaving].sum()
    changes = costs[edge] - instance.costs[outlet, edge]
    taken = _knapsack(changes, load[edge], instance.capacity[row] - staying)
    gain = changes[: len(leaving)].sum() - changes[taken].sum()
    if (
        gain <= 1e-13 * np.abs(changes).sum()
        or staying + load[edge[taken]].sum() < instance.min_load[row]
    ):
        return False
    slot[edge] = np.where(taken, row, outlet)
    return True


def _knapsack(costs: np.ndarray, loads: np.ndarray, room: float) -> np.ndarray:
    """(items,): whether each is in the cheapest set that fits."""
    half = len(costs) // 2
    first, second = (every_subset(count).astype(float) for count in (half, len(costs) - half))
    second = second[(second @ loads[half:]).argsort(kind="stable")]
    later = second @ costs[half:]
    fitting = np.searchsorted(second @ loads[half:], room - first @ loads[:half], side="right")
    cheapest = np.append(np.inf, np.minimum.accumulate(later))[fitting]
    best = (first @ costs[:half] + cheapest).argmin()
    return np.append(first[best], second[later[: max(fitting[best], 1)].argmin()]) > 0
