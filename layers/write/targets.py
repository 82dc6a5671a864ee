"""Where each output goes, such that no input is overwritten and no table of the user's."""

from __future__ import annotations

import glob
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from qgis.core import QgsGeometry, QgsPoint

from ...core.errors import InputError
from ...core.messages import examples, tr
from ..geo.crs import WGS84, lasting_crs
from ..storage import Origin, is_database, layers_in, opened, same_file
from ..study.file import TABLES, is_study, study_tables
from .files import allowed_table_name, driver_for, is_package, table_name, unwritable, write_table
from .geopackage import StoredTable, tables_in
from .output_table import Column, OutputTable, Type
from .ownership import is_result
from .publishing import Draft, Publication, blaming, check_replaceable

LAYER, STUDY, PAGE = "layer", "study", "page"


@dataclass(frozen=True)
class Destination:
    """An output as the user asked for it."""

    name: str
    kind: str
    path: Path
    table: str = ""
    #: What writes it: the output's name, or the algorithm's where that is just OUTPUT.
    maker: str = ""


@dataclass(frozen=True)
class Target:
    path: Path
    draft: Draft
    #: For a layer: its table, and whether the file has others, so that it must be named.
    table: str = ""
    shared: bool = False

    @property
    def source(self) -> str:
        return f"{self.path}|layername={self.table}" if self.shared else str(self.path)


class Inputs:
    """What a run reads. Its files are looked into only if one has an output's name."""

    def __init__(self, origins: Sequence[Origin], studies: Sequence[Path]) -> None:
        self.origins, self.studies = origins, studies

    @cached_property
    def _files(self) -> list[tuple[Path, Origin]]:
        return [(file, origin) for origin in self.origins for file in origin.files()]

    def readers(self, path: Path) -> list[Origin]:
        if not path.parent.is_dir() or not any(path.parent.glob(f"{glob.escape(path.stem)}.*")):
            return []
        return [each for file, each in self._files if same_file(file, path)]

    def has_study(self, path: Path) -> bool:
        return any(same_file(study, path) for study in self.studies)

    def reads_table(self, path: Path, table: str) -> bool:
        if self.has_study(path) and table.lower() in TABLES:
            return True
        return any(origin.reads(path, table) for origin in self.readers(path))


def choose_targets(
    destinations: Sequence[Destination], inputs: Inputs, publication: Publication
) -> dict[str, Target]:
    """By each output's name. Whatever cannot work is refused here, before the search."""
    targets: dict[str, Target] = {}
    for destination in sorted(destinations, key=lambda each: each.kind != STUDY):
        if destination.kind == STUDY and not is_package(destination.path):
            raise unwritable(destination.path, tr("a study's name must end in .gpkg."))
        draft = publication.draft(destination.path)
        fellows = [
            each
            for each in destinations
            if each is not destination and same_file(each.path, destination.path)
        ]
        with blaming(destination.path):
            if destination.kind == PAGE or not is_package(destination.path):
                targets[destination.name] = _whole_file(destination, draft, fellows, inputs)
            elif destination.kind == STUDY:
                targets[destination.name] = _study(destination, draft, inputs)
            else:
                targets[destination.name] = _table(destination, draft, fellows, inputs)
    _check_distinct(targets)
    return targets


def _whole_file(
    destination: Destination, draft: Draft, fellows: list[Destination], inputs: Inputs
) -> Target:
    if fellows:
        raise _collision(destination.name, fellows[0].name, destination.path)
    written = _trial(draft) if destination.kind == LAYER else []
    for file in dict.fromkeys([destination.path, *written, *draft.stale()]):
        if inputs.readers(file) or inputs.has_study(file):
            raise overwrites_input(destination.name, file)
        check_replaceable(file)
    if destination.path.exists():
        _check_holds_no_other(destination)
    return Target(destination.path, draft, table_name(destination.path))


def _trial(draft: Draft) -> list[Path]:
    """Write one point in the target's format, and return the files that the format takes."""
    driver_for(draft.target)
    column = Column("name", "", str, ["trial"])
    output = OutputTable(
        "", Type.Point, lasting_crs(WGS84), [column], [QgsGeometry(QgsPoint(0, 0))]
    )
    write_table(output, draft.path, table_name(draft.target))
    files = [draft.destination(file) for file in draft.files()]
    draft.clear()
    return files


