"""What every algorithm must do, and what must never change."""

import dataclasses
import json
import os
from pathlib import Path

import pytest
from qgis.core import (
    QgsProcessingContext,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingParameterDefinition,
)
from qgis.PyQt.QtCore import QUrl

from paretositing.algorithms.framework import names
from paretositing.algorithms.provider import ALGORITHMS
from support.runs import ROOT, Log, algorithm, cells, layer, rows, run, saved

pytestmark = pytest.mark.usefixtures("plugin")

NAMES = [kind().name() for kind in ALGORITHMS]
PROMISED = ROOT / "tests" / "promised.json"
FLAG = QgsProcessingParameterDefinition.Flag


@pytest.fixture(scope="module")
def mandatory(plugin, tmp_path_factory):
    """For each algorithm, the least that it runs with."""
    folder = tmp_path_factory.mktemp("inputs")
    grid = saved(layer(cells(4, 2), people=range(900, 1700, 100)), folder / "grid.gpkg")
    study = run("exchanges", INPUT=grid, STUDY=str(folder / "study.gpkg"))["STUDY"]
    values = {"INPUT": grid, "POPULATION_FIELD": "people", "STUDY": study, "STUDIES": study}
    values.update(OUTPUT="TEMPORARY_OUTPUT", REPORT="TEMPORARY_OUTPUT")
    values.update(NETWORK=str(ROOT / "tests/cases/t_junction/roads.geojson"))
    given = {
        name: {
            each.name(): values[each.name()]
            for each in made.parameterDefinitions()
            if not each.flags() & FLAG.FlagOptional and each.defaultValue() is None
        }
        for name in NAMES
        for made in [algorithm(name)]
    }
    # It needs one of three parameters, so none of them is marked mandatory.
    given["scorefeatures"].update(MODEL=["size", 1, "people", 1, ""])
    given["validgrid"].update(INPUT=grid)  # or else a raster
    return given


@pytest.mark.parametrize("name", NAMES)
def test_it_has_help_and_runs_with_only_what_is_mandatory(name, mandatory):
    made, progress, log = algorithm(name), [], Log()
    assert len(made.shortHelpString()) > 150 and made.displayName() and made.group()
    log.progressChanged.connect(progress.append)
    results, succeeded = made.run(mandatory[name], QgsProcessingContext(), log)
    assert succeeded and results
    assert progress == sorted(progress) and progress[-1] > 99


@pytest.mark.parametrize("name", NAMES)
def test_it_runs_from_qgis_process(name, mandatory, shell, tmp_path):
    made = algorithm(name)
    output = made.destinationParameterDefinitions()[0]
    path = tmp_path / f"out.{output.defaultFileExtension()}"
    given = {
        k: ",".join(map(str, v)) if isinstance(v, list) else v for k, v in mandatory[name].items()
    }
    shell.run(name, **{**given, output.name(): path})
    assert path.stat().st_size


@pytest.mark.parametrize("name", NAMES)
def test_it_runs_as_a_step_of_a_model(name, mandatory):
    model, step = (
        QgsProcessingModelAlgorithm(),
        QgsProcessingModelChildAlgorithm(f"paretositing:{name}"),
    )
    step.setChildId("step")
    for key, value in mandatory[name].items():
        step.addParameterSources(
            key, [QgsProcessingModelChildParameterSource.fromStaticValue(value)]
        )
    model.addChildAlgorithm(step)
    assert run(model)["CHILD_RESULTS"]["step"]


@pytest.mark.parametrize("name", NAMES)
def test_it_runs_twice_in_a_batch_with_the_same_result(name, mandatory, tmp_path):
    made = algorithm(name)
    output = made.destinationParameterDefinitions()[0]
    paths = [tmp_path / f"{n}.{output.defaultFileExtension()}" for n in (1, 2)]
    for path in paths:
        assert made.run(
            {**mandatory[name], output.name(): str(path)}, QgsProcessingContext(), Log()
        )[1]
    if output.type() == "sink":
        first, second = (
            [{**row, "shape": row["shape"].asWkt()} for row in rows(path)] for path in paths
        )
        assert first == second != []
    else:
        assert paths[0].stat().st_size == paths[1].stat().st_size


