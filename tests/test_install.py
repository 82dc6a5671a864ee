"""The plugin as users get it."""

import configparser
import importlib.util
import os
import re
import shutil
import subprocess
import sys
import zipfile

import pytest

from paretositing import plugin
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
    assert "libraries: shapely." in done.stderr and "Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("system", "advice"),
    [
        ("linux", "packages python3-scipy."),
        ("win32", "OSGeo4W Setup"),
        ("darwin", "--only-binary :all: --target"),
        ("flatpak", "--command=pip3 org.qgis.qgis install --user scipy"),
        ("conda", "conda install -c conda-forge scipy"),
    ],
)
def test_the_advice_fits_the_installer(system, advice, monkeypatch, tmp_path, qgis_app):
    (tmp_path / ("conda-meta" if system == "conda" else "lib")).mkdir()
    if system == "flatpak":
        monkeypatch.setenv("FLATPAK_ID", "org.qgis.qgis")
    with monkeypatch.context() as patched:
        patched.setitem(sys.modules, "scipy", None)
        patched.setattr(sys, "prefix", str(tmp_path))
        patched.setattr(sys, "platform", system)
        message = plugin.missing_libraries()
    assert advice in message


def test_the_zip_meets_the_plugin_sites_rules(archive, tmp_path):
    with zipfile.ZipFile(archive) as opened:
        names = opened.namelist()
        opened.extractall(tmp_path)
    assert archive.stat().st_size < 25e6 and {name.split("/")[0] for name in names} == {
        "paretositing"
    }
    assert {"paretositing/LICENSE", "paretositing/resources/i18n/es.qm"} <= set(names)
    assert not [
        name
        for name in names
        if re.search(r"/tests?/|/\.|__pycache__|\.(pyc|so|dll|exe|sh)$", name)
    ]
    metadata = configparser.ConfigParser()
    metadata.read(tmp_path / "paretositing" / "metadata.txt", encoding="utf-8")
    general = metadata["general"]
    assert all(
        general[key] for key in ("name", "qgisMinimumVersion", "description", "about", "version")
    )
    assert (tmp_path / "paretositing" / general["icon"]).exists()
    assert f'version = "{general["version"]}"' in (ROOT / "pyproject.toml").read_text()
    scan = subprocess.run(
        [sys.executable, "-m", "bandit", "-q", "-r", tmp_path], capture_output=True, text=True
    )
    assert scan.returncode == 0, scan.stdout + scan.stderr


SOLVE_WITHOUT_QGIS = """
import importlib.util
from paretositing import core
assert importlib.util.find_spec("qgis") is None and "site-packages" in core.__file__
points = [(0, 0), (1, 0), (2, 0), (10, 0)]
front = core.solve(core.facility_location(core.straight_line(points, points), max_centers=2))
print([plan.values["travel"] for plan in front])
"""


@pytest.mark.skipif(
    not importlib.util.find_spec("ensurepip"), reason="this Python cannot make environments"
)
def test_pip_installs_the_core_from_a_wheel_and_from_git(tmp_path):
    def call(*command):
        clean = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
        done = subprocess.run(command, cwd=tmp_path, env=clean, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    working_copy(source := tmp_path / "source")
    git = "git", "-C", source, "-c", "user.name=Test", "-c", "user.email=test@example.invalid"
    for step in (["init"], ["add", "."], ["commit", "-m", "Copy"]):
        call(*git, *step)
    call(sys.executable, "-m", "venv", "clean")
    python = tmp_path / "clean" / "bin" / "python"
    call(python, "-m", "pip", "wheel", "--no-deps", source)
    for origin in (next(tmp_path.glob("*.whl")), f"git+{source.as_uri()}"):
        call(python, "-m", "pip", "install", origin)
        assert call(python, "-c", SOLVE_WITHOUT_QGIS).strip() == "[11.0, 2.0]"
        call(python, "-m", "pip", "uninstall", "-y", "paretositing")
