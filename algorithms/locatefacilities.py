"""General facility location."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
from qgis.core import QgsProcessingParameterEnum

from ..core.errors import InputError
from ..core.messages import tr
from ..core.models.general import DECAYS, OBJECTIVES, facility_location, labels
from ..core.problem import Beyond
from ..layers.table import Blank
from . import parameters as p
from .declaration import Declaration
from .idle import Idle, overruled
from .job import Job
from .locate import LocateAlgorithm, radius_rule
from .scene import Scene
from .travel import among_centers


class LocateFacilities(LocateAlgorithm):
    def displayName(self) -> str:
        return tr("Locate facilities")

    def paragraphs(self) -> list[str]:
        return [
            tr(
                "Finds how many facilities of any kind to open, and where. Choose one "
                "objective for "
                "a classic problem, or several to see how they trade off. By default you get the "
                "least travel for each number of centers."
            ),
            tr(
                "<b>p-median</b> (minimize impedance): total travel. <b>p-center</b>: "
                "worst travel. "
                "<b>Maximal covering</b>: demand covered, with a radius. <b>Set covering</b> "
                "(minimize facilities): centers, with a radius and places beyond it forbidden. "
                "<b>Fixed-charge location</b>: total cost. <b>Capacitated</b>: any of these with a "
                "capacity. <b>Maximize attendance</b>: attendance. <b>Huff</b>: market share, with "
                "competitors. <b>p-dispersion</b>: least spacing. <b>Backup covering</b>: demand "
                "covered twice. For exactly p centers, set both the fewest and the most to p."
            ),
            tr(
                "Where travel, coverage or total cost is an objective, each plan comes with a "
                "<b>proven gap</b>: the most by which any plan could be better. 0 is "
                "proved optimal."
            ),
        ]

    def demand_label(self) -> str:
        return tr("Demand")

    def model_definitions(self) -> list[p.Parameter]:
        names = [labels()[name] for name in OBJECTIVES]
        decays = [
            tr("Linear: 1 − d / radius"),
            tr("Power: (1 + d)^−rate"),
            tr("Exponential: e^(−rate × d)"),
        ]
        return [
            p.field("WEIGHT_FIELD", tr("Weight of each place, such as population")),
            QgsProcessingParameterEnum("OBJECTIVES", tr("Objectives"), names, True, [0, 2]),
            p.number("RADIUS", tr("Radius of service (km, or the unit of travel)"), None),
            *p.advanced(
                radius_rule(),
                p.number("OPEN_COST", tr("Cost of opening a center"), 1),
                p.of_candidates(p.field("OPEN_COST_FIELD", tr("Opening cost, from a field"))),
                p.number("TRAVEL_PRICE", tr("Price per km, or unit of travel"), 1),
                p.number("CAPACITY", tr("Capacity of a center"), None),
                p.of_candidates(p.field("CAPACITY_FIELD", tr("Capacity, from a field"))),
                p.field("LOAD_FIELD", tr("Load of each place (default: its weight)")),
                p.choice("DECAY_FUNCTION", tr("Decay of attendance and market share"), decays, 1),
                p.number("DECAY_RATE", tr("Rate of decay"), 2),
                p.number("ATTRACTION", tr("Attraction of a center, for market share"), 1),
                p.of_candidates(p.field("ATTRACTION_FIELD", tr("Attraction, from a field"))),
                p.source("COMPETITORS", tr("Competitors")),
                p.field(
                    "COMPETITOR_FIELD",
                    tr("Attraction of each competitor (default: 1)"),
                    "COMPETITORS",
                ),
            ),
        ]

    def idle(self, job: Job) -> Iterator[Idle]:
        yield from super().idle(job)
        chosen = {OBJECTIVES[index] for index in job.choices("OBJECTIVES")}
        linear = DECAYS[job.choice("DECAY_FUNCTION")] == "linear"
        fading = ("attendance", "share")
        users: dict[tuple[str, ...], tuple[str, ...]] = {
            ("OPEN_COST", "OPEN_COST_FIELD"): ("open_cost", "total_cost"),
            ("TRAVEL_PRICE",): ("total_cost",),
            ("DECAY_FUNCTION", "DECAY_RATE"): fading,
            ("ATTRACTION", "ATTRACTION_FIELD", "COMPETITORS", "COMPETITOR_FIELD"): ("share",),
        }
        if not (job.given("CAPACITY") or job.given("CAPACITY_FIELD")):
            users["LOAD_FIELD",] = ("imbalance",)
        if job.choice("BEYOND_RADIUS") == Beyond.SERVE:
            users["RADIUS",] = ("covered", "backup", *(fading if linear else ()))
        for names, objectives in users.items():
            if chosen.isdisjoint(objectives):
                reason = tr("OBJECTIVES has none of these: {names}.")
                yield Idle(names, reason.format(names=", ".join(labels()[x] for x in objectives)))
        if linear:
            yield Idle(("DECAY_RATE",), tr("linear decay has no rate."))
        yield from overruled(job, "OPEN_COST", "CAPACITY", "ATTRACTION")

    def declare(self, job: Job, scene: Scene) -> Declaration:
        names = [OBJECTIVES[index] for index in job.choices("OBJECTIVES")]
        radius, beyond = job.optional("RADIUS"), Beyond(job.choice("BEYOND_RADIUS"))
        if beyond == Beyond.FORBID and radius is None:
            raise InputError(tr("BEYOND_RADIUS forbids places beyond a RADIUS, but none is set."))
        if beyond == Beyond.LEAVE_UNSERVED and not {"covered", "attendance", "share", "backup"} & {
            *names
        }:
            job.warn(
                tr(
                    "Places left unserved add no travel, so plans that serve few look good. See "
                    "the column “unserved”, or add the objective “Demand covered”."
                )
            )
        weight = scene.demand_values("WEIGHT_FIELD", 1.0, Blank.ZERO)
        limited = job.given("CAPACITY") or job.given("CAPACITY_FIELD")
        costed = {"open_cost", "total_cost"} & {*names}
        problem = facility_location(
            scene.transport.travel,
            names,
            weight=weight,
            open_cost=scene.candidate_values("OPEN_COST") if costed else 0.0,
            travel_price=job.number("TRAVEL_PRICE"),
            radius=math.inf if radius is None else radius,
            beyond=beyond,
            capacity=scene.candidate_values("CAPACITY", of_existing=True) if limited else None,
            load=scene.demand_values("LOAD_FIELD", 1.0, Blank.ZERO)
            if job.given("LOAD_FIELD")
            else None,
            decay=DECAYS[job.choice("DECAY_FUNCTION")],
            decay_rate=job.number("DECAY_RATE"),
            attraction=scene.candidate_values("ATTRACTION", of_existing=True),
            competitors=_competitors(job, scene),
            between=among_centers(scene.transport, scene.sites, scene.demand, scene.ground)
            if "spacing" in names
            else None,
            **scene.limits(),
        )
        return Declaration(problem, weight)


def _competitors(job: Job, scene: Scene) -> np.ndarray | None:
    """(candidates,): the attraction of the rivals at each."""
    if scene.competitors is None:
        return None
    (table, candidates), name = scene.competitors, job.text("COMPETITOR_FIELD")
    attraction = table.numbers(name) if name else np.ones(len(table))
    return np.bincount(candidates, attraction, len(scene.allowed))
