"""What a traveler has to choose from, and the limits on the choice."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import InputError
from ..messages import examples, figure, tr
from .windows import Spans, Windows, windows_of

#: Every pair of places is held in memory, several times over.
MOST_PLACES = 2000
MOST_DAYS = 60

#: A limit may be passed by this much, so that rounding does not spoil an exact fit.
SLACK = 1e-9

#: The sites of each day, in order, without the start and the end.
Routes = Sequence[Sequence[int]]


@dataclass(frozen=True, eq=False)
class Trip:
    """Made by `day_trips`, which describes the fields. Places are known by their position."""

    hours: np.ndarray
    scores: np.ndarray
    durations: np.ndarray
    day_hours: tuple[float, ...]
    start: int
    end: int
    day_start: float
    opens: np.ndarray
    closes: np.ndarray
    #: For each day. Days with the same hours share one.
    windows: tuple[Windows, ...]
    prices: np.ndarray
    budget: float
    km: np.ndarray
    max_day_km: float
    leg_scores: np.ndarray
    required: np.ndarray
    names: Sequence[Any]

    def __len__(self) -> int:
        return len(self.scores)

    @property
    def sites(self) -> np.ndarray:
        """Which places can be visited: all but the start and the end."""
        return ~np.isin(np.arange(len(self)), (self.start, self.end))

    def missing(self, routes: Routes) -> list[int]:
        """The must-see sites that the routes leave out."""
        visited = {site for route in routes for site in route}
        return [site for site in np.flatnonzero(self.required).tolist() if site not in visited]

    def named(self, places: Sequence[int]) -> str:
        return examples((self.names[place] for place in places), 12)


def day_trips(
    hours: np.ndarray,
    scores: np.ndarray | float,
    durations: np.ndarray | float,
    day_hours: Sequence[float],
    *,
    start: int = 0,
    end: int | None = None,
    day_start: float = 9.0,
    opens: np.ndarray | float = 0.0,
    closes: np.ndarray | float = math.inf,
    prices: np.ndarray | float = 0.0,
    budget: float = math.inf,
    km: np.ndarray | None = None,
    max_day_km: float = math.inf,
    leg_scores: np.ndarray | None = None,
    required: Sequence[int] = (),
    names: Sequence[Any] | None = None,
    open_spans: Sequence[Sequence[Spans]] | None = None,
) -> Trip:
    """A trip of one or more days among scored sites, for `plan_trip`.

    Places are known by their row. All but the start and the end are sites, visited at most once.

    Parameters
    ----------
    hours : array (places, places)
        Travel from row to column. Infinity means that there is no such leg.
    scores : float or array (places,)
        What a visit adds to satisfaction.
    durations : float or array (places,)
        The hours of a visit.
    day_hours : sequence of float
        The length of each day.
    start, end : int
        Where every day begins and ends; by default it ends where it began.
    day_start : float
        In hours since midnight.
    opens, closes : float or array (places,)
        In hours since midnight. A visit ends by closing.
    prices : float or array (places,)
    budget : float
        The most that the prices of the whole trip may add up to.
    km : array (places, places), optional
        The length of each leg.
    max_day_km : float
    leg_scores : array (places, places), optional
        What each leg adds to satisfaction.
    required : sequence of int
        The must-see sites.
    names : sequence, optional
        What messages call the places; their rows by default.
    open_spans : sequence, optional
        For each day and each place, its (opening, closing) pairs; none where it is closed. They
        take the place of `opens` and `closes`.

    Returns
    -------
    Trip

    Raises
    ------
    InputError
        If there are more than 2,000 places, or not 1 to 60 days of some length; if an array has
        the wrong shape; if a value is negative or NaN, or infinite where that means nothing; if
        `start`, `end` or a must-see site is no place; or if `max_day_km` is given without `km`.

    Examples
    --------
    >>> from paretositing import core
    >>> hours = [[0, 1, 1, 3], [1, 0, 1, 3], [1, 1, 0, 3], [3, 3, 3, 0]]
    >>> trip = core.day_trips(hours, [0, 5, 4, 8], 1, [7], required=[3])
    >>> core.plan_trip(trip).routes
    [[3]]
    """
    count = len(hours)
    check_size(count)
    check_days(day_hours)
    end = start if end is None else end
    if not all(0 <= place < count for place in (start, end, *required)):
        raise InputError(tr("The start, the end and the must-see sites must be among the places."))
    if km is None and max_day_km < math.inf:
        raise InputError(tr("A daily distance limit needs the length of each leg."))
    if not (budget >= 0 and max_day_km >= 0 and 0 <= day_start < math.inf):
        raise InputError(tr("The budget, the daily distance and the start cannot be negative."))
    each = (count,)
    pairs = (count, count)
    hours = _checked("hours", hours, pairs, endless=True)

    def of_legs(name: str, values: np.ndarray | None) -> np.ndarray:
        if values is not None and np.shape(values) == pairs:
            values = np.where(np.isinf(hours), 0, values)
        return _checked(name, 0.0 if values is None else values, pairs)

    durations = _checked("durations", durations, each)
    opens = _checked("opens", opens, each)
    closes = _checked("closes", closes, each, endless=True)
    if open_spans is None:
        open_spans = [[[span] for span in zip(opens.tolist(), closes.tolist())]] * len(day_hours)
    return Trip(
        hours,
        _checked("scores", scores, each),
        durations,
        tuple(map(float, day_hours)),
        int(start),
        int(end),
        float(day_start),
        opens,
        closes,
        _daily_windows(open_spans, len(day_hours), durations),
        _checked("prices", prices, each),
        float(budget),
        of_legs("km", km),
        float(max_day_km),
        of_legs("leg_scores", leg_scores),
        np.isin(np.arange(count), list(set(required) - {start, end})),
        range(count) if names is None else names,
    )


def _daily_windows(
    open_spans: Sequence[Sequence[Spans]], days: int, durations: np.ndarray
) -> tuple[Windows, ...]:
    keys = [tuple(tuple(map(tuple, spans)) for spans in day) for day in open_spans]
    pairs = (span for day in set(keys) for spans in day for span in spans)
    shaped = len(keys) == days and all(len(day) == len(durations) for day in keys)
    if not shaped or not all(len(span) == 2 and span[0] >= 0 and span[1] >= 0 for span in pairs):
        raise InputError(tr("The opening hours need pairs of times for each day and each place."))
    made = {day: windows_of(day, durations, SLACK) for day in set(keys)}
    return tuple(made[day] for day in keys)


def visit_hours(least: np.ndarray, most: np.ndarray) -> np.ndarray:
    """The paper's time for a visit, from the least that it needs and the most that it is worth."""
    return 0.2 * least + 0.8 * most


def check_size(places: int) -> None:
    if places > MOST_PLACES:
        problem = tr(
            "There are {count} places, and an itinerary can be planned among {most} at most, "
            "with its start and end. Select or filter the sites that are worth a visit."
        )
        raise InputError(problem.format(count=figure(places), most=figure(MOST_PLACES)))


def check_days(day_hours: Sequence[float]) -> None:
    if not (0 < len(day_hours) <= MOST_DAYS and all(0 < each < math.inf for each in day_hours)):
        problem = tr("DAY_HOURS must give the hours of 1 to {most} days, each more than 0.")
        raise InputError(problem.format(most=MOST_DAYS))


def _checked(name: str, values: Any, shape: tuple[int, ...], endless: bool = False) -> np.ndarray:
    array = np.asarray(values, dtype=float)
    if array.shape not in ((), shape):
        problem = tr("“{name}” has the shape {found}, but needs {shape}.")
        raise InputError(problem.format(name=name, found=array.shape, shape=shape))
    if not (array >= 0).all() or not (endless or np.isfinite(array).all()):
        problem = tr("“{name}” has negative, infinite or NaN values. Correct them.")
        raise InputError(problem.format(name=name))
    return np.broadcast_to(array, shape)
