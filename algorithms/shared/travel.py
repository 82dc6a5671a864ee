"""The parameters that say how people travel."""

from __future__ import annotations

from collections.abc import Iterator

from ...core.messages import tr
from ...layers.read.travel.request import Metric, NetworkCost, TravelRequest
from ..framework import names as n
from ..framework import parameters as p
from ..framework.idle import Idle, without
from ..framework.values import ParameterValues
from .cost_table import cost_table_parameters, idle_cost_table


def travel_parameters(metric: int = Metric.STRAIGHT, by_time: bool = False) -> list[p.Parameter]:
    options = [tr("Straight line"), tr("Manhattan (along the two axes)")]
    return [
        p.choice(n.METRIC, tr("Travel, without roads or a cost table"), options, int(metric)),
        *_road_parameters(by_time),
        *cost_table_parameters(),
    ]


def _road_parameters(by_time: bool) -> list[p.Parameter]:
    usual = TravelRequest()
    ways = [tr("From the center"), tr("To the center")]
    return [
        p.source(n.NETWORK, tr("Roads"), p.LINES),
        p.choice(
            n.NETWORK_COST, tr("Roads: cost"), [tr("Kilometers"), tr("Minutes")], int(by_time)
        ),
        p.explained(
            p.field(n.DIRECTION_FIELD, tr("Roads: one-way field"), n.NETWORK),
            tr("With it, a roundabout in a field named junction is one-way too."),
        ),
        p.text(n.FORWARD_VALUES, tr("Roads: values for one-way as drawn"), usual.forward_values),
        p.text(
            n.BACKWARD_VALUES, tr("Roads: values for one-way in reverse"), usual.backward_values
        ),
        p.field(n.SPEED_FIELD, tr("Roads: speed field (km/h, or with a unit)"), n.NETWORK),
        p.number(n.SPEED, tr("Speed where no other is known (km/h)"), usual.speed, 0.001),
        p.number(n.JOIN_TOLERANCE, tr("Roads: close gaps up to (m)"), 0, high=5000),
        p.number(
            n.MAX_SNAP, tr("Roads: farthest that a place may be from one (m)"), usual.max_snap
        ),
        p.choice(n.TRAVEL_DIRECTION, tr("Roads: direction of travel"), ways),
    ]


def idle_travel(values: ParameterValues, for_tours: bool = False) -> Iterator[Idle]:
    """A tour always has a speed, and NETWORK_COST then only says which way it takes."""
    road_settings = n.DIRECTION_FIELD, n.SPEED_FIELD, n.JOIN_TOLERANCE, n.MAX_SNAP
    one_way = n.FORWARD_VALUES, n.BACKWARD_VALUES, n.TRAVEL_DIRECTION
    yield from without(values, n.NETWORK, *road_settings, *one_way, *[n.NETWORK_COST] * for_tours)
    yield from without(values, n.DIRECTION_FIELD, *one_way)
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
        yield Idle((n.SPEED, n.SPEED_FIELD), reason)
