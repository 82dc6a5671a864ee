"""The parameters of a table of travel costs."""

from __future__ import annotations

from collections.abc import Iterator

from ...core.messages import tr
from ...layers.read.travel.tables.units import Unit
from ..framework import names as n
from ..framework import parameters as p
from ..framework.idle import Idle, without
from ..framework.values import ParameterValues


def cost_table_parameters() -> list[p.Parameter]:
    return [
        p.explained(
            p.source(n.MATRIX, tr("Cost table")),
            tr("With a row for each pair, or square. The layers then need ids, but no geometry."),
        ),
        p.field(n.MATRIX_FROM, tr("Cost table: id of the center"), n.MATRIX),
        p.field(n.MATRIX_TO, tr("Cost table: id of the place"), n.MATRIX),
        p.field(n.MATRIX_COST, tr("Cost table: cost"), n.MATRIX),
        p.explained(
            p.choice(
                n.MATRIX_UNIT, tr("Cost table: unit"), [each.label for each in Unit], optional=True
            ),
            tr("Once it is stated, costs become kilometers or minutes."),
        ),
        p.switch(
            n.MATRIX_SYMMETRIC, tr("Cost table: a pair listed one way serves both"), optional=True
        ),
    ]


def idle_cost_table(values: ParameterValues) -> Iterator[Idle]:
    return without(
        values,
        n.MATRIX,
        n.MATRIX_FROM,
        n.MATRIX_TO,
        n.MATRIX_COST,
        n.MATRIX_UNIT,
        n.MATRIX_SYMMETRIC,
    )
