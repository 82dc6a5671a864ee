"""Call shops where telephone lines are short."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..core.messages import figure, tr
from ..core.models.callshops import RENT, Cells, ShopRules, call_shops, market
from ..layers.candidates import places_of, tell_moves
from ..layers.sheet import Column
from ..layers.table import Blank
from . import parameters as p
from .declaration import Declaration
from .idle import Idle, overruled, without
from .job import Job
from .locate import LocateAlgorithm
from .scene import Scene


def _constants() -> list[tuple[str, str, str]]:
    """Each constant's parameter, its field in `ShopRules`, and its label."""
    return [
        ("REVENUE_FACTOR", "revenue_factor", tr("Monthly revenue per person and line (K)")),
        ("INTEREST_PCT", "interest", tr("Interest (% a month)")),
        ("USERS_PCT", "users", tr("People who call (%)")),
        ("ERLANG_COMMERCIAL", "erlang_commercial", tr("Traffic per caller, commercial (Erlang)")),
        (
            "ERLANG_RESIDENTIAL",
            "erlang_residential",
            tr("Traffic per caller, residential (Erlang)"),
        ),
        ("BLOCKING_PCT", "blocking", tr("Calls that may find no line (%)")),
        ("LINES_PER_SHOP", "lines_per_shop", tr("Lines that a shop already there provides")),
        ("LINES_PER_PHONE", "lines_per_phone", tr("Lines that a home phone stands for")),
        ("SHOP_COST", "shop_cost", tr("Investment per shop")),
        ("LINE_COST", "line_cost", tr("Investment per line")),
        ("RUNNING_COST", "running_cost", tr("Monthly running cost of a shop")),
        (
            "RESIDENTIAL_FACTOR",
            "residential_factor",
            tr("Share of that cost in a residential cell"),
        ),
        ("LOAN_STEP", "loan_step", tr("Round the loan up to a multiple of")),
        ("PAYBACK_STEP", "payback_step", tr("Round payback up to a multiple of (months)")),
    ]


def _scale(parameter: str) -> int:
    return 100 if parameter.endswith("_PCT") else 1


