"""Travel costs between two layers."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ..core.errors import InputError
from ..core.limits import MAX_TABLE_ROWS
from ..core.messages import figure, tr
from ..layers.ground import choose_ground
from ..layers.places import locate
from ..layers.sheet import Column, Sheet, Type
from . import parameters as p
from .base import Algorithm
from .idle import Idle
from .job import Job
from .outputs import Outputs
from .travel import idle_travel, read_transport, travel_parameters


class CostMatrix(Algorithm):
    group_id = "prepare"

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
        p.advanced(*(each for each in travel if each.name() not in ("NETWORK", "NETWORK_COST")))
        return [
            p.source("INPUT", tr("Origins"), optional=False),
            p.field("ID_FIELD", tr("Id of each origin (default: the feature id)")),
            p.source("DESTINATIONS", tr("Destinations (default: the origins)")),
            p.of_layer(
                "DESTINATIONS", p.field("DESTINATION_ID_FIELD", tr("Id of each destination"))
            ),
            *travel,
            p.number_format(),
            p.sink("OUTPUT", tr("Travel costs"), optional=False),
        ]

    def idle(self, job: Job) -> Iterator[Idle]:
        return idle_travel(job)

    def perform(self, job: Job, outputs: Outputs) -> None:
        located = not job.given("MATRIX")
        origins = job.table("INPUT", "ID_FIELD", located)
        if job.given("DESTINATIONS"):
            ends = job.table("DESTINATIONS", "DESTINATION_ID_FIELD", located)
        else:
            ends = origins.with_ids(job.text("DESTINATION_ID_FIELD"))
        if len(origins) * len(ends) > MAX_TABLE_ROWS:
            problem = tr(
                "The table would have {rows} rows. With {ends} destinations, at most {fit} origins "
                "fit. The Locate algorithms take roads directly, and need no table."
            )
            sizes = {
                "rows": len(origins) * len(ends),
                "ends": len(ends),
                "fit": MAX_TABLE_ROWS // len(ends),
            }
            raise InputError(problem.format(**{key: figure(size) for key, size in sizes.items()}))
        ground = choose_ground(list(dict.fromkeys([origins, ends])), job.context.transformContext())
        transport = read_transport(
            job, locate(origins, ground), locate(ends, ground), ground, job.stage(0.05, 0.6)
        )
        costs = transport.travel.costs(np.arange(len(origins))).ravel()
        if unreachable := np.isinf(costs).sum():
            job.warn(
                tr("{count} pair(s) have no route, and a NULL cost.").format(
                    count=figure(unreachable)
                )
            )
        starts = [origin for origin in origins.ids for _ in ends.ids]
        columns = [
            Column.of_ids("from_id", tr("From"), origins.ids, starts),
            Column.of_ids("to_id", tr("To"), ends.ids, ends.ids * len(origins)),
            Column("cost", f"{tr('Travel')} ({transport.unit})".replace(" ()", ""), float, costs),
        ]
        sheet = Sheet(tr("Travel costs"), Type.NoGeometry, QgsCoordinateReferenceSystem(), columns)
        outputs.layer("OUTPUT", sheet, job.stage(0.6, 1))
