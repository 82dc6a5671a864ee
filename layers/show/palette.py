"""Colors that stay apart for color-blind readers, on maps and in charts."""

from __future__ import annotations

from collections.abc import Sequence

#: From the sets of Okabe and Ito and of Paul Tol, without the yellows, which fade on a map.
COLORS = (
    *("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#882255", "#332288"),
    *("#661100", "#999933", "#44AA99", "#AA4499", "#117733", "#DDCC77", "#CC6677", "#77AADD"),
    *("#EE8866", "#BBCC33", "#FFAABB", "#99DDFF"),
)
BLUE, ORANGE, RED = COLORS[0], COLORS[1], COLORS[5]
GRAY, INK = "#999999", "#222222"


def center_colors(centers: Sequence[int]) -> dict[int, str]:
    """A color for each center: distinct within a plan, and mostly the same from plan to plan."""
    colors = COLORS[:8] if len(centers) <= 8 else COLORS
    result: dict[int, str] = {}
    unused: set[int] = set()
    for center in centers:
        unused = unused or set(range(len(colors)))
        index = next(
            i % len(colors) for i in range(center, center + 99) if i % len(colors) in unused
        )
        unused.remove(index)
        result[center] = colors[index]
    return result
