"""Coordinate reference systems, made and used where they cannot go bad.

QGIS runs algorithms in pool threads, which end after 30 idle seconds, and PROJ's objects belong to
the thread that made them. That does harm in two ways:

- A `QgsCoordinateReferenceSystem` loses its definition when the thread that first made it ends. If
  another thread has used it meanwhile, it stays in QGIS's cache and still says that it is valid.
  From then on, in every new thread, each transform with it is the identity, for any tool in QGIS.
- pyproj 3.7 frees a pool thread's context after each task but keeps the pointer, and so crashes
  QGIS in that thread's next task.

So both are left to one thread that never ends, and no other module makes a CRS or imports pyproj.
"""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from functools import lru_cache
from queue import SimpleQueue
from typing import Any, TypeVar

import numpy as np
import pyproj
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import QgsCoordinateTransform

from ...core.errors import InputError
from ...core.messages import tr

Result = TypeVar("Result")

#: A definition is `EPSG:` and a code, or `WKT:` and the text; it is empty for no CRS.
WGS84 = "EPSG:4326"

_THREAD_NAME = "Pareto Siting projections"
_starting = threading.Lock()


class _LastingThread(threading.Thread):
    def __init__(self) -> None:
        super().__init__(name=_THREAD_NAME, daemon=True)
        self.orders: SimpleQueue[tuple[Callable[[], Any], Future]] = SimpleQueue()

    def run(self) -> None:
        while True:
            self._serve(*self.orders.get())

    @staticmethod
    def _serve(work: Callable[[], Any], outcome: Future) -> None:
        try:
            outcome.set_result(work())
        except Exception as error:
            outcome.set_exception(error)


def on_lasting_thread(work: Callable[[], Result]) -> Result:
    """Do `work` in the thread that never ends, and wait for it."""
    if threading.current_thread().name == _THREAD_NAME:
        return work()
    with _starting:
        # Found by name, since it outlives a reload of the plugin.
        thread: Any = next((t for t in threading.enumerate() if t.name == _THREAD_NAME), None)
        if thread is None:
            thread = _LastingThread()
            thread.start()
    outcome: Future[Result] = Future()
    thread.orders.put((work, outcome))
    return outcome.result()


def lasting_crs(definition: str) -> Crs:
    """A CRS that works in any thread, now and later."""
    if not definition:
        return Crs()
    crs = on_lasting_thread(lambda: Crs(definition))
    if _has_gone_bad(crs):  # another tool made it first, in a thread that has ended
        Crs.invalidateCache()
        QgsCoordinateTransform.invalidateCache()
        on_lasting_thread(lambda: Crs(WGS84))  # or QGIS itself would soon make it in a pool thread
        crs = on_lasting_thread(lambda: Crs(definition))
    return crs


def usable(crs: Crs) -> Crs:
    """A layer's own CRS, or a sound copy if it has gone bad."""
    if not _has_gone_bad(crs):
        return crs
    if not (definition := definition_of(crs) or crs.authid()):
        raise InputError(tr("QGIS has lost the definition of a layer's CRS. Restart QGIS."))
    return lasting_crs(definition)


def _has_gone_bad(crs: Crs) -> bool:
    # Not the preferred variant, whose text QGIS may have kept.
    return crs.isValid() and not crs.toWkt(Crs.WktVariant.WKT2_2015)


def keep_for_scratch_layers(crs: Crs) -> None:
    """Make the CRS as a memory layer will, so that the layer finds a lasting one in the cache."""
    if crs.isValid():
        lasting_crs(crs.authid() or f"wkt:{crs.toWkt(Crs.WktVariant.WKT_PREFERRED)}")


def definition_of(crs: Crs) -> str:
    if crs.authid().startswith("EPSG:") or not crs.isValid():
        return crs.authid()
    text = crs.toWkt(Crs.WktVariant.WKT_PREFERRED)
    return text and f"WKT:{text}"


def definition_from_proj(text: str) -> str:
    return "WKT:" + on_lasting_thread(lambda: pyproj.CRS(text).to_wkt())


def meters_per_unit(definition: str) -> float:
    """Of a projected CRS. Coordinates with no CRS are taken as meters."""
    if not definition:
        return 1.0
    return on_lasting_thread(lambda: _parsed(definition).axis_info[0].unit_conversion_factor)


def share_datum(first: str, second: str) -> bool:
    return on_lasting_thread(lambda: _parsed(first).datum == _parsed(second).datum)


@dataclass(frozen=True)
class Projection:
    """PROJ's own best way between two definitions, with x always east or longitude.

    Points are (n, 2). NaN stays NaN, and what cannot be transformed is infinite.
    """

    source: str
    target: str

    def forward(self, points: np.ndarray) -> np.ndarray:
        return self._apply(points, "FORWARD")

    def back(self, points: np.ndarray) -> np.ndarray:
        return self._apply(points, "INVERSE")

    def _apply(self, points: np.ndarray, direction: str) -> np.ndarray:
        result = np.array(points, dtype=float)
        known = ~np.isnan(result[:, 0])
        if self.source == self.target or not known.any():
            return result
        # Twice over, since pyproj takes an array of one number for a plain number.
        x, y = np.vstack([result[known], result[known][:1]]).T

        def transform() -> Any:
            try:
                return _transformer(self.source, self.target).transform(x, y, direction=direction)
            except pyproj.exceptions.ProjError:  # no way leads there, as from another planet
                return np.full((2, len(x)), np.inf)

        moved = np.column_stack(on_lasting_thread(transform))[:-1]
        result[known] = np.where(np.isfinite(moved), moved, np.inf)
        return result


@lru_cache(64)
def _transformer(source: str, target: str) -> pyproj.Transformer:
    return pyproj.Transformer.from_crs(_parsed(source), _parsed(target), always_xy=True)


@lru_cache(64)
def _parsed(definition: str) -> pyproj.CRS:
    try:
        return pyproj.CRS(definition.removeprefix("WKT:"))
    except pyproj.exceptions.CRSError:  # pyproj may have an older list of codes than QGIS
        return pyproj.CRS(Crs(definition).toWkt(Crs.WktVariant.WKT_PREFERRED))
