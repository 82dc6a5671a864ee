"""What the Locate algorithms share: all but the model."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from shapely.geometry import Point
from shapely.prepared import prep

from ..core.front import checked_weights
from ..core.messages import examples, figure, tr
from ..core.search.settings import Settings
from ..core.search.solve import solve
from . import parameters as p
from . import study_io
from .base import Algorithm
from .declaration import Declaration, make_study
from .idle import Idle, overruled, without
from .job import Job
from .outputs import Outputs
from .scene import Scene, read_scene
from .travel import STRAIGHT, idle_travel, travel_parameters


class LocateAlgorithm(Algorithm):
    """A model gives `demand_label`, `model_definitions` and `declare`."""

    group_id = "locate"
    center_range = 1, 10
    metric = STRAIGHT
    existing_in_plans = True
    #: The papers' rule, by which a center of another layer becomes the cell that it is in.
    centers_are_cells = False

    def demand_label(self) -> str:
        raise NotImplementedError

    def model_definitions(self) -> list[p.Parameter]:
        raise NotImplementedError

    def declare(self, job: Job, scene: Scene) -> Declaration:
        raise NotImplementedError

    def shortHelpString(self) -> str:
        result = tr(
            "The result is a <b>front</b>: plans of which none is better than another in every "
            "respect. One is written as layers. Browse the others in the Pareto Siting panel, or "
            "take any from the study file with <i>Select a plan</i>."
        )
        return f"{super().shortHelpString()}\n{result}"

    def definitions(self) -> list[p.Parameter]:
        low, high = self.center_range
        existing_label = (
            tr("Existing centers") if self.existing_in_plans else tr("Shops already there")
        )
        return [
            p.source("INPUT", self.demand_label(), optional=False),
            *p.advanced(
                p.field("ID_FIELD", tr("Id of each place (default: the feature id)")),
                *_candidate_definitions(),
            ),
            *self.model_definitions(),
            p.explained(
                p.integer("MAX_CENTERS", tr("Most centers"), high),
                tr("Existing centers are included in the count."),
            ),
            p.source("EXISTING", existing_label),
            *p.advanced(
                p.integer("MIN_CENTERS", tr("Fewest centers"), low),
                p.source("BOUNDARY", tr("Boundary that clips the service areas"), p.POLYGONS),
                p.source("REFERENCE", tr("Plans to compare with, such as what was built")),
                p.field("REFERENCE_FIELD", tr("Name of each plan to compare with"), "REFERENCE"),
                *travel_parameters(self.metric),
                study_io.pick_weights(),
                *_search_definitions(),
            ),
            p.number_format(),
            *study_io.plan_sinks(),
            *study_io.front_outputs(self),
            p.report(),
        ]

    def idle(self, job: Job) -> Iterator[Idle]:
        yield from idle_travel(job)
        yield from without(job, "REFERENCE", "REFERENCE_FIELD")
        yield from overruled(job, "LAND_PRICE", "FLOOR_AREA")

    def perform(self, job: Job, outputs: Outputs) -> None:
        settings, weights = _settings(job), job.numbers("PICK_WEIGHTS")
        scene = read_scene(job, self.existing_in_plans, self.centers_are_cells)
        declaration = self.declare(job, scene)
        problem = declaration.problem
        checked_weights(weights, problem.objectives)
        job.info(
            tr("{places} places, {candidates} candidates, {existing} existing centers.").format(
                places=figure(problem.n_places),
                candidates=figure(len(problem.free)),
                existing=len(problem.fixed),
            )
        )
        _check_boundary(job, scene)
        stop = job.stop()
        front = solve(
            problem,
            seed=job.integer("SEED"),
            stop=stop,
            settings=settings,
            progress=job.stage(0.15, 0.8),
        )
        job.progress(0.8)
        if stop():
            job.warn(tr("TIME_LIMIT was reached. These are the best plans found so far."))
        study = make_study(scene, declaration, front, job.stage(0.8, 0.85))
        study.picked = study.pick(weights).id
        study_io.write_front(job, outputs, study, job.stage(0.85, 0.92))
        study_io.write_plan(job, outputs, study, study.plan(study.picked), job.stage(0.92, 1))


def _candidate_definitions() -> list[p.Parameter]:
    return [
        p.source("CANDIDATES", tr("Where centers may go (default: the places themselves)")),
        p.of_candidates(p.field("CANDIDATE_ID_FIELD", tr("Id of each candidate"))),
        p.of_candidates(p.expression("CANDIDATE_FILTER", tr("Candidates that are allowed"))),
        p.of_candidates(
            p.expression("REQUIRED_FILTER", tr("Candidates that are existing centers"))
        ),
    ]


def _search_definitions() -> list[p.Parameter]:
    default = Settings()
    return [
        p.explained(
            p.choice("SEARCH", tr("Search"), [tr("Automatic"), tr("SPEA2 as published")]),
            tr(
                "Automatic adds local search to SPEA2, or uses an exact method where "
                "that is quicker."
            ),
        ),
        p.integer("ARCHIVE", tr("Most plans to report (archive size)"), default.archive),
        p.integer("POPULATION", tr("Population size"), default.population),
        p.integer("GENERATIONS", tr("Most generations"), default.generations),
        p.number("CROSSOVER", tr("Chance of crossover (0 to 1)"), default.crossover, high=1),
        p.number("MUTATION", tr("Chance of mutation (0 to 1)"), default.mutation, high=1),
        p.integer("RUNS", tr("Runs, merged into one front"), default.runs),
        *p.seed_and_time_limit(),
    ]


def _settings(job: Job) -> Settings:
    return Settings(
        automatic=job.choice("SEARCH") == 0,
        population=job.integer("POPULATION"),
        archive=job.integer("ARCHIVE"),
        generations=job.integer("GENERATIONS"),
        crossover=job.number("CROSSOVER"),
        mutation=job.number("MUTATION"),
        runs=job.integer("RUNS"),
    )


def _check_boundary(job: Job, scene: Scene) -> None:
    if scene.boundary is None:
        return
    inside, demand = prep(scene.boundary), scene.demand
    rows = np.flatnonzero(demand.located)[:: 1 + len(demand) // 5000]
    outside = [demand.table.ids[r] for r in rows if not inside.intersects(Point(demand.points[r]))]
    if outside and not (demand.are_cells and len(outside) < len(rows) / 2):
        note = tr(
            "Some places lie outside BOUNDARY. They are served, but in no service area: {ids}."
        )
        job.warn(note.format(ids=examples(outside)))


def radius_rule() -> p.Parameter:
    options = [tr("Serve anyway"), tr("Leave unserved"), tr("Forbid")]
    return p.choice("BEYOND_RADIUS", tr("Places beyond the radius"), options)


def premises(costs: Any) -> list[p.Parameter]:
    """The cost of a center's land and building, with the defaults of a model's `costs`."""
    return [
        p.number("LAND_PRICE", tr("Land price per m²"), costs.land_price),
        p.of_candidates(p.field("LAND_PRICE_FIELD", tr("Land price, from a field"))),
        p.number("FLOOR_AREA", tr("Floor area of a center (m²)"), costs.floor_area),
        p.of_candidates(p.field("FLOOR_AREA_FIELD", tr("Floor area, from a field"))),
        p.number("BUILDING_COST", tr("Building cost per center"), costs.building),
        p.number("ENGINEERING_COST", tr("Engineering cost per center"), costs.engineering),
    ]
