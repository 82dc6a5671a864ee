"""No run overwrites an input, or a table that it did not write."""

import shutil
import sqlite3
from contextlib import closing

import pytest
from qgis.core import (
    QgsFeatureRequest,
    QgsField,
    QgsProject,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsVectorLayerJoinInfo,
)
from qgis.PyQt.QtCore import QVariant

from paretositing.layers.study.file import read_study, save_study
from support.runs import SAMPLES, Log, comparable, layer, refused, rows, run, saved, scatter

pytestmark = pytest.mark.usefixtures("plugin", "qgis_new_project")

XY = scatter(5)


def refused_at_once(folder, name="touristcenters", **given):
    """The message; nothing is read or changed."""
    before, log = {path: path.read_bytes() for path in folder.iterdir()}, Log()
    message = refused(name, feedback=log, **given)
    assert {path: path.read_bytes() for path in folder.iterdir()} == before and not log.lines
    return message


def execute(path, statement):
    with closing(sqlite3.connect(path)) as database, database:
        return database.execute(statement).fetchall()


def tables(path):
    return {name for (name,) in execute(path, "SELECT table_name FROM gpkg_contents")}


def test_outputs_go_beside_the_input_again_and_again(tmp_path):
    package = saved(layer(XY), tmp_path / "sites.gpkg")
    given = {"CENTERS": package, "LINES": f"ogr:dbname='{package}' table=\"ways\" (geom)"}
    for count in (3, 2):
        result = run("touristcenters", INPUT=package, MIN_CENTERS=count, MAX_CENTERS=count, **given)
        assert result["CENTERS"] == f"{package}|layername=centers"
        assert len(rows(result["CENTERS"])) == result.layer("CENTERS").featureCount() == count
    assert len(rows(f"{package}|layername=sites")) == len(rows(f"{package}|layername=ways")) == 5


@pytest.mark.parametrize("output", ["{}", "{}|layername=CENTERS", "ogr:dbname='{}' table=centers"])
def test_the_table_of_a_file_given_whole(output, tmp_path):
    path = saved(layer(XY), tmp_path / "year1.gpkg", "centers")
    assert "overwrite an input" in refused_at_once(
        tmp_path, INPUT=path, CENTERS=output.format(path)
    )
    assert "overwrite an input" in refused_at_once(tmp_path, INPUT=path, STUDY=path)


def test_files_by_another_name_and_their_companions(tmp_path):
    shapefile = saved(layer(XY, lon=[1, 2, 3, 4, 5], lat=[1] * 5), tmp_path / "sites.shp")
    (tmp_path / "link.shp").symlink_to(shapefile)
    (tmp_path / "view.vrt").write_text(
        f"<OGRVRTDataSource><OGRVRTLayer name='sites'><SrcDataSource>{shapefile}</SrcDataSource>"
        "</OGRVRTLayer></OGRVRTDataSource>"
    )
    for suffix in ("shp", "shx"):
        shutil.copy(tmp_path / f"sites.{suffix}", tmp_path / f"other.{suffix}")
    table = shutil.copy(tmp_path / "sites.dbf", tmp_path / "table.dbf")
    (tmp_path / "wide.csv").write_bytes("lon\tlat\n1\t1\n".encode("utf-16"))
    for source, output in [
        (shapefile, "link.shp"),
        (table, "table.shp"),
        (tmp_path / "view.vrt", "sites.shp"),
        (tmp_path / "wide.csv", "wide.csv"),
    ]:
        message = refused_at_once(tmp_path, INPUT=str(source), CENTERS=str(tmp_path / output))
        assert "CENTERS would overwrite an input" in message
    page = refused_at_once(tmp_path, INPUT=shapefile, REPORT=str(tmp_path / "sites.dbf"))
    assert "REPORT would overwrite an input" in page


