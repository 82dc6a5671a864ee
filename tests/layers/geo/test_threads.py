"""A run gives the same answer in any thread, and leaves QGIS as it found it."""

import threading
import time

import numpy as np
import pytest
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import (
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsProject,
    QgsVectorLayer,
)

from paretositing.layers.geo import crs
from support.runs import comparable, layer, refused, run, saved, scatter, started

pytestmark = pytest.mark.usefixtures("plugin", "qgis_new_project")


def in_passing_thread(work, meanwhile=lambda result: None):
    """Do `work` in a thread that ends, but only after this one has seen the result."""
    results, done, seen = [], threading.Event(), threading.Event()

    def body():
        try:
            results.append(work())
        finally:
            done.set()
            seen.wait()

    thread = threading.Thread(target=body)
    thread.start()
    done.wait()
    try:
        meanwhile(results[0])
    finally:
        seen.set()
    thread.join()
    time.sleep(0.1)  # PROJ's context goes after Python has let go of the thread
    return results[0]


def easting(code, longitude, latitude):
    transform = QgsCoordinateTransform(Crs("EPSG:4326"), Crs(code), QgsCoordinateTransformContext())
    return transform.transform(longitude, latitude).x()


def test_runs_in_threads_that_end_agree_and_leave_the_plane_sound(tmp_path):
    degrees = np.random.default_rng(0).random((12, 2)) / 5 + [105, 20]  # a zone of no other test
    source = saved(layer(degrees, "EPSG:4326"), tmp_path / "in.gpkg")

    def locate():
        result = run("locatefacilities", INPUT=source, MAX_CENTERS=3)
        return result.column("PLANS", "travel"), result["STUDY"]

    def browse(outcome):
        run("selectplan", STUDY=outcome[1])

    totals = [in_passing_thread(locate, browse)[0] for _ in range(5)]
    assert totals == [totals[0]] * 5
    assert in_passing_thread(lambda: easting("EPSG:32648", 105, 20)) == pytest.approx(500_000)


def test_the_crs_of_a_study_and_of_a_file_outlives_the_thread_that_opened_them(tmp_path):
    path = tmp_path / "in.geojson"
    path.write_text(
        '{"type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": '
        '"EPSG:32649"}}, "features": [{"type": "Feature", "properties": {}, "geometry": '
        '{"type": "Point", "coordinates": [500000, 2200000]}}]}'
    )

    def look(study):
        run("selectplan", STUDY=study)
        easting("EPSG:32649", 111, 20)

    in_passing_thread(lambda: run("locatefacilities", INPUT=str(path))["STUDY"], look)
    assert in_passing_thread(lambda: easting("EPSG:32649", 111, 20)) == pytest.approx(500_000)


def test_a_crs_that_another_tool_has_spoiled_is_mended(tmp_path):
    spoiled = in_passing_thread(lambda: Crs("EPSG:32650"), lambda _: easting("EPSG:32650", 117, 20))
    assert in_passing_thread(lambda: easting("EPSG:32650", 117, 20)) == 117  # QGIS's own fault
    source = layer(scatter(6))
    source.setCrs(spoiled)
    result = started("locatefacilities", INPUT=source, CENTERS=str(tmp_path / "out.gpkg"))()
    clean = run("locatefacilities", INPUT=layer(scatter(6), "EPSG:32651"))
    assert result.column("PLANS", "travel") == clean.column("PLANS", "travel")
    assert result.layer("CENTERS").crs().authid() == "EPSG:32650"


def test_tasks_one_after_another_in_one_pool_thread():
    source = layer(scatter(8) / 1e6, "EPSG:4326")
    results = [started("costmatrix", INPUT=source)().column("OUTPUT", "cost") for _ in range(3)]
    assert results == [run("costmatrix", INPUT=source).column("OUTPUT", "cost")] * 3


@pytest.mark.parametrize("span", [0.2, 70])
def test_a_transform_that_does_nothing_stops_the_run(span, monkeypatch):
    monkeypatch.setattr(crs.Projection, "_apply", lambda self, points, way: np.array(points, float))
    source = layer(np.random.default_rng(0).random((5, 2)) * span, "EPSG:4326")
    assert "come out in the wrong place" in refused("locatefacilities", INPUT=source)


def shifted(meters):
    """From ED50 to WGS 84, as a project stores it."""
    return (
        "+proj=pipeline +step +proj=unitconvert +xy_in=deg +xy_out=rad +step +proj=push +v_3 "
        f"+step +proj=cart +ellps=intl +step +proj=helmert +x=-87 +y={meters} +z=-121 "
        "+step +inv +proj=cart +ellps=WGS84 +step +proj=pop +v_3 "
        "+step +proj=unitconvert +xy_in=rad +xy_out=deg"
    )


def choose_transformation(pipeline):
    context = QgsCoordinateTransformContext()
    context.addCoordinateOperation(Crs("EPSG:4230"), Crs("EPSG:4326"), pipeline)
    QgsProject.instance().setTransformContext(context)
    return context


@pytest.mark.parametrize("main", ["EPSG:4326", "EPSG:25830"])
def test_the_projects_datum_transformation_is_honored(main):
    context = choose_transformation(shifted(-700))
    on_map = QgsCoordinateTransform(Crs("EPSG:4230"), Crs("EPSG:4326"), context).transform(-3, 40)
    spot = QgsCoordinateTransform(Crs("EPSG:4326"), Crs(main), context).transform(on_map)
    given = {
        "INPUT": layer([(spot.x(), spot.y())], main),
        "DESTINATIONS": layer([(-3, 40)], "EPSG:4230"),
    }
    assert run("costmatrix", **given).column("OUTPUT", "cost")[0] < 0.001
    QgsProject.instance().setTransformContext(QgsCoordinateTransformContext())
    assert run("costmatrix", **given).column("OUTPUT", "cost")[0] > 0.5


def test_a_datum_transformation_that_goes_astray_stops_the_run():
    choose_transformation(shifted(-90_000))
    given = {
        "INPUT": layer([(-3, 40)], "EPSG:4326"),
        "DESTINATIONS": layer([(-3, 40)], "EPSG:4230"),
    }
    assert "datum transformations" in refused("costmatrix", **given)
    QgsProject.instance().setTransformContext(QgsCoordinateTransformContext())


def test_a_layer_removed_during_the_run(tmp_path):
    path = saved(layer(scatter(9)), tmp_path / "in.gpkg")
    source = QgsProject.instance().addMapLayer(QgsVectorLayer(path))
    finish = started("locatefacilities", INPUT=source.id(), REPORT=str(tmp_path / "report.html"))
    QgsProject.instance().removeAllMapLayers()
    result, expected = finish(), run("locatefacilities", INPUT=path)
    assert comparable(result.layer("ALLOCATION")) == comparable(expected.layer("ALLOCATION"))
    assert "INPUT=in.gpkg" in (tmp_path / "report.html").read_text()
