"""The map tool and its panel under real mouse events, on a canvas in another CRS."""

import shutil
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from qgis.core import QgsCoordinateReferenceSystem, QgsGeometry, QgsPointXY, QgsProject
from qgis.gui import QgsMapCanvas, QgsRubberBand
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QEvent, QPoint, QPointF, Qt
from qgis.PyQt.QtGui import QMouseEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication

from paretositing.layers.study.file import read_study
from paretositing.scripts.onscreen import wait_for
from paretositing.ui import exports
from paretositing.ui.dock import Dock
from paretositing.ui.editing import overlay
from paretositing.ui.map import marks
from support.runs import ORIGIN, UTM, cells, layer, moved, run
from support.studies import setting

LEFT, RIGHT, NONE = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton, Qt.MouseButton.NoButton
PLAIN, CTRL = Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ControlModifier
MERCATOR = "EPSG:3857"


class Desk:
    """A dock with a study open beside a map, and a hand on the mouse."""

    def __init__(self, path):
        QgsProject.instance().clear()
        self.canvas = QgsMapCanvas()
        self.canvas.setDestinationCrs(QgsCoordinateReferenceSystem(MERCATOR))
        self.canvas.resize(700, 700)
        self.canvas.show()
        self.dock = Dock(self.canvas)
        self.dock.resize(400, 800)
        self.dock.show()
        QTest.qWaitForWindowExposed(self.canvas)
        self.browser, self.panel = self.dock.browser, self.dock.decisions
        self.dock.commands.open(Path(path))
        self.dock.tools.setCurrentWidget(self.panel)
        self.click(self.panel.edit)

    def settle(self):
        workers = self.dock.worker, self.panel.questions.jobs, self.panel.tool.shader
        wait_for(lambda: not any(each.pending for each in workers))
        QApplication.processEvents()

    def click(self, button):
        QTest.mouseClick(button, LEFT)
        self.settle()

    def pixel(self, xy):
        spot = moved(QgsGeometry.fromPointXY(QgsPointXY(*xy)), UTM, MERCATOR).asPoint()
        at = self.canvas.getCoordinateTransform().transform(spot)
        return QPoint(round(at.x()), round(at.y()))

    def at(self, center):
        return self.pixel(self.browser.study.candidates.xy[center])

    def hold(self, start, end, keys=PLAIN):
        view = self.canvas.viewport()
        QTest.mousePress(view, LEFT, keys, start)
        for spot in ((start + end) / 2, end):
            QApplication.sendEvent(
                view, QMouseEvent(QEvent.Type.MouseMove, QPointF(spot), NONE, LEFT, keys)
            )
        self.settle()

    def drag(self, start, end, keys=PLAIN):
        self.hold(start, end, keys)
        QTest.mouseRelease(self.canvas.viewport(), LEFT, keys, end)
        self.settle()

    def menu(self, pixel):
        QTest.mouseClick(self.canvas.viewport(), RIGHT, PLAIN, pixel)
        return {action.text(): action for action in self.panel.tool.menu.actions()}

    def choose(self, pixel, text):
        action, menu = self.menu(pixel)[text], self.panel.tool.menu
        QTest.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(action).center())
        self.settle()

    def drawn(self):
        """The centers on the map, in the study's CRS."""
        bands = [x for x in self.dock.preview.bands if x.zValue() in (marks.CENTER, marks.EXISTING)]
        shapes = (moved(band.asGeometry(), MERCATOR, UTM) for band in bands)
        return np.array(sorted([v.x(), v.y()] for shape in shapes for v in shape.vertices()))

    def marked(self, kind):
        return sum(band.numberOfVertices() for band in self.panel.overlay.bands.get(kind, []))

    @property
    def text(self):
        return self.panel.text.toPlainText()

    @property
    def spare(self):
        """A candidate that the plan does not have."""
        return next(each for each in range(12) if each not in self.browser.plan.centers)


