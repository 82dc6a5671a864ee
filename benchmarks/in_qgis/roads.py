"""A 500 by 500 matrix on Asunción's streets, against QgsGraphBuilder with QgsGraphAnalyzer."""

from __future__ import annotations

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

from paretositing.benchmarks.measure import finish, target, timed
from paretositing.scripts.headless import run, start

from . import _city


def their_matrix(points: QgsVectorLayer, streets: QgsVectorLayer) -> np.ndarray:
    director = Director(streets, -1, "", "", "", Director.Direction.DirectionBoth)
    director.addStrategy(QgsNetworkDistanceStrategy())
    builder = QgsGraphBuilder(streets.crs())
    tied = director.makeGraph(builder, [each.geometry().asPoint() for each in points.getFeatures()])
    graph = builder.graph()
    nodes = [graph.findVertex(point) for point in tied]
    trees = (QgsGraphAnalyzer.dijkstra(graph, node, 0)[1] for node in nodes)
    return np.array([[costs[node] for node in nodes] for costs in trees])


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


def main() -> None:
    start()
    streets = QgsVectorLayer(_city.layer("roads"))
    points = QgsVectorLayer(_city.layer("commerce")).materialize(QgsFeatureRequest().setLimit(500))

    def ours(output: str) -> tuple[Any, float]:
        """The table, and the seconds until the matrix stood and the writing of rows began."""
        feedback, began, marks = QgsProcessingFeedback(), time.perf_counter(), []
        feedback.progressChanged.connect(
            lambda percent: marks.append((percent, time.perf_counter()))
        )
        table = run("costmatrix", feedback, INPUT=points, NETWORK=streets, OUTPUT=output)["OUTPUT"]
        return table, next(moment for percent, moment in marks if percent >= 60) - began

    with tempfile.TemporaryDirectory() as folder:
        table, bare = ours("memory:")
        _, written = timed(lambda: ours(f"{folder}/ours.gpkg"))
        matrix, theirs = timed(lambda: their_matrix(points, streets))
        _, their_writing = timed(lambda: their_rows(matrix, table, f"{folder}/theirs.gpkg"))
    tracemalloc.start()
    ours("memory:")
    vertices = sum(each.geometry().constGet().nCoordinates() for each in streets.getFeatures())
    print(f"The matrix takes {bare:.1f} s, against {theirs:.1f} s. {vertices:,} vertices.")
    print(f"With the rows in a file, {written:.1f} s against {theirs + their_writing:.1f} s.")
    target("times as fast, graph building included", theirs / bare, least=3)
    target("times as fast, with the rows written", (theirs + their_writing) / written, least=2)
    peak = tracemalloc.get_traced_memory()[1] / (8 * 500 * vertices)
    target("peak memory, over that of sources × vertices", peak, most=0.5)
    finish()


main()
