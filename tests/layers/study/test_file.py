import json
import re
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from qgis.core import QgsVectorLayer

from paretositing.layers.study import file as study_file
from paretositing.layers.write.plan_tables import PLAN_TABLES
from support.runs import (
    OUTLINE,
    SITES,
    cells,
    comparable,
    layer,
    refused,
    rows,
    run,
    saved,
    scatter,
)

pytestmark = pytest.mark.usefixtures("plugin")


@pytest.fixture(scope="module")
def study(plugin, tmp_path_factory):
    path = tmp_path_factory.mktemp("study") / "study.gpkg"
    run("touristcenters", INPUT=SITES, BOUNDARY=OUTLINE, MAX_CENTERS=3, ARCHIVE=4, STUDY=str(path))
    return path


@pytest.mark.parametrize("shapes", [scatter(12), cells(4, 3)], ids=["points", "cells"])
@pytest.mark.parametrize("metric", [0, 1])
def test_every_plan_returns_with_the_inputs_gone_and_the_file_moved(shapes, metric, tmp_path):
    source = saved(
        layer(shapes, code=[f"0{n}" for n in range(12)], geom=range(12)), tmp_path / "in.geojson"
    )
    settings = {"INPUT": source, "ID_FIELD": "code", "METRIC": metric, "RADIUS": 500}
    run("touristcenters", **settings, MAX_CENTERS=4, STUDY=str(tmp_path / "a.gpkg"))
    direct = [run("touristcenters", **settings, MIN_CENTERS=n, MAX_CENTERS=n) for n in range(1, 5)]
    Path(source).unlink()
    moved = shutil.move(tmp_path / "a.gpkg", tmp_path / "año 2 #1.gpkg")
    for plan_id, expected in enumerate(direct, 1):
        again = run("selectplan", STUDY=str(moved), PLAN_ID=plan_id)
        for name in PLAN_TABLES:
            assert comparable(again.layer(name)) == comparable(expected.layer(name))


def test_dates_booleans_and_lists_come_back(tmp_path):
    own = {"day": "2026-03-01", "at": "2026-03-01T10:30:00", "open": True, "tags": ["a", "b"]}
    points = [{"type": "Point", "coordinates": [x, 5]} for x in (1, 2)]
    features = [{"type": "Feature", "properties": own, "geometry": each} for each in points]
    source = tmp_path / "in.geojson"
    source.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    first = run("touristcenters", INPUT=str(source))
    again = run("selectplan", STUDY=first["STUDY"])
    assert comparable(again.layer("ALLOCATION")) == comparable(first.layer("ALLOCATION"))


def test_its_layers_open_in_a_gis(study):
    counts = [
        len(rows(f"{study}|layername={n}")) for n in ("plans", "candidates", "demand", "boundary")
    ]
    assert counts == [4, 52, 52, 1]
    assert QgsVectorLayer(f"{study}|layername=demand").crs().authid() == "EPSG:4326"


def test_a_write_that_fails_halfway_leaves_the_previous_study(study, tmp_path, monkeypatch):
    target = Path(shutil.copy(study, tmp_path))
    write = study_file.write_table

    def fill_the_disk(output, *rest, **options):
        if output.title == "allocations":
            raise OSError(28, "No space left on device")
        write(output, *rest, **options)

    monkeypatch.setattr(study_file, "write_table", fill_the_disk)
    assert "No space left" in refused("touristcenters", INPUT=layer(scatter(5)), STUDY=str(target))
    assert target.read_bytes() == study.read_bytes()
    assert list(tmp_path.iterdir()) == [target]


def edited(study, path, statement):
    shutil.copy(study, path)
    with closing(sqlite3.connect(path)) as database, database:
        database.execute(statement)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda study, path: path.write_bytes(study.read_bytes()[:50_000]), "cut short"),
        (lambda study, path: path.write_bytes(b""), "cut short"),
        (lambda study, path: path.write_text("name,x\n"), "not a Pareto Siting study"),
        (lambda study, path: saved(layer(scatter(2)), path), "not a Pareto Siting study"),
        (
            lambda study, path: edited(study, path, "UPDATE study SET format_version = 99"),
            "newer format 99",
        ),
        (lambda study, path: edited(study, path, "DELETE FROM demand WHERE fid = 3"), "damaged"),
        (
            lambda study, path: edited(study, path, "UPDATE allocations SET served_by = x'00'"),
            "damaged",
        ),
        (lambda study, path: None, "cannot be opened"),
    ],
)
def test_a_bad_study_says_what_is_wrong(study, tmp_path, spoil, message):
    spoil(study, tmp_path / "bad.gpkg")
    assert message in refused("selectplan", STUDY=str(tmp_path / "bad.gpkg"))


def test_a_plan_by_weights_or_by_a_number_that_is_not_there(study):
    assert len(run("selectplan", STUDY=str(study), PICK_WEIGHTS="0,1,0,0").rows("CENTERS")) == 3
    assert "numbered 1 to 4" in refused("selectplan", STUDY=str(study), PLAN_ID=5)


def test_the_report_stands_alone_and_keeps_names_as_text(tmp_path):
    names = ["<script>alert(1)</script>", r"$\broken$", "=cmd()"]
    sites = layer(scatter(3), title="<img src=x>", name=names)
    first = run(
        "touristcenters",
        INPUT=sites,
        ID_FIELD="name",
        SEED=77,
        REFERENCE=sites,
        REFERENCE_FIELD="name",
    )
    run("studyreport", STUDY=first["STUDY"], PLAN_ID=3, REPORT=str(tmp_path / "report.html"))
    page = (tmp_path / "report.html").read_text()
    assert "<script" not in page and "&lt;script&gt;" in page and "SEED=77" in page
    assert re.findall(r'(?:src|href)="(.{5})', page) == ["data:"] * 4
    assert "<img src=x>" not in page


def test_a_format_1_study_opens_whole():
    """The values are those of the run that wrote the file, which is never regenerated."""
    path = Path(__file__).with_name("format_1.gpkg")
    expected = json.loads(path.with_suffix(".json").read_text())
    for plan_id, layers in expected.items():
        result = run("selectplan", STUDY=str(path), PLAN_ID=int(plan_id))
        for name, old in layers.items():
            new = result.rows(name)
            assert [row["shape"].length() for row in new] == pytest.approx(
                [row.pop("length") for row in old]
            )
            assert all({key: a[key] for key in b} == pytest.approx(b) for a, b in zip(new, old))
    study = study_file.read_study(path)
    assert len(study.plans) == len(expected) and study.references and study.metadata.profile
