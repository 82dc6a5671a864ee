"""QGIS without a window, for the scripts and benchmarks."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback, QgsProject

ROOT = Path(__file__).resolve().parents[1]
SAMPLES = ROOT / "resources" / "samples"

_alive: list[Any] = []


def start(windows: bool = False) -> None:
    """Start QGIS with its own algorithms and the plugin's."""
    from qgis.analysis import QgsNativeAlgorithms

    import paretositing

    application = QgsApplication([], windows)
    application.initQgis()
    sys.path.append(str(Path(QgsApplication.pkgDataPath(), "python", "plugins")))
    native, plugin = QgsNativeAlgorithms(), paretositing.classFactory(None)
    QgsApplication.processingRegistry().addProvider(native)
    plugin.initProcessing()
    _alive.extend([application, native, plugin])


def run(algorithm: str, feedback: Any = None, **parameters: Any) -> dict[str, Any]:
    """Run an algorithm, the plugin's unless its id has a provider. Memory outputs are layers."""
    name = algorithm if ":" in algorithm else f"paretositing:{algorithm}"
    context = QgsProcessingContext()
    context.setProject(QgsProject.instance())
    results, _ = (
        QgsApplication.processingRegistry()
        .createAlgorithmById(name)
        .run(parameters, context, feedback or QgsProcessingFeedback(), {}, False)
    )
    layers = list(context.temporaryLayerStore().mapLayers())
    return {
        key: context.takeResultLayer(value) if value in layers else value
        for key, value in results.items()
    }
