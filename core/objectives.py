"""What plans are judged by."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np

from .errors import InputError
from .grouping import Grouping
from .messages import tr
from .service import Service, ServiceRules
from .travel.base import CostMatrix, Travel

#: Marks for an objective's array fields, which say what they have a value for.
PER_PLACE = {"has": "sum"}
AT_PLACE = {"has": "sample"}
PER_CENTER = {"has": "center"}


@dataclass(frozen=True, eq=False)
class Objective:
    """A named figure of a plan. A subclass only has to evaluate a batch of plans.

    Make the subclass a frozen dataclass, and give its array fields the metadata `PER_PLACE` or
    `PER_CENTER`, so that it also works on large problems.

    Parameters
    ----------
    name : str
        The key of its value in a plan.
    label : str
        What people see.
    maximize : bool
        Whether more is better.
    derived : bool
        Whether it follows from the objectives before it, and so adds no trade-off of its own.

    Examples
    --------
    >>> from dataclasses import dataclass, field
    >>> import numpy as np
    >>> from paretositing.core.objectives import PER_PLACE, Objective
    >>> from paretositing import core
    >>> points = [[0, 0], [1, 0], [2, 0], [10, 0], [11, 0], [12, 0]]
    >>> travel = core.straight_line(points, points)
    >>> @dataclass(frozen=True, eq=False)
    ... class SquaredTravel(Objective):
    ...     people: np.ndarray = field(default=None, metadata=PER_PLACE)
    ...
    ...     def evaluate(self, service):
    ...         return service.over_served(self.people, service.distance**2)
    >>> squared = SquaredTravel("squared", "Squared travel", people=np.ones(6))
    >>> core.Problem(travel, (squared,)).evaluate([0, 5])
    {'squared': 10.0}
    """

    name: str
    label: str
    maximize: bool = False
    derived: bool = False

    @property
    def sign(self) -> float:
        """The factor that turns a value into a cost to minimize."""
        return -1.0 if self.maximize else 1.0

    def evaluate(self, service: Service) -> np.ndarray:
        """The value of each plan of a batch.

        Parameters
        ----------
        service : Service
            How the plans serve the demand. `distance` (plans, places) is the travel from the
            serving center, and 0 where unserved; `count` (plans,) is the number of centers.

        Returns
        -------
        array (plans,)
        """
        raise NotImplementedError

    def guide(self, service: Service) -> np.ndarray:
        """A smoother stand-in for the search to go by first, where most moves change nothing.

        Parameters
        ----------
        service : Service

        Returns
        -------
        array (plans,)
            To be minimized. By default it is the value, negated if that is maximized.
        """
        return self.sign * self.evaluate(service)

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

    A served place t at travel cost d adds `flat[t] + rate[t] * curve(d)`. Being farther must never
    be better. Objectives of this form get the fast local search and the proven bounds.

    Parameters
    ----------
    name, label, maximize, derived
        As for `Objective`.
    per_center : array (candidates,), optional
        What each adds as a new center. An existing one adds nothing.
    per_count : callable, optional
        From the numbers of centers (plans,), the existing ones included, to what they add (plans,).
    flat, rate : array (places,), optional
        What each place adds if it is served, and what it adds for each unit of `curve`.
    curve : callable, optional
        From an array of travel costs to one of the same shape; the identity by default.
    per_existing : array (candidates,), optional
        What each adds as an existing center, unless it closes.

    Examples
    --------
    >>> import numpy as np
    >>> from paretositing.core.objectives import Additive
    >>> from paretositing import core
    >>> points = [[0, 0], [1, 0], [2, 0], [10, 0], [11, 0], [12, 0]]
    >>> travel = core.straight_line(points, points)
    >>> cost = Additive("cost", "Cost", per_center=np.full(6, 10.0), rate=np.full(6, 2.0))
    >>> best = core.solve(core.Problem(travel, (cost,))).plans[0]
    >>> best.centers, best.values
    ((1, 4), {'cost': 28.0})
    """

    per_center: np.ndarray | None = field(default=None, metadata=PER_CENTER)
    per_count: Callable[[np.ndarray], np.ndarray] | None = None
    flat: np.ndarray | None = field(default=None, metadata=PER_PLACE)
    rate: np.ndarray | None = field(default=None, metadata=PER_PLACE)
    curve: Callable[[np.ndarray], np.ndarray] | None = None
    per_existing: np.ndarray | None = field(default=None, metadata=PER_CENTER)

    def evaluate(self, service: Service) -> np.ndarray:
        total = np.zeros(len(service.count))
        if self.per_center is not None:
            total += service.over_new_centers(self.per_center)
        if self.per_existing is not None:
            total += service.over_existing(self.per_existing)
        if (saves := closing_saves(self, service.problem)) is not None:
            total -= service.over_closed(saves)
        if self.per_count is not None:
            total += self.per_count(service.count)
        if self.flat is not None:
            total += service.over_served(self.flat)
        if self.rate is not None:
            total += service.over_served(self.rate, self.shaped(service.distance))
        return total

    def shaped(self, distance: np.ndarray) -> np.ndarray:
        return distance if self.curve is None else self.curve(distance)


