"""From a trip to its itinerary."""

from __future__ import annotations

import numpy as np

from ..errors import InputError
from ..messages import examples, figure, tr
from ..stop import Progress, Stop, never, silent
from .annealing import annealed_routes
from .balance import balanced_routes
from .exact import exact_routes
from .greedy import greedy_routes
from .reach import Reach
from .schedule import Itinerary, schedule
from .tours import Tours
from .trip import SLACK, Routes, Trip


def plan_trip(
    trip: Trip,
    *,
    seed: int = 1,
    stop: Stop = never,
    progress: Progress = silent,
    published: bool = False,
    balance: bool = False,
    effort: float = 1.0,
    exact: bool = True,
) -> Itinerary:
    """The most satisfying itinerary found: a team orienteering problem [1]_ with time windows.

    Small trips are solved exactly. Others get ruin and recreate [2]_ under simulated annealing,
    which starts from the published greedy and so is never worse.

    Parameters
    ----------
    trip : Trip
        From `day_trips`.
    seed : int
        The same seed gives the same itinerary, unless `stop` cuts in.
    stop : callable, optional
        Asked often, with no arguments. Once it is true, the best itinerary so far is returned.
    progress : callable, optional
        Told the share of the search that is done.
    published : bool
        Use only the greedy.
    balance : bool
        Then spread the chosen sites evenly over the days, which keeps their scores but may cost
        leg score.
    effort : float
        Scales the search, which is counted in work. With infinity, only `stop` ends it.
    exact : bool
        False searches small trips too, rather than solving them.

    Returns
    -------
    Itinerary

    Raises
    ------
    InputError
        If no itinerary is found that has all the must-see sites.

    References
    ----------
    .. [1] I-M. Chao, B. L. Golden and E. A. Wasil, "The team orienteering problem", European
       Journal of Operational Research 88, 1996.
    .. [2] G. Schrimpf, J. Schneider, H. Stamm-Wilbrandt and G. Dueck, "Record breaking optimization
       results using the ruin and recreate principle", Journal of Computational Physics 159, 2000.

    Examples
    --------
    The greedy heads for the best site, which takes all day:

    >>> from paretositing import core
    >>> hours = [[0, 1, 1, 3], [1, 0, 1, 3], [1, 1, 0, 3], [3, 3, 3, 0]]
    >>> trip = core.day_trips(hours, [0, 5, 4, 8], 1, [7])
    >>> core.plan_trip(trip, published=True).satisfaction, core.plan_trip(trip).satisfaction
    (8.0, 9.0)
    """
    reach = Reach(trip)
    _check_required(trip, reach)
    tours = Tours(trip, reach, stop)
    rng = np.random.default_rng(seed)
    routes: Routes = greedy_routes(trip)
    proved = False
    if not published:
        solved = exact_routes(trip, reach, stop) if exact else None
        if solved is not None:
            routes = solved
            proved = True
        elif reach.possible.any():
            routes = annealed_routes(tours, routes, rng, effort, progress)
    if missing := trip.missing(routes):
        raise InputError(_no_room(published, proved).format(sites=trip.named(missing)))
    result = schedule(trip, routes, proved)
    if balance:
        even = balanced_routes(tours, routes, rng)
        kept = schedule(trip, even).satisfaction >= result.satisfaction * (1 - 1e-12)
        result = schedule(trip, even, proved and kept)
    return result


def _check_required(trip: Trip, reach: Reach) -> None:
    required = np.flatnonzero(trip.required).tolist()
    if blocked := [site for site in required if site in reach.obstacles]:
        problem = tr(
            "These must-see sites cannot be visited: {sites}. Ease that limit, or take them out "
            "of REQUIRED_FILTER."
        )
        causes = (f"{trip.names[site]} ({reach.obstacles[site].text})" for site in blocked)
        raise InputError(problem.format(sites=examples(causes)))
    if (price := trip.prices[required].sum()) > trip.budget + SLACK:
        problem = tr(
            "The must-see sites cost {price}, and BUDGET is {budget}. Raise it, or require fewer "
            "of these: {sites}."
        )
        sites = trip.named([site for site in required if trip.prices[site]])
        raise InputError(
            problem.format(price=figure(price), budget=figure(trip.budget), sites=sites)
        )


def _no_room(published: bool, proved: bool) -> str:
    if published:
        return tr(
            "The published greedy leaves out these must-see sites: {sites}. Set METHOD to "
            "optimize, add hours, or require fewer sites."
        )
    if proved:
        return tr(
            "The must-see sites do not all fit. The best itinerary leaves out: {sites}. Add hours "
            "or days, or require fewer sites."
        )
    return tr(
        "No itinerary was found with all the must-see sites. The best one leaves out: {sites}. "
        "Add hours or days, require fewer sites, or raise TIME_LIMIT if it is set."
    )
