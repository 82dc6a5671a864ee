"""A location problem: objectives and constraints over candidates, demand and travel."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property

import numpy as np

from .capacity.rules import Capacities
from .errors import InputError
from .messages import examples, tr
from .objectives import Objective, settled
from .plans import pack, tidy
from .service import Allocation, Service
from .travel.base import CostMatrix, Travel

#: Up to this many candidate-place pairs, travel costs are kept as one matrix.
DENSE_PAIRS = 16_000_000

#: Arrays of about this many numbers stay in the processor's cache.
CHUNK = 65_536


class Beyond(IntEnum):
    """What happens to a place farther than the radius from every center.

    Attributes
    ----------
    SERVE
        It is served all the same. The radius then matters only to objectives such as coverage.
    LEAVE_UNSERVED
        It has no center, and adds nothing to sums over places.
    FORBID
        The plan is infeasible.

    Examples
    --------
    >>> from paretositing import core
    >>> points = [[0, 0], [1, 0], [2, 0], [10, 0], [11, 0], [12, 0]]
    >>> travel = core.straight_line(points, points)
    >>> problem = core.facility_location(travel, radius=5, beyond=core.Beyond.LEAVE_UNSERVED)
    >>> problem.allocate([1]).center.tolist()
    [1, 1, 1, -1, -1, -1]
    """

    SERVE = 0
    LEAVE_UNSERVED = 1
    FORBID = 2


@dataclass(frozen=True, eq=False)
class Problem:
    """What plans are judged by, and which plans are allowed.

    The models, such as `facility_location`, make one. Make your own for objectives of your own.

    Parameters
    ----------
    travel : Travel
        From `straight_line`, `manhattan` or `cost_matrix`. Candidates and places are its rows and
        columns, and are known by index.
    objectives : tuple of Objective
        With the derived ones last.
    min_centers, max_centers : int
        The least and the most centers in a plan.
    existing : sequence of int
        Centers that count toward a plan's size and cost nothing to open. They are in every plan,
        but for `max_closed` of them.
    allowed : array of bool (candidates,), optional
        Where a new center may go; everywhere by default.
    radius : float
        In units of travel.
    beyond : Beyond
        What happens to a place with no center within `radius`.
    place_ids : sequence, optional
        Names for the places in error messages; their indices by default.
    first_plan : callable, optional
        From the problem, a size and a random generator, it makes the new centers of one plan of
        SPEA2's first population. They are drawn at random by default.
    pick : str, optional
        The objective whose best plan is the default choice; otherwise the balanced plan is.
    bounded : str, optional
        The additive objective in which a plan's proven gap is told.
    capacities : Capacities, optional
        As the models make them from `capacity`, `load`, `min_load` and `sizes`.
    kept : sequence of int
        Candidates that are in every plan, yet are new and pay their opening cost. An existing
        center among them may not close.
    max_closed : int
        How many of the existing centers a plan may leave out. Only open centers count in its size.
    closing_saves : array (candidates,), optional
        What closing each existing center takes off the opening cost and the total cost: off every
        minimized `Additive` that has a `per_center`. Nothing by default.

    Raises
    ------
    InputError
        If there is no objective, candidate or place, if `radius`, `max_closed` or a saving is
        negative, if an existing or kept center is no candidate, or if no plan can have an allowed
        size.

    Examples
    --------
    >>> import numpy as np
    >>> from paretositing.core.objectives import Additive
    >>> from paretositing import core
    >>> points = [[0, 0], [1, 0], [2, 0], [10, 0], [11, 0], [12, 0]]
    >>> travel = core.straight_line(points, points)
    >>> walking = Additive("walk", "Total walk", rate=np.ones(6))
    >>> problem = core.Problem(travel, (walking,), max_centers=2, existing=[0])
    >>> core.solve(problem).plans[0].centers
    (0, 4)
    """

    travel: Travel
    objectives: tuple[Objective, ...]
    min_centers: int = 1
    max_centers: int = 10
    existing: Sequence[int] = ()
    allowed: np.ndarray | None = None
    radius: float = np.inf
    beyond: Beyond = Beyond.SERVE
    place_ids: Sequence[object] | None = None
    first_plan: Callable[[Problem, int, np.random.Generator], np.ndarray] | None = None
    pick: str | None = None
    bounded: str | None = None
    capacities: Capacities | None = None
    kept: Sequence[int] = ()
    max_closed: int = 0
    closing_saves: np.ndarray | None = None

    def __post_init__(self) -> None:
        if not self.objectives:
            raise InputError(tr("Choose at least one objective."))
        if not all(self.travel.shape):
            raise InputError(tr("A problem needs at least one candidate and one demand place."))
        if not all(0 <= center < self.travel.shape[0] for center in self.existing):
            raise InputError(tr("An existing center is not among the candidates."))
        if not all(0 <= center < self.travel.shape[0] for center in self.kept):
            raise InputError(tr("A kept center is not among the candidates."))
        if not self.radius >= 0:
            raise InputError(tr("RADIUS must not be negative."))
        if self.max_closed < 0:
            raise InputError(tr("MAX_CLOSED must not be negative."))
        if self.closing_saves is not None:
            saves = amounts(self.closing_saves, self.travel.shape[0], "closing_saves")
            object.__setattr__(self, "closing_saves", saves)
        self._check_sizes()

    def _check_sizes(self) -> None:
        if not 1 <= self.min_centers <= self.max_centers:
            raise InputError(
                tr(
                    "MIN_CENTERS ({low}) must be at least 1 and not above MAX_CENTERS ({high}). "
                    "Lower the first or raise the second."
                ).format(low=self.min_centers, high=self.max_centers)
            )
        if self._fewest > self.max_centers and (len(self.kept) or self.max_closed):
            raise InputError(
                tr(
                    "{count} centers are kept or may not close, more than MAX_CENTERS ({high}), "
                    "which includes them. Raise it to at least {count}."
                ).format(count=self._fewest, high=self.max_centers)
            )
        if self._fewest > self.max_centers:
            raise InputError(
                tr(
                    "There are {count} existing centers, more than MAX_CENTERS ({high}), which "
                    "includes them. Raise it to at least {count}, or set NEW_CENTERS."
                ).format(count=len(self.fixed), high=self.max_centers)
            )
        if len(self.fixed) + len(self.free) < self.min_centers:
            raise InputError(
                tr(
                    "MIN_CENTERS is {low}, but there are only {count} candidates. "
                    "Lower it, or allow more candidates."
                ).format(low=self.min_centers, count=len(self.fixed) + len(self.free))
            )

    @property
    def n_places(self) -> int:
        return self.travel.shape[1]

    @cached_property
    def is_existing(self) -> np.ndarray:
        return np.isin(np.arange(self.travel.shape[0]), self.existing)

    @cached_property
    def fixed(self) -> np.ndarray:
        """The centers of every plan, sorted: the kept, and the existing unless some may close."""
        staying = () if self.max_closed else self.existing
        return np.unique(np.array([*self.kept, *staying], dtype=np.intp))

    @cached_property
    def free(self) -> np.ndarray:
        """The candidates that a plan may have or not, sorted; with the centers that may close."""
        allowed = True if self.allowed is None else np.asarray(self.allowed, dtype=bool)
        return np.setdiff1d(np.flatnonzero(self.is_existing | allowed), self.fixed)

    @cached_property
    def _fewest(self) -> int:
        """How many centers a plan has with no new one but the kept."""
        closable = int(self.is_existing[self.free].sum())
        return len(self.fixed) + max(closable - self.max_closed, 0)

    @property
    def min_new(self) -> int:
        return max(self.min_centers, self._fewest) - len(self.fixed)

    @property
    def max_new(self) -> int:
        return min(self.max_centers - len(self.fixed), len(self.free))

    @property
    def reach(self) -> float:
        """The greatest travel cost at which a place is served. It is finite."""
        largest = float(np.finfo(float).max)
        return largest if self.beyond == Beyond.SERVE else min(self.radius, largest)

    @property
    def serves_all(self) -> bool:
        if self.capacities is not None and not self.must_serve:
            return False
        return self.travel.connected and (self.beyond == Beyond.SERVE or self.radius == np.inf)

    @property
    def must_serve(self) -> bool:
        """Whether a plan that leaves a place unserved is infeasible."""
        return self.beyond != Beyond.LEAVE_UNSERVED

    @property
    def constrained(self) -> bool:
        """Whether a plan of an allowed size can be infeasible."""
        return self.must_serve and (not self.serves_all or self.capacities is not None)

    @property
    def primary(self) -> tuple[Objective, ...]:
        """The objectives that dominance depends on. The derived ones come after them."""
        return tuple(objective for objective in self.objectives if not objective.derived)

    @cached_property
    def signs(self) -> np.ndarray:
        return np.array([objective.sign for objective in self.objectives])

    @cached_property
    def matrix(self) -> np.ndarray | None:
        """All travel costs (candidates, places), unless there are too many."""
        if isinstance(self.travel, CostMatrix):
            return self.travel.matrix
        if self.travel.shape[0] * self.n_places > DENSE_PAIRS:
            return None
        return self.travel.costs(np.arange(self.travel.shape[0]))

    @cached_property
    def _fixed_travel(self) -> np.ndarray:
        """(places,): the travel from the nearest `fixed` center, which no plan lengthens."""
        nearest = np.full(self.n_places, np.inf)
        step = 1 + CHUNK // self.n_places
        for start in range(0, len(self.fixed), step):
            nearest = np.minimum(nearest, self.costs(self.fixed[start : start + step]).min(axis=0))
        return nearest

    def costs(self, centers: np.ndarray) -> np.ndarray:
        """A new array (centers, places) of travel costs."""
        return self.travel.costs(centers) if self.matrix is None else self.matrix[centers]

    def with_existing(self, new: np.ndarray) -> np.ndarray:
        """Whole plans from a batch of free centers: with the `fixed` ones."""
        if not len(self.fixed):
            return new
        return tidy(np.hstack([new, np.broadcast_to(self.fixed, (len(new), len(self.fixed)))]))

    def service(self, centers: Sequence[int]) -> Service:
        """How one plan serves the demand.

        Parameters
        ----------
        centers : sequence of int
            Candidate indices. The existing centers are added if missing.

        Returns
        -------
        Service
            For a batch of one plan, as `Objective.evaluate` takes it.
        """
        return self.service_of([*centers, *self.existing])

    def service_of(self, centers: Sequence[int], assignment: np.ndarray | None = None) -> Service:
        """How exactly these centers serve the demand, whatever rules they break.

        Parameters
        ----------
        centers : sequence of int
            Candidate indices. Nothing is added: an existing center that is missing is closed.
        assignment : array (places,), optional
            With capacities: the center of each place or -1, as in `Plan.assignment`. By default it
            is the one that `solve` reported for these centers, or else is searched for.

        Returns
        -------
        Service
            For a batch of one plan, as `Objective.evaluate` takes it.

        Raises
        ------
        InputError
            If a center is no candidate, or `assignment` names another or one out of reach.
        """
        if not len(centers):
            nowhere = np.full((1, self.n_places), np.inf)
            return Service(replace(self, capacities=None), pack([()], 1), nowhere)
        plan = checked_centers(self, centers)
        slot = None if assignment is None else _slots(self, plan, np.asarray(assignment))
        return Service(self, pack([plan]), slot=slot)

    def evaluate(self, centers: Sequence[int]) -> dict[str, float]:
        """The value of each objective for any plan, feasible or not.

        Parameters
        ----------
        centers : sequence of int
            Candidate indices. The existing centers are added if missing.

        Returns
        -------
        dict
            The values, by name.

        Examples
        --------
        >>> from paretositing import core
        >>> points = [[0, 0], [1, 0], [2, 0], [10, 0], [11, 0], [12, 0]]
        >>> travel = core.straight_line(points, points)
        >>> core.facility_location(travel).evaluate([0, 5])
        {'n_centers': 2.0, 'travel': 6.0}
        """
        return self.evaluate_exactly([*centers, *self.existing])

    def evaluate_exactly(self, centers: Sequence[int]) -> dict[str, float]:
        """The value of each objective for exactly these centers, whatever rules they break.

        Parameters
        ----------
        centers : sequence of int
            Candidate indices. Nothing is added: an existing center that is missing is closed.

        Returns
        -------
        dict
            The values, by name.

        Raises
        ------
        InputError
            If a center is no candidate.

        Examples
        --------
        >>> from paretositing import core
        >>> points = [[0, 0], [1, 0], [2, 0], [10, 0], [11, 0], [12, 0]]
        >>> travel = core.straight_line(points, points)
        >>> core.facility_location(travel, existing=[0]).evaluate_exactly([1, 4])
        {'n_centers': 2.0, 'travel': 4.0}
        """
        service = self.service_of(centers)
        return {each.name: float(settled(each.evaluate(service))[0]) for each in self.objectives}

    def allocate(self, centers: Sequence[int]) -> Allocation:
        """Who serves each place in any plan.

        Parameters
        ----------
        centers : sequence of int
            Candidate indices. The existing centers are added if missing.

        Returns
        -------
        Allocation
            `center` (places,) is the candidate, or -1 where unserved. `distance` (places,) is the
            travel from it, or else from the nearest center.

        Examples
        --------
        >>> from paretositing import core
        >>> points = [[0, 0], [1, 0], [2, 0], [10, 0], [11, 0], [12, 0]]
        >>> travel = core.straight_line(points, points)
        >>> allocation = core.facility_location(travel).allocate([0, 5])
        >>> allocation.center.tolist(), allocation.distance.tolist()
        ([0, 0, 0, 5, 5, 5], [0.0, 1.0, 2.0, 2.0, 1.0, 0.0])
        """
        return self.service(centers).allocation()

    def name_places(self, places: np.ndarray) -> str:
        ids = range(self.n_places) if self.place_ids is None else self.place_ids
        return examples(ids[place] for place in places)


def _slots(problem: Problem, centers: np.ndarray, assignment: np.ndarray) -> np.ndarray:
    """(places,): the position of each one's center among sorted `centers`; -1 for none."""
    if assignment.shape == (problem.n_places,) and np.isin(assignment, [-1, *centers]).all():
        slot = np.where(assignment < 0, -1, centers.searchsorted(assignment))
        trips = problem.costs(centers)[slot, np.arange(len(slot))]
        if (trips[slot >= 0] <= problem.reach).all():
            return slot
    raise InputError(tr("An assignment must give each place an open center within reach, or -1."))


def checked_centers(problem: Problem, centers: Sequence[int]) -> np.ndarray:
    """The candidate indices of a plan, sorted and without repeats."""
    unknown = [center for center in centers if not 0 <= center < problem.travel.shape[0]]
    if unknown:
        raise InputError(
            tr("These centers are no candidates: {ids}.").format(ids=examples(unknown))
        )
    return np.unique(np.array(centers, dtype=np.intp))


def amounts(values: float | np.ndarray, count: int, name: str) -> np.ndarray:
    """One checked, non-negative number for each of `count` items."""
    array = np.asarray(values, dtype=float)
    if array.shape not in ((), (count,)):
        raise InputError(tr("{name} needs one value, or {count}.").format(name=name, count=count))
    if not (np.isfinite(array) & (array >= 0)).all():
        raise InputError(tr("{name} must be finite and not negative.").format(name=name))
    return np.full(count, array)


def fixed_travel(problem: Problem) -> np.ndarray:
    """(places,): from the nearest fixed center. As a method it would be public."""
    return problem._fixed_travel