@pytest.fixture
def desk_for(plugin):
    desks = []

    def desk_for(name, size=3, **more):
        if isinstance(name, Path):
            desks.append(Desk(name))
            return desks[-1]
        algorithm, parameters = setting(name)
        desks.append(desk := Desk(run(algorithm, **{**parameters, **more})["STUDY"]))
        desk.browser.choose(next(x.id for x in desk.browser.study.front if len(x.centers) == size))
        desk.settle()
        return desk

    yield desk_for
    for desk in desks:
        desk.dock.shut_down()
        sip.delete(desk.dock)
        assert not [x for x in desk.canvas.scene().items() if isinstance(x, QgsRubberBand)]
        assert desk.canvas.mapTool() is None


def travel(study, spots):
    km = np.linalg.norm(np.array(spots)[:, None] - study.demand.xy, axis=2) / 1000
    return km.min(axis=0) @ study.weights


def test_a_dragged_center_takes_areas_figures_and_the_chart_along(desk_for):
    desk = desk_for("median")
    study, first, plot = desk.browser.study, desk.browser.plan, desk.dock.scatter.plot
    ring, target = plot.spots(first), ORIGIN + [3000, 5800]
    desk.hold(desk.at(first.centers[0]), desk.pixel(target))
    assert desk.browser.plan.values != first.values and not desk.panel.undo.isEnabled()
    QTest.mouseRelease(desk.canvas.viewport(), LEFT, PLAIN, desk.pixel(target))
    plan, spots = desk.browser.plan, desk.drawn()
    assert spots == pytest.approx(
        np.array(sorted([*study.candidates.xy[list(first.centers[1:])].tolist(), [*target]])),
        abs=15,
    )
    assert plan.values["travel"] == pytest.approx(travel(study, spots))
    assert f"that is {100 * (plan.values['travel'] / first.values['travel'] - 1):.1f}" in desk.text
    assert desk.dock.finding.toPlainText().startswith("Your plan.")
    (spot,) = plot.spots(plan)
    assert spot.x() == pytest.approx(ring[0].x()) and 0 < spot.y() < ring[0].y()
    areas = [x.geometry for x in desk.dock.preview.drawing.marks if x.role == marks.AREA]
    assert [sum(x.contains(QgsPointXY(*each)) for x in areas) for each in spots] == [1, 1, 1]
    colors = desk.browser.study.center_colors([first.centers[0], plan.centers[-1]])
    assert len(set(colors.values())) == 1


def test_it_snaps_to_a_candidate_unless_ctrl_is_held_and_escape_puts_it_back(desk_for):
    desk = desk_for("median")
    first, spare = desk.browser.plan, desk.spare
    start, beside = desk.at(first.centers[0]), desk.at(spare) + QPoint(3, 2)
    desk.hold(start, beside)
    QTest.keyClick(desk.canvas, Qt.Key.Key_Escape)
    QTest.mouseRelease(desk.canvas.viewport(), LEFT, PLAIN, beside)
    assert desk.browser.plan is first and not desk.panel.overlay.bands.get(overlay.SHADING)
    desk.drag(start, start + QPoint(1, 1))
    assert desk.browser.plan is first and not desk.panel.undo.isEnabled()
    desk.drag(start, beside)
    assert {*desk.browser.plan.centers} == {spare, *first.centers[1:]}
    desk.click(desk.panel.undo)
    desk.drag(start, beside, CTRL)
    assert desk.browser.plan.centers == (*first.centers[1:], 12)


def test_dragging_the_map_pans_it(desk_for):
    desk = desk_for("median")
    first, before = desk.browser.plan, desk.at(0)
    desk.drag(QPoint(5, 5), QPoint(55, 35))
    assert desk.browser.plan is first
    assert (desk.at(0) - before - QPoint(50, 30)).manhattanLength() <= 2


