"""The parameters that say what an impact is told by."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...core.errors import InputError
from ...core.messages import tr
from ...layers.findings.zones import Breakdown, own_zones, zones_of
from ...layers.read.source import Source
from ...layers.read.table import Blank, Reading
from ...layers.study.study import Study
from ..framework import names as n
from ..framework import parameters as p
from ..framework.idle import Idle, without
from ..framework.run import Run
from ..framework.values import ParameterValues
from ..shared.studies import PlanRequest

_MOST_BANDS = 50


@dataclass(frozen=True)
class BreakdownRequest(PlanRequest):
    baseline_id: int | None = None
    bands: tuple[float, ...] = ()
    zones: Source | None = None
    zone_field: str = ""
    group_fields: str = ""


def breakdown_parameters(bands: str | None) -> list[p.Parameter]:
    return [
        p.numbers(n.BANDS, tr("Bands of travel, such as 10,20,30"), bands),
        p.explained(
            p.source(n.ZONES, tr("Zones, such as districts"), p.POLYGONS),
            tr("By default, the districts that the places themselves name."),
        ),
        p.field(n.ZONE_FIELD, tr("Name of each zone"), n.ZONES),
        p.explained(
            p.text(n.GROUP_FIELDS, tr("Groups, such as children;poor")),
            tr("Fields of the study's places that count a part of the people."),
        ),
        p.integer(n.BASELINE_ID, tr("Plan to compare with (default: the existing centers)"), None),
        p.number_format(optional=True),
    ]


def idle_breakdown(values: ParameterValues) -> Iterator[Idle]:
    return without(values, n.ZONES, n.ZONE_FIELD)


def read_breakdown(request: BreakdownRequest, study: Study, run: Run) -> Breakdown:
    bands = tuple(sorted(set(request.bands)))
    if len(bands) > _MOST_BANDS or min(bands, default=0) < 0:
        problem = tr("BANDS takes up to {most} numbers, and none negative.")
        raise InputError(problem.format(most=_MOST_BANDS))
    zones = own_zones(study)
    if request.zones is not None:
        table = run.reader.table(request.zones)
        zones = zones_of(study, table, request.zone_field, run.stage(0.3, 0.5))
    baseline = None if request.baseline_id is None else study.plan(request.baseline_id)
    return Breakdown(baseline, bands, zones, _groups(request.group_fields, study, run))


def _groups(text: str, study: Study, run: Run) -> dict[str, np.ndarray]:
    table = replace(study.demand.table, reading=Reading(run.reader.number_format, run.log))
    names = [text] if table.find(text) else text.replace(",", ";").split(";")
    return {name: table.numbers(name, Blank.ZERO) for name in map(str.strip, names) if name}
