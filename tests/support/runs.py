"""Layers in, a run through Processing, and plain rows out."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsFeature,
    QgsField,
    QgsGeometry,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingUtils,
    QgsProject,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QEventLoop, QVariant

from paretositing.algorithms.framework import names

ROOT = Path(__file__).resolve().parents[2]
SAMPLES = ROOT / "resources" / "samples"
CASES = ROOT / "tests" / "cases"
SITES = f"{SAMPLES}/alto_parana.gpkg|layername=sites"
OUTLINE = f"{SAMPLES}/alto_parana.gpkg|layername=boundary"
UTM = "EPSG:32721"
ORIGIN = np.array([450_000, 7_200_000])
TYPES = {int: QVariant.LongLong, float: QVariant.Double, str: QVariant.String}


def real_data(name):
    """A file of the real data, which is kept beside the checkout; the test skips without it."""
    path = ROOT.parent / "shared" / "data" / name.partition("|")[0]
    if not path.exists():
        pytest.skip(f"the real data is not at {path}")
    return str(ROOT.parent / "shared" / "data" / name)


def layer(shapes, crs=UTM, geometry=None, title="places", **columns):
    """A memory layer from points (n, 2) or WKT texts; with `shapes` None, a plain table."""
    count = len(next(iter(columns.values()))) if shapes is None else len(shapes)
    texts = (
        [s if s is None or isinstance(s, str) else f"Point({s[0]} {s[1]})" for s in shapes]
        if shapes is not None
        else [None] * count
    )
    geometry = geometry or next(
        (text.split("(")[0].replace(" ", "") for text in texts if text), "None"
    )
    result = QgsVectorLayer(geometry, title, "memory")
    result.setCrs(QgsCoordinateReferenceSystem(crs))
    columns = {k: v.tolist() if isinstance(v, np.ndarray) else list(v) for k, v in columns.items()}
    kinds = {k: next((type(x) for x in v if x is not None), float) for k, v in columns.items()}
    result.dataProvider().addAttributes([QgsField(k, TYPES[kinds[k]]) for k in columns])
    result.updateFields()
    for row, text in enumerate(texts):
        feature = QgsFeature(result.fields())
        feature.setAttributes([values[row] for values in columns.values()])
        feature.setGeometry(QgsGeometry.fromWkt(text or ""))
        assert result.dataProvider().addFeature(feature)
    result.updateExtents()
    return result


def scatter(count, seed=0, km=60):
    return (np.random.default_rng(seed).random((count, 2)) * km * 1000).round() + ORIGIN


def square(x, y, width, height=None):
    (left, bottom), height = ORIGIN + [x, y], height or width
    corners = [(0, 0), (width, 0), (width, height), (0, height), (0, 0)]
    return "Polygon((" + ",".join(f"{left + a} {bottom + b}" for a, b in corners) + "))"


def cells(columns, rows, size=500):
    return [square(c * size, -r * size, size) for r in range(rows) for c in range(columns)]


def saved(source, path, table=None):
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = QgsVectorFileWriter.driverForExtension(path.suffix)
    options.layerName, options.fileEncoding = table or path.stem, "UTF-8"
    context = QgsProject.instance().transformContext()
    assert not QgsVectorFileWriter.writeAsVectorFormatV3(source, str(path), context, options)[0]
    return str(path)


def moved(geometry, source, target):
    geometry, crs = QgsGeometry(geometry), QgsCoordinateReferenceSystem
    geometry.transform(QgsCoordinateTransform(crs(source), crs(target), QgsProject.instance()))
    return geometry


def rows(source):
    """Each feature as a dict, with its geometry under `shape` and its id under `$id`."""
    source = QgsVectorLayer(str(source)) if isinstance(source, (str, Path)) else source
    assert source.isValid()
    return [
        {
            **{
                k: None if isinstance(v, QVariant) else v
                for k, v in zip(source.fields().names(), f.attributes())
            },
            "shape": f.geometry(),
            "$id": f.id(),
        }
        for f in source.getFeatures()
    ]


def comparable(source):
    return [{**row, "shape": row["shape"].asWkt(7)} for row in rows(source)]


class Log(QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.lines, self.warnings = [], []

    def texts(self):
        return by_id("\n".join(self.lines)), by_id("\n".join(self.warnings))

    def pushInfo(self, text):
        self.lines.append(text)

    def pushWarning(self, text):
        self.warnings.append(text)

    def reportError(self, text, fatal=False):
        self.warnings.append(text)


class Result(dict):
    def layer(self, name):
        return QgsProcessingUtils.mapLayerFromString(self[name], self.context)

    def rows(self, name):
        return rows(self.layer(name))

    def column(self, name, field):
        return [row[field] for row in self.rows(name)]

    def plans(self):
        return [json.loads(text) for text in self.column("PLANS", "center_ids")]


def algorithm(name):
    name = name if ":" in name else f"paretositing:{name}"
    return QgsApplication.processingRegistry().createAlgorithmById(name)


def run(name, feedback=None, **parameters):
    """Run an algorithm or a model with every layer output in memory, unless told otherwise."""
    made, log = algorithm(name) if isinstance(name, str) else name, feedback or Log()
    sinks = [d.name() for d in made.destinationParameterDefinitions() if d.type() == "sink"]
    parameters = {**dict.fromkeys(sinks, "TEMPORARY_OUTPUT"), **parameters}
    context = QgsProcessingContext()
    context.setProject(QgsProject.instance())
    valid, message = made.checkParameterValues(parameters, context)
    if not valid:
        raise QgsProcessingException(message)
    result = Result(made.run(parameters, context, log, {}, False)[0])
    result.context, result.log, result.warnings = context, *log.texts()
    return result


def started(name, feedback=None, **parameters):
    """A run as a dialog starts it: prepared in this thread. Call the result to run it in a task."""
    context, log = QgsProcessingContext(), feedback or Log()
    context.setProject(QgsProject.instance())
    made = algorithm(name)
    sinks = [d.name() for d in made.destinationParameterDefinitions() if d.type() == "sink"]
    parameters = {**dict.fromkeys(sinks, "TEMPORARY_OUTPUT"), **parameters}
    task = QgsProcessingAlgRunnerTask(made, parameters, context, log)

    def finish():
        loop, result = QEventLoop(), Result()
        task.executed.connect(lambda succeeded, results: (result.update(results), loop.quit()))
        QgsApplication.taskManager().addTask(task)
        loop.exec()
        result.context, result.log, result.warnings = context, *log.texts()
        return result

    return finish


def refused(name, **parameters):
    """The message with which a run fails."""
    with pytest.raises(QgsProcessingException) as caught:
        run(name, **parameters)
    assert "Traceback" not in str(caught.value)
    assert not _foreign_ids(name, str(caught.value)), "this advice leads nowhere"
    return by_id(str(caught.value))


def by_id(message):
    """A message with its parameters named by their ids alone."""
    return re.sub(r"“[^”]*” \(([A-Z_]+)\)", r"\1", message)


def _foreign_ids(name, message):
    if name == "mergestudies":  # it tells how the runs of other algorithms differ
        return set()
    made = algorithm(name) if isinstance(name, str) else name
    words = set(re.findall(r"\b[A-Z][A-Z_]+\b", re.sub("“[^”]*”", "", message)))
    return words & set(vars(names)) - {each.name() for each in made.parameterDefinitions()}


class Shell:
    """The real qgis_process, in a private profile that has the plugin."""

    def __init__(self, folder, install=lambda plugins: (plugins / "paretositing").symlink_to(ROOT)):
        self.folder, plugins = folder, folder / "profiles" / "default" / "python" / "plugins"
        plugins.mkdir(parents=True)
        install(plugins)
        self.environment = {k: v for k, v in os.environ.items() if k != "PYTHONPATH"}
        self.environment.update(
            QGIS_CUSTOM_CONFIG_PATH=str(folder), PATH=f"{sys.base_prefix}/bin:{os.defpath}"
        )
        self.call("plugins", "enable", next(plugins.iterdir()).name)

    def call(self, *arguments):
        folder = f"{sys.base_prefix}/bin"
        program = shutil.which("qgis_process.bin", path=folder) or f"{folder}/qgis_process"
        return subprocess.run(
            [program, *arguments],
            env=self.environment,
            cwd=self.folder,
            capture_output=True,
            text=True,
            timeout=600,
        )

    def run(self, name, **parameters):
        name = name if name.endswith(".model3") else f"paretositing:{name}"
        done = self.call("run", name, "--", *(f"{k}={v}" for k, v in parameters.items()))
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout + done.stderr


def check_areas(areas, allocation, boundary=None):
    """Areas are valid, do not overlap, hold their own places, and tile the boundary if given."""
    shapes = {row["center_id"]: row["shape"] for row in areas if not row["shape"].isNull()}
    assert all(shape.isGeosValid() for shape in shapes.values())
    whole = QgsGeometry.unaryUnion(list(shapes.values()))
    assert sum(s.area() for s in shapes.values()) == pytest.approx(whole.area(), rel=1e-6)
    if boundary is not None:
        assert whole.symDifference(boundary).area() < 1e-6 * boundary.area()
    slack = 1e-7 * whole.area() ** 0.5
    for row in allocation:
        spot = row["shape"].pointOnSurface()
        if not row["served"]:
            assert not whole.contains(spot)
        elif boundary is None or boundary.contains(spot):
            assert shapes[row["center_id"]].distance(spot) <= slack


def san_francisco():
    """The parameters for its three CSV files, as they are."""
    folder = real_data("san_francisco")
    return {
        "INPUT": f"{folder}/SF_demand_205_centroid_uniform_weight.csv",
        "ID_FIELD": "NAME",
        "CANDIDATES": f"{folder}/SF_store_site_16_longlat.csv",
        "CANDIDATE_ID_FIELD": "NAME",
        "MATRIX": f"{folder}/SF_network_distance_candidateStore_16_censusTract_205_new.csv",
        "MATRIX_FROM": "name",
        "MATRIX_TO": "DestinationName",
        "MATRIX_COST": "distance",
    }
