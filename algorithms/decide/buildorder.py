"""What to build first."""

from __future__ import annotations

from dataclasses import dataclass

from qgis.core import QgsProcessingOutputNumber

from ...core.decisions.alternatives import Effort
from ...core.messages import tr
from ...layers.study.decisions import wording
from ...layers.study.decisions.analysis import build_order, objective_named
from ...layers.study.decisions.workbench import Workbench
from ...layers.write.decision_tables import stage_table, staged_centers
from ..framework import names as n
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.run import Run
from ..shared.studies import PlanRequest, add_picked_plan, read_plan, study_and_plan
from .shared import objective_parameter, study_with_findings, tell_if_stopped, write_findings


@dataclass(frozen=True)
class OrderRequest(PlanRequest):
    stages: tuple[float, ...] = ()
    objective: str = ""
    seed: int = 1


class BuildOrder(Algorithm):
    group_id = "decide"
    request_type = OrderRequest

    def displayName(self) -> str:
        return tr("Order of building")

    def paragraphs(self) -> list[str]:
        return [
            tr(
                "Finds the order in which to build a plan's new centers, so that the objective "
                "summed over the stages is best. It is exact up to 15 new centers, or 9 with "
                "capacities; beyond, it is good but not proved."
            ),
            tr(
                "The best single site is often not among the best four, so the table shows what "
                "each stage gives up against the best plan of its size."
            ),
            tr(
                "For telephone exchanges it also says in which horizon each should open, for the "
                "least present value."
            ),
        ]

    def definitions(self) -> list[p.Parameter]:
        add_picked_plan(self)
        self.addOutput(QgsProcessingOutputNumber(n.EXACT, tr("1 if the order is proved best")))
        return [
            *study_and_plan(),
            p.explained(
                p.numbers(n.STAGES, tr("New centers in each stage, such as 2,2,1")),
                tr("By default they are built one at a time."),
            ),
            objective_parameter(),
            *p.seed_and_time_limit(),
            p.sink(n.CENTERS, tr("Centers"), p.POINTS),
            p.sink(n.STAGE_TABLE, tr("Stages")),
            study_with_findings(),
        ]

    def perform(self, request: OrderRequest, run: Run) -> None:
        study, plan = read_plan(request, run.log, run.stage(0, 0.05))
        bench, objective = Workbench(study), objective_named(study, request.objective)
        effort = Effort(request.seed, run.stop)
        order = build_order(bench, plan, objective, request.stages, effort, run.stage(0.05, 0.9))
        tell_if_stopped(run)
        run.log.info(wording.order_heading(study, order))
        for number in range(1, len(order.stages) + 1):
            run.log.info(wording.stage_line(study, plan, order, number))
        if order.timing is not None:
            for line in wording.timing_lines(study, plan, order.timing):
                run.log.info(line)
        for name, table in ((n.CENTERS, staged_centers), (n.STAGE_TABLE, stage_table)):
            if run.outputs.wanted(name):
                run.outputs.layer(name, table(study, plan, order), run.stage(0.9, 0.9))
        write_findings(study, plan, order, run)
        run.outputs.results[n.EXACT] = int(order.exact)
