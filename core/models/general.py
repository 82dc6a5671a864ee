"""General facility location: the classic objectives, alone or in any mix."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from ..errors import InputError
from ..messages import tr
from ..objectives import (
    AT_PLACE,
    PER_CENTER,
    PER_PLACE,
    Additive,
    LinearDecay,
    Objective,
    Regret,
    Spacing,
    WorstTravel,
)
from ..problem import Problem, amounts
from ..service import Service
from ..travel.base import Travel
from .capacities import SizedCost, capacities_of

#: Their positions are the OBJECTIVES parameter's, and never change.
OBJECTIVES = (
    *("n_centers", "open_cost", "travel", "max_travel", "covered", "total_cost"),
    *("attendance", "share", "gini", "imbalance", "spacing", "backup", "regret"),
)
DECAYS = "linear", "power", "exponential"

#: A gap is told in the first of these that a problem has.
_BOUNDED = "travel", "covered", "total_cost", "attendance", "max_travel"

#: In the guides of the search: the power of the loads, and the worth of being covered once.
_LOAD_POWER = 4
_FIRST_COVER = 0.3

_NONE = partial(np.empty, 0)


def labels() -> dict[str, str]:
    return {
        "n_centers": tr("Centers"),
        "open_cost": tr("Opening cost"),
        "travel": tr("Total travel"),
        "max_travel": tr("Worst travel"),
        "covered": tr("Demand covered"),
        "total_cost": tr("Total cost"),
        "attendance": tr("Attendance"),
        "share": tr("Market share (%)"),
        "gini": tr("Inequality (Gini)"),
        "imbalance": tr("Load imbalance"),
        "spacing": tr("Least spacing"),
        "backup": tr("Demand covered twice"),
        "regret": tr("Regret (%)"),
    }


@dataclass(frozen=True)
class Decay:
    """How the pull of a center fades from 1 with travel d.

    Linear is 1 − d / radius, power is (1 + d)^−rate, and exponential is e^(−rate × d).
    """

    kind: str = "power"
    rate: float = 2.0
    radius: float = np.inf

    def __call__(self, travel: np.ndarray) -> np.ndarray:
        reached = travel < np.inf
        travel = np.where(reached, travel, 0)
        if self.kind == "linear":
            return reached * LinearDecay(self.radius, 1)(travel)
        return reached * np.exp(-self.rate * (np.log1p(travel) if self.kind == "power" else travel))


@dataclass(frozen=True, eq=False)
class _Share(Objective):
    """Huff's model: a place's demand splits among all centers in proportion to their pull."""

    weight: np.ndarray = field(default_factory=_NONE, metadata=PER_PLACE)
    attraction: np.ndarray = field(default_factory=_NONE, metadata=PER_CENTER)
    #: The competitors' pull.
    rivals: np.ndarray = field(default_factory=_NONE, metadata=AT_PLACE)
    decay: Callable[[np.ndarray], np.ndarray] = np.asarray

    def evaluate(self, service: Service) -> np.ndarray:
        pull = service.over_open(lambda at, travel: self.attraction[at, None] * self.decay(travel))
        won = pull / np.where(pull > 0, pull + self.rivals, 1)
        return 100 * service.over_served(self.weight, won) / (self.weight.sum() or 1)


@dataclass(frozen=True, eq=False)
class _Gini(Objective):
    weight: np.ndarray = field(default_factory=_NONE, metadata=PER_PLACE)

    def evaluate(self, service: Service) -> np.ndarray:
        order = service.distance.argsort(axis=1)
        weight = self.weight[order]
        if service.served is not None:
            weight = weight * np.take_along_axis(service.served, order, axis=1)
        travel = weight * np.take_along_axis(service.distance, order, axis=1)
        below = weight.cumsum(axis=1)
        whole = weight.sum(axis=1)
        spread = (travel * (2 * below - weight - whole[:, None])).sum(axis=1)
        scale = whole * travel.sum(axis=1)
        return (spread / np.where(scale > 0, scale, 1)).round(12)


@dataclass(frozen=True, eq=False)
class _Imbalance(Objective):
    load: np.ndarray = field(default_factory=_NONE, metadata=PER_PLACE)

    def evaluate(self, service: Service) -> np.ndarray:
        return self._relative_loads(service).max(axis=1, initial=1)

    def guide(self, service: Service) -> np.ndarray:
        """Most moves leave the busiest center as it is, so every load counts here."""
        return (self._relative_loads(service) ** _LOAD_POWER).sum(axis=1) ** (1 / _LOAD_POWER)

    def _relative_loads(self, service: Service) -> np.ndarray:
        """(plans, slots): over the plan's mean."""
        count, width = service.centers.shape
        slots = np.maximum(service.slot, 0) + width * np.arange(count)[:, None]
        load = self.load * (np.ones((count, 1)) if service.served is None else service.served)
        loads = np.bincount(slots.ravel(), load.ravel(), count * width).reshape(count, width)
        mean = loads.sum(axis=1) / np.maximum(service.count, 1)
        return loads / np.where(mean > 0, mean, 1)[:, None]


