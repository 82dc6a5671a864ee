"""A problem as the proof sees it: sums, each over the size, the open rows and the places."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...objectives import WorstTravel
from ...problem import Problem
from ..quota import Quota
from ..terms import Term, terms_of, weighted_costs

#: How far a plan's reported cost can be from the true sum, as shares of the cost and of its parts.
_REPORTED = 1e-12
_SUMMED = 2e-13

#: A place's spread of costs is taken from about this many rows.
_SAMPLED_ROWS = 16


@dataclass(frozen=True, eq=False)
class Sums:
    """Rows are the free candidates. A block is a matrix of costs in which each place pays the
    least of its fallback and its costs at the open rows; sums that are alike share one.

    After the sums of the objectives may come one for the limit on closures. If `covering`, the
    last block is plain travel and the last sum stands for the places beyond a radius.
    """

    objective: np.ndarray  # (sums,): the position of each among the objectives, or -1
    by_size: np.ndarray  # (sums, max_new + 1)
    opening: np.ndarray  # (sums, rows)
    shares: np.ndarray  # (sums, blocks), none negative
    costs: np.ndarray  # (blocks, rows, places), none negative
    fallback: np.ndarray  # (blocks, places)
    floors: np.ndarray  # (blocks, places): what was moved from the costs to `by_size`
    noise: np.ndarray  # (sums,): the rounding in `by_size`
    fewest: int
    #: The objectives whose sums are only lower bounds on them.
    relaxed: tuple[int, ...] = ()
    #: The position of worst travel among the objectives, and the greatest travel in any case.
    worst: int | None = None
    reach: float = np.inf

    @property
    def covering(self) -> bool:
        return self.worst is not None or bool(self.reach < np.inf)

    @cached_property
    def varying(self) -> np.ndarray:
        """(sums,): which differ among plans of one size."""
        return self.opening.any(axis=1) | self.shares.any(axis=1)

    @property
    def alone(self) -> bool:
        """Whether only one sum differs among plans of one size."""
        return bool(self.varying.sum() == 1)

    @cached_property
    def single(self) -> bool:
        """Whether one sum over the places, the first, decides among plans of one size."""
        return self.alone and bool(self.varying[0]) and len(self.costs) == 1 and not self.covering

    @cached_property
    def known(self) -> list[int]:
        """The objectives that have a bound here."""
        own = self.objective[self.objective >= 0].tolist()
        return own if self.worst is None else [*own, self.worst]

    @cached_property
    def spread(self) -> np.ndarray:
        """(blocks, places): how large each place's costs are, as shares of the sum over places."""
        sample = self.costs[:, :: 1 + self.costs.shape[1] // _SAMPLED_ROWS]
        spread = np.median(sample, axis=1)
        spread = np.where(spread > 0, spread, self.fallback)
        if self.covering:
            spread[-1] = 1
        total = spread.sum(axis=1, keepdims=True)
        return spread / np.where(total > 0, total, 1)

    @cached_property
    def all_or_nothing(self) -> np.ndarray:
        """(blocks,): which have no cost but 0 and the fallback, as coverage does."""
        pairs = zip(self.costs, self.fallback)
        plain = np.array([((each == 0) | (each == top)).all() for each, top in pairs], dtype=bool)
        plain[len(plain) - self.covering :] = True
        return plain

    @cached_property
    def least_losses(self) -> np.ndarray:
        """(sums,): for one such as coverage, the least that losing a place costs it; else 0."""
        blocks = np.flatnonzero(self.all_or_nothing[: len(self.costs) - self.covering])
        losses = self.shares[:, blocks, None] * self.fallback[blocks]
        least = losses.min(axis=(1, 2), where=losses > 0, initial=np.inf)
        return np.where(least < np.inf, least, 0)

    def grains(self) -> list[float]:
        """For each `known` objective: what all its costs are multiples of, or 0."""
        grains = []
        for each in np.flatnonzero(self.objective >= 0):
            grain = _common_divisor(np.append(self.by_size[each], self.opening[each]), 0)
            for block in np.flatnonzero(self.shares[each]):
                share = self.shares[each, block]
                grain = _common_divisor(share * self.fallback[block], grain)
                for rows in np.array_split(self.costs[block], 1 + self.costs[block].size // 10**6):
                    grain = grain if grain is None else _common_divisor(share * rows, grain)
            grains.append(0.0 if self.objective[each] in self.relaxed else float(grain or 0))
        return grains + [0.0] * (self.worst is not None)

    def deciding(self, primary: int) -> np.ndarray:
        """Of the first objectives, those that are neither constant nor ranked just as another."""
        sizes = self.by_size[:, self.fewest :]
        parts = np.hstack([self.opening, self.shares, sizes - sizes[:, :1]])
        kept: list[np.ndarray] = []
        dropped = []
        for objective, own in zip(self.objective, parts):
            if not 0 <= objective < primary or objective in self.relaxed:
                continue
            shape = own / (np.abs(own).sum() or 1)
            if not own.any() or any(np.allclose(shape, other, 1e-14, 0) for other in kept):
                dropped.append(objective)
            else:
                kept.append(shape)
        return np.setdiff1d(np.arange(primary), dropped[len(dropped) == primary :])

    def limits(self, upper: np.ndarray) -> np.ndarray:
        """(boxes, sums): the most of each in a plan within `upper` (boxes, objectives)."""
        own = np.where(self.objective >= 0, upper[:, self.objective], 0)
        return own + _REPORTED * np.abs(np.where(np.isfinite(own), own, 0)) + self.noise

    def radii(self, upper: np.ndarray) -> np.ndarray:
        """(boxes,): the greatest travel in a plan within `upper`."""
        if self.worst is None:
            return np.full(len(upper), self.reach)
        radius = upper[:, self.worst]
        radius = radius * (1 + _REPORTED * np.sign(radius))
        return np.minimum(radius, min(self.reach, np.finfo(float).max))


def _common_divisor(values: np.ndarray, divisor: int | None) -> int | None:
    """Of whole numbers and an earlier divisor; None if there are others."""
    if divisor is None or (values != np.rint(values)).any() or np.abs(values).max() > 1e15:
        return None
    return 1 if divisor == 1 else int(np.gcd(np.gcd.reduce(values.astype(np.int64), None), divisor))


def sums_of(problem: Problem) -> Sums:
    """For a problem whose travel is one matrix. The bounded objective comes first."""
    terms = terms_of(problem)
    terms.sort(key=lambda term: (term.objective.name != problem.bounded, not term.rate.any()))
    leaders, shares = _shared_blocks(terms)
    blocks = [_block(problem, term) for term in leaders]
    floors = np.array([floor for _, _, floor in blocks]).reshape(len(blocks), problem.n_places)
    costs = [each for each, _, _ in blocks]
    fallback = [each for _, each, _ in blocks]
    objective = [term.index for term in terms]
    by_size = [term.by_size + own @ floors.sum(axis=1) for term, own in zip(terms, shares)]
    opening = [term.opening for term in terms]
    parts = [np.abs(term.by_size).max() for term in terms] + shares @ np.abs(floors).sum(axis=1)
    sizes = problem.max_new + 1
    if (quota := Quota.of(problem)).least:
        objective.append(-1)
        by_size.append(np.full(sizes, float(quota.least)))
        opening.append(-1.0 * quota.marked)
    worst, reach = _covering(problem)
    covering = worst is not None or reach < np.inf
    if covering:
        objective.append(-1)
        by_size.append(np.zeros(sizes))
        opening.append(np.zeros(len(problem.free)))
        costs.append(problem.costs(problem.free))
        fallback.append(problem.costs(problem.fixed).min(axis=0, initial=np.inf))
    added = len(objective) - len(terms)
    shares = np.pad(shares, ((0, added), (0, int(covering))))
    if covering:
        shares[-1, -1] = 1
    return Sums(
        np.array(objective, dtype=int),
        np.reshape(by_size, (-1, sizes)),
        np.reshape(opening, (-1, len(problem.free))),
        shares,
        np.reshape(costs, (-1, len(problem.free), problem.n_places)),
        np.reshape(fallback, (-1, problem.n_places)),
        np.pad(floors, ((0, int(covering)), (0, 0))),
        np.append(_SUMMED * parts, np.zeros(added)),
        problem.min_new,
        tuple(term.index for term in terms if not term.exact),
        worst,
        reach,
    )


def _covering(problem: Problem) -> tuple[int | None, float]:
    """Worst travel has no bound where a far place may simply be left unserved."""
    kinds = [isinstance(each, WorstTravel) for each in problem.objectives]
    centers = np.append(problem.free, problem.fixed)
    short = not problem.serves_all and problem.costs(centers).max() > problem.reach
    worst = kinds.index(True) if any(kinds) and (problem.must_serve or not short) else None
    return worst, problem.reach if short and problem.must_serve else np.inf


def _shared_blocks(terms: list[Term]) -> tuple[list[Term], np.ndarray]:
    """A term for each block, and each term's multiples (terms, blocks) of them."""
    leaders: list[Term] = []
    shares = np.zeros((len(terms), len(terms)))
    for row, term in enumerate(terms):
        if not (size := np.abs(term.rate).sum()):
            continue
        for block, leader in enumerate([*leaders, term]):
            share = size / np.abs(leader.rate).sum()
            same_curve = term.objective.curve == leader.objective.curve
            if same_curve and np.allclose(term.rate, share * leader.rate, 1e-14, 0):
                shares[row, block] = share
                break
        if shares[row, len(leaders)]:
            leaders.append(term)
    return leaders, shares[:, : len(leaders)]


def _block(problem: Problem, term: Term) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The costs (rows, places) and the fallback, both above the floor; and the floor."""
    centers = np.append(problem.free, problem.fixed)
    costs, beyond = weighted_costs(problem, [(term, 1.0)], centers, None)
    if beyond is not None and problem.must_serve:
        costs = np.where(beyond, costs.max(axis=0), costs)
    free, fixed = np.split(costs, [len(problem.free)])
    fallback = np.vstack([fixed, costs.max(axis=0)]).min(axis=0)
    floor = np.minimum(free, fallback, out=free).min(axis=0)
    free -= floor
    return free, fallback - floor, floor
