"""A problem as data: its model's name and plain arguments, and how travel is measured."""

from __future__ import annotations

import inspect
import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, is_dataclass, replace
from enum import EnumMeta
from typing import Any

import numpy as np

from ... import core
from ...core.problem import Problem
from ...core.travel.base import CostMatrix, Travel
from ..read.travel.costs import TravelCosts
from .plain import Codec

#: All that a study can name. They and their arguments are public, so every release knows them.
MODELS: dict[str, Callable[..., Problem]] = {
    model.__name__: model
    for model in (core.facility_location, core.tourist_centers, core.exchanges, core.call_shops)
}
_RECORDS = [
    each
    for each in (getattr(core, name) for name in core.__all__)
    if isinstance(each, EnumMeta) or (isinstance(each, type) and is_dataclass(each))
]

#: The arguments that are made anew from the study's places, rather than stored.
TRAVEL, BETWEEN, PLACE_IDS = "travel", "between", "place_ids"


@dataclass(frozen=True, eq=False)
class Recipe:
    """A model's call, and the problem that it made."""

    model: str
    arguments: dict[str, Any]
    problem: Problem

    @classmethod
    def of(cls, model: Callable[..., Problem], /, *arguments: Any, **named: Any) -> Recipe:
        by_position = dict(zip(inspect.signature(model).parameters, arguments))
        return cls(model.__name__, {**by_position, **named}, model(*arguments, **named))


@dataclass(frozen=True, eq=False)
class Siting:
    """What a run knew of its candidates, so that a point added later is treated as it would be."""

    #: How many are the layer's own features. Those of other layers come after them.
    own: int
    #: Whether those are the demand's features; if not, their polygons as WKB, if they are such.
    are_demand: bool
    outlines: Sequence[bytes]
    centers_are_cells: bool
    #: By field, the candidates (rows,) that have no usable value in it.
    lacking: Mapping[str, np.ndarray]
    #: By an argument's path, what a candidate takes from the place that it lies in: (places,).
    of_places: Mapping[str, np.ndarray]
    #: (candidates,), for a model that has one center at most in a place: the place of each.
    place_of: np.ndarray | None
    #: By an argument's path, what each candidate passes on to an added one, if not its own value.
    passed_on: Mapping[str, np.ndarray]


@dataclass(frozen=True, eq=False)
class StoredProblem:
    """As the file holds it. Nothing is unpacked for a study that is only browsed."""

    model: str
    #: These three are encoded.
    arguments: dict[str, Any]
    travel: dict[str, Any]
    siting: dict[str, Any]
    #: For each candidate added since the run: the own candidate that it is at or in, or -1; the
    #: one whose figures it has; and the place that it lies in, or -1.
    added: Sequence[Sequence[int]] = ()
    #: The candidates that have been ruled out since the run.
    forbidden: Sequence[int] = ()
    arrays: dict[str, bytes] = field(default_factory=dict)

    def decoded(self, stored: Mapping[str, Any]) -> dict[str, Any]:
        return Codec(_RECORDS, self.arrays).each_decoded(stored)

    def with_arguments(self, **changes: Any) -> StoredProblem:
        codec = Codec(_RECORDS, dict(self.arrays))
        arguments = {**self.arguments, **codec.each_encoded(changes)}
        return replace(self, arguments=arguments, arrays=codec.arrays)


#: The name of the array that holds the candidates' polygons, where they are not the demand's.
OUTLINES = "siting.outlines"


def stored_problem(recipe: Recipe, costs: TravelCosts, siting: Siting) -> StoredProblem:
    codec = Codec(_RECORDS)
    made_anew = TRAVEL, BETWEEN, PLACE_IDS
    arguments = {k: v for k, v in recipe.arguments.items() if k not in made_anew}
    if siting.outlines:
        codec.arrays[OUTLINES] = zlib.compress(b"".join(siting.outlines), 1)
    known = {
        "own": siting.own,
        "are_demand": siting.are_demand,
        "centers_are_cells": siting.centers_are_cells,
        "lacking": siting.lacking,
        "of_places": siting.of_places,
        "place_of": siting.place_of,
        "passed_on": siting.passed_on,
        "outline_sizes": np.array([len(each) for each in siting.outlines], dtype=int),
    }
    return StoredProblem(
        recipe.model,
        codec.each_encoded(arguments),
        codec.each_encoded(_travel(costs, recipe.arguments.get(BETWEEN)), "travel."),
        codec.each_encoded(known, "siting."),
        arrays=codec.arrays,
    )


def _travel(costs: TravelCosts, between: Travel | None) -> dict[str, Any]:
    """Only a cost table is kept as a matrix. Other costs follow from the places, or the roads."""
    table = costs.travel if costs.cost_table is not None else None
    result = {
        "metric": None if costs.metric is None else int(costs.metric),
        "speed": costs.speed,
        "reach": costs.reach,
        "table": table.matrix if isinstance(table, CostMatrix) else None,
        "spaced": between is not None,
    }
    if table is not None and isinstance(between, CostMatrix):
        result["place_of"] = np.arange(table.shape[0]) if costs.homes is None else costs.homes
    return result
