"""An itinerary as a timetable with maps."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path

import numpy as np
from matplotlib.lines import Line2D
from qgis.PyQt.QtCore import QDate, QLocale

from ...core.itinerary.reach import Reason
from ...core.itinerary.schedule import Day, Leg
from ...core.messages import examples, figure, tr
from ...core.stop import Progress, silent
from ..write.itinerary_tables import MappedItinerary, ink_on
from . import maps, page
from .labels import Label
from .page import tag
from .palette import GRAY, INK
from .times import clock_text, span_text

#: With more days than this, the overview is the only map.
_MOST_DAY_MAPS = 14


def write_timetable(
    mapped: MappedItinerary, path: Path, note: str, progress: Progress = silent
) -> None:
    """`note` says how the itinerary was found."""
    numbers = range(1, len(mapped.itinerary.days) + 1)
    days = (["<section>", *_day(mapped, number), "</section>"] for number in numbers)
    sections = []
    for part in chain([_overview(mapped, note)], days, [_left_out(mapped)]):
        for section in part:
            progress(0)
            sections.append(section)
    title = tr("Itinerary from {start}").format(start=mapped.labels[mapped.trip.start])
    page.write_page(path, title, sections)


def _overview(mapped: MappedItinerary, note: str) -> Iterator[str]:
    trip, days = mapped.trip, mapped.itinerary.days
    visits = tr("{count} of {total}").format(
        count=sum(len(day.visits) for day in days), total=figure(trip.sites.sum())
    )
    tiles = [
        (tr("Satisfaction"), figure(mapped.itinerary.satisfaction)),
        (tr("Sites visited"), visits),
        (tr("Time traveling"), span_text(sum(leg.hours for day in days for leg in day.legs))),
    ]
    if mapped.measured:
        tiles.append((tr("Length (km)"), f"{sum(day.km for day in days):,.1f}"))
    if trip.prices.any():
        tiles.append((tr("Price"), figure(sum(day.price for day in days))))
    yield tag("p", note)
    yield page.tiles(tiles)
    if any(path is not None for path in mapped.paths):
        caption = tr("A color for each day. The square is the start; gray dots are not visited.")
        yield page.map_picture(_map(mapped, list(mapped.colors), True), caption)
        names = {day: tr("Day {number}").format(number=day) for day in mapped.colors}
        yield page.legend("", ((names[day], color, False) for day, color in mapped.colors.items()))


def _day(mapped: MappedItinerary, number: int) -> Iterator[str]:
    trip, day = mapped.trip, mapped.itinerary.days[number - 1]
    title = tr("Day {number}").format(number=number)
    if mapped.start_date is not None:
        date = QDate(mapped.start_date).addDays(number - 1)
        title += " · " + QLocale(tr("en")).toString(date, QLocale.FormatType.LongFormat)
    yield tag("h2", title)
    if not day.visits:
        yield tag("p", tr("A free day: there is nothing to visit."))
        return
    text = tr("{used} of {hours}, for a satisfaction of {score}.")
    hours = span_text(trip.day_hours[number - 1])
    yield tag("p", text.format(used=span_text(day.hours), hours=hours, score=figure(day.score)))
    yield _timetable(mapped, day, mapped.colors[number])
    if mapped.paths[number - 1] is not None and 1 < len(mapped.colors) <= _MOST_DAY_MAPS:
        caption = tr("The way of day {number}.").format(number=number)
        yield page.map_picture(_map(mapped, [number], False), caption)


def _timetable(mapped: MappedItinerary, day: Day, color: str) -> str:
    trip, labels, visits = mapped.trip, mapped.labels, day.visits

    def of_legs(values: Sequence[object]) -> list[object]:
        return ["" if isinstance(values[0], str) else None, *values]

    def of_visits(values: Sequence[object]) -> list[object]:
        return [*of_legs(values), of_legs(values)[0]]

    columns: list[tuple[str, Sequence[object]]] = [
        (tr("Stop"), [tr("Start"), *map(str, range(1, len(visits) + 1)), tr("End")]),
        (tr("Place"), [labels[i] for i in (trip.start, *(v.site for v in visits), trip.end)]),
        (tr("Arrive"), of_legs([*(clock_text(v.arrive) for v in visits), clock_text(day.finish)])),
        (tr("Depart"), [clock_text(day.leave), *(clock_text(v.depart) for v in visits), ""]),
        (tr("Way there"), of_legs([_way(leg, mapped.measured) for leg in day.legs])),
    ]
    if any(visit.wait >= 1 / 120 for visit in visits):
        spare = [span_text(v.wait) if v.wait >= 1 / 120 else "" for v in visits]
        columns.append((tr("Spare time before"), of_visits(spare)))
    columns.append((tr("Score"), of_visits([visit.score for visit in visits])))
    if any(leg.score for leg in day.legs):
        columns.append((tr("Score of the way"), of_legs([leg.score for leg in day.legs])))
    if trip.prices.any():
        columns.append((tr("Price"), of_visits([visit.price for visit in visits])))
    header, cells = zip(*columns)
    return page.table(header, list(zip(*cells)), colors=[INK, *[color] * len(visits), INK])


def _way(leg: Leg, measured: bool) -> str:
    return f"{span_text(leg.hours)} · {leg.km:,.1f} km" if measured else span_text(leg.hours)


def _left_out(mapped: MappedItinerary) -> Iterator[str]:
    best_first = sorted(mapped.left_out, key=lambda site: -mapped.trip.scores[site])
    rows = []
    for reason in Reason:
        if names := [mapped.labels[s] for s in best_first if mapped.left_out[s] is reason]:
            rows.append((reason.text, len(names), examples(names, 15)))
    if rows:
        yield tag("h2", tr("Left out"))
        yield page.table([tr("Reason"), tr("Sites"), tr("The best of them")], rows)


def _map(mapped: MappedItinerary, numbers: list[int], overview: bool) -> maps.Map:
    drawing = maps.blank_map(6.5 if overview else 4.5)
    axes, points, trip = drawing.axes, mapped.places.points, mapped.trip
    maps.draw_roads(axes, mapped.roads)
    if overview:
        # Not part of the frame: a far site that is left out would shrink the tours to a dot.
        others = points[list(mapped.left_out)].T
        axes.add_artist(Line2D(*others, ls="", marker="o", color=GRAY, ms=2.5, mew=0))
    for number in numbers:
        color, path = mapped.colors[number], mapped.paths[number - 1]
        if path is not None:
            width = 1.4 * (mapped.widths[number] if overview else 1)
            axes.plot(*path.T, color=color, lw=width)
        for stop, visit in enumerate(mapped.itinerary.days[number - 1].visits, 1):
            if np.isfinite(spot := points[visit.site]).all():
                axes.plot(*spot, "o", color=color, ms=12, mec="w", mew=0.8, zorder=4)
                style = {"ha": "center", "va": "center_baseline", "weight": "bold"}
                axes.text(*spot, str(stop), color=ink_on(color), size=6.5, zorder=4, **style)
                if not overview or len(numbers) == 1:
                    drawing.labels.append(Label(mapped.labels[visit.site], *spot))
    for place, shape in {trip.end: "D", trip.start: "s"}.items():
        axes.plot(*points[place], shape, color=INK, ms=7, mec="w", zorder=5)
    return maps.finished(drawing, mapped.plane.accurate)