@dataclass(frozen=True, eq=False)
class _Backup(Objective):
    weight: np.ndarray = field(default_factory=_NONE, metadata=PER_PLACE)

    def evaluate(self, service: Service) -> np.ndarray:
        return np.einsum("pt,t->p", 1.0 * (self._within(service) >= 2), self.weight)

    def guide(self, service: Service) -> np.ndarray:
        """A first center near a place gains nothing by itself, so it is credited here."""
        within = self._within(service)
        return -np.einsum("pt,t->p", (within >= 2) + _FIRST_COVER * (within == 1), self.weight)

    def _within(self, service: Service) -> np.ndarray:
        return service.over_open(lambda _, travel: travel <= service.problem.radius)


def facility_location(
    travel: Travel,
    objectives: Sequence[str] = ("n_centers", "travel"),
    *,
    weight: float | np.ndarray = 1.0,
    open_cost: float | np.ndarray | None = None,
    travel_price: float = 1.0,
    radius: float = np.inf,
    capacity: float | np.ndarray | None = None,
    load: float | np.ndarray | None = None,
    min_load: float = 0.0,
    sizes: np.ndarray | None = None,
    decay: str = "power",
    decay_rate: float = 2.0,
    attraction: float | np.ndarray = 1.0,
    competitors: np.ndarray | None = None,
    between: Travel | None = None,
    scenarios: np.ndarray | None = None,
    benchmarks: np.ndarray | None = None,
    **limits: Any,
) -> Problem:
    """A problem with any mix of the classic objectives.

    Alone, travel is the p-median problem and max_travel the p-center problem [1]_, covered is
    maximal covering [2]_, and total_cost is fixed-charge location. Share follows Huff [3]_.

    Parameters
    ----------
    travel : Travel
    objectives : sequence of str
        To minimize: n_centers, open_cost, travel, max_travel, total_cost, gini, imbalance, regret.
        To maximize: covered, attendance, share, spacing and backup.
    weight : float or array (places,)
        The demand of each place.
    open_cost : float or array (candidates,), optional
        1 by default; or 0 with `sizes`, whose costs are added to it.
    travel_price : float
        In total_cost, the cost of one unit of weight over one unit of travel.
    radius : float
        How far a center covers. Covered, backup and linear decay need it.
    capacity : float or array (candidates,), optional
        The most load that a center takes; infinite for no limit. Each place goes wholly to one
        center, which need not be the nearest.
    load : float or array (places,), optional
        What counts against capacity and in imbalance; `weight` by default.
    min_load : float
        The least load of a new center.
    sizes : array (sizes, 2), optional
        Rows of a capacity and its cost. Each new center takes the cheapest that holds its load, and
        `capacity` is then that of the existing centers only.
    decay : str
        How a center's pull fades with travel d, in attendance and share: "linear" is
        1 − d / radius, "power" is (1 + d)^−rate, and "exponential" is e^(−rate × d).
    decay_rate : float
        That rate.
    attraction : float or array (candidates,)
        In share, the pull of a center at no distance.
    competitors : array (candidates,), optional
        The attraction of the rivals at each candidate, which share needs.
    between : Travel, optional
        Travel among the candidates, which spacing needs unless they are the places.
    scenarios : array (scenarios, places), optional
        Other weights that the future may bring, which regret needs. Regret is the most, over
        `weight` and these, by which a plan's travel exceeds the least for its size, in percent.
    benchmarks : array (scenarios + 1, sizes), optional
        Those least travels, from `Front.benchmarks`. With them any plan can be evaluated, and
        `solve` looks only for those of larger sizes.
    **limits
        Further parameters of `Problem`, such as `min_centers` and `existing`.

    Returns
    -------
    Problem

    Raises
    ------
    InputError
        If an objective or decay is unknown or lacks what it needs; if an amount is negative, not
        finite or of the wrong length; and as `Problem` does.

    References
    ----------
    .. [1] S. L. Hakimi, "Optimum locations of switching centers and the absolute centers and
       medians of a graph", Operations Research 12, 1964.
    .. [2] R. Church and C. ReVelle, "The maximal covering location problem", Papers of the Regional
       Science Association 32, 1974.
    .. [3] D. L. Huff, "Defining and estimating a trading area", Journal of Marketing 28, 1964.

    Examples
    --------
    >>> from paretositing import core
    >>> points = [[0, 0], [1, 0], [2, 0], [10, 0], [11, 0], [12, 0]]
    >>> travel = core.straight_line(points, points)
    >>> homes = [10, 10, 10, 30, 30, 30]
    >>> problem = core.facility_location(travel, ["covered"], weight=homes, radius=1, max_centers=1)
    >>> best = core.solve(problem).plans[0]
    >>> best.centers, best.values
    ((4,), {'covered': 90.0})
    """
    n, m = travel.shape
    names = list(dict.fromkeys(objectives))
    _check(names, radius, decay, competitors is not None, between is not None or n == m)
    if "regret" in names and (scenarios is None or not len(scenarios)):
        raise InputError(tr("Regret needs SCENARIO_FIELDS: other weights that demand may have."))
    weight = amounts(weight, m, "weight")
    opening = amounts(float(sizes is None) if open_cost is None else open_cost, n, "open_cost")
    load = weight if load is None else amounts(load, m, "load")
    price = amounts(travel_price, m, "travel_price")
    fading = Decay(decay, float(amounts(decay_rate, 1, "decay_rate")[0]), radius)
    rivals = np.zeros(m)
    if competitors is not None:
        for rival in np.flatnonzero(amounts(competitors, n, "competitors")):
            rivals += competitors[rival] * fading(travel.costs(np.array([rival]))[0])
    cost = Additive if sizes is None else SizedCost
    makers: dict[str, Callable[..., Objective]] = {
        "n_centers": partial(Additive, per_count=np.asarray),
        "open_cost": partial(cost, per_center=opening),
        "travel": partial(Additive, rate=weight),
        "max_travel": WorstTravel,
        "covered": partial(Additive, maximize=True, rate=weight, curve=LinearDecay(radius)),
        "total_cost": partial(cost, per_center=opening, rate=price * weight),
        "attendance": partial(Additive, maximize=True, rate=weight, curve=fading),
        "share": partial(
            _Share,
            maximize=True,
            weight=weight,
            attraction=amounts(attraction, n, "attraction"),
            rivals=rivals,
            decay=fading,
        ),
        "gini": partial(_Gini, weight=weight),
        "imbalance": partial(_Imbalance, load=load),
        "spacing": partial(Spacing, maximize=True, between=between or travel),
        "backup": partial(_Backup, maximize=True, weight=weight),
        "regret": partial(_regret, weight, scenarios, benchmarks),
    }
    chosen = tuple(makers[name](name, labels()[name]) for name in names)
    bounded = next((name for name in _BOUNDED if name in names), None)
    capacities = capacities_of(
        n,
        chosen,
        bounded,
        capacity=capacity,
        load=load,
        weight=weight,
        min_load=min_load,
        sizes=sizes,
    )
    return Problem(travel, chosen, radius=radius, bounded=bounded, capacities=capacities, **limits)


