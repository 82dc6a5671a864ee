"""A study as one GeoPackage. The format is described in docs/study-format.md."""

from __future__ import annotations

import json
import re
import sqlite3
import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem as Crs

from ...core.errors import InputError
from ...core.messages import tr
from ...core.objectives import Objective
from ...core.stop import Progress, part, silent
from ..geo import geometry
from ..geo.crs import definition_of, lasting_crs
from ..geo.plane import Plane
from ..storage import is_database, read_only
from ..write.files import write_table
from ..write.geopackage import tables_in
from ..write.output_table import Column, OutputTable, Type, kind_of
from ..write.plan_tables import plans_table
from ..write.publishing import replacing
from .findings import decoded_findings, encoded_findings
from .packing import REALS, packed, unpacked
from .place_tables import layout_of, read_places, storable
from .plain import known_fields
from .recipe import StoredProblem
from .roads import road_arrays, roads_of
from .study import Study, StudyMetadata, StudyPlan

FORMAT_VERSION = 2

#: These are never read back, so they can take another name.
_FOR_VIEWING = "plans", "boundary"
TABLES = (*_FOR_VIEWING, "candidates", "demand", "allocations", "arrays", "study")

_BLOBS = "served_by", "distance"
#: Before the names of the problem's arrays.
_PROBLEM = "problem."


def write_study(
    study: Study, draft: Path, names: Mapping[str, str], progress: Progress = silent
) -> None:
    """Write the study's tables, under the `names` that `study_tables` gives for its target."""
    outputs = list(_tables(study))
    total, done = sum(map(len, outputs)), 0
    for output in outputs:
        stage = part(progress, done / total, (done + len(output)) / total)
        write_table(output, draft, names[output.title], stage, indexed=False)
        done += len(output)


def save_study(study: Study, target: Path, progress: Progress = silent) -> None:
    """Whole or not at all, and leaving the file's other tables alone."""
    with replacing(target) as draft:
        write_study(study, draft, study_tables(target), progress)


def is_study(path: Path) -> bool:
    table = tables_in(path).get("study") if is_database(path) else None
    return table is not None and "format_version" in table.columns


def study_tables(target: Path) -> dict[str, str]:
    """What each table of a study is to be called in a file that may hold tables of the user's."""
    stored = tables_in(target) if is_database(target) else {}
    names = {name: name for name in TABLES}
    replaces_study = is_study(target)
    for name in stored.keys() & set(TABLES):
        spare = stored.get(f"study_{name}")
        if name in _FOR_VIEWING and (spare.marked if spare else not replaces_study):
            names[name] = f"study_{name}"
        elif not replaces_study:
            problem = tr(
                "{file} has a table “{table}” of its own, and a study needs that name. "
                "Choose another file."
            )
            raise InputError(problem.format(file=target, table=stored[name].name))
    return names


def _tables(study: Study) -> Iterator[OutputTable]:
    crs, demand, candidates = study.plane.crs, study.demand.table, study.candidates.table

    def plain(title: str, **columns: Sequence[Any]) -> OutputTable:
        made = [Column(name, "", type(values[0]), values) for name, values in columns.items()]
        return OutputTable(title, Type.NoGeometry, Crs(), made)

    plans = plans_table(study)
    plans.title = "plans"
    yield plans
    own = [Column.of_ids("center_id", "", candidates.ids, candidates.ids), *study.center_columns]
    points = map(geometry.point, study.candidates.xy)
    yield OutputTable("candidates", Type.Point, crs, own, points).carrying(storable(candidates))
    own = [Column.of_ids("demand_id", "", demand.ids, demand.ids), *study.demand_columns]
    yield OutputTable("demand", kind_of(demand.geometries), crs, own, demand.geometries).carrying(
        storable(demand)
    )
    outline = [] if study.boundary is None else [study.plane.shape_out(study.boundary)]
    yield OutputTable(
        "boundary", Type.MultiPolygon, crs, [Column("id", "", int, [1][: len(outline)])], outline
    )
    yield plain(
        "allocations",
        plan_id=[plan.id for plan in study.plans],
        **{name: [getattr(plan, name) for plan in study.plans] for name in _BLOBS},
    )
    arrays = _arrays(study)
    yield plain("arrays", name=list(arrays), data=list(arrays.values()))
    yield plain(
        "study",
        format_version=[FORMAT_VERSION],
        algorithm=[study.metadata.algorithm],
        seed=study.metadata.seeds[:1],
        details=[json.dumps(_details(study), ensure_ascii=False)],
    )


def _arrays(study: Study) -> dict[str, bytes]:
    arrays = {"weights": study.weights, **(road_arrays(study.roads) if study.roads else {})}
    for name, places in (("demand", study.demand), ("candidates", study.candidates)):
        arrays[name] = np.hstack([places.points, places.xy])
    result = {name: packed(values, REALS) for name, values in arrays.items()}
    if study.boundary is not None:
        result["boundary"] = zlib.compress(study.boundary.wkb, 1)
    if study.problem is not None:
        result.update({_PROBLEM + name: data for name, data in study.problem.arrays.items()})
    return result


