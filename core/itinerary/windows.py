"""When a visit to each site may begin on one day."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

#: Pairs of an opening and a closing time.
Spans = Sequence[Sequence[float]]


@dataclass(frozen=True, eq=False)
class Windows:
    """Times are hours since midnight. A later arrival never gives an earlier beginning."""

    #: (places,): the first and the last moment. The last is -inf for a site that is closed.
    first: np.ndarray
    last: np.ndarray
    #: (breaks, 2, places): an arrival after the first of two moments waits for the second.
    breaks: np.ndarray

    def begin(self, reached: np.ndarray) -> np.ndarray:
        """When visits begin, for arrivals (..., places). Compare it with `last`."""
        begin = np.maximum(reached, self.first)
        for after, until in self.breaks:
            begin = np.where(begin > after, np.maximum(begin, until), begin)
        return begin

    def begin_at(self, site: int, reached: float) -> float:
        begin = max(reached, self.first.item(site))
        for after, until in self.breaks_of(site):
            if after < begin < until:
                begin = until
        return begin

    def breaks_of(self, site: int) -> list[list[float]]:
        return [pair for pair in self.breaks[:, :, site].tolist() if pair[0] < math.inf]

    def shifted(self, hours: float) -> Windows:
        return Windows(self.first + hours, self.last + hours, self.breaks + hours)


def windows_of(spans: Sequence[Spans], durations: np.ndarray, slack: float) -> Windows:
    """From each place's spans of opening. One that is too short for its visit does not count."""
    usable = [
        [(start, end - stay + slack) for start, end in joined(own) if start <= end - stay + slack]
        for own, stay in zip(spans, durations.tolist())
    ]
    breaks = np.full((max(max(map(len, usable)) - 1, 0), 2, len(usable)), np.inf)
    for place, own in enumerate(usable):
        for position, (earlier, later) in enumerate(zip(own, own[1:])):
            breaks[position, :, place] = earlier[1], later[0]
    first = np.array([own[0][0] if own else 0.0 for own in usable])
    return Windows(first, np.array([own[-1][1] if own else -np.inf for own in usable]), breaks)


def joined(spans: Spans) -> list[tuple[float, float]]:
    """In order, with those that touch made one."""
    result: list[tuple[float, float]] = []
    for start, end in sorted(map(tuple, spans)):
        if result and start <= result[-1][1]:
            result[-1] = result[-1][0], max(result[-1][1], end)
        else:
            result.append((start, end))
    return result