def test_a_joined_layer_and_the_sources_of_a_virtual_one(tmp_path):
    path = saved(layer(XY, key=range(5), n=range(5)), tmp_path / "counts.geojson")
    counts = QgsProject.instance().addMapLayer(QgsVectorLayer(path, "counts"))
    source, join = layer(XY, key=range(5)), QgsVectorLayerJoinInfo()
    join.setJoinLayer(counts)
    join.setJoinFieldName("key")
    join.setTargetFieldName("key")
    assert source.addJoin(join)
    assert "overwrite an input" in refused_at_once(tmp_path, INPUT=source, CENTERS=path)
    query = QgsVectorLayer("?query=SELECT * FROM counts", "query", "virtual")
    assert "overwrite an input" in refused_at_once(tmp_path, INPUT=query, CENTERS=path)


def test_a_layer_that_an_expression_reads(tmp_path):
    path = saved(layer(XY, n=range(5)), tmp_path / "zones.geojson")
    QgsProject.instance().addMapLayer(QgsVectorLayer(path, "zones"))
    text, source = "aggregate('zones', 'sum', n)", layer(XY)
    given = {"INPUT": source, "CENTERS": path}
    assert "overwrite an input" in refused_at_once(tmp_path, CANDIDATE_FILTER=text, **given)
    source.addExpressionField(text, QgsField("n", QVariant.Int))
    assert "overwrite an input" in refused_at_once(tmp_path, **given)


def test_a_file_behind_a_prefix_or_in_capitals(tmp_path):
    (tmp_path / "in.csv").write_text("lon,lat\n1,1\n")
    (tmp_path / "view.vrt").write_text(
        "<OGRVRTDataSource><OGRVRTLayer name='in'><SrcDataSource relativeToVRT='1'>CSV:in.csv"
        "</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>"
    )
    saved(layer(XY), tmp_path / "old.shp")
    for file in list(tmp_path.glob("old.*")):
        file.rename(file.with_suffix(file.suffix.upper()))
    for source, output in (("view.vrt", "in.csv"), ("old.SHP", "old.shp")):
        given = {"INPUT": f"{tmp_path}/{source}", "PLANS": f"{tmp_path}/{output}"}
        assert "overwrite an input" in refused_at_once(tmp_path, **given)
    assert run("touristcenters", INPUT=f"{tmp_path}/in.csv", PLANS=f"{tmp_path}/in.shp")


def test_a_spatialite_table(tmp_path):
    path = str(tmp_path / "data.sqlite")
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.layerName = "SQLite", "sites"
    options.datasourceOptions = ["SPATIALITE=YES"]
    context = QgsProject.instance().transformContext()
    QgsVectorFileWriter.writeAsVectorFormatV3(layer(XY), path, context, options)
    uri = f"dbname='{path}' table=\"sites\" (geometry)"
    source = QgsVectorLayer(uri, "sites", "spatialite")
    for output in (path, f"ogr:{uri}", f"spatialite://{uri}"):
        assert "overwrite an input" in refused_at_once(tmp_path, INPUT=source, CENTERS=output)
    assert "other tables: sites" in refused_at_once(tmp_path, INPUT=layer(XY), CENTERS=path)
    for _ in range(2):
        run("touristcenters", INPUT=source, CENTERS=f"ogr:{uri.replace('sites', 'best')}")
    assert rows(f"{path}|layername=best")[0]["label"].startswith("New")
    assert len(rows(f"{path}|layername=sites")) == 5


def test_the_tables_of_a_study(tmp_path):
    study = run("touristcenters", INPUT=layer(XY), STUDY=str(tmp_path / "study.gpkg"))["STUDY"]
    table = f"{study}|layername=candidates"
    for name, given in [
        ("mergestudies", {"STUDIES": [study], "STUDY": study}),
        ("selectplan", {"STUDY": study, "CENTERS": table}),
        ("touristcenters", {"INPUT": table, "STUDY": study}),
        ("touristcenters", {"INPUT": layer(XY), "CENTERS": table}),
    ]:
        assert "would overwrite" in refused_at_once(tmp_path, name, **given)