def _details(study: Study) -> dict[str, Any]:
    kept = [
        each.name
        for each in fields(StudyPlan)
        if each.name not in (*_BLOBS, "called", "assignment")
    ]
    return {
        "facts": asdict(study.metadata),
        "objectives": [asdict(each) for each in study.objectives],
        "plans": [{name: getattr(plan, name) for name in kept} for plan in study.plans],
        "picked": study.picked,
        "crs": definition_of(study.plane.crs),
        "plane": study.plane.definition,
        "accurate": study.plane.accurate,
        "demand": layout_of(study.demand.table, study.demand_columns),
        "candidates": layout_of(study.candidates.table, study.center_columns),
        "problem": study.problem
        and {k: v for k, v in vars(study.problem).items() if k != "arrays"},
        "earlier": [{name: getattr(plan, name) for name in kept} for plan in study.earlier],
        "findings": encoded_findings(study.findings),
    }


def read_study(path: Path, progress: Progress = silent) -> Study:
    """Read with SQLite alone, which never changes the file as opening it in QGIS may."""
    _check_header(path)
    try:
        with read_only(path) as database:
            return _read(database, _checked_details(database, path), progress)
    except InputError:
        raise
    except (sqlite3.Error, zlib.error, LookupError, TypeError, ValueError, AttributeError) as error:
        if isinstance(error, sqlite3.OperationalError) and re.search("locked|open", str(error)):
            raise _unopened(path, error) from error
        problem = tr("The study {file} is damaged ({cause}). Run the algorithm again.")
        raise InputError(problem.format(file=path.name, cause=error)) from error


def _check_header(path: Path) -> None:
    try:
        with path.open("rb") as file:
            header = file.read(32)
    except OSError as error:
        raise _unopened(path, error.strerror) from error
    if not b"SQLite format 3\0".startswith(header[:16]):
        raise _foreign(path)
    promised = int.from_bytes(header[16:18], "big") * int.from_bytes(header[28:32], "big")
    if path.stat().st_size < max(promised, 100):
        problem = tr("The study {file} is cut short. Copy it again, or run the algorithm again.")
        raise InputError(problem.format(file=path.name))


def _unopened(path: Path, cause: object) -> InputError:
    return InputError(
        tr("The study {file} cannot be opened: {cause}.").format(file=path, cause=cause)
    )


def _foreign(path: Path) -> InputError:
    problem = tr("{file} is not a Pareto Siting study. Choose the STUDY output of a Locate run.")
    return InputError(problem.format(file=path.name))


def _checked_details(database: sqlite3.Connection, path: Path) -> dict[str, Any]:
    if "format_version" not in [row[1] for row in database.execute("PRAGMA table_info(study)")]:
        raise _foreign(path)
    (version,) = database.execute("SELECT format_version FROM study").fetchone()
    if version > FORMAT_VERSION:
        problem = tr(
            "The study {file} has the newer format {version}; this version of Pareto Siting reads "
            "up to format {known}. Upgrade the plugin."
        )
        raise InputError(problem.format(file=path.name, version=version, known=FORMAT_VERSION))
    return json.loads(database.execute("SELECT details FROM study").fetchone()[0])


def _read(database: sqlite3.Connection, details: dict[str, Any], progress: Progress) -> Study:
    crs, measured_in = (_definition(details[key]) for key in ("crs", "plane"))
    plane = Plane(lasting_crs(crs), measured_in, details["accurate"])
    arrays = dict(database.execute("SELECT name, data FROM arrays"))
    (demand, demand_columns), (candidates, center_columns) = (
        read_places(database.execute(query), details[name], arrays[name], plane.crs, stage)
        for name, query, stage in (
            ("demand", "SELECT * FROM demand ORDER BY fid", part(progress, 0, 0.5)),
            ("candidates", "SELECT * FROM candidates ORDER BY fid", part(progress, 0.5, 1)),
        )
    )
    query = "SELECT plan_id, served_by, distance FROM allocations"
    blobs = {row[0]: dict(zip(_BLOBS, row[1:])) for row in database.execute(query)}
    plans = []
    for each in details["plans"]:
        plans.append(plan := _plan({**each, **blobs[each["id"]]}))
        progress(1)
        if len(plan.allocation().center) != len(demand) or max(plan.centers) >= len(candidates):
            raise ValueError(plan.title)
    outline = arrays.get("boundary")
    return Study(
        StudyMetadata(**known_fields(StudyMetadata, details["facts"])),
        tuple(Objective(**known_fields(Objective, each)) for each in details["objectives"]),
        plans,
        plane,
        demand,
        candidates,
        unpacked(arrays["weights"], REALS),
        outline and geometry.to_shape(geometry.from_wkb(zlib.decompress(outline))),
        center_columns,
        demand_columns,
        details["picked"],
        roads_of({k: unpacked(data, REALS) for k, data in arrays.items() if k.startswith("roads")}),
        problem=_problem(details.get("problem"), arrays),
        earlier=[_plan(each) for each in details.get("earlier", ())],
        findings=decoded_findings(details.get("findings", [])),
    )


def _plan(stored: Mapping[str, Any]) -> StudyPlan:
    return StudyPlan(**{k: _as_tuples(v) for k, v in known_fields(StudyPlan, stored).items()})


def _as_tuples(value: Any) -> Any:
    return tuple(map(_as_tuples, value)) if isinstance(value, list) else value


def _problem(stored: Mapping[str, Any] | None, arrays: Mapping[str, bytes]) -> StoredProblem | None:
    if stored is None:
        return None
    own = {k.removeprefix(_PROBLEM): data for k, data in arrays.items() if k.startswith(_PROBLEM)}
    return StoredProblem(**known_fields(StoredProblem, {**stored, "arrays": own}))


def _definition(text: str) -> str:
    return text if text.startswith(("EPSG:", "WKT:")) else ""