@pytest.mark.parametrize("name", NAMES)
def test_it_can_be_canceled_and_then_writes_nothing(name, mandatory, tmp_path):
    made, log = algorithm(name), Log()
    files = {
        each.name(): str(tmp_path / f"{each.name()}.{each.defaultFileExtension()}")
        for each in made.destinationParameterDefinitions()
    }
    log.cancel()
    assert not run(name, log, **{**mandatory[name], **files}) and not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", NAMES)
def test_the_common_case_has_few_parameters(name):
    """That each dialog opens is tested in the real desktop."""
    made = algorithm(name)
    inputs = [each for each in made.parameterDefinitions() if not each.isDestination()]
    assert sum(not each.flags() & FLAG.FlagAdvanced for each in inputs) <= 14


@pytest.mark.parametrize("word", ["allocation", "p-median", "facility"])
def test_the_toolbox_finds_it(word):
    assert word in algorithm("locatefacilities").tags()


@pytest.mark.parametrize("name", NAMES)
def test_its_help_link_leads_to_its_section(name):
    link = QUrl(algorithm(name).helpUrl())
    assert algorithm(name).tags()
    assert f'id="{link.fragment()}"' in Path(link.toLocalFile()).read_text(encoding="utf-8")


def requested(kind):
    """The parameters that a request has fields for."""
    for each in dataclasses.fields(kind):
        section = each.metadata.get("section")
        yield from requested(section) if section else [each.name.upper()]


@pytest.mark.parametrize("name", NAMES)
def test_every_parameter_reaches_the_request(name):
    made = algorithm(name)
    inputs = {each.name() for each in made.parameterDefinitions() if not each.isDestination()}
    kind = next(each for each in ALGORITHMS if each().name() == name).request_type
    assert inputs - set(requested(kind)) <= {"NUMBER_FORMAT", "TIME_LIMIT"}  # the framework's own
    assert all(getattr(names, each.name()) == each.name() for each in made.parameterDefinitions())


def surface(name, mandatory):
    made, result = algorithm(name), run(name, **mandatory[name])
    return {
        "parameters": {each.name(): each.type() for each in made.parameterDefinitions()},
        "mandatory": sorted(
            e.name() for e in made.parameterDefinitions() if not e.flags() & FLAG.FlagOptional
        ),
        "options": {
            e.name(): e.options() for e in made.parameterDefinitions() if e.type() == "enum"
        },
        "outputs": {
            each.name(): result.layer(each.name()).fields().names()
            if each.type() == "outputVector"
            else []
            for each in made.outputDefinitions()
        },
    }


def test_nothing_that_was_released_has_gone(mandatory):
    """To add to the list, run this test with PARETOSITING_PROMISE=1. Never remove from it."""
    now = {name: surface(name, mandatory) for name in NAMES}
    promised = json.loads(PROMISED.read_text())
    for name, old in promised["algorithms"].items():
        new = now[name]
        assert old["parameters"].items() <= new["parameters"].items()
        # A model that lacks a mandatory parameter is not valid, even if that has a default.
        assert set(new["mandatory"]) <= set(old.get("mandatory", new["mandatory"]))
        assert all(
            new["options"][key][: len(options)] == options
            for key, options in old["options"].items()
        )
        assert all(
            set(columns) <= set(new["outputs"][key]) for key, columns in old["outputs"].items()
        )
    current = {**promised, "algorithms": now}
    if os.environ.get("PARETOSITING_PROMISE"):
        PROMISED.write_text(json.dumps(current, indent=1, ensure_ascii=False) + "\n")
    assert json.loads(PROMISED.read_text()) == current
    added = [c for each in now.values() for columns in each["outputs"].values() for c in columns]
    assert max(map(len, added)) <= 10
