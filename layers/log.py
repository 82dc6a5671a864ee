"""Whom a run tells of what it finds."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass


def _ignore(message: str) -> None:
    pass


@dataclass(frozen=True)
class Log:
    info: Callable[[str], None] = _ignore
    #: For what was skipped or assumed. A clean run has no warnings.
    warn: Callable[[str], None] = _ignore
    #: For the lines of a table, which need letters of one width.
    tabulate: Callable[[str], None] = _ignore
