"""The questions that the page offers, and the parameters that each comes to."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from qgis.core import QgsMapLayer, QgsRasterLayer

from ...algorithms.framework import names as n
from ...core.messages import tr
from ...core.models.general import OBJECTIVES
from ...layers.read.candidates import NAME_FIELDS
from ...layers.read.cells.values import folded
from ...layers.read.travel.request import NetworkCost
from .guesses import group_fields

#: What a question may ask besides the parameters of those names.
TARGET = "target"

#: The most centers that are tried for a target.
_MOST_FOR_A_TARGET = 40
#: In meters, from a place to its road: people who live far from one are counted too.
_FARTHEST_WALK = 50_000


@dataclass(frozen=True)
class Question:
    text: str
    algorithm: str = "locatefacilities"
    objective: str = ""
    #: The further rows of the page that it shows.
    asks: tuple[str, ...] = (n.NEW_CENTERS,)
    #: The parameter that takes the field of people.
    people: str = n.WEIGHT_FIELD


def questions() -> list[Question]:
    count, prices = n.NEW_CENTERS, (n.BUILDING_COST, n.TRAVEL_PRICE)
    return [
        Question(tr("Make trips as short as possible"), objective="travel"),
        Question(tr("Reach the most people"), objective="covered", asks=(n.RADIUS, count)),
        Question(tr("Leave nobody far away"), objective="max_travel"),
        Question(
            tr("Meet a target with the fewest centers"),
            objective="covered",
            asks=(TARGET, n.RADIUS),
        ),
        Question(
            tr("Keep the total cost lowest"),
            objective="total_cost",
            asks=(n.OPEN_COST, n.TRAVEL_PRICE, count),
        ),
        Question(
            tr("Win the largest market share"), objective="share", asks=(n.COMPETITORS, count)
        ),
        Question(
            tr("Tourist centers"),
            "touristcenters",
            asks=(n.RADIUS, *prices, count),
            people=n.RELEVANCE_FIELD,
        ),
        Question(
            tr("Telephone exchanges"),
            "exchanges",
            asks=(n.BUILDING_COST, n.LINE_PRICE, count),
            people=n.DEMAND_FIELDS,
        ),
        Question(tr("Call shops"), "callshops", asks=(n.RENT, count), people=n.POPULATION_FIELD),
    ]


@dataclass(frozen=True)
class Answers:
    question: Question
    demand: QgsMapLayer
    people: str
    #: In meters; 0 takes the places as they are.
    cell_size: float
    existing: QgsMapLayer | None
    roads: QgsMapLayer | None
    mode: int
    join_tolerance: float
    #: By the names in the question's `asks`.
    values: dict[str, Any] = field(default_factory=dict)

    @property
    def is_raster(self) -> bool:
        return isinstance(self.demand, QgsRasterLayer)

    @property
    def may_leave_unserved(self) -> bool:
        """Not where serving nobody would make the best plan."""
        question = self.question
        gains_by_serving = question.objective in ("covered", "share")
        return bool(question.objective) and (gains_by_serving or self.existing is not None)

    def grid_parameters(self) -> dict[str, Any] | None:
        if not self.cell_size:
            return None
        if self.is_raster:
            return {n.RASTER: self.demand, n.CELL_SIZE: self.cell_size, n.DROP_EMPTY: True}
        name = next((x for x in self.demand.fields().names() if folded(x) in NAME_FIELDS), None)
        if self.question.people == n.RELEVANCE_FIELD:
            fields = {n.MEAN_FIELDS: [self.people] * bool(self.people)}
        else:
            counts = [self.people, *group_fields(self.demand, self.people)]
            fields = {n.SUM_FIELDS: counts if self.people else []}
        return {
            n.INPUT: self.demand,
            n.CELL_SIZE: self.cell_size,
            **fields,
            n.LABEL_FIELDS: [name] * bool(name),
        }

    def parameters(self, places: Any) -> dict[str, Any]:
        """`places` is the demand layer, or its grid."""
        question, values = self.question, dict(self.values)
        people = "population" if self.is_raster else self.people
        result = {n.INPUT: places, n.EXISTING: self.existing}
        result[question.people] = (
            [people] if people and question.people == n.DEMAND_FIELDS else people
        )
        if self.roads is not None:
            result.update(
                {
                    n.NETWORK: self.roads,
                    n.TRAVEL_MODE: self.mode,
                    n.MAX_SNAP: _FARTHEST_WALK,
                    n.JOIN_TOLERANCE: self.join_tolerance,
                }
            )
            if question.algorithm == "locatefacilities":  # the others have prices by the kilometer
                result[n.NETWORK_COST] = int(NetworkCost.MINUTES)
        if question.objective:
            result[n.OBJECTIVES] = [OBJECTIVES.index(x) for x in ("n_centers", question.objective)]
        if TARGET in values:
            result[n.PICK_FILTER] = f'"cover_pct" >= {values.pop(TARGET):g}'
            result[n.NEW_CENTERS] = _MOST_FOR_A_TARGET
        elif question.objective:
            result[n.PICK_WEIGHTS] = "0,1"  # the best plan, with as many centers as were asked for
        return {name: each for name, each in {**result, **values}.items() if each not in (None, "")}
