import json
from pathlib import Path

import numpy as np
import pytest

from paretositing.layers.write.plan_tables import PLAN_TABLES
from support.rasters import raster
from support.runs import ORIGIN, UTM, comparable, layer, moved, refused, run, scatter, square
from support.studies import figures, front, setting

pytestmark = pytest.mark.usefixtures("plugin")

SETTINGS = (
    *("existing", "cells", "every objective", "capacity", "roads", "table", "tourist"),
    *("exchanges", "shops", "premises"),
)


def edited_row(result):
    (row,) = (row for row in result.rows("PLANS") if row["plan_id"] == result["PICKED_PLAN"])
    assert row["role"] == "reference"
    return row


@pytest.mark.parametrize("name", SETTINGS)
def test_an_edit_scores_as_the_same_centers_do_as_a_reference(name):
    algorithm, parameters = setting(name)
    first = run(algorithm, **parameters)
    plan = max(front(first), key=lambda row: row["n_centers"])
    closed = [each for each in plan["ids"] if each.startswith("p")][:2]
    opened = next(f"p{n:02}" for n in range(12) if f"p{n:02}" not in plan["ids"])
    on_cells = name in ("cells", "exchanges", "shops", "premises")
    spots = [ORIGIN + [2100, -900 if on_cells else 3100], ORIGIN + [6400, 700]]
    edits = {"PLAN_ID": plan["plan_id"], "CLOSE_IDS": ";".join(closed), "OPEN_IDS": opened}
    if name != "table":
        edits["OPEN_POINTS"] = layer(spots)
    edit = run("editplan", STUDY=first["STUDY"], PLAN_NAME="Mine", **edits)
    centers = [row for row in edit.rows("CENTERS") if not row["existing"]]
    assert {row["center_id"] for row in centers} >= {opened, *plan["ids"]} - {*closed, "-1"}
    by_id = [row["shape"].asWkt() for row in centers if row["center_id"].startswith("p")]
    inside = {"exchanges": 1, "shops": 1}.get(name, 0)  # there, a point in a cell is that cell
    anywhere = [] if name == "table" else spots[inside:]
    assert len(centers) == len(by_id) + len(anywhere)

    again = run(algorithm, **parameters, REFERENCE=layer([*by_id, *anywhere]))
    expected = again.rows("PLANS")[-1]
    assert figures(edited_row(edit)) == pytest.approx(figures(expected), rel=1e-9)
    assert edited_row(edit)["name"] == "Mine"
    layers = run("selectplan", STUDY=again["STUDY"], PLAN_ID=expected["plan_id"])
    assert edit.column("ALLOCATION", "distance") == pytest.approx(
        layers.column("ALLOCATION", "distance")
    )
    for column in ("demand", *(("invest", "profit") if algorithm == "callshops" else ())):
        own, theirs = (sorted(each.column("CENTERS", column)) for each in (edit, layers))
        assert own == pytest.approx(theirs)
    stored = run("selectplan", STUDY=edit["NEW_STUDY"])
    for output in PLAN_TABLES:
        assert comparable(stored.layer(output)) == comparable(edit.layer(output))


def test_a_point_on_a_friction_raster_scores_as_a_reference(tmp_path):
    minutes = np.random.default_rng(0).uniform(0.01, 0.05, (20, 20))
    algorithm, parameters = setting("median")
    parameters["FRICTION"] = raster(tmp_path / "friction.tif", minutes, 300, ORIGIN + [0, 6000])
    first = run(algorithm, **parameters, REFERENCE=layer([ORIGIN + 2000]))
    edit = {"CLOSE_IDS": front(first)[0]["ids"], "OPEN_POINTS": layer([ORIGIN + 2000])}
    study = run(algorithm, **parameters)["STUDY"]
    (tmp_path / "friction.tif").unlink()
    result = run("editplan", STUDY=study, PLAN_ID=1, **edit)
    assert figures(edited_row(result)) == pytest.approx(figures(first.rows("PLANS")[-1]))


