"""The joint front of several runs."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from qgis.core import QgsProcessing, QgsProcessingParameterMultipleLayers

from ...core.errors import InputError
from ...core.messages import tr
from ...layers.study.file import read_study
from ...layers.study.merging import merged
from ..framework import names as n
from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.run import Run
from ..shared.studies import front_outputs, write_front


@dataclass(frozen=True)
class MergeRequest:
    studies: tuple[Path, ...]


class MergeStudies(Algorithm):
    group_id = "decide"
    request_type = MergeRequest

    def displayName(self) -> str:
        return tr("Merge studies")

    def paragraphs(self) -> list[str]:
        return [
            tr(
                "Joins the fronts of several runs of one problem, made with other seeds or search "
                "settings, perhaps on other machines. Plans that another plan beats are dropped."
            ),
            tr("If the studies are not of the same problem, it says what differs."),
        ]

    def definitions(self) -> list[p.Parameter]:
        files = QgsProcessing.SourceType.TypeFile
        return [
            QgsProcessingParameterMultipleLayers(n.STUDIES, tr("Studies"), files),
            *front_outputs(self),
        ]

    def perform(self, request: MergeRequest, run: Run) -> None:
        names = list(dict.fromkeys(map(str, request.studies)))
        if not names:
            raise InputError(tr("Choose at least one study."))
        study = merged({names[0]: read_study(Path(names[0]), run.stage(0, 0))}, run.log)
        for index, name in enumerate(names[1:], 1):  # one at a time, since each holds all the data
            other = read_study(Path(name), run.stage(*[0.6 * index / len(names)] * 2))
            study = merged({names[0]: study, name: other}, run.log)
        write_front(study, run.outputs, run.log, run.stage(0.6, 1))
