"""A town to try, for someone who has no data at hand."""

from __future__ import annotations

import shutil

from qgis.core import QgsSingleSymbolRenderer, QgsVectorLayer

from ...algorithms.framework.algorithm import RESOURCES
from ...core.messages import tr
from ...layers.show import styles
from ...layers.show.palette import GRAY, INK
from ...layers.write.attachments import add_layers, new_attachment
from .guesses import Guess

_FILE = RESOURCES / "samples" / "town.gpkg"


def add_sample() -> Guess:
    # A copy, so that an edit cannot change the plugin's own file.
    copy = shutil.copyfile(_FILE, new_attachment())
    layers = []
    for table, name, symbol in (
        ("clinics", tr("Clinics (synthetic)"), styles.marker(INK, 1.8)),
        ("streets", tr("Streets (synthetic)"), styles.stroke("#666666", 0.2)),
        ("blocks", tr("Blocks (synthetic)"), styles.fill(GRAY, 0.12, "0,0,0,0", 0)),
    ):
        layers.append(QgsVectorLayer(f"{copy}|layername={table}", name))
        layers[-1].setRenderer(QgsSingleSymbolRenderer(symbol))
    add_layers(layers, tr("Pareto Siting sample"))
    clinics, streets, blocks = layers
    return Guess(blocks, clinics, streets)
