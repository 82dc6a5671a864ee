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
    """One choice of centers, and how good it is.

    Attributes
    ----------
    centers : tuple of int
        Candidate indices in rising order: all that are open, the existing and kept included.
    values : dict
        The value of each objective, by name.
    gap_pct : float or None
        No plan that is as good in the other objectives betters this one in the problem's
        `bounded` objective by more than this percentage. 0 is proved Pareto-optimal. It is None
        where nothing is proved.
    assignment : array (places,) or None
        With capacities: the center that serves each place, or -1. The values are those of it.

    Examples
    --------
    >>> from paretositing import core
    >>> points = [[0, 0], [1, 0], [2, 0], [10, 0], [11, 0], [12, 0]]
    >>> travel = core.straight_line(points, points)
    >>> core.solve(core.facility_location(travel, ["travel"], max_centers=2)).plans[0]
    Plan(centers=(1, 4), values={'travel': 4.0}, gap_pct=0.0)
    """

    centers: tuple[int, ...]
    values: dict[str, float]
    gap_pct: float | None = None
    assignment: np.ndarray | None = field(default=None, repr=False, compare=False)


@dataclass(frozen=True)
class ProofStatus:
    """How far a proof has come.

    Attributes
    ----------
    found : int
        The non-dominated plans so far.
    plans, proved : int
        How many of them would be reported, and how many of those have a gap of 0.
    worst_gap_pct : float or None
        Their widest gap. It is None while some plan has none.

    Examples
    --------
    >>> from paretositing import core
    >>> travel = core.cost_matrix([[0, 4], [3, 0]])
    >>> told = []
    >>> front = core.solve(core.facility_location(travel, max_centers=2), status=told.append)
    >>> told[-1]
    ProofStatus(found=2, plans=2, proved=2, worst_gap_pct=0.0)
    """

    found: int
    plans: int
    proved: int
    worst_gap_pct: float | None


@dataclass(frozen=True)
class Front:
    """The plans that `solve` found, of which none dominates another.

    It has a length, and iterating over it gives the plans.

    Attributes
    ----------
    objectives : tuple of Objective
        Those of the problem; regret with its benchmarks.
    plans : tuple of Plan
        One plan for each set of values.
    exact : bool
        Whether these plans are proved to be Pareto-optimal.
    found : int
        How many non-dominated plans were found, before thinning to the archive's size.
    constant : tuple of str
        The objectives that were the same for every feasible plan that the search saw.
    profile : dict
        For a problem with a `pick` objective: its least cost found with each number of centers. A
        cost is the value, negated if the objective is maximized.
    benchmarks : array (scenarios + 1, max_centers + 1) or None
        For a problem with regret: the least travel found with each number of centers, for `weight`
        and then each scenario. It is infinite where no plan has that many.
    complete : bool
        Whether it is proved that no plan is missing from those `found`.

    Examples
    --------
    >>> from paretositing import core
    >>> points = [[0, 0], [1, 0], [2, 0], [10, 0], [11, 0], [12, 0]]
    >>> travel = core.straight_line(points, points)
    >>> front = core.solve(core.facility_location(travel, max_centers=3))
    >>> [plan.values["travel"] for plan in front], front.exact
    ([30.0, 4.0, 3.0], True)
    """

    objectives: tuple[Objective, ...]
    plans: tuple[Plan, ...]
    exact: bool = False
    found: int = 0
    constant: tuple[str, ...] = ()
    profile: dict[int, float] = field(default_factory=dict)
    benchmarks: np.ndarray | None = field(default=None, compare=False)
    complete: bool = False

    def __len__(self) -> int:
        return len(self.plans)

    def __iter__(self) -> Iterator[Plan]:
        return iter(self.plans)

    def balanced(self, weights: Sequence[float] | None = None) -> Plan:
        """The plan nearest the ideal point, with each objective scaled to its range.

        Parameters
        ----------
        weights : sequence of float, optional
            One for each objective; equal by default. Those of derived objectives may be left off.

        Returns
        -------
        Plan
            The one with the least weighted sum of squared distances from the best values.

        Raises
        ------
        InputError
            If the weights are too few or too many, negative, infinite, or all 0.

        Examples
        --------
        >>> from paretositing import core
        >>> points = [[0, 0], [1, 0], [2, 0], [10, 0], [11, 0], [12, 0]]
        >>> travel = core.straight_line(points, points)
        >>> front = core.solve(core.facility_location(travel, max_centers=3))
        >>> len(front.balanced().centers), len(front.balanced([1, 0]).centers)
        (2, 1)
        """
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
