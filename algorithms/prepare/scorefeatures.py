"""A multi-attribute score for each site or road."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from qgis.core import QgsProcessingParameterMatrix

from ...core.errors import InputError
from ...core.messages import examples, figure, tr
from ...core.scoring import Criterion, score, weight_notes
from ...layers.read import score_model
from ...layers.read.cells.values import folded
from ...layers.read.reader import LayerReader
from ...layers.read.source import Source
from ...layers.read.table import Table
from ...layers.show import styles
from ...layers.write.output_table import Column, OutputTable, free_name, kind_of
from ..framework import names as n
from ..framework import parameters as p
from ..framework.algorithm import RESOURCES, Algorithm
from ..framework.run import Run

_TEMPLATES = "sites", "roads"


@dataclass(frozen=True)
class ScoreRequest:
    input: Source
    model: tuple[tuple[Any, ...], ...]
    model_table: Source | None
    template: int | None
    factor_fields: tuple[str, ...]


class ScoreFeatures(Algorithm):
    group_id = "prepare"
    request_type = ScoreRequest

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
            p.source(n.INPUT, tr("Sites or roads"), optional=False),
            QgsProcessingParameterMatrix(n.MODEL, tr("Model"), headers=headers, optional=True),
            p.source(n.MODEL_TABLE, tr("Model, from a table")),
            p.choice(n.TEMPLATE, tr("Model, from a template"), [tr("Sites"), tr("Roads")], None),
            p.field(n.FACTOR_FIELDS, tr("Factors of the whole score"), several=True),
            p.number_format(),
            p.sink(n.OUTPUT, tr("Scored"), optional=False),
        ]

    def perform(self, request: ScoreRequest, run: Run) -> None:
        table = run.reader.table(request.input, located=False, placed=False)
        criteria = _criteria(request, table, run.reader)
        factors = list(request.factor_fields)
        for note in weight_notes(criteria):
            run.log.warn(note)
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
        run.log.info(tr("Scores run from {low} to {high}.").format(low=low, high=high))
        columns = [Column("score", tr("Score"), float, scores.total)]
        for name, each, values in zip(_column_names(criteria), criteria, scores.subtotals):
            columns.append(Column(name, each.name, float, values))
        output = OutputTable(
            tr("Scored"),
            kind_of(table.geometries),
            table.crs,
            columns,
            table.geometries,
            style=styles.graded("score"),
        )
        run.outputs.layer(n.OUTPUT, output.carrying(table), run.stage(0.3, 1))


def _template(index: int) -> list[Criterion]:
    path = RESOURCES / "templates" / f"{_TEMPLATES[index]}.csv"
    return score_model.read_criteria(score_model.rows_of_file(path), path.name)


def _criteria(request: ScoreRequest, table: Table, reader: LayerReader) -> list[Criterion]:
    if bool(request.model) + bool(request.model_table) + (request.template is not None) != 1:
        raise InputError(tr("Give one of MODEL, MODEL_TABLE and TEMPLATE, and only one."))
    if request.model:
        return score_model.read_criteria(request.model, n.MODEL)
    if request.model_table:
        model = reader.table(request.model_table, located=False)
        source = tr("Layer “{layer}”").format(layer=model.name)
        return score_model.read_criteria(score_model.rows_of_table(model), source)
    criteria = _template(request.template or 0)
    absent = [name for each in criteria for name in each.factors if not table.find(str(name))]
    if absent:
        note = tr("These factors of the template are not in the layer, and count as 1: {names}.")
        reader.log.info(note.format(names=examples(absent)))
    return [replace(c, factors=[f for f in c.factors if f not in absent]) for c in criteria]


def _column_names(criteria: list[Criterion]) -> Iterator[str]:
    """`s_` and the start of each criterion's name, within a shapefile's 10 characters."""
    taken: set[str] = set()
    for number, each in enumerate(criteria, 1):
        name = "s_" + (re.sub("[^a-z0-9]", "", folded(each.name))[:8] or str(number))
        name = free_name(name[:7], taken) if name in taken else name
        taken.add(name)
        yield name
