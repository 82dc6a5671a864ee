"""Layers are read as QGIS holds them, and a study records how to read them again."""

import pytest
from qgis.core import (
    QgsFeature,
    QgsField,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QVariant

from paretositing.layers.study.file import read_study
from support.runs import cells, layer, refused, rows, run, saved, scatter, started

pytestmark = pytest.mark.usefixtures("plugin", "qgis_new_project")


def in_project(path):
    return QgsProject.instance().addMapLayer(QgsVectorLayer(str(path), "places"))


@pytest.mark.parametrize(
    "text",
    [
        "is_selected()",
        "@layer_name = 'places' AND pop > 10",
        "layer_property(@layer, 'feature_count') > $id + 3",
        '"pop" > mean("pop")',
        "$area > 1000 AND pop < 30",
    ],
)
def test_a_filter_takes_what_extract_by_expression_takes(text, tmp_path):
    source = in_project(saved(layer(cells(3, 2), pop=range(0, 60, 10)), tmp_path / "in.gpkg"))
    source.selectByIds([2, 5])
    expected = run("native:extractbyexpression", INPUT=source, EXPRESSION=text)
    wanted = expected.column("OUTPUT", "fid")
    given = {"INPUT": source, "CANDIDATE_FILTER": text}
    for result in (run("locatefacilities", **given), started("locatefacilities", **given)()):
        assert result.plans()[-1] == wanted and 0 < len(wanted) < 6


@pytest.mark.parametrize("virtual", [False, True])
def test_a_layers_own_encoding_and_virtual_field(virtual, tmp_path):
    path = tmp_path / "towns.csv"
    path.write_bytes("name,lon,lat,n\nМосква,37.6,55.7,4\nТверь,35.9,56.8,5\n".encode("cp1251"))
    source = in_project(path)
    source.setProviderEncoding("windows-1251")
    if virtual:
        source.addExpressionField("n * 10", QgsField("people", QVariant.Int))
    weight = "people" if virtual else "n"
    result = run("locatefacilities", INPUT=source, WEIGHT_FIELD=weight, MIN_CENTERS=2)
    assert result.column("CENTERS", "name") == ["Москва", "Тверь"] and not result.warnings
    assert result.column("CENTERS", "demand") == ([40, 50] if virtual else [4, 5])


def test_a_row_that_is_not_yet_saved(tmp_path):
    source = in_project(saved(layer(scatter(3), n=[1, 2, 3]), tmp_path / "in.gpkg"))
    source.startEditing()
    feature = QgsFeature(source.fields())
    feature.setAttributes([source.dataProvider().defaultValueClause(0), 10])
    feature.setGeometry(rows(layer(scatter(1, seed=5)))[0]["shape"])
    assert source.addFeature(feature)
    given = {"WEIGHT_FIELD": "n", "MAX_CENTERS": 1, "ALLOCATION": f"{tmp_path}/out.gpkg"}
    result = run("locatefacilities", INPUT=source, **given)
    source.rollBack()
    assert result.column("CENTERS", "demand") == [16]
    assert [row["fid_1"] for row in result.rows("ALLOCATION") if row["n"] == 10] == [None]


@pytest.mark.parametrize("kind", ["gpkg", "shp"])
@pytest.mark.parametrize("part", ["selection", "limit", "filter"])
def test_the_recorded_command_repeats_a_run_on_part_of_a_layer(part, kind, tmp_path):
    source = in_project(saved(layer(scatter(9), n=range(9)), tmp_path / f"in.{kind}"))
    source.setSubsetString("n > 0")
    source.selectByExpression("n > 5")
    value = QgsProcessingFeatureSourceDefinition(source.id(), part == "selection")
    if part == "limit":
        value.featureLimit = 3
    elif part == "filter" and hasattr(value, "filterExpression"):
        value.filterExpression = "n % 3 = 2"
    elif part == "filter":
        pytest.skip("a feature filter came with QGIS 3.32")
    first = run("locatefacilities", INPUT=value, STUDY=f"{tmp_path}/study.gpkg")
    again = run("locatefacilities", **read_study(tmp_path / "study.gpkg").metadata.parameters)
    assert first.plans() == again.plans() and len(first.plans()) == 3 and not again.warnings


def test_a_layer_that_no_command_can_name_is_recorded_so(tmp_path):
    source = in_project(saved(layer(scatter(4)), tmp_path / "in.gpkg"))
    source.addExpressionField("2", QgsField("n", QVariant.Int))
    run("locatefacilities", INPUT=source, STUDY=f"{tmp_path}/study.gpkg")
    recorded = read_study(tmp_path / "study.gpkg").metadata.parameters
    assert "export it to a file" in recorded["INPUT"] and refused("locatefacilities", **recorded)
