"""A first run for someone who has no data at hand."""

from __future__ import annotations

import shutil

from qgis.core import (
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)

from ..algorithms.framework.algorithm import RESOURCES
from ..core.messages import tr
from ..layers.show import styles
from ..layers.show.palette import GRAY, INK
from .exports import add_layers, new_attachment

_FILE = RESOURCES / "samples" / "alto_parana.gpkg"


class SampleRun:
    """Adds the sample to the project and sites tourist centers on it. Keep it until it ends."""

    def __init__(self) -> None:
        sources = [f"{_FILE}|layername={name}" for name in ("sites", "boundary")]
        # A copy, so that an edit cannot change the plugin's own file.
        copy = shutil.copyfile(_FILE, new_attachment())
        sites, boundary = (QgsVectorLayer(f"{copy}|layername={n}") for n in ("sites", "boundary"))
        sites.setName(tr("Sites (synthetic)"))
        sites.setRenderer(QgsSingleSymbolRenderer(styles.marker(INK, 1.8)))
        boundary.setName("Alto Paraná")
        boundary.setRenderer(QgsSingleSymbolRenderer(styles.fill(GRAY, 0.1, GRAY, 0.3)))
        add_layers([sites, boundary], tr("Pareto Siting sample"))
        parameters = {
            "INPUT": sources[0],
            "BOUNDARY": sources[1],
            "RELEVANCE_FIELD": "relevance",
            "PREFERENCE_FIELD": "preference",
            "CATEGORY_FIELD": "category",
            "LAND_PRICE_FIELD": "land_price",
            "ACTIVITY_COST_FIELD": "activity_cost",
            "ACTIVITY_RATE": 2,
            "DECAY": 0.5,
        }
        algorithm = QgsApplication.processingRegistry().algorithmById("paretositing:touristcenters")
        self.context, self.feedback = QgsProcessingContext(), QgsProcessingFeedback()
        self.task = QgsProcessingAlgRunnerTask(algorithm, parameters, self.context, self.feedback)

    def start(self) -> None:
        QgsApplication.taskManager().addTask(self.task)
