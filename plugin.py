"""The plugin's life in QGIS. It imports the rest late, so that it loads without its libraries."""

from __future__ import annotations

import os
import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from qgis.core import Qgis, QgsApplication, QgsMessageLog
from qgis.PyQt.QtCore import QCoreApplication, QTranslator

_NAME = "Pareto Siting"
_LIBRARIES = "numpy", "scipy", "shapely", "pyproj", "matplotlib"


def tr(text: str) -> str:
    return QCoreApplication.translate("ParetoSiting", text)


def missing_libraries() -> str:
    """What to install, and how on this system; empty if nothing is missing."""
    missing = [name for name in _LIBRARIES if find_spec(name) is None]
    if not missing:
        return ""
    text = tr("Pareto Siting needs these Python libraries: {names}. {how} Then restart QGIS.")
    return text.format(names=", ".join(missing), how=_how_to_install(missing))


def _how_to_install(libraries: list[str]) -> str:
    names = " ".join(libraries)
    packages = " ".join(f"python3-{name}" for name in libraries)
    run = tr("In a terminal, run “{command}”.")
    if Path(sys.prefix, "conda-meta").is_dir():
        return run.format(command=f"conda install -c conda-forge {names}")
    if "FLATPAK_ID" in os.environ:
        command = f"flatpak run --devel --command=pip3 org.qgis.qgis install --user {names}"
        return run.format(command=command)
    if sys.platform == "win32":
        text = tr("Start OSGeo4W Setup, choose Advanced Install, and add the packages {packages}.")
        return text.format(packages=packages)
    if sys.platform == "darwin":
        # Recent bundles have no pip command, so another Python fetches for QGIS's version.
        folder = Path(QgsApplication.qgisSettingsDirPath(), "python")
        version = "{}.{}".format(*sys.version_info)
        options = f"--python-version {version} --only-binary :all: --target '{folder}'"
        pinned = "" if "numpy" in libraries else f" numpy=={import_module('numpy').__version__}"
        return run.format(command=f"python3 -m pip install {options} {names}{pinned}")
    return tr("Install your system's packages {packages}.").format(packages=packages)


def translator_for(locale: str) -> QTranslator | None:
    translator = QTranslator()
    file = Path(__file__).parent / "resources" / "i18n" / f"{locale[:2]}.qm"
    return translator if file.exists() and translator.load(str(file)) else None


class ParetoSitingPlugin:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.translator = translator_for(QgsApplication.locale())
        if self.translator is not None:
            QCoreApplication.installTranslator(self.translator)
        self.provider: Any = None
        self.desktop: Any = None

    def initProcessing(self) -> None:
        if self.provider is not None:
            return
        if problem := missing_libraries():
            QgsMessageLog.logMessage(problem, _NAME, Qgis.MessageLevel.Critical)
            if self.iface is None:
                print(problem, file=sys.stderr)
            return
        from .algorithms.provider import Provider
        from .core.messages import set_translator

        set_translator(tr)
        self.provider = Provider()
        QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()
        if self.provider is None:
            self.iface.messageBar().pushCritical(_NAME, missing_libraries())
            return
        from .ui.desktop import Desktop

        self.desktop = Desktop(self.iface)

    def unload(self) -> None:
        if self.desktop is not None:
            self.desktop.unload()
            self.desktop = None
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider("paretositing")
            self.provider = None
        if self.translator is not None:
            QCoreApplication.removeTranslator(self.translator)
