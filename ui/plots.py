"""The charts, with hover values and a click to choose."""

from __future__ import annotations

from html import escape
from typing import TYPE_CHECKING, Any

import numpy as np
from qgis.PyQt.QtCore import QPointF, QSize, Qt
from qgis.PyQt.QtGui import QColor, QImage, QPainter, QPalette, QPen, QPolygonF
from qgis.PyQt.QtWidgets import QComboBox, QHBoxLayout, QLabel, QToolTip, QVBoxLayout, QWidget

from ..core.messages import figure, tr
from ..layers.show.palette import RED
from ..layers.study import summary
from ..layers.study.study import SKETCH, Study, StudyPlan
from .browser import Browser

# matplotlib takes a second to import, so it waits until there is a study to draw.
if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ..layers.show import charts

#: How near, in pixels, the pointer must be to a plan.
_REACH = 12


class Plot(QWidget):
    """A chart drawn once into an image. The choice is painted over it, which takes no time."""

    def __init__(self, browser: Browser) -> None:
        super().__init__()
        self.browser = browser
        self._drawn: tuple[charts.Chart, QImage, Any] | None = None
        # A style sheet, as QGIS's themes are, colors Qt's own widgets but not this one.
        self._probe = QLabel(self)
        self._probe.hide()
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setMinimumSize(200, 170)
        browser.study_changed.connect(self.redraw)
        browser.shown_changed.connect(self.redraw)
        browser.plan_changed.connect(self.update)

    def draw(self, canvas: Figure, study: Study, theme: charts.Theme) -> charts.Chart:
        from ..layers.show import charts

        return charts.parallel(canvas, study, self.browser.shown, theme)

    def sizeHint(self) -> QSize:
        return QSize(360, 280)

    def redraw(self) -> None:
        self._drawn = None
        self.update()

    def _chart(self) -> tuple[charts.Chart, QImage] | None:
        if self.browser.study is None:
            return None
        from matplotlib.backends.backend_agg import FigureCanvasAgg
        from matplotlib.figure import Figure

        from ..layers.show import charts

        self._probe.ensurePolished()
        ink, paper = map(
            self._probe.palette().color, (QPalette.ColorRole.WindowText, QPalette.ColorRole.Window)
        )
        if (
            not paper.alpha() or abs(ink.lightness() - paper.lightness()) < 90
        ):  # only the ink is set
            paper = QColor("#303030" if ink.lightness() > 127 else "#ffffff")
        ratio, dark = self.devicePixelRatioF(), paper.lightness() < 128
        theme = charts.Theme(ink.name(), paper.name() if dark else "#ffffff", dark)
        styler = self.size(), ratio, theme
        if self._drawn is None or self._drawn[2] != styler:
            inches = self.width() / 96, self.height() / 96
            canvas = FigureCanvasAgg(Figure(inches, 96 * ratio, constrained_layout=True))
            chart = self.draw(canvas.figure, self.browser.study, theme)
            pixels, size = canvas.print_to_buffer()
            image = QImage(pixels, *size, QImage.Format.Format_RGBA8888).copy()
            image.setDevicePixelRatio(ratio)
            self._drawn = chart, image, styler
        return self._drawn[:2]

    def spots(self, plan: StudyPlan | None) -> list[QPointF]:
        """Where a plan is drawn in this widget."""
        drawn = self._chart()
        if drawn is None or plan is None:
            return []
        pixels = drawn[0].pixels(plan) / self.devicePixelRatioF()
        return [QPointF(x, self.height() - y) for x, y in pixels.tolist()]

    def _plan_at(self, event: Any) -> StudyPlan | None:
        drawn, ratio, spot = self._chart(), self.devicePixelRatioF(), event.pos()
        if drawn is None or self.browser.study is None:
            return None
        x, y = spot.x() * ratio, (self.height() - spot.y()) * ratio
        found = drawn[0].nearest(x, y, self.browser.shown)
        return self.browser.study.plan(found[0]) if found and found[1] <= _REACH * ratio else None

    def paintEvent(self, event: Any) -> None:
        drawn = self._chart()
        if drawn is None:
            return
        painter = QPainter(self)
        painter.drawImage(0, 0, drawn[1])
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        ink = self._probe.palette().color(QPalette.ColorRole.WindowText)
        for plan, pen in (
            (self.browser.other, QPen(ink, 2, Qt.PenStyle.DotLine)),
            (self.browser.plan, QPen(QColor(RED), 3)),
        ):
            spots = self.spots(plan)
            radius = 8 if len(spots) == 1 else 3
            painter.setPen(pen)
            painter.drawPolyline(QPolygonF(spots))
            for spot in spots:
                painter.drawEllipse(spot, radius, radius)
        painter.end()

    def mousePressEvent(self, event: Any) -> None:
        plan = self._plan_at(event)
        if plan is not None and event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.browser.compare_with(plan.id)
        elif plan is not None:
            self.browser.choose(plan.id)

    def mouseMoveEvent(self, event: Any) -> None:
        plan, study = self._plan_at(event), self.browser.study
        self.setToolTip(hover_text(study, plan) if study and plan else "")
        self.setCursor(Qt.CursorShape.PointingHandCursor if plan else Qt.CursorShape.ArrowCursor)
        QToolTip.showText(self.mapToGlobal(event.pos()), self.toolTip(), self)


