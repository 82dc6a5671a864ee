from pathlib import Path

import numpy as np
import pytest

from support.oracles import distances
from support.runs import ORIGIN, check_areas, layer, refused, run, san_francisco, scatter

pytestmark = pytest.mark.usefixtures("plugin")

SAN_FRANCISCO = {
    (2, "travel"): [
        5731159103.68,
        4009098972.13,
        3385565397.53,
        2848268129.71,
        2554123350.19,
        2347055166.68,
    ],
    (3, "max_travel"): [11577.28, 9130.76, 7529.99, 7403.06, 5985.50, 5903.67],
    (4, "covered"): [448255, 671938, 791499, 875247, 927402, 941462],
}


@pytest.mark.parametrize(("objective", "column"), SAN_FRANCISCO)
def test_san_francisco(objective, column):
    given = {
        "OBJECTIVES": [0, objective],
        "WEIGHT_FIELD": "POP2000",
        "RADIUS": 5000,
        "MAX_CENTERS": 6,
    }
    result = run("locatefacilities", **san_francisco(), **given)
    assert result.column("PLANS", column) == pytest.approx(
        SAN_FRANCISCO[objective, column], abs=0.006
    )


def test_the_default_front_comes_with_its_proof(tmp_path):
    result = run(
        "locatefacilities", INPUT=layer(scatter(150)), REPORT=str(tmp_path / "report.html")
    )
    assert result.column("PLANS", "n_centers") == list(range(1, 11))
    assert max(result.column("PLANS", "gap_pct")) < 1
    assert "Proved" in Path(result["REPORT"]).read_text()


def test_all_twelve_objectives_with_competitors_and_separate_candidates():
    places, lots, rival = scatter(20, km=9), scatter(6, 1, km=9), ORIGIN[None] + 4000
    result = run(
        "locatefacilities",
        INPUT=layer(places),
        CANDIDATES=layer(lots),
        COMPETITORS=layer(rival, size=[3]),
        COMPETITOR_FIELD="size",
        OBJECTIVES=list(range(12)),
        RADIUS=3,
        DECAY_FUNCTION=2,
        DECAY_RATE=0.5,
        MAX_CENTERS=2,
    )
    theirs = 3 * np.exp(-distances(rival, places)[0] / 2000)
    for ids, row in zip(result.plans(), result.rows("PLANS")):
        chosen = lots[np.array(ids) - 1]
        ours = np.exp(-distances(chosen, places) / 2000).sum(axis=0)
        assert row["share"] == pytest.approx(100 * np.mean(ours / (ours + theirs)))
        assert row["spacing"] == (
            pytest.approx(distances(chosen, chosen).max() / 1000) if len(ids) > 1 else None
        )


def test_capacities_hold_in_the_layers_and_the_areas_follow():
    load = np.random.default_rng(0).integers(1, 9, 40)
    room = int(load.sum() / 3.8)
    result = run(
        "locatefacilities",
        INPUT=layer(scatter(40), q=load),
        WEIGHT_FIELD="q",
        CAPACITY=room,
        MAX_CENTERS=4,
    )
    assert (
        result.column("PLANS", "n_centers") == [4]
        and max(result.column("CENTERS", "demand")) <= room
    )
    check_areas(result.rows("SERVICE_AREAS"), result.rows("ALLOCATION"))


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"OBJECTIVES": [4]}, "“Demand covered” needs a RADIUS"),
        ({"OBJECTIVES": [7]}, "needs COMPETITORS"),
        ({"BEYOND_RADIUS": 2}, "none is set"),
        ({"CAPACITY": 1, "MAX_CENTERS": 3}, "shortfall of 2"),
    ],
)
def test_what_an_objective_lacks_is_named(given, message):
    assert message in refused("locatefacilities", INPUT=layer(scatter(5)), **given)
