"""What has been worked out about single plans. A study keeps it for its report."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Union

from .plain import Codec, known_fields


@dataclass(frozen=True)
class Stage:
    added: tuple[int, ...]
    #: The objectives once this stage is built.
    values: dict[str, float]
    unserved: int
    feasible: bool
    #: The best value found for that many centers, and its proven gap.
    best: float | None
    gap_pct: float | None
    #: The demand of the places that are `unserved`: out of reach, or with no room for them.
    left_out: float | None = None
    #: That of the `best` plan, where a `Yardstick` counts it.
    best_left_out: float | None = None


@dataclass(frozen=True)
class Timing:
    """For exchanges: when each new center should open."""

    centers: tuple[int, ...]
    #: For each of those, from 0.
    horizons: tuple[int, ...]
    years: tuple[float, ...]
    present: float
    exact: bool


@dataclass(frozen=True)
class BuildOrder:
    #: The plan's.
    centers: tuple[int, ...]
    objective: str
    stages: tuple[Stage, ...]
    exact: bool
    timing: Timing | None = None
    #: Tells plans of the same centers apart, as `StudyPlan.variant` does.
    variant: int | None = None

    def stage_of(self) -> dict[int, int]:
        """For each center; 0 for an existing one."""
        new = {c: number for number, stage in enumerate(self.stages, 1) for c in stage.added}
        return {center: new.get(center, 0) for center in self.centers}

    def built_by(self, stage: int) -> list[int]:
        return [center for center, own in self.stage_of().items() if own <= stage]


@dataclass(frozen=True)
class SiteLoss:
    center: int
    #: Of the best plan of that size without it; all None if no such plan was found.
    value: float | None = None
    gap_pct: float | None = None
    loss_pct: float | None = None
    stand_in: int | None = None
    #: Where a `Yardstick` counts it. There is no `loss_pct` if it differs from the plan's own.
    left_out: float | None = None


@dataclass(frozen=True)
class Importance:
    #: The plan's.
    centers: tuple[int, ...]
    objective: str
    #: The site that matters most comes first. Existing centers that may not close are not here.
    sites: tuple[SiteLoss, ...]
    #: As in `BuildOrder`.
    variant: int | None = None


Finding = Union[BuildOrder, Importance]

_RECORDS = Stage, Timing, BuildOrder, SiteLoss, Importance


def encoded_findings(findings: list[Finding]) -> list[Any]:
    return Codec(_RECORDS).encoded(findings)


def decoded_findings(stored: list[Any]) -> list[Finding]:
    """Without any kind that only a later release knows."""
    known = [each for each in stored if each["record"] in (x.__name__ for x in _RECORDS)]
    return list(Codec(_RECORDS, accepted=known_fields).decoded(known))
