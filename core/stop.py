"""Stop rules and progress reports: plain callables, so the core needs no QGIS."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass

#: Asked often during a search. Once it is true, the best result so far is returned.
Stop = Callable[[], bool]

#: Told the share of a step that is done, from 0 to 1. It may raise `Canceled`.
Progress = Callable[[float], None]


def never() -> bool:
    return False


def silent(share: float) -> None:
    """Report progress to nobody."""


def part(progress: Progress, start: float, end: float) -> Progress:
    """The progress of a step that spans `start` to `end` of the whole."""
    return lambda share: progress(start + (end - start) * min(share, 1.0))


@dataclass(frozen=True)
class _Deadline:
    # Wall-clock time, in a class: a deadline must survive the trip to another machine.
    moment: float

    def __call__(self) -> bool:
        return time.time() >= self.moment


def after_seconds(seconds: float) -> Stop:
    """A time limit for `solve` or `plan_trip`.

    Parameters
    ----------
    seconds : float
        Counted by the wall clock from this call, not from the start of the search.

    Returns
    -------
    callable
        True once the time is up. It can be pickled, and so sent to other machines.

    Examples
    --------
    >>> from paretositing import core
    >>> core.after_seconds(3600)(), core.after_seconds(-1)()
    (False, True)
    """
    return _Deadline(time.time() + seconds)
