"""A study: all that is needed to show any plan of a run, with the inputs gone."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...core.errors import InputError
from ...core.front import Plan, checked_weights, costs_of
from ...core.geometry.areas import Areas, CellAreas, PointAreas, margin_around
from ...core.geometry.shapes import Shape
from ...core.messages import tr
from ...core.objectives import Objective
from ...core.pareto import dominates, nearest_ideal
from ...core.service import Allocation
from ...core.stop import Progress, silent
from ...core.travel.routed import Routed
from ..geo.geometry import cells_of
from ..geo.plane import Plane
from ..read.candidates import names_of
from ..read.places import Places
from ..write.output_table import Column
from .findings import Finding
from .packing import INTEGERS, REALS, unpacked
from .recipe import StoredProblem

FRONT, REFERENCE = "front", "reference"


@dataclass(frozen=True)
class StudyPlan(Plan):
    id: int = 0
    role: str = FRONT
    #: What a reference plan is called.
    name: str = ""
    feasible: bool = True
    unserved: int = 0
    #: The parts of the picked objective, as (label, amount).
    terms: tuple[tuple[str, float], ...] = ()
    #: For an edited plan: a sentence for each rule that it breaks.
    broken: tuple[str, ...] = ()
    #: The allocation's two arrays, packed.
    served_by: bytes = b""
    distance: bytes = b""

    @property
    def title(self) -> str:
        if self.role == FRONT:
            return tr("Plan {id}").format(id=self.id)
        return tr("Reference “{name}”").format(name=self.name)

    def value(self, measure: Objective) -> float:
        return self.values.get(measure.name, len(self.centers))

    def allocation(self) -> Allocation:
        return Allocation(unpacked(self.served_by, INTEGERS), unpacked(self.distance, REALS))


@dataclass(frozen=True)
class StudyMetadata:
    """What a study knows besides its layers. Plain values only: it is stored as JSON."""

    algorithm: str
    title: str
    parameters: dict[str, Any]
    seeds: list[int]
    existing: list[int]
    #: The unit of travel costs; empty for a cost table.
    unit: str
    #: Whether places go to the center nearest in a straight line, so areas are Voronoi regions.
    voronoi: bool
    #: How far service reaches, in meters, if it ends; and whether that is along the axes.
    reach: float | None
    manhattan: bool
    #: What must be equal for two studies to be of one problem: a digest for each aspect.
    fingerprint: dict[str, str]
    #: As in `Problem` and `Front`.
    pick: str | None = None
    bounded: str | None = None
    exact: bool = False
    found: int = 0
    constant: list[str] = field(default_factory=list)
    #: The best value of the `pick` objective for each number of centers, as [count, value].
    profile: list[list[float]] = field(default_factory=list)
    #: The objectives' values with the existing centers alone.
    baseline: dict[str, float] | None = None
    #: The parameters that were left at their defaults, which an older release may not have had.
    defaults: list[str] = field(default_factory=list)


@dataclass(eq=False)
class Study:
    metadata: StudyMetadata
    objectives: tuple[Objective, ...]
    plans: list[StudyPlan]
    plane: Plane
    demand: Places
    candidates: Places
    #: (places,): what the `demand` column of CENTERS adds up.
    weights: np.ndarray
    boundary: Shape | None
    #: A model's own figures for each candidate and each place.
    center_columns: Sequence[Column] = ()
    demand_columns: Sequence[Column] = ()
    picked: int = 1
    roads: Routed | None = None
    #: None in a study of format 1.
    problem: StoredProblem | None = None
    #: The front before the last search again. These plans have no allocations.
    earlier: list[StudyPlan] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    _areas: Areas | None = field(default=None, init=False)
    #: The plan whose areas were drawn last: a layer, the log and the report all want the same.
    _drawn: tuple[StudyPlan, dict[int, Shape]] | None = field(default=None, init=False)

    @property
    def front(self) -> list[StudyPlan]:
        return [plan for plan in self.plans if plan.role == FRONT]

    @property
    def references(self) -> list[StudyPlan]:
        return [plan for plan in self.plans if plan.role == REFERENCE]

    @property
    def baseline(self) -> StudyPlan | None:
        """The existing centers alone, to mark in charts. It has no id and no allocation."""
        values = self.metadata.baseline
        return None if values is None else StudyPlan(tuple(self.metadata.existing), values)

    @property
    def measures(self) -> list[Objective]:
        """What plans are shown by: the number of centers, then the other objectives."""
        others = [each for each in self.objectives if each.name != "n_centers"]
        return [Objective("n_centers", tr("Centers")), *others]

    def main_axes(self) -> tuple[Objective, Objective]:
        """The two measures that show the trade-off best."""
        count, *others = self.measures
        varying = [o for o in others if len({plan.value(o) for plan in self.plans}) > 1] or others
        if len(varying) > 1 and self.metadata.pick:
            varying = [varying[0], [o for o in varying if not o.derived or o is varying[0]][-1]]
        x, y, *_ = varying if len(varying) > 1 else [count, *varying, count]
        return (count, y) if x is y else (x, y)

    def plan(self, plan_id: int) -> StudyPlan:
        for plan in self.plans:
            if plan.id == plan_id:
                return plan
        raise InputError(
            tr("The study has no plan {id}. Its plans are numbered 1 to {count}.").format(
                id=plan_id, count=len(self.plans)
            )
        )

    def pick(
        self, weights: Sequence[float] | None = None, among: Sequence[StudyPlan] | None = None
    ) -> StudyPlan:
        """The front plan that the weights favor; without any, the model's default choice."""
        plans = self.front if among is None else among
        weights = checked_weights(weights, self.objectives) or self.default_weights()
        return plans[nearest_ideal(costs_of(plans, self.objectives), weights)]

    def default_weights(self) -> list[float]:
        return [float(self.metadata.pick in (None, each.name)) for each in self.objectives]

    def beaten_by(self, plan: StudyPlan) -> list[StudyPlan]:
        """The front plans that dominate a plan."""
        front = self.front
        beats = dominates(costs_of(front, self.objectives), costs_of([plan], self.objectives))
        return [front[row] for row in np.flatnonzero(beats)]

    def is_existing(self, plan: StudyPlan) -> bool:
        """Whether a plan is just what stands today."""
        return list(plan.centers) == self.metadata.existing

    def closed_by(self, plan: StudyPlan) -> list[int]:
        """The existing centers that a plan leaves out."""
        return sorted({*self.metadata.existing} - {*plan.centers})

    def revised(self, **changes: Any) -> Study:
        """A copy with other plans or further candidates, which need not fit its cells again."""
        result = replace(self, **changes)
        if isinstance(self._areas, PointAreas):
            result._areas = self._areas.among(result.candidates.points)
        else:
            result._areas = self._areas
        return result

    def center_ids(self, centers: Sequence[int]) -> list[Any]:
        return [self.candidates.table.ids[center] for center in centers]

    def center_name(self, center: int) -> str:
        """The id, with the candidate's name if it has one."""
        name, known_as = self.center_labels[center], self.candidates.table.ids[center]
        return f"{known_as} · {name}" if name and name != str(known_as) else str(known_as)

    @cached_property
    def center_labels(self) -> Sequence[str | None]:
        """Each candidate's name. They are the only column of text among a study's own."""
        stored = [column.values for column in self.center_columns if column.kind is str]
        return list(stored[0]) if stored else names_of(self.candidates.table)

    def areas(self, plan: StudyPlan, progress: Progress = silent) -> dict[int, Shape]:
        """The service area of each center that has one, in the plane."""
        if not self.demand.located.any():
            return {}
        if self._areas is None:
            self._areas = self._drawer(progress)
        if self._drawn is None or self._drawn[0] is not plan:
            self._drawn = plan, self._areas.draw(plan.centers, plan.allocation().center)
        return self._drawn[1]

    def _drawer(self, progress: Progress) -> Areas:
        table, metadata = self.demand.table, self.metadata
        if self.demand.are_cells:
            cells = cells_of(table.geometries, progress)
            points = self.plane.points_in(cells.points, table.crs)
            return CellAreas(replace(cells, points=points), self.boundary)
        boundary = self.boundary
        if boundary is None:
            used = sorted({center for plan in self.front for center in plan.centers})
            boundary = margin_around(np.vstack([self.demand.points, self.candidates.points[used]]))
        return PointAreas(
            self.candidates.points,
            boundary,
            None if metadata.voronoi else self.demand.points,
            math.inf if metadata.reach is None else metadata.reach,
            metadata.manhattan,
        )

    def paths(self, center: int, places: np.ndarray) -> Iterable[np.ndarray]:
        """The way from a center to each of its places, as points (n, 2) in the plane."""
        if self.roads is not None:
            return self.roads.paths(center, places)
        ends = self.demand.points[places]
        return np.stack([np.broadcast_to(self.candidates.points[center], ends.shape), ends], axis=1)
