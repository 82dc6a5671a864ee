"""Travel before and after a plan, for everyone or for any part of the demand."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from ...core.errors import InputError
from ...core.messages import tr
from ...core.travel.base import Travel
from ..read.places import Places
from ..read.travel.costs import direct_costs
from ..read.travel.request import Metric
from ..study.decisions.scoring import scored
from ..study.decisions.workbench import Workbench
from ..study.loads import Overload, overload_of
from ..study.study import Study, StudyPlan
from ..study.trips import MEAN, mean_trip, trips_of, within

#: A band is one of these times a power of ten.
_ROUND = 1, 1.5, 2, 3, 5, 10
#: From half an hour up, minutes are counted so.
_MINUTES = 30, 45, 60, 90, 120, 180, 240, 360, 480
#: The bands of a study are about these multiples of its usual trip.
_MULTIPLES = 1 / 3, 2 / 3, 1, 2

_ALL = slice(None)


class _Today(NamedTuple):
    trips: np.ndarray | None
    overload: Overload | None = None


#: By a study's demand, which its revisions share.
_today: WeakKeyDictionary[Places, _Today] = WeakKeyDictionary()


class Side(NamedTuple):
    """Before or after."""

    #: Of those who are reached; infinite if nobody is.
    mean: float
    unreached: float
    #: The demand within each band.
    within: tuple[float, ...]


class Figures(NamedTuple):
    demand: float
    before: Side
    after: Side
    #: The mean fall in travel of those who are reached both times.
    gain: float


@dataclass(frozen=True, eq=False)
class Impact:
    """Each array is (places,). Travel is NaN where a place is not served."""

    before: np.ndarray
    after: np.ndarray
    weights: np.ndarray
    bands: tuple[float, ...]
    #: False where there were no centers before.
    has_before: bool
    #: Where "before" is today, and today's centers cannot hold their places.
    overload: Overload | None = None

    @property
    def gain(self) -> np.ndarray:
        return self.before - self.after

    def figures(
        self, weights: np.ndarray | None = None, places: np.ndarray | slice = _ALL
    ) -> Figures:
        """For some of the places, with a weight for each of these."""
        own = self.weights[places] if weights is None else weights

        def side(trips: np.ndarray) -> Side:
            bands = tuple(within(trips, own, band) for band in self.bands)
            return Side(mean_trip(trips, own), float(own[np.isnan(trips)].sum()), bands)

        before, after = self.before[places], self.after[places]
        return Figures(float(own.sum()), side(before), side(after), mean_trip(before - after, own))

    def winners(self, most: int) -> list[int]:
        """The places whose trip falls most, after those that are reached for the first time."""
        gain = np.where(np.isnan(self.before) & ~np.isnan(self.after), np.inf, self.gain)
        return self._top(np.nan_to_num(gain, posinf=np.inf), most)

    def left_out(self, most: int, limit: float) -> list[int]:
        """Those beyond a limit: first the unreached, then the farthest."""
        after = np.nan_to_num(self.after, nan=np.inf)
        return self._top(np.where(after > limit, after, 0), most)

    def _top(self, score: np.ndarray, most: int) -> list[int]:
        rows = np.flatnonzero((score > 0) & (self.weights > 0))
        return rows[np.lexsort((-self.weights[rows], -score[rows]))[:most]].tolist()


def impact_of(
    study: Study, plan: StudyPlan, baseline: StudyPlan | None = None, bands: Sequence[float] = ()
) -> Impact:
    """Against another plan, or else against the existing centers."""
    before = trips_today(study) if baseline is None else trips_of(baseline.allocation())
    if before is None:
        raise InputError(
            tr(
                "The study does not hold the travel to the existing centers alone. Set "
                "BASELINE_ID, or repeat its run."
            )
        )
    has_before = baseline is not None or bool(study.metadata.existing)
    after = trips_of(plan.allocation())
    overload = _known_today(study).overload if baseline is None else None
    bands = tuple(bands) or usual_bands(study)
    return Impact(before, after, study.weights, bands, has_before, overload)


def impact_if_known(study: Study, plan: StudyPlan, baseline: StudyPlan | None = None) -> Impact:
    """With no "before" where the study cannot tell it."""
    if baseline is not None or trips_today(study) is not None:
        return impact_of(study, plan, baseline)
    after = trips_of(plan.allocation())
    return Impact(np.full(len(after), np.nan), after, study.weights, usual_bands(study), False)


def trips_today(study: Study) -> np.ndarray | None:
    """To the existing centers alone; None if the study cannot tell."""
    return _known_today(study).trips


def _known_today(study: Study) -> _Today:
    if study.demand not in _today:
        plan = _existing_plan(study)
        _today[study.demand] = (
            _Today(trips_of(plan.allocation()), overload_of(plan))
            if plan
            else _Today(_nearest_today(study))
        )
    return _today[study.demand]


def _existing_plan(study: Study) -> StudyPlan | None:
    if not study.metadata.existing:
        return None
    same = next(filter(study.is_existing, study.plans), None)
    if same is None and study.problem is not None:
        with suppress(InputError):  # a problem of a later release must not hide the plans
            return scored(Workbench(study), study.metadata.existing)
    return same


def _nearest_today(study: Study) -> np.ndarray | None:
    existing, parameters = study.metadata.existing, study.metadata.parameters
    if not existing:
        return np.full(len(study.demand), np.nan)
    travel = study.roads or _direct_travel(study)
    if travel is None or parameters.get("CAPACITY") or parameters.get("CAPACITY_FIELD"):
        return None
    nearest = np.full(len(study.demand), np.inf)
    for center in existing:
        np.minimum(nearest, travel.costs(np.array([center]))[0], out=nearest)
    reach = study.radius if parameters.get("BEYOND_RADIUS") else np.inf
    return np.where((nearest <= reach) & np.isfinite(nearest), nearest, np.nan)


def _direct_travel(study: Study) -> Travel | None:
    metadata = study.metadata
    if metadata.parameters.get("MATRIX"):
        return None
    speed = metadata.parameters["SPEED"] if metadata.unit == "min" else None
    metric = Metric.MANHATTAN if metadata.manhattan else Metric.STRAIGHT
    return direct_costs(metric, study.candidates, study.demand, study.plane, speed).travel


def usual_trip(study: Study) -> float:
    """What "near" means in a study: its RADIUS, or else a round figure about today's mean trip."""
    if study.radius < math.inf:
        return study.radius
    today = study.baseline
    means = [plan.values[MEAN] for plan in (today, *study.front[len(study.front) // 3 :]) if plan]
    return rounded(next((mean for mean in means if 0 < mean < math.inf), 1), study.metadata.unit)


def usual_bands(study: Study) -> tuple[float, ...]:
    usual = usual_trip(study)
    return tuple(
        sorted(
            {
                usual if each == 1 else rounded(usual * each, study.metadata.unit)
                for each in _MULTIPLES
            }
        )
    )


def rounded(value: float, unit: str = "") -> float:
    """The nearest figure such as 1.5, 30 or 500."""
    if value <= 0:
        return 0.0
    if unit == "min" and _MINUTES[0] <= value <= _MINUTES[-1]:
        return float(min(_MINUTES, key=lambda each: abs(math.log(each / value))))
    power = 10.0 ** math.floor(math.log10(value))
    return round(power * min(_ROUND, key=lambda each: abs(math.log(each * power / value))), 12)
