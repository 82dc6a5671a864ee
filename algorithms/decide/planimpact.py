"""What a plan changes, for whom."""

from __future__ import annotations

from collections.abc import Iterator

from qgis.core import QgsProcessingOutputNumber, QgsProcessingOutputString

from ...core.messages import tr
from ...layers.findings.impact import impact_of
from ...layers.findings.sentences import (
    overload_note,
    trip_finding,
    unreached_note,
    winners_and_left_out,
)
from ...layers.write.impact_tables import band_table, group_table, places_table, zone_table
from ..framework import names as n
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.idle import Idle
from ..framework.run import Run
from ..framework.values import ParameterValues
from ..shared.studies import read_plan, study_and_plan
from .breakdown import BreakdownRequest, breakdown_parameters, idle_breakdown, read_breakdown


class PlanImpact(Algorithm):
    group_id = "decide"
    request_type = BreakdownRequest

    def displayName(self) -> str:
        return tr("Impact of a plan")

    def paragraphs(self) -> list[str]:
        return [
            tr(
                "Compares travel before and after a plan: for each place, within each band, and "
                "for each zone and group of people. The log says who gains most, and who is still "
                "left out."
            ),
            tr(
                "A place that straddles zones is split by area, so that totals are kept. Those "
                "whom no center serves are counted apart, and are in no mean."
            ),
        ]

    def definitions(self) -> list[p.Parameter]:
        self.addOutput(QgsProcessingOutputString(n.FINDING, tr("Finding")))
        self.addOutput(QgsProcessingOutputNumber(n.UNSERVED_BEFORE, tr("Not served before")))
        self.addOutput(QgsProcessingOutputNumber(n.UNSERVED_AFTER, tr("Not served after")))
        return [
            *study_and_plan(),
            *breakdown_parameters("10,20,30"),
            p.sink(n.PLACES, tr("Places")),
            p.sink(n.BAND_TABLE, tr("Bands")),
            p.sink(n.ZONE_TABLE, tr("Zones")),
            p.sink(n.GROUP_TABLE, tr("Groups")),
        ]

    def idle(self, values: ParameterValues) -> Iterator[Idle]:
        return idle_breakdown(values)

    def perform(self, request: BreakdownRequest, run: Run) -> None:
        study, plan = read_plan(request, run.log, run.stage(0, 0.3))
        baseline, bands, zones, groups = read_breakdown(request, study, run)
        impact = impact_of(study, plan, baseline, bands)
        sentence = trip_finding(study, plan, impact, baseline.title if baseline else "")
        sentence = " ".join(filter(None, [sentence, overload_note(impact), unreached_note(impact)]))
        for note in (sentence, *winners_and_left_out(study, impact)):
            run.log.info(note)
        if not impact.has_before:
            run.log.info(tr("There were no centers before. To compare plans, set BASELINE_ID."))
        for name, output in {
            n.PLACES: places_table(study, impact),
            n.BAND_TABLE: band_table(study, impact),
            n.ZONE_TABLE: zone_table(study, impact, zones),
            n.GROUP_TABLE: group_table(study, impact, groups),
        }.items():
            if run.outputs.wanted(name):
                run.outputs.layer(name, output, run.stage(0.5, 1))
        whole = impact.figures()
        run.outputs.results[n.FINDING] = sentence
        run.outputs.results[n.UNSERVED_BEFORE] = whole.before.unreached
        run.outputs.results[n.UNSERVED_AFTER] = whole.after.unreached
