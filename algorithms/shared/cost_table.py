"""The parameters of a table of travel costs."""

from __future__ import annotations

from collections.abc import Iterator

from ...core.messages import tr
from ..framework import names as n
from ..framework import parameters as p
from ..framework.idle import Idle, without
from ..framework.values import ParameterValues


def cost_table_parameters() -> list[p.Parameter]:
    return [
        p.explained(
            p.source(n.MATRIX, tr("Cost table, with a row for each pair")),
            tr("A missing pair is unreachable. The layers then need ids, but no geometry."),
        ),
        p.field(n.MATRIX_FROM, tr("Cost table: id of the center"), n.MATRIX),
        p.field(n.MATRIX_TO, tr("Cost table: id of the place"), n.MATRIX),
        p.field(n.MATRIX_COST, tr("Cost table: cost"), n.MATRIX),
    ]


def idle_cost_table(values: ParameterValues) -> Iterator[Idle]:
    return without(values, n.MATRIX, n.MATRIX_FROM, n.MATRIX_TO, n.MATRIX_COST)
