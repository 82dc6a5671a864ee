"""Tables put into a GeoPackage that holds others, in one transaction.

This is plain SQL, since GDAL goes on writing a table's metadata after a failure has made SQLite
roll back, and so would describe the old table with the new one's figures.
"""

from __future__ import annotations

import sqlite3
import struct
from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...core.stop import Progress, silent
from ..storage import database_uri, read_only

#: The description of every table that the plugin writes, by which it knows its own.
MARK = "Written by Pareto Siting"

#: The tables that have rows about other tables. The first is the one that the rest refer to.
_REGISTERS = (
    "gpkg_contents",
    "gpkg_geometry_columns",
    "gpkg_ogr_contents",
    "gpkg_extensions",
    "gpkg_data_columns",
)
_SYSTEM = "gpkg_", "rtree_", "sqlite_"

#: How long to wait for another writer.
_PATIENCE_SECONDS = 3.0
_BATCH = 2_000
_FIRST_CUSTOM_CRS = 100_000


@dataclass(frozen=True)
class StoredTable:
    name: str
    columns: frozenset[str]
    marked: bool


def tables_in(path: Path) -> dict[str, StoredTable]:
    """A database's own tables and views, by their names in lower case."""
    with read_only(path) as database:
        names = _names(database)
        query = "SELECT table_name FROM gpkg_contents WHERE description = ?"
        marked = database.execute(query, [MARK]).fetchall() if "gpkg_contents" in names else []
        return {
            name.lower(): StoredTable(name, frozenset(_columns(database, name)), (name,) in marked)
            for name in names
            if not name.startswith(_SYSTEM)
        }


def locked(path: Path) -> sqlite3.Connection:
    """A connection that holds the write lock. Closing it undoes whatever is not committed."""
    uri = database_uri(path.absolute(), "rw")
    database = sqlite3.connect(uri, _PATIENCE_SECONDS, uri=True, isolation_level=None)
    try:
        database.execute("BEGIN IMMEDIATE")
    except sqlite3.Error:
        database.close()
        raise
    return database


def transplant(
    database: sqlite3.Connection, source: Path, tables: Iterable[str], progress: Progress = silent
) -> None:
    """Make these tables as they are in `source`; one that it lacks is dropped. No commit."""
    with read_only(source) as donor:
        theirs = {name.lower(): name for name in _names(donor)}
        for table in tables:
            _drop(database, table)
            if table.lower() in theirs:
                _copy(database, donor, theirs[table.lower()], progress)


def transplant_now(path: Path, source: Path, tables: Iterable[str]) -> None:
    with closing(locked(path)) as database:
        transplant(database, source, tables)
        database.execute("COMMIT")


def _drop(database: sqlite3.Connection, table: str) -> None:
    for name in filter(None, (table, _index_of(database, table))):
        database.execute(_sql("DROP TABLE IF EXISTS {}", name))
    for register in ("gpkg_metadata_reference", *reversed(_REGISTERS)):
        if register in _names(database):
            statement = _sql("DELETE FROM {} WHERE table_name = ? COLLATE NOCASE", register)
            database.execute(statement, [table])


def _copy(
    database: sqlite3.Connection, donor: sqlite3.Connection, table: str, progress: Progress
) -> None:
    crs_id = _adopt_crs(database, donor, table)
    geometry = _geometry_column(donor, table)
    for name in filter(None, (table, _index_of(donor, table))):
        database.execute(_definition(donor, name))
        rows = donor.execute(_sql("SELECT * FROM {}", name))
        columns = [each[0] for each in rows.description]
        while batch := rows.fetchmany(_BATCH):
            progress(1)
            if name == table and geometry:
                batch = [_in_crs(row, columns.index(geometry), crs_id) for row in batch]
            _insert(database, name, columns, batch)
    # After the rows, since these call functions that only a GIS has.
    query = "SELECT sql FROM sqlite_master WHERE tbl_name = ? AND type != 'table' AND sql != ''"
    for (statement,) in donor.execute(query, [table]):
        database.execute(statement)
    for register in _REGISTERS:
        if register in _names(donor):
            _register(database, donor, register, table, crs_id)


