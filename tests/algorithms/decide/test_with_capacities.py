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
