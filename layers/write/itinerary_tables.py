"""An itinerary on the ground, and the layers that show it."""

from __future__ import annotations

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from qgis.core import (
    QgsFontMarkerSymbolLayer,
    QgsProperty,
    QgsSymbol,
    QgsSymbolLayer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QPointF
from qgis.PyQt.QtGui import QColor, QFont, qGray

from ...core.itinerary.reach import Reason, left_out
from ...core.itinerary.schedule import Itinerary
from ...core.itinerary.trip import Trip
from ...core.messages import tr
from ...core.travel.base import Travel
from ..geo.geometry import point
from ..geo.plane import Plane
from ..read.places import Places
from ..show import styles
from ..show.palette import COLORS, GRAY, INK
from ..show.times import clock_text
from .output_table import Column, OutputTable, Type, kind_of


@dataclass(frozen=True, eq=False)
class MappedItinerary:
    trip: Trip
    itinerary: Itinerary
    #: INPUT's features, and after them a start or an end that is not among them.
    places: Places
    #: What the timetable calls each place.
    labels: Sequence[str]
    plane: Plane
    #: Each day's way (n, 2) in the measuring plane; None for a free day, or one that has no map.
    paths: Sequence[np.ndarray | None]
    #: False where the lengths of the legs are unknown.
    measured: bool
    start_date: datetime.date | None = None
    roads: Travel | None = None

    @cached_property
    def left_out(self) -> dict[int, Reason]:
        return left_out(self.trip, self.itinerary)

    @property
    def colors(self) -> dict[int, str]:
        """By the number of each day that has visits."""
        days = enumerate(self.itinerary.days)
        return {index + 1: COLORS[index % len(COLORS)] for index, day in days if day.visits}

    @property
    def widths(self) -> dict[int, float]:
        """Earlier days are drawn wider, so that a road that several days share shows them all."""
        days = list(self.colors)[::-1]
        return {day: 1 + min(0.8, 2.4 / len(days)) * order for order, day in enumerate(days)}


def stops(mapped: MappedItinerary) -> OutputTable:
    places, days = mapped.places, mapped.itinerary.days
    visits = [visit for day in days for visit in day.visits]
    rows = [visit.site for visit in visits]
    columns = [
        Column("day", tr("Day"), int, [n for n, day in enumerate(days, 1) for _ in day.visits]),
        Column("seq", tr("Stop"), int, [n + 1 for day in days for n in range(len(day.visits))]),
        _ids(places, rows),
        Column("arrive", tr("Arrive"), str, [clock_text(each.arrive) for each in visits]),
        Column("depart", tr("Depart"), str, [clock_text(each.depart) for each in visits]),
        Column("score", tr("Score"), float, [each.score for each in visits]),
        Column("arrive_h", tr("Arrive (hours)"), float, [each.arrive for each in visits]),
        Column("depart_h", tr("Depart (hours)"), float, [each.depart for each in visits]),
        Column("wait_h", tr("Spare hours before"), float, [each.wait for each in visits]),
    ]
    kind = Type.Point if places.located.any() else Type.NoGeometry
    spots = [point(places.xy[row]) for row in rows]
    output = OutputTable(tr("Stops"), kind, mapped.plane.crs, columns, spots)
    output.style = _numbered(mapped.colors)
    return output.carrying(places.table, rows)


def routes(mapped: MappedItinerary) -> OutputTable:
    colors = mapped.colors
    days = [mapped.itinerary.days[number - 1] for number in colors]
    columns = [
        Column("day", tr("Day"), int, list(colors)),
        Column("hours", tr("Hours"), float, [day.hours for day in days]),
        Column("km", tr("Length (km)"), float, [d.km if mapped.measured else None for d in days]),
        Column("score", tr("Satisfaction"), float, [day.score for day in days]),
        Column("n_stops", tr("Stops"), int, [len(day.visits) for day in days]),
        Column("price", tr("Price"), float, [day.price for day in days]),
    ]
    paths = [mapped.paths[number - 1] for number in colors]
    lines = [None if path is None else next(mapped.plane.lines_out([path])) for path in paths]
    kind = kind_of(lines)
    if kind == Type.NoGeometry and mapped.places.located.any():
        kind = Type.LineString
    return OutputTable(tr("Routes"), kind, mapped.plane.crs, columns, lines, style=_by_day(mapped))


def unvisited(mapped: MappedItinerary) -> OutputTable:
    table, rows, reasons = mapped.places.table, list(mapped.left_out), mapped.left_out.values()
    columns = [
        _ids(mapped.places, rows),
        Column("reason", tr("Reason"), str, [each.code for each in reasons]),
        Column("detail", tr("Detail"), str, [each.text for each in reasons]),
    ]
    kind = Type.Point if mapped.places.located.any() else Type.NoGeometry
    spots = [point(mapped.places.xy[row]) for row in rows]
    output = OutputTable(tr("Unvisited"), kind, mapped.plane.crs, columns, spots, style=_by_reason)
    return output.carrying(table, rows)


ITINERARY_TABLES = {"STOPS": stops, "ROUTES": routes, "UNVISITED": unvisited}


def _ids(places: Places, rows: list[int]) -> Column:
    ids = places.table.ids
    return Column.of_ids("site_id", tr("Site"), ids, [ids[row] for row in rows])


def ink_on(color: str) -> str:
    """The color of text that reads well on another."""
    return INK if qGray(QColor(color).rgb()) > 135 else "white"


def _numbered(colors: dict[int, str]) -> styles.Style:
    """The number is part of the marker: in a crowd, a label may land on another stop."""

    def symbol(color: str) -> QgsSymbol:
        result = styles.marker(color, 5, width=0.4)
        number = QgsFontMarkerSymbolLayer(QFont().family(), "1", 3, QColor(ink_on(color)))
        character = QgsSymbolLayer.Property.PropertyCharacter
        number.setDataDefinedProperty(character, QgsProperty.fromField("seq"))
        number.setOffset(QPointF(0, -0.35))
        result.appendSymbolLayer(number)
        return result

    def style(layer: QgsVectorLayer) -> None:
        styles.categorize(layer, "day", colors, symbol)
        styles.label(layer, "arrive", 3)

    return style


def _by_day(mapped: MappedItinerary) -> styles.Style:
    colors = mapped.colors
    widths = {colors[day]: width for day, width in mapped.widths.items()}
    return lambda layer: styles.categorize(
        layer, "day", colors, lambda color: styles.stroke(color, 0.5 * widths[color])
    )


def _by_reason(layer: QgsVectorLayer) -> None:
    shades = {
        Reason.NO_ROOM.code: GRAY,
        Reason.CLOSED.code: INK,
        Reason.TOO_LONG.code: "#DDDDDD",
        Reason.UNREACHABLE.code: "white",
    }
    styles.categorize(layer, "reason", shades, lambda color: styles.marker(color, 1.8, "#666666"))
