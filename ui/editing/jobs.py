"""Long work, one at a time in a thread of its own, so that the map keeps following."""

from __future__ import annotations

from collections.abc import Callable
from threading import Event
from typing import Any

from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...core.errors import Canceled
from ...core.stop import Progress, Stop
from ..worker import Worker


class Jobs(Worker):
    #: In percent.
    progressed = pyqtSignal(int)
    #: A few words on how it is going, for the bar.
    told = pyqtSignal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._canceled = Event()
        self._stopped: Event | None = None

    def start(
        self,
        work: Callable[[Progress], Any],
        then: Callable[[Any], None],
        stopped: Event | None = None,
    ) -> None:
        """It takes the place of any earlier work. One that heeds `stopped` has a result even so."""
        self.cancel()
        self._stopped = stopped
        self.progressed.emit(0)
        self.told.emit("%p%")
        canceled = self._canceled = Event()
        shown = -1

        def progress(share: float) -> None:
            nonlocal shown
            if canceled.is_set():
                raise Canceled
            if (percent := int(100 * share)) > shown:
                shown = percent
                self.progressed.emit(percent)

        self.run(lambda _: work(progress), then, True, "job")

    def stop(self) -> None:
        if self._stopped is None:
            self.cancel()
        else:
            self._stopped.set()

    def cancel(self) -> None:
        self._canceled.set()
        if self._stopped is not None:
            self._stopped.set()
        self.drop("job")

    def close(self) -> None:
        self.cancel()
        super().close()


def stop_of(progress: Progress) -> Stop:
    """A stop rule that ends a canceled search as its progress does, with nothing to show."""

    def stop() -> bool:
        progress(0)
        return False

    return stop