def test_edits_chain_and_say_what_they_cost():
    algorithm, parameters = setting("median")
    first = run(algorithm, **parameters)
    best = front(first)[2]
    spot = moved(layer([ORIGIN + 50]).getFeature(1).geometry(), UTM, "EPSG:4326").asWkt()
    one = run(
        "editplan",
        STUDY=first["STUDY"],
        PLAN_ID=3,
        CLOSE_IDS=[best["ids"][0]],
        OPEN_POINTS=layer([spot], "EPSG:4326", name=["Corner"]),
    )
    loss = 100 * (edited_row(one)["travel"] / best["travel"] - 1)
    assert (
        f"Plan 3, the front's best with 3 center(s), that is {loss:.1f}" in one.log
        and not one.warnings
    )
    corner = one.rows("CENTERS")[-1]
    assert (corner["center_id"], corner["label"]) == ("-1", "Corner")
    assert [*corner["shape"].asPoint()] == pytest.approx(ORIGIN + 50, abs=1e-3)
    two = run("editplan", STUDY=one["NEW_STUDY"], CLOSE_IDS="-1", OPEN_IDS=best["ids"][0])
    assert edited_row(two)["travel"] == best["travel"]
    assert two.column("PLANS", "name")[-2:] == ["Edited plan", "Edited plan (2)"]


@pytest.mark.parametrize(
    ("name", "more", "edit", "rule"),
    [
        ("median", {"MIN_CENTERS": 4}, {"OPEN_POINTS": [ORIGIN]}, "most allowed is 4"),
        ("median", {"MIN_CENTERS": 4}, {"CLOSE_IDS": 0}, "fewest allowed is 4"),
        ("median", {"CANDIDATE_FILTER": "code != 'p03'"}, {"OPEN_IDS": "p03"}, "not allowed"),
        ("median", {"KEEP_FILTER": "code = 'p00'"}, {"CLOSE_IDS": "p00"}, "to be kept: p00"),
        ("existing", {"MIN_CENTERS": 2}, {"CLOSE_IDS": "-1"}, "closes existing centers"),
        ("capacity", {"OBJECTIVES": [0]}, {"CLOSE_IDS": 0}, "CAPACITY, by a load of"),
        (
            "median",
            {"OBJECTIVES": [0], "RADIUS": 2.6, "BEYOND_RADIUS": 2},
            {"CLOSE_IDS": 0},
            "beyond RADIUS: p",
        ),
        ("shops", {}, {"OPEN_POINTS": [ORIGIN - 900]}, "no lines are short"),
        ("roads", {"MAX_SNAP": 900}, {"OPEN_POINTS": [ORIGIN - 2000]}, "too far from any way"),
    ],
)
def test_a_broken_rule_is_named_and_the_plan_still_written(name, more, edit, rule):
    algorithm, parameters = setting(name)
    first = run(algorithm, **{**parameters, **more})
    if edit.get("CLOSE_IDS") == 0:
        edit = {"CLOSE_IDS": first.column("CENTERS", "center_id")[0]}
    if "OPEN_POINTS" in edit:
        edit = {"OPEN_POINTS": layer(edit["OPEN_POINTS"])}
    result = run("editplan", STUDY=first["STUDY"], **edit)
    assert rule in result.warnings and rule in edited_row(result)["broken"]
    assert json.loads(edited_row(result)["center_ids"]) == result.column("CENTERS", "center_id")


def test_a_candidate_that_the_run_did_not_allow_has_its_own_price_or_none():
    sites = layer(scatter(4), code=[1, 2, 3, 4], price=[5.0, 6.0, 70.0, None])
    given = {"ID_FIELD": "code", "OBJECTIVES": [1], "OPEN_COST_FIELD": "price"}
    study = run("locatefacilities", INPUT=sites, CANDIDATE_FILTER="code < 3", **given)["STUDY"]
    assert edited_row(run("editplan", STUDY=study, OPEN_IDS="3"))["open_cost"] == 75
    assert "at 4 cannot be scored, since the field “price”" in refused(
        "editplan", STUDY=study, OPEN_IDS="4"
    )
    assert "“price”" in refused("replan", STUDY=study, KEEP_IDS="4")


