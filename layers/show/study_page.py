"""The report on a study."""

from __future__ import annotations

import shlex
from collections.abc import Iterator
from pathlib import Path

from matplotlib.figure import Figure

from ...core.messages import examples, figure, tr
from ...core.stop import Progress, silent
from ..study import summary
from ..study.study import Study, StudyPlan
from ..write.plan_tables import center_figures
from . import charts, page
from .maps import plan_map
from .page import tag
from .palette import center_colors


def write_report(study: Study, plan: StudyPlan, path: Path, progress: Progress = silent) -> None:
    parts = (
        _opening(study, plan),
        _trade_off(study, plan),
        _plan(study, plan, progress),
        _front(study, plan),
        _repeat(study),
    )
    sections = []
    for each in parts:
        for section in each:
            progress(0)
            sections.append(section)
    page.write_page(path, f"{study.metadata.title} · {plan.title}", sections)


def _opening(study: Study, plan: StudyPlan) -> Iterator[str]:
    text = tr("{count} places from “{layer}”.")
    text = text.format(count=figure(len(study.demand)), layer=study.demand.table.name)
    yield tag("p", f"{text} {summary.headline(study)} {summary.constant_note(study)}")
    yield page.tiles((each.label, figure(plan.value(each))) for each in study.measures)
    yield tag("p", summary.proof(study, plan))
    if plan.unserved:
        yield tag("p", summary.unserved_note(plan))
    for reference in study.references:
        yield tag("p", summary.verdict(study, reference))


def _trade_off(study: Study, plan: StudyPlan) -> Iterator[str]:
    yield tag("h2", tr("The trade-off"))
    shown, theme = {each.id for each in study.plans}, charts.Theme()
    left, right = (Figure((5.2, 3.8), constrained_layout=True) for _ in range(2))
    charts.scatter(left, study, *study.main_axes(), shown, theme).mark(plan)
    charts.parallel(right, study, shown, theme).mark(plan)
    yield page.side_by_side(
        page.picture(left, tr("Each point is a plan. {plan} is ringed.").format(plan=plan.title)),
        page.picture(right, tr("Each line is a plan. {plan} is bold.").format(plan=plan.title)),
    )
    for objective in study.objectives:
        if objective.name == study.metadata.pick and study.metadata.profile:
            charts.profile(left, study, objective, theme)
            caption = tr("{objective} of the best plan found for each number of centers.")
            yield page.picture(left, caption.format(objective=objective.label))


def _plan(study: Study, plan: StudyPlan, progress: Progress) -> Iterator[str]:
    yield tag("h2", plan.title)
    if study.demand.located.any():
        caption = tr("Centers and what they serve. Circles are new centers; squares exist already.")
        yield page.picture(plan_map(study, plan, progress), caption, "png")
    ids, existing, *figures = center_figures(study, plan)
    figures = [column for column in figures if column.kind is not str]
    header = [ids.alias, existing.alias, *(column.alias for column in figures)]
    columns = [
        [study.center_name(center) for center in plan.centers],
        [tr("yes") if each else tr("no") for each in existing.values],
        *(column.plain() for column in figures),
    ]
    yield page.table(header, list(zip(*columns)), colors=list(center_colors(plan.centers).values()))
    if plan.terms:
        total = sum(amount for _, amount in plan.terms)
        yield tag("h3", tr("What the cost is made of"))
        rows = [*plan.terms, (tr("Total"), total)]
        yield page.table(
            [tr("Term"), tr("Present value"), "%"],
            [(label, amount, 100 * amount / (total or 1)) for label, amount in rows],
            picked=len(plan.terms),
        )


def _front(study: Study, plan: StudyPlan) -> Iterator[str]:
    yield tag("h2", tr("All plans"))
    header = [tr("Plan"), *(each.label for each in study.measures)]
    rows = [
        [
            f"{each.id} {each.name}".strip(),
            *(each.value(measure) for measure in study.measures),
            summary.gap(each),
            examples(study.center_ids(each.centers), 10),
        ]
        for each in study.plans
    ]
    header += [tr("Proven gap (%)"), tr("Center ids")]
    yield page.table(header, rows, picked=study.plans.index(plan))


def _repeat(study: Study) -> Iterator[str]:
    metadata = study.metadata
    yield tag("h2", tr("To repeat this run"))
    text = tr("Algorithm {algorithm}, seed {seeds}. On the command line, add the outputs to:")
    name = f"paretositing:{metadata.algorithm}"
    yield tag("p", text.format(algorithm=name, seeds=", ".join(map(str, metadata.seeds))))
    arguments = [f"qgis_process run {name} --"]
    for key, value in metadata.parameters.items():
        if isinstance(value, list):
            value = (";" if key.endswith("_FIELDS") else ",").join(map(str, value))
        arguments.append(f"{key}={shlex.quote(str(value))}")
    yield tag("pre", " \\\n  ".join(arguments))
