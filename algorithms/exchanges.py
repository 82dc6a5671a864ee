"""Telephone exchanges over several planning horizons."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from ..core.errors import InputError
from ..core.messages import figure, tr
from ..core.models.exchanges import ExchangeCosts, cost_terms, exchanges
from ..layers.table import Blank
from . import parameters as p
from .declaration import Declaration
from .idle import Idle
from .job import Job
from .locate import LocateAlgorithm, premises
from .scene import Scene
from .travel import MANHATTAN


class Exchanges(LocateAlgorithm):
    center_range = 1, 14
    metric = MANHATTAN
    centers_are_cells = True

    def displayName(self) -> str:
        return tr("Telephone exchanges")

    def paragraphs(self) -> list[str]:
        return [
            tr(
                "Finds how many exchanges a city needs, and where, so that one network is cheap "
                "now and as demand grows. It suits any hub with cables or pipes to its customers."
            ),
            tr(
                "Give the lines demanded in each cell, as one field for each horizon, or as one "
                "field and a yearly growth. The cost at each horizon adds up cable, land, "
                "buildings, engineering, switching and the trunks between exchanges. The plan of "
                "least <b>present value</b> is picked."
            ),
            tr(
                "The default prices are illustrative: put in your own, under the "
                "advanced parameters."
            ),
        ]

    def demand_label(self) -> str:
        return tr("Cells or points with demand")

    def model_definitions(self) -> list[p.Parameter]:
        costs = ExchangeCosts()
        return [
            p.explained(
                p.field(
                    "DEMAND_FIELDS", tr("Lines demanded, a field for each horizon"), several=True
                ),
                tr("In the order of the years. With none, each place needs one line."),
            ),
            p.text("YEARS", tr("Year of each horizon, such as 2026,2028,2031")),
            p.number(
                "GROWTH_PCT", tr("Growth of demand, with a single field (% a year)"), None, -99
            ),
            *p.advanced(
                p.number("DISCOUNT_PCT", tr("Discount rate (% a year)"), 10),
                p.number("LINE_PRICE", tr("Cable price per line and km"), costs.line_price),
                p.explained(
                    p.number("DROP_LENGTH", tr("Cable added to every line (km)"), None),
                    tr("By default the side of a cell, or 0 for points."),
                ),
                *premises(costs),
                p.number("EQUIPMENT_PRICE", tr("Switching price per line"), costs.equipment_price),
                p.number("LINK_PRICE", tr("Trunk price per pair of exchanges"), costs.link_price),
            ),
        ]

    def idle(self, job: Job) -> Iterator[Idle]:
        yield from super().idle(job)
        if len(job.fields("DEMAND_FIELDS")) < 2 and len(job.numbers("YEARS") or ()) < 2:
            yield Idle(("DISCOUNT_PCT", "GROWTH_PCT"), tr("there is only one horizon."))

    def declare(self, job: Job, scene: Scene) -> Declaration:
        years = job.numbers("YEARS")
        lines = _lines(job, scene, years)
        costs = ExchangeCosts(
            line_price=job.number("LINE_PRICE"),
            drop_length=_drop_length(job, scene),
            land_price=scene.candidate_values("LAND_PRICE"),
            floor_area=scene.candidate_values("FLOOR_AREA"),
            building=job.number("BUILDING_COST"),
            engineering=job.number("ENGINEERING_COST"),
            equipment_price=job.number("EQUIPMENT_PRICE"),
            link_price=job.number("LINK_PRICE"),
        )
        discount, travel = job.number("DISCOUNT_PCT") / 100, scene.transport.travel
        problem = exchanges(lines, travel, costs, years=years, discount=discount, **scene.limits())
        return Declaration(problem, lines[:, 0], terms=partial(cost_terms, problem, costs))


def _lines(job: Job, scene: Scene, years: list[float] | None) -> np.ndarray:
    """(places, horizons)"""
    table, growth = scene.demand.table, job.optional("GROWTH_PCT")
    columns = [table.numbers(name, Blank.ZERO) for name in job.fields("DEMAND_FIELDS")]
    if not columns:
        job.warn(tr("No DEMAND_FIELDS are chosen, so each place needs one line."))
    lines = np.column_stack(columns or [np.ones(len(table))])
    if growth and (years is None or len(columns) > 1):
        raise InputError(tr("GROWTH_PCT needs YEARS, and a single field in DEMAND_FIELDS."))
    if years is None and len(columns) > 1:
        job.warn(tr("No YEARS are given, so the horizons are taken to be one year apart."))
    if growth is None or years is None or len(columns) > 1:
        return lines
    return lines * (1 + growth / 100) ** (np.array(years) - years[0])


def _drop_length(job: Job, scene: Scene) -> float:
    if job.given("DROP_LENGTH") or not scene.demand.are_cells or scene.transport.unit != "km":
        return job.optional("DROP_LENGTH") or 0.0
    table = scene.demand.table
    some = table.geometries[:: 1 + len(table) // 500]
    side = np.median([cell.area() for cell in scene.ground.geometries_in(some, table.crs)]) ** 0.5
    job.info(tr("DROP_LENGTH is the side of a cell: {km} km.").format(km=figure(side / 1000)))
    return round(side / 1000, 6)
