"""Rebuild the example Processing models. Run it with scripts/python.sh."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingModelAlgorithm as Model
from qgis.core import QgsProcessingModelChildAlgorithm as Step
from qgis.core import QgsProcessingModelChildParameterSource as Source
from qgis.core import QgsProcessingModelOutput, QgsProcessingModelParameter
from qgis.PyQt.QtCore import QPointF

from paretositing.algorithms.framework import parameters as p
from paretositing.scripts import headless

given, made_by = Source.fromModelParameter, Source.fromChildOutput


class Builder:
    def __init__(self, name: str, *inputs: p.Parameter) -> None:
        self.model = Model(name, "Pareto Siting examples")
        for index, definition in enumerate(inputs):
            box = QgsProcessingModelParameter(definition.name())
            box.setPosition(QPointF(130, 60 + 80 * index))
            self.model.addModelParameter(definition, box)

    def step(self, name: str, algorithm: str, keep: dict[str, str], **values: Any) -> None:
        """`keep` names the outputs that are the model's own."""
        step, index = Step(f"paretositing:{algorithm}"), len(self.model.childAlgorithms())
        step.setChildId(name)
        step.setDescription(step.algorithm().displayName())
        spot = QPointF(430 + 150 * index, 70 + 210 * index)
        step.setPosition(spot)
        for definition in step.algorithm().parameterDefinitions():
            if definition.defaultValue() is not None:  # the model builder wants each one stated
                values.setdefault(definition.name(), definition.defaultValue())
        for parameter, value in values.items():
            source = value if isinstance(value, Source) else Source.fromStaticValue(value)
            step.addParameterSources(parameter, [source])
        outputs = {}
        for row, (output, title) in enumerate(keep.items()):
            box = outputs[title] = QgsProcessingModelOutput(title, title)
            box.setChildId(name)
            box.setChildOutputName(output)
            box.setPosition(spot + QPointF(290, 50 * row))
        step.setModelOutputs(outputs)
        self.model.addChildAlgorithm(step)

    def save(self, name: str) -> None:
        folder = headless.ROOT / "resources" / "models"
        folder.mkdir(exist_ok=True)
        self.model.updateDestinationParameters()
        self.model.toFile(str(folder / f"{name}.model3"))


def grid_to_exchanges() -> None:
    model = Builder(
        "From districts to exchanges",
        p.source("districts", "Districts", p.POLYGONS, optional=False),
        p.field("lines", "Lines demanded at each horizon", "districts", True, False),
        p.text("years", "Years", "2026,2028,2031"),
        p.source("existing", "Existing exchanges", p.POINTS),
    )
    model.step("grid", "validgrid", {}, INPUT=given("districts"), SUM_FIELDS=given("lines"))
    model.step(
        "exchanges",
        "exchanges",
        {"CENTERS": "Centers", "SERVICE_AREAS": "Areas", "STUDY": "Study"},
        INPUT=made_by("grid", "OUTPUT"),
        DEMAND_FIELDS=given("lines"),
        YEARS=given("years"),
        EXISTING=given("existing"),
    )
    model.save("exchanges")


def two_years_of_shops() -> None:
    model = Builder(
        "Call shops for two years in a row",
        p.source("districts", "Districts", p.POLYGONS, optional=False),
        p.field("population", "Population", "districts", optional=False),
        p.source("shops", "Shops already there", p.POINTS),
    )
    people = given("population")
    model.step("grid", "validgrid", {}, INPUT=given("districts"), SUM_FIELDS=people)
    model.step(
        "first",
        "callshops",
        {"CENTERS": "Year1"},
        INPUT=made_by("grid", "OUTPUT"),
        POPULATION_FIELD=people,
        EXISTING=given("shops"),
    )
    model.step(
        "second",
        "callshops",
        {"CENTERS": "Year2"},
        INPUT=made_by("first", "ALLOCATION"),
        POPULATION_FIELD=people,
        SHOPS_FIELD="shops",
        EXISTING=made_by("first", "CENTERS"),
    )
    model.save("call_shops")


def sites_to_report() -> None:
    model = Builder(
        "From sites to a report",
        p.source("sites", "Tourist sites", p.POINTS, optional=False),
        p.field("rating", "Rating of each site (0 to 10)", "sites"),
        p.source("boundary", "Boundary", p.POLYGONS),
    )
    model.step(
        "centers",
        "touristcenters",
        {"CENTERS": "Centers"},
        INPUT=given("sites"),
        RELEVANCE_FIELD=given("rating"),
        BOUNDARY=given("boundary"),
    )
    model.step("report", "studyreport", {"REPORT": "Report"}, STUDY=made_by("centers", "STUDY"))
    model.save("tourist_report")


def center_to_tours() -> None:
    model = Builder(
        "From sites to a center and its tours",
        p.source("sites", "Sites, with the fields relevance and preference", p.POINTS, False),
        p.text("days", "Hours of each day", "8,8,8"),
    )
    ratings = ["Appeal", 1, "relevance", 0.3, "", "", "", "preference", 0.7, ""]
    model.step("scores", "scorefeatures", {}, INPUT=given("sites"), MODEL=ratings)
    scored = made_by("scores", "OUTPUT")
    model.step(
        "center",
        "touristcenters",
        {"CENTERS": "Center"},
        INPUT=scored,
        RELEVANCE_FIELD="score",
        MAX_CENTERS=1,
    )
    model.step(
        "tours",
        "itinerary",
        {"STOPS": "Stops", "ROUTES": "Routes", "REPORT": "Timetable"},
        INPUT=scored,
        SCORE_FIELD="score",
        START_LAYER=made_by("center", "CENTERS"),
        DAY_HOURS=given("days"),
    )
    model.save("tours")


if __name__ == "__main__":
    headless.start()
    grid_to_exchanges()
    two_years_of_shops()
    sites_to_report()
    center_to_tours()
