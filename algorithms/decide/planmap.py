"""A plan as a map to print."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsMapLayer,
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterMultipleLayers,
    QgsProject,
)

from ...core.messages import tr
from ...layers.findings.impact import impact_if_known
from ...layers.show.print_layout import MapSheet, add_to_project, export, page_names
from ...layers.show.views import View
from ..framework import names as n
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.run import Run
from ..shared.studies import PlanRequest, read_plan, study_and_plan


@dataclass(frozen=True)
class MapRequest(PlanRequest):
    title: str = ""
    view: int = View.TRAVEL
    page: int = 0
    layers: tuple[QgsMapLayer, ...] = ()
    credits: str = ""


class PlanMap(Algorithm):
    group_id = "decide"
    request_type = MapRequest
    #: From a run that has written its file, until its layout is added.
    _sheet: MapSheet | None = None

    def displayName(self) -> str:
        return tr("Map of a plan")

    def paragraphs(self) -> list[str]:
        return [
            tr(
                "Writes one plan as a page to print or send, as PDF or PNG: its finding, the map "
                "with roads and names, a legend, a scale and credits."
            ),
            tr("In the desktop it also adds the page as a print layout, for you to edit."),
        ]

    def flags(self) -> Any:
        return super().flags() | self.Flag.FlagNoThreading

    def definitions(self) -> list[p.Parameter]:
        any_layer = QgsProcessing.SourceType.TypeMapLayer
        label = tr("Layers to draw beneath")
        beneath = QgsProcessingParameterMultipleLayers(n.LAYERS, label, any_layer, optional=True)
        beneath.setMetadata({"drawn": True})
        return [
            *study_and_plan(),
            p.text(n.TITLE, tr("Title")),
            p.choice(n.VIEW, tr("Color by"), [each.label for each in View], int(View.TRAVEL)),
            p.choice(n.PAGE, tr("Page"), page_names()),
            beneath,
            p.text(n.CREDITS, tr("Credits, such as the sources of the data")),
            QgsProcessingParameterFileDestination(n.OUTPUT, tr("Map"), "PDF (*.pdf);;PNG (*.png)"),
        ]

    def perform(self, request: MapRequest, run: Run) -> None:
        study, plan = read_plan(request, run.log, run.stage(0, 0.3))
        if request.view == View.GAIN and not impact_if_known(study, plan).has_before:
            run.log.warn(tr("There is no travel of today to gain on, so the map shows travel."))
        sheet = MapSheet(
            study,
            plan,
            View(request.view),
            request.title,
            request.page,
            request.credits,
            request.layers,
        )
        run.outputs.file(n.OUTPUT, lambda path: export(sheet, path))
        run.progress(1)
        self._sheet = sheet

    def postProcessAlgorithm(
        self, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        sheet, self._sheet = self._sheet, None
        in_desktop = QgsApplication.platform() == "desktop"
        if sheet is not None and in_desktop and context.project() is QgsProject.instance():
            name = add_to_project(sheet)
            if feedback is not None:
                feedback.pushInfo(
                    tr("The layout “{name}” is under Project ▸ Layouts.").format(name=name)
                )
        return super().postProcessAlgorithm(context, feedback)
