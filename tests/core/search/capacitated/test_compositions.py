import os
from dataclasses import replace

import numpy as np
import pytest

from paretositing import core
from paretositing.core.search.capacitated import screening, search
from support.capacities import check_plan, front_by_enumeration, tight_case, town
from support.oracles import beats, found_front, rounded

REPEATS = int(os.environ.get("PARETOSITING_REPEATS", "1"))
MIXES = ["open_cost", "travel"], ["n_centers", "open_cost", "travel"], ["open_cost", "total_cost"]


@pytest.fixture(autouse=True)
def without_enumeration(monkeypatch):
    monkeypatch.setattr(screening, "TUNING", replace(screening.TUNING, few_plans=0))
    monkeypatch.setattr(search, "TUNING", replace(search.TUNING, filling_work=0))


@pytest.mark.parametrize("seed", range(18 * REPEATS))
def test_no_gap_is_too_small(seed):
    case, objectives = tight_case(200_000 + seed), MIXES[seed % 3]
    rooms = np.ceil(case.load.sum() * np.array([0.25, 0.4, 0.65]))
    case.sizes = np.c_[rooms, np.array([2, 3, 5]) * np.ceil(case.opening.max())]
    case.opening *= seed % 4 == 0
    true = front_by_enumeration(case, objectives)
    try:
        problem = case.problem(objectives)
        front = core.solve(problem)
    except core.InputError:
        assert not true
        return
    assert not front.complete or found_front(front) == true
    for plan in front:
        check_plan(case, problem, plan)
        own = rounded(plan.values[name] for name in objectives)
        for rival in (each for each in true if beats(each, own) and plan.gap_pct is not None):
            assert plan.gap_pct > 0 and own[-1] - rival[-1] <= own[-1] * (plan.gap_pct / 100 + 1e-9)


def test_plans_in_the_dents_of_the_front_have_narrow_gaps():
    case = town(6, 25, 150, 4)
    case.sizes = np.c_[np.ceil(case.load.sum() * np.array([0.15, 0.37])), [10, 22]]
    case.opening *= 0
    problem = case.problem(["open_cost", "travel"], max_centers=7)
    front = core.solve(problem)
    assert len(front) >= 4 and max(plan.gap_pct for plan in front) < 3
    for plan in front:
        check_plan(case, problem, plan)
