"""Outputs arrive all together or not at all, and whole."""

import errno
import os
import resource
import shutil
import sqlite3
import stat
import subprocess
import sys
from contextlib import closing, contextmanager, suppress
from itertools import count
from pathlib import Path, PureWindowsPath

import pytest
from qgis.core import QgsProcessingException, QgsProcessingOutputLayerDefinition, QgsProject

from paretositing.layers.storage import database_uri
from paretositing.layers.write import geopackage, publishing
from support.runs import Log, cells, layer, refused, rows, run, saved, scatter

pytestmark = pytest.mark.usefixtures("plugin", "qgis_new_project")


def contents(folder):
    """Every file's bytes; of a GeoPackage, its rows and definitions."""

    def read(path):
        if path.suffix != ".gpkg":
            return path.read_bytes()
        with closing(sqlite3.connect(path)) as database:
            kept = (line for line in database.iterdump() if "rtree_" not in line[:40])
            return sorted(line for line in kept if "sqlite_sequence" not in line)

    return {path.name: read(path) for path in folder.iterdir()}


@pytest.fixture
def files(tmp_path):
    """Earlier outputs in a shapefile, two shared GeoPackages and a plain one; and one to come."""
    first, second = (saved(layer(scatter(2)), tmp_path / name) for name in ("a.gpkg", "b.gpkg"))
    given = {"CENTERS": f"{tmp_path}/c.shp", "PLANS": first, "STUDY": second}
    given["ALLOCATION"] = f"{tmp_path}/d.gpkg"
    run("touristcenters", INPUT=layer(scatter(4)), **given)
    return {**given, "LINES": f"{tmp_path}/e.csv", "SERVICE_AREAS": first}


@pytest.mark.parametrize(
    ("owner", "step"),
    [
        (publishing, "settle"),
        (publishing, "locked"),
        (publishing, "_commit"),
        (publishing, "_set_aside"),
        (geopackage, "_copy"),
        (Path, "replace"),
    ],
)
def test_a_fault_at_each_step_leaves_the_earlier_outputs(owner, step, files, tmp_path, monkeypatch):
    before, real = contents(tmp_path), getattr(owner, step)
    for doomed in count():
        calls = count()

        def faulty(*arguments, calls=calls, doomed=doomed, **options):
            if next(calls) == doomed:
                raise OSError(errno.EIO, "Input/output error")
            return real(*arguments, **options)

        monkeypatch.setattr(owner, step, faulty)
        try:
            run("touristcenters", INPUT=layer(scatter(6)), **files)
            break
        except QgsProcessingException as error:
            assert f"{tmp_path}/" in str(error) and ".draft" not in str(error)
        assert contents(tmp_path) == before
    assert doomed > 1 and len(rows(files["ALLOCATION"])) == 6


def test_what_cannot_be_put_back_is_kept_and_named(files, tmp_path, monkeypatch):
    old, real, calls = Path(files["CENTERS"]).read_bytes(), Path.replace, count()

    def failing_for_good(path, target):
        if path.parent.name == "old" or next(calls) > 5:
            raise OSError(errno.EIO, "Input/output error")
        return real(path, target)

    monkeypatch.setattr(Path, "replace", failing_for_good)
    message = refused("touristcenters", INPUT=layer(scatter(6)), **files)
    (kept,) = tmp_path.glob(".draft-*/old/c.shp")
    assert str(kept.parent) in message and kept.read_bytes() == old


@contextmanager
def disk_of(size):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


@pytest.mark.parametrize("room", [0.6, 0.999])
@pytest.mark.parametrize("name", ["x.csv", "x.geojson", "x.xlsx", "x.dbf", "x.gpkg", "shared.gpkg"])
def test_a_full_disk(name, room, tmp_path, capfd):
    (trial := tmp_path / "trial").mkdir()
    (folder := tmp_path / "out").mkdir()
    saved(layer(scatter(3000)), folder / "shared.gpkg")
    shutil.copy(folder / "shared.gpkg", trial)
    output = name.replace(".dbf", ".shp")
    run("costmatrix", INPUT=layer(scatter(3)), OUTPUT=str(folder / output))
    run("costmatrix", INPUT=layer(scatter(90)), OUTPUT=str(trial / output))
    before = contents(folder)
    with disk_of(int(room * (trial / name).stat().st_size) - 8):
        message = refused("costmatrix", INPUT=layer(scatter(90)), OUTPUT=str(folder / output))
    assert f"“{folder / output}” could not be written" in message and contents(folder) == before


