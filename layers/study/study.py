"""A study: all that is needed to show any plan of a run, with the inputs gone."""

from __future__ import annotations

import math
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...core.errors import InputError
from ...core.front import Plan, checked_weights, costs_of
from ...core.geometry.areas import Areas, CellAreas, PointAreas, margin_around
from ...core.geometry.shapes import Shape
from ...core.messages import round_figure, tr
from ...core.objectives import Objective
from ...core.pareto import dominates, nearest_ideal
from ...core.problem import Beyond
from ...core.service import Allocation
from ...core.stop import Progress, silent
from ...core.travel.routed import Routed
from ..geo.geometry import cells_of
from ..geo.plane import Plane
from ..read.candidates import names_of
from ..read.places import Places
from ..show.palette import COLORS, lasting_colors
from ..write.output_table import Column
from .findings import Finding
from .naming import Names
from .packing import INTEGERS, REALS, unpacked
from .recipe import StoredProblem
from .trips import COVER, MEAN, RESTATES, trip_figures
from .yardstick import Yardstick

FRONT, REFERENCE = "front", "reference"
#: The role of a plan that is being edited or staged. It is in no file.
SKETCH = "sketch"

#: The objectives that are in the unit of travel, and those that say what a plan takes to build.
_IN_TRAVEL = "travel", "max_travel", "spacing"
SPENDING = "n_centers", "open_cost", "install", "invest"
REGRET = "regret"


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
    #: For a stage of another plan: what that one calls these centers.
    called: tuple[str, ...] = ()
    #: With capacities, for each center: its load, its capacity if it has one, and its row of SIZES.
    loads: tuple[float, ...] = ()
    capacities: tuple[float | None, ...] = ()
    sizes: tuple[int | None, ...] = ()
    #: The demand that is served by another center than the nearest, and that finds none with room.
    sent_past: float = 0.0
    turned_away: float = 0.0
    #: The allocation's two arrays, packed.
    served_by: bytes = b""
    distance: bytes = b""

    @property
    def title(self) -> str:
        if self.role == FRONT:
            return tr("Plan {id}").format(id=self.id)
        if self.role == SKETCH:
            return self.name
        return tr("Reference “{name}”").format(name=self.name)

    @property
    def variant(self) -> int | None:
        """With capacities, the same centers may be several plans. This is a digest of which."""
        if not self.loads:
            return None
        return zlib.crc32(self.allocation().center.astype("<i4").tobytes())

    def value(self, measure: Objective) -> float:
        return len(self.centers) if measure.name == "n_centers" else self.values[measure.name]

    def assigned(self) -> StudyPlan:
        """With the `assignment` that a search or a score needs to begin from the same figures."""
        return replace(self, assignment=self.allocation().center) if self.loads else self

    def allocation(self) -> Allocation:
        return Allocation(unpacked(self.served_by, INTEGERS), unpacked(self.distance, REALS))


