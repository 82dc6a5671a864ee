"""The candidates of a run, and the centers that other layers add to them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

import numpy as np

from ...core.errors import InputError
from ...core.messages import examples, figure, tr
from ..geo.geometry import point
from ..geo.plane import Plane
from .cells.values import id_key, is_blank
from .places import COINCIDE, Places, locate
from .table import Table

#: The fields in which a place's name is looked for.
NAME_FIELDS = "name", "nombre", "nome", "nom", "label", "title"


@dataclass(frozen=True, eq=False)
class _Added:
    point: np.ndarray
    xy: np.ndarray
    #: The own candidate that it stands at or in, or -1.
    home: int


class Candidates:
    """A layer's own features, then the centers of other layers that are none of them.

    If `centers_are_cells`, a center becomes the candidate that it is in. Otherwise it stays where
    it is, and is a candidate's own only if it stands at that very spot.
    """

    def __init__(
        self,
        own: Places,
        plane: Plane,
        id_field: str,
        centers_are_cells: bool,
        name_field: str = "",
    ) -> None:
        self.own = own
        self._plane, self._id_field = plane, id_field
        self.centers_are_cells = centers_are_cells
        self._added: list[_Added] = []
        self._names = names_of(own.table, name_field)

    def __len__(self) -> int:
        return len(self.own) + len(self._added)

    def admit(
        self, table: Table, plans: Sequence[Any] | None = None, name_field: str = ""
    ) -> np.ndarray:
        """The candidate that each feature is; it becomes one if it is none yet.

        `plans` has a key for each feature. Centers of different plans may be the same candidate.
        """
        homes = places_of(table, self.own, self._plane, self._id_field)
        points, xy = self.own.points[homes], self.own.xy[homes]
        if _has_positions(table, self.own):
            others = locate(table, self._plane)
            points, xy = others.points, others.xy
        if self.centers_are_cells:
            tell_moves(table, homes, self.own, self._plane)
        found, taken = homes.copy(), set()
        for row, (home, name) in enumerate(zip(homes.tolist(), names_of(table, name_field))):
            plan = None if plans is None else plans[row]
            if not (self.centers_are_cells and home >= 0):
                free = [each for each in self._at(points[row], home) if (plan, each) not in taken]
                found[row] = free[0] if free else self._add(_Added(points[row], xy[row], home))
                taken.add((plan, found[row]))
            self._names[found[row]] = self._names[found[row]] if name is None else name
        return found

    def _at(self, spot: np.ndarray, home: int) -> list[int]:
        """The candidates that stand at a spot. One with no position is at its home."""
        at_home = home >= 0 and not np.hypot(*(self.own.points[home] - spot)) > COINCIDE
        added = [
            len(self.own) + index
            for index, each in enumerate(self._added)
            if each.home == home and not np.hypot(*(each.point - spot)) >= 1e-3
        ]
        return [home] * at_home + added

    def _add(self, added: _Added) -> int:
        self._added.append(added)
        self._names.append(None)
        return len(self) - 1

    def places(self) -> Places:
        own, added = self.own, self._added
        if not added:
            return own
        table = own.table
        longer = replace(
            table,
            rows=[*table.rows, *([None] * len(table.fields) for _ in added)],
            ids=[*table.ids, *self._fresh_ids()],
            geometries=[*table.geometries, *(point(each.xy) for each in added)],
            fids=[*table.fids, *[-1] * len(added)],
        )
        points = np.vstack([own.points, *(each.point for each in added)])
        return Places(longer, points, np.vstack([own.xy, *(each.xy for each in added)]))

    def _fresh_ids(self) -> list[Any]:
        """-1, -2 and so on, in the type of the other ids: first for those in no candidate."""
        ids = self.own.table.ids
        taken = set(map(id_key, ids))
        unused = (type(ids[0])(-n) for n in count(1) if str(-n) not in taken)
        order = sorted(range(len(self._added)), key=lambda index: self._added[index].home >= 0)
        fresh = dict(zip(order, unused))
        return [fresh[index] for index in range(len(order))]

    def names(self) -> list[str | None]:
        """What each candidate is called. A center of another layer brings its own name."""
        return self._names

    def homes(self) -> np.ndarray:
        """For each candidate, the own one that it is, or stands at or in; else -1."""
        return np.array([*range(len(self.own)), *(each.home for each in self._added)], dtype=int)

    def stand_ins(self) -> np.ndarray:
        """For each candidate, the own feature whose figures it has: its home, or the nearest."""
        result = self.homes()
        if homeless := [each.point for each in self._added if each.home < 0]:
            result[result < 0] = self.own.nearest(np.array(homeless))[0]
        return result


def names_of(table: Table, field: str | None = None) -> list[str | None]:
    """From a field, or else from one that is called as names are."""
    field = field or table.find(*NAME_FIELDS)
    if field is None:
        return [None] * len(table)
    position = table.position(field)
    return [None if is_blank(row[position]) else str(row[position]) for row in table.rows]


def tell_moves(table: Table, homes: np.ndarray, cells: Places, plane: Plane) -> None:
    """Say how far the features are from the points of the cells that they become."""
    if not _has_positions(table, cells):
        return
    meters = np.hypot(*(locate(table, plane).points - cells.points[homes]).T)
    moved = np.flatnonzero((homes >= 0) & (meters > COINCIDE))
    if len(moved):
        note = tr(
            "Layer “{layer}”: in this model a center is a cell, so {count} were moved to their "
            "cells' points: {moves}."
        )
        names = names_of(table)
        farthest_first = moved[np.argsort(-meters[moved], kind="stable")]
        moves = (
            f"{names[r] or table.ids[r]} ({figure(round(meters[r]))} m)" for r in farthest_first
        )
        table.reading.log.info(
            note.format(layer=table.name, count=len(moved), moves=examples(moves, 10))
        )


def _has_positions(table: Table, places: Places) -> bool:
    return bool(places.located.any()) and all(table.geometries)


def places_of(table: Table, places: Places, plane: Plane, id_field: str) -> np.ndarray:
    """The place that each feature stands at, or -1. Without geometry, the place with its id."""
    if _has_positions(table, places):
        return places.at(locate(table, plane).points, plane)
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
