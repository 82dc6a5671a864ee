"""Asunción as a grid."""

from __future__ import annotations

from typing import Any

from paretositing.benchmarks.measure import data, finish
from paretositing.scripts.headless import run, start


def layer(name: str) -> str:
    return f"{data('asuncion.gpkg')}|layername={name}"


def grid(size: float = 500, output: str = "memory:") -> Any:
    """With `pop_2022`, and the shops of each cell as `n_points`."""
    return run(
        "validgrid",
        INPUT=layer("barrios"),
        CELL_SIZE=size,
        SUM_FIELDS=["pop_2022"],
        COUNT_POINTS=layer("commerce"),
        OUTPUT=output,
    )["OUTPUT"]


if __name__ == "__main__":  # for the peers' environment, which has no QGIS
    start()
    cells = run("native:reprojectlayer", INPUT=grid(), TARGET_CRS="EPSG:32721", OUTPUT="memory:")
    for cell in cells["OUTPUT"].getFeatures():
        print(*cell.geometry().centroid().asPoint(), cell["pop_2022"])
    finish()
