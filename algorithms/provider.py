"""The Processing provider."""

from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .base import Algorithm, plugin_icon
from .callshops import CallShops
from .costmatrix import CostMatrix
from .exchanges import Exchanges
from .itinerary import Itinerary
from .locatefacilities import LocateFacilities
from .mergestudies import MergeStudies
from .scorefeatures import ScoreFeatures
from .selectplan import SelectPlan
from .studyreport import StudyReport
from .touristcenters import TouristCenters
from .validgrid import ValidGrid

#: Imported by name: on a reload, QGIS forgets only the modules of `import` statements.
ALGORITHMS: tuple[type[Algorithm], ...] = (
    ValidGrid,
    CostMatrix,
    ScoreFeatures,
    LocateFacilities,
    TouristCenters,
    Exchanges,
    CallShops,
    SelectPlan,
    StudyReport,
    MergeStudies,
    Itinerary,
)


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "paretositing"

    def name(self) -> str:
        return "Pareto Siting"

    def icon(self) -> QIcon:
        return plugin_icon()

    def loadAlgorithms(self) -> None:
        for kind in ALGORITHMS:
            self.addAlgorithm(kind())
