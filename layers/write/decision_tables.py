"""A plan's order of building and the importance of its sites, as output layers."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import QgsVectorLayer, QgsVectorLayerSimpleLabeling

from ...core.messages import tr
from ..show import styles
from ..study.decisions.analysis import objective_named
from ..study.decisions.wording import stage_loss
from ..study.findings import BuildOrder, Importance, SiteLoss
from ..study.study import Study, StudyPlan
from .output_table import Column, OutputTable, Type
from .plan_tables import centers_table


def staged_centers(study: Study, plan: StudyPlan, order: BuildOrder) -> OutputTable:
    columns = [Column("stage", tr("Stage"), int, list(order.stage_of().values()))]
    if (timing := order.timing) is not None:
        horizons = dict(zip(timing.centers, timing.horizons))
        own = [horizons.get(center, -1) for center in plan.centers]
        columns.append(Column("horizon", tr("Horizon"), int, [each + 1 for each in own]))
        if timing.years:
            years = [timing.years[each] if each >= 0 else None for each in own]
            columns.append(Column("year", tr("Year of opening"), float, years))
    return _centers_with(study, plan, tr("Order of building"), columns, 'nullif("stage", 0)')


def stage_table(study: Study, plan: StudyPlan, order: BuildOrder) -> OutputTable:
    stages, objective = order.stages, objective_named(study, order.objective)
    numbers = range(1, len(stages) + 1)
    added = [";".join(map(str, study.center_ids(stage.added))) for stage in stages]
    columns = [
        Column("stage", tr("Stage"), int, numbers),
        Column("n_centers", tr("Centers"), int, [len(order.built_by(each)) for each in numbers]),
        Column("added_ids", tr("Centers added"), str, added),
        *(
            Column(each.name, each.label, float, [stage.values[each.name] for stage in stages])
            for each in study.measures
            if each.name != "n_centers"
        ),
        Column("best", tr("Best for that many centers"), float, [each.best for each in stages]),
        Column(
            "loss_pct", tr("Given up (%)"), float, [stage_loss(study, objective, x) for x in stages]
        ),
        Column("gap_pct", tr("Proven gap of the best (%)"), float, [x.gap_pct for x in stages]),
        Column("unserved", tr("Places unserved"), int, [each.unserved for each in stages]),
        Column("left_out", tr("Demand left out"), float, [each.left_out for each in stages]),
        Column("feasible", tr("Keeps the rules of service"), int, [x.feasible for x in stages]),
    ]
    if study.yardstick(objective).demand is not None:
        out = [stage.best_left_out for stage in stages]
        columns.append(Column("best_left_out", tr("Demand that the best leaves out"), float, out))
    return OutputTable(f"{tr('Stages')} · {plan.title}", Type.NoGeometry, study.plane.crs, columns)


def ranked_centers(study: Study, plan: StudyPlan, importance: Importance) -> OutputTable:
    by_center = {site.center: site for site in importance.sites}
    sites = [by_center.get(center, SiteLoss(center)) for center in plan.centers]
    ids = study.candidates.table.ids
    heirs = [None if site.stand_in is None else ids[site.stand_in] for site in sites]
    needed = [site.center in by_center and site.value is None for site in sites]
    columns = [
        Column("loss_pct", tr("Loss without it (%)"), float, [site.loss_pct for site in sites]),
        Column.of_ids("stand_in", tr("Stand-in"), ids, heirs),
        Column("without", tr("Best value without it"), float, [site.value for site in sites]),
        Column("gap_pct", tr("Proven gap of the best (%)"), float, [x.gap_pct for x in sites]),
        Column("essential", tr("No plan found without it"), int, needed),
    ]
    if study.yardstick(objective_named(study, importance.objective)).demand is not None:
        out = [site.left_out for site in sites]
        columns.append(Column("left_out", tr("Demand left out without it"), float, out))
    label = """format_number("loss_pct", 1) || ' %'"""
    return _centers_with(study, plan, tr("Importance of the sites"), columns, label)


def _centers_with(
    study: Study, plan: StudyPlan, title: str, columns: Sequence[Column], label: str
) -> OutputTable:
    """The plan's centers with further columns, labeled by an expression."""
    output = centers_table(study, plan)
    output.title = f"{title} · {plan.title}"
    output.columns = [*output.columns, *columns]
    output.style = _labeled(output.style, label)
    return output


def _labeled(style: styles.Style, expression: str) -> styles.Style:
    def apply(layer: QgsVectorLayer) -> None:
        style(layer)
        if (labeling := layer.labeling()) is not None:
            settings = labeling.settings()
            settings.fieldName, settings.isExpression = expression, True
            layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))

    return apply