class _Scatter(Plot):
    def __init__(self, browser: Browser, x: QComboBox, y: QComboBox) -> None:
        super().__init__(browser)
        self._boxes = x, y
        #: The corners of the view once the wheel has zoomed it, and how many steps in it is.
        self._view: np.ndarray | None = None
        self._steps = 0
        for changed in (x.currentIndexChanged, y.currentIndexChanged, browser.study_changed):
            changed.connect(self._reset)
        browser.plan_changed.connect(self._keep_in_view)

    def _keep_in_view(self) -> None:
        """A plan that is being edited may lie beyond all the others."""
        plan = self.browser.plan
        if self._drawn and self._view is None and plan is not None and plan.role == SKETCH:
            chart = self._drawn[0]
            if not all(chart.axes.bbox.contains(*pixel) for pixel in chart.pixels(plan)):
                self.redraw()

    def _reset(self) -> None:
        self._view, self._steps = None, 0
        self.redraw()

    def wheelEvent(self, event: Any) -> None:
        """A reference plan far from the front squeezes it into a corner, so the view zooms."""
        drawn, turn = self._chart(), int(np.sign(event.angleDelta().y()))
        if drawn is None or self._steps + turn <= 0:
            self._reset()
            return
        axes = drawn[0].axes
        spot = event.position() if hasattr(event, "position") else event.posF()  # before Qt 5.14
        pixel = np.array([spot.x(), self.height() - spot.y()]) * self.devicePixelRatioF()
        fixed = axes.transData.inverted().transform(pixel)
        self._view = fixed + (axes.viewLim.get_points() - fixed) / 1.6**turn
        self._steps += turn
        self.redraw()

    def draw(self, canvas: Figure, study: Study, theme: charts.Theme) -> charts.Chart:
        from ..layers.show import charts

        x, y = (study.measures[box.currentIndex()] for box in self._boxes)
        chart = charts.scatter(canvas, study, x, y, self.browser.shown, theme)
        if self.browser.plan is not None and self.browser.plan.role == SKETCH:
            chart.axes.plot(*chart.trace_of(self.browser.plan).T, alpha=0)  # room for its ring
        if self._view is not None:
            chart.axes.set(xlim=self._view[:, 0], ylim=self._view[:, 1])
        return chart


class ScatterPanel(QWidget):
    """The scatter plot, with a choice of its two objectives."""

    def __init__(self, browser: Browser) -> None:
        super().__init__()
        self._browser, self.across, self.up = browser, narrow_box(), narrow_box()
        self.plot = _Scatter(browser, self.across, self.up)
        row = QHBoxLayout()
        for arrow, name, box in (("→", tr("Across"), self.across), ("↑", tr("Up"), self.up)):
            box.setToolTip(name)
            row.addWidget(QLabel(arrow))
            row.addWidget(box, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(3, 3, 3, 3)
        layout.addLayout(row)
        layout.addWidget(self.plot, 1)
        browser.study_changed.connect(self._fill)

    def _fill(self) -> None:
        study = self._browser.study
        if study is None:
            return
        names = [each.name for each in study.measures]
        for box, measure in zip((self.across, self.up), study.main_axes()):
            box.clear()
            box.addItems([each.label for each in study.measures])
            box.setCurrentIndex(names.index(measure.name))


def narrow_box() -> QComboBox:
    """A drop-down list that does not widen the dock to fit its longest entry."""
    box = QComboBox()
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(6)
    return box


def hover_text(study: Study, plan: StudyPlan) -> str:
    rows = [(each.label, figure(plan.value(each))) for each in study.measures]
    if plan.gap_pct is not None:
        rows.append((tr("Proven gap (%)"), figure(summary.gap(plan))))
    cells = "".join(f"<tr><td>{escape(a)}</td><td align=right>&nbsp;{b}</td></tr>" for a, b in rows)
    return f"<b>{escape(plan.title)}</b><table>{cells}</table>"
