"""The form of the New study page."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from qgis import processing
from qgis.core import (
    QgsApplication,
    QgsMapLayerProxyModel,
    QgsProcessingUtils,
    QgsProject,
    QgsVectorLayer,
)
from qgis.gui import QgsFieldComboBox, QgsMapLayerComboBox
from qgis.PyQt.QtCore import QTimer, pyqtSignal
from qgis.PyQt.QtWidgets import (
    QDoubleSpinBox,
    QFormLayout,
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QScrollArea,
    QWidget,
)

from ...algorithms.framework import names as n
from ...core.messages import tr
from ...core.problem import Beyond
from ...layers.geo.repair import POLYGON
from ...layers.read.cells.values import read_plain
from ...layers.read.travel.request import TravelMode
from ...layers.show import styles
from ...layers.write.attachments import add_layers, new_attachment
from ..plots import narrow_box
from ..preferences import plain_label
from . import guesses
from .questions import TARGET, Answers, questions
from .runs import Fallback, Runner
from .sample import add_sample

_KIND = QgsMapLayerProxyModel.Filter
_PRICES = n.OPEN_COST, n.BUILDING_COST, n.TRAVEL_PRICE, n.LINE_PRICE, n.RENT


class NewStudy(QScrollArea):
    #: Something for the user to read; empty if there is nothing.
    said = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__()
        self.runner = Runner(self)
        self.question, self.mode, self.people = narrow_box(), narrow_box(), QgsFieldComboBox()
        self.demand = _layer_box(_KIND.VectorLayer | _KIND.RasterLayer)
        self.existing, self.roads = _layer_box(_KIND.VectorLayer), _layer_box(_KIND.LineLayer)
        self.cell_size = _number_box(0, 0, 100_000, " m")
        self.gaps = _number_box(0, 0, 5000, " m", decimals=1)
        self.asked: dict[str, Any] = {
            TARGET: _number_box(90, 1, 100, " %"),
            n.RADIUS: _number_box(15, 0.1, 10_000, decimals=1),
            **{name: _number_box(0, 0, 1e12, decimals=2) for name in _PRICES},
            n.COMPETITORS: _layer_box(_KIND.PointLayer),
            n.NEW_CENTERS: _number_box(4, 1, 1000),
        }
        self.run_button = QPushButton(tr("Find the plans"))
        self.dialog_button = QPushButton(tr("More options…"))
        self.sample_button = QPushButton(tr("Run the sample"))
        self._bar = QProgressBar()
        #: The lists in which the user has made a choice, which no guess replaces.
        self._chosen: set[QWidget] = set()
        self._assumption = ""
        #: Whether the field is a rating, and not a count.
        self._rates = False
        self._lay_out()
        self._connect()
        self._ask()
        self._follow_demand()

    def _lay_out(self) -> None:
        self.question.addItems([each.text for each in questions()])
        for mode, text in (
            (TravelMode.CAR, tr("By car")),
            (TravelMode.BICYCLE, tr("By bicycle")),
            (TravelMode.FOOT, tr("On foot")),
        ):
            self.mode.addItem(text, int(mode))
        self.people.setAllowEmptyFieldName(True)
        self.cell_size.setSpecialValueText(tr("none: the places as they are"))
        self.roads.setToolTip(tr("Without roads, travel is kilometers in a straight line."))
        self.dialog_button.setToolTip(tr("Open the algorithm's full dialog with these values"))
        page = QWidget()
        self._form = form = QFormLayout(page)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.setVerticalSpacing(3)
        self._rows = [
            (tr("The goal"), self.question),
            (tr("Who needs it"), self.demand),
            (tr("Counted by"), self.people),
            (tr("Grid cells"), self.cell_size),
            (tr("What exists"), self.existing),
            (tr("Roads"), self.roads),
            (tr("People go"), self.mode),
            (tr("Close road gaps of"), self.gaps),
            (tr("People to reach"), self.asked[TARGET]),
            (tr("Within"), self.asked[n.RADIUS]),
            (tr("Cost of a center"), self.asked[n.OPEN_COST]),
            (tr("Cost of a building"), self.asked[n.BUILDING_COST]),
            (tr("Price of travel"), self.asked[n.TRAVEL_PRICE]),
            (tr("Cable, a line-km"), self.asked[n.LINE_PRICE]),
            (tr("Rent"), self.asked[n.RENT]),
            (tr("Competitors"), self.asked[n.COMPETITORS]),
            (tr("Add up to"), self.asked[n.NEW_CENTERS]),
        ]
        self._labels = {widget: plain_label(text, wrap=False) for text, widget in self._rows}
        for widget, label in self._labels.items():
            label.setParent(page)
            widget.setParent(page)
        buttons = QHBoxLayout()
        buttons.addWidget(self.run_button, 1)
        buttons.addWidget(self.dialog_button)
        self._note = plain_label(tr("The prices shown are illustrative. Put in your own."))
        form.addRow(self._note)
        form.addRow(buttons)
        form.addRow(self._bar)
        self._offer = plain_label("\n" + tr("No data at hand? Add clinics to a synthetic town:"))
        form.addRow(self._offer)
        form.addRow(self.sample_button)
        self._bar.hide()
        self.setWidget(page)
        self.setWidgetResizable(True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)

    def _connect(self) -> None:
        self.question.currentIndexChanged.connect(self._ask)
        self.demand.layerChanged.connect(self._follow_demand)
        self.roads.layerChanged.connect(lambda: self.gaps.setValue(0))
        self.roads.layerChanged.connect(self._show_rows)
        for box in (self.demand, self.existing, self.roads):
            box.activated.connect(lambda _, box=box: self._chosen.add(box))
        self._soon = QTimer(self)  # layers reach the tree after the project tells of them
        self._soon.setSingleShot(True)
        self._soon.timeout.connect(self._guess)
        QgsProject.instance().layersAdded.connect(self._guess_soon)
        QgsProject.instance().cleared.connect(self._forget)
        self.run_button.clicked.connect(self._run_or_cancel)
        self.dialog_button.clicked.connect(self._hand_over)
        self.sample_button.clicked.connect(self._run_sample)
        self.runner.progressed.connect(lambda percent: self._bar.setValue(round(percent)))
        self.runner.ended.connect(self._ended)

    def showEvent(self, event: Any) -> None:
        self._guess()
        super().showEvent(event)

    def _guess_soon(self) -> None:
        self._soon.start()

    def _forget(self) -> None:
        self._chosen.clear()
        self.runner.cancel()

    def _guess(self) -> None:
        if self.isVisible() and not self.runner.running:
            for box, layer in zip((self.demand, self.existing, self.roads), guesses.guess_layers()):
                if box not in self._chosen:
                    box.setLayer(layer)

    def _ask(self) -> None:
        """The prices start from the algorithm's own."""
        question = questions()[self.question.currentIndex()]
        if (question.people == n.RELEVANCE_FIELD) != self._rates:
            self._rates = not self._rates
            self._guess_field()
        registry = QgsApplication.processingRegistry()
        if algorithm := registry.algorithmById(f"paretositing:{question.algorithm}"):
            for name in set(question.asks) & set(_PRICES):
                self.asked[name].setValue(algorithm.parameterDefinition(name).defaultValue())
        self._show_rows()

    def _guess_field(self) -> None:
        layer, question = self.demand.currentLayer(), questions()[self.question.currentIndex()]
        guess = (
            guesses.rating_field if question.people == n.RELEVANCE_FIELD else guesses.people_field
        )
        self.people.setField(guess(layer) if isinstance(layer, QgsVectorLayer) else "")

    def _follow_demand(self) -> None:
        layer = self.demand.currentLayer()
        is_vector = isinstance(layer, QgsVectorLayer)
        self.people.setLayer(layer if is_vector else None)
        self._guess_field()
        self.cell_size.setMinimum(0 if is_vector else 10)
        self.cell_size.setValue(guesses.cell_size(layer))
        self._show_rows()

    def _show_rows(self) -> None:
        question, layer = questions()[self.question.currentIndex()], self.demand.currentLayer()
        is_vector, by_road = (
            isinstance(layer, QgsVectorLayer),
            self.roads.currentLayer() is not None,
        )
        shown = {widget: name in question.asks for name, widget in self.asked.items()}
        shown[self.people] = is_vector
        shown[self.cell_size] = layer is not None and (
            not is_vector or layer.geometryType() == POLYGON
        )
        shown[self.mode] = by_road
        shown[self.gaps] = by_road and self.gaps.value() > 0
        # A hidden row would keep its spacing, so the rows are taken out and put back.
        for widget, label in self._labels.items():
            if self._form.indexOf(widget) >= 0:
                self._form.takeRow(widget)
            for each in (widget, label):
                each.setVisible(shown.get(widget, True))
        for position, widget in enumerate(x for x in self._labels if shown.get(x, True)):
            self._form.insertRow(position, self._labels[widget], widget)
        self._labels[self.people].setText(
            tr("Rated by") if question.people == n.RELEVANCE_FIELD else tr("Counted by")
        )
        self._offer.setVisible(layer is None)
        self._note.setVisible(bool(set(question.asks) & set(_PRICES)))
        in_minutes = by_road and question.algorithm == "locatefacilities"
        radius, unit = self.asked[n.RADIUS], " min" if in_minutes else " km"
        if radius.suffix() != unit:
            radius.setSuffix(unit)
            radius.setValue(15 if in_minutes else 2)
        self.asked[n.TRAVEL_PRICE].setSuffix(" / min" if in_minutes else " / km")
        for button in (self.run_button, self.dialog_button):
            button.setEnabled(layer is not None)

    def answers(self) -> Answers:
        question = questions()[self.question.currentIndex()]
        return Answers(
            question,
            self.demand.currentLayer(),
            self.people.currentField(),
            self.cell_size.value() if not self.cell_size.isHidden() else 0,
            self.existing.currentLayer(),
            self.roads.currentLayer(),
            self.mode.currentData(),
            self.gaps.value(),
            {name: _value_of(self.asked[name]) for name in question.asks},
        )

    def _run_or_cancel(self) -> None:
        if self.runner.running:
            self.runner.cancel()
            return
        answers = self.answers()

        name = re.sub(r"\W+", "_", answers.demand.name())[:40]

        def locate(places: Any) -> None:
            # For those who are cut off, as on islets with no road. The finding counts them.
            unserved = Fallback(n.BEYOND_RADIUS, int(Beyond.LEAVE_UNSERVED))
            fallback = unserved if answers.may_leave_unserved else None
            self._start(answers.question.algorithm, answers.parameters(places), None, fallback)

        self._with_places(
            answers, QgsProcessingUtils.generateTempFilename(f"{name}_grid.gpkg"), locate
        )

    def _hand_over(self) -> None:
        def open_dialog(places: Any) -> None:
            if isinstance(places, str):
                places = QgsVectorLayer(places, tr("Grid"))
                styles.grid(places)
                add_layers([places])
            name = f"paretositing:{answers.question.algorithm}"
            processing.createAlgorithmDialog(name, answers.parameters(places)).show()

        answers = self.answers()
        self._with_places(answers, str(new_attachment()) if answers.cell_size else "", open_dialog)

    def _with_places(self, answers: Answers, file: str, then: Callable[[Any], None]) -> None:
        """Go on with the demand layer, or with its grid once that is in `file`."""
        grid, self._assumption = answers.grid_parameters(), ""
        if grid is not None and not answers.is_raster:
            self._assumption = tr(
                "People are spread evenly over each polygon, so a center may fall where nobody "
                "lives. A population raster avoids that."
            )
        if grid is None:
            then(answers.demand)
        else:
            self._start("validgrid", {**grid, n.OUTPUT: file}, lambda made: then(made[n.OUTPUT]))

    def _start(self, name: str, parameters: dict[str, Any], *sequels: Any) -> None:
        self.said.emit("")
        self.runner.start(name, parameters, *sequels)
        self._bar.setValue(0)
        self._show_running(True)

    def _ended(self, notes: str) -> None:
        self._show_running(False)
        said = [notes, self._assumption]
        if advised := re.search(r"\(JOIN_TOLERANCE\)\D{1,12}(\d+(?:[.,]\d)?)\d* m\b", notes):
            self.gaps.setValue(read_plain(advised[1]))
            self._show_rows()
            said.insert(0, tr("The roads have gaps. To close them, press “Find the plans” again."))
        self.said.emit("\n".join(filter(None, said)))

    def _show_running(self, running: bool) -> None:
        self._bar.setVisible(running)
        self.run_button.setText(tr("Cancel") if running else tr("Find the plans"))
        for button in (self.dialog_button, self.sample_button):
            button.setEnabled(not running)

    def _run_sample(self) -> None:
        for box, layer in zip((self.demand, self.existing, self.roads), add_sample()):
            box.setLayer(layer)
        self.question.setCurrentIndex(0)
        self.mode.setCurrentIndex(self.mode.findData(int(TravelMode.FOOT)))
        self.cell_size.setValue(0)
        self._run_or_cancel()


def _layer_box(kinds: Any) -> QgsMapLayerComboBox:
    box = QgsMapLayerComboBox()
    box.setFilters(kinds)
    box.setAllowEmptyLayer(True)
    box.setLayer(None)
    box.setSizeAdjustPolicy(box.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(6)
    return box


def _number_box(
    value: float, low: float, high: float, suffix: str = "", decimals: int = 0
) -> QDoubleSpinBox:
    box = QDoubleSpinBox()
    box.setDecimals(decimals)
    box.setRange(low, high)
    box.setValue(value)
    box.setSuffix(suffix)
    box.setGroupSeparatorShown(True)
    box.setMinimumWidth(90)
    return box


def _value_of(widget: QWidget) -> Any:
    if isinstance(widget, QgsMapLayerComboBox):
        return widget.currentLayer()
    return widget.value() if widget.decimals() else round(widget.value())
