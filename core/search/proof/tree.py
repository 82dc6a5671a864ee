"""Branch and bound over many boxes at once, the widest gap first.

Many nodes share each array operation, which is what makes small problems quick in numpy.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ...stop import Stop
from .ascent import Aims, Outcome, ascend
from .boxes import Boxes
from .nodes import CLOSED, FREE, OPEN, Nodes, Pool, joined
from .origins import Origins
from .sums import Sums


@dataclass(frozen=True)
class TreeTuning:
    #: The most costs of free rows in a batch, and in the wave of batches that is chosen at once.
    batch_costs: int = 500_000
    wave_costs: int = 3_000_000
    wave_nodes: int = 600
    #: With nodes of more bytes than this in all, the deepest go first, so that few more are made.
    most_bytes: int = 200_000_000
    #: A node gets another round, and is not split, if one leaves less than this of its shortfall.
    progress: float = 0.6
    #: So does a root, until its step size is below this, or for so many; more for a single sum.
    root_step_size: float = 0.3
    root_rounds: int = 20
    single_step_size: float = 0.01
    single_rounds: int = 200
    #: The least step size of a child.
    child_step_size: float = 0.25
    #: The range of sizes is split if the mean size is this far from a whole number.
    size_doubt: float = 0.1
    #: The power of a row's stake in the choice of the row to branch on.
    stake_power: float = 1.0


TUNING = TreeTuning()

#: Applies a function to each item, perhaps in threads, as `map` does.
Mapper = Callable[..., Iterator[Outcome]]


class Tree:
    """Every plan that lies in a current box is in an open node of that box, or has been handed
    out by `advance`. The caller must `exclude` the feasible ones."""

    def __init__(self, sums: Sums, boxes: Boxes, origins: Origins, hunting: bool = False) -> None:
        self.sums = sums
        self.boxes = boxes
        self.origins = origins
        self._hunting = hunting
        limited = np.isfinite(sums.limits(boxes.upper)) & sums.varying & (sums.objective >= 0)
        #: (boxes,): the sum that each node's bound is of, or -1.
        self.main = np.where(limited, np.arange(limited.shape[1]), np.inf).min(1, initial=np.inf)
        self.main = np.where(self.main < np.inf, self.main, -1).astype(int)
        self.pool = Pool(self._roots())
        node_bytes = sum(each[:1].nbytes for each in self.pool.nodes.arrays)
        self._most_nodes = TUNING.most_bytes // max(node_bytes, 1)

    def _roots(self) -> Nodes:
        sums, upper = self.sums, self.boxes.upper
        limits = sums.limits(upper)
        least = self.boxes.bounds.least_by_size(upper, self._main_objectives())
        cheapest = np.sort(sums.opening, axis=1)[:, : sums.by_size.shape[1] - 1].cumsum(axis=1)
        cheapest = sums.by_size + np.pad(cheapest - 1e-13 * np.abs(cheapest), ((0, 0), (1, 0)))
        possible = (least < np.inf) & (cheapest <= limits[:, :, None]).all(axis=1)
        possible[:, : sums.fewest] = False
        box = np.flatnonzero(possible.any(axis=1) & self.boxes.current & (sums.radii(upper) >= 0))
        possible = possible[box]
        count = len(box)
        nodes = Nodes(
            box=box,
            state=np.full((count, sums.opening.shape[1]), FREE, np.int8),
            fewest=possible.argmax(axis=1),
            most=possible.shape[1] - 1 - possible[:, ::-1].argmax(axis=1),
            bound=np.where(possible, least[box], np.inf).min(axis=1),
            depth=np.zeros(count, int),
            multipliers=np.zeros((count, *sums.fallback.shape)),
            direction=np.zeros((count, *sums.fallback.shape), np.float32),
            weights=np.zeros((count, len(sums.objective))),
            step_size=np.zeros(count),
            shortfall=np.full(count, np.inf),
            rounds=np.zeros(count, int),
            stalled=np.zeros(count, int),
            open_share=np.zeros((count, sums.opening.shape[1]), np.float32),
        )
        return nodes

    def _main_objectives(self) -> np.ndarray:
        return np.append(self.sums.objective, -1)[self.main]

    def _aims(self, box: np.ndarray) -> Aims:
        upper = self.boxes.upper[box]
        objective = self._main_objectives()[box]
        ceiling = np.where(objective >= 0, upper[np.arange(len(box)), objective], 0)
        return Aims(self.sums.limits(upper), self.sums.radii(upper), self.main[box], ceiling)

    @property
    def done(self) -> bool:
        return not len(self.pool.slots)

    @property
    def share_done(self) -> float:
        """The share of the boxes that are proved empty."""
        return 1 - len(np.unique(self.pool.nodes.box[self.pool.slots])) / self.boxes.current.sum()

    def _gaps(self) -> np.ndarray:
        """(open nodes,): how far each bound is below its box's corner, as a share of that.

        In a hunt for plans, what is left to gain counts as much: where nearly all is covered, a
        small share of the coverage is many plans.
        """
        nodes, slots = self.pool.nodes, self.pool.slots
        each = np.arange(len(self.main))
        ceiling = np.where(self.main >= 0, self.boxes.upper[each, self._main_objectives()], 1)
        scale = np.abs(ceiling)
        if self._hunting:
            left = np.abs(ceiling - self.sums.by_size.min(axis=1)[self.main])
            scale = np.sqrt(scale) * np.sqrt(left)
        box = nodes.box[slots]
        return (ceiling[box] - nodes.bound[slots]) / np.maximum(scale[box], 1e-100)

    def empty_boxes(self) -> np.ndarray:
        """(boxes, objectives): the part of each box in which there is proved to be no plan."""
        nodes, slots = self.pool.nodes, self.pool.slots
        least = np.full(len(self.main), np.inf)
        np.minimum.at(least, nodes.box[slots], nodes.bound[slots])
        upper = self.boxes.upper.copy()
        at = np.arange(len(upper)), self._main_objectives()
        upper[at] = np.minimum(
            upper[at], np.where(least < np.inf, np.nextafter(least, -1e308), least)
        )
        return upper[self.boxes.current & (least > -np.inf)]

    def exclude(self, costs: np.ndarray) -> None:
        """Shrink the boxes in which a feasible plan with these costs lies."""
        was_current = self.boxes.current.copy()
        heirs = self.boxes.exclude(costs)
        self.main = np.append(self.main, self.main[[parent for parent, _ in heirs]])
        gone = was_current & ~self.boxes.current[: len(was_current)]
        if gone.any():
            slots = self.pool.slots
            orphans = self.pool.take(slots[gone[self.pool.nodes.box[slots]]])
            for parent, heir in heirs:
                nodes = orphans[orphans.box == parent]
                nodes.box[:] = heir
                self.pool.put(nodes)

    def advance(self, stop: Stop, mapper: Mapper = map) -> tuple[np.ndarray, Nodes, int]:
        """Give a wave of nodes a round. Returns plans (plans, rows) to evaluate; the nodes that
        were not ruled out, as they were before they were split; and the work."""
        wave, whole = _settled(self._next_wave())
        self.origins.begin(wave, self.boxes.upper[wave.box], self._aims(wave.box))
        batches = list(self._batches(wave))
        if not batches:
            return whole, wave, 0
        before = np.concatenate([batch.shortfall for batch in batches])

        def one_round(batch: Nodes) -> Outcome:
            return ascend(self.sums, batch, self._aims(batch.box), stop)

        outcomes = list((mapper if len(batches) > 1 else map)(one_round, batches))
        nodes = joined(batches)
        alive = nodes.fewest <= nodes.most
        suggested = np.concatenate([each.plans for each in outcomes])[alive]
        stakes = np.concatenate([each.stakes for each in outcomes])[alive]
        nodes = nodes[alive]
        if self.sums.single and len(nodes):
            stakes = self.origins.discord(nodes)
        children, leaves = _settled(_branched(nodes, before[alive], stakes, self.sums.alone))
        self.pool.put(children)
        return np.vstack([whole, leaves, suggested]), nodes, sum(each.work for each in outcomes)

    def _next_wave(self) -> Nodes:
        nodes, slots = self.pool.nodes, self.pool.slots
        deep = len(slots) > self._most_nodes
        rank = -nodes.depth[slots] if deep else -self._gaps()
        if len(slots) > TUNING.wave_nodes:
            first = np.argpartition(rank, TUNING.wave_nodes)[: TUNING.wave_nodes]
            slots, rank = slots[first], rank[first]
        slots = slots[np.argsort(rank, kind="stable")]
        costs = (nodes.state[slots] == FREE).sum(axis=1).cumsum() * self.sums.fallback.size
        return self.pool.take(slots[: max(np.searchsorted(costs, TUNING.wave_costs), 2)])

    def _batches(self, wave: Nodes) -> Iterator[Nodes]:
        """Nodes with about as many free rows go together."""
        widths = (wave.state == FREE).sum(axis=1)
        order = np.argsort(-widths, kind="stable")
        while len(order):
            count = max(TUNING.batch_costs // max(widths[order[0]] * self.sums.fallback.size, 1), 1)
            yield wave[order[:count]]
            order = order[count:]


def _settled(nodes: Nodes) -> tuple[Nodes, np.ndarray]:
    """The nodes that hold several plans, and the plans (plans, rows) of those that hold one."""
    opened = (nodes.state == OPEN).sum(axis=1)
    at_most = opened + (nodes.state == FREE).sum(axis=1)
    np.maximum(nodes.fewest, opened, out=nodes.fewest)
    np.minimum(nodes.most, at_most, out=nodes.most)
    alive = nodes.fewest <= nodes.most
    full = alive & (nodes.most == opened)
    forced = alive & ~full & (nodes.fewest == at_most)
    plans = np.vstack([nodes.state[full] == OPEN, nodes.state[forced] != CLOSED])
    return nodes[alive & ~full & ~forced], plans


def _branched(nodes: Nodes, before: np.ndarray, stakes: np.ndarray, single: bool) -> Nodes:
    """Children of the nodes whose shortfall is little less than `before`; and the others."""
    free = nodes.state == FREE
    nodes.rounds += 1
    last_step_size = TUNING.single_step_size if single else TUNING.root_step_size
    young = (nodes.depth == 0) & (nodes.step_size > last_step_size)
    young &= nodes.rounds < (TUNING.single_rounds if single else TUNING.root_rounds)
    rising = young | (nodes.shortfall < TUNING.progress * before)
    split = ~rising & free.any(axis=1)
    left, right, free = nodes[split], nodes[split], free[split]
    share = np.where(free, left.open_share, left.state == OPEN)
    size = share.sum(axis=1)
    by_size = np.abs(size - np.rint(size)) > TUNING.size_doubt
    by_size &= (size > left.fewest) & (size < left.most)
    left.most[by_size] = size[by_size].astype(int)
    right.fewest[by_size] = left.most[by_size] + 1
    stakes = np.maximum(stakes[split], 0)
    stakes = stakes / (stakes.max(axis=1, keepdims=True, initial=0) + 1e-300) + 1e-3
    doubt = (share * (1 - share) + 1e-3 * share) * stakes**TUNING.stake_power
    at = np.flatnonzero(~by_size), np.where(free, doubt, -1).argmax(axis=1)[~by_size]
    left.state[at] = OPEN
    right.state[at] = CLOSED
    for child in (left, right):
        child.depth += 1
        child.stalled[:] = 0
        np.maximum(child.step_size, TUNING.child_step_size, out=child.step_size)
    return joined([nodes[~split], left, right])
