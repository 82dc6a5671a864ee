"""Branch and bound on the knapsack relaxation: on rows while any is in doubt, and then on places.

After Holmberg, Rönnqvist and Yuan (1999), "An exact algorithm for the capacitated facility location
problems with single sourcing", European Journal of Operational Research 113.
"""

from __future__ import annotations

import heapq
import itertools
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Optional

import numpy as np

from ..instance import Instance
from ..meter import Meter
from .relaxation import Relaxation


@dataclass(frozen=True)
class BranchingTuning:
    #: A node's ascent goes in rounds of so many steps, with this patience and first step size.
    steps: int = 12
    patience: int = 5
    step_size: float = 0.7
    #: Another round follows, up to a most, if the last closed this share of what was left.
    most_rounds: int = 8
    worthwhile: float = 0.2
    #: The most states of a knapsack.
    states: int = 200
    #: A row is in doubt if it was open, and closed, at least this share of the time.
    doubt: float = 0.12


TUNING = BranchingTuning()


@dataclass(frozen=True, eq=False)
class _Node:
    bound: float
    multipliers: np.ndarray  # (places,)
    allowed: np.ndarray  # (rows,)
    forced: np.ndarray  # (rows,)
    assigned: np.ndarray  # (places,): a row, or -1
    barred: tuple[tuple[int, int], ...] = ()  # (row, place)


#: Told some rows, and either their slots (places,) or how much of each place (rows, places) they
#: took lately. It returns the total that a solution must be under from now on.
Found = Callable[[np.ndarray, Optional[np.ndarray], Optional[np.ndarray]], float]


