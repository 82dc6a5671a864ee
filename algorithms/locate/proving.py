"""PROVE and COMPLETE, and the log of a proof."""

from __future__ import annotations

import math
import time

from qgis.core import QgsProcessingOutputNumber

from ...core.front import Front, ProofStatus
from ...core.messages import figure, tr
from ...layers.log import Log
from ..framework import names as n
from ..framework import parameters as p
from ..framework.algorithm import Algorithm

#: The least seconds between two lines of the log, and their least share of the time so far.
_PAUSE = 1.0
_PAUSE_SHARE = 0.1


def prove_parameter(algorithm: Algorithm) -> p.Parameter:
    label = tr("1 if it is proved that no plan is missing")
    algorithm.addOutput(QgsProcessingOutputNumber(n.COMPLETE, label))
    return p.explained(
        p.switch(n.PROVE, tr("Prove the whole front"), optional=True),
        tr(
            "Go on until every gap is 0 and no plan can be missing. That can take very long: with "
            "a time limit you get the best plans, and the gaps proved by then."
        ),
    )


class ProofLog:
    """Shows the gaps closing, ever less often."""

    def __init__(self, log: Log) -> None:
        self._log = log
        self._began = time.monotonic()
        self._due = -math.inf
        self._told = self._latest = ""

    def __call__(self, status: ProofStatus) -> None:
        text = tr("Plans found: {found}. Proved optimal: {proved} of the {plans} to report.")
        self._latest = text.format(
            found=figure(status.found), proved=figure(status.proved), plans=figure(status.plans)
        )
        if status.worst_gap_pct:
            gap = math.ceil(100 * status.worst_gap_pct) / 100
            self._latest += " " + tr("Widest gap: {gap} %.").format(gap=figure(gap))
        if (now := time.monotonic()) >= self._due:
            self._due = now + max(_PAUSE, _PAUSE_SHARE * (now - self._began))
            self._tell()

    def _tell(self) -> None:
        if self._latest != self._told:
            self._told = self._latest
            self._log.info(self._latest)

    def finish(self, front: Front, stopped: bool) -> None:
        self._tell()
        if front.complete:
            self._log.info(tr("It is proved that no plan is missing from the front."))
        elif all(plan.gap_pct is None for plan in front):
            text = tr(
                "No gap can be proved for these objectives at this size. Plans may be missing."
            )
            self._log.info(
                tr("The proof is not finished, and has no gap yet.") if stopped else text
            )
        elif stopped:
            self._log.info(tr("The proof is not finished. Each gap holds as it stands."))
        else:
            self._log.info(
                tr(
                    "The proof went as far as it can for these objectives at this size. Each gap "
                    "holds as it stands, but plans may be missing."
                )
            )
