"""Sites by id or anywhere on the map. A point is treated as one of REFERENCE is in a run."""

from __future__ import annotations

import zlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np
from qgis.core import QgsGeometry, QgsSpatialIndex

from ....core.errors import InputError
from ....core.messages import examples, tr
from ....core.models.callshops import market
from ...geo import geometry
from ...read.cells.values import id_key
from ...read.places import COINCIDE, Places
from ...write.output_table import Column
from ..recipe import OUTLINES
from ..study import Study
from .workbench import Workbench

#: In meters: a point this near to one that was added is that one.
_SAME_SPOT = 1e-3


@dataclass(frozen=True, eq=False)
class Spot:
    #: (2,) in the measuring plane, and in the outputs' CRS.
    point: np.ndarray
    xy: np.ndarray
    name: str | None = None


def centers_of(study: Study, ids: Sequence[Any], parameter: str) -> list[int]:
    table = study.candidates.table
    exact = table.rows_of(ids)
    with_hyphens = table.rows_of([str(each).replace("\N{MINUS SIGN}", "-") for each in ids])
    rows = np.where(exact >= 0, exact, with_hyphens).tolist()
    if unknown := [f"“{each}”" for each, row in zip(ids, rows) if row < 0]:
        problem = tr(
            "{name}: the study has no candidate {ids}. Its ids are those of the column center_id, "
            "such as {some}; separate them with semicolons."
        )
        some = "; ".join(map(str, table.ids[:3]))
        raise InputError(problem.format(name=parameter, ids=examples(unknown), some=f"“{some}”"))
    return list(dict.fromkeys(rows))


class Finder:
    """Which of some places a spot is at or in."""

    def __init__(self, points: np.ndarray, cells: Sequence[QgsGeometry | None]) -> None:
        self._points = points
        self._cells = cells

    @cached_property
    def _index(self) -> QgsSpatialIndex:
        index = QgsSpatialIndex()
        for row, cell in enumerate(self._cells):
            if cell is not None:
                index.addFeature(row, cell.boundingBox())
        return index

    def nearest(self, spot: Spot) -> tuple[int, float]:
        apart = np.nan_to_num(np.hypot(*(self._points - spot.point).T), nan=np.inf)
        return int(apart.argmin()), float(apart.min())

    def home(self, spot: Spot) -> int:
        """-1 for none."""
        row, apart = self.nearest(spot)
        if apart <= COINCIDE:
            return row
        where = QgsGeometry(geometry.point(spot.xy))
        near = sorted(self._index.intersects(where.boundingBox()))
        return next((each for each in near if where.intersects(self._cells[each])), -1)


class Ground:
    """The candidates and places of a run, indexed once for all its edits."""

    def __init__(self, bench: Workbench) -> None:
        demand, siting = bench.study.demand, bench.unpacked.siting
        self.places = Finder(demand.points, demand.table.geometries if demand.are_cells else ())
        self.candidates = self.places
        if not siting["are_demand"]:
            data = bench.stored.arrays.get(OUTLINES)
            shapes = zlib.decompress(data) if data else b""
            ends = siting["outline_sizes"].cumsum().tolist()
            cells = [geometry.from_wkb(shapes[a:b]) for a, b in zip([0, *ends], ends)]
            self.candidates = Finder(bench.study.candidates.points[: siting["own"]], cells)


def with_spot(bench: Workbench, ground: Ground, spot: Spot) -> tuple[Workbench, int]:
    """The candidate that a spot is, in a study that has gained it if it was none."""
    study, siting = bench.study, bench.unpacked.siting
    if not study.candidates.located.any():
        raise InputError(tr("This study has no coordinates, so its sites can only be named by id."))
    home = ground.candidates.home(spot)
    nearest, apart = ground.candidates.nearest(spot)
    if home >= 0 and (siting["centers_are_cells"] or apart <= COINCIDE):
        return bench, home
    others = np.hypot(*(study.candidates.points[siting["own"] :] - spot.point).T)
    if (others < _SAME_SPOT).any():
        return bench, siting["own"] + int((others < _SAME_SPOT).argmax())
    if home < 0 and bench.unpacked.travel["table"] is not None:
        problem = tr(
            "Travel in this study comes from a cost table, which has no costs for a point that is "
            "at no candidate. Choose a candidate."
        )
        raise InputError(problem)
    stand_in = home if home >= 0 else nearest
    entry = [home, stand_in, ground.places.home(spot)]
    candidates, center = _with_place(study.candidates, spot), len(study.candidates)
    stored = replace(bench.stored, added=[*bench.stored.added, entry])
    own = _own_figures(
        Workbench(replace(study, candidates=candidates, problem=stored), bench.unpacked), center
    )

    def longer(column: Column) -> Column:
        value = spot.name if column.kind is str else own.get(column.name, column.values[stand_in])
        return replace(column, values=[*column.values, value])

    grown = study.revised(
        candidates=candidates,
        center_columns=list(map(longer, study.center_columns)),
        roads=study.roads and study.roads.with_centers(spot.point[None]),
        problem=stored,
    )
    return Workbench(grown, bench.unpacked), center


def _with_place(places: Places, spot: Spot) -> Places:
    """Its id is the next of -1, -2 and so on."""
    ids = places.table.ids
    taken = {id_key(each) for each in ids if str(each).startswith("-")}
    fresh = next(type(ids[0])(-n) for n in count(1) if str(-n) not in taken)
    table = places.table.with_place(fresh, geometry.point(spot.xy))
    return Places(table, np.vstack([places.points, spot.point]), np.vstack([places.xy, spot.xy]))


def _own_figures(bench: Workbench, center: int) -> dict[str, float]:
    """A call shop's columns follow from the cell that it is in."""
    arguments = bench.arguments_for(np.array([center]))
    if "cells" not in arguments:
        return {}
    shop = market(arguments["cells"], arguments["rules"])
    return {"lines": shop.shortage[0], "invest": shop.invest[0], "profit": shop.profit[0]}
