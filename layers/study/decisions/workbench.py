"""A study with its problem made again, to score any plan and to search."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, is_dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ....core.decisions.alternatives import without
from ....core.errors import InputError
from ....core.messages import examples, tr
from ....core.problem import DENSE_PAIRS, Problem
from ....core.stop import Progress, silent
from ....core.travel.base import CostMatrix
from ..recipe import BETWEEN, MODELS, PLACE_IDS, TRAVEL, StoredProblem
from ..study import Study, StudyPlan
from .travel import StudyTravel

#: Any other argument that is an array (candidates,) is taken to have a value for each candidate.
_NOT_OF_CANDIDATES = {"weight", "load", "travel_price", "lines", "sites", "years"}
#: A candidate that is added has none of these, rather than those of the one that it stands in for.
_NOT_INHERITED = {"allowed", "competitors", "closing_saves"}

_DAMAGE = zlib.error, LookupError, TypeError, ValueError


@dataclass(frozen=True, eq=False)
class Unpacked:
    """The parts of a `StoredProblem`, decoded."""

    arguments: dict[str, Any]
    travel: dict[str, Any]
    siting: dict[str, Any]


@dataclass(frozen=True, eq=False)
class Part:
    """The problem with only a few of its candidates, and no limit on a plan's size."""

    problem: Problem
    arguments: dict[str, Any]
    #: (few,) rising: the candidate that each one is.
    rows: np.ndarray

    def own(self, centers: Sequence[int]) -> list[int]:
        return np.searchsorted(self.rows, centers).tolist()


class Workbench:
    def __init__(self, study: Study, unpacked: Unpacked | None = None) -> None:
        """Pass what another workbench has `unpacked`, if the arguments are the same."""
        if study.problem is None:
            raise InputError(f"{needs_new_run(study)}\n{_parameters(study)}")
        self.study = study
        self.stored: StoredProblem = study.problem
        self.unpacked = unpacked or _unpacked(self.stored)
        self.arguments = self.unpacked.arguments
        #: (added, 3), as in `StoredProblem`.
        self.added = np.array(self.stored.added, dtype=int).reshape(-1, 3)
        #: How many candidates the run had.
        self.original = len(study.candidates) - len(self.added)

    @cached_property
    def travel(self) -> StudyTravel:
        homes = np.append(np.arange(self.original), self.added[:, 0])
        return StudyTravel(self.study, self.unpacked.travel, homes)

    @cached_property
    def stand_ins(self) -> np.ndarray:
        """(candidates,): the candidate of the run whose figures each has."""
        return np.append(np.arange(self.original), self.added[:, 1])

    @cached_property
    def allowed(self) -> np.ndarray:
        """(candidates,): where a search may put a new center."""
        allowed = np.append(self.arguments["allowed"], np.zeros(len(self.added), dtype=bool))
        allowed[list(self.stored.forbidden)] = False
        return allowed

    @property
    def kept(self) -> list[int]:
        return list(self.arguments.get("kept", ()))

    @property
    def max_closed(self) -> int:
        return self.arguments.get("max_closed", 0)

    def part(
        self, centers: Sequence[int], progress: Progress = silent, sized_as: StudyPlan | None = None
    ) -> Part:
        """Enough of the problem to evaluate plans of these centers. It is quick to make.

        The centers of the plan `sized_as` keep their sizes, and other new ones have the largest.
        """
        rivals = self.arguments.get("competitors")
        others = [*self.study.metadata.existing, *([] if rivals is None else rivals.nonzero()[0])]
        rows = np.unique(np.array([*centers, *others], dtype=int))
        arguments = self.arguments_for(rows)
        arguments.update(
            existing=np.searchsorted(rows, self.study.metadata.existing).tolist(),
            min_centers=1,
            max_centers=len(rows),
            max_closed=len(rows),
            kept=[0],  # a model may refuse a problem in which no candidate is of use
        )
        if sized_as is not None and sized_as.sizes:
            arguments.update(_fixed_sizes(arguments, rows, sized_as))
        arguments[TRAVEL] = CostMatrix(self.travel.costs(rows, progress))
        if self.unpacked.travel["spaced"]:
            arguments[BETWEEN] = self.travel.between(rows)
        return Part(self._made(arguments), arguments, rows)

    def whole(self, progress: Progress = silent) -> Problem:
        """The problem of the run, with the candidates added since, before any was forbidden."""
        rows = np.arange(len(self.study.candidates))
        arguments = self.arguments_for(rows)
        travel = self.travel.whole(progress)
        if not isinstance(travel, CostMatrix) and len(rows) * travel.shape[1] <= DENSE_PAIRS:
            points = travel.points  # found once here, for all the problems made from this one
            travel = CostMatrix(travel.costs(rows))
            travel.points = points
        arguments[TRAVEL] = travel
        if self.unpacked.travel["spaced"]:
            arguments[BETWEEN] = self.travel.between(rows)
        return self._made(arguments)

    def restricted(self, problem: Problem) -> Problem:
        """The `whole` problem without the candidates that have been forbidden."""
        return without(problem, self.stored.forbidden) if self.stored.forbidden else problem

    def _made(self, arguments: dict[str, Any]) -> Problem:
        try:
            return MODELS[self.stored.model](
                **arguments, **{PLACE_IDS: self.study.demand.table.ids}
            )
        except (KeyError, TypeError) as error:
            raise _unusable(error) from error

    def arguments_for(self, rows: np.ndarray) -> dict[str, Any]:
        """The model's arguments, with a value for each of these candidates alone."""
        is_added = rows >= self.original
        of_places = self.unpacked.siting["of_places"]
        passed_on = self.unpacked.siting.get("passed_on", {})

        def taken(values: np.ndarray, path: str) -> np.ndarray:
            result = values[self.stand_ins[rows]]
            if path in _NOT_INHERITED:
                result[is_added] = 0
            elif path in passed_on:
                result[is_added] = passed_on[path][self.stand_ins[rows[is_added]]]
            elif path in of_places:
                places = self.added[rows[is_added] - self.original, 2]
                result[is_added] = np.append(of_places[path], 0)[places]
            return result

        return {
            name: value if name in _NOT_OF_CANDIDATES else self._mapped(value, name, taken)
            for name, value in self.arguments.items()
        }

    def _mapped(self, value: Any, path: str, change: Callable[[np.ndarray, str], Any]) -> Any:
        if isinstance(value, np.ndarray) and value.shape == (self.original,):
            return change(value, path)
        if is_dataclass(value) and not isinstance(value, type):
            own = {each.name: getattr(value, each.name) for each in fields(value) if each.init}
            return replace(
                value, **{k: self._mapped(v, f"{path}.{k}", change) for k, v in own.items()}
            )
        return value

    def check_figures(self, centers: Sequence[int]) -> None:
        """A run needs no price or capacity of a candidate that it does not allow."""
        new = [center for center in centers if center not in self.study.metadata.existing]
        for name, lacking in self.unpacked.siting["lacking"].items():
            if wrong := [center for center in new if self.stand_ins[center] in lacking]:
                problem = tr(
                    "A center at {ids} cannot be scored, since the field “{field}” has no usable "
                    "value there. Fill it in, and repeat the run."
                )
                ids = examples(self.study.center_ids(self.stand_ins[wrong].tolist()))
                raise InputError(problem.format(ids=ids, field=name))