def _assignment_of(plan: Plan) -> np.ndarray | None:
    return (plan.assigned() if isinstance(plan, StudyPlan) else plan).assignment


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
    #: What the dialog calls each parameter, and its value if that is a choice.
    labels: dict[str, list[str]] = field(default_factory=dict)
    #: The parameters whose values are only our illustrations.
    illustrative: list[str] = field(default_factory=list)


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

    def __post_init__(self) -> None:
        self.plans = list(map(self.with_trip_figures, self.plans))

    def with_trip_figures(self, plan: StudyPlan) -> StudyPlan:
        """The plan with a value for each of the `measures`, where it has only the objectives'."""
        if MEAN in plan.values:
            return plan
        figures = trip_figures(plan.allocation(), self.weights, self.radius)
        return replace(plan, values={**plan.values, **figures})

    @property
    def radius(self) -> float:
        radius = self.metadata.parameters.get("RADIUS")
        return math.inf if radius is None else float(radius)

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
        if values is None:
            return None
        same = next(filter(self.is_existing, self.plans), None)
        unknown = dict.fromkeys((MEAN, COVER), math.inf)
        values = {**unknown, **(same.values if same else {}), **values}
        return StudyPlan(tuple(self.metadata.existing), values)

    def with_unit(self, label: str) -> str:
        return f"{label} ({self.metadata.unit})" if self.metadata.unit else label

    @property
    def is_about_trips(self) -> bool:
        return self.metadata.algorithm in ("locatefacilities", "touristcenters")

    @property
    def trip_measures(self) -> list[Objective]:
        measures = [Objective(MEAN, self.with_unit(tr("Mean trip")), derived=True)]
        if self.radius < math.inf:
            limit = f"{round_figure(self.radius)} {self.metadata.unit}".strip()
            measures.append(
                Objective(COVER, tr("Within {limit} (%)").format(limit=limit), True, True)
            )
        return measures

    @property
    def measures(self) -> list[Objective]:
        """What plans are shown by, with units. Trips come first, unless it is about money."""
        others = [
            replace(each, label=self.with_unit(each.label)) if each.name in _IN_TRAVEL else each
            for each in self.objectives
            if each.name != "n_centers"
        ]
        rest = self.trip_measures + others if self.is_about_trips else others + self.trip_measures
        return [Objective("n_centers", tr("Centers")), *rest]

    def restated(self, name: str) -> Objective:
        """An objective in the measure that people know it by: total travel as the mean trip."""
        measures = {each.name: each for each in self.measures}
        plain = next((k for k, v in RESTATES.items() if v == name and k in measures), name)
        return measures[plain]

    def main_axes(self) -> tuple[Objective, Objective]:
        """The two measures that show the trade-off best."""
        count = self.measures[0]
        others = [each for each in self.objectives if each.name != "n_centers"]
        varying = [o for o in others if len({plan.value(o) for plan in self.plans}) > 1] or others
        if len(varying) > 1 and self.metadata.pick:
            varying = [varying[0], [o for o in varying if not o.derived or o is varying[0]][-1]]
        x, y, *_ = varying if len(varying) > 1 else [count, *varying, *self.trip_measures]
        return count if x is y else self.restated(x.name), self.restated(y.name)

    def best_of_each_count(self, among: Sequence[StudyPlan] | None = None) -> list[StudyPlan]:
        """By the objective that `leading` gives, from the fewest centers up."""
        by_count: dict[int, list[StudyPlan]] = {}
        for plan in reversed(self.front if among is None else among):  # a tie goes to the last
            by_count.setdefault(len(plan.centers), []).append(plan)
        yardstick = self.yardstick(self.leading)
        return [yardstick.best(by_count[count]) for count in sorted(by_count)]

    def yardstick(self, objective: Objective) -> Yardstick:
        rewards_service = objective.name == REGRET or (
            objective.maximize and objective.name != "spacing"
        )
        may_turn_away = self.metadata.parameters.get("BEYOND_RADIUS") == Beyond.LEAVE_UNSERVED
        minded = may_turn_away and self.has_capacities and not rewards_service
        return Yardstick(objective, self.weights if minded else None, _assignment_of)

    @property
    def has_capacities(self) -> bool:
        return any(plan.loads for plan in self.plans)

    @property
    def leading(self) -> Objective:
        """The objective that further centers are meant to better."""
        named = self.metadata.pick, self.metadata.bounded
        wanted = [each for name in named for each in self.objectives if each.name == name]
        gains = [each for each in self.objectives if each.name not in SPENDING]
        return (wanted or gains or list(self.objectives))[0]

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

    def lacks_regret(self, plan: StudyPlan) -> bool:
        """Regret needs the best plans of the same size, which the run may not have looked for."""
        return plan.values.get(REGRET) == math.inf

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
        centers = (center for plan in changes.get("plans", ()) for center in plan.centers)
        if "_colors" in vars(self) and all(center in self._colors for center in centers):
            vars(result)["_colors"] = self._colors
        if "candidates" in changes and "names" in vars(self):
            vars(result)["names"] = self.names.among(result.candidates, result.center_labels)
        return result

    def hand_color(self, center: int, giver: int | None, others: Sequence[int]) -> None:
        """A center that no plan has takes that of the one it replaces, or one that is free."""
        if not any(center in plan.centers for plan in self.plans):
            taken = self.center_colors(others).values()
            free = next((each for each in COLORS if each not in taken), COLORS[0])
            self._colors[center] = free if giver is None else self.center_colors([giver])[giver]

    def center_ids(self, centers: Sequence[int]) -> list[Any]:
        return [self.candidates.table.ids[center] for center in centers]

    def center_name(self, center: int) -> str:
        """For a site that may be in no plan: its id, with its name or district if it has one."""
        known_as = str(self.candidates.table.ids[center])
        name = self.names.own_name(center) or self.names.district(center)
        return f"{known_as} · {name}" if name and name != known_as else known_as

    def center_names(self, plan: StudyPlan) -> dict[int, str]:
        if plan.called:
            return dict(zip(plan.centers, plan.called))
        served_by = plan.allocation().center
        loads = np.bincount(served_by + 1, self.weights, len(self.candidates) + 1)[1:]
        return self.names.of_centers({center: loads[center] for center in plan.centers})

    def new_centers(self, plan: StudyPlan) -> list[int]:
        existing = set(self.metadata.existing)
        return [center for center in plan.centers if center not in existing]

    @cached_property
    def names(self) -> Names:
        field = self.metadata.parameters.get("NAME_FIELD", "")
        return Names(
            self.demand, self.candidates, self.center_labels, self.metadata.existing, field
        )

    def center_colors(self, centers: Sequence[int]) -> dict[int, str]:
        """A center has the same color in every plan."""
        return {each: self._colors.get(each, COLORS[each % len(COLORS)]) for each in centers}

    @cached_property
    def _colors(self) -> dict[int, str]:
        return lasting_colors([plan.centers for plan in self.plans], self.candidates.points)

    @cached_property
    def center_labels(self) -> Sequence[str | None]:
        """Each candidate's name. They are the only column of text among a study's own."""
        stored = [column.values for column in self.center_columns if column.kind is str]
        return list(stored[0]) if stored else names_of(self.candidates.table)

    def areas(self, plan: StudyPlan, progress: Progress = silent) -> dict[int, Shape]:
        """The service area of each center that has one, in the plane."""
        if not self.demand.located.any():
            return {}
        if self._drawn is None or self._drawn[0] is not plan:
            self._drawn = plan, self.drawer(progress).draw(plan.centers, plan.allocation().center)
        return self._drawn[1]

    def drawer(self, progress: Progress = silent) -> Areas:
        if self._areas is None:
            self._areas = self._drawer(progress)
        return self._areas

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
