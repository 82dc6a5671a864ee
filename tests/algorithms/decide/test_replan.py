import html
import re
import shlex
from pathlib import Path

import pytest
from qgis.core import QgsProcessingException

from paretositing.layers.study.file import read_study
from support.runs import ORIGIN, layer, refused, run
from support.studies import figures, front, setting

pytestmark = pytest.mark.usefixtures("plugin")


def same_front(first, second):
    own, theirs = (
        sorted(map(figures, front(each)), key=lambda row: [round(x or 0, 5) for x in row.values()])
        for each in (first, second)
    )
    return len(own) == len(theirs) and all(a == pytest.approx(b) for a, b in zip(own, theirs))


@pytest.mark.parametrize(
    ("name", "more"),
    [
        *((name, {}) for name in ("existing", "capacity", "roads", "table", "tourist")),
        *((name, {}) for name in ("exchanges", "shops")),
        ("median", {"OBJECTIVES": [0, 2, 12], "SCENARIO_FIELDS": ["later"]}),
    ],
)
def test_it_finds_what_a_fresh_run_with_the_filters_does(name, more):
    algorithm, parameters = setting(name)
    parameters.update(more, ARCHIVE=1000)
    first = run(algorithm, **parameters)
    banned = next(each for each in front(first)[-1]["ids"] if each.startswith("p"))
    kept = "p07" if banned != "p07" else "p08"
    again = run("replan", STUDY=first["STUDY"], KEEP_IDS=kept, FORBID_IDS=banned, MAX_CENTERS=3)
    filters = {"KEEP_FILTER": f"code = '{kept}'", "CANDIDATE_FILTER": f"code != '{banned}'"}
    fresh = run(algorithm, **{**parameters, **filters, "MAX_CENTERS": 3})
    assert same_front(again, fresh) and (name == "roads" or not again.warnings)
    assert all(kept in row["ids"] and banned not in row["ids"] for row in front(again))
    assert {row["center_id"]: row["existing"] for row in again.rows("CENTERS")}[kept] == 0
    old, new = (read_study(Path(path)) for path in (first["STUDY"], again["NEW_STUDY"]))
    assert new.metadata.baseline == old.metadata.baseline
    assert [plan.centers for plan in new.earlier] == [plan.centers for plan in old.front]


def test_decisions_add_up_and_a_later_one_overrides():
    algorithm, parameters = setting("median")
    first = run(algorithm, **parameters)
    one = run("replan", STUDY=first["STUDY"], KEEP_IDS="p01;p02", FORBID_IDS="p03")
    old, new = front(first)[2]["mean_dist"], front(one)[1]["mean_dist"]
    assert f"With 3 center(s), “Mean trip (km)” goes from {old:.3g} to {new:.2f}" in one.log
    two = run("replan", STUDY=one["NEW_STUDY"], FORBID_IDS="p02", MAX_CENTERS=6)
    filters = {"KEEP_FILTER": "code = 'p01'", "CANDIDATE_FILTER": "code not in ('p02', 'p03')"}
    assert same_front(two, run(algorithm, **{**parameters, **filters, "MAX_CENTERS": 6}))
    studies = [one["NEW_STUDY"], two["NEW_STUDY"]]
    with pytest.raises(QgsProcessingException, match="FORBID_IDS"):
        run("mergestudies", STUDIES=studies)


def test_a_point_from_an_edit_can_be_kept_and_named_plans_are_judged_again():
    algorithm, parameters = setting("roads")
    first = run(algorithm, **{**parameters, "OBJECTIVES": [0, 2]})
    edit = run("editplan", STUDY=first["STUDY"], PLAN_ID=1, OPEN_POINTS=layer([ORIGIN + 700]))
    (own,) = front(first)[0]["ids"]
    again = run("replan", STUDY=edit["NEW_STUDY"], KEEP_IDS="-1", FORBID_IDS=own)
    assert all("-1" in row["ids"] for row in front(again))
    assert f"forbidden sites: {own}" in again.rows("PLANS")[-1]["broken"]
    standing = {"EXISTING": layer([ORIGIN + 700]), "CANDIDATE_FILTER": f"code != '{own}'"}
    assert same_front(again, run(algorithm, **{**parameters, **standing, "OBJECTIVES": [0, 2]}))


