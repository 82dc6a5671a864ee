"""A dive opens the rows that the relaxation is surest of, a few at a time, until none is left.

See Sadykov, Vanderbeck, Pessoa, Tahiri and Uchoa (2019), "Primal heuristics for branch and price:
the assets of diving methods", INFORMS Journal on Computing 31.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..instance import Solution
from .placing import Placer
from .relaxation import Relaxation


@dataclass(frozen=True)
class DivingTuning:
    #: The ascent after each round.
    steps: int = 15
    step_size: float = 0.4
    patience: int = 6
    #: A round opens this share of the rows that are left, and all that were open this often.
    share: float = 0.25
    sure: float = 0.85
    #: Any other but the first was open this often, and shares no more of its places with those.
    likely: float = 0.3
    overlap: float = 0.2


TUNING = DivingTuning()


def dive(root: Relaxation, placer: Placer, cutoff: float, noise: float) -> Solution | None:
    """None if the bound passes `cutoff` on the way. `noise` blurs which rows are the surest."""
    instance = root.instance
    relaxation = root.forcing(np.empty(0, int))
    relaxation.multipliers = root.best_multipliers
    while not root.meter.stop():
        rows = _surest(relaxation, placer.rng, noise)
        if not len(rows):
            break
        relaxation = relaxation.forcing(rows)
        relaxation.step_size = TUNING.step_size
        relaxation.ascend(TUNING.steps, cutoff, TUNING.patience)
        if relaxation.rules_out(cutoff):
            return None
    opened = np.flatnonzero(relaxation.forced)
    rows = opened if instance.allows(opened) else None
    if rows is None and not root.meter.stop():
        rows = placer.completed(opened)
    return None if rows is None else placer.settle(rows, cutoff, relaxation.pair_shares(rows))


def _surest(relaxation: Relaxation, rng: np.random.Generator, noise: float) -> np.ndarray:
    """The rows to open in one round."""
    instance, share = relaxation.instance, relaxation.open_share
    left = int((~relaxation.forced[relaxation.chosen]).sum())
    rows = np.flatnonzero(~relaxation.forced & (share > 0))
    blur = 2 * noise * np.sqrt(share[rows] * np.abs(1 - share[rows]))
    rows = rows[(rng.normal(size=len(rows)) * blur - share[rows]).argsort()]
    count = min(left, max(1, int(left * TUNING.share), (share[rows] > TUNING.sure).sum()))
    held = np.flatnonzero(relaxation.forced)
    claimed = np.zeros(len(instance.load), dtype=bool)
    picked: list[int] = []
    for row in rows[: left + 20]:
        if len(picked) == count:
            break
        charge = relaxation.rows.prices[row] * instance.load
        own = instance.costs[row] + charge < relaxation.multipliers
        apart = share[row] > TUNING.likely and claimed[own].sum() <= TUNING.overlap * own.sum()
        wanted = not picked or share[row] > TUNING.sure or apart
        if wanted and instance.can_grow(np.append(held, row)):
            held = np.append(held, row)
            picked.append(row)
            claimed |= own
    return np.array(picked, dtype=int)
