"""The joint front of several runs."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsProcessing, QgsProcessingParameterMultipleLayers

from ..core.errors import InputError
from ..core.messages import tr
from ..layers.merging import merged
from ..layers.study_file import read_study
from . import parameters as p
from . import study_io
from .base import Algorithm
from .job import Job
from .outputs import Outputs


class MergeStudies(Algorithm):
    group_id = "decide"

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
            QgsProcessingParameterMultipleLayers("STUDIES", tr("Studies"), files),
            *study_io.front_outputs(self),
        ]

    def perform(self, job: Job, outputs: Outputs) -> None:
        names = job.files("STUDIES")
        if not names:
            raise InputError(tr("Choose at least one study."))
        study = merged({names[0]: read_study(Path(names[0]), job.stage(0, 0))})
        for index, name in enumerate(names[1:], 1):  # one at a time, since each holds all the data
            other = read_study(Path(name), job.stage(*[0.6 * index / len(names)] * 2))
            kept, offered = ([plan.values for plan in each.references] for each in (study, other))
            if kept and offered and kept != offered:
                job.warn(tr("The studies have different reference plans. One study's are kept."))
            study = merged({names[0]: study, name: other})
        study_io.write_front(job, outputs, study, job.stage(0.6, 1))
