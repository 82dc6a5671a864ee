"""Any centers as a plan of a study, with the rules that they break."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ....core.front import Plan
from ....core.messages import examples, figure, tr
from ....core.models.callshops import market
from ....core.models.exchanges import cost_terms
from ....core.objectives import settled
from ....core.service import Service
from ....core.stop import Progress, silent
from ..loads import load_figures, resized
from ..packing import INTEGERS, REALS, packed
from ..study import StudyPlan
from .workbench import Part, Workbench


def scored(
    bench: Workbench,
    centers: Sequence[int],
    progress: Progress = silent,
    known: Plan | None = None,
    like: Plan | None = None,
    sized_as: StudyPlan | None = None,
    **fields: Any,
) -> StudyPlan:
    """A search has `known` values and a gap. `fields` are further ones, such as the id.

    With capacities, the allocation is that of `known` or `like`; or else that of a plan with these
    centers, in the sizes of `sized_as`; or else it is searched for.
    """
    centers = tuple(sorted(set(centers)))
    part = bench.part(centers, progress, sized_as)
    problem, own = part.problem, part.own(centers)
    same = known or like or _twin(bench.study.plans, centers, sized_as)
    assignment = same.assignment if same else None
    if assignment is not None:
        assignment = np.where(assignment < 0, -1, part.rows.searchsorted(assignment))
    service = problem.service_of(own, assignment)
    allocation = service.allocation()
    served_by = np.where(allocation.center >= 0, part.rows[allocation.center], -1)
    terms = {}
    if bench.stored.model == "exchanges":
        terms = cost_terms(problem, part.arguments["costs"], own, assignment)
    plan = StudyPlan(
        centers,
        known.values
        if known
        else {each.name: float(settled(each.evaluate(service))[0]) for each in problem.objectives},
        known.gap_pct if known else None,
        feasible=not service.violation[0],
        unserved=int((served_by < 0).sum()),
        terms=tuple(terms.items()),
        broken=(
            *_of_size(bench, centers),
            *_of_sites(bench, part, centers),
            *_of_service(part, service),
        ),
        served_by=packed(served_by, INTEGERS),
        distance=packed(allocation.distance, REALS),
        **load_figures(service, bench.study.weights),
        **fields,
    )
    return bench.study.with_trip_figures(plan)


def _twin(
    plans: Sequence[StudyPlan], centers: tuple[int, ...], sized_as: StudyPlan | None
) -> Plan | None:
    for each in filter(None, [sized_as, *plans]):
        if each.centers == centers and not (sized_as and resized(sized_as, each)):
            return each.assigned()
    return None


def _of_size(bench: Workbench, centers: Sequence[int]) -> Iterator[str]:
    low, high = bench.arguments["min_centers"], bench.arguments["max_centers"]
    if len(centers) > high:
        text = tr("It has {count} centers, and the most allowed is {limit} (MAX_CENTERS).")
        yield text.format(count=len(centers), limit=high)
    if len(centers) < low:
        text = tr("It has {count} center(s), and the fewest allowed is {limit} (MIN_CENTERS).")
        yield text.format(count=len(centers), limit=low)


def _of_sites(bench: Workbench, part: Part, centers: Sequence[int]) -> Iterator[str]:
    study, existing = bench.study, set(bench.study.metadata.existing)

    def named(some: Sequence[int]) -> str:
        return examples(map(study.center_name, some))

    closed = sorted(existing.difference(centers))
    if len(closed) > bench.max_closed:
        text = tr("It closes existing centers ({ids}), and {limit} may close (MAX_CLOSED).")
        yield text.format(ids=named(closed), limit=bench.max_closed)
    if dropped := [center for center in bench.kept if center not in centers]:
        yield tr("It leaves out centers that are to be kept: {ids}.").format(ids=named(dropped))
    if forbidden := [center for center in centers if center in bench.stored.forbidden]:
        yield tr("It has centers at forbidden sites: {ids}.").format(ids=named(forbidden))
    new = [c for c in centers if c not in existing and c not in (*bench.kept, *forbidden)]
    if "cells" in part.arguments:
        shortage = market(part.arguments["cells"], part.arguments["rules"]).shortage
        if idle := [center for center, own in zip(new, part.own(new)) if not shortage[own]]:
            yield tr("It has shops where no lines are short: {ids}.").format(ids=named(idle))
        new = [center for center in new if center not in idle]
        places = [_place_of(bench, center) for center in centers]
        if twins := [c for c, at in zip(centers, places) if at >= 0 and places.count(at) > 1]:
            yield tr("It has more than one shop in a cell: {ids}.").format(ids=named(twins))
    if excluded := [center for center in new if _is_excluded(bench, center)]:
        text = tr("It has centers at sites that are not allowed (CANDIDATE_FILTER): {ids}.")
        yield text.format(ids=named(excluded))
    if study.roads and (adrift := [x for x in new if study.roads.centers.part[x] < 0]):
        text = tr("It has centers too far from any way to be reached (MAX_SNAP): {ids}.")
        yield text.format(ids=named(adrift))


def _place_of(bench: Workbench, center: int) -> int:
    """The cell that a shop is in, or -1."""
    if center >= bench.original:
        return int(bench.added[center - bench.original, 2])
    return int(bench.unpacked.siting["place_of"][center])


def _is_excluded(bench: Workbench, center: int) -> bool:
    """A point that is no candidate breaks no rule, unless it lies in one that is excluded."""
    if center >= bench.original:
        center = int(bench.added[center - bench.original, 0])
    if not 0 <= center < bench.unpacked.siting["own"]:
        return False
    return not (bench.allowed[center] or center in (*bench.study.metadata.existing, *bench.kept))


def _of_service(part: Part, service: Service) -> Iterator[str]:
    problem = part.problem
    if not service.violation[0]:
        return
    unserved = np.flatnonzero(service.allocation().center < 0) if problem.must_serve else []
    if len(unserved):
        text = tr("It must serve every place, and no center reaches {count}: {places}.")
        if np.isfinite(service.nearest[0, unserved]).any():
            text = tr("It must serve every place, and {count} lie(s) beyond RADIUS: {places}.")
        yield text.format(count=figure(len(unserved)), places=problem.name_places(unserved))
    if problem.capacities is None:
        return
    centers = service.centers[0]
    loads = np.bincount(service.slot[0] + 1, problem.capacities.load, len(centers) + 1)[1:]
    least, most = problem.capacities.limits(centers, problem.is_existing)
    if short := int((loads < least).sum()):
        yield tr("{count} new center(s) get(s) less than MIN_LOAD.").format(count=short)
    if excess := np.maximum(loads - most, 0).sum():
        text = tr("Its places do not fit into its centers' CAPACITY, by a load of {excess}.")
        yield text.format(excess=figure(round(excess, 6)))
