"""Parameters that were set but can have no effect. None is ignored without a word."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...core.messages import tr
from ...layers.log import Log
from .values import ParameterValues


class Idle(NamedTuple):
    names: tuple[str, ...]
    #: Why, and what would give them an effect.
    reason: str


def without(values: ParameterValues, needed: str, *names: str) -> Iterator[Idle]:
    if not values.given(needed):
        yield Idle(names, tr("{name} is not given.").format(name=needed))


def overruled(values: ParameterValues, *constants: str) -> Iterator[Idle]:
    """A number gives way to the field of the same name."""
    for name in constants:
        if values.given(f"{name}_FIELD"):
            yield Idle((name,), tr("{name} takes its place.").format(name=f"{name}_FIELD"))


def tell_idle(values: ParameterValues, idle: Iterable[Idle], log: Log) -> None:
    told: set[str] = set()
    for names, reason in idle:
        if changed := [name for name in names if name not in told and values.changed(name)]:
            told.update(changed)
            note = tr("No effect from {names}: {reason}")
            log.warn(note.format(names=", ".join(changed), reason=reason))
    if unknown := values.unknown():
        note = tr("This algorithm has no parameter {names}. Check the spelling.")
        log.warn(note.format(names=", ".join(unknown)))
