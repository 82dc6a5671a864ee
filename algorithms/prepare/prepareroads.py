"""The road network as the search sees it, with its gaps."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np
from qgis.core import QgsProcessingOutputNumber

from ...core.messages import figure, tr
from ...core.travel.streets.gaps import SUSPECT, Gaps, find_gaps
from ...core.travel.streets.network import AFLOAT, BACKWARD, BOTH, FORWARD, NO_LANDING
from ...layers.geo.geometry import point
from ...layers.geo.plane import Plane
from ...layers.read.source import Source
from ...layers.read.travel.network import PreparedNetwork, prepare_network, read_road_layer
from ...layers.read.travel.request import NetworkCost, TravelRequest
from ...layers.show import road_styles
from ...layers.write.output_table import Column, OutputTable, Type
from ..framework import names as n
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.idle import Idle
from ..framework.run import Run
from ..framework.values import ParameterValues, section
from ..shared.travel import idle_network, network_parameters

_ONE_WAY = {BOTH: "no", FORWARD: "yes", BACKWARD: "-1"}


@dataclass(frozen=True)
class PrepareRoadsRequest:
    network: Source
    travel: TravelRequest = field(metadata=section(TravelRequest))


class PrepareRoads(Algorithm):
    group_id = "prepare"
    request_type = PrepareRoadsRequest

    def displayName(self) -> str:
        return tr("Prepare roads")

    def paragraphs(self) -> list[str]:
        return [
            tr(
                "Shows a layer of roads, or a raw OpenStreetMap file, as the search sees it: the "
                "ways that are open, with their speeds and directions, and the connected piece "
                "that each is in."
            ),
            tr(
                "<b>Gaps</b> are the ends that nearly meet another road, with the detour that each "
                "forces. Mend the roads there, and give them to any algorithm as its roads: their "
                "speeds and directions are then used as they stand."
            ),
        ]

    def definitions(self) -> list[p.Parameter]:
        self.addOutput(QgsProcessingOutputNumber(n.GAP_COUNT, tr("Number of gaps")))
        shared = {each.name(): each for each in network_parameters()}
        usual = n.TRAVEL_MODE, n.JOIN_TOLERANCE, n.SPLIT_CROSSINGS, n.BARRIERS
        return [
            p.source(n.NETWORK, tr("Roads"), p.LINES, optional=False),
            *(shared.pop(name) for name in usual),
            *p.advanced(*shared.values()),
            p.sink(n.ROADS, tr("Prepared roads"), p.LINES),
            p.sink(n.GAPS, tr("Gaps"), p.POINTS),
        ]

    def idle(self, values: ParameterValues) -> Iterator[Idle]:
        return idle_network(values)

    def perform(self, request: PrepareRoadsRequest, run: Run) -> None:
        travel = replace(request.travel, network_cost=NetworkCost.MINUTES)
        layer = read_road_layer(travel, request.network, run.reader)
        plane = run.reader.plane_for(layer.table)
        prepared = prepare_network(travel, layer, plane, run.reader, run.stage(0.05, 0.3))
        if len(prepared.turns):
            run.log.info(tr("ROADS cannot hold turn restrictions. They need the file itself."))
        if run.outputs.wanted(n.ROADS):
            run.outputs.layer(n.ROADS, _roads(prepared, plane), run.stage(0.3, 0.7))
        gaps = find_gaps(prepared.whole, SUSPECT, True, run.stage(0.7, 0.9))
        run.log.info(tr("{count} gap(s) are worth a look.").format(count=figure(len(gaps.meters))))
        run.outputs.results[n.GAP_COUNT] = len(gaps.meters)
        if run.outputs.wanted(n.GAPS):
            run.outputs.layer(n.GAPS, _gaps(gaps, plane), run.stage(0.9, 1))


def _roads(prepared: PreparedNetwork, plane: Plane) -> OutputTable:
    network = prepared.network
    first = network.ends[::2]
    piece = network.pieces()[network.node]
    length = np.bincount(piece[network.segments], network.lengths)
    rank = np.argsort(np.argsort(-length, kind="stable")) + 1
    classes = [prepared.classes[row] or None for row in network.feature]
    columns = [
        Column("class", tr("Class"), str, classes),
        Column("speed", tr("Speed (km/h)"), float, network.speed),
        Column("oneway", tr("One-way"), str, [_ONE_WAY[each] for each in network.direction]),
        Column("piece", tr("Connected piece"), int, rank[piece[first]]),
        Column("layer", tr("Level"), int, np.where(network.level == AFLOAT, 0, network.level)),
        Column("stops", tr("Places may join it"), int, network.landing[first] != NO_LANDING),
    ]
    lines = plane.lines_out(np.split(network.points, first[1:]))
    wraps = plane.wraps(plane.points_out(network.points[network.ends]))
    kind = Type.MultiLineString if wraps else Type.LineString
    return OutputTable(
        tr("Prepared roads"), kind, plane.crs, columns, lines, style=road_styles.pieces
    )


def _gaps(gaps: Gaps, plane: Plane) -> OutputTable:
    order = np.argsort(-gaps.detour, kind="stable")
    columns = [
        Column("gap_m", tr("Gap (m)"), float, gaps.meters[order].round(3)),
        Column("detour_km", tr("Detour (km)"), float, gaps.detour[order].round() / 1000),
    ]
    spots = map(point, plane.points_out(gaps.points[order]))
    return OutputTable(tr("Gaps"), Type.Point, plane.crs, columns, spots, style=road_styles.gaps)
