"""What multipliers prove about a batch of nodes. Every proof of the branch and bound is made here.

At any multipliers, each sum of a plan is at least a constant plus one amount for each open row.
No plan of a node is within its box if, at some weights, the least that those weighted amounts can
come to exceeds the weighted limits. After Beasley (1993), "Lagrangean heuristics for location
problems", European Journal of Operational Research 65.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .nodes import FREE, OPEN, Nodes
from .sums import Sums

#: Taken off each bound, as a share of all that was added up for it: about 100 times the rounding.
_MARGIN = 2e-14


@dataclass(frozen=True, eq=False)
class Verdict:
    """Lower bounds on the weighted excess over the limits. One above 0 rules its plans out."""

    by_count: np.ndarray  # (nodes, counts): for each number of further centers
    if_open: np.ndarray  # (nodes, width)
    if_closed: np.ndarray  # (nodes, width)


class Linear:
    """Arrays run over each node's free rows only, filled up to one `width`."""

    def __init__(self, sums: Sums, nodes: Nodes, limits: np.ndarray, radii: np.ndarray) -> None:
        self.sums = sums
        self.radii = radii
        free = nodes.state == FREE
        opened = nodes.state == OPEN
        #: (nodes, width): the rows, and which of them are really free.
        self.rows = np.argsort(~free, axis=1, kind="stable")[:, : free.sum(axis=1).max()]
        self.present = np.take_along_axis(free, self.rows, axis=1)
        self.absent = np.where(self.present, 0, np.inf)
        self.size = opened.sum(axis=1)
        further = np.minimum(nodes.most - self.size, free.sum(axis=1))
        counts = np.arange(further.max() + 1)
        sizes = self.size[:, None] + counts
        allowed = (sizes >= nodes.fewest[:, None]) & (counts <= further[:, None])
        #: (nodes, counts)
        self.barred = np.where(allowed, 0, np.inf)
        #: (sums, nodes)
        self.limited = np.isfinite(limits.T)
        self.limits = np.where(self.limited, limits.T, 0)
        paid = np.einsum("sr,nr->sn", sums.opening, opened)
        by_size = sums.by_size[:, np.minimum(sizes, sums.by_size.shape[1] - 1)]
        #: (sums, nodes, counts): the excess over the limits, but for further rows and the places.
        self.base = by_size + (paid - self.limits)[:, :, None]
        self._base_parts = np.abs(by_size).max(axis=2) + np.abs(paid) + np.abs(self.limits)
        #: (sums, nodes, width)
        self.opening = sums.opening[:, self.rows] * self.present
        #: (blocks, nodes, places): the most that each place can cost, given the open rows.
        self.cap = self._caps(opened)
        #: (nodes,): whether some place is out of the reach of all the rows left.
        self.stranded = np.zeros(len(nodes), dtype=bool)

    def _caps(self, opened: np.ndarray) -> np.ndarray:
        sums = self.sums
        cap = np.repeat(sums.fallback[:, None], len(opened), axis=1)
        rows = np.argsort(~opened, axis=1, kind="stable")
        for slot in range(self.size.max()):
            some = np.flatnonzero(self.size > slot)
            cap[:, some] = np.minimum(cap[:, some], sums.costs[:, rows[some, slot]])
        if sums.covering:
            cap[-1] = np.where(cap[-1] <= self.radii[:, None], 0, np.inf)
        return cap

    def list_pairs(self, ceiling: np.ndarray) -> None:
        """List the pairs of a row and a place that matter to multipliers up to `ceiling`."""
        sums = self.sums
        costs = sums.costs.take(self.rows, axis=1)
        blocks, count, width, places = costs.shape
        listed = costs < ceiling[:, :, None]
        if sums.covering:
            listed[-1] = costs[-1] <= np.where(self.cap[-1] > 0, self.radii[:, None], -1)[:, None]
        listed[:, ~self.present] = False
        if sums.covering:
            self.stranded = ((self.cap[-1] > 0) & ~listed[-1].any(axis=1)).any(axis=1)
        flat = np.flatnonzero(listed)
        edges = np.searchsorted(flat, np.arange(blocks * count * width + 1) * places)
        self._starts = edges[:-1]
        self._counts = np.diff(edges)
        self._filled = np.flatnonzero(self._counts)
        lines = np.arange(len(self._starts))
        self._places = flat - np.repeat((lines - lines // width) * places, self._counts)
        self._costs = costs.ravel().take(flat)
        if sums.covering:
            self._costs[edges[(blocks - 1) * count * width] :] = 0
        self._filled_starts = self._starts[self._filled]
        self._cost_sums = self._by_row(self._costs)
        self._larger = np.empty(len(flat))
        self.pairs = len(flat)

    def _by_row(self, values: np.ndarray) -> np.ndarray:
        """(blocks, nodes, width): sums over the listed pairs."""
        totals = np.zeros(len(self._starts))
        totals[self._filled] = np.add.reduceat(values, self._filled_starts)
        return totals.reshape(len(self.cap), *self.rows.shape)

    def at(self, multipliers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The excess (sums, nodes, counts) before further rows, and what each row adds to it
        (sums, nodes, width). `multipliers` are from 0 to the cap and the ceiling."""
        multipliers.take(self._places, out=self._larger, mode="clip")
        np.maximum(self._larger, self._costs, out=self._larger)
        self._row_parts = self._by_row(self._larger)
        saved = self._row_parts - self._cost_sums
        shares = self.sums.shares
        charged = np.einsum("sb,bn->sn", shares, multipliers.sum(axis=2))
        added = self.opening - np.einsum("sb,bnr->snr", shares, saved)
        return self.base + charged[:, :, None], added

    def services(self, chosen: np.ndarray) -> np.ndarray:
        """(blocks, nodes, places): how many `chosen` rows serve each, at the last multipliers."""
        lines = np.flatnonzero(chosen)
        lines = (lines + chosen.size * np.arange(len(self.cap))[:, None]).ravel()
        counts = self._counts[lines]
        pairs = np.repeat(self._starts[lines] - counts.cumsum() + counts, counts)
        pairs += np.arange(len(pairs))
        serving = self._larger.take(pairs) > self._costs.take(pairs)
        return np.bincount(self._places.take(pairs), serving, self.cap.size).reshape(self.cap.shape)

    def least(self, excess: np.ndarray, reduced: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """From a weighted excess and reduced costs: the least total for each count, and the
        reduced costs in rising order (nodes, counts), infinite where the rows run out."""
        counts = excess.shape[1]
        if 4 * counts < reduced.shape[1]:
            reduced = np.partition(reduced, counts, axis=1)[:, :counts]
        rising = np.full(excess.shape, np.inf)
        rising[:, : reduced.shape[1]] = np.sort(reduced, axis=1)[:, :counts]
        totals = excess + self.barred
        totals[:, 1:] += rising[:, :-1].cumsum(axis=1)
        return totals, rising

    def verdicts(self, multipliers: np.ndarray, weightings: list[np.ndarray]) -> list[Verdict]:
        """One for each weighting (sums, nodes), none of it negative."""
        excess, added = self.at(multipliers)
        terms = excess.shape[2] + 1
        by_block = multipliers.sum(axis=2) + terms * self._row_parts.max(axis=2, initial=0)
        parts = self._base_parts + self.sums.shares @ by_block
        parts += terms * np.abs(self.opening).max(axis=2)
        verdicts = []
        for given in weightings:
            weights = given * self.limited
            margin = _MARGIN * (weights * parts).sum(axis=0)
            reduced = np.einsum("sn,snr->nr", weights, added)
            weighted = np.einsum("sn,snc->nc", weights, excess) - margin[:, None]
            totals, rising = self.least(weighted, reduced + self.absent)
            # A row that must open takes the place of the dearest; one that must not, of the next.
            last = np.where(rising < np.inf, rising, 0)[:, :-1]
            without_last = (totals[:, 1:] - last).min(axis=1, initial=np.inf)[:, None]
            with_next = (totals + rising).min(axis=1)[:, None]
            verdicts.append(Verdict(totals, without_last + reduced, with_next - reduced))
        return verdicts
