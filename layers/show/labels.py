"""Placing names beside points, so that none hides another. Units are pixels, with y down."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

#: The most names on a map, and the most letters in one.
_MOST, _LONGEST = 60, 32


class Label(NamedTuple):
    text: str
    x: float
    y: float
    bold: bool = False


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    def meets(self, other: Box) -> bool:
        across = self.left < other.left + other.width and other.left < self.left + self.width
        return across and self.top < other.top + other.height and other.top < self.top + self.height

    def holds(self, other: Box) -> bool:
        across = self.left <= other.left and other.left + other.width <= self.left + self.width
        return (
            across and self.top <= other.top and other.top + other.height <= self.top + self.height
        )


def placed(
    labels: Sequence[Label], frame: Box, width_of: Callable[[Label], float], height: float
) -> Iterator[tuple[Label, Box]]:
    """The earlier labels choose first; one that finds no room is left out."""
    shown = [each for each in labels if frame.meets(Box(each.x, each.y, 1, 1))][:_MOST]
    gap = 0.6 * height
    taken = [Box(each.x - gap / 2, each.y - gap / 2, gap, gap) for each in shown]
    for label in shown:
        if len(label.text) > _LONGEST:
            label = label._replace(text=label.text[: _LONGEST - 1] + "…")
        width = width_of(label)
        right, left, above, below = gap, -gap - width, -gap - height, gap
        offsets = [
            (right, -height / 2),
            (left, -height / 2),
            (-width / 2, above),
            (-width / 2, below),
        ]
        offsets += [(x, y) for x in (0, -width) for y in (above, below)]
        boxes = (Box(label.x + x, label.y + y, width, height) for x, y in offsets)
        free = (box for box in boxes if frame.holds(box) and not any(map(box.meets, taken)))
        if (box := next(free, None)) is not None:
            taken.append(box)
            yield label, box
