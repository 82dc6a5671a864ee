"""Imports run one way, and never in a circle."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest

from support.runs import ROOT

LAYERS = ["core", "layers", "algorithms", "ui"]
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for layer in LAYERS
    for path in (ROOT / layer).rglob("*.py")
}


def imported(path):
    """Every module and name that a file imports anywhere, the plugin's own from its root."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (each.name for each in node.names)
        elif isinstance(node, ast.ImportFrom):
            folder = path.relative_to(ROOT).parts[: -node.level] if node.level else ()
            module = ".".join([*folder, *filter(None, [node.module])])
            for each in node.names:
                yield f"{module}.{each.name}"
                if f"{module}.{each.name}" not in FILES:
                    yield module


GRAPH = {name: set(imported(path)) for name, path in FILES.items()}


def test_there_is_no_circle():
    own = {name: wanted & FILES.keys() for name, wanted in GRAPH.items()}
    order = list(TopologicalSorter(own).static_order())
    assert order.index("core.errors") < order.index("algorithms.provider")


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_one_way(layer):
    banned = (*(f"{each}." for each in LAYERS[LAYERS.index(layer) + 1 :]), "paretositing")
    banned += {"core": ("qgis", "osgeo"), "layers": ("qgis.core.QgsProcessing",)}.get(layer, ())
    wrong = [
        (name, each)
        for name, wanted in GRAPH.items()
        for each in wanted
        if name.startswith(layer) and each.startswith(banned)
    ]
    assert wrong == []


def test_one_module_alone_has_pyproj():
    assert [name for name, wanted in GRAPH.items() if "pyproj" in wanted] == ["layers.geo.crs"]


def test_the_plugin_starts_without_matplotlib():
    modules = "paretositing.algorithms.provider, paretositing.ui.desktop"
    script = f"import sys, {modules}; sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
