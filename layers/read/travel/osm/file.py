"""The ways, turn restrictions and coasts of a raw OpenStreetMap file, read with GDAL."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from osgeo import gdal, ogr
from qgis.core import QgsField
from qgis.PyQt.QtCore import QVariant

from .....core.errors import InputError
from .....core.limits import MAX_FEATURES, MAX_OSM_BYTES
from .....core.messages import figure, tr
from ....geo.crs import WGS84, lasting_crs
from ....geo.geometry import from_wkb
from ....storage import close, gdal_failures
from ...table import Reading, Table
from .tags import OTHER_TAGS, unpacked_tags

_WAYS = "lines"
_AREAS = "multipolygons"
_RELATIONS = "other_relations"

_COAST = "coastline"
_ROLES = "from", "via", "to"

#: A line with no `highway` can be a way only if its other tags hold one of these words.
_WAY_WORDS = "ferry", "shuttle_train"


class Lines(Enum):
    """Which lines of a file are wanted."""

    NONE = auto()
    WAYS = auto()
    ALL = auto()


@dataclass(frozen=True, eq=False)
class Relation:
    """A turn restriction. GDAL keeps the order of its members, but not their roles."""

    id: int
    tags: dict[str, str]
    #: In degrees: its ways (n, 2), and the nodes (2,) that it passes.
    lines: list[np.ndarray]
    points: list[np.ndarray]
    #: Whether the ways are known to be in the order in which they are driven.
    in_order: bool = False


@dataclass(eq=False)
class OsmContent:
    ways: Table
    restrictions: list[Relation] = field(default_factory=list)
    #: Lines (n, 2) in degrees.
    coasts: list[np.ndarray] = field(default_factory=list)


def is_osm_file(path: Path | None) -> bool:
    return path is not None and path.suffix.lower() in (".osm", ".pbf")


def read_osm(path: Path, name: str, reading: Reading, lines: Lines) -> OsmContent:
    most = MAX_OSM_BYTES * (1 if path.suffix.lower() == ".pbf" else 10)
    if (size := path.stat().st_size) > most:
        problem = tr("{file} has {size} MB, and at most {most} MB fit. Use an extract of the area.")
        megabytes = {"size": figure(size // 10**6), "most": figure(most // 10**6)}
        raise InputError(problem.format(file=path.name, **megabytes))
    # GDAL's quick index needs ids in rising order, which a file saved by an editor lacks.
    for options in ([], ["USE_CUSTOM_INDEXING=NO"]):
        content = OsmContent(Table(name, [], [], [], [], lasting_crs(WGS84), [], reading))
        dataset = None
        with gdal_failures() as failures:
            dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR, ["OSM"], options)
            try:
                if dataset is not None:
                    _fill(content, dataset, lines)
            finally:
                close(dataset)
        if dataset is not None and not failures:
            if content.restrictions and path.suffix.lower() == ".osm":
                roles = _roles_of_ways(path, reading)
                content.restrictions = [_ordered(each, roles) for each in content.restrictions]
            return content
    problem = tr("{file} cannot be read as OpenStreetMap data. Download it again. {cause}")
    raise InputError(problem.format(file=path.name, cause="".join(failures[:1])).strip())


def _fill(content: OsmContent, dataset: gdal.Dataset, lines: Lines) -> None:
    table = content.ways
    names = [each.GetName() for each in dataset.GetLayerByName(_WAYS).schema]
    table.fields = [QgsField(name, QVariant.String) for name in names]
    dataset.ExecuteSQL(f"SET interest_layers = {_WAYS},{_AREAS},{_RELATIONS}")
    areas = dataset.GetLayerByName(_AREAS)  # an islet's coast is one closed way, and so an area
    areas.SetAttributeFilter(f"natural = '{_COAST}'")
    for feature, layer in _features(dataset, table.reading):
        if layer != _RELATIONS and _is_coast(feature):
            content.coasts += _outlines(feature.GetGeometryRef())
        if layer == _RELATIONS and (_text(feature, "type") or "").startswith("restriction"):
            content.restrictions.append(_relation(feature))
        elif layer == _WAYS and (lines is Lines.ALL or (lines is Lines.WAYS and _is_way(feature))):
            shape = bytes(feature.GetGeometryRef().ExportToWkb(ogr.wkbNDR))
            table.reading.digest.update(shape)
            table.rows.append([feature.GetFieldAsString(i) or None for i in range(len(names))])
            table.geometries.append(from_wkb(shape))
            table.fids.append(feature.GetFID())
            if len(table) > MAX_FEATURES:
                problem = tr("Layer “{layer}” has over {most} ways. Use an extract of the area.")
                raise InputError(problem.format(layer=table.name, most=figure(MAX_FEATURES)))
    table.ids = table.fids


def _features(dataset: gdal.Dataset, reading: Reading) -> Iterator[tuple[ogr.Feature, str]]:
    """In the file's own order: a layer at a time, GDAL would give up on a large one."""
    while True:
        feature, layer, share = dataset.GetNextFeature(include_layer=True, include_pct=True)
        if feature is None:
            return
        reading.progress(share)
        if feature.GetGeometryRef() is not None:
            yield feature, layer.GetName()


def _text(feature: ogr.Feature, name: str) -> str | None:
    index = feature.GetFieldIndex(name)
    return feature.GetFieldAsString(index) if index >= 0 else None


def _is_coast(feature: ogr.Feature) -> bool:
    others = _text(feature, OTHER_TAGS) or ""
    return _text(feature, "natural") == _COAST or f'"natural"=>"{_COAST}"' in others


def _outlines(shape: ogr.Geometry) -> list[np.ndarray]:
    if shape.GetPointCount():
        return [np.array(shape.GetPoints())[:, :2]]
    return [line for each in shape for line in _outlines(each)]


def _is_way(feature: ogr.Feature) -> bool:
    if _text(feature, "highway") or _text(feature, "man_made") == "pier":
        return True
    others = _text(feature, OTHER_TAGS) or ""
    return any(word in others for word in _WAY_WORDS)


def _relation(feature: ogr.Feature) -> Relation:
    whole = feature.GetGeometryRef()
    members = [whole.GetGeometryRef(index) for index in range(whole.GetGeometryCount())]
    shapes = [np.array(each.GetPoints())[:, :2] for each in members if each.GetPointCount()]
    tags = {"type": _text(feature, "type") or "", **unpacked_tags(_text(feature, OTHER_TAGS))}
    lines = [each for each in shapes if len(each) > 1]
    return Relation(feature.GetFID(), tags, lines, [each[0] for each in shapes if len(each) == 1])


def _roles_of_ways(path: Path, reading: Reading) -> dict[str, list[str]]:
    """Of each relation of an XML file, by its id."""
    roles = {}
    with suppress(ElementTree.ParseError), path.open("rb") as file:
        events = ElementTree.iterparse(file, ("start", "end"))
        _, root = next(events)
        for event, element in events:
            if event == "end" and element.tag in ("node", "way", "relation"):
                reading.progress(1)
                ways = element.findall("member[@type='way']") if element.tag == "relation" else ()
                if ways:
                    roles[element.get("id", "")] = [each.get("role", "") for each in ways]
                root.clear()
    return roles


def _ordered(relation: Relation, roles: dict[str, list[str]]) -> Relation:
    own = roles.get(str(relation.id), [])
    if len(own) != len(relation.lines) or not {"from", "to"} <= set(own) <= set(_ROLES):
        return relation
    rows = sorted(range(len(own)), key=lambda row: _ROLES.index(own[row]))
    return replace(relation, lines=[relation.lines[row] for row in rows], in_order=True)
