"""What centers can hold: their capacities, least loads and sizes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import QgsProcessingParameterMatrix

from ...core.errors import InputError
from ...core.messages import tr
from ...core.problem import Problem
from ...core.search.capacitated.working import serves_most
from ...core.search.feasibility import too_large
from ...layers.log import Log
from ...layers.read.cells.values import read_plain
from ...layers.read.table import Table
from ..framework import names as n
from ..framework import parameters as p
from ..framework.idle import Idle, overruled, without
from ..framework.values import ParameterValues
from .inputs import LocationInputs

#: The fields in which an existing center's capacity is looked for, where nothing else gives one.
_CAPACITY_FIELDS = "capacity", "capacidad", "capacidade", "capacite"


@dataclass(frozen=True)
class CapacityRequest:
    capacity: float | None
    capacity_field: str
    existing_capacity_field: str


@dataclass(frozen=True, eq=False)
class CapacityInputs:
    #: (candidates,), infinite for no limit; None if no center has one.
    capacity: np.ndarray | None
    #: As in `Siting`: a center added beside an existing one does not take that one's capacity.
    passed_on: dict[str, np.ndarray]


def capacity_parameters(label: str) -> list[p.Parameter]:
    return [
        p.explained(
            p.number(n.CAPACITY, label, None),
            tr("A place goes wholly to one center with room, which need not be the nearest."),
        ),
        p.of_candidates(p.field(n.CAPACITY_FIELD, tr("Capacity, from a field"))),
        p.explained(
            p.field(n.EXISTING_CAPACITY_FIELD, tr("Capacity of each existing center"), n.EXISTING),
            tr("By default its field of the same name as the candidates', or else CAPACITY."),
        ),
    ]


def size_parameters() -> list[p.Parameter]:
    headers = [tr("Capacity"), tr("Cost")]
    sizes = QgsProcessingParameterMatrix(n.SIZES, tr("Sizes of new centers"), 1, False, headers)
    return [
        p.number(n.MIN_LOAD, tr("Least load of a new center"), None),
        p.explained(
            p.omittable(sizes),
            tr(
                "Each new center takes one row. Its cost counts in the objectives “Opening cost” "
                "and “Total cost”."
            ),
        ),
    ]


def is_limited(values: ParameterValues) -> bool:
    names = n.CAPACITY, n.CAPACITY_FIELD, n.EXISTING_CAPACITY_FIELD
    return any(map(values.given, names))


def idle_capacities(values: ParameterValues, sized: bool = False) -> Iterator[Idle]:
    yield from without(values, n.EXISTING, n.EXISTING_CAPACITY_FIELD)
    if not values.given(n.EXISTING):
        if sized and not values.given(n.REQUIRED_FILTER):
            reason = tr("new centers take their capacity from SIZES, and none exists yet.")
            yield Idle((n.CAPACITY, n.CAPACITY_FIELD), reason)
        yield from overruled(values, n.CAPACITY)


def read_capacities(
    request: CapacityRequest, inputs: LocationInputs, log: Log, sized: bool = False
) -> CapacityInputs:
    """If `sized`, only the existing centers need a capacity."""
    table, centers = inputs.admitted or (None, np.empty(0, int))
    field, constant = request.capacity_field, request.capacity
    own_field = None if table is None else _existing_field(request, table, sized)
    if (
        own_field
        and (sized or constant is not None)
        and not inputs.candidates.own.table.find(field)
    ):
        field = "" if table and table.find(field) else field  # it is the existing centers' alone
    if constant is None and not field and not own_field:
        if sized and inputs.existing:
            log.warn(tr("The existing centers have no capacity, so they can take any load."))
        return CapacityInputs(None, {})
    if table and not own_field and (unused := table.find(*_CAPACITY_FIELDS)):
        note = tr("the field is not used. If it is their capacity, set EXISTING_CAPACITY_FIELD.")
        table.warn(unused, note)
    settled = centers if own_field or constant is not None else ()
    if field and table and not len(settled):
        note = tr(
            "Layer “{layer}” has no field “{field}”, so each of its centers has the capacity of "
            "the nearest candidate. Set EXISTING_CAPACITY_FIELD or CAPACITY."
        )
        log.warn(note.format(layer=table.name, field=field))
    default = np.inf if constant is None else constant
    borrowers = np.setdiff1d(inputs.existing, settled).astype(int).tolist()
    as_new = inputs.candidate_values(field, default, borrowers, of_new=not sized)
    capacity = as_new.copy()
    capacity[list(settled)] = 0 if own_field else default
    if table and own_field:
        np.add.at(capacity, centers, table.numbers(own_field))
    return CapacityInputs(capacity, {} if (capacity == as_new).all() else {"capacity": as_new})


def _existing_field(request: CapacityRequest, table: Table, sized: bool) -> str | None:
    if request.existing_capacity_field:
        return request.existing_capacity_field
    if request.capacity_field and (same := table.find(request.capacity_field)):
        return same
    wanted = request.capacity is None and (sized or request.capacity_field)
    return table.find(*_CAPACITY_FIELDS) if wanted else None


def read_sizes(rows: Sequence[Sequence[Any]]) -> np.ndarray | None:
    """(sizes, 2); None for an empty table."""
    numbers = [[read_plain(cell) for cell in row] for row in rows]
    for position, (capacity, cost) in enumerate(numbers):
        if capacity is None or cost is None or not (0 < capacity < np.inf and 0 <= cost < np.inf):
            problem = tr(
                "Row {row} of SIZES is “{cells}”. Give a capacity above 0, and a cost that is not "
                "negative."
            )
            cells = "; ".join("" if cell is None else str(cell) for cell in rows[position])
            raise InputError(problem.format(row=position + 1, cells=cells))
    return np.array(numbers, dtype=float) if numbers else None


def tell_capacities(problem: Problem, log: Log) -> None:
    """Where places may go unserved, what would otherwise stop the run only leaves them out."""
    limits = problem.capacities
    if limits is None or problem.must_serve:
        return
    largest = limits.limits(np.append(problem.fixed, problem.free), problem.is_existing)[1].max()
    if limits.load.max() > largest:
        log.warn(too_large(problem, np.flatnonzero(limits.load > largest)))
    if serves_most(problem):
        log.info(tr("Places may go unserved, so only the plans that serve the most demand count."))
