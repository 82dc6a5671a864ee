"""What a run has at hand besides its request. It stays in the algorithm's `perform`."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from qgis.core import QgsProcessingFeedback

from ...core.errors import Canceled
from ...core.stop import Progress, Stop, part
from ...layers.log import Log
from ...layers.read.reader import LayerReader
from .outputs import Outputs

#: The share of the bar that reading the layers takes, and the least step that is shown.
READING = 0.05
_LEAST_STEP = 0.005


@dataclass(frozen=True)
class Run:
    log: Log
    reader: LayerReader
    outputs: Outputs
    #: Moves the bar, and raises `Canceled` if the user has canceled.
    progress: Progress
    #: True once the user cancels or TIME_LIMIT, counted from the run's start, is used up.
    stop: Stop
    #: The parameters that repeat the run, once its layers have been read.
    recorded: Callable[[], dict[str, Any]]
    #: The parameters that have another value than their default.
    changed: frozenset[str]

    def stage(self, start: float, end: float) -> Progress:
        return part(self.progress, start, end)


def log_to(feedback: QgsProcessingFeedback, label: Callable[[str], str]) -> Log:
    """Each warning is given once."""
    warned: set[str] = set()

    def warn(message: str) -> None:
        if message not in warned:
            warned.add(message)
            feedback.pushWarning(label(message))

    return Log(lambda message: feedback.pushInfo(label(message)), warn, feedback.pushConsoleInfo)


def progress_to(feedback: QgsProcessingFeedback) -> Progress:
    """A bar that never moves back."""
    shown = 0.0

    def progress(share: float) -> None:
        nonlocal shown
        if feedback.isCanceled():
            raise Canceled
        if share >= shown + _LEAST_STEP:
            shown = share
            feedback.setProgress(100 * share)

    return progress


def stop_at(feedback: QgsProcessingFeedback, seconds: float | None) -> Stop:
    deadline = time.monotonic() + (seconds or math.inf)
    return lambda: feedback.isCanceled() or time.monotonic() >= deadline
