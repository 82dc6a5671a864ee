"""The plugin's life in QGIS. It imports the rest late, so that it loads without its libraries."""

from __future__ import annotations

import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from qgis.core import Qgis, QgsApplication, QgsMessageLog
from qgis.PyQt.QtCore import QCoreApplication, QTranslator

_NAME = "Pareto Siting"
_LIBRARIES = "numpy", "scipy", "shapely", "matplotlib"


def tr(text: str) -> str:
    return QCoreApplication.translate("ParetoSiting", text)


def missing_libraries() -> str:
    """What to install, in words; empty if nothing is missing."""
    missing = [name for name in _LIBRARIES if find_spec(name) is None]
    if not missing:
        return ""
    return tr(
        "Pareto Siting needs these Python libraries: {names}. On Debian or Ubuntu, install the "
        "packages {packages}; elsewhere use QGIS's installer or pip. Then restart QGIS."
    ).format(names=", ".join(missing), packages=" ".join(f"python3-{name}" for name in missing))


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
