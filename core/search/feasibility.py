"""Why a problem has no feasible plan, in words that a planner can act on."""

from __future__ import annotations

import numpy as np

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
        places, nearest = places[nearest > problem.reach], nearest[nearest > problem.reach]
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


def infeasible(problem: Problem, best: np.ndarray) -> InputError:
    """The error for a search whose least infeasible plan has the new centers `best`."""
    unserved = np.flatnonzero(problem.allocate(best.tolist()).center < 0)
    return InputError(
        tr(
            "No plan was found that serves every place with at most {count} centers. The best one "
            "leaves out: {places}. Raise MAX_CENTERS, RADIUS or TIME_LIMIT, or let BEYOND_RADIUS "
            "leave places unserved."
        ).format(count=problem.max_centers, places=problem.name_places(unserved))
    )
