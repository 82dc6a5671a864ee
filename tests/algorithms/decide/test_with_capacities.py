"""Decisions where the same sites are several plans, and where capacity is short."""

import html
import re
from pathlib import Path

import numpy as np
import pytest

from paretositing.layers.study.decisions.editing import Sketch, edited, on_bench, spot_of
from paretositing.layers.study.decisions.sites import Ground, Spot
from paretositing.layers.study.decisions.workbench import Workbench
from paretositing.layers.study.file import read_study
from support.runs import ORIGIN, layer, run
from support.studies import figures, front

pytestmark = pytest.mark.usefixtures("plugin")


def town(count):
    rng = np.random.default_rng(5)
    points = ORIGIN + 20_000 * rng.random((count, 2))
    now, later = rng.integers(1, 40, count), rng.integers(1, 40, count)
    layers = {"INPUT": layer(points, now=now, later=later), "MAX_CENTERS": 3}
    layers.update(CANDIDATES=layer(points[:6], code=list("abcdef")), CANDIDATE_ID_FIELD="code")
    return layers, now, later


@pytest.fixture(scope="module")
def exchanges(plugin):
    """Its proof finds a second allocation of some sites."""
    given, now, later = town(10)
    given.update(DEMAND_FIELDS=["now", "later"], YEARS="2026,2031", PROVE=True)
    return run("exchanges", **given, CAPACITY=int(0.38 * np.maximum(now, later).sum()))


@pytest.fixture(scope="module")
def sized(plugin):
    given, _, _ = town(16)
    given.update(WEIGHT_FIELD="now", OBJECTIVES=[1, 2], PROVE=True)
    return run("locatefacilities", **given, SIZES=[61, 10, 85, 14, 123, 19, 246, 40])


def twins(result):
    plans = front(result)
    same = [row for row in plans if sum(row["ids"] == each["ids"] for each in plans) > 1]
    assert same
    return same


def served_by(study, plan):
    return run("selectplan", STUDY=study, PLAN_ID=plan["plan_id"]).column("ALLOCATION", "center_id")


def report(study, folder, **more):
    run("studyreport", STUDY=study, REPORT=str(folder / "report.html"), **more)
    page = (folder / "report.html").read_text(encoding="utf-8")
    return html.unescape(re.sub(r"(\s*<[^>]*>\s*)+", "|", page))


def test_a_new_search_keeps_each_allowed_plan_with_its_allocation_and_proof(exchanges):
    unused = min(set("abcdef") - set(twins(exchanges)[0]["ids"]))
    for forbidden in ("", unused):
        again = run("replan", STUDY=exchanges["STUDY"], FORBID_IDS=forbidden)
        assert all(forbidden not in row["ids"] for row in front(again))
        for old in (row for row in front(exchanges) if forbidden not in row["ids"]):
            (new,) = (row for row in front(again) if figures(row) == pytest.approx(figures(old)))
            assert new["gap_pct"] == 0
            assert served_by(again["NEW_STUDY"], new) == served_by(exchanges["STUDY"], old)


def test_a_proof_does_not_outlive_a_condition_that_is_loosened(exchanges):
    again = run("replan", STUDY=exchanges["STUDY"], MAX_CENTERS=4)
    assert {row["gap_pct"] for row in front(exchanges)} == {0}
    assert 0 not in {row["gap_pct"] for row in front(again)}


def test_a_plan_that_serves_fewer_is_not_carried_into_a_roomier_search():
    given, _, _ = town(10)
    given.update(WEIGHT_FIELD="now", CAPACITY=40, BEYOND_RADIUS=1, MAX_CENTERS=1)
    again = run("replan", STUDY=run("locatefacilities", **given)["STUDY"], MAX_CENTERS=2)
    assert {row["n_centers"] for row in front(again)} == {2}


def test_the_timing_and_the_terms_are_those_of_the_plans_own_allocation(exchanges):
    study = read_study(Path(exchanges["STUDY"]))
    for row in twins(exchanges):
        result = run("buildorder", STUDY=exchanges["STUDY"], PLAN_ID=row["plan_id"])
        assert set(result.column("CENTERS", "year")) == {2026}
        assert f"present value of {row['present']:,.0f}, so all open at once" in result.log
        again = run("editplan", STUDY=exchanges["STUDY"], PLAN_ID=row["plan_id"])["NEW_STUDY"]
        for plan in (study.plan(row["plan_id"]), read_study(Path(again)).plans[-1]):
            assert sum(amount for _, amount in plan.terms) == pytest.approx(row["present"])


def test_an_order_is_reported_only_for_the_plan_that_it_is_of(sized, tmp_path):
    first, second, *_ = twins(sized)
    ask = {"STUDY": sized["STUDY"], "NEW_STUDY": "TEMPORARY_OUTPUT", "STAGES": "2,1"}
    study = run("buildorder", **ask, PLAN_ID=first["plan_id"])["NEW_STUDY"]
    page = report(study, tmp_path, PLAN_ID=second["plan_id"])
    order = page[page.index("What to build first") : page.index("Which sites matter")]
    assert f"{second['travel']:,.2f}" in order and f"{first['travel']:,.2f}" not in order


def test_an_edit_of_nothing_is_the_plan_itself_also_after_a_new_search(exchanges, sized):
    for result in (exchanges, sized):
        for row in twins(result):
            same = run("editplan", STUDY=result["STUDY"], PLAN_ID=row["plan_id"])
            assert figures(same.rows("PLANS")[-1]) == pytest.approx(figures(row))
        again = run("replan", STUDY=same["NEW_STUDY"])
        assert figures(again.rows("PLANS")[-1]) == pytest.approx(figures(row))


