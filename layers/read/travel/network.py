"""A line layer or an OpenStreetMap file as the network that is searched."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from qgis.core import QgsGeometry

from ....core.errors import InputError
from ....core.messages import examples, tr
from ....core.stop import Progress
from ....core.travel.streets import junctions
from ....core.travel.streets.barriers import POINT_REACH, cut_by
from ....core.travel.streets.landings import islands_of, with_strays
from ....core.travel.streets.network import Network, network_of
from ....core.travel.streets.shores import Shores, shores_of
from ...geo.crs import WGS84, lasting_crs
from ...geo.geometry import lines_of, to_shape
from ...geo.plane import Plane
from ...geo.repair import LINE
from ..placing import check_crs
from ..reader import LayerReader
from ..source import Source
from ..table import Table
from .diagnosis import diagnose
from .osm.file import Lines, Relation, is_osm_file, read_osm
from .osm.restrictions import read_turns
from .request import TravelMode, TravelRequest
from .ways import ClassedWays, read_ways

#: So many lines show whether a layer has its true CRS.
_SAMPLE = 1000


@dataclass(frozen=True, eq=False)
class RoadLayer:
    table: Table
    restrictions: Sequence[Relation] = ()
    #: Lines (n, 2) in degrees.
    coasts: Sequence[np.ndarray] = ()
    #: Of a raw file, whose shared vertices are junctions: those (n, 2) that are not, in degrees.
    twins: np.ndarray | None = None


@dataclass(frozen=True, eq=False)
class PreparedNetwork:
    #: What may be traveled, and its turn restrictions.
    network: Network
    turns: np.ndarray
    shores: Shores
    #: All the ways, open or not, before any barrier.
    whole: Network
    #: (features,)
    classes: list[str]
    #: The warning that the roads are in pieces, if they are.
    advice: str


def read_road_layer(request: TravelRequest, source: Source, reader: LayerReader) -> RoadLayer:
    path = source.origins[0].path
    if path is None or not is_osm_file(path):
        return RoadLayer(reader.table(source))
    if source.snapshot is None or (source.file and source.origins[0].table == "lines"):
        lines = Lines.ALL if request.travel_mode == TravelMode.AS_GIVEN else Lines.WAYS
        content = read_osm(path, source.name, reader.reading_of(source), lines)
        return RoadLayer(content.ways, content.restrictions, content.coasts, content.twins)
    table = reader.table(source)  # filtered or edited, and so as QGIS shows it
    content = read_osm(path, source.name, table.reading, Lines.NONE)
    return RoadLayer(table, content.restrictions, content.coasts, content.twins)


def prepare_network(
    request: TravelRequest, layer: RoadLayer, plane: Plane, reader: LayerReader, progress: Progress
) -> PreparedNetwork:
    table = layer.table
    if not len(table):
        raise _no_lines(table)
    classed = read_ways(request, table)
    twins = layer.twins
    if twins is not None and len(twins):
        twins = plane.points_in(twins, lasting_crs(WGS84))
    whole = junctions.separate_levels(_as_drawn(table, classed, plane), twins)
    whole = junctions.join_touching(whole, not plane.is_plane(table.crs), progress)
    if request.split_crossings:
        whole = junctions.split_crossings(whole, progress)
    whole = junctions.close_gaps(whole, request.join_tolerance, progress)
    _, open_segments = junctions.open_parts(whole)
    if not len(open_segments):
        problem = tr("No road of “{layer}” is open. Check TRAVEL_MODE and CLASS_SPEEDS.")
        raise InputError(problem.format(layer=table.name))
    islands = islands_of(whole, progress)
    advice = diagnose(request, whole, islands, classed.is_osm, plane, reader.log, progress)
    # Strays are marked first, or a place would walk past a barrier to the main network.
    network = with_strays(whole, islands).keeping(open_segments)
    if (barriers := reader.optional_table(request.barriers)) is not None:
        network = _with_barriers(network, barriers, plane, progress)
    direction = classed.ways.direction
    turns = read_turns(layer.restrictions, request.travel_mode, table, direction, network, plane)
    shores = _shores(layer, plane) if request.travel_mode != TravelMode.AS_GIVEN else Shores()
    return PreparedNetwork(network, turns, shores, whole, classed.classes, advice)


def _shores(layer: RoadLayer, plane: Plane) -> Shores:
    if not layer.coasts:
        return Shores()
    points = plane.points_in(np.vstack(layer.coasts), lasting_crs(WGS84))
    return shores_of(np.split(points, np.cumsum(list(map(len, layer.coasts)))[:-1]))


def _no_lines(table: Table) -> InputError:
    problem = tr("Layer “{layer}” must hold lines that are roads. Choose another layer.")
    return InputError(problem.format(layer=table.name))


def _as_drawn(table: Table, classed: ClassedWays, plane: Plane) -> Network:
    is_line = [each is not None and each.type() == LINE for each in table.geometries]
    rows = np.flatnonzero(classed.is_way & is_line)
    if not len(rows):
        raise _no_lines(table)
    check_crs(table.taken(rows[:: 1 + len(rows) // _SAMPLE].tolist()), plane.crs)
    points, counts, owners = lines_of(_geometries(table, rows))
    points = plane.points_in(points, table.crs)
    features = rows[owners]
    network = network_of(
        points,
        np.repeat(np.arange(len(counts)), counts),
        features,
        classed.ways,
        None if plane.accurate else 1000 * plane.from_earth_center(points),
    )
    if not len(network.segments):
        raise _no_lines(table)
    owners = network.feature[network.line[network.segments]]
    timed = (np.bincount(owners, network.lengths, len(table)) / 1000 / classed.hours)[features]
    return replace(network, speed=np.where(timed > 0, timed, network.speed))


def _geometries(table: Table, rows: np.ndarray) -> Iterator[QgsGeometry]:
    for some in np.array_split(rows, 1 + len(rows) // _SAMPLE):
        table.reading.progress(0)
        yield from (table.geometries[row] for row in some.tolist())


def _with_barriers(network: Network, table: Table, plane: Plane, progress: Progress) -> Network:
    check_crs(table, plane.crs)
    shapes = list(map(to_shape, plane.geometries_in(table.geometries, table.crs)))
    left, idle = cut_by(network, shapes, progress)
    if left is None:
        raise InputError(tr("BARRIERS close every road. Check that layer."))
    log = table.reading.log
    log.info(tr("{count} barrier(s) close roads.").format(count=len(shapes) - len(idle)))
    if idle:
        note = tr(
            "These BARRIERS touch no open road: {ids}. A point must be within {meters} m of one."
        )
        tell = log.warn if len(idle) == len(shapes) else log.info
        tell(note.format(ids=examples(table.ids[row] for row in idle), meters=POINT_REACH))
    return left
