"""Render a study's picked plan in the styles that QGIS gives it: draw_map.py STUDY PICTURE."""

from __future__ import annotations

import sys
from pathlib import Path

from qgis.core import QgsMapRendererSequentialJob, QgsMapSettings, QgsRectangle, QgsVectorLayer
from qgis.PyQt.QtCore import QSize

from paretositing.layers.study.file import read_study
from paretositing.layers.write.files import as_layer
from paretositing.layers.write.plan_tables import PLAN_TABLES
from paretositing.scripts import headless


def render(layers: list[QgsVectorLayer], settings: QgsMapSettings, picture: str) -> None:
    settings.setLayers(layers)
    extent: QgsRectangle = settings.fullExtent()
    extent.scale(1.06)
    settings.setOutputSize(QSize(1000, 1000))
    settings.setExtent(extent)
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    if not job.renderedImage().save(picture):
        sys.exit(f"{picture} could not be written.")


def main(study_file: str, picture: str) -> None:
    study = read_study(Path(study_file))
    settings = QgsMapSettings()
    settings.setDestinationCrs(study.plane.definition)
    plan = study.plan(study.picked)
    render([as_layer(make(study, plan)) for make in PLAN_TABLES.values()], settings, picture)


if __name__ == "__main__":
    headless.start()
    main(*sys.argv[1:])
