"""A location problem: objectives and constraints over candidates, demand and travel."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np

from .capacity import Capacities
from .errors import InputError
from .messages import examples, tr
from .objectives import Objective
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
        Centers that are in every plan, count toward its size, and cost nothing to open.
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
        As `facility_location` makes them from `capacity` and `load`.

    Raises
    ------
    InputError
        If there is no objective, candidate or place, if `radius` is negative, if an existing center
        is no candidate, or if no plan can have an allowed size.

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

    def __post_init__(self) -> None:
        if not self.objectives:
            raise InputError(tr("Choose at least one objective."))
        if not all(self.travel.shape):
            raise InputError(tr("A problem needs at least one candidate and one demand place."))
        if not all(0 <= center < self.travel.shape[0] for center in self.existing):
            raise InputError(tr("An existing center is not among the candidates."))
        if not self.radius >= 0:
            raise InputError(tr("RADIUS must not be negative."))
        if not 1 <= self.min_centers <= self.max_centers:
            raise InputError(
                tr(
                    "MIN_CENTERS ({low}) must be at least 1 and not above MAX_CENTERS ({high}). "
                    "Lower the first or raise the second."
                ).format(low=self.min_centers, high=self.max_centers)
            )
        if len(self.fixed) > self.max_centers:
            raise InputError(
                tr(
                    "There are {count} existing centers, more than MAX_CENTERS ({high}), which "
                    "includes them. Raise it to at least {count}."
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
        """The existing centers, sorted."""
        return np.flatnonzero(self.is_existing)

    @cached_property
    def free(self) -> np.ndarray:
        """The candidates that a plan may open, sorted."""
        allowed = True if self.allowed is None else np.asarray(self.allowed, dtype=bool)
        return np.flatnonzero(~self.is_existing & allowed)

    @property
    def min_new(self) -> int:
        return max(self.min_centers - len(self.fixed), 0)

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

    def costs(self, centers: np.ndarray) -> np.ndarray:
        """A new array (centers, places) of travel costs."""
        return self.travel.costs(centers) if self.matrix is None else self.matrix[centers]

    def with_existing(self, new: np.ndarray) -> np.ndarray:
        """Whole plans from a batch of new centers."""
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
        return Service(self, self.with_existing(pack([centers])))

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
        service = self.service(centers)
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


def settled(values: np.ndarray) -> np.ndarray:
    """Values to 13 digits, so that sums which differ only in their order compare as equal."""
    size = np.abs(values)
    plain = (size > 1e-200) & (size < 1e13)
    scale = 10.0 ** (12 - np.floor(np.log10(np.where(plain, size, 1))))
    return np.where(plain, np.round(values * scale) / scale, values) + 0.0


def amounts(values: float | np.ndarray, count: int, name: str) -> np.ndarray:
    """One checked, non-negative number for each of `count` items."""
    array = np.asarray(values, dtype=float)
    if array.shape not in ((), (count,)):
        raise InputError(tr("{name} needs one value, or {count}.").format(name=name, count=count))
    if not (np.isfinite(array) & (array >= 0)).all():
        raise InputError(tr("{name} must be finite and not negative.").format(name=name))
    return np.full(count, array)
