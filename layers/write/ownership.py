"""Which tables of a database are results of this plugin, and so may be replaced."""

from __future__ import annotations

import sqlite3
from contextlib import suppress
from pathlib import Path

from ..storage import is_database
from .geopackage import StoredTable, tables_in

#: The first release left no mark on its tables, so each output's are known by these columns.
_UNMARKED = {
    "PLANS": {"plan_id", "role", "center_ids"},
    "CENTERS": {"center_id", "existing", "n_served", "max_dist"},
    "SERVICE_AREAS": {"center_id", "existing", "n_served", "max_dist"},
    "ALLOCATION": {"demand_id", "center_id", "distance", "served"},
    "LINES": {"demand_id", "center_id", "distance"},
    "STOPS": {"day", "seq", "site_id", "wait_h"},
    "ROUTES": {"day", "hours", "n_stops"},
    "UNVISITED": {"site_id", "reason", "detail"},
    "validgrid": {"cell_id", "row", "col", "share"},
    "costmatrix": {"from_id", "to_id", "cost"},
    "scorefeatures": {"score", "s_"},
}


def is_result(table: StoredTable, maker: str) -> bool:
    """`maker` is an output's name, or the algorithm's where that is just OUTPUT."""
    # A score's subtotals are named by the user, but for their start.
    columns = table.columns | {name[:2] for name in table.columns}
    return table.marked or (maker in _UNMARKED and _UNMARKED[maker] <= columns)


def results_in(path: Path) -> set[str]:
    """The names, in lower case, of a file's tables that any output has written."""
    with suppress(sqlite3.Error):
        stored = tables_in(path) if is_database(path) else {}
        return {name for name, each in stored.items() if any(is_result(each, m) for m in _UNMARKED)}
    return set()
