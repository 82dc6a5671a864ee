"""The result of a search: plans of which none is better than another in everything."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from .errors import InputError
from .messages import tr
from .objectives import Objective
from .pareto import nearest_ideal


@dataclass(frozen=True)
class Plan:
    #: Candidate indices in rising order, the existing centers included.
    centers: tuple[int, ...]
    #: The value of each objective, by name.
    values: dict[str, float]
    #: A proven limit on how much better a plan can be; None where nothing is proved.
    gap_pct: float | None = None


@dataclass(frozen=True)
class Front:
    objectives: tuple[Objective, ...]
    plans: tuple[Plan, ...]
    #: Whether these plans are proved to be Pareto-optimal.
    exact: bool = False
    #: How many non-dominated plans were found, before thinning to the archive's size.
    found: int = 0
    #: The objectives that were the same for every feasible plan that the search saw.
    constant: tuple[str, ...] = ()
    #: For a problem with a `pick` objective: its best value found with each number of centers.
    profile: dict[int, float] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.plans)

    def __iter__(self) -> Iterator[Plan]:
        return iter(self.plans)

    def balanced(self, weights: Sequence[float] | None = None) -> Plan:
        """The plan nearest the ideal point, with each objective scaled to its range."""
        weights = checked_weights(weights, self.objectives)
        return self.plans[nearest_ideal(costs_of(self.plans, self.objectives), weights)]


def costs_of(plans: Sequence[Plan], objectives: Sequence[Objective]) -> np.ndarray:
    """(plans, objectives), all to be minimized."""
    rows = [[each.sign * plan.values[each.name] for each in objectives] for plan in plans]
    return np.array(rows, dtype=float).reshape(len(plans), len(objectives))


def checked_weights(
    weights: Sequence[float] | None, objectives: Sequence[Objective]
) -> list[float] | None:
    """One weight for each objective. Those of derived objectives may be left off, and are 0."""
    if weights is None:
        return None
    weights = list(weights)
    if len(weights) == sum(not each.derived for each in objectives):
        weights += [0.0] * (len(objectives) - len(weights))
    usable = all(0 <= weight < np.inf for weight in weights) and any(weights)
    if len(weights) != len(objectives) or not usable:
        raise InputError(
            tr(
                "PICK_WEIGHTS needs {count} numbers, one for each of {names}; "
                "none negative and not all zero."
            ).format(count=len(objectives), names=", ".join(each.name for each in objectives))
        )
    return weights
