"""What the panel says of the plan in hand, with the most pressing first."""

from __future__ import annotations

from collections.abc import Iterator
from html import escape

from ...core.messages import tr
from ...layers.show.palette import RED
from ...layers.study.decisions import wording
from ...layers.study.decisions.workbench import needs_new_run
from ...layers.study.findings import BuildOrder, Importance
from ...layers.study.study import FRONT, Study, StudyPlan
from .session import FORBID, KEEP, Session


def answers(
    study: Study | None,
    session: Session | None,
    plan: StudyPlan | None,
    stage: int | None,
    is_editing: bool,
    verdict: str,
) -> str:
    """As rich text. `verdict` is that of a proof."""
    if study is None or plan is None:
        return ""
    if session is None:
        return _line(needs_new_run(study))
    lines = [_line(rule, f"color: {RED}; font-weight: bold") for rule in plan.broken]
    if verdict:
        lines.append(_line(verdict, "font-weight: bold"))
    if plan.role != FRONT:
        lines.append(_line(wording.against_best(study, plan), "font-weight: bold"))
    conditions, findings = (
        list(_conditions(study, session, plan)),
        list(_findings(study, plan, stage)),
    )
    lines += conditions + findings if session.marks else findings + conditions
    if is_editing:
        hint = tr(
            "Drag a center to move it: the darker the shading, the more good it would do there. "
            "Hold Ctrl not to snap to a candidate. Double-click to add a center, and right-click "
            "one to remove, keep or forbid it."
        )
        lines.append(_line(hint))
    elif not lines:
        hint = tr(
            "Move, add or remove centers on the map, and see what that costs. Or ask what to build "
            "first, and which sites matter."
        )
        lines.append(_line(hint))
    return "".join(lines)


def _line(text: str, style: str = "") -> str:
    return f'<p style="margin: 0 0 4px; {style}">{escape(text)}</p>' if text else ""


def _conditions(study: Study, session: Session, plan: StudyPlan) -> Iterator[str]:
    ruled = wording.rules(study, session.ruled(KEEP), session.ruled(FORBID))
    if session.marks:
        yield _line(f"{ruled} {tr('Search again to see what that costs.')}", "font-weight: bold")
        return
    if plan.role == FRONT and (price := wording.price(study, len(plan.centers))):
        yield _line(price, "font-weight: bold")
    if ruled:
        yield _line(ruled)


def _findings(study: Study, plan: StudyPlan, stage: int | None) -> Iterator[str]:
    """The latest first."""
    for finding in reversed([each for each in study.findings if each.centers == plan.centers]):
        if isinstance(finding, Importance):
            yield _line(wording.importance_heading(study, finding))
            yield from (_line(wording.site_line(study, plan, finding, x)) for x in finding.sites)
        else:
            yield from _order(study, plan, finding, stage)


def _order(study: Study, plan: StudyPlan, order: BuildOrder, stage: int | None) -> Iterator[str]:
    """All its stages, or the one that the slider has chosen."""
    if stage:
        yield _line(wording.stage_line(study, plan, order, stage), "font-weight: bold")
    yield _line(wording.order_heading(study, order))
    for number in range(1, len(order.stages) + 1) if not stage else ():
        yield _line(wording.stage_line(study, plan, order, number))
    if order.timing is not None:
        yield from map(_line, wording.timing_lines(study, plan, order.timing))
