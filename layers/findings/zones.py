"""The share of each place that lies in each zone. The shares of a place add up to 1."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np
from qgis.core import QgsGeometry, QgsSpatialIndex

from ...core.errors import InputError
from ...core.messages import tr
from ...core.stop import Progress
from ..geo.geometry import from_wkb, point
from ..read.candidates import names_of
from ..read.places import polygons_of
from ..read.table import Table
from ..study.naming import is_grid
from ..study.study import Study, StudyPlan

#: A place that is this much within the zones counts whole: the rest is a sliver.
_NEARLY_ALL = 0.95
#: Shares that add up to more than this show zones that overlap.
_OVERLAP = 1.05
_SLIVER = 1e-9


class Zone(NamedTuple):
    #: None for the demand that is in no zone.
    name: Any
    places: np.ndarray
    shares: np.ndarray
    shape: QgsGeometry | None = None


class Breakdown(NamedTuple):
    """What an impact is told by, where the user has chosen."""

    baseline: StudyPlan | None = None
    bands: tuple[float, ...] = ()
    zones: Sequence[Zone] = ()
    #: A count (places,) for each group of people.
    groups: Mapping[str, np.ndarray] = MappingProxyType({})


def own_zones(study: Study) -> list[Zone]:
    """The districts that the places themselves name, if they do."""
    groups: dict[str | None, list[int]] = {}
    for place, name in enumerate(study.names.zones):
        groups.setdefault(name, []).append(place)
    order = sorted(groups, key=lambda name: (name is None, name))
    zones = [Zone(name, np.array(groups[name]), np.ones(len(groups[name]))) for name in order]
    return zones if len(zones) > 1 else []


def zones_of(study: Study, table: Table, field: str, progress: Progress) -> list[Zone]:
    """Polygons of one name are one zone. A place that straddles zones is split by area."""
    if not study.demand.located.any():
        raise InputError(tr("The study's places have no geometry, so ZONES cannot hold them."))
    names = table.column(field) if field else names_of(table)
    pieces: dict[Any, list[QgsGeometry]] = {}
    for known_as, name, shape in zip(table.ids, names, polygons_of(table, study.plane)):
        unnamed = tr("Zone {id}").format(id=known_as)
        pieces.setdefault(unnamed if name is None else name, []).append(from_wkb(shape.wkb))
    shapes = [QgsGeometry.unaryUnion(each) for each in pieces.values()]
    found = _overlay(_place_shapes(study), shapes, progress)
    covered = sum(np.bincount(places, shares, len(study.demand)) for places, shares in found)
    if not covered.any():
        problem = tr("No place of the study lies in layer “{layer}”. Check the layer and its CRS.")
        raise InputError(problem.format(layer=table.name))
    if np.mean(covered > _OVERLAP) > 1 - _NEARLY_ALL:
        note = tr(
            "The zones of “{layer}” overlap, so the places in several are shared among them. "
            "Filter the layer to one level, such as districts."
        )
        table.reading.log.warn(note.format(layer=table.name))
    whole = np.where(covered >= _least_cover(study, covered), covered, 1)
    outlines = study.plane.geometries_out(shapes)
    zones = [
        Zone(name, places, shares / whole[places], outline)
        for name, (places, shares), outline in zip(pieces, found, outlines)
    ]
    rest = 1 - covered / whole
    outside = np.flatnonzero(rest > _SLIVER)
    return [*zones, Zone(None, outside, rest[outside])] if len(outside) else zones


def _least_cover(study: Study, covered: np.ndarray) -> float:
    """Where zones take in a whole grid, what they leave of a cell is sea or abroad, and empty."""
    takes_in_all = study.weights[covered > 0].sum() >= _NEARLY_ALL * study.weights.sum()
    return _SLIVER if takes_in_all and is_grid(study.demand.table) else _NEARLY_ALL


def _place_shapes(study: Study) -> list[QgsGeometry | None]:
    table = study.demand.table
    if study.demand.are_cells:
        return list(study.plane.geometries_in(table.geometries, table.crs))
    return list(map(point, study.demand.points))


def _overlay(
    places: Sequence[Any], zones: Sequence[QgsGeometry], progress: Progress
) -> list[tuple[np.ndarray, np.ndarray]]:
    """For each zone, its places and the share of each."""
    index = QgsSpatialIndex()
    for row, place in enumerate(places):
        if place is not None:
            index.addFeature(row, place.boundingBox())
    result = []
    for number, zone in enumerate(zones):
        engine = QgsGeometry.createGeometryEngine(zone.constGet())
        engine.prepareGeometry()
        shares = {}
        for row in sorted(index.intersects(zone.boundingBox())):
            progress(number / len(zones))
            place = places[row]
            if engine.contains(place.constGet()):
                shares[row] = 1.0
            elif engine.intersects(place.constGet()):
                area = place.area()
                shares[row] = place.intersection(zone).area() / area if area else 1.0
        shares = {row: share for row, share in shares.items() if share > _SLIVER}
        result.append((np.array(list(shares), dtype=int), np.array(list(shares.values()))))
    return result