def _fixed_sizes(arguments: dict[str, Any], rows: np.ndarray, plan: StudyPlan) -> dict[str, Any]:
    """In place of the choice of sizes: a capacity and an opening cost for each of the `rows`."""
    given, existing = arguments.get("capacity"), list(arguments["existing"])
    capacity = np.full(len(rows), np.max(arguments["sizes"], axis=0)[0], dtype=float)
    capacity[existing] = np.broadcast_to(np.inf if given is None else given, len(rows))[existing]
    site_cost = arguments.get("open_cost")
    cost = np.zeros(len(rows)) + (0 if site_cost is None else site_cost)
    for center, room, size in zip(plan.centers, plan.capacities, plan.sizes):
        capacity[rows == center] = np.inf if room is None else room
        cost[rows == center] += 0 if size is None else arguments["sizes"][size - 1][1]
    return {"sizes": None, "capacity": capacity, "open_cost": cost}


def needs_new_run(study: Study) -> str:
    text = tr(
        "This study was saved in format 1, which can be browsed, reported and merged, but does "
        "not hold the problem itself. Repeat its run of “{title}” on “{layer}”, and use the new "
        "study."
    )
    return text.format(title=study.metadata.title, layer=study.demand.table.name)


def _parameters(study: Study) -> str:
    given = " ".join(f"{name}={value}" for name, value in study.metadata.parameters.items())
    return f"“paretositing:{study.metadata.algorithm} {given}”"


def _unpacked(stored: StoredProblem) -> Unpacked:
    try:
        return Unpacked(*map(stored.decoded, (stored.arguments, stored.travel, stored.siting)))
    except _DAMAGE as error:
        raise _unusable(error) from error


def _unusable(cause: Exception) -> InputError:
    problem = tr(
        "The problem in this study is damaged, or is of a newer version of Pareto Siting "
        "({cause}). Upgrade the plugin, or repeat the run."
    )
    return InputError(problem.format(cause=cause))
