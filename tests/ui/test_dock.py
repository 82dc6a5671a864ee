"""The dock under real Qt events, beside a real map canvas."""

import csv
import json
import shutil
from pathlib import Path

import pytest
from qgis.core import QgsCoordinateReferenceSystem, QgsGeometry
from qgis.core import QgsProject as Project
from qgis.gui import QgsMapCanvas, QgsRubberBand
from qgis.PyQt import sip
from qgis.PyQt.QtCore import (
    QEvent,
    QMetaObject,
    QObject,
    QPoint,
    QPointF,
    Qt,
    QTimer,
    QUrl,
    pyqtSlot,
)
from qgis.PyQt.QtGui import QColor, QDesktopServices, QMouseEvent, QPalette, QWheelEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QLineEdit

from paretositing.layers.study.file import read_study
from paretositing.scripts.onscreen import wait_for
from paretositing.ui.dock import Dock
from paretositing.ui.map import marks, preview
from support.runs import OUTLINE, SITES, layer, moved, rows, run

LEFT, KEY = Qt.MouseButton.LeftButton, Qt.Key


@pytest.fixture(scope="module")
def study(plugin, tmp_path_factory):
    path = tmp_path_factory.mktemp("study") / "study.gpkg"
    proposal = layer([(-54.7, -25.4), (-54.8, -24.7)], "EPSG:4326", title="=cmd()<b>")
    run(
        "touristcenters",
        INPUT=SITES,
        BOUNDARY=OUTLINE,
        LAND_PRICE_FIELD="land_price",
        DECAY=0.5,
        MAX_CENTERS=5,
        ARCHIVE=12,
        REQUIRED_FILTER="fid = 7",
        REFERENCE=proposal,
        STUDY=str(path),
    )
    return path


@pytest.fixture
def canvas(qgis_app):
    Project.instance().clear()
    canvas = QgsMapCanvas()
    canvas.setDestinationCrs(QgsCoordinateReferenceSystem("EPSG:4326"))
    return canvas


@pytest.fixture
def dock(canvas, study):
    dock = Dock(canvas)
    dock.resize(350, 800)
    dock.show()
    dock.commands.open(study)
    QTest.qWaitForWindowExposed(dock)
    yield dock
    dock.shut_down()
    sip.delete(dock)


def bands(canvas, *roles):
    found = [item for item in canvas.scene().items() if isinstance(item, QgsRubberBand)]
    return [band for band in found if not roles or band.zValue() in roles]


def spots(shapes):
    return sorted(vertex.asWkt(6) for shape in shapes for vertex in shape.vertices())


def on_the_map(canvas, *roles):
    return spots(b.asGeometry() for b in bands(canvas, *(roles or (marks.CENTER, marks.EXISTING))))


def centers(study, plan_id):
    return spots([rows(f"{study}|layername=plans")[plan_id - 1]["shape"]])


def selected(dock):
    return [
        dock.table.plan_ids()[index.row()] for index in dock.table.selectionModel().selectedRows()
    ]


def spot_of(plot, plan_id, index=0):
    return plot.spots(plot.browser.study.plan(plan_id))[index].toPoint()


def press(dock, name):
    QTest.mouseClick(dock.commands.widgetForAction(dock.commands.by_name[name]), LEFT)


def answer_with(path):
    """Type a file's name into the next file dialog."""

    def type_it():
        dialog = QApplication.activeModalWidget()
        name = dialog.findChild(QLineEdit, "fileNameEdit")
        name.setFocus()
        name.selectAll()
        QTest.keyClicks(name, str(path))
        QMetaObject.invokeMethod(dialog, "accept")

    QTimer.singleShot(0, type_it)


def test_a_click_on_a_point_moves_the_table_and_the_map(dock, canvas, study):
    for plan_id in (1, 12, 4):
        QTest.mouseClick(dock.scatter.plot, LEFT, pos=spot_of(dock.scatter.plot, plan_id))
        assert selected(dock) == [plan_id]
        assert on_the_map(canvas) == centers(study, plan_id)
        areas = QgsGeometry.unaryUnion([b.asGeometry() for b in bands(canvas, marks.AREA)])
        assert areas.area() == pytest.approx(rows(OUTLINE)[0]["shape"].area(), rel=1e-3)
        assert len(on_the_map(canvas, marks.PLACES)) == 52
    assert not Project.instance().mapLayers() and not Project.instance().isDirty()
    assert dock.width() == 350


def test_a_click_on_a_line_of_the_parallel_view(dock):
    dock.charts.setCurrentWidget(dock.parallel)
    QTest.mouseClick(dock.parallel, LEFT, pos=spot_of(dock.parallel, 1, 2))
    assert selected(dock) == [1]


