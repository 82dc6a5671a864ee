"""Parts of a solution to solve anew: neighboring centers, their places, and the rows among them."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..instance import Instance, Solution, misfit
from .relaxation import Relaxation


@dataclass(frozen=True)
class PartTuning:
    #: The centers of a part are drawn from this range, evenly in their logarithm.
    centers: tuple[int, int] = (6, 160)
    #: Unless that leaves fewer than so many, they have about this many places at most.
    fewest_centers: int = 3
    most_places: int = 800
    #: The chance that a part lies in two regions, so that a center can move from one to the other.
    two_regions: float = 0.3
    #: Distances between centers are stretched by up to this factor, for parts of other shapes.
    stretch: float = 1.4
    #: A row belongs to a part if it earns this share there; the best so many always do.
    inside: float = 0.3
    fewest_rows: int = 40
    #: Of those, the best are kept: so many for each center, and no more than have these pairs.
    rows_per_center: int = 12
    most_pairs: int = 100_000
    block: int = 200_000


TUNING = PartTuning()


@dataclass(frozen=True, eq=False)
class Part:
    instance: Instance
    solution: Solution
    #: In the whole instance.
    rows: np.ndarray
    places: np.ndarray


class Parts:
    """It goes first where the solution is infeasible, and then where it has been least."""

    def __init__(self, root: Relaxation, rng: np.random.Generator) -> None:
        self.root = root
        self.instance = instance = root.instance
        self.rng = rng
        self._multipliers = root.best_multipliers
        blocks = instance.blocks(TUNING.block)
        self._earned = np.concatenate(
            [self._earnings(instance.costs[rows], slice(None)) for rows in blocks]
        )
        #: (places,): in how many parts each has been, in all and since it last gained.
        self._visits = np.zeros(len(instance.load))
        self._idle = np.zeros(len(instance.load))

    @property
    def idle(self) -> float:
        """In how many parts every place has been since it last gained."""
        return float(self._idle.min())

    def gained(self, part: Part) -> None:
        self._idle[part.places] = 0

    def next(self, solution: Solution) -> Part:
        instance = self.instance
        home = self._homes(solution)
        slots = self._slots(solution, home)
        places = np.flatnonzero(np.isin(home, slots))
        if instance.outlet:
            slots = np.union1d(slots, solution.rows.argmax())
        self._visits[places] += 1
        self._idle[places] += 1
        staying = np.delete(solution.rows, slots)
        rows = self._rows(solution.rows[slots], staying, places)
        part = replace(
            instance.among(rows, places),
            by_count=instance.by_count[len(staying) :],
            quota=max(instance.quota - int(instance.marked[staying].sum()), 0),
        )
        opened = rows.searchsorted(solution.rows[slots])
        self.root.meter.work += len(instance.costs) * len(places) // 2
        return Part(
            part, part.solution(opened, slots.searchsorted(solution.slot[places])), rows, places
        )

    def joined(self, solution: Solution, part: Part, found: Solution) -> Solution:
        """The whole solution, with another for one part of it."""
        serving = solution.rows[solution.slot]
        serving[part.places] = part.rows[found.rows[found.slot]]
        staying = np.setdiff1d(solution.rows, part.rows[part.solution.rows])
        rows = np.union1d(staying, part.rows[found.rows])
        return self.instance.solution(rows, rows.searchsorted(serving))

    def _earnings(self, costs: np.ndarray, places: np.ndarray | slice) -> np.ndarray:
        return np.maximum(self._multipliers[places] - costs, 0).sum(axis=1)

    def _homes(self, solution: Solution) -> np.ndarray:
        """(places,): the slot that each goes with; for an unserved one, the cheapest center's."""
        home = solution.slot.copy()
        if self.instance.outlet and len(solution.rows) > 1:
            outlet = solution.rows.argmax()
            unserved = np.flatnonzero(home == outlet)
            costs = self.instance.costs[np.ix_(solution.rows, unserved)]
            costs[outlet] = np.inf
            home[unserved] = costs.argmin(axis=0)
        return home

    def _slots(self, solution: Solution, home: np.ndarray) -> np.ndarray:
        instance, rng, rows = self.instance, self.rng, solution.rows
        low, high = TUNING.centers
        high = min(high, max(TUNING.most_places * len(rows) // len(home), TUNING.fewest_centers))
        high = min(high, 2 * len(rows))
        low = min(low, max(high // 3, TUNING.fewest_centers), high)
        size = round(np.exp(rng.uniform(np.log(low), np.log(high))))
        regions = 1 + (rng.random() < TUNING.two_regions)
        used = np.bincount(solution.slot, instance.load, len(rows))
        broken = misfit(used, instance.min_load[rows], instance.capacity[rows])[solution.slot] > 0
        broken |= instance.costs[rows[solution.slot], np.arange(len(home))] >= instance.far
        due = self._idle + self._visits / 4 + rng.random(len(home))
        due[broken] -= rng.random() * 2 * due.max()
        slots = np.empty(0, int)
        for _ in range(regions):
            seed = home[np.where(np.isin(home, slots), np.inf, due).argmin()]
            apart = instance.costs[np.ix_(rows, np.flatnonzero(home == seed))].mean(axis=1)
            apart = (apart + 1e-9 * instance.unit) * rng.uniform(1, TUNING.stretch, len(rows))
            apart[seed] = -1
            slots = np.union1d(slots, apart.argsort()[: -(-size // regions)])
        return slots

    def _rows(self, opened: np.ndarray, staying: np.ndarray, places: np.ndarray) -> np.ndarray:
        instance = self.instance
        earned = self._earnings(instance.costs.take(places, axis=1), places)
        share = earned / np.where(self._earned > 0, self._earned, 1)
        share[np.isin(instance.site, instance.site[staying])] = -1
        least = np.sort(share)[-min(TUNING.fewest_rows, len(share))]
        rows = np.flatnonzero(share >= max(min(TUNING.inside, least), 0))
        affordable = TUNING.most_pairs * len(opened) // len(places)
        count = max(min(TUNING.rows_per_center * len(opened), affordable), TUNING.fewest_rows)
        # Half of them by their value, and the others by chance.
        rows = rows[self.root.values[rows].argsort()]
        others = self.rng.permutation(rows[count // 2 :])[: count // 2]
        return np.union1d(np.append(rows[: count // 2], others), opened)
