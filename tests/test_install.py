"""The plugin as users get it."""

import shutil
import subprocess
import sys
import zipfile

import pytest

from support.runs import ROOT, Shell, rows


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    subprocess.run([sys.executable, ROOT / "scripts" / "build_zip.py", folder], check=True)
    return next(folder.glob("*.zip"))


def working_copy(target):
    """What a clone would hold if the work in progress were committed."""
    command = ["git", "-c", "safe.directory=*", "ls-files", "-co", "--exclude-standard"]
    for name in subprocess.check_output(command, cwd=ROOT, text=True).splitlines():
        if (ROOT / name).exists():
            (target / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, target / name)


@pytest.mark.parametrize("origin", ["zip", "clone"])
def test_the_main_job_runs_outside_the_checkout(origin, archive, tmp_path, qgis_app):
    if origin == "zip":
        shell = Shell(tmp_path, zipfile.ZipFile(archive).extractall)
    else:
        shell = Shell(tmp_path, lambda plugins: working_copy(plugins / "pareto-siting"))
    sample = next(tmp_path.rglob("alto_parana.gpkg"))
    outputs = {"CENTERS": tmp_path / "centers.gpkg", "REPORT": tmp_path / "report.html"}
    shell.run("touristcenters", INPUT=f"{sample}|layername=sites", MAX_CENTERS=3, **outputs)
    assert sum(row["n_served"] for row in rows(outputs["CENTERS"])) == 52
    assert outputs["REPORT"].stat().st_size > 10_000


def test_a_missing_library_is_named(tmp_path):
    shell = Shell(tmp_path)
    (tmp_path / "sitecustomize.py").write_text("import sys; sys.modules['shapely'] = None")
    shell.environment["PYTHONPATH"] = str(tmp_path)
    done = shell.call("list")
    assert "python3-shapely" in done.stderr and "Traceback" not in done.stderr