def test_hovering_shows_the_values_as_text(dock):
    plot = dock.scatter.plot
    for spot, expected in (
        (spot_of(plot, 13), "=cmd()&lt;b&gt;"),
        (spot_of(plot, 1), "Transport cost"),
    ):
        none = Qt.MouseButton.NoButton
        event = QMouseEvent(QEvent.Type.MouseMove, spot, none, none, Qt.KeyboardModifier.NoModifier)
        QApplication.sendEvent(plot, event)
        assert expected in plot.toolTip()


def test_other_axes_move_the_points(dock):
    before = spot_of(dock.scatter.plot, 1)
    QTest.keyClick(dock.scatter.up, KEY.Key_End)
    assert spot_of(dock.scatter.plot, 1).y() > before.y() + 50


def test_the_wheel_zooms_the_scatter_plot_and_back(dock):
    plot = dock.scatter.plot

    def apart_after(turn):
        spot, none = QPointF(spot_of(plot, 4)), Qt.MouseButton.NoButton
        rest = none, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False
        QApplication.sendEvent(plot, QWheelEvent(spot, spot, QPoint(), QPoint(0, turn), *rest))
        return (spot_of(plot, 4) - spot_of(plot, 12)).manhattanLength()

    before = apart_after(-120)
    assert apart_after(120) > 1.4 * before and apart_after(-120) == before


def test_the_table_sorts_and_the_arrow_keys_step(dock, canvas, study):
    header = dock.table.horizontalHeader()
    QTest.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionViewportPosition(5) + 9, 9))
    order = sorted(rows(f"{study}|layername=plans"), key=lambda row: row["transport"])
    order = [row["plan_id"] for row in order]
    assert dock.table.plan_ids() == order
    before = dock.scatter.plot.grab().toImage()
    QTest.mouseClick(
        dock.table.viewport(), LEFT, pos=QPoint(9, dock.table.rowViewportPosition(0) + 5)
    )
    QTest.keyClick(dock.table, KEY.Key_Down)
    assert on_the_map(canvas) == centers(study, order[1])
    assert dock.scatter.plot.grab().toImage() != before
    QTest.keyClick(dock.scatter.plot, KEY.Key_Down)
    assert selected(dock) == [order[2]]


def test_a_long_finding_is_shown_whole_and_a_short_one_leaves_the_charts_in_place(dock):
    dock.finding.setPlainText("A line.\n" * 5 + "The last.")
    QTest.qWait(10)
    height = dock.finding.height()
    assert not dock.finding.verticalScrollBar().maximum()
    dock.finding.setPlainText("A line.")
    assert dock.finding.height() == height > 5 * dock.finding.fontMetrics().lineSpacing()


def test_limits_narrow_the_front_and_weights_move_the_pick(dock, canvas, study):
    def enter(name, text):
        box = dock.limits.rows[name][1]
        box.selectAll()
        QTest.keyClicks(box, text)
        QTest.keyClick(box, KEY.Key_Return)

    enter("n_centers", "3")
    front = rows(f"{study}|layername=plans")[:12]
    within = [row for row in front if row["n_centers"] <= 3]
    assert dock.table.plan_ids() == [row["plan_id"] for row in within] + [13]
    for name, slider in dock.weights.sliders.items():
        QTest.keyClick(slider, KEY.Key_End if name == "transport" else KEY.Key_Home)
    assert selected(dock) == [min(within, key=lambda row: row["transport"])["plan_id"]]
    enter("transport", "1")
    assert "No plan is within" in dock.finding.toPlainText() and not bands(canvas)
    QTest.keyClick(dock.limits.rows["transport"][0], KEY.Key_Space)
    assert bands(canvas)


def test_two_plans_side_by_side(dock, canvas, study):
    dock.browser.choose(4)
    QTest.mouseClick(dock.comparison.pin, LEFT)
    dock.browser.choose(12)
    old, new = (set(centers(study, plan_id)) for plan_id in (4, 12))
    assert on_the_map(canvas, marks.OPENED) == sorted(new - old)
    assert on_the_map(canvas, marks.CLOSED) == sorted(old - new)
    assert on_the_map(canvas) == sorted(old & new)
    a, b = (rows(f"{study}|layername=plans")[row]["transport"] for row in (3, 11))
    assert f"−{100 * (a - b) / a:.0f} %" in dock.comparison.text.toPlainText()
    QTest.mouseClick(
        dock.scatter.plot, LEFT, Qt.KeyboardModifier.ShiftModifier, spot_of(dock.scatter.plot, 1)
    )
    assert dock.comparison.other.currentText() == "Plan 1"
    QTest.keyClick(dock.comparison.other, KEY.Key_Home)
    assert not bands(canvas, marks.OPENED)


