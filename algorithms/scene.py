"""What every location model starts from: demand, candidates, existing centers and travel."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..core.errors import InputError
from ..core.geometry.shapes import Shape
from ..core.limits import MAX_FEATURES, check_size
from ..core.messages import tr
from ..core.travel.base import CostMatrix
from ..layers.candidates import Candidates
from ..layers.ground import Ground, choose_ground
from ..layers.places import Places, area_of, locate
from ..layers.table import Blank, Table
from .job import Job
from .travel import Transport, read_transport


@dataclass(frozen=True, eq=False)
class Scene:
    job: Job
    ground: Ground
    demand: Places
    candidates: Candidates
    #: The candidates' own features, then the centers that other layers add.
    sites: Places
    allowed: np.ndarray  # (candidates,)
    existing: list[int]
    #: The EXISTING layer, for a model that does not make its features part of plans.
    standing: Table | None
    #: The COMPETITORS layer, and the candidate at which each of its features stands.
    competitors: tuple[Table, np.ndarray] | None
    #: The centers of each plan to compare with, by name.
    references: dict[str, list[int]]
    boundary: Shape | None
    transport: Transport

    def limits(self) -> dict[str, Any]:
        """The fields of `Problem` that all models share."""
        return {
            "min_centers": self.job.integer("MIN_CENTERS"),
            "max_centers": self.job.integer("MAX_CENTERS"),
            "existing": self.existing,
            "allowed": self.allowed,
            "place_ids": self.demand.table.ids,
        }

    def demand_values(self, field: str, default: float, blank: Blank = Blank.ERROR) -> np.ndarray:
        """(places,): from the field that a parameter names, or else `default`."""
        name = self.job.text(field)
        return (
            self.demand.table.numbers(name, blank) if name else np.full(len(self.demand), default)
        )

    def candidate_values(self, constant: str, of_existing: bool = False) -> np.ndarray:
        """(candidates,): from `constant`_FIELD, or else the constant.

        Only candidates that can be in a plan need a value; existing ones only if `of_existing`.
        """
        name, own = self.job.text(f"{constant}_FIELD"), self.candidates.own
        if not name:
            return np.full(len(self.allowed), self.job.number(constant))
        used = self.allowed.copy()
        used[[center for centers in self.references.values() for center in centers]] = True
        used[self.existing] = of_existing
        stand_ins = self.candidates.stand_ins()
        return own.table.numbers(name, needed=np.isin(range(len(own)), stand_ins[used]))[stand_ins]


def read_scene(job: Job, existing_in_plans: bool, centers_are_cells: bool) -> Scene:
    located = not job.given("MATRIX")
    _check_size(job)
    demand_table = job.table("INPUT", "ID_FIELD", located)
    id_field = job.text("CANDIDATE_ID_FIELD")
    if job.given("CANDIDATES"):
        candidate_table = job.table("CANDIDATES", "CANDIDATE_ID_FIELD", located)
    else:
        candidate_table, id_field = (
            demand_table.with_ids(id_field),
            id_field or job.text("ID_FIELD"),
        )
    standing, rivals, compared = (
        job.optional_table(n, located=located) for n in ("EXISTING", "COMPETITORS", "REFERENCE")
    )
    tables = [demand_table, candidate_table, standing, rivals, compared]
    ground = choose_ground(
        [each for each in dict.fromkeys(tables) if each is not None], job.context.transformContext()
    )
    demand = locate(demand_table, ground)
    if job.given("CANDIDATES"):
        own = locate(candidate_table, ground)
    else:
        own = Places(candidate_table, demand.points, demand.xy)
    candidates = Candidates(own, ground, id_field, centers_are_cells)
    existing = set(
        np.flatnonzero(_matches(job, "REQUIRED_FILTER", candidate_table, False)).tolist()
    )
    if standing is not None and existing_in_plans:
        existing.update(_distinct(candidates.admit(standing, job.info), standing))
    competitors = None if rivals is None else (rivals, candidates.admit(rivals, job.info))
    references = {} if compared is None else _references(job, compared, candidates)
    allowed = np.zeros(len(candidates), dtype=bool)
    allowed[: len(own)] = _matches(job, "CANDIDATE_FILTER", candidate_table, True)
    if not allowed.any() and not existing:
        raise InputError(tr("CANDIDATE_FILTER allows no candidate. Loosen it."))
    outline = job.optional_table("BOUNDARY")
    sites = candidates.places()
    return Scene(
        job,
        ground,
        demand,
        candidates,
        sites,
        allowed,
        sorted(existing),
        None if existing_in_plans else standing,
        competitors,
        references,
        None if outline is None else area_of(outline, ground),
        _transport(job, candidates, sites, demand, ground),
    )


def _transport(
    job: Job, candidates: Candidates, sites: Places, demand: Places, ground: Ground
) -> Transport:
    progress = job.stage(0.05, 0.15)
    if not job.given("MATRIX") or len(sites) == len(candidates.own):
        return read_transport(job, sites, demand, ground, progress)
    homes = candidates.homes()
    if (homes < 0).any():
        raise InputError(
            tr(
                "A center of another layer stands at no candidate, so MATRIX has no costs "
                "for it. Add it to the candidates and to the table."
            )
        )
    transport = read_transport(job, candidates.own, demand, ground, progress)
    note = tr(
        "MATRIX has no costs for {count} center(s) of other layers, so each has those of the "
        "candidate that it stands in. For their own, add them to the candidates and to the table."
    )
    job.warn(note.format(count=len(sites) - len(candidates.own)))
    return replace(transport, travel=CostMatrix(transport.travel.costs(homes)), homes=homes)


def _check_size(job: Job) -> None:
    """Before anything is read. A layer with too many features is refused as it is opened."""
    places = job.count("INPUT")
    candidates = job.count("CANDIDATES") if job.given("CANDIDATES") else places
    if 0 < places <= MAX_FEATURES:
        check_size(places, min(job.integer("MAX_CENTERS"), candidates), job.integer("ARCHIVE"))


def _matches(job: Job, parameter: str, table: Table, default: bool) -> np.ndarray:
    if not job.text(parameter).strip():
        return np.full(len(table), default)
    result = table.matches(job.text(parameter), parameter)
    if not result.any():
        job.warn(tr("{parameter} matches no candidate.").format(parameter=parameter))
    return result


def _references(job: Job, table: Table, candidates: Candidates) -> dict[str, list[int]]:
    field = job.text("REFERENCE_FIELD")
    values = table.column(field) if field else [table.name] * len(table)
    names = np.array(["NULL" if value is None else str(value) for value in values])
    centers = candidates.admit(table, job.info, names.tolist())
    return {
        name: _distinct(centers[names == name], table) for name in dict.fromkeys(names.tolist())
    }


def _distinct(centers: np.ndarray, table: Table) -> list[int]:
    result = np.unique(centers).tolist()
    if len(result) < len(centers):
        note = tr(
            "Layer “{layer}”: {count} center(s) share a candidate with another, and count once."
        )
        table.reading.warn(note.format(layer=table.name, count=len(centers) - len(result)))
    return result