class BranchAndBound:
    """It can be run on at any time, and `cutoff` may be lowered in between."""

    def __init__(self, instance: Instance, multipliers: np.ndarray, meter: Meter) -> None:
        self.instance = instance
        self.meter = meter
        #: Only totals under this are of interest.
        self.cutoff = np.inf
        everyone = np.ones(len(instance.costs), dtype=bool)
        root = _Node(0.0, multipliers, everyone, instance.forced, np.full(len(multipliers), -1))
        self._serial = itertools.count(1)
        self._open = [(0.0, 0, root)]

    @property
    def bound(self) -> float:
        """No feasible solution has a lower total."""
        return min(self._open[0][0], self.cutoff) if self._open else self.cutoff

    def run(self, until: float, found: Found) -> None:
        """Take the nodes of least bound first; but go deep while no solution is known."""
        while self.bound < self.cutoff and not self.meter.spent(until):
            children = self._branch(heapq.heappop(self._open)[2], found)
            while children and self.cutoff == np.inf and not self.meter.spent(until):
                self._keep(children[1:])
                children = self._branch(children[0], found)
            self._keep(children)

    def _keep(self, nodes: list[_Node]) -> None:
        for node in reversed(nodes):
            heapq.heappush(self._open, (node.bound, -next(self._serial), node))

    def _branch(self, node: _Node, found: Found) -> list[_Node]:
        """The node's children, the likelier first; none if it holds nothing better."""
        rows = np.flatnonzero(node.allowed)
        places = np.flatnonzero(node.assigned < 0)
        rest, paid = self._rest(node, rows, places)
        if rest is None:
            return []
        start = node.multipliers[places] if len(places) else np.zeros(1)
        relaxation = Relaxation(rest, start, TUNING.states, self.meter)
        self._ascend(relaxation, self.cutoff - paid)
        doubt = np.minimum(
            relaxation.open_share, relaxation.open_share.max() - relaxation.open_share
        )
        if not relaxation.rules_out(self.cutoff - paid):
            self._tell(found, node, relaxation, doubt.max() < TUNING.doubt)
        if relaxation.rules_out(self.cutoff - paid):
            return []
        multipliers = node.multipliers.copy()
        multipliers[places] = relaxation.best_multipliers[: len(places)]
        bound = max(node.bound, paid + relaxation.proved())
        needed, useless = relaxation.settled_rows(self.cutoff - paid)
        node = self._opening(replace(node, bound=bound, multipliers=multipliers), rows[needed])
        node = self._closing(node, rows[useless])
        undecided = (node.allowed & ~node.forced)[rows]
        if undecided.any() and (doubt[undecided].max() >= TUNING.doubt or not len(places)):
            weighed = doubt * (1 + rest.capacity / (rest.capacity.max() or 1))
            row = np.where(undecided, weighed, -1).argmax()
            children = [self._opening(node, rows[[row]]), self._closing(node, rows[[row]])]
            return children if relaxation.open_share[row] > 0.5 else children[::-1]
        if not len(places):  # the last rows may have been decided just now
            return [] if rest.forced.all() else [node]
        return self._branch_on_place(node, rows, places, relaxation)

    def _rest(
        self, node: _Node, rows: np.ndarray, places: np.ndarray
    ) -> tuple[Instance | None, float]:
        """What is left to decide at a node, if it can be feasible; and the cost of what is not."""
        instance = self.instance
        settled = np.flatnonzero(node.assigned >= 0)
        serving = node.assigned[settled]
        paid = float(instance.costs[serving, settled].sum())
        used = np.bincount(serving, instance.load[settled], len(node.allowed))[rows]
        room = instance.capacity[rows] - used
        if not len(rows) or (room < 0).any() or (node.forced & ~node.allowed).any():
            return None, paid
        rest = instance.among(rows, places)
        if not len(places):  # a place of no load and no cost stands in
            rest = replace(rest, costs=np.zeros((len(rows), 1)), load=np.zeros(1))
        for row, place in node.barred:
            if node.allowed[row] and node.assigned[place] < 0:
                rest.costs[rows.searchsorted(row), places.searchsorted(place)] = instance.far
        rest.costs[rest.load > room[:, None]] = instance.far
        lacking = np.maximum(rest.min_load - used, 0)
        rest = replace(rest, capacity=room, min_load=lacking, forced=node.forced[rows])
        rest.__dict__["integral"] = instance.integral  # `paid` must be whole as well
        self.meter.work += rest.costs.size
        return (rest if rest.floor.max() < instance.far else None), paid

    def _ascend(self, relaxation: Relaxation, cutoff: float) -> None:
        relaxation.step_size = TUNING.step_size
        for turn in range(TUNING.most_rounds):
            before = relaxation.bound
            relaxation.ascend(TUNING.steps, cutoff, TUNING.patience)
            if relaxation.rules_out(cutoff) or relaxation.exact_cover is not None:
                return
            left = min(relaxation.threshold(cutoff), 2 * abs(relaxation.bound)) - before
            if self.meter.stop() or (turn and relaxation.bound - before < TUNING.worthwhile * left):
                return

    def _tell(self, found: Found, node: _Node, relaxation: Relaxation, promising: bool) -> None:
        """Pass on a solution that the relaxation hit upon, or else rows that are `promising`."""
        rows = np.flatnonzero(node.allowed)
        places = np.flatnonzero(node.assigned < 0)
        chosen = np.sort(relaxation.chosen)
        if not self.instance.allows(rows[chosen]):
            return
        serving = node.assigned.copy()
        if relaxation.exact_cover is not None:
            serving[places] = rows[relaxation.exact_cover[: len(places)]]
        if serving.min() >= 0:
            self.cutoff = found(rows[chosen], rows[chosen].searchsorted(serving), None)
        elif promising:
            shares = (node.assigned == rows[chosen, None]).astype(float)
            shares[:, places] = relaxation.pair_shares(chosen)
            self.cutoff = found(rows[chosen], None, shares)

    def _branch_on_place(
        self, node: _Node, rows: np.ndarray, places: np.ndarray, relaxation: Relaxation
    ) -> list[_Node]:
        """A heavy place whose center is in doubt goes to its likeliest row, or to any other."""
        rest = relaxation.instance
        shares = relaxation.pair_shares(np.arange(len(rows)))
        usable = (rest.costs < rest.far) & node.allowed[rows, None]
        if not usable.any(axis=0).all():
            return []
        shares = np.where(usable, shares + 1e-9, 0)
        shares /= shares.sum(axis=0)
        doubt = (1.001 - shares.max(axis=0)) * (rest.load + 0.1 * (rest.load.mean() or 1))
        column = doubt.argmax()
        row = int(rows[shares[:, column].argmax()])
        place = int(places[column])
        assigned = node.assigned.copy()
        assigned[place] = row
        return [
            replace(self._opening(node, np.array([row])), assigned=assigned),
            replace(node, barred=(*node.barred, (row, place))),
        ]

    def _opening(self, node: _Node, rows: np.ndarray) -> _Node:
        """With these rows open, and so the other sizes of their sites closed."""
        site = self.instance.site
        forced = node.forced.copy()
        forced[rows] = True
        if not self.instance.has_sizes:
            return replace(node, forced=forced)
        rivals = np.bincount(site, forced)[site] > forced
        return replace(node, forced=forced, allowed=node.allowed & ~rivals)

    def _closing(self, node: _Node, rows: np.ndarray) -> _Node:
        allowed = node.allowed.copy()
        allowed[rows] = False
        return replace(node, allowed=allowed)