def closing_saves(objective: Additive, problem: ServiceRules) -> np.ndarray | None:
    """(candidates,): what closing each takes off an objective, if that is a cost of opening."""
    return None if objective.maximize or objective.per_center is None else problem.closing_saves


@dataclass(frozen=True, eq=False)
class WorstTravel(Objective):
    """The longest travel of any served place. It has a search of its own."""

    def evaluate(self, service: Service) -> np.ndarray:
        return service.distance.max(axis=1)


@dataclass(frozen=True, eq=False)
class Spacing(Objective):
    """A lone center has no spacing, which counts as the worst. It has a search of its own."""

    between: Travel = field(default_factory=lambda: CostMatrix(np.empty((0, 0))))

    def coarsened(self, grouping: Grouping) -> Objective:
        return replace(
            self, between=CostMatrix(self.between.costs(grouping.centers, grouping.centers))
        )

    def evaluate(self, service: Service) -> np.ndarray:
        centers, position = np.unique(service.centers, return_inverse=True)
        position = position.reshape(service.centers.shape)
        apart = self.between.costs(centers, centers)
        np.fill_diagonal(apart, np.inf)
        least = apart[position[:, :, None], position[:, None]].min(axis=(1, 2))
        return np.where(service.count > 1, np.minimum(least, 1e15), -np.inf)


@dataclass(frozen=True, eq=False)
class Regret(Objective):
    """The most, over scenarios, by which travel exceeds the least for the plan's size, in percent.

    It is infinite for a size that has no benchmark.
    """

    #: (scenarios, places)
    weights: np.ndarray = field(default_factory=lambda: np.empty((0, 0)))
    #: (scenarios, sizes from 0): the least travel, or infinity. `solve` finds those missing.
    benchmarks: np.ndarray | None = None

    def coarsened(self, grouping: Grouping) -> Objective:
        return replace(self, weights=np.array([grouping.summed(each) for each in self.weights]))

    def travel(self, service: Service) -> np.ndarray:
        """(scenarios, plans)"""
        totals = [service.over_served(each, service.distance) for each in self.weights]
        return settled(np.array(totals))

    def evaluate(self, service: Service) -> np.ndarray:
        if self.benchmarks is None:
            raise InputError(tr("Regret needs benchmarks. Pass those of the front that was found."))
        travel = self.travel(service)
        known = service.count < self.benchmarks.shape[1]
        least = np.where(known, self.benchmarks[:, service.count * known], np.inf)
        usable = (least > 0) & (least < np.inf)
        excess = np.where(usable, travel / np.where(usable, least, 1) - 1, np.inf)
        # The ratio has 13 digits, of which the subtraction takes some.
        return (100 * np.where(travel == least, 0, excess).max(axis=0)).round(9)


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


def settled(values: np.ndarray) -> np.ndarray:
    """Values to 13 digits, so that sums which differ only in their order compare as equal."""
    size = np.abs(values)
    plain = (size > 1e-200) & (size < 1e13)
    scale = 10.0 ** (12 - np.floor(np.log10(np.where(plain, size, 1))))
    return np.where(plain, np.round(values * scale) / scale, values) + 0.0
