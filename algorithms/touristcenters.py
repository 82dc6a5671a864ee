"""Tourist centers among the sites of a region."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from qgis.core import QgsProcessingParameterMatrix

from ..core.messages import examples, figure, tr
from ..core.models.tourist import VISIT_WEIGHT, Sites, TouristCosts, tourist_centers
from ..core.problem import Beyond
from ..layers.categories import DEFAULT_WEIGHTS, CategoryWeights
from ..layers.table import Table
from ..layers.values import is_blank
from . import parameters as p
from .declaration import Declaration
from .idle import Idle, overruled, without
from .job import Job
from .locate import LocateAlgorithm, premises, radius_rule
from .scene import Scene


class TouristCenters(LocateAlgorithm):
    center_range = 1, 7

    def displayName(self) -> str:
        return tr("Tourist centers")

    def paragraphs(self) -> list[str]:
        return [
            tr(
                "Finds how many tourist centers to build, and where, to serve the sites of a "
                "region. A layer of sites is enough; the cells of a grid work too."
            ),
            tr(
                "Plans are judged by <b>installation cost</b> (land and building), <b>transport "
                "cost</b> (from each site's nearest center), <b>activity cost</b> (of visiting the "
                "sites served) and <b>valuation</b> (the ratings of the sites within the radius). "
                "The last two vary between plans only if some sites are out of reach, or if you "
                "set the activity rate or the decay."
            ),
            tr(
                "The default prices are illustrative: put in your own, under the "
                "advanced parameters."
            ),
        ]

    def demand_label(self) -> str:
        return tr("Tourist sites")

    def model_definitions(self) -> list[p.Parameter]:
        costs = TouristCosts()
        weights = QgsProcessingParameterMatrix(
            "CATEGORY_WEIGHTS",
            tr("Weight of relevance, against preference, by category"),
            headers=[tr("Categories (* is the rest)"), tr("Weight (0 to 1)")],
            defaultValue=DEFAULT_WEIGHTS,
            optional=True,
        )
        return [
            p.field("RELEVANCE_FIELD", tr("Relevance of each site")),
            p.number("RADIUS", tr("Radius of service (km, or the unit of travel)"), 50),
            radius_rule(),
            *p.advanced(
                p.explained(
                    p.field("PREFERENCE_FIELD", tr("Tourists' preference for each site")),
                    tr(
                        "Relevance and preference stand in for each other. With "
                        "neither, sites rate 5."
                    ),
                ),
                p.number("RATING_MAX", tr("Top of the rating scale"), 10, 1e-9),
                p.field("CATEGORY_FIELD", tr("Category of each site (default: a visit)")),
                weights,
                p.number("DECAY", tr("Share of a rating lost at the radius (0 to 1)"), 0, high=1),
                *premises(costs),
                p.number("EQUIPMENT_COST", tr("Equipment cost per center"), costs.equipment),
                p.number("TRAVEL_PRICE", tr("Price per km, or unit of travel"), costs.travel_price),
                p.number("ACTIVITY_COST", tr("Activity cost per site"), Sites().activity_cost),
                p.field("ACTIVITY_COST_FIELD", tr("Activity cost, from a field")),
                p.number("ACTIVITY_RATE", tr("Extra activity cost per km, or unit of travel"), 0),
            ),
        ]

    def idle(self, job: Job) -> Iterator[Idle]:
        yield from super().idle(job)
        yield from overruled(job, "ACTIVITY_COST")
        for needed in ("RELEVANCE_FIELD", "PREFERENCE_FIELD", "CATEGORY_FIELD"):
            yield from without(job, needed, "CATEGORY_FIELD", "CATEGORY_WEIGHTS")
        if not job.given("PREFERENCE_FIELD"):
            yield from without(job, "RELEVANCE_FIELD", "RATING_MAX")

    def declare(self, job: Job, scene: Scene) -> Declaration:
        table = scene.demand.table
        relevance, preference = (_rating(job, table, n) for n in ("RELEVANCE", "PREFERENCE"))
        ratings = [each for each in (relevance, preference) if each is not None] or [np.array(5.0)]
        sites = Sites(
            ratings[0],
            ratings[-1],
            _relevance_weights(job, table),
            scene.demand_values("ACTIVITY_COST_FIELD", job.number("ACTIVITY_COST")),
        )
        costs = TouristCosts(
            land_price=scene.candidate_values("LAND_PRICE"),
            floor_area=scene.candidate_values("FLOOR_AREA"),
            building=job.number("BUILDING_COST"),
            engineering=job.number("ENGINEERING_COST"),
            equipment=job.number("EQUIPMENT_COST"),
            travel_price=job.number("TRAVEL_PRICE"),
            activity_rate=job.number("ACTIVITY_RATE"),
        )
        problem = tourist_centers(
            sites,
            scene.transport.travel,
            costs,
            radius=job.number("RADIUS"),
            decay=job.number("DECAY"),
            beyond=Beyond(job.choice("BEYOND_RADIUS")),
            **scene.limits(),
        )
        return Declaration(problem, np.ones(len(table)))


def _rating(job: Job, table: Table, which: str) -> np.ndarray | None:
    """On a scale of 0 to 10."""
    name, top = job.text(f"{which}_FIELD"), job.number("RATING_MAX")
    if not name:
        return None
    values = table.numbers(name)
    if values.max() > top:
        problem = tr(
            "ratings go up to {most}, above RATING_MAX ({top}). Raise it to the scale's top."
        )
        problem = problem.format(most=figure(values.max()), top=figure(top))
        raise table.error(name, problem, np.flatnonzero(values > top))
    return values * (10 / top)


def _relevance_weights(job: Job, table: Table) -> np.ndarray:
    name = job.text("CATEGORY_FIELD")
    if not name:
        return np.array(VISIT_WEIGHT)
    weights, categories = CategoryWeights(job.matrix("CATEGORY_WEIGHTS", 2)), table.column(name)
    known = {each: VISIT_WEIGHT if is_blank(each) else weights.of(each) for each in set(categories)}
    if others := sorted(str(each) for each, weight in known.items() if weight is None):
        note = tr("These categories are not in CATEGORY_WEIGHTS, and count as the rest: {names}.")
        job.info(note.format(names=examples(others, 12)))
    if empty := sum(map(is_blank, categories)):
        table.warn(name, tr("NULL counts as a visit in {count} feature(s).").format(count=empty))
    return np.array([weights.rest if known[each] is None else known[each] for each in categories])
