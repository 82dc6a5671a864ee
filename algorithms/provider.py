"""The Processing provider."""

from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .base import plugin_icon
from .selectplan import SelectPlan
from .studyreport import StudyReport
from .touristcenters import TouristCenters
from .validgrid import ValidGrid

ALGORITHMS = (ValidGrid, TouristCenters, SelectPlan, StudyReport)


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "paretositing"

    def name(self) -> str:
        return "Pareto Siting"

    def icon(self) -> QIcon:
        return plugin_icon()

    def loadAlgorithms(self) -> None:
        for algorithm in ALGORITHMS:
            self.addAlgorithm(algorithm())
