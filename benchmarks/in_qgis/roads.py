"""A 500 by 500 matrix on Asunción's streets, against QGIS's own graph, and RoutingKit's."""

from __future__ import annotations

import os
import subprocess
import tempfile
import time
import tracemalloc
from typing import Any

import numpy as np
from qgis.analysis import QgsGraphAnalyzer, QgsGraphBuilder, QgsNetworkDistanceStrategy
from qgis.analysis import QgsVectorLayerDirector as Director
from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsProcessingFeedback,
    QgsVectorFileWriter,
    QgsVectorLayer,
)

from paretositing.benchmarks.measure import finish, target, worked
from paretositing.core.travel.cache import RECENT
from paretositing.core.travel.paths.graph import Graph, Terminals
from paretositing.core.travel.paths.links import Links, chained
from paretositing.layers.geo.geometry import vertices
from paretositing.scripts.headless import run, start

from . import _city


def their_matrix(points: QgsVectorLayer, streets: QgsVectorLayer) -> tuple[np.ndarray, float]:
    """The matrix, and the seconds that it took once the graph stood."""
    director = Director(streets, -1, "", "", "", Director.Direction.DirectionBoth)
    director.addStrategy(QgsNetworkDistanceStrategy())
    builder = QgsGraphBuilder(streets.crs())
    tied = director.makeGraph(builder, [each.geometry().asPoint() for each in points.getFeatures()])
    graph = builder.graph()
    nodes = [graph.findVertex(point) for point in tied]
    trees = (QgsGraphAnalyzer.dijkstra(graph, node, 0)[1] for node in nodes)
    return worked(lambda: np.array([[costs[node] for node in nodes] for costs in trees]))


def their_rows(matrix: np.ndarray, like: QgsVectorLayer, path: str) -> None:
    options, context = QgsVectorFileWriter.SaveVectorOptions(), like.transformContext()
    writer = QgsVectorFileWriter.create(
        path, like.fields(), like.wkbType(), like.crs(), context, options
    )
    for origin, row in enumerate(matrix.tolist()):
        for destination, cost in enumerate(row):
            feature = QgsFeature()
            feature.setAttributes([origin, destination, cost])
            writer.addFeature(feature)
    del writer


def graph_of(streets: QgsVectorLayer) -> tuple[np.ndarray, Links]:
    """Every vertex, in meters, and the links between them, in centimeters."""
    flat = run("native:reprojectlayer", INPUT=streets, TARGET_CRS="EPSG:32721", OUTPUT="memory:")
    shapes = (each.geometry() for each in flat["OUTPUT"].getFeatures())
    lines = [vertices(part) @ [1, 1j] for each in shapes for part in each.asGeometryCollection()]
    ends = np.hstack([[each[:-1], each[1:]] for each in lines]).round(1)
    spots, node = np.unique(ends.ravel(), return_inverse=True)
    tail, head = node.reshape(2, -1)
    links = Links(tail, head, (100 * np.abs(ends[0] - ends[1])).round()).taken(tail != head)
    links = chained([links, links.reversed()])
    return spots, links.taken(links.cheapest())


def against_routingkit(streets: QgsVectorLayer, folder: str, count: int) -> float:
    """Our seconds, from the same graph to the same matrix. The best of three each."""
    spots, links = graph_of(streets)
    places = np.random.default_rng(0).choice(len(spots), count, replace=False)
    graph, matrix = f"{folder}/graph.npz", f"{folder}/matrix.npy"
    where = (spots - spots.mean()) / 111_000
    arrays = links._replace(cost=links.cost.astype(int))._asdict()
    np.savez(graph, **arrays, x=where.real, y=where.imag, places=places)
    command = [os.environ["PARETOSITING_PEERS"], "-m", "paretositing.benchmarks.with_peers._cch"]
    terminals = Terminals(Links(np.arange(count), places, np.zeros(count)), count)
    ours = theirs = np.inf
    for _ in range(3):
        theirs = min(theirs, float(subprocess.check_output([*command, graph, matrix])))
        began = time.process_time()
        found = Graph(links.as_matrix(len(spots), len(spots))).costs(terminals, terminals)
        ours = min(ours, time.process_time() - began)
    print(f"{count} by {count} on {len(spots):,} vertices: {ours:.2f} s, against {theirs:.2f} s.")
    target("costs that differ from RoutingKit's", (found != np.load(matrix)).sum(), most=0)
    target("time over RoutingKit's", ours / theirs, most=1)
    return ours


def main() -> None:
    start()
    streets = QgsVectorLayer(_city.layer("roads"))
    points = QgsVectorLayer(_city.layer("commerce")).materialize(QgsFeatureRequest().setLimit(500))

    def ours(output: str, afresh: bool = True) -> tuple[Any, float]:
        """The table, and the seconds until the matrix stood and the writing of rows began."""
        if afresh:
            RECENT.clear()
        feedback, began, marks = QgsProcessingFeedback(), time.process_time(), []
        feedback.progressChanged.connect(
            lambda percent: marks.append((percent, time.process_time()))
        )
        table = run("costmatrix", feedback, INPUT=points, NETWORK=streets, OUTPUT=output)["OUTPUT"]
        return table, next(moment for percent, moment in marks if percent >= 60) - began

    with tempfile.TemporaryDirectory() as folder:
        table, bare = min((ours("memory:") for _ in range(2)), key=lambda each: each[1])
        _, again = ours("memory:", afresh=False)
        _, written = worked(lambda: ours(f"{folder}/ours.gpkg"))
        (matrix, their_search), theirs = worked(lambda: their_matrix(points, streets))
        _, their_writing = worked(lambda: their_rows(matrix, table, f"{folder}/theirs.gpkg"))
        search, _ = (against_routingkit(streets, folder, count) for count in (500, 2000))
    tracemalloc.start()
    ours("memory:")
    count = sum(each.geometry().constGet().nCoordinates() for each in streets.getFeatures())
    print(
        f"From layers to matrix: {bare:.2f} s, against QGIS's {theirs:.1f} s; again, {again:.2f} s."
    )
    print(f"With the rows in a file, {written:.1f} s against {theirs + their_writing:.1f} s.")
    target("times as fast as QGIS, from graph to matrix", their_search / search, least=10)
    target("times as fast as QGIS, graph building included", theirs / bare, least=5)
    target("times as fast, with the rows written", (theirs + their_writing) / written, least=2)
    peak = tracemalloc.get_traced_memory()[1] / (8 * 500 * count)
    target("peak memory, over that of sources × vertices", peak, most=0.5)
    finish()


main()
