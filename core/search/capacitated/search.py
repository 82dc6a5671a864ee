"""The order of the searches where centers have capacities."""

from __future__ import annotations

from dataclasses import dataclass

from ...capacity.allocation.task import THOROUGH
from ...capacity.meter import SECOND, Meter
from ...plans import unpack
from ...problem import Problem
from ...stop import part
from ...travel.direct import Direct
from .. import automatic
from ..evolution.spea2 import as_published
from ..local.spacing import spread_out
from ..run import Run
from .large import coarse_to_fine
from .screening import Screen, can_screen, plans_are_few
from .sweep import Sweep
from .working import capacities_in, rescore, roomiest


@dataclass(frozen=True)
class CapacitatedTuning:
    #: With no more places than this, every plan is tried first if they are few, with this work.
    few_places: int = 24
    trying_work: float = 5 * SECOND
    #: The work of finding the plans between those of the weighted sums.
    filling_work: float = 4 * SECOND
    #: The work of allocating the plans of the front once more, with care.
    finishing_work: float = 2 * SECOND
    #: With this many centers, straight-line travel is one matrix up to this many pairs.
    many_centers: int = 50
    dense_pairs: int = 36_000_000
    #: The effort on the coarse problem that stands for a large one.
    coarse_effort: float = 0.4


TUNING = CapacitatedTuning()


def search_with_capacities(run: Run) -> None:
    """Each plan of the elite ends with the values of the best allocation that was found for it."""
    problem = run.problem
    meter = Meter(run.stop)
    if not problem.max_new or run.settings.automatic:
        _search(run, meter)
    else:
        as_published(run)
    if not len(run.elite.members):
        run.submit([roomiest(problem)])
    if not run.found.exact and problem.matrix is not None:
        _finish(run, meter)
    rescore(problem, run.found)


def _search(run: Run, meter: Meter) -> None:
    problem = run.problem
    few = plans_are_few(problem) and run.settings.exact
    if not len(problem.free) or (few and problem.n_places <= TUNING.few_places):
        until = meter.work + TUNING.trying_work
        run.found.exact = Screen(run, meter).try_all(until, proving=True)
        if run.found.exact or not meter.spent(until) or not len(problem.free):
            return
    if is_large(problem):
        coarse_to_fine(run, meter, lambda rough: _by_sums(rough, meter, TUNING.coarse_effort))
    else:
        _by_sums(run, meter, 1.0)


def _by_sums(run: Run, meter: Meter, effort: float) -> Sweep:
    problem = run.problem
    sweep = Sweep(run, meter, effort)
    decides = sweep.decides and not capacities_in(problem).serve_most
    sweep.search(part(run.progress, 0, 1 if decides else 0.6))
    if not len(run.elite.members) or run.elite.members.violation[0]:
        run.submit([roomiest(problem)])
    if decides or run.stop() or not problem.max_new:
        return sweep
    until = meter.work + effort * TUNING.filling_work / (4 if sweep.decides else 1)
    screen = Screen(run, meter)
    few = plans_are_few(problem) and run.settings.exact
    if sweep.composed and not few:
        until = meter.work + effort * TUNING.filling_work / 4
    if few:
        run.found.exact = screen.try_all(until, proving=problem.n_places <= THOROUGH.proof_places)
        if not meter.spent(until):
            return sweep
        until = meter.work + effort * TUNING.filling_work / 2
    screen.explore(until)
    if not can_screen(problem) and len(sweep.terms) < len(problem.objectives) and not run.stop():
        spread_out(run, effort)
        automatic.evolve(run, part(run.progress, 0.7, 1))
    return sweep


def is_large(problem: Problem) -> bool:
    if problem.matrix is not None or not problem.travel.points:
        return False
    many = problem.max_centers >= TUNING.many_centers and isinstance(problem.travel, Direct)
    return not (many and problem.travel.shape[0] * problem.n_places <= TUNING.dense_pairs)


def _finish(run: Run, meter: Meter) -> None:
    problem = run.problem
    until = meter.work + TUNING.finishing_work
    for plan in run.rng.permutation(problem.with_existing(run.elite.members.plans)):
        if meter.spent(until):
            return
        centers = unpack(plan)
        capacities_in(problem).improve(centers, problem.costs(centers), problem, THOROUGH, meter)
