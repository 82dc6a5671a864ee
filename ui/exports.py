"""What leaves the dock: layers for the project, and files."""

from __future__ import annotations

import csv
from collections.abc import Sequence
from pathlib import Path

from qgis.core import QgsMapLayer

from ..core.stop import Progress
from ..layers.findings.zones import Breakdown
from ..layers.show.print_layout import MapSheet, add_to_project, export
from ..layers.show.views import View
from ..layers.study.study import Study, StudyPlan
from ..layers.write.impact_tables import view_tables
from ..layers.write.output_table import OutputTable
from ..layers.write.plan_tables import PLAN_TABLES, plans_table
from ..layers.write.publishing import blaming, replacing


def plan_tables(
    study: Study, plan: StudyPlan, view: View, progress: Progress
) -> dict[str, OutputTable]:
    """The centers and the view first, and then the other layers of the plan."""
    tables = view_tables(study, plan, view, progress)
    rest = (name for name in PLAN_TABLES if name.lower() not in tables)
    return {**tables, **{name.lower(): PLAN_TABLES[name](study, plan, progress) for name in rest}}


def save_report(
    study: Study, plan: StudyPlan, breakdown: Breakdown, path: Path, progress: Progress
) -> None:
    from ..layers.show.study_page import write_report  # which brings matplotlib

    with replacing(path) as draft:
        write_report(study, plan, draft, progress, breakdown)


def save_map(
    study: Study, plan: StudyPlan, view: View, beneath: Sequence[QgsMapLayer], path: Path
) -> None:
    """As `planmap` does. It must run in the main thread."""
    sheet = MapSheet(study, plan, view, beneath=beneath)
    with replacing(path) as draft, blaming(path):
        export(sheet, draft)
    add_to_project(sheet)


def export_plans(study: Study, plans: Sequence[StudyPlan], path: Path) -> None:
    """CSV that a spreadsheet opens with its accents, and with no text taken for a formula."""
    columns = plans_table(study, plans).columns
    with replacing(path) as draft, draft.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(column.name for column in columns)
        for row in zip(*(column.plain() for column in columns)):
            writer.writerow(_inert(cell) if isinstance(cell, str) else cell for cell in row)


def _inert(text: str) -> str:
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
