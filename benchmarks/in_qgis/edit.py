"""An edit of a plan against a change of plan, on 5,000 cells; and the window's longest pause."""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import QgsApplication
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import QEventLoop, QTimer

from paretositing.benchmarks.measure import finish, target, worked
from paretositing.core.stop import silent
from paretositing.layers.study.decisions.sites import Spot
from paretositing.layers.study.study import Study
from paretositing.scripts.headless import run, start
from paretositing.ui.dock import Dock
from paretositing.ui.editing.overlay import shading_of

from . import _city

#: The side of a cell, in meters, that gives Asunción about 5,000.
CELL = 160
ROUNDS = 24


def settled(dock: Dock, act: Callable[[], Any]) -> None:
    """Do something, and wait until all that follows from it is worked out and painted."""
    act()
    workers = dock.worker, dock.decisions.questions.jobs, dock.decisions.tool.shader
    while any(each.pending for each in workers):
        QgsApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    QgsApplication.processEvents()


def spots(study: Study, count: int) -> list[Spot]:
    """Anywhere in town, and at no candidate."""
    rng = np.random.default_rng(0)
    points = rng.permutation(study.demand.points)[:count] + rng.uniform(10, 60, (count, 2))
    return [Spot(*each) for each in zip(points, study.plane.points_out(points))]


def measure(dock: Any, name: str, **travel: Any) -> None:
    limits = {"MIN_CENTERS": 8, "MAX_CENTERS": 11, "TIME_LIMIT": 40}
    path = run("locatefacilities", WEIGHT_FIELD="pop_2022", **limits, **travel)["STUDY"]
    settled(dock, partial(dock.commands.open, Path(path)))
    study = dock.browser.study
    every = spots(study, 2 * ROUNDS)
    for is_painted, some in ((False, every[:ROUNDS]), (True, every[ROUNDS:])):
        for window in QgsApplication.topLevelWidgets():
            window.setUpdatesEnabled(is_painted)
        change, edit, search = medians(dock, study, some)
        what = f"{name}, {len(study.demand):,} cells, {'painted' if is_painted else 'unpainted'}"
        print(
            f"{what}: a change of plan {change:.0f} ms, an edit {edit:.0f}, a search {search:.0f}"
        )
        target(
            "an edit less one shortest-path search, over a change", (edit - search) / change, most=2
        )
    shade = partial(shading_of, dock.decisions.editor.session.bench, study.front[0].centers, silent)
    first, again = (worked(shade)[1] for _ in range(2))
    print(f"{name}: the shading takes {first:.1f} s in the background, and then {again:.1f} s.")
    target(f"{name}: longest pause of the window (s)", longest_pause(dock), most=0.5)


def medians(dock: Dock, study: Study, some: list[Spot]) -> list[float]:
    """In milliseconds: a change of plan, the move of a center, and one shortest-path search."""
    changes, edits, searches = [], [], []
    for number, spot in enumerate(some):
        plan = study.front[number % len(study.front)]
        changes.append(worked(partial(settled, dock, partial(dock.browser.choose, plan.id)))[1])
        edit = partial(dock.decisions.editor.edit, [spot], [plan.centers[number % 8]])
        edits.append(worked(partial(settled, dock, edit))[1])
        if study.roads is not None:
            start, places = np.array([number]), np.arange(len(study.demand))
            searches.append(worked(partial(study.roads.costs, start, places))[1])
    return [1000 * np.median(each or [0]) for each in (changes, edits, searches)]


def longest_pause(dock: Any) -> float:
    """While a center is dragged and dropped, and the study is then searched again."""
    ticks, timer = [time.perf_counter()], QTimer()
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start(5)
    panel, (center, *others) = dock.decisions, dock.browser.plan.centers
    session = panel.editor.session
    panel.editor.lift(center)
    shade = partial(panel.overlay.shade, session.study)
    panel.tool.shader.start(partial(shading_of, session.bench, others), shade)
    for spot in spots(session.study, 5):
        settled(dock, partial(panel.editor.try_at, spot))
    settled(dock, partial(panel.editor.drop_at, spot))
    panel.editor.mark([center], "forbid")
    settled(dock, panel.questions.search_again)
    return float(np.diff(ticks).max())


def main() -> None:
    start(windows=True)
    canvas = QgsMapCanvas()
    dock = Dock(canvas)
    for widget in (canvas, dock):
        widget.resize(600, 800)
        widget.show()
    dock.tools.setCurrentWidget(dock.decisions)
    cells = _city.grid(CELL)
    measure(dock, "Straight lines", INPUT=cells)
    measure(dock, "Roads", INPUT=cells, NETWORK=_city.layer("roads"), JOIN_TOLERANCE=1)
    finish()


main()
