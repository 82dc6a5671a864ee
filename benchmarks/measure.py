"""Timing, and the verdict on each target."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")

#: Real places and public problems. They are other people's data, kept beside the checkout.
DATA = Path(
    os.environ.get("PARETOSITING_DATA") or Path(__file__).resolve().parents[2] / "shared/data"
)

_missed: list[str] = []


def data(name: str) -> Path:
    if not (DATA / name).exists():
        sys.exit(f"{DATA / name} is missing. Set PARETOSITING_DATA to the folder that holds it.")
    return DATA / name


def timed(work: Callable[[], T]) -> tuple[T, float]:
    start = time.perf_counter()
    result = work()
    return result, time.perf_counter() - start


def worked(work: Callable[[], T]) -> tuple[T, float]:
    """As `timed`, but in the processor's seconds, which other programs disturb less."""
    start = time.process_time()
    result = work()
    return result, time.process_time() - start


def target(
    what: str, value: float, least: float = -float("inf"), most: float = float("inf")
) -> None:
    met = least <= value <= most
    wanted = f"at least {least:g}" if least > -float("inf") else f"at most {most:g}"
    print(f"{'met   ' if met else 'MISSED'} {what}: {value:.4g} ({wanted})", flush=True)
    if not met:
        _missed.append(what)


def finish() -> None:
    """Exit, with a failure if a target was missed."""
    sys.stdout.flush()
    os._exit(bool(_missed))  # QGIS's objects do not survive Python's own tidying up


def in_qgis(algorithm: str, cap_mb: int = 0, **parameters: object) -> dict[str, Any]:
    """Run an algorithm in a process of its own: its `seconds`, peak `mb`, `plans` and `error`."""
    request = json.dumps([algorithm, cap_mb, parameters])
    command = ["/usr/bin/python3", "-m", "paretositing.benchmarks.in_qgis._once", request]
    return json.loads(subprocess.check_output(command, text=True))