HOLD_LOCK = """
import sqlite3, sys
database = sqlite3.connect(sys.argv[1], isolation_level=None)
database.execute("BEGIN IMMEDIATE")
print(flush=True)
sys.stdin.read()
"""


@pytest.mark.parametrize("when", ["before the run", "during the search"])
@pytest.mark.parametrize("output", ["STUDY", "ALLOCATION"])
def test_a_lock_of_another_process(when, output, files, tmp_path, monkeypatch):
    monkeypatch.setattr(geopackage, "_PATIENCE_SECONDS", 0.05)
    before, log, holders = contents(tmp_path), Log(), []

    def lock(percent=50):
        if percent >= 50 and not holders:
            command, pipe = [sys.executable, "-c", HOLD_LOCK, files[output]], subprocess.PIPE
            holders.append(subprocess.Popen(command, stdin=pipe, stdout=pipe))
            holders[0].stdout.readline()

    lock() if when == "before the run" else log.progressChanged.connect(lock)
    message = refused("touristcenters", feedback=log, INPUT=layer(scatter(6)), **files)
    holders[0].communicate()
    assert f"“{files[output]}” could not be written: it is in use" in message
    assert contents(tmp_path) == before and bool(log.lines) == (when == "during the search")


@pytest.fixture
def windows(monkeypatch):
    """As on Windows, a file that this process has open cannot be moved, replaced or deleted."""
    if not Path("/proc/self/fd").is_dir():
        pytest.skip("open files cannot be listed here")

    def is_open(path):
        for link in Path("/proc/self/fd").iterdir():
            with suppress(OSError):
                if link.readlink() == Path(path) and Path(path).is_file():
                    return True
        return False

    def guarded(real):
        def step(*paths, **options):
            if any(map(is_open, paths)):
                error = PermissionError(errno.EACCES, "The process cannot access the file")
                error.winerror = 32
                raise error
            return real(*paths, **options)

        return step

    remove_tree = shutil.rmtree
    for name in ("rename", "replace", "unlink"):
        monkeypatch.setattr(os, name, guarded(getattr(os, name)))
    monkeypatch.setattr(
        shutil,
        "rmtree",
        lambda folder, **options: any(map(is_open, folder.rglob("*")))
        or remove_tree(folder, **options),
    )


def test_as_on_windows_no_draft_is_left_open(files, tmp_path, windows):
    run("touristcenters", INPUT=layer(scatter(6)), **files, REPORT=f"{tmp_path}/f.html")
    assert not list(tmp_path.glob(".draft*"))


def test_as_on_windows_an_open_file(files, tmp_path, windows):
    log = Log()
    with (tmp_path / "c.dbf").open("rb"):
        message = refused("touristcenters", feedback=log, INPUT=layer(scatter(6)), **files)
    assert "c.dbf” could not be written: it is in use" in message and not log.lines
    with (tmp_path / "d.gpkg").open("rb"):  # as QGIS holds a layer of the last run
        run("touristcenters", INPUT=layer(scatter(6)), **files)
    assert len(rows(files["ALLOCATION"])) == 6


def test_drafts_are_as_readable_as_any_new_folder(tmp_path):
    (tmp_path / "plain").mkdir()
    with publishing.replacing(tmp_path / "out.txt") as draft:
        draft.write_text("text")
        modes = {stat.S_IMODE(path.stat().st_mode) for path in tmp_path.rglob("*") if path.is_dir()}
    assert len(modes) == 1


@pytest.mark.parametrize(
    ("path", "uri"),
    [
        (r"\\server\share\a b.gpkg", "file:////server/share/a%20b.gpkg?mode=ro"),
        (r"Z:\plans\#1.gpkg", "file:///Z:/plans/%231.gpkg?mode=ro"),
    ],
)
def test_sqlite_is_given_windows_paths_as_it_wants_them(path, uri):
    assert database_uri(PureWindowsPath(path), "ro") == uri


