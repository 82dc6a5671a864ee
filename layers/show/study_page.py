"""The report on a study."""

from __future__ import annotations

import re
import shlex
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from matplotlib.figure import Figure

from ...core.messages import examples, figure, tr
from ...core.stop import Progress, part, silent
from ..findings.impact import Impact, impact_if_known
from ..findings.picking import why_picked
from ..findings.sentences import (
    caveats,
    further_findings,
    main_finding,
    trip_finding,
)
from ..findings.zones import Breakdown, own_zones
from ..study import summary
from ..study.decisions.replanning import as_replan
from ..study.study import REFERENCE, SKETCH, Study, StudyPlan
from ..study.trips import RESTATES
from ..write.plan_tables import center_figures
from . import charts, impact_sections, page
from .decision_sections import decisions
from .maps import area_map
from .page import tag

#: A folder, as in `/data/`, `C:\\data\\` or `file:///data/`.
_FOLDER = re.compile(r"(?:file:|(?<![\w:/.])(?:[A-Za-z]:|\.{1,2})?)[/\\](?:[^|?'\"]*[/\\])?")

#: What a search again overrides of its run, and the file that leads from one to the other.
_REPLANNED = "MIN_CENTERS", "MAX_CENTERS", "NEW_CENTERS", "KEEP_FILTER"
_FIRST_STUDY = "first.gpkg"


def write_report(
    study: Study,
    plan: StudyPlan,
    path: Path,
    progress: Progress = silent,
    breakdown: Breakdown | None = None,
) -> None:
    if plan.role == SKETCH:
        plan = replace(plan, id=len(study.plans) + 1, role=REFERENCE)
        study = study.revised(plans=[*study.plans, plan])
    breakdown = breakdown or Breakdown(zones=own_zones(study))
    impact = impact_if_known(study, plan, breakdown.baseline)
    impact = replace(impact, bands=breakdown.bands or impact.bands)
    about_trips = study.is_about_trips or breakdown.baseline is not None
    parts = (
        _first_page(study, plan, impact, breakdown.baseline, progress)
        if about_trips
        else _money_page(study, plan, progress),
        _small_print(study, plan),
        impact_sections.who(study, impact, breakdown) if about_trips or breakdown.groups else (),
        impact_sections.what_each_buys(study, plan),
        decisions(study, plan, part(progress, 0, 0)),
        ['<div class="appendix">', tag("h2", tr("Appendix"))],
        _trade_off(study, plan),
        _plan(study, plan, progress) if about_trips else (),
        _front(study, plan),
        _method(study, plan),
        _repeat(study),
        ["</div>"],
    )
    sections = []
    for each in parts:
        for section in each:
            progress(0)
            sections.append(section)
    lead = main_finding(study, plan, impact)
    if breakdown.baseline is not None:
        lead = trip_finding(study, plan, impact, breakdown.baseline.title)
    rest = " ".join(further_findings(study, plan, impact))
    title = f"{study.metadata.title} · {plan.title}"
    warning = tr("{plan} breaks a rule. {rule}")
    broken = [tag("strong", warning.format(plan=plan.title, rule=rule)) for rule in plan.broken]
    page.write_page(
        path,
        title,
        [
            *(f"<p>{each}</p>" for each in broken),
            tag("p", rest),
            *(tag("small", note) for note in caveats(study)),
            *sections,
        ],
        lead,
    )


def _first_page(
    study: Study, plan: StudyPlan, impact: Impact, baseline: StudyPlan | None, progress: Progress
) -> Iterator[str]:
    yield from impact_sections.before_and_after(study, plan, impact, baseline, progress)
    yield impact_sections.bands(study, impact)
    yield from impact_sections.new_sites(study, plan)


def _money_page(study: Study, plan: StudyPlan, progress: Progress) -> Iterator[str]:
    own = [each for each in study.measures if each.name not in RESTATES]
    yield page.tiles((each.label, figure(plan.value(each))) for each in own)
    yield from _plan(study, plan, progress, titled=False)
    yield tag("h2", tr("The new sites")) * bool(study.new_centers(plan))
    yield from impact_sections.new_sites(study, plan)


def _small_print(study: Study, plan: StudyPlan) -> Iterator[str]:
    notes = [summary.proof(study, plan)]
    notes += [summary.unserved_note(plan)] * bool(plan.unserved)
    notes += [summary.verdict(study, reference) for reference in study.references]
    return (tag("small", note) for note in notes)


def _trade_off(study: Study, plan: StudyPlan) -> Iterator[str]:
    yield tag("h3", tr("The trade-off"))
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


