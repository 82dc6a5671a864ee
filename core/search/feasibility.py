"""Why a problem has no feasible plan, in words that a planner can act on."""

from __future__ import annotations

import numpy as np

from ..capacity.instance import ROUNDING
from ..capacity.rules import Capacities
from ..errors import InputError
from ..messages import figure, tr
from ..problem import Problem
from ..stop import Stop


def check_reach(problem: Problem, stop: Stop) -> None:
    """Refuse a problem with a place that must be served and that no candidate can serve."""
    if problem.serves_all or not problem.must_serve:
        return
    centers = np.concatenate([problem.fixed, problem.free if problem.max_new else []]).astype(int)
    places = np.arange(problem.n_places)
    nearest = np.full(len(places), np.inf)
    centers = np.random.default_rng(0).permutation(centers)  # spread out, to settle places early
    while len(centers) and len(places):
        if stop():
            return
        block, centers = np.split(centers, [max(1, 2_000_000 // len(places))])
        nearest = np.minimum(nearest, problem.travel.costs(block, places).min(axis=0))
        unreached = nearest > problem.reach
        places = places[unreached]
        nearest = nearest[unreached]
    if np.isinf(nearest).any():
        raise InputError(
            tr(
                "No candidate reaches these places: {places}. Connect them, remove them, "
                "or set BEYOND_RADIUS to leave them unserved."
            ).format(places=problem.name_places(places[np.isinf(nearest)]))
        )
    if len(places):
        raise InputError(
            tr(
                "No candidate is within RADIUS of these places: {places}. Raise RADIUS above "
                "{needed}, or change BEYOND_RADIUS."
            ).format(places=problem.name_places(places), needed=figure(nearest.max()))
        )


def check_capacity(problem: Problem) -> None:
    """Refuse a problem whose demand cannot fit into its centers."""
    if problem.capacities is None:
        return
    load = problem.capacities.load
    least, capacity = problem.capacities.limits(
        np.arange(len(problem.is_existing)), problem.is_existing
    )
    largest = capacity[least > 0].max(initial=0)
    if 0 < largest < problem.capacities.min_load * (1 - ROUNDING):
        text = tr("MIN_LOAD ({low}) is above the largest capacity ({high}). Lower it.")
        raise InputError(
            text.format(low=figure(problem.capacities.min_load), high=figure(round(largest, 6)))
        )
    needed = least[problem.fixed].sum() + np.sort(least[problem.free])[: problem.min_new].sum()
    if needed > load.sum():
        text = tr(
            "The new centers need a load of {needed} to reach MIN_LOAD, but there is only {load}. "
            "Lower {lower}."
        )
        loads = {"needed": figure(round(needed, 6)), "load": figure(load.sum())}
        raise InputError(text.format(lower=_to_lower(problem), **loads))
    if not problem.must_serve:
        return
    capacity = capacity / (1 + ROUNDING)
    falling = -np.sort(-capacity[problem.free])
    largest = np.append(capacity[problem.fixed], falling[: problem.max_new])
    if load.max() > largest.max() * (1 + ROUNDING):
        raise InputError(too_large(problem, np.flatnonzero(load > largest.max() * (1 + ROUNDING))))
    if largest.sum() * (1 + ROUNDING) < load.sum():
        text = tr(
            "There is too little capacity: {count} center(s) hold at most {room}, and the load is "
            "{load}, a shortfall of {short}. Raise MAX_CENTERS or {capacity}."
        )
        totals = {"room": largest.sum(), "load": load.sum(), "short": load.sum() - largest.sum()}
        figures = {name: figure(round(value, 6)) for name, value in totals.items()}
        raise InputError(text.format(count=len(largest), capacity=_capacity(problem), **figures))


def too_large(problem: Problem, places: np.ndarray) -> str:
    """What to tell of places that have more load than any center can hold."""
    text = tr(
        "A place goes wholly to one center, but no center can hold the load of the place(s) with "
        "these ids: {places}. Use a finer grid, or raise {capacity} to {load}."
    )
    most = problem.capacities.load.max() if problem.capacities else None
    ids = problem.name_places(places)
    return text.format(places=ids, capacity=_capacity(problem), load=figure(most))


def _capacity(problem: Problem) -> str:
    """What sets the capacity of new centers. If they all have the same, that cannot be told."""
    capacities = problem.capacities
    if capacities is not None and capacities.sizes is not None:
        return tr("the largest capacity in SIZES")
    new = problem.free[~problem.is_existing[problem.free]]
    if capacities is not None and len(np.unique(capacities.capacity[new])) > 1:
        return tr("the capacities in CAPACITY_FIELD")
    return tr("the centers' capacity")


def _either(*choices: str) -> str:
    """Of those that are not empty."""
    *others, last = filter(None, choices)
    return tr("{these} or {that}").format(these=", ".join(others), that=last) if others else last


def _to_lower(problem: Problem) -> str:
    return _either("MIN_LOAD", "MIN_CENTERS" * (problem.min_centers > max(len(problem.fixed), 1)))


def _misfit(problem: Problem, capacities: Capacities) -> str:
    """For a problem with a least load. Only limits that are set are named."""
    text = tr("No plan was found whose loads lie between MIN_LOAD and the capacities.")
    limited = capacities.sizes is not None or np.isfinite(capacities.capacity).any()
    higher = _capacity(problem) * bool(limited), "RADIUS" * _radius_binds(problem)
    if not any(higher):
        return f"{text} {tr('Lower {lower}.').format(lower=_to_lower(problem))}"
    advice = tr("Lower {lower}, or raise {higher}.")
    return f"{text} {advice.format(lower=_to_lower(problem), higher=_either(*higher))}"


def _radius_binds(problem: Problem) -> bool:
    return bool(problem.reach == problem.radius)


def infeasible(problem: Problem, best: np.ndarray) -> InputError:
    """The error for a search whose least infeasible plan has the new centers `best`."""
    service = problem.service_of([*best, *problem.fixed])
    unserved = np.flatnonzero(service.allocation().center < 0)
    capacities = problem.capacities
    if capacities is not None and capacities.serve_some and not capacities.min_load:
        text = tr("No center has room for any demand within its reach. Raise {higher}.")
        higher = _either(_capacity(problem), "RADIUS" * _radius_binds(problem))
        return InputError(text.format(higher=higher))
    if capacities is not None and not (len(unserved) and problem.must_serve):
        if capacities.min_load:
            return InputError(_misfit(problem, capacities))
        excess = service.violation[0] * capacities.load.mean()
        text = tr(
            "No plan was found whose places fit into the capacities: the best has a shortfall of "
            "{short}. Raise MAX_CENTERS or {capacity}."
        )
        return InputError(text.format(short=figure(round(excess, 6)), capacity=_capacity(problem)))
    return InputError(
        tr(
            "No plan was found that serves every place with at most {count} centers. The best one "
            "leaves out: {places}. Raise MAX_CENTERS, RADIUS or TIME_LIMIT, or let BEYOND_RADIUS "
            "leave places unserved."
        ).format(count=problem.max_centers, places=problem.name_places(unserved))
    )
