"""Parameters that were set but can have no effect. None is ignored without a word."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..core.messages import tr
from .job import Job


class Idle(NamedTuple):
    names: tuple[str, ...]
    #: Why, and what would give them an effect.
    reason: str


def without(job: Job, needed: str, *names: str) -> Iterator[Idle]:
    if not job.given(needed):
        yield Idle(names, tr("{name} is not given.").format(name=needed))


def overruled(job: Job, *constants: str) -> Iterator[Idle]:
    """A number gives way to the field of the same name."""
    for name in constants:
        if job.given(f"{name}_FIELD"):
            yield Idle((name,), tr("{name} takes its place.").format(name=f"{name}_FIELD"))


def tell_idle(job: Job, idle: Iterable[Idle]) -> None:
    told: set[str] = set()
    for names, reason in idle:
        if changed := [name for name in names if name not in told and job.changed(name)]:
            told.update(changed)
            note = tr("No effect from {names}: {reason}")
            job.warn(note.format(names=", ".join(changed), reason=reason))
    known = {each.name() for each in job.algorithm.parameterDefinitions()}
    if unknown := [name for name in job.parameters if name not in known and job.given(name)]:
        note = tr("This algorithm has no parameter {names}. Check the spelling.")
        job.warn(note.format(names=", ".join(unknown)))
