"""Effort is counted, not timed, so that a seed repeats."""

from __future__ import annotations

from dataclasses import dataclass

from ..stop import Stop, never

#: About a second's work. The unit is one look at one cost.
SECOND = 100_000_000


@dataclass
class Meter:
    stop: Stop = never
    work: float = 0

    def spent(self, until: float) -> bool:
        return self.work >= until or self.stop()