def _register(
    database: sqlite3.Connection, donor: sqlite3.Connection, register: str, table: str, crs_id: int
) -> None:
    if register not in _names(database):
        database.execute(_definition(donor, register))
        if register == "gpkg_data_columns":  # which is an extension, and must be declared
            _register(database, donor, "gpkg_extensions", register, crs_id)
    for record in _records(donor, register, "table_name", table):
        if "srs_id" in record:
            record["srs_id"] = crs_id
        _insert_record(database, register, record)


def _adopt_crs(database: sqlite3.Connection, donor: sqlite3.Connection, table: str) -> int:
    """The number by which the database knows a table's CRS. It is added if need be."""
    (contents,) = _records(donor, "gpkg_contents", "table_name", table)
    wanted = _records(donor, "gpkg_spatial_ref_sys", "srs_id", contents["srs_id"])
    if not wanted:
        return contents["srs_id"]
    crs, taken = wanted[0], set()
    has_code = crs["organization"].upper() == "EPSG" or crs["srs_id"] <= 0
    own_code = crs["organization"].upper(), crs["organization_coordsys_id"]
    for number, *code, text in database.execute(
        "SELECT srs_id, UPPER(organization), organization_coordsys_id, definition "
        "FROM gpkg_spatial_ref_sys"
    ):
        if tuple(code) == own_code if has_code else text == crs["definition"] != "undefined":
            return number
        taken.add(number)
    if crs["srs_id"] in taken:
        crs["srs_id"] = max(_FIRST_CUSTOM_CRS, *taken) + 1
    _insert_record(database, "gpkg_spatial_ref_sys", {"definition_12_063": "undefined", **crs})
    return crs["srs_id"]


def _in_crs(row: tuple, position: int, crs_id: int) -> tuple:
    """A row whose geometry's header has the number of its CRS, in the header's byte order."""
    if not (blob := row[position]):
        return row
    number = struct.pack("<i" if blob[3] & 1 else ">i", crs_id)
    return (*row[:position], blob[:4] + number + blob[8:], *row[position + 1 :])


def _geometry_column(database: sqlite3.Connection, table: str) -> str:
    if "gpkg_geometry_columns" not in _names(database):
        return ""
    records = _records(database, "gpkg_geometry_columns", "table_name", table)
    return records[0]["column_name"] if records else ""


def _index_of(database: sqlite3.Connection, table: str) -> str:
    """The name of a table's spatial index; empty if it has none."""
    wanted = f"rtree_{table}_{_geometry_column(database, table)}".lower()
    return next((name for name in _names(database) if name.lower() == wanted), "")


def _names(database: sqlite3.Connection) -> list[str]:
    query = "SELECT name FROM sqlite_master WHERE type IN ('table', 'view')"
    return [name for (name,) in database.execute(query)]


def _columns(database: sqlite3.Connection, table: str) -> list[str]:
    try:
        return [row[1] for row in database.execute(_sql("PRAGMA table_info({})", table))]
    except sqlite3.OperationalError:  # a view or virtual table that needs a GIS's functions
        return []


def _definition(database: sqlite3.Connection, table: str) -> str:
    return database.execute("SELECT sql FROM sqlite_master WHERE name = ?", [table]).fetchone()[0]


def _records(database: sqlite3.Connection, table: str, key: str, value: Any) -> list[dict]:
    rows = database.execute(
        _sql("SELECT * FROM {} WHERE {} = ? COLLATE NOCASE", table, key), [value]
    )
    return [dict(zip((each[0] for each in rows.description), row)) for row in rows]


def _insert_record(database: sqlite3.Connection, table: str, record: dict[str, Any]) -> None:
    """With the columns that both have, since they differ between versions of the format."""
    columns = [name for name in _columns(database, table) if name in record]
    _insert(database, table, columns, [tuple(record[name] for name in columns)])


def _insert(
    database: sqlite3.Connection, table: str, columns: list[str], rows: list[tuple]
) -> None:
    names, marks = (", ".join([each] * len(columns)) for each in ("{}", "?"))
    statement = " ".join(["INSERT INTO {}", f"({names})", "VALUES", f"({marks})"])
    database.executemany(_sql(statement, table, *columns), rows)


def _sql(statement: str, *names: str) -> str:
    """A statement with the names of tables and columns quoted into it."""
    return statement.format(*('"' + name.replace('"', '""') + '"' for name in names))
