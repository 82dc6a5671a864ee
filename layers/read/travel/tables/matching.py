"""Which center and which place each row of a cost table is about."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from .....core.messages import examples, tr
from .....core.travel.direct import EARTH_RADIUS_KM
from ....geo.plane import Plane
from ...cells.values import folded, id_key, loose_id_key
from ...places import Places
from ...table import Table

#: Fields so called are ids, even where they hold the numbers from 1 in another order.
_ID_NAMES = "id", "code", "codigo", "cod", "objectid", "oid", "key", "no", "nr"

#: One reading of the table fits the map clearly better than another from this difference on.
_CLEARLY = 0.15
_SAMPLE = 20_000


@dataclass(frozen=True, eq=False)
class Side:
    """One end of the table's rows, matched to a layer."""

    column: str
    layer: Table
    #: The layer's field that the ids are of; empty for its own ids.
    key: str
    found: np.ndarray  # (rows,): the layer's row, or -1
    #: From 0 to 1: the ids that both have, over those that either has.
    overlap: float


@dataclass(frozen=True, eq=False)
class Matching:
    centers: Side
    places: Side
    swapped: bool

    @property
    def overlap(self) -> float:
        return round(self.centers.overlap + self.places.overlap, 9)

    @property
    def rows(self) -> np.ndarray:
        """Those that match on both sides."""
        return np.flatnonzero((self.centers.found >= 0) & (self.places.found >= 0))

    def same_as(self, other: Matching) -> bool:
        pairs = (self.centers, other.centers), (self.places, other.places)
        return all(np.array_equal(a.found, b.found) for a, b in pairs)


def straight_km(
    centers: Places, places: Places, plane: Plane, a: np.ndarray, b: np.ndarray
) -> np.ndarray:
    """Between the centers `a` and the places `b`, pair by pair; NaN where one has no geometry."""
    if plane.accurate:
        return np.hypot(*(centers.points[a] - places.points[b]).T) / 1000
    ends = plane.from_earth_center(centers.points)[a], plane.from_earth_center(places.points)[b]
    chord = np.linalg.norm(ends[0] - ends[1], axis=1)
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chord / (2 * EARTH_RADIUS_KM), 1))


def agreement(costs: np.ndarray, km: np.ndarray) -> float:
    """The rank correlation of costs and distances; NaN where there is too little to tell."""
    usable = np.isfinite(costs) & np.isfinite(km) & (costs > 0)
    if usable.sum() < 3 or not (np.ptp(costs[usable]) and np.ptp(km[usable])):
        return math.nan
    ranks = [np.unique(each[usable], return_inverse=True)[1] for each in (costs, km.round(6))]
    return float(np.corrcoef(ranks)[0, 1]) if np.ptp(ranks[1]) else math.nan


