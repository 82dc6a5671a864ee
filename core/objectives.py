"""What plans are judged by."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np

from .grouping import Grouping
from .service import Service

#: Marks for an objective's array fields, which say what they have a value for.
PER_PLACE = {"has": "sum"}
AT_PLACE = {"has": "sample"}
PER_CENTER = {"has": "center"}


@dataclass(frozen=True, eq=False)
class Objective:
    """A named figure of a plan. A subclass only has to evaluate a batch of plans."""

    name: str
    label: str
    maximize: bool = False
    #: Follows from the objectives before it, and so adds no trade-off of its own.
    derived: bool = False

    @property
    def sign(self) -> float:
        """The factor that turns a value into a cost to minimize."""
        return -1.0 if self.maximize else 1.0

    def evaluate(self, service: Service) -> np.ndarray:
        """The value of each plan: (plans,)."""
        raise NotImplementedError

    def coarsened(self, grouping: Grouping) -> Objective:
        """The same objective on grouped places and fewer candidates, for a large problem.

        Fields are handled by their marks: `PER_PLACE` is summed, `AT_PLACE` is that of the place
        that stands for the group, and `PER_CENTER` is cut to the candidates kept.
        """
        changes: dict[str, Any] = {}
        for each in fields(self):
            values = getattr(self, each.name)
            if values is not None and each.metadata == PER_PLACE:
                changes[each.name] = grouping.summed(values)
            elif values is not None and each.metadata:
                rows = grouping.places if each.metadata == AT_PLACE else grouping.centers
                changes[each.name] = values[rows]
        return replace(self, **changes)


@dataclass(frozen=True, eq=False)
class Additive(Objective):
    """A sum over new centers, plus a sum over served places, plus a term in the center count.

    A served place t at travel cost d adds `flat[t] + rate[t] * curve(d)`, where `curve` is the
    identity unless given. Being farther must never be better. Objectives of this form get the
    fast local search and the proven bounds.
    """

    per_center: np.ndarray | None = field(default=None, metadata=PER_CENTER)
    per_count: Callable[[np.ndarray], np.ndarray] | None = None
    flat: np.ndarray | None = field(default=None, metadata=PER_PLACE)
    rate: np.ndarray | None = field(default=None, metadata=PER_PLACE)
    curve: Callable[[np.ndarray], np.ndarray] | None = None

    def evaluate(self, service: Service) -> np.ndarray:
        total = np.zeros(len(service.count))
        if self.per_center is not None:
            total += service.over_new_centers(self.per_center)
        if self.per_count is not None:
            total += self.per_count(service.count)
        if self.flat is not None:
            total += service.over_served(self.flat)
        if self.rate is not None:
            total += service.over_served(self.rate, self.shaped(service.distance))
        return total

    def shaped(self, distance: np.ndarray) -> np.ndarray:
        return distance if self.curve is None else self.curve(distance)


@dataclass(frozen=True, eq=False)
class WorstTravel(Objective):
    """The longest travel of any served place. It has a search of its own."""

    def evaluate(self, service: Service) -> np.ndarray:
        return service.distance.max(axis=1)


@dataclass(frozen=True)
class LinearDecay:
    """1 on the spot, `1 - decay` at the radius, and 0 beyond. With no decay, plain coverage."""

    radius: float
    decay: float = 0.0

    def __call__(self, distance: np.ndarray) -> np.ndarray:
        within = distance <= self.radius
        if not self.decay or not self.radius:
            return within.astype(float)
        return within * (1 - self.decay / self.radius * distance)
