"""Times as a timetable shows them."""

from __future__ import annotations

from ...core.messages import tr


def clock_text(hours: float) -> str:
    """`09:30`. Past midnight the hours run on, as in `25:10`, so that the texts sort."""
    return "{:02d}:{:02d}".format(*divmod(round(hours * 60), 60))


def span_text(hours: float) -> str:
    whole, minutes = divmod(round(hours * 60), 60)
    if whole and minutes:
        return tr("{hours} h {minutes} min").format(hours=whole, minutes=minutes)
    return (
        tr("{hours} h").format(hours=whole)
        if whole
        else tr("{minutes} min").format(minutes=minutes)
    )
