"""Colors that stay apart for color-blind readers, on maps and in charts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np

#: From the sets of Okabe and Ito and of Paul Tol, without the yellows, which fade on a map.
COLORS = (
    *("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#882255", "#332288"),
    *("#661100", "#999933", "#44AA99", "#AA4499", "#117733", "#DDCC77", "#CC6677", "#77AADD"),
    *("#EE8866", "#BBCC33", "#FFAABB", "#99DDFF"),
)
BLUE, ORANGE, RED = COLORS[0], COLORS[1], COLORS[5]
GRAY, INK = "#999999", "#222222"


#: With more centers than this in all plans together, colors just follow their numbers.
_MOST_COLORED = 3000


def lasting_colors(plans: Sequence[Sequence[int]], points: np.ndarray) -> dict[int, str]:
    """One color for each center of any plan. `points` (candidates, 2) may have NaN.

    Centers that meet in a plan differ while colors last, and after that are far apart.
    """
    centers = [center for center, _ in Counter(c for plan in plans for c in plan).most_common()]
    if len(centers) > _MOST_COLORED:
        return {}
    member = np.array([np.isin(centers, plan) for plan in plans], dtype=np.float32)
    together = member.T @ member > 0
    spots = np.nan_to_num(points[centers]) @ [1, 1j]
    chosen = np.zeros(len(centers), dtype=int)
    for row in range(len(centers)):
        met = np.flatnonzero(together[row, :row])
        nearest = np.full(len(COLORS), np.inf)
        np.minimum.at(nearest, chosen[met], abs(spots[met] - spots[row]))
        chosen[row] = nearest.argmax()
    return {center: COLORS[index] for center, index in zip(centers, chosen.tolist())}
