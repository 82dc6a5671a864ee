"""One round of subgradient ascent for a batch of nodes at once, and what it rules out.

The multipliers of the places and the weights of the limits move together. Nothing here has to be
exact: `linear` makes the proof from wherever the ascent ends.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...stop import Stop
from .linear import Linear
from .nodes import CLOSED, OPEN, Nodes
from .sums import Sums


@dataclass(frozen=True)
class RoundTuning:
    #: The steps of a round: more, up to the second, where listing the pairs costs more than they.
    steps: int = 14
    most_steps: int = 60
    #: How much of the last direction a step keeps, and how much of itself `open_share` does.
    momentum: float = 0.9
    memory: float = 0.93
    #: The subgradient's own part in the norm of a step, which keeps a short direction from leaping.
    damping: float = 0.07
    #: Steps without a gain that shrink the step size, and by what factor.
    patience: int = 20
    shrinkage: float = 0.6
    #: The factor on the step size after each gain.
    growth: float = 1.03
    most_step_size: float = 2.0
    #: Steps aim past the limit by this share of the shortfall, and at least of the room.
    overshoot: float = 0.3
    least_overshoot: float = 1e-7
    #: The part of a multiplier that goes into its scale, and the scales that it may rise a round.
    height_share: float = 0.2
    headroom: float = 0.5
    #: How readily a weight moves, and the share of its natural size from which it does so at 0.
    weight_pace: float = 3.0
    least_weight: float = 0.1
    #: From this size on, the root of a single sum takes the patient steps below.
    many_centers: int = 25
    #: What a step costs, counted in listed pairs: for the batch, each multiplier and each row.
    work_per_step: int = 40_000
    work_per_multiplier: int = 8
    work_per_row: int = 20


TUNING = RoundTuning()

#: With many centers the last of a root's gap lies along a long and narrow ridge.
PATIENT = RoundTuning(momentum=0.99, damping=0.003, patience=80)

#: Far below any real difference between reduced costs, as a share of the room.
_TIE_BREAK = 1e-13


@dataclass(frozen=True, eq=False)
class Aims:
    """The box of each node of a batch."""

    limits: np.ndarray  # (nodes, sums)
    radii: np.ndarray  # (nodes,)
    main: np.ndarray  # (nodes,): the sum whose weight stays 1, or -1
    ceiling: np.ndarray  # (nodes,): the box's limit on that sum


@dataclass(frozen=True, eq=False)
class Outcome:
    """The nodes are changed in place. Those ruled out have `fewest` above `most`."""

    #: (nodes, rows): the plan of the relaxation at its best step.
    plans: np.ndarray
    #: (nodes, rows): what each free row saves, weighted.
    stakes: np.ndarray
    work: int


def room(sums: Sums, nodes: Nodes, limits: np.ndarray) -> np.ndarray:
    """(sums, nodes): how far each limit is above the least that the size alone costs; else 1.

    A box that asks for full coverage leaves only rounding, and steps of that scale would be lost in
    it. So the room counts as at least one place.
    """
    least = np.minimum(sums.by_size[:, nodes.fewest], sums.by_size[:, nodes.most])
    spare = np.maximum(np.abs(limits.T - least), sums.least_losses[:, None])
    return np.where((spare > 1e-100) & (spare < np.inf), spare, 1)


def ascend(sums: Sums, nodes: Nodes, aims: Aims, stop: Stop) -> Outcome:
    linear = Linear(sums, nodes, aims.limits, aims.radii)
    ascent = _Ascent(linear, nodes, aims)
    listing = linear.rows.size * sums.fallback.size
    step_work = linear.pairs + TUNING.work_per_step + TUNING.work_per_row * linear.rows.size
    step_work += TUNING.work_per_multiplier * linear.cap.size
    steps = int(np.clip(2 * listing / step_work, TUNING.steps, TUNING.most_steps))
    taken = 0
    while taken < steps and not (taken and stop()):
        taken += 1
        if not ascent.step():
            break
    ascent.store(nodes)
    plans = nodes.state == OPEN
    np.put_along_axis(plans, linear.rows, ascent.best_chosen | _at(plans, linear), axis=1)
    stakes = np.zeros(nodes.state.shape)
    np.put_along_axis(stakes, linear.rows, ascent.stakes(), axis=1)
    _rule_out(linear, nodes, aims, ascent.best_multipliers, ascent.best_weights)
    return Outcome(plans, stakes, listing + (taken + 4) * step_work)


def _at(values: np.ndarray, linear: Linear) -> np.ndarray:
    return np.take_along_axis(values, linear.rows, axis=1)


class _Ascent:
    def __init__(self, linear: Linear, nodes: Nodes, aims: Aims) -> None:
        sums = linear.sums
        self.linear = linear
        patient = sums.alone and not nodes.depth.any() and nodes.most.min() >= TUNING.many_centers
        self.tuning = PATIENT if patient else TUNING
        self.each = np.arange(len(nodes))
        self.room = room(sums, nodes, aims.limits)
        self.unit = np.where(aims.main >= 0, self.room[aims.main, self.each], 1)
        self.movable = linear.limited & sums.varying[:, None]
        self.movable &= np.arange(len(sums.shares))[:, None] != aims.main
        self.movable[len(self.movable) - sums.covering :] = False
        self.weights = self.best_weights = nodes.weights.T * linear.limited
        stored = np.ascontiguousarray(nodes.multipliers.swapaxes(0, 1), dtype=float)
        self.multipliers = self.best_multipliers = np.minimum(stored, linear.cap)
        self.direction = np.ascontiguousarray(nodes.direction.swapaxes(0, 1), dtype=float)
        self.weight_direction = np.zeros(self.weights.shape)
        total = self.multipliers.sum(axis=2, keepdims=True)
        first = sums.shares.argmax(axis=0)
        typical = self.room[first] / sums.shares.max(axis=0, initial=0)[:, None]
        if sums.covering:
            typical[-1] = self.unit
        total = np.maximum(total, TUNING.least_weight * typical[:, :, None])
        self.scale = TUNING.height_share * self.multipliers + sums.spread[:, None] * total
        headroom = np.where(sums.all_or_nothing, 1e30, TUNING.headroom)[:, None, None]
        self.ceiling = np.minimum(self.multipliers + headroom * self.scale, linear.cap)
        linear.list_pairs(self.ceiling)
        ties = _TIE_BREAK * self.unit[:, None] * np.arange(linear.rows.shape[1])
        self.barrier = linear.absent + ties
        self.step_size = nodes.step_size.copy()
        self.open_share = _at(nodes.open_share, linear).astype(float)
        self.best = np.full(len(nodes), -np.inf)
        self.best_chosen = np.zeros(linear.rows.shape, dtype=bool)
        self.record = -nodes.shortfall
        self.stalled = nodes.stalled

    def step(self) -> bool:
        """Return whether any node is left to rule out."""
        linear, weights = self.linear, self.weights
        excess, self.added = linear.at(self.multipliers)
        reduced = np.einsum("sn,snr->nr", weights, self.added) + self.barrier
        totals, rising = linear.least(np.einsum("sn,snc->nc", weights, excess), reduced)
        count = totals.argmin(axis=1)
        chosen = reduced <= np.where(count, rising[self.each, count - 1], -np.inf)[:, None]
        beyond = excess[:, self.each, count] + np.einsum("snr,nr->sn", self.added, chosen)
        value = (weights * beyond).sum(axis=0)
        self._record(value, chosen)
        least = TUNING.least_overshoot * self.unit
        if (self.best > least / 2).all():
            return False
        target = np.maximum(-TUNING.overshoot * self.record, least)
        self._move(chosen, beyond * self.movable, np.maximum(target - value, 0))
        return True

    def _record(self, value: np.ndarray, chosen: np.ndarray) -> None:
        better = value > self.best
        self.best = np.maximum(value, self.best)
        self.best_multipliers = np.where(better[:, None], self.multipliers, self.best_multipliers)
        self.best_weights = np.where(better, self.weights, self.best_weights)
        self.best_chosen[better] = chosen[better]
        self.stalled = np.where(value > self.record, 0, self.stalled + 1)
        grown = self.step_size * np.where(self.stalled, 1, TUNING.growth)
        self.step_size = np.minimum(grown, TUNING.most_step_size)
        self.record = np.maximum(value, self.record)
        tired = self.stalled >= self.tuning.patience
        self.step_size[tired] *= TUNING.shrinkage
        self.stalled[tired] = 0
        self.open_share += (1 - TUNING.memory) * (chosen - self.open_share)

    def _move(self, chosen: np.ndarray, beyond: np.ndarray, distance: np.ndarray) -> None:
        """Polyak's step, with momentum. `beyond` (sums, nodes) is the weights' subgradient."""
        fresh = 1 - self.tuning.momentum
        # A place at its ceiling is served there if no row serves it.
        lacking = (self.multipliers < self.ceiling) - self.linear.services(chosen)
        lacking += (lacking < 0) & (self.multipliers >= self.ceiling)
        self.direction *= self.tuning.momentum
        self.direction += fresh * lacking
        move = self.direction * self.scale
        norms = np.einsum("bnt,bnt->bn", move, self.direction)
        norms += self.tuning.damping * np.einsum("bnt,bnt,bnt->bn", lacking, lacking, self.scale)
        norm = np.einsum("sn,sb,bn->n", self.weights, self.linear.sums.shares, norms)
        beyond = np.where((self.weights > 0) | (beyond > 0), beyond, 0)
        self.weight_direction += fresh * (beyond - self.weight_direction)
        pace = self.weights + TUNING.least_weight * self.unit / self.room
        pace *= TUNING.weight_pace / self.room
        norm += (pace * (self.weight_direction**2 + self.tuning.damping * beyond**2)).sum(axis=0)
        length = self.step_size * distance / np.maximum(norm, 1e-9 * self.unit)
        length = np.minimum(length, 1 / fresh)
        move *= length[:, None]
        move += self.multipliers
        self.multipliers = np.minimum(np.maximum(move, 0, out=move), self.ceiling, out=move)
        moved = self.weights + length * pace * self.weight_direction
        self.weights = np.clip(moved, 0, 1e9 * self.unit / self.room + ~self.movable)

    def stakes(self) -> np.ndarray:
        saved = np.einsum("sn,snr->nr", self.weights, self.linear.opening - self.added)
        return saved + np.einsum("sn,snr->nr", self.weights, np.abs(self.linear.opening))

    def store(self, nodes: Nodes) -> None:
        nodes.multipliers[:] = self.multipliers.swapaxes(0, 1)
        nodes.direction[:] = self.direction.swapaxes(0, 1)
        nodes.weights[:] = self.weights.T
        nodes.stalled[:] = self.stalled
        nodes.step_size[:] = self.step_size
        np.put_along_axis(nodes.open_share, self.linear.rows, self.open_share, axis=1)


def _rule_out(
    linear: Linear, nodes: Nodes, aims: Aims, multipliers: np.ndarray, weights: np.ndarray
) -> None:
    """Narrow the nodes by the weighted sum, and by each sum alone."""
    sums = len(weights)
    alone = [np.eye(sums)[:, [each]] for each in np.flatnonzero(linear.sums.varying)]
    verdicts = linear.verdicts(multipliers, [weights, *(alone if len(alone) > 1 else ())])
    possible = ~np.any([each.by_count > 0 for each in verdicts], axis=0) & (linear.barred == 0)
    closing = np.any([each.if_open > 0 for each in verdicts], axis=0) & linear.present
    opening = np.any([each.if_closed > 0 for each in verdicts], axis=0) & linear.present
    alive = possible.any(axis=1) & ~(closing & opening).any(axis=1) & ~linear.stranded
    state = np.where(closing, CLOSED, np.where(opening, OPEN, _at(nodes.state, linear)))
    np.put_along_axis(nodes.state, linear.rows, state, axis=1)
    most = linear.size + possible.shape[1] - 1 - possible[:, ::-1].argmax(axis=1)
    nodes.fewest[:] = linear.size + possible.argmax(axis=1)
    nodes.most[:] = np.where(alive, most, -1)
    shortfall = -np.where(possible, verdicts[0].by_count, 0).min(axis=1)
    np.minimum(nodes.shortfall, shortfall, out=nodes.shortfall)
    proved = np.where(aims.main >= 0, aims.ceiling - shortfall, -np.inf)
    np.fmax(nodes.bound, proved, out=nodes.bound)