@pytest.mark.parametrize("name", ["median", "roads", "capacity", "tourist"])
def test_add_remove_undo_and_redo(desk_for, name):
    desk = desk_for(name, 4, MIN_CENTERS=4)
    steps = [desk.browser.plan]
    QTest.mouseDClick(desk.canvas.viewport(), LEFT, PLAIN, desk.pixel(ORIGIN + [3000, 5800]))
    desk.settle()
    steps.append(desk.browser.plan)
    assert "the most allowed is 4" in desk.text
    desk.choose(desk.at(steps[0].centers[1]), "Remove this center")
    steps.append(desk.browser.plan)
    assert [len(each.centers) for each in steps] == [4, 5, 4] and "most allowed" not in desk.text
    for button, step in zip(["undo", "undo", "redo", "redo"], [1, 0, 1, 2]):
        desk.click(getattr(desk.panel, button))
        assert desk.browser.plan is steps[step] and len(desk.drawn()) == len(steps[step].centers)
    assert not desk.panel.redo.isEnabled()
    edits = {"CLOSE_IDS": desk.browser.study.center_ids([steps[0].centers[1]])}
    edits["OPEN_POINTS"] = layer(desk.browser.study.candidates.xy[-1:])
    same = run("editplan", STUDY=str(desk.browser.path), PLAN_ID=steps[0].id, **edits)
    assert read_study(Path(same["NEW_STUDY"])).plans[-1].values == pytest.approx(steps[2].values)


@pytest.mark.parametrize(("name", "size"), [("table", 3), ("exchanges", 2), ("shops", 3)])
def test_where_a_center_must_be_a_candidate_it_becomes_one(desk_for, name, size):
    desk = desk_for(name, size, MIN_CENTERS=size)
    first, spare = desk.browser.plan, desk.spare
    desk.drag(desk.at(first.centers[0]), desk.at(spare) + QPoint(9, 0), CTRL)
    assert {*desk.browser.plan.centers} == {spare, *first.centers[1:]}


def test_a_named_plan_is_in_the_file_without_the_sites_tried_on_the_way(desk_for, tmp_path):
    desk = desk_for("median")
    for spot in ([3000, 5800], [2500, 5700]):
        desk.drag(desk.at(desk.browser.plan.centers[-1]), desk.pixel(ORIGIN + spot))
        desk.click(desk.panel.order)
    values = desk.browser.plan.values
    report = tmp_path / "report.html"
    exports.save_report(
        desk.browser.study, desk.browser.plan, desk.dock.impact.breakdown, report, lambda _: None
    )
    assert "Your plan" in report.read_text()
    QTest.keyClicks(desk.panel.name, "<b>Council")
    desk.click(desk.panel.keep)
    stored = read_study(desk.browser.path)
    (plan,) = stored.references
    assert (plan.name, plan.values, len(stored.candidates)) == ("<b>Council", values, 13)
    assert not stored.findings, "the first order is of another site with the same number"
    assert desk.browser.plan.id == plan.id == desk.dock.table.plan_ids()[-1]


def test_the_darkest_shading_is_where_the_center_does_most_good(desk_for):
    grid = layer(cells(12, 9), pop=np.random.default_rng(0).integers(1, 99, 108))
    desk = desk_for("median", INPUT=grid, ID_FIELD=None)
    study, (lifted, *others) = desk.browser.study, desk.browser.plan.centers
    desk.hold(desk.at(lifted), desk.at(lifted) + QPoint(40, 40))
    _, *bands = desk.panel.overlay.bands[overlay.SHADING]  # the first is a veil
    bands.sort(key=lambda x: -x.fillColor().alpha())
    shades = [moved(band.asGeometry(), MERCATOR, UTM) for band in bands]
    xy = study.candidates.xy
    ranked = sorted({*range(108)} - {*others}, key=lambda c: travel(study, xy[[c, *others]]))
    grades = [[x.contains(QgsPointXY(*xy[center])) for x in shades] + [True] for center in ranked]
    grades = [each.index(True) for each in grades]
    assert grades == sorted(grades) and set(grades) == {0, 1, 2, 3, 4}
    QTest.mouseRelease(desk.canvas.viewport(), LEFT, PLAIN, desk.at(lifted))
    assert overlay.SHADING not in desk.panel.overlay.bands


