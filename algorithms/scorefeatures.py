"""A multi-attribute score for each site or road."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from qgis.core import QgsProcessingParameterMatrix

from ..core.errors import InputError
from ..core.messages import examples, figure, tr
from ..core.scoring import Criterion, score, weight_notes
from ..layers import score_model, styles
from ..layers.sheet import Column, Sheet, free_name, kind_of
from ..layers.table import Table
from ..layers.values import folded
from . import parameters as p
from .base import RESOURCES, Algorithm
from .job import Job
from .outputs import Outputs

_TEMPLATES = "sites", "roads"


class ScoreFeatures(Algorithm):
    group_id = "prepare"

    def displayName(self) -> str:
        return tr("Score sites or roads")

    def paragraphs(self) -> list[str]:
        sites, roads = (
            ", ".join(name for each in _template(index) for name in each.attributes)
            for index in range(len(_TEMPLATES))
        )
        return [
            tr(
                "Turns several ratings of each feature into one <b>score</b>, ready for Itinerary "
                "or Tourist centers. Ratings are grouped in <b>criteria</b>. Each rating has a "
                "weight within its criterion, and each criterion a weight in the score."
            ),
            tr(
                "A <b>factor</b> multiplies a criterion, or the whole score: 0 rules a feature "
                "out, and 1 changes nothing. A criterion's factor is a number or a field."
            ),
            tr(
                "Give the model in one way: type it, with a row for each rating; choose a table "
                "that has the same five columns; or choose a template."
            ),
            tr("The template for sites reads these fields, from 1 to 20: {fields}.").format(
                fields=sites
            ),
            tr("The template for roads reads these fields, from 1 to 10: {fields}.").format(
                fields=roads
            ),
        ]

    def definitions(self) -> list[p.Parameter]:
        headers = [
            tr("Criterion"),
            tr("Its weight"),
            tr("Field"),
            tr("Field's weight"),
            tr("Factor"),
        ]
        return [
            p.source("INPUT", tr("Sites or roads"), optional=False),
            QgsProcessingParameterMatrix("MODEL", tr("Model"), headers=headers, optional=True),
            p.source("MODEL_TABLE", tr("Model, from a table")),
            p.choice("TEMPLATE", tr("Model, from a template"), [tr("Sites"), tr("Roads")], None),
            p.field("FACTOR_FIELDS", tr("Factors of the whole score"), several=True),
            p.number_format(),
            p.sink("OUTPUT", tr("Scored"), optional=False),
        ]

    def perform(self, job: Job, outputs: Outputs) -> None:
        table = job.table("INPUT", located=False)
        criteria, factors = _criteria(job, table), job.fields("FACTOR_FIELDS")
        for note in weight_notes(criteria):
            job.warn(note)
        terms = [term for each in criteria for term in (*each.attributes, *each.factors)]
        names = dict.fromkeys(term for term in terms + factors if isinstance(term, str))
        if missing := [name for name in names if table.find(name) is None]:
            problem = tr(
                "Layer “{layer}” lacks fields that the model needs: {missing}. Add them, or give "
                "a model of the fields that it has: {fields}."
            )
            own = examples((each.name() for each in table.fields), 20)
            raise InputError(
                problem.format(layer=table.name, missing=examples(missing, 20), fields=own)
            )
        scores = score(criteria, {name: table.numbers(name) for name in names}, factors)
        low, high = figure(scores.total.min()), figure(scores.total.max())
        job.info(tr("Scores run from {low} to {high}.").format(low=low, high=high))
        columns = [Column("score", tr("Score"), float, scores.total)]
        for name, each, values in zip(_column_names(criteria), criteria, scores.subtotals):
            columns.append(Column(name, each.name, float, values))
        sheet = Sheet(
            tr("Scored"),
            kind_of(table.geometries),
            table.crs,
            columns,
            table.geometries,
            style=styles.graded("score"),
        )
        outputs.layer("OUTPUT", sheet.carrying(table), job.stage(0.3, 1))


def _template(index: int) -> list[Criterion]:
    path = RESOURCES / "templates" / f"{_TEMPLATES[index]}.csv"
    return score_model.read_criteria(score_model.rows_of_file(path), path.name)


def _criteria(job: Job, table: Table) -> list[Criterion]:
    typed = job.matrix("MODEL", len(score_model.COLUMNS))
    if bool(typed) + job.given("MODEL_TABLE") + job.given("TEMPLATE") != 1:
        raise InputError(tr("Give one of MODEL, MODEL_TABLE and TEMPLATE, and only one."))
    if typed:
        return score_model.read_criteria(typed, "MODEL")
    if job.given("MODEL_TABLE"):
        model = job.table("MODEL_TABLE", located=False)
        source = tr("Layer “{layer}”").format(layer=model.name)
        return score_model.read_criteria(score_model.rows_of_table(model), source)
    criteria = _template(job.choice("TEMPLATE"))
    absent = [name for each in criteria for name in each.factors if not table.find(str(name))]
    if absent:
        note = tr("These factors of the template are not in the layer, and count as 1: {names}.")
        job.info(note.format(names=examples(absent)))
    return [replace(c, factors=[f for f in c.factors if f not in absent]) for c in criteria]


def _column_names(criteria: list[Criterion]) -> Iterator[str]:
    """`s_` and the start of each criterion's name, within a shapefile's 10 characters."""
    taken: set[str] = set()
    for number, each in enumerate(criteria, 1):
        name = "s_" + (re.sub("[^a-z0-9]", "", folded(each.name))[:8] or str(number))
        name = free_name(name[:7], taken) if name in taken else name
        taken.add(name)
        yield name
