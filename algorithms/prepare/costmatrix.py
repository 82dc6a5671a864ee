"""Travel costs between two layers."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ...core.errors import InputError
from ...core.limits import MAX_TABLE_ROWS
from ...core.messages import figure, tr
from ...layers.read.places import locate
from ...layers.read.source import Source
from ...layers.read.table import Table
from ...layers.read.travel.costs import read_travel
from ...layers.read.travel.request import TravelRequest
from ...layers.read.travel.tables.units import UNIT_COLUMN
from ...layers.write.output_table import Column, OutputTable, Type
from ..framework import names as n
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.idle import Idle
from ..framework.run import Run
from ..framework.values import ParameterValues, section
from ..shared.travel import idle_travel, travel_parameters


@dataclass(frozen=True)
class CostMatrixRequest:
    input: Source
    id_field: str
    destinations: Source | None
    destination_id_field: str
    travel: TravelRequest = field(metadata=section(TravelRequest))


class CostMatrix(Algorithm):
    group_id = "prepare"
    request_type = CostMatrixRequest

    def displayName(self) -> str:
        return tr("Travel cost table")

    def paragraphs(self) -> list[str]:
        return [
            tr(
                "Lists the cost of travel from every origin to every destination: kilometers in a "
                "straight line, or kilometers or minutes along your own layer of roads. No server "
                "is needed."
            ),
            tr(
                "Each place joins the nearest point of a road, and the way there counts. A pair "
                "with no route has a NULL cost. The table can be edited, and given to any Locate "
                "algorithm as its cost table."
            ),
        ]

    def definitions(self) -> list[p.Parameter]:
        travel = travel_parameters()
        usual = n.NETWORK, n.TRAVEL_MODE, n.NETWORK_COST
        p.advanced(*(each for each in travel if each.name() not in usual))
        return [
            p.source(n.INPUT, tr("Origins"), optional=False),
            p.field(n.ID_FIELD, tr("Id of each origin (default: the feature id)")),
            p.source(n.DESTINATIONS, tr("Destinations (default: the origins)")),
            p.of_layer(
                n.DESTINATIONS, p.field(n.DESTINATION_ID_FIELD, tr("Id of each destination"))
            ),
            *travel,
            p.number_format(),
            p.sink(n.OUTPUT, tr("Travel costs"), optional=False),
        ]

    def idle(self, values: ParameterValues) -> Iterator[Idle]:
        return idle_travel(values)

    def perform(self, request: CostMatrixRequest, run: Run) -> None:
        reader, located = run.reader, request.travel.matrix is None
        origins = reader.table(request.input, request.id_field, located=located)
        if request.destinations:
            ends = reader.table(
                request.destinations, request.destination_id_field, located=located, may_be_far=True
            )
        else:
            ends = origins.with_ids(request.destination_id_field)
        _check_size(len(origins), len(ends))
        plane = reader.plane_for(origins, ends)
        sides = locate(origins, plane), locate(ends, plane)
        travel = read_travel(request.travel, *sides, plane, reader, run.stage(0.05, 0.15))
        costs = travel.tabulated(run.stage(0.15, 0.6)).travel.costs(np.arange(len(origins)))
        if unreachable := np.isinf(costs).sum():
            note = tr("{count} pair(s) have no route, and a NULL cost.")
            run.log.warn(note.format(count=figure(unreachable)))
        output = _cost_table(origins, ends, costs, travel.unit)
        run.outputs.layer(n.OUTPUT, output, run.stage(0.6, 1))


def _check_size(origins: int, ends: int) -> None:
    if origins * ends > MAX_TABLE_ROWS:
        problem = tr(
            "The table would have {rows} rows. With {ends} destinations, at most {fit} origins "
            "fit. The Locate algorithms take roads directly, and need no table."
        )
        fit = figure(MAX_TABLE_ROWS // ends)
        raise InputError(problem.format(rows=figure(origins * ends), ends=figure(ends), fit=fit))


def _cost_table(origins: Table, ends: Table, costs: np.ndarray, unit: str) -> OutputTable:
    starts = [origin for origin in origins.ids for _ in ends.ids]
    columns = [
        Column.of_ids("from_id", tr("From"), origins.ids, starts),
        Column.of_ids("to_id", tr("To"), ends.ids, ends.ids * len(origins)),
        Column("cost", f"{tr('Travel')} ({unit})".replace(" ()", ""), float, costs.ravel()),
        Column(UNIT_COLUMN, tr("Unit"), str, [unit or None] * costs.size),
    ]
    return OutputTable(tr("Travel costs"), Type.NoGeometry, QgsCoordinateReferenceSystem(), columns)
