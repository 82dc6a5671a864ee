"""What the branch and bound takes from the plans and the multipliers that the search has found."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...pareto import scaled
from ...plans import sizes
from ..run import Findings
from .ascent import Aims, room
from .nodes import FREE, Nodes
from .sums import Sums


@dataclass(frozen=True)
class OriginTuning:
    #: The step size of a root, without the search's multipliers and with them.
    step_size: float = 1.0
    warm_step_size: float = 0.15
    #: A first multiplier is this far from a place's nearest center to its second.
    height: float = 0.3
    #: A first weight, as a share of its natural size.
    weight: float = 0.3


TUNING = OriginTuning()


class Origins:
    def __init__(self, sums: Sums, free: np.ndarray, found: Findings) -> None:
        self.sums = sums
        self._free = free
        self._found = found

    def as_rows(self, plans: np.ndarray) -> np.ndarray:
        """(plans, rows): whether each is open, from a batch of free centers."""
        rows = np.zeros((len(plans), len(self._free) + 1), dtype=bool)
        np.put_along_axis(rows, np.searchsorted(self._free, plans), True, axis=1)
        return rows[:, :-1]

    def incumbent(self, size: int) -> np.ndarray:
        """(rows,): the plan of the elite that is nearest to a size."""
        plans = self._found.elite.members.plans
        return self.as_rows(plans[[np.abs(sizes(plans) - size).argmin()]])[0]

    def begin(self, nodes: Nodes, upper: np.ndarray, aims: Aims) -> None:
        """Start each root that has had no round from the plan nearest to its box's corner."""
        sums, members = self.sums, self._found.elite.members
        fresh = np.flatnonzero(nodes.step_size == 0)
        if not len(fresh):
            return
        spare = room(sums, nodes, aims.limits).T
        corners = np.clip(upper, members.costs.min(axis=0), members.costs.max(axis=0))
        points, corners = np.split(scaled(np.vstack([members.costs, corners])), [len(members)])
        for node in fresh:
            apart = np.abs(points - corners[node])[:, np.isfinite(upper[node])].sum(axis=1)
            plan = self.as_rows(members.plans[[apart.argmin()]])[0]
            nodes.open_share[node] = plan
            known = self._found.multipliers.get(nodes.most[node]) if sums.single else None
            if known is None:
                nodes.multipliers[node] = self._between_nearest(plan)
            else:
                nodes.multipliers[node] = np.maximum(known - sums.floors, 0)
            nodes.step_size[node] = TUNING.step_size if known is None else TUNING.warm_step_size
            main = aims.main[node]
            weights = TUNING.weight * (spare[node, main] if main >= 0 else 1) / spare[node]
            nodes.weights[node] = weights * (sums.varying & (sums.objective >= 0))
            nodes.weights[node, [main] * int(main >= 0) + [-1] * sums.covering] = 1

    def _between_nearest(self, plan: np.ndarray) -> np.ndarray:
        sums = self.sums
        top = sums.fallback[:, None]
        near = np.concatenate([sums.costs[:, plan], top, top], axis=1)
        near[len(near) - sums.covering :] = 0
        near.partition(1, axis=1)
        return near[:, 0] + TUNING.height * (near[:, 1] - near[:, 0])

    def discord(self, nodes: Nodes) -> np.ndarray:
        """(nodes, rows): how much of the gap to the incumbent lies in the places of each free row.

        With many centers most undecided rows are mere ties, and branching on them gains nothing.
        The gap lies where the incumbent breaks complementary slackness.
        """
        costs, fallback = self.sums.costs[0], self.sums.fallback[0]
        discord = np.zeros(nodes.state.shape)
        for node, multipliers in enumerate(nodes.multipliers[:, 0]):
            share = nodes.open_share[node]
            own = costs[self.incumbent(nodes.most[node])]
            served = np.minimum(own.min(axis=0, initial=np.inf), fallback)
            slack = served - multipliers + np.maximum(multipliers - own, 0).sum(axis=0)
            rows = np.flatnonzero((nodes.state[node] == FREE) & (share > 0.02) & (share < 0.98))
            near = costs[rows] < np.maximum(multipliers, np.minimum(served, 2 * multipliers))
            discord[node, rows] = np.einsum("rt,t->r", near, slack)
        return discord
