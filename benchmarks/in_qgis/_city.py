"""Asunción as a grid."""

from __future__ import annotations

from typing import Any

from paretositing.benchmarks.measure import data
from paretositing.scripts.headless import run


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
