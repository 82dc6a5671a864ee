"""The Processing provider."""

from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .decide.buildorder import BuildOrder
from .decide.editplan import EditPlan
from .decide.mergestudies import MergeStudies
from .decide.planimpact import PlanImpact
from .decide.planmap import PlanMap
from .decide.replan import Replan
from .decide.selectplan import SelectPlan
from .decide.siteimportance import SiteImportance
from .decide.studyreport import StudyReport
from .framework.algorithm import Algorithm, plugin_icon
from .locate.callshops import CallShops
from .locate.exchanges import Exchanges
from .locate.locatefacilities import LocateFacilities
from .locate.touristcenters import TouristCenters
from .prepare.costmatrix import CostMatrix
from .prepare.prepareroads import PrepareRoads
from .prepare.scorefeatures import ScoreFeatures
from .prepare.validgrid import ValidGrid
from .visit.itinerary import Itinerary

#: Imported by name: on a reload, QGIS forgets only the modules of `import` statements.
ALGORITHMS: tuple[type[Algorithm], ...] = (
    ValidGrid,
    PrepareRoads,
    CostMatrix,
    ScoreFeatures,
    LocateFacilities,
    TouristCenters,
    Exchanges,
    CallShops,
    SelectPlan,
    PlanImpact,
    PlanMap,
    StudyReport,
    MergeStudies,
    EditPlan,
    Replan,
    BuildOrder,
    SiteImportance,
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
