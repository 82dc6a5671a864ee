"""Changing plan in the dock against QGIS's Voronoi, clip and join; and pauses on a large study."""

from __future__ import annotations

import time
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import QgsApplication
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import QEventLoop, QTimer

from paretositing.benchmarks.measure import finish, target, timed
from paretositing.scripts.headless import run, start
from paretositing.ui.dock import Dock

from . import _city


def voronoi(centers: Any, outline: Any) -> Any:
    regions = run("qgis:voronoipolygons", INPUT=centers, BUFFER=200, OUTPUT="memory:")["OUTPUT"]
    return run("native:clip", INPUT=regions, OVERLAY=outline, OUTPUT="memory:")["OUTPUT"]


def chain(centers: Any, outline: Any, cells: Any) -> Any:
    """The same areas as the dock's: each cell goes to the region that has most of it."""
    joined = run(
        "native:joinattributesbylocation",
        INPUT=cells,
        JOIN=voronoi(centers, outline),
        JOIN_FIELDS=["center_id"],
        METHOD=2,
        OUTPUT="memory:",
    )
    return run("native:dissolve", INPUT=joined["OUTPUT"], FIELD=["center_id"], OUTPUT="memory:")


def step(dock: Dock, plan_id: int) -> None:
    """Choose a plan, and have the table, the chart and the map painted."""
    dock.browser.choose(plan_id)
    QgsApplication.processEvents()


def against_the_chain(dock: Dock) -> None:
    cells, outline = (
        _city.grid(),
        run("native:dissolve", INPUT=_city.layer("boundary"), OUTPUT="memory:")["OUTPUT"],
    )
    study = run("touristcenters", INPUT=cells, MIN_CENTERS=3, MAX_CENTERS=14)["STUDY"]
    dock.commands.open(Path(study))
    step(dock, 12)
    plans = list(range(1, 13))
    centers = [
        run("selectplan", STUDY=study, PLAN_ID=n, CENTERS="memory:")["CENTERS"] for n in plans
    ]
    chain(centers[0], outline, cells)
    bare = np.median([timed(partial(voronoi, each, outline))[1] for each in centers * 3])
    theirs = np.median([timed(partial(chain, each, outline, cells))[1] for each in centers * 3])
    painted = np.median([timed(partial(step, dock, n))[1] for n in plans * 3])
    ours = np.median([timed(partial(dock.browser.choose, n))[1] for n in plans * 3])
    print(
        f"Changing plan: {1000 * ours:.1f} ms, or {1000 * painted:.1f} ms with the window painted. "
        f"The chain, which paints nothing: {1000 * theirs:.1f} ms, of which Voronoi and clip "
        f"{1000 * bare:.1f}."
    )
    target("time to change plan, over the chain's", ours / theirs, most=0.1)


def longest_pause(dock: Dock) -> None:
    study = run("touristcenters", INPUT=_city.grid(50), MAX_CENTERS=14, TIME_LIMIT=15)["STUDY"]
    ticks, timer, loop = [time.perf_counter()], QTimer(), QEventLoop()
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start(5)
    timer.timeout.connect(lambda: dock.worker.pending or loop.quit())
    dock.commands.open(Path(study))
    loop.exec()
    for plan in dock.browser.shown_front * 2:
        dock.browser.choose(plan.id)
        loop.exec()
    target("longest pause of the window with 51,000 cells (s)", np.diff(ticks).max(), most=0.5)


def main() -> None:
    start(windows=True)
    from processing.core.Processing import Processing  # on the path once QGIS has started

    Processing.initialize()
    canvas = QgsMapCanvas()
    dock = Dock(canvas)
    for widget in (canvas, dock):
        widget.resize(600, 800)
        widget.show()
    against_the_chain(dock)
    longest_pause(dock)
    finish()


main()