class CallShops(LocateAlgorithm):
    center_range = 6, 30
    existing_in_plans = False
    centers_are_cells = True

    def displayName(self) -> str:
        return tr("Call shops")

    def paragraphs(self) -> list[str]:
        return [
            tr(
                "Chooses the cells in which to open call shops. Each cell's population gives its "
                "traffic and, by Erlang B, the lines that it needs. A shop supplies the lines that "
                "other shops and home phones do not."
            ),
            tr(
                "Plans are judged by <b>investment</b>, <b>monthly profit</b> and <b>payback</b>. "
                "The automatic search finds the exact front. To plan year after year, give one "
                "year's centers as the next year's shops already there."
            ),
            tr(
                "Rent, the revenue factor and the lines per shop and phone are illustrative: put "
                "in your own, under the advanced parameters."
            ),
        ]

    def demand_label(self) -> str:
        return tr("Cells with population")

    def model_definitions(self) -> list[p.Parameter]:
        rules = ShopRules()
        return [
            p.field("POPULATION_FIELD", tr("Population"), optional=False),
            p.field("COMMERCIAL_FIELD", tr("Whether the cell is commercial (yes or no)")),
            p.field("SHOPS_FIELD", tr("Number of shops already in the cell")),
            *p.advanced(
                p.field("PHONES_FIELD", tr("Number of home phones")),
                p.number("RENT", tr("Rent, paid with the investment"), RENT),
                p.of_candidates(p.field("RENT_FIELD", tr("Rent, from a field"))),
                *(
                    p.number(name, label, round(getattr(rules, field) * _scale(name), 9))
                    for name, field, label in _constants()
                ),
            ),
        ]

    def idle(self, job: Job) -> Iterator[Idle]:
        yield from super().idle(job)
        yield from overruled(job, "RENT")
        yield from without(job, "COMMERCIAL_FIELD", "ERLANG_COMMERCIAL")
        yield from without(job, "PHONES_FIELD", "LINES_PER_PHONE")
        if not job.given("EXISTING"):
            yield from without(job, "SHOPS_FIELD", "LINES_PER_SHOP")

    def declare(self, job: Job, scene: Scene) -> Declaration:
        rules = ShopRules(**{f: job.number(name) / _scale(name) for name, f, _ in _constants()})
        cells = _cells(job, scene)
        need, home = market(cells, rules), _cell_of_each_candidate(job, scene)
        short = np.append(need.shortage, 0)[home] > 0
        scene = _one_for_each_cell(replace(scene, allowed=scene.allowed & short), home)
        figures = cells.population, cells.commercial, cells.shops, cells.phones
        people, commercial, standing, phones = (np.append(each, 0)[home] for each in figures)
        per_candidate = Cells(people, commercial, standing, phones, scene.candidate_values("RENT"))
        shops = market(per_candidate, rules)
        problem = call_shops(per_candidate, scene.transport.travel, rules, **scene.limits())
        return Declaration(
            problem,
            cells.population,
            center_columns=[
                Column("lines", tr("Lines to install"), float, shops.shortage),
                Column("invest", tr("Investment"), float, shops.invest * ~problem.is_existing),
                Column("profit", tr("Monthly profit"), float, shops.profit),
            ],
            demand_columns=[
                Column("traffic", tr("Traffic (Erlang)"), float, need.traffic),
                Column("lines", tr("Lines needed"), int, need.lines),
                Column("shortage", tr("Lines short"), float, need.shortage),
                Column("shops", tr("Shops already there"), float, np.asarray(cells.shops)),
            ],
        )


def _cells(job: Job, scene: Scene) -> Cells:
    table, commercial = scene.demand.table, job.text("COMMERCIAL_FIELD")
    shops = scene.demand_values("SHOPS_FIELD", 0.0, Blank.ZERO)
    if scene.standing is not None:
        found = places_of(scene.standing, scene.demand, scene.ground, job.text("ID_FIELD"))
        tell_moves(scene.standing, found, scene.demand, scene.ground, job.info)
        shops += np.bincount(found[found >= 0], minlength=len(table))
        if outside := (found < 0).sum():
            note = tr("Layer “{layer}”: {count} shop(s) lie in no cell, and are left out.")
            job.warn(note.format(layer=scene.standing.name, count=figure(outside)))
    return Cells(
        table.numbers(job.text("POPULATION_FIELD"), Blank.ZERO),
        table.flags(commercial) if commercial else np.zeros(len(table), dtype=bool),
        shops,
        scene.demand_values("PHONES_FIELD", 0.0, Blank.ZERO),
    )


def _cell_of_each_candidate(job: Job, scene: Scene) -> np.ndarray:
    """-1 for a candidate in no cell, which then has no customers."""
    candidates, demand = scene.sites, scene.demand
    if not (candidates.located.all() and demand.located.all()) and job.given("CANDIDATES"):
        return demand.table.rows_of(candidates.table.ids)
    own = 0 if job.given("CANDIDATES") else len(demand)
    others = demand.at(candidates.points[own:], scene.ground) if len(candidates) > own else []
    return np.concatenate([np.arange(own), others]).astype(int)


def _one_for_each_cell(scene: Scene, home: np.ndarray) -> Scene:
    """A cell has one shop at most, so of its candidates only the cheapest to rent is allowed."""
    rows = np.flatnonzero(scene.allowed & ~np.isin(home, home[scene.existing]))
    rows = rows[np.argsort(scene.candidate_values("RENT")[rows], kind="stable")]
    kept = rows[np.unique(home[rows], return_index=True)[1]]
    return replace(scene, allowed=np.isin(np.arange(len(home)), kept))