def test_keep_forbid_and_search_again(desk_for):
    desk = desk_for("existing")
    first, path, spare = desk.browser.plan, desk.browser.path, desk.spare
    unchanged = path.read_bytes()
    assert not desk.menu(desk.at(12))["Forbid this site"].isEnabled()
    desk.panel.tool.menu.close()
    desk.choose(desk.at(first.centers[0]), "Forbid this site")
    desk.choose(desk.at(spare), "Keep it in every plan")
    assert desk.marked(overlay.KEPT) == desk.marked(overlay.FORBIDDEN) == 1
    desk.click(desk.panel.search)
    study, ids = desk.browser.study, desk.browser.study.center_ids([spare, first.centers[0]])
    same = run("replan", STUDY=str(path), KEEP_IDS=ids[0], FORBID_IDS=ids[1])
    assert [study.center_ids(plan.centers) for plan in study.front] == same.plans()
    assert len(desk.browser.plan.centers) == 3 and "With 3 center(s)" in desk.text
    assert path.read_bytes() == unchanged and read_study(desk.browser.path).earlier
    (earlier,) = (
        x for x in desk.dock.scatter.plot._chart()[0].axes.lines if len(x.get_xdata()) > 1
    )
    assert first.values["mean_dist"] in earlier.get_ydata()

    desk.click(desk.panel.undo)
    assert desk.browser.plan is first and desk.browser.path == path
    desk.click(desk.panel.redo)
    desk.choose(desk.at(first.centers[0]), "Leave it to the search")
    desk.click(desk.panel.search)
    assert desk.browser.study.problem.forbidden == [] and desk.marked(overlay.KEPT) == 1


def test_a_whole_district_is_forbidden_and_released(desk_for):
    desk = desk_for(
        "median",
        INPUT=layer(cells(4, 3, 1500), district=["West", "West", "A", "B"] * 3),
        ID_FIELD=None,
        WEIGHT_FIELD=None,
    )
    desk.choose(desk.at(4), "Forbid all of West")
    desk.click(desk.panel.search)
    assert all(center % 4 > 1 for plan in desk.browser.study.front for center in plan.centers)
    desk.choose(desk.at(1), "Leave all of West to the search")
    assert desk.marked(overlay.FORBIDDEN) == 0


def test_a_search_can_be_canceled(desk_for):
    desk = desk_for("median")
    study = desk.browser.study
    QTest.mouseClick(desk.panel.search, LEFT)
    assert desk.panel.stop.isVisible()
    desk.click(desk.panel.stop)
    assert desk.browser.study is study and desk.panel.search.isVisible()


def test_a_plan_is_proved_or_beaten(desk_for):
    desk = desk_for("median", SEARCH=1, GENERATIONS=20)
    best, xy = desk.browser.plan, desk.browser.study.candidates.xy
    least = min(travel(desk.browser.study, xy[list(x)]) for x in combinations(range(12), 3))
    assert best.gap_pct is None and best.values["travel"] == pytest.approx(least)
    desk.click(desk.panel.prove)
    assert desk.browser.study.plan(best.id).gap_pct == 0 and "Proved Pareto-optimal" in desk.text
    assert not desk.panel.prove.isEnabled()
    desk.drag(desk.at(best.centers[0]), desk.pixel(ORIGIN + [3000, 5800]))
    desk.click(desk.panel.prove)
    assert "Your plan is not optimal" in desk.text and desk.browser.plan.centers == best.centers


def test_a_proof_that_is_stopped_shows_what_it_has(desk_for):
    grid = {"INPUT": layer(cells(20, 20)), "ID_FIELD": None, "WEIGHT_FIELD": None}
    desk = desk_for("median", 9, **grid, MIN_CENTERS=9, MAX_CENTERS=9, SEARCH=1, GENERATIONS=1)
    QTest.mouseClick(desk.panel.prove, LEFT)
    desk.click(desk.panel.stop)
    assert desk.panel.questions.verdict[1] in desk.text and desk.panel.undo.isEnabled()


