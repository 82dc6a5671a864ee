"""What is proved about how good plans can be."""

from __future__ import annotations

from ..problem import Problem
from .scored import Scored


class Bounds:
    def __init__(self, problem: Problem) -> None:
        self.cuts: list[object] = []

    def gaps(self, plans: Scored) -> list[float | None]:
        return [None] * len(plans)