def test_a_failure_or_a_cancel_leaves_the_earlier_outputs(files, tmp_path):
    before, log = contents(tmp_path), Log()
    refused("touristcenters", INPUT=layer(scatter(6)), PICK_WEIGHTS="1", **files)
    log.progressChanged.connect(lambda percent: percent > 93 and log.cancel())
    assert not run("touristcenters", log, INPUT=layer(scatter(9)), **files)
    assert contents(tmp_path) == before
    assert log.warnings == ["The run was canceled. No output was written or changed."]


def test_a_cancel_is_no_error_of_the_input():
    log = Log()
    log.progressChanged.connect(lambda percent: percent > 15 and log.cancel())
    given = {"RADIUS": 9, "BEYOND_RADIUS": 2, "MAX_CENTERS": 6, "SEARCH": 1}
    assert not run("locatefacilities", log, INPUT=layer(scatter(90)), **given)
    assert "was canceled" in log.warnings[0]


def loaded(result, name):
    """An output as the dialog loads it into the project."""
    output = result.layer(name)
    details = result.context.layerToLoadOnCompletionDetails(result[name])
    details.postProcessor().postProcessLayer(output, result.context, Log())
    return output


def test_a_shapefile_with_long_names_is_still_drawn(tmp_path):
    source = layer(cells(3, 1), population_2020=[1, 2, 3], population_2025=[9, 9, 9])
    output = QgsProcessingOutputLayerDefinition(str(tmp_path / "grid.shp"), QgsProject.instance())
    result = run("validgrid", INPUT=source, SUM_FIELDS=source.fields().names(), OUTPUT=output)
    grid = loaded(result, "OUTPUT")
    ranges = grid.renderer().ranges()
    assert (ranges[0].lowerValue(), ranges[-1].upperValue()) == pytest.approx((1, 3))
    assert grid.attributeAlias(5) == "population_2025" and "population_2020" in result.warnings


def test_a_shapefile_says_what_it_cuts_and_takes_a_plain_table(tmp_path):
    source = layer(scatter(9), code=[letter * 40 for letter in "abcdefghi"])
    result = run("locatefacilities", INPUT=source, ID_FIELD="code", PLANS=f"{tmp_path}/plans.shp")
    assert "cuts 4 value(s) of “center_ids”" in result.warnings
    assert len(rows(run("costmatrix", INPUT=source, OUTPUT=f"{tmp_path}/t.shp")["OUTPUT"])) == 81


def test_what_a_format_loses_is_said(tmp_path):
    custom = "PROJ:+proj=tmerc +lon_0=10.3 +x_0=500000 +ellps=GRS80"
    source = layer(scatter(2), custom, code=[617700169958293503, 617700169958293505])
    outputs = {"CENTERS": "a.geojson", "ALLOCATION": "b.shp", "PLANS": "c.tab"}
    files = {name: str(tmp_path / file) for name, file in outputs.items()}
    warnings = run("locatefacilities", INPUT=source, ID_FIELD="code", **files).warnings
    assert "a.geojson: this format may not keep a custom CRS" in warnings
    assert "b.shp: this format rounds the long numbers of “demand_id”" in warnings
    assert "c.tab: this format repeats a row" in warnings
    assert "use .gpkg instead" in refused("costmatrix", INPUT=source, OUTPUT=f"{tmp_path}/d.fgb")


@pytest.mark.parametrize("name", ["gpkg plan.gpkg", "-a.gpkg", "año 'x'.GPKG", "b.SHP", "c.kml"])
def test_odd_file_names(name, tmp_path):
    for _ in range(2):
        result = run("touristcenters", INPUT=layer(scatter(4)), ALLOCATION=str(tmp_path / name))
    assert len(rows(result["ALLOCATION"])) == 4


def test_text_that_a_spreadsheet_would_run(tmp_path):
    source = layer(scatter(2), code=["=1+1", "-7"])
    results = {
        kind: run("costmatrix", INPUT=source, ID_FIELD="code", OUTPUT=f"{tmp_path}/t.{kind}")
        for kind in ("csv", "xlsx")
    }
    assert "of “from_id” for formulas: =1+1." in results["csv"].warnings
    assert not results["xlsx"].warnings
    assert all(rows(each["OUTPUT"])[0]["from_id"] == "=1+1" for each in results.values())
