"""Day tours among scored sites."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from qgis.core import QgsProcessingOutputNumber

from ..core.errors import InputError
from ..core.itinerary import schedule
from ..core.itinerary.planning import plan_trip
from ..core.itinerary.trip import check_days, check_size, day_trips, visit_hours
from ..core.messages import figure, tr
from ..layers.clock import clock_column, read_clock
from ..layers.ground import choose_ground
from ..layers.itinerary_sheets import ITINERARY_SHEETS, Journey
from ..layers.places import locate
from ..layers.report.itinerary_page import write_timetable
from ..layers.table import Table
from ..layers.values import is_blank
from . import parameters as p
from .base import Algorithm
from .idle import Idle, overruled
from .itinerary_ends import further_end_parameters, start_parameter, with_ends
from .itinerary_legs import leg_parameters, read_legs
from .job import Job
from .outputs import Outputs
from .travel import idle_travel


class Itinerary(Algorithm):
    group_id = "visit"

    def displayName(self) -> str:
        return tr("Itinerary")

    def paragraphs(self) -> list[str]:
        return [
            tr(
                "Plans a tour for each day of a stay: which sites to visit, and in what order, "
                "for the most <b>satisfaction</b>. That is the sum of the scores of the sites, and "
                "of the legs between them if the roads are scored too."
            ),
            tr(
                "Each day leaves from the start and comes back to it, or goes on to an end point. "
                "Travel is in a straight line, by road, or from a table of minutes."
            ),
            tr(
                "Opening hours, a budget, a daily distance and must-see sites are under the "
                "advanced parameters. The layer of unvisited sites says why each was left out, "
                "and the report is a timetable with maps."
            ),
        ]

    def definitions(self) -> list[p.Parameter]:
        methods = [tr("Optimize"), tr("The published greedy")]
        clock_help = tr("A time such as 09:30, or hours such as 9.5. Empty is no limit.")
        return [
            p.source("INPUT", tr("Sites"), optional=False),
            p.field("SCORE_FIELD", tr("Score of each site (default: 1)")),
            p.number("DURATION", tr("Hours of a visit"), 1),
            p.field("DURATION_FIELD", tr("Hours of a visit, from a field")),
            start_parameter(),
            p.explained(
                p.text("DAY_HOURS", tr("Hours of each day, such as 10,10,8"), "8"),
                tr("With decimal commas, put semicolons between the days: 7,5; 8."),
            ),
            *leg_parameters(),
            *p.advanced(
                p.field("ID_FIELD", tr("Id of each site (default: the feature id)")),
                p.field("NAME_FIELD", tr("Name of each site, for the timetable")),
                p.explained(
                    p.field("MIN_DURATION_FIELD", tr("Least hours of a visit")),
                    tr("A visit then takes 0.2 × the least + 0.8 × the most."),
                ),
                p.field("MAX_DURATION_FIELD", tr("Most hours of a visit")),
                *further_end_parameters(),
                p.text("DAY_START", tr("Time at which the days start"), "09:00"),
                p.explained(p.field("OPEN_FIELD", tr("Opening time")), clock_help),
                p.explained(p.field("CLOSE_FIELD", tr("Closing time")), clock_help),
                p.field("PRICE_FIELD", tr("Price of a visit")),
                p.number("BUDGET", tr("Budget of the whole trip"), None),
                p.number("MAX_DAY_KM", tr("Longest way in a day (km)"), None),
                p.expression("REQUIRED_FILTER", tr("Must-see sites")),
                p.explained(
                    p.switch("BALANCE_DAYS", tr("Balance the days")),
                    tr(
                        "Spreads the chosen sites, so that each day uses a like share of its hours."
                    ),
                ),
                p.choice("METHOD", tr("Method"), methods),
                p.explained(
                    p.number("EFFORT", tr("Search effort"), 1, 0.01, 1000),
                    tr("2 searches twice as long as 1."),
                ),
            ),
            *p.seed_and_time_limit(),
            p.number_format(),
            p.sink("STOPS", tr("Stops")),
            p.sink("ROUTES", tr("Routes")),
            p.sink("UNVISITED", tr("Unvisited")),
            p.report(),
        ]

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        super().initAlgorithm(configuration)
        self.addOutput(QgsProcessingOutputNumber("SATISFACTION", tr("Satisfaction")))

    def idle(self, job: Job) -> Iterator[Idle]:
        yield from idle_travel(job, for_tours=True)
        yield from overruled(job, "DURATION")
        if job.given("MIN_DURATION_FIELD"):
            yield Idle(
                ("DURATION",), tr("{name} takes its place.").format(name="MIN_DURATION_FIELD")
            )
        if job.choice("METHOD") == 1:
            yield Idle(("EFFORT", "TIME_LIMIT"), tr("the published greedy does not search."))

    def perform(self, job: Job, outputs: Outputs) -> None:
        sites = job.table("INPUT", "ID_FIELD", located=not job.given("MATRIX"))
        table, start, end = with_ends(job, sites)
        check_size(len(table))
        labels, names = _labels(job, table, len(sites))
        terms = _terms(job, sites, table, (start, end))
        ground = choose_ground([table], job.context.transformContext())
        places = locate(table, ground)
        legs = read_legs(job, places, ground, job.stage(0.05, 0.25))
        trip = day_trips(legs.hours, km=legs.km, leg_scores=legs.scores, names=names, **terms)
        stop = job.stop()
        found = plan_trip(
            trip,
            seed=job.integer("SEED"),
            stop=stop,
            progress=job.stage(0.25, 0.9),
            published=job.choice("METHOD") == 1,
            balance=job.switch("BALANCE_DAYS"),
            effort=job.number("EFFORT"),
        )
        note, writing = _verdict(job, found, stop()), job.stage(0.9, 0.9)
        paths = []
        for route in found.routes:
            writing(0)
            paths.append(legs.path([start, *route, end]) if route else None)
        journey = Journey(trip, found, places, labels, ground, paths, legs.km is not None)
        job.info(note)
        _tell_free_days(job, found)
        for name, sheet in ITINERARY_SHEETS.items():
            if outputs.wanted(name):
                outputs.layer(name, sheet(journey), writing)
        if outputs.wanted("REPORT"):
            outputs.file("REPORT", lambda path: write_timetable(journey, path, note, writing))
        outputs.results["SATISFACTION"] = found.satisfaction


def _labels(job: Job, table: Table, sites: int) -> tuple[list[str], list[str]]:
    """What the timetable calls each place; and what messages call it, which includes its id."""
    field = job.text("NAME_FIELD") or table.find("name", "nombre")
    values = table.column(field) if field else [None] * len(table)
    labels, names = [], []
    for row, (key, value) in enumerate(zip(table.ids, values)):
        unnamed = tr("Site {id}").format(id=key) if row < sites else str(key)
        labels.append(unnamed if is_blank(value) else str(value))
        names.append(str(key) if is_blank(value) or value == key else f"{key} “{value}”")
    return labels, names


def _terms(job: Job, sites: Table, table: Table, ends: tuple[int, int]) -> dict[str, Any]:
    """The arguments of `day_trips`, but for travel. Nothing is read of the start or the end."""
    needed = ~np.isin(np.arange(len(table)), ends)
    days, day_start = job.numbers("DAY_HOURS") or [], read_clock(job.text("DAY_START"))
    check_days(days)
    if day_start is None:
        problem = tr("DAY_START must be a time such as 09:00, not “{text}”.")
        raise InputError(problem.format(text=job.text("DAY_START")))
    if job.given("BUDGET") and not job.given("PRICE_FIELD"):
        raise InputError(tr("BUDGET needs the price of each visit. Set PRICE_FIELD."))
    if not job.given("SCORE_FIELD"):
        job.info(tr("SCORE_FIELD is not set, so every site scores 1."))

    def values(name: str, default: float) -> np.ndarray | float:
        return table.numbers(job.text(name), needed=needed) if job.given(name) else default

    def limit(name: str) -> float:
        return job.number(name) if job.given(name) else math.inf

    opens, closes = _opening_hours(job, table, needed)
    return {
        "scores": values("SCORE_FIELD", 1.0),
        "durations": _durations(job, table, needed),
        "day_hours": days,
        "start": ends[0],
        "end": ends[1],
        "day_start": day_start,
        "opens": opens,
        "closes": closes,
        "prices": values("PRICE_FIELD", 0.0),
        "budget": limit("BUDGET"),
        "max_day_km": limit("MAX_DAY_KM"),
        "required": _required(job, sites),
    }


def _durations(job: Job, table: Table, needed: np.ndarray) -> np.ndarray | float:
    own, low, high = (job.text(f"{which}DURATION_FIELD") for which in ("", "MIN_", "MAX_"))
    if not (low or high):
        return table.numbers(own, needed=needed) if own else job.number("DURATION")
    if own or not (low and high):
        raise InputError(
            tr("Give either DURATION_FIELD, or both MIN_DURATION_FIELD and MAX_DURATION_FIELD.")
        )
    least, most = (table.numbers(name, needed=needed) for name in (low, high))
    if (least > most).any():
        problem = tr("some values are above those of “{field}”. Correct them, or swap the fields.")
        raise table.error(low, problem.format(field=high), np.flatnonzero(least > most))
    return visit_hours(least, most)


def _opening_hours(job: Job, table: Table, needed: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    opens, closes = (
        clock_column(table, job.text(name), blank, needed)
        if job.given(name)
        else np.full(len(table), blank)
        for name, blank in (("OPEN_FIELD", 0.0), ("CLOSE_FIELD", math.inf))
    )
    if late := np.count_nonzero((closes < opens) & (closes > 0)):
        note = tr("{count} site(s) close before they open, and are taken to close after midnight.")
        table.warn(job.text("CLOSE_FIELD"), note.format(count=late))
    return opens, closes + 24 * (closes < opens)


def _required(job: Job, sites: Table) -> list[int]:
    if not (text := job.text("REQUIRED_FILTER")):
        return []
    matches = sites.matches(text, "REQUIRED_FILTER")
    if not matches.any():
        job.warn(tr("REQUIRED_FILTER is true of no site, so none is a must-see."))
    return np.flatnonzero(matches).tolist()


def _verdict(job: Job, found: schedule.Itinerary, cut_short: bool) -> str:
    if job.choice("METHOD") == 1:
        text = tr("The published greedy gives a satisfaction of {value}.")
    elif found.optimal:
        text = tr("A satisfaction of {value} is optimal: no itinerary gives more.")
    elif cut_short:
        text = tr("A satisfaction of {value} is the best found before TIME_LIMIT ended the search.")
    else:
        text = tr("A satisfaction of {value} is the best found. It is not proved optimal.")
    return text.format(value=figure(found.satisfaction))


def _tell_free_days(job: Job, found: schedule.Itinerary) -> None:
    free = sum(not route for route in found.routes)
    if free == len(found.days):
        job.warn(
            tr(
                "No site can be visited; UNVISITED says why. Check the start and the end, and "
                "that DAY_HOURS and the visits are in hours."
            )
        )
    elif free:
        job.info(tr("{count} day(s) have no visits, and so no route.").format(count=free))
