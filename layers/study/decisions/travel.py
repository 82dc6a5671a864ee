"""A study's travel, measured again as its run did, for its candidates of today."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from ....core.problem import DENSE_PAIRS
from ....core.stop import Progress
from ....core.travel.base import CostMatrix, Travel
from ...read.places import Places
from ...read.travel.costs import TravelCosts, direct_costs
from ...read.travel.request import Metric
from ..study import Study

#: Roads remember the costs of a center if they are asked for few at a time.
_AT_ONCE = 32


class StudyTravel:
    def __init__(self, study: Study, stored: Mapping[str, Any], homes: np.ndarray) -> None:
        """`homes` (candidates,) are their rows in a cost table."""
        self._study = study
        self._stored = stored
        self._homes = homes
        self._table: np.ndarray | None = stored["table"]

    def _direct(self, centers: Places, places: Places) -> Travel:
        metric = self._stored["metric"] or Metric.STRAIGHT
        return direct_costs(
            metric, centers, places, self._study.plane, self._stored["speed"]
        ).travel

    @cached_property
    def _measured(self) -> Travel:
        return self._study.roads or self._direct(self._study.candidates, self._study.demand)

    def costs(self, centers: np.ndarray, progress: Progress) -> np.ndarray:
        """(centers, places)"""
        if self._table is not None:
            return self._table[self._homes[centers]]
        result = np.empty((len(centers), len(self._study.demand)))
        for start in range(0, len(centers), _AT_ONCE):
            progress(start / len(centers))
            result[start : start + _AT_ONCE] = self._measured.costs(centers[start:][:_AT_ONCE])
        return result

    def whole(self, progress: Progress) -> Travel:
        roads = self._study.roads
        if self._table is not None:
            same = len(self._homes) == len(self._table)
            return CostMatrix(self._table if same else self._table[self._homes])
        if roads is None:
            return self._measured
        costs = TravelCosts(roads, "", roads=roads, reach=self._stored["reach"])
        return costs.tabulated(progress).travel

    def between(self, centers: np.ndarray) -> Travel:
        """Travel among some candidates."""
        roads, every = self._study.roads, self._study.candidates
        if self._table is not None and "place_of" in self._stored:
            rows = self._homes[centers]
            return CostMatrix(self._table[np.ix_(rows, self._stored["place_of"][rows])])
        if roads is None:
            some = Places(every.table, every.points[centers], every.xy[centers])
            return self._direct(some, some)
        among = roads.between(*[roads.centers.taken(centers)] * 2)
        if len(centers) ** 2 > DENSE_PAIRS:
            return among
        return CostMatrix(among.costs(np.arange(len(centers))))
