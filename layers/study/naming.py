"""What people call the places and the centers of a study."""

from __future__ import annotations

import copy
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property

import numpy as np
from qgis.PyQt.QtCore import QVariant

from ...core.messages import tr
from ..geo.geometry import point
from ..read.candidates import names_of
from ..read.cells.values import read_plain
from ..read.places import Places
from ..read.table import Table

_DISTRICT_FIELDS = (
    *("district", "distrito", "barrio", "neighborhood", "neighbourhood", "municipality"),
    *("municipio", "commune", "ward", "zone", "zona", "region"),
)
#: A point is looked for in the polygons with this many nearest middles.
_NEAREST_POLYGONS = 100


def is_grid(table: Table) -> bool:
    """Whether it is the output of `validgrid`."""
    return all(table.find(name) for name in ("cell_id", "row", "col"))


def districts_of(table: Table) -> list[str | None]:
    """The district of each feature, if it has a field for that. A grid has no other text."""
    field = table.find(*_DISTRICT_FIELDS)
    if field is None and is_grid(table):
        field = next((each.name() for each in table.fields if each.type() == QVariant.String), None)
    return names_of(table, field) if field else [None] * len(table)


class Names:
    """`labels` has each candidate's own name, and `field` those of the places, if it is chosen."""

    def __init__(
        self,
        demand: Places,
        candidates: Places,
        labels: Sequence[str | None],
        existing: Collection[int],
        field: str,
    ) -> None:
        self._demand, self._candidates = demand, candidates
        self._labels, self._field = labels, field
        self._districts: dict[int, str | None] = {}
        self._existing = {center: number for number, center in enumerate(existing, 1)}

    def among(self, candidates: Places, labels: Sequence[str | None]) -> Names:
        """With further candidates, which have no attributes, and without reading the rest again."""
        result = copy.copy(self)
        result._candidates, result._labels = candidates, labels
        added = [None] * (len(candidates) - len(self._candidates))
        vars(result)["_candidate_districts"] = [*self._candidate_districts, *added]
        return result

    def of_centers(self, demand_served: Mapping[int, float]) -> dict[int, str]:
        """New centers that have no name are numbered, from the one that serves most."""
        names = {center: self.own_name(center) for center in demand_served}
        nameless = sorted((c for c in names if not names[c]), key=lambda c: -demand_served[c])
        for number, center in enumerate(nameless, 1):
            district = self.district(center)
            text = tr("New {number}, in {district}") if district else tr("New {number}")
            names[center] = text.format(number=number, district=district)
        return names

    def own_name(self, center: int) -> str:
        """Empty for a new center with none. A name that cells share is their district's."""
        label, known_as = self._labels[center], self._candidates.table.ids[center]
        if not label and isinstance(known_as, str) and read_plain(known_as) is None:
            label = known_as
        if center in self._existing:
            label = None if label == self._candidate_districts[center] else label
            return label or tr("Existing {number}").format(number=self._existing[center])
        return label if label and not self._is_district(label) else ""

    def _is_district(self, label: str) -> bool:
        shared = self._demand.are_cells and self._times_used[label] > 1
        return shared or is_grid(self._candidates.table)

    @cached_property
    def _times_used(self) -> Counter[str | None]:
        return Counter(x for center, x in enumerate(self._labels) if center not in self._existing)

    def district(self, center: int) -> str | None:
        if center not in self._districts:
            own = self._candidate_districts[center] or self._labels[center]
            self._districts[center] = own or self._around(center)
        return self._districts[center]

    @cached_property
    def _candidate_districts(self) -> list[str | None]:
        return districts_of(self._candidates.table)

    def _around(self, center: int) -> str | None:
        """The district or name of the place that a center stands in."""
        demand, spot = self._demand, point(self._candidates.xy[center])
        if spot is None or not self._has_named_polygons:
            return None
        apart = np.hypot(*(demand.points - self._candidates.points[center]).T)
        rows = np.argsort(apart)[:_NEAREST_POLYGONS].tolist()
        row = next((row for row in rows if spot.intersects(demand.table.geometries[row])), None)
        return None if row is None else self.zones[row] or self._place_names[row]

    @cached_property
    def _has_named_polygons(self) -> bool:
        return self._demand.are_cells and (any(self.zones) or any(self._place_names))

    @cached_property
    def _place_names(self) -> list[str | None]:
        return names_of(self._demand.table, self._field)

    @cached_property
    def zones(self) -> list[str | None]:
        """The district of each place."""
        districts = districts_of(self._demand.table)
        named = [name for name in self._place_names if name]
        shared = self._demand.are_cells and 2 * len(set(named)) <= len(named)
        return self._place_names if shared and not any(districts) else districts

    def of_place(self, place: int) -> str:
        known_as, name = self._demand.table.ids[place], self._place_names[place]
        if name and name != self.zones[place]:
            return name
        text = tr("Place {id}, in {district}") if self.zones[place] else tr("Place {id}")
        return text.format(id=known_as, district=self.zones[place])