def _plan(study: Study, plan: StudyPlan, progress: Progress, titled: bool = True) -> Iterator[str]:
    yield tag("h3", tr("The centers of {plan}").format(plan=plan.title)) * titled
    if study.demand.located.any():
        caption = tr("Centers and what they serve.")
        if study.metadata.existing:
            caption += " " + tr("Circles are new centers; squares exist already.")
        yield page.map_picture(area_map(study, plan, progress), caption)
    ids, existing, *figures = center_figures(study, plan)
    figures = [column for column in figures if column.kind is not str]
    header = [ids.alias, tr("Id"), existing.alias, *(column.alias for column in figures)]
    columns = [
        list(study.center_names(plan).values()),
        list(map(str, ids.values)),
        [tr("yes") if each else tr("no") for each in existing.values],
        *(column.plain() for column in figures),
    ]
    colors = list(study.center_colors(plan.centers).values())
    yield page.table(header, list(zip(*columns)), colors=colors)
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
    yield tag("h3", tr("All plans"))
    header = [tr("Plan"), *(each.label for each in study.measures)]
    rows = [
        [
            f"{each.id} {each.name}".strip(),
            *(each.value(measure) for measure in study.measures),
            summary.gap(each),
            examples(study.center_ids(study.new_centers(each)), 10),
        ]
        for each in study.plans
    ]
    header += [tr("Proven gap (%)"), tr("Ids of the new centers")]
    yield page.table(header, rows, picked=study.plans.index(plan))


def _method(study: Study, plan: StudyPlan) -> Iterator[str]:
    metadata = study.metadata
    yield tag("h3", tr("Method and assumptions"))
    text = tr(
        "{count} places from “{layer}” were served from {candidates} possible sites. A plan is on "
        "the front if no other that was found is better in one objective and as good in the rest."
    )
    counts = {"count": figure(len(study.demand)), "candidates": figure(len(study.candidates))}
    yield tag(
        "p", f"{text.format(layer=study.demand.table.name, **counts)} {summary.headline(study)}"
    )
    yield tag("p", why_picked(study) if plan.id == study.picked else "")
    ours, again = metadata.illustrative, as_replan(study)
    labels = {
        "MIN_CENTERS": tr("Fewest centers"),
        "MAX_CENTERS": tr("Most centers in all"),
        "KEEP_IDS": tr("Kept in every plan"),
        "FORBID_IDS": tr("Forbidden"),
    }
    rows = [[label, str(again[name]), ""] for name, label in labels.items() if name in again]
    for name, (label, choice) in metadata.labels.items():
        if again and name in _REPLANNED:
            continue
        if name in metadata.parameters and (name not in metadata.defaults or name in ours):
            value = choice or _shown(name, metadata.parameters[name])
            rows.append([label, value, tr("illustrative") * (name in ours)])
    if rows:
        yield page.table([tr("Given"), tr("Value"), ""], rows)


def _repeat(study: Study) -> Iterator[str]:
    metadata = study.metadata
    yield tag("h3", tr("To repeat this run"))
    text = tr(
        "Algorithm {algorithm}, seed {seeds}. In the folder of the inputs, add the outputs to:"
    )
    name = f"paretositing:{metadata.algorithm}"
    yield tag("p", text.format(algorithm=name, seeds=", ".join(map(str, metadata.seeds))))
    given = {k: _shown(k, v) for k, v in metadata.parameters.items() if k not in metadata.defaults}
    if not (again := as_replan(study)):
        yield _command(name, given)
    else:
        given.pop("KEEP_FILTER", None)  # those that are still kept are among KEEP_IDS
        yield _command(name, {**given, "STUDY": _FIRST_STUDY})
        text = tr(
            "The study was then searched again. This sets all its conditions at once, so plans "
            "that are not proved may come out otherwise:"
        )
        yield tag("p", text)
        yield _command("paretositing:replan", {"STUDY": _FIRST_STUDY, **again})
    if study.problem and (study.problem.added or (study.references and "REFERENCE" not in given)):
        text = tr(
            "Plans that were edited, and the points that edits added, are not repeated by this. "
            "They are in the study's file."
        )
        yield tag("p", text)


def _command(algorithm: str, given: Mapping[str, object]) -> str:
    arguments = (f"{key}={shlex.quote(str(value))}" for key, value in given.items())
    return tag("pre", " \\\n  ".join([f"qgis_process run {algorithm} --", *arguments]))


def _shown(name: str, value: object) -> str:
    """A parameter's value, without the folders, which are nobody else's business."""
    if isinstance(value, list):
        return (";" if name.endswith("_FIELDS") else ",").join(map(str, value))
    if name.endswith(("_FILTER", "_FIELD", "_VALUES")):
        return str(value)
    source, bar, options = str(value).partition("|")
    return _FOLDER.sub("", source) + bar + options