def test_two_outputs_in_one_place(tmp_path):
    for place in (f"{tmp_path}/a.shp", f"{tmp_path}/a.gpkg|layername=x"):
        assert "both go to" in refused_at_once(
            tmp_path, INPUT=layer(XY), CENTERS=place, LINES=place
        )


def test_a_study_among_the_users_tables(tmp_path):
    path = str(shutil.copy(SAMPLES / "alto_parana.gpkg", tmp_path / "project.gpkg"))
    execute(path, "CREATE TABLE notes AS SELECT 'keep' AS note")
    before = {name: comparable(f"{path}|layername={name}") for name in tables(path)}
    given = {"INPUT": f"{path}|layername=sites", "BOUNDARY": f"{path}|layername=boundary"}
    for most in (3, 2):
        result = run("touristcenters", **given, MAX_CENTERS=most, STUDY=path, PLANS=path)
    save_study(read_study(tmp_path / "project.gpkg"), tmp_path / "project.gpkg")
    assert {name: comparable(f"{path}|layername={name}") for name in before} == before
    assert execute(path, "SELECT * FROM notes") == [("keep",)]
    assert execute(path, "PRAGMA integrity_check") == [("ok",)]
    assert not execute(path, "PRAGMA foreign_key_check")
    assert (
        len(rows(f"{path}|layername=plans_layer"))
        == len(rows(f"{path}|layername=plans"))
        == result["PLAN_COUNT"]
    )
    again = run("selectplan", STUDY=path)
    assert comparable(again.layer("CENTERS")) == comparable(result.layer("CENTERS"))


def test_a_table_of_the_users_is_never_taken(tmp_path):
    theirs = {name: saved(layer(XY), tmp_path / f"{name}.gpkg") for name in ("demand", "centers")}
    assert "“demand” of its own" in refused_at_once(
        tmp_path, INPUT=layer(XY), STUDY=theirs["demand"]
    )
    for output in (theirs["centers"], f"{theirs['demand']}|layername=demand"):
        assert "not an earlier result" in refused_at_once(tmp_path, INPUT=layer(XY), CENTERS=output)
    result = run("touristcenters", INPUT=layer(XY), CENTERS=theirs["demand"])
    assert tables(theirs["demand"]) == {"demand", "centers"} and "the table “centers”" in result.log


def test_an_output_of_the_first_release_is_replaced(tmp_path):
    path = str(tmp_path / "best.gpkg")
    run("touristcenters", INPUT=layer(XY), CENTERS=path, MIN_CENTERS=5)
    execute(path, "UPDATE gpkg_contents SET description = ''")
    assert run("touristcenters", INPUT=layer(XY), CENTERS=path, MAX_CENTERS=1)["CENTERS"] == path
    assert tables(path) == {"best"} and len(rows(path)) == 1


def test_a_table_added_to_a_package_has_its_crs_and_a_working_index(tmp_path):
    first, second = (f"PROJ:+proj=tmerc +lon_0={x} +x_0=500000 +datum=WGS84" for x in (10, 11))
    path = saved(layer(XY, first), tmp_path / "data.gpkg")
    source = layer(XY, second)
    written = QgsVectorLayer(run("touristcenters", INPUT=source, ALLOCATION=path)["ALLOCATION"])
    assert "+lon_0=11" in written.crs().toProj()
    assert "+lon_0=10" in QgsVectorLayer(f"{path}|layername=data").crs().toProj()
    near = QgsFeatureRequest(next(source.getFeatures()).geometry().boundingBox().buffered(1))
    assert len(list(written.getFeatures(near))) == 1
    assert written.dataProvider().deleteFeatures([1])
    assert execute(path, "SELECT COUNT(*) FROM rtree_allocation_geom") == [(4,)]