def _regret(
    weight: np.ndarray, scenarios: np.ndarray, benchmarks: np.ndarray | None, name: str, label: str
) -> Regret:
    others = [amounts(each, len(weight), "scenarios") for each in np.atleast_2d(scenarios)]
    weights = np.array([weight, *others])
    if benchmarks is None:
        return Regret(name, label, weights=weights)
    table = np.array(benchmarks, dtype=float)
    table[np.isnan(table)] = np.inf  # a file may hold no infinity
    if table.ndim != 2 or len(table) != len(weights) or not table.size or (table < 0).any():
        text = tr("The benchmarks need {count} rows of travel, none of it negative.")
        raise InputError(text.format(count=len(weights)))
    return Regret(name, label, weights=weights, benchmarks=table)


def _check(names: list[str], radius: float, decay: str, rivals: bool, spaced: bool) -> None:
    if unknown := [x for x in names if x not in OBJECTIVES] + [decay] * (decay not in DECAYS):
        raise InputError(tr("“{name}” is not a known objective or decay.").format(name=unknown[0]))
    needs_radius = {"covered", "backup", *(("attendance", "share") if decay == "linear" else ())}
    for name in names:
        if name in needs_radius and radius == np.inf:
            raise InputError(
                tr("The objective “{name}” needs a RADIUS.").format(name=labels()[name])
            )
    if "share" in names and not rivals:
        raise InputError(tr("Market share needs COMPETITORS: without any it is always 100 %."))
    if "spacing" in names and not spaced:
        raise InputError(tr("Spacing needs the travel between candidates, so they need geometry."))
