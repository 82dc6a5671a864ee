"""The dock's toolbar: opening a study, and taking things out of it."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from qgis.core import QgsApplication, QgsProcessingUtils, QgsProject
from qgis.PyQt.QtCore import QSize, QUrl, pyqtSignal
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QFileDialog, QToolBar

from ..algorithms.shared.studies import study_filter
from ..core.messages import tr
from ..core.stop import Progress
from ..layers.study.file import read_study, save_study
from ..layers.study.study import Study
from ..layers.write import attachments
from ..layers.write.output_table import OutputTable
from ..layers.write.plan_tables import frequency_table
from . import exports
from .browser import Browser
from .impact import ImpactPage
from .map.preview import Preview, is_large
from .worker import Worker

#: A study file with more bytes than this is read in the background.
_LARGE_FILE = 1_500_000


class Commands(QToolBar):
    #: Something for the user to read.
    said = pyqtSignal(str)
    #: The study that is shown has been written to another file.
    saved = pyqtSignal()

    def __init__(
        self, browser: Browser, worker: Worker, preview: Preview, impact: ImpactPage
    ) -> None:
        super().__init__()
        self._browser, self._worker, self._preview = browser, worker, preview
        self._impact = impact
        self.setIconSize(QSize(20, 20))
        self.by_name = {}
        for name, icon, text, slot in (
            ("open", "mActionFileOpen", tr("Open a study…"), self.ask_open),
            ("save", "mActionFileSaveAs", tr("Save the study as…"), self._save),
            ("layers", "mActionAddLayer", tr("Add this plan as layers"), self._add_plan),
            (
                "frequency",
                "mIconPointLayer",
                tr("Map how often each site is chosen"),
                self._frequency,
            ),
            ("table", "mActionOpenTable", tr("Export the table…"), self._export),
            ("report", "mActionNewReport", tr("Write the report…"), self._report),
            ("map", "mActionSaveAsPDF", tr("Save the map as a PDF…"), self._map),
            ("zoom", "mActionZoomToLayer", tr("Zoom to the study"), preview.zoom),
            ("preview", "mActionShowAllLayers", tr("Show the plan on the map"), None),
        ):
            action = self.by_name[name] = self.addAction(
                QgsApplication.getThemeIcon(f"/{icon}.svg"), text
            )
            if slot is not None:
                action.triggered.connect(lambda _, slot=slot: slot())
        action.setCheckable(True)
        action.setChecked(True)
        browser.plan_changed.connect(self._enable)
        browser.shown_changed.connect(self._enable)
        self._enable()

    def _enable(self) -> None:
        browser = self._browser
        needs = {"open": True, "layers": browser.plan, "report": browser.plan, "map": browser.plan}
        needs["frequency"] = bool(browser.shown_front)
        for name, action in self.by_name.items():
            action.setEnabled(bool(needs.get(name, browser.study)))

    def open(self, path: Path, plan_id: int = 0, zoom: bool = True) -> None:
        def show(study: Study) -> None:
            self._browser.show(study, path, plan_id)
            if zoom:
                self._preview.zoom(only_if_unseen=True)

        slow = path.is_file() and path.stat().st_size > _LARGE_FILE
        self._worker.run(lambda progress: read_study(path, progress), show, slow, "study")

    def ask_open(self) -> None:
        name, _ = QFileDialog.getOpenFileName(
            self, tr("Open a study"), str(self._folder()), study_filter()
        )
        if name:
            self.open(Path(name))

    def _folder(self) -> Path:
        path = self._browser.path
        if path is not None and not is_temporary(path):
            return path.parent
        return Path(QgsProject.instance().homePath() or Path.home())

    def _write(
        self,
        title: str,
        name: str,
        kinds: str,
        write: Callable[[Path, Progress], None],
        then: Callable[[Path], object] = lambda path: None,
        in_background: bool | None = None,
    ) -> None:
        """Ask for a file and write it; by default, in the background if the study is large."""
        dialog = QFileDialog(self, title, str(self._folder() / name), kinds)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(Path(name).suffix[1:])
        accepted = dialog.exec()
        dialog.deleteLater()
        if not accepted:
            return
        path = Path(dialog.selectedFiles()[0])

        def done(_: None) -> None:
            self.said.emit(tr("Saved {file}.").format(file=path.name))
            then(path)

        self._worker.run(
            partial(write, path), done, self._slow() if in_background is None else in_background
        )

    def _slow(self) -> bool:
        return self._browser.study is not None and is_large(self._browser.study)

    def _save(self) -> None:
        def moved(path: Path) -> None:
            if self._browser.study is study:
                self._browser.path = path
                self.saved.emit()

        if study := self._browser.study:
            write = partial(save_study, study)
            self._write(tr("Save the study"), "study.gpkg", study_filter(), write, moved)

    def _export(self) -> None:
        if study := self._browser.study:
            plans = [plan for plan in study.plans if plan.id in self._browser.shown]
            self._write(
                tr("Export the table"),
                "plans.csv",
                "CSV (*.csv)",
                lambda path, _: exports.export_plans(study, plans, path),
            )

    def _report(self) -> None:
        if (study := self._browser.study) and (plan := self._browser.plan):
            self._write(
                tr("Write the report"),
                "report.html",
                "HTML (*.html)",
                partial(exports.save_report, study, plan, self._impact.breakdown),
                _open_outside,
                in_background=True,  # it may search for the order and the importance
            )

    def _map(self) -> None:
        if (study := self._browser.study) and (plan := self._browser.plan):
            view, beneath = self._browser.view, self._preview.backdrop()
            self._write(
                tr("Save the map"),
                "map.pdf",
                "PDF (*.pdf);;PNG (*.png)",
                lambda path, _: exports.save_map(study, plan, view, beneath, path),
                _open_outside,
                in_background=False,
            )

    def _add_plan(self) -> None:
        if (study := self._browser.study) and (plan := self._browser.plan):
            outputs = partial(exports.plan_tables, study, plan, self._browser.view)
            self._add_layers(outputs, f"{study.metadata.title} · {plan.title}")

    def _frequency(self) -> None:
        if study := self._browser.study:
            plans = self._browser.shown_front
            self._add_layers(lambda progress: {"frequency": frequency_table(study, plans)})

    def _add_layers(
        self, outputs: Callable[[Progress], dict[str, OutputTable]], group: str = ""
    ) -> None:
        file = attachments.new_attachment()
        self._worker.run(
            lambda progress: attachments.write_layers(outputs(progress), file, progress),
            lambda written: attachments.add_layers(
                [open_layer() for open_layer in written], group, shown=2
            ),
            self._slow(),
        )


def _open_outside(path: Path) -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(str(path)))


def is_temporary(path: Path) -> bool:
    """Whether QGIS deletes the file when it closes."""
    return Path(QgsProcessingUtils.tempFolder()) in path.parents
