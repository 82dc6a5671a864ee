"""250,000 cells with their population, against QGIS's create grid, intersection and aggregate."""

from __future__ import annotations

import tempfile

from qgis.core import QgsFeatureRequest, QgsVectorLayer

from paretositing.benchmarks.measure import finish, target, timed
from paretositing.scripts.headless import run, start

from . import _city

SIZE = 22.65


def chain(barrios: QgsVectorLayer, output: str) -> None:
    """Less than the whole chain: Aggregate takes too long for all, so it gets 5,000 pieces."""
    spacing = {"HSPACING": SIZE, "VSPACING": SIZE, "CRS": barrios.crs()}
    cells = run("native:creategrid", TYPE=2, EXTENT=barrios.extent(), **spacing, OUTPUT="memory:")
    pieces = run("native:intersection", INPUT=cells["OUTPUT"], OVERLAY=barrios, OUTPUT="memory:")
    people = {"aggregate": "sum", "input": "density * area($geometry)", "name": "people", "type": 6}
    few = pieces["OUTPUT"].materialize(QgsFeatureRequest().setLimit(5000))
    run("native:aggregate", INPUT=few, GROUP_BY="id", AGGREGATES=[people], OUTPUT=output)


def main() -> None:
    start()
    projected = run(
        "native:reprojectlayer",
        INPUT=_city.layer("barrios"),
        TARGET_CRS="EPSG:32721",
        OUTPUT="memory:",
    )
    density = {"FIELD_NAME": "density", "FORMULA": "pop_2022 / area($geometry)"}
    barrios = run("native:fieldcalculator", INPUT=projected["OUTPUT"], **density, OUTPUT="memory:")[
        "OUTPUT"
    ]
    with tempfile.TemporaryDirectory() as folder:
        given = {"CELL_SIZE": SIZE, "SUM_FIELDS": ["pop_2022"], "OUTPUT": f"{folder}/ours.gpkg"}
        result, ours = timed(lambda: run("validgrid", INPUT=barrios, **given))
        _, theirs = timed(lambda: chain(barrios, f"{folder}/theirs.gpkg"))
        print(
            f"{QgsVectorLayer(result['OUTPUT']).featureCount():,} cells in {ours:.1f} s, against "
            f"at least {theirs:.0f} s"
        )
    target("times as fast", theirs / ours, least=3)
    finish()


main()
