"""The candidates of a run, and the centers that other layers add to them."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..core.errors import InputError
from ..core.messages import examples, tr
from .geometry import point
from .ground import Ground
from .places import Places, locate
from .table import Table
from .values import id_key


class Candidates:
    """A layer's own features, then the centers of other layers that stand at none of them."""

    def __init__(self, own: Places, ground: Ground, id_field: str) -> None:
        self.own = self.places = own
        self._ground, self._id_field = ground, id_field

    def admit(self, table: Table) -> np.ndarray:
        """The candidate that each feature is; it becomes one if it is none yet."""
        found = places_of(table, self.own, self._ground, self._id_field)
        others = locate(table, self._ground)
        for row in np.flatnonzero(found < 0):
            added = self.places.points[len(self.own) :]
            same = np.flatnonzero(np.hypot(*(added - others.points[row]).T) < 1e-3)
            found[row] = len(self.own) + same[0] if len(same) else self._add(others, row)
        return found

    def _add(self, others: Places, row: int) -> int:
        old = self.places
        self.places = Places(
            old.table.with_place(self._fresh_id(), point(others.xy[row])),
            np.vstack([old.points, others.points[row]]),
            np.vstack([old.xy, others.xy[row]]),
        )
        return len(old)

    def _fresh_id(self) -> Any:
        """-1, -2 and so on, in the type of the other ids."""
        ids = self.places.table.ids
        taken = set(map(id_key, ids))
        return type(ids[0])(next(-n for n in range(1, len(ids) + 2) if str(-n) not in taken))

    def stand_ins(self) -> np.ndarray:
        """For each candidate, the own feature whose figures it has: itself, or the nearest."""
        added = self.places.points[len(self.own) :]
        nearest = self.own.nearest(added)[0] if len(added) else np.empty(0, int)
        return np.concatenate([np.arange(len(self.own)), nearest])


def places_of(table: Table, places: Places, ground: Ground, id_field: str) -> np.ndarray:
    """The place that each feature stands at, or -1. Without geometry, the place with its id."""
    if places.located.any() and all(table.geometries):
        return places.at(locate(table, ground).points, ground)
    name = table.find("center_id", id_field or "id")
    if name is None:
        raise InputError(
            tr(
                "Layer “{layer}” cannot be matched to the candidates by position. "
                "Give it a field center_id with their ids."
            ).format(layer=table.name)
        )
    ids = table.column(name)
    found = places.table.rows_of(ids)
    if (found < 0).any():
        unknown = examples(ids[row] for row in np.flatnonzero(found < 0))
        raise table.error(name, tr("these ids match no candidate: {ids}.").format(ids=unknown))
    return found
