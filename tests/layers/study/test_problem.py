"""The problem inside a study of format 2."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest

from paretositing import core
from paretositing.layers.study.decisions.scoring import scored
from paretositing.layers.study.decisions.workbench import Workbench
from paretositing.layers.study.file import read_study, save_study
from paretositing.layers.study.plain import Codec
from support.runs import layer, refused, run, saved, scatter
from support.studies import front, setting

pytestmark = pytest.mark.usefixtures("plugin")

FORMAT_2 = Path(__file__).with_name("format_2.gpkg")


def with_details(path, change):
    shutil.copy(FORMAT_2, path)
    with closing(sqlite3.connect(path)) as database, database:
        details = json.loads(database.execute("SELECT details FROM study").fetchone()[0])
        change(details)
        database.execute("UPDATE study SET details = ?", [json.dumps(details)])
    return str(path)


def test_plain_values_come_back_and_nothing_else_goes_in():
    codec = Codec([core.TouristCosts, core.Beyond])
    given = {
        "costs": core.TouristCosts(land_price=np.array([1.5, np.inf])),
        "sizes": [(10, 2.5), (20, 4.0)],
        "grid": np.eye(2, 3, dtype=bool),
        "beyond": core.Beyond.FORBID,
    }
    back = codec.each_decoded(json.loads(json.dumps(codec.each_encoded(given))))
    assert back["costs"].land_price.tolist() == [1.5, np.inf] and back["beyond"] is given["beyond"]
    assert back["sizes"] == ((10, 2.5), (20, 4.0))
    assert back["grid"].dtype == bool and back["grid"].tolist() == given["grid"].tolist()
    for other in (print, core.Settings()):
        with pytest.raises(TypeError):
            codec.encoded(other)


def test_a_study_searches_again_with_its_inputs_gone(tmp_path):
    algorithm, parameters = setting("roads")
    for name in ("INPUT", "NETWORK"):
        parameters[name] = saved(parameters[name], tmp_path / f"{name}.geojson")
    first = run(algorithm, **parameters)
    for file in tmp_path.iterdir():
        file.unlink()
    again = run("replan", STUDY=first["STUDY"])
    assert sorted(again.plans()) == sorted(first.plans())


def test_only_a_cost_table_is_kept_as_a_matrix():
    result = run("locatefacilities", INPUT=layer(scatter(400)), MAX_CENTERS=1)
    assert sum(map(len, read_study(Path(result["STUDY"])).problem.arrays.values())) < 4000


def test_a_format_2_study_opens_whole_and_answers(tmp_path):
    """The values are those of the runs that wrote the file, which is never regenerated."""
    expected = json.loads(FORMAT_2.with_suffix(".json").read_text())
    save_study(read_study(FORMAT_2), tmp_path / "copy.gpkg")
    for path in (FORMAT_2, tmp_path / "copy.gpkg"):
        study = read_study(path)
        assert study.earlier and len(study.findings) == 2 and study.problem.added
        assert [study.center_ids(plan.centers) for plan in study.plans] == expected["plans"]
        bench = Workbench(study)
        for plan, values in zip(study.plans, expected["values"]):
            again = scored(bench, plan.centers)
            assert values.items() <= plan.values.items()
            assert plan.values == pytest.approx(again.values)
            assert again.allocation().center.tolist() == plan.allocation().center.tolist()
    assert run("replan", STUDY=str(FORMAT_2)).plans() == expected["plans"]


def test_what_a_later_release_adds_is_passed_over(tmp_path):
    def add(details):
        nested = details["plans"][0], details["objectives"][0], details["findings"][0]["fields"]
        for each in (details, details["facts"], details["problem"], *nested):
            each["novelty"] = [1]
        details["findings"].append({"record": "Novelty", "fields": {}})

    study = with_details(tmp_path / "later.gpkg", add)
    assert run("buildorder", STUDY=study)["EXACT"] == 1


@pytest.mark.parametrize(
    "change",
    [
        {"model": "solve"},
        {"arguments": {"weight": {"record": "Popen", "fields": {}}}},
        {"arguments": {"novelty": 1}},
        {"travel": {"table": {"array": "gone", "shape": [1], "kind": "f"}}},
    ],
)
def test_a_problem_that_is_not_understood_is_refused_but_its_study_opens(change, tmp_path):
    def spoil(details):
        for key, value in change.items():
            old = details["problem"][key]
            details["problem"][key] = {**old, **value} if isinstance(value, dict) else value

    study = with_details(tmp_path / "odd.gpkg", spoil)
    assert run("selectplan", STUDY=study).rows("CENTERS")
    assert "damaged, or is of a newer version" in refused("editplan", STUDY=study)


def test_a_merged_study_still_holds_its_problem_and_one_measure_of_regret():
    algorithm, parameters = setting("median")
    parameters.update(OBJECTIVES=[0, 12], SCENARIO_FIELDS=["later"])
    first = run(algorithm, **parameters)
    study = read_study(path := Path(run(algorithm, **parameters, SEED=2)["STUDY"]))
    weaker = 1.1 * Workbench(study).arguments["benchmarks"]
    study.problem = study.problem.with_arguments(benchmarks=weaker)
    study.plans = [scored(Workbench(study), x.centers, id=x.id) for x in study.plans]
    save_study(study, path)
    joint = run("mergestudies", STUDIES=[str(path), first["STUDY"]])
    assert [row["regret"] for row in front(joint)] == [row["regret"] for row in front(first)]
    assert run("replan", STUDY=joint["STUDY"]).plans() == first.plans()
