"""Work that must not freeze the window."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from qgis.PyQt.QtCore import QObject, pyqtSignal

from ..core.errors import Canceled, InputError
from ..core.stop import Progress


class Worker(QObject):
    """One thread, so that a study is never used by two at once."""

    failed = pyqtSignal(str)
    busy = pyqtSignal(bool)
    _finished = pyqtSignal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._thread = ThreadPoolExecutor(1)
        self._latest: dict[str, object] = {}
        self.pending = 0
        self._closed = False
        self._finished.connect(self._deliver)

    def run(
        self,
        work: Callable[[Progress], Any],
        then: Callable[[Any], None],
        slow: bool,
        topic: str = "",
    ) -> None:
        """Do `work`, in the background if it is `slow`, and hand its result to `then`.

        Newer work on the same `topic` makes older work that has not been handed over moot.
        """
        ticket = self._latest[topic] = object()

        def wanted() -> bool:
            return not self._closed and (not topic or self._latest[topic] is ticket)

        def progress(share: float) -> None:
            if self._closed:
                raise Canceled

        def attempt() -> Any:
            try:
                return work(progress) if wanted() else None
            except (InputError, Canceled) as error:
                return error

        def finish(result: Any) -> None:
            if wanted() and isinstance(result, InputError):
                self.failed.emit(str(result))
            elif wanted():
                then(result)

        if not slow:
            finish(attempt())
            return
        self._count(1)
        self._thread.submit(attempt).add_done_callback(lambda f: self._finished.emit(f, finish))

    def drop(self, topic: str) -> None:
        self._latest[topic] = None

    def _deliver(self, future: Future, finish: Callable[[Any], None]) -> None:
        self._count(-1)
        finish(future.result())

    def _count(self, change: int) -> None:
        self.pending += change
        self.busy.emit(self.pending > 0)

    def close(self) -> None:
        self._closed = True
        self._thread.shutdown()