def match_rows(
    table: Table,
    ends: list[tuple[str, str]],
    costs: np.ndarray,
    centers: Places,
    places: Places,
    plane: Plane,
) -> Matching:
    """The reading whose ids fit best; of several, the one whose costs fit the map best."""
    options = [each for pair in ends for each in _options(table, pair, centers.table, places.table)]
    most = max(each.overlap for each in options)
    distinct: list[Matching] = []
    for option in options:
        if option.overlap == most and not any(map(option.same_as, distinct)):
            distinct.append(option)

    def fit(option: Matching) -> float:
        rows = option.rows[:: 1 + len(table) // _SAMPLE]
        a, b = option.centers.found[rows], option.places.found[rows]
        return agreement(costs[rows], straight_km(centers, places, plane, a, b))

    fits = np.nan_to_num([fit(each) for each in distinct] if len(distinct) > 1 else [0.0])
    plausible = [each for each, own in zip(distinct, fits) if own > fits.max() - _CLEARLY]
    as_given = [each for each in plausible if not each.swapped] or plausible
    return _the_likeliest(table, as_given) if most else options[0]


def _the_likeliest(table: Table, options: list[Matching]) -> Matching:
    """Feature ids that fit as well as a field does may do so by chance."""
    same_columns = [each for each in options if each.centers.column == options[0].centers.column]
    if len(same_columns) == 1:
        return options[0]

    def named_as_ids(option: Matching) -> int:
        sides = option.centers, option.places
        return sum(bool({*folded(side.key).split()} & {*_ID_NAMES}) for side in sides)

    best = max(map(named_as_ids, same_columns))
    likely = [each for each in same_columns if named_as_ids(each) == best]
    if best and len(likely) == 1:
        return likely[0]
    side = next(s for each in same_columns for s in (each.places, each.centers) if s.key)
    problem = tr(
        "these ids fit both the field “{field}” of “{layer}” and other ids of it, which mean "
        "other features. Choose the layer's id field, such as ID_FIELD."
    )
    raise table.error(side.column, problem.format(field=side.key, layer=side.layer.name))


def _options(
    table: Table, ends: tuple[str, str], centers: Table, places: Table
) -> Iterator[Matching]:
    for swapped in (False,) if centers is places else (False, True):
        start, end = ends[::-1] if swapped else ends
        for a, b in product(_sides(table, start, centers), _sides(table, end, places)):
            if centers is not places or a.key == b.key:
                yield Matching(a, b, swapped)


def _sides(table: Table, column: str, layer: Table) -> list[Side]:
    """By the layer's ids; and if these are only its feature ids, by each field that fits."""
    position = table.position(column)
    ids = [row[position] for row in table.rows]
    listed = {loose_id_key(each) for each in set(ids)}
    keyed = {"": _renumbered(layer, listed)}
    for at, each in enumerate(() if layer.has_own_ids else layer.fields):
        values = [row[at] for row in layer.rows]
        if any(loose_id_key(value) in listed for value in values[:: 1 + len(values) // 50]):
            keys = set(map(id_key, values))
            if len(keys) == len(values) and None not in values:
                keyed[each.name()] = replace(layer, ids=values)
    sides = []
    for key, known in keyed.items():
        found = known.rows_of(ids)
        matched = len(np.unique(found[found >= 0]))
        overlap = matched / (len(layer) + max(len(listed) - matched, 0))
        sides.append(Side(column, layer, key, found, overlap))
    return sides


def _renumbered(layer: Table, listed: set[str]) -> Table:
    """Rows are counted from 0 by pandas and in a shapefile, and from 1 by R and in a CSV."""
    if not layer.has_own_ids and len(listed) == len(layer) == np.ptp(layer.ids) + 1:
        for first in {0, 1} & {layer.ids[0] - 1, layer.ids[0] + 1}:
            numbers = list(range(first, first + len(layer)))
            if listed == set(map(loose_id_key, numbers)):
                return replace(layer, ids=numbers)
    return layer


def adopt(table: Table, side: Side) -> None:
    """Give the layer the ids that the table knows it by, and tell of those that do not match."""
    layer, ids = side.layer, table.column(side.column)
    if side.key and not layer.has_own_ids:
        layer.ids, layer.has_own_ids = layer.with_ids(side.key).ids, True
        note = tr(
            "The ids of “{table}” are those of field “{field}” of “{layer}”, so that is its id."
        )
        table.reading.log.info(note.format(table=table.name, field=side.key, layer=layer.name))
    elif (
        len(rows := np.flatnonzero(side.found >= 0))
        and layer.rows_of([ids[rows[0]]])[0] != side.found[rows[0]]
    ):
        note = tr("The ids of “{table}” are read as the numbers of the rows of “{layer}”.")
        table.reading.log.info(note.format(table=table.name, layer=layer.name))
    strays = examples(dict.fromkeys(ids[row] for row in np.flatnonzero(side.found < 0)))
    absent = examples(layer.ids[row] for row in np.setdiff1d(np.arange(len(layer)), side.found))
    matched = len(np.unique(side.found[side.found >= 0]))
    if not matched or (strays and 2 * matched <= len(layer)):
        problem = tr(
            "ids such as {strays} match nothing in “{layer}”, whose ids are {own}. "
            "Check the layer's id field, and MATRIX_FROM and MATRIX_TO."
        )
        raise table.error(side.column, problem.format(strays=strays, layer=layer.name, own=absent))
    if strays:
        note = tr("these ids are not in “{layer}”, so their rows are ignored: {ids}.")
        table.warn(side.column, note.format(layer=layer.name, ids=strays))


def tell_unlisted(table: Table, side: Side, listed: np.ndarray) -> None:
    """`listed` has a truth for each feature of the side's layer."""
    if not listed.all():
        note = tr("these features of “{layer}” are never listed, and so are unreachable: {ids}.")
        absent = examples(side.layer.ids[row] for row in np.flatnonzero(~listed))
        table.warn(side.column, note.format(layer=side.layer.name, ids=absent))