def test_an_existing_center_is_forbidden_only_if_it_may_close():
    algorithm, parameters = setting("existing")
    study = run(algorithm, **parameters)["STUDY"]
    assert "existing centers, of which the run let 0" in refused(
        "replan", STUDY=study, FORBID_IDS="-1"
    )
    closing = {"MAX_CLOSED": 1, "CLOSING_SAVING": 0.25, "OBJECTIVES": [1, 2]}
    again = run("replan", STUDY=run(algorithm, **parameters, **closing)["STUDY"], FORBID_IDS="-1")
    plain = front(run(algorithm, **setting("median")[1]))
    assert [row["travel"] for row in front(again)] == pytest.approx([x["travel"] for x in plain])
    assert [row["open_cost"] for row in front(again)] == [0.75, 1.75, 2.75, 3.75]
    assert {row["closed_ids"] for row in front(again)} == {"-1"}


def test_contradictions_and_unknown_ids_are_refused():
    algorithm, parameters = setting("median")
    study = run(algorithm, **parameters)["STUDY"]
    for given, message in (
        ({"KEEP_IDS": "p01", "FORBID_IDS": "p01"}, "both kept and forbidden: p01"),
        ({"FORBID_IDS": "q"}, "FORBID_IDS: the study has no candidate “q”"),
        ({"KEEP_IDS": "p01;p02", "MAX_CENTERS": 1}, "Raise it to at least 2"),
    ):
        assert message in refused("replan", STUDY=study, **given)


def test_the_target_of_the_run_picks_again_and_survives_thinning():
    algorithm, parameters = setting("cells")
    target = {"PICK_FILTER": '"mean_dist" < 1.62', "ARCHIVE": 2}
    again = run("replan", STUDY=run(algorithm, **parameters, **target)["STUDY"], FORBID_IDS="p05")
    every = front(run(algorithm, **parameters, CANDIDATE_FILTER="code != 'p05'"))
    cheapest = min((row for row in every if row["mean_dist"] < 1.62), key=lambda x: x["open_cost"])
    assert again.column("CENTERS", "center_id") == cheapest["ids"]
    other = run("replan", STUDY=again["NEW_STUDY"], PICK_WEIGHTS="1,0")
    assert len(other.rows("CENTERS")) == 1


def test_regret_is_not_compared_where_it_has_no_common_yardstick():
    algorithm, parameters = setting("median")
    first = run(algorithm, **parameters, OBJECTIVES=[0, 12], SCENARIO_FIELDS=["later"])
    plan = front(first)[-1]
    again = run("replan", STUDY=first["STUDY"], FORBID_IDS=";".join(plan["ids"]))
    assert again.log.count("cannot be compared") == 1 and "goes from" not in again.log
    edit = run("editplan", STUDY=first["STUDY"], OPEN_IDS="p00;p01;p02;p03;p04")
    assert "is not compared with the front" in edit.log and "beaten by" not in edit.log
    assert edit.rows("PLANS")[-1]["beaten_by"] is None


def test_the_report_has_the_conditions_and_a_command_that_repeats_them(tmp_path):
    algorithm, parameters = setting("median")
    first = run(algorithm, **parameters, KEEP_FILTER="code = 'p01'")["STUDY"]
    one = run("replan", STUDY=first, KEEP_IDS="p02", MAX_CENTERS=6, PICK_FILTER="n_centers = 5")
    two = run("replan", STUDY=one["NEW_STUDY"], FORBID_IDS="p01", REPORT=str(tmp_path / "r.html"))
    page = html.unescape((tmp_path / "r.html").read_text())
    assert "code = " not in page and re.search(r"Most centers in all</td><td[^>]*>6<", page)
    commands = re.findall("<pre>(.*?)</pre>", page, re.DOTALL)
    start, again = (dict(x.split("=", 1) for x in shlex.split(c) if "=" in x) for c in commands)
    assert again.pop("STUDY") == start["STUDY"]
    study = run(algorithm, **parameters, PICK_FILTER=start["PICK_FILTER"])["STUDY"]
    repeated = run("replan", STUDY=study, **again)
    assert repeated.plans() == two.plans() and repeated["PICKED_PLAN"] == two["PICKED_PLAN"]