def _check_holds_no_other(destination: Destination) -> None:
    """A workbook or SpatiaLite file is replaced whole, so it must hold nothing else."""
    with opened(destination.path) as dataset:
        names = [layer.GetName() for layer in layers_in(dataset)]
    if is_database(destination.path):
        stored = tables_in(destination.path)
        names = [
            n
            for n in names
            if n.lower() not in stored or not is_result(stored[n.lower()], destination.maker)
        ]
    elif (
        len(names) == 1 or destination.path.suffix.lower() == ".gpx"
    ):  # whose five layers are always there
        return
    if names:
        problem = tr(
            "{name} would replace all of {file}, which holds other tables: {tables}. "
            "Choose another file, or a GeoPackage."
        )
        raise InputError(
            problem.format(name=destination.name, file=destination.path, tables=examples(names))
        )


def _study(destination: Destination, draft: Draft, inputs: Inputs) -> Target:
    stored = _stored(destination.path)
    needed = [name for name in study_tables(destination.path).values() if name in stored]
    # A layer that is given as a whole file would become one of several tables.
    whole = inputs.has_study(destination.path) or any(
        not each.table for each in inputs.readers(destination.path)
    )
    if whole or any(inputs.reads_table(destination.path, name) for name in needed):
        raise overwrites_input(destination.name, destination.path)
    return Target(destination.path, draft)


def _table(
    destination: Destination, draft: Draft, fellows: list[Destination], inputs: Inputs
) -> Target:
    stored, path = _stored(destination.path), destination.path
    with_study = is_study(path) or any(each.kind == STUDY for each in fellows)
    reserved = set(study_tables(path).values()) if with_study else set()
    alone = not (fellows or with_study or inputs.readers(path))
    table = destination.table or _default_table(destination, stored, alone, with_study)
    if table != allowed_table_name(table):
        raise unwritable(path, tr("a table cannot be called “{table}”.").format(table=table))
    present = stored.get(table.lower())
    if present and inputs.reads_table(path, table):
        raise overwrites_input(destination.name, f"{path}|layername={table}")
    if table.lower() in reserved or (present and not is_result(present, destination.maker)):
        raise foreign_table(destination.name, path, table)
    shared = bool(destination.table or not alone or stored.keys() - {table.lower()})
    return Target(path, draft, table, shared)


def _default_table(
    destination: Destination, stored: dict[str, StoredTable], alone: bool, with_study: bool
) -> str:
    """The file's name where the table is to be its only one, and else the output's."""
    by_file = table_name(destination.path)
    own = [table.name for table in stored.values() if is_result(table, destination.maker)]
    if alone and len(stored) == len(own) == 1:
        return own[0]
    if alone and (not stored or by_file.lower() in map(str.lower, own)):
        return by_file
    return destination.name.lower() + ("_layer" if with_study else "")


def _stored(path: Path) -> dict[str, StoredTable]:
    return tables_in(path) if is_database(path) else {}


def check_database_table(destination: Destination, inputs: Inputs) -> None:
    """For a table that Processing writes itself, such as one of a SpatiaLite file."""
    if not is_database(destination.path):
        if inputs.readers(destination.path):
            raise overwrites_input(destination.name, destination.path)
        return
    with blaming(destination.path):
        present = _stored(destination.path).get(destination.table.lower())
    if present and inputs.reads_table(destination.path, destination.table):
        raise overwrites_input(
            destination.name, f"{destination.path}|layername={destination.table}"
        )
    if present and not is_result(present, destination.maker):
        raise foreign_table(destination.name, destination.path, destination.table)


def _check_distinct(targets: dict[str, Target]) -> None:
    seen: dict[tuple[Draft, str], str] = {}
    for name, target in targets.items():
        other = seen.setdefault((target.draft, target.table.lower()), name)
        if other != name:
            raise _collision(name, other, target.source)


def _collision(name: str, other: str, place: object) -> InputError:
    problem = tr("{name} and {other} both go to {file}. Give each a file of its own.")
    return InputError(problem.format(name=name, other=other, file=place))


def overwrites_input(name: str, place: object) -> InputError:
    problem = tr("{name} would overwrite an input of this run: {file}. Choose another file.")
    return InputError(problem.format(name=name, file=place))


def foreign_table(name: str, path: Path, table: str) -> InputError:
    problem = tr(
        "{name} would overwrite the table “{table}” of {file}, which is not an earlier result of "
        "its own. Choose another file or table."
    )
    return InputError(problem.format(name=name, table=table, file=path))