def test_the_slider_builds_the_plan_stage_by_stage(desk_for):
    desk = desk_for("existing", 4)
    study, plan, slider = desk.browser.study, desk.browser.plan, desk.panel.slider
    assert not slider.isVisible()
    desk.click(desk.panel.order)
    rows = run("buildorder", STUDY=str(desk.browser.path), PLAN_ID=plan.id).rows("CENTERS")
    for stage in (2, 1, 0):
        QTest.mouseClick(slider, LEFT, PLAIN, QPoint(2, slider.height() // 3))
        built = sorted([*row["shape"].asPoint()] for row in rows if row["stage"] <= stage)
        assert slider.value() == stage and desk.drawn() == pytest.approx(np.array(built), abs=0.01)
        assert desk.marked(overlay.TO_COME) == 3 - stage
        assert desk.browser.plan.values["travel"] == pytest.approx(travel(study, built))
    QTest.keyClick(slider, Qt.Key.Key_End)
    assert desk.browser.plan is plan
    desk.click(desk.panel.importance)
    assert desk.text.count("in its place") == 3
    desk.browser.choose(2)
    assert not slider.isVisible()


def test_a_format_1_study_says_which_run_to_repeat(desk_for, tmp_path):
    source = Path(__file__).parents[2] / "layers" / "study" / "format_1.gpkg"
    desk = desk_for(Path(shutil.copy(source, tmp_path)))
    assert "Repeat its run of" in desk.text
    assert not (desk.panel.edit.isEnabled() or desk.panel.search.isEnabled())


def test_undo_leads_back_to_an_edit_from_another_plan_and_another_study(desk_for, tmp_path):
    desk = desk_for("median")
    first, path = desk.browser.plan, desk.browser.path
    desk.drag(desk.at(first.centers[0]), desk.pixel(ORIGIN + [3000, 5800]))
    edit = desk.browser.plan
    for other in (1, 2):
        desk.browser.choose(other)
    desk.click(desk.panel.undo)
    assert desk.browser.plan is edit
    desk.choose(desk.at(desk.spare), "Forbid this site")
    desk.dock.commands.saved.emit()
    assert desk.dock.notice.toPlainText().count("not in the file") == 2
    desk.dock.commands.open(Path(shutil.copy(path, tmp_path)))
    assert "leads back" in desk.dock.notice.toPlainText() and not desk.marked(overlay.FORBIDDEN)
    for button, plan, marked in (
        ("undo", edit, 1),
        ("undo", edit, 0),
        ("undo", first, 0),
        ("redo", edit, 0),
        ("redo", edit, 1),
    ):
        desk.click(getattr(desk.panel, button))
        assert desk.browser.plan is plan and desk.marked(overlay.FORBIDDEN) == marked
        assert desk.browser.path == path


def test_a_drag_during_an_early_stage_keeps_the_later_centers(desk_for):
    desk = desk_for("median")
    plan, spare = desk.browser.plan, desk.spare
    desk.click(desk.panel.order)
    desk.panel.slider.setValue(1)
    (built,) = desk.browser.plan.centers
    desk.drag(desk.at(built), desk.at(spare))
    assert {*desk.browser.plan.centers} == {*plan.centers, spare} - {built}
    desk.click(desk.panel.undo)
    assert desk.browser.plan is plan


@pytest.mark.parametrize("shapes", [ORIGIN + [[0, 0], [9000, 0], [4000, 0]], cells(3, 1)])
def test_the_whole_study_is_in_view(desk_for, shapes):
    places = layer(shapes)
    desk = desk_for("median", INPUT=places, ID_FIELD=None, WEIGHT_FIELD=None, MAX_CENTERS=3)
    shown = moved(QgsGeometry.fromRect(desk.canvas.extent()), MERCATOR, UTM)
    assert all(shown.contains(each.geometry()) for each in places.getFeatures())
    assert shown.boundingBox().width() < 2 * places.extent().width()
