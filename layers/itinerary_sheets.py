"""An itinerary on the ground, and the layers that show it."""

from __future__ import annotations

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

from ..core.itinerary.reach import Reason, left_out
from ..core.itinerary.schedule import Itinerary
from ..core.itinerary.trip import Trip
from ..core.messages import tr
from . import styles
from .clock import clock_text
from .geometry import point
from .ground import Ground
from .palette import COLORS, GRAY, INK
from .places import Places
from .sheet import Column, Sheet, Type, kind_of


@dataclass(frozen=True, eq=False)
class Journey:
    trip: Trip
    itinerary: Itinerary
    #: INPUT's features, and after them a start or an end that is not among them.
    places: Places
    #: What the timetable calls each place.
    labels: Sequence[str]
    ground: Ground
    #: Each day's way (n, 2) in the ground's plane; None for a free day, or one that has no map.
    paths: Sequence[np.ndarray | None]
    #: False where the lengths of the legs are unknown.
    measured: bool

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


def stops(journey: Journey) -> Sheet:
    places, days = journey.places, journey.itinerary.days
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
    sheet = Sheet(tr("Stops"), kind, journey.ground.crs, columns, spots)
    sheet.style = _numbered(journey.colors)
    return sheet.carrying(places.table, rows)


def routes(journey: Journey) -> Sheet:
    colors = journey.colors
    days = [journey.itinerary.days[number - 1] for number in colors]
    columns = [
        Column("day", tr("Day"), int, list(colors)),
        Column("hours", tr("Hours"), float, [day.hours for day in days]),
        Column("km", tr("Length (km)"), float, [d.km if journey.measured else None for d in days]),
        Column("score", tr("Satisfaction"), float, [day.score for day in days]),
        Column("n_stops", tr("Stops"), int, [len(day.visits) for day in days]),
        Column("price", tr("Price"), float, [day.price for day in days]),
    ]
    paths = [journey.paths[number - 1] for number in colors]
    lines = [None if path is None else next(journey.ground.lines_out([path])) for path in paths]
    kind = kind_of(lines)
    if kind == Type.NoGeometry and journey.places.located.any():
        kind = Type.LineString
    return Sheet(tr("Routes"), kind, journey.ground.crs, columns, lines, style=_by_day(journey))


def unvisited(journey: Journey) -> Sheet:
    table, rows, reasons = journey.places.table, list(journey.left_out), journey.left_out.values()
    columns = [
        _ids(journey.places, rows),
        Column("reason", tr("Reason"), str, [each.code for each in reasons]),
        Column("detail", tr("Detail"), str, [each.text for each in reasons]),
    ]
    kind = Type.Point if journey.places.located.any() else Type.NoGeometry
    spots = [point(journey.places.xy[row]) for row in rows]
    sheet = Sheet(tr("Unvisited"), kind, journey.ground.crs, columns, spots, style=_by_reason)
    return sheet.carrying(table, rows)


ITINERARY_SHEETS = {"STOPS": stops, "ROUTES": routes, "UNVISITED": unvisited}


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


def _by_day(journey: Journey) -> styles.Style:
    colors = journey.colors
    widths = {colors[day]: width for day, width in journey.widths.items()}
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
