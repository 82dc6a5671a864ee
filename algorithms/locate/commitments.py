"""Sites that are promised, and existing centers that may close."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core.messages import tr
from ...layers.read.table import Blank, Table
from ..framework import names as n
from ..framework import parameters as p
from ..framework.idle import Idle, overruled, without
from ..framework.values import ParameterValues


@dataclass(frozen=True)
class CommitmentsRequest:
    keep_filter: str
    max_closed: int | None
    closing_saving: float | None
    closing_saving_field: str


def commitment_parameters() -> list[p.Parameter]:
    return [
        p.explained(
            p.of_candidates(p.expression(n.KEEP_FILTER, tr("Candidates to keep in every plan"))),
            tr("They are new, not existing: they pay their opening cost."),
        ),
        p.omittable(p.integer(n.MAX_CLOSED, tr("Most existing centers that may close"), 0, 0)),
        p.explained(
            p.number(n.CLOSING_SAVING, tr("Opening cost saved by closing a center"), None),
            tr("By default, closing a center saves nothing."),
        ),
        p.field(n.CLOSING_SAVING_FIELD, tr("Saving by closing, from a field"), n.EXISTING),
    ]


def idle_commitments(values: ParameterValues, existing_may_close: bool) -> Iterator[Idle]:
    savings = n.CLOSING_SAVING, n.CLOSING_SAVING_FIELD
    if not (values.given(n.REQUIRED_FILTER) or (existing_may_close and values.given(n.EXISTING))):
        yield Idle((n.MAX_CLOSED, *savings), tr("the plans have no existing center."))
    if not values[n.MAX_CLOSED]:
        yield Idle(savings, tr("MAX_CLOSED is 0."))
    if existing_may_close:
        yield from without(values, n.EXISTING, n.CLOSING_SAVING_FIELD)
    else:
        yield Idle((n.CLOSING_SAVING_FIELD,), tr("the shops of EXISTING are only counted."))
    if not values.given(n.REQUIRED_FILTER):
        yield from overruled(values, n.CLOSING_SAVING)


def commitments(
    request: CommitmentsRequest,
    kept: np.ndarray,
    count: int,
    standing: tuple[Table, np.ndarray] | None,
) -> dict[str, Any]:
    """As fields of `Problem`. `standing` is EXISTING, and the candidate that each feature is."""
    result: dict[str, Any] = {
        "kept": np.flatnonzero(kept).tolist(),
        "max_closed": request.max_closed or 0,
    }
    if request.max_closed and (request.closing_saving or request.closing_saving_field):
        saves = result["closing_saves"] = np.full(count, request.closing_saving or 0.0)
        if request.closing_saving_field and standing is not None:
            table, centers = standing
            saves[centers] = 0
            np.add.at(saves, centers, table.numbers(request.closing_saving_field, Blank.ERROR))
    return result
