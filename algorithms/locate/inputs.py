"""What every location model starts from: demand, candidates, existing centers and travel."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum
from typing import Any

import numpy as np

from ...core.errors import InputError
from ...core.geometry.shapes import Shape
from ...core.limits import MAX_FEATURES, check_size
from ...core.messages import tr
from ...core.stop import Progress, part
from ...core.travel.base import CostMatrix
from ...layers.geo.plane import Plane
from ...layers.read.candidates import Candidates
from ...layers.read.filters import matches
from ...layers.read.places import Places, area_of, locate, point_by_point
from ...layers.read.reader import LayerReader
from ...layers.read.table import Blank, Table
from ...layers.read.travel.costs import TravelCosts, read_travel
from ...layers.read.travel.request import TravelRequest
from ...layers.read.travel.tables.units import UnitNeed
from ..framework import names as n
from .commitments import commitments
from .request import LocateRequest


class CenterRule(Enum):
    """What a model makes of the centers of other layers."""

    STAY = "they stay where they are"
    #: As in the papers, each becomes the cell that it is in.
    CELLS = "they are cells"
    #: As CELLS, but EXISTING is only counted, and is no part of a plan.
    COUNTED = "they are cells, and the existing ones are counted"


@dataclass(frozen=True, eq=False)
class LocationInputs:
    plane: Plane
    demand: Places
    candidates: Candidates
    #: The candidates' own features, then the centers that other layers add.
    sites: Places
    allowed: np.ndarray  # (candidates,)
    existing: list[int]
    #: The EXISTING layer, for a model that does not make its features part of plans.
    standing: Table | None
    #: For one that does: that layer, and the candidate that each of its features is.
    admitted: tuple[Table, np.ndarray] | None
    #: The COMPETITORS layer, and the candidate at which each of its features stands.
    competitors: tuple[Table, np.ndarray] | None
    #: The centers of each plan to compare with, by name.
    references: dict[str, list[int]]
    boundary: Shape | None
    costs: TravelCosts
    center_range: tuple[int, int]
    #: What is kept and what may close, as fields of `Problem`.
    commitments: dict[str, Any]
    #: By each field that has been read, the candidates that have no usable value in it.
    lacking: dict[str, np.ndarray]

    def limits(self) -> dict[str, Any]:
        """The fields of `Problem` that all models share."""
        return {
            "min_centers": self.center_range[0],
            "max_centers": self.center_range[1],
            "existing": self.existing,
            "allowed": self.allowed,
            "place_ids": self.demand.table.ids,
            **self.commitments,
        }

    def demand_values(self, field: str, default: float, blank: Blank = Blank.ERROR) -> np.ndarray:
        """(places,): from a field if one is named, or else `default`."""
        table = self.demand.table
        return table.numbers(field, blank) if field else np.full(len(table), default)

    def candidate_values(
        self, field: str, default: float, of_existing: Sequence[int] = (), of_new: bool = True
    ) -> np.ndarray:
        """(candidates,): from a field if one is named, or else `default`.

        Only candidates that can be in a plan need a value; of the existing ones, only those listed.
        """
        if not field:
            return np.full(len(self.allowed), default)
        used = self.allowed.copy()
        used[[center for centers in self.references.values() for center in centers]] = True
        used[self.commitments["kept"]] = True
        used &= of_new
        used[self.existing] = False
        used[list(of_existing)] = True
        own, stand_ins = self.candidates.own, self.candidates.stand_ins()
        needed = np.isin(range(len(own)), stand_ins[used])
        values = own.table.numbers(field, needed=needed)
        if not needed.all():  # an edited plan may have the others
            values = np.where(needed, values, own.table.readable_numbers(field))
        self.lacking[field] = np.flatnonzero(np.isnan(values[stand_ins]) & of_new)
        return np.nan_to_num(values)[stand_ins]


def read_inputs(
    request: LocateRequest,
    rule: CenterRule,
    need: UnitNeed,
    reader: LayerReader,
    progress: Progress,
) -> LocationInputs:
    _check_size(request)
    located = request.travel.matrix is None
    demand_table = reader.table(request.input, request.id_field, located=located)
    if request.candidates:
        own_table = reader.table(request.candidates, request.candidate_id_field, located=located)
    else:
        own_table = demand_table.with_ids(request.candidate_id_field)
    standing, rivals, compared = (
        point_by_point(reader.optional_table(source, located=located, by_id=True))
        for source in (request.existing, request.rivals, request.reference)
    )

    plane = reader.plane_for(demand_table, own_table, standing, rivals, compared)
    demand = locate(demand_table, plane)
    own = locate(own_table, plane) if request.candidates else replace(demand, table=own_table)
    id_field = request.candidate_id_field or ("" if request.candidates else request.id_field)
    if request.name_field:
        demand_table.position(request.name_field)  # which fails if there is none
    name_field = request.candidate_name_field or ("" if request.candidates else request.name_field)
    candidates = Candidates(own, plane, id_field, rule is not CenterRule.STAY, name_field)

    required = _matches(request.required_filter, n.REQUIRED_FILTER, own_table, False)
    existing = set(np.flatnonzero(required).tolist())
    admitted = None
    if standing is not None and rule is not CenterRule.COUNTED:
        admitted = standing, candidates.admit(standing, name_field=request.existing_name_field)
        existing.update(_distinct(admitted[1], standing))
    kept = _matches(request.commitments.keep_filter, n.KEEP_FILTER, own_table, False)
    competitors = None if rivals is None else (rivals, candidates.admit(rivals))
    references = _references(compared, request.reference_field, candidates) if compared else {}
    allowed = np.zeros(len(candidates), dtype=bool)
    allowed[: len(own)] = _matches(request.candidate_filter, n.CANDIDATE_FILTER, own_table, True)
    if not allowed.any() and not existing and not kept.any():
        raise InputError(tr("CANDIDATE_FILTER allows no candidate. Loosen it."))

    outline = reader.optional_table(request.boundary)
    sites, costs = _sites_and_costs(
        request.travel.needing(need), candidates, demand, plane, reader, progress
    )
    return LocationInputs(
        plane=plane,
        demand=demand,
        candidates=candidates,
        sites=sites,
        allowed=allowed,
        existing=sorted(existing),
        standing=standing if rule is CenterRule.COUNTED else None,
        admitted=admitted,
        competitors=competitors,
        references=references,
        boundary=None if outline is None else area_of(outline, plane),
        costs=costs,
        center_range=_center_range(request, len(existing)),
        commitments=commitments(request.commitments, kept, len(candidates), admitted),
        lacking={},
    )


def _center_range(request: LocateRequest, existing: int) -> tuple[int, int]:
    if request.new_centers is None:
        return request.min_centers, request.max_centers
    most = existing + request.new_centers
    if not most:
        raise InputError(tr("NEW_CENTERS is 0, and there are no existing centers. Raise it."))
    return min(request.min_centers, most), most


def _sites_and_costs(
    request: TravelRequest,
    candidates: Candidates,
    demand: Places,
    plane: Plane,
    reader: LayerReader,
    progress: Progress,
) -> tuple[Places, TravelCosts]:
    if request.matrix is None or len(candidates) == len(candidates.own):
        sites = candidates.places()
        costs = read_travel(request, sites, demand, plane, reader, part(progress, 0, 0.2))
        return sites, costs.tabulated(part(progress, 0.2, 1))
    homes = candidates.homes()
    if (homes < 0).any():
        raise InputError(
            tr(
                "A center of another layer stands at no candidate, so MATRIX has no costs "
                "for it. Add it to the candidates and to the table."
            )
        )
    costs = read_travel(request, candidates.own, demand, plane, reader, progress)
    note = tr(
        "MATRIX has no costs for {count} center(s) of other layers, so each has those of the "
        "candidate that it stands in. For their own, add them to the candidates and to the table."
    )
    reader.log.warn(note.format(count=len(candidates) - len(candidates.own)))
    return candidates.places(), replace(
        costs, travel=CostMatrix(costs.travel.costs(homes)), homes=homes
    )


def _check_size(request: LocateRequest) -> None:
    """Before anything is read. A layer with too many features is refused as it is opened."""
    places = request.input.count
    candidates = (request.candidates or request.input).count
    if 0 < places <= MAX_FEATURES:
        most = request.max_centers if request.new_centers is None else request.new_centers
        check_size(places, min(most, candidates), request.search.archive)


def _matches(text: str, parameter: str, table: Table, default: bool) -> np.ndarray:
    if not text.strip():
        return np.full(len(table), default)
    result = matches(table, text, parameter)
    if not result.any():
        table.reading.log.warn(tr("{parameter} matches no candidate.").format(parameter=parameter))
    return result


def _references(table: Table, field: str, candidates: Candidates) -> dict[str, list[int]]:
    values = table.column(field) if field else [table.name] * len(table)
    names = ["NULL" if value is None else str(value) for value in values]
    centers = candidates.admit(table, names)
    return {
        name: _distinct(centers[np.array(names) == name], table) for name in dict.fromkeys(names)
    }


def _distinct(centers: np.ndarray, table: Table) -> list[int]:
    result = np.unique(centers).tolist()
    if len(result) < len(centers):
        note = tr(
            "Layer “{layer}”: {count} center(s) share a candidate with another, and count once."
        )
        table.reading.log.warn(note.format(layer=table.name, count=len(centers) - len(result)))
    return result
