"""The parameters that say how people travel."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from qgis.core import QgsProcessingParameterMatrix

from ...core.messages import figure, tr
from ...layers.read.cells.values import read_plain
from ...layers.read.travel.osm.profiles import CLASS_SPEEDS, PROFILES
from ...layers.read.travel.request import Metric, NetworkCost, TravelMode, TravelRequest
from ..framework import names as n
from ..framework import parameters as p
from ..framework.idle import Idle, without
from ..framework.rasters import raster_parameter
from ..framework.values import ParameterValues
from .cost_table import cost_table_parameters, idle_cost_table


def travel_parameters(metric: int = Metric.STRAIGHT, by_time: bool = False) -> list[p.Parameter]:
    options = [tr("Straight line"), tr("Manhattan (along the two axes)")]
    costs = [tr("Kilometers"), tr("Minutes")]
    ways = [tr("From the center"), tr("To the center")]
    usual = TravelRequest()
    return [
        p.choice(n.METRIC, tr("Travel, without roads or a cost table"), options, int(metric)),
        p.explained(
            p.source(n.NETWORK, tr("Roads"), p.LINES),
            tr("A layer of lines, or the path of an OpenStreetMap file (.osm.pbf or .osm)."),
        ),
        _travel_mode(),
        p.choice(n.NETWORK_COST, tr("Roads: cost"), costs, int(by_time)),
        *_field_parameters(),
        p.number(
            n.MAX_SNAP, tr("Roads: farthest that a place may be from one (m)"), usual.max_snap
        ),
        p.choice(n.TRAVEL_DIRECTION, tr("Roads: direction of travel"), ways),
        *p.advanced(
            *_mode_parameters(),
            p.explained(
                p.number(
                    n.ACCESS_SPEED, tr("Roads: speed from a place to one (km/h)"), None, 0.001
                ),
                tr("By default 5 km/h by car, by bicycle and on foot, and otherwise SPEED."),
            ),
            p.explained(
                raster_parameter(n.FRICTION, tr("Friction raster (minutes for each meter)")),
                tr("In place of roads, for people who walk off them. No-data cannot be crossed."),
            ),
        ),
        *cost_table_parameters(),
    ]


def network_parameters() -> list[p.Parameter]:
    """Those that make a network of the lines in NETWORK."""
    return [_travel_mode(), *_field_parameters(), *_mode_parameters()]


def _field_parameters() -> list[p.Parameter]:
    usual = TravelRequest()
    return [
        p.explained(
            p.field(n.DIRECTION_FIELD, tr("Roads: one-way field"), n.NETWORK),
            tr("With it, motorways and roundabouts are one-way too, unless they say otherwise."),
        ),
        p.text(n.FORWARD_VALUES, tr("Roads: values for one-way as drawn"), usual.forward_values),
        p.text(
            n.BACKWARD_VALUES, tr("Roads: values for one-way in reverse"), usual.backward_values
        ),
        p.field(n.SPEED_FIELD, tr("Roads: speed field (km/h, or with a unit)"), n.NETWORK),
        p.number(n.SPEED, tr("Speed where no other is known (km/h)"), usual.speed, 0.001),
        p.number(n.JOIN_TOLERANCE, tr("Roads: close gaps up to (m)"), 0, high=5000),
    ]


def _travel_mode() -> p.Parameter:
    modes = [tr("Not stated"), tr("Car"), tr("Bicycle"), tr("On foot"), tr("Every line as given")]
    return p.explained(
        p.choice(n.TRAVEL_MODE, tr("Roads: way of traveling"), modes, optional=True),
        tr("Chooses the ways, directions and speeds from OpenStreetMap's classes and tags."),
    )


def _mode_parameters() -> list[p.Parameter]:
    speeds = QgsProcessingParameterMatrix(
        n.CLASS_SPEEDS,
        tr("Roads: speed of each class (0 closes it)"),
        numberRows=1,
        headers=[tr("Class"), tr("Speed (km/h)")],
        optional=True,
    )
    usual = "; ".join(f"{k} {' / '.join(map(figure, v))}" for k, v in CLASS_SPEEDS.items())
    about_speeds = tr("A class that is left out keeps its km/h by car / bicycle / foot: {speeds}.")
    return [
        p.field(n.CLASS_FIELD, tr("Roads: class field (default: highway or fclass)"), n.NETWORK),
        p.explained(speeds, about_speeds.format(speeds=usual)),
        p.explained(
            p.switch(n.SPLIT_CROSSINGS, tr("Roads: join lines where they cross"), optional=True),
            tr("Except where the fields bridge, tunnel or layer put them on different levels."),
        ),
        p.source(n.BARRIERS, tr("Roads: barriers that close them")),
    ]


def idle_network(values: ParameterValues) -> Iterator[Idle]:
    yield from without(values, n.DIRECTION_FIELD, n.FORWARD_VALUES, n.BACKWARD_VALUES)
    if values[n.TRAVEL_MODE] == TravelMode.FOOT:
        yield Idle((n.DIRECTION_FIELD,), tr("one-way streets do not bind people on foot."))


def idle_travel(values: ParameterValues, for_tours: bool = False) -> Iterator[Idle]:
    """A tour always has a speed, and NETWORK_COST then only says which way it takes."""
    of_roads = (
        *(n.DIRECTION_FIELD, n.SPEED_FIELD, n.JOIN_TOLERANCE),
        *(n.FORWARD_VALUES, n.BACKWARD_VALUES, n.TRAVEL_DIRECTION),
        *(n.TRAVEL_MODE, n.CLASS_FIELD, n.CLASS_SPEEDS, n.ACCESS_SPEED),
        *(n.SPLIT_CROSSINGS, n.BARRIERS),
    )
    if values.given(n.FRICTION):
        yield Idle((n.METRIC, n.SPEED, *of_roads), tr("travel is over FRICTION."))
        if for_tours:
            yield Idle((n.NETWORK_COST,), tr("travel is over FRICTION."))
    else:
        yield from without(values, n.NETWORK, *of_roads, n.MAX_SNAP, *[n.NETWORK_COST] * for_tours)
    yield from idle_network(values)
    yield from idle_cost_table(values)
    if values.given(n.MATRIX):
        yield Idle(
            (n.METRIC, n.NETWORK_COST, *[n.SPEED] * (not for_tours)),
            tr("travel is taken from MATRIX."),
        )
    if values.given(n.NETWORK):
        yield Idle((n.METRIC,), tr("travel is along NETWORK."))
    if values[n.NETWORK_COST] == NetworkCost.KILOMETERS and not for_tours:
        reason = tr("travel is in kilometers. For minutes, set NETWORK_COST.")
        yield Idle((n.SPEED, n.SPEED_FIELD, n.ACCESS_SPEED), reason)
        if not _opens_or_closes(values[n.CLASS_SPEEDS], values[n.TRAVEL_MODE]):
            yield Idle((n.CLASS_SPEEDS,), reason)


def _opens_or_closes(class_speeds: Sequence[tuple[object, ...]], mode: int) -> bool:
    """Whether CLASS_SPEEDS may change more than speeds."""
    return any(
        read_plain(speed) == 0 or (mode in PROFILES and not PROFILES[mode].class_speed(str(kind)))
        for kind, speed in class_speeds
    )
