"""The proof of one plan of a study, after its run."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ....core.decisions.alternatives import rescored
from ....core.errors import InputError
from ....core.front import ProofStatus
from ....core.messages import tr
from ....core.search.solve import prove_plan
from ....core.stop import Progress, Stop, part
from ..study import SKETCH, Study, StudyPlan
from .scoring import scored
from .workbench import Workbench


def proved(
    bench: Workbench,
    plan: StudyPlan,
    stop: Stop,
    progress: Progress,
    status: Callable[[ProofStatus], None] | None = None,
) -> tuple[Study, StudyPlan, StudyPlan | None]:
    """The study and the plan with the gap that was proved by the stop, and any plan that beats it.

    The proof covers the allowed candidates and the plan's own sites.
    """
    if plan.broken:
        raise InputError(tr("This plan breaks a rule of the problem, so it cannot be proved."))
    whole = bench.whole(part(progress, 0, 0.1))
    problem = bench.restricted(whole)
    sites = [*problem.free, *plan.centers]
    problem = replace(problem, allowed=np.isin(np.arange(len(bench.study.candidates)), sites))
    own, better = prove_plan(
        problem, plan.assigned(), stop=stop, progress=part(progress, 0.1, 1), status=status
    )
    gaps = plan.gap_pct, rescored(whole, own, whole.bounded).gap_pct
    result = replace(plan, gap_pct=min((each for each in gaps if each is not None), default=None))
    study = bench.study.revised(
        plans=[result if each is plan else each for each in bench.study.plans],
        metadata=replace(bench.study.metadata, bounded=whole.bounded),
    )
    if better is None:
        return study, result, None
    known, name = rescored(whole, better, whole.bounded), tr("A better plan")
    return study, result, scored(bench, known.centers, known=known, id=-1, role=SKETCH, name=name)
