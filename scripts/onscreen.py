"""Steps in the real QGIS desktop, for the scripts that desktop.sh runs."""

from __future__ import annotations

import faulthandler
import os
import sys
import time
import traceback
from collections.abc import Callable
from typing import Any

from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtTest import QTest
from qgis.utils import iface


def play(steps: Callable[..., None]) -> None:
    """Run `steps` with the script's arguments once QGIS is up, then quit with its outcome."""

    def fail(*error: Any) -> None:
        traceback.print_exception(*error, file=sys.__stderr__)
        os._exit(1)

    def run() -> None:
        sys.excepthook, sys.stdout = fail, sys.__stdout__
        faulthandler.enable(2)
        iface.mainWindow().setGeometry(0, 0, 1440, 900)
        steps(*os.environ["PARETOSITING_ARGUMENTS"].split())
        print(end="", flush=True)
        os._exit(0)

    QTimer.singleShot(500, run)


def wait_for(condition: Callable[[], object], seconds: float = 120) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError
        QTest.qWait(20)


def settle() -> None:
    QTest.qWait(400)
    wait_for(lambda: not iface.mapCanvas().isDrawing())


def snap(widget: Any, path: object) -> None:
    settle()
    widget.grab().save(str(path))