def test_a_point_has_the_price_of_the_plot_that_it_is_in_though_another_is_nearer():
    plots = layer([square(0, 0, 9000), square(9000, 0, 200)], price=[3, 800])
    given = {"OBJECTIVES": [1], "OPEN_COST_FIELD": "price", "CANDIDATES": plots}
    study = run("locatefacilities", INPUT=layer(scatter(4)), **given)["STUDY"]
    edit = run("editplan", STUDY=study, OPEN_POINTS=layer([ORIGIN + [8900, 100]]))
    assert edited_row(edit)["open_cost"] == 6


def test_what_cannot_be_done_is_refused_by_name():
    algorithm, parameters = setting("table")
    first = run(algorithm, **parameters)
    study, own = first["STUDY"], first.column("CENTERS", "center_id")
    other = next(f"p{n:02}" for n in range(12) if f"p{n:02}" not in own)
    for edit, message in (
        ({"OPEN_IDS": "p01;nowhere"}, "OPEN_IDS: the study has no candidate “nowhere”"),
        ({"CLOSE_IDS": "p01,p02"}, "separate them with semicolons"),
        ({"CLOSE_IDS": other}, f"no center at {other}"),
        ({"CLOSE_IDS": own[0], "OPEN_IDS": own[0]}, "in both"),
        ({"CLOSE_IDS": ";".join(own)}, "at least one center"),
        ({"OPEN_POINTS": layer([ORIGIN])}, "cost table"),
        ({"NEW_STUDY": study}, "would overwrite an input"),
    ):
        assert message in refused("editplan", STUDY=study, **edit)
    assert "have a center already" in run("editplan", STUDY=study, OPEN_IDS=own[0]).warnings


def test_a_point_far_outside_the_study_is_warned_of():
    study = run("locatefacilities", INPUT=layer(scatter(5, km=3)))["STUDY"]
    result = run("editplan", STUDY=study, OPEN_POINTS=layer([ORIGIN + [90_000, 0]]))
    assert "km outside the study" in result.warnings


@pytest.mark.parametrize("name", ["editplan", "replan", "buildorder", "siteimportance"])
def test_format_1_says_which_run_to_repeat(name):
    path = Path(__file__).parents[2] / "layers" / "study" / "format_1.gpkg"
    message = refused(name, STUDY=str(path))
    assert "format 1" in message and "paretositing:exchanges" in message and "SEED=" in message


def test_merged_edits_keep_their_named_plans_or_name_those_dropped():
    algorithm, parameters = setting("median")
    study = run(algorithm, **parameters)["STUDY"]
    edits = [{"OPEN_IDS": "p00"}, {"OPEN_IDS": "p01"}]
    edits += [{"OPEN_POINTS": layer([ORIGIN + x]), "PLAN_NAME": f"At {x}"} for x in (700, 900)]
    studies = [run("editplan", STUDY=study, PLAN_ID=1, **each)["NEW_STUDY"] for each in edits]
    result = run("mergestudies", STUDIES=[*studies, studies[0]])
    names = [row["name"] for row in result.rows("PLANS") if row["role"] == "reference"]
    assert names == ["Edited plan", "Edited plan (2)", "At 700"]
    assert "“At 900” is dropped" in result.warnings


def test_a_broken_rule_stands_under_the_headline_and_a_minus_sign_is_a_hyphen(tmp_path):
    algorithm, parameters = setting("existing")
    edit = run("editplan", STUDY=run(algorithm, **parameters)["STUDY"], CLOSE_IDS="−1")
    run("studyreport", STUDY=edit["NEW_STUDY"], REPORT=str(tmp_path / "report.html"))
    first = (tmp_path / "report.html").read_text().split("</h1>")[1].split("</p>")[0]
    assert "breaks a rule. It closes existing centers" in first
