import itertools
import math

import numpy as np
import pytest

from paretositing import core
from paretositing.core.models.general import OBJECTIVES
from support.instances import Instance, same_front

SEARCHING = core.Settings(archive=999, exact=False)


@pytest.mark.parametrize("name", OBJECTIVES[:12])
def test_each_objective_alone_and_in_a_mix_equals_enumeration(name):
    seed = OBJECTIVES.index(name)
    plain = Instance(seed)
    awkward = Instance(seed, holes=0.15, existing=(2,), beyond=seed % 3, radius=4 + 2 * (seed % 3))
    mix = list(dict.fromkeys([name, OBJECTIVES[(seed + 5) % 12], "open_cost"]))
    for instance, names in ((plain, [name]), (awkward, [name]), (awkward, mix)):
        front = core.solve(instance.problem(names), settings=SEARCHING)
        assert same_front(front, instance.all_costs(names))


MIXES = [
    ["travel"],
    ["travel", "n_centers"],
    ["travel", "open_cost"],
    ["covered", "n_centers"],
    ["covered", "open_cost"],
    ["total_cost"],
    ["total_cost", "n_centers"],
    ["travel", "covered", "max_travel"],
]


@pytest.mark.parametrize("names", MIXES, ids="+".join)
def test_a_bound_is_never_wrong(names):
    """Also for plans far from the best, which a search that is cut short reports."""
    gaps = []
    for seed in range(12):
        limits = {"existing": [(), (3,), (0, 5)][seed % 3], "beyond": [0, 0, 1, 2][seed % 4]}
        limits["radius"] = 7 if limits["beyond"] == 2 else 3
        instance = Instance(seed, n=11, holes=0.2 * (seed % 2), whole=seed > 5, **limits)
        problem, every = instance.problem(names), instance.all_costs(names)
        checks = itertools.count()
        for stop in (lambda: False, lambda checks=checks, seed=seed: next(checks) > 8 + 3 * seed):
            for plan in core.solve(
                problem, settings=core.Settings(exact=False, generations=1), stop=stop
            ):
                own = np.array(instance.costs(plan.centers, names))
                rivals = every[(every <= own + 1e-9).all(axis=1)]
                gaps.append(plan.gap_pct)
                if plan.gap_pct is not None:
                    assert own[0] - rivals[:, 0].min() <= abs(own[0]) * plan.gap_pct / 100 + 1e-7
                    assert plan.gap_pct or np.allclose(rivals, own)
    assert sum(gap is not None for gap in gaps) >= 12 and (0 in gaps or "max_travel" in names)


@pytest.mark.parametrize("seed", range(8))
def test_capacities_equal_trying_every_assignment(seed):
    rng = np.random.default_rng(seed)
    d, load, weight = rng.uniform(1, 20, (5, 7)), rng.integers(1, 9, 7), rng.uniform(1, 5, 7)
    room = np.ceil(load.sum() * rng.uniform(0.36, 0.6, 5))
    best = {}
    for choice in itertools.product(range(5), repeat=7):
        if len(set(choice)) <= 3 and (np.bincount(choice, load, 5) <= room).all():
            best[len(set(choice))] = min(
                best.get(len(set(choice)), np.inf), weight @ d[choice, range(7)]
            )
    problem = core.facility_location(
        core.cost_matrix(d), weight=weight, load=load, capacity=room, max_centers=3
    )
    front = core.solve(problem, settings=core.Settings(exact=seed % 2))
    assert same_front(front, best.items())
    for plan in front:
        allocation = problem.allocate(plan.centers)
        assert (np.bincount(allocation.center, load, 5) <= room).all()
        assert allocation.distance.tolist() == d[allocation.center, range(7)].tolist()


def test_too_little_capacity_is_named_or_leaves_places_unserved():
    travel = core.cost_matrix(np.arange(12.0).reshape(3, 4))
    for more, message in (
        ({"capacity": 3, "load": 2, "max_centers": 2}, "shortfall of 2"),
        ({"capacity": 5, "load": np.array([1, 1, 6, 1])}, "with these ids: 2"),
        ({"capacity": 3, "load": 2}, "fit into the capacities"),
    ):
        with pytest.raises(core.InputError, match=message):
            core.solve(core.facility_location(travel, **more))
    lenient = core.facility_location(travel, ["covered"], capacity=3, weight=2, radius=99, beyond=1)
    assert core.solve(lenient).plans[0].values == {"covered": 6}


def test_set_covering_and_p_center_beyond_enumeration():
    """On a line of 200 points a unit apart, a center with radius r covers 2r + 1 of them."""
    xy = np.c_[np.arange(200), np.zeros(200)]
    travel = core.straight_line(xy, xy)
    fewest = core.facility_location(travel, ["n_centers"], radius=12, beyond=2, max_centers=30)
    assert core.solve(fewest).plans[0].values == {"n_centers": 8}
    front = core.solve(core.facility_location(travel, ["n_centers", "max_travel"], max_centers=6))
    assert [plan.values["max_travel"] for plan in front] == [
        math.ceil((200 / k - 1) / 2) for k in range(1, 7)
    ]
