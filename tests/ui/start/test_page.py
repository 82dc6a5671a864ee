"""The New study page, under real Qt events, with the real algorithms behind it."""

from pathlib import Path

import pytest
from qgis.core import QgsProject, QgsRasterLayer, QgsVectorLayer
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest

from paretositing.algorithms.framework.events import events
from paretositing.layers.study.file import read_study
from paretositing.scripts.onscreen import wait_for
from paretositing.ui.start.page import NewStudy
from paretositing.ui.start.questions import questions
from support.runs import SAMPLES, real_data


@pytest.fixture
def page(plugin):
    QgsProject.instance().clear()
    page = NewStudy()
    page.show()
    yield page
    page.runner.shut_down()
    sip.delete(page)
    QgsProject.instance().clear()


def add(file, *names):
    for name in names:
        QgsProject.instance().addMapLayer(
            QgsVectorLayer(f"{SAMPLES / file}|layername={name}", name)
        )
    QTest.qWait(20)


def answer(page):
    """The study, if there is one, and what the page said."""
    studies, said = [], []
    events.study_written.connect(keep := lambda path: studies.append(read_study(Path(path))))
    page.said.connect(said.append)
    QTest.mouseClick(page.run_button, Qt.MouseButton.LeftButton)
    wait_for(lambda: not page.runner.running)
    events.study_written.disconnect(keep)
    return next(iter(studies), None), said[-1]


def test_it_fills_itself_in_and_meets_a_target(page):
    assert not page.run_button.isEnabled()
    add("town.gpkg", "clinics", "streets", "blocks")
    chosen = [box.currentLayer().name() for box in (page.demand, page.existing, page.roads)]
    assert chosen == ["blocks", "clinics", "streets"] and page.people.currentField() == "population"
    page.question.setCurrentIndex(3)
    page.mode.setCurrentIndex(2)
    study, said = answer(page)
    shares = [plan.values["cover_pct"] for plan in study.front]
    assert shares[study.picked - 2] < 90 <= shares[study.picked - 1] and not said
    assert study.metadata.unit == "min"


@pytest.mark.parametrize("position", range(len(questions())))
def test_every_question_fits_a_small_screen_and_is_answered(page, position):
    add("city.gpkg", "districts")
    page.question.setCurrentIndex(position)
    page.cell_size.setValue(2000)
    page.asked["RADIUS"].setValue(2)
    page.asked["NEW_CENTERS"].setValue(2)
    if page.asked["COMPETITORS"].isVisible():
        add("city.gpkg", "proposal")
        page.asked["COMPETITORS"].setCurrentIndex(1)
    QTest.qWait(20)
    assert page.widget().minimumSizeHint().width() <= 400
    assert page.run_button.geometry().bottom() <= 450
    study, said = answer(page)
    assert study is not None, said
    assert study.metadata.algorithm == questions()[position].algorithm
    assert "in Synthetic district" in "".join(study.center_names(study.plans[0]).values())


def test_it_offers_to_close_the_gaps_of_real_roads(page):
    for name in ("districts", "roads"):
        QgsProject.instance().addMapLayer(
            QgsVectorLayer(real_data(f"alto_parana.gpkg|layername={name}"), name)
        )
    QTest.qWait(20)
    page.cell_size.setValue(15_000)
    assert "The roads have gaps" in answer(page)[1] and page.gaps.isVisible()
    assert page.answers().parameters(None)["JOIN_TOLERANCE"] == page.gaps.value() > 1


def test_an_error_is_said(page):
    add("town.gpkg", "blocks")
    page.people.setField("district")
    study, said = answer(page)
    assert study is None and "is not a number" in said and page.run_button.isEnabled()


def test_from_a_raster_and_raw_roads_nobody_walks_the_sea(page):
    folder = real_data("comoros")
    roads = QgsVectorLayer(f"{folder}/comoros.osm.pbf|layername=lines", "lines")
    people = QgsRasterLayer(f"{folder}/population.tif", "population")
    QgsProject.instance().addMapLayers(
        [people, roads, QgsVectorLayer(f"{folder}/health.gpkg", "health")]
    )
    QTest.qWait(20)
    page.cell_size.setValue(2000)
    study, said = answer(page)
    plan = study.plan(study.picked)
    assert len(study.new_centers(plan)) == 4 and plan.unserved and "sea" not in said
    assert study.weights.sum() == pytest.approx(869_595, abs=1)
