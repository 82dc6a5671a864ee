"""Day tours among scored sites."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ...core.itinerary import schedule
from ...core.itinerary.planning import plan_trip
from ...core.itinerary.trip import MOST_DAYS, check_size, day_trips
from ...core.messages import figure, tr
from ...core.stop import Progress
from ...layers.log import Log
from ...layers.read.cells.values import is_blank
from ...layers.read.places import locate
from ...layers.read.table import Table
from ...layers.write.itinerary_tables import ITINERARY_TABLES, MappedItinerary
from ..framework import names as n
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.idle import Idle, overruled, without
from ..framework.outputs import Outputs
from ..framework.run import READING, Run
from ..framework.values import ParameterValues
from ..shared.travel import idle_travel
from .ends import further_end_parameters, start_parameter, with_ends
from .legs import leg_parameters, read_legs
from .request import PUBLISHED_GREEDY, ItineraryRequest
from .terms import trip_terms


class Itinerary(Algorithm):
    group_id = "visit"
    request_type = ItineraryRequest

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
            p.source(n.INPUT, tr("Sites"), optional=False),
            p.field(n.SCORE_FIELD, tr("Score of each site (default: 1)")),
            p.number(n.DURATION, tr("Hours of a visit"), 1),
            p.field(n.DURATION_FIELD, tr("Hours of a visit, from a field")),
            start_parameter(),
            p.explained(
                p.numbers(n.DAY_HOURS, tr("Hours of each day, such as 10,10,8"), "8"),
                tr("With decimal commas, put semicolons between the days: 7,5; 8."),
            ),
            *leg_parameters(),
            *p.advanced(
                p.explained(
                    p.integer(n.DAYS, tr("Number of days"), None, high=MOST_DAYS),
                    tr("The hours of a day then apply to each."),
                ),
                p.explained(
                    p.field(n.HOURS_FIELD, tr("Opening hours, as in OpenStreetMap")),
                    tr("Such as Mo-Fr 08:00-12:00,13:30-18:00; Su off. Empty is always open."),
                ),
                p.date(n.START_DATE, tr("Date of the first day")),
                p.field(n.ID_FIELD, tr("Id of each site (default: the feature id)")),
                p.field(n.NAME_FIELD, tr("Name of each site, for the timetable")),
                p.explained(
                    p.field(n.MIN_DURATION_FIELD, tr("Least hours of a visit")),
                    tr("A visit then takes 0.2 × the least + 0.8 × the most."),
                ),
                p.field(n.MAX_DURATION_FIELD, tr("Most hours of a visit")),
                *further_end_parameters(),
                p.text(n.DAY_START, tr("Time at which the days start"), "09:00"),
                p.explained(p.field(n.OPEN_FIELD, tr("Opening time")), clock_help),
                p.explained(p.field(n.CLOSE_FIELD, tr("Closing time")), clock_help),
                p.field(n.PRICE_FIELD, tr("Price of a visit")),
                p.number(n.BUDGET, tr("Budget of the whole trip"), None),
                p.number(n.MAX_DAY_KM, tr("Longest way in a day (km)"), None),
                p.expression(n.REQUIRED_FILTER, tr("Must-see sites")),
                p.explained(
                    p.switch(n.BALANCE_DAYS, tr("Balance the days")),
                    tr(
                        "Spreads the chosen sites, so that each day uses a like share of its hours."
                    ),
                ),
                p.choice(n.METHOD, tr("Method"), methods),
                p.explained(
                    p.number(n.EFFORT, tr("Search effort"), 1, 0.01, 1000),
                    tr("2 searches twice as long as 1."),
                ),
            ),
            *p.seed_and_time_limit(),
            p.number_format(),
            p.sink(n.STOPS, tr("Stops")),
            p.sink(n.ROUTES, tr("Routes")),
            p.sink(n.UNVISITED, tr("Unvisited")),
            p.report(),
        ]

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        super().initAlgorithm(configuration)
        self.addOutput(QgsProcessingOutputNumber(n.SATISFACTION, tr("Satisfaction")))

    def idle(self, values: ParameterValues) -> Iterator[Idle]:
        yield from idle_travel(values, for_tours=True)
        yield from without(values, n.REPORT, n.NAME_FIELD)
        if not values.given(n.REPORT):
            yield from without(values, n.HOURS_FIELD, n.START_DATE)
        yield from overruled(values, n.DURATION)
        if values.given(n.MIN_DURATION_FIELD):
            reason = tr("{name} takes its place.").format(name=n.MIN_DURATION_FIELD)
            yield Idle((n.DURATION,), reason)
        if values[n.METHOD] == PUBLISHED_GREEDY:
            yield Idle((n.EFFORT, n.TIME_LIMIT), tr("the published greedy does not search."))

    def perform(self, request: ItineraryRequest, run: Run) -> None:
        reader, by_cost_table = run.reader, request.legs.travel.matrix is not None
        sites = reader.table(request.input, request.id_field, located=not by_cost_table)
        table, start, end = with_ends(request.ends, sites, by_cost_table, reader)
        check_size(len(table))
        labels, names = _labels(table, request.name_field, len(sites))
        terms = trip_terms(request, sites, table, (start, end))
        plane = reader.plane_for(table)
        places = locate(table, plane)
        legs = read_legs(request.legs, places, plane, reader, run.stage(READING, 0.25))
        trip = day_trips(legs.hours, km=legs.km, leg_scores=legs.scores, names=names, **terms)
        published = request.method == PUBLISHED_GREEDY
        found = plan_trip(
            trip,
            seed=request.seed,
            stop=run.stop,
            progress=run.stage(0.25, 0.9),
            published=published,
            balance=request.balance_days,
            effort=request.effort,
        )
        note = _verdict(found, published, cut_short=run.stop())
        writing = run.stage(0.9, 0.9)
        paths = []
        for route in found.routes:
            writing(0)
            paths.append(legs.path([start, *route, end]) if route else None)
        run.log.info(note)
        _tell_free_days(found, run.log)
        mapped = MappedItinerary(
            trip,
            found,
            places,
            labels,
            plane,
            paths,
            legs.km is not None,
            request.start_date,
            legs.roads,
        )
        _write(mapped, note, run.outputs, writing)


def _write(mapped: MappedItinerary, note: str, outputs: Outputs, progress: Progress) -> None:
    for name, make in ITINERARY_TABLES.items():
        if outputs.wanted(name):
            outputs.layer(name, make(mapped), progress)
    if outputs.wanted(n.REPORT):
        from ...layers.show.itinerary_page import write_timetable  # which brings matplotlib

        outputs.file(n.REPORT, lambda path: write_timetable(mapped, path, note, progress))
    outputs.results[n.SATISFACTION] = mapped.itinerary.satisfaction


def _labels(table: Table, field: str, sites: int) -> tuple[list[str], list[str]]:
    """What the timetable calls each place; and what messages call it, which includes its id."""
    field = field or table.find("name", "nombre") or ""
    values = table.column(field) if field else [None] * len(table)
    labels, names = [], []
    for row, (key, value) in enumerate(zip(table.ids, values)):
        unnamed = tr("Site {id}").format(id=key) if row < sites else str(key)
        labels.append(unnamed if is_blank(value) else str(value))
        names.append(str(key) if is_blank(value) or value == key else f"{key} “{value}”")
    return labels, names


def _verdict(found: schedule.Itinerary, published: bool, cut_short: bool) -> str:
    if published:
        text = tr("The published greedy gives a satisfaction of {value}.")
    elif found.optimal:
        text = tr("A satisfaction of {value} is optimal: no itinerary gives more.")
    elif cut_short:
        text = tr("A satisfaction of {value} is the best found within the time limit.")
    else:
        text = tr("A satisfaction of {value} is the best found. It is not proved optimal.")
    return text.format(value=figure(found.satisfaction))


def _tell_free_days(found: schedule.Itinerary, log: Log) -> None:
    free = sum(not route for route in found.routes)
    if free == len(found.days):
        log.warn(
            tr(
                "No site can be visited; UNVISITED says why. Check the start and the end, and "
                "that DAY_HOURS and the visits are in hours."
            )
        )
    elif free:
        log.info(tr("{count} day(s) have no visits, and so no route.").format(count=free))