def test_layers_are_added_and_may_be_removed(dock, canvas, study):
    press(dock, "layers")
    press(dock, "frequency")
    often, chosen, *rest = Project.instance().layerTreeRoot().layerOrder()
    assert spots(row["shape"] for row in rows(chosen)) == on_the_map(canvas) and len(rest) == 3
    plans = [json.loads(row["center_ids"]) for row in rows(f"{study}|layername=plans")[:12]]
    counts = {center: sum(center in plan for plan in plans) for plan in plans for center in plan}
    assert {row["center_id"]: row["n_plans"] for row in rows(often)} == counts
    Project.instance().removeAllMapLayers()
    dock.browser.choose(2)
    assert on_the_map(canvas) == centers(study, 2)


def test_the_table_the_study_and_the_report_are_saved(dock, tmp_path):
    class Viewer(QObject):
        @pyqtSlot(QUrl)
        def show(self, url):
            self.path = Path(url.toLocalFile())

    QDesktopServices.setUrlHandler("file", viewer := Viewer(), "show")
    for name in ("table", "save", "report"):
        answer_with(tmp_path / name)
        press(dock, name)
    wait_for(lambda: not dock.worker.pending)
    QDesktopServices.unsetUrlHandler("file")
    table = list(csv.DictReader((tmp_path / "table.csv").open(encoding="utf-8-sig")))
    assert len(table) == 13 and table[-1]["name"] == "'=cmd()<b>"
    assert read_study(tmp_path / "save.gpkg").plans == dock.browser.study.plans
    assert dock.browser.path == tmp_path / "save.gpkg"
    assert dock.browser.plan.title in viewer.path.read_text()


def test_opening_a_study_a_bad_file_and_losing_the_file(dock, canvas, study, tmp_path):
    answer_with(shutil.copy(study, tmp_path / "copy.gpkg"))
    press(dock, "open")
    assert dock.browser.path.name == "copy.gpkg"
    dock.browser.path.unlink()
    dock.commands.open(dock.browser.path)
    assert "cannot be opened" in dock.notice.toPlainText()
    dock.browser.choose(3)
    assert on_the_map(canvas) == centers(study, 3)


def test_the_preview_follows_the_maps_crs_and_leaves_with_the_dock(dock, canvas, study):
    dock.browser.choose(1)
    canvas.setDestinationCrs(QgsCoordinateReferenceSystem("EPSG:3857"))
    plan = rows(f"{study}|layername=plans")[0]["shape"]
    assert on_the_map(canvas) == spots([moved(plan, "EPSG:4326", "EPSG:3857")])
    press(dock, "zoom")
    assert canvas.extent().contains(bands(canvas, marks.EXISTING)[0].asGeometry().boundingBox())
    press(dock, "preview")
    assert not bands(canvas)
    press(dock, "preview")
    assert bands(canvas)
    dock.close()
    assert not bands(canvas)


def test_a_large_study_is_drawn_in_the_background(dock, canvas, study, monkeypatch):
    monkeypatch.setattr(preview, "LARGE", 10)
    before = on_the_map(canvas)
    for plan_id in (2, 3, 12):
        dock.browser.choose(plan_id)
    assert on_the_map(canvas) == before
    wait_for(lambda: on_the_map(canvas) == centers(study, 12))


def test_the_charts_follow_a_dark_theme(dock):
    palette = dock.palette()
    palette.setColor(QPalette.ColorRole.Window, QColor("#202020"))
    palette.setColor(QPalette.ColorRole.WindowText, QColor("#eeeeee"))
    dock.setPalette(palette)
    assert dock.scatter.plot.grab().toImage().pixelColor(1, 1).name() == "#202020"


def test_a_target_picks_the_cheapest_plan_and_a_budget_the_best(dock, study):
    front = rows(f"{study}|layername=plans")[:12]
    mean = sorted(row["mean_dist"] for row in front)[5]
    dock.browser.limit({"mean_dist": mean})
    meeting = [row for row in front if row["mean_dist"] <= mean]
    assert dock.browser.plan.id == min(meeting, key=lambda row: row["install"])["plan_id"]
    dock.browser.limit({"n_centers": 3}, one_for_each_count=True)
    bought = [row for row in front if row["n_centers"] <= 3]
    assert dock.browser.plan.id == min(bought, key=lambda row: row["transport"])["plan_id"]
    assert [len(plan.centers) for plan in dock.browser.shown_front] == [1, 2, 3]


def test_the_views_and_the_impact_page(dock, canvas, study):
    dock.browser.choose(12)
    assert [label.bold for label in dock.preview.lettering.labels] == [True] * 4 + [False]
    for view, title in ((1, "Travel (km)"), (2, "Gain (km)")):
        dock.view.setCurrentIndex(view)
        assert dock.preview.lettering.legend.title == title and not bands(canvas, marks.AREA)
        assert len(on_the_map(canvas, marks.PLACES)) == 52
    dock.pages.setCurrentWidget(dock.impact)
    assert "Who gains most: Synthetic" in dock.impact.text.toPlainText()
    dock.impact.groups.setCheckedItems(["land_price"])
    assert "land_price" in dock.impact.text.toPlainText()
