"""The ways, turn restrictions and coasts of a raw OpenStreetMap file, read with GDAL."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.parsers.expat import ExpatError

import numpy as np
from osgeo import gdal, ogr

from .....core.errors import InputError
from .....core.limits import MAX_FEATURES, MAX_OSM_BYTES
from .....core.messages import figure, tr
from ....fields import new_field
from ....geo.crs import WGS84, lasting_crs
from ....geo.geometry import from_wkb
from ....storage import close, gdal_failures
from ...table import Reading, Table
from .tags import OTHER_TAGS, unpacked_tags
from .xml_file import survey_of, write_tidy

_WAYS = "lines"
_AREAS = "multipolygons"
_RELATIONS = "other_relations"

_COAST = "coastline"
_ROLES = "from", "via", "to"

#: GDAL takes a closed way for an area if it has a tag such as `place`, and so an islet's coast too.
_WANTED_AREAS = f"""natural = '{_COAST}' OR man_made = 'pier' OR {OTHER_TAGS} LIKE '%"highway"%'"""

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
    #: Of each way, if they are known. The ways are then in the order in which they are driven.
    roles: tuple[str, ...] = ()


@dataclass(eq=False)
class OsmContent:
    ways: Table
    restrictions: list[Relation] = field(default_factory=list)
    #: Lines (n, 2) in degrees.
    coasts: list[np.ndarray] = field(default_factory=list)
    #: (n, 2) in degrees: where ways are known to have a vertex in common, but not a node.
    twins: np.ndarray = field(default_factory=lambda: np.empty((0, 2)))


def is_osm_file(path: Path | None) -> bool:
    return path is not None and path.suffix.lower() in (".osm", ".pbf")


def read_osm(path: Path, name: str, reading: Reading, lines: Lines) -> OsmContent:
    most = MAX_OSM_BYTES * (1 if path.suffix.lower() == ".pbf" else 10)
    if (size := path.stat().st_size) > most:
        problem = tr("{file} has {size} MB, and at most {most} MB fit. Use an extract of the area.")
        megabytes = {"size": figure(size // 10**6), "most": figure(most // 10**6)}
        raise InputError(problem.format(file=path.name, **megabytes))
    if path.suffix.lower() == ".pbf":
        return _read_with_gdal(path, name, reading, lines)
    try:
        survey = survey_of(path, reading.progress)
    except (ExpatError, KeyError, ValueError) as error:
        raise _damaged(path, str(error)) from error
    if survey.is_tidy:
        content = _read_with_gdal(path, name, reading, lines)
    else:
        with TemporaryDirectory() as folder:
            write_tidy(path, copy := Path(folder) / path.name, reading.progress)
            content = _read_with_gdal(copy, name, reading, lines)
    restrictions = [_ordered(each, survey.roles.get(each.id, [])) for each in content.restrictions]
    return replace(content, restrictions=restrictions, twins=survey.twins)


def _damaged(path: Path, cause: str) -> InputError:
    problem = tr("{file} cannot be read as OpenStreetMap data. Download it again. {cause}")
    return InputError(problem.format(file=path.name, cause=cause).strip())


def _read_with_gdal(path: Path, name: str, reading: Reading, lines: Lines) -> OsmContent:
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
            return content
    raise _damaged(path, "".join(failures[:1]))


def _fill(content: OsmContent, dataset: gdal.Dataset, lines: Lines) -> None:
    table = content.ways
    names = [each.GetName() for each in dataset.GetLayerByName(_WAYS).schema]
    table.fields = [new_field(name) for name in names]
    dataset.ExecuteSQL(f"SET interest_layers = {_WAYS},{_AREAS},{_RELATIONS}")
    dataset.GetLayerByName(_AREAS).SetAttributeFilter(_WANTED_AREAS)
    for feature, layer in _features(dataset, table.reading):
        if layer != _RELATIONS and _is_coast(feature):
            content.coasts += _outlines(feature.GetGeometryRef())
        if layer == _RELATIONS and (_text(feature, "type") or "").startswith("restriction"):
            content.restrictions.append(_relation(feature))
        elif layer == _WAYS and (lines is Lines.ALL or (lines is Lines.WAYS and _is_way(feature))):
            row = [feature.GetFieldAsString(i) or None for i in range(len(names))]
            _add_way(table, feature.GetFID(), row, feature.GetGeometryRef())
        elif layer == _AREAS and lines is not Lines.NONE:
            _add_outlines(table, feature, names)
    table.ids = table.fids


def _add_way(table: Table, fid: int, row: list[str | None], line: ogr.Geometry) -> None:
    shape = bytes(line.ExportToWkb(ogr.wkbNDR))
    table.reading.digest.update(shape)
    table.rows.append(row)
    table.geometries.append(from_wkb(shape))
    table.fids.append(fid)
    if len(table) > MAX_FEATURES:
        problem = tr("Layer “{layer}” has over {most} ways. Use an extract of the area.")
        raise InputError(problem.format(layer=table.name, most=figure(MAX_FEATURES)))


def _add_outlines(table: Table, area: ogr.Feature, names: list[str]) -> None:
    """The rings of a square or a roundabout, as ways with the fields `names`."""
    tags = {key: value for key, value in area.items().items() if value}
    tags.update(unpacked_tags(tags.pop(OTHER_TAGS, None)))
    if "highway" not in tags and tags.get("man_made") != "pier":
        return
    tags["osm_id"] = tags.pop("osm_way_id", tags.get("osm_id"))
    tags[OTHER_TAGS] = json.dumps({key: tags[key] for key in tags if key not in names})
    for ring in _outlines(area.GetGeometryRef()):
        line = ogr.Geometry(ogr.wkbLineString)
        for x, y in ring.tolist():
            line.AddPoint_2D(x, y)
        _add_way(table, area.GetFID(), [tags.get(name) for name in names], line)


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
    shapes = _outlines(feature.GetGeometryRef())
    tags = {"type": _text(feature, "type") or "", **unpacked_tags(_text(feature, OTHER_TAGS))}
    lines = [each for each in shapes if len(each) > 1]
    return Relation(feature.GetFID(), tags, lines, [each[0] for each in shapes if len(each) == 1])


def _ordered(relation: Relation, roles: list[str]) -> Relation:
    if len(roles) != len(relation.lines) or not set(roles) <= set(_ROLES):
        return relation
    rows = sorted(range(len(roles)), key=lambda row: _ROLES.index(roles[row]))
    lines = [relation.lines[row] for row in rows]
    return replace(relation, lines=lines, roles=tuple(roles[row] for row in rows))