def in_a_row(km, **fields):
    return layer(ORIGIN + np.outer(km, [1000, 0]), **fields)


@pytest.fixture(scope="module")
def three_small(plugin):
    """Three centers of 60, at b or c, d and e, hold all 150 for the least cost."""
    places = in_a_row([0, 1, 2, 10, 11], code=list("abcde"), pop=[10, 20, 30, 40, 50])
    given = {"ID_FIELD": "code", "WEIGHT_FIELD": "pop", "OBJECTIVES": [1, 2], "MAX_CENTERS": 3}
    given.update(SIZES=[60, 10, 160, 35], PICK_WEIGHTS="1,0")
    made = run("locatefacilities", INPUT=places, **given)
    assert made.column("CENTERS", "capacity") == [60] * 3
    return made["STUDY"]


def test_an_edit_leaves_other_centers_their_size_or_says_that_it_cannot(three_small):
    moved = run("editplan", STUDY=three_small, CLOSE_IDS="d", OPEN_IDS="a")
    rooms = {row["center_id"]: row["capacity"] for row in moved.rows("CENTERS")}
    assert rooms["e"] == 60 and "change size" not in moved.warnings
    closed = run("editplan", STUDY=three_small, CLOSE_IDS="d")
    assert closed.column("CENTERS", "capacity") == [60, 160]
    assert "change size" in closed.warnings and "e (60 → 160)" in closed.warnings


def test_an_edit_keeps_its_allocation_when_the_sites_tried_on_the_way_are_dropped(three_small):
    study = read_study(Path(three_small))
    bench = Workbench(study)
    ground, home = Ground(bench), spot_of(study, 0)
    sketch, closed = Sketch(bench, study.plan(study.picked)), 3
    for meters in (200, 400):
        spot = Spot(home.point + [meters, 0], home.xy + [meters, 0])
        sketch = edited(sketch, ground, [spot], [closed])
        closed = sketch.plan.centers[-1]
    kept = on_bench(sketch, bench, ground).plan
    assert (sketch.plan.centers[-1], kept.centers[-1]) == (6, 5)
    assert kept.values == sketch.plan.values and kept.loads[1] <= 60


@pytest.fixture(scope="module")
def short(plugin):
    """Each site reaches only the place that it is at or beside. A small one travels least."""
    places = in_a_row([0, 10, 20], pop=[10, 40, 20])
    sites = in_a_row([0.1, 12, 21], code=["small", "large", "middle"])
    given = {"INPUT": places, "WEIGHT_FIELD": "pop", "OBJECTIVES": [0, 2, 4], "MAX_CENTERS": 2}
    given.update(CANDIDATES=sites, CANDIDATE_ID_FIELD="code", RADIUS=3, BEYOND_RADIUS=1)
    result = run("locatefacilities", **given, CAPACITY=45)
    return result["STUDY"], {" ".join(row["ids"]): row["plan_id"] for row in front(result)}


def test_the_best_plan_of_a_size_is_the_one_that_serves_most(short, tmp_path):
    study, ids = short
    page = report(study, tmp_path, PLAN_ID=ids["small middle"])
    ladder = page[page.index("What each further") : page.index("What to build first")]
    rows = re.search(r"Demand left out\|1\|(\d+)\|.*\|30\|2\|(\d+)\|.*\|10\|$", ladder)
    assert [int(each) for each in rows.groups()] == [ids["large"], ids["large middle"]]
    same = run("editplan", STUDY=study, PLAN_ID=ids["small middle"])
    assert f"a demand of 40, and Plan {ids['large middle']}, the front's best" in same.log
    log = run("replan", STUDY=study, FORBID_IDS="large").log
    assert "With 2 center(s), the demand left out goes from 10 to 40." in log


def test_stages_serve_most_first_and_give_up_travel_only_against_their_like(short):
    study, ids = short

    def stages(plan):
        table = run("buildorder", STUDY=study, PLAN_ID=ids[plan]).rows("STAGE_TABLE")
        return [(x["added_ids"], x["left_out"], x["best_left_out"], x["loss_pct"]) for x in table]

    assert stages("large middle") == [("large", 30, 30, 0), ("middle", 10, 10, 0)]
    assert stages("small middle") == [("middle", 50, 30, None), ("small", 40, 10, None)]


def test_a_site_whose_stand_in_serves_fewer_is_no_gain(short, tmp_path):
    study, ids = short
    result = run("siteimportance", STUDY=study, PLAN_ID=ids["large middle"])
    rows = [(x["center_id"], x["left_out"], x["loss_pct"]) for x in result.rows("CENTERS")]
    assert rows == [("large", 40, None), ("middle", 20, None)]
    assert result.log.index("40 is left out instead of 10") < result.log.index("20 is left out")
    page = report(study, tmp_path, PLAN_ID=ids["large middle"])
    assert "|–|10|40|small" in page


def test_a_stage_with_too_little_room_says_that_its_figures_count_everyone(three_small):
    assert "with too little room ignore capacity" in run("buildorder", STUDY=three_small).log
    assert "ignore capacity" not in run("buildorder", STUDY=three_small, STAGES="3").log


def test_the_finding_names_what_there_is_more_of():
    given = {"INPUT": in_a_row([0, 5, 10]), "EXISTING": in_a_row([0]), "RADIUS": 1}
    given.update(OBJECTIVES=[4], BEYOND_RADIUS=1)
    for count, words in ((1, "With one more center, "), (2, "With 2 more centers, ")):
        assert words in run("locatefacilities", **given, NEW_CENTERS=count).log
